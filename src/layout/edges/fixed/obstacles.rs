//! The nodes and frames that edges go round, each as a convex polygon, in a spatial index.

use std::f64::consts::SQRT_2;

use crate::geometry::box_index::BoxIndex;
use crate::geometry::{Point, Rect, bezier, crossings};
use crate::ids::NodeId;
use crate::layout::lengths::{LEAST_STEP, LINE_GAP};
use crate::layout::problem::{Outline, Problem};
use crate::support::index::{Id, IndexVec, define_id};

/// An edge that comes closer than this to a node is blocked by it.
const MARGIN: f64 = 1.5;
/// Between a node and an edge that goes round it: where there is room, and where there is not.
const CLEARANCES: [f64; 3] = [LINE_GAP, LEAST_STEP, MARGIN + 1.0];
/// A search along a line looks this far at first, and then ever further.
const FIRST_LOOK: f64 = 200.0;

define_id!(
    /// A node, under its own number, or one of the frames after them.
    ObstacleId
);

impl ObstacleId {
    pub fn of(node: NodeId) -> Self {
        Self::new(node.index())
    }
}

/// A box, or the octagon around an ellipse.
#[derive(Clone, Copy)]
struct Shape {
    centre: Point,
    half: Point,
    is_round: bool,
}

impl Shape {
    /// Clockwise.
    fn corners(&self, clearance: f64) -> impl Iterator<Item = Point> + Clone + use<> {
        const CUT: f64 = SQRT_2 - 1.0;
        const OCTAGON: [(f64, f64); 8] =
            [(1., CUT), (CUT, 1.), (-CUT, 1.), (-1., CUT), (-1., -CUT), (-CUT, -1.), (CUT, -1.), (1., -CUT)];
        const SQUARE: [(f64, f64); 4] = [(1., 1.), (-1., 1.), (-1., -1.), (1., -1.)];
        let (centre, width, height) = (self.centre, self.half.x + clearance, self.half.y + clearance);
        let corners: &[(f64, f64)] = if self.is_round { &OCTAGON } else { &SQUARE };
        corners.iter().map(move |(x, y)| centre + Point::new(x * width, y * height))
    }

    /// The share of a straight piece after which it comes within `margin`, if it does.
    fn entry(&self, from: Point, to: Point, margin: f64) -> Option<f64> {
        let corners = self.corners(margin);
        let (mut enters, mut leaves) = (0.0f64, 1.0f64);
        for (a, b) in corners.clone().zip(corners.cycle().skip(1)) {
            match [from, to].map(|end| (b - a).cross(end - a)) {
                [start, end] if start <= 0.0 && end <= 0.0 => return None,
                [start, end] if start < 0.0 => enters = enters.max(start / (start - end)),
                [start, end] if end < 0.0 => leaves = leaves.min(start / (start - end)),
                _ => {}
            }
        }
        (enters < leaves).then_some(enters)
    }
}

pub struct Obstacles {
    shapes: IndexVec<ObstacleId, Shape>,
    /// The boxes of the visible ones.
    pub index: BoxIndex<ObstacleId>,
    /// Edges that are straight, which a way round should rather not cross.
    pub lines: Vec<[Point; 2]>,
}

impl Obstacles {
    pub fn new(problem: &Problem, centres: &[Point], frames: impl Iterator<Item = Rect>) -> Self {
        let of_node = |(node, &centre): (NodeId, &Point)| Shape {
            centre,
            half: problem.half_size(node),
            is_round: matches!(problem.nodes[node.index()].outline, Outline::Ellipse(_)),
        };
        let of_frame =
            |frame: Rect| Shape { centre: frame.centre(), half: frame.max - frame.centre(), is_round: false };
        let nodes = NodeId::all(centres.len()).zip(centres).map(of_node);
        let shapes: IndexVec<ObstacleId, Shape> = nodes.chain(frames.map(of_frame)).collect();
        let visible =
            shapes.entries().filter(|(id, _)| problem.nodes.get(id.index()).is_none_or(|node| !node.invisible));
        let index = BoxIndex::new(visible.map(|(id, shape)| (Rect::centred(shape.half).shifted(shape.centre), id)));
        Self { shapes, index, lines: Vec::new() }
    }

