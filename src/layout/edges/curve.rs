//! Turns straight pieces into cubic Béziers, rounding each corner as far as its slack allows.

use super::sketch::Corner;
use crate::geometry::Point;
use crate::geometry::bezier::line_to;

/// From a corner towards its control points, as a share of the legs. A parabola has a third; a circle a little more.
const CONTROL: f64 = 0.36;
/// How much longer one leg of a rounded corner may grow when the other is cut short.
const LONGEST_LEG: f64 = 3.0;

#[derive(Clone, Copy)]
pub enum Rounding {
    Smooth,
    /// 0 keeps the corners.
    Radius(f64),
}

pub fn through(corners: &[Corner], rounding: Rounding) -> Vec<Point> {
    let last = corners.len() - 1;
    let mut curve = Vec::with_capacity(6 * last - 2);
    curve.push(corners[0].at);
    for index in 1..last {
        let [before, at, after] = [index - 1, index, index + 1].map(|index| corners[index].at);
        let lengths = [at.distance(before), at.distance(after)];
        let (back, on) = ((before - at).unit(), (after - at).unit());
        let half_turn_sine = (back + on).length() / 2.0;
        if half_turn_sine < 1e-4 || lengths[0].min(lengths[1]) < 1e-6 {
            continue;
        }
        let room = [at.distance(curve[curve.len() - 1]), if index + 1 == last { lengths[1] } else { lengths[1] / 2.0 }];
        let legs = match rounding {
            Rounding::Radius(radius) => [radius.min(room[0]).min(room[1]); 2],
            Rounding::Smooth => {
                // A parabola misses its corner by the harmonic mean of its legs, times half this sine.
                let even = 1.85 * corners[index].slack / half_turn_sine;
                let longest =
                    |other: f64| (1.0 / (2.0 / even - 1.0 / other.min(even)).max(0.0)).min(LONGEST_LEG * even);
                [room[0].min(longest(room[1])), room[1].min(longest(room[0]))]
            }
        };
        let (start, end) = (at + back * legs[0], at + on * legs[1]);
        line_to(&mut curve, start);
        if legs[0] > 0.0 {
            curve.extend([at.lerp(start, CONTROL), at.lerp(end, CONTROL), end]);
        }
    }
    line_to(&mut curve, corners[last].at);
    if curve.len() == 1 {
        curve.extend([corners[last].at; 3]);
    }
    curve
}
