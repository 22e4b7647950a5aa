//! Stress is blind to crossings. Here each body whose links cross others, or run through bodies, tries places nearby
//! and takes the best, weighing those faults against the lengths of its links and the room around it.
//!
//! This is the vertex movement of Radermacher, Reichard, Rutter and Wagner, "Geometric heuristics for rectilinear
//! crossing minimization" (2019), with sampled places, and with a cost after Davidson and Harel (1996). A round takes
//! the bodies times the links, so a large network gets few rounds or none.

use std::f64::consts::TAU;

use rand::Rng;

use super::branches::Branches;
use super::distances::Distances;
use super::steering::Steering;
use crate::geometry::crossings::cross;
use crate::geometry::{Point, Rect};
use crate::layout::options::Options;
use crate::layout::problem::Spacing;
use crate::layout::unlayered::boxes::Boxes;
use crate::layout::unlayered::network::{BodyId, Places};
use crate::support::random::{Random, stream};

/// Tests of a link against a link or a body at normal effort, and the most rounds.
const BUDGET: usize = 6_000_000;
const MOST_ROUNDS: usize = 6;
/// The places that a body tries in a round, and how far they lie, in lengths of its links.
const TRIES: usize = 24;
const REACH: f64 = 2.0;
/// Against 1 for a crossing: a link through a body, which `polish` can often mend, and two bodies that overlap wholly.
const HIT_PRICE: f64 = 0.3;
const OVERLAP_PRICE: f64 = 4.0;
/// Likewise for a link of twice or half its length, and for two bodies on one spot that should be a link's length
/// apart. It falls from the first to the second beyond `FEW_BODIES`, since an odd link shows less among many.
const STRAIN_PRICES: [f64; 2] = [0.5, 0.15];
const FEW_BODIES: f64 = 12.0;
/// A move must gain this much, so that a fault that cannot be mended leaves a symmetry alone.
const LEAST_GAIN: f64 = 0.1;
/// The steps, in lengths of its links, by which a body near a move then looks for a calmer place.
const CALMING_STEPS: [f64; 6] = [0.2, 0.2, 0.1, 0.1, 0.05, 0.025];
/// In points: while it does, links count as running through it if they come this close.
const CALMING_CLEARANCE: f64 = 8.0;

/// The core goes first, and takes its branches along, which would otherwise hold it where it is.
pub fn untangle(distances: &Distances, steering: &Steering, places: &mut Places, spacing: &Spacing, options: &Options) {
    let branches = Branches::of(distances.network);
    if branches.core.len() > 1 && !branches.inwards.is_empty() && !steering.is_active() && !distances.network.has_pins()
    {
        let core = distances.network.induced(&branches.core);
        let mut own: Places = core.members.iter().map(|&body| places[body]).collect();
        move_bodies(&distances.within(&core), &Steering::none(&core.network), &mut own, spacing, options);
        let before = places.clone();
        core.members.iter().zip(&own).for_each(|(&body, &at)| places[body] = at);
        for branch in branches.inwards.iter().rev() {
            places[branch.body] = before[branch.body] + (places[branch.parent] - before[branch.parent]);
        }
    }
    move_bodies(distances, steering, places, spacing, options);
}

fn move_bodies(distances: &Distances, steering: &Steering, places: &mut Places, spacing: &Spacing, options: &Options) {
    let (network, effort) = (distances.network, options.effort);
    let rounds = (effort.scale(BUDGET) / network.bodies.len() / network.links.len()).min(effort.scale(MOST_ROUNDS));
    let mut mover = Mover {
        distances,
        steering,
        boxes: Boxes::new(&network.bodies, spacing),
        random: stream(options.seed, u64::MAX),
        work: 0,
        strain_price: (STRAIN_PRICES[0] * FEW_BODIES / network.bodies.len() as f64)
            .clamp(STRAIN_PRICES[1], STRAIN_PRICES[0]),
        clearance: 0.0,
        lines: Vec::new(),
        bodies: Vec::new(),
    };
    let mut is_disturbed = network.per_body(false);
    let free = || network.bodies.ids().filter(|&body| network.bodies[body].start.is_none());
    for _ in 0..rounds {
        let moved: Vec<BodyId> =
            free().filter(|&body| mover.work < effort.scale(BUDGET) && mover.improve(body, places)).collect();
        if moved.is_empty() {
            break;
        }
        for body in moved {
            is_disturbed[body] = true;
            network.neighbours[body].iter().for_each(|end| is_disturbed[end.0] = true);
        }
    }
    mover.clearance = CALMING_CLEARANCE;
    for step in CALMING_STEPS {
        for body in free().filter(|&body| is_disturbed[body]) {
            if mover.work < effort.scale(BUDGET) {
                mover.calm(body, places, step);
            }
        }
    }
}

struct Mover<'a> {
    distances: &'a Distances<'a>,
    steering: &'a Steering<'a>,
    boxes: Boxes<'a>,
    random: Random,
    work: usize,
    strain_price: f64,
    /// Round a body that a link passes.
    clearance: f64,
    /// What the body that is being moved can meet.
    lines: Vec<[Point; 2]>,
    bodies: Vec<BodyId>,
}

