//! Edges from a node to itself. They nest by their span: each goes round the shorter loops and the labels under it.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::ports::Anchor;
use super::rounding::{self, Rounding};
use super::sketch::Path;
use crate::geometry::{Point, Rect, Size, bezier};
use crate::ids::EdgeId;
use crate::layout::labels::LABEL_GAP;
use crate::layout::lengths::{BEND, END_GAP, LINE_GAP};
use crate::layout::problem::{Edge, EdgeStyle, Outline, Port, Problem};
use crate::support::sorting::Sorting;

/// In points: half the width of the first loop. More parts its two ends further.
const FIRST_SPREAD: f64 = 11.0;
/// The share of a round loop's length that lies outside its node. More brings its two ends closer together.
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

    fn of(self, side: Point) -> f64 {
        self.0[side_number(side)]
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
    let half = problem.half_size(problem.edge(edges[0]).tail.node);
    let mut courses: Vec<Course> = edges.iter().map(|&edge| Course::new(problem, edge, crowding)).collect();
    let mut nest = Nest { half, room: Rect::centred(half), flanks: Default::default() };
    for course in &courses {
        for side in course.sides {
            let flank = &mut nest.flanks[side_number(side)];
            flank.ends += 1;
            flank.has_corner_loop |= course.turns_corner();
        }
    }
    // A loop round a corner would run through the label of a round one that shares its port, so that one goes outside.
    let waits = |course: &Course| course.is_round() && nest.flanks[side_number(course.sides[0])].has_corner_loop;
    let kind = |course: &Course| (waits(course), course.turns_corner());
    courses.order_by(|a, b| kind(a).cmp(&kind(b)).then(a.span(half).total_cmp(&b.span(half))));
    let paths = courses.iter().map(|course| nest.add(problem, course)).collect();
    Loops { paths, room: nest.room }
}

/// Where a loop leaves its node and comes back.
struct Course {
    edge: EdgeId,
    anchors: [Anchor; 2],
    sides: [Point; 2],
    /// The side that it passes, if its ends are on opposite ones.
    via: Option<Point>,
    /// Its ports lie on an outline that is no box.
    is_on_slopes: bool,
}

impl Course {
    fn new(problem: &Problem, id: EdgeId, crowding: Crowding) -> Self {
        let edge = problem.edge(id);
        let usual = Point::new(problem.direction().beside(), 0.0);
        let mut preferred = [usual, -usual, SIDES[2], SIDES[3]];
        preferred.order_by(|&a, &b| crowding.of(a).total_cmp(&crowding.of(b)));
        let anchors = |side: Point| [&edge.tail, &edge.head].map(|end| Anchor::new(problem, end, side, -1.0));
        let suits = |side: &Point| anchors(*side).iter().all(|anchor| !anchor.turns(*side) || anchor.strict);
        let side = preferred.into_iter().find(suits).unwrap_or(preferred[0]);
        let [tail, head] = anchors(side);
        let sides = [side_of(tail, head, side), side_of(head, tail, side)];
        // Of two sides that are as crowded, it passes the one that is nearer to its ports.
        let price = |via: Point| (crowding.of(via), -(tail.point + head.point).dot(via).round());
        let between = preferred.into_iter().filter(|via| sides[0] == -sides[1] && via.dot(sides[0]) == 0.0);
        let via = between.reduce(|best, other| if price(other) < price(best) { other } else { best });
        let is_box = matches!(problem.nodes[edge.tail.node.index()].outline, Outline::Box);
        let is_on_slopes = !is_box && edge.tail.port.area.or(edge.head.port.area).is_none();
        Self { edge: id, anchors: [tail, head], sides, via, is_on_slopes }
    }

    fn ports(&self) -> [Point; 2] {
        self.anchors.map(|anchor| anchor.point)
    }

    fn turns_corner(&self) -> bool {
        self.sides[0] != self.sides[1]
    }

    /// Whether its ends are so close that it must swell out beyond them.
    fn is_round(&self) -> bool {
        let [tail, head] = self.ports();
        !self.turns_corner() && (head - tail).cross(self.sides[0]).abs() < FIRST_SPREAD
    }

    /// The length of the way between its ports along the node, whose half size is `half`.
    fn span(&self, half: Point) -> f64 {
        let [tail, head] = self.ports();
        match self.via {
            Some(via) => 2.0 * half.dot(via).abs() - (tail + head).dot(via) + (head - tail).cross(via).abs(),
            None if self.turns_corner() => (head.x - tail.x).abs() + (head.y - tail.y).abs(),
            None => (head - tail).cross(self.sides[0]).abs(),
        }
    }
}

