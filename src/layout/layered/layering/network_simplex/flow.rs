//! Finishes what the pivots began, by the primal-dual method for the dual of the layering problem, a minimum-cost flow.
//!
//! Levels are optimal when the pull of every node can flow, along tight arcs, to nodes that pull the other way. Each
//! round pushes what can be pushed (Goldberg and Tarjan, 1988), and then moves nodes so that arcs become tight on the
//! shortest ways from what is left. It takes a few dozen rounds on a graph that is wide and tangled, which is where
//! a pivot has to search most of the graph.

use std::collections::VecDeque;

use super::shortest_slacks;
use crate::layout::layered::layering::dag::{ArcId, DagNode, Indexed, PerArc, PerNode};

const UNREACHED: u32 = u32::MAX;

pub struct Flow<'a> {
    dag: &'a Indexed<'a>,
    /// On each arc; only a tight one has any.
    pub amounts: PerArc<i64>,
    excess: PerNode<i64>,
    /// A lower bound on the arcs from each node to one that lacks flow.
    distances: PerNode<u32>,
    work: u64,
}

impl<'a> Flow<'a> {
    pub fn new(dag: &'a Indexed<'a>, weights: &[i64]) -> Self {
        let mut excess = dag.per_node(0);
        for (arc, weight) in dag.arcs.iter().zip(weights) {
            excess[arc.tail] += weight;
            excess[arc.head] -= weight;
        }
        Self { dag, amounts: PerArc::filled(0, dag.arcs.len()), excess, distances: dag.per_node(0), work: 0 }
    }

    /// Returns whether `levels` became optimal within the `budget`.
    pub fn optimise(&mut self, levels: &mut PerNode<i64>, budget: u64) -> bool {
        while self.work < budget {
            let tight: PerArc<bool> = self.dag.arcs.iter().map(|arc| arc.slack(levels) == 0).collect();
            while self.push_all(&tight) {
                if self.work >= budget {
                    return false;
                }
            }
            if self.excess.iter().all(|&excess| excess == 0) {
                return true;
            }
            let starts = self.excess.iter().map(|&excess| if excess > 0 { 0 } else { i64::MAX }).collect();
            let lifts = shortest_slacks(self.dag, levels, starts, |arc| self.amounts[arc] > 0);
            let farthest = lifts.iter().copied().filter(|&lift| lift < i64::MAX).max().unwrap_or(0);
            levels.iter_mut().zip(&lifts).for_each(|(level, lift)| *level -= farthest.min(*lift));
            self.work += 2 * self.dag.size();
        }
        false
    }

    /// What can be pushed from `node` over one of its arcs.
    fn room(&self, node: DagNode, arc: ArcId, tight: &PerArc<bool>) -> i64 {
        match self.dag.arcs[arc].tail == node {
            true if tight[arc] => i64::MAX,
            _ => self.amounts[arc],
        }
    }

    /// Measures the distances, and pushes until they are stale. Returns whether more may be left to push.
    fn push_all(&mut self, tight: &PerArc<bool>) -> bool {
        let by_distance = self.measure_distances(tight);
        let mut active: VecDeque<DagNode> =
            by_distance.into_iter().rev().filter(|&node| self.excess[node] > 0).collect();
        let stale_at = self.work + 2 * self.dag.size();
        while let Some(node) = active.pop_front() {
            let mut nearest = UNREACHED;
            for &number in self.dag.incident(node) {
                let (arc, room) = (&self.dag.arcs[number], self.room(node, number, tight));
                let other = arc.other(node);
                let is_nearer = self.distances[other] < self.distances[node];
                let amount = if is_nearer { room.min(self.excess[node]) } else { 0 };
                if amount > 0 {
                    self.amounts[number] += if arc.tail == node { amount } else { -amount };
                    self.excess[node] -= amount;
                    self.excess[other] += amount;
                    active.extend((1..=amount).contains(&self.excess[other]).then_some(other));
                }
                if amount < room {
                    nearest = nearest.min(self.distances[other]);
                }
            }
            if self.excess[node] > 0 {
                self.distances[node] = nearest.saturating_add(1);
                active.extend((nearest != UNREACHED).then_some(node));
            }
            self.work += self.dag.incident(node).len() as u64;
            if self.work > stale_at {
                return true;
            }
        }
        false
    }

    /// Returns the nodes that are reached, the nearest first.
    fn measure_distances(&mut self, tight: &PerArc<bool>) -> Vec<DagNode> {
        let mut reached: Vec<DagNode> = self.dag.nodes().filter(|&node| self.excess[node] < 0).collect();
        self.distances.fill(UNREACHED);
        reached.iter().for_each(|&node| self.distances[node] = 0);
        let mut next = 0;
        while let Some(&node) = reached.get(next) {
            next += 1;
            for &arc in self.dag.incident(node) {
                let other = self.dag.arcs[arc].other(node);
                if self.distances[other] == UNREACHED && self.room(other, arc, tight) > 0 {
                    self.distances[other] = self.distances[node] + 1;
                    reached.push(other);
                }
            }
        }
        self.work += self.dag.size();
        reached
    }
}
