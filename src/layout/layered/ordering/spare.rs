//! Empty levels for sifting to move nodes into.

use super::strip::StripReader;
use crate::layout::layered::graph::levels::{LevelGraph, Order};
use crate::layout::model::side::DOWN;
use crate::support::sorting::Sorting;

/// Adds an empty level above and below, and one between after every `interval` levels. That adds no crossing.
pub fn add_levels(graph: &LevelGraph, order: &mut Order, interval: Option<usize>) {
    let moved = |level: usize| 1 + level + interval.map_or(0, |interval| level.div_ceil(interval));
    let mut rows = vec![Vec::new(); moved(order.rows.len() - 1) + 2];
    let (mut reader, mut segments) = (StripReader::new(graph), Vec::new());
    for (level, row) in order.rows.iter().enumerate() {
        if level + 1 < order.rows.len() && moved(level + 1) > moved(level) + 1 {
            segments.clear();
            reader.read(graph, row, &order.rows[level + 1], DOWN, &mut segments);
            segments.order_by_key(|segment| u64::from(segment.near) + u64::from(segment.far));
            rows[moved(level) + 1] = segments.iter().map(|segment| segment.item).collect();
        }
        rows[moved(level)].clone_from(row);
    }
    order.rows = rows;
    order.levels.iter_mut().for_each(|level| *level = moved(*level));
}

/// Removes the levels that hold no node, which adds no crossing.
pub fn drop_levels(order: &mut Order) {
    let mut used = vec![false; order.rows.len()];
    order.levels.iter().for_each(|&level| used[level] = true);
    let renumbered: Vec<usize> =
        used.iter().scan(0, |next, &used| Some(std::mem::replace(next, *next + usize::from(used)))).collect();
    order.levels.iter_mut().for_each(|level| *level = renumbered[*level]);
    let mut used = used.into_iter();
    order.rows.retain(|_| used.next() == Some(true));
}
