//! The lines that shapes are made of.

use std::borrow::Cow;

use crate::geometry::polygon::{corners, rounded_corners};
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

impl Contour<'_> {
    pub fn rectangle(rect: Rect, rounded: bool) -> Self {
        Self::polygon(corners(rect).to_vec(), rounded)
    }

    pub fn polygon(corners: Vec<Point>, rounded: bool) -> Self {
        if !rounded {
            return Self::Polygon(corners);
        }
        let arcs: Vec<_> = rounded_corners(&corners).collect();
        let mut curve: Vec<Point> = arcs.last().map(|&[.., after]| after).into_iter().collect();
        for arc in arcs {
            push_line(&mut curve, arc[0]);
            curve.extend(&arc[1..]);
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

/// Continues a curve with a straight piece.
pub fn push_line(curve: &mut Vec<Point>, to: Point) {
    curve.extend([curve.last().copied().unwrap_or(to), to, to]);
}
