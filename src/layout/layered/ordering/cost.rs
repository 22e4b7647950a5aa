//! The one cost that every order is judged by, in crossings of two plain edges.
//!
//! It is the sum of what the edges cross (`crossings`), how far they travel (`geometry`), how far the nodes are from the
//! wish (`wish`), and what it costs that they left their levels (`level_prices`).

use super::crossings::Counter;
use super::geometry::Geometry;
use super::level_prices::LevelPrices;
use crate::layout::caps::MOST_SEEN;
use crate::layout::layered::graph::levels::{LevelGraph, Member, Order};

/// In crossings: a flaw that decides only between orders that cross alike. More accepts a crossing to be rid of several.
pub const BLEMISH: f32 = 0.1;

#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    /// What `Counter::cost` gives.
    pub crossing: f64,
    pub total: f64,
    /// Whether some node is not on its natural level, or stands against the wish.
    pub is_changed: bool,
}

/// Keeps the strips and the geometry of the last order that it has read.
pub struct Scorer<'a> {
    pub graph: &'a LevelGraph,
    pub prices: LevelPrices,
    pub counter: Counter,
    pub geometry: Geometry,
    /// Those of the nodes of one row.
    keys: Vec<f32>,
    nodes: Vec<Member>,
    /// Of the wish, whose keys alone then tell the order.
    is_one_family: bool,
}

impl<'a> Scorer<'a> {
    pub fn new(graph: &'a LevelGraph) -> Self {
        let (prices, keys, nodes) = Default::default();
        let is_one_family = graph.wish.places.iter().all(|place| place.family == 0);
        Self { graph, prices, counter: Counter::new(graph), geometry: Geometry::new(graph), keys, nodes, is_one_family }
    }

    pub fn score(&mut self, order: &Order) -> Score {
        self.counter.read(self.graph, order);
        self.rescore(order)
    }

    /// The strips must be those of the order.
    pub fn rescore(&mut self, order: &Order) -> Score {
        let graph = self.graph;
        let crossing = self.counter.cost(graph, order);
        let geometry = self.geometry.estimate(graph, order, &self.counter.strips);
        let against = self.pairs_against_wish(order);
        let has_prices = !self.prices.natural.is_empty();
        let levels = if has_prices { self.prices.of(graph, order) } else { 0.0 };
        let total = crossing + geometry + against as f64 * f64::from(graph.wish.penalty) + levels;
        Score { crossing, total, is_changed: against > 0 || (has_prices && order.levels != self.prices.natural) }
    }

    pub fn pairs_against_wish(&mut self, order: &Order) -> usize {
        let (graph, mut pairs) = (self.graph, 0);
        for row in order.rows.iter().filter(|_| !graph.wish.places.is_empty()) {
            self.nodes.clear();
            self.nodes.extend(row.iter().filter_map(|&item| graph.node_of(item)));
            self.keys.clear();
            self.keys.extend(self.nodes.iter().map(|&node| graph.wish.places[node].key));
            for (place, (&right, &key)) in self.nodes.iter().zip(&self.keys).enumerate() {
                let on_the_left = place.saturating_sub(MOST_SEEN)..place;
                pairs += match self.is_one_family {
                    true => self.keys[on_the_left].iter().map(|&left| u32::from(left > key)).sum::<u32>() as usize,
                    false => self.nodes[on_the_left].iter().filter(|&&left| graph.is_against_wish(left, right)).count(),
                };
            }
        }
        pairs
    }
}

/// The cheapest order met so far.
#[derive(Clone)]
pub struct Best {
    pub order: Order,
    pub score: Score,
    /// An order that departs from the wish counts only if it has fewer visible faults than this.
    pub faults_to_beat: Option<u64>,
}

impl Best {
    /// `scorer` has just scored the order.
    pub fn offer(&mut self, scorer: &mut Scorer, order: &Order, score: Score) {
        let mut shows_gain = |most| scorer.counter.visible_faults(scorer.graph, order) < most;
        if score.total < self.score.total
            && self.faults_to_beat.filter(|_| score.is_changed).is_none_or(&mut shows_gain)
        {
            self.order.clone_from(order);
            self.score = score;
        }
    }
}
