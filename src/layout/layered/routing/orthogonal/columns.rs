//! The x at which an orthogonal edge passes each level, and by which it leaves each of its nodes.

use rustc_hash::FxHashMap;

use crate::layout::edges::ports::Anchor;
use crate::layout::layered::dummies::{ChainId, Course, FIRST_DETOUR, Grid, Role, Stub, VertexId};
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::Placed;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::layout::problem::{End, Outline, Port};
use crate::support::index::IndexVec;
use crate::support::isotonic::Isotonic;

/// Between two ends on one side of a node, if there is room.
const END_GAP: f64 = 14.0;
/// So great that an edge which can run straight yields only to another such.
const STRAIGHT_WEIGHT: f64 = 1e6;
/// What an edge that leaves sideways needs between its node and its corner, beyond an arrowhead, and on the far side.
const SIDE_ROOM: f64 = 7.0;
/// Half the height of a node on which even a fan looks better for using its sides.
const TALL: f64 = 45.0;
/// A node that is narrower is a point, in which its edges meet.
const POINT: f64 = 5.0;

#[derive(Default)]
pub struct Columns {
    /// For each stop of each chain. Stops between two levels have none.
    pub x: Vec<f64>,
    pub leaves_sideways: IndexVec<ChainId, PerSide<bool>>,
}

/// The places among a chain's stops of each two that follow each other on levels.
pub fn steps(grid: &Grid, chain: ChainId) -> impl Iterator<Item = PerSide<usize>> {
    let stops = &grid.stops[chain];
    let on_levels = (0..stops.len()).filter(|&stop| grid.line_of(stops[stop]).is_multiple_of(2));
    on_levels.clone().zip(on_levels.skip(1)).map(|(upper, lower)| [upper, lower])
}

impl Columns {
    pub fn new(job: &Job, placed: &Placed) -> Self {
        let grid = &placed.grid;
        let x = grid.stops.entries().iter().map(|&vertex| placed.x[vertex]).collect();
        let columns = Self { x, leaves_sideways: IndexVec::filled([false; 2], grid.chains.len()) };
        let mut planner = Planner { job, placed, columns, claims: FxHashMap::default(), line: Isotonic::default() };
        for flat in
            grid.flats.iter().filter(|flat| matches!(flat.course, Course::Direct(_)) && !job.edge(flat.edge).invisible)
        {
            BOTH.into_iter().for_each(|end| {
                _ = planner.claims.insert((flat.vertices[end], end.opposite()), placed.x[flat.vertices[end.opposite()]])
            });
        }
        for row in grid.rows.iter() {
            for (facing, vertex) in BOTH.into_iter().flat_map(|facing| row.ids().map(move |vertex| (facing, vertex))) {
                if grid.vertices[vertex].is_node() && !grid.stubs[facing][vertex].is_empty() {
                    planner.plan(vertex, facing);
                }
            }
        }
        planner.columns
    }
}

struct Planner<'a> {
    job: &'a Job<'a>,
    placed: &'a Placed,
    columns: Columns,
    /// For each side of a node that an edge leaves by: how far that runs.
    claims: FxHashMap<(VertexId, Side), f64>,
    line: Isotonic,
}

