//! Improves an order as `dot` does.
//!
//! - A round sorts the rows by medians, downwards and upwards in turn, and then transposes: neighbours trade places for
//!   as long as that removes crossings. In the last row of a cluster, those below it do not count.
//! - For two rounds the sort flips ties, and for the next two the transposition does.
//! - The last order with the fewest crossings is kept. Eight rounds without a gain of half a percent end the search.

use super::flats::Flats;
use super::medians::{Medians, may_exchange};
use super::proper::{ProperGraph, RIGID_WEIGHT, Vertex};
use super::view::{self, Stub, View};
use crate::layout::layered::ordering::accumulator::Accumulator;
use crate::layout::layered::ordering::strip::Segment;
use crate::layout::model::side::{DOWN, Side, UP};

const PATIENCE: usize = 8;
const GAIN: f64 = 0.995;

/// The steps that a graph without crossings may take. More reproduces `dot`'s order on larger graphs.
const STEPS: usize = 4_000_000;
/// With this many crossings a step counts double, and so on: the more there are, the surer our own search finds fewer,
/// and the less `dot`'s last rounds matter.
const TANGLED: u64 = 4;

pub struct Budget {
    steps: usize,
    /// The order settles nothing that the search would keep: no sides of clusters or groups, and no directions of flat
    /// edges. Crossings then count by their square.
    is_plain: bool,
}

impl Budget {
    pub fn new(proper: &ProperGraph) -> Self {
        let has_groups = proper.segments.iter().any(|segment| segment.weight >= RIGID_WEIGHT);
        let is_plain = !has_groups && proper.component.flats.is_empty() && proper.component.graph.nesting.is_flat();
        Self { steps: STEPS, is_plain }
    }

    /// Says whether the steps could be afforded.
    pub fn spend(&mut self, steps: usize, crossings: u64) -> bool {
        let factor = 1 + crossings.saturating_pow(1 + u32::from(self.is_plain)) / TANGLED;
        self.steps = self.steps.saturating_sub(steps.saturating_mul(usize::try_from(factor).unwrap_or(usize::MAX)));
        !self.is_spent()
    }

    pub fn is_spent(&self) -> bool {
        self.steps == 0
    }
}

pub struct Rounds<'a, 'b> {
    view: &'b mut View<'a>,
    flats: &'b Flats<'a>,
    budget: &'b mut Budget,
    medians: Medians,
    accumulator: Accumulator,
    segments: Vec<Segment>,
    /// About those of the last count: one heavy crossing does not make a graph tangled.
    crossed_pairs: u64,
}

impl<'a, 'b> Rounds<'a, 'b> {
    pub fn new(view: &'b mut View<'a>, flats: &'b Flats<'a>, budget: &'b mut Budget) -> Self {
        let (medians, accumulator, segments) = Default::default();
        Self { view, flats, budget, medians, accumulator, segments, crossed_pairs: 0 }
    }

    /// The rounds of a stage, and a last transposition.
    pub fn finish(&mut self, rounds: usize) {
        if !self.budget.is_spent() && self.improve(rounds) > 0 {
            self.transpose(false);
        }
    }

    pub fn transpose_if_crossed(&mut self) {
        if self.count() > 0 {
            self.transpose(false);
        }
    }

    /// Leaves the best order met, and gives its weighted crossings.
    pub fn improve(&mut self, rounds: usize) -> u64 {
        let mut least = self.count();
        if least == 0 {
            return 0;
        }
        let (mut best, mut failures) = (self.view.rows.clone(), 0);
        for round in 0..rounds {
            if least == 0 || failures == PATIENCE || self.budget.is_spent() {
                break;
            }
            self.sweep(round);
            let crossings = self.count();
            failures = if (crossings as f64) < GAIN * least as f64 { 0 } else { failures + 1 };
            if crossings <= least {
                least = crossings;
                best.clone_from(&self.view.rows);
            }
        }
        self.view.rows = best;
        self.view.renumber();
        least
    }

