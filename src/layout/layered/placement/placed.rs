//! The result of placing one component.

use rustc_hash::FxHashMap;

use crate::layout::layered::dummies::{ChainId, Grid, VertexId};
use crate::layout::layered::graph::Component;
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{LEFT, PerSide, RIGHT};
use crate::support::index::IndexVec;

/// The x of each vertex.
pub type Positions = IndexVec<VertexId, f64>;

pub const NO_EXTENT: PerSide<f64> = [f64::INFINITY, f64::NEG_INFINITY];

pub struct Placed {
    pub component: Component,
    pub grid: Grid,
    pub x: Positions,
    /// For each cluster, the vertices of its two borders in its first row.
    pub frames: IndexVec<Scope, PerSide<VertexId>>,
    /// That of its widest row, without any slack.
    pub least_width: f64,
    /// The x of each bypass.
    pub lanes: FxHashMap<ChainId, f64>,
    /// For each level, how far edges may swing out before they meet another component. Empty if there is none.
    pub limits: Vec<PerSide<f64>>,
}

impl Placed {
    pub(super) fn new(
        component: Component,
        grid: Grid,
        x: Positions,
        frames: IndexVec<Scope, PerSide<VertexId>>,
    ) -> Self {
        Self { component, grid, x, frames, least_width: 0.0, lanes: FxHashMap::default(), limits: Vec::new() }
    }

    /// Changes every x.
    pub fn transform(&mut self, change: impl Fn(f64) -> f64) {
        self.x
            .iter_mut()
            .chain(self.lanes.values_mut())
            .chain(self.limits.iter_mut().flatten())
            .for_each(|x| *x = change(*x));
    }

    pub fn extent(&self) -> PerSide<f64> {
        extent(&self.grid, &self.x, self.x.ids())
    }
}

/// The left and right of what some vertices take up.
pub fn extent(grid: &Grid, x: &Positions, vertices: impl Iterator<Item = VertexId>) -> PerSide<f64> {
    let own = |vertex: VertexId| {
        [x[vertex] + grid.vertices[vertex].room().min.x, x[vertex] + grid.vertices[vertex].room().max.x]
    };
    vertices.map(own).fold(NO_EXTENT, union)
}

pub fn union(a: PerSide<f64>, b: PerSide<f64>) -> PerSide<f64> {
    [a[LEFT].min(b[LEFT]), a[RIGHT].max(b[RIGHT])]
}
