//! Cuts a path at the outline of its node or the frame of its cluster, and makes room for the arrowhead.

use super::sketch::Corner;
use crate::geometry::{Point, Rect};
use crate::layout::model::outline::rect_exit;
use crate::layout::problem::{End, Node, Port};

/// Cuts the last end of `corners`, whose node lies at `centre`. `frame` is that of the cluster it is to stop at.
pub fn cut(corners: &mut Vec<Corner>, end: &End, node: &Node, centre: Point, frame: Option<Rect>) {
    if let Some(frame) = frame
        && let Some(inside) = corners.iter().position(|corner| frame.contains(corner.at)).filter(|&inside| inside > 0)
    {
        corners.truncate(inside + 1);
        let (from, to) = (corners[inside].at, corners[inside - 1].at);
        corners[inside].at = from.lerp(to, rect_exit(frame, from, to));
    } else if end.clip && end.port == Port::default() {
        let outside = corners.iter().rposition(|corner| !node.contains(corner.at - centre));
        // A loop begins inside the node as well, so the search from the end must not run past the start.
        let outside = outside.unwrap_or(0).min(corners.len() - 2);
        corners.truncate(outside + 2);
        corners[outside + 1].at = centre + node.exit(corners[outside + 1].at - centre, corners[outside].at - centre);
    }
}

/// Shortens the last end of `corners` by an arrowhead, or by `most` if that is less. Gives the tip.
pub fn make_room(corners: &mut Vec<Corner>, arrow_length: f64, most: f64) -> Option<Point> {
    if arrow_length <= 0.0 {
        return None;
    }
    let (tip, length) = (corners[corners.len() - 1].at, arrow_length.min(most));
    let outside =
        corners.iter().rposition(|corner| corner.at.distance(tip) > length).unwrap_or(0).min(corners.len() - 2);
    corners.truncate(outside + 2);
    let (near, along) = (corners[outside + 1].at - tip, corners[outside].at - corners[outside + 1].at);
    let (a, b, c) = (along.dot(along), near.dot(along), near.dot(near) - length * length);
    let share = ((b * b - a * c).sqrt() - b) / a;
    if share.is_finite() {
        corners[outside + 1].at = tip + near + along * share.clamp(0.0, 1.0);
    }
    Some(tip)
}