/// The loops of one node so far.
struct Nest {
    half: Point,
    room: Rect,
    flanks: [Flank; 4],
}

/// What stands on one side of a node.
#[derive(Default)]
struct Flank {
    /// The outermost loops that have both ends here.
    bays: Vec<Bay>,
    /// How far out all other loops reach.
    floor: f64,
    /// Of all loops, drawn yet or not.
    ends: usize,
    has_corner_loop: bool,
}

/// A loop with its label and all that it goes round.
#[derive(Clone, Copy)]
struct Bay {
    /// From where to where it lies along its side.
    stretch: [f64; 2],
    /// The half width that a round loop must exceed to go round it.
    spread: f64,
    reach: f64,
}

impl Flank {
    /// Takes out the bays that overlap a stretch, and gives them as one that covers it.
    fn cover(&mut self, stretch: [f64; 2]) -> Bay {
        let overlaps = |bay: &mut Bay| bay.stretch[0] < stretch[1] && stretch[0] < bay.stretch[1];
        let bare = Bay { stretch, spread: 0.0, reach: self.floor };
        self.bays.extract_if(.., overlaps).fold(bare, |all, bay| Bay {
            stretch: [all.stretch[0].min(bay.stretch[0]), all.stretch[1].max(bay.stretch[1])],
            spread: all.spread.max(bay.spread),
            reach: all.reach.max(bay.reach),
        })
    }
}

/// A loop, and where its label stands.
struct Shape {
    curve: Vec<Point>,
    apex: Point,
    outwards: Point,
}

impl Nest {
    fn add(&mut self, problem: &Problem, course: &Course) -> Path {
        let edge = problem.edge(course.edge);
        let rounding = match problem.style() {
            EdgeStyle::Orthogonal => Rounding::Radius(edge.corner_radius),
            _ => Rounding::Smooth,
        };
        let half_label = problem.half_label(course.edge);
        let Shape { curve, apex, outwards } = match course.turns_corner() {
            true => self.round_corners(edge, course, rounding),
            false => self.on_one_side(edge, course, half_label, rounding),
        };
        let bounds = Rect::bounding(bezier::flatten(&curve));
        let label = half_label.map(|half| apex + outwards * (half.dot(outwards).abs() + LABEL_GAP));
        let labelled = half_label.zip(label).map_or(bounds, |(half, at)| bounds.union(Rect::centred(half).shifted(at)));
        for (side, flank) in SIDES.into_iter().zip(&mut self.flanks) {
            if course.sides != [side; 2] {
                flank.floor = flank.floor.max(reach_of(labelled, side));
            }
        }
        self.room = self.room.union(labelled).union(self.with_end_labels(problem, course, bounds));
        Path { edge: course.edge, curve, label }
    }

    /// The `bounds` of a loop, with room for the labels of its ends on either side of it.
    fn with_end_labels(&self, problem: &Problem, course: &Course, bounds: Rect) -> Rect {
        let edge = problem.edge(course.edge);
        let Some(size) = edge.tail.label.into_iter().chain(edge.head.label).reduce(Size::at_least) else {
            return bounds;
        };
        let size = problem.direction().size(size);
        let room = Point::new(size.width + LABEL_GAP, size.height + LABEL_GAP);
        let side = course.sides[0];
        let out = side * (self.half + room).dot(side).abs();
        let corner = |way: Point| out + way * (reach_of(bounds, way) + room.dot(way).abs());
        bounds.union(Rect::bounding([side.perpendicular(), -side.perpendicular()].map(corner)))
    }

    /// How far out a loop lies that goes round what reaches as far as `taken`.
    fn next_reach(&self, edge: &Edge, side: Point, taken: f64) -> f64 {
        let arrow = edge.tail.arrow_length.max(edge.head.arrow_length);
        (taken + END_GAP).max(self.half.dot(side).abs() + BEND.max(arrow + END_GAP))
    }

