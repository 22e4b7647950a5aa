//! The lines that shapes are made of.

use std::borrow::Cow;

use crate::geometry::{Point, Rect};

#[derive(Clone, Debug)]
pub enum Contour<'a> {
    /// The ellipse that fills this rectangle.
    Ellipse(Rect),
    Polygon(Vec<Point>),
    Polyline(Vec<Point>),
    /// Cubic Béziers, 3n + 1 points. A closed one ends where it starts.
    Curve(Cow<'a, [Point]>),
}

/// How far a rounded or cut corner reaches along its sides, where they are long enough.
const CORNER_REACH: f64 = 12.0;

impl Contour<'_> {
    pub fn rectangle(rect: Rect, rounded: bool) -> Self {
        Self::polygon(corners(rect).to_vec(), rounded)
    }

    pub fn polygon(corners: Vec<Point>, rounded: bool) -> Self {
        if !rounded {
            return Self::Polygon(corners);
        }
        let cuts: Vec<_> = cut_corners(&corners).collect();
        let mut curve: Vec<Point> = cuts.last().map(|&[.., after]| after).into_iter().collect();
        for [before, corner, after] in cuts {
            push_line(&mut curve, before);
            curve.extend([before.lerp(corner, 0.5), after.lerp(corner, 0.5), after]);
        }
        Self::Curve(curve.into())
    }

    /// Of the control points, for a curve.
    pub fn bounds(&self) -> Rect {
        match self {
            Self::Ellipse(rect) => *rect,
            Self::Polygon(points) | Self::Polyline(points) => Rect::bounding(points.iter().copied()),
            Self::Curve(points) => Rect::bounding(points.iter().copied()),
        }
    }

    pub fn shifted(&self, by: Point) -> Contour<'static> {
        let shift = |points: &[Point]| points.iter().map(|&point| point + by).collect::<Vec<_>>();
        match self {
            Self::Ellipse(rect) => Contour::Ellipse(rect.shifted(by)),
            Self::Polygon(points) => Contour::Polygon(shift(points)),
            Self::Polyline(points) => Contour::Polyline(shift(points)),
            Self::Curve(points) => Contour::Curve(shift(points).into()),
        }
    }
}

/// Counter-clockwise from the top right.
pub fn corners(Rect { min, max }: Rect) -> [Point; 4] {
    [Point::new(max.x, min.y), min, Point::new(min.x, max.y), max]
}

/// Continues a curve with a straight piece.
pub fn push_line(curve: &mut Vec<Point>, to: Point) {
    curve.extend([curve.last().copied().unwrap_or(to), to, to]);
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
