//! Moves boxes apart, and as little as it can.
//!
//! A crowded drawing is first enlarged. Pairs then push each other apart along the line of their centres, which keeps
//! their bearings, as in Gansner and Hu, "Efficient, proximity-preserving node overlap removal" (2010). What is left
//! is settled from the middle outwards, each box sliding away from the middle until it is free, so that no overlap can
//! remain. A round takes O(n log n).

use super::network::{Body, BodyId, PerBody, Places};
use crate::geometry::box_index::BoxIndex;
use crate::geometry::{Point, Rect};
use crate::layout::problem::{Overlap, Spacing};

/// The boxes that one box is tested against in a round; more would be quadratic in a heap.
const MOST_PARTNERS: usize = 12;
/// Overlapping pairs for each box above which pushing would take long, and the drawing is enlarged.
const CROWDED: f64 = 0.6;
/// The least and most that it grows in one step.
const GROWTH: [f64; 2] = [1.1, 2.0];
const MOST_GROWTHS: usize = 100;
/// Each round finds the pairs that are near, and pushes them several times.
const ROUNDS: usize = 8;
const PUSHES: usize = 10;
/// Pushing a little too far settles a row of boxes much sooner.
const OVERSHOOT: f64 = 1.2;
/// Overlaps of less, in points, are rounding.
const NEGLIGIBLE: f64 = 0.01;
/// In radians. Steps of it never come back to a direction.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// Whether `remove` would move anything.
pub fn is_needed(bodies: &PerBody<Body>, centres: &[Point], spacing: &Spacing) -> bool {
    spacing.overlap != Overlap::Keep && !Boxes::new(bodies, spacing).pairs(&centres.to_vec().into(), 0.0).is_empty()
}

pub fn remove(bodies: &PerBody<Body>, places: &mut Places, spacing: &Spacing) {
    if bodies.len() < 2 || spacing.overlap == Overlap::Keep {
        return;
    }
    let boxes = Boxes::new(bodies, spacing);
    let mut pairs = boxes.pairs(places, 0.0);
    if pairs.is_empty() {
        return;
    }
    boxes.part_coincident(places, &pairs);
    if bodies.iter().all(|body| !body.is_pinned) {
        if spacing.overlap == Overlap::Scale {
            boxes.enlarge_until_free(places);
        }
        for _ in 0..MOST_GROWTHS {
            let crowding = pairs.len() as f64 / (CROWDED * bodies.len() as f64);
            if crowding <= 1.0 {
                break;
            }
            // The pairs thin out with the area.
            enlarge(places, crowding.sqrt().clamp(GROWTH[0], GROWTH[1]));
            pairs = boxes.pairs(places, 0.0);
        }
    }
    for _ in 0..ROUNDS {
        let near = boxes.pairs(places, 0.25);
        if (0..PUSHES).take_while(|_| boxes.push(places, &near)).count() == 0 {
            break;
        }
    }
    boxes.settle_outwards(places);
}

/// Enlarges the drawing just enough to part all boxes, which keeps its circles.
pub fn enlarge_until_free(bodies: &PerBody<Body>, places: &mut Places, spacing: &Spacing) {
    if spacing.overlap != Overlap::Keep {
        Boxes::new(bodies, spacing).enlarge_until_free(places);
    }
}

fn enlarge(places: &mut Places, factor: f64) {
    let middle = middle(places);
    places.iter_mut().for_each(|at| *at = middle.lerp(*at, factor));
}

fn middle(places: &Places) -> Point {
    places.iter().fold(Point::default(), |sum, &at| sum + at) * (1.0 / places.len() as f64)
}

pub struct Boxes<'a> {
    bodies: &'a PerBody<Body>,
    /// With the margins.
    halves: PerBody<Point>,
}

impl<'a> Boxes<'a> {
    pub fn new(bodies: &'a PerBody<Body>, spacing: &Spacing) -> Self {
        let grown = |body: &Body| body.half.stretched(spacing.node_growth) + spacing.node_margin;
        Self { bodies, halves: bodies.iter().map(grown).collect() }
    }

    fn rect(&self, body: BodyId, at: Point, growth: f64) -> Rect {
        Rect::centred(self.halves[body] * (1.0 + growth)).shifted(at).grown(-NEGLIGIBLE)
    }

