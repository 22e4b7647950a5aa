//! Paints a node: its peripheries, its ornaments and its labels.

use super::painter::Painter;
use super::{Role, emblem};
use crate::diagram::contour::Contour;
use crate::diagram::node::Node;
use crate::diagram::paint::{Fill, Pen};
use crate::diagram::shape::{Body, Form, Shape};
use crate::geometry::polygon::{corners, cut_corners};
use crate::geometry::{Point, Rect};
use crate::layout::solution::Place;

/// How far above and below its centre `diagonals` cut a circle, as a share of its radius.
const CHORD_HEIGHT: f64 = 0.75;

pub fn paint<'a>(node: &'a Node, place: &Place, painter: &mut Painter<'a>) {
    let (style, centre) = (&*node.style, place.centre);
    if style.invisible {
        return;
    }
    let pen = (node.peripheries() > 0).then_some(style.pen);
    paint_periphery(&style.shape, &node.body, centre, pen, style.fill.as_ref(), painter);
    for steps in 1..node.peripheries() {
        paint_periphery(&style.shape, &node.body.periphery(steps), centre, pen, None, painter);
    }
    for divider in node.partition.iter().flat_map(|partition| &partition.dividers) {
        painter.line(divider.map(|end| end + centre).to_vec(), style.pen);
    }
    painter.label(Role::Label, &node.content, centre);
    if let Some((label, at)) = node.outside_label.as_ref().zip(place.outside_label) {
        painter.label(Role::Label, &label.pieces, at);
    }
    painter.link_all(node.identity.as_deref(), || contour(&node.outermost(), centre));
}

fn contour(body: &Body, centre: Point) -> Contour<'static> {
    match body {
        Body::Box(size) => Contour::Polygon(corners(Rect::around(centre, *size)).to_vec()),
        Body::Ellipse(size) => Contour::Ellipse(Rect::around(centre, *size)),
        Body::Polygon(corners) => Contour::Polygon(corners.iter().map(|&corner| corner + centre).collect()),
    }
}

fn paint_periphery(
    shape: &Shape,
    body: &Body,
    centre: Point,
    pen: Option<Pen>,
    fill: Option<&Fill>,
    painter: &mut Painter<'_>,
) {
    if let Form::Emblem(emblem) = shape.form {
        return emblem::paint(emblem, shape.quarter_turns, Rect::around(centre, body.size()), pen, fill, painter);
    }
    let contour = contour(body, centre);
    let diagonals = pen.filter(|_| shape.diagonals).map(|pen| (diagonals(&contour), pen));
    match contour {
        Contour::Polygon(corners) => painter.shape(Contour::polygon(corners, shape.is_rounded()), pen, fill),
        ellipse => painter.shape(ellipse, pen, fill),
    }
    if let Some((lines, pen)) = diagonals {
        lines.into_iter().for_each(|line| painter.line(line, pen));
    }
}

fn diagonals(contour: &Contour<'_>) -> Vec<Vec<Point>> {
    if let Contour::Polygon(corners) = contour {
        return cut_corners(corners).map(|[before, _, after]| vec![before, after]).collect();
    }
    let bounds = contour.bounds();
    let (centre, radii) = (bounds.centre(), bounds.max - bounds.centre());
    let across = radii.x * (1.0 - CHORD_HEIGHT * CHORD_HEIGHT).sqrt();
    let chord = |down: f64| vec![centre + Point::new(-across, down), centre + Point::new(across, down)];
    vec![chord(-CHORD_HEIGHT * radii.y), chord(CHORD_HEIGHT * radii.y)]
}
