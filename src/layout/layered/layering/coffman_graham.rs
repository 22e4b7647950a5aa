//! The Coffman-Graham layering: few levels, none of which holds more than a given width of real nodes.
//!
//! Coffman and Graham, "Optimal scheduling for two-processor systems" (1972). Near linear, after the transitive
//! reduction, which takes nodes times arcs over 64.
//!
//! Departures: a level is full by the sum of its widths, and a large graph is labelled without being reduced.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::dag::Indexed;
use super::measure::TOLERANCE;
use super::schedule::Schedule;

/// The reduction keeps one bit for each pair of nodes.
const MOST_NODES_REDUCED: usize = 8192;

/// Without a `max_width`, aims at a square.
pub(super) fn layer(dag: &Indexed, max_width: Option<f64>) -> Vec<u32> {
    let max_width = max_width.unwrap_or_else(|| (dag.len() as f64).sqrt().ceil() * dag.mean_width());
    let labels = labels(dag);
    let mut schedule = Schedule::new(dag, &labels);
    let mut filled = 0.0;
    while !schedule.is_done() {
        match schedule.candidate().map(|node| dag.widths[node as usize]) {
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
fn labels(dag: &Indexed) -> Vec<u32> {
    let predecessors = direct_predecessors(dag);
    let mut labels = vec![0; dag.len()];
    let mut waiting: Vec<usize> = dag.nodes().map(|node| dag.incoming(node).len()).collect();
    let sources = dag.nodes().filter(|&node| waiting[node as usize] == 0);
    let mut ready: BinaryHeap<Reverse<(Vec<u32>, u32)>> = sources.map(|node| Reverse((Vec::new(), node))).collect();
    for label in 0.. {
        let Some(Reverse((_, node))) = ready.pop() else { break };
        labels[node as usize] = label;
        for head in dag.outgoing(node).map(|arc| arc.head as usize) {
            waiting[head] -= 1;
            if waiting[head] == 0 {
                let mut key: Vec<u32> = predecessors[head].iter().map(|&tail| labels[tail as usize]).collect();
                key.sort_unstable_by_key(|&label| Reverse(label));
                ready.push(Reverse((key, head as u32)));
            }
        }
    }
    labels
}

/// The predecessors of each node that are not also ancestors of another one.
fn direct_predecessors(dag: &Indexed) -> Vec<Vec<u32>> {
    let mut direct: Vec<Vec<u32>> = dag.nodes().map(|node| dag.incoming(node).map(|arc| arc.tail).collect()).collect();
    if dag.len() > MOST_NODES_REDUCED {
        return direct;
    }
    let mut ancestors = vec![Vec::new(); dag.len()];
    for &node in &dag.order {
        let mut found = vec![0u64; dag.len().div_ceil(64)];
        for &tail in &direct[node as usize] {
            found.iter_mut().zip(&ancestors[tail as usize]).for_each(|(word, more)| *word |= more);
        }
        direct[node as usize].retain(|&tail| {
            let (word, bit) = (&mut found[tail as usize / 64], 1 << (tail % 64));
            std::mem::replace(word, *word | bit) & bit == 0
        });
        ancestors[node as usize] = found;
    }
    direct
}
