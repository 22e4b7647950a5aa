//! Shares the width of the drawing out among the edges, along horizontal lines across it.
//!
//! On each line the edges stand in the order of the rows, as near to where they would like to pass as their gaps allow.
//! Each then gets the room up to halfway to its neighbours. Curves that keep to theirs cross only if the order says so.
//! Two edges that do cross may do it wherever suits them, so they keep no order and no gap near that place.

use super::walls::Walls;
use crate::geometry::{Point, bezier};
use crate::layout::caps::MOST_ROUNDS;
use crate::layout::edges::corridor::{Post, Posts};
use crate::layout::layered::dummies::{ChainId, Role, RowId, VertexId};
use crate::layout::layered::routing::site::{BAND_MARGIN, Site};
use crate::layout::lengths::{SAME, UNSEEN};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::{Id, IndexVec};
use crate::support::isotonic::Isotonic;
use crate::support::sorting::Sorting;

/// How unwilling a short, straight edge is to give way, against any other. An upright one is so many times more again.
const STRAIGHT_WEIGHT: f64 = 8.0;
/// The share of its gap that an edge gives up rather than bend. More makes straighter, closer edges.
const SLACK_SHARE: f64 = 0.25;
/// Towards an end that two edges share, their gap narrows like a wedge of this slope.
const WEDGE: f64 = 0.3;
/// Two edges may cross this many rows from where the order has them do so.
const CROSSING_RANGE: usize = 2;
/// The share of the way to its far end by which an edge of a crowded fan moves out before its label. Less makes it wave.
const FAN_OPENING: f64 = 0.6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// One line through the middle of each row that has labels.
    Labels,
    /// Lines along the top, the middle and the bottom of each strip.
    Gaps,
}

/// Where one edge passes one line.
#[derive(Clone, Copy)]
struct Gate {
    /// Where it would like to, and how far it runs sideways there for each point down.
    x: f32,
    slope: f32,
    /// The side of its chord to which it swings out there.
    bulge: Option<Side>,
    bounds: PerSide<f32>,
    slacks: PerSide<f32>,
    /// How far above and below the line each bound holds.
    depths: PerSide<f32>,
}

/// The segment of a chain below one of its stops.
#[derive(Clone, Copy)]
struct Entry {
    chain: ChainId,
    stop: usize,
    /// Where it is to pass the line at hand.
    place: f64,
    /// From the one before, and whether it crosses that.
    gap: f64,
    crosses: bool,
}

/// For each chain, the control points of its curve.
pub type Ways = IndexVec<ChainId, Vec<Point>>;

pub struct Channels<'a> {
    site: &'a Site<'a>,
    purpose: Purpose,
    /// Whether the room will be shared out again. Until then an edge may swing out towards one that goes round it.
    is_provisional: bool,
    /// For each stop of each chain, one for each line below it. Empty if there are no lines.
    gates: Vec<Gate>,
    weights: IndexVec<ChainId, f64>,
}

impl<'a> Channels<'a> {
    /// An edge that had to run upright beside a label in the `earlier` channels still has to.
    pub fn for_labels(
        site: &'a Site<'a>,
        walls: &Walls,
        ways: &Ways,
        earlier: Option<Self>,
        is_provisional: bool,
    ) -> Self {
        let gates = earlier.map_or(Vec::new(), |earlier| earlier.gates);
        let channels = Self { site, purpose: Purpose::Labels, is_provisional, gates, weights: IndexVec::default() };
        channels.filled(ways, |chain, stop, _| walls.room(chain, stop))
    }

    pub fn for_gaps(walls: &Walls, ways: &Ways, labels: &Self) -> Self {
        let channels = Self { purpose: Purpose::Gaps, gates: Vec::new(), weights: IndexVec::default(), ..*labels };
        channels.filled(ways, |chain, stop, y| {
            let (room, gate) = (walls.room(chain, stop), labels.gates_of(chain).get(stop - 1));
            gate.map_or(room, |gate| {
                let drift = f64::from(gate.slope) * (y - labels.site.y(labels.site.grid.stops[chain][stop]));
                let [least, most] = gate.bounds.map(|bound| f64::from(bound) + drift);
                [room[LEFT].max(least), room[RIGHT].min(most)]
            })
        })
    }

