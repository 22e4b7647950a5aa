//! Lifts a node out with all its links, and puts it back on the level and in the slot where it costs least.

use std::ops::RangeInclusive;

use rand::Rng;

use super::fan::{Fan, Ground};
use super::tolls::{BARRED, Tolls};
use super::{Prices, SCALE};
use crate::layout::layered::graph::levels::{CROSSING, DOWN, Freedom, Item, LevelGraph, Order, UP};
use crate::layout::layered::ordering::strip::StripReader;
use crate::support::random::Random;

/// How a node picks among the places that it could take.
pub enum Mood<'a> {
    /// The cheapest; of several, the one nearest to where it was.
    Settled,
    /// Costs are blurred by up to this much, so that the search can leave a local minimum.
    Restless(u32, &'a mut Random),
}

pub struct Sifter<'a> {
    graph: &'a LevelGraph,
    prices: Prices,
    pub order: Order,
    /// The levels that the layering chose.
    natural: &'a [u32],
    cluster_spans: &'a [[u32; 2]],
    /// The width of each row, and the nodes in it.
    loads: Vec<i32>,
    residents: Vec<u32>,
    reader: StripReader,
    tolls: Tolls,
    fans: [Fan; 2],
    /// The tangle at each slot of each level on offer, and where each level starts in it.
    tangles: Vec<i64>,
    starts: Vec<usize>,
    /// The cost of each level on offer, apart from the tangle.
    rents: Vec<i64>,
    passing: Vec<i32>,
    pub work: usize,
}

impl<'a> Sifter<'a> {
    pub fn new(graph: &'a LevelGraph, order: Order, natural: &'a [u32], spans: &'a [[u32; 2]], prices: Prices) -> Self {
        let loads = order.rows.iter().map(|row| row.iter().map(|&item| graph.width(item)).sum()).collect();
        let mut residents = vec![0; order.rows.len()];
        order.levels.iter().for_each(|&level| residents[level as usize] += 1);
        Self {
            graph,
            prices,
            order,
            natural,
            cluster_spans: spans,
            loads,
            residents,
            reader: StripReader::new(graph),
            tolls: Tolls::new(graph),
            fans: Default::default(),
            tangles: Vec::new(),
            starts: Vec::new(),
            rents: Vec::new(),
            passing: Vec::new(),
            work: 0,
        }
    }

    /// All costs but the tangle.
    pub fn rent(&self) -> i64 {
        let (graph, levels, prices) = (self.graph, &self.order.levels, &self.prices);
        let span = |link: usize| i64::from(graph.links[link].edges) * graph.passed(link, levels).len() as i64;
        let spans: i64 = (0..graph.links.len()).map(span).sum();
        let strays: i64 =
            levels.iter().zip(self.natural).map(|(level, natural)| i64::from(level.abs_diff(*natural))).sum();
        let opened = self.residents.iter().filter(|&&count| count > 0).count() as i64;
        let bulges: i64 = self.loads.iter().map(|&load| prices.bulge(load)).sum();
        spans * prices.span + strays * prices.stray + opened * prices.level + bulges
    }

    /// About the work that sifting the node would take.
    pub fn price_of(&self, node: usize) -> usize {
        let links = self.graph.around.iter().flat_map(|around| &around[node]);
        let slots = |&link: &u32| {
            let passed = self.graph.passed(link as usize, &self.order.levels);
            let sampled = [passed.start - 1, passed.start.midpoint(passed.end), passed.end];
            (passed.len() + 1) * sampled.map(|level| self.order.rows[level].len()).into_iter().max().unwrap_or(0)
        };
        links.map(slots).sum()
    }

    pub fn sift(&mut self, node: usize, mood: Mood) {
        let offered = self.offered_levels(node);
        let old_slot = self.lift(node);
        self.appraise(node, &offered);
        let (level, slot) = self.choose(node, &offered, old_slot, mood);
        self.put(node, level, slot);
    }

    fn offered_levels(&self, node: usize) -> RangeInclusive<usize> {
        let (graph, levels) = (self.graph, &self.order.levels);
        let reach = if graph.nodes[node].freedom == Freedom::AcrossLevels { self.prices.reach } else { 0 };
        let [first, last] = self.cluster_spans[graph.nodes[node].cluster as usize];
        let (mut first, mut last) = (first.max(levels[node].saturating_sub(reach)), last.min(levels[node] + reach));
        for link in graph.around[UP][node].iter().map(|&link| &graph.links[link as usize]) {
            first = first.max(levels[link.ends[UP] as usize] + link.min_length);
        }
        for link in graph.around[DOWN][node].iter().map(|&link| &graph.links[link as usize]) {
            last = last.min(levels[link.ends[DOWN] as usize] - link.min_length);
        }
        first as usize..=last as usize
    }

    /// Gives the slot that the node leaves.
    fn lift(&mut self, node: usize) -> usize {
        let graph = self.graph;
        for &link in graph.around.iter().flat_map(|around| &around[node]) {
            let item = graph.link_item(link);
            self.reader.weights[item as usize] = 0;
            for level in graph.passed(link as usize, &self.order.levels) {
                take(&mut self.order.rows[level], item);
                self.loads[level] -= graph.links[link as usize].width;
            }
        }
        let level = self.order.levels[node] as usize;
        self.loads[level] -= graph.nodes[node].width;
        self.residents[level] -= 1;
        self.tolls.lifted = node as Item;
        take(&mut self.order.rows[level], node as Item)
    }

