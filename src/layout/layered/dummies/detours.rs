//! The room around a node for edges that leave by a side that faces away from their other end.

use super::grid::Grid;
use crate::geometry::Rect;
use crate::ids::EdgeId;
use crate::layout::edges::ports::{self, Anchor};
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::Member;
use crate::layout::layered::job::Job;
use crate::layout::lengths::{BEND, LINE_GAP};
use crate::layout::model::side::{DOWN, Side, UP};
use crate::layout::problem::Port;
use crate::support::sorting::Sorting;

/// An end that goes round its node.
struct Detour {
    node: Member,
    edge: EdgeId,
    is_head: bool,
    anchor: Anchor,
    facing: Side,
    /// -1 or 1, or 0 if it may take either side.
    side: f64,
}

/// Grows the rooms of the nodes, and gives each such edge its distance from its node.
pub fn reserve(job: &Job, component: &Component, grid: &mut Grid) {
    let edges = component.bundles.entries().iter().chain(&component.bypasses).chain(&component.flats);
    let mut detours: Vec<Detour> =
        edges.flat_map(|&edge| [false, true].map(|is_head| find(job, component, edge, is_head))).flatten().collect();
    // The further back an edge starts, the further out it passes.
    let depth = |detour: &Detour| -detour.anchor.point.y * detour.facing.sign();
    detours.order_by(|a, b| (a.node, a.side == 0.0).cmp(&(b.node, b.side == 0.0)).then(depth(a).total_cmp(&depth(b))));
    for own in detours.chunk_by(|a, b| a.node == b.node) {
        let half = job.half_size(component.nodes[own[0].node]);
        let vertex = &mut grid.vertices[grid.node_vertices[own[0].node]];
        // For each side and each way to head, the edges already there. One that may take either side passes them all.
        let mut taken = [0; 4];
        let mut last: Option<(&Detour, u32)> = None;
        for detour @ &Detour { anchor, facing, side, .. } in own {
            let lane = 2 * usize::from(side > 0.0) + usize::from(facing == DOWN);
            let lanes = if anchor.way_out.y != 0.0 { 0..4 } else { lane..lane + 1 };
            let both = if side == 0.0 { lane + 2 } else { lane };
            // Edges of one port share their way, since they could not pass each other.
            let shared =
                last.filter(|(other, _)| (other.anchor, other.facing) == (anchor, facing)).map(|(_, number)| number);
            let number = shared.unwrap_or(taken[lanes.clone()].iter().copied().fold(taken[both], u32::max));
            taken[lanes].fill(number + 1);
            (taken[both], last) = (number + 1, Some((detour, number)));
            let distance = BEND + LINE_GAP * f64::from(number);
            grid.detours.insert((detour.edge, detour.is_head), distance);
            let mut reach = Rect::centred(half);
            reach.min.x -= if side <= 0.0 { distance } else { 0.0 };
            reach.max.x += if side >= 0.0 { distance } else { 0.0 };
            reach.min.y -= if anchor.way_out.y < 0.0 { distance } else { 0.0 };
            reach.max.y += if anchor.way_out.y > 0.0 { distance } else { 0.0 };
            vertex.set_room(vertex.room().union(reach));
        }
    }
}

fn find(job: &Job, component: &Component, id: EdgeId, is_head: bool) -> Option<Detour> {
    let edge = job.edge(id);
    let (end, other) = if is_head { (&edge.head, &edge.tail) } else { (&edge.tail, &edge.head) };
    if end.port == Port::default() {
        return None;
    }
    let [node, far] = [end, other].map(|end| component.member(end.node));
    let [own_level, far_level] = [node, far].map(|node| component.order.levels[node]);
    let ways = [(own_level >= far_level, UP), (own_level <= far_level, DOWN)]
        .map(|(may, facing)| ports::detour_side(job.problem, end, facing).filter(|_| may).map(|side| (side, facing)));
    // An edge within a level may come to arch either way, unless this end's compass point alone decides.
    let follows_port = end.port.compass.is_some() && other.port.compass.is_none();
    let is_avoidable = own_level == far_level && follows_port && ways.contains(&None);
    let (side, facing) = ways[0].or(ways[1]).filter(|_| !is_avoidable)?;
    Some(Detour {
        node,
        edge: id,
        is_head,
        anchor: Anchor::new(job.problem, end, facing.vertical(), 1.0),
        facing,
        side,
    })
}
