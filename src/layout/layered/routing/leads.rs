//! The first stretch of an edge: from its port to a point from which it can head up or down.

use rustc_hash::FxHashMap;

use super::Router;
use super::taut::Gate;
use crate::geometry::Point;
use crate::ids::{EdgeId, NodeId};
use crate::layout::edges::ports::{Anchor, DOWNWARDS, UPWARDS};
use crate::layout::edges::sketch::Corner;
use crate::layout::layered::grid::Grid;
use crate::layout::layered::job::Job;
use crate::layout::problem::{EdgeStyle, End, Port};

/// How far an edge holds the direction of its port: an arrowhead and a little more.
const PORT_RUN: f64 = 14.0;

/// From the node's centre, the port first.
pub struct Lead {
    points: [Point; 3],
    count: usize,
    /// Keeps the edge clear of its own node.
    pub gate: Option<Gate>,
}

impl Lead {
    pub fn new(job: &Job, grid: &Grid, (edge, is_head): (EdgeId, bool), side: usize, lean: f64) -> Self {
        let end = if is_head { &job.edge(edge).head } else { &job.edge(edge).tail };
        let facing = [UPWARDS, DOWNWARDS][side];
        let anchor = Anchor::new(job.problem, end, facing, lean);
        let (start, half) = (anchor.point, job.half_size(end.node));
        let mut lead = Self::at(start);
        if anchor.way_out == Point::default() {
            return lead;
        }
        if !anchor.turns(facing) {
            let run = PORT_RUN.min(0.4 * job.gaps.level);
            let mouth = Point::new(start.x + anchor.way_out.x * run, facing.y * (half.y + run));
            let mouth = if anchor.way_out.x == 0.0 { mouth } else { start + anchor.way_out * (0.8 * run) };
            lead.gate = Some(Gate::around(mouth, if anchor.strict { 0.2 * run } else { 0.8 * run }, 8.0));
            return lead;
        }
        let distance = grid.detours.get(&(edge, is_head)).copied().unwrap_or(PORT_RUN);
        let round = anchor.side(lean);
        let out = round * (half.x + distance);
        let square = job.style() == EdgeStyle::Orthogonal;
        if anchor.way_out.x == 0.0 {
            let back = -facing.y * (half.y + distance);
            lead.points = [start, Point::new(start.x, back), Point::new(out, back)];
            lead.count = 3;
        } else {
            lead.points[1] = Point::new(out, start.y + if square { 0.0 } else { anchor.way_out.y * distance });
            lead.count = 2;
        }
        lead.gate = Some(Gate::beside(Point::new(out - round * 4.0, facing.y * (half.y + 6.0)), -round, 7.0));
        lead
    }

    pub fn at(point: Point) -> Self {
        Self { points: [point; 3], count: 1, gate: None }
    }

    pub fn shifted(mut self, by: Point) -> Self {
        self.points = self.points.map(|point| point + by);
        self.gate =
            self.gate.map(|gate| Gate { y: gate.y + by.y, left: gate.left + by.x, right: gate.right + by.x, ..gate });
        self
    }

    pub fn turns(&self) -> bool {
        self.count > 1
    }

    pub fn port(&self) -> Point {
        self.points[0]
    }

    pub fn last(&self) -> Point {
        self.points[self.count - 1]
    }

    pub fn corners(&self) -> impl DoubleEndedIterator<Item = Corner> {
        self.points[..self.count].iter().map(|&at| Corner { at, slack: 7.0 })
    }
}

/// For the ends that are to meet in one point: where their edges head off to, on average.
pub fn shared_ends(router: &Router) -> FxHashMap<(NodeId, u32, bool), Point> {
    let (job, grid) = (router.job, &router.placed.grid);
    let mut headings: FxHashMap<_, Point> = FxHashMap::default();
    for chain in &grid.chains {
        let pairs = grid.end_pairs(chain);
        for (side, end) in chain.ends(job).into_iter().enumerate() {
            if let Some(key) = share_key(end, chain.is_head(side)) {
                let heading = headings.entry(key).or_default();
                *heading = *heading + (router.centre(pairs[side][1]) - router.centre(pairs[side][0])).unit();
            }
        }
    }
    for (&(node, ..), heading) in &mut headings {
        let (node, direction) = (&job.problem.nodes[node.index()], job.direction());
        let far = direction.outward(heading.unit()) * (node.size.width + node.size.height);
        *heading = direction.inward(node.exit(Point::default(), far));
    }
    headings
}

pub fn share_key(end: &End, is_head: bool) -> Option<(NodeId, u32, bool)> {
    end.shared.filter(|_| end.port == Port::default()).map(|number| (end.node, number, is_head))
}
