//! The stress of all pairs. An epoch takes quadratic time.
//!
//! Departures from the paper: the terms are shuffled once for each start; a small network gets several starts, of which
//! crossings help choose; and majorization (Gansner, Koren and North, 2004) finishes, which makes symmetries exact.

use rand::seq::SliceRandom;

use super::descent::{self, Term};
use super::distances::Distances;
use super::steering::Steering;
use crate::geometry::Point;
use crate::layout::options::Options;
use crate::layout::unlayered::network::{Network, Places};
use crate::support::random::stream;

const EPOCHS: usize = 18;
/// The terms of all starts together at normal effort, and the most starts.
const TERMS_OF_STARTS: usize = 1500;
const MOST_STARTS: usize = 12;
/// What a crossing adds to the stress when starts are compared, in links that are wrong by their whole length.
const CROSSING_PRICE: f64 = 0.3;
/// The terms that majorization may look at, and its fewest and most rounds.
const TERMS_OF_FINISH: usize = 8_000;
const FINISHING_ROUNDS: [usize; 2] = [4, 400];
/// All bodies move at once, so a full step would swing for ever.
const DAMPING: f64 = 0.85;
/// In points.
const AT_REST: f64 = 0.003;

pub fn solve(distances: &Distances, steering: &Steering, options: &Options) -> Places {
    let (network, effort) = (distances.network, options.effort);
    let mut terms = terms(distances);
    let farthest = terms.iter().map(|term| term.distance).fold(0.0, f64::max);
    let starts = (effort.scale(TERMS_OF_STARTS) / terms.len()).clamp(1, effort.scale(MOST_STARTS).max(1));
    let mut best: Option<(f64, Places)> = None;
    for number in 0..starts {
        let mut random = stream(options.seed, number as u64);
        let mut places = descent::start(network, &terms, &mut random);
        terms.shuffle(&mut random);
        for step in descent::schedule(network, &terms, farthest, EPOCHS) {
            descent::relax(&terms, &mut places, step);
            steering.steer(&mut places);
        }
        let cost = if starts > 1 { cost(network, steering, &terms, &places) } else { 0.0 };
        if best.as_ref().is_none_or(|best| cost < best.0) {
            best = Some((cost, places));
        }
    }
    let mut places = best.map(|best| best.1).unwrap_or_default();
    majorize(network, steering, &terms, &mut places);
    places
}

fn terms(distances: &Distances) -> Vec<Term> {
    let network = distances.network;
    let mut terms = Vec::with_capacity(network.bodies.len().pow(2) / 2);
    terms.extend(network.links.ids().map(|link| Term::of_link(distances, link)));
    let mut linked_to = network.per_body(None);
    for body in network.bodies.ids() {
        network.neighbours[body].iter().for_each(|&(other, _)| linked_to[other] = Some(body));
        let from_body = distances.from(body);
        let earlier = from_body.entries().take_while(|&(other, _)| other < body);
        let unlinked = earlier.filter(|&(other, _)| linked_to[other] != Some(body));
        terms.extend(unlinked.map(|(other, &distance)| Term::new(network, [other, body], distance)));
    }
    terms
}

fn cost(network: &Network, steering: &Steering, terms: &[Term], places: &Places) -> f64 {
    let stress: f64 = terms
        .iter()
        .map(|term| (term.weight, term.error(places)))
        .map(|(weight, error)| weight * error.dot(error))
        .sum();
    let misdirection: f64 = network.links.iter().map(|link| steering.cost(places, link)).sum();
    stress + CROSSING_PRICE * (network.crossings(places) + misdirection)
}

fn majorize(network: &Network, steering: &Steering, terms: &[Term], places: &mut Places) {
    let mut weights = network.per_body(0.0);
    terms.iter().for_each(|term| term.ends.iter().for_each(|&end| weights[end] += term.weight));
    let mut pulls = network.per_body(Point::default());
    for _ in 0..(TERMS_OF_FINISH / terms.len()).clamp(FINISHING_ROUNDS[0], FINISHING_ROUNDS[1]) {
        for term in terms {
            let ([a, b], pull) = (term.ends, term.error(places) * term.weight);
            (pulls[a], pulls[b]) = (pulls[a] + pull, pulls[b] - pull);
        }
        let mut longest = 0.0f64;
        for body in places.ids().filter(|&body| !network.bodies[body].is_pinned) {
            let step = std::mem::take(&mut pulls[body]) * (DAMPING / weights[body]);
            places[body] = places[body] + step;
            longest = longest.max(step.length());
        }
        steering.steer(places);
        if longest < AT_REST {
            return;
        }
    }
}
