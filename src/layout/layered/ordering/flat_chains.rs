//! Moves the nodes that edges within a level join as one block, which sifting them one by one cannot.

use super::cost::Scored;
use crate::layout::layered::graph::levels::{Item, LevelGraph, Order};

/// The orders that are tried. Each takes a pass of sifting.
const MOST_TRIALS: usize = 48;

/// Tries each chain in each place of its row; `settle` lets the rest follow. The graph has no clusters.
pub fn improve(graph: &LevelGraph, mut best: Scored, settle: impl Fn(Order) -> Scored) -> Scored {
    let mut trials = 0;
    for level in 0..best.order.rows.len() {
        for chain in chains(graph, level) {
            let (block, rest): (Vec<Item>, Vec<Item>) =
                best.order.rows[level].iter().partition(|item| chain.contains(item));
            let start = best.order.clone();
            for place in 0..=rest.len() {
                if best.score.crossing == 0 || trials == MOST_TRIALS {
                    return best;
                }
                trials += 1;
                let mut order = start.clone();
                order.rows[level] = [&rest[..place], &block, &rest[place..]].concat();
                let settled = settle(order);
                if settled.score.crossing < best.score.crossing && settled.score.total < best.score.total {
                    best = settled;
                }
            }
        }
    }
    best
}

fn chains(graph: &LevelGraph, level: usize) -> Vec<Vec<Item>> {
    let mut chains: Vec<Vec<Item>> = Vec::new();
    for constraint in graph.constraints_on(level).iter().filter(|constraint| constraint.joined) {
        let ends = [constraint.left, constraint.right];
        let joined = chains.extract_if(.., |chain| ends.iter().any(|end| chain.contains(end))).flatten();
        let chain = joined.chain(ends).collect();
        chains.push(chain);
    }
    chains
}
