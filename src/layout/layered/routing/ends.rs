//! Where edges meet their nodes: at ports, in shared points, or fanned out so that arrowheads do not pile up.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fan::{self, Slot};
use super::port_stubs::{PortStub, Stop};
use super::rim::Rim;
use super::site::Site;
use crate::geometry::Point;
use crate::layout::caps::MOST_SEEN;
use crate::layout::edges::corridor::{Posts, Terminal};
use crate::layout::edges::ports;
use crate::layout::layered::dummies::{ChainId, Stub, VertexId};
use crate::layout::layered::placement::port_offset;
use crate::layout::lengths::{BEND, END_GAP, GRAZING, LEAST_STEP, LINE_GAP, SAME, UNSEEN};
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side};
use crate::layout::problem::{End, Port};
use crate::support::index::IndexVec;
use crate::support::isotonic::Isotonic;
use crate::support::sorting::Sorting;
use crate::support::threads::map_all;

/// An edge that bends sets out from nearer that side of its node: by this share of half the node's width but no more
/// than its detour. More saves bending, and sets ends nearer to the corners.
const SHIFT_SHARE: f64 = 0.95;
const UNBOUNDED: PerSide<f64> = [f64::NEG_INFINITY, f64::INFINITY];

pub struct Ends<'a> {
    site: &'a Site<'a>,
    /// For each end: the point that it aims at, and the next one that it heads for.
    aims: IndexVec<ChainId, PerSide<Point>>,
    goals: IndexVec<ChainId, PerSide<Point>>,
    /// For each end: how far along x from its node's middle it sets out, towards the side that its edge bends round.
    shifts: IndexVec<ChainId, PerSide<f32>>,
    /// For each end that has been moved along its outline: the direction out of that.
    normals: IndexVec<ChainId, PerSide<Option<[f32; 2]>>>,
    /// For each end that shares its point with others: the direction of their common arrowhead.
    shared: IndexVec<ChainId, PerSide<Option<Point>>>,
    /// The sides of nodes on which an edge within the level ends.
    flanked: FxHashSet<(VertexId, Side)>,
}

/// The ends of one node that meet its outline in one point.
struct Tip {
    /// In the node's stubs.
    first: usize,
    count: usize,
    way: Point,
    shift: f64,
}

/// A new aim for one end, with the direction of its shared arrowhead or else that out of the outline.
struct Move {
    chain: ChainId,
    end: Side,
    aim: Point,
    way: Point,
    is_shared: bool,
}

