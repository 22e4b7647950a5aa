//! The range of levels that each node can lie on.

use super::Deadline;
use super::level_bound::LevelBound;
use crate::layout::layered::layering::dag::Indexed;

/// Beyond any level, yet safe to add to.
pub const FAR: i64 = i64::MAX / 4;

#[derive(Clone)]
pub struct Windows {
    pub first: Vec<i64>,
    pub last: Vec<i64>,
}

impl Windows {
    /// `None` if the longest path does not fit.
    pub fn within(dag: &Indexed, height: usize) -> Option<Self> {
        Self { first: vec![0; dag.len()], last: vec![height as i64 - 1; dag.len()] }.confined(dag, &[])
    }

    /// Nothing is known. Levels then count from whichever node is confined first.
    pub fn open(dag: &Indexed) -> Self {
        Self { first: vec![-FAR; dag.len()], last: vec![FAR; dag.len()] }
    }

    /// With some nodes held between a first and a last level, and all that follows. `None` if a window closes.
    pub fn confined(&self, dag: &Indexed, ranges: &[(u32, i64, i64)]) -> Option<Self> {
        let Self { mut first, mut last } = self.clone();
        for &(node, from, to) in ranges {
            first[node as usize] = first[node as usize].max(from);
            last[node as usize] = last[node as usize].min(to);
        }
        for arc in dag.order.iter().flat_map(|&node| dag.outgoing(node)) {
            first[arc.head as usize] =
                first[arc.head as usize].max(first[arc.tail as usize] + i64::from(arc.min_length));
        }
        for arc in dag.order.iter().rev().flat_map(|&node| dag.incoming(node)) {
            last[arc.tail as usize] = last[arc.tail as usize].min(last[arc.head as usize] - i64::from(arc.min_length));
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
                    let level = if from_top { self.first[node as usize] } else { self.last[node as usize] };
                    let there = self.confined(dag, &[(node, level, level)])?;
                    if !(level - 1..=level + 1).any(|near| bound.exceeds(&there, near, max_width)) {
                        break;
                    }
                    let rest = if from_top { (node, level + 1, FAR) } else { (node, -FAR, level - 1) };
                    self = self.confined(dag, &[rest])?;
                    trimmed = true;
                }
            }
        }
        Some(self)
    }
}
