//! What clusters and ties add to the cost of the slots of a row.

use super::passage::accumulate;
use crate::layout::layered::graph::levels::{EDGE_WEIGHT, Item, LevelGraph};
use crate::layout::layered::ordering::crossings::{DISORDER, TRESPASS, hurdle, hurdle_sums, slot_clusters};

/// The cost of a slot that a node may not take.
pub const BARRED: i64 = i64::MAX / 1024;

pub struct Tolls {
    /// The node that is out of its row.
    pub lifted: Item,
    /// Around each slot; empty without clusters.
    clusters: Vec<u32>,
    /// The edges within the row that run past each slot; empty without ties.
    spanning: Vec<i32>,
    hurdles: Vec<i32>,
    positions: Vec<u32>,
}

impl Tolls {
    pub fn new(graph: &LevelGraph) -> Self {
        let positions = vec![0; if graph.ties.len() > 0 { graph.items() } else { 0 }];
        Self { lifted: 0, clusters: Vec::new(), spanning: Vec::new(), hurdles: Vec::new(), positions }
    }

    /// Turns to a row.
    #[inline]
    pub fn survey(&mut self, graph: &LevelGraph, row: &[Item], level: usize) {
        if !graph.nesting.is_flat() {
            self.clusters.clear();
            self.clusters.extend(slot_clusters(graph, row));
        }
        self.spanning.clear();
        let ties = graph.ties_on(level);
        if ties.is_empty() {
            return;
        }
        self.hurdles = hurdle_sums(graph, row, &mut self.positions);
        self.spanning.resize(row.len() + 1, 0);
        for tie in ties.iter().filter(|tie| tie.joined && tie.left != self.lifted && tie.right != self.lifted) {
            let [a, b] = [tie.left, tie.right].map(|item| self.positions[item as usize] as usize);
            self.spanning[a.min(b) + 1] += 1;
            self.spanning[a.max(b) + 1] -= 1;
        }
        accumulate(&mut self.spanning);
    }

    /// In the weight crossed, like the costs of a passage.
    #[inline]
    pub fn charge_link(&self, graph: &LevelGraph, link: usize, costs: &mut [i32]) {
        for (cost, &cluster) in costs.iter_mut().zip(&self.clusters) {
            *cost += i32::from(graph.is_foreign(cluster, link)) * TRESPASS / EDGE_WEIGHT;
        }
        for (cost, spanning) in costs.iter_mut().zip(&self.spanning) {
            *cost += spanning * EDGE_WEIGHT;
        }
    }

    /// For the lifted node, in the unit of a tangle.
    #[inline]
    pub fn charge_node(&self, graph: &LevelGraph, level: usize, costs: &mut [i64]) {
        let node = self.lifted;
        for (cost, &cluster) in costs.iter_mut().zip(&self.clusters) {
            *cost += if cluster == graph.nodes[node as usize].cluster { 0 } else { BARRED };
        }
        for (cost, spanning) in costs.iter_mut().zip(&self.spanning) {
            *cost += i64::from(spanning * hurdle(graph, node));
        }
        for tie in graph.ties_on(level).iter().filter(|tie| tie.left == node || tie.right == node) {
            let other = self.positions[(tie.left ^ tie.right ^ node) as usize] as usize;
            for (slot, cost) in costs.iter_mut().enumerate() {
                let on_the_left = slot <= other;
                let between = self.hurdles[slot] - self.hurdles[other + usize::from(!on_the_left)];
                let broken = tie.ordered && on_the_left != (tie.left == node);
                *cost += i64::from(i32::from(tie.joined) * between.abs() + i32::from(broken) * DISORDER);
            }
        }
    }
}