/// What fanning out works with, from one side of a node to the next, and the moves that it has found.
#[derive(Default)]
struct Fanning {
    stubs: Vec<Stub>,
    tips: Vec<Tip>,
    slots: Vec<Slot>,
    line: Isotonic,
    moves: Vec<Move>,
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
        let normals = IndexVec::filled([None; 2], grid.chains.len());
        Self { site, aims, goals, shifts, normals, shared, flanked: grid.flanked(site.job).collect() }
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
                self.shifts[chain][end] = if outwards > 0.0 { most.copysign(way.x) as f32 } else { 0.0 };
            }
        }
    }

    pub fn fan_all(&mut self) {
        let nodes = &self.site.grid.node_vertices;
        let batches =
            map_all(nodes.chunks(self.site.batch(nodes.len())).collect(), self.site.is_worth_threads(), |nodes| {
                let mut fanning = Fanning::default();
                for &vertex in nodes {
                    BOTH.into_iter().for_each(|facing| self.fan_out(vertex, facing, &mut fanning));
                }
                fanning.moves
            });
        for Move { chain, end, aim, way, is_shared } in batches.into_iter().flatten() {
            self.aims[chain][end] = aim;
            if is_shared {
                self.shared[chain][end] = Some(way);
            } else {
                self.normals[chain][end] = Some([way.x as f32, way.y as f32]);
            }
        }
    }

    /// The least and the greatest x, from its node's middle, at which a free end crosses no edge of the node's ports.
    fn between_ports(&self, vertex: VertexId, facing: Side, stub: &Stub) -> PerSide<f64> {
        let (site, all) = (self.site, &self.site.grid.stubs[facing][vertex]);
        let mut bounds = UNBOUNDED;
        for other in all.iter().take(MOST_SEEN).filter(|other| other.next != stub.next) {
            let (end, side) = (self.end(other, facing), if other.next < stub.next { LEFT } else { RIGHT });
            if end.port != Port::default() && ports::detour_side(site.job.problem, end, facing).is_none() {
                let clear = port_offset(site.job, end, facing) * side.sign() - END_GAP;
                bounds[side] = side.sign() * clear.min(bounds[side] * side.sign());
            }
        }
        if bounds[LEFT] <= bounds[RIGHT] { bounds } else { UNBOUNDED }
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

    /// If not, the end is just the point that it aims at.
    #[inline]
    pub fn has_stub(&self, chain: ChainId, end: Side) -> bool {
        let own = self.site.grid.chains[chain].ends(self.site.job)[end];
        own.port != Port::default() || own.shared.is_some()
    }

    /// Where the stub of an end stops. Adds the posts that keep the edge clear of its own node.
    #[inline]
    pub fn terminal(&self, chain: ChainId, end: Side, posts: &mut Posts) -> Terminal {
        let normal = self.normals[chain][end].map(|[x, y]| Point::new(x.into(), y.into()) * end.opposite().sign());
        if !self.has_stub(chain, end) {
            return Terminal { normal, ..Terminal::free(self.aims[chain][end]) };
        }
        let stub = self.port_stub(chain, end);
        stub.posts.into_iter().flatten().for_each(|post| posts.add(post));
        Terminal { normal, ..stub.terminal(end.opposite()) }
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
        let lane = site.centre(site.grid.ends(chain)[far]).x + side * (site.job.half_size(other.node).x + BEND);
        if (lane - goal.x) * side > 0.0 && site.grid.span(chain) == 1 { Point::new(lane, goal.y) } else { goal }
    }

    fn end(&self, stub: &Stub, facing: Side) -> &'a End {
        self.site.grid.chains[stub.chain].ends(self.site.job)[facing.opposite()]
    }

    /// Gathers the ends into tips, and moves those that are too close along the outline, as little as possible.
    fn fan_out(&self, vertex: VertexId, facing: Side, Fanning { stubs, tips, slots, line, moves }: &mut Fanning) {
        let (site, end, centre) = (self.site, facing.opposite(), self.site.centre(vertex));
        let is_free = |stub: &&Stub| {
            let (own, edge) = (self.end(stub, facing), site.job.edge(site.grid.chains[stub.chain].edge));
            own.port == Port::default() && own.clip && own.cluster.is_none() && !edge.invisible
        };
        stubs.clear();
        stubs.extend(site.grid.stubs[facing][vertex].iter().filter(is_free));
        let Some(first) = stubs.first() else { return };
        let rim = Rim::new(site, self.end(first, facing), facing);
        self.find_tips(facing, centre + rim.hub, stubs, tips);
        let is_alone = site.grid.stubs[facing][vertex].len() == 1;
        if is_alone && tips[0].shift == 0.0 && (tips[0].way.x * rim.half.y).abs() <= (tips[0].way.y * rim.half.x).abs()
        {
            return;
        }
        self.find_slots(&rim, (vertex, facing), stubs, tips, slots);
        let walls = BOTH.map(|side| {
            let goal = self.goals[stubs[[0, stubs.len() - 1][side]].chain][end];
            let is_taken =
                site.grid.vertices[vertex].spans_beyond(side, rim.half.x) || self.flanked.contains(&(vertex, side));
            rim.wall(site, vertex, side, goal.x, if is_taken { END_GAP } else { 0.0 })
        });
        fan::spread(slots, walls, line);
        for (tip, &Slot { place, .. }) in tips.iter().zip(&*slots) {
            let own = &stubs[tip.first..][..tip.count];
            let is_shared = tip.count > 1 && self.end(&own[0], facing).shared.is_some();
            let is_moved = (place - rim.place(tip.way, 0.0)).abs() > UNSEEN && rim.half.x.min(rim.half.y) > LEAST_STEP;
            let (aim, way) = match is_shared {
                true => (rim.point(place), if rim.is_on_flank(place) { tip.way } else { facing.vertical() }),
                false if is_moved => (rim.aim(place), rim.normal(place)),
                false => continue,
            };
            moves.extend(own.iter().map(|stub| Move { chain: stub.chain, end, aim: centre + aim, way, is_shared }));
        }
    }

    /// Where on the rim each tip would like to be, and where it may be.
    fn find_slots(
        &self,
        rim: &Rim,
        (vertex, facing): (VertexId, Side),
        stubs: &[Stub],
        tips: &[Tip],
        slots: &mut Vec<Slot>,
    ) {
        let gap = |(before, tip): (&Tip, &Tip)| END_GAP * rim.stretch((before.way + tip.way).unit());
        let slot = |(tip, gap): (&Tip, f64)| {
            let goal = self.goals[stubs[tip.first].chain][facing.opposite()] - self.site.centre(vertex);
            let are_all_free = stubs.len() == self.site.grid.stubs[facing][vertex].len();
            let mut bounds =
                if are_all_free { UNBOUNDED } else { self.between_ports(vertex, facing, &stubs[tip.first]) };
            rim.keep_from_grazing(&mut bounds, Side::of(tip.way.x), goal);
            Slot { place: rim.place(tip.way, tip.shift), bounds, gap }
        };
        let gaps = [0.0].into_iter().chain(tips.iter().zip(&tips[1..]).map(gap));
        slots.clear();
        slots.extend(tips.iter().zip(gaps).map(slot));
        // A slight slant shows on an upright edge, so it stays where it is.
        let is_upright = |tip: &Tip| tip.way.x.abs() < SAME;
        let upright = tips.iter().position(is_upright).filter(|&first| !tips.get(first + 1).is_some_and(is_upright));
        if let Some(slot) = upright.map(|place| &mut slots[place]) {
            slot.bounds = [slot.place.max(slot.bounds[LEFT]).min(slot.bounds[RIGHT]); 2];
        }
    }

    /// Sorts the stubs so that those of one tip are together.
    fn find_tips(&self, facing: Side, hub: Point, stubs: &mut [Stub], tips: &mut Vec<Tip>) {
        let (job, chains) = (self.site.job, &self.site.grid.chains);
        let name = |stub: &Stub| self.end(stub, facing).shared.map(|name| (name, chains[stub.chain].tail));
        if stubs.iter().any(|stub| name(stub).is_some()) {
            let mut firsts = FxHashMap::default();
            let mut keyed: Vec<(usize, Stub)> = (stubs.iter().enumerate())
                .map(|(place, stub)| (name(stub).map_or(place, |name| *firsts.entry(name).or_insert(place)), *stub))
                .collect();
            keyed.order_by_key(|pair| pair.0);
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
                if own.len() > 1 && name(&own[0]).is_some() && way.x.abs() < GRAZING { facing.vertical() } else { way };
            let shift = if own.len() == 1 { f64::from(self.shifts[own[0].chain][facing.opposite()]) } else { 0.0 };
            first += own.len();
            Tip { first: first - own.len(), count: own.len(), way, shift }
        };
        tips.clear();
        tips.extend(stubs.chunk_by(|a, b| (name(a).is_some() && name(a) == name(b)) || is_merged(a, b)).map(tip));
    }
}

fn natural_aims(site: &Site, chain: ChainId) -> PerSide<Point> {
    let (ends, vertices) = (site.grid.chains[chain].ends(site.job), site.grid.ends(chain));
    let mut aims = BOTH.map(|end| site.centre(vertices[end]) + Rim::new(site, ends[end], end.opposite()).hub);
    let slant = aims[1].x - aims[0].x;
    let play =
        ends.map(|end| if end.clip && end.port == Port::default() { site.job.half_size(end.node).x } else { 0.0 });
    let play = play.map(|half| half * half);
    // A slight slant looks like a mistake, so the ends slide along their nodes if those are wide enough.
    let most = LINE_GAP.min((play[0] + play[1]).sqrt() / 2.0);
    if slant.abs() < most && !site.job.edge(site.grid.chains[chain].edge).has_ports() {
        let x = aims[0].x + slant * play[0] / (play[0] + play[1]);
        aims.iter_mut().for_each(|aim| aim.x = x);
    }
    aims
}
