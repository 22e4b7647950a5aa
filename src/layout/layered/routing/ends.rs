//! Where edges meet their nodes: at ports, in shared points, or fanned out so that arrowheads do not pile up.

use rustc_hash::FxHashMap;

use super::fan::{self, Slot};
use super::port_stubs::{PortStub, Stop};
use super::site::Site;
use crate::geometry::{Point, Rect};
use crate::layout::edges::ports;
use crate::layout::layered::dummies::{ChainId, FIRST_DETOUR, Stub, VertexId};
use crate::layout::layered::placement::port_offset;
use crate::layout::model::outline::rect_exit;
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side};
use crate::layout::problem::{End, Outline, Port};
use crate::support::index::IndexVec;
use crate::support::isotonic::Isotonic;

/// Between two ends: this, and more for each point of their arrowheads' length.
const BARE_GAP: f64 = 13.0;
const ARROW_GAP: f64 = 0.15;
/// An edge that would slant by less is set upright, if both its nodes are this many times as wide.
const SLIGHT_SLANT: f64 = 9.0;
const WIDTH_FOR_SLIDING: f64 = 2.5;
/// The vertices beside a node among which its next neighbour is looked for.
const NEIGHBOURS_SEEN: usize = 8;
/// The ends of a node among which a free one looks for ports to keep clear of.
const MOST_PORTS_SEEN: usize = 16;
/// The gap between the ends of parallel edges, against that between others, if their node has room.
const PARALLEL_WIDENING: f64 = 1.5;
/// Half the size of the smallest node on which ends are moved.
const SMALLEST_FANNED: f64 = 5.0;
/// An edge that bends sets out from nearer that side of its node: by this share of half the node's width but no more
/// than its detour, if it heads off its chord by this sine or more.
const SHIFT_SHARE: f64 = 0.95;
const FULL_SHIFT: f64 = 0.2;
/// The sine of the angle below which an edge grazes a side of its box. More crowds the ends on the other side.
const GRAZING: f64 = 0.42;
/// The slope at which an edge may dive from the flank of its node to pass under a neighbour. More makes it hook.
const DIVE: f64 = 0.15;
/// An end that was moved keeps this far from the corner of a box, which may be drawn rounded.
const CORNER: f64 = 6.0;
/// An end that was moved starts this share of the way from the outline to the inside.
const INSET: f64 = 0.12;
/// Less in a box, or a steep edge would come out at the corner after all.
const BOX_INSET: f64 = 0.02;

pub struct Ends<'a> {
    site: &'a Site<'a>,
    /// For each end: the point that it aims at, and the next one that it heads for.
    aims: IndexVec<ChainId, PerSide<Point>>,
    goals: IndexVec<ChainId, PerSide<Point>>,
    /// For each end: how far along x from its node's middle it sets out, towards the side that its edge bends round.
    shifts: IndexVec<ChainId, PerSide<f32>>,
    /// For each end that shares its point with others: the direction of their common arrowhead.
    shared: IndexVec<ChainId, PerSide<Option<Point>>>,
}

/// The ends of one node that meet its outline in one point.
struct Tip {
    /// In the node's stubs.
    first: usize,
    count: usize,
    way: Point,
    shift: f64,
    arrow_length: f64,
}

impl<'a> Ends<'a> {
    /// `goal` tells where one end of a chain heads for first. The ends are not fanned out yet.
    pub fn new(site: &'a Site<'a>, goal: impl Fn(ChainId, Side) -> Point) -> Self {
        let grid = site.grid;
        let goals = grid.chains.ids().map(|chain| BOTH.map(|end| goal(chain, end))).collect();
        let aims = grid.chains.ids().map(|chain| natural_aims(site, chain)).collect();
        let shifts = IndexVec::filled([0.0; 2], grid.chains.len());
        let has_shared = grid.chains.iter().any(|chain| chain.ends(site.job).iter().any(|end| end.shared.is_some()));
        let shared = IndexVec::filled([None; 2], if has_shared { grid.chains.len() } else { 0 });
        Self { site, aims, goals, shifts, shared }
    }

    /// Has both ends head along the `corners` of the chain's way. One that bends sets out from nearer that side.
    pub fn head_along(&mut self, chain: ChainId, corners: &[Point]) {
        let (site, last) = (self.site, corners.len() - 1);
        let chord = (corners[last] - corners[0]).unit();
        let detour = corners.iter().map(|&corner| chord.cross(corner - corners[0]).abs()).fold(0.0, f64::max);
        for end in BOTH {
            let (own, aim) = (site.grid.chains[chain].ends(site.job)[end], self.aims[chain][end]);
            self.goals[chain][end] = corners[[1, last - 1][end]];
            if last > 1 && own.port == Port::default() {
                let way = (self.goals[chain][end] - aim).unit();
                let outwards = (way.x + end.sign() * chord.x) * way.x.signum();
                let most = (SHIFT_SHARE * site.job.half_size(own.node).x).min(2.0 * detour);
                self.shifts[chain][end] = (most * (outwards / FULL_SHIFT).clamp(0.0, 1.0)).copysign(way.x) as f32;
            }
        }
    }

