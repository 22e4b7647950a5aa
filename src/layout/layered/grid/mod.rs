//! An ordered part as rows of boxes: nodes, passing edges, labels and the borders of clusters.
//!
//! Level `n` lies on line `2n`. The line between two levels gets a row only where labels or parallel edges need one.

mod build;
mod flats;
mod middle;
mod room;

use std::ops::Range;

use rustc_hash::FxHashMap;

pub use self::build::build;
pub use self::flats::{Course, Flat};
use crate::geometry::Rect;
use crate::ids::{EdgeId, NodeId};
use crate::layout::edges::loops::Loop;
use crate::layout::model::nesting::{Nesting, ROOT};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Node(NodeId),
    /// An edge passes here, or wherever is shorter between the same nodes.
    Pass,
    /// An edge passes exactly here.
    Pin,
    /// An edge passes here, with its label beside it.
    Label,
    /// Of a cluster of the part.
    Left(u32),
    Right(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    pub role: Role,
    pub row: u32,
    /// What it takes up around its centre.
    pub room: Rect,
}

impl Vertex {
    /// Whether other edges must go round it.
    pub fn is_solid(&self) -> bool {
        matches!(self.role, Role::Node(_) | Role::Pin | Role::Label)
    }

    pub fn is_node(&self) -> bool {
        matches!(self.role, Role::Node(_))
    }

    /// How far it reaches upwards and downwards.
    pub fn reach(&self, side: usize) -> f64 {
        [-self.room.min.y, self.room.max.y][side]
    }
}

/// An edge between two levels.
#[derive(Clone, Debug)]
pub struct Chain {
    pub edge: EdgeId,
    /// Whether the tail is the upper end.
    pub downwards: bool,
    /// Its vertices in `Grid::stops`, from top to bottom. A bypass has only its two ends.
    pub stops: Range<u32>,
    /// Sideways, to run beside its parallels.
    pub shift: f64,
    pub has_parallels: bool,
    pub bypass: bool,
}

#[derive(Default)]
pub struct Grid {
    /// Row by row, from left to right.
    pub vertices: Vec<Vertex>,
    /// One more than there are rows.
    row_starts: Vec<u32>,
    /// Of each row.
    pub lines: Vec<usize>,
    /// The vertex of each node of the part.
    pub node_vertices: Vec<u32>,
    pub chains: Vec<Chain>,
    stops: Vec<u32>,
    pub flats: Vec<Flat>,
    pub loops: Vec<Loop>,
    /// How far from its node an edge goes round it, by edge and by whether that is its head.
    pub detours: FxHashMap<(EdgeId, bool), f64>,
}

impl Grid {
    pub fn row(&self, row: usize) -> Range<usize> {
        self.row_starts[row] as usize..self.row_starts[row + 1] as usize
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Range<usize>> + Clone {
        (0..self.lines.len()).map(|row| self.row(row))
    }

    pub fn stops(&self, chain: &Chain) -> &[u32] {
        &self.stops[chain.stops.start as usize..chain.stops.end as usize]
    }

    /// The chains that run through the rows, which is all but the bypasses.
    pub fn threaded(&self) -> impl Iterator<Item = &Chain> + Clone {
        self.chains.iter().filter(|chain| !chain.bypass)
    }

    /// At the upper end of the chain and at the lower: the node's vertex, and the one next to it.
    pub fn end_pairs(&self, chain: &Chain) -> [[usize; 2]; 2] {
        let stops = self.stops(chain);
        [[0, 1], [stops.len() - 1, stops.len() - 2]].map(|pair| pair.map(|stop| stops[stop] as usize))
    }

    /// For each vertex, the innermost cluster of the part that is open just right of it.
    pub fn homes(&self, nesting: &Nesting) -> impl Iterator<Item = u32> {
        self.vertices.iter().scan(ROOT, |inside, vertex| {
            match vertex.role {
                Role::Left(cluster) => *inside = cluster,
                Role::Right(cluster) => *inside = nesting.parent(cluster),
                _ => {}
            }
            Some(*inside)
        })
    }

    pub fn line_of(&self, vertex: usize) -> usize {
        self.lines[self.vertices[vertex].row as usize]
    }
}

impl Chain {
    /// The upper end and the lower one.
    pub fn ends<'a>(&self, job: &super::job::Job<'a>) -> [&'a crate::layout::problem::End; 2] {
        let edge = job.edge(self.edge);
        if self.downwards { [&edge.tail, &edge.head] } else { [&edge.head, &edge.tail] }
    }

    pub fn is_head(&self, side: usize) -> bool {
        (side == 1) == self.downwards
    }
}
