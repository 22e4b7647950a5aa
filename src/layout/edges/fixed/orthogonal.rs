//! A way of right angles with few bends, by A* on the grid of lines beside the nodes near it.
//!
//! After Wybrow, Marriott and Stuckey, "Orthogonal connector routing" (2009). Departures: the grid is local to one
//! edge and never built, and an edge pays for a track that is taken, in place of nudging afterwards.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::obstacles::{ObstacleId, Obstacles};
use crate::geometry::{Point, Rect};
use crate::ids::NodeId;
use crate::layout::caps::MOST_ROUNDS;
use crate::layout::edges::ports::Anchor;
use crate::layout::lengths::{LEAST_STEP, LINE_GAP};
use crate::support::sorting::Sorting;

/// From a node to the lines beside it.
const LANES: [f64; 3] = [LEAST_STEP, LEAST_STEP + LINE_GAP, LEAST_STEP + 2.0 * LINE_GAP];
/// In points of length: a bend, and each point off the middle of a side.
pub const BEND_PRICE: f64 = 40.0;
const OFF_CENTRE_PRICE: f64 = 1.3;
/// What each point of length adds on a track that is taken, and right beside a node.
const SHARING_PRICE: f64 = 8.0;
const HUGGING_PRICE: f64 = 0.6;

/// One search for a way.
#[derive(Clone, Copy)]
struct Attempt {
    /// How far beyond its ends the edge may go.
    window: f64,
    /// The distance left counts this many times. More finds a way sooner, and a worse one.
    greed: f64,
    /// Whether the edge keeps its distance from nodes and from other edges.
    is_careful: bool,
    /// The share of the edge's tests that it may take.
    share: f64,
}

const ATTEMPTS: [Attempt; 4] = [
    Attempt { window: 60.0, greed: 1.2, is_careful: true, share: 0.1 },
    Attempt { window: 300.0, greed: 2.5, is_careful: true, share: 0.1 },
    Attempt { window: 60.0, greed: 6.0, is_careful: false, share: 1.0 },
    Attempt { window: 3000.0, greed: 6.0, is_careful: false, share: 4.0 },
];

const HEADINGS: [Point; 4] = [Point::new(1.0, 0.0), Point::new(0.0, 1.0), Point::new(-1.0, 0.0), Point::new(0.0, -1.0)];

#[derive(Clone, Copy)]
pub struct Terminal {
    pub node: NodeId,
    pub body: Rect,
    /// Edges may leave along the whole of each side.
    pub is_box: bool,
    pub anchor: Anchor,
    pub arrow_length: f64,
}

/// A point within a node, the heading in which an edge leaves from there, and what that costs.
struct Exit {
    at: Point,
    heading: usize,
    price: f64,
}

impl Terminal {
    /// `other` is the middle of the other end, which may be reached in a straight line.
    fn exits(&self, other: Point) -> Vec<Exit> {
        let (Anchor { point, way_out, .. }, centre) = (self.anchor, self.body.centre());
        let mut exits = Vec::new();
        for (heading, way) in
            HEADINGS.into_iter().enumerate().filter(|(_, way)| way_out == Point::default() || way.dot(way_out) > 0.0)
        {
            let across = way.perpendicular();
            let half = (self.body.max - centre).dot(across).abs();
            let room = if self.anchor != Anchor::default() {
                0.0
            } else if self.is_box {
                half - LANES[0]
            } else {
                half / 2.0
            };
            let offsets = (0..=2 * MOST_ROUNDS)
                .map(|step| (step as f64 - MOST_ROUNDS as f64) * LINE_GAP)
                .chain([(other - centre).dot(across)]);
            let exit = |offset: f64| Exit {
                at: centre + point + across * offset,
                heading,
                price: OFF_CENTRE_PRICE * offset.abs(),
            };
            exits.extend(offsets.filter(|offset| offset.abs() <= room.max(0.0)).map(exit));
        }
        exits
    }
}

/// The stretches that edges run on, by axis and line.
#[derive(Default)]
pub struct Tracks(FxHashMap<(bool, i64), Vec<[f64; 3]>>);

impl Tracks {
    /// Whether a piece is level, its line, and where it starts and ends on that.
    fn stretch(from: Point, to: Point) -> (bool, [f64; 3]) {
        let is_level = from.y == to.y;
        let [from, to] = [from, to].map(|point| if is_level { point } else { point.transposed() });
        (is_level, [from.y, from.x.min(to.x), from.x.max(to.x)])
    }

