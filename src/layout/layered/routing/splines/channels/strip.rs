//! Shares out the lines of one strip.

use super::passages::Passage;
use super::segments::{self, Course};
use super::{Channels, Depths, Gate, Purpose, Room, STRAIGHT_WEIGHT, Strip, crowding};
use crate::geometry::Point;
use crate::layout::layered::dummies::{ChainId, RowId, Stub, VertexId};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::Id;
use crate::support::isotonic::Isotonic;

/// The share of its gap that an edge gives up rather than bend. More makes straighter, closer edges.
const SLACK_SHARE: f64 = 0.25;
/// Towards an end that two edges share, their gap narrows like a wedge of this slope.
const WEDGE: f64 = 0.3;
/// The edges that one looks past on each side, if it crosses them.
const MOST_PASSED: usize = 4;

/// The piece of a chain in the strip.
pub struct Segment<'a> {
    pub chain: ChainId,
    /// The place of its upper vertex among all stops, and its own among the segments of the strip.
    pub stop: usize,
    pub number: usize,
    pub vertices: PerSide<VertexId>,
    /// Of its chain.
    ends: PerSide<VertexId>,
    weight: f64,
    course: &'a Course,
    is_shown: bool,
}

/// A segment on the line at hand.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub segment: &'a Segment<'a>,
    pub passage: Passage,
    /// Where it is to pass.
    pub place: f64,
    /// From the one before, and whether it crosses that.
    gap: f64,
    crosses: bool,
}

impl Entry<'_> {
    #[inline]
    fn crosses(&self, other: &Self) -> bool {
        segments::cross(self.segment.course, other.segment.course)
    }

    /// Whether it is on one side of another and swings out to that side. It then gives way alone, as the outer of two
    /// arcs.
    #[inline]
    fn goes_round(&self, inner: &Self, side: Side) -> bool {
        (self.passage.bulge == Some(side)) & (inner.passage.bulge != Some(side.opposite()))
    }
}

struct Line<'a> {
    channels: &'a Channels<'a>,
    site: &'a Site<'a>,
    /// Among the lines of the strip.
    number: usize,
    y: f64,
    /// The row that it runs along, if it does.
    rim: Option<Side>,
}

/// Where each entry may pass. That is asked only of those that move.
struct Rooms<'a> {
    ask: Room<'a>,
    /// Each starts as the place that the entry had, and says whether it has been asked for.
    known: Vec<(PerSide<f64>, bool)>,
}

pub fn share(channels: &Channels, room: Room, strips: &mut [Strip]) {
    let (site, lines) = (channels.site, channels.lines());
    let (mut segments, mut keys) = (Vec::new(), Vec::new());
    let (mut rooms, mut isotonic) = (Rooms { ask: room, known: Vec::new() }, Isotonic::default());
    for Strip { row, gates, depths } in strips {
        list_segments(channels, *row, &mut segments);
        let mut entries = Vec::with_capacity(segments.len());
        for (number, &y) in channels.heights[*row][..lines].iter().enumerate() {
            let line = Line { channels, site, number, y, rim: [Some(UP), None, Some(DOWN)][number + 3 - lines] };
            line.order(*row, &segments, &mut keys);
            line.list(keys.iter().map(|&key| &segments[key as u32 as usize]), &mut entries);
            if channels.purpose == Purpose::Labels {
                crowding::turn_early(site, row.next(), &mut entries, depths);
            }
            if line.find_gaps(&mut entries) {
                line.share_out(&mut entries, &mut rooms, &mut isotonic);
            }
            line.bound(&entries, gates, depths);
        }
    }
}

fn list_segments<'a>(channels: &Channels<'a>, row: RowId, segments: &mut Vec<Segment<'a>>) {
    let (site, grid) = (channels.site, channels.site.grid);
    let segment = |(number, &Stub { chain, next }): (usize, &Stub)| {
        let (own, stop) = (&grid.chains[chain], grid.stop(chain, row));
        Segment {
            chain,
            stop,
            number,
            vertices: [grid.stops.entries()[stop], next],
            ends: grid.ends(chain),
            weight: channels.weights[chain],
            course: channels.segments.course(chain, stop),
            is_shown: !own.bypass && !site.job.edge(own.edge).invisible,
        }
    };
    segments.clear();
    segments.extend(grid.stubs[DOWN].entries()[segments::numbers_below(grid, row)].iter().enumerate().map(segment));
}

