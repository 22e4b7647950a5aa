//! Convex hulls, by Andrew's monotone chain, in O(n log n).

use std::f64::consts::{FRAC_PI_4, FRAC_PI_8};

use crate::geometry::Point;
use crate::support::sorting::Sorting;

/// The corners of an octagon around a disc.
pub fn around(centre: Point, radius: f64) -> impl Iterator<Item = Point> {
    (0..8).map(move |corner| {
        centre + Point::at_angle(FRAC_PI_8 + FRAC_PI_4 * f64::from(corner)) * (radius / FRAC_PI_8.cos())
    })
}

pub fn convex(mut points: Vec<Point>) -> Vec<Point> {
    points.order_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull: Vec<Point> = Vec::new();
    for _ in 0..2 {
        let start = hull.len();
        for &point in &points {
            while matches!(hull[start..], [.., a, b] if (b - a).unit().cross(point - a) <= 1e-6) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}

/// The turn about the origin that centres the far half of a hull on the x axis. None is made for a hull within `near`.
pub fn straightening(hull: &[Point], near: f64) -> Point {
    let farthest = hull.iter().map(|point| point.length()).fold(0.0, f64::max);
    let bearings = hull.iter().filter(|point| point.length() > near.max(farthest / 2.0)).map(|point| point.angle());
    let extremes = bearings.clone().reduce(f64::min).zip(bearings.reduce(f64::max));
    Point::at_angle(extremes.map_or(0.0, |(first, last)| -first.midpoint(last)))
}
