//! Moves boxes apart, and keeps the bearings between neighbours.
//!
//! After Gansner and Hu, "Efficient, proximity-preserving node overlap removal" (2010): the edges of a triangulation
//! keep their offsets as far as they can, while those between overlapping boxes grow. A round takes O(n log n).
//! Departures: a round is one linear solve, and what is left after the last slides outwards, so that no overlap remains.

use super::boxes::{self, Boxes, NEGLIGIBLE};
use super::laplacian::{self, Spring};
use super::network::{self, Body, BodyId, PerBody, Places};
use crate::geometry::Point;
use crate::geometry::box_index::BoxIndex;
use crate::layout::options::Progress;
use crate::layout::problem::{Overlap, Spacing};
use crate::limits::FARTHEST_COORDINATE;
use crate::support::sorting::Sorting;

/// The bodies of all rounds together, and the fewest and most rounds.
const BUDGET: usize = 500_000;
const ROUNDS: [usize; 2] = [12, 100];
const SOLVER_STEPS: usize = 30;
/// The most that the distance of two boxes grows in a round. More takes fewer rounds, and distorts more.
const MOST_GROWTH: f64 = 1.5;
/// How many times as firmly an overlapping pair is parted as another is held. More takes fewer rounds, too.
const URGENCY: f64 = 30.0;
/// In points: a pair aims this far beyond touching, or its neighbours would always hold it just short of that.
const OVERSHOOT: f64 = 1.0;
/// In radians. Steps of it never come back to a direction.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// Pinned bodies stay.
pub fn remove(bodies: &PerBody<Body>, places: &mut Places, spacing: &Spacing, progress: &Progress) {
    if bodies.len() < 2 || spacing.overlap == Overlap::Keep {
        return;
    }
    let boxes = Boxes::new(bodies, spacing);
    if boxes.pairs(places, 0.0).is_empty() {
        return;
    }
    let Some(giant) = giant(bodies) else {
        if !spread(&boxes, places, progress) && !progress.is_cancelled() {
            slide_outwards(&boxes, places, network::middle(places));
        }
        return;
    };
    // The others only step off it. If they kept their bearings, each level of nesting would multiply the size.
    let mut others = bodies.clone();
    others[giant].half = Point::default();
    spread(&Boxes::new(&others, spacing), places, progress);
    others[giant] = Body { is_pinned: true, ..bodies[giant] };
    slide_outwards(&Boxes::new(&others, spacing), places, places[giant]);
}

/// A frame that is larger than all other bodies together, none of which is pinned.
fn giant(bodies: &PerBody<Body>) -> Option<BodyId> {
    let bulk = |body: &Body| body.half.dot(body.half);
    let all: f64 = bodies.iter().map(bulk).sum();
    let giant = bodies.ids().find(|&body| bodies[body].is_frame && 2.0 * bulk(&bodies[body]) > all)?;
    bodies.entries().all(|(id, body)| id == giant || !body.is_pinned).then_some(giant)
}

/// Says whether all boxes came free.
fn spread(boxes: &Boxes, places: &mut Places, progress: &Progress) -> bool {
    part_coincident(boxes, places);
    if boxes.bodies.iter().all(|body| !body.is_pinned) {
        make_room(boxes, places);
    }
    for _ in 0..(BUDGET / places.len()).clamp(ROUNDS[0], ROUNDS[1]) {
        let overlapping = boxes.pairs(places, 0.0);
        if overlapping.is_empty() {
            return true;
        }
        if progress.is_cancelled() || places.iter().any(|at| at.length() > FARTHEST_COORDINATE) {
            break;
        }
        relieve(boxes, places, overlapping);
    }
    false
}

/// Sets boxes on one spot on a small spiral, since they have no bearings to keep.
fn part_coincident(boxes: &Boxes, places: &mut Places) {
    let spot = |at: Point| [at.x, at.y].map(|along| (along / NEGLIGIBLE).round() as i64);
    let mut order: Vec<_> =
        places.entries().map(|(body, &at)| (spot(at), !boxes.bodies[body].is_pinned, body)).collect();
    order.order();
    for heap in order.chunk_by(|a, b| a.0 == b.0) {
        for (turn, &(_, _, body)) in heap.iter().enumerate().skip(1).filter(|(_, member)| member.1) {
            places[body] = places[body] + Point::at_angle(GOLDEN_ANGLE * turn as f64) * (turn as f64).sqrt();
        }
    }
}