    pub fn fan_all(&mut self) {
        let (site, grid) = (self.site, self.site.grid);
        let (mut line, mut stubs) = (Isotonic::default(), Vec::new());
        for (&vertex, facing) in grid.node_vertices.iter().flat_map(|vertex| BOTH.map(|facing| (vertex, facing))) {
            let is_free = |stub: &&Stub| {
                let (chain, end) =
                    (&grid.chains[stub.chain], grid.chains[stub.chain].ends(site.job)[facing.opposite()]);
                end.port == Port::default() && end.clip && end.cluster.is_none() && !site.job.edge(chain.edge).invisible
            };
            stubs.clear();
            stubs.extend(grid.stubs[facing][vertex].iter().filter(is_free));
            if !stubs.is_empty() {
                self.fan_out(vertex, facing, &mut stubs, &mut line);
            }
        }
    }

    /// The least and the greatest x, from its node's middle, at which a free end crosses no edge of the node's ports.
    fn between_ports(&self, vertex: VertexId, facing: Side, stub: &Stub) -> PerSide<f64> {
        let (site, all) = (self.site, &self.site.grid.stubs[facing][vertex]);
        let mut bounds = [f64::NEG_INFINITY, f64::INFINITY];
        for other in all.iter().take(MOST_PORTS_SEEN).filter(|other| other.next != stub.next) {
            let (end, side) = (self.end(other, facing), if other.next < stub.next { LEFT } else { RIGHT });
            if end.port != Port::default() && ports::detour_side(site.job.problem, end, facing).is_none() {
                let clear = port_offset(site.job, end, facing) * side.sign() - BARE_GAP;
                bounds[side] = side.sign() * clear.min(bounds[side] * side.sign());
            }
        }
        if bounds[LEFT] <= bounds[RIGHT] { bounds } else { [f64::NEG_INFINITY, f64::INFINITY] }
    }

    pub fn port_stub(&self, chain: ChainId, end: Side) -> PortStub {
        let (site, own) = (self.site, &self.site.grid.chains[chain]);
        let (aim, facing) = (self.aims[chain][end], end.opposite());
        let (vertex, is_head, lean) =
            (site.grid.ends(chain)[end], own.tail != end, self.site.grid.chains[chain].leans[end]);
        let stop = Stop { vertex, end: own.ends(site.job)[end], edge: own.edge, is_head, facing, lean };
        if stop.end.port != Port::default() {
            return PortStub::new(site, stop, self.port_goal(chain, end));
        }
        match stop.end.shared.and_then(|_| self.shared[chain][end]) {
            Some(way) => PortStub::through(&[aim, aim + way * (stop.end.arrow_length + 0.5)], None),
            None => PortStub::at(aim),
        }
    }

    /// If both ends go round their nodes on one side, the lane of the other end may be what this one heads for.
    fn port_goal(&self, chain: ChainId, end: Side) -> Point {
        let (site, far, goal) = (self.site, end.opposite(), self.goals[chain][end]);
        let (other, lean) = (site.grid.chains[chain].ends(site.job)[far], self.site.grid.chains[chain].leans[far]);
        let Some(side) = ports::detour_side(site.job.problem, other, end) else { return goal };
        // A long back edge stays close to the nodes that it goes round.
        if site.grid.span(chain) > 1 && site.is_reversed(chain) {
            return Point::new(self.aims[chain][end].x, goal.y);
        }
        let side = if side == 0.0 { lean.sign() } else { side };
        let lane = site.centre(site.grid.ends(chain)[far]).x + side * (site.job.half_size(other.node).x + FIRST_DETOUR);
        if (lane - goal.x) * side > 0.0 && site.grid.span(chain) == 1 { Point::new(lane, goal.y) } else { goal }
    }

