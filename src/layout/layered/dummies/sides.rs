//! The side of its edge on which a label gets its room, and the side of its node that a loop takes.

use rustc_hash::FxHashMap;

use super::grid::{ChainId, Grid, Role, VertexId};
use crate::geometry::{Point, Rect};
use crate::ids::EdgeId;
use crate::layout::edges::loops::{self, Crowding};
use crate::layout::edges::ports;
use crate::layout::layered::graph::Component;
use crate::layout::layered::job::Job;
use crate::layout::lengths::SAME;
use crate::layout::model::side::{BOTH, LEFT, RIGHT, Side};
use crate::support::index::IndexVec;
use crate::support::sorting::Sorting;

/// In edges, what keeps a loop from a side: an edge that ends there, and one that passes the next level on that side.
const BLOCKED: f64 = 4.0;
const PASSING: f64 = 0.4;

/// A label goes to the outside of its parallels, or else of the fans that its edge is in.
pub fn of_labels(job: &Job, grid: &mut Grid) {
    if grid.vertices.iter().all(|vertex| vertex.role != Role::Label) {
        return;
    }
    let outwards = outwardness(job, grid);
    for (id, chain) in grid.chains.entries() {
        let wishes = [chain.aside.into(), outwards[id], job.direction().beside()];
        if wishes.into_iter().find(|wish| wish.abs() > SAME).map(Side::of) == Some(LEFT) {
            for &stop in &grid.stops[id] {
                let vertex = &mut grid.vertices[stop];
                if vertex.role == Role::Label {
                    vertex.set_room(vertex.room().shifted(Point::new(-vertex.span(RIGHT), 0.0)));
                }
            }
        }
    }
}

/// For each chain, its place from -1 to 1 in the fan at each end, summed.
fn outwardness(job: &Job, grid: &Grid) -> IndexVec<ChainId, f64> {
    let (mut outwards, mut fan) = (IndexVec::filled(0.0, grid.chains.len()), Vec::new());
    for stubs in grid.stubs.iter().flat_map(|stubs| grid.node_vertices.iter().map(|&vertex| &stubs[vertex])) {
        fan.clear();
        fan.extend(stubs.iter().map(|stub| stub.chain).filter(|&id| !job.edge(grid.chains[id].edge).invisible));
        let bundles = fan.chunk_by(|&a, &b| grid.ends(a) == grid.ends(b));
        let last = bundles.clone().count().saturating_sub(1) as f64;
        for (bundle, place) in bundles.zip(0..) {
            bundle.iter().for_each(|&id| outwards[id] += (2.0 * f64::from(place) - last) / last.max(1.0));
        }
    }
    outwards
}

pub fn of_loops(job: &Job, component: &Component, grid: &mut Grid) {
    if component.loops.is_empty() {
        return;
    }
    let vertices = |edge: EdgeId| {
        [&job.edge(edge).tail, &job.edge(edge).head].map(|end| grid.node_vertices[component.member(end.node)])
    };
    let mut flanked: FxHashMap<VertexId, Crowding> = FxHashMap::default();
    for [tail, head] in component.flats.iter().filter(|&&edge| !job.edge(edge).invisible).map(|&edge| vertices(edge)) {
        for (own, other) in [(tail, head), (head, tail)] {
            flanked.entry(own).or_default().add(Point::new(if other < own { -1.0 } else { 1.0 }, 0.0), BLOCKED);
        }
    }
    let mut edges: Vec<(VertexId, EdgeId)> = component.loops.iter().map(|&edge| (vertices(edge)[0], edge)).collect();
    edges.order();
    for own in edges.chunk_by(|a, b| a.0 == b.0) {
        let (vertex, edges): (VertexId, Vec<EdgeId>) = (own[0].0, own.iter().map(|own| own.1).collect());
        let crowding = with_chains(job, grid, vertex, flanked.remove(&vertex).unwrap_or_default());
        let planned = loops::plan(job.problem, &edges, crowding);
        let own = &mut grid.vertices[vertex];
        own.set_room(Rect::union(own.room(), planned.room));
        grid.loops.extend(planned.paths.into_iter().map(|path| (vertex, path)));
    }
}

fn with_chains(job: &Job, grid: &Grid, vertex: VertexId, mut crowding: Crowding) -> Crowding {
    for side in BOTH {
        if grid.neighbour(vertex, side).is_some_and(|next| grid.vertices[next].role == Role::Dummy) {
            crowding.add(side.horizontal(), PASSING);
        }
        let stubs = &grid.stubs[side][vertex];
        crowding.add(side.vertical(), BLOCKED * (0.5 + stubs.len() as f64));
        for (place, stub) in stubs.iter().enumerate() {
            match ports::detour_side(job.problem, grid.chains[stub.chain].ends(job)[side.opposite()], side) {
                Some(way) if way != 0.0 => crowding.add(Point::new(way, 0.0), BLOCKED),
                _ if grid.span(stub.chain) > 1 && 2 * place + 1 != stubs.len() => {
                    crowding.add(Point::new(if 2 * place < stubs.len() { -1.0 } else { 1.0 }, 0.0), PASSING);
                }
                _ => {}
            }
        }
    }
    crowding
}
