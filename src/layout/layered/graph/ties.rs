//! What flat edges and the `ordering` attribute ask of the order of a row. Each tie comes with its level.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Whole;
use super::levels::{Freedom, Item, Link, Node, Tie};
use crate::ids::EdgeId;
use crate::layout::layered::cycles;
use crate::layout::layered::layering::{Arc, DagNode};
use crate::layout::options::CycleBreaking;
use crate::layout::problem::{Edge, EdgeOrder, End};
use crate::support::index::Id;

impl Whole<'_> {
    pub(super) fn flat_ties(&self, flats: &[EdgeId], levels: &[u32]) -> Vec<(usize, Tie)> {
        let mut ties = Vec::new();
        let mut last_of = FxHashMap::default();
        let is_ordered = |id: EdgeId| self.job.edge(id).constraint && self.job.edge(id).weight > 0.0;
        let arc = |&id: &EdgeId| {
            let [tail, head] = self.local_ends(id).map(DagNode::new);
            Arc { tail, head, min_length: 0, weight: 1.0, width: 0.0, is_edge: true }
        };
        let arcs: Vec<Arc> = flats.iter().filter(|&&id| is_ordered(id)).map(arc).collect();
        let nodes = if arcs.is_empty() { 0 } else { levels.len() };
        let mut closes_cycle = cycles::feedback_arcs(nodes, &arcs, CycleBreaking::DepthFirst).into_iter();
        for &id in flats {
            let (edge, [tail, head]) = (self.job.edge(id), self.local_ends(id));
            let level = levels[tail] as usize;
            let ordered = is_ordered(id) && closes_cycle.next() == Some(false);
            ties.push((level, Tie { left: tail as Item, right: head as Item, ordered, joined: true }));
            for (own, other) in [(tail, head), (head, tail)]
                .into_iter()
                .zip(self.orders_edge(edge))
                .filter_map(|(ends, orders)| orders.then_some(ends))
            {
                if let Some(left) = last_of.insert(own, other as Item).filter(|&left| left != other as Item) {
                    ties.push((level, Tie { left, right: other as Item, ordered: true, joined: false }));
                }
            }
        }
        ties
    }

    /// Whether the tail, and whether the head, keeps the edge in the order written.
    fn orders_edge(&self, edge: &Edge) -> [bool; 2] {
        let wish = |end: &End| self.job.problem.nodes[end.node.index()].edge_order;
        [wish(&edge.tail) == Some(EdgeOrder::Out), wish(&edge.head) == Some(EdgeOrder::In)]
    }

    /// Ties each ordered edge to the one written before it, in the row next to their node.
    pub(super) fn tie_ordered_edges(
        &self,
        edges: &[EdgeId],
        link_of: &[u32],
        links: &[Link],
        levels: &[u32],
        nodes: &mut [Node],
        ties: &mut Vec<(usize, Tie)>,
    ) {
        let mut last_of: FxHashMap<(usize, usize), (Item, u32)> = FxHashMap::default();
        let mut tied = FxHashSet::default();
        for (&id, &link) in edges.iter().zip(link_of) {
            let ends = self.local_ends(id);
            for end in (0..2).filter(|&end| self.orders_edge(self.job.edge(id))[end]) {
                let (own, other) = (ends[end], ends[1 - end]);
                let level = if levels[own] < levels[other] { levels[own] + 1 } else { levels[own] - 1 } as usize;
                let item = if level == levels[other] as usize { other as Item } else { nodes.len() as u32 + link };
                if !tied.insert((own, item)) {
                    continue;
                }
                if let Some((left, left_link)) = last_of.insert((own, level), (item, link)) {
                    ties.push((level, Tie { left, right: item, ordered: true, joined: false }));
                    for node in [left_link, link].into_iter().flat_map(|link| links[link as usize].ends) {
                        nodes[node as usize].freedom = Freedom::None;
                    }
                }
            }
        }
    }
}
