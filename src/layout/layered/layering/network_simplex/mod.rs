//! Network simplex: the layering with the least total weighted span.
//!
//! Gansner, Koutsofios, North and Vo, "A technique for drawing directed graphs" (1993). A spanning tree of tight arcs
//! fixes the levels; an arc with a negative cut value leaves the tree, and the arc with the least slack across the
//! same cut enters it.
//!
//! Departures, which keep a pivot local and the whole near linear on sparse graphs:
//! - The smallest subtree pivots first, and the search for the entering arc stops at the first tight one.
//! - Subtree sizes stand in for postorder numbers, so that only the pivot's cycle is updated.
//! - Pivots that drag on, or cycle, give way to a flow algorithm.
//! - Of all optimal layerings the one with every node highest is returned, whatever the pivots were.

mod flow;
mod tree;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use self::flow::Flow;
use self::tree::{NONE, Tree};
use super::dag::Indexed;

/// The steps that pivots may take, for each node and arc, before `Flow` takes over. Sparse graphs need far fewer.
const PIVOT_STEPS: u64 = 60;
/// With a smaller budget for each node and arc, `Flow` would seldom finish, and is not started.
const FEWEST_FLOW_STEPS: u64 = 200;

/// The levels, and whether they are optimal: after the pivots, the search has `budget` steps.
pub(super) fn layer(dag: &Indexed, budget: u64) -> (Vec<u32>, bool) {
    solve(dag, PIVOT_STEPS * dag.size(), budget)
}

pub(super) fn solve(dag: &Indexed, pivot_budget: u64, flow_budget: u64) -> (Vec<u32>, bool) {
    let weights = whole_weights(dag);
    let mut tree = Tree::tight(dag, &weights);
    if (0..dag.arcs.len()).all(|arc| weights[arc] == 0 || tree.slack(arc as u32) == 0) {
        return (highest(dag, &tree.levels, |arc| weights[arc as usize] > 0), true);
    }
    let optimal = Simplex::new(dag, &mut tree).run(pivot_budget);
    if !optimal && flow_budget > FEWEST_FLOW_STEPS * dag.size() {
        let (mut flow, mut levels) = (Flow::new(dag, &weights), tree.levels.clone());
        if flow.optimise(&mut levels, flow_budget) {
            return (highest(dag, &levels, |arc| flow.amounts[arc as usize] > 0), true);
        }
    }
    (highest(dag, &tree.levels, |arc| tree.carries_flow(arc)), optimal)
}

/// Weights in fixed point, so that cut values are exact. An edge without weight gets the least there is, which keeps
/// it short where that costs nothing.
fn whole_weights(dag: &Indexed) -> Vec<i64> {
    let total: f64 = dag.arcs.iter().map(|arc| arc.weight).sum();
    let scale = 2f64.powi(60 - total.max(1.0).log2().ceil() as i32);
    dag.arcs.iter().map(|arc| ((arc.weight * scale) as i64).max(i64::from(arc.is_edge))).collect()
}

/// Lifts every node as far as it goes while the `rigid` arcs stay tight.
fn highest(dag: &Indexed, levels: &[i64], rigid: impl Fn(u32) -> bool) -> Vec<u32> {
    let lifts = shortest_slacks(dag, levels, levels.to_vec(), rigid);
    levels.iter().zip(lifts).map(|(level, lift)| u32::try_from(level - lift).unwrap_or(u32::MAX)).collect()
}

/// Dijkstra's algorithm: how far each node can be lifted, if it may go no further than `lifts` says to begin with.
fn shortest_slacks(dag: &Indexed, levels: &[i64], mut lifts: Vec<i64>, rigid: impl Fn(u32) -> bool) -> Vec<i64> {
    let mut seeds: Vec<(i64, u32)> = lifts.iter().copied().zip(0..).filter(|seed| seed.0 < i64::MAX).collect();
    seeds.sort_unstable_by_key(|seed| Reverse(seed.0));
    let mut settled = vec![false; dag.len()];
    let mut queue = BinaryHeap::new();
    let mut same_lift = Vec::new();
    loop {
        let seed_is_next = queue.peek().is_none_or(|Reverse(queued)| seeds.last().is_some_and(|seed| seed < queued));
        let next = if seed_is_next { seeds.pop() } else { queue.pop().map(|Reverse(queued)| queued) };
        let Some((_, node)) = next else { return lifts };
        same_lift.push(node);
        while let Some(node) = same_lift.pop() {
            if std::mem::replace(&mut settled[node as usize], true) {
                continue;
            }
            for &number in dag.incident(node) {
                let arc = &dag.arcs[number as usize];
                let (other, slack) = (arc.other(node), arc.slack(levels));
                let lift = lifts[node as usize] + slack;
                if lift < lifts[other as usize] && (arc.tail == node || rigid(number)) {
                    lifts[other as usize] = lift;
                    if slack == 0 { same_lift.push(other) } else { queue.push(Reverse((lift, other))) }
                }
            }
        }
    }
}

