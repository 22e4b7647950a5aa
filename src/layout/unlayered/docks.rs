//! The ports of an edge as placement sees them: where it can leave each of its nodes, and heading which way.

use crate::geometry::Point;
use crate::layout::edges::ports::Anchor;
use crate::layout::problem::{Edge, End, Port, Problem};

const AXES: [Point; 4] = [Point::new(1.0, 0.0), Point::new(-1.0, 0.0), Point::new(0.0, 1.0), Point::new(0.0, -1.0)];
/// The cosine of the angle from a port's heading beyond which an edge makes a hook.
const EASY_TURN: f64 = 0.5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Exit {
    /// From the node's centre.
    pub at: Point,
    /// A unit vector, or zero if the edge may leave any way.
    pub way: Point,
}

/// The exits of the tail and of the head. Each has at least one.
#[derive(Debug)]
pub struct Docks([Vec<Exit>; 2]);

impl Docks {
    /// `None` without ports.
    pub fn of(problem: &Problem, edge: &Edge) -> Option<Self> {
        let exits = |end: &End| {
            if end.port == Port::default() {
                return vec![Exit::default()];
            }
            let outward = |point| problem.direction().outward(point);
            let anchors =
                AXES.into_iter().flat_map(|axis| [-1.0, 1.0].map(|lean| Anchor::new(problem, end, axis, lean)));
            let mut exits = Vec::new();
            for exit in anchors.map(|anchor| Exit { at: outward(anchor.point), way: outward(anchor.way_out).unit() }) {
                exits.extend((!exits.contains(&exit)).then_some(exit));
            }
            exits
        };
        edge.has_ports().then(|| Self([&edge.tail, &edge.head].map(exits)))
    }

    /// How many of the two ends have one.
    pub fn ports(&self) -> usize {
        self.0.iter().filter(|exits| exits[..] != [Exit::default()]).count()
    }

    /// At each end, the one that best faces the other.
    pub fn exits(&self, [tail, head]: [Point; 2]) -> [Exit; 2] {
        [(0, head - tail), (1, tail - head)].map(|(end, towards)| {
            let best = self.0[end].iter().max_by(|a, b| a.way.dot(towards).total_cmp(&b.way.dot(towards)));
            best.copied().unwrap_or_default()
        })
    }

    pub fn line(&self, centres: [Point; 2]) -> [Point; 2] {
        let exits = self.exits(centres);
        [0, 1].map(|end| centres[end] + exits[end].at)
    }

    /// 0 if the edge can leave both ports nearly straight. An end adds 1 if it must turn by a right angle.
    pub fn hooks(&self, centres: [Point; 2]) -> f64 {
        let [from, to] = self.line(centres);
        let ends = self.exits(centres).into_iter().zip([to - from, from - to]);
        let bound = ends.filter(|(exit, _)| exit.way != Point::default());
        bound.map(|(exit, towards)| (1.0 - exit.way.dot(towards.unit()) / EASY_TURN).max(0.0)).sum()
    }
}
