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

use rand::seq::SliceRandom;

use self::sifter::{Mood, Sifter};
use super::crossings::Counter;
use super::graph::{CROSSING, Freedom, LevelGraph, Order};
use crate::layout::random::Random;

/// What one crossing costs. All prices are in this unit.
pub const SCALE: i64 = 256;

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

pub struct Sifted {
    pub order: Order,
    pub tangle: i64,
    /// The tangle and all other prices.
    pub cost: i64,
}

/// The best order met. `natural` are the levels that nodes return to when nothing keeps them away.
pub fn anneal(graph: &LevelGraph, order: Order, natural: &[u32], annealing: Annealing, random: &mut Random) -> Sifted {
    let mut spans = graph.cluster_spans(natural);
    spans[0] = [0, order.rows.len() as u32 - 1];
    let mut counter = Counter::new(graph);
    let mut sifter = Sifter::new(graph, order, natural, &spans, annealing.prices);
    let mut assess = |sifter: &Sifter| {
        let tangle = counter.tangle(graph, &sifter.order);
        (tangle, tangle * (SCALE / i64::from(CROSSING)) + sifter.rent())
    };
    let (tangle, cost) = assess(&sifter);
    let mut best = Sifted { order: sifter.order.clone(), tangle, cost };
    let mut nodes: Vec<usize> =
        (0..graph.nodes.len()).filter(|&node| graph.nodes[node].freedom != Freedom::None).collect();
    let mut last_pass = 0;
    let mut cooling = annealing.work;
    while !nodes.is_empty() {
        let started = sifter.work;
        // The last two passes are exact.
        let left = cooling.saturating_sub(started + 2 * last_pass);
        let blur = (u64::from(annealing.blur) * left as u64 / annealing.work.max(1) as u64) as u32;
        let blur = if started == 0 { 0 } else { blur };
        nodes.shuffle(random);
        for &node in &nodes {
            if sifter.work + sifter.price_of(node) < annealing.work {
                sifter.sift(node, if blur == 0 { Mood::Settled } else { Mood::Restless(blur, random) });
            }
        }
        last_pass = sifter.work - started;
        let (tangle, cost) = assess(&sifter);
        let improved = cost < best.cost;
        if improved {
            best.order.clone_from(&sifter.order);
            (best.tangle, best.cost) = (tangle, cost);
        }
        if tangle == 0 {
            cooling = 0;
        }
        if last_pass == 0 || (left == 0 && !improved) {
            break;
        }
    }
    best
}