    /// `room` tells where a chain may pass one of its dummies.
    fn filled(self, ways: &Ways, room: impl Fn(ChainId, usize, f64) -> PerSide<f64>) -> Self {
        let (grid, purpose, mut channels) = (self.site.grid, self.purpose, self);
        let has_label = |row: RowId| grid.rows[row].ids().any(|vertex| grid.vertices[vertex].role == Role::Label);
        let strips = RowId::all(grid.rows.len().saturating_sub(1));
        let strips: Vec<RowId> = strips.filter(|&row| purpose == Purpose::Gaps || has_label(row.next())).collect();
        channels.weights = ways.entries().map(|(chain, way)| channels.weight(chain, way)).collect();
        if strips.is_empty() || (purpose == Purpose::Gaps && channels.weights.iter().all(|&weight| weight > 1.0)) {
            return channels;
        }
        channels.sample(ways);
        let (mut entries, mut line) = (Vec::new(), Isotonic::default());
        for row in strips {
            for number in 0..channels.lines() {
                channels.list(row, number, &mut entries);
                if purpose == Purpose::Labels {
                    channels.turn_early(row.next(), &mut entries);
                }
                channels.share_out(&room, number, &mut entries, &mut line);
                channels.bound(number, &entries);
            }
        }
        channels
    }

    fn lines(&self) -> usize {
        if self.purpose == Purpose::Labels { 1 } else { 3 }
    }

    /// Of one of the lines below a row.
    fn y(&self, vertex: VertexId, number: usize) -> f64 {
        let (site, row) = (self.site, self.site.grid.vertices[vertex].row);
        let [upper, lower] = [row, row.next()].map(|row| &site.lines.lines[site.grid.lines[row]]);
        let [top, bottom] = [upper.y + upper.bodies[DOWN] + BAND_MARGIN, lower.y - lower.bodies[UP] - BAND_MARGIN];
        if self.purpose == Purpose::Labels { lower.y } else { [top, top.midpoint(bottom), bottom][number] }
    }

    fn index(&self, chain: ChainId, stop: usize, number: usize) -> usize {
        (self.site.grid.stops.start(chain) + stop) * self.lines() + number
    }

    fn weight(&self, chain: ChainId, way: &[Point]) -> f64 {
        let chord = (way[way.len() - 1] - way[0]).unit();
        let is_straight = way.iter().all(|&point| chord.cross(point - way[0]).abs() < UNSEEN);
        let is_short = self.site.grid.span(chain) == 1 && !self.site.grid.chains[chain].has_parallels;
        match (is_straight && is_short, chord.x.abs() < SAME) {
            (false, _) => 1.0,
            (true, false) => STRAIGHT_WEIGHT,
            (true, true) => STRAIGHT_WEIGHT * STRAIGHT_WEIGHT,
        }
    }

    fn sample(&mut self, ways: &Ways) {
        let (grid, bounds) = (self.site.grid, [f32::NEG_INFINITY, f32::INFINITY]);
        let open = Gate { x: 0.0, slope: 0.0, bulge: None, bounds, slacks: [0.0; 2], depths: [0.0; 2] };
        self.gates.resize(grid.stops.entries().len() * self.lines(), open);
        let mut line = Vec::new();
        for (chain, _) in grid.threaded() {
            line.clear();
            line.extend(bezier::flatten(&ways[chain]));
            line.resize(line.len().max(2), line[0]);
            let (stops, chord, mut step) = (&grid.stops[chain], (line[line.len() - 1] - line[0]).unit(), 1);
            let lines = self.lines();
            for (stop, number) in (0..stops.len() - 1).flat_map(|stop| (0..lines).map(move |number| (stop, number))) {
                let y = self.y(stops[stop], number);
                step += line[step..line.len() - 1].iter().take_while(|point| point.y < y).count();
                let (from, to) = (line[step - 1], line[step]);
                let slope = (to.x - from.x) / (to.y - from.y).max(1e-3);
                let x = from.x + slope * (y.min(to.y) - from.y).max(0.0);
                let aside = (Point::new(x, y) - line[0]).cross(chord);
                let bulge = (aside.abs() > self.site.job.gaps.edge / 2.0).then(|| Side::of(aside));
                let index = self.index(chain, stop, number);
                self.gates[index] =
                    Gate { x: x as f32, slope: slope as f32, bulge, depths: self.gates[index].depths, ..open };
            }
        }
    }

