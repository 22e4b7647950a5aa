//! The Coffman-Graham layering: few levels, none of which holds more than a given width of real nodes.
//!
//! Coffman and Graham, "Optimal scheduling for two-processor systems" (1972). Near linear, after the transitive
//! reduction, which takes nodes times arcs over 64.
//!
//! Departures: a level is full by the sum of its widths, and a large graph is labelled without being reduced.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::dag::{DagNode, Indexed, Levels, PerNode};
use super::measure::TOLERANCE;
use super::schedule::Schedule;
use crate::support::index::Id;
use crate::support::sorting::Sorting;

/// The reduction keeps one bit for each pair of nodes.
const MOST_NODES_REDUCED: usize = 8192;

/// Without a `max_width`, aims at a square.
pub(super) fn layer(dag: &Indexed, max_width: Option<f64>) -> Levels {
    let max_width = max_width.unwrap_or_else(|| (dag.len() as f64).sqrt().ceil() * dag.mean_width());
    let labels = labels(dag);
    let mut schedule = Schedule::new(dag, &labels);
    let mut filled = 0.0;
    while !schedule.is_done() {
        match schedule.candidate().map(|node| dag.widths[node]) {
            Some(width) if filled == 0.0 || filled + width <= max_width + TOLERANCE => {
                schedule.place_candidate();
                filled += width;
            }
            _ => {
                schedule.go_up();
                filled = 0.0;
            }
        }
    }
    schedule.into_levels()
}

/// Numbers the nodes from the top: next comes the one whose predecessors' numbers, largest first, are least.
fn labels(dag: &Indexed) -> PerNode<usize> {
    let predecessors = direct_predecessors(dag);
    let mut labels = dag.per_node(0);
    let mut waiting: PerNode<usize> = dag.nodes().map(|node| dag.incoming(node).len()).collect();
    let sources = dag.nodes().filter(|&node| waiting[node] == 0);
    let mut ready: BinaryHeap<Reverse<(Vec<usize>, DagNode)>> =
        sources.map(|node| Reverse((Vec::new(), node))).collect();
    for label in 0.. {
        let Some(Reverse((_, node))) = ready.pop() else { break };
        labels[node] = label;
        for head in dag.outgoing(node).map(|arc| arc.head) {
            waiting[head] -= 1;
            if waiting[head] == 0 {
                let mut key: Vec<usize> = predecessors[head].iter().map(|&tail| labels[tail]).collect();
                key.order_by_key(|&label| Reverse(label));
                ready.push(Reverse((key, head)));
            }
        }
    }
    labels
}

/// The predecessors of each node that are not also ancestors of another one.
fn direct_predecessors(dag: &Indexed) -> PerNode<Vec<DagNode>> {
    let mut direct: PerNode<Vec<DagNode>> =
        dag.nodes().map(|node| dag.incoming(node).map(|arc| arc.tail).collect()).collect();
    if dag.len() > MOST_NODES_REDUCED {
        return direct;
    }
    let mut ancestors = dag.per_node(Vec::new());
    for &node in &dag.order {
        let mut found = vec![0u64; dag.len().div_ceil(64)];
        for &tail in &direct[node] {
            found.iter_mut().zip(&ancestors[tail]).for_each(|(word, more)| *word |= more);
        }
        direct[node].retain(|&tail| {
            let (word, bit) = (&mut found[tail.index() / 64], 1 << (tail.index() % 64));
            std::mem::replace(word, *word | bit) & bit == 0
        });
        ancestors[node] = found;
    }
    direct
}
