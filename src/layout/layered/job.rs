//! What every phase of one layout reads.

use crate::geometry::Point;
use crate::ids::{EdgeId, NodeId};
use crate::layout::model::nesting::Nesting;
use crate::layout::options::{Layering, Options};
use crate::layout::problem::{Cluster, Direction, Edge, EdgeStyle, Problem, RankKind};

/// An edge passes a node at this many times the gap between nodes, which leaves it room to bend. More widens the drawing.
const BENDING_ROOM: f64 = 1.25;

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
        Self { node, node_to_edge: (BENDING_ROOM * node).clamp(9.0, 28.0), edge: node.clamp(10.0, 22.0), level }
    }
}

/// What the drawing is made for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// Straight edges and level siblings, at whatever width that takes.
    Readable,
    /// Those are given up to keep each component within this width.
    Within(f64),
    Narrowest,
}

impl Goal {
    pub fn is_narrow(self) -> bool {
        self != Self::Readable
    }

    pub fn max_width(self) -> Option<f64> {
        match self {
            Self::Readable => None,
            Self::Within(width) => Some(width),
            Self::Narrowest => Some(0.0),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub nesting: &'a Nesting,
    pub gaps: Gaps,
    pub goal: Goal,
    /// Whether any edge has a label.
    pub has_labels: bool,
    /// What crowded strips may add to the height in all.
    pub spare_height: f64,
}

impl<'a> Job<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options, nesting: &'a Nesting) -> Self {
        let gaps = Gaps::new(problem.settings.node_gap, problem.settings.level_gap);
        let has_labels = problem.edges.iter().any(|edge| edge.label.is_some());
        Self { has_labels, problem, options, nesting, gaps, goal: Goal::Readable, spare_height: f64::INFINITY }
    }

    pub fn direction(&self) -> Direction {
        self.problem.direction()
    }

    /// As in `dot`, the component written first lies at the bottom of a sideways drawing.
    pub fn reverses_components(&self) -> bool {
        self.direction().is_sideways() && !self.options.written_order
    }

    pub fn style(&self) -> EdgeStyle {
        self.problem.style()
    }

    pub fn edge(&self, edge: EdgeId) -> &'a Edge {
        self.problem.edge(edge)
    }

    pub fn half_size(&self, node: NodeId) -> Point {
        self.problem.half_size(node)
    }

    pub fn half_label(&self, edge: EdgeId) -> Option<Point> {
        self.problem.half_label(edge)
    }

    /// For each node, whether the author or the choice of methods has settled its level.
    pub fn pinned_nodes(&self) -> Vec<bool> {
        let (problem, options) = (self.problem, self.options);
        // A first or last rank bounds every other node.
        let has_extremes = problem.rank_sets.iter().any(|set| set.kind != RankKind::Same);
        let all = has_extremes
            || problem.settings.lanes
            || problem.nodes.iter().any(|node| node.slot.is_some())
            || !self.levels_are_free()
            || problem.settings.balance.is_some()
            || options.max_height.is_some()
            || (self.style() == EdgeStyle::Line && !self.goal.is_narrow());
        let mut pinned: Vec<bool> =
            problem.nodes.iter().map(|node| all || node.group.is_some() || node.invisible).collect();
        let steers = |edge: &&Edge| edge.weight > 1.0 || edge.min_length != 1 || edge.invisible;
        let steered = problem.edges.iter().filter(steers).flat_map(|edge| [edge.tail.node, edge.head.node]);
        for node in steered.chain(problem.rank_sets.iter().flat_map(|set| set.nodes.iter().copied())) {
            pinned[node.index()] = true;
        }
        pinned
    }

    /// Whether the components of the graph are worked on side by side.
    pub fn is_worth_threads(&self) -> bool {
        self.problem.is_worth_threads()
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
}
