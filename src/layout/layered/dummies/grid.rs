//! The vertices of a component, row by row, and the chains of them that its edges are.

use rustc_hash::FxHashMap;

use crate::geometry::{Point, Rect};
use crate::ids::EdgeId;
use crate::layout::edges::sketch::Path;
use crate::layout::layered::graph::levels::Member;
use crate::layout::layered::job::Job;
use crate::layout::model::nesting::{Nesting, ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::layout::problem::End;
use crate::support::index::{Id, IdRange, IndexVec, define_id};
use crate::support::lists::Lists;

define_id!(
    /// Numbered row by row, from left to right.
    VertexId
);
define_id!(
    /// A `Chain` of one grid.
    ChainId
);
define_id!(
    /// A row of one grid, from the top.
    RowId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Node(Member),
    /// Keeps room for an edge, which may pass anywhere between the same neighbours.
    Dummy,
    /// The same with a label beside it.
    Label,
    /// Concentrated edges pass here as one, and exactly here if they join or part.
    Trunk,
    Border(Scope, Side),
}

#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    pub role: Role,
    pub row: RowId,
    /// How far it reaches to each side, and up and down. A large graph has millions, so these are kept small.
    spans: PerSide<f32>,
    reaches: PerSide<f32>,
}

impl Vertex {
    /// `room` is what it takes up around its centre.
    pub fn new(role: Role, row: RowId, Rect { min, max }: Rect) -> Self {
        Self { role, row, spans: [-min.x as f32, max.x as f32], reaches: [-min.y as f32, max.y as f32] }
    }

    #[inline]
    pub fn room(&self) -> Rect {
        Rect { min: -Point::new(self.span(LEFT), self.reach(UP)), max: Point::new(self.span(RIGHT), self.reach(DOWN)) }
    }

    pub fn set_room(&mut self, room: Rect) {
        *self = Self::new(self.role, self.row, room);
    }

    /// Whether it takes up just so much to either side, and up and down.
    pub fn has_half_size(&self, half: Point) -> bool {
        self.spans == [half.x as f32; 2] && self.reaches == [half.y as f32; 2]
    }

    /// Whether it takes up more on one side than a node of this half width, as for a loop.
    pub fn spans_beyond(&self, side: Side, half_width: f64) -> bool {
        self.spans[side] > half_width as f32
    }

    pub fn is_node(&self) -> bool {
        matches!(self.role, Role::Node(_))
    }

    pub fn is_border(&self) -> bool {
        matches!(self.role, Role::Border(..))
    }

    /// How far it reaches up or down.
    #[inline]
    pub fn reach(&self, side: Side) -> f64 {
        self.reaches[side].into()
    }

    /// How far it reaches to the left or right.
    #[inline]
    pub fn span(&self, side: Side) -> f64 {
        self.spans[side].into()
    }
}

/// An edge between two levels.
#[derive(Clone, Debug)]
pub struct Chain {
    pub edge: EdgeId,
    /// Which of its ends is the tail.
    pub tail: Side,
    /// How far right of the middle of its parallels it lies, in edges.
    pub aside: f32,
    pub has_parallels: bool,
    /// Where each end stands among those of its node.
    pub ports: PerSide<u32>,
    /// The side by which each end goes round its node, if it has to and has the choice.
    pub leans: PerSide<Side>,
    /// It runs in a lane beside the rows, and has no stops but its ends.
    pub bypass: bool,
}

impl Chain {
    /// The upper end and the lower one.
    #[inline]
    pub fn ends<'a>(&self, job: &Job<'a>) -> PerSide<&'a End> {
        let edge = job.edge(self.edge);
        if self.tail == UP { [&edge.tail, &edge.head] } else { [&edge.head, &edge.tail] }
    }
}

/// A chain where it leaves a vertex.
#[derive(Clone, Copy)]
pub struct Stub {
    pub chain: ChainId,
    /// The vertex that it leads to.
    pub next: VertexId,
}

#[derive(Clone, Copy, Debug)]
pub enum Course {
    /// With its middle at this distance below the centre line.
    Direct(f64),
    /// With its `crown` at that distance below the centre line, and so many arches `inside` it.
    Arch { crown: f64, inside: u32 },
}

/// An edge within a level.
#[derive(Clone, Copy, Debug)]
pub struct Flat {
    pub edge: EdgeId,
    /// The left vertex and the right one.
    pub vertices: PerSide<VertexId>,
    pub tail: Side,
    pub course: Course,
    /// How far it reaches up and down from the centre line, with its label.
    pub reach: PerSide<f64>,
}

