//! StretchWidth: fills levels from the bottom within a width, and starts again with a larger one whenever a node does
//! not fit on an empty level.
//!
//! Nikolov, Tarassov and Branke (2005), in the size-aware form of Rüegg et al., "Minimum-width graph layering
//! revisited" (2017), section 3.4.2. Each attempt takes O((nodes + arcs) log nodes).
//!
//! Departure: past 50 nodes, the width grows by a share rather than by one node, which bounds the attempts.

use super::dag::{Indexed, Levels, PerNode};
use super::measure::TOLERANCE;
use super::schedule::Schedule;

const GROWTH: f64 = 1.02;

pub(super) fn layer(dag: &Indexed) -> Levels {
    let out_degrees: PerNode<usize> = dag.nodes().map(|node| dag.out_degree(node)).collect();
    let rank = |node| dag.incoming(node).map(|arc| out_degrees[arc.tail]).fold(out_degrees[node], usize::max);
    let ranks: PerNode<usize> = dag.nodes().map(rank).collect();
    // The paper's mean out-degree times the dummy width, in units of the narrowest node.
    let unit = dag.narrowest_node();
    let upward_factor = dag.nodes().map(|node| dag.width_out(node)).sum::<f64>() / (unit * dag.len() as f64);
    let needs = dag.nodes().map(|node| dag.width_out(node).max(dag.widths[node]));
    let mut bound = needs.fold(unit, f64::max);
    loop {
        if let Some(levels) = fill(dag, &ranks, bound, upward_factor) {
            return levels;
        }
        bound = (bound + unit).max(bound * GROWTH);
    }
}

fn fill(dag: &Indexed, ranks: &PerNode<usize>, bound: f64, upward_factor: f64) -> Option<Levels> {
    let mut schedule = Schedule::new(dag, ranks);
    let (mut current, mut above, mut is_empty) = (0.0, 0.0, true);
    while !schedule.is_done() {
        let after = |node| (current - dag.width_out(node) + dag.widths[node], above + dag.width_in(node));
        match schedule.candidate().map(after) {
            Some(widths) if widths.0 <= bound + TOLERANCE && widths.1 <= bound * upward_factor + TOLERANCE => {
                schedule.place_candidate();
                ((current, above), is_empty) = (widths, false);
            }
            _ if is_empty => return None,
            _ => {
                schedule.go_up();
                (current, above, is_empty) = (above, 0.0, true);
            }
        }
    }
    Some(schedule.into_levels())
}
