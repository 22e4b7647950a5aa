//! The links on one side of a lifted piece: what they cost from each slot that it could take, and their way there.

use std::ops::{Range, RangeInclusive};

use super::board::{Board, Stop};
use super::passage::{self, Passage};
use super::penalties::Penalties;
use super::piece::Piece;
use crate::layout::layered::graph::levels::{EDGE_WEIGHT, LevelGraph, LinkId, border_weight};
use crate::layout::layered::ordering::geometry::TRAVEL;
use crate::layout::layered::ordering::strip::{self, Key, Segment};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{DOWN, LEFT, Side, UP};
use crate::support::sorting::Sorting;

/// In crossings for each point that a link strays from its line on average. It travels out and back, which
/// counts twice, and its furthest point is about one and a half times that average.
pub const STRAYING: f32 = 3.0 * 2.0 * TRAVEL;

/// A link, seen from its far end.
struct Branch {
    link: LinkId,
    /// The step that leaves the row of its far end.
    first_step: usize,
    /// Its far end, within the window of that row.
    port: Key,
    x: f32,
    /// How far its line moves sideways in each step.
    drift: f32,
    /// Where its costs start for the row that the current step reaches.
    costs: usize,
}

/// One strip on the way from the farthest neighbour to the piece.
struct Step {
    segments: Range<usize>,
    borders: Range<usize>,
    /// Of the row that it leaves.
    window: Range<usize>,
    /// Where the costs of the row reached start; those of the branches follow each other.
    costs: usize,
}

#[derive(Default)]
pub struct Fan {
    branches: Vec<Branch>,
    steps: Vec<Step>,
    segments: Vec<Segment>,
    /// The segments that are borders: each one's place within its step, and its cluster.
    borders: Vec<(u32, Scope)>,
    costs: Vec<i32>,
    passage: Passage,
    origin: usize,
    /// Whether the piece lies below the neighbours.
    downwards: bool,
    /// For the way back: each branch's slot in each row, and the branches from left to right.
    slots: Vec<usize>,
    abreast: Vec<usize>,
    sorted: Vec<usize>,
}

impl Fan {
    fn level_after(&self, steps: usize) -> usize {
        if self.downwards { self.origin + steps } else { self.origin - steps }
    }

    /// Spreads the links on `side` of the piece over all the `offered` levels. `reached` hears, for each of those, of
    /// each link's costs for the slots of its window. Gives the work done.
    pub fn spread(
        &mut self,
        board: &Board,
        penalties: &mut Penalties,
        piece: &Piece,
        side: Side,
        offered: &RangeInclusive<usize>,
        mut reached: impl FnMut(usize, LinkId, &[i32]),
    ) -> usize {
        let Some(steps) = self.begin(board, piece, side, [*offered.end(), *offered.start()][side]) else { return 0 };
        let mut near = board.window(self.origin, piece.extent);
        for step in 0..steps {
            let level = self.level_after(step + 1);
            let far = board.window(level, piece.extent);
            let first_segment = self.segments.len();
            match side {
                UP => board.cut_out(level - 1, DOWN, [&near, &far], &mut self.segments),
                DOWN => board.cut_out(level, UP, [&far, &near], &mut self.segments),
            }
            let (first_border, end) = (self.borders.len(), self.segments.len());
            let segments = &mut self.segments[first_segment..];
            if step > 0 && side == DOWN {
                self.passage.sort(segments, far.len() + 1);
            }
            list_borders(board.graph, segments, &mut self.borders);
            self.steps.push(Step {
                segments: first_segment..end,
                borders: first_border..self.borders.len(),
                window: near.clone(),
                costs: self.costs.len(),
            });
            let mut is_prepared = false;
            let goes_on = step + 1 < steps;
            if goes_on {
                penalties.survey(board, level, far.clone());
                penalties.find_bundles(board, piece);
            }
            for branch in self.branches.iter_mut().take_while(|branch| branch.first_step <= step) {
                let start = self.costs.len();
                self.costs.resize(start + far.len() + 1, 0);
                let (earlier, costs) = self.costs.split_at_mut(start);
                is_prepared &= !weigh_borders(board.graph, branch.link, &self.borders[first_border..], segments);
                if branch.first_step == step {
                    branch.port -= strip::key(near.start, 0);
                    passage::from_port(segments, branch.port, costs);
                } else {
                    if !std::mem::replace(&mut is_prepared, true) {
                        self.passage.prepare(segments, near.len() + 1);
                    }
                    self.passage.onward(segments, &earlier[branch.costs..][..=near.len()], costs);
                }
                branch.costs = start;
                if offered.contains(&level) {
                    reached(level, branch.link, costs);
                }
                if goes_on {
                    penalties.charge_link(board, branch.link, costs);
                    let line = branch.x + branch.drift * (step + 1 - branch.first_step) as f32;
                    let price = STRAYING * EDGE_WEIGHT as f32 / (steps - branch.first_step) as f32;
                    charge_distance(&board.x(level)[far.clone()], line, costs, |cost, distance| {
                        *cost += rounded(price * distance)
                    });
                }
            }
            near = far;
        }
        self.costs.len() + self.segments.len()
    }

