//! Turns straight pieces into cubic Béziers, rounding each corner as far as its slack allows.

use crate::geometry::Point;
use crate::layout::routing::Corner;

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

fn line_to(curve: &mut Vec<Point>, to: Point) {
    let from = curve[curve.len() - 1];
    if from.distance(to) > 0.01 {
        curve.extend([from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0), to]);
    }
}

/// The point at `share` of the way along one Bézier.
pub fn point_at(bezier: &[Point], share: f64) -> Point {
    let rest = 1.0 - share;
    let (start, end) = (bezier[0] * rest + bezier[1] * (3.0 * share), bezier[2] * (3.0 * rest) + bezier[3] * share);
    start * (rest * rest) + end * (share * share)
}

pub fn beziers(curve: &[Point]) -> impl Iterator<Item = &[Point]> {
    curve.windows(4).step_by(3)
}

/// The straight pieces that can stand in for one Bézier.
pub fn steps(bezier: &[Point]) -> usize {
    let chord = bezier[3] - bezier[0];
    let bulge = chord.cross(bezier[1] - bezier[0]).abs().max(chord.cross(bezier[2] - bezier[0]).abs())
        / (chord.length() + 1e-9);
    ((2.5 * bulge.sqrt()) as usize + 1).min(8)
}

/// Points along the curve, close enough for straight pieces between them to stand in for it.
pub fn flatten(curve: &[Point]) -> impl Iterator<Item = Point> {
    let pieces = beziers(curve).flat_map(|bezier| {
        let steps = steps(bezier);
        (1..=steps).map(move |step| point_at(bezier, step as f64 / steps as f64))
    });
    curve.first().copied().into_iter().chain(pieces)
}

/// The same Bézier as two, by de Casteljau's rule: the five points that take the place of its two controls.
pub fn split(bezier: &[Point], share: f64) -> [Point; 5] {
    let [a, b, c] = [0, 1, 2].map(|index| bezier[index].lerp(bezier[index + 1], share));
    let (d, e) = (a.lerp(b, share), b.lerp(c, share));
    [a, d, d.lerp(e, share), e, c]
}