    /// For an edge between two points, which may run through the `own` nodes.
    pub fn passage(&self, terminals: [Point; 2], own: [Option<NodeId>; 2]) -> Passage<'_> {
        Passage { obstacles: self, terminals, own: own.map(|node| node.map(ObstacleId::of)) }
    }
}

/// The obstacles as one edge sees them. One that covers one of its terminals cannot be avoided, and is none.
pub struct Passage<'a> {
    obstacles: &'a Obstacles,
    terminals: [Point; 2],
    own: [Option<ObstacleId>; 2],
}

impl Passage<'_> {
    pub fn set_terminals(&mut self, terminals: [Point; 2]) {
        self.terminals = terminals;
    }

    fn entries(&self, from: Point, to: Point, margin: f64) -> impl Iterator<Item = (f64, ObstacleId)> {
        self.obstacles.index.along(from, to, margin).filter_map(move |(_, node)| {
            let shape = (!self.own.contains(&Some(node))).then(|| &self.obstacles.shapes[node])?;
            let entry = shape.entry(from, to, margin)?;
            self.terminals.iter().all(|&end| shape.entry(end, end, MARGIN).is_none()).then_some((entry, node))
        })
    }

    pub fn is_free(&self, from: Point, to: Point) -> bool {
        self.entries(from, to, MARGIN).next().is_none()
    }

    pub fn crossings(&self, from: Point, to: Point) -> usize {
        self.obstacles.lines.iter().filter(|&&line| crossings::cross([from, to], line)).count()
    }

    /// The first obstacle on a straight piece. A long piece is searched by stretches, since that is mostly near.
    pub fn first_on(&self, from: Point, to: Point) -> Option<ObstacleId> {
        let (mut reached, mut look) = (0.0, FIRST_LOOK / from.distance(to));
        while reached < 1.0 {
            let next = f64::min(reached + look, 1.0);
            let first =
                self.entries(from.lerp(to, reached), from.lerp(to, next), MARGIN).min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, node)) = first {
                return Some(node);
            }
            (reached, look) = (next, 2.0 * look);
        }
        None
    }

    /// An obstacle that a curve touches.
    pub fn hit_by(&self, curve: &[Point]) -> Option<ObstacleId> {
        let line: Vec<Point> = bezier::samples(curve).into_iter().map(|sample| sample.0).collect();
        // A curve is within its own node between a port and its terminal.
        let stubs = [(curve[0], self.terminals[0]), (curve[curve.len() - 1], self.terminals[1])];
        let is_on_stub = |piece: &[Point], node: ObstacleId| {
            stubs.iter().any(|&(port, terminal)| {
                let is_near = piece.iter().any(|point| point.distance(port) < port.distance(terminal));
                is_near && self.obstacles.shapes[node].entry(port, port, MARGIN).is_some()
            })
        };
        let hit =
            |piece: &[Point]| self.entries(piece[0], piece[1], MARGIN / 2.0).find(|hit| !is_on_stub(piece, hit.1));
        line.windows(2).find_map(hit).map(|hit| hit.1)
    }

    pub fn centre(&self, node: ObstacleId) -> Point {
        self.obstacles.shapes[node].centre
    }

    /// The points at which an edge can turn round an obstacle, clockwise, as far out as other obstacles allow.
    pub fn waypoints(&self, node: ObstacleId) -> Vec<Point> {
        let [wide, narrow, tight] = CLEARANCES.map(|clearance| self.obstacles.shapes[node].corners(clearance));
        let is_clear = |&(point, clearance): &(Point, f64)| {
            self.entries(point, point, (clearance / 2.0).max(MARGIN)).next().is_none()
        };
        let choices = wide
            .zip(narrow)
            .zip(tight)
            .map(|((wide, narrow), tight)| [wide, narrow, tight].into_iter().zip(CLEARANCES));
        choices.filter_map(|mut points| points.find(is_clear)).map(|choice| choice.0).collect()
    }
}
