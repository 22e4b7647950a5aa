//! Transitive reduction: leaves out the edges that longer paths imply, so that every node still reaches the same others.
//!
//! Between strong components it is exact, after Aho, Garey and Ullman (1972), with bit sets of the components reached:
//! O(nm / 64) time. Within a component the fewest edges are NP-hard to find, so each is dropped, from the last to the
//! first, if a search finds a way round it.

use rustc_hash::FxHashSet;

use super::search::{Arc, strong_components, successors};
use crate::graph::{Edge, Graph};
use crate::support::sorting::Sorting;

/// The words of a bit set. More take fewer passes over the graph, and more memory.
const WORDS: usize = 16;
const BITS: usize = WORDS * u64::BITS as usize;
/// The arcs that the searches within components may look at. After that, the remaining edges of cycles stay.
const SEARCH_BUDGET: usize = 200_000_000;

/// Which edges may go. Loops never do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// Any, and of parallel edges only the first stays.
    AllEdges,
    /// Only the visible ones, for visible paths; parallel edges stay or go together.
    VisiblePaths,
}

#[derive(Default)]
pub struct Reduction {
    pub dropped: Vec<Edge>,
    /// Then other reductions are as right as this one.
    pub has_cycles: bool,
}

/// An undirected graph stays as it is.
pub fn reduce(graph: &mut Graph, scope: Scope) -> Reduction {
    if !graph.directed {
        return Reduction::default();
    }
    let arc = |edge: &Edge| {
        let is_invisible =
            edge.attributes.text("style").is_some_and(|style| style.to_ascii_lowercase().contains("invis"));
        (edge.tail != edge.head && (scope == Scope::AllEdges || !is_invisible))
            .then(|| [edge.tail.index(), edge.head.index()])
    };
    let mut known = FxHashSet::default();
    let arcs: Vec<Arc> = graph.edges.iter().filter_map(arc).filter(|&arc| known.insert(arc)).collect();
    let components = strong_components(graph.nodes.len(), &arcs);
    let (within, between): (Vec<Arc>, Vec<Arc>) =
        arcs.iter().partition(|&&[tail, head]| components[tail] == components[head]);

    let condensed = |arc: Arc| arc.map(|node| components[node]);
    let mut needed = needed_in_dag(components.len(), between.iter().copied().map(condensed).collect());
    let mut kept: FxHashSet<Arc> = between.into_iter().filter(|&arc| needed.remove(&condensed(arc))).collect();
    kept.extend(needed_in_cycles(components.len(), &within));
    let is_dropped = |edge: &mut Edge| {
        arc(edge).is_some_and(|arc| !if scope == Scope::AllEdges { kept.remove(&arc) } else { kept.contains(&arc) })
    };
    Reduction { dropped: graph.edges.extract_if(.., is_dropped).collect(), has_cycles: !within.is_empty() }
}

/// Every arc goes to a node of a higher number.
fn needed_in_dag(nodes: usize, mut arcs: Vec<Arc>) -> FxHashSet<Arc> {
    // From the last tail to the first, and for each from the nearest head on: all other paths to a head come earlier.
    arcs.order_by_key(|&[tail, head]| (std::cmp::Reverse(tail), head));
    arcs.dedup();
    let mut in_degrees = vec![0_usize; nodes];
    arcs.iter().for_each(|&[_, head]| in_degrees[head] += 1);
    let joins: Vec<usize> = (0..nodes).filter(|&node| in_degrees[node] > 1).collect();
    let (mut reached, mut bits) = (vec![[0_u64; WORDS]; nodes], vec![None; nodes]);
    for block in joins.chunks(BITS) {
        let last = block[block.len() - 1];
        reached[..=last].fill([0; WORDS]);
        block.iter().zip(0_u16..).for_each(|(&node, bit)| bits[node] = Some(bit));
        arcs.retain(|&[tail, head]| {
            if head > last {
                return true;
            }
            let beyond = reached[head];
            if let Some(bit) = bits[head] {
                let (word, mask) = (&mut reached[tail][usize::from(bit / 64)], 1 << (bit % 64));
                if *word & mask != 0 {
                    return false;
                }
                *word |= mask;
            }
            reached[tail].iter_mut().zip(beyond).for_each(|(word, more)| *word |= more);
            true
        });
        block.iter().for_each(|&node| bits[node] = None);
    }
    arcs.into_iter().collect()
}

fn needed_in_cycles(nodes: usize, arcs: &[Arc]) -> Vec<Arc> {
    let mut heads = successors(nodes, arcs.iter().copied());
    let (mut last_search, mut queue, mut budget) = (vec![usize::MAX; nodes], Vec::new(), SEARCH_BUDGET);
    for (search, &[tail, head]) in arcs.iter().enumerate().rev() {
        queue.clear();
        queue.push(tail);
        last_search[tail] = search;
        let mut done = 0;
        while let Some(&node) = queue.get(done).filter(|_| last_search[head] != search && budget > 0) {
            for &next in heads[node].iter().filter(|&&next| [node, next] != [tail, head]) {
                if std::mem::replace(&mut last_search[next], search) != search {
                    queue.push(next);
                }
            }
            (done, budget) = (done + 1, budget.saturating_sub(heads[node].len()));
        }
        if last_search[head] == search {
            heads[tail].retain(|&other| other != head);
        }
    }
    heads.iter().enumerate().flat_map(|(tail, heads)| heads.iter().map(move |&head| [tail, head])).collect()
}
