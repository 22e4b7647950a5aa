//! What a placement must keep apart, and what it would like to align: the auxiliary graph of Gansner et al. (1993).

use super::placed::Positions;
use super::pulls::{ASKED, FAINT, FIRM, NUDGE, STRAIGHT, WEAK};
use super::spines::Spines;
use super::titles;
use crate::layout::caps::AT_A_GLANCE;
use crate::layout::edges::ports::{self, Anchor};
use crate::layout::layered::dummies::{ChainId, Course, Flat, Grid, Role, Vertex, VertexId};
use crate::layout::layered::graph::Component;
use crate::layout::layered::job::Job;
use crate::layout::lengths::{BEND, CLEARANCE, END_GAP};
use crate::layout::model::nesting::{self, Scope};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::layout::problem::{End, Port};
use crate::support::index::{Id, IdRange, IndexVec};

/// Between a cluster's frame and a node or frame beside it, as in `dot`.
pub const BESIDE_FRAME: f64 = 8.0;
/// Between two frames that an edge joins: an arrowhead and a shaft.
pub const BETWEEN_JOINED_FRAMES: f64 = 30.0;

/// `x[right] - x[left]` is at least `length`.
#[derive(Clone, Copy)]
pub struct Separation {
    pub left: VertexId,
    pub right: VertexId,
    pub length: f64,
}

/// Wants `x[to] - x[from]` to be `offset`.
#[derive(Clone, Copy)]
pub struct AuxiliaryEdge {
    pub from: VertexId,
    pub to: VertexId,
    pub offset: f64,
    pub weight: f64,
    /// It pulls harder the more it slants, and so shares a slant with others. If not, it is upright or takes it all.
    pub is_elastic: bool,
}

impl AuxiliaryEdge {
    pub fn slant(&self, x: &Positions) -> f64 {
        x[self.to] - x[self.from] - self.offset
    }
}

pub struct Model {
    /// For each vertex, its distance from the next one of its row.
    pub spacing: IndexVec<VertexId, f64>,
    /// Between vertices of one row that are no neighbours, or for further reasons.
    pub separations: Vec<Separation>,
    /// From a row to the next.
    pub segments: Vec<AuxiliaryEdge>,
    /// Within a row, and from a fork to its join.
    pub further_edges: Vec<AuxiliaryEdge>,
    /// For each cluster, the vertices of its two borders in its first row.
    pub frames: IndexVec<Scope, PerSide<VertexId>>,
    /// Whether separations tie the frame to its nodes: for a title beside the edges that come in, or above a lane.
    pub has_title_aside: IndexVec<Scope, bool>,
    /// For each chain: the x at which it heads off from each of its nodes.
    pub offsets: IndexVec<ChainId, PerSide<f64>>,
}

/// For each cluster of the component, whether an edge ends at its frame.
pub fn joined_frames(job: &Job, component: &Component, grid: &Grid) -> IndexVec<Scope, bool> {
    let mut joined = IndexVec::filled(false, component.clusters.len());
    if component.clusters.len() > 1 {
        let edges = grid
            .chains
            .iter()
            .map(|chain| chain.edge)
            .chain(component.flats.iter().copied())
            .map(|edge| job.edge(edge));
        for cluster in edges.flat_map(|edge| [edge.tail.cluster, edge.head.cluster]).filter(Option::is_some) {
            let own = component.clusters.binary_search(&nesting::number(cluster));
            own.into_iter().for_each(|own| joined[Scope::new(own)] = true);
        }
    }
    joined
}

