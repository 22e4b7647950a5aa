//! Gives each vertex its x, and each line its y.
//!
//! Needs a grid. Leaves the vertices of each row in order and apart, and each border of a cluster on one upright line.

mod brandes_koepf;
mod cholesky;
mod components;
mod elimination;
mod fans;
pub mod headroom;
mod interior_point;
mod lanes;
pub mod lines;
mod model;
mod newton;
mod objective;
mod placed;
mod pulls;
mod relaxed;
mod spines;
mod swimlanes;
mod titles;

pub use self::components::put_side_by_side;
use self::model::Model;
pub use self::model::port_offset;
pub use self::placed::Placed;
use self::spines::Spines;
use super::dummies::Grid;
use super::graph::Component;
use super::job::Job;

/// The steps that one factorisation may take, which is enough for about 5,000 vertices. A larger component gets the
/// estimate of `relaxed`.
const MOST_STEPS: usize = 3_000_000;
/// The least that a vertex takes of those.
const STEPS_PER_VERTEX: usize = 150;

/// A component is not squeezed to less than this much of its widest row: the last few points make every edge meander.
pub const LEEWAY: f64 = 1.1;

pub fn place(job: &Job, grid: Grid, component: Component) -> Placed {
    if component.is_lone() {
        let x = components::packed(job, &grid);
        return Placed::new(component, grid, x, Default::default());
    }
    let spines = Spines::find(job, &component, &grid);
    let mut model = Model::new(job, &component, &grid, &spines);
    swimlanes::align(job, &component, &grid, &mut model);
    let least_width = model.least_width(&grid);
    let max_width = job.goal.max_width().map(|width| width.max(LEEWAY * least_width));
    let budget = job.options.effort.scale(MOST_STEPS).checked_sub(STEPS_PER_VERTEX * grid.vertices.len());
    let exact = budget
        .and_then(|budget| objective::place(job, &component, (&grid, &spines, &model), least_width, max_width, budget));
    let x = exact.unwrap_or_else(|| relaxed::place(&grid, &model, max_width));
    debug_assert!(model.all_separations(&grid).all(|apart| x[apart.right] - x[apart.left] > apart.length - 1.0));
    let mut placed = Placed { least_width, ..Placed::new(component, grid, x, model.frames) };
    placed.component.moved_titles = titles::moved(job, &placed);
    placed.lanes = lanes::assign(job, &placed.grid, &placed.x);
    placed
}