    fn end(&self, stub: &Stub, facing: Side) -> &'a End {
        self.site.grid.chains[stub.chain].ends(self.site.job)[facing.opposite()]
    }

    /// Gathers the ends into tips, and moves those that are too close along the outline, as little as possible.
    fn fan_out(&mut self, vertex: VertexId, facing: Side, stubs: &mut [Stub], line: &mut Isotonic) {
        let (site, end) = (self.site, facing.opposite());
        let node_id = self.end(&stubs[0], facing).node;
        let (node, half, direction) =
            (&site.job.problem.nodes[node_id.index()], site.job.half_size(node_id), site.job.direction());
        let (centre, hub) = (site.centre(vertex), hub(site, self.end(&stubs[0], facing), facing));
        let tips = self.tips(facing, centre + hub, stubs);
        let on_outline = |way: Point| {
            direction
                .inward(node.exit(direction.outward(hub), direction.outward(hub + way * (2.0 * (half.x + half.y)))))
        };
        let leave_box = |from: Point, way: Point| {
            let far = from + way * (2.0 * (half.x + half.y));
            from.lerp(far, rect_exit(Rect::centred(half), from, far))
        };
        let on_box = |way: Point| leave_box(hub, way);
        // From nearer the side it has less far to go sideways.
        let wish = |tip: &Tip| leave_box(hub + Point::new(tip.shift, 0.0), tip.way);
        // Along the node's box: 0 in the middle of the facing side, and on round the corners.
        let unfold = |point: Point| point.x + (half.y - point.y * facing.sign()).copysign(point.x);
        let fold = |along: f64| {
            Point::new(along.clamp(-half.x, half.x), facing.sign() * (half.y - (along.abs() - half.x).max(0.0)))
        };
        let corner = if matches!(node.outline, Outline::Box) { CORNER.min(half.x.min(half.y) / 3.0) } else { 0.0 };
        let off_corner = |along: f64| {
            let beyond = along.abs() - half.x;
            along + along.signum() * (corner - beyond.abs() / 2.0).max(0.0).copysign(beyond)
        };
        // An edge that would graze one side of a box keeps to the other.
        let bounds = |tip: &Tip| {
            let (side, goal) = (Side::of(tip.way.x), self.goals[stubs[tip.first].chain][end]);
            let from_corner = (goal - centre - Point::new(side.sign() * half.x, facing.sign() * half.y)).unit();
            let mut bounds = self.between_ports(vertex, facing, &stubs[tip.first]);
            if matches!(node.outline, Outline::Ellipse(_)) || node.is_diamond() {
                return bounds;
            } else if from_corner.x * side.sign() < GRAZING {
                bounds = [bounds[LEFT].max(1.0 - half.x), bounds[RIGHT].min(half.x - 1.0)];
            } else if from_corner.y * facing.sign() < GRAZING {
                bounds[side.opposite()] = side.sign() * (half.x - corner).max(bounds[side.opposite()] * side.sign());
            }
            bounds
        };
        // An edge that has to pass a neighbour starts no further up the flank than it can without a hook.
        let reach = BOTH.map(|side| {
            let goal = self.goals[stubs[[0, stubs.len() - 1][side]].chain][end];
            let neighbours =
                std::iter::successors(site.grid.neighbour(vertex, side), |&other| site.grid.neighbour(other, side));
            let face = |other| site.face(other, side.opposite()) * side.sign();
            let next = neighbours.take(NEIGHBOURS_SEEN).find(|&other| site.grid.vertices[other].is_node());
            let free = next.map(face).filter(|&face| goal.x * side.sign() > face);
            let free = free.map_or(f64::INFINITY, |face| face - centre.x * side.sign() - half.x);
            half.x + (half.y - hub.y.abs()).min(DIVE * free - corner / 2.0)
        });
        if tips.len() == 1
            && tips[0].count == 1
            && tips[0].shift == 0.0
            && site.grid.stubs[facing][vertex].len() == 1
            && (tips[0].way.x * half.y).abs() <= (tips[0].way.y * half.x).abs()
        {
            return;
        }
        let gap = |(before, tip): (&Tip, &Tip)| {
            let (way, along) = ((before.way + tip.way).unit(), unfold(on_box(tip.way)));
            let incidence = if along.abs() < half.x { way.y.abs() } else { way.x.abs() }.max(0.5);
            let magnified = (on_box(way).distance(hub) / on_outline(way).distance(hub).max(0.1)).min(2.0);
            let [one, next] = [before, tip].map(|tip| site.grid.ends(stubs[tip.first].chain)[facing]);
            let gap = BARE_GAP + ARROW_GAP * (before.arrow_length + tip.arrow_length);
            let gap = if one == next { gap.max((PARALLEL_WIDENING * gap).min(half.x / 2.0)) } else { gap };
            gap * magnified / incidence
        };
        let gaps = [0.0].into_iter().chain(tips.iter().zip(&tips[1..]).map(gap));
        let slot = |(tip, gap): (&Tip, f64)| Slot { place: unfold(wish(tip)), bounds: bounds(tip), gap };
        let mut slots: Vec<Slot> = tips.iter().zip(gaps).map(slot).collect();
        // A slight slant shows on an upright edge, so it stays where it is.
        let is_upright = |tip: &Tip| tip.way.x.abs() < 0.01;
        let upright = tips.iter().position(is_upright).filter(|&first| !tips.get(first + 1).is_some_and(is_upright));
        if let Some(slot) = upright.map(|place| &mut slots[place]) {
            slot.bounds = [slot.place.max(slot.bounds[LEFT]).min(slot.bounds[RIGHT]); 2];
        }
        fan::spread(&mut slots, [-reach[LEFT].max(0.0), reach[RIGHT].max(0.0)], line);
        for (tip, along) in tips.iter().zip(slots.iter().map(|slot| slot.place)) {
            let (point, own) = (on_outline((fold(off_corner(along)) - hub).unit()), &stubs[tip.first..][..tip.count]);
            let is_shared = tip.count > 1 && self.end(&own[0], facing).shared.is_some();
            for stub in own {
                if is_shared {
                    self.aims[stub.chain][end] = centre + point;
                    self.shared[stub.chain][end] = Some(if along.abs() < half.x { facing.vertical() } else { tip.way });
                } else if (along - unfold(on_box(tip.way))).abs() > 0.5 && half.x.min(half.y) > SMALLEST_FANNED {
                    self.aims[stub.chain][end] = centre + point.lerp(hub, if corner > 0.0 { BOX_INSET } else { INSET });
                }
            }
        }
    }

    /// Sorts the stubs so that those of one tip are together.
    fn tips(&self, facing: Side, hub: Point, stubs: &mut [Stub]) -> Vec<Tip> {
        let (job, chains) = (self.site.job, &self.site.grid.chains);
        let name = |stub: &Stub| self.end(stub, facing).shared.map(|name| (name, chains[stub.chain].tail));
        if stubs.iter().any(|stub| name(stub).is_some()) {
            let mut firsts = FxHashMap::default();
            let mut keyed: Vec<(usize, Stub)> = (stubs.iter().enumerate())
                .map(|(place, stub)| (name(stub).map_or(place, |name| *firsts.entry(name).or_insert(place)), *stub))
                .collect();
            keyed.sort_by_key(|pair| pair.0);
            stubs.iter_mut().zip(keyed).for_each(|(stub, pair)| *stub = pair.1);
        }
        let look = |stub: &Stub| job.edge(chains[stub.chain].edge).look;
        let is_merged = |a: &Stub, b: &Stub| job.problem.settings.concentrate && a.next == b.next && look(a) == look(b);
        let mut first = 0;
        let tip = |own: &[Stub]| {
            let ways = own.iter().map(|stub| (self.goals[stub.chain][facing.opposite()] - hub).unit());
            let way = ways.fold(Point::default(), |sum, way| sum + way).unit();
            // A shared arrowhead points straight at the node, unless all its edges come from one side.
            let way =
                if own.len() > 1 && name(&own[0]).is_some() && way.x.abs() < 0.6 { facing.vertical() } else { way };
            let arrow_length = own.iter().map(|stub| self.end(stub, facing).arrow_length).fold(0.0, f64::max);
            let shift = if own.len() == 1 { f64::from(self.shifts[own[0].chain][facing.opposite()]) } else { 0.0 };
            first += own.len();
            Tip { first: first - own.len(), count: own.len(), way, shift, arrow_length }
        };
        stubs.chunk_by(|a, b| (name(a).is_some() && name(a) == name(b)) || is_merged(a, b)).map(tip).collect()
    }
}