    /// The pairs that overlap once each box has grown by a share of its size, unless both are pinned.
    pub fn pairs(&self, places: &Places, growth: f64) -> Vec<[BodyId; 2]> {
        let index = BoxIndex::new(places.entries().map(|(body, &at)| (self.rect(body, at, growth), body)));
        let mut pairs = Vec::new();
        for (body, &at) in places.entries().filter(|&(body, _)| !self.bodies[body].is_pinned) {
            let others = index.overlapping(self.rect(body, at, growth)).map(|found| found.1).take(MOST_PARTNERS + 1);
            pairs.extend(others.filter(|&other| other != body).map(|other| [body.min(other), body.max(other)]));
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// The factor by which the distance of two boxes must grow for them to touch.
    pub fn shortfall(&self, places: &Places, [a, b]: [BodyId; 2]) -> f64 {
        let (apart, needed) = (places[b] - places[a], self.halves[a] + self.halves[b]);
        (needed.x / apart.x.abs()).min(needed.y / apart.y.abs())
    }

    /// Sets boxes on one spot on a small spiral, since they have no bearings to keep.
    fn part_coincident(&self, places: &mut Places, pairs: &[[BodyId; 2]]) {
        let close = pairs.iter().filter(|&&[a, b]| places[a].distance(places[b]) < NEGLIGIBLE);
        let mut moved: Vec<BodyId> = close.flatten().copied().filter(|&body| !self.bodies[body].is_pinned).collect();
        moved.sort_unstable();
        moved.dedup();
        for (turn, body) in moved.into_iter().enumerate() {
            places[body] =
                places[body] + Point::at_angle(GOLDEN_ANGLE * turn as f64) * (0.1 * (turn as f64 + 0.5).sqrt());
        }
    }

    fn enlarge_until_free(&self, places: &mut Places) {
        for _ in 0..ROUNDS {
            let needs = self.pairs(places, 0.0).into_iter().map(|pair| self.shortfall(places, pair));
            let Some(factor) = needs.filter(|factor| factor.is_finite()).reduce(f64::max) else { return };
            enlarge(places, factor.max(1.0));
        }
    }

    /// Says whether any of the pairs overlapped.
    pub fn push(&self, places: &mut Places, pairs: &[[BodyId; 2]]) -> bool {
        let mut pushed = false;
        for &[a, b] in pairs {
            let (factor, apart) = (self.shortfall(places, [a, b]), places[b] - places[a]);
            if factor.is_finite() && (factor - 1.0) * apart.length() > NEGLIGIBLE {
                self.spread(places, [a, b], apart * (OVERSHOOT * (factor - 1.0)));
                pushed = true;
            }
        }
        pushed
    }

    /// Adds `by` to the offset from the first box to the second. The smaller moves more, and a pinned one not at all.
    pub fn spread(&self, places: &mut Places, [a, b]: [BodyId; 2], by: Point) {
        let ease = |body: BodyId| f64::from(!self.bodies[body].is_pinned) / (self.halves[body].length() + 1.0);
        let total = ease(a) + ease(b);
        if total > 0.0 {
            places[a] = places[a] - by * (ease(a) / total);
            places[b] = places[b] + by * (ease(b) / total);
        }
    }

    fn settle_outwards(&self, places: &mut Places) {
        let (middle, mut is_unsettled) = (middle(places), PerBody::filled(false, places.len()));
        for [a, b] in self.pairs(places, 0.0) {
            // A box that met too many others is in some pair, so those in none overlap nothing.
            (is_unsettled[a], is_unsettled[b]) = (!self.bodies[a].is_pinned, !self.bodies[b].is_pinned);
        }
        let (mut unsettled, settled): (Vec<BodyId>, Vec<BodyId>) = places.ids().partition(|&body| is_unsettled[body]);
        if unsettled.is_empty() {
            return;
        }
        let mut index = BoxIndex::new(settled.into_iter().map(|body| (self.rect(body, places[body], 0.0), body)));
        unsettled.sort_by(|&a, &b| places[a].distance(middle).total_cmp(&places[b].distance(middle)));
        for body in unsettled {
            let outwards = if places[body] == middle { Point::new(1.0, 0.0) } else { (places[body] - middle).unit() };
            let mut at = places[body];
            while let Some((_, other)) = index.overlapping(self.rect(body, at, 0.0)).next() {
                let (apart, needed) = (at - places[other], self.halves[body] + self.halves[other]);
                let leave = |needed: f64, apart: f64, way: f64| (needed - apart * way.signum()) / way.abs();
                at = at
                    + outwards
                        * leave(needed.x, apart.x, outwards.x)
                            .min(leave(needed.y, apart.y, outwards.y))
                            .max(NEGLIGIBLE);
            }
            places[body] = at;
            index.insert(self.rect(body, at, 0.0), body);
        }
    }
}
