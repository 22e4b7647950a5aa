//! Edges from a node to itself. Each goes round the loops and labels that are already there.

use std::f64::consts::{PI, TAU};

use super::ports::Anchor;
use super::rounding::{self, Rounding};
use super::sketch::Path;
use crate::geometry::{Point, Rect, bezier};
use crate::ids::EdgeId;
use crate::layout::labels::LABEL_GAP;
use crate::layout::problem::{Edge, EdgeStyle, Port, Problem};

/// From a node to the far side of its first loop, and from there to the next.
const FIRST_REACH: f64 = 23.0;
const NEXT_REACH: f64 = 13.0;
/// Half the width of the first loop, and what each further one adds.
const FIRST_SPREAD: f64 = 11.0;
const NEXT_SPREAD: f64 = 7.0;
/// The share of a round loop's length that lies outside its node.
const EXPOSED_SHARE: f64 = 0.82;

const SIDES: [Point; 4] = [Point::new(-1.0, 0.0), Point::new(1.0, 0.0), Point::new(0.0, -1.0), Point::new(0.0, 1.0)];

/// How much is in the way of a loop on each side of a node, in edges.
#[derive(Clone, Copy, Default)]
pub struct Crowding([f64; 4]);

impl Crowding {
    /// `side` is a unit vector along an axis.
    pub fn add(&mut self, side: Point, edges: f64) {
        self.0[side_number(side)] += edges;
    }
}

/// Offsets are from the node's centre.
pub struct Loops {
    pub paths: Vec<Path>,
    /// What the node takes up with them.
    pub room: Rect,
}

/// The loops of one node. Those that may choose take its least crowded side.
pub fn plan(problem: &Problem, edges: &[EdgeId], crowding: Crowding) -> Loops {
    let usual = Point::new(problem.direction().beside(), 0.0);
    let mut sides = [usual, -usual, SIDES[2], SIDES[3]];
    sides.sort_by(|&a, &b| crowding.0[side_number(a)].total_cmp(&crowding.0[side_number(b)]));
    let half = problem.half_size(problem.edge(edges[0]).tail.node);
    let mut nest = Nest { half, preferred: sides, room: Rect::centred(half), spreads: [0.0; 4], ends: [0; 4] };
    let mut courses: Vec<Course> = edges.iter().map(|&edge| Course::new(problem, edge, sides)).collect();
    courses.iter().flat_map(|course| course.sides).for_each(|side| nest.ends[side_number(side)] += 1);
    // A loop round a corner goes first, or it would run through the labels of those that share its port.
    courses.sort_by_key(|course| course.sides[0] == course.sides[1]);
    let paths = courses.into_iter().map(|course| nest.add(problem, course)).collect();
    Loops { paths, room: nest.room }
}

/// Where a loop leaves its node and comes back.
struct Course {
    edge: EdgeId,
    ports: [Point; 2],
    sides: [Point; 2],
}

impl Course {
    fn new(problem: &Problem, id: EdgeId, preferred: [Point; 4]) -> Self {
        let edge = problem.edge(id);
        let anchors = |side: Point| [&edge.tail, &edge.head].map(|end| Anchor::new(problem, end, side, -1.0));
        let suits = |side: &Point| anchors(*side).iter().all(|anchor| !anchor.turns(*side) || anchor.strict);
        let side = preferred.into_iter().find(suits).unwrap_or(preferred[0]);
        let [tail, head] = anchors(side);
        Self {
            edge: id,
            ports: [tail.point, head.point],
            sides: [side_of(tail, head, side), side_of(head, tail, side)],
        }
    }
}

/// The loops of one node so far.
struct Nest {
    half: Point,
    /// The sides, from the least crowded on.
    preferred: [Point; 4],
    room: Rect,
    /// For each side: how far its loops and labels reach along it, and the ends of all loops on it.
    spreads: [f64; 4],
    ends: [usize; 4],
}

/// A loop, and where its label stands.
struct Shape {
    curve: Vec<Point>,
    apex: Point,
    outwards: Point,
}

impl Nest {
    fn add(&mut self, problem: &Problem, course: Course) -> Path {
        let edge = problem.edge(course.edge);
        let rounding = match problem.style() {
            EdgeStyle::Orthogonal => Rounding::Radius(edge.corner_radius),
            _ => Rounding::Smooth,
        };
        let Shape { curve, apex, outwards } = match course.sides {
            [from, to] if from == to => self.on_one_side(edge, course.ports, from, rounding),
            sides => self.round_corners(edge, course.ports, sides, rounding),
        };
        self.room = self.room.union(Rect::bounding(bezier::flatten(&curve)));
        let label = problem.half_label(course.edge).map(|half| {
            let centre = apex + outwards * (half.dot(outwards).abs() + LABEL_GAP);
            self.room = self.room.union(Rect::centred(half).shifted(centre));
            let spread = &mut self.spreads[side_number(outwards)];
            *spread = spread.max(1.4 * half.dot(outwards.perpendicular()).abs());
            centre
        });
        Path { edge: course.edge, curve, label }
    }