impl Line<'_> {
    /// Leaves a key for each visible segment, as their vertices order them. Its lower half is the segment's number.
    fn order(&self, row: RowId, segments: &[Segment], keys: &mut Vec<u64>) {
        let (grid, x) = (self.site.grid, &self.site.placed.x);
        keys.clear();
        match self.rim {
            Some(UP) => keys.extend(0..segments.len() as u64),
            Some(DOWN) => {
                let (first, lower) = (segments::numbers_below(grid, row).start, grid.rows[row.next()]);
                let stubs =
                    &grid.stubs[UP].entries()[grid.stubs[UP].start(lower.start)..grid.stubs[UP].start(lower.end)];
                let threaded = stubs.iter().filter(|stub| !grid.chains[stub.chain].bypass);
                let number = |stub: &Stub| self.channels.segments.number(grid.stop(stub.chain, row)) - first;
                keys.extend(threaded.map(|stub| number(stub) as u64));
            }
            // Halfway between their vertices, only segments that cross have changed places.
            None => {
                keys.extend(segments.iter().map(|Segment { vertices, number, .. }| {
                    let bits = ((x[vertices[UP]] + x[vertices[DOWN]]) as f32).to_bits();
                    u64::from(if bits >> 31 == 1 { !bits } else { bits | 1 << 31 }) << 32 | *number as u64
                }));
                keys.sort_unstable();
            }
        }
        keys.retain(|&key| segments[key as u32 as usize].is_shown);
    }

    /// Segments that cross nearby stand as they pass the line.
    fn list<'s>(&self, segments: impl Iterator<Item = &'s Segment<'s>>, entries: &mut Vec<Entry<'s>>) {
        entries.clear();
        entries.extend(segments.map(|segment| {
            let passage = self.channels.passages[segment.stop * self.channels.lines() + self.number];
            Entry { segment, passage, place: passage.x.into(), gap: 0.0, crosses: false }
        }));
        for next in 1..entries.len() {
            for right in (next.saturating_sub(MOST_PASSED) + 1..next + 1).rev() {
                if entries[right - 1].place <= entries[right].place || !entries[right - 1].crosses(&entries[right]) {
                    break;
                }
                entries.swap(right - 1, right);
            }
        }
    }

    /// Says whether any two are closer than theirs.
    fn find_gaps(&self, entries: &mut [Entry]) -> bool {
        let mut is_tight = false;
        for next in 1..entries.len() {
            let pair = [&entries[next - 1], &entries[next]];
            let crosses = pair[LEFT].crosses(pair[RIGHT]);
            let gap = if crosses { 0.0 } else { self.gap(pair) };
            is_tight |= pair[RIGHT].place - pair[LEFT].place < gap;
            (entries[next].gap, entries[next].crosses) = (gap, crosses);
        }
        is_tight
    }

    /// Along the line, between two edges that do not cross.
    #[inline]
    fn gap(&self, pair: [&Entry; 2]) -> f64 {
        let (site, mut gap) = (self.site, self.site.job.gaps.edge);
        if self.channels.purpose == Purpose::Labels
            && let Some((labels, sweep)) = crowding::labels_between(site, pair)
        {
            // A label that is crowded at its corners slides along its edge, which is better than a bend.
            return gap * (1.0 - SLACK_SHARE) + labels.x + sweep.min(gap);
        }
        let ends = [pair[LEFT].segment.ends, pair[RIGHT].segment.ends];
        for end in BOTH.into_iter().filter(|&end| ends[LEFT][end] == ends[RIGHT][end]) {
            let (node, at) = (ends[LEFT][end], Point::new(pair[LEFT].passage.x.into(), self.y));
            let beyond = at.distance(site.grid.vertices[node].room().shifted(site.centre(node)).nearest(at));
            gap = gap.min(WEDGE * beyond + if ends[LEFT] == ends[RIGHT] { gap / 2.0 } else { 0.0 });
        }
        // Two straight edges that keep their order are best left so.
        let distance = f64::from(pair[RIGHT].passage.x - pair[LEFT].passage.x).max(0.0);
        if (pair[LEFT].segment.weight > 1.0) & (pair[RIGHT].segment.weight > 1.0) { gap.min(distance) } else { gap }
    }

    #[inline]
    fn is_at_node(&self, entry: &Entry) -> bool {
        self.rim.is_some_and(|rim| entry.segment.vertices[rim] == entry.segment.ends[rim])
    }

    /// The place nearest to a `wish` at which the entry with this number may pass.
    #[inline]
    fn allowed(&self, entry: &Entry, number: usize, wish: f64, rooms: &mut Rooms) -> f64 {
        let Some(rim) = self.rim else { return wish };
        let (room, is_known) = &mut rooms.known[number];
        if !*is_known && (wish - room[LEFT]).abs() > 1e-6 {
            let Segment { chain, stop, .. } = *entry.segment;
            let stop = stop + usize::from(rim == DOWN) - self.site.grid.stops.start(chain);
            let [least, most] = (rooms.ask)(chain, stop, self.y);
            (*room, *is_known) = ([least.min(room[LEFT]), most.max(room[RIGHT])], true);
        }
        wish.max(room[LEFT]).min(room[RIGHT])
    }

    /// Moves the edges as little as their gaps allow. One that meets a wall passes the push back to the others.
    fn share_out(&self, entries: &mut [Entry], rooms: &mut Rooms, isotonic: &mut Isotonic) {
        rooms.known.clear();
        rooms.known.extend(entries.iter().map(|entry| ([entry.place; 2], self.is_at_node(entry))));
        for side in BOTH {
            for step in 1..entries.len() {
                let right = if side == LEFT { entries.len() - step } else { step };
                let (outer, inner) = ([right - 1, right][side], [right, right - 1][side]);
                let clear = entries[inner].place + side.sign() * entries[right].gap;
                let is_near = (clear - entries[outer].place) * side.sign() > 0.0;
                if is_near & entries[outer].goes_round(&entries[inner], side) {
                    entries[outer].place = self.allowed(&entries[outer], outer, clear, rooms);
                }
            }
        }
        isotonic.clear();
        for entry in entries.iter() {
            let weight = if self.is_at_node(entry) { STRAIGHT_WEIGHT.powi(3) } else { entry.segment.weight };
            isotonic.push(entry.gap, entry.place, weight);
        }
        let mut before = f64::MIN;
        for (number, (entry, place)) in entries.iter_mut().zip(isotonic.places([f64::MIN, f64::MAX])).enumerate() {
            entry.place = self.allowed(entry, number, place.max(before + entry.gap), rooms);
            before = entry.place;
        }
        let mut most = f64::MAX;
        for (number, entry) in entries.iter_mut().enumerate().rev() {
            if entry.place > most {
                entry.place = self.allowed(entry, number, most, rooms);
            }
            most = entry.place - entry.gap;
        }
    }

    /// Gives each edge half of what it can spare towards the next on each side that it does not cross.
    fn bound(&self, entries: &[Entry], gates: &mut [Gate], depths: &[Depths]) {
        for (place, entry) in entries.iter().enumerate() {
            let gate = &mut gates[entry.segment.number * self.channels.lines() + self.number];
            *gate = Gate::OPEN;
            if !self.is_at_node(entry) {
                self.bound_side(entries, place, LEFT, gate, depths);
                self.bound_side(entries, place, RIGHT, gate, depths);
            }
        }
    }

    #[inline(always)]
    fn bound_side(&self, entries: &[Entry], place: usize, side: Side, gate: &mut Gate, depths: &[Depths]) {
        let (entry, channels) = (&entries[place], self.channels);
        let beside = |step: usize| entries.get([place.wrapping_sub(step), place + step][side]);
        let Some(next) = beside(1) else { return };
        let in_order = |other| if side == LEFT { [other, entry] } else { [entry, other] };
        let (other, gap) = match in_order(next)[RIGHT] {
            right if !right.crosses => (next, right.gap),
            _ => match (2..MOST_PASSED + 1).map_while(beside).find(|other| !entry.crosses(other)) {
                Some(other) => (other, self.gap(in_order(other))),
                None => return,
            },
        };
        let pair = in_order(other);
        let spare = (pair[RIGHT].place - pair[LEFT].place - gap).max(0.0);
        // Edges without a label between them are parted later, unless labels press them together.
        let is_pressed = || spare < 1.0 && pair.iter().any(|entry| entry.segment.weight == 1.0);
        let counts =
            channels.purpose == Purpose::Gaps || crowding::labels_between(self.site, pair).is_some() || is_pressed();
        let is_free =
            channels.is_provisional && other.goes_round(entry, side) && depths[entry.segment.number][side] == 0.0;
        if counts && !is_free {
            let (slack, slope) = (SLACK_SHARE * gap.min(self.site.job.gaps.edge), entry.passage.slope);
            gate.bounds[side] = (entry.place + side.sign() * spare / 2.0) as f32;
            // The gap is along the line, and the slack square to the edge.
            gate.slacks[side] = slack as f32 / (1.0 + slope * slope).sqrt();
        }
    }
}
