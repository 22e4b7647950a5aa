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
//! - Of all optimal layerings the one with every node highest is returned by `layer`, whatever the pivots were.

mod as_dot;
mod flow;
mod start;
mod tree;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use self::flow::Flow;
use self::start::Start;
use self::tree::Tree;
use super::dag::{ArcId, DagNode, Indexed, Levels, PerArc, PerNode};
use crate::support::sorting::Sorting;

/// The steps that pivots may take, for each node and arc, before `Flow` takes over. Sparse graphs need far fewer.
const PIVOT_STEPS: u64 = 60;
/// With a smaller budget for each node and arc, `Flow` would seldom finish, and is not started.
const FEWEST_FLOW_STEPS: u64 = 200;
/// On a graph that needs more, the choice among equal layerings is not worth the slower pivots.
const STEPS_AS_DOT: u64 = 100_000;

/// The levels, and whether they are optimal: after the pivots, the search has `budget` steps.
pub(super) fn layer(dag: &Indexed, budget: u64) -> (Levels, bool) {
    solve(dag, PIVOT_STEPS * dag.size(), budget)
}

pub(super) fn solve(dag: &Indexed, pivot_budget: u64, flow_budget: u64) -> (Levels, bool) {
    let weights = whole_weights(dag);
    let mut tree = Tree::tight(dag, &weights, Start::shorter(dag));
    if dag.arcs.ids().all(|arc| weights[arc] == 0 || tree.slack(arc) == 0) {
        return (highest(dag, &tree.levels, |arc| weights[arc] > 0), true);
    }
    let optimal = Simplex::new(dag, &mut tree).run(pivot_budget);
    if !optimal && flow_budget > FEWEST_FLOW_STEPS * dag.size() {
        let (mut flow, mut levels) = (Flow::new(dag, &weights), tree.levels.clone());
        if flow.optimise(&mut levels, flow_budget) {
            return (highest(dag, &levels, |arc| flow.amounts[arc] > 0), true);
        }
    }
    (highest(dag, &tree.levels, |arc| tree.carries_flow(arc)), optimal)
}

/// The optimum that `dot` reaches, or that of `layer` if its pivots drag on.
pub(super) fn layer_as_dot(dag: &Indexed, budget: u64) -> (Levels, bool) {
    let weights =
        whole_weights(dag).iter().zip(dag.arcs).map(|(&whole, arc)| if arc.weight > 0.0 { whole } else { 0 }).collect();
    as_dot::layer(dag, &weights, STEPS_AS_DOT).map_or_else(|| layer(dag, budget), |levels| (levels, true))
}

/// Weights in fixed point, so that cut values are exact. An edge without weight gets the least there is, which keeps
/// it short where that costs nothing.
fn whole_weights(dag: &Indexed) -> PerArc<i64> {
    let total: f64 = dag.arcs.iter().map(|arc| arc.weight).sum();
    let scale = 2f64.powi(60 - (total.ceil() as u128).next_power_of_two().ilog2() as i32);
    dag.arcs.iter().map(|arc| ((arc.weight * scale) as i64).max(i64::from(arc.is_edge))).collect()
}

/// Lifts every node as far as it goes while the `rigid` arcs stay tight.
fn highest(dag: &Indexed, levels: &PerNode<i64>, rigid: impl Fn(ArcId) -> bool) -> Levels {
    let lifts = shortest_slacks(dag, levels, levels.clone(), rigid);
    levels.iter().zip(&lifts).map(|(level, lift)| (level - lift) as usize).collect()
}

