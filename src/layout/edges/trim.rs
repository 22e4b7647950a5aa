//! Cuts a curve at the outline of its node or the frame of its cluster, and makes room for the arrowhead.

use crate::geometry::bezier;
use crate::geometry::{Point, Rect};
use crate::layout::caps::SAMPLES;
use crate::layout::lengths::{SAME, UNSEEN};
use crate::layout::problem::{End, Node, Port};

/// Cuts the last end of `curve`, whose node lies at `centre`. `frame` is that of the cluster it is to stop at.
pub fn cut(curve: &mut Vec<Point>, end: &End, node: &Node, centre: Point, frame: Option<Rect>) {
    if let Some(frame) = frame.filter(|frame| !frame.contains(curve[0])) {
        return cut_while(curve, |point| frame.contains(point));
    }
    if end.clip && end.port == Port::default() {
        match curve[..] {
            [from, _, _, to] if is_line(curve) && node.contains(to - centre) => {
                set_line(curve, centre + node.exit(to - centre, from - centre));
            }
            _ => cut_while(curve, |point| node.contains(point - centre)),
        }
    }
    if node.is_rounded && end.port.area.is_none() {
        reach_rounded_corner(curve, node, centre);
    }
}

/// Lengthens the last end of `curve` across the gap that a rounded corner leaves.
fn reach_rounded_corner(curve: &mut [Point], node: &Node, centre: Point) {
    let last = curve.len() - 1;
    let way = curve.iter().rev().map(|&point| curve[last] - point).find(|way| way.length() > SAME);
    match way.and_then(|way| node.rounded_entry(curve[last] - centre, way)) {
        Some(entry) if is_line(curve) => set_line(curve, centre + entry),
        Some(entry) => curve[last] = centre + entry,
        None => {}
    }
}

/// Shortens the last end of `curve` by an arrowhead, or by `most` if that is less. Gives the tip.
pub fn make_room(curve: &mut Vec<Point>, arrow_length: f64, most: f64) -> Option<Point> {
    if arrow_length <= 0.0 {
        return None;
    }
    let (tip, length) = (curve[curve.len() - 1], arrow_length.min(most));
    if is_line(curve) {
        let base = tip + (curve[0] - tip).unit() * length;
        set_line(curve, base);
    } else {
        cut_while(curve, |point| (point - tip).dot(point - tip) <= length * length);
    }
    Some(tip)
}

fn is_line(curve: &[Point]) -> bool {
    matches!(*curve, [from, a, b, to] if [a, b].iter().all(|&point| (to - from).cross(point - from).abs() < 1e-3) && from != to)
}

fn set_line(curve: &mut [Point], to: Point) {
    let from = curve[0];
    curve[1..].copy_from_slice(&[1.0 / 3.0, 2.0 / 3.0, 1.0].map(|share| from.lerp(to, share)));
}

/// Takes off the last stretch that is `inside`, unless that is the whole curve.
fn cut_while(curve: &mut Vec<Point>, inside: impl Fn(Point) -> bool) {
    if !inside(curve[curve.len() - 1]) {
        return;
    }
    for start in (0..curve.len() - 1).step_by(3).rev() {
        let piece = [0, 1, 2, 3].map(|index| curve[start + index]);
        let mut probes = (0..SAMPLES).rev().map(|probe| probe as f64 / SAMPLES as f64);
        let Some(mut outer) = probes.find(|&share| !inside(bezier::point_at(&piece, share))) else { continue };
        let (mut inner, length) = (outer + 1.0 / SAMPLES as f64, bezier::length(&piece));
        while (inner - outer) * length > SAME && inner - outer > 1e-9 {
            let middle = inner.midpoint(outer);
            *if inside(bezier::point_at(&piece, middle)) { &mut inner } else { &mut outer } = middle;
        }
        curve.truncate(start + 1);
        if inner * length > UNSEEN || start == 0 {
            curve.extend(&bezier::split(&piece, inner)[..3]);
        }
        return;
    }
}
