//! Gives each vertex its x, and each line its y.
//!
//! Needs a grid. Leaves the vertices of each row in order and apart, and each border of a cluster on one upright line.

mod brandes_koepf;
mod centring;
mod components;
mod exact;
pub mod headroom;
mod lanes;
pub mod lines;
mod model;
mod network_simplex;
mod placed;
mod relaxed;
mod settle;
mod spines;
mod spreads;
mod swimlanes;
mod titles;

use self::centring::Families;
pub use self::components::put_side_by_side;
use self::model::Model;
pub use self::model::port_offset;
pub use self::placed::Placed;
use self::spines::Spines;
use super::dummies::{self, Grid};
use super::graph::Component;
use super::job::Job;
use crate::layout::options::Effort;

/// The vertices and segments up to which a component is placed exactly, which takes about their square in time.
const EXACT_SIZE: usize = 1500;

/// A component is not squeezed to less than this much of its widest row: the last few points make every edge meander.
pub const LEEWAY: f64 = 1.1;

/// Where edges cross between two levels, the best order of their labels depends on the places of the nodes. So a small
/// component may be placed twice.
pub fn place(job: &Job, grid: Grid, component: Component) -> Placed {
    let placed = place_grid(job, grid, component);
    let is_small = placed.grid.vertices.len() < EXACT_SIZE / 4;
    match is_small.then(|| dummies::reinsert(job, &placed.component, &placed.grid, &placed.x)).flatten() {
        Some(grid) => place_grid(job, grid, placed.component),
        None => placed,
    }
}

fn place_grid(job: &Job, grid: Grid, component: Component) -> Placed {
    if grid.vertices.len() == 1 {
        return Placed::new(component, grid, vec![0.0].into(), Default::default());
    }
    let spines = Spines::find(job, &component, &grid);
    let mut model = Model::new(job, &component, &grid, &spines);
    swimlanes::align(job, &component, &grid, &mut model);
    let families = Families::new(job, &grid, &spines);
    let tightest = || grid.rows.iter().map(|&row| model.least_width(&grid, row)).fold(0.0, f64::max);
    let max_width = job.goal.max_width().map(|width| width.max(LEEWAY * tightest()));
    let size = grid.vertices.len() + model.segments.len();
    let most = match job.options.effort {
        Effort::Min | Effort::Low => EXACT_SIZE / 4,
        Effort::Normal => EXACT_SIZE,
        Effort::High | Effort::Max => EXACT_SIZE * 8,
    };
    let exact = (size <= most).then(|| exact::place(&grid, &model, &families, max_width, most * most * 16));
    let mut x = exact.flatten().unwrap_or_else(|| relaxed::place(&grid, &model, max_width));
    settle::settle(&grid, &model, &families, &mut x);
    debug_assert!(model.all_separations(&grid).all(|apart| x[apart.right] - x[apart.left] > apart.length - 1.0));
    let mut placed = Placed::new(component, grid, x, model.frames);
    placed.lanes = lanes::assign(job, &placed.grid, &placed.x);
    placed
}
