//! The points at which we look behind a line or a text.

use crate::diagram::align::share;
use crate::diagram::contour::Contour;
use crate::diagram::label::Run;
use crate::geometry::{Point, Rect, Size, bezier};
use crate::text::{BASELINE_DROP, LINE_HEIGHT};

/// More points find narrower stripes, and take longer.
const PROBES: usize = 12;

pub fn text_box(run: &Run, at: Point) -> Rect {
    let font = &run.ink.font;
    let centre =
        at + Point::new(run.width * (0.5 - share(run.align)), font.baseline_shift() - BASELINE_DROP * font.size);
    Rect::around(centre, Size::new(run.width, LINE_HEIGHT * font.size))
}

/// At least one point on a contour, at even distances from its start to its end.
pub fn along(contour: &Contour<'_>) -> Vec<Point> {
    let corners: Vec<Point> = match contour {
        Contour::Ellipse(rect) => {
            return bezier::arc(*rect, 0.0, std::f64::consts::TAU).into_iter().step_by(3).collect();
        }
        Contour::Polygon(corners) => corners.iter().chain(corners.first()).copied().collect(),
        Contour::Polyline(corners) => corners.clone(),
        Contour::Curve(curve) => bezier::flatten(curve).collect(),
    };
    let length: f64 = corners.windows(2).map(|side| side[0].distance(side[1])).sum();
    let gap = (length / PROBES as f64).max(1.0);
    let mut points = vec![corners.last().copied().unwrap_or_default()];
    let mut next = 0.0;
    for side in corners.windows(2) {
        let side_length = side[0].distance(side[1]);
        while next < side_length {
            points.push(side[0].lerp(side[1], next / side_length));
            next += gap;
        }
        next -= side_length;
    }
    points
}

/// Points along the middle of a box, from left to right.
pub fn across(rect: Rect) -> impl Iterator<Item = Point> {
    let x = move |step: usize| rect.min.lerp(rect.max, (step as f64 + 0.5) / PROBES as f64).x;
    (0..PROBES).map(move |step| Point::new(x(step), rect.centre().y))
}