struct Simplex<'a, 'b> {
    dag: &'a Indexed<'a>,
    tree: &'b mut Tree<'a>,
    /// Nodes whose arc to the parent may have a negative cut value, by the size of their subtree.
    candidates: BinaryHeap<Reverse<(u32, u32)>>,
    queued: Vec<bool>,
    /// `stamp` for a node known to lie outside the subtree of the current pivot, `stamp + 1` for one inside.
    sides: Vec<u64>,
    stamp: u64,
    subtree: Vec<u32>,
    path: Vec<u32>,
    work: u64,
}

impl<'a, 'b> Simplex<'a, 'b> {
    fn new(dag: &'a Indexed<'a>, tree: &'b mut Tree<'a>) -> Self {
        let (queued, sides) = (vec![false; dag.len()], vec![0; dag.len()]);
        let (subtree, path) = (Vec::new(), Vec::new());
        Self { dag, tree, candidates: BinaryHeap::new(), queued, sides, stamp: 0, subtree, path, work: 0 }
    }

    fn run(&mut self, budget: u64) -> bool {
        self.dag.nodes().for_each(|node| self.consider(node));
        while let Some(top) = self.smallest_negative() {
            if self.work >= budget {
                return false;
            }
            self.pivot(top);
        }
        true
    }

    fn consider(&mut self, node: u32) {
        if self.tree.cut_value(node) < 0 && !std::mem::replace(&mut self.queued[node as usize], true) {
            self.candidates.push(Reverse((self.tree.size(node), node)));
        }
    }

    fn smallest_negative(&mut self) -> Option<u32> {
        loop {
            let Reverse((size, node)) = self.candidates.pop()?;
            self.queued[node as usize] = false;
            if self.tree.size(node) > 2 * size {
                self.consider(node);
            } else if self.tree.cut_value(node) < 0 {
                return Some(node);
            }
        }
    }

    /// Replaces the arc above `top`.
    fn pivot(&mut self, top: u32) {
        let rises = self.dag.arcs[self.tree.parent_arc(top) as usize].tail == top;
        let (slack, entering) = self.entering_arc(top, rises);
        if slack > 0 {
            for &node in &self.subtree {
                self.tree.levels[node as usize] += if rises { -slack } else { slack };
            }
        }
        let arc = &self.dag.arcs[entering as usize];
        let mut changed = std::mem::take(&mut self.path);
        self.tree.rehang(top, if rises { arc.head } else { arc.tail }, entering, &mut changed);
        self.work += changed.len() as u64;
        changed.drain(..).for_each(|node| self.consider(node));
        self.path = changed;
    }

    /// The least slack, and its arc, among those that stop the subtree. Unless that is 0, all of `subtree` is listed.
    fn entering_arc(&mut self, top: u32, rises: bool) -> (i64, u32) {
        self.stamp += 2;
        self.sides[top as usize] = self.stamp + 1;
        self.subtree.clear();
        self.subtree.push(top);
        let mut best = (i64::MAX, NONE);
        let mut next = 0;
        while let Some(&node) = self.subtree.get(next) {
            next += 1;
            let incident = self.dag.incident(node);
            self.work += incident.len() as u64;
            for &number in incident {
                let arc = &self.dag.arcs[number as usize];
                let other = arc.other(node);
                if self.tree.parent_arc(other) == number {
                    self.sides[other as usize] = self.stamp + 1;
                    self.subtree.push(other);
                } else if (arc.head == node) == rises {
                    let found = (self.tree.slack(number), number);
                    if found < best && !self.lies_under(other, top) {
                        best = found;
                        if best.0 == 0 {
                            return best;
                        }
                    }
                }
            }
        }
        best
    }

    fn lies_under(&mut self, mut node: u32, top: u32) -> bool {
        while self.sides[node as usize] < self.stamp && self.tree.size(node) < self.tree.size(top) {
            self.path.push(node);
            node = self.tree.parent(node);
        }
        let side = self.sides[node as usize].max(self.stamp);
        self.work += self.path.len() as u64;
        self.path.drain(..).for_each(|passed| self.sides[passed as usize] = side);
        side > self.stamp
    }
}
