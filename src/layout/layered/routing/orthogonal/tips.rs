//! The points in which orthogonal edges meet the top or bottom of a node, and how far each may slide.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::pins::{Hold, Pin, Range, intersection};
use super::plan::Plan;
use crate::geometry::Point;
use crate::ids::NodeId;
use crate::layout::edges::ports::{self, Anchor};
use crate::layout::layered::dummies::{ChainId, Course, Grid, Role, VertexId};
use crate::layout::layered::job::Job;
use crate::layout::layered::routing::site::arch_foot;
use crate::layout::lengths::{BEND, END_GAP, LEAST_STEP, LINE_GAP, SAME, SIDE_SHARE};
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side};
use crate::layout::problem::{End, Outline, Port};
use crate::support::sorting::Sorting;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// One edge, anywhere on its side of the node.
    Free,
    /// Several edges that run as one, or one that branches off from such a bus. It stays where it was spread to.
    Bus,
    Port,
    /// It goes round the node from its port, or leaves by the left or right side.
    Beside,
}

#[derive(Clone, Copy)]
pub struct Tip {
    pub pin: Pin,
    /// The first of its edges.
    pub chain: ChainId,
    pub kind: Kind,
}

/// How far from a node's centre so many ends may lie, along x on its top and bottom, and along y on its flanks.
pub fn reach(job: &Job, id: NodeId, ends: usize) -> Point {
    let (node, half) = (&job.problem.nodes[id.index()], job.half_size(id));
    let along = |half: f64| match node.outline {
        // So small a node is a point, in which its edges meet.
        _ if 2.0 * half <= LINE_GAP || (ends < 2 && node.is_diamond()) => 0.0,
        Outline::Box => (SIDE_SHARE * half).max(half - END_GAP / 2.0),
        // A lone end shows most when it is off the middle of a curved outline.
        _ => half * if ends < 2 { SIDE_SHARE / 2.0 } else { SIDE_SHARE },
    };
    Point::new(along(half.x), along(half.y))
}

/// The least and greatest x within `reach` for ends on the top or bottom of a node. They keep off the feet of its arches.
pub fn bounds(plan: &Plan, vertex: VertexId, facing: Side, reach: f64) -> PerSide<f64> {
    let feet = plan.feet.get(&(vertex, facing)).copied().unwrap_or([f64::INFINITY; 2]);
    BOTH.map(|side| plan.placed.x[vertex] + side.sign() * reach.min(feet[side] - LINE_GAP).max(0.0))
}

/// See `Plan::feet`.
pub fn feet(job: &Job, grid: &Grid) -> FxHashMap<(VertexId, Side), PerSide<f64>> {
    let mut feet = FxHashMap::default();
    for flat in grid.flats.iter().filter(|flat| !job.edge(flat.edge).invisible) {
        let Course::Arch { crown, inside } = flat.course else { continue };
        for end in BOTH.into_iter().filter(|&end| flat.ends(job)[end].port == Port::default()) {
            let foot = arch_foot(job.half_size(flat.ends(job)[end].node).x, inside);
            let nearest = feet.entry((flat.vertices[end], Side::of(crown))).or_insert([f64::INFINITY; 2]);
            nearest[end.opposite()] = foot.min(nearest[end.opposite()]);
        }
    }
    feet
}

/// One end of a chain, at which it heads towards `facing`.
pub fn end<'a>(plan: &Plan<'a>, chain: ChainId, facing: Side) -> &'a End {
    plan.placed.grid.chains[chain].ends(plan.job)[facing.opposite()]
}