    /// The visible segments below a row, in the order that they have on a line.
    fn list(&self, row: RowId, number: usize, entries: &mut Vec<Entry>) {
        let (site, grid) = (self.site, self.site.grid);
        let is_lower = number + 1 == self.lines();
        let (vertices, side) = if is_lower { (grid.rows[row.next()], UP) } else { (grid.rows[row], DOWN) };
        let stubs = vertices.ids().flat_map(|vertex| &grid.stubs[side][vertex]);
        let shown = stubs
            .filter(|stub| !grid.chains[stub.chain].bypass && !site.job.edge(grid.chains[stub.chain].edge).invisible);
        entries.clear();
        entries.extend(shown.map(|stub| {
            let stop = row.index() - grid.vertices[grid.stops[stub.chain][0]].row.index();
            Entry {
                chain: stub.chain,
                stop,
                place: self.gates[self.index(stub.chain, stop, number)].x.into(),
                gap: 0.0,
                crosses: false,
            }
        }));
        if number == 1 {
            // Halfway between their vertices, only segments that cross have changed places.
            let halfway = |entry: &Entry| self.vertices(entry).iter().map(|&vertex| site.placed.x[vertex]).sum::<f64>();
            entries.order_by(|a, b| halfway(a).total_cmp(&halfway(b)));
        }
        for next in 1..entries.len() {
            for right in (next.saturating_sub(MOST_ROUNDS) + 1..=next).rev() {
                if entries[right - 1].place <= entries[right].place || !self.cross(&entries[right - 1], &entries[right])
                {
                    break;
                }
                entries.swap(right - 1, right);
            }
        }
    }

    fn vertices(&self, entry: &Entry) -> PerSide<VertexId> {
        let stops = &self.site.grid.stops[entry.chain];
        [stops[entry.stop], stops[entry.stop + 1]]
    }

    /// Whether the order has two segments of a strip cross there or nearby.
    fn cross(&self, one: &Entry, other: &Entry) -> bool {
        let grid = self.site.grid;
        let above = one.stop.min(other.stop).min(CROSSING_RANGE);
        let [own, others] = [one, other].map(|entry| &grid.stops[entry.chain][entry.stop - above..]);
        let mut sides = [false; 2];
        for (step, (a, b)) in own.iter().zip(others).take(above + 2 + CROSSING_RANGE).enumerate() {
            let end = if step == 0 { UP } else { DOWN };
            let order =
                a.cmp(b).then_with(|| grid.chains[one.chain].ports[end].cmp(&grid.chains[other.chain].ports[end]));
            sides = [sides[0] | order.is_lt(), sides[1] | order.is_gt()];
        }
        sides == [true; 2]
    }

    fn gate(&self, entry: &Entry, number: usize) -> Gate {
        self.gates[self.index(entry.chain, entry.stop, number)]
    }

    /// The width of the labels between two edges in the row below them, and half the height of the taller one.
    fn labels(&self, pair: [&Entry; 2]) -> Point {
        let facing = BOTH.map(|side| (&self.site.grid.vertices[self.vertices(pair[side])[DOWN]], side.opposite()));
        let labels = facing.into_iter().filter(|(vertex, side)| vertex.role == Role::Label && vertex.span(*side) > 0.0);
        labels.fold(Point::default(), |size, (vertex, side)| {
            Point::new(size.x + vertex.span(side), size.y.max(vertex.reach(UP)))
        })
    }

