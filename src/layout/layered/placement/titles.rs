//! Makes each cluster wide enough for its title, and if that is cheap, for the title beside the edges that come in.

use crate::layout::layered::dummies::{Grid, VertexId};
use crate::layout::layered::graph::Component;
use crate::layout::layered::job::Job;
use crate::layout::model::nesting::{self, Scope};
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side};
use crate::layout::problem::Align;
use crate::support::index::{Id, IndexVec};

/// The width that a cluster may gain so that its title stands beside the edges. More would make it lopsided, so they
/// pass behind a longer title.
const MOST_WIDENING: f64 = 40.0;
/// The part of a title's padding that it needs beside an edge.
const PADDING_SAVED: f64 = 6.0;

/// The edges that pass a cluster's title.
#[derive(Clone, Copy)]
struct Entrance {
    /// The leftmost and rightmost vertex that they lead to.
    vertices: PerSide<VertexId>,
    /// Positive if they come from the right, on the whole.
    lean: f64,
}

/// Calls `separate` with two vertices and their least distance. Says of each cluster whether its title stands aside.
pub fn make_room(
    job: &Job,
    component: &Component,
    grid: &Grid,
    frames: &IndexVec<Scope, PerSide<VertexId>>,
    separate: &mut dyn FnMut(VertexId, VertexId, f64),
) -> IndexVec<Scope, bool> {
    let mut stands_aside = IndexVec::filled(false, frames.len());
    if frames.len() == 1 || job.direction().is_sideways() {
        return stands_aside;
    }
    for (scope, entrance) in entrances(job, component, grid).entries().skip(1) {
        let (cluster, [left, right]) = (component.cluster(job, scope), frames[scope]);
        let Some(title) = cluster.title else { continue };
        separate(left, right, title.size.width);
        let Some(Entrance { vertices, lean }) = entrance.filter(|_| !job.goal.is_narrow()) else { continue };
        let length = title.size.width - PADDING_SAVED;
        // What stands between the outermost of those vertices and the frame is room that the title has anyway.
        let widening = |side: Side| {
            let (vertex, row) = (vertices[side], grid.row_of(vertices[side]));
            let is_border = |other: &VertexId| grid.vertices[*other].role == grid.vertices[frames[scope][side]].role;
            let outwards = std::iter::successors(grid.neighbour(vertex, side), |&other| grid.neighbour(other, side));
            let beside = outwards.take(row.len().min(16)).take_while(|other| !is_border(other));
            let taken: f64 = beside.map(|other| grid.vertices[other].room.size().width + cluster.margin).sum();
            length - taken - grid.vertices[vertex].span(side) - cluster.margin
        };
        let side = match title.align {
            Align::Start => LEFT,
            Align::End => RIGHT,
            Align::Centre => Side::of(widening(LEFT).max(0.0) - widening(RIGHT).max(0.0) - lean - 1e-3),
        };
        if widening(side) <= MOST_WIDENING {
            stands_aside[scope] = true;
            if side == LEFT { separate(left, vertices[side], length) } else { separate(vertices[side], right, length) }
        }
    }
    stands_aside
}

fn entrances(job: &Job, component: &Component, grid: &Grid) -> IndexVec<Scope, Option<Entrance>> {
    let nesting = &component.graph.nesting;
    let spans = component.graph.cluster_spans(&component.order.levels);
    let homes: IndexVec<VertexId, Scope> = grid.homes(nesting).collect();
    let share = |vertex: VertexId| {
        let row = grid.row_of(vertex);
        ((vertex.index() - row.start.index()) as f64 + 0.5) / row.len() as f64
    };
    let mut entrances = IndexVec::filled(None, nesting.len());
    for (id, chain) in grid.threaded().filter(|(_, chain)| !job.edge(chain.edge).invisible) {
        for (pair, side) in grid.stops[id].windows(2).flat_map(|pair| BOTH.map(|side| ([pair[0], pair[1]], side))) {
            let (own, other) = (pair[side.opposite()], pair[side]);
            let begins_here = |&cluster: &Scope| 2 * (component.top + spans[cluster][side]) == grid.line_of(own);
            let stops_at = chain.ends(job)[side.opposite()].cluster.map(|cluster| nesting::number(Some(cluster)));
            for cluster in nesting.outwards(homes[own]).take_while(begins_here) {
                if job.title_side(component.cluster(job, cluster)) == Some(side.vertical())
                    && stops_at.is_none_or(|outer| !job.nesting.contains(outer, component.clusters[cluster]))
                {
                    let entrance = entrances[cluster].get_or_insert(Entrance { vertices: [own; 2], lean: 0.0 });
                    entrance.vertices = [entrance.vertices[LEFT].min(own), entrance.vertices[RIGHT].max(own)];
                    entrance.lean += share(other) - share(own);
                }
            }
        }
    }
    entrances
}