    /// Finds the reach and the spread of a loop on one side, and takes that room.
    fn occupy(&mut self, edge: &Edge, course: &Course, half_label: Option<Point>, flares: bool) -> Bay {
        let side = course.sides[0];
        let across = Point::new(side.y.abs(), side.x.abs());
        let [tail, head] = course.ports().map(|port| port.dot(across));
        let (middle, apart) = (tail.midpoint(head), (head - tail).abs() / 2.0);
        let least = if flares { apart + FIRST_SPREAD } else { apart };
        let label = half_label.unwrap_or_default();
        let swell = label.dot(across).max(if course.is_round() { FIRST_SPREAD } else { least });
        let stretch = [tail.min(head).min(middle - swell), tail.max(head).max(middle + swell)];
        let under = self.flanks[side_number(side)].cover(stretch);
        let reach = self.next_reach(edge, side, under.reach);
        let spread = (under.spread + LINE_GAP).max(FIRST_SPREAD).max(least);
        self.flanks[side_number(side)].bays.push(Bay {
            // An ellipse passes the corners of a box that is smaller by this factor.
            spread: spread.max(SQRT_2 * label.dot(across)),
            reach: reach + half_label.map_or(0.0, |half| LABEL_GAP + 2.0 * half.dot(side).abs()),
            ..under
        });
        Bay { spread, reach, ..under }
    }

    fn on_one_side(&mut self, edge: &Edge, course: &Course, half_label: Option<Point>, rounding: Rounding) -> Shape {
        let ([tail, head], side) = (course.ports(), course.sides[0]);
        let across = Point::new(side.y.abs(), side.x.abs());
        let along = if (head - tail).dot(across) < 0.0 { -across } else { across };
        let (middle, apart) = (tail.lerp(head, 0.5).dot(along), (head - tail).dot(along) / 2.0);
        // An end at a corner of the compass leaves that way, or its arrowhead would graze a round outline.
        let may_flare = course.is_on_slopes && !course.is_round() && matches!(rounding, Rounding::Smooth);
        let is_flared = |anchor: Anchor, outwards: Point| may_flare && anchor.way_out.dot(outwards) > 0.0;
        let flares = [is_flared(course.anchors[0], -along), is_flared(course.anchors[1], along)];
        let Bay { reach, spread, .. } = self.occupy(edge, course, half_label, flares.contains(&true));
        let surface = self.half.dot(side).abs();
        let at = |out: f64, aside: f64| side * out + along * (middle + aside);
        let is_free = edge.tail.port == Port::default() && edge.head.port == Port::default();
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
            _ if !course.is_round() => {
                let leg = |port: Point, arrow: f64, way: f64, is_flared: bool| match is_flared {
                    true => [at(port.dot(side) + FIRST_SPREAD, way * spread), at(reach, way * spread)],
                    false => [port + side * (surface - port.dot(side)).max(arrow), at(reach, way * apart)],
                };
                let out = leg(tail, edge.tail.arrow_length, -1.0, flares[0]);
                let back = leg(head, edge.head.arrow_length, 1.0, flares[1]);
                rounding::through(&[tail, out[0], out[1], back[1], back[0], head], rounding)
            }
            _ => {
                let [first, last] = [-spread, spread].map(|aside| at(surface.midpoint(reach), aside));
                rounding::through(&[tail, first, corners[0], corners[1], last, head], rounding)
            }
        };
        Shape { curve, apex: at(reach, 0.0), outwards: side }
    }

    fn round_corners(&self, edge: &Edge, course: &Course, rounding: Rounding) -> Shape {
        let ([tail, head], [from, to]) = (course.ports(), course.sides);
        // Wider corners would cut those of the node.
        let rounding = if let Rounding::Smooth = rounding { Rounding::Radius(BEND) } else { rounding };
        let reach = |side: Point| self.next_reach(edge, side, reach_of(self.room, side));
        let out = |point: Point, side: Point| point + side * (reach(side) - point.dot(side));
        let (first, last) = (out(tail, from), out(head, to));
        if let Some(via) = course.via {
            let corners = [out(first, via), out(last, via)];
            let curve = rounding::through(&[tail, first, corners[0], corners[1], last, head], rounding);
            return Shape { curve, apex: corners[0].lerp(corners[1], 0.5), outwards: via };
        }
        let corner = out(first, to);
        let crowding = |side: Point| (self.flanks[side_number(side)].ends, side.x == 0.0);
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

/// How far a box reaches from the node's centre towards a side.
fn reach_of(rect: Rect, side: Point) -> f64 {
    rect.min.dot(side).max(rect.max.dot(side))
}

fn side_number(side: Point) -> usize {
    2 * usize::from(side.x == 0.0) + usize::from(side.x + side.y > 0.0)
}
