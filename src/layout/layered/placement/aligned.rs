//! Aligns vertices into upright blocks, in linear time.
//!
//! Brandes and Köpf, "Fast and simple horizontal coordinate assignment" (2002): vertices are aligned into blocks with
//! their median neighbours, in four directions, and the four results are balanced. Departures: distances follow the
//! sizes of the vertices, the borders of clusters are blocks that nothing may cross, and blocks are compacted by two
//! passes over their whole graph, which avoids the flaws that the paper's erratum (2020) names.

use super::model::Model;
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::{Grid, Role};
use crate::support::lists::Lists;
use crate::support::threads::map_all;

pub fn place(grid: &Grid, model: &Model) -> Vec<f64> {
    let candidates = alignable(grid, model);
    let directions = vec![(UP, false), (UP, true), (DOWN, false), (DOWN, true)];
    let mut layouts = map_all(directions, grid.vertices.len() > 5000, |(side, mirrored)| {
        compact(grid, model, &align(grid, &candidates[side], side, mirrored), mirrored)
    });
    let width = |x: &[f64]| x.iter().fold(0.0f64, |widest, x| widest.max(x.abs()));
    let narrowest = layouts.iter().map(|x| width(x)).fold(f64::INFINITY, f64::min);
    layouts.iter_mut().skip(1).step_by(2).flatten().for_each(|x| *x += narrowest);
    let balanced = (0..grid.vertices.len()).map(|vertex| {
        let mut four = [0, 1, 2, 3].map(|layout| layouts[layout][vertex]);
        four.sort_unstable_by(f64::total_cmp);
        (four[1] + four[2]) / 2.0
    });
    balanced.collect()
}

/// The narrowest placement, in which nothing but borders is aligned.
pub fn narrowest(grid: &Grid, model: &Model) -> Vec<f64> {
    let blocks: Vec<u32> = model.leaders(grid).collect();
    let [left, right] = [false, true].map(|mirrored| compact(grid, model, &blocks, mirrored));
    left.iter().zip(right).map(|(left, right)| (left + right) / 2.0).collect()
}

/// For each vertex, its median neighbours above and below, less those behind a segment that must be straight.
fn alignable(grid: &Grid, model: &Model) -> [Vec<[u32; 2]>; 2] {
    let count = grid.vertices.len();
    let mut last_border = vec![[NONE; 2]; model.frames.len()];
    let mut borders = Vec::new();
    for (index, vertex) in grid.vertices.iter().enumerate() {
        let (Role::Left(cluster) | Role::Right(cluster)) = vertex.role else { continue };
        let last = &mut last_border[cluster as usize][usize::from(vertex.role == Role::Right(cluster))];
        borders.extend(Some((std::mem::replace(last, index as u32), index as u32)).filter(|pair| pair.0 != NONE));
    }
    // Both ends of the segments that are kept grow together, across rows too, since vertices are numbered by row.
    let crosses = |kept: &[(u32, u32)], (upper, lower): (u32, u32)| {
        let before = kept.partition_point(|segment| segment.0 < upper);
        let after = kept[before..].iter().find(|segment| segment.0 > upper);
        after.is_some_and(|next| next.1 < lower) || kept[..before].last().is_some_and(|last| last.1 > lower)
    };
    let mut segments: Vec<(u32, u32)> = model.springs.iter().map(|spring| (spring.upper, spring.lower)).collect();
    segments.sort_unstable();
    segments.dedup();
    let is_inner = |&(upper, lower): &(u32, u32)| {
        !grid.vertices[upper as usize].is_node() && !grid.vertices[lower as usize].is_node()
    };
    let inner: Vec<_> =
        segments.iter().copied().filter(|segment| is_inner(segment) && !crosses(&borders, *segment)).collect();
    let mut straight = longest_increasing(&inner);
    straight.extend(&borders);
    straight.sort_unstable();
    segments.extend(borders);
    [UP, DOWN].map(|side| {
        let own =
            |&(upper, lower): &(u32, u32)| if side == UP { (lower as usize, upper) } else { (upper as usize, lower) };
        let neighbours = Lists::new(count, segments.iter().map(own));
        let medians = |(vertex, all): (usize, &[u32])| {
            [all.len().wrapping_sub(1) / 2, all.len() / 2].map(|median| {
                let segment = |&other: &u32| (other.min(vertex as u32), other.max(vertex as u32));
                all.get(median).filter(|other| !crosses(&straight, segment(other))).copied().unwrap_or(NONE)
            })
        };
        neighbours.iter().enumerate().map(medians).collect()
    })
}

const NONE: u32 = u32::MAX;

/// The most segments, of those sorted by their upper ends, of which no two cross or share an end.
fn longest_increasing(segments: &[(u32, u32)]) -> Vec<(u32, u32)> {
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
fn align(grid: &Grid, candidates: &[[u32; 2]], side: usize, mirrored: bool) -> Vec<u32> {
    let count = grid.vertices.len();
    let mut blocks: Vec<u32> = (0..count as u32).collect();
    let rows = grid.lines.len();
    for row in (0..rows).map(|step| grid.row(if side == UP { step } else { rows - 1 - step })) {
        let mut last = None;
        for vertex in row.clone().map(|vertex| if mirrored { row.start + row.end - 1 - vertex } else { vertex }) {
            let [low, high] = candidates[vertex];
            let is_free = |&other: &u32| {
                other != NONE && last.is_none_or(|last| if mirrored { other < last } else { other > last })
            };
            if let Some(other) = if mirrored { [high, low] } else { [low, high] }.into_iter().find(is_free) {
                blocks[vertex] = blocks[other as usize];
                last = Some(other);
            }
        }
    }
    blocks
}

/// Pushes the blocks against a wall at 0, and then pulls each up to its neighbours on the far side.
fn compact(grid: &Grid, model: &Model, blocks: &[u32], mirrored: bool) -> Vec<f64> {
    let struts = model.all_struts(grid).map(|strut| {
        let (near, far) = if mirrored { (strut.right, strut.left) } else { (strut.left, strut.right) };
        (blocks[near as usize] as usize, (blocks[far as usize], strut.length as f32))
    });
    let beyond = Lists::new(blocks.len(), struts);
    let mut waiting = vec![0u32; blocks.len()];
    beyond.entries().iter().for_each(|&(far, _)| waiting[far as usize] += 1);
    let mut order: Vec<u32> = (0..blocks.len() as u32)
        .filter(|&block| blocks[block as usize] == block && waiting[block as usize] == 0)
        .collect();
    let mut x = vec![0.0f64; blocks.len()];
    let mut next = 0;
    while let Some(&block) = order.get(next) {
        next += 1;
        for &(far, length) in &beyond[block as usize] {
            x[far as usize] = x[far as usize].max(x[block as usize] + f64::from(length));
            waiting[far as usize] -= 1;
            if waiting[far as usize] == 0 {
                order.push(far);
            }
        }
    }
    for &block in order
        .iter()
        .rev()
        .filter(|&&block| !matches!(grid.vertices[block as usize].role, Role::Left(_) | Role::Right(_)))
    {
        let limits = beyond[block as usize].iter().map(|&(far, length)| x[far as usize] - f64::from(length));
        x[block as usize] = limits.reduce(f64::min).unwrap_or(x[block as usize]);
    }
    blocks.iter().map(|&block| if mirrored { -x[block as usize] } else { x[block as usize] }).collect()
}
