//! Edges within a level. Neighbours are joined directly; the rest arch over or under what lies between.

use rustc_hash::FxHashSet;

use super::{Grid, Role, Vertex};
use crate::geometry::Point;
use crate::ids::{EdgeId, NodeId};
use crate::layout::edges::ports::{Anchor, DOWNWARDS, UPWARDS};
use crate::layout::labels::LABEL_GAP;
use crate::layout::layered::graph::Part;
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::job::Job;
use crate::layout::problem::End;

/// Between two direct edges of the same nodes, and between two arches.
const STACK_GAP: f64 = 11.0;
/// From the nodes to the lowest arch.
const FIRST_ARCH: f64 = 16.0;
/// If arches span more vertices than this in all, each is taken to span its whole row, which needs no looking.
const MOST_SPANNED: usize = 5_000_000;

#[derive(Clone, Copy, Debug)]
pub enum Course {
    /// At this distance below the centre line.
    Direct(f64),
    /// With its crown at this distance below the centre line, and this many arches inside it.
    Arch(f64, u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Flat {
    pub edge: EdgeId,
    /// The left vertex and the right one.
    pub vertices: [usize; 2],
    /// Whether the tail is the left end.
    pub rightwards: bool,
    pub course: Course,
}

impl Flat {
    /// The left end and the right one.
    pub fn ends<'a>(&self, job: &Job<'a>) -> [&'a End; 2] {
        let edge = job.edge(self.edge);
        if self.rightwards { [&edge.tail, &edge.head] } else { [&edge.head, &edge.tail] }
    }

    fn anchors(&self, job: &Job) -> [(Anchor, Point); 2] {
        let ends = self.ends(job);
        [(ends[0], 1.0), (ends[1], -1.0)]
            .map(|(end, x)| (Anchor::new(job.problem, end, Point::new(x, 0.0), -1.0), Point::new(x, 0.0)))
    }
}

pub fn plan(job: &Job, part: &Part, grid: &mut Grid) {
    if part.flats.is_empty() {
        return;
    }
    let mut flats: Vec<Flat> = (part.flats.iter())
        .map(|&id| {
            let edge = job.edge(id);
            let [tail, head] = [&edge.tail, &edge.head].map(|end| grid.node_vertices[part.local(end.node)] as usize);
            Flat {
                edge: id,
                vertices: [tail.min(head), tail.max(head)],
                rightwards: tail < head,
                course: Course::Direct(0.0),
            }
        })
        .collect();
    flats.sort_by_key(|flat| (flat.vertices[1] - flat.vertices[0], flat.vertices[0]));
    let is_direct = |flat: &Flat| {
        let clear = !grid.vertices[flat.vertices[0] + 1..flat.vertices[1]].iter().any(|vertex| vertex.is_solid());
        clear && flat.anchors(job).iter().all(|(anchor, facing)| !anchor.turns(*facing))
    };
    let takes_no_room = |flat: &Flat| job.edge(flat.edge).invisible && job.half_label(flat.edge).is_none();
    let (hidden, flats): (Vec<_>, Vec<_>) = flats.into_iter().partition(takes_no_room);
    let (mut direct, mut arches): (Vec<_>, Vec<_>) = flats.into_iter().partition(is_direct);
    for parallels in direct.chunk_by_mut(|a, b| a.vertices == b.vertices) {
        stack(job, grid, parallels);
    }
    raise_arches(job, part, grid, &mut arches);
    grid.flats = [hidden, direct, arches].concat();
}

/// The nodes that a flat edge leaves, each with whether it does so to the right. Only a part with loops needs to know.
pub fn flanks(job: &Job, part: &Part) -> FxHashSet<(NodeId, bool)> {
    if part.loops.is_empty() || part.flats.is_empty() {
        return FxHashSet::default();
    }
    let mut positions = vec![0; part.graph.items()];
    part.order
        .rows
        .iter()
        .flat_map(|row| row.iter().enumerate())
        .for_each(|(position, &item)| positions[item as usize] = position);
    let visible = part.flats.iter().map(|&edge| job.edge(edge)).filter(|edge| !edge.invisible);
    let pairs = visible.flat_map(|edge| [[edge.tail.node, edge.head.node], [edge.head.node, edge.tail.node]]);
    pairs.map(|[own, other]| (own, positions[part.local(own)] < positions[part.local(other)])).collect()
}

fn label_height(job: &Job, flat: &Flat) -> f64 {
    job.half_label(flat.edge).map_or(0.0, |half| 2.0 * half.y + LABEL_GAP)
}

/// Spreads the edges between two neighbours about the centre line, each with its label above it.
fn stack(job: &Job, grid: &mut Grid, parallels: &mut [Flat]) {
    let mut depths = vec![0.0];
    for (before, flat) in parallels.iter().zip(&parallels[1..]) {
        let label = label_height(job, flat);
        let apart = label == 0.0 && (job.problem.settings.concentrate || before.anchors(job) != flat.anchors(job));
        depths.push(depths[depths.len() - 1] + if apart { 0.0 } else { STACK_GAP.max(label + LABEL_GAP) });
    }
    let middle = depths[depths.len() - 1] / 2.0;
    for (flat, depth) in parallels.iter_mut().zip(depths) {
        flat.course = Course::Direct(depth - middle);
    }
    for vertex in parallels[0].vertices {
        let room = &mut grid.vertices[vertex].room;
        room.min.y = room.min.y.min(-middle - label_height(job, &parallels[0]));
        room.max.y = room.max.y.max(middle);
    }
}

/// Short arches come first, and each lies just beyond those that it spans.
fn raise_arches(job: &Job, part: &Part, grid: &mut Grid, arches: &mut [Flat]) {
    if arches.is_empty() {
        return;
    }
    // For the gap right of each vertex: how far arches reach on each side, and how many they are.
    let mut skylines = [UP, DOWN].map(|_| vec![(0.0f64, 0u32); grid.vertices.len()]);
    let mut bodies: Vec<[f64; 2]> = grid.vertices.iter().map(|vertex| [vertex.reach(UP), vertex.reach(DOWN)]).collect();
    let too_many = arches.iter().map(|flat| flat.vertices[1] - flat.vertices[0]).sum::<usize>() > MOST_SPANNED;
    for row in grid.rows().filter(|row| too_many && !row.is_empty()) {
        bodies[row.start] =
            [UP, DOWN].map(|side| bodies[row.clone()].iter().map(|reach| reach[side]).fold(0.0, f64::max));
    }
    for flat in arches {
        let first = grid.row(grid.vertices[flat.vertices[0]].row as usize).start;
        let [left, right] = if too_many { [first, first + 1] } else { flat.vertices };
        let between = &grid.vertices[left + 1..right];
        let side = arch_side(job, part, between, flat);
        let body = bodies[left..=right].iter().map(|reach| reach[side]).fold(0.0, f64::max);
        let body = body + frames_between(job, part, between, side);
        let under = skylines[side][left..right].iter().fold((0.0f64, 0), |a, b| (a.0.max(b.0), a.1.max(b.1)));
        let crown = (body + FIRST_ARCH).max(under.0 + STACK_GAP);
        let reach = crown + label_height(job, flat);
        skylines[side][left..right].fill((reach, under.1 + 1));
        flat.course = Course::Arch(if side == UP { -crown } else { crown }, under.1);
        for vertex in flat.vertices {
            let room = &mut grid.vertices[vertex].room;
            if side == UP { room.min.y = room.min.y.min(-reach) } else { room.max.y = room.max.y.max(reach) }
        }
    }
}

/// How far the frames of the clusters that lie wholly between the ends reach beyond their nodes.
fn frames_between(job: &Job, part: &Part, between: &[Vertex], side: usize) -> f64 {
    let (mut open, mut most) = (Vec::new(), 0.0f64);
    for vertex in between {
        match vertex.role {
            Role::Left(cluster) => open
                .push(open.last().unwrap_or(&0.0) + job.inset(part.cluster(job, cluster), [UPWARDS, DOWNWARDS][side])),
            Role::Right(_) => most = most.max(open.pop().unwrap_or(0.0)),
            _ => {}
        }
    }
    most
}

/// The side that the ports name, or else the one on which fewer edges leave the nodes between and frames are thinner.
fn arch_side(job: &Job, part: &Part, between: &[Vertex], flat: &Flat) -> usize {
    let named: f64 =
        flat.anchors(job).iter().filter(|(anchor, _)| anchor.strict).map(|(anchor, _)| anchor.way_out.y).sum();
    let degree = |side: usize, role: Role| {
        if let Role::Node(node) = role { part.graph.around[side][part.local(node)].len() } else { 0 }
    };
    let [above, below] = [UP, DOWN].map(|side| {
        let edges: usize = between.iter().map(|vertex| degree(side, vertex.role)).sum();
        edges as f64 + frames_between(job, part, between, side) / STACK_GAP
    });
    if named > 0.0 || (named == 0.0 && below < above) { DOWN } else { UP }
}
