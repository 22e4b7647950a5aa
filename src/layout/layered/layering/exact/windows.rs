//! The range of levels that each node can lie on.

use std::ops::RangeInclusive;

use super::Deadline;
use super::level_bound::LevelBound;
use crate::layout::layered::layering::dag::{DagNode, Indexed, PerNode};

/// Beyond any level, yet safe to add to.
pub const FAR: i64 = i64::MAX / 4;

#[derive(Clone)]
pub struct Windows {
    pub first: PerNode<i64>,
    pub last: PerNode<i64>,
}

impl Windows {
    /// `None` if the longest path does not fit.
    pub fn within(dag: &Indexed, height: usize) -> Option<Self> {
        Self { first: dag.per_node(0), last: dag.per_node(height as i64 - 1) }.confined(dag, &[])
    }

    /// Nothing is known. Levels then count from whichever node is confined first.
    pub fn open(dag: &Indexed) -> Self {
        Self { first: dag.per_node(-FAR), last: dag.per_node(FAR) }
    }

    /// With some nodes held between a first and a last level, and all that follows. `None` if a window closes.
    pub fn confined(&self, dag: &Indexed, ranges: &[(DagNode, RangeInclusive<i64>)]) -> Option<Self> {
        let Self { mut first, mut last } = self.clone();
        for (node, range) in ranges.iter().cloned() {
            first[node] = first[node].max(*range.start());
            last[node] = last[node].min(*range.end());
        }
        for arc in dag.order.iter().flat_map(|&node| dag.outgoing(node)) {
            first[arc.head] = first[arc.head].max(first[arc.tail] + arc.min_length as i64);
        }
        for arc in dag.order.iter().rev().flat_map(|&node| dag.incoming(node)) {
            last[arc.tail] = last[arc.tail].min(last[arc.head] - arc.min_length as i64);
        }
        first.iter().zip(&last).all(|(first, last)| first <= last).then_some(Self { first, last })
    }

    /// Trims from each window the end levels on which the node would force a level past `max_width`. `None` if a
    /// window closes.
    pub fn shaved(mut self, dag: &Indexed, bound: &mut LevelBound, max_width: f64, clock: &Deadline) -> Option<Self> {
        let mut trimmed = true;
        while std::mem::take(&mut trimmed) {
            for (node, from_top) in dag.nodes().flat_map(|node| [(node, true), (node, false)]) {
                while !clock.is_up() {
                    let level = if from_top { self.first[node] } else { self.last[node] };
                    let there = self.confined(dag, &[(node, level..=level)])?;
                    if !(level - 1..=level + 1).any(|near| bound.exceeds(&there, near, max_width)) {
                        break;
                    }
                    let rest = if from_top { (node, level + 1..=FAR) } else { (node, -FAR..=level - 1) };
                    self = self.confined(dag, &[rest])?;
                    trimmed = true;
                }
            }
        }
        Some(self)
    }
}