impl<'a> Planner<'a> {
    fn end(&self, stub: &Stub, facing: Side) -> &'a End {
        self.placed.grid.chains[stub.chain].ends(self.job)[facing.opposite()]
    }

    /// Where in `Columns::x` the stub's own end is, and its next stop on a level; and the vertex of that.
    fn slots(&self, stub: &Stub, facing: Side) -> (usize, usize, VertexId) {
        let (grid, stops) = (&self.placed.grid, &self.placed.grid.stops[stub.chain]);
        let step = 1 + grid.line_of(stub.next) % 2;
        let (own, next) = if facing == DOWN { (0, step) } else { (stops.len() - 1, stops.len() - 1 - step) };
        (grid.stops.start(stub.chain) + own, grid.stops.start(stub.chain) + next, stops[next])
    }

    /// The least and greatest x at which the stub could run on without a bend. Levels are planned from the top.
    fn opposite(&self, stub: &Stub, facing: Side) -> PerSide<f64> {
        let ((_, slot, next), far) = (self.slots(stub, facing), self.end(stub, facing.opposite()));
        match self.placed.lanes.get(&stub.chain) {
            Some(&lane) => [lane; 2],
            None if facing == UP || !self.placed.grid.vertices[next].is_node() => [self.columns.x[slot]; 2],
            None if far.port != Port::default() => [self.port_x(stub, next, UP).0; 2],
            None => BOTH.map(|side| {
                self.placed.x[next] + side.sign() * self.reach(next, self.placed.grid.stubs[UP][next].len())
            }),
        }
    }

    /// How far from a node's centre so many edges may leave its top or bottom.
    fn reach(&self, vertex: VertexId, edges: usize) -> f64 {
        let Role::Node(member) = self.placed.grid.vertices[vertex].role else { return 0.0 };
        let id = self.placed.component.nodes[member];
        let (node, half) = (&self.job.problem.nodes[id.index()], self.job.half_size(id).x);
        match node.outline {
            _ if half < POINT || (edges < 2 && node.is_diamond()) => 0.0,
            Outline::Box => (0.75 * half).max(half - END_GAP / 2.0),
            _ => half * if edges < 2 { 0.4 } else { 0.65 },
        }
    }

    /// The x at which an end with a port runs up or down, and the side that it leaves by, if by one.
    fn port_x(&self, stub: &Stub, vertex: VertexId, facing: Side) -> (f64, Option<Side>) {
        let (chain, end, lean) = (
            &self.placed.grid.chains[stub.chain],
            self.end(stub, facing),
            self.placed.grid.chains[stub.chain].leans[facing.opposite()],
        );
        let anchor = Anchor::new(self.job.problem, end, facing.vertical(), lean.sign());
        if !anchor.turns(facing.vertical()) {
            return (self.placed.x[vertex] + anchor.point.x, None);
        }
        let distance =
            self.placed.grid.detours.get(&(chain.edge, chain.tail == facing)).copied().unwrap_or(FIRST_DETOUR);
        let side = Side::of(anchor.side(lean.sign()));
        (
            self.placed.x[vertex] + side.sign() * (self.job.half_size(end.node).x + distance),
            (anchor.way_out.x != 0.0).then_some(side),
        )
    }

    /// Whether the level is free from a side of a node out to `x`.
    fn is_free(&self, vertex: VertexId, side: Side, x: f64) -> bool {
        let grid = &self.placed.grid;
        grid.neighbour(vertex, side).is_none_or(|other| {
            let face = self.placed.x[other] - side.sign() * grid.vertices[other].span(side.opposite());
            let claimed = self.claims.get(&(other, side.opposite())).copied().unwrap_or(face);
            (claimed - x) * side.sign() > SIDE_ROOM
        })
    }

    /// Whether two ends run as one trunk.
    fn is_shared(&self, a: &Stub, b: &Stub, facing: Side) -> bool {
        let [first, second] = [a, b].map(|stub| &self.placed.grid.chains[stub.chain]);
        let is_alike =
            self.job.problem.settings.concentrate && self.job.edge(first.edge).look == self.job.edge(second.edge).look;
        let name = self.end(a, facing).shared;
        first.tail == second.tail && (is_alike || (name.is_some() && name == self.end(b, facing).shared))
    }

    /// Whether the other end is one of several on a trunk. This end then belongs in the middle of its side.
    fn hangs_from_bus(&self, stub: &Stub, facing: Side) -> bool {
        let (grid, back) = (&self.placed.grid, facing.opposite());
        let far = grid.ends(stub.chain)[facing];
        let is_joined = |other: &Stub| {
            other.chain != stub.chain && (self.is_shared(stub, other, back) || self.reach(far, 2) == 0.0)
        };
        grid.stubs[back][far].iter().take(4).any(is_joined)
    }

    fn plan(&mut self, vertex: VertexId, facing: Side) {
        let (grid, mut free) = (&self.placed.grid, Vec::new());
        for stub in &grid.stubs[facing][vertex] {
            if self.end(stub, facing).port == Port::default() {
                free.extend((!self.job.edge(grid.chains[stub.chain].edge).invisible).then_some(*stub));
                continue;
            }
            let ((mut x, side), [left, right]) = (self.port_x(stub, vertex, facing), self.opposite(stub, facing));
            if let Some(side) = side {
                let goal = left.midpoint(right);
                x = if (goal - x) * side.sign() > 0.0 && self.is_free(vertex, side, goal) { goal } else { x };
                self.claims.insert((vertex, side), x);
            }
            let slot = self.slots(stub, facing).0;
            self.columns.x[slot] = x;
        }
        // The row between two levels may have the order of this one, so it is the next level that tells.
        free.sort_by_key(|stub| self.slots(stub, facing).2);
        for side in BOTH {
            if let Some(place) = free.len().checked_sub(1).map(|last| [0, last][side])
                && self.leave_sideways(vertex, facing, side, &free, place)
            {
                free.remove(place);
            }
        }
        self.spread(vertex, facing, &free);
    }

    /// Lets the outermost edge leave by the side of its node, if that saves a bend and does not break up a fan.
    fn leave_sideways(&mut self, vertex: VertexId, facing: Side, side: Side, stubs: &[Stub], place: usize) -> bool {
        let (grid, stub, centre) = (&self.placed.grid, &stubs[place], self.placed.x[vertex]);
        let (end, [left, right]) = (self.end(stub, facing), self.opposite(stub, facing));
        let (x, half) = (left.midpoint(right), self.job.half_size(end.node));
        let is_straight = |other: &Stub| matches!(self.opposite(other, facing), [left, right] if left - 1.0 <= centre && centre <= right + 1.0);
        let is_branch = stubs.len() <= 2 && stubs.iter().any(is_straight);
        let is_wanted = self.job.problem.nodes[end.node.index()].is_diamond()
            || is_branch
            || half.y >= TALL
            || grid.span(stub.chain) > 1;
        let is_alone = stubs.iter().all(|other| other.chain == stub.chain || !self.is_shared(stub, other, facing));
        let has_room = (x - centre) * side.sign() > half.x + end.arrow_length + SIDE_ROOM
            && grid.vertices[vertex].span(side) == half.x
            && !self.claims.contains_key(&(vertex, side))
            && self.is_free(vertex, side, x);
        if !(is_wanted && is_alone && has_room && half.y >= POINT && end.cluster.is_none())
            || grid.chains[stub.chain].bypass
        {
            return false;
        }
        let slot = self.slots(stub, facing).0;
        (self.columns.x[slot], self.columns.leaves_sideways[stub.chain][facing.opposite()]) = (x, true);
        self.claims.insert((vertex, side), x);
        true
    }

    /// Spaces the edges on the top or bottom of a node, letting those that can run straight do so.
    fn spread(&mut self, vertex: VertexId, facing: Side, stubs: &[Stub]) {
        let trunks: Vec<&[Stub]> = stubs.chunk_by(|a, b| self.is_shared(a, b, facing)).collect();
        let (centre, reach) = (self.placed.x[vertex], self.reach(vertex, trunks.len()));
        let gap = END_GAP.min(2.0 * reach / trunks.len().saturating_sub(1).max(1) as f64);
        self.line.clear();
        for (place, trunk) in trunks.iter().enumerate() {
            let opposite = self.opposite(&trunk[0], facing).map(|x| x - centre);
            let (left, right) = (opposite[LEFT].max(-reach), opposite[RIGHT].min(reach));
            let (wish, weight) = match trunk {
                [stub] if left <= right + 0.01 && !self.hangs_from_bus(stub, facing) => {
                    (opposite[LEFT].midpoint(opposite[RIGHT]).min(right).max(left), STRAIGHT_WEIGHT)
                }
                _ => (reach * ((2 * place + 1) as f64 / trunks.len() as f64 - 1.0), 1.0),
            };
            self.line.push(gap, wish, weight);
        }
        let offsets: Vec<f64> = self.line.places([-reach, reach]).collect();
        for (stub, offset) in
            trunks.iter().zip(offsets).flat_map(|(trunk, offset)| trunk.iter().map(move |stub| (stub, offset)))
        {
            let (slot, next, next_vertex) = self.slots(stub, facing);
            self.columns.x[slot] = centre + offset;
            // The dummies of a long edge make way by less than their gap, if that saves a jog.
            let is_near = (self.columns.x[next] - centre - offset).abs() < 0.3 * self.job.gaps.edge;
            if facing == DOWN && is_near && self.placed.grid.vertices[next_vertex].role == Role::Dummy {
                let (x, end) = (self.columns.x[next], slot + self.placed.grid.stops[stub.chain].len() - 1);
                self.columns.x[next..end]
                    .iter_mut()
                    .filter(|other| **other == x)
                    .for_each(|other| *other = centre + offset);
            }
        }
    }
}