    pub fn add(&mut self, corners: &[Point]) {
        for (is_level, stretch) in corners.windows(2).map(|piece| Self::stretch(piece[0], piece[1])) {
            for line in [-1, 0, 1].map(|step| (stretch[0] / LEAST_STEP).floor() as i64 + step) {
                self.0.entry((is_level, line)).or_default().push(stretch);
            }
        }
    }

    /// The length of a piece that runs on other edges.
    fn shared(&self, from: Point, to: Point) -> f64 {
        let (is_level, [line, start, end]) = Self::stretch(from, to);
        let near = self.0.get(&(is_level, (line / LEAST_STEP).floor() as i64)).into_iter().flatten();
        let overlaps = near
            .filter(|other| (other[0] - line).abs() < LEAST_STEP)
            .map(|other| end.min(other[2]) - start.max(other[1]));
        overlaps.fold(0.0, f64::max)
    }
}

/// The corners, with both ends. `None` if there is no way, or none was found within so many `tests`.
/// Without `tracks`, the edge takes any way that is free.
pub fn route(obstacles: &Obstacles, tracks: Option<&Tracks>, ends: &[Terminal; 2], tests: usize) -> Option<Vec<Point>> {
    let exits = [0, 1].map(|end| ends[end].exits(ends[1 - end].body.centre() + ends[1 - end].anchor.point));
    ATTEMPTS.into_iter().filter(|attempt| tracks.is_some() || !attempt.is_careful).find_map(|attempt| {
        let lines =
            [|point: Point| point.x, |point: Point| point.y].map(|axis| lines(obstacles, ends, &exits, attempt, axis));
        Grid { obstacles, tracks, ends, lines, attempt }.search(&exits, attempt.share * tests as f64)
    })
}

/// Along one axis, in rising order.
fn lines(
    obstacles: &Obstacles,
    ends: &[Terminal; 2],
    exits: &[Vec<Exit>; 2],
    attempt: Attempt,
    axis: fn(Point) -> f64,
) -> Vec<f64> {
    let mut kept: Vec<f64> = exits.iter().flatten().map(|exit| axis(exit.at)).collect();
    let bodies =
        obstacles.index.overlapping(ends[0].body.union(ends[1].body).grown(attempt.window)).map(|found| found.0);
    let beside = |body: Rect| {
        LANES
            .into_iter()
            .take(if attempt.is_careful { LANES.len() } else { 1 })
            .flat_map(move |lane| [axis(body.min) - lane, axis(body.max) + lane])
    };
    let mut others: Vec<f64> = bodies.chain(ends.map(|end| end.body)).flat_map(beside).collect();
    others.order_by(f64::total_cmp);
    others.dedup_by(|next, last| *next - *last < LEAST_STEP / 2.0);
    kept.append(&mut others);
    kept.order_by(f64::total_cmp);
    kept.dedup();
    kept
}

/// A crossing of two lines, and the heading in which it was reached.
type State = ([usize; 2], usize);

struct Grid<'a> {
    obstacles: &'a Obstacles,
    tracks: Option<&'a Tracks>,
    ends: &'a [Terminal; 2],
    lines: [Vec<f64>; 2],
    attempt: Attempt,
}

