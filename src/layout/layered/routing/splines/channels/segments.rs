//! The pieces of the chains from one row to the next, and which of them the order has cross.

use std::ops::Range;

use crate::layout::layered::dummies::{ChainId, Grid, RowId};
use crate::layout::model::side::{DOWN, UP};
use crate::support::index::Id;

/// Two edges may cross this many rows from where the order has them do so.
const CROSSING_RANGE: usize = 2;

/// Where a segment and those near it stand in their rows.
pub type Course = [f64; 2 * CROSSING_RANGE + 2];

/// A segment has the number of its stub below its upper vertex.
pub struct Segments {
    /// For each stop, that of the segment below it.
    numbers: Vec<u32>,
    /// For each stop, its vertex, and its port as a fraction. Those of a chain have `CROSSING_RANGE` on each side that
    /// are no number, and so neither left nor right of any.
    ranks: Vec<f64>,
}

impl Segments {
    pub fn new(grid: &Grid) -> Self {
        let mut numbers = vec![0; grid.stops.entries().len()];
        for row in grid.rows.ids() {
            for number in numbers_below(grid, row) {
                numbers[grid.stop(grid.stubs[DOWN].entries()[number].chain, row)] = number as u32;
            }
        }
        let mut ranks = vec![f64::NAN; numbers.len() + (grid.chains.len() + 1) * CROSSING_RANGE];
        for (id, chain) in grid.chains.entries() {
            let stops = &grid.stops[id];
            let own = &mut ranks[grid.stops.start(id) + (id.index() + 1) * CROSSING_RANGE..];
            own.iter_mut().zip(stops).for_each(|(rank, stop)| *rank = stop.0.into());
            for (end, stop) in [(UP, 0), (DOWN, stops.len() - 1)] {
                own[stop] += f64::from(chain.ports[end]) / (f64::from(u32::MAX) + 1.0);
            }
        }
        Self { numbers, ranks }
    }

    /// Of the segment below the one at this place among all stops.
    #[inline]
    pub fn number(&self, stop: usize) -> usize {
        self.numbers[stop] as usize
    }

    #[inline]
    pub fn course(&self, chain: ChainId, stop: usize) -> &Course {
        self.ranks[stop + chain.index() * CROSSING_RANGE..].first_chunk().expect("each chain is padded")
    }
}

pub fn numbers_below(grid: &Grid, row: RowId) -> Range<usize> {
    grid.stubs[DOWN].start(grid.rows[row].start)..grid.stubs[DOWN].start(grid.rows[row].end)
}

/// Whether the order has two segments of a strip cross there or nearby.
#[inline]
pub fn cross(one: &Course, other: &Course) -> bool {
    let sides = one.iter().zip(other).fold((false, false), |(left, right), (a, b)| (left | (a < b), right | (a > b)));
    sides.0 & sides.1
}
