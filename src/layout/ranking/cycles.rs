//! Picks the arcs to reverse so that no cycle is left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::layout::layering::Arc;
use crate::layout::lists::Lists;
use crate::layout::options::CycleBreaking;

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
