//! Lets orthogonal edges leave by the left or right side of a node, where that saves a bend or relieves a crowded side.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::Plan;
use super::tips::{self, Kind, Tip};
use crate::ids::NodeId;
use crate::layout::layered::dummies::{ChainId, Role, VertexId};
use crate::layout::lengths::{END_GAP, LINE_GAP};
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::support::index::IndexVec;

/// In points: the height from which even a fan looks better for using the sides of its node. More keeps more fans whole.
const TALL: f64 = 90.0;

/// Which edges are moved to a flank.
#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    /// Those of a diamond or a crowded side that save a bend by it, even if they could have been straight.
    Shape,
    /// Those of a crowded side, even at the price of a bend.
    Crowding,
    /// Those that save a bend, unless that breaks up a fan.
    Bend,
}

pub struct Flanks {
    /// For each side of a node, the chains that head up and down from it, from the outermost in.
    taken: FxHashMap<(VertexId, Side), PerSide<Vec<ChainId>>>,
    /// The sides that an edge within the level leaves by.
    blocked: FxHashSet<(VertexId, Side)>,
}

/// The top or bottom of a node.
#[derive(Clone, Copy)]
struct Face {
    vertex: VertexId,
    node: NodeId,
    facing: Side,
}

/// The tips on a face, and the width that it has for the gaps between them.
#[derive(Clone, Copy)]
struct Load {
    count: usize,
    room: f64,
}

impl Load {
    fn of(plan: &Plan, face: Face) -> Self {
        let count = on_face(plan, face).count();
        let [left, right] = tips::bounds(plan, face.vertex, face.facing, tips::reach(plan.job, face.node, count).x);
        let pairs = on_face(plan, face).zip(on_face(plan, face).skip(1));
        let labels: f64 = pairs.filter_map(|(one, next)| plan.labels.get(&[one.pin, next.pin])).sum();
        Self { count, room: right - left - labels }
    }
}

impl Flanks {
    pub fn new(plan: &Plan) -> Self {
        Self { taken: FxHashMap::default(), blocked: plan.placed.grid.flanked(plan.job).collect() }
    }

    pub fn take(&mut self, plan: &mut Plan, reason: Reason) {
        let placed = plan.placed;
        for (vertex, own) in placed.grid.vertices.entries() {
            let Role::Node(member) = own.role else { continue };
            for facing in BOTH {
                self.take_from(plan, Face { vertex, node: placed.component.nodes[member], facing }, reason);
            }
        }
    }

    /// Takes the outermost edges, from the left and the right in turn.
    fn take_from(&mut self, plan: &mut Plan, face: Face, reason: Reason) {
        let mut is_changed = false;
        loop {
            // Both sides judge by the same load, so that a symmetric fan stays so.
            let load = Load::of(plan, face);
            if !BOTH.map(|side| self.take_outermost(plan, face, side, reason, load)).contains(&true) {
                break;
            }
            is_changed = true;
        }
        if is_changed {
            tips::spread(plan, face.vertex, face.facing);
        }
    }

    fn take_outermost(&mut self, plan: &mut Plan, face: Face, side: Side, reason: Reason, load: Load) -> bool {
        let Face { vertex, node, facing } = face;
        let tips = &plan.tips[vertex][facing];
        let mut on_face = (0..tips.len()).filter(|&place| tips[place].kind != Kind::Beside);
        let Some(place) = (if side == Side::Less { on_face.next() } else { on_face.next_back() }) else { return false };
        let tip = tips[place];
        let end = tips::end(plan, tip.chain, facing);
        let Some(next) = plan.next_pin(tip.chain, facing) else { return false };
        let half = plan.job.half_size(node);
        let flank = plan.placed.x[vertex] + side.sign() * half.x;
        let may_move = tip.kind == Kind::Free && !plan.pins.is_joined(tip.pin) && end.cluster.is_none();
        let heads_there = (plan.pins.x(next) - flank) * side.sign() > 0.0;
        if !(may_move && heads_there && self.has_room(plan, face, side) && is_wanted(plan, face, tip, reason, load)) {
            return false;
        }
        let mut bounds = plan.room[vertex];
        bounds[side.opposite()] = flank + side.sign() * (end.arrow_length + LINE_GAP);
        let is_moved = plan.pins.transfer(tip.pin, bounds, Some(next))
            || (reason == Reason::Crowding && plan.pins.transfer(tip.pin, bounds, None));
        if is_moved {
            plan.tips[vertex][facing][place].kind = Kind::Beside;
            self.taken.entry((vertex, side)).or_default()[facing].push(tip.chain);
        }
        is_moved
    }

    fn has_room(&self, plan: &Plan, Face { vertex, node, .. }: Face, side: Side) -> bool {
        let taken = self.taken.get(&(vertex, side)).map_or(0, |[up, down]| up.len() + down.len());
        let length = 2.0 * tips::reach(plan.job, node, taken + 1).y;
        let half = plan.job.half_size(node);
        // Loops and edges that go round the node make its room wider than itself.
        let is_bare =
            !plan.placed.grid.vertices[vertex].spans_beyond(side, half.x) && !self.blocked.contains(&(vertex, side));
        let is_corner = plan.job.problem.nodes[node.index()].is_diamond();
        is_bare && 2.0 * half.y > LINE_GAP && taken as f64 * END_GAP <= if is_corner { 0.0 } else { length }
    }

    /// For each end of each chain that leaves by a flank: how far below the centre of its node.
    pub fn depths(&self, plan: &Plan) -> IndexVec<ChainId, PerSide<Option<f64>>> {
        let mut depths = IndexVec::filled([None; 2], plan.placed.grid.chains.len());
        for [up, down] in self.taken.values() {
            // The outer ones start nearer the middle, so that none cross.
            let ends = up.iter().rev().map(|&chain| (chain, DOWN)).chain(down.iter().map(|&chain| (chain, UP)));
            let middle = (up.len() + down.len() - 1) as f64 / 2.0;
            for (place, (chain, end)) in ends.enumerate() {
                depths[chain][end] = Some((place as f64 - middle) * END_GAP);
            }
        }
        depths
    }
}

fn on_face<'a>(plan: &'a Plan, face: Face) -> impl Iterator<Item = &'a Tip> {
    plan.tips[face.vertex][face.facing].iter().filter(|tip| tip.kind != Kind::Beside)
}

fn is_wanted(plan: &Plan, face: Face, tip: Tip, reason: Reason, Load { count, room }: Load) -> bool {
    let are_closer_than = |gap: f64| count > 1 && (count - 1) as f64 * gap > room;
    match reason {
        Reason::Shape => are_closer_than(END_GAP) || plan.job.problem.nodes[face.node.index()].is_diamond(),
        Reason::Crowding => are_closer_than(LINE_GAP),
        Reason::Bend => {
            let is_branch = count == 2 && on_face(plan, face).any(|other| plan.pins.is_joined(other.pin));
            is_branch || 2.0 * plan.job.half_size(face.node).y >= TALL || plan.placed.grid.span(tip.chain) > 1
        }
    }
}
