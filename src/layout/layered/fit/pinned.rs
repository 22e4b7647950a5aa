//! The nodes that keep their level, however wide it is.

use crate::layout::layered::job::{Goal, Job};
use crate::layout::layered::layering::PerNode;
use crate::layout::layered::pipeline::Layered;
use crate::layout::problem::EdgeOrder;

/// For each node of the ranking's DAG; `None` if no real node is free to move.
pub fn pinned_sets(job: &Job, layered: &Layered) -> Option<PerNode<bool>> {
    let (problem, set_of) = (job.problem, &layered.ranking.set_of);
    let mut pinned = PerNode::filled(false, layered.levels.len());
    let nodes = Job { goal: Goal::Narrowest, ..*job }.pinned_nodes();
    set_of.iter().zip(nodes).for_each(|(&set, is_pinned)| pinned[set] |= is_pinned);
    for edge in problem.edges.iter().filter(|edge| edge.tail.node != edge.head.node) {
        let [tail, head] = [&edge.tail, &edge.head].map(|end| problem.nodes[end.node.index()].edge_order);
        let sets = [&edge.tail, &edge.head].map(|end| set_of[end.node]);
        let is_flat = layered.levels[sets[0]] == layered.levels[sets[1]];
        if is_flat || tail == Some(EdgeOrder::Out) || head == Some(EdgeOrder::In) {
            sets.into_iter().for_each(|set| pinned[set] = true);
        }
    }
    set_of.iter().any(|&set| !pinned[set]).then_some(pinned)
}
