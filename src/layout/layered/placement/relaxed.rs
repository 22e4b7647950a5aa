//! The placement for large components, in linear time.
//!
//! Aligning blocks suits trees, but many long edges that cross push each other out in a staircase. So the narrowest
//! placement is relaxed as well: row after row goes where its edges are shortest.
//! The better of the two results is kept.

use super::brandes_koepf;
use super::model::Model;
use super::placed::{Positions, extent};
use crate::layout::layered::dummies::{Grid, VertexId};
use crate::layout::model::side::{LEFT, RIGHT};
use crate::support::index::{Id, IdRange, IndexVec};
use crate::support::isotonic::Isotonic;
use crate::support::lists::Lists;
use crate::support::threads;

/// Over all rows. The softness halves with each.
const SWEEPS: usize = 12;

pub fn place(grid: &Grid, model: &Model, max_width: Option<f64>) -> Positions {
    let relax = || {
        let mut x = brandes_koepf::narrowest(grid, model);
        let [left, right] = extent(grid, &x, x.ids());
        let spare = max_width.map_or(f64::INFINITY, |width| (width - (right - left)).max(0.0) / 2.0);
        Relaxation::new(grid, model, [left - spare, right + spare]).run(&mut x);
        x
    };
    if max_width.is_some() {
        return relax();
    }
    let (upright, relaxed) = threads::join(true, || brandes_koepf::place(grid, model), relax);
    let cost = |x: &Positions| {
        let [left, right] = extent(grid, x, x.ids());
        (right - left) * model.segments.iter().map(|segment| segment.weight * segment.slant(x).abs()).sum::<f64>()
    };
    if cost(&relaxed) < cost(&upright) { relaxed } else { upright }
}

#[derive(Clone, Copy)]
struct Pull {
    other: VertexId,
    /// From the other vertex to where this one would rest.
    offset: f32,
    weight: f32,
}

struct Relaxation<'a> {
    grid: &'a Grid,
    model: &'a Model,
    pulls: Lists<Pull, VertexId>,
    /// The runs of vertices that may move, row by row. Borders may not, nor the ends of separations between vertices
    /// that are no neighbours: moving one row could break those.
    stretches: Vec<IdRange<VertexId>>,
    walls: [f64; 2],
}

impl<'a> Relaxation<'a> {
    fn new(grid: &'a Grid, model: &'a Model, walls: [f64; 2]) -> Self {
        let pulls = model.segments.iter().flat_map(|segment| {
            let (offset, weight) = (segment.offset as f32, segment.weight.max(0.01) as f32);
            [
                (segment.from, Pull { other: segment.to, offset: -offset, weight }),
                (segment.to, Pull { other: segment.from, offset, weight }),
            ]
        });
        let mut fixed: IndexVec<VertexId, bool> = grid.vertices.iter().map(|vertex| vertex.is_border()).collect();
        model.separations.iter().flat_map(|apart| [apart.left, apart.right]).for_each(|end| fixed[end] = true);
        let mut stretches: Vec<IdRange<VertexId>> = Vec::new();
        for vertex in fixed.ids().filter(|&vertex| !fixed[vertex]) {
            match stretches.last_mut() {
                Some(last) if last.end == vertex && grid.neighbour(vertex, LEFT).is_some() => last.end = vertex.next(),
                _ => stretches.push(IdRange::only(vertex)),
            }
        }
        Self { grid, model, pulls: Lists::new(fixed.len(), pulls), stretches, walls }
    }

    fn run(&mut self, x: &mut Positions) {
        let (grid, model, mut line) = (self.grid, self.model, Isotonic::default());
        for sweep in 0..SWEEPS {
            // An edge pulls in proportion to its slant up to this, and evenly beyond: far first, upright last.
            let softness = (1 << (SWEEPS - 1 - sweep)) as f32;
            for stretch in &self.stretches {
                line.clear();
                for vertex in stretch.ids() {
                    let (mut sum, mut total) = (0.0, 1e-9);
                    for pull in &self.pulls[vertex] {
                        let slant = (x[pull.other] - x[vertex]) as f32 + pull.offset;
                        let weight = pull.weight / (slant.abs() + softness);
                        (sum, total) = (sum + weight * slant, total + weight);
                    }
                    let gap = if vertex == stretch.start { 0.0 } else { model.spacing[vertex.previous()] };
                    line.push(gap, x[vertex] + f64::from(sum / total), total.into());
                }
                let (first, last) = (stretch.start, stretch.end.previous());
                let [least, most] = model.bounds(grid, x, [first, last]);
                let least = least.max(self.walls[LEFT] + grid.vertices[first].span(LEFT));
                let most = most.min(self.walls[RIGHT] - grid.vertices[last].span(RIGHT));
                stretch.ids().zip(line.places([least, most])).for_each(|(vertex, place)| x[vertex] = place);
            }
            self.stretches.reverse();
        }
    }
}
