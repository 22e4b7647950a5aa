//! `rank=same`, `min`, `source`, `max` and `sink`.

use std::collections::BTreeMap;

use crate::ids::NodeId;
use crate::layout::layered::layering::{Arc, DagNode, PerArc, PerNode};
use crate::layout::model::nesting::{self, Nesting, ROOT, Scope};
use crate::layout::model::report::Report;
use crate::layout::problem::{Problem, RankKind, RankSet};
use crate::layout::solution::{Subject, Warning};
use crate::support::disjoint::DisjointSets;
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pole {
    First,
    Last,
}

/// The nodes on the first or last level of a cluster.
#[derive(Clone, Copy)]
struct Extreme {
    member: NodeId,
    /// No other node may share the level.
    alone: bool,
}

pub struct RankSets {
    pub count: usize,
    pub set_of: IndexVec<NodeId, DagNode>,
    /// The innermost cluster of each node.
    clusters: IndexVec<NodeId, Scope>,
    extremes: BTreeMap<(Scope, Pole), Extreme>,
    /// Nodes that are asked to be both first and last.
    torn: Vec<NodeId>,
}

impl RankSets {
    pub fn of<'a>(problem: &Problem, rank_sets: impl Iterator<Item = &'a RankSet>) -> Self {
        Self::new(problem.nodes.iter().map(|node| nesting::number(node.cluster)).collect(), rank_sets)
    }

    pub fn new<'a>(clusters: IndexVec<NodeId, Scope>, rank_sets: impl Iterator<Item = &'a RankSet>) -> Self {
        let mut sets = DisjointSets::new(clusters.len());
        let mut extremes = BTreeMap::new();
        for rank_set in rank_sets {
            let Some(&member) = rank_set.nodes.first() else { continue };
            rank_set.nodes.iter().for_each(|node| sets.join(member.index(), node.index()));
            let (pole, alone) = match rank_set.kind {
                RankKind::Same => continue,
                RankKind::Min => (Pole::First, false),
                RankKind::Source => (Pole::First, true),
                RankKind::Max => (Pole::Last, false),
                RankKind::Sink => (Pole::Last, true),
            };
            let extreme = extremes.entry((nesting::number(rank_set.within), pole)).or_insert(Extreme { member, alone });
            extreme.alone |= alone;
            sets.join(extreme.member.index(), member.index());
        }
        let (set_of, count) = sets.number(clusters.len());
        let set_of: IndexVec<NodeId, DagNode> = set_of.into_iter().map(|set| DagNode::new(set as usize)).collect();
        let (poles, mut torn) = (extremes.clone(), Vec::new());
        extremes.retain(|&(scope, pole), last| {
            let same_set = |first: &Extreme| set_of[first.member] == set_of[last.member];
            let is_torn = pole == Pole::Last && poles.get(&(scope, Pole::First)).is_some_and(same_set);
            torn.extend(is_torn.then_some(last.member));
            !is_torn
        });
        Self { count, set_of, clusters, extremes, torn }
    }

    /// `named` gives the node of the problem that a warning speaks of.
    pub fn warn(&self, report: &mut Report, named: impl Fn(NodeId) -> NodeId) {
        for &node in &self.torn {
            let message = "it is asked to be on both the first and the last rank; the first is kept".to_owned();
            report.warnings.push(Warning { subject: Subject::Node(named(node)), message });
        }
    }

    /// Whether the set has the first level of all.
    pub fn is_first(&self, set: DagNode) -> bool {
        self.extremes.get(&(ROOT, Pole::First)).is_some_and(|first| self.set_of[first.member] == set)
    }

    /// Turns the arcs that point past a first or last level, and puts every other node of its cluster beyond it.
    /// `gap` gives the least length from an upper to a lower set, given whether the extreme one must be alone.
    pub fn bind_extremes(
        &self,
        nesting: &Nesting,
        arcs: &mut PerArc<Arc>,
        gap: impl Fn(DagNode, DagNode, bool) -> usize,
    ) {
        if self.extremes.is_empty() {
            return;
        }
        let scopes = self.clusters.iter().zip(&self.set_of).flat_map(|(&cluster, &set)| {
            let around = nesting.outwards(cluster).chain([ROOT]);
            around.filter(|&scope| self.has_extreme(scope)).map(move |scope| (scope, set))
        });
        let members = Lists::new(nesting.len(), scopes);
        let ends = arcs
            .entries()
            .filter(|(_, arc)| arc.is_edge)
            .flat_map(|(index, arc)| [arc.tail, arc.head].map(|set| (set, index)));
        let incident = Lists::new(self.count, ends);
        let mut marked = PerNode::filled(usize::MAX, self.count);
        // Inner clusters come first, so that the outer ones have the last word.
        for (round, (&(scope, pole), extreme)) in self.extremes.iter().rev().enumerate() {
            let set = self.set_of[extreme.member];
            let away = |other: DagNode| if pole == Pole::First { (set, other) } else { (other, set) };
            for &other in &members[scope] {
                if other != set && std::mem::replace(&mut marked[other], round) != round {
                    let (tail, head) = away(other);
                    arcs.push(Arc::constraint(tail, head, gap(tail, head, extreme.alone)));
                }
            }
            for &index in &incident[set] {
                let arc = &mut arcs[index];
                let other = arc.other(set);
                if marked[other] == round {
                    (arc.tail, arc.head) = away(other);
                }
            }
        }
    }

    /// For each set, the innermost cluster that holds all of it; the root for one at the first or last level of all.
    pub fn homes(&self, nesting: &Nesting) -> PerNode<Scope> {
        let mut homes = PerNode::filled(None, self.count);
        let members = self.clusters.iter().copied().zip(self.set_of.iter().copied());
        let extremes = self.extremes.iter().map(|(&(scope, _), extreme)| (scope, self.set_of[extreme.member]));
        for (cluster, set) in members.chain(extremes) {
            homes[set] = Some(homes[set].map_or(cluster, |home| nesting.common(home, cluster)));
        }
        homes.iter().map(|home| home.unwrap_or(ROOT)).collect()
    }

    fn has_extreme(&self, scope: Scope) -> bool {
        self.extremes.contains_key(&(scope, Pole::First)) || self.extremes.contains_key(&(scope, Pole::Last))
    }
}