impl Grid<'_> {
    fn point(&self, [x, y]: [usize; 2]) -> Point {
        Point::new(self.lines[0][x], self.lines[1][y])
    }

    fn cell(&self, at: Point) -> [usize; 2] {
        [(0, at.x), (1, at.y)].map(|(axis, value)| self.lines[axis].partition_point(|&line| line < value))
    }

    fn search(&self, [starts, goals]: &[Vec<Exit>; 2], tests: f64) -> Option<Vec<Point>> {
        let goal = Rect::bounding(goals.iter().map(|exit| exit.at));
        let left = |at: Point| {
            let [x, y] = [(goal.min.x - at.x).max(at.x - goal.max.x), (goal.min.y - at.y).max(at.y - goal.max.y)]
                .map(|gap| gap.max(0.0));
            self.attempt.greed * (x + y) + if x > 0.0 && y > 0.0 { BEND_PRICE } else { 0.0 }
        };
        let prices: FxHashMap<State, f64> =
            goals.iter().map(|exit| ((self.cell(exit.at), (exit.heading + 2) % 4), exit.price)).collect();
        let mut queue = BinaryHeap::new();
        for exit in starts {
            queue.push(Reverse(Step {
                estimate: (exit.price + left(exit.at)).to_bits(),
                has_arrived: false,
                cost: exit.price.to_bits(),
                state: (self.cell(exit.at), exit.heading),
                before: None,
            }));
        }
        let mut done: FxHashMap<State, Option<State>> = FxHashMap::default();
        while let Some(Reverse(step)) = queue.pop() {
            if step.has_arrived {
                return Some(self.corners(std::iter::successors(Some(step.state), |state| done[state])));
            }
            if done.contains_key(&step.state) {
                continue;
            }
            done.insert(step.state, step.before);
            let (cost, (cell, heading)) = (f64::from_bits(step.cost), step.state);
            if let Some(price) = prices.get(&step.state).filter(|_| step.before.is_some()) {
                queue.push(Reverse(Step { estimate: (cost + price).to_bits(), has_arrived: true, ..step }));
            }
            if done.len() as f64 > tests {
                return None;
            }
            let bend = self.bend_price(self.point(cell)).filter(|_| step.before.is_some());
            for (turn, price) in [(0, Some(0.0)), (1, bend), (3, bend)] {
                let heading = (heading + turn) % 4;
                let Some((price, next)) =
                    price.zip(self.next(cell, heading)).filter(|(_, next)| !done.contains_key(&(*next, heading)))
                else {
                    continue;
                };
                let Some(cost) = self.piece_price(self.point(cell), self.point(next)).map(|piece| cost + price + piece)
                else {
                    continue;
                };
                let estimate = (cost + left(self.point(next))).to_bits();
                queue.push(Reverse(Step {
                    estimate,
                    has_arrived: false,
                    cost: cost.to_bits(),
                    state: (next, heading),
                    before: Some(step.state),
                }));
            }
        }
        None
    }

    fn next(&self, mut cell: [usize; 2], heading: usize) -> Option<[usize; 2]> {
        let axis = heading % 2;
        cell[axis] = if heading < 2 { cell[axis] + 1 } else { cell[axis].checked_sub(1)? };
        (cell[axis] < self.lines[axis].len()).then_some(cell)
    }

    /// `None` within an end. One that leaves no room for an arrowhead is worth two further bends to avoid.
    fn bend_price(&self, at: Point) -> Option<f64> {
        let is_cramped =
            self.ends.iter().any(|end| end.body.grown(end.arrow_length.max(LANES[0]) + LEAST_STEP).contains(at));
        self.ends.iter().all(|end| !end.body.contains(at)).then_some(BEND_PRICE * if is_cramped { 3.0 } else { 1.0 })
    }

    /// `None` if the piece meets a node, goes back into the tail or comes out of the head.
    fn piece_price(&self, from: Point, to: Point) -> Option<f64> {
        let ([tail, head], length) = (self.ends.map(|end| end.body.grown(-0.1)), from.distance(to));
        let piece = Rect::bounding([from, to]);
        if (!tail.grown(0.2).contains(from) && tail.overlaps(piece))
            || (!head.grown(0.2).contains(to) && head.overlaps(piece))
        {
            return None;
        }
        let mut hugs = false;
        for (body, node) in self.obstacles.index.overlapping(piece.grown(2.0 * LANES[0])) {
            // A node that covers an end cannot be avoided.
            if self.ends.iter().all(|end| ObstacleId::of(end.node) != node && !body.contains(end.body.centre())) {
                if body.grown(1.0).overlaps(piece) {
                    return None;
                }
                hugs = true;
            }
        }
        let Some(tracks) = self.tracks.filter(|_| self.attempt.is_careful) else { return Some(length) };
        Some(length + SHARING_PRICE * tracks.shared(from, to) + if hugs { HUGGING_PRICE * length } else { 0.0 })
    }

    fn corners(&self, backwards: impl Iterator<Item = State>) -> Vec<Point> {
        let states: Vec<State> = backwards.collect();
        let turns = states.windows(2).filter(|pair| pair[0].1 != pair[1].1).map(|pair| pair[1]);
        let corners = [states[0]].into_iter().chain(turns).chain([states[states.len() - 1]]);
        corners.rev().map(|state| self.point(state.0)).collect()
    }
}

/// An entry of the queue. The numbers are not negative, and so sort like their bits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    estimate: u64,
    has_arrived: bool,
    cost: u64,
    state: State,
    before: Option<State>,
}
