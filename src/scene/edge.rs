//! Paints an edge: its line, its arrowheads and its labels.

use super::painter::Painter;
use super::{AnchorName, Role, arrow};
use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::diagram::edge::{Edge, EdgeLabel, EdgeStyle, Slot};
use crate::diagram::paint::{Fill, Pen};
use crate::diagram::titles::Titles;
use crate::geometry::bezier;
use crate::geometry::{Point, Rect};
use crate::layout::solution::Route;

/// Between the strands of an edge of several colours, unless the pen is wider.
const STRAND_GAP: f64 = 2.0;

pub fn paint<'a>(edge: &'a Edge, route: &'a Route, splines: &'a [Route], titles: &Titles, painter: &mut Painter<'a>) {
    let style = &*edge.style;
    if style.invisible {
        return;
    }
    for spline in splines {
        let [first, _, .., last] = spline.curve[..] else { continue };
        painter.role = Role::Body;
        let [tail_colour, head_colour] = paint_line(style, &spline.curve, titles, painter);
        for (role, arrow, tip, base, colour) in [
            (Role::TailArrow, &style.tail, spline.tail_tip, first, tail_colour),
            (Role::HeadArrow, &style.head, spline.head_tip, last, head_colour),
        ] {
            if let Some((arrow, tip)) = arrow.as_ref().zip(tip) {
                painter.role = role;
                arrow::paint(arrow, tip, base, colour, style.arrow_fill, painter);
            }
        }
    }
    if !route.curve.is_empty() {
        painter.link_all(edge.identity.as_deref(), || Contour::Curve(route.curve.as_slice().into()));
    }
    edge.labels.iter().for_each(|label| paint_label(label, style, route, painter));
}

/// Returns the colours of the arrowheads at the tail and at the head.
fn paint_line<'a>(style: &EdgeStyle, line: &'a [Point], titles: &Titles, painter: &mut Painter<'a>) -> [Colour; 2] {
    let (pen, bands) = (style.pen, &style.colours.bands);
    if let Some(narrow_ends) = style.taper {
        painter.shape(Contour::Polygon(tapered(line, pen.width, narrow_ends)), None, Some(&Fill::Solid(pen.colour)));
        [pen.colour; 2]
    } else if bands.len() == 1 {
        match titles.visible_stretches(line) {
            None => painter.shape(Contour::Curve(line.into()), Some(pen), None),
            Some(stretches) => {
                stretches.into_iter().for_each(|stretch| painter.shape(Contour::Curve(stretch.into()), Some(pen), None))
            }
        }
        [pen.colour; 2]
    } else if style.colours.weighted {
        let (samples, mut start, mut last) = (bezier::samples(line), 0.0, pen.colour);
        for &(colour, share) in bands.iter().filter(|band| band.1 > 0.0) {
            let stretch = bezier::stretch(line, &samples, [start, start + share]);
            if !stretch.is_empty() {
                painter.shape(Contour::Curve(stretch.into()), Some(Pen { colour, ..pen }), None);
            }
            (start, last) = (start + share, colour);
        }
        [pen.colour, last]
    } else {
        for (index, &(colour, _)) in bands.iter().enumerate() {
            let distance = ((bands.len() - 1) as f64 / 2.0 - index as f64) * STRAND_GAP.max(pen.width);
            painter.shape(Contour::Curve(bezier::beside(line, distance).into()), Some(Pen { colour, ..pen }), None);
        }
        [bands[1].0, pen.colour]
    }
}

fn tapered(line: &[Point], width: f64, narrow_ends: [bool; 2]) -> Vec<Point> {
    let (points, distances): (Vec<Point>, Vec<f64>) = bezier::samples(line).into_iter().unzip();
    let length = distances[distances.len() - 1].max(f64::MIN_POSITIVE);
    let across = |index: usize| {
        let travelled = distances[index] / length;
        let share = match narrow_ends {
            [false, false] => 1.0,
            [false, true] => 1.0 - travelled,
            [true, false] => travelled,
            [true, true] => 2.0 * travelled.min(1.0 - travelled),
        };
        bezier::normal(&points, index) * (share * width / 2.0)
    };
    let there = (0..points.len()).map(|index| points[index] + across(index));
    there.chain((0..points.len()).rev().map(|index| points[index] - across(index))).collect()
}

fn paint_label<'a>(label: &'a EdgeLabel, style: &EdgeStyle, route: &Route, painter: &mut Painter<'a>) {
    let (role, suffix) = match label.slot {
        Slot::Middle => (Role::Label, "-label"),
        Slot::Outside => (Role::Label, "-xlabel"),
        Slot::Head => (Role::HeadLabel, "-headlabel"),
        Slot::Tail => (Role::TailLabel, "-taillabel"),
    };
    let Some(centre) = label.slot.centre(route) else { return };
    let (first, rect) = (painter.count(), Rect::around(centre, label.label.size));
    painter.label(role, &label.label.pieces, centre);
    if style.decorate && role == Role::Label && !route.curve.is_empty() {
        painter.line(tie(rect, &route.curve), Pen::plain(style.ink.colour));
    }
    if let Some(link) = &label.link {
        painter.link_from(first, link, AnchorName::Suffix(suffix), Contour::rectangle(rect, false));
    }
}

/// Underlines a label, and goes on to the nearest point of its edge.
fn tie(label: Rect, line: &[Point]) -> Vec<Point> {
    let distance = |point: &Point| point.distance(label.centre());
    let points = bezier::samples(line).into_iter().map(|sample| sample.0);
    let nearest = points.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(label.max);
    let (left, right) = (Point::new(label.min.x, label.max.y), label.max);
    if nearest.x < label.centre().x { vec![right, left, nearest] } else { vec![left, right, nearest] }
}
