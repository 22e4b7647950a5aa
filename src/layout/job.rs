//! What every phase of one layout reads.

use super::nesting::Nesting;
use super::options::{Layering, Options};
use super::problem::{Cluster, Direction, Edge, EdgeStyle, Problem, RankKind};
use crate::geometry::Point;
use crate::ids::{EdgeId, NodeId};

/// The least distances between things, in points.
#[derive(Clone, Copy, Debug)]
pub struct Gaps {
    pub node: f64,
    pub node_to_edge: f64,
    pub edge: f64,
    pub level: f64,
}

impl Gaps {
    pub fn new(node: f64, level: f64) -> Self {
        Self { node, node_to_edge: (node * 0.9).max(5.0), edge: (node * 0.7).max(4.0), level }
    }
}

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub nesting: &'a Nesting,
    pub gaps: Gaps,
    /// Straightness is given up to keep each part within this width.
    pub max_width: Option<f64>,
    /// What crowded strips may add to the height in all.
    pub spare_height: f64,
}

impl<'a> Job<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options, nesting: &'a Nesting) -> Self {
        let gaps = Gaps::new(problem.settings.node_gap, problem.settings.level_gap);
        Self { problem, options, nesting, gaps, max_width: None, spare_height: f64::INFINITY }
    }

    pub fn direction(&self) -> Direction {
        self.problem.settings.direction
    }

    pub fn style(&self) -> EdgeStyle {
        self.problem.settings.edge_style
    }

    pub fn edge(&self, edge: EdgeId) -> &'a Edge {
        &self.problem.edges[edge.index()]
    }

    /// From the node's centre to its corner.
    pub fn half_size(&self, node: NodeId) -> Point {
        self.half(self.problem.nodes[node.index()].size)
    }

    /// Half of the edge's label, if that gets room of its own.
    pub fn half_label(&self, edge: EdgeId) -> Option<Point> {
        let edge = self.edge(edge);
        edge.label.filter(|_| !edge.label_floats).map(|size| self.half(size))
    }

    /// For each node, whether the author or the choice of methods has settled its level.
    pub fn pinned_nodes(&self) -> Vec<bool> {
        let (problem, options) = (self.problem, self.options);
        // A first or last rank bounds every other node.
        let has_extremes = problem.rank_sets.iter().any(|set| set.kind != RankKind::Same);
        let all = has_extremes
            || !self.levels_are_free()
            || problem.settings.balance.is_some()
            || options.max_height.is_some();
        let mut pinned: Vec<bool> =
            problem.nodes.iter().map(|node| all || node.group.is_some() || node.invisible).collect();
        let steers = |edge: &&Edge| edge.weight > 1.0 || edge.min_length != 1 || edge.invisible;
        let steered = problem.edges.iter().filter(steers).flat_map(|edge| [edge.tail.node, edge.head.node]);
        for node in steered.chain(problem.rank_sets.iter().flat_map(|set| set.nodes.iter().copied())) {
            pinned[node.index()] = true;
        }
        pinned
    }

    /// Whether later phases may change what the layering chose.
    pub fn levels_are_free(&self) -> bool {
        self.options.layering == Layering::Auto && self.options.max_width.is_none()
    }

    /// The direction from the middle of a cluster to its title.
    pub fn title_side(&self, cluster: &Cluster) -> Option<Point> {
        cluster.title.map(|title| self.direction().inward(Point::new(0.0, if title.at_bottom { 1.0 } else { -1.0 })))
    }

    /// Between a cluster's frame and what it holds, on one side.
    pub fn inset(&self, cluster: &Cluster, side: Point) -> f64 {
        cluster.margin
            + cluster.title.filter(|_| self.title_side(cluster) == Some(side)).map_or(0.0, |title| title.size.height)
    }

    fn half(&self, seen: crate::geometry::Size) -> Point {
        let size = self.direction().size(seen);
        Point::new(size.width / 2.0, size.height / 2.0)
    }
}

/// Maps in order, on all cores if the work is `worth_threads`: starting them costs more than a small graph does.
pub fn map_all<T: Send, R: Send>(items: Vec<T>, worth_threads: bool, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
    use rayon::prelude::*;
    if worth_threads && items.len() > 1 {
        items.into_par_iter().map(work).collect()
    } else {
        items.into_iter().map(work).collect()
    }
}
