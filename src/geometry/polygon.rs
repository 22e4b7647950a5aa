//! The corners of polygons: plain, cut off or rounded.

use super::{Point, Rect};

/// How far a rounded or cut corner reaches along its sides, where they are long enough.
const CORNER_REACH: f64 = 12.0;

/// Counter-clockwise from the top right.
pub fn corners(Rect { min, max }: Rect) -> [Point; 4] {
    [Point::new(max.x, min.y), min, Point::new(min.x, max.y), max]
}

/// Each corner of a polygon between its two neighbours.
pub fn with_neighbours(corners: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    let count = corners.len();
    (0..count).map(move |index| [corners[(index + count - 1) % count], corners[index], corners[(index + 1) % count]])
}

/// How far the ornaments at the corners of a polygon reach.
pub fn corner_reach(corners: &[Point]) -> f64 {
    with_neighbours(corners).map(|[_, corner, next]| corner.distance(next) / 3.0).fold(CORNER_REACH, f64::min)
}

/// Each corner between the points on its sides where rounding it, or cutting it off, starts and ends.
pub fn cut_corners(corners: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    let reach = corner_reach(corners);
    with_neighbours(corners).map(move |[previous, corner, next]| {
        [corner + (previous - corner).unit() * reach, corner, corner + (next - corner).unit() * reach]
    })
}

/// The Bézier that rounds each corner.
pub fn rounded_corners(corners: &[Point]) -> impl Iterator<Item = [Point; 4]> {
    cut_corners(corners)
        .map(|[before, corner, after]| [before, before.lerp(corner, 0.5), after.lerp(corner, 0.5), after])
}
