//! The terms of the stress, the step that relaxes one, and the schedule of step sizes.

use rand::Rng;

use super::distances::Distances;
use crate::geometry::{Point, Rect};
use crate::layout::unlayered::network::{Body, BodyId, LinkId, Network, Places};
use crate::support::random::Random;

/// The share of its error that the last step takes off the stiffest term.
const LAST_STEP: f64 = 0.03;
/// The range in which an edge's `weight` has an effect.
const WEIGHTS: [f64; 2] = [0.01, 100.0];

/// Two bodies, and the distance that they should have.
#[derive(Clone, Copy)]
pub struct Term {
    pub ends: [BodyId; 2],
    pub distance: f64,
    pub weight: f64,
    /// The share of a move that each end makes.
    pub shares: [f32; 2],
}

impl Term {
    pub fn new(network: &Network, ends: [BodyId; 2], distance: f64) -> Self {
        let shares = match ends.map(|end| network.bodies[end].is_pinned) {
            [false, false] => [0.5, 0.5],
            pinned => pinned.map(|is_pinned| f32::from(!is_pinned)),
        };
        Self { ends, distance, weight: 1.0 / (distance * distance), shares }
    }

    pub fn of_link(distances: &Distances, id: LinkId) -> Self {
        let link = &distances.network.links[id];
        let term = Self::new(distances.network, link.ends, distances.lengths[id]);
        Self { weight: term.weight * link.weight.clamp(WEIGHTS[0], WEIGHTS[1]), ..term }
    }

    /// What must be taken off the offset from the first end to the second.
    #[inline]
    pub fn error(&self, places: &Places) -> Point {
        let apart = places[self.ends[1]] - places[self.ends[0]];
        apart * (1.0 - self.distance / (apart.length() + 1e-9))
    }
}

pub fn relax(terms: &[Term], places: &mut Places, step: f64) {
    for term in terms {
        let ([a, b], change) = (term.ends, term.error(places) * (term.weight * step).min(1.0));
        places[a] = places[a] + change * f64::from(term.shares[0]);
        places[b] = places[b] - change * f64::from(term.shares[1]);
    }
}

/// Step sizes that fall exponentially. The first moves even the `farthest` pair all the way, and so forgets the start;
/// but if the author gave every body a start, it moves only the stiffest.
pub fn schedule(network: &Network, terms: &[Term], farthest: f64, epochs: usize) -> impl Iterator<Item = f64> + use<> {
    let stiffest = terms.iter().map(|term| term.weight).fold(0.0, f64::max);
    let has_start = network.bodies.iter().all(|body| body.start.is_some());
    let (first, last) = (if has_start { 0.5 / stiffest } else { farthest * farthest }, LAST_STEP / stiffest);
    (0..epochs).map(move |epoch| first * (last / first).powf(epoch as f64 / (epochs - 1) as f64))
}

/// The given starts, and random places among them for the rest. Unless some are pinned, their scale means nothing.
pub fn start(network: &Network, terms: &[Term], random: &mut Random) -> Places {
    let given = Rect::bounding(network.bodies.iter().filter_map(|body| body.start));
    let area = if given == Rect::EMPTY { Rect::default() } else { given }.grown(1.0);
    let mut within = |area: Rect| area.min + Point::new(random.random(), random.random()).stretched(area.size());
    // Bodies on one spot, or on one line, would never leave it.
    let place = |body: &Body| match body.start {
        Some(start) if body.is_pinned => start,
        Some(start) => within(Rect::default().shifted(start).grown(0.01)),
        None => within(area),
    };
    let mut places: Places = network.bodies.iter().map(place).collect();
    if given != Rect::EMPTY && !network.has_pins() {
        let lengths: f64 = terms.iter().map(|term| places[term.ends[0]].distance(places[term.ends[1]])).sum();
        let factor = terms.iter().map(|term| term.distance).sum::<f64>() / (lengths + 1e-9);
        places.iter_mut().for_each(|at| *at = *at * factor);
    }
    places
}
