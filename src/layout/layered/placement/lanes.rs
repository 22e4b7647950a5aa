//! Lanes beside a part, for the edges that are too long to thread through its rows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::layout::layered::grid::Grid;
use crate::layout::layered::job::Job;

/// The x of each bypass. Each takes the nearer side, and there the innermost lane that is free; going from the bottom
/// up nests the edges to one node without crossings.
pub fn assign(job: &Job, grid: &Grid, x: &[f64]) -> Vec<f64> {
    let ends: Vec<[usize; 2]> = (grid.chains.iter().filter(|chain| chain.bypass))
        .map(|chain| [0, 1].map(|end| grid.stops(chain)[end] as usize))
        .collect();
    if ends.is_empty() {
        return Vec::new();
    }
    let (left, right) = super::extent(grid, x, 0..x.len());
    let mut order: Vec<usize> = (0..ends.len()).collect();
    order.sort_by_key(|&bypass| [1, 0].map(|end| Reverse(grid.vertices[ends[bypass][end]].row)));
    let mut sides: [Lanes; 2] = Default::default();
    let mut lanes = vec![0.0; ends.len()];
    for bypass in order {
        let [upper, lower] = ends[bypass];
        let on_the_right = x[upper] + x[lower] > left + right;
        let lane = sides[usize::from(on_the_right)].take(grid.vertices[upper].row, grid.vertices[lower].row);
        let distance = job.gaps.node + lane as f64 * job.gaps.edge;
        lanes[bypass] = if on_the_right { right + distance } else { left - distance };
    }
    lanes
}

#[derive(Default)]
struct Lanes {
    /// By the first row that each is taken in.
    taken: BinaryHeap<(u32, usize)>,
    free: BinaryHeap<Reverse<usize>>,
}

impl Lanes {
    fn take(&mut self, first_row: u32, last_row: u32) -> usize {
        while let Some(&(_, lane)) = self.taken.peek().filter(|&&(from, _)| from > last_row) {
            self.taken.pop();
            self.free.push(Reverse(lane));
        }
        let lane = self.free.pop().map_or(self.taken.len(), |lane| lane.0);
        self.taken.push((first_row, lane));
        lane
    }
}
