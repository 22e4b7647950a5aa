//! Turns a way of straight pieces into a curve that is as clear of the obstacles.

use super::obstacles::Passage;
use crate::geometry::Point;
use crate::layout::caps::MOST_ROUNDS;
use crate::layout::edges::corridor::{Corridor, Post, Terminal};
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::lengths::{BEND, CLEARANCE, LEAST_STEP};
use crate::layout::model::side::Side;

/// The curve that bends least, in the frame of the way's chord. `None` if the way turns back, or is too narrow.
pub fn calmest(passage: &Passage, corners: &[Point]) -> Option<Vec<Point>> {
    let (from, to) = (corners[0], corners[corners.len() - 1]);
    if corners.len() == 2 {
        return Some(rounding::through(corners, Rounding::Smooth));
    }
    let right = -(to - from).unit().perpendicular();
    let inward = |point: Point| (point - from).turned(Point::new(right.x, -right.y));
    let way: Vec<Point> = corners.iter().map(|&corner| inward(corner)).collect();
    if way.windows(2).any(|piece| piece[1].y < piece[0].y + 1.0) {
        return None;
    }
    let mut corridor = Corridor::default();
    for turn in way.windows(3) {
        corridor.posts.add(Post::new(turn[1], Side::of((turn[2] - turn[1]).cross(turn[1] - turn[0])), 0.0));
    }
    for _ in 0..MOST_ROUNDS {
        let mut curve = vec![way[0]];
        corridor.calmest(Terminal::free(way[0]), Terminal::free(way[way.len() - 1]), &mut curve);
        curve.iter_mut().for_each(|point| *point = from + point.turned(right));
        let Some(node) = passage.hit_by(&curve) else { return Some(curve) };
        // How far to the right of the way a point lies.
        let aside = |point: Point| {
            let piece = &way[way[1..way.len() - 1].partition_point(|corner| corner.y < point.y)..];
            point.x - piece[0].lerp(piece[1], (point.y - piece[0].y) / (piece[1].y - piece[0].y)).x
        };
        let side = Side::of(aside(inward(passage.centre(node))));
        for mut at in passage.waypoints(node).into_iter().map(inward) {
            // The way itself stays open.
            at.x -= if Side::of(aside(at)) == side { 0.0 } else { aside(at) };
            corridor.posts.add(Post::new(at, side, 0.0));
        }
    }
    None
}

/// The corners rounded as widely as the obstacles allow.
pub fn rounded(passage: &Passage, corners: &[Point]) -> Vec<Point> {
    let mut curves = [Rounding::Smooth]
        .into_iter()
        .chain([2.0 * BEND, BEND, CLEARANCE, LEAST_STEP].map(Rounding::Radius))
        .map(|rounding| rounding::through(corners, rounding));
    curves
        .find(|curve| passage.hit_by(curve).is_none())
        .unwrap_or_else(|| rounding::through(corners, Rounding::Radius(1.0)))
}
