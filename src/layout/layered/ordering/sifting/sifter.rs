//! Lifts a node out with all its links, and puts it back on the level and in the slot where it costs least.

use std::ops::RangeInclusive;

use rand::Rng;

use super::fan::{Context, Fan};
use super::penalties::{BARRED, Penalties};
use super::prices::Prices;
use crate::layout::layered::graph::levels::{CROSSING, Freedom, Item, LevelGraph, Member, MemberLevels, Order};
use crate::layout::layered::ordering::cost::{SCALE, SLANT};
use crate::layout::layered::ordering::strip::StripReader;
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, PerSide, UP};
use crate::support::index::IndexVec;
use crate::support::random::Random;

pub struct Sifter<'a> {
    graph: &'a LevelGraph,
    prices: Prices<'a>,
    pub order: Order,
    /// The levels that the layering chose.
    natural: &'a MemberLevels,
    cluster_spans: IndexVec<Scope, PerSide<usize>>,
    /// The width of each row, and the nodes in it.
    loads: Vec<i32>,
    residents: Vec<u32>,
    reader: StripReader,
    penalties: Penalties,
    fans: [Fan; 2],
    /// The crossing cost at each slot of each level on offer, and where each level starts in it.
    crossing_costs: Vec<i64>,
    starts: Vec<usize>,
    /// The cost of each level on offer, apart from crossings.
    level_costs: Vec<i64>,
    passing: Vec<i32>,
    pub work: usize,
}

impl<'a> Sifter<'a> {
    pub fn new(graph: &'a LevelGraph, order: Order, natural: &'a MemberLevels, prices: Prices<'a>) -> Self {
        let loads = order.rows.iter().map(|row| row.iter().map(|&item| graph.width(item)).sum()).collect();
        let mut residents = vec![0; order.rows.len()];
        order.levels.iter().for_each(|&level| residents[level] += 1);
        let mut cluster_spans = graph.cluster_spans(natural);
        cluster_spans[ROOT] = [0, order.rows.len() - 1];
        Self {
            graph,
            prices,
            order,
            natural,
            cluster_spans,
            loads,
            residents,
            reader: StripReader::new(graph),
            penalties: Penalties::new(graph),
            fans: Default::default(),
            crossing_costs: Vec::new(),
            starts: Vec::new(),
            level_costs: Vec::new(),
            passing: Vec::new(),
            work: 0,
        }
    }

    /// What the levels add to the order's score.
    pub fn level_cost(&self) -> i64 {
        let (graph, levels, prices) = (self.graph, &self.order.levels, &self.prices);
        let span = |link| i64::from(graph.links[link].edges) * graph.passed(link, levels).len() as i64;
        let spans: i64 = graph.links.ids().map(span).sum();
        let moves: i64 =
            levels.entries().map(|(node, &level)| prices.leaving(node, self.natural[node].abs_diff(level))).sum();
        let opened = self.residents.iter().filter(|&&count| count > 0).count() as i64;
        let overwidths: i64 = self.loads.iter().map(|&load| prices.overwidth(load)).sum();
        spans * prices.span + moves + opened * prices.level + overwidths
    }

    /// About the work that sifting the node would take.
    pub fn work_for(&self, node: Member) -> usize {
        let links = self.graph.links_of(node);
        let slots = |link| {
            let passed = self.graph.passed(link, &self.order.levels);
            let sampled = [passed.start - 1, passed.start.midpoint(passed.end), passed.end];
            (passed.len() + 1) * sampled.map(|level| self.order.rows[level].len()).into_iter().max().unwrap_or(0)
        };
        links.map(slots).sum()
    }

    /// Each cost is off by up to `temperature`, so that the search can leave a local minimum. At 0 the node takes the
    /// cheapest place, and of several the one nearest to where it was.
    pub fn sift(&mut self, node: Member, temperature: u32, random: &mut Random) {
        let offered = self.offered_levels(node);
        let old_slot = self.lift(node);
        self.appraise(node, &offered, old_slot);
        let (level, slot) = self.choose(node, &offered, old_slot, temperature, random);
        self.put(node, level, slot);
    }

