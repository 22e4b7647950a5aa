//! What it costs a node to leave its level, which tells a reader its generation, tier or step.

use rustc_hash::FxHashMap;

use super::cost::SCALE;
use crate::layout::layered::graph::levels::{LevelGraph, Member, MemberLevels};
use crate::layout::model::side::{BOTH, DOWN};
use crate::layout::options::Effort;
use crate::support::index::IndexVec;

/// A price that no crossings make up for.
const NEVER: i64 = 1 << 30;
/// A graph of about this many nodes is taken in at a glance. The prices fall with the square of the size beyond it.
const AT_A_GLANCE: f64 = 30.0;
/// In crossings, at that size and in the largest graphs: for a node that is level with a sibling, and for any other.
const SIBLING: [f64; 2] = [6.0, 1.5];
const SINGLE: [f64; 2] = [1.0, 0.0];
/// So many siblings in a row double the price, and twice as many treble it: the odd one out shows, and its edges weave.
const LARGE_FAMILY: usize = 6;

pub fn leaving_prices(graph: &LevelGraph, levels: &MemberLevels, effort: Effort) -> IndexVec<Member, i64> {
    if effort > Effort::Normal {
        return IndexVec::filled(0, levels.len());
    }
    let smallness = (AT_A_GLANCE / levels.len() as f64).powi(2).min(4.0);
    let price = |[small, large]: [f64; 2]| ((large + (small - large) * smallness) * SCALE as f64) as i64;
    let mut prices = IndexVec::filled(price(SINGLE), levels.len());
    let mut nodes: Vec<Member> = Vec::new();
    for links in graph.around[DOWN].iter() {
        nodes.clear();
        nodes.extend(links.iter().map(|&link| graph.links[link].ends[DOWN]));
        nodes.sort_unstable_by_key(|&node| (levels[node], node));
        nodes.dedup();
        let siblings = nodes.chunk_by(|&a, &b| levels[a] == levels[b]).filter(|level| level.len() > 1);
        for level in siblings {
            let own = price(SIBLING) * (1 + level.len() / LARGE_FAMILY).min(3) as i64;
            level.iter().for_each(|&node| prices[node] = prices[node].max(own));
        }
    }
    let mut first_with = FxHashMap::default();
    for node in levels.ids() {
        let neighbours = BOTH.map(|side| {
            let mut others: Vec<Member> =
                graph.around[side][node].iter().map(|&link| graph.links[link].ends[side]).collect();
            others.sort_unstable();
            others.dedup();
            others
        });
        let twin = *first_with.entry(neighbours).or_insert(node);
        if twin != node {
            (prices[twin], prices[node]) = (NEVER, NEVER);
        }
    }
    prices
}