/// Gives the edges above or below a node their pins. Those without a port are still to be spread.
pub fn add(plan: &mut Plan, vertex: VertexId, facing: Side) -> Vec<Tip> {
    let grid = &plan.placed.grid;
    let mut chains: Vec<ChainId> =
        grid.stubs[facing][vertex].iter().map(|stub| stub.chain).filter(|&chain| plan.is_visible(chain)).collect();
    // The row between two levels may have the order of this one, so it is the next level that tells.
    chains.order_by_cached_key(|&chain| {
        let lean = grid.chains[chain].leans[facing.opposite()].sign();
        (ports::rank(plan.job.problem, end(plan, chain, facing), facing, lean), plan.next_on_level(chain, facing))
    });
    let trunks: Vec<&[ChainId]> = chains.chunk_by(|&a, &b| run_as_one(plan, [a, b], facing)).collect();
    let add_trunk = |trunk: &&[ChainId]| {
        let tip = match end(plan, trunk[0], facing).port == Port::default() {
            true => add_free(plan, vertex, facing, trunk, trunks.len()),
            false => add_port(plan, vertex, facing, trunk[0]),
        };
        for &chain in *trunk {
            let stop = grid.stop(chain, grid.vertices[vertex].row);
            plan.stops[stop] = Some(tip.pin);
        }
        tip
    };
    trunks.iter().map(add_trunk).collect()
}

fn run_as_one(plan: &Plan, pair: PerSide<ChainId>, facing: Side) -> bool {
    let job = plan.job;
    let [a, b] = pair.map(|chain| &plan.placed.grid.chains[chain]);
    let [first, second] = pair.map(|chain| end(plan, chain, facing));
    if first.port != Port::default() || second.port != Port::default() {
        return first.port == second.port && a.leans[facing.opposite()] == b.leans[facing.opposite()];
    }
    let is_alike = job.problem.settings.concentrate && job.edge(a.edge).look == job.edge(b.edge).look;
    let is_named_alike = first.shared.is_some() && first.shared == second.shared;
    reach(job, first.node, 2).x == 0.0 || (a.tail == b.tail && (is_alike || is_named_alike))
}

/// Whether the other end of a chain is one of several on a trunk.
fn hangs_from_bus(plan: &Plan, chain: ChainId, facing: Side) -> bool {
    let (grid, back) = (&plan.placed.grid, facing.opposite());
    let stubs = &grid.stubs[back][grid.ends(chain)[facing]];
    // The outermost two tell for all, without a look at every edge of a hub for each of them.
    let mut others = stubs.first().into_iter().chain(stubs.last()).filter(|other| other.chain != chain);
    end(plan, chain, back).port == Port::default() && others.any(|other| run_as_one(plan, [chain, other.chain], back))
}

fn add_free(plan: &mut Plan, vertex: VertexId, facing: Side, trunk: &[ChainId], count: usize) -> Tip {
    let (chain, centre) = (trunk[0], plan.placed.x[vertex]);
    let kind = if trunk.len() > 1 || hangs_from_bus(plan, chain, facing) { Kind::Bus } else { Kind::Free };
    let node = end(plan, chain, facing).node;
    let reach = if kind == Kind::Bus { 0.0 } else { reach(plan.job, node, count).x };
    let furthest = (reach + LEAST_STEP).min(reach.midpoint(plan.job.half_size(node).x));
    let [roomy, tight] = [reach, furthest].map(|reach| bounds(plan, vertex, facing, reach));
    Tip { pin: plan.pins.add(centre, Range { roomy, tight }, Hold::Dummy), chain, kind }
}

fn add_port(plan: &mut Plan, vertex: VertexId, facing: Side, id: ChainId) -> Tip {
    let (job, grid, centre) = (plan.job, &plan.placed.grid, plan.placed.x[vertex]);
    let (chain, end) = (&grid.chains[id], end(plan, id, facing));
    let (lean, half) = (chain.leans[facing.opposite()].sign(), job.half_size(end.node).x);
    let anchor = Anchor::new(job.problem, end, facing.vertical(), lean);
    let near = |x: f64| [x - LEAST_STEP / 2.0, x + LEAST_STEP / 2.0];
    if !anchor.turns(facing.vertical()) {
        let x = centre + anchor.point.x;
        let area = end.port.area.map(|area| job.direction().inward_rect(area));
        let within = area.map_or([-half, half], |area| [area.min.x, area.max.x]).map(|offset| centre + offset);
        let range = Range { roomy: [x; 2], tight: intersection(near(x), within) };
        return Tip { pin: plan.pins.add(x, range, Hold::Centred(Reverse(0.0))), chain: id, kind: Kind::Port };
    }
    let side = Side::of(anchor.side(lean));
    let distance = grid.detours.get(&(chain.edge, chain.tail == facing)).copied().unwrap_or(BEND);
    let x = centre + side.sign() * (half + distance);
    let mut range = Range { roomy: [x; 2], tight: near(x) };
    if anchor.way_out.x != 0.0 {
        (range.roomy[side], range.tight[side]) = (plan.room[vertex][side], plan.room[vertex][side]);
    }
    Tip { pin: plan.pins.add(x, range, Hold::Detour), chain: id, kind: Kind::Beside }
}