    fn offered_levels(&self, node: Member) -> RangeInclusive<usize> {
        let (graph, levels) = (self.graph, &self.order.levels);
        let reach = if graph.nodes[node].freedom == Freedom::AcrossLevels { self.prices.reach } else { 0 };
        let [first, last] = self.cluster_spans[graph.nodes[node].cluster];
        let (mut first, mut last) = (first.max(levels[node].saturating_sub(reach)), last.min(levels[node] + reach));
        for link in graph.around[UP][node].iter().map(|&link| &graph.links[link]) {
            first = first.max(levels[link.ends[UP]] + 1);
        }
        for link in graph.around[DOWN][node].iter().map(|&link| &graph.links[link]) {
            last = last.min(levels[link.ends[DOWN]] - 1);
        }
        first..=last
    }

    /// Gives the slot that the node leaves.
    fn lift(&mut self, node: Member) -> usize {
        let graph = self.graph;
        for link in graph.links_of(node) {
            let item = graph.link_item(link);
            self.reader.weights[item] = 0;
            for level in graph.passed(link, &self.order.levels) {
                take(&mut self.order.rows[level], item);
                self.loads[level] -= graph.links[link].width;
            }
        }
        let level = self.order.levels[node];
        self.loads[level] -= graph.nodes[node].width;
        self.residents[level] -= 1;
        self.penalties.lifted = node;
        take(&mut self.order.rows[level], node.into())
    }

    fn appraise(&mut self, node: Member, offered: &RangeInclusive<usize>, old_slot: usize) {
        let (graph, first) = (self.graph, *offered.start());
        self.starts.clear();
        self.starts.push(0);
        for row in &self.order.rows[offered.clone()] {
            self.starts.push(self.starts[self.starts.len() - 1] + row.len() + 1);
        }
        self.crossing_costs.clear();
        self.crossing_costs.resize(self.starts[self.starts.len() - 1], 0);
        let old_place = old_slot as f32 - self.order.rows[self.order.levels[node]].len() as f32 / 2.0;
        let mut context =
            Context { graph, order: &self.order, reader: &mut self.reader, penalties: &mut self.penalties, old_place };
        for (side, last_level) in [(UP, *offered.end()), (DOWN, first)] {
            let links = graph.around[side][node].iter().copied();
            self.work += self.fans[side].spread(&mut context, links, side, last_level, |level, link, costs| {
                if offered.contains(&level) {
                    let weight = i64::from(graph.links[link].weight());
                    for (sum, &cost) in self.crossing_costs[self.starts[level - first]..].iter_mut().zip(costs) {
                        *sum += weight * i64::from(cost);
                    }
                }
            });
        }
        for (level, slots) in offered.clone().zip(self.starts.windows(2)) {
            self.penalties.survey(graph, &self.order.rows[level], level);
            self.penalties.charge_node(graph, level, &mut self.crossing_costs[slots[0]..slots[1]]);
        }
        self.work += self.crossing_costs.len();
        self.appraise_levels(node, offered);
    }

    fn appraise_levels(&mut self, node: Member, offered: &RangeInclusive<usize>) {
        let (graph, prices) = (self.graph, self.prices);
        self.level_costs.clear();
        if offered.start() == offered.end() {
            return self.level_costs.push(0);
        }
        // Only the offered levels can differ in what passes them.
        let [(above, from_above), (below, from_below)] = BOTH.map(|side| {
            let links = graph.around[side][node].iter().map(|&link| &graph.links[link]);
            links.fold((0, 0), |(edges, width), link| (edges + i64::from(link.edges), width + link.width))
        });
        self.passing.clear();
        self.passing.extend_from_slice(&self.loads[offered.clone()]);
        let mut passed: i64 = self.passing.iter().map(|&load| prices.overwidth(load + from_below)).sum();
        for (level, &load) in offered.clone().zip(&self.passing) {
            passed -= prices.overwidth(load + from_below);
            let opens = i64::from(self.residents[level] == 0) * prices.level;
            let leaving = prices.leaving(node, self.natural[node].abs_diff(level));
            let spans = (above - below) * level as i64 * prices.span;
            self.level_costs.push(passed + prices.overwidth(load + graph.nodes[node].width) + opens + leaving + spans);
            passed += prices.overwidth(load + from_above);
        }
    }