    fn sweep(&mut self, round: usize) {
        let (height, flips_ties) = (self.view.rows.len(), round % 4 < 2);
        for step in 1..height {
            let (row, side) = if round.is_multiple_of(2) { (step, UP) } else { (height - 1 - step, DOWN) };
            // The sort takes up to the square of the row's length.
            if self.view.stretches[row].len().pow(2) > self.budget.steps {
                self.budget.steps = 0;
                return;
            }
            let steps = self.medians.sort(self.view, self.flats, row, side, flips_ties);
            self.budget.spend(steps, self.crossed_pairs);
        }
        self.transpose(!flips_ties);
    }

    fn transpose(&mut self, flips_ties: bool) {
        let height = self.view.rows.len();
        let (mut is_stale, mut has_gained) = (vec![true; height], !self.budget.is_spent());
        while std::mem::take(&mut has_gained) {
            for row in 0..height {
                if !std::mem::take(&mut is_stale[row]) {
                    continue;
                }
                let is_last = self.view.stretches.get(row + 1).is_none_or(|below| below.is_empty());
                let mut steps = 0;
                for right in self.view.stretches[row].clone().skip(1) {
                    let pair = [self.view.rows[row][right - 1], self.view.rows[row][right]];
                    let mut crossings = [0; 2];
                    steps += add_crossings(self.view, pair, UP, &mut crossings);
                    steps += if is_last { 0 } else { add_crossings(self.view, pair, DOWN, &mut crossings) };
                    let [kept, exchanged] = crossings;
                    let is_wanted = exchanged < kept || (flips_ties && kept > 0 && exchanged == kept);
                    if is_wanted && may_exchange(self.view, self.flats, pair[0], pair[1]) {
                        self.view.exchange(row, right - 1, right);
                        has_gained |= exchanged < kept;
                        is_stale[row.saturating_sub(1)..height.min(row + 2)].fill(true);
                    }
                }
                if !self.budget.spend(steps, self.crossed_pairs) {
                    return;
                }
            }
        }
    }

    fn count(&mut self) -> u64 {
        let view = &*self.view;
        let mut crossings = 0u64;
        for rows in view.rows.windows(2) {
            self.segments.clear();
            for (&vertex, position) in rows[1].iter().zip(0..) {
                self.segments.extend(view.stubs[UP][vertex].iter().map(|stub| Segment {
                    near: view.key(stub),
                    far: view::key(position, stub.own_offset),
                    item: Default::default(),
                    weight: stub.weight as i32,
                }));
            }
            let own = self.accumulator.count(&mut self.segments, rows[0].len(), view.has_ports, |_, _| ());
            crossings = crossings.saturating_add(own as u64);
        }
        self.crossed_pairs = crossings.min(view.proper.size() as u64);
        self.budget.spend(view.proper.size(), self.crossed_pairs);
        crossings
    }
}

/// Adds those between the segments on one side of two neighbours: as they stand, and exchanged. Gives the steps taken.
#[inline(always)]
fn add_crossings(view: &View, pair: [Vertex; 2], side: Side, crossings: &mut [u64; 2]) -> usize {
    let (left, right) = (&view.stubs[side][pair[0]], &view.stubs[side][pair[1]]);
    let steps = left.len() * right.len();
    let mut add = |one: &Stub, other: &Stub| {
        let (weight, keys) = (u64::from(one.weight) * u64::from(other.weight), [view.key(one), view.key(other)]);
        crossings[0] += u64::from(keys[0] > keys[1]) * weight;
        crossings[1] += u64::from(keys[0] < keys[1]) * weight;
    };
    match (left, right) {
        ([one], [other]) => add(one, other),
        // Two hubs could use up many budgets.
        _ if steps > STEPS => {}
        _ => left.iter().for_each(|one| right.iter().for_each(|other| add(one, other))),
    }
    steps
}
