//! Finishes what the pivots began, by the primal-dual method for the dual of the layering problem, a minimum-cost flow.
//!
//! Levels are optimal when the pull of every node can flow, along tight arcs, to nodes that pull the other way. Each
//! round pushes what can be pushed (Goldberg and Tarjan, 1988), and then moves nodes so that arcs become tight on the
//! shortest ways from what is left. It takes a few dozen rounds on a graph that is wide and tangled, which is where
//! a pivot has to search most of the graph.

use std::collections::VecDeque;

use super::shortest_slacks;
use crate::layout::layered::layering::dag::Indexed;

const UNREACHED: u32 = u32::MAX;

pub struct Flow<'a> {
    dag: &'a Indexed<'a>,
    /// On each arc; only a tight one has any.
    pub amounts: Vec<i64>,
    excess: Vec<i64>,
    /// A lower bound on the arcs from each node to one that lacks flow.
    distances: Vec<u32>,
    work: u64,
}

impl<'a> Flow<'a> {
    pub fn new(dag: &'a Indexed<'a>, weights: &[i64]) -> Self {
        let mut excess = vec![0; dag.len()];
        for (arc, weight) in dag.arcs.iter().zip(weights) {
            excess[arc.tail as usize] += weight;
            excess[arc.head as usize] -= weight;
        }
        Self { dag, amounts: vec![0; dag.arcs.len()], excess, distances: vec![0; dag.len()], work: 0 }
    }

    /// Returns whether `levels` became optimal within the `budget`.
    pub fn optimise(&mut self, levels: &mut [i64], budget: u64) -> bool {
        while self.work < budget {
            let tight: Vec<bool> = self.dag.arcs.iter().map(|arc| arc.slack(levels) == 0).collect();
            while self.push_all(&tight) {
                if self.work >= budget {
                    return false;
                }
            }
            if self.excess.iter().all(|&excess| excess == 0) {
                return true;
            }
            let starts = self.excess.iter().map(|&excess| if excess > 0 { 0 } else { i64::MAX }).collect();
            let lifts = shortest_slacks(self.dag, levels, starts, |arc| self.amounts[arc as usize] > 0);
            let farthest = lifts.iter().copied().filter(|&lift| lift < i64::MAX).max().unwrap_or(0);
            levels.iter_mut().zip(lifts).for_each(|(level, lift)| *level -= lift.min(farthest));
            self.work += 2 * self.dag.size();
        }
        false
    }

    /// What can be pushed from `node` over one of its arcs.
    fn room(&self, node: u32, arc: u32, tight: &[bool]) -> i64 {
        match self.dag.arcs[arc as usize].tail == node {
            true if tight[arc as usize] => i64::MAX,
            _ => self.amounts[arc as usize],
        }
    }

    /// Measures the distances, and pushes until they are stale. Returns whether more may be left to push.
    fn push_all(&mut self, tight: &[bool]) -> bool {
        let by_distance = self.measure_distances(tight);
        let mut active: VecDeque<u32> =
            by_distance.into_iter().rev().filter(|&node| self.excess[node as usize] > 0).collect();
        let stale_at = self.work + 2 * self.dag.size();
        while let Some(node) = active.pop_front() {
            let mut nearest = UNREACHED;
            for &number in self.dag.incident(node) {
                let (arc, room) = (&self.dag.arcs[number as usize], self.room(node, number, tight));
                let other = arc.other(node) as usize;
                let is_nearer = self.distances[other] < self.distances[node as usize];
                let amount = if is_nearer { room.min(self.excess[node as usize]) } else { 0 };
                if amount > 0 {
                    self.amounts[number as usize] += if arc.tail == node { amount } else { -amount };
                    self.excess[node as usize] -= amount;
                    self.excess[other] += amount;
                    active.extend((1..=amount).contains(&self.excess[other]).then_some(other as u32));
                }
                if amount < room {
                    nearest = nearest.min(self.distances[other]);
                }
            }
            if self.excess[node as usize] > 0 {
                self.distances[node as usize] = nearest.saturating_add(1);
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
    fn measure_distances(&mut self, tight: &[bool]) -> Vec<u32> {
        let mut reached: Vec<u32> = self.dag.nodes().filter(|&node| self.excess[node as usize] < 0).collect();
        self.distances.fill(UNREACHED);
        reached.iter().for_each(|&node| self.distances[node as usize] = 0);
        let mut next = 0;
        while let Some(&node) = reached.get(next) {
            next += 1;
            for &arc in self.dag.incident(node) {
                let other = self.dag.arcs[arc as usize].other(node);
                if self.distances[other as usize] == UNREACHED && self.room(other, arc, tight) > 0 {
                    self.distances[other as usize] = self.distances[node as usize] + 1;
                    reached.push(other);
                }
            }
        }
        self.work += self.dag.size();
        reached
    }
}
