//! The sparse stress model of Ortmann, Klimenta and Brandes (2016): a few pivots stand in for the bodies near them.
//! Time and memory follow the links, and the bodies times the pivots.
//!
//! Departures: all bodies take the pivots in the same order, which makes the inner loop a run through memory; near
//! pivots weigh less; and neighbours of one body get terms too, or leaves would fall on one spot.

use rand::Rng;
use rand::seq::SliceRandom;
use rustc_hash::FxHashSet;

use super::descent::{self, Term};
use super::distances::Distances;
use super::steering::Steering;
use crate::layout::options::{Effort, Options, Progress};
use crate::layout::unlayered::network::{BodyId, PerBody, Places};
use crate::support::index::Id;
use crate::support::random::{Random, stream};
use crate::support::sorting::Sorting;

/// The fewest at normal effort, and the fewest and most at any.
const PIVOTS: usize = 80;
const PIVOT_RANGE: [usize; 2] = [24, 200];
/// Pivots times bodies: a smaller network gets more pivots, up to about as many terms as `full` has at its limit.
const PIVOT_TERMS: usize = 320_000;
const EPOCHS: usize = 24;
/// Each neighbour of a body is kept from this many others.
const SIBLING_TERMS: usize = 3;
/// A pivot counts as no nearer than about this many times the radius of its region.
const SOFTENING: f32 = 1.5;

struct Pivot {
    body: BodyId,
    distances: PerBody<f32>,
    /// The inverse square of the distance, times the bodies that the pivot stands for as seen from there.
    weights: PerBody<f32>,
}

pub fn solve(distances: &Distances, steering: &Steering, options: &Options) -> Places {
    let (network, mut random) = (distances.network, stream(options.seed, 0));
    let count = options.effort.scale(PIVOTS).clamp(PIVOT_RANGE[0], PIVOT_RANGE[1]);
    let count = count.max(options.effort.min(Effort::Normal).scale(PIVOT_TERMS) / network.bodies.len());
    let mut pivots = pivots(distances, count, &mut random, &options.progress);
    let mut terms = local_terms(distances);
    terms.shuffle(&mut random);
    let farthest = pivots.iter().flat_map(|pivot| &pivot.distances).copied().fold(0.0, f32::max);
    let mut places = descent::start(network, &terms, &mut random);
    for step in
        descent::schedule(network, &terms, f64::from(farthest), EPOCHS).take_while(|_| !options.progress.is_cancelled())
    {
        pivots.shuffle(&mut random);
        let mut portions = terms.chunks(terms.len().div_ceil(pivots.len()));
        for pivot in &pivots {
            let centre = places[pivot.body];
            for ((at, &distance), &weight) in places.iter_mut().zip(&pivot.distances).zip(&pivot.weights) {
                let apart = *at - centre;
                let error = 1.0 - f64::from(distance) / (apart.length() + 1e-9);
                *at = *at - apart * (error * (f64::from(weight) * step).min(1.0));
            }
            descent::relax(portions.next().unwrap_or_default(), &mut places, step);
        }
        steering.steer(&mut places);
    }
    places
}

/// Each is drawn with a chance that grows with its distance from those before.
fn pivots(distances: &Distances, count: usize, random: &mut Random, progress: &Progress) -> Vec<Pivot> {
    let network = distances.network;
    let mut nearest = network.per_body((f32::INFINITY, 0));
    let (mut pivots, mut body) = (Vec::new(), BodyId::new(0));
    for number in (0..count).take_while(|_| !progress.is_cancelled()) {
        let distances: PerBody<f32> = distances.from(body).iter().map(|&distance| distance as f32).collect();
        for (nearest, &distance) in
            nearest.iter_mut().zip(&distances).filter(|(nearest, distance)| **distance < nearest.0)
        {
            *nearest = (distance, number);
        }
        pivots.push(Pivot { body, distances, weights: PerBody::default() });
        let mut left = random.random::<f64>() * nearest.iter().map(|near| f64::from(near.0)).sum::<f64>();
        let is_drawn = |&body: &BodyId| {
            left -= f64::from(nearest[body].0);
            left < 0.0
        };
        body = nearest.ids().find(is_drawn).unwrap_or(body);
    }
    let mut regions = vec![Vec::new(); count];
    nearest.iter().for_each(|&(distance, pivot)| regions[pivot].push(distance));
    for (pivot, mut region) in pivots.iter_mut().zip(regions) {
        region.order_by(f32::total_cmp);
        let stands_for = |distance: f32| match region.last() {
            Some(&rim) if rim <= distance / 2.0 => region.len(),
            _ => region.partition_point(|&within| within <= distance / 2.0),
        };
        // Near its pivot, a term would bend the drawing towards wherever the pivot happens to be.
        let floor = (SOFTENING * region.last().unwrap_or(&0.0)).powi(2);
        let weight = |(body, &distance): (BodyId, &f32)| match distance > 0.0 && !network.bodies[body].is_pinned {
            true => stands_for(distance) as f32 / (distance * distance + floor),
            false => 0.0,
        };
        pivot.weights = pivot.distances.entries().map(weight).collect();
    }
    pivots
}

fn local_terms(distances: &Distances) -> Vec<Term> {
    let network = distances.network;
    let mut terms: Vec<Term> = network.links.ids().map(|link| Term::of_link(distances, link)).collect();
    let pair = |[a, b]: [BodyId; 2]| (a.min(b), a.max(b));
    let mut known: FxHashSet<_> = network.links.iter().map(|link| pair(link.ends)).collect();
    for around in network.neighbours.iter() {
        for (index, &(a, first)) in around.iter().enumerate() {
            for &(b, second) in
                around[index + 1..].iter().take(SIBLING_TERMS).filter(|other| known.insert(pair([a, other.0])))
            {
                terms.push(Term::new(network, [a, b], distances.lengths[first] + distances.lengths[second]));
            }
        }
    }
    terms
}
