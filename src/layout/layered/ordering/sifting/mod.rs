//! Sifting across levels: a local search that changes a node's level and its place together.
//!
//! A node is lifted out with all its links and put back where they cross least, each link on its best way through the
//! rows. That is the move of Bachmaier, Brunner and Gleißner's grid sifting (2011), except that links bend freely
//! instead of moving as rigid blocks. The moves are annealed: blurred at first, exact at the end. One move costs about
//! the items in the rows that its links could pass.

mod fan;
mod passage;
mod sifter;
mod tolls;

use std::cmp::Reverse;

use rand::seq::SliceRandom;

use self::sifter::{Mood, Sifter};
use super::crossings::Counter;
use crate::layout::layered::graph::levels::{CROSSING, Freedom, LevelGraph, Order, Scored};
use crate::support::random::Random;

/// What one crossing costs. All prices are in this unit.
pub const SCALE: i64 = 256;

/// About the work that a move takes for each slot in the rows of its links.
const WORK_PER_SLOT: usize = 3;
/// With work for fewer passes than this, only nodes with crossings are sifted.
const SCARCE_PASSES: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Prices {
    /// For each level that an edge spans.
    pub span: i64,
    /// For each level between a node and its natural one.
    pub stray: i64,
    /// For each level that holds a node.
    pub level: i64,
    /// For each 64 points by which a row is wider than `roomy`.
    pub width: i64,
    pub roomy: i32,
    /// The levels that a node may move at once.
    pub reach: u32,
}

impl Prices {
    #[inline]
    fn bulge(&self, load: i32) -> i64 {
        i64::from((load - self.roomy).max(0)) * self.width / 64
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Annealing {
    /// In slots and segments looked at.
    pub work: usize,
    /// The blur of the first move.
    pub blur: u32,
    pub prices: Prices,
}

/// The best order met. `natural` are the levels that nodes return to when nothing keeps them away.
pub fn anneal(graph: &LevelGraph, order: Order, natural: &[u32], annealing: Annealing, random: &mut Random) -> Scored {
    let mut spans = graph.cluster_spans(natural);
    spans[0] = [0, order.rows.len() as u32 - 1];
    let mut counter = Counter::new(graph);
    let mut sifter = Sifter::new(graph, order, natural, &spans, annealing.prices);
    let cost_of = |sifter: &Sifter, tangle: i64| tangle * (SCALE / i64::from(CROSSING)) + sifter.rent();
    let mut best = Scored { order: sifter.order.clone(), tangle: counter.tangle(graph, &sifter.order) };
    let mut least_cost = cost_of(&sifter, best.tangle);
    let mut nodes: Vec<usize> =
        (0..graph.nodes.len()).filter(|&node| graph.nodes[node].freedom != Freedom::None).collect();
    let mut pass = WORK_PER_SLOT * nodes.iter().map(|&node| sifter.price_of(node)).sum::<usize>();
    let scarce = annealing.work < SCARCE_PASSES * pass;
    let mut end = annealing.work;
    // Counting after each pass has its cost too, so a remnant of work is not worth one.
    while sifter.work + annealing.work / 16 < end {
        let started = sifter.work;
        // The first pass and the last ones are exact.
        let left = end.saturating_sub(started + 2 * pass);
        let blur =
            if started == 0 { 0 } else { (u64::from(annealing.blur) * left as u64 / annealing.work as u64) as u32 };
        let chosen = if scarce && left == 0 {
            &most_tangled(graph, &sifter, &mut counter, &nodes)
        } else {
            nodes.shuffle(random);
            &nodes
        };
        for &node in chosen {
            if sifter.work + sifter.price_of(node) < annealing.work {
                sifter.sift(node, if blur == 0 { Mood::Settled } else { Mood::Restless(blur, random) });
            }
        }
        pass = if started == 0 && !scarce { sifter.work } else { pass };
        let tangle = counter.tangle(graph, &sifter.order);
        let cost = cost_of(&sifter, tangle);
        if cost < least_cost {
            best.order.clone_from(&sifter.order);
            (best.tangle, least_cost) = (tangle, cost);
        } else if blur == 0 && (left == 0 || annealing.blur == 0) || sifter.work == started {
            break;
        }
        if tangle == 0 {
            end = end.min(sifter.work + 2 * pass);
        }
    }
    best
}

/// The nodes whose links cross, those with the most crossings for the work first.
fn most_tangled(graph: &LevelGraph, sifter: &Sifter, counter: &mut Counter, nodes: &[usize]) -> Vec<usize> {
    let blame = counter.blame(graph, &sifter.order);
    let promise = |&node: &usize| {
        let crossed: u64 = graph
            .around
            .iter()
            .flat_map(|around| &around[node])
            .map(|&link| blame[graph.link_item(link) as usize])
            .sum();
        (crossed > 0).then(|| (Reverse((crossed << 12) / (sifter.price_of(node) as u64 + 1)), node))
    };
    let mut ranked: Vec<_> = nodes.iter().filter_map(promise).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, node)| node).collect()
}
