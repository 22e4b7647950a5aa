//! Sifting across levels: a local search that changes a node's level and its place together.
//!
//! A node is lifted out with all its links and put back where they cost least, each link on its best way through the
//! rows. That is the move of Bachmaier, Brunner and Gleißner's grid sifting (2011), except that links bend freely
//! instead of moving as rigid blocks. A link alone, and a chain of nodes within a row, move in the same way. The moves
//! are annealed: noisy at first, exact at the end. One costs about the items near its links in the rows that they pass.

mod board;
mod fan;
mod passage;
mod penalties;
mod piece;
mod sifter;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use rand::seq::SliceRandom;

use super::search::SPARSE;

use self::sifter::Move;
pub use self::sifter::Sifter;
use super::cost::{BLEMISH, Best, Score};
use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::layered::graph::levels::{CROSSING, Item, LevelGraph, LinkId, Order};
use crate::support::index::IndexVec;
use crate::support::random::Random;
use crate::support::sorting::Sorting;

/// What may move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Freedom {
    /// Only the ends that may go round either side of their node, and their links.
    Sides,
    Links,
    /// Nodes too, by so many levels at once.
    Nodes(usize),
}

#[derive(Clone, Copy)]
pub struct Schedule {
    pub freedom: Freedom,
    /// In slots and segments looked at.
    pub work: usize,
    /// In crossings: the noise in the first moves. At 0 the search ends as soon as nothing improves.
    pub temperature: f32,
}

/// Goes on from the order that the sifter holds, and offers it to `best` after each pass.
pub fn run(sifter: &mut Sifter, schedule: Schedule, best: &mut Best, random: &mut Random) -> Score {
    let (graph, mut last) = (sifter.board.graph, sifter.board.score());
    best.offer(&mut sifter.board.scorer, &sifter.board.order, last);
    // Judging the order takes about as long as looking at each of its items, so less work would not pay for one pass.
    if schedule.work < sifter.board.order.size() {
        return last;
    }
    let mut moves = moves(graph, &sifter.board.order, schedule.freedom);
    let (mut blame, mut pass) = (IndexVec::filled(0, graph.items()), None);
    sifter.work = 0;
    while sifter.work < schedule.work && !moves.is_empty() {
        let started = sifter.work;
        // The first pass is exact, and so is the last.
        let left = pass.map_or(0, |pass| schedule.work.saturating_sub(started + pass));
        let temperature =
            if last.crossing > 0.0 { schedule.temperature * left as f32 / schedule.work as f32 } else { 0.0 };
        sifter.board.scorer.counter.blame(graph, &sifter.board.order, &mut blame);
        if temperature > 0.0 {
            moves.shuffle(random);
        } else {
            moves.order_by_cached_key(|&step| Reverse(promise(graph, &sifter.board.order, &blame, step)));
        }
        // Noise does no good where nothing crosses, and among many crossings the work is better spent on those.
        let skips_clear_nodes = temperature > 0.0 || last.crossing > SPARSE;
        for &step in &moves {
            if sifter.work >= schedule.work {
                break;
            }
            if let (Move::Node(node), Freedom::Nodes(reach)) = (step, schedule.freedom) {
                let crossed = |link| blame[graph.link_item(link)] as f32 * graph.links[link].weight() as f32;
                let crossings = graph.links_of(node).map(crossed).sum::<f32>() / CROSSING as f32;
                if crossings == 0.0 && skips_clear_nodes {
                    continue;
                }
                let (prices, level) = (&sifter.board.scorer.prices, sifter.board.order.levels[node]);
                sifter.reach = if reach > 0 && prices.may_pay(node, level, crossings) { reach } else { 0 };
            }
            sifter.sift(step, temperature, random);
        }
        let is_idle = sifter.work == started;
        sifter.work += sifter.board.order.size();
        let score = sifter.board.score();
        best.offer(&mut sifter.board.scorer, &sifter.board.order, score);
        let is_hot_next = pass.is_none() && schedule.temperature > 0.0 && score.crossing > 0.0;
        let has_stalled = temperature == 0.0 && !is_hot_next && score.total > last.total - f64::from(BLEMISH);
        (last, pass) = (score, pass.or(Some(sifter.work)));
        if is_idle || has_stalled {
            break;
        }
    }
    last
}

/// A node's move lays its links too, but does not see how they cross each other at ports, nor keep them in order.
fn moves(graph: &LevelGraph, order: &Order, freedom: Freedom) -> Vec<Move> {
    let mut is_constrained =
        IndexVec::<Item, bool>::filled(false, if graph.has_constraints() { graph.items() } else { 0 });
    for constraint in graph.constraints.entries() {
        (is_constrained[constraint.left], is_constrained[constraint.right]) = (true, true);
    }
    let is_constrained = |item: Item| graph.has_constraints() && is_constrained[item];
    let moves_alone = |&link: &LinkId| {
        let is_long = !graph.passed(link, &order.levels).is_empty();
        let is_special = graph.links[link].ports != [CENTRE_PORT; 2] || is_constrained(graph.link_item(link));
        graph.links[link].has_choice.contains(&true)
            || (is_long && (freedom == Freedom::Links || (is_special && freedom != Freedom::Sides)))
    };
    let nodes = graph.nodes.ids().filter(|_| matches!(freedom, Freedom::Nodes(_)));
    let chains = nodes.clone().filter(|&node| is_constrained(node.into())).map(Move::Chain);
    nodes.map(Move::Node).chain(chains).chain(graph.links.ids().filter(moves_alone).map(Move::Link)).collect()
}

/// The crossings that a move might remove for each row that it has to look at. Work may run out within a pass.
fn promise(graph: &LevelGraph, order: &Order, blame: &IndexVec<Item, i64>, step: Move) -> i64 {
    let of = |link: LinkId| [blame[graph.link_item(link)], graph.passed(link, &order.levels).len() as i64 + 1];
    let [crossed, rows] = match step {
        Move::Link(link) => of(link),
        Move::Node(node) | Move::Chain(node) => {
            graph.links_of(node).map(of).fold([0, 1], |a, b| [a[0] + b[0], a[1] + b[1]])
        }
    };
    crossed / rows
}
