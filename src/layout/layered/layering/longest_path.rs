//! The longest-path layering: the least height, with the sinks on the last level. Linear time.
//!
//! Eades and Sugiyama, "How to draw a directed graph" (1990).

use super::dag::{Indexed, Levels};
use super::measure::height;

/// Every node as low as the least height allows.
pub(super) fn layer(dag: &Indexed) -> Levels {
    upside_down(room_below(dag))
}

pub fn least_height(dag: &Indexed) -> usize {
    height(&room_above(dag))
}

/// The fewest levels that must lie above each node, which is also the layering with every node as high as can be.
pub(super) fn room_above(dag: &Indexed) -> Levels {
    let mut room = dag.per_node(0usize);
    for &node in &dag.order {
        let needs = dag.incoming(node).map(|arc| room[arc.tail].saturating_add(arc.min_length));
        room[node] = needs.max().unwrap_or(0);
    }
    room
}

/// The fewest levels that must lie below each node.
pub(super) fn room_below(dag: &Indexed) -> Levels {
    let mut room = dag.per_node(0usize);
    for &node in dag.order.iter().rev() {
        let needs = dag.outgoing(node).map(|arc| room[arc.head].saturating_add(arc.min_length));
        room[node] = needs.max().unwrap_or(0);
    }
    room
}

/// Turns levels counted from the bottom into levels counted from the top.
pub(super) fn upside_down(mut levels: Levels) -> Levels {
    let last = levels.iter().copied().max().unwrap_or(0);
    levels.iter_mut().for_each(|level| *level = last - *level);
    levels
}