    fn choose(
        &mut self,
        node: Member,
        offered: &RangeInclusive<usize>,
        old_slot: usize,
        temperature: u32,
        random: &mut Random,
    ) -> (usize, usize) {
        const TIE_BITS: u32 = 20;
        let (graph, old_level) = (self.graph, self.order.levels[node]);
        let old_share = old_slot as f32 / self.order.rows[old_level].len().max(1) as f32;
        let places = self.fans.iter().flat_map(|fan| fan.far_places(&self.order.rows));
        let (sum, links) = places.fold((0.0, 0.0), |(sum, links), place| (sum + place, links + 1.0));
        let (middle, pull) = (sum / f32::max(links, 1.0), SLANT as f32 * links.sqrt());
        let mut best = (i64::MAX, old_level, old_slot);
        let mut noise = if temperature > 0 { random.random::<u32>() | 1 } else { 0 };
        // While the search is hot, the noise would drown a wish that only breaks ties.
        let has_wish = graph.wish.penalty > i64::from(temperature / 16);
        for ((level, slots), &level_cost) in offered.clone().zip(self.starts.windows(2)).zip(&self.level_costs) {
            let wanted = (old_share * (slots[1] - slots[0] - 1) as f32 + 0.5) as usize;
            let row = if has_wish { &self.order.rows[level][..] } else { &[] };
            let others = row.iter().filter_map(|&item| graph.node_of(item));
            let mut inversions = others.filter(|&other| graph.is_against_wish(node, other)).count() as i64;
            for (slot, &crossing) in self.crossing_costs[slots[0]..slots[1]].iter().enumerate() {
                noise = noise.wrapping_mul(0x915F_77F5);
                let shaken = (u64::from(noise) * (u64::from(temperature) << TIE_BITS >> 16)) >> 16;
                let moved = (slot.abs_diff(wanted) + usize::from(level != old_level)).min((1 << TIE_BITS) - 1);
                let cost = crossing.min(1 << 35) * (SCALE / i64::from(CROSSING))
                    + level_cost
                    + inversions * graph.wish.penalty;
                let slant = (slot as f32 - (slots[1] - slots[0] - 1) as f32 / 2.0 - middle).abs() * pull;
                let cost = ((cost + slant as i64) << TIE_BITS) + shaken as i64 + moved as i64;
                if cost < best.0 && crossing < BARRED {
                    best = (cost, level, slot);
                }
                if let Some(other) = row.get(slot).and_then(|&item| graph.node_of(item)) {
                    inversions +=
                        i64::from(graph.is_against_wish(other, node)) - i64::from(graph.is_against_wish(node, other));
                }
            }
        }
        (best.1, best.2)
    }

    fn put(&mut self, node: Member, level: usize, slot: usize) {
        let graph = self.graph;
        for fan in &mut self.fans {
            fan.lay(graph, &mut self.order.rows, level, slot);
        }
        self.order.rows[level].insert(slot, node.into());
        self.order.levels[node] = level;
        self.loads[level] += graph.nodes[node].width;
        self.residents[level] += 1;
        for link in graph.links_of(node) {
            self.reader.weights[graph.link_item(link)] = graph.links[link].weight();
            for load in &mut self.loads[graph.passed(link, &self.order.levels)] {
                *load += graph.links[link].width;
            }
        }
    }
}

