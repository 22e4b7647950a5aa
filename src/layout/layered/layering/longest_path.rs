//! The longest-path layering: the least height, with the sinks on the last level. Linear time.
//!
//! Eades and Sugiyama, "How to draw a directed graph" (1990).

use super::dag::Indexed;
use super::measure::height;

/// Every node as low as the least height allows.
pub(super) fn layer(dag: &Indexed) -> Vec<u32> {
    upside_down(room_below(dag))
}

pub fn least_height(dag: &Indexed) -> usize {
    height(&room_above(dag))
}

/// The fewest levels that must lie above each node, which is also the layering with every node as high as can be.
pub(super) fn room_above(dag: &Indexed) -> Vec<u32> {
    let mut room = vec![0u32; dag.len()];
    for &node in &dag.order {
        let needs = dag.incoming(node).map(|arc| room[arc.tail as usize].saturating_add(arc.min_length));
        room[node as usize] = needs.max().unwrap_or(0);
    }
    room
}

/// The fewest levels that must lie below each node.
pub(super) fn room_below(dag: &Indexed) -> Vec<u32> {
    let mut room = vec![0u32; dag.len()];
    for &node in dag.order.iter().rev() {
        let needs = dag.outgoing(node).map(|arc| room[arc.head as usize].saturating_add(arc.min_length));
        room[node as usize] = needs.max().unwrap_or(0);
    }
    room
}

/// Turns levels counted from the bottom into levels counted from the top.
pub(super) fn upside_down(mut levels: Vec<u32>) -> Vec<u32> {
    let last = levels.iter().copied().max().unwrap_or(0);
    levels.iter_mut().for_each(|level| *level = last - *level);
    levels
}
