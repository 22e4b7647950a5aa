//! Greedy switching: two neighbours in a row trade places while that saves crossings.
//!
//! Eades and Kelly (1986). An item sinks leftwards as in an insertion sort, so a round over a row costs its length
//! plus the switches made. Borders and constrained items stay where they are.

use super::strip::{Key, StripReader};
use crate::layout::caps::MOST_SEEN;
use crate::layout::layered::graph::levels::{Item, Kind, LevelGraph, Order};
use crate::layout::model::side::{BOTH, DOWN, UP};
use crate::support::sorting::Sorting;

/// What neighbours do that cross as much either way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnTie {
    Stay,
    /// If they cross at all, which pushes the crossing along long edges.
    Switch,
}

#[derive(Clone, Copy)]
struct Stub {
    neighbour: Key,
    weight: i32,
}

#[derive(Clone, Copy)]
struct Entry {
    item: Item,
    movable: bool,
    /// The item's stubs towards each adjacent row.
    stubs: [(u32, u32); 2],
}

#[derive(Default)]
pub struct Switcher {
    entries: Vec<Entry>,
    stubs: Vec<Stub>,
}

impl Switcher {
    /// The `rounds` go down and up in turn.
    pub fn run(
        &mut self,
        graph: &LevelGraph,
        reader: &mut StripReader,
        order: &mut Order,
        on_tie: OnTie,
        rounds: usize,
    ) {
        let height = order.rows.len();
        let mut stale = vec![true; height];
        for round in 0..rounds {
            for step in 0..height {
                let level = if round % 2 == 0 { step } else { height - 1 - step };
                if std::mem::take(&mut stale[level]) {
                    self.load(graph, reader, order, level);
                    if self.switch(if round > 0 && on_tie == OnTie::Switch { OnTie::Stay } else { on_tie }) {
                        stale[level.saturating_sub(1)..height.min(level + 2)].fill(true);
                        order.rows[level].iter_mut().zip(&self.entries).for_each(|(item, entry)| *item = entry.item);
                    }
                }
            }
        }
    }

    fn load(&mut self, graph: &LevelGraph, reader: &mut StripReader, order: &Order, level: usize) {
        let mut constrained: Vec<Item> =
            graph.constraints_on(level).iter().flat_map(|constraint| [constraint.left, constraint.right]).collect();
        constrained.order();
        self.stubs.clear();
        self.entries.clear();
        self.entries.extend(order.rows[level].iter().map(|&item| {
            let movable =
                matches!(graph.kind(item), Kind::Node(_) | Kind::Link(_)) && constrained.binary_search(&item).is_err();
            Entry { item, movable, stubs: [(0, 0); 2] }
        }));
        for (side, near) in [(DOWN, level.wrapping_sub(1)), (UP, level + 1)] {
            let Some(near) = order.rows.get(near) else { continue };
            reader.leave(graph, near, side);
            for entry in &mut self.entries {
                let start = self.stubs.len();
                reader.arrive(graph, entry.item, 0, side, |segment| {
                    self.stubs.push(Stub { neighbour: segment.near, weight: segment.weight });
                });
                if self.stubs.len() > start + 1 {
                    self.stubs[start..].order_by_key(|stub| stub.neighbour);
                }
                entry.stubs[side] = (start as u32, self.stubs.len() as u32);
            }
        }
    }

    fn switch(&mut self, on_tie: OnTie) -> bool {
        let mut changed = false;
        for start in 1..self.entries.len() {
            for right in (start.saturating_sub(MOST_SEEN) + 1..=start).rev() {
                let (a, b) = (self.entries[right - 1], self.entries[right]);
                if !(a.movable && b.movable) {
                    break;
                }
                let [above, below] = BOTH.map(|side| self.crossings(a.stubs[side], b.stubs[side]));
                let (kept, switched) = (above.0 + below.0, above.1 + below.1);
                if switched > kept || (switched == kept && (kept == 0 || on_tie == OnTie::Stay)) {
                    break;
                }
                self.entries.swap(right - 1, right);
                changed = true;
            }
        }
        changed
    }

    /// Between the stubs of two items: as they stand, and switched.
    #[inline]
    fn crossings(&self, left: (u32, u32), right: (u32, u32)) -> (i64, i64) {
        let [left, right] = [left, right].map(|(start, end)| &self.stubs[start as usize..end as usize]);
        if let ([a], [b]) = (left, right) {
            let weight = i64::from(a.weight * b.weight);
            return (weight * i64::from(a.neighbour > b.neighbour), weight * i64::from(a.neighbour < b.neighbour));
        }
        (inversions(left, right), inversions(right, left))
    }
}

fn inversions(left: &[Stub], right: &[Stub]) -> i64 {
    let (mut total, mut passed, mut next) = (0, 0, 0);
    for stub in left {
        while let Some(other) = right.get(next).filter(|other| other.neighbour < stub.neighbour) {
            passed += i64::from(other.weight);
            next += 1;
        }
        total += passed * i64::from(stub.weight);
    }
    total
}
