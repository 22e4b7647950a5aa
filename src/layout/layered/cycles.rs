//! Picks the arcs to reverse so that no cycle is left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::layering::{Arc, DagNode, PerNode};
use crate::layout::model::nesting::Nesting;
use crate::layout::options::CycleBreaking;
use crate::support::index::Id;
use crate::support::lists::Lists;

/// For each arc, whether to reverse it. No arc is a loop.
pub fn feedback_arcs(nodes: usize, arcs: &[Arc], method: CycleBreaking) -> Vec<bool> {
    let mut outgoing = Lists::new(nodes, arcs.iter().map(|arc| (arc.tail, arc.head)));
    // Heads are visited in the order in which the nodes were written, so the edges that `dot` turns are turned.
    DagNode::all(nodes).for_each(|node| outgoing.list_mut(node).sort_unstable());
    let place = match method {
        CycleBreaking::DepthFirst => depth_first(&outgoing),
        CycleBreaking::Greedy => greedy(&outgoing, &Lists::new(nodes, arcs.iter().map(|arc| (arc.head, arc.tail)))),
    };
    arcs.iter().map(|arc| place[arc.tail] > place[arc.head]).collect()
}

/// The same, with each cluster taken as one node among its siblings, so that no cycle tears it apart. `homes` has the
/// cluster of each node. Only arcs on a cycle are looked at, since others may enter and leave a cluster at will.
pub fn feedback_arcs_between_clusters(
    homes: &PerNode<u32>,
    nesting: &Nesting,
    arcs: &[Arc],
    method: CycleBreaking,
) -> Vec<bool> {
    let component = strong_components(homes.len(), arcs);
    let on_cycle = |arc: &&Arc| component[arc.tail] == component[arc.head];
    let mut sizes = PerNode::filled(0, homes.len());
    component.iter().for_each(|&component| sizes[component] += 1);
    // Nodes and clusters are numbered anew, each cluster just before its first node.
    let (mut clusters, mut nodes, mut count) =
        (FxHashMap::default(), PerNode::filled(DagNode::default(), homes.len()), 0);
    for node in homes.ids().filter(|&node| sizes[component[node]] > 1) {
        for cluster in nesting.outwards(homes[node]) {
            let Entry::Vacant(entry) = clusters.entry((component[node], cluster)) else { break };
            entry.insert(DagNode::new(count));
            count += 1;
        }
        nodes[node] = DagNode::new(count);
        count += 1;
    }
    let lift = |arc: &Arc| {
        let common = nesting.common(homes[arc.tail], homes[arc.head]);
        let [tail, head] = [arc.tail, arc.head].map(|end| {
            let outermost = nesting.outwards(homes[end]).take_while(|&cluster| cluster != common).last();
            outermost.map_or(nodes[end], |cluster| clusters[&(component[end], cluster)])
        });
        Arc { tail, head, ..*arc }
    };
    let lifted: Vec<Arc> = arcs.iter().filter(on_cycle).map(lift).collect();
    let mut feedback = feedback_arcs(count, &lifted, method).into_iter();
    arcs.iter().map(|arc| on_cycle(&arc) && feedback.next() == Some(true)).collect()
}

/// For each node, one node of its strongly connected component, by Kosaraju's two searches.
fn strong_components(nodes: usize, arcs: &[Arc]) -> PerNode<DagNode> {
    let mut order = vec![DagNode::default(); nodes];
    let places = depth_first(&Lists::new(nodes, arcs.iter().map(|arc| (arc.tail, arc.head))));
    places.entries().for_each(|(node, &place)| order[place] = node);
    let incoming = Lists::new(nodes, arcs.iter().map(|arc| (arc.head, arc.tail)));
    let (mut component, mut pending) = (PerNode::filled(None, nodes), Vec::new());
    for root in order {
        pending.push(root);
        while let Some(node) = pending.pop() {
            if component[node].is_none() {
                component[node] = Some(root);
                pending.extend(&incoming[node]);
            }
        }
    }
    component.iter().map(|root| root.unwrap_or_default()).collect()
}

/// Reverse postorder of a search in the order written, against which exactly the back arcs point. Linear time.
fn depth_first(outgoing: &Lists<DagNode, DagNode>) -> PerNode<usize> {
    let mut place = PerNode::filled(0, outgoing.len());
    let mut seen = PerNode::filled(false, outgoing.len());
    let mut unfinished = outgoing.len();
    let mut path = Vec::new();
    for root in DagNode::all(outgoing.len()) {
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, outgoing[root].iter()));
        }
        while let Some((node, heads)) = path.last_mut() {
            if let Some(&head) = heads.find(|&&head| !seen[head]) {
                seen[head] = true;
                path.push((head, outgoing[head].iter()));
            } else {
                unfinished -= 1;
                place[*node] = unfinished;
                path.pop();
            }
        }
    }
    place
}

/// Eades, Lin and Smyth, "A fast and effective heuristic for the feedback arc set problem" (1993): sinks go to the
/// back, sources to the front, and failing both the node with the most outgoing over incoming arcs. A heap stands in
/// for the paper's buckets, so that ties go to the order written; it takes O(m log m).
fn greedy(outgoing: &Lists<DagNode, DagNode>, incoming: &Lists<DagNode, DagNode>) -> PerNode<usize> {
    let count = outgoing.len();
    let mut degrees: PerNode<[i64; 2]> =
        DagNode::all(count).map(|node| [outgoing[node].len() as i64, incoming[node].len() as i64]).collect();
    let urgency = |[out, into]: [i64; 2]| if out == 0 || into == 0 { i64::MAX } else { out - into };
    let mut queue: BinaryHeap<_> = DagNode::all(count).map(|node| (urgency(degrees[node]), Reverse(node))).collect();
    let mut place = PerNode::filled(usize::MAX, count);
    let mut free = 0..count;
    while let Some((claimed, Reverse(node))) = queue.pop() {
        if place[node] != usize::MAX || claimed != urgency(degrees[node]) {
            continue;
        }
        place[node] = if degrees[node][0] == 0 { free.next_back() } else { free.next() }.unwrap_or_default();
        for (side, neighbours) in [incoming, outgoing].into_iter().enumerate() {
            for &neighbour in &neighbours[node] {
                degrees[neighbour][side] -= 1;
                queue.push((urgency(degrees[neighbour]), Reverse(neighbour)));
            }
        }
    }
    place
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reversed(pairs: &[(usize, usize)], method: CycleBreaking) -> Vec<(usize, usize)> {
        let arc = |&(tail, head)| Arc {
            tail: DagNode::new(tail),
            head: DagNode::new(head),
            min_length: 1,
            weight: 1.0,
            width: 1.0,
            is_edge: true,
        };
        let flags = feedback_arcs(5, &pairs.iter().map(arc).collect::<Vec<_>>(), method);
        pairs.iter().zip(flags).filter(|(_, flag)| *flag).map(|(pair, _)| *pair).collect()
    }

    const THREE_WAYS_BACK: [(usize, usize); 7] = [(0, 1), (1, 2), (1, 3), (1, 4), (2, 0), (3, 0), (4, 0)];

    #[test]
    fn depth_first_keeps_the_first_node_on_top() {
        assert_eq!(reversed(&THREE_WAYS_BACK, CycleBreaking::DepthFirst), [(2, 0), (3, 0), (4, 0)]);
    }

    #[test]
    fn greedy_reverses_the_arc_that_all_cycles_share() {
        assert_eq!(reversed(&THREE_WAYS_BACK, CycleBreaking::Greedy), [(0, 1)]);
    }
}