    /// How far two edges stray from their places on the line, within the height of the labels between them.
    fn sweep(&self, pair: [&Entry; 2]) -> f64 {
        pair.iter().map(|entry| f64::from(self.gate(entry, 0).slope.abs())).sum::<f64>() * self.labels(pair).y
    }

    /// Along the line, between two edges that do not cross.
    fn gap(&self, pair: [&Entry; 2], number: usize) -> f64 {
        let (site, grid, gates) = (self.site, self.site.grid, pair.map(|entry| self.gate(entry, number)));
        let mut gap = site.job.gaps.edge;
        if self.purpose == Purpose::Labels && self.labels(pair).x > 0.0 {
            // A label that is crowded at its corners slides along its edge, which is better than a bend.
            return site.job.gaps.edge * (1.0 - SLACK_SHARE)
                + self.labels(pair).x
                + self.sweep(pair).min(site.job.gaps.edge);
        }
        let (y, ends) = (self.y(self.vertices(pair[LEFT])[UP], number), pair.map(|entry| grid.ends(entry.chain)));
        for end in BOTH.into_iter().filter(|&end| ends[LEFT][end] == ends[RIGHT][end]) {
            let (node, at) = (ends[LEFT][end], Point::new(gates[LEFT].x.into(), y));
            let beyond = at.distance(grid.vertices[node].room.shifted(site.centre(node)).nearest(at));
            gap = gap.min(WEDGE * beyond + if ends[LEFT] == ends[RIGHT] { gap / 2.0 } else { 0.0 });
        }
        // Two straight edges that keep their order are best left so.
        if pair.iter().all(|entry| self.weights[entry.chain] > 1.0) {
            gap = gap.min(f64::from(gates[RIGHT].x - gates[LEFT].x).max(0.0));
        }
        gap
    }

    /// Tall labels cannot stand between slanting edges. Where they do not fit, the edges run upright beside them. They
    /// turn before the labels, towards the ends that have more room.
    fn turn_early(&mut self, row: RowId, entries: &mut [Entry]) {
        let (site, far) = (self.site, self.site.grid.follows.get(&row));
        let is_crowded = |pair: &[Entry]| {
            let (distance, pair) = (pair[1].place - pair[0].place, [&pair[0], &pair[1]]);
            self.labels(pair).x > 0.0 && distance < self.labels(pair).x + self.sweep(pair).max(site.job.gaps.edge)
        };
        let crowding = |pair: &[Entry]| if is_crowded(pair) { self.labels([&pair[0], &pair[1]]).y } else { 0.0 };
        let mut heights: Vec<f64> = entries.windows(2).map(crowding).collect();
        let in_fan = far.map_or(Vec::new(), |&far| self.crowded_fans(entries, far.opposite(), &mut heights));
        for (place, entry) in entries.iter_mut().enumerate() {
            let index = self.index(entry.chain, entry.stop, 0);
            let has_parallels = site.grid.chains[entry.chain].has_parallels;
            let far = far.filter(|_| !has_parallels).map(|&far| (far, site.placed.x[self.beyond(entry, far)]));
            let gate = &mut self.gates[index];
            if gate.depths == [0.0; 2] && (has_parallels || far.is_some()) {
                gate.depths =
                    [place.wrapping_sub(1), place].map(|pair| heights.get(pair).map_or(0.0, |&height| height as f32));
                let drift = gate.slope * gate.depths[LEFT].max(gate.depths[RIGHT]);
                entry.place += far.map_or(0.0, |(far, _)| f64::from(drift) * far.sign());
            }
            if let Some((_, x)) = far.filter(|_| in_fan[place]) {
                entry.place += (x - entry.place) * FAN_OPENING;
            }
            if gate.depths != [0.0; 2] {
                gate.slope = 0.0;
            }
        }
    }

    /// The vertex above or below the row of labels that a segment leads into.
    fn beyond(&self, entry: &Entry, side: Side) -> VertexId {
        self.site.grid.stops[entry.chain][entry.stop + [0, 2][side]]
    }

