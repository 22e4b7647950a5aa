//! Stress is blind to crossings. Here each body whose links cross others, or run through bodies, tries places nearby
//! and takes the best, weighing those faults against the lengths of its links and the room around it.
//!
//! This is the vertex movement of Radermacher, Reichard, Rutter and Wagner, "Geometric heuristics for rectilinear
//! crossing minimization" (2019), with sampled places, and with a cost after Davidson and Harel (1996). A round takes
//! the bodies times the links, so a large network gets few rounds or none.

use std::f64::consts::TAU;

use rand::Rng;

use super::distances::Distances;
use crate::geometry::{Point, Rect};
use crate::layout::options::Effort;
use crate::layout::problem::Spacing;
use crate::layout::unlayered::network::{Body, BodyId, Places, cross};
use crate::layout::unlayered::overlap::Boxes;
use crate::support::random::{Random, stream};

/// Tests of a link against a link or a body at normal effort, and the most rounds.
const BUDGET: usize = 6_000_000;
const MOST_ROUNDS: usize = 6;
/// The places that a body tries in a round, and how far they lie, in lengths of its links.
const TRIES: usize = 24;
const REACH: f64 = 2.0;
/// Against 1 for a crossing: a link through a body, two bodies that overlap wholly, a link of twice or half its
/// length, and two bodies on one spot that should be a link's length apart.
const HIT_PRICE: f64 = 0.6;
const OVERLAP_PRICE: f64 = 4.0;
const LENGTH_PRICE: f64 = 0.5;
const CROWDING_PRICE: f64 = 0.5;
/// A move must gain this much, so that a fault that cannot be mended leaves a symmetry alone.
const LEAST_GAIN: f64 = 0.1;

pub fn untangle(distances: &Distances, places: &mut Places, spacing: &Spacing, seed: u64, effort: Effort) {
    let network = distances.network;
    let rounds = (effort.scale(BUDGET) / (network.bodies.len() * network.links.len())).min(effort.scale(MOST_ROUNDS));
    let mut mover = Mover {
        distances,
        boxes: Boxes::new(&network.bodies, spacing),
        random: stream(seed, u64::MAX),
        work: 0,
        links: Vec::new(),
        bodies: Vec::new(),
    };
    for _ in 0..rounds {
        let free = network.bodies.ids().filter(|&body| network.bodies[body].start.is_none());
        let moved = free.filter(|&body| mover.work < effort.scale(BUDGET) && mover.improve(body, places)).count();
        if moved == 0 {
            return;
        }
    }
}

struct Mover<'a> {
    distances: &'a Distances<'a>,
    boxes: Boxes<'a>,
    random: Random,
    work: usize,
    /// What the body that is being moved can meet.
    links: Vec<[BodyId; 2]>,
    bodies: Vec<BodyId>,
}

impl Mover<'_> {
    /// Says whether the body has moved.
    fn improve(&mut self, body: BodyId, places: &mut Places) -> bool {
        let (network, home) = (self.distances.network, places[body]);
        let around = &network.neighbours[body];
        let length = around.iter().map(|end| self.distances.lengths[end.1]).sum::<f64>() / around.len() as f64;
        let spanned = Rect::bounding(around.iter().map(|end| places[end.0]));
        self.gather(body, places, spanned.union(network.bodies[body].rect(home)));
        if self.faults(body, places, f64::INFINITY) == 0.0 {
            return false;
        }
        self.gather(body, places, spanned.union(network.bodies[body].rect(home).grown((REACH + 0.5) * length)));
        let before = self.strain(body, places, length) + self.faults(body, places, f64::INFINITY);
        let mut best = (before - LEAST_GAIN, home);
        for attempt in 0..TRIES {
            let way = Point::at_angle(TAU * self.random.random::<f64>());
            // The last tries look closely around the best place so far.
            places[body] = match 3 * attempt < 2 * TRIES {
                true => home + way * (REACH * length * self.random.random::<f64>()),
                false => best.1 + way * (0.25 * length * self.random.random::<f64>()),
            };
            let strain = self.strain(body, places, length);
            let cost = strain + self.faults(body, places, best.0 - strain);
            if cost < best.0 {
                best = (cost, places[body]);
            }
        }
        places[body] = best.1;
        best.1 != home
    }

    fn gather(&mut self, body: BodyId, places: &Places, area: Rect) {
        let network = self.distances.network;
        let drawn = network.links.iter().filter(|link| link.room > 0.0).map(|link| link.ends);
        self.links.clear();
        self.links.extend(
            drawn.filter(|ends| !ends.contains(&body) && Rect::bounding(ends.map(|end| places[end])).overlaps(area)),
        );
        let is_near = |&other: &BodyId| {
            other != body
                && network.bodies[other].half.x > 0.0
                && network.bodies[other].rect(places[other]).overlaps(area)
        };
        self.bodies.clear();
        self.bodies.extend(network.bodies.ids().filter(is_near));
        self.work += network.links.len();
    }

    /// What the lengths of the body's links cost, and its nearness to other bodies.
    fn strain(&self, body: BodyId, places: &Places, length: f64) -> f64 {
        let network = self.distances.network;
        let links = network.neighbours[body].iter().map(|&(other, link)| {
            let ratio = places[body].distance(places[other]) / self.distances.lengths[link];
            // What the author asked for, and what holds a cluster together, weighs more.
            let stiffness =
                if network.links[link].length.is_some() { 10.0 } else { network.links[link].weight.max(1.0) };
            LENGTH_PRICE * stiffness * (ratio.max(1.0 / ratio) - 1.0).powi(2)
        });
        let bodies = self.bodies.iter().map(|&other| {
            let nearness = (1.0 - places[body].distance(places[other]) / length).max(0.0);
            if nearness == 0.0 {
                0.0
            } else {
                CROWDING_PRICE * nearness
                    + OVERLAP_PRICE * (1.0 - 1.0 / self.boxes.shortfall(places, [body, other])).max(0.0)
            }
        });
        links.chain(bodies).sum()
    }

    /// Stops counting beyond `enough`.
    fn faults(&mut self, body: BodyId, places: &Places, enough: f64) -> f64 {
        let (network, mut cost) = (self.distances.network, 0.0);
        for &(neighbour, _) in network.neighbours[body].iter().filter(|end| network.links[end.1].room > 0.0) {
            if cost >= enough {
                return cost;
            }
            let crossings = self.links.iter().filter(|&&link| cross(places, [body, neighbour], link)).count();
            let is_hit = |&&other: &&BodyId| {
                other != neighbour
                    && runs_through(places[body], places[neighbour], &network.bodies[other], places[other])
            };
            cost += crossings as f64 + HIT_PRICE * self.bodies.iter().filter(is_hit).count() as f64;
            self.work += self.links.len() + self.bodies.len();
        }
        let hits = self
            .links
            .iter()
            .filter(|&&[a, b]| runs_through(places[a], places[b], &network.bodies[body], places[body]));
        cost + HIT_PRICE * hits.count() as f64
    }
}

/// Takes the body for the ellipse in its box.
#[inline]
fn runs_through(from: Point, to: Point, body: &Body, centre: Point) -> bool {
    let (along, offset) = (to - from, centre - from);
    let (width, passed) = (Point::new(body.half.x * along.y, body.half.y * along.x), offset.dot(along));
    (along.cross(offset).powi(2) < width.dot(width)) & (passed > 0.0) & (passed < along.dot(along))
}
