//! Picks the arcs to reverse so that no cycle is left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::layering::Arc;
use crate::layout::model::nesting::Nesting;
use crate::layout::options::CycleBreaking;
use crate::support::lists::Lists;

/// For each arc, whether to reverse it. No arc is a loop.
pub fn feedback_arcs(nodes: usize, arcs: &[Arc], method: CycleBreaking) -> Vec<bool> {
    let mut outgoing = Lists::new(nodes, arcs.iter().map(|arc| (arc.tail as usize, arc.head)));
    // Heads are visited in the order in which the nodes were written, so the edges that `dot` turns are turned.
    (0..nodes).for_each(|node| outgoing.list_mut(node).sort_unstable());
    let place = match method {
        CycleBreaking::DepthFirst => depth_first(&outgoing),
        CycleBreaking::Greedy => {
            greedy(&outgoing, &Lists::new(nodes, arcs.iter().map(|arc| (arc.head as usize, arc.tail))))
        }
    };
    arcs.iter().map(|arc| place[arc.tail as usize] > place[arc.head as usize]).collect()
}

/// The same, with each cluster taken as one node among its siblings, so that no cycle tears it apart. `homes` has the
/// cluster of each node. Only arcs on a cycle are looked at, since others may enter and leave a cluster at will.
pub fn feedback_arcs_between_clusters(
    homes: &[u32],
    nesting: &Nesting,
    arcs: &[Arc],
    method: CycleBreaking,
) -> Vec<bool> {
    let component = strong_components(homes.len(), arcs);
    let on_cycle = |arc: &&Arc| component[arc.tail as usize] == component[arc.head as usize];
    let mut sizes = vec![0u32; homes.len()];
    component.iter().for_each(|&component| sizes[component as usize] += 1);
    // Nodes and clusters are numbered anew, each cluster just before its first node.
    let (mut clusters, mut nodes, mut count) = (FxHashMap::default(), vec![0; homes.len()], 0);
    for node in (0..homes.len()).filter(|&node| sizes[component[node] as usize] > 1) {
        for cluster in nesting.outwards(homes[node]) {
            let Entry::Vacant(entry) = clusters.entry((component[node], cluster)) else { break };
            entry.insert(count);
            count += 1;
        }
        nodes[node] = count;
        count += 1;
    }
    let lift = |arc: &Arc| {
        let common = nesting.common(homes[arc.tail as usize], homes[arc.head as usize]);
        let [tail, head] = [arc.tail, arc.head].map(|end| end as usize).map(|end| {
            let outermost = nesting.outwards(homes[end]).take_while(|&cluster| cluster != common).last();
            outermost.map_or(nodes[end], |cluster| clusters[&(component[end], cluster)])
        });
        Arc { tail, head, ..*arc }
    };
    let lifted: Vec<Arc> = arcs.iter().filter(on_cycle).map(lift).collect();
    let mut feedback = feedback_arcs(count as usize, &lifted, method).into_iter();
    arcs.iter().map(|arc| on_cycle(&arc) && feedback.next() == Some(true)).collect()
}

/// For each node, one node of its strongly connected component, by Kosaraju's two searches.
fn strong_components(nodes: usize, arcs: &[Arc]) -> Vec<u32> {
    let mut order = vec![0; nodes];
    let places = depth_first(&Lists::new(nodes, arcs.iter().map(|arc| (arc.tail as usize, arc.head))));
    places.into_iter().enumerate().for_each(|(node, place)| order[place] = node as u32);
    let incoming = Lists::new(nodes, arcs.iter().map(|arc| (arc.head as usize, arc.tail)));
    let (mut component, mut pending) = (vec![u32::MAX; nodes], Vec::new());
    for root in order {
        pending.push(root);
        while let Some(node) = pending.pop() {
            if component[node as usize] == u32::MAX {
                component[node as usize] = root;
                pending.extend(&incoming[node as usize]);
            }
        }
    }
    component
}

/// Reverse postorder of a search in the order written, against which exactly the back arcs point. Linear time.
fn depth_first(outgoing: &Lists<u32>) -> Vec<usize> {
    let mut place = vec![0; outgoing.len()];
    let mut seen = vec![false; outgoing.len()];
    let mut unfinished = outgoing.len();
    let mut path = Vec::new();
    for root in 0..outgoing.len() {
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, outgoing[root].iter()));
        }
        while let Some((node, heads)) = path.last_mut() {
            if let Some(&head) = heads.find(|&&head| !seen[head as usize]) {
                seen[head as usize] = true;
                path.push((head as usize, outgoing[head as usize].iter()));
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
fn greedy(outgoing: &Lists<u32>, incoming: &Lists<u32>) -> Vec<usize> {
    let count = outgoing.len();
    let mut degrees: Vec<[i64; 2]> =
        (0..count).map(|node| [outgoing[node].len() as i64, incoming[node].len() as i64]).collect();
    let urgency = |[out, into]: [i64; 2]| if out == 0 || into == 0 { i64::MAX } else { out - into };
    let mut queue: BinaryHeap<_> = (0..count).map(|node| (urgency(degrees[node]), Reverse(node))).collect();
    let mut place = vec![usize::MAX; count];
    let mut free = 0..count;
    while let Some((claimed, Reverse(node))) = queue.pop() {
        if place[node] != usize::MAX || claimed != urgency(degrees[node]) {
            continue;
        }
        place[node] = if degrees[node][0] == 0 { free.next_back() } else { free.next() }.unwrap_or_default();
        for (side, neighbours) in [incoming, outgoing].into_iter().enumerate() {
            for &neighbour in &neighbours[node] {
                degrees[neighbour as usize][side] -= 1;
                queue.push((urgency(degrees[neighbour as usize]), Reverse(neighbour as usize)));
            }
        }
    }
    place
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reversed(pairs: &[(u32, u32)], method: CycleBreaking) -> Vec<(u32, u32)> {
        let arc = |&(tail, head)| Arc { tail, head, min_length: 1, weight: 1.0, width: 1.0, is_edge: true };
        let flags = feedback_arcs(5, &pairs.iter().map(arc).collect::<Vec<_>>(), method);
        pairs.iter().zip(flags).filter(|(_, flag)| *flag).map(|(pair, _)| *pair).collect()
    }

    const THREE_WAYS_BACK: [(u32, u32); 7] = [(0, 1), (1, 2), (1, 3), (1, 4), (2, 0), (3, 0), (4, 0)];

    #[test]
    fn depth_first_keeps_the_first_node_on_top() {
        assert_eq!(reversed(&THREE_WAYS_BACK, CycleBreaking::DepthFirst), [(2, 0), (3, 0), (4, 0)]);
    }

    #[test]
    fn greedy_reverses_the_arc_that_all_cycles_share() {
        assert_eq!(reversed(&THREE_WAYS_BACK, CycleBreaking::Greedy), [(0, 1)]);
    }
}
