//! Gives each vertex its x, and each line its y.

mod aligned;
mod centring;
mod exact;
mod lanes;
pub mod lines;
pub mod model;
mod relaxed;
mod settle;
mod tension;
mod titles;
mod waists;

use std::ops::Range;

use self::centring::Families;
use self::model::Model;
use self::titles::TitleRoom;
use super::graph::Part;
use super::grid::Grid;
use super::job::Job;
use crate::layout::options::Effort;
use crate::layout::problem::EdgeStyle;

/// The vertices and segments up to which a part is placed exactly, which takes about their square in time.
const EXACT_SIZE: usize = 1500;

/// A part is not squeezed to less than this much of its widest row: the last few points make every edge meander.
pub const LEEWAY: f64 = 1.1;

/// A part with its grid and the x of everything in it.
pub struct Placed {
    pub part: Part,
    pub grid: Grid,
    pub x: Vec<f64>,
    /// For each cluster, the vertices of its two borders in its first row.
    pub frames: Vec<[u32; 2]>,
    titles: Vec<TitleRoom>,
    /// The x of each bypass.
    pub lanes: Vec<f64>,
}

pub fn place(job: &Job, grid: Grid, part: Part) -> Placed {
    if grid.vertices.len() == 1 {
        return Placed { part, grid, x: vec![0.0], frames: Vec::new(), titles: Vec::new(), lanes: Vec::new() };
    }
    let model = Model::new(job, &part, &grid);
    let families = Families::new(job, &grid);
    let tightest = || grid.rows().map(|row| model.width(&grid, row)).fold(0.0, f64::max);
    let max_width = job.goal.max_width().map(|width| width.max(LEEWAY * tightest()));
    let size = grid.vertices.len() + model.springs.len();
    let most = match job.options.effort {
        Effort::Min | Effort::Low => EXACT_SIZE / 4,
        Effort::Normal => EXACT_SIZE,
        Effort::High | Effort::Max => EXACT_SIZE * 8,
    };
    let exact = (size <= most).then(|| exact::place(&grid, &model, &families, max_width, most * most * 16));
    let mut x = exact.flatten().unwrap_or_else(|| relaxed::place(&grid, &model, max_width));
    settle::settle(&grid, &model, &families, &mut x);
    if job.style() != EdgeStyle::Orthogonal && !job.goal.is_narrow() {
        waists::straighten(job, &grid, &model, &mut x);
    }
    let lanes = lanes::assign(job, &grid, &x);
    Placed { part, grid, x, frames: model.frames, titles: model.titles, lanes }
}

/// The left and right of what some vertices take up.
pub fn extent(grid: &Grid, x: &[f64], vertices: Range<usize>) -> (f64, f64) {
    vertices.fold((f64::INFINITY, f64::NEG_INFINITY), |(left, right), vertex| {
        let room = grid.vertices[vertex].room;
        (left.min(x[vertex] + room.min.x), right.max(x[vertex] + room.max.x))
    })
}

/// The runs of a row's vertices between those that are `fixed`.
fn stretches(row: Range<usize>, fixed: impl Fn(usize) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut start = row.start;
    let ends = (row.start..=row.end).filter(move |&end| end == row.end || fixed(end));
    ends.map(move |end| std::mem::replace(&mut start, end + 1)..end).filter(|stretch| !stretch.is_empty())
}

/// Moves each part as far left as the ones before it allow.
pub fn put_side_by_side(job: &Job, parts: &mut [Placed]) {
    if parts.len() < 2 {
        return;
    }
    let last_line = parts.iter().filter_map(|placed| placed.grid.lines.last().copied()).max().unwrap_or(0);
    let mut taken = vec![f64::NEG_INFINITY; last_line / 2 + 1];
    let mut leftmost = 0.0f64;
    for placed in parts {
        let (first, outline) = (placed.part.top as usize, outline(placed));
        let gap = if placed.part.clusters.len() > 1 { job.gaps.node.min(model::FRAME_GAP) } else { job.gaps.node };
        let own_left = outline.iter().map(|level| level.0).fold(f64::INFINITY, f64::min);
        let shift = outline
            .iter()
            .zip(&taken[first..])
            .map(|((left, _), taken)| taken + gap - left)
            .fold(f64::NEG_INFINITY, f64::max);
        let shift = shift.max(leftmost - own_left);
        leftmost = leftmost.min(shift + own_left);
        taken[first..].iter_mut().zip(outline).for_each(|(taken, (_, right))| *taken = taken.max(right + shift));
        placed.x.iter_mut().chain(&mut placed.lanes).for_each(|x| *x += shift);
    }
}

/// The extent of each level, with the edges that lead to the levels next to it.
fn outline(placed: &Placed) -> Vec<(f64, f64)> {
    let lanes =
        placed.lanes.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(left, right), &x| (left.min(x), right.max(x)));
    let mut levels = vec![lanes; placed.part.order.rows.len()];
    for (row, line) in placed.grid.rows().zip(&placed.grid.lines) {
        let (line, (left, right)) = (line - 2 * placed.part.top as usize, extent(&placed.grid, &placed.x, row));
        let near = line.saturating_sub(1) / 2..levels.len().min(line / 2 + 2);
        levels[near].iter_mut().for_each(|level| *level = (level.0.min(left), level.1.max(right)));
    }
    levels
}