    fn appraise(&mut self, node: usize, offered: &RangeInclusive<usize>) {
        let (graph, first) = (self.graph, *offered.start());
        self.starts.clear();
        self.starts.push(0);
        for row in &self.order.rows[offered.clone()] {
            self.starts.push(self.starts[self.starts.len() - 1] + row.len() + 1);
        }
        self.tangles.clear();
        self.tangles.resize(self.starts[self.starts.len() - 1], 0);
        let mut ground = Ground { graph, order: &self.order, reader: &mut self.reader, tolls: &mut self.tolls };
        for (side, last_level) in [(UP, *offered.end()), (DOWN, first)] {
            let links = graph.around[side][node].iter().copied();
            self.work += self.fans[side].spread(&mut ground, links, side, last_level, |level, link, costs| {
                if offered.contains(&level) {
                    let weight = i64::from(graph.links[link as usize].weight());
                    for (tangle, &cost) in self.tangles[self.starts[level - first]..].iter_mut().zip(costs) {
                        *tangle += weight * i64::from(cost);
                    }
                }
            });
        }
        for (level, slots) in offered.clone().zip(self.starts.windows(2)) {
            self.tolls.survey(graph, &self.order.rows[level], level);
            self.tolls.charge_node(graph, level, &mut self.tangles[slots[0]..slots[1]]);
        }
        self.work += self.tangles.len();
        self.appraise_levels(node, offered);
    }

    fn appraise_levels(&mut self, node: usize, offered: &RangeInclusive<usize>) {
        let (graph, prices) = (self.graph, self.prices);
        self.rents.clear();
        if offered.start() == offered.end() {
            return self.rents.push(0);
        }
        // Only the offered levels can differ in what passes them.
        let [(above, from_above), (below, from_below)] = [UP, DOWN].map(|side| {
            let links = graph.around[side][node].iter().map(|&link| &graph.links[link as usize]);
            links.fold((0, 0), |(edges, width), link| (edges + i64::from(link.edges), width + link.width))
        });
        self.passing.clear();
        self.passing.extend_from_slice(&self.loads[offered.clone()]);
        let mut passed: i64 = self.passing.iter().map(|&load| prices.bulge(load + from_below)).sum();
        for (level, &load) in offered.clone().zip(&self.passing) {
            passed -= prices.bulge(load + from_below);
            let opens = i64::from(self.residents[level] == 0) * prices.level;
            let strays = i64::from(self.natural[node].abs_diff(level as u32)) * prices.stray;
            let spans = (above - below) * level as i64 * prices.span;
            self.rents.push(passed + prices.bulge(load + graph.nodes[node].width) + opens + strays + spans);
            passed += prices.bulge(load + from_above);
        }
    }

    fn choose(
        &mut self,
        node: usize,
        offered: &RangeInclusive<usize>,
        old_slot: usize,
        mut mood: Mood,
    ) -> (usize, usize) {
        const TIE_BITS: u32 = 20;
        let old_level = self.order.levels[node] as usize;
        let old_share = old_slot as f32 / self.order.rows[old_level].len().max(1) as f32;
        let mut best = (i64::MAX, old_level, old_slot);
        let mut noise = if let Mood::Restless(_, random) = &mut mood { random.random::<u32>() | 1 } else { 0 };
        let blur = if let Mood::Restless(blur, _) = mood { u64::from(blur) } else { 0 };
        for ((level, slots), rent) in offered.clone().zip(self.starts.windows(2)).zip(&self.rents) {
            let wanted = (old_share * (slots[1] - slots[0] - 1) as f32 + 0.5) as usize;
            for (slot, &tangle) in self.tangles[slots[0]..slots[1]].iter().enumerate() {
                noise = noise.wrapping_mul(0x915F_77F5);
                let shaken = (u64::from(noise) * (blur << TIE_BITS >> 16)) >> 16;
                let moved = (slot.abs_diff(wanted) + usize::from(level != old_level)).min((1 << TIE_BITS) - 1);
                let cost = (tangle.min(1 << 36) * (SCALE / i64::from(CROSSING)) + rent) << TIE_BITS;
                let cost = cost + shaken as i64 + moved as i64;
                if cost < best.0 && tangle < BARRED {
                    best = (cost, level, slot);
                }
            }
        }
        (best.1, best.2)
    }

    fn put(&mut self, node: usize, level: usize, slot: usize) {
        let graph = self.graph;
        for fan in &mut self.fans {
            fan.lay(graph, &mut self.order.rows, level, slot);
        }
        self.order.rows[level].insert(slot, node as Item);
        self.order.levels[node] = level as u32;
        self.loads[level] += graph.nodes[node].width;
        self.residents[level] += 1;
        for &link in graph.around.iter().flat_map(|around| &around[node]) {
            self.reader.weights[graph.link_item(link) as usize] = graph.links[link as usize].weight();
            for load in &mut self.loads[graph.passed(link as usize, &self.order.levels)] {
                *load += graph.links[link as usize].width;
            }
        }
    }
}

fn take(row: &mut Vec<Item>, item: Item) -> usize {
    let position = row.iter().position(|&other| other == item).expect("an item stands in each row that it spans");
    row.remove(position);
    position
}
