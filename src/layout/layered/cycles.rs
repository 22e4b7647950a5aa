//! Picks the arcs to reverse so that no cycle is left.
//!
//! The order of `visiting_order` and `depth_first_as_dot` is in no paper. It is how Graphviz's implementation behaves,
//! from prior knowledge of it and checked against its drawings.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::layering::{Arc, DagNode, PerArc, PerNode};
use crate::layout::model::nesting::{Nesting, Scope};
use crate::layout::model::report::Report;
use crate::layout::options::CycleBreaking;
use crate::support::index::Id;
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// `Auto` leaves `dot`'s choice only if that reverses this many times the weight, and this many more arcs. Less would
/// turn over state machines, whose many ways back to the start are meant to point back.
const FAR_MORE_WEIGHT: f64 = 4.0;
const FAR_MORE_ARCS: usize = 10;

/// For each arc, whether to reverse it. No arc is a loop.
pub fn feedback_arcs(nodes: usize, arcs: &[Arc], method: CycleBreaking) -> Vec<bool> {
    let outgoing = || Lists::new(nodes, arcs.iter().map(|arc| (arc.tail, arc.head)));
    let sorted = || {
        let mut outgoing = outgoing();
        DagNode::all(nodes).for_each(|node| outgoing.list_mut(node).order());
        outgoing
    };
    let against = |place: PerNode<usize>| arcs.iter().map(|arc| place[arc.tail] > place[arc.head]).collect::<Vec<_>>();
    // The greedy order may also go against an arc between two cycles, which need not be turned.
    let greedily = || {
        let back = against(greedy(&sorted(), &Lists::new(nodes, arcs.iter().map(|arc| (arc.head, arc.tail)))));
        let component = strong_components(nodes, arcs);
        arcs.iter().zip(back).map(|(arc, back)| back && component[arc.tail] == component[arc.head]).collect::<Vec<_>>()
    };
    match method {
        CycleBreaking::DepthFirst => against(depth_first(&sorted())),
        CycleBreaking::Greedy => greedily(),
        CycleBreaking::Auto => {
            let usual = against(depth_first_as_dot(outgoing(), &visiting_order(nodes, arcs)));
            let count = |feedback: &[bool]| feedback.iter().filter(|&&back| back).count();
            let weight =
                |feedback: &[bool]| arcs.iter().zip(feedback).filter(|arc| *arc.1).map(|arc| arc.0.weight).sum::<f64>();
            let is_far_better = |other: &Vec<bool>| {
                count(&usual) >= count(other) + FAR_MORE_ARCS && weight(&usual) > FAR_MORE_WEIGHT * weight(other)
            };
            (count(&usual) >= FAR_MORE_ARCS).then(greedily).filter(is_far_better).unwrap_or(usual)
        }
    }
}

/// Reverses the edges that `feedback` names. A constraint cannot be reversed, and is given up with a warning.
pub fn reverse(arcs: &mut PerArc<Arc>, feedback: Vec<bool>, report: &mut Report) {
    let before = arcs.len();
    let turn = |(&arc, back): (&Arc, bool)| if back { arc.is_edge.then(|| arc.reversed()) } else { Some(arc) };
    *arcs = arcs.iter().zip(feedback).filter_map(turn).collect();
    if arcs.len() < before {
        report.warn("its rank constraints contradict each other, so not all of them hold");
    }
}

/// The order in which `dot` takes up the nodes: depth first along arcs either way, the outgoing ones first.
pub fn visiting_order(nodes: usize, arcs: &[Arc]) -> Vec<DagNode> {
    let written = arcs.iter().filter(|arc| arc.is_edge || arc.weight > 0.0);
    let ends = written.clone().map(|arc| (arc.tail, arc.head)).chain(written.map(|arc| (arc.head, arc.tail)));
    let neighbours = Lists::new(nodes, ends);
    let (mut order, mut seen, mut pending) = (Vec::with_capacity(nodes), PerNode::filled(false, nodes), Vec::new());
    for root in DagNode::all(nodes) {
        pending.push(root);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                order.push(node);
                pending.extend(neighbours[node].iter().rev().filter(|&&other| !seen[other]));
            }
        }
    }
    order
}

/// Like `depth_first`, from the given roots. After an arc that points back, `dot` goes on with the node's last arc.
fn depth_first_as_dot(mut outgoing: Lists<DagNode, DagNode>, roots: &[DagNode]) -> PerNode<usize> {
    const OPEN: usize = usize::MAX;
    let mut place: PerNode<Option<usize>> = PerNode::filled(None, roots.len());
    let (mut unfinished, mut path) = (roots.len(), Vec::new());
    for &root in roots {
        if place[root].is_none() {
            place[root] = Some(OPEN);
            path.push((root, 0..outgoing[root].len()));
        }
        while let Some((node, left)) = path.last_mut() {
            let Some(next) = left.clone().next() else {
                unfinished -= 1;
                place[*node] = Some(unfinished);
                path.pop();
                continue;
            };
            let head = outgoing[*node][next];
            match place[head] {
                Some(OPEN) => {
                    left.end -= 1;
                    outgoing.list_mut(*node).swap(next, left.end);
                }
                Some(_) => left.start += 1,
                None => {
                    place[head] = Some(OPEN);
                    path.push((head, 0..outgoing[head].len()));
                }
            }
        }
    }
    place.iter().flatten().copied().collect()
}

/// Like `feedback_arcs`, with each cluster taken as one node among its siblings, so that no cycle tears it apart. `homes` has the
/// cluster of each node. Only arcs on a cycle are looked at, since others may enter and leave a cluster at will.
pub fn feedback_arcs_between_clusters(
    homes: &PerNode<Scope>,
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
    fn greedy_turns_no_arc_that_lies_on_no_cycle() {
        let arcs = [(0, 1), (1, 0), (1, 2), (2, 3), (2, 3), (2, 3), (3, 2)];
        assert_eq!(reversed(&arcs, CycleBreaking::Greedy), [(0, 1), (3, 2)]);
    }

    #[test]
    fn greedy_reverses_the_arc_that_all_cycles_share() {
        assert_eq!(reversed(&THREE_WAYS_BACK, CycleBreaking::Greedy), [(0, 1)]);
    }
}
