//! The placement for large parts, in linear time.
//!
//! Aligning blocks suits trees, but many long edges that cross push each other out in a staircase. So the narrowest
//! placement is relaxed as well: row after row goes where its edges are shortest, which is an isotonic regression,
//! solved by pooling adjacent violators. The shorter of the two results is kept.

use super::aligned;
use super::model::Model;
use crate::layout::grid::{Grid, Role};
use crate::layout::lists::Lists;
use crate::layout::ordering::search::tune;

/// How much shorter the relaxed edges must be to make up for being less upright.
const WORTHWHILE: f64 = 0.9;

pub fn place(grid: &Grid, model: &Model, max_width: Option<f64>) -> Vec<f64> {
    let relax = || {
        let mut x = aligned::narrowest(grid, model);
        let (left, right) = super::extent(grid, &x, 0..x.len());
        let spare = max_width.map_or(f64::INFINITY, |width| (width - (right - left)).max(0.0) / 2.0);
        Relaxation::new(grid, model, [left - spare, right + spare]).run(&mut x);
        x
    };
    if max_width.is_some() {
        return relax();
    }
    let (upright, relaxed) = rayon::join(|| aligned::place(grid, model), relax);
    let length = |x: &[f64]| -> f64 {
        model
            .springs
            .iter()
            .map(|spring| spring.weight * (x[spring.lower as usize] - x[spring.upper as usize] - spring.rest).abs())
            .sum()
    };
    let width = |x: &[f64]| Some(super::extent(grid, x, 0..x.len())).map_or(0.0, |(left, right)| right - left);
    if length(&relaxed) * width(&relaxed) < WORTHWHILE * length(&upright) * width(&upright) { relaxed } else { upright }
}

#[derive(Clone, Copy)]
struct Pull {
    other: u32,
    /// From the other vertex to where this one would rest.
    offset: f32,
    weight: f32,
}

/// Vertices that touch, and move as one.
#[derive(Clone, Copy)]
struct Pool {
    first: usize,
    /// Of the wishes of its vertices, less their distances from the first of the stretch.
    sum: f64,
    weight: f64,
}

struct Relaxation<'a> {
    grid: &'a Grid,
    model: &'a Model,
    pulls: Lists<Pull>,
    /// Borders, and the ends of struts between vertices that are no neighbours: moving one row could break those.
    fixed: Vec<bool>,
    walls: [f64; 2],
    pools: Vec<Pool>,
}

impl<'a> Relaxation<'a> {
    fn new(grid: &'a Grid, model: &'a Model, walls: [f64; 2]) -> Self {
        let pulls = model.springs.iter().flat_map(|spring| {
            let (offset, weight) = (spring.rest as f32, spring.weight.max(0.01) as f32);
            [
                (spring.upper as usize, Pull { other: spring.lower, offset: -offset, weight }),
                (spring.lower as usize, Pull { other: spring.upper, offset, weight }),
            ]
        });
        let mut fixed: Vec<bool> =
            grid.vertices.iter().map(|vertex| matches!(vertex.role, Role::Left(_) | Role::Right(_))).collect();
        model.struts.iter().flat_map(|strut| [strut.left, strut.right]).for_each(|end| fixed[end as usize] = true);
        Self { grid, model, pulls: Lists::new(fixed.len(), pulls), fixed, walls, pools: Vec::new() }
    }

    fn run(&mut self, x: &mut [f64]) {
        let rows = self.grid.lines.len();
        let sweeps = tune("RSW", 12.0) as usize;
        for sweep in 0..sweeps {
            // An edge pulls by the square of its slant up to this, and evenly beyond: far first, upright last.
            let softness = 2000.0 / f64::from(1 << (11 * sweep / (sweeps - 1)));
            for row in (0..rows).map(|step| self.grid.row(if sweep % 2 == 0 { step } else { rows - 1 - step })) {
                let mut start = row.start;
                for end in row.start..=row.end {
                    if end == row.end || self.fixed[end] {
                        if start < end {
                            let vertices = &self.grid.vertices;
                            let least = if start > row.start {
                                x[start - 1] + self.model.spacing[start - 1]
                            } else {
                                self.walls[0] - vertices[start].room.min.x
                            };
                            let most = if end < row.end {
                                x[end] - self.model.spacing[end - 1]
                            } else {
                                self.walls[1] - vertices[end - 1].room.max.x
                            };
                            self.settle(start..end, [least, most], softness, x);
                        }
                        start = end + 1;
                    }
                }
            }
        }
    }

    fn settle(&mut self, stretch: std::ops::Range<usize>, [least, most]: [f64; 2], softness: f64, x: &mut [f64]) {
        self.pools.clear();
        let mut distance = 0.0;
        for vertex in stretch.clone() {
            distance += if vertex > stretch.start { self.model.spacing[vertex - 1] } else { 0.0 };
            let mut pool = Pool { first: vertex, sum: 1e-9 * (x[vertex] - distance), weight: 1e-9 };
            for pull in &self.pulls[vertex] {
                let wish = x[pull.other as usize] + f64::from(pull.offset);
                let weight = f64::from(pull.weight) / ((wish - x[vertex]).abs() + softness);
                (pool.sum, pool.weight) = (pool.sum + weight * (wish - distance), pool.weight + weight);
            }
            while let Some(left) = self.pools.pop_if(|left| left.sum * pool.weight > pool.sum * left.weight) {
                pool = Pool { first: left.first, sum: left.sum + pool.sum, weight: left.weight + pool.weight };
            }
            self.pools.push(pool);
        }
        let (most, mut end) = (most - distance, stretch.end);
        for pool in self.pools.iter().rev() {
            let base = (pool.sum / pool.weight).min(most).max(least);
            for vertex in (pool.first..end).rev() {
                x[vertex] = base + distance;
                distance -= if vertex > stretch.start { self.model.spacing[vertex - 1] } else { 0.0 };
            }
            end = pool.first;
        }
    }
}