fn take(row: &mut Vec<Item>, item: Item) -> usize {
    let position = row.iter().position(|&other| other == item).expect("an item stands in each row that it spans");
    row.remove(position);
    position
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::edges::ports::CENTRE_PORT;
    use crate::layout::layered::ordering::testing::{brute_force_crossing_cost, random_order};
    use crate::support::random;

    const FREE: Prices = Prices { span: 0, leaving: None, level: 0, width: 0, roomy: 0, reach: 0 };

    /// With its links short, a node's slot decides all its crossings. Those among its own ports are not the sifter's.
    fn simple_nodes(graph: &LevelGraph, order: &Order) -> Vec<Member> {
        let is_simple =
            |link| graph.links[link].ports == [CENTRE_PORT; 2] && graph.passed(link, &order.levels).is_empty();
        graph.nodes.ids().filter(|&node| graph.links_of(node).all(is_simple)).collect()
    }

    /// The crossing cost of the whole order with the node in each slot of its row.
    fn counted_costs(graph: &LevelGraph, order: &Order, node: Member) -> Vec<i64> {
        let (mut order, level) = (order.clone(), order.levels[node]);
        let slots = 0..order.rows[level].len();
        let cost = |slot| {
            take(&mut order.rows[level], node.into());
            order.rows[level].insert(slot, node.into());
            brute_force_crossing_cost(graph, &order)
        };
        slots.map(cost).collect()
    }

    #[test]
    fn the_costs_of_slots_differ_as_their_crossings_do() {
        let mut tried = 0;
        for (graph, order) in (0..60).map(random_order) {
            for node in simple_nodes(&graph, &order) {
                let mut sifter = Sifter::new(&graph, order.clone(), &order.levels, FREE);
                let (offered, old_slot) = (sifter.offered_levels(node), sifter.lift(node));
                sifter.appraise(node, &offered, old_slot);
                let from_first = |costs: &[i64]| costs.iter().map(|cost| cost - costs[0]).collect::<Vec<_>>();
                assert_eq!(from_first(&sifter.crossing_costs), from_first(&counted_costs(&graph, &order, node)));
                tried += 1;
            }
        }
        assert!(tried > 50);
    }

    #[test]
    fn a_node_passes_over_a_slot_with_fewer_crossings_only_for_less_slant() {
        let mut gained = 0;
        for seed in 0..60 {
            let (graph, order) = random_order(seed);
            for node in simple_nodes(&graph, &order) {
                let mut sifter = Sifter::new(&graph, order.clone(), &order.levels, FREE);
                sifter.sift(node, 0, &mut random::stream(seed, 1));
                let row = &sifter.order.rows[order.levels[node]];
                let chosen = row.iter().position(|&item| item == node.into()).unwrap();
                let costs = counted_costs(&graph, &order, node);
                let pull = SLANT * (graph.links_of(node).count() as f64).sqrt();
                for (slot, cost) in costs.iter().enumerate() {
                    let loss = (costs[chosen] - cost) * SCALE / i64::from(CROSSING);
                    assert!(loss as f64 <= pull * slot.abs_diff(chosen) as f64 + 1.0, "seed {seed}");
                }
                gained += brute_force_crossing_cost(&graph, &order) - costs[chosen];
            }
        }
        assert!(gained > 0);
    }

    #[test]
    fn moves_across_levels_keep_the_order_whole_and_remove_most_crossings() {
        let (mut before, mut after) = (0, 0);
        for seed in 0..60 {
            let (graph, order) = random_order(seed);
            let (mut sifter, random) = (
                Sifter::new(&graph, order.clone(), &order.levels, Prices { reach: 2, ..FREE }),
                &mut random::stream(seed, 1),
            );
            for node in graph.nodes.ids() {
                sifter.sift(node, 0, random);
                assert!(sifter.order.is_whole(&graph), "seed {seed}");
            }
            before += brute_force_crossing_cost(&graph, &order);
            after += brute_force_crossing_cost(&graph, &sifter.order);
        }
        assert!(2 * after < before, "{after} of {before}");
    }
}
