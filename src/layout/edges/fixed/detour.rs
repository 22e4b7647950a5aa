//! A short way round obstacles, by A* on a visibility graph that is built only where it is needed.
//!
//! From each point the search looks at the goal. If an obstacle hides what it looks at, it looks at that obstacle's
//! waypoints in turn. So its cost follows the obstacles near the way, and not their number in all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::obstacles::{ObstacleId, Passage};
use crate::geometry::Point;
use crate::layout::lengths::LEAST_STEP;

/// The distance left counts this many times. More finds a way sooner, and a little longer.
const GREED: f64 = 1.15;
/// What it costs to cross a straight edge, in points of length. More takes wider ways round to avoid one.
const CROSSING_PRICE: f64 = 50.0;
/// The obstacles that are looked round from one point.
const MOST_OBSTACLES: usize = 10;

const START: usize = 0;
const GOAL: usize = 1;

struct Waypoint {
    at: Point,
    /// The obstacle that it lies at.
    node: Option<ObstacleId>,
    cost: f64,
    before: usize,
    is_done: bool,
}

/// The corners, with both ends. `None` if there is no way, or none was found within so many `tests`.
/// The way stops short at a point from which the rest `is_known`.
pub fn shortest(
    passage: &Passage,
    [from, to]: [Point; 2],
    mut tests: usize,
    is_known: impl Fn(Point) -> bool,
) -> Option<Vec<Point>> {
    if passage.is_free(from, to) {
        return Some(vec![from, to]);
    }
    let waypoint = |at, node| Waypoint { at, node, cost: f64::INFINITY, before: START, is_done: false };
    let mut points = vec![Waypoint { cost: 0.0, ..waypoint(from, None) }, waypoint(to, None)];
    let mut points_of: FxHashMap<ObstacleId, Range<usize>> = FxHashMap::default();
    // Numbers that are not negative sort like their bits.
    let mut queue = BinaryHeap::from([Reverse((0, START))]);
    let (mut targets, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(Reverse((_, here))) = queue.pop() {
        if here == GOAL || (here != START && is_known(points[here].at)) {
            let back = std::iter::successors(Some(here), |&point| (point != START).then(|| points[point].before));
            return Some(straightened(passage, back.map(|point| points[point].at).collect()));
        }
        if std::mem::replace(&mut points[here].is_done, true) {
            continue;
        }
        seen.clear();
        targets.clear();
        targets.push(GOAL);
        if let Some(node) = points[here].node {
            seen.insert(node);
            targets.extend(points_of[&node].clone());
        }
        let mut next = 0;
        while let Some(&target) = targets.get(next) {
            next += 1;
            let cost = points[here].cost + points[here].at.distance(points[target].at) + LEAST_STEP;
            if points[target].is_done || cost >= points[target].cost {
                continue;
            }
            tests = tests.checked_sub(1)?;
            match passage.first_on(points[here].at, points[target].at) {
                None => {
                    let cost = cost + CROSSING_PRICE * passage.crossings(points[here].at, points[target].at) as f64;
                    if cost >= points[target].cost {
                        continue;
                    }
                    (points[target].cost, points[target].before) = (cost, here);
                    queue.push(Reverse(((cost + GREED * points[target].at.distance(to)).to_bits(), target)));
                }
                Some(node) if seen.len() < MOST_OBSTACLES && seen.insert(node) => {
                    let own = points_of.entry(node).or_insert_with(|| {
                        let first = points.len();
                        points.extend(passage.waypoints(node).into_iter().map(|at| waypoint(at, Some(node))));
                        first..points.len()
                    });
                    targets.extend(own.clone());
                }
                Some(_) => {}
            }
        }
    }
    None
}

/// Reverses a way, and leaves out the corners that it does not need.
fn straightened(passage: &Passage, backwards: Vec<Point>) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for point in backwards.into_iter().rev() {
        while let [.., before, corner] = corners[..]
            && passage.is_free(before, point)
            && passage.crossings(before, point) <= passage.crossings(before, corner) + passage.crossings(corner, point)
        {
            corners.pop();
        }
        corners.push(point);
    }
    corners
}
