//! Keeps the edges that enter a cluster off its title.
//!
//! Each cluster is made wide enough for its title, and if that is cheap, for the title beside the edges. A title that
//! still has no room moves to the other side of its frame, if it may and no edge passes there.

use super::placed::Placed;
use crate::layout::caps::MOST_SEEN;
use crate::layout::layered::dummies::{Course, Grid, VertexId};
use crate::layout::layered::graph::Component;
use crate::layout::layered::job::Job;
use crate::layout::lengths::LEAST_STEP;
use crate::layout::model::nesting::{self, Scope};
use crate::layout::model::side::{DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::layout::problem::{Align, EdgeStyle};
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// The width that a cluster may gain so that its title stands beside the edges. More would make it lopsided.
const MOST_WIDENING: f64 = 40.0;

/// A segment of an edge that passes the top or the bottom of a frame.
#[derive(Clone, Copy, Default)]
struct Entrance {
    inner: VertexId,
    outer: VertexId,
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
    let entrances = entrances(job, component, grid);
    let share = |vertex: VertexId| {
        let row = grid.row_of(vertex);
        ((vertex.index() - row.start.index()) as f64 + 0.5) / row.len() as f64
    };
    for scope in component.graph.nesting.clusters() {
        let (cluster, [left, right]) = (component.cluster(job, scope), frames[scope]);
        let (Some(title), Some(way)) = (cluster.title, job.title_side(&cluster)) else { continue };
        separate(left, right, title.size.width);
        let own = &entrances[Side::of(way.y)][scope];
        let inner = own.iter().map(|entrance| entrance.inner);
        let (Some(first), Some(last), false) = (inner.clone().min(), inner.max(), job.goal.is_narrow()) else {
            continue;
        };
        let vertices = [first, last];
        // Positive if the edges come from the right, on the whole.
        let lean: f64 = own.iter().map(|entrance| share(entrance.outer) - share(entrance.inner)).sum();
        let length = title.size.width - LEAST_STEP;
        // What stands between the outermost of those vertices and the frame is room that the title has anyway.
        let widening = |side: Side| {
            let (vertex, row) = (vertices[side], grid.row_of(vertices[side]));
            let is_border = |other: &VertexId| grid.vertices[*other].role == grid.vertices[frames[scope][side]].role;
            let outwards = std::iter::successors(grid.neighbour(vertex, side), |&other| grid.neighbour(other, side));
            let beside = outwards.take(row.len().min(MOST_SEEN)).take_while(|other| !is_border(other));
            let taken: f64 = beside.map(|other| grid.vertices[other].room().size().width + cluster.margin).sum();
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

/// The clusters whose titles find no room between the edges on their own side, while no edge passes the other.
pub fn moved(job: &Job, placed: &Placed) -> Vec<Scope> {
    let Placed { component, grid, x, frames, .. } = placed;
    // An arch has taken its height from the frames under it.
    let has_arches = grid.flats.iter().any(|flat| matches!(flat.course, Course::Arch { .. }));
    if frames.len() == 1 || job.direction().is_sideways() || component.graph.has_lanes || has_arches {
        return Vec::new();
    }
    let entrances = entrances(job, component, grid);
    let moves = |&scope: &Scope| {
        let cluster = component.cluster(job, scope);
        let (Some(title), Some(way)) = (cluster.title, job.title_side(&cluster)) else { return false };
        let has_room = |side: Side| {
            let passing = |&Entrance { inner, outer }: &Entrance| {
                let [own, other] =
                    [(inner, side), (outer, side.opposite())].map(|(one, side)| grid.vertices[one].reach(side));
                let to_title = own + cluster.margin + title.size.height / 2.0;
                let length = own + other + job.gaps.level.max(cluster.margin + title.size.height);
                let bend = if job.style() == EdgeStyle::Orthogonal { 0.0 } else { to_title / length };
                x[inner] + (x[outer] - x[inner]) * bend
            };
            let [left, right] = frames[scope].map(|border| x[border]);
            let passing = entrances[side][scope].iter().map(|entrance| passing(entrance).max(left).min(right));
            let mut places: Vec<f64> = passing.chain([left, right]).collect();
            places.order_by(f64::total_cmp);
            places.windows(2).any(|pair| pair[1] - pair[0] > title.size.width - 2.0 * LEAST_STEP)
        };
        title.may_change_side && !has_room(Side::of(way.y)) && entrances[Side::of(-way.y)][scope].is_empty()
    };
    component.graph.nesting.clusters().filter(moves).collect()
}

/// Through the top and the bottom of each cluster.
fn entrances(job: &Job, component: &Component, grid: &Grid) -> PerSide<Lists<Entrance, Scope>> {
    let nesting = &component.graph.nesting;
    let spans = component.graph.cluster_spans(&component.order.levels);
    let homes: IndexVec<VertexId, Scope> = grid.homes(nesting).collect();
    [UP, DOWN].map(|side| {
        let mut entrances = Vec::new();
        for (id, chain) in grid.threaded().filter(|(_, chain)| !job.edge(chain.edge).invisible) {
            let stops_at = chain.ends(job)[side.opposite()].cluster.map(|cluster| nesting::number(Some(cluster)));
            let is_entered = |&cluster: &Scope| {
                stops_at.is_none_or(|outer| !job.nesting.contains(outer, component.clusters[cluster]))
            };
            for pair in grid.stops[id].windows(2) {
                let (inner, outer) = ([pair[0], pair[1]][side.opposite()], [pair[0], pair[1]][side]);
                let begins_here = |&cluster: &Scope| 2 * (component.top + spans[cluster][side]) == grid.line_of(inner);
                let entered = nesting.outwards(homes[inner]).take_while(begins_here).filter(is_entered);
                entrances.extend(entered.map(|cluster| (cluster, Entrance { inner, outer })));
            }
        }
        Lists::new(nesting.len(), entrances.into_iter())
    })
}
