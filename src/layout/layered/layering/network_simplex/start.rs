//! The feasible levels that network simplex starts from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::layout::layered::layering::dag::{DagNode, Indexed, Levels, PerNode};
use crate::layout::layered::layering::longest_path;
use crate::layout::layered::layering::measure::weighted_span;

pub struct Start {
    pub levels: PerNode<i64>,
    /// Whether nodes hang from their predecessors, rather than stand on their successors.
    pub from_top: bool,
}

impl Start {
    /// The shorter of the two longest-path layerings.
    pub fn shorter(dag: &Indexed) -> Self {
        let (high, low) = (longest_path::room_above(dag), longest_path::layer(dag));
        let from_top = weighted_span(dag.arcs, &high) <= weighted_span(dag.arcs, &low);
        Self { levels: signed(if from_top { &high } else { &low }), from_top }
    }

    /// Every node as high as can be. Then, of the groups that tight arcs hold together, the smallest moves until it
    /// meets another, and so on. A node moves only when its group then doubles, so this takes O(arcs log nodes).
    pub fn from_the_top(dag: &Indexed) -> Self {
        let mut levels = signed(&longest_path::room_above(dag));
        let (mut group_of, mut groups) = tight_groups(dag, &levels);
        let sized = groups.entries().filter(|(_, nodes)| !nodes.is_empty());
        let mut smallest: BinaryHeap<_> = sized.map(|(group, nodes)| Reverse((nodes.len(), group))).collect();
        while let Some(Reverse((size, group))) = smallest.pop() {
            if size != groups[group].len() {
                continue;
            }
            let arcs = groups[group].iter().flat_map(|&node| dag.outgoing(node).chain(dag.incoming(node)));
            let leaving = arcs.filter(|arc| group_of[arc.tail] != group_of[arc.head]);
            let Some(arc) = leaving.min_by_key(|arc| arc.slack(&levels)) else { continue };
            let (shift, other) = match group_of[arc.tail] == group {
                true => (arc.slack(&levels), group_of[arc.head]),
                false => (-arc.slack(&levels), group_of[arc.tail]),
            };
            for node in std::mem::take(&mut groups[group]) {
                levels[node] += shift;
                group_of[node] = other;
                groups[other].push(node);
            }
            smallest.push(Reverse((groups[other].len(), other)));
        }
        Self { levels, from_top: true }
    }
}

fn signed(levels: &Levels) -> PerNode<i64> {
    levels.iter().map(|&level| level as i64).collect()
}

/// The first node of each node's group, and under that node all of the group.
fn tight_groups(dag: &Indexed, levels: &PerNode<i64>) -> (PerNode<DagNode>, PerNode<Vec<DagNode>>) {
    let mut group_of: PerNode<DagNode> = dag.nodes().collect();
    let (mut groups, mut seen, mut pending) = (dag.per_node(Vec::new()), dag.per_node(false), Vec::new());
    for first in dag.nodes() {
        pending.push(first);
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                group_of[node] = first;
                groups[first].push(node);
                let arcs = dag.incident(node).iter().rev().map(|&arc| &dag.arcs[arc]);
                pending.extend(arcs.filter(|arc| arc.slack(levels) == 0).map(|arc| arc.other(node)));
            }
        }
    }
    (group_of, groups)
}
