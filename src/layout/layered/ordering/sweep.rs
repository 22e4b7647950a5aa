//! The layer sweep: each row in turn is sorted by the barycenters or medians of its neighbours in the row before.
//!
//! Sugiyama, Tagawa and Toda (1981); the median rule is Eades and Wormald's (1986). A sweep takes O(m log n).

use rustc_hash::FxHashMap;

use super::crossings::Counter;
use super::sorter::Sorter;
use super::strip::{Key, StripReader};
use super::switch::{OnTie, Switcher};
use crate::layout::edges::ports::PORT_RANGE;
use crate::layout::layered::graph::levels::{Item, Kind, LevelGraph, Order};
use crate::layout::model::side::{BOTH, DOWN, LEFT, Side};
use crate::support::disjoint::DisjointSets;
use crate::support::index::IndexVec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Barycenter,
    Median,
}

#[derive(Clone, Copy)]
pub struct Sweeps {
    pub rule: Rule,
    pub most: usize,
    /// Sweeps in a row that may fail to improve.
    pub patience: usize,
    /// The rounds of greedy switching that follow each sweep.
    pub switches: usize,
}

pub struct Sweeper<'a> {
    graph: &'a LevelGraph,
    reader: StripReader,
    sorter: Sorter,
    switcher: Switcher,
    counter: Counter,
    keys: Vec<f32>,
    neighbours: Vec<Key>,
}

impl<'a> Sweeper<'a> {
    pub fn new(graph: &'a LevelGraph) -> Self {
        let (reader, sorter, counter) = (StripReader::new(graph), Sorter::new(graph), Counter::new(graph));
        Self { graph, reader, sorter, switcher: Switcher::default(), counter, keys: Vec::new(), neighbours: Vec::new() }
    }

    /// The order with the fewest crossings met on the way, and those.
    pub fn run(&mut self, mut order: Order, sweeps: Sweeps, first_side: Side) -> (Order, f64) {
        let (mut best, mut least) = (order.clone(), self.counter.read(self.graph, &order).cost(self.graph, &order));
        let mut failures = 0;
        for round in 0..sweeps.most {
            if least == 0.0 || failures > sweeps.patience {
                break;
            }
            self.sweep(&mut order, if round % 2 == 0 { first_side } else { first_side.opposite() }, sweeps.rule);
            if sweeps.switches > 0 {
                let on_tie = if round % 4 >= 2 { OnTie::Switch } else { OnTie::Stay };
                self.switcher.run(self.graph, &mut self.reader, &mut order, on_tie, sweeps.switches);
            }
            let cost = self.counter.read(self.graph, &order).cost(self.graph, &order);
            failures += 1;
            if cost < least {
                best.rows.clone_from(&order.rows);
                (least, failures) = (cost, 0);
            }
        }
        (best, least)
    }

    fn sweep(&mut self, order: &mut Order, side: Side, rule: Rule) {
        let graph = self.graph;
        self.key_clusters(order);
        self.reader.leave(graph, &[], side);
        let mut near_length = 0;
        for step in 0..order.rows.len() {
            let level = if side == DOWN { step } else { order.rows.len() - 1 - step };
            let row = &mut order.rows[level];
            self.keys.clear();
            for (position, &item) in row.iter().enumerate() {
                let key = match step {
                    0 => (position as f32 + 0.5) / row.len() as f32,
                    _ => self.key(item, side, rule) / (near_length as f32 * PORT_RANGE as f32),
                };
                self.keys.push(key);
            }
            self.join_chains(row, level);
            self.sorter.sort(graph, row, level, &self.keys, &self.reader);
            self.reader.leave(graph, row, side);
            near_length = row.len();
            if !graph.nesting.is_flat() {
                self.release_clusters(row);
            }
        }
    }

    /// Gives the nodes that edges within the row chain together their mean key, so that they stay neighbours.
    fn join_chains(&mut self, row: &[Item], level: usize) {
        let edges =
            self.graph.constraints_on(level).iter().filter(|constraint| constraint.ordered && constraint.weight > 0);
        if edges.clone().next().is_none() {
            return;
        }
        let positions: FxHashMap<Item, usize> = row.iter().copied().zip(0..).collect();
        let mut chains = DisjointSets::new(row.len());
        edges.for_each(|edge| chains.join(positions[&edge.left], positions[&edge.right]));
        let mut sums = vec![(0.0, 0.0); row.len()];
        for (position, key) in self.keys.iter().enumerate().filter(|(_, key)| !key.is_nan()) {
            let sum = &mut sums[chains.find(position)];
            *sum = (sum.0 + key, sum.1 + 1.0);
        }
        for (position, key) in self.keys.iter_mut().enumerate() {
            let (sum, count) = sums[chains.find(position)];
            *key = sum / count;
        }
    }

    /// NaN for an item without neighbours in the row before.
    #[inline]
    fn key(&mut self, item: Item, side: Side, rule: Rule) -> f32 {
        if let Kind::Link(_) = self.graph.kind(item) {
            return self.reader.left_at(item) as f32;
        }
        if rule == Rule::Barycenter {
            let (mut sum, mut weight) = (0, 0);
            self.reader.arrive(self.graph, item, 0, side, |segment| {
                sum += i64::from(segment.near) * i64::from(segment.weight);
                weight += i64::from(segment.weight);
            });
            return sum as f32 / weight as f32;
        }
        self.neighbours.clear();
        self.reader.arrive(self.graph, item, 0, side, |segment| self.neighbours.push(segment.near));
        self.neighbours.sort_unstable();
        match self.neighbours.len() {
            0 => f32::NAN,
            count => (self.neighbours[(count - 1) / 2] as f32 + self.neighbours[count / 2] as f32) / 2.0,
        }
    }

    /// Where a cluster begins, its place is settled for all its rows. So there it goes by all its outside neighbours.
    fn key_clusters(&mut self, order: &Order) {
        let graph = self.graph;
        if graph.nesting.is_flat() {
            return;
        }
        let mut places = IndexVec::filled(0.0, graph.items());
        for row in &order.rows {
            for (position, &item) in row.iter().enumerate() {
                places[item] = (position as f32 + 0.5) / row.len() as f32;
            }
        }
        let mut pulls = IndexVec::filled((0.0, 0.0), graph.nesting.len());
        for link in &graph.links {
            for side in BOTH {
                let [own, other] = [side, side.opposite()].map(|end| graph.nodes[link.ends[end]].cluster);
                for cluster in
                    graph.nesting.outwards(own).take_while(|&cluster| !graph.nesting.contains(cluster, other))
                {
                    pulls[cluster].0 += places[link.ends[side.opposite()].into()];
                    pulls[cluster].1 += 1.0;
                }
            }
        }
        for (key, &(sum, count)) in self.sorter.cluster_keys.iter_mut().zip(&pulls) {
            *key = sum / count;
        }
    }

    fn release_clusters(&mut self, row: &[Item]) {
        for &item in row {
            if let Kind::Border(cluster, LEFT) = self.graph.kind(item) {
                self.sorter.cluster_keys[cluster] = f32::NAN;
            }
        }
    }
}
