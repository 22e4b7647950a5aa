//! Edges within a level. Neighbours are joined directly; the rest arch over or under what lies between.

use super::grid::{Course, Flat, Grid, Role, VertexId};
use crate::layout::edges::ports::Anchor;
use crate::layout::labels::LABEL_GAP;
use crate::layout::layered::graph::Component;
use crate::layout::layered::job::Job;
use crate::layout::lengths::{END_GAP, LEAST_STEP};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::{Id, IdRange, IndexVec};
use crate::support::sorting::Sorting;

/// If arches span more vertices than this in all, each is taken to span its whole row, which needs no looking.
const MOST_SPANNED: usize = 5_000_000;

pub fn plan(job: &Job, component: &Component, grid: &mut Grid) {
    if component.flats.is_empty() {
        return;
    }
    let flat = |&edge: &_| {
        let [tail, head] =
            [&job.edge(edge).tail, &job.edge(edge).head].map(|end| grid.node_vertices[component.member(end.node)]);
        let vertices = [tail.min(head), tail.max(head)];
        Flat {
            edge,
            vertices,
            tail: if tail < head { LEFT } else { RIGHT },
            course: Course::Direct(0.0),
            reach: [0.0; 2],
        }
    };
    let mut flats: Vec<Flat> = component.flats.iter().map(flat).collect();
    flats.order_by_key(|flat| (between(flat.vertices).len(), flat.vertices[LEFT]));
    let is_direct = |flat: &Flat| {
        let is_solid = |vertex| matches!(grid.vertices[vertex].role, Role::Node(_) | Role::Label);
        let anchors = anchors(job, flat);
        !between(flat.vertices).ids().any(is_solid)
            && BOTH.iter().all(|&end| !anchors[end].turns(end.opposite().horizontal()))
    };
    let takes_no_room = |flat: &Flat| job.edge(flat.edge).invisible && job.half_label(flat.edge).is_none();
    let (hidden, flats): (Vec<_>, Vec<_>) = flats.into_iter().partition(takes_no_room);
    let (mut direct, mut arches): (Vec<_>, Vec<_>) = flats.into_iter().partition(is_direct);
    direct.chunk_by_mut(|a, b| a.vertices == b.vertices).for_each(|parallels| stack(job, parallels));
    raise_arches(job, component, grid, &direct, &mut arches);
    grid.flats = [hidden, direct, arches].concat();
}

fn between([left, right]: PerSide<VertexId>) -> IdRange<VertexId> {
    IdRange::between(left, right)
}

fn anchors(job: &Job, flat: &Flat) -> PerSide<Anchor> {
    BOTH.map(|end| Anchor::new(job.problem, flat.ends(job)[end], end.opposite().horizontal(), -1.0))
}

fn label_height(job: &Job, flat: &Flat) -> f64 {
    job.half_label(flat.edge).map_or(0.0, |half| 2.0 * half.y + LABEL_GAP)
}

/// Spreads the edges between two neighbours about the centre line, each with its label on the outside.
fn stack(job: &Job, parallels: &mut [Flat]) {
    let upper_half = parallels.len().div_ceil(2);
    let mut depths = vec![0.0];
    for (place, pair) in parallels.windows(2).enumerate() {
        let [upper, lower] = [0, 1].map(|which| label_height(job, &pair[which]));
        let is_merged = job.problem.settings.concentrate && job.edge(pair[0].edge).look == job.edge(pair[1].edge).look;
        let is_apart = upper + lower == 0.0 && (is_merged || anchors(job, &pair[0]) != anchors(job, &pair[1]));
        let label = if place + 1 < upper_half {
            lower
        } else if place >= upper_half {
            upper
        } else {
            0.0
        };
        depths.push(depths[place] + if is_apart { 0.0 } else { END_GAP.max(label + 2.0 * LABEL_GAP) });
    }
    // The edges of the upper half must not come to lie below the centre line, or their labels would change sides.
    let middle = depths[upper_half - 1].midpoint(depths[parallels.len() / 2]);
    for (flat, depth) in parallels.iter_mut().zip(depths) {
        let depth = depth - middle;
        flat.course = Course::Direct(depth);
        flat.reach[if depth > 0.0 { DOWN } else { UP }] = depth.abs() + label_height(job, flat);
    }
}

