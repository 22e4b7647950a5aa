//! The room around a node for edges that leave by a side that faces away from their other end.

use rustc_hash::FxHashMap;

use crate::geometry::Rect;
use crate::ids::EdgeId;
use crate::layout::edges::ports::{self, Anchor, DOWNWARDS, UPWARDS};
use crate::layout::layered::graph::Part;
use crate::layout::layered::job::Job;
use crate::layout::problem::Port;

/// From the node to the innermost such edge: an arrowhead and a bend.
const FIRST_DETOUR: f64 = 17.0;
const DETOUR_STEP: f64 = 6.0;

/// Grows `rooms`, and gives each edge its distance from the node.
pub fn reserve_detours(job: &Job, part: &Part, rooms: &mut [Rect]) -> FxHashMap<(EdgeId, bool), f64> {
    let mut turning = Vec::new();
    for &id in part.bundles.entries().iter().chain(&part.bypasses).chain(&part.flats) {
        let edge = job.edge(id);
        for (is_head, end, other) in [(false, &edge.tail, &edge.head), (true, &edge.head, &edge.tail)] {
            if end.port == Port::default() {
                continue;
            }
            let [own, far] = [end, other].map(|end| part.local(end.node));
            let [own_level, far_level] = [own, far].map(|node| part.order.levels[node]);
            // An edge within a level may come to arch either way, unless this end's compass point alone decides.
            let follows_port = end.port.compass.is_some() && other.port.compass.is_none();
            let detours =
                [(own_level >= far_level, UPWARDS), (own_level <= far_level, DOWNWARDS)].map(|(may, facing)| {
                    ports::detour_side(job.problem, end, facing).filter(|_| may).map(|side| (side, facing))
                });
            let avoidable = own_level == far_level && follows_port && detours.contains(&None);
            if let Some((side, facing)) = detours[0].or(detours[1]).filter(|_| !avoidable) {
                let downwards = facing == DOWNWARDS;
                let anchor = Anchor::new(job.problem, end, facing, 1.0);
                turning.push(((own, side == 0.0), -anchor.point.dot(facing), anchor, (downwards, side), (id, is_head)));
            }
        }
    }
    turning.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut detours = FxHashMap::default();
    for of_node in turning.chunk_by(|a, b| a.0.0 == b.0.0) {
        let node = of_node[0].0.0;
        let (half, room) = (job.half_size(part.nodes[node]), &mut rooms[node]);
        // For each side and each way to head, the edges already there. One that may take either side passes them all.
        let mut depths = [0; 4];
        for &(_, _, anchor, (downwards, side), end) in of_node {
            let lane = 2 * usize::from(side > 0.0) + usize::from(downwards);
            let lanes = if side == 0.0 || anchor.way_out.y != 0.0 { 0..4 } else { lane..lane + 1 };
            let depth = depths[lanes.clone()].iter().copied().max().unwrap_or(0);
            depths[lanes].fill(depth + 1);
            let distance = FIRST_DETOUR + DETOUR_STEP * f64::from(depth);
            detours.insert(end, distance);
            let mut reach = Rect::centred(half);
            reach.min.x -= if side <= 0.0 { distance } else { 0.0 };
            reach.max.x += if side >= 0.0 { distance } else { 0.0 };
            reach.min.y -= if anchor.way_out.y < 0.0 { distance } else { 0.0 };
            reach.max.y += if anchor.way_out.y > 0.0 { distance } else { 0.0 };
            *room = room.union(reach);
        }
    }
    detours
}
