//! Shares the width of the drawing out among the edges, along horizontal lines across it.
//!
//! On each line the edges stand in the order of the rows, as near to where they would like to pass as their gaps allow.
//! Each then gets the room up to halfway to its neighbours. Curves that keep to theirs cross only if the order says so.
//! Two edges that do cross may do it wherever suits them, so they keep no order and no gap near that place.

mod crowding;
mod passages;
mod segments;
mod strip;

use std::ops::Range;

use self::passages::Passage;
pub use self::passages::Ways;
pub use self::segments::Segments;
use super::walls::Walls;
use crate::geometry::Point;
use crate::layout::edges::corridor::{Post, Posts};
use crate::layout::layered::dummies::{ChainId, Role, RowId};
use crate::layout::layered::routing::site::{BAND_MARGIN, Site};
use crate::layout::lengths::{SAME, UNSEEN};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, UP};
use crate::support::index::{Id, IndexVec};
use crate::support::threads::map_all;

/// How unwilling a short, straight edge is to give way, against any other. An upright one is so many times more again.
const STRAIGHT_WEIGHT: f64 = 8.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// One line through the middle of each row that has labels.
    Labels,
    /// Lines along the top, the middle and the bottom of each strip.
    Gaps,
}

/// Where one edge may pass one line.
#[derive(Clone, Copy)]
struct Gate {
    bounds: PerSide<f32>,
    slacks: PerSide<f32>,
}

impl Gate {
    const OPEN: Self = Self { bounds: [f32::NEG_INFINITY, f32::INFINITY], slacks: [0.0; 2] };
}

/// How far above and below a line of labels each bound holds. An edge that has any runs upright there.
type Depths = PerSide<f32>;

/// The segments below a row.
struct Strip<'a> {
    row: RowId,
    gates: &'a mut [Gate],
    depths: &'a mut [Depths],
}

/// Tells where a chain may pass one of its dummies, on a line at some y.
type Room<'a> = &'a (dyn Fn(ChainId, usize, f64) -> PerSide<f64> + Sync);

pub struct Channels<'a> {
    site: &'a Site<'a>,
    segments: &'a Segments,
    purpose: Purpose,
    /// Whether the room will be shared out again. Until then an edge may swing out towards one that goes round it.
    is_provisional: bool,
    /// The y of the lines below each row but the last.
    heights: IndexVec<RowId, [f64; 3]>,
    weights: IndexVec<ChainId, f64>,
    /// For each stop of each chain, one for each line below it. Empty if there are no lines.
    passages: Vec<Passage>,
    /// The same by the numbers of the segments, so that those of a strip are together.
    gates: Vec<Gate>,
    /// For each segment. Empty unless they are for labels.
    depths: Vec<Depths>,
}

impl<'a> Channels<'a> {
    /// They bound nothing until they are shared.
    pub fn for_labels(site: &'a Site<'a>, segments: &'a Segments) -> Self {
        Self::new(site, segments, Purpose::Labels)
    }

    /// An edge that had to run upright beside a label the last time still has to.
    pub fn share(&mut self, walls: &Walls, ways: Ways, is_provisional: bool) {
        self.is_provisional = is_provisional;
        self.fill(ways, &|chain, stop, _| walls.room(chain, stop));
    }

    pub fn for_gaps(walls: &Walls, ways: Ways, labels: &Self) -> Self {
        let (site, mut channels) = (labels.site, Self::new(labels.site, labels.segments, Purpose::Gaps));
        channels.fill(ways, &|chain, stop, y| {
            let room = walls.room(chain, stop);
            labels.below(site.grid.stops.start(chain) + stop - 1).next().map_or(room, |(passage, gate, depths)| {
                let drift = f64::from(passage.slope_with(depths)) * (y - site.y(site.grid.stops[chain][stop]));
                let [least, most] = gate.bounds.map(|bound| f64::from(bound) + drift);
                [room[LEFT].max(least), room[RIGHT].min(most)]
            })
        });
        channels
    }

    fn new(site: &'a Site<'a>, segments: &'a Segments, purpose: Purpose) -> Self {
        let heights = site.grid.lines.windows(2).map(|pair| {
            let [upper, lower] = [pair[0], pair[1]].map(|line| &site.lines.lines[line]);
            let (top, bottom) = (upper.y + upper.bodies[DOWN] + BAND_MARGIN, lower.y - lower.bodies[UP] - BAND_MARGIN);
            if purpose == Purpose::Labels { [lower.y; 3] } else { [top, top.midpoint(bottom), bottom] }
        });
        let (weights, passages, gates, depths) = Default::default();
        Self {
            site,
            segments,
            purpose,
            is_provisional: false,
            heights: heights.collect(),
            weights,
            passages,
            gates,
            depths,
        }
    }

