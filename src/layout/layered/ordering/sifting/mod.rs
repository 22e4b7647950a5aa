//! Sifting across levels: a local search that changes a node's level and its place together.
//!
//! A node is lifted out with all its links and put back where they cross least, each link on its best way through the
//! rows. That is the move of Bachmaier, Brunner and Gleißner's grid sifting (2011), except that links bend freely
//! instead of moving as rigid blocks. The moves are annealed: noisy at first, exact at the end. One move costs about
//! the items in the rows that its links could pass.

mod fan;
mod passage;
mod penalties;
mod prices;
mod sifter;

use std::cmp::Reverse;

use rand::seq::SliceRandom;

pub use self::prices::Prices;
use self::sifter::Sifter;
use super::cost::{Counter, Scored};
use crate::layout::layered::graph::levels::{Freedom, LevelGraph, Member, MemberLevels, Order};
use crate::support::random::Random;

/// About the work that a move takes for each slot in the rows of its links.
const WORK_PER_SLOT: usize = 3;
/// With work for fewer passes than this, only nodes with crossings are sifted.
const SCARCE_PASSES: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Annealing<'a> {
    /// In slots and segments looked at.
    pub work: usize,
    /// The temperature of the first move.
    pub temperature: u32,
    pub prices: Prices<'a>,
}

/// The best order met. `natural` are the levels that nodes return to when nothing keeps them away.
pub fn anneal(
    graph: &LevelGraph,
    order: Order,
    natural: &MemberLevels,
    annealing: Annealing,
    random: &mut Random,
) -> Scored {
    let mut counter = Counter::new(graph);
    let mut sifter = Sifter::new(graph, order, natural, annealing.prices);
    let mut best = Scored { order: sifter.order.clone(), score: counter.score(graph, &sifter.order) };
    let mut least_cost = best.score.total + sifter.level_cost();
    let mut nodes: Vec<Member> = graph.nodes.ids().filter(|&node| graph.nodes[node].freedom != Freedom::None).collect();
    let mut pass = WORK_PER_SLOT * nodes.iter().map(|&node| sifter.work_for(node)).sum::<usize>();
    let scarce = annealing.work < SCARCE_PASSES * pass;
    let mut end = annealing.work;
    // Counting after each pass has its cost too, so a remnant of work is not worth one.
    while sifter.work + annealing.work / 16 < end {
        let started = sifter.work;
        // The first pass and the last ones are exact.
        let left = end.saturating_sub(started + 2 * pass);
        let temperature = if started == 0 {
            0
        } else {
            (u64::from(annealing.temperature) * left as u64 / annealing.work as u64) as u32
        };
        let chosen = if scarce && left == 0 {
            &most_crossed(graph, &sifter, &mut counter, &nodes)
        } else {
            nodes.shuffle(random);
            &nodes
        };
        for &node in chosen {
            if sifter.work + sifter.work_for(node) < annealing.work {
                sifter.sift(node, temperature, random);
            }
        }
        pass = if started == 0 && !scarce { sifter.work } else { pass };
        let score = counter.score(graph, &sifter.order);
        let cost = score.total + sifter.level_cost();
        if cost < least_cost {
            best.order.clone_from(&sifter.order);
            (best.score, least_cost) = (score, cost);
        } else if temperature == 0 && (left == 0 || annealing.temperature == 0) || sifter.work == started {
            break;
        }
        if score.crossing == 0 {
            end = end.min(sifter.work + 2 * pass);
        }
    }
    best
}

/// The nodes whose links cross, those with the most crossings for the work first.
fn most_crossed(graph: &LevelGraph, sifter: &Sifter, counter: &mut Counter, nodes: &[Member]) -> Vec<Member> {
    let blame = counter.blame(graph, &sifter.order);
    let promise = |&node: &Member| {
        let crossed: u64 = graph.links_of(node).map(|link| blame[graph.link_item(link)]).sum();
        (crossed > 0).then(|| (Reverse((crossed << 12) / (sifter.work_for(node) as u64 + 1)), node))
    };
    let mut ranked: Vec<_> = nodes.iter().filter_map(promise).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, node)| node).collect()
}
