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

pub use self::grid::{ChainId, Course, Flat, Grid, Role, RowId, Stub, Vertex, VertexId};
use super::graph::Component;
use super::job::Job;

pub fn insert(job: &Job, component: &Component) -> Grid {
    let mut grid = build::build(job, component);
    sides::of_labels(job, &mut grid);
    sides::of_loops(job, component, &mut grid);
    detours::reserve(job, component, &mut grid);
    flats::plan(job, component, &mut grid);
    grid
}