    /// How far out the next loop on a side lies.
    fn next_reach(&self, edge: &Edge, side: Point) -> f64 {
        let taken = self.room.min.dot(side).max(self.room.max.dot(side));
        let arrow = edge.tail.arrow_length.max(edge.head.arrow_length);
        (taken + NEXT_REACH).max(self.half.dot(side).abs() + FIRST_REACH.max(arrow + NEXT_REACH))
    }

    fn on_one_side(&mut self, edge: &Edge, [tail, head]: [Point; 2], side: Point, rounding: Rounding) -> Shape {
        let across = Point::new(side.y.abs(), side.x.abs());
        let along = if (head - tail).dot(across) < 0.0 { -across } else { across };
        let (middle, apart) = (tail.lerp(head, 0.5).dot(along), (head - tail).dot(along) / 2.0);
        let (reach, surface) = (self.next_reach(edge, side), self.half.dot(side).abs());
        let spread = &mut self.spreads[side_number(side)];
        *spread = (*spread + NEXT_SPREAD).max(FIRST_SPREAD).max(apart);
        let spread = *spread;
        let at = |out: f64, aside: f64| side * out + along * (middle + aside);
        let is_free = edge.tail.port == Port::default() && edge.head.port == Port::default();
        let stub = |port: Point, arrow: f64| port + side * (surface - port.dot(side)).max(arrow);
        let corners = [at(reach, -spread), at(reach, spread)];
        let curve = match rounding {
            Rounding::Smooth if is_free => {
                let length = ((reach - surface) / EXPOSED_SHARE).min(reach);
                let ellipse = Rect { min: Point::new(reach - length, -spread), max: Point::new(reach, spread) };
                let mut curve = vec![Point::default()];
                bezier::line_to(&mut curve, at(reach - length, 0.0));
                curve.extend(bezier::arc(ellipse, PI, -TAU)[1..].iter().map(|point| at(point.x, point.y)));
                bezier::line_to(&mut curve, Point::default());
                curve
            }
            Rounding::Radius(_) if is_free && spread < self.half.dot(along).abs() => {
                rounding::through(&[at(0.0, -spread), corners[0], corners[1], at(0.0, spread)], rounding)
            }
            _ if 2.0 * apart >= FIRST_SPREAD => {
                let [first, last] = [stub(tail, edge.tail.arrow_length), stub(head, edge.head.arrow_length)];
                rounding::through(&[tail, first, at(reach, -apart), at(reach, apart), last, head], rounding)
            }
            _ => {
                let [first, last] = [-spread, spread].map(|aside| at(surface.midpoint(reach), aside));
                rounding::through(&[tail, first, corners[0], corners[1], last, head], rounding)
            }
        };
        Shape { curve, apex: at(reach, 0.0), outwards: side }
    }

    fn round_corners(
        &self,
        edge: &Edge,
        [tail, head]: [Point; 2],
        [from, to]: [Point; 2],
        rounding: Rounding,
    ) -> Shape {
        // Wider corners would cut those of the node.
        let rounding = if let Rounding::Smooth = rounding { Rounding::Radius(FIRST_REACH) } else { rounding };
        let out = |point: Point, side: Point| point + side * (self.next_reach(edge, side) - point.dot(side));
        let (first, last) = (out(tail, from), out(head, to));
        if from == -to {
            let via = self.preferred.into_iter().find(|side| side.dot(from) == 0.0).unwrap_or(from.perpendicular());
            let corners = [out(first, via), out(last, via)];
            let curve = rounding::through(&[tail, first, corners[0], corners[1], last, head], rounding);
            return Shape { curve, apex: corners[0].lerp(corners[1], 0.5), outwards: via };
        }
        let corner = out(first, to);
        let crowding = |side: Point| (self.ends[side_number(side)], side.x == 0.0);
        let (apex, outwards) =
            if crowding(to) < crowding(from) { (corner.lerp(last, 0.5), to) } else { (corner.lerp(first, 0.5), from) };
        Shape { curve: rounding::through(&[tail, first, corner, last, head], rounding), apex, outwards }
    }
}

/// The side that an end leaves by. A free end follows the other, and a corner takes the side nearer to the other.
fn side_of(own: Anchor, other: Anchor, free: Point) -> Point {
    let Point { x, y } = if own.way_out == Point::default() { other.way_out } else { own.way_out };
    match (x == 0.0, y == 0.0) {
        (true, true) => free,
        (false, false) if other.way_out.y == y && other.way_out.x != x => Point::new(0.0, y),
        (false, false) => Point::new(x, 0.0),
        _ => Point::new(x, y),
    }
}

fn side_number(side: Point) -> usize {
    2 * usize::from(side.x == 0.0) + usize::from(side.x + side.y > 0.0)
}