/// Spaces the tips on the top or bottom of a node evenly, between those that are at a port or already straight.
pub fn spread(plan: &mut Plan, vertex: VertexId, facing: Side) {
    let Role::Node(member) = plan.placed.grid.vertices[vertex].role else { return };
    let tips: Vec<Tip> = plan.tips[vertex][facing].iter().copied().filter(|tip| tip.kind != Kind::Beside).collect();
    let reach = reach(plan.job, plan.placed.component.nodes[member], tips.len()).x;
    let centre = plan.placed.x[vertex];
    // A lone end stays in the middle, whatever stands beside it.
    let bounds = if tips.len() == 1 { [centre - reach, centre + reach] } else { bounds(plan, vertex, facing, reach) };
    let is_firm = |tip: &Tip| tip.kind == Kind::Port || plan.pins.is_joined(tip.pin);
    let mut firm: Vec<Option<f64>> = tips.iter().map(|tip| is_firm(tip).then(|| plan.pins.x(tip.pin))).collect();
    if let Some(middle) = middle(plan, &tips, centre, bounds, facing).filter(|_| firm.iter().all(Option::is_none)) {
        plan.pins.put(tips[middle].pin, centre, Hold::Centred(Reverse(reach)));
        firm[middle] = Some(centre);
    }
    let hold = if tips.len() == 1 { Hold::Centred(Reverse(reach)) } else { Hold::Fanned(Reverse(reach)) };
    let mut first = 0;
    for loose in firm.split(Option::is_some) {
        let neighbours = [firm[..first].last(), firm.get(first + loose.len())].map(|x| x.copied().flatten());
        for (tip, x) in tips[first..].iter().zip(evenly(loose.len(), neighbours, bounds)) {
            plan.pins.put(tip.pin, x, hold);
        }
        first += loose.len() + 1;
    }
}

/// The one tip whose edge leads to a vertex in line with the node, if the others have room on either side of it.
fn middle(plan: &Plan, tips: &[Tip], centre: f64, bounds: PerSide<f64>, facing: Side) -> Option<usize> {
    let is_in_line = |tip: &Tip| (plan.placed.x[plan.next_on_level(tip.chain, facing)] - centre).abs() < SAME;
    let place = tips.iter().position(is_in_line)?;
    let beside = [place, tips.len() - 1 - place];
    let has_room = BOTH.into_iter().all(|side| beside[side] as f64 * LINE_GAP <= (bounds[side] - centre).abs());
    (has_room && !tips.get(place + 1).is_some_and(is_in_line)).then_some(place)
}

/// Places for `count` tips. They keep a whole gap from a neighbour, and half a gap from a bound if there is room.
fn evenly(count: usize, neighbours: PerSide<Option<f64>>, bounds: PerSide<f64>) -> impl Iterator<Item = f64> {
    let ends = BOTH.map(|side| neighbours[side].unwrap_or(bounds[side]));
    let width = (ends[RIGHT] - ends[LEFT]).max(0.0);
    let open = neighbours.iter().filter(|neighbour| neighbour.is_none()).count() as f64;
    let gaps = (count as f64 + 1.0 - open).max(0.0);
    let gap = (width / (gaps + open / 2.0)).max(END_GAP.min(width / gaps.max(1.0)));
    let margin = if neighbours[LEFT].is_some() { gap } else { (width - gaps * gap) / open };
    let first = ends[LEFT].min(ends[RIGHT]) + margin;
    (0..count).map(move |place| first + place as f64 * gap)
}