impl Model {
    pub fn new(job: &Job, component: &Component, grid: &Grid, spines: &Spines) -> Self {
        let joined = joined_frames(job, component, grid);
        let distance = |pair: &[Vertex]| match pair[0].row == pair[1].row {
            true => {
                pair[0].span(RIGHT) + pair[1].span(LEFT) + gap(job, component, &joined, [pair[0].role, pair[1].role])
            }
            false => 0.0,
        };
        let spacing = grid.vertices.windows(2).map(distance).collect();
        let mut frames = IndexVec::filled([VertexId::default(); 2], component.clusters.len());
        for (id, vertex) in grid.vertices.entries().rev() {
            if let Role::Border(cluster, side) = vertex.role {
                frames[cluster][side] = id;
            }
        }
        let mut separations = Vec::new();
        let mut separate = |left, right, length| separations.push(Separation { left, right, length });
        let has_title_aside = titles::make_room(job, component, grid, &frames, &mut separate);
        let join =
            |&[from, to]: &PerSide<VertexId>| AuxiliaryEdge { from, to, offset: 0.0, weight: FIRM, is_elastic: false };
        let (segments, further_edges) =
            (Vec::with_capacity(grid.stops.entries().len()), spines.joins.iter().map(join).collect());
        let offsets = IndexVec::filled([0.0; 2], grid.chains.len());
        let mut model = Self { spacing, separations, segments, further_edges, frames, has_title_aside, offsets };
        grid.threaded().for_each(|(chain, _)| model.add_chain(job, grid, spines, chain));
        grid.flats.iter().for_each(|flat| model.add_flat(job, grid, flat));
        model
    }

    /// With those between neighbours.
    pub fn all_separations(&self, grid: &Grid) -> impl Iterator<Item = Separation> + Clone {
        let neighbours = grid.rows.iter().flat_map(|row| row.ids().skip(1));
        let separation =
            |right: VertexId| Separation { left: right.previous(), right, length: self.spacing[right.previous()] };
        neighbours.map(separation).chain(self.separations.iter().copied())
    }

    /// For each vertex, the first of those that must share its x: for a border, its cluster's in the first row.
    pub fn leaders(&self, grid: &Grid) -> IndexVec<VertexId, VertexId> {
        let leader = |(id, vertex): (VertexId, &Vertex)| {
            if let Role::Border(cluster, side) = vertex.role { self.frames[cluster][side] } else { id }
        };
        grid.vertices.entries().map(leader).collect()
    }

    /// The width of the widest row, with its vertices as close together as they may be.
    pub fn least_width(&self, grid: &Grid) -> f64 {
        let width = |[first, last]: [VertexId; 2]| {
            let between: f64 = IdRange { start: first, end: last }.ids().map(|vertex| self.spacing[vertex]).sum();
            grid.vertices[first].span(LEFT) + between + grid.vertices[last].span(RIGHT)
        };
        grid.rows.iter().filter_map(|row| row.ends()).map(width).fold(0.0, f64::max)
    }

    /// The least x of the first of some adjacent vertices and the greatest of the last, as their neighbours stand.
    pub fn bounds(&self, grid: &Grid, x: &Positions, [first, last]: PerSide<VertexId>) -> PerSide<f64> {
        [
            grid.neighbour(first, LEFT).map_or(f64::NEG_INFINITY, |left| x[left] + self.spacing[left]),
            grid.neighbour(last, RIGHT).map_or(f64::INFINITY, |right| x[right] - self.spacing[last]),
        ]
    }

    fn add_chain(&mut self, job: &Job, grid: &Grid, spines: &Spines, id: ChainId) {
        let (chain, stops, is_long) = (&grid.chains[id], &grid.stops[id], grid.span(id) > 1);
        let ends = chain.ends(job);
        let groups = ends.map(|end| job.problem.nodes[end.node.index()].group);
        let is_grouped = groups[UP].is_some() && groups[UP] == groups[DOWN] && spines.pulls[id] && chain.tail == UP;
        let largeness = (grid.node_vertices.len() as f64 / AT_A_GLANCE).powi(2);

        let boost = match (is_grouped, spines.straight[id], spines.rivals[id]) {
            (true, ..) => ASKED,
            (_, true, 0) => STRAIGHT,
            // Being the shortest is a weak reason among many edges, and in a large graph.
            (_, true, rivals) => 1.0 + STRAIGHT / (2 * rivals) as f64 / (1.0 + largeness),
            _ => 1.0,
        };
        let corners = BOTH.map(|end| spines.corner(job, grid, id, end));
        let offsets = BOTH.map(|end| port_offset(job, ends[end], end.opposite()) + corners[end]);
        // Lower levels pull a little more, so a node between a parent and a child is in line with one of them.
        let depth = grid.vertices[stops[0]].row.index() as f64 / grid.rows.len() as f64;
        let tie_break = if boost > 1.0 { 1.0 + FAINT * depth } else { 1.0 };
        self.offsets[id] = offsets;
        for (step, pair) in stops.windows(2).enumerate() {
            let (from, to, is_first, is_last) = (pair[0], pair[1], step == 0, step + 2 == stops.len());
            let follows = |vertex: VertexId, side: Side| grid.follows.get(&grid.vertices[vertex].row) == Some(&side);
            let pull = match () {
                () if (grid.vertices[from].role == Role::Trunk) != (grid.vertices[to].role == Role::Trunk) => NUDGE,
                () if !(is_first || is_last) => STRAIGHT,
                () if !spines.pulls[id] => FAINT,
                // An orthogonal edge needs its other end beyond the corner of a diamond, and its label by one end.
                () if corners != [0.0; 2] || follows(from, DOWN) || follows(to, UP) => FIRM,
                () if is_long => NUDGE,
                () => 1.0,
            };
            let offset = if is_first { offsets[UP] } else { 0.0 } - if is_last { offsets[DOWN] } else { 0.0 };
            self.segments.push(AuxiliaryEdge {
                from,
                to,
                offset,
                weight: job.edge(chain.edge).weight * boost * pull * tie_break,
                is_elastic: (is_first || is_last) && boost == 1.0,
            });
        }
    }

