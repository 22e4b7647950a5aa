//! Edges from a node to itself. Each goes round the loops and labels that are already there.

use super::ports::Anchor;
use crate::geometry::{Point, Rect};
use crate::ids::EdgeId;
use crate::layout::labels::LABEL_GAP;
use crate::layout::problem::EdgeStyle;
use crate::layout::problem::Problem;

/// From a node to the far side of its first loop, and from there to the next.
const FIRST_REACH: f64 = 22.0;
const NEXT_REACH: f64 = 12.0;
const FIRST_SPREAD: f64 = 9.0;
const NEXT_SPREAD: f64 = 7.0;

/// Offsets are from the node's centre.
pub struct Loop {
    pub edge: EdgeId,
    pub points: Vec<Point>,
    pub label: Option<Point>,
}

/// The loops of one node, and the room that it takes with them. Those without ports lie on `side`, -1 or 1.
pub fn plan(problem: &Problem, edges: &[EdgeId], side: f64) -> (Vec<Loop>, Rect) {
    let beside = Point::new(side, 0.0);
    let half = problem.half_size(problem.edge(edges[0]).tail.node);
    let mut ring = Ring { half, beside, room: Rect::centred(half), spreads: [0.0; 4], ends: [0; 4] };
    let mut courses: Vec<_> = (edges.iter())
        .map(|&id| {
            let [tail, head] =
                [&problem.edge(id).tail, &problem.edge(id).head].map(|end| Anchor::new(problem, end, beside, -1.0));
            (id, [tail.point, head.point], [side_of(tail, head, beside), side_of(head, tail, beside)])
        })
        .collect();
    courses.iter().flat_map(|course| course.2).for_each(|side| ring.ends[side_number(side)] += 1);
    // A loop round a corner goes first, or it would run through the labels of those that share its port.
    courses.sort_by_key(|(_, _, [from, to])| from == to);
    let loops = courses.into_iter().map(|(id, ports, sides)| ring.add(problem, id, ports, sides)).collect();
    (loops, ring.room)
}

/// The loops of one node so far.
struct Ring {
    half: Point,
    beside: Point,
    room: Rect,
    /// For each side: how far its loops and labels reach along it, and the ends of all loops on it.
    spreads: [f64; 4],
    ends: [usize; 4],
}

impl Ring {
    fn add(&mut self, problem: &Problem, id: EdgeId, ports: [Point; 2], [from, to]: [Point; 2]) -> Loop {
        let (points, apex, outwards) = if from == to {
            self.on_one_side(ports, from, problem.style() == EdgeStyle::Orthogonal)
        } else {
            self.round_corners(ports, [from, to])
        };
        self.room = self.room.union(Rect::bounding(points.iter().copied()));
        let label = problem.half_label(id).map(|half| {
            let centre = apex + outwards * (half.dot(outwards).abs() + LABEL_GAP);
            self.room = self.room.union(Rect::centred(half).shifted(centre));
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
        if square && tail == Point::default() && head == tail && spread < self.half.dot(along).abs() {
            (points[0], points[3]) = (at(tail.dot(side), -spread), at(head.dot(side), spread));
        } else if spread > apart + 1.0 {
            points.insert(3, at(surface + 11.0, spread));
            points.insert(1, at(surface + 11.0, -spread));
        }
        (points, at(reach, 0.0), side)
    }

    fn round_corners(&self, [tail, head]: [Point; 2], [from, to]: [Point; 2]) -> (Vec<Point>, Point, Point) {
        let out = |point: Point, side: Point| point + side * (self.next_reach(side) - point.dot(side));
        let (first, last) = (out(tail, from), out(head, to));
        if from == -to {
            let via = if from.x == 0.0 { self.beside } else { Point::new(0.0, -1.0) };
            let corners = [out(first, via), out(last, via)];
            return (vec![tail, first, corners[0], corners[1], last, head], corners[0].lerp(corners[1], 0.5), via);
        }
        let corner = out(first, to);
        let crowding = |side: Point| (self.ends[side_number(side)], side.x == 0.0);
        let (apex, outwards) =
            if crowding(to) < crowding(from) { (corner.lerp(last, 0.5), to) } else { (corner.lerp(first, 0.5), from) };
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
