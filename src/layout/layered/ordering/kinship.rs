//! What it costs a node to leave its level, which tells a reader its generation, tier or step.

use rustc_hash::FxHashMap;

use super::cost::BLEMISH;
use crate::layout::caps::{AT_A_GLANCE, MOST_ROUNDS};
use crate::layout::layered::graph::levels::{LevelGraph, Member, MemberLevels};
use crate::layout::model::side::{BOTH, DOWN};
use crate::support::index::IndexVec;
use crate::support::sorting::Sorting;

/// A price that no crossings make up for.
const NEVER: f32 = 1e6;
/// In crossings, in a graph that is taken in at a glance and in the largest graphs: for a node that is level with a
/// sibling, and for any other.
const SIBLING: [f32; 2] = [6.0, 1.5];
const SINGLE: [f32; 2] = [1.0, 0.0];
/// Each so many siblings in a row add the price once more: the odd one out shows, and its edges weave.
const LARGE_FAMILY: f32 = 8.0;

pub fn leaving_prices(graph: &LevelGraph, levels: &MemberLevels) -> IndexVec<Member, f32> {
    let smallness = (AT_A_GLANCE as f32 / levels.len() as f32).powi(2).min(4.0);
    let price = |[small, large]: [f32; 2]| large + (small - large) * smallness;
    let mut prices = IndexVec::filled(price(SINGLE).max(BLEMISH), levels.len());
    let mut children: Vec<Member> = Vec::new();
    for links in graph.around[DOWN].iter() {
        children.clear();
        children.extend(links.iter().map(|&link| graph.links[link].ends[DOWN]));
        children.order_by_key(|&node| (levels[node], node));
        children.dedup();
        for siblings in children.chunk_by(|&a, &b| levels[a] == levels[b]).filter(|level| level.len() > 1) {
            let own = price(SIBLING) * (0.5 + siblings.len() as f32 / LARGE_FAMILY).clamp(1.0, 3.0);
            siblings.iter().for_each(|&node| prices[node] = prices[node].max(own));
        }
    }
    let mut first_with = FxHashMap::default();
    for (node, &colour) in colours(graph).entries() {
        let twin = *first_with.entry(colour).or_insert(node);
        if twin != node {
            (prices[twin], prices[node]) = (NEVER, NEVER);
        }
    }
    prices
}

/// Nodes that are alike get the same colour, by the refinement of Weisfeiler and Leman (1968).
pub fn colours(graph: &LevelGraph) -> IndexVec<Member, u64> {
    let scramble = |value: u64| (value ^ value >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(23);
    let mut colours = IndexVec::filled(1u64, graph.nodes.len());
    for _ in 0..MOST_ROUNDS {
        let refine = |node: Member| {
            BOTH.into_iter().fold(colours[node], |colour, side| {
                let neighbours = graph.around[side][node].iter().map(|&link| colours[graph.links[link].ends[side]]);
                neighbours.fold(scramble(colour), |sum, other| sum.wrapping_add(scramble(!other)))
            })
        };
        colours = graph.nodes.ids().map(refine).collect();
    }
    colours
}