/// Enlarges a heap evenly until it spans the area of its boxes, which would take the rounds long.
fn make_room(boxes: &Boxes, places: &mut Places) {
    let needed: f64 = boxes.halves.iter().map(|half| 4.0 * half.x * half.y).sum();
    let largest = boxes.halves.iter().map(|half| 2.0 * half.x.max(half.y)).fold(0.0, f64::max);
    let side = boxes.halves.iter().map(|half| 2.0 * half.x.max(half.y)).sum::<f64>() / places.len() as f64;
    let hull = boxes::hull(places);
    let sides = || hull.iter().zip(hull.iter().cycle().skip(1));
    let area = sides().map(|(&a, &b)| (a - hull[0]).cross(b - hull[0])).sum::<f64>().abs() / 2.0;
    let rim = sides().map(|(&a, &b)| a.distance(b)).sum::<f64>() * side / 2.0;
    // The hull grows with the square of the factor, and the rim of half a box around it with the factor itself.
    let lacking = needed - largest * largest;
    let factor = 2.0 * lacking / (rim + (rim * rim + 4.0 * area * lacking).sqrt());
    if factor > 1.0 && factor.is_finite() {
        network::enlarge(places, factor);
    }
    // That took the boxes to lie side by side. In a row they may lie end to end instead.
    let elongation = side * side * places.len() as f64 / needed;
    let usual = network::median(boxes::neighbours(places).into_iter().map(|pair| boxes.shortfall(places, pair)));
    if usual > 1.0 && factor > 1.0 {
        network::enlarge(places, usual.min(MOST_GROWTH * elongation));
    }
}

fn relieve(boxes: &Boxes, places: &mut Places, mut pairs: Vec<[BodyId; 2]>) {
    pairs.append(&mut boxes::neighbours(places));
    pairs.order();
    pairs.dedup();
    let mut forces = Places::filled(Point::default(), places.len());
    let mut springs = Vec::with_capacity(pairs.len());
    for ends @ [a, b] in pairs.into_iter().filter(|ends| ends.iter().any(|&end| !boxes.bodies[end].is_pinned)) {
        let apart = places[b] - places[a];
        let mut stiffness = 1.0 / apart.dot(apart).max(1.0);
        if boxes.rect(a, places[a]).overlaps(boxes.rect(b, places[b])) {
            stiffness *= URGENCY;
            let growth = boxes.shortfall(places, ends).min(MOST_GROWTH) - 1.0;
            let push = (apart * growth + apart.unit() * OVERSHOOT) * stiffness;
            forces[a] = forces[a] - push;
            forces[b] = forces[b] + push;
        }
        springs.push(Spring { ends, stiffness });
    }
    let moves = laplacian::solve(&springs, forces, |body| boxes.bodies[body].is_pinned, SOLVER_STEPS);
    places.iter_mut().zip(&moves).for_each(|(at, &by)| *at = *at + by);
}

/// From the middle outwards, each box that overlaps another slides away until it is free.
fn slide_outwards(boxes: &Boxes, places: &mut Places, middle: Point) {
    let mut is_unsettled = PerBody::filled(false, places.len());
    // A box that met too many others is in some pair, so those in none overlap nothing.
    boxes.pairs(places, 0.0).into_iter().flatten().for_each(|body| is_unsettled[body] = !boxes.bodies[body].is_pinned);
    let (mut unsettled, settled): (Vec<BodyId>, Vec<BodyId>) = places.ids().partition(|&body| is_unsettled[body]);
    let mut taken = BoxIndex::new(settled.into_iter().map(|body| (boxes.rect(body, places[body]), body)));
    unsettled.order_by(|&a, &b| places[a].distance(middle).total_cmp(&places[b].distance(middle)));
    for body in unsettled {
        let outwards = if places[body] == middle { Point::new(1.0, 0.0) } else { (places[body] - middle).unit() };
        places[body] = boxes.slide(&taken, body, places[body], outwards);
        taken.insert(boxes.rect(body, places[body]), body);
    }
}