    fn add_flat(&mut self, job: &Job, grid: &Grid, flat: &Flat) {
        let (edge, [left, right]) = (job.edge(flat.edge), flat.vertices);
        let bodies = grid.vertices[left].span(RIGHT) + grid.vertices[right].span(LEFT);
        let label = job.half_label(flat.edge).map_or(0.0, |half| 2.0 * (half.x + CLEARANCE));
        let end_labels = [&edge.tail, &edge.head].into_iter().filter_map(|end| end.label);
        let end_labels: f64 = end_labels.map(|size| job.direction().size(size).width + CLEARANCE).sum();
        let arrows = if edge.invisible { 0.0 } else { edge.tail.arrow_length + edge.head.arrow_length + CLEARANCE };
        let length = match flat.course {
            Course::Direct(_) => {
                bodies + (label + end_labels).max(arrows).max(job.gaps.node * f64::from(edge.min_length))
            }
            Course::Arch { .. } => label,
        };
        self.separations.push(Separation { left, right, length });
        let weight = edge.weight * WEAK;
        self.further_edges.push(AuxiliaryEdge { from: left, to: right, offset: 0.0, weight, is_elastic: false });
    }
}

/// The x, from its node's centre, at which an edge heads off.
pub fn port_offset(job: &Job, end: &End, facing: Side) -> f64 {
    if end.port == Port::default() {
        return 0.0;
    }
    match ports::detour_side(job.problem, end, facing) {
        Some(side) => side * (job.half_size(end.node).x + BEND),
        None => Anchor::new(job.problem, end, facing.vertical(), 1.0).point.x,
    }
}

fn gap(job: &Job, component: &Component, joined: &IndexVec<Scope, bool>, pair: [Role; 2]) -> f64 {
    let inside = |cluster: Scope, side: Side| job.inset(&component.cluster(job, cluster), side.horizontal());
    let outside = |cluster: Scope| if joined[cluster] { BETWEEN_JOINED_FRAMES } else { BESIDE_FRAME };
    match pair {
        [Role::Border(a, LEFT), Role::Border(b, RIGHT)] => inside(a, LEFT) + inside(b, RIGHT),
        [Role::Border(a, LEFT), _] => inside(a, LEFT),
        [_, Role::Border(b, RIGHT)] => inside(b, RIGHT),
        [Role::Border(a, _), Role::Border(b, _)] => outside(a).max(outside(b)),
        [Role::Border(a, _), Role::Node(_)] | [Role::Node(_), Role::Border(a, _)] => outside(a),
        [Role::Border(..), _] | [_, Role::Border(..)] => END_GAP.min(job.gaps.node_to_edge),
        [Role::Node(_), Role::Node(_)] => job.gaps.node,
        [Role::Dummy | Role::Trunk, Role::Dummy | Role::Trunk] => job.gaps.edge,
        _ => job.gaps.node_to_edge,
    }
}
