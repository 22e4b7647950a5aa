//! The nodes and frames beside each vertex, and their shapes.

use crate::layout::layered::dummies::{Role, Vertex, VertexId};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, Side};
use crate::layout::problem::Outline;
use crate::support::index::IndexVec;

const NONE: VertexId = VertexId(u32::MAX);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Box,
    Ellipse,
    Diamond,
}

pub struct Obstacles<'a> {
    site: &'a Site<'a>,
    /// For each vertex, the next node or border on its left and on its right.
    next: IndexVec<VertexId, PerSide<VertexId>>,
    /// For each node and border, looking left and right: the next that reaches further up, and further down.
    taller: IndexVec<VertexId, PerSide<PerSide<VertexId>>>,
    shapes: IndexVec<VertexId, Shape>,
}

impl<'a> Obstacles<'a> {
    pub fn new(site: &'a Site<'a>) -> Self {
        let (grid, count) = (site.grid, site.grid.vertices.len());
        let shapes = grid.vertices.iter().map(|vertex| shape(site, vertex)).collect();
        let mut all = Self {
            site,
            shapes,
            next: IndexVec::filled([NONE; 2], count),
            taller: IndexVec::filled([[NONE; 2]; 2], count),
        };
        for (row, look) in grid.rows.iter().flat_map(|row| BOTH.map(|look| (row, look))) {
            let (mut vertices, mut last) = (row.ids(), NONE);
            while let Some(vertex) = if look == LEFT { vertices.next() } else { vertices.next_back() } {
                all.next[vertex][look] = last;
                if grid.vertices[vertex].is_node() || grid.vertices[vertex].is_border() {
                    for side in BOTH {
                        let (mut other, reach) = (last, all.reach(vertex, side));
                        while other != NONE && all.reach(other, side) <= reach {
                            other = all.taller[other][look][side];
                        }
                        all.taller[vertex][look][side] = other;
                    }
                    last = vertex;
                }
            }
        }
        all
    }

    pub fn next(&self, vertex: VertexId, look: Side) -> Option<VertexId> {
        Some(self.next[vertex][look]).filter(|&other| other != NONE)
    }

    pub fn next_taller(&self, vertex: VertexId, look: Side, side: Side) -> Option<VertexId> {
        Some(self.taller[vertex][look][side]).filter(|&other| other != NONE)
    }

    /// From the centre line. A frame that goes on to the next row counts up to the middle of the strip.
    #[inline]
    pub fn reach(&self, vertex: VertexId, side: Side) -> f64 {
        let own = &self.site.grid.vertices[vertex];
        if let Role::Border(cluster, _) = own.role {
            self.reach_of_frame(vertex, cluster, side)
        } else {
            own.reach(side)
        }
    }

    fn reach_of_frame(&self, vertex: VertexId, cluster: Scope, side: Side) -> f64 {
        let (site, own) = (self.site, &self.site.grid.vertices[vertex]);
        let (frame, y) = (site.frames[cluster], site.y(vertex));
        let to_frame = if side == DOWN { frame.max.y - y } else { y - frame.min.y };
        site.middle_of_strip(own.row, side).map_or(to_frame, |middle| to_frame.min((middle - y).abs()))
    }

    pub fn shape(&self, vertex: VertexId) -> Shape {
        self.shapes[vertex]
    }
}

fn shape(site: &Site, vertex: &Vertex) -> Shape {
    let Role::Node(member) = vertex.role else { return Shape::Box };
    let id = site.placed.component.nodes[member];
    let node = &site.job.problem.nodes[id.index()];
    match &node.outline {
        _ if !vertex.has_half_size(site.job.half_size(id)) => Shape::Box,
        Outline::Ellipse(size) if size.width + 1.0 >= node.size.width => Shape::Ellipse,
        _ if node.is_diamond() => Shape::Diamond,
        _ => Shape::Box,
    }
}