    fn fill(&mut self, ways: Ways, room: Room) {
        let (grid, purpose, lines) = (self.site.grid, self.purpose, self.lines());
        let has_label = |row: RowId| grid.rows[row].ids().any(|vertex| grid.vertices[vertex].role == Role::Label);
        let has_lines = |&row: &RowId| purpose == Purpose::Gaps || (self.site.job.has_labels && has_label(row.next()));
        let rows: Vec<RowId> = self.heights.ids().filter(has_lines).collect();
        if rows.is_empty() {
            return;
        }
        self.weights = ways.points().entries().map(|(chain, way)| self.weight(chain, way)).collect();
        if purpose == Purpose::Gaps && self.weights.iter().all(|&weight| weight > 1.0) {
            return;
        }
        passages::sample(self.site, ways, &self.heights, lines, &mut self.passages);
        let (mut gates, mut depths) = (std::mem::take(&mut self.gates), std::mem::take(&mut self.depths));
        let (count, deep) = (grid.stubs[DOWN].entries().len(), usize::from(purpose == Purpose::Labels));
        gates.resize(count * lines, Gate::OPEN);
        depths.resize(count * deep, [0.0; 2]);
        let (mut later_gates, mut later_depths) = (&mut gates[..], &mut depths[..]);
        let strips = grid.rows.ids().map(|row| {
            let count = segments::numbers_below(grid, row).len();
            let gates = later_gates.split_off_mut(..count * lines).unwrap_or_default();
            Strip { row, gates, depths: later_depths.split_off_mut(..count * deep).unwrap_or_default() }
        });
        let mut strips: Vec<Strip> = strips.filter(|strip| rows.binary_search(&strip.row).is_ok()).collect();
        let batch = self.site.batch(strips.len());
        map_all(strips.chunks_mut(batch).collect(), self.site.is_worth_threads(), |strips| {
            strip::share(self, room, strips)
        });
        (self.gates, self.depths) = (gates, depths);
    }

    fn lines(&self) -> usize {
        if self.purpose == Purpose::Labels { 1 } else { 3 }
    }

    fn weight(&self, chain: ChainId, way: &[Point]) -> f64 {
        if self.site.grid.span(chain) != 1 || self.site.grid.chains[chain].has_parallels {
            return 1.0;
        }
        let chord = (way[way.len() - 1] - way[0]).unit();
        let is_straight = way.iter().all(|&point| chord.cross(point - way[0]).abs() < UNSEEN);
        match (is_straight, chord.x.abs() < SAME) {
            (false, _) => 1.0,
            (true, false) => STRAIGHT_WEIGHT,
            (true, true) => STRAIGHT_WEIGHT * STRAIGHT_WEIGHT,
        }
    }

    /// Line by line, for the segment below the one at this place among all stops.
    #[inline]
    fn below(&self, stop: usize) -> impl Iterator<Item = (&Passage, &Gate, Depths)> {
        let lines = if self.gates.is_empty() { 0 } else { self.lines() };
        let number = self.segments.number(stop);
        let depths = self.depths.get(number).copied().unwrap_or_default();
        let pairs = self.passages[stop * lines..][..lines].iter().zip(&self.gates[number * lines..]);
        pairs.map(move |(passage, gate)| (passage, gate, depths))
    }

    /// The places among all stops of those that have a segment of the chain below them.
    fn stops(&self, chain: ChainId) -> Range<usize> {
        let stops = &self.site.grid.stops;
        if self.gates.is_empty() { 0..0 } else { stops.start(chain)..stops.start(chain.next()) - 1 }
    }

    /// Whether no chain has any posts here.
    pub fn are_open(&self) -> bool {
        self.gates.is_empty()
    }

    /// Whether the chain has any.
    pub fn bounds(&self, chain: ChainId) -> bool {
        self.stops(chain).any(|stop| self.below(stop).any(|(_, gate, _)| gate.bounds != Gate::OPEN.bounds))
    }

    /// Whether the way that the chain was given with keeps to its channel.
    pub fn holds(&self, chain: ChainId) -> bool {
        let holds = |(&Passage { x, slope, .. }, gate, depths): (&Passage, &Gate, Depths)| {
            let [left, right] = gate.slacks.map(|slack| (slack + UNSEEN as f32) * (1.0 + slope * slope).sqrt());
            depths == [0.0; 2] && gate.bounds[LEFT] - left <= x && x <= gate.bounds[RIGHT] + right
        };
        self.stops(chain).all(|stop| self.below(stop).all(holds))
    }

    /// `posts` holds the chain's walls, which no post is set against.
    pub fn add_posts(&self, chain: ChainId, posts: &mut Posts) {
        let grid = self.site.grid;
        for (stop, &vertex) in self.stops(chain).zip(&grid.stops[chain]) {
            for ((passage, gate, depths), y) in self.below(stop).zip(self.heights[grid.vertices[vertex].row]) {
                for side in BOTH.into_iter().filter(|&side| gate.bounds[side].is_finite()) {
                    let (x, depth) = (f64::from(gate.bounds[side]), f64::from(depths[side]));
                    for &y in &[y - depth, y + depth][usize::from(depth == 0.0)..] {
                        let post = Post::new(Point::new(x, y), side, gate.slacks[side].into());
                        posts.add_if_passable(post, passage.slope_with(depths).into());
                    }
                }
            }
        }
    }
}
