//! An ordered component as a proper layered graph: rows of nodes, dummies of edges and labels, and cluster borders.
//!
//! Level `n` lies on line `2n`. The line between two levels gets a row only where labels or parallel edges need one.
//! Whatever an edge needs later gets its room here: labels, loops, arches and the way round a node to a port.

mod build;
mod detours;
mod flats;
mod grid;
mod middle;
mod sides;

pub use self::detours::FIRST_DETOUR;
pub use self::grid::{ChainId, Course, Flat, Grid, Role, RowId, Stub, Vertex, VertexId};
use super::graph::Component;
use super::graph::levels::{Item, Kind};
use super::job::Job;
use crate::layout::problem::EdgeStyle;
use crate::support::index::{IdRange, IndexVec};

pub fn insert(job: &Job, component: &Component) -> Grid {
    make_room(job, component, build::build(job, component, None))
}

/// A new grid, if the rows between the levels take another order now that the x of each vertex is known.
pub fn reinsert(job: &Job, component: &Component, grid: &Grid, x: &IndexVec<VertexId, f64>) -> Option<Grid> {
    let graph = &component.graph;
    let has_labels = grid.vertices.iter().any(|vertex| vertex.role == Role::Label);
    if !has_labels || job.style() == EdgeStyle::Orthogonal || job.problem.settings.concentrate {
        return None;
    }
    let levels = grid.rows.entries().filter(|&(row, _)| grid.lines[row].is_multiple_of(2));
    let places = |((_, row), items): ((RowId, &IdRange<VertexId>), &Vec<Item>)| {
        let mut vertices = row.ids();
        let place = |&item: &Item| {
            let count = if let Kind::Link(link) = graph.kind(item) { component.bundles[link].len() } else { 1 };
            vertices.nth(count - 1).map_or(0.0, |vertex| x[vertex])
        };
        items.iter().map(place).collect()
    };
    let known: Vec<Vec<f64>> = levels.zip(&component.order.rows).map(places).collect();
    let new = build::build(job, component, Some(&known));
    (new.stops.entries() != grid.stops.entries()).then(|| make_room(job, component, new))
}

fn make_room(job: &Job, component: &Component, mut grid: Grid) -> Grid {
    sides::of_labels(job, &mut grid);
    sides::of_loops(job, component, &mut grid);
    detours::reserve(job, component, &mut grid);
    flats::plan(job, component, &mut grid);
    grid
}
