//! Paints arrowheads. Shapes are given from the tip backwards, and by their left half.

use super::painter::Painter;
use crate::diagram::arrow::{Arrow, Half, Kind, Part};
use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::diagram::paint::{Fill, Pen};
use crate::geometry::{Point, Rect, Size};

/// Back from the front of a part, and to the left of its axis.
type Offset = (f64, f64);

/// A pen wider than this would swallow a normal arrowhead, so that grows with it.
const SLIM_PEN: f64 = 4.0;

pub fn paint(arrow: &Arrow, tip: Point, base: Point, colour: Colour, fill: Option<Colour>, painter: &mut Painter<'_>) {
    // The layout may have left less room than the arrow asked for.
    let back = (base - tip) * (1.0 / arrow.length());
    let left = back.unit().perpendicular() * (arrow.scale * back.length().clamp(0.5, 1.0));
    let pen = Pen { width: arrow.pen_width, ..Pen::plain(colour) };
    let mut front = tip;
    for &part in &arrow.parts {
        front = front + back * (part.overshoot() * arrow.pen_width);
        let widening =
            if matches!(part.kind, Kind::Normal | Kind::Inverted) { (pen.width / SLIM_PEN).max(1.0) } else { 1.0 };
        let side = if part.half == Some(Half::Right) { -widening } else { widening };
        let place = move |(along, across): Offset| front + back * (along * arrow.scale) + left * (across * side);
        let fill = Fill::Solid(fill.unwrap_or(colour));
        if let Some(contour) = contour(part, place) {
            let is_closed = !matches!(contour, Contour::Curve(_));
            painter.shape(contour, Some(pen), (is_closed && !part.open).then_some(&fill));
        }
        if let Some(shaft) = shaft(part.kind) {
            painter.line(shaft.map(|along| place((along, 0.0))).to_vec(), pen);
        }
        front = place((part.length(), 0.0));
    }
}

fn contour(part: Part, place: impl Fn(Offset) -> Point) -> Option<Contour<'static>> {
    let profile: &[Offset] = match part.kind {
        Kind::Normal => &[(0.0, 0.0), (10.0, 3.5)],
        Kind::Inverted => &[(0.0, 3.5), (10.0, 0.0)],
        Kind::Box => &[(0.0, 4.0), (8.0, 4.0)],
        Kind::Diamond => &[(0.0, 0.0), (6.0, 4.0), (12.0, 0.0)],
        Kind::Crow => &[(5.0, 0.0), (0.0, 4.5), (10.0, 0.0)],
        Kind::Vee => &[(0.0, 0.0), (10.0, 4.5), (5.0, 0.0)],
        Kind::Tee => &[(1.0, 5.0), (3.0, 5.0)],
        Kind::Curve => return Some(bow(0.0, 5.0, part.half.is_some(), place)),
        Kind::InvertedCurve => return Some(bow(10.0, 5.0, part.half.is_some(), place)),
        Kind::Dot => {
            let diameter = place((0.0, 0.0)).distance(place((8.0, 0.0)));
            return Some(Contour::Ellipse(Rect::around(place((4.0, 0.0)), Size::new(diameter, diameter))));
        }
        Kind::Gap => return None,
    };
    let mirror = if part.half.is_some() { 0.0 } else { -1.0 };
    let other_half = profile.iter().filter(|offset| offset.1 > 0.0).map(|&(along, across)| (along, across * mirror));
    Some(Contour::Polygon(profile.iter().rev().copied().chain(other_half).map(place).collect()))
}

/// Half a circle, or a quarter, from its crown on the axis to its ends.
fn bow(crown: f64, ends: f64, halved: bool, place: impl Fn(Offset) -> Point) -> Contour<'static> {
    const RADIUS: f64 = 5.0;
    const HANDLE: f64 = 0.552;
    let quarter = [(ends, RADIUS), (ends + (crown - ends) * HANDLE, RADIUS), (crown, RADIUS * HANDLE), (crown, 0.0)];
    let other = quarter.iter().rev().skip(1).map(|&(along, across)| (along, -across)).filter(|_| !halved);
    Contour::Curve(quarter.into_iter().chain(other).map(place).collect())
}

/// The stretch of the axis that the edge's line must be continued over.
fn shaft(kind: Kind) -> Option<[f64; 2]> {
    match kind {
        Kind::Box => Some([8.0, 10.0]),
        Kind::Vee => Some([5.0, 10.0]),
        Kind::Crow | Kind::Tee | Kind::Gap => Some([0.0, 5.0]),
        Kind::Curve | Kind::InvertedCurve => Some([0.0, 10.0]),
        Kind::Normal | Kind::Inverted | Kind::Diamond | Kind::Dot => None,
    }
}