    /// Whether each edge is in a fan of three or more from the side `hub` in which some labels are crowded. Such a fan
    /// opens as a whole, so all its `heights` are raised to the greatest.
    fn crowded_fans(&self, entries: &[Entry], hub: Side, heights: &mut [f64]) -> Vec<bool> {
        let mut in_fan = Vec::with_capacity(entries.len());
        for fan in entries.chunk_by(|a, b| self.beyond(a, hub) == self.beyond(b, hub)) {
            let heights = &mut heights[in_fan.len()..][..fan.len() - 1];
            let height = heights.iter().copied().fold(0.0, f64::max);
            heights.fill(height);
            in_fan.resize(in_fan.len() + fan.len(), fan.len() > 2 && height > 0.0);
        }
        in_fan
    }

    /// The stop that a line runs along, if it does.
    fn rim(&self, entry: &Entry, number: usize) -> Option<usize> {
        [Some(entry.stop), None, Some(entry.stop + 1)][number + 3 - self.lines()]
    }

    fn is_at_node(&self, entry: &Entry, number: usize) -> bool {
        let grid = self.site.grid;
        self.rim(entry, number).is_some_and(|stop| grid.vertices[grid.stops[entry.chain][stop]].is_node())
    }

    /// Whether an edge on one side of another swings out to that side. It then gives way alone, as the outer of two arcs.
    fn goes_round(&self, outer: &Entry, inner: &Entry, number: usize, side: Side) -> bool {
        self.gate(outer, number).bulge == Some(side) && self.gate(inner, number).bulge != Some(side.opposite())
    }

    /// Moves the edges as little as their gaps allow. One that meets a wall passes the push back to the others.
    fn share_out(
        &self,
        room: impl Fn(ChainId, usize, f64) -> PerSide<f64>,
        number: usize,
        entries: &mut [Entry],
        line: &mut Isotonic,
    ) {
        for next in 1..entries.len() {
            let pair = [&entries[next - 1], &entries[next]];
            let crosses = self.cross(pair[LEFT], pair[RIGHT]);
            (entries[next].gap, entries[next].crosses) = (if crosses { 0.0 } else { self.gap(pair, number) }, crosses);
        }
        if entries.windows(2).all(|pair| pair[1].place - pair[0].place >= pair[1].gap) {
            return;
        }
        let room = |entry: &Entry| match self.rim(entry, number) {
            _ if self.is_at_node(entry, number) => [entry.place; 2],
            None => [f64::MIN, f64::MAX],
            Some(stop) => {
                let [least, most] = room(entry.chain, stop, self.y(self.vertices(entry)[UP], number));
                [least.min(entry.place), most.max(entry.place)]
            }
        };
        let rooms: Vec<PerSide<f64>> = entries.iter().map(room).collect();
        for side in BOTH {
            for step in 1..entries.len() {
                let right = if side == LEFT { entries.len() - step } else { step };
                let (outer, inner) = ([right - 1, right][side], [right, right - 1][side]);
                if self.goes_round(&entries[outer], &entries[inner], number, side) {
                    let clear =
                        (entries[inner].place * side.sign() + entries[right].gap).min(rooms[outer][side] * side.sign());
                    entries[outer].place = side.sign() * clear.max(entries[outer].place * side.sign());
                }
            }
        }
        line.clear();
        for entry in entries.iter() {
            let weight =
                if self.is_at_node(entry, number) { STRAIGHT_WEIGHT.powi(3) } else { self.weights[entry.chain] };
            line.push(entry.gap, entry.place, weight);
        }
        let mut before = f64::MIN;
        for ((entry, place), room) in entries.iter_mut().zip(line.places([f64::MIN, f64::MAX])).zip(&rooms) {
            entry.place = place.max(before + entry.gap).clamp(room[LEFT], room[RIGHT]);
            before = entry.place;
        }
        let mut most = f64::MAX;
        for (entry, room) in entries.iter_mut().zip(&rooms).rev() {
            entry.place = entry.place.min(most).max(room[LEFT]);
            most = entry.place - entry.gap;
        }
    }

