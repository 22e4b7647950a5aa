//! Aligns vertices into upright blocks, in linear time.
//!
//! Brandes and Köpf, "Fast and simple horizontal coordinate assignment" (2002): vertices are aligned into blocks with
//! their median neighbours, in four directions, and the four results are balanced. Departures: distances follow the
//! sizes of the vertices, the borders of clusters are blocks that nothing may cross, and blocks are compacted by two
//! passes over their whole graph, which avoids the flaws that the paper's erratum (2020) names.

use super::model::Model;
use super::placed::Positions;
use crate::layout::layered::dummies::{Grid, Role, VertexId};
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;
use crate::support::threads::map_all;

/// Its upper end and its lower one.
type Segment = (VertexId, VertexId);
type Medians = IndexVec<VertexId, [VertexId; 2]>;
type Blocks = IndexVec<VertexId, VertexId>;

const NONE: VertexId = VertexId(u32::MAX);

pub fn place(grid: &Grid, model: &Model) -> Positions {
    let candidates = alignable(grid, model);
    let directions = vec![(UP, false), (UP, true), (DOWN, false), (DOWN, true)];
    let mut layouts = map_all(directions, grid.vertices.len() > 5000, |(side, mirrored)| {
        compact(grid, model, &align(grid, &candidates[side], side, mirrored), mirrored)
    });
    let width = |x: &[f64]| x.iter().fold(0.0f64, |widest, x| widest.max(x.abs()));
    let narrowest = layouts.iter().map(|x| width(x)).fold(f64::INFINITY, f64::min);
    layouts.iter_mut().skip(1).step_by(2).flat_map(|x| x.iter_mut()).for_each(|x| *x += narrowest);
    let balanced = grid.vertices.ids().map(|vertex| {
        let mut four = [0, 1, 2, 3].map(|layout| layouts[layout][vertex]);
        four.order_by(f64::total_cmp);
        (four[1] + four[2]) / 2.0
    });
    balanced.collect()
}

/// The narrowest placement, in which nothing but borders is aligned.
pub fn narrowest(grid: &Grid, model: &Model) -> Positions {
    let blocks = model.leaders(grid);
    let [left, right] = [false, true].map(|mirrored| compact(grid, model, &blocks, mirrored));
    left.iter().zip(&right).map(|(left, right)| (left + right) / 2.0).collect()
}

/// For each vertex, its median neighbours above and below, less those behind a segment that must be straight.
fn alignable(grid: &Grid, model: &Model) -> PerSide<Medians> {
    let count = grid.vertices.len();
    let mut last_border = IndexVec::filled([None; 2], model.frames.len());
    let mut borders = Vec::new();
    for (id, vertex) in grid.vertices.entries() {
        let Role::Border(cluster, side) = vertex.role else { continue };
        borders.extend(last_border[cluster][side].replace(id).map(|above| (above, id)));
    }
    // Both ends of the segments that are kept grow together, across rows too, since vertices are numbered by row.
    let crosses = |kept: &[Segment], (upper, lower): Segment| {
        let before = kept.partition_point(|segment| segment.0 < upper);
        let after = kept[before..].iter().find(|segment| segment.0 > upper);
        after.is_some_and(|next| next.1 < lower) || kept[..before].last().is_some_and(|last| last.1 > lower)
    };
    let mut segments: Vec<Segment> = model.segments.iter().map(|segment| (segment.from, segment.to)).collect();
    segments.sort_unstable();
    segments.dedup();
    let is_inner = |&(upper, lower): &Segment| !grid.vertices[upper].is_node() && !grid.vertices[lower].is_node();
    let inner: Vec<_> =
        segments.iter().copied().filter(|segment| is_inner(segment) && !crosses(&borders, *segment)).collect();
    let mut straight = longest_increasing(&inner);
    straight.extend(&borders);
    straight.sort_unstable();
    segments.extend(borders);
    BOTH.map(|side| {
        let own = |&(upper, lower): &Segment| if side == UP { (lower, upper) } else { (upper, lower) };
        let neighbours = Lists::new(count, segments.iter().map(own));
        let medians = |vertex: VertexId| {
            let all = &neighbours[vertex];
            let is_free = |&other: &VertexId| !crosses(&straight, (other.min(vertex), other.max(vertex)));
            [all.len().wrapping_sub(1) / 2, all.len() / 2]
                .map(|median| all.get(median).copied().filter(is_free).unwrap_or(NONE))
        };
        grid.vertices.ids().map(medians).collect()
    })
}

/// The most segments, of those sorted by their upper ends, of which no two cross or share an end.
fn longest_increasing(segments: &[Segment]) -> Vec<Segment> {
    let mut tails: Vec<usize> = Vec::new();
    let mut before = vec![None; segments.len()];
    for (index, segment) in
        segments.iter().enumerate().filter(|&(index, segment)| index == 0 || segments[index - 1].0 != segment.0)
    {
        let length = tails.partition_point(|&tail| segments[tail].1 < segment.1);
        before[index] = length.checked_sub(1).map(|shorter| tails[shorter]);
        if length == tails.len() { tails.push(index) } else { tails[length] = index }
    }
    std::iter::successors(tails.last().copied(), |&index| before[index]).map(|index| segments[index]).collect()
}

/// The block of each vertex, named after its first vertex.
fn align(grid: &Grid, candidates: &Medians, side: Side, mirrored: bool) -> Blocks {
    let mut blocks: Blocks = grid.vertices.ids().collect();
    for step in 0..grid.rows.len() {
        let row = grid.rows[Id::new(if side == UP { step } else { grid.rows.len() - 1 - step })];
        let (mut vertices, mut last) = (row.ids(), None);
        while let Some(vertex) = if mirrored { vertices.next_back() } else { vertices.next() } {
            let [low, high] = candidates[vertex];
            let is_free = |&other: &VertexId| {
                other != NONE && last.is_none_or(|last| if mirrored { other < last } else { other > last })
            };
            if let Some(other) = if mirrored { [high, low] } else { [low, high] }.into_iter().find(is_free) {
                blocks[vertex] = blocks[other];
                last = Some(other);
            }
        }
    }
    blocks
}

/// Pushes the blocks against a wall at 0, and then pulls each up to its neighbours on the far side.
fn compact(grid: &Grid, model: &Model, blocks: &Blocks, mirrored: bool) -> Positions {
    let separations = model.all_separations(grid).map(|apart| {
        let (near, far) = if mirrored { (apart.right, apart.left) } else { (apart.left, apart.right) };
        (blocks[near], (blocks[far], apart.length as f32))
    });
    let beyond = Lists::new(blocks.len(), separations);
    let mut waiting = IndexVec::filled(0u32, blocks.len());
    beyond.entries().iter().for_each(|&(far, _)| waiting[far] += 1);
    let mut order: Vec<VertexId> =
        blocks.ids().filter(|&block| blocks[block] == block && waiting[block] == 0).collect();
    let mut x = Positions::filled(0.0, blocks.len());
    let mut next = 0;
    while let Some(&block) = order.get(next) {
        next += 1;
        for &(far, length) in &beyond[block] {
            x[far] = x[far].max(x[block] + f64::from(length));
            waiting[far] -= 1;
            if waiting[far] == 0 {
                order.push(far);
            }
        }
    }
    for &block in order.iter().rev().filter(|&&block| !grid.vertices[block].is_border()) {
        let limits = beyond[block].iter().map(|&(far, length)| x[far] - f64::from(length));
        x[block] = limits.reduce(f64::min).unwrap_or(x[block]);
    }
    blocks.iter().map(|&block| if mirrored { -x[block] } else { x[block] }).collect()
}
