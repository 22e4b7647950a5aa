//! The layered graph that the phases share: its components, each of which is ordered, placed and routed alone.

mod constraints;
pub mod levels;
mod split;
mod swimlanes;

use self::levels::{LevelGraph, LinkId, Member, Order};
pub use self::split::{bypass_span, split};
use super::job::Job;
use crate::ids::{EdgeId, NodeId};
use crate::layout::model::nesting::{self, Scope};
use crate::layout::model::side::PerSide;
use crate::layout::problem::{Cluster, Edge, End};
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;

/// Nodes that edges or clusters join, or lone nodes side by side.
pub struct Component {
    pub nodes: IndexVec<Member, NodeId>,
    /// For each cluster of `graph`, its number in the whole graph.
    pub clusters: IndexVec<Scope, Scope>,
    /// The clusters whose titles placement has moved to the other side, in order.
    pub moved_titles: Vec<Scope>,
    pub graph: LevelGraph,
    /// Its levels count from `top`. Its rows are empty until the ordering fills them.
    pub order: Order,
    pub top: usize,
    /// Nothing binds its levels to those of other components, so it may gain or lose some.
    pub elastic: bool,
    /// The edges of each link.
    pub bundles: Lists<EdgeId, LinkId>,
    pub flats: Vec<EdgeId>,
    pub loops: Vec<EdgeId>,
    /// The edges that are too long to stand in the rows.
    pub bypasses: Vec<EdgeId>,
}

impl Component {
    pub fn member(&self, node: NodeId) -> Member {
        Member::new(self.nodes.partition_point(|&other| other < node))
    }

    /// Whether it has only nodes, and perhaps their loops.
    pub fn is_lone(&self) -> bool {
        let Self { graph, flats, bypasses, .. } = self;
        graph.links.is_empty() && flats.is_empty() && bypasses.is_empty() && graph.nesting.is_flat()
    }

    /// The middle of the slots that its nodes should keep.
    pub fn mean_slot(&self, job: &Job) -> Option<f32> {
        let slots = self.nodes.iter().filter_map(|node| job.problem.nodes[node.index()].slot);
        let (sum, count) = slots.fold((0.0, 0.0), |(sum, count), slot| (sum + slot.across, count + 1.0));
        (count > 0.0).then(|| sum / count)
    }

    /// By its number in `graph`, which is not the root's.
    pub fn cluster(&self, job: &Job, scope: Scope) -> Cluster {
        let id = nesting::cluster(self.clusters[scope]).expect("the root has no frame");
        let mut cluster = job.problem.clusters[id.index()].clone();
        if let Some(title) = &mut cluster.title {
            title.at_bottom ^= self.moved_titles.binary_search(&scope).is_ok();
        }
        cluster
    }

    /// The ends of an edge between two levels, the upper one first.
    pub fn ends<'a>(&self, edge: &'a Edge) -> PerSide<&'a End> {
        let level = |end: &End| self.order.levels[self.member(end.node)];
        if level(&edge.tail) <= level(&edge.head) { [&edge.tail, &edge.head] } else { [&edge.head, &edge.tail] }
    }
}
