//! Lanes beside a component, for the edges that are too long to thread through its rows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::placed::{Positions, extent};
use crate::layout::layered::dummies::{ChainId, Grid, RowId};
use crate::layout::layered::job::Job;
use crate::support::sorting::Sorting;

/// The x of each bypass. Each takes the nearer side, and there the innermost lane that is free; going from the bottom
/// up nests the edges to one node without crossings.
pub fn assign(job: &Job, grid: &Grid, x: &Positions) -> FxHashMap<ChainId, f64> {
    let mut bypasses: Vec<ChainId> = grid.chains.ids().filter(|&chain| grid.chains[chain].bypass).collect();
    if bypasses.is_empty() {
        return FxHashMap::default();
    }
    let [left, right] = extent(grid, x, x.ids());
    let rows = |chain: ChainId| grid.ends(chain).map(|end| grid.vertices[end].row);
    bypasses.order_by_key(|&chain| Reverse([rows(chain)[1], rows(chain)[0]]));
    let mut sides: [Lanes; 2] = Default::default();
    let lane = |chain: ChainId| {
        let ([upper, lower], [first_row, last_row]) = (grid.ends(chain), rows(chain));
        let on_the_right = x[upper] + x[lower] > left + right;
        let distance =
            job.gaps.node + sides[usize::from(on_the_right)].take(first_row, last_row) as f64 * job.gaps.edge;
        (chain, if on_the_right { right + distance } else { left - distance })
    };
    bypasses.into_iter().map(lane).collect()
}

#[derive(Default)]
struct Lanes {
    /// By the first row that each is taken in.
    taken: BinaryHeap<(RowId, usize)>,
    free: BinaryHeap<Reverse<usize>>,
}

impl Lanes {
    fn take(&mut self, first_row: RowId, last_row: RowId) -> usize {
        while let Some(&(_, lane)) = self.taken.peek().filter(|&&(from, _)| from > last_row) {
            self.taken.pop();
            self.free.push(Reverse(lane));
        }
        let lane = self.free.pop().map_or(self.taken.len(), |lane| lane.0);
        self.taken.push((first_row, lane));
        lane
    }
}
