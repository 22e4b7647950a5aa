//! Orders a circle for few crossings: each body in turn goes to its best place.
//!
//! Baur and Brandes, "Crossing reduction in circular layouts" (2004). A round takes about bodies times links.
//! Departures: the starts are depth-first orders, and on a large circle a body looks only at the places near it.

use rand::Rng;
use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use super::blocks::Block;
use crate::layout::options::Effort;
use crate::support::lists::Lists;
use crate::support::random::{Random, stream};

/// Pairs of links compared for one block at normal effort.
const BUDGET: usize = 20_000_000;
const MOST_STARTS: usize = 6;
/// The rounds that the budget should last for.
const ROUNDS: usize = 5;

/// The first member stays first.
pub fn order(block: &mut Block, seed: u64, effort: Effort) {
    let count = block.members.len();
    let numbers: FxHashMap<_, usize> = block.members.iter().copied().zip(0..).collect();
    let links: Vec<[usize; 2]> = block.links.iter().map(|ends| ends.map(|end| numbers[&end])).collect();
    let mut neighbours = Lists::new(count, links.iter().flat_map(|&[a, b]| [(a, b), (b, a)]));
    // What it takes to move every body by one place.
    let step = count + ((2 * links.len() as u64).pow(2) / count as u64).min(u32::MAX as u64 / 2) as usize;
    let reach = (effort.scale(BUDGET) / (2 * ROUNDS) / step).min(count / 2);
    let starts = (effort.scale(BUDGET) / ROUNDS / step / count).clamp(1, effort.scale(MOST_STARTS).max(1));
    let (mut random, mut best) = (stream(seed, 0), (usize::MAX, Vec::new()));
    for start in 0..starts {
        let mut ring =
            Ring::new(if start == 0 { (0..count).collect() } else { depth_first(&mut neighbours, &mut random) });
        for _ in 0..ROUNDS {
            if (0..count).filter(|&member| ring.sift(&neighbours, member, reach)).count() == 0 {
                break;
            }
        }
        let crossings = if starts > 1 { ring.crossings(&links) } else { 0 };
        if crossings < best.0 {
            ring.order.rotate_left(ring.places[0]);
            best = (crossings, ring.order);
        }
        if crossings == 0 {
            break;
        }
    }
    block.members = best.1.into_iter().map(|member| block.members[member]).collect();
}

fn depth_first(neighbours: &mut Lists<usize>, random: &mut Random) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; neighbours.len()]);
    let mut pending = vec![random.random_range(0..neighbours.len())];
    while let Some(member) = pending.pop() {
        if !std::mem::replace(&mut seen[member], true) {
            order.push(member);
            neighbours.list_mut(member).shuffle(random);
            pending.extend(&neighbours[member]);
        }
    }
    order
}

struct Ring {
    order: Vec<usize>,
    places: Vec<usize>,
}

impl Ring {
    fn new(order: Vec<usize>) -> Self {
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &member)| places[member] = place);
        Self { order, places }
    }

    /// Says whether the member found a better place within `reach` to either side.
    fn sift(&mut self, neighbours: &Lists<usize>, member: usize, reach: usize) -> bool {
        let (count, home) = (self.order.len(), self.places[member]);
        // The change in crossings, the steps, and the step that leads on in their direction.
        let mut best = (0, 0, 1);
        for step in [1, count - 1] {
            let (mut change, mut place) = (0, home);
            for steps in 1..=reach {
                place = (place + step) % count;
                let passed = self.order[place];
                let beyond = |other: usize| {
                    let ahead =
                        if self.places[other] < place { self.places[other] + count } else { self.places[other] }
                            - place;
                    if step == 1 { ahead } else { count - ahead }
                };
                for &own in neighbours[member].iter().filter(|&&own| own != passed) {
                    let others = neighbours[passed].iter().filter(|&&other| other != member && other != own);
                    change += others.map(|&other| if beyond(own) < beyond(other) { -1 } else { 1 }).sum::<i64>();
                }
                if change < best.0 {
                    best = (change, steps, step);
                }
            }
        }
        for _ in 0..best.1 {
            let (from, to) = (self.places[member], (self.places[member] + best.2) % count);
            self.places.swap(member, self.order[to]);
            self.order.swap(from, to);
        }
        best.1 > 0
    }

    fn crossings(&self, links: &[[usize; 2]]) -> usize {
        let span = |ends: &[usize; 2]| ends.map(|end| self.places[end]);
        let spans: Vec<_> = links.iter().map(span).map(|[a, b]| (a.min(b), a.max(b))).collect();
        spans.iter().map(|a| spans.iter().filter(|b| a.0 < b.0 && b.0 < a.1 && a.1 < b.1).count()).sum()
    }
}
