//! Settles the nodes that could lie on several levels at the same cost. Only the first `sets` nodes of a DAG are real.

use rustc_hash::FxHashMap;

use crate::layout::layered::cycles;
use crate::layout::layered::layering::{Dag, DagNode, Indexed, Levels, height};
use crate::layout::problem::Balance;
use crate::support::index::Id;
use crate::support::sorting::Sorting;

/// The levels that a node looks through for the emptiest; more would be quadratic on tall graphs.
const LEVELS_TRIED: usize = 64;

/// Moves each such node, from the top down, to the level where its component has the fewest nodes. This is the
/// balancing of Gansner, Koutsofios, North and Vo (1993); as in `dot`, a node counts on the level that it leaves.
pub fn spread(dag: &Indexed, sets: usize, levels: &mut Levels) {
    let components = dag.components();
    let mut last_levels = dag.per_node(0);
    DagNode::all(sets).for_each(|set| last_levels[components[set]] = levels[set].max(last_levels[components[set]]));
    let mut free = cycles::visiting_order(dag.len(), dag.arcs);
    free.retain(|&node| node.index() < sets && is_even(dag, node));
    free.order_by_key(|&node| levels[node]);
    let mut counts: FxHashMap<(DagNode, usize), usize> = FxHashMap::default();
    DagNode::all(sets).for_each(|set| *counts.entry((components[set], levels[set])).or_default() += 1);
    for node in free {
        let component = components[node];
        let [first, last] = room(dag, levels, node, last_levels[component]);
        let count = |level: &usize| counts.get(&(component, *level)).copied().unwrap_or(0);
        let Some(level) = (first..=last.min(first + LEVELS_TRIED)).min_by_key(count) else { continue };
        *counts.entry((component, levels[node])).or_default() -= 1;
        *counts.entry((component, level)).or_default() += 1;
        levels[node] = level;
    }
}

/// `TBbalance`: moves each such node to its first or last level, and with them the sources or the sinks.
pub fn push_to_end(dag: &Dag, sets: usize, levels: &mut Levels, wish: Balance) {
    let (dag, last_level) = (&Indexed::new(dag), height(levels).saturating_sub(1));
    let mut order: Vec<DagNode> = dag.order.iter().copied().filter(|node| node.index() < sets).collect();
    if wish == Balance::Last {
        order.reverse();
    }
    for node in order {
        let [first, last] = room(dag, levels, node, last_level);
        levels[node] = match wish {
            Balance::First if is_even(dag, node) || !dag.incoming(node).any(|arc| arc.is_edge) => first,
            Balance::Last if is_even(dag, node) || dag.out_degree(node) == 0 => last,
            _ => levels[node],
        };
    }
}

/// Whether the node's arcs pull as hard up as down.
fn is_even(dag: &Indexed, node: DagNode) -> bool {
    dag.incoming(node).map(|arc| arc.weight).sum::<f64>() == dag.outgoing(node).map(|arc| arc.weight).sum::<f64>()
}

/// The first and last levels that the node can go to while all others stay.
fn room(dag: &Indexed, levels: &Levels, node: DagNode, last_level: usize) -> [usize; 2] {
    let below_tails = dag.incoming(node).map(|arc| levels[arc.tail] + arc.min_length);
    let above_heads = dag.outgoing(node).map(|arc| levels[arc.head].saturating_sub(arc.min_length));
    [below_tails.fold(0, usize::max), above_heads.fold(last_level, usize::min)]
}