/// Dijkstra's algorithm: how far each node can be lifted, if it may go no further than `lifts` says to begin with.
fn shortest_slacks(
    dag: &Indexed,
    levels: &PerNode<i64>,
    mut lifts: PerNode<i64>,
    rigid: impl Fn(ArcId) -> bool,
) -> PerNode<i64> {
    let mut seeds: Vec<(i64, DagNode)> =
        lifts.iter().copied().zip(dag.nodes()).filter(|seed| seed.0 < i64::MAX).collect();
    seeds.order_by_key(|seed| Reverse(seed.0));
    let mut settled = dag.per_node(false);
    let mut queue = BinaryHeap::new();
    let mut same_lift = Vec::new();
    loop {
        let seed_is_next = queue.peek().is_none_or(|Reverse(queued)| seeds.last().is_some_and(|seed| seed < queued));
        let next = if seed_is_next { seeds.pop() } else { queue.pop().map(|Reverse(queued)| queued) };
        let Some((_, node)) = next else { return lifts };
        same_lift.push(node);
        while let Some(node) = same_lift.pop() {
            if std::mem::replace(&mut settled[node], true) {
                continue;
            }
            for &number in dag.incident(node) {
                let arc = &dag.arcs[number];
                let (other, slack) = (arc.other(node), arc.slack(levels));
                let lift = lifts[node] + slack;
                if lift < lifts[other] && (arc.tail == node || rigid(number)) {
                    lifts[other] = lift;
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
    candidates: BinaryHeap<Reverse<(u32, DagNode)>>,
    queued: PerNode<bool>,
    /// `stamp` for a node known to lie outside the subtree of the current pivot, `stamp + 1` for one inside.
    sides: PerNode<u64>,
    stamp: u64,
    subtree: Vec<DagNode>,
    path: Vec<DagNode>,
    work: u64,
}

impl<'a, 'b> Simplex<'a, 'b> {
    fn new(dag: &'a Indexed<'a>, tree: &'b mut Tree<'a>) -> Self {
        let (queued, sides) = (dag.per_node(false), dag.per_node(0));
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

    fn consider(&mut self, node: DagNode) {
        if self.tree.cut_value(node) < 0 && !std::mem::replace(&mut self.queued[node], true) {
            self.candidates.push(Reverse((self.tree.size(node), node)));
        }
    }

    fn smallest_negative(&mut self) -> Option<DagNode> {
        loop {
            let Reverse((size, node)) = self.candidates.pop()?;
            self.queued[node] = false;
            if self.tree.size(node) > 2 * size {
                self.consider(node);
            } else if self.tree.cut_value(node) < 0 {
                return Some(node);
            }
        }
    }

    /// Replaces the arc above `top`.
    fn pivot(&mut self, top: DagNode) {
        let rises = self.tree.is_tail(top);
        let Some((slack, entering)) = self.entering_arc(top, rises) else { return };
        if slack > 0 {
            for &node in &self.subtree {
                self.tree.levels[node] += if rises { -slack } else { slack };
            }
        }
        let arc = &self.dag.arcs[entering];
        let mut changed = std::mem::take(&mut self.path);
        self.tree.rehang(top, if rises { arc.head } else { arc.tail }, entering, &mut changed);
        self.work += changed.len() as u64;
        changed.drain(..).for_each(|node| self.consider(node));
        self.path = changed;
    }

    /// The least slack, and its arc, among those that stop the subtree. Unless that is 0, all of `subtree` is listed.
    fn entering_arc(&mut self, top: DagNode, rises: bool) -> Option<(i64, ArcId)> {
        self.stamp += 2;
        self.sides[top] = self.stamp + 1;
        self.subtree.clear();
        self.subtree.push(top);
        let mut best = None;
        let mut next = 0;
        while let Some(&node) = self.subtree.get(next) {
            next += 1;
            let incident = self.dag.incident(node);
            self.work += incident.len() as u64;
            for &number in incident {
                let arc = &self.dag.arcs[number];
                let other = arc.other(node);
                if self.tree.parent_arc(other) == Some(number) {
                    self.sides[other] = self.stamp + 1;
                    self.subtree.push(other);
                } else if (arc.head == node) == rises {
                    let found = (self.tree.slack(number), number);
                    if best.is_none_or(|best| found < best) && !self.lies_under(other, top) {
                        best = Some(found);
                        if found.0 == 0 {
                            return best;
                        }
                    }
                }
            }
        }
        best
    }

    fn lies_under(&mut self, mut node: DagNode, top: DagNode) -> bool {
        while self.sides[node] < self.stamp
            && self.tree.size(node) < self.tree.size(top)
            && let Some(parent) = self.tree.parent(node)
        {
            self.path.push(node);
            node = parent;
        }
        let side = self.sides[node].max(self.stamp);
        self.work += self.path.len() as u64;
        self.path.drain(..).for_each(|passed| self.sides[passed] = side);
        side > self.stamp
    }
}