/// Short arches come first, and each lies just beyond those that it spans.
fn raise_arches(job: &Job, component: &Component, grid: &Grid, direct: &[Flat], arches: &mut [Flat]) {
    if arches.is_empty() {
        return;
    }
    // For the gap right of each vertex: how far flat edges reach on each side, and how many arches there are.
    let mut skylines = BOTH.map(|_| IndexVec::<VertexId, _>::filled((0.0f64, 0u32), grid.vertices.len()));
    for (flat, side) in direct.iter().flat_map(|flat| BOTH.map(|side| (flat, side))) {
        let skyline = &mut skylines[side][flat.vertices[LEFT]];
        skyline.0 = skyline.0.max(flat.reach[side]);
    }
    let mut bodies: IndexVec<VertexId, _> =
        grid.vertices.iter().map(|vertex| BOTH.map(|side| vertex.reach(side))).collect();
    let too_many = arches.iter().map(|flat| between(flat.vertices).len()).sum::<usize>() > MOST_SPANNED;
    for row in grid.rows.iter().filter(|row| too_many && !row.is_empty()) {
        bodies[row.start] = BOTH.map(|side| row.ids().map(|vertex| bodies[vertex][side]).fold(0.0, f64::max));
    }
    for flat in arches {
        let first = grid.row_of(flat.vertices[LEFT]).start;
        let [start, end] = if too_many { [first, first.next()] } else { flat.vertices };
        let (spanned, gaps) = (between([start, end]), IdRange { start, end });
        let side = arch_side(job, component, grid, spanned, flat);
        let body = gaps.ids().chain([end]).map(|vertex| bodies[vertex][side]).fold(0.0, f64::max);
        let body = body + frames_between(job, component, grid, spanned, side);
        let (under, inside) =
            gaps.ids().map(|gap| skylines[side][gap]).fold((0.0f64, 0), |a, b| (a.0.max(b.0), a.1.max(b.1)));
        let further_nodes = spanned.ids().filter(|&vertex| grid.vertices[vertex].is_node()).skip(1).count();
        let crown = (body + END_GAP + (LEAST_STEP * further_nodes as f64).min(END_GAP)).max(under + END_GAP);
        flat.reach[side] = crown + label_height(job, flat);
        flat.course = Course::Arch { crown: side.sign() * crown, inside };
        gaps.ids().for_each(|gap| skylines[side][gap] = (flat.reach[side], inside + 1));
    }
}

/// How far the frames of the clusters that lie wholly between the ends reach beyond their nodes.
fn frames_between(job: &Job, component: &Component, grid: &Grid, between: IdRange<VertexId>, side: Side) -> f64 {
    let (mut open, mut most) = (Vec::new(), 0.0f64);
    for vertex in between.ids() {
        match grid.vertices[vertex].role {
            Role::Border(cluster, LEFT) => {
                open.push(open.last().unwrap_or(&0.0) + job.inset(&component.cluster(job, cluster), side.vertical()));
            }
            Role::Border(..) => most = most.max(open.pop().unwrap_or(0.0)),
            _ => {}
        }
    }
    most
}

/// The side that the ports name, or else the one on which fewer edges leave the nodes between and frames are thinner.
fn arch_side(job: &Job, component: &Component, grid: &Grid, between: IdRange<VertexId>, flat: &Flat) -> Side {
    let named: f64 = anchors(job, flat).iter().filter(|anchor| anchor.strict).map(|anchor| anchor.way_out.y).sum();
    let [above, below] = BOTH.map(|side| {
        let stubs = between.ids().flat_map(|vertex| &grid.stubs[side][vertex]);
        let edges = stubs.filter(|stub| !job.edge(grid.chains[stub.chain].edge).invisible).count();
        edges as f64 + frames_between(job, component, grid, between, side) / END_GAP
    });
    if named > 0.0 || (named == 0.0 && below < above) { DOWN } else { UP }
}