impl Flat {
    /// The left end and the right one.
    #[inline]
    pub fn ends<'a>(&self, job: &Job<'a>) -> PerSide<&'a End> {
        let edge = job.edge(self.edge);
        if self.tail == LEFT { [&edge.tail, &edge.head] } else { [&edge.head, &edge.tail] }
    }
}

#[derive(Default)]
pub struct Grid {
    pub vertices: IndexVec<VertexId, Vertex>,
    pub rows: IndexVec<RowId, IdRange<VertexId>>,
    pub lines: IndexVec<RowId, usize>,
    pub node_vertices: IndexVec<Member, VertexId>,
    pub chains: IndexVec<ChainId, Chain>,
    /// The vertices of each chain, from top to bottom.
    pub stops: Lists<VertexId, ChainId>,
    /// Above and below each vertex, from left to right.
    pub stubs: PerSide<Lists<Stub, VertexId>>,
    pub flats: Vec<Flat>,
    /// From the centres of their nodes.
    pub loops: Vec<(VertexId, Path)>,
    /// How far from its node an edge goes round it, by edge and by whether that is its head.
    pub detours: FxHashMap<(EdgeId, bool), f64>,
    /// For each row between two levels: the level whose order it has. Edges are upright on that side if they can.
    pub follows: FxHashMap<RowId, Side>,
}

impl Grid {
    /// The sides of nodes on which a visible edge within the level ends.
    pub fn flanked(&self, job: &Job) -> impl Iterator<Item = (VertexId, Side)> {
        let is_direct = |flat: &&Flat| matches!(flat.course, Course::Direct(_)) && !job.edge(flat.edge).invisible;
        let ends = |flat: &Flat| BOTH.map(|end| (flat.vertices[end], end.opposite()));
        self.flats.iter().filter(is_direct).flat_map(ends)
    }

    /// The chains that run through the rows, which is all but the bypasses.
    pub fn threaded(&self) -> impl Iterator<Item = (ChainId, &Chain)> + Clone {
        self.chains.entries().filter(|(_, chain)| !chain.bypass)
    }

    /// The vertices of a chain's upper and lower node.
    #[inline]
    pub fn ends(&self, chain: ChainId) -> PerSide<VertexId> {
        let stops = &self.stops[chain];
        [stops[0], stops[stops.len() - 1]]
    }

    /// The place among all `stops` of the one that a chain has in a row.
    #[inline]
    pub fn stop(&self, chain: ChainId, row: RowId) -> usize {
        let stops = &self.stops[chain];
        self.stops.start(chain) + (row.index() - self.vertices[stops[0]].row.index()).min(stops.len() - 1)
    }

    /// The levels from a chain's upper node to its lower one.
    #[inline]
    pub fn span(&self, chain: ChainId) -> usize {
        let ends = self.ends(chain);
        (self.line_of(ends[DOWN]) - self.line_of(ends[UP])) / 2
    }

    #[inline]
    pub fn row_of(&self, vertex: VertexId) -> IdRange<VertexId> {
        self.rows[self.vertices[vertex].row]
    }

    #[inline]
    pub fn line_of(&self, vertex: VertexId) -> usize {
        self.lines[self.vertices[vertex].row]
    }

    /// The next vertex of the row on one side.
    #[inline]
    pub fn neighbour(&self, vertex: VertexId, side: Side) -> Option<VertexId> {
        let ends = self.row_of(vertex).ends()?;
        (vertex != ends[side]).then(|| if side == LEFT { vertex.previous() } else { vertex.next() })
    }

    /// For each vertex, the innermost cluster that is open just right of it.
    pub fn homes(&self, nesting: &Nesting) -> impl Iterator<Item = Scope> {
        self.vertices.iter().scan(ROOT, |inside, vertex| {
            if let Role::Border(cluster, side) = vertex.role {
                *inside = if side == LEFT { cluster } else { nesting.parent(cluster) };
            }
            Some(*inside)
        })
    }

    /// How far the vertices and flat edges reach, each with the vertex at which it does.
    pub fn reaches(&self) -> impl Iterator<Item = (VertexId, PerSide<f64>)> {
        let bodies = self.vertices.entries().map(|(id, vertex)| (id, BOTH.map(|side| vertex.reach(side))));
        bodies.chain(self.flats.iter().flat_map(|flat| flat.vertices.map(|end| (end, flat.reach))))
    }
}
