//! The placement for large parts, in linear time.
//!
//! Aligning blocks suits trees, but many long edges that cross push each other out in a staircase. So the narrowest
//! placement is relaxed as well: row after row goes where its edges are shortest.
//! The better of the two results is kept.

use super::aligned;
use super::model::Model;
use crate::layout::layered::grid::{Grid, Role};
use crate::support::isotonic::Isotonic;
use crate::support::lists::Lists;
use crate::support::threads;

/// Over all rows. The softness halves with each.
const SWEEPS: usize = 12;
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
    let (upright, relaxed) = threads::join(true, || aligned::place(grid, model), relax);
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

struct Relaxation<'a> {
    grid: &'a Grid,
    model: &'a Model,
    pulls: Lists<Pull>,
    /// Borders, and the ends of struts between vertices that are no neighbours: moving one row could break those.
    fixed: Vec<bool>,
    walls: [f64; 2],
    line: Isotonic,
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
        Self { grid, model, pulls: Lists::new(fixed.len(), pulls), fixed, walls, line: Isotonic::default() }
    }

    fn run(&mut self, x: &mut [f64]) {
        let (grid, model) = (self.grid, self.model);
        let rows = grid.lines.len();
        for sweep in 0..SWEEPS {
            // An edge pulls in proportion to its slant up to this, and evenly beyond: far first, upright last.
            let softness = (1 << (SWEEPS - 1 - sweep)) as f32;
            for row in (0..rows).map(|step| grid.row(if sweep % 2 == 0 { step } else { rows - 1 - step })) {
                for stretch in super::stretches(row.clone(), |vertex| self.fixed[vertex]) {
                    self.line.clear();
                    for vertex in stretch.clone() {
                        let (mut sum, mut total) = (0.0, 1e-9);
                        for pull in &self.pulls[vertex] {
                            let slant = (x[pull.other as usize] - x[vertex]) as f32 + pull.offset;
                            let weight = pull.weight / (slant.abs() + softness);
                            (sum, total) = (sum + weight * slant, total + weight);
                        }
                        self.line.push(
                            model.spacing[vertex.max(1) - 1],
                            x[vertex] + f64::from(sum / total),
                            total.into(),
                        );
                    }
                    let [least, most] = model.bounds(x, &row, &stretch);
                    let least = least.max(self.walls[0] - grid.vertices[stretch.start].room.min.x);
                    let most = most.min(self.walls[1] - grid.vertices[stretch.end - 1].room.max.x);
                    x[stretch].iter_mut().zip(self.line.places([least, most])).for_each(|(x, place)| *x = place);
                }
            }
        }
    }
}