/// The point, from its centre, that the edges on one side of a node aim at. In a node that is long along the flow it
/// lies near that side, so that they end there and not on its flanks.
fn hub(site: &Site, end: &End, facing: Side) -> Point {
    let half = site.job.half_size(end.node);
    let share = match &site.job.problem.nodes[end.node.index()].outline {
        _ if !end.clip => 0.0,
        Outline::Box => 1.0,
        Outline::Ellipse(_) | Outline::Polygon(_) => 0.6,
    };
    facing.vertical() * (share * (half.y - half.x).max(0.0))
}

fn natural_aims(site: &Site, chain: ChainId) -> PerSide<Point> {
    let (ends, vertices) = (site.grid.chains[chain].ends(site.job), site.grid.ends(chain));
    let mut aims = BOTH.map(|end| site.centre(vertices[end]) + hub(site, ends[end], end.opposite()));
    let slant = aims[1].x - aims[0].x;
    let play =
        ends.map(|end| if end.clip && end.port == Port::default() { site.job.half_size(end.node).x } else { 0.0 });
    let play = play.map(|half| half * half);
    if slant.abs() < SLIGHT_SLANT
        && !site.job.edge(site.grid.chains[chain].edge).has_ports()
        && slant.abs() * WIDTH_FOR_SLIDING < (play[0] + play[1]).sqrt()
    {
        let x = aims[0].x + slant * play[0] / (play[0] + play[1]);
        aims.iter_mut().for_each(|aim| aim.x = x);
    }
    aims
}
