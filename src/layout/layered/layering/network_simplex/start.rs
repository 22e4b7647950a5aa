//! The feasible levels that network simplex starts from.

use crate::layout::layered::layering::dag::{Indexed, Levels, PerNode};
use crate::layout::layered::layering::longest_path;
use crate::layout::layered::layering::measure::weighted_span;

pub struct Start {
    pub levels: PerNode<i64>,
    /// Whether nodes hang from their predecessors, rather than stand on their successors.
    pub from_top: bool,
}

impl Start {
    /// The shorter of the two longest-path layerings.
    pub fn shorter(dag: &Indexed) -> Self {
        let (high, low) = (longest_path::room_above(dag), longest_path::layer(dag));
        let from_top = weighted_span(dag.arcs, &high) <= weighted_span(dag.arcs, &low);
        Self { levels: signed(if from_top { &high } else { &low }), from_top }
    }
}

fn signed(levels: &Levels) -> PerNode<i64> {
    levels.iter().map(|&level| level as i64).collect()
}