    /// Lists the branches, the farthest first. Gives the steps from there to `last_level`.
    fn begin(&mut self, board: &Board, piece: &Piece, side: Side, last_level: usize) -> Option<usize> {
        self.downwards = side == UP;
        self.branches.clear();
        self.steps.clear();
        self.segments.clear();
        self.borders.clear();
        self.costs.clear();
        let levels = piece.links[side].iter().map(|&link| board.end_level(link, side));
        let origin = if self.downwards { levels.min() } else { levels.max() }?;
        self.origin = origin;
        self.branches.extend(piece.links[side].iter().map(|&link| {
            let (level, x) = (board.end_level(link, side), board.end_x(link, side));
            let drift = (piece.x - x) / level.abs_diff(last_level) as f32;
            Branch { link, first_step: level.abs_diff(origin), port: board.end_key(link, side), x, drift, costs: 0 }
        }));
        self.branches.order_by_key(|branch| branch.first_step);
        Some(origin.abs_diff(last_level))
    }

    /// The x of the far end of each link.
    pub fn far_ends(&self) -> impl Iterator<Item = f32> {
        self.branches.iter().map(|branch| branch.x)
    }

    /// Appends the stops of the links on their cheapest ways to a slot of the window on `level`: row by row from the far
    /// ends on, and from left to right in each.
    pub fn lay(&mut self, board: &Board, level: usize, slot: usize, stops: &mut Vec<Stop>) {
        let steps = self.origin.abs_diff(level);
        if self.branches.is_empty() || steps < 2 {
            return;
        }
        self.trace(board.graph, steps, slot);
        // Dealing the slots of a row out from left to right removes the crossings among the branches, at no cost.
        self.abreast.clear();
        let (count, mut joined) = (self.branches.len(), 0);
        for step in 0..steps {
            self.sorted.clear();
            self.sorted.extend(self.abreast.iter().map(|&branch| self.slots[step * count + branch]));
            self.sorted.sort_unstable();
            let (level, start) = (self.level_after(step), self.steps[step].window.start);
            stops.extend(self.abreast.iter().zip(&self.sorted).map(|(&branch, &slot)| {
                let Branch { link, first_step, x, drift, .. } = self.branches[branch];
                Stop {
                    level,
                    slot: start + slot,
                    item: board.graph.link_item(link),
                    x: x + drift * (step - first_step) as f32,
                }
            }));
            let first = joined;
            joined += self.branches[first..].iter().take_while(|branch| branch.first_step == step).count();
            let passing = self.abreast.len();
            self.abreast.extend(first..joined);
            self.abreast[passing..].order_by_key(|&branch| self.branches[branch].port);
            for index in passing..self.abreast.len() {
                let end = strip::position(self.branches[self.abreast[index]].port);
                let place = self.sorted.partition_point(|&slot| slot <= end) + index - passing;
                self.abreast[place..=index].rotate_right(1);
            }
        }
    }

    /// Notes each branch's slot in each row that it passes.
    fn trace(&mut self, graph: &LevelGraph, steps: usize, end_slot: usize) {
        let count = self.branches.len();
        self.slots.resize(steps * count, 0);
        for (index, branch) in self.branches.iter().enumerate() {
            let mut slot = end_slot;
            for step in (branch.first_step + 1..steps).rev() {
                let Step { segments, borders, window, .. } = &self.steps[step];
                let costs = &self.costs[self.steps[step - 1].costs + index * (window.len() + 1)..][..=window.len()];
                weigh_borders(graph, branch.link, &self.borders[borders.clone()], &mut self.segments[segments.clone()]);
                slot = self.passage.backward(&self.segments[segments.clone()], costs, slot);
                self.slots[step * count + index] = slot;
            }
        }
    }
}

#[inline]
fn list_borders(graph: &LevelGraph, segments: &[Segment], borders: &mut Vec<(u32, Scope)>) {
    if graph.nesting.is_flat() {
        return;
    }
    let (mut end, first) = (borders.len(), graph.borders(ROOT)[LEFT]);
    borders.resize(end + segments.len(), (0, ROOT));
    // Any other segment is listed too, and then overwritten, which spares a branch.
    for (segment, place) in segments.iter().zip(0..) {
        borders[end] = (place, Scope(segment.item.0.wrapping_sub(first.0) / 2));
        end += usize::from(segment.item >= first);
    }
    borders.truncate(end);
}

/// Gives the borders the weight that they have for the link. Says whether that changed any.
#[inline]
fn weigh_borders(graph: &LevelGraph, link: LinkId, borders: &[(u32, Scope)], segments: &mut [Segment]) -> bool {
    if borders.is_empty() {
        return false;
    }
    let (ends_within, mut has_changed) = (graph.ends_within(link), false);
    for &(place, cluster) in borders {
        let weight = border_weight(ends_within(cluster));
        has_changed |= std::mem::replace(&mut segments[place as usize].weight, weight) != weight;
    }
    has_changed
}

/// Tells `charge` how far each slot between items at `x` is from `goal`.
#[inline]
pub fn charge_distance<T>(x: &[f32], goal: f32, costs: &mut [T], charge: impl Fn(&mut T, f32)) {
    let ([first, between @ .., last], [leftmost, ..], [.., rightmost]) = (costs, x, x) else { return };
    // Unlike `max`, this need not mind NaN.
    let greater = |a: f32, b: f32| if a > b { a } else { b };
    charge(first, greater(goal - leftmost, 0.0));
    charge(last, greater(rightmost - goal, 0.0));
    for ((cost, left), right) in between.iter_mut().zip(x).zip(&x[1..]) {
        charge(cost, greater(greater(left - goal, goal - right), 0.0));
    }
}

/// For a value that is not negative. Unlike a cast, this is vectorised: from 2²³ on, the bits of a float count in ones.
#[inline]
fn rounded(value: f32) -> i32 {
    const ONES: f32 = (1 << 23) as f32;
    ((value + ONES).to_bits() - ONES.to_bits()) as i32
}
