//! What clusters and constraints add to the cost of the slots of a row.

use super::passage::accumulate;
use crate::layout::layered::graph::levels::{EDGE_WEIGHT, Item, LevelGraph, LinkId, Member};
use crate::layout::layered::ordering::cost::{DISORDER, TRESPASS, flat_cost, flat_cost_sums, slot_clusters};
use crate::layout::model::nesting::Scope;
use crate::support::index::IndexVec;

/// The cost of a slot that a node may not take.
pub const BARRED: i64 = i64::MAX / 1024;

pub struct Penalties {
    /// The node that is out of its row.
    pub lifted: Member,
    /// Around each slot; empty without clusters.
    clusters: Vec<Scope>,
    /// The edges within the row that run past each slot; empty without constraints.
    spanning: Vec<i32>,
    flat_costs: Vec<i32>,
    positions: IndexVec<Item, usize>,
}

impl Penalties {
    pub fn new(graph: &LevelGraph) -> Self {
        let positions = IndexVec::filled(0, if graph.has_constraints() { graph.items() } else { 0 });
        Self {
            lifted: Member::default(),
            clusters: Vec::new(),
            spanning: Vec::new(),
            flat_costs: Vec::new(),
            positions,
        }
    }

    /// Turns to a row.
    #[inline]
    pub fn survey(&mut self, graph: &LevelGraph, row: &[Item], level: usize) {
        if !graph.nesting.is_flat() {
            self.clusters.clear();
            self.clusters.extend(slot_clusters(graph, row));
        }
        self.spanning.clear();
        let constraints = graph.constraints_on(level);
        if constraints.is_empty() {
            return;
        }
        self.flat_costs = flat_cost_sums(graph, row, &mut self.positions);
        self.spanning.resize(row.len() + 1, 0);
        for constraint in constraints.iter().filter(|constraint| {
            constraint.joined && constraint.left != self.lifted.into() && constraint.right != self.lifted.into()
        }) {
            let [a, b] = [constraint.left, constraint.right].map(|item| self.positions[item]);
            self.spanning[a.min(b) + 1] += 1;
            self.spanning[a.max(b) + 1] -= 1;
        }
        accumulate(&mut self.spanning);
    }

    /// In the weight crossed, like the costs of a passage.
    #[inline]
    pub fn charge_link(&self, graph: &LevelGraph, link: LinkId, costs: &mut [i32]) {
        for (cost, &cluster) in costs.iter_mut().zip(&self.clusters) {
            *cost += i32::from(graph.is_foreign(cluster, link)) * TRESPASS / EDGE_WEIGHT;
        }
        for (cost, spanning) in costs.iter_mut().zip(&self.spanning) {
            *cost += spanning * EDGE_WEIGHT;
        }
    }

    /// For the lifted node, in the unit of the crossing cost.
    #[inline]
    pub fn charge_node(&self, graph: &LevelGraph, level: usize, costs: &mut [i64]) {
        let node = Item::from(self.lifted);
        for (cost, &cluster) in costs.iter_mut().zip(&self.clusters) {
            *cost += if cluster == graph.nodes[self.lifted].cluster { 0 } else { BARRED };
        }
        for (cost, spanning) in costs.iter_mut().zip(&self.spanning) {
            *cost += i64::from(spanning * flat_cost(graph, node));
        }
        for constraint in
            graph.constraints_on(level).iter().filter(|constraint| constraint.left == node || constraint.right == node)
        {
            let other = self.positions[if constraint.left == node { constraint.right } else { constraint.left }];
            for (slot, cost) in costs.iter_mut().enumerate() {
                let on_the_left = slot <= other;
                let between = self.flat_costs[slot] - self.flat_costs[other + usize::from(!on_the_left)];
                let broken = constraint.ordered && on_the_left != (constraint.left == node);
                *cost += i64::from(i32::from(constraint.joined) * between.abs() + i32::from(broken) * DISORDER);
            }
        }
    }
}
