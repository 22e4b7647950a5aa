//! Puts the components of a graph beside each other, on their shared levels.

use super::model::BESIDE_FRAME;
use super::placed::{NO_EXTENT, Placed, Positions, extent, union};
use crate::layout::layered::dummies::{Grid, Vertex};
use crate::layout::layered::job::Job;
use crate::layout::model::side::{LEFT, PerSide, RIGHT};
use crate::support::sorting::Sorting;

/// Moves each as far left as those before it allow.
pub fn put_side_by_side(job: &Job, all: &mut [Placed]) {
    if all.len() < 2 {
        return;
    }
    if job.reverses_components() {
        all.reverse();
    }
    // Those of an earlier drawing keep their order, and new ones follow.
    all.order_by_cached_key(|placed| placed.component.mean_slot(job).map_or(u32::MAX, f32::to_bits));
    let last_line = all.iter().filter_map(|placed| placed.grid.lines.last().copied()).max().unwrap_or(0);
    // For each level: how far it is taken, and by which component.
    let mut taken = vec![(f64::NEG_INFINITY, None::<usize>); last_line / 2 + 1];
    for number in 0..all.len() {
        let (top, outline) = (all[number].component.top, outline(&all[number]));
        let gap =
            if all[number].component.clusters.len() > 1 { job.gaps.node.min(BESIDE_FRAME) } else { job.gaps.node };
        let own_left = outline.iter().map(|level| level[LEFT]).fold(f64::INFINITY, f64::min);
        let shifts = outline.iter().zip(&taken[top..]).map(|(level, taken)| taken.0 + gap - level[LEFT]);
        let shift = shifts.filter(|shift| shift.is_finite()).reduce(f64::max).unwrap_or(-own_left);
        all[number].transform(|x| x + shift);
        all[number].limits = vec![[f64::NEG_INFINITY, f64::INFINITY]; outline.len()];
        for (level, [left, right]) in outline.into_iter().enumerate().filter(|(_, level)| level[LEFT].is_finite()) {
            if let (before, Some(other)) = std::mem::replace(&mut taken[top + level], (right + shift, Some(number))) {
                let (middle, other_level) = (before.midpoint(left + shift), top + level - all[other].component.top);
                all[number].limits[level][LEFT] = middle + gap / 4.0;
                all[other].limits[other_level][RIGHT] = middle - gap / 4.0;
            }
        }
    }
}

/// For lone nodes, which are set as if each were a component.
pub fn packed(job: &Job, grid: &Grid) -> Positions {
    let mut left = grid.vertices.first().map_or(0.0, |first| -first.span(LEFT));
    let place = |vertex: &Vertex| {
        let x = left + vertex.span(LEFT);
        left = x + vertex.span(RIGHT) + job.gaps.node;
        x
    };
    grid.vertices.iter().map(place).collect()
}

/// The extent of each level, with the far ends of the edges that lead to the levels next to it.
fn outline(placed: &Placed) -> Vec<PerSide<f64>> {
    let (grid, lanes) = (&placed.grid, placed.lanes.values().map(|&x| [x; 2]).fold(NO_EXTENT, union));
    let mut levels = vec![lanes; placed.component.order.rows.len()];
    for (row, line) in grid.rows.iter().zip(&grid.lines) {
        let line = line - 2 * placed.component.top;
        let stubs = grid.stubs.iter().flat_map(|stubs| row.ids().flat_map(|vertex| &stubs[vertex]));
        let own = stubs.map(|stub| [placed.x[stub.next]; 2]).fold(extent(grid, &placed.x, row.ids()), union);
        levels[line / 2..=line.div_ceil(2)].iter_mut().for_each(|level| *level = union(*level, own));
    }
    levels
}