impl Mover<'_> {
    /// Says whether the body has moved.
    fn improve(&mut self, body: BodyId, places: &mut Places) -> bool {
        let (network, home) = (self.distances.network, places[body]);
        let around = &network.neighbours[body];
        let length = self.mean_length(body);
        let spanned = Rect::bounding(around.iter().map(|end| places[end.0]));
        self.gather(body, places, spanned.union(network.bodies[body].rect(home)));
        if self.faults(body, places, f64::INFINITY) == 0.0 {
            return false;
        }
        self.gather(
            body,
            places,
            spanned.grown(1.5 * length).union(network.bodies[body].rect(home).grown((REACH + 0.5) * length)),
        );
        let before = self.strain(body, places, length) + self.faults(body, places, f64::INFINITY);
        let mut best = (before - LEAST_GAIN, home);
        for attempt in 0..TRIES {
            let way = Point::at_angle(TAU * self.random.random::<f64>());
            // The first tries lie round its neighbours, and the last look closely around the best place so far.
            places[body] = match 3 * attempt / TRIES {
                0 => {
                    let (neighbour, link) = around[attempt % around.len()];
                    places[neighbour] + way * (self.distances.lengths[link] * self.random.random_range(0.6..1.2))
                }
                1 => home + way * (REACH * length * self.random.random::<f64>()),
                _ => best.1 + way * (0.25 * length * self.random.random::<f64>()),
            };
            best = self.better(body, places, length, best);
        }
        places[body] = best.1;
        best.1 != home
    }

    /// Takes the best of the steps in all directions, if that lowers its cost.
    fn calm(&mut self, body: BodyId, places: &mut Places, step: f64) {
        const DIRECTIONS: u32 = 8;
        let (network, home, length) = (self.distances.network, places[body], self.mean_length(body));
        let spanned = Rect::bounding(network.neighbours[body].iter().map(|end| places[end.0]));
        self.gather(body, places, spanned.union(network.bodies[body].rect(home).grown(length)));
        let mut best = (self.strain(body, places, length) + self.faults(body, places, f64::INFINITY), home);
        for direction in 0..DIRECTIONS {
            places[body] = home + Point::at_angle(TAU * f64::from(direction) / f64::from(DIRECTIONS)) * (step * length);
            best = self.better(body, places, length, best);
        }
        places[body] = best.1;
    }

    /// Of the body's place and the `best` so far, the one that costs less, after its cost.
    fn better(&mut self, body: BodyId, places: &Places, length: f64, best: (f64, Point)) -> (f64, Point) {
        let strain = self.strain(body, places, length);
        let cost = if strain < best.0 { strain + self.faults(body, places, best.0 - strain) } else { strain };
        if cost < best.0 { (cost, places[body]) } else { best }
    }

    fn mean_length(&self, body: BodyId) -> f64 {
        let around = &self.distances.network.neighbours[body];
        around.iter().map(|end| self.distances.lengths[end.1]).sum::<f64>() / around.len() as f64
    }

    #[inline]
    fn is_hit(&self, body: BodyId, places: &Places, line: [Point; 2]) -> bool {
        self.distances.network.bodies[body].grown(self.clearance).is_hit(places[body], line)
    }

    fn gather(&mut self, body: BodyId, places: &Places, area: Rect) {
        let network = self.distances.network;
        let others = network.visible_links().filter(|link| !link.ends.contains(&body)).map(|link| link.line(places));
        self.lines.clear();
        self.lines.extend(others.filter(|&line| Rect::bounding(line).overlaps(area)));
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
            self.strain_price * stiffness * (ratio.max(1.0 / ratio) - 1.0).powi(2)
        });
        let bodies = self.bodies.iter().map(|&other| {
            let nearness = (1.0 - places[body].distance(places[other]) / length).max(0.0);
            if nearness == 0.0 {
                0.0
            } else {
                self.strain_price * nearness
                    + OVERLAP_PRICE * (1.0 - 1.0 / self.boxes.shortfall(places, [body, other])).max(0.0)
            }
        });
        links.chain(bodies).sum()
    }

    /// Stops counting beyond `enough`.
    fn faults(&mut self, body: BodyId, places: &Places, enough: f64) -> f64 {
        let (network, mut cost) = (self.distances.network, 0.0);
        let own = network.neighbours[body].iter().map(|&(other, link)| (other, &network.links[link]));
        for (neighbour, link) in own.clone().filter(|(_, link)| link.is_visible) {
            if cost >= enough {
                return cost;
            }
            let line = link.line(places);
            let mut crossings = self.lines.iter().filter(|&&other| cross(line, other)).count() as f64;
            if link.docks.is_some() {
                // Links of one body can cross each other if they leave by ports. Each pair is met twice.
                crossings += own.clone().filter(|(_, other)| cross(line, other.line(places))).count() as f64 / 2.0;
                self.work += own.len();
            }
            let is_hit = |&&other: &&BodyId| other != neighbour && self.is_hit(other, places, line);
            cost += crossings + HIT_PRICE * self.bodies.iter().filter(is_hit).count() as f64;
            cost += self.steering.cost(places, link);
            self.work += self.lines.len() + self.bodies.len();
        }
        let hits = self.lines.iter().filter(|&&line| self.is_hit(body, places, line));
        cost + HIT_PRICE * hits.count() as f64
    }
}
