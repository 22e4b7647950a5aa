//! Turns straight pieces into cubic Béziers, with their corners kept or rounded.

use crate::geometry::Point;
use crate::geometry::bezier::{line_to, turn_to};

/// How much longer one leg of a smooth corner may be than the other. More looks like a hook.
const MOST_UNEVEN: f64 = 2.2;

#[derive(Clone, Copy)]
pub enum Rounding {
    /// Each corner takes as much of its legs as it can get.
    Smooth,
    /// 0 keeps the corners.
    Radius(f64),
}

pub fn through(corners: &[Point], rounding: Rounding) -> Vec<Point> {
    let mut curve = vec![corners[0]];
    extend(&mut curve, corners, rounding);
    if curve.len() == 1 {
        curve.extend([corners[corners.len() - 1]; 3]);
    }
    curve
}

/// Appends to a curve that ends at the first of the `corners`.
pub fn extend(curve: &mut Vec<Point>, corners: &[Point], rounding: Rounding) {
    let last = corners.len() - 1;
    let is_straight = |index: usize| {
        let [before, at, after] = [index - 1, index, index + 1].map(|index| corners[index]);
        ((before - at).unit() + (after - at).unit()).length() < 2e-4
    };
    for index in 1..last {
        let [before, at, after] = [index - 1, index, index + 1].map(|index| corners[index]);
        let lengths = [at.distance(before), at.distance(after)];
        if is_straight(index) || lengths[0].min(lengths[1]) < 1e-6 {
            continue;
        }
        let has_leg_alone = index + 1 == last || is_straight(index + 1);
        let room =
            [lengths[0].min(at.distance(curve[curve.len() - 1])), lengths[1] * if has_leg_alone { 1.0 } else { 0.5 }];
        let legs = match rounding {
            Rounding::Radius(radius) => [radius.min(room[0]).min(room[1]); 2],
            Rounding::Smooth => [room[0].min(MOST_UNEVEN * room[1]), room[1].min(MOST_UNEVEN * room[0])],
        };
        line_to(curve, at + (before - at).unit() * legs[0]);
        if legs[0] > 0.0 {
            turn_to(curve, at, at + (after - at).unit() * legs[1]);
        }
    }
    line_to(curve, corners[last]);
}
