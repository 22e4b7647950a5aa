//! Edges from a node to itself. Each goes round the loops and labels that are already there.

use super::{LABEL_GAP, centred};
use crate::geometry::{Point, Rect};
use crate::ids::EdgeId;
use crate::layout::job::Job;
use crate::layout::ports::Anchor;
use crate::layout::problem::EdgeStyle;

/// From a node to the far side of its first loop, and from there to the next.
const FIRST_REACH: f64 = 20.0;
const NEXT_REACH: f64 = 12.0;
const FIRST_SPREAD: f64 = 9.0;
const NEXT_SPREAD: f64 = 7.0;

/// Offsets are from the node's centre.
pub struct Loop {
    pub edge: EdgeId,
    pub points: Vec<Point>,
    pub label: Option<Point>,
}

/// The loops of one node so far.
pub struct Ring {
    half: Point,
    pub room: Rect,
    /// For each side, how far its loops and labels reach along it.
    spreads: [f64; 4],
}

impl Ring {
    pub fn new(half: Point) -> Self {
        Self { half, room: centred(half), spreads: [0.0; 4] }
    }

    pub fn add(&mut self, job: &Job, id: EdgeId) -> Loop {
        let edge = job.edge(id);
        let beside = Point::new(job.direction().beside(), 0.0);
        let [tail, head] = [&edge.tail, &edge.head].map(|end| Anchor::new(job, end, beside, -1.0));
        let (from, to) = (side_of(tail, head, beside), side_of(head, tail, beside));
        let (points, apex, outwards) = if from == to {
            self.on_one_side([tail.point, head.point], from, job.style() == EdgeStyle::Orthogonal)
        } else {
            self.round_corners([tail.point, head.point], [from, to], beside)
        };
        self.room = self.room.union(Rect::bounding(points.iter().copied()));
        let label = job.half_label(id).map(|half| {
            let centre = apex + outwards * (half.dot(outwards).abs() + LABEL_GAP);
            self.room = self.room.union(centred(half).shifted(centre));
            let along = outwards.perpendicular();
            let spread = &mut self.spreads[side_number(outwards)];
            *spread = spread.max(half.dot(along).abs());
            centre
        });
        Loop { edge: id, points, label }
    }

    /// How far out the next loop on a side lies.
    fn next_reach(&self, side: Point) -> f64 {
        let taken = self.room.min.dot(side).max(self.room.max.dot(side));
        (taken + NEXT_REACH).max(self.half.dot(side).abs() + FIRST_REACH)
    }

    fn on_one_side(&mut self, [tail, head]: [Point; 2], side: Point, square: bool) -> (Vec<Point>, Point, Point) {
        let across = Point::new(side.y.abs(), side.x.abs());
        let along = if (head - tail).dot(across) < 0.0 { -across } else { across };
        let (middle, apart) = (tail.lerp(head, 0.5).dot(along), (head - tail).dot(along) / 2.0);
        let reach = self.next_reach(side);
        let spread = &mut self.spreads[side_number(side)];
        *spread = (*spread + NEXT_SPREAD).max(FIRST_SPREAD).max(apart);
        let spread = *spread;
        let at = |out: f64, aside: f64| side * out + along * (middle + aside);
        let mut points = vec![tail, at(reach, -spread), at(reach, spread), head];
        let surface = self.half.dot(side).abs();
        if square && spread < self.half.dot(along).abs() {
            (points[0], points[3]) = (at(tail.dot(side), -spread), at(head.dot(side), spread));
        } else if spread > apart + 1.0 {
            points.insert(3, at(surface + 11.0, spread));
            points.insert(1, at(surface + 11.0, -spread));
        }
        (points, at(reach, 0.0), side)
    }

    fn round_corners(
        &self,
        [tail, head]: [Point; 2],
        [from, to]: [Point; 2],
        beside: Point,
    ) -> (Vec<Point>, Point, Point) {
        let out = |point: Point, side: Point| point + side * (self.next_reach(side) - point.dot(side));
        let (first, last) = (out(tail, from), out(head, to));
        if from == -to {
            let via = if from.x == 0.0 { beside } else { Point::new(0.0, -1.0) };
            let corners = [out(first, via), out(last, via)];
            return (vec![tail, first, corners[0], corners[1], last, head], corners[0].lerp(corners[1], 0.5), via);
        }
        let corner = out(first, to);
        let (apex, outwards) =
            if from.x == 0.0 { (corner.lerp(last, 0.5), to) } else { (corner.lerp(first, 0.5), from) };
        (vec![tail, first, corner, last, head], apex, outwards)
    }
}

/// The side that an end leaves by. A free end follows the other, and a corner takes the side nearer to the other.
fn side_of(own: Anchor, other: Anchor, beside: Point) -> Point {
    let Point { x, y } = if own.way_out == Point::default() { other.way_out } else { own.way_out };
    match (x == 0.0, y == 0.0) {
        (true, true) => beside,
        (false, false) if other.way_out.y == y && other.way_out.x != x => Point::new(0.0, y),
        (false, false) => Point::new(x, 0.0),
        _ => Point::new(x, y),
    }
}

fn side_number(side: Point) -> usize {
    2 * usize::from(side.x == 0.0) + usize::from(side.x + side.y > 0.0)
}