    /// Gives each edge half of what it can spare towards the next on each side that it does not cross.
    fn bound(&mut self, number: usize, entries: &[Entry]) {
        for ((place, entry), side) in entries.iter().enumerate().flat_map(|entry| BOTH.map(|side| (entry, side))) {
            let beside = |step: usize| entries.get([place.wrapping_sub(step), place + step][side]);
            let Some(next) = beside(1) else { continue };
            let in_order = |other| if side == LEFT { [other, entry] } else { [entry, other] };
            let (other, gap) = match in_order(next)[RIGHT] {
                right if !right.crosses => (next, right.gap),
                _ => match (2..=MOST_ROUNDS).map_while(beside).find(|other| !self.cross(entry, other)) {
                    Some(other) => (other, self.gap(in_order(other), number)),
                    None => continue,
                },
            };
            let pair = in_order(other);
            let spare = (pair[RIGHT].place - pair[LEFT].place - gap).max(0.0);
            // Edges without a label between them are parted later, unless labels press them together.
            let is_pressed = || spare < 1.0 && pair.iter().any(|entry| self.weights[entry.chain] == 1.0);
            let counts = self.purpose == Purpose::Gaps || self.labels(pair).x > 0.0 || is_pressed();
            let is_free = self.is_provisional
                && self.goes_round(other, entry, number, side)
                && self.gate(entry, number).depths[side] == 0.0;
            if counts && !is_free && !self.is_at_node(entry, number) {
                let (index, slack) =
                    (self.index(entry.chain, entry.stop, number), SLACK_SHARE * gap.min(self.site.job.gaps.edge));
                let gate = &mut self.gates[index];
                gate.bounds[side] = (entry.place + side.sign() * spare / 2.0) as f32;
                // The gap is along the line, and the slack square to the edge.
                gate.slacks[side] = slack as f32 / (1.0 + gate.slope * gate.slope).sqrt();
            }
        }
    }

    fn gates_of(&self, chain: ChainId) -> &[Gate] {
        let segments = self.site.grid.stops[chain].len() - 1;
        self.gates.get(self.index(chain, 0, 0)..self.index(chain, segments, 0)).unwrap_or_default()
    }

    /// Whether the chain has any posts here.
    pub fn bounds(&self, chain: ChainId) -> bool {
        self.gates_of(chain).iter().flat_map(|gate| gate.bounds).any(f32::is_finite)
    }

    /// Whether the way that the chain was given with keeps to its channel.
    pub fn holds(&self, chain: ChainId) -> bool {
        let holds = |gate: &Gate| {
            let [left, right] =
                gate.slacks.map(|slack| (slack + UNSEEN as f32) * (1.0 + gate.slope * gate.slope).sqrt());
            gate.depths == [0.0; 2] && gate.bounds[LEFT] - left <= gate.x && gate.x <= gate.bounds[RIGHT] + right
        };
        self.gates_of(chain).iter().all(holds)
    }

    /// `posts` holds the chain's walls, which no post is set against.
    pub fn add_posts(&self, chain: ChainId, posts: &mut Posts) {
        for (gates, &vertex) in self.gates_of(chain).chunks(self.lines()).zip(&self.site.grid.stops[chain]) {
            for ((number, gate), side) in gates.iter().enumerate().flat_map(|gate| BOTH.map(|side| (gate, side))) {
                let (x, y, depth) =
                    (f64::from(gate.bounds[side]), self.y(vertex, number), f64::from(gate.depths[side]));
                let ys = if depth > 0.0 { &[y - depth, y + depth][..] } else { &[y] };
                for &y in ys.iter().filter(|_| x.is_finite()) {
                    posts.add_if_passable(
                        Post::new(Point::new(x, y), side, gate.slacks[side].into()),
                        gate.slope.into(),
                    );
                }
            }
        }
    }
}
