//! Makes exact what stress leaves nearly so: a chain that is almost straight, and a link that is almost level or upright.

use super::branches::Branches;
use crate::geometry::Point;
use crate::layout::unlayered::network::{BodyId, Network, Places};
use crate::support::disjoint::DisjointSets;
use crate::support::index::Id;

/// A chain is straightened if its chord is at least this share of its length. Less also straightens real bends.
const NEARLY_STRAIGHT: f64 = 0.98;
/// A link is set along an axis from this slope down, if no body must move by more than this many points.
const NEARLY_LEVEL: f64 = 0.06;
const LONGEST_MOVE: f64 = 3.0;

/// Only chains that lie on no cycle, since a large cycle should stay round.
pub fn straighten_chains(network: &Network, places: &mut Places) {
    let mut is_inner = network.per_body(false);
    for branch in Branches::of(network).inwards {
        for body in [branch.body, branch.parent] {
            is_inner[body] = network.neighbours[body].len() == 2;
        }
    }
    for first in network.bodies.ids().filter(|&body| !is_inner[body]) {
        for &(second, _) in network.neighbours[first].iter().filter(|end| is_inner[end.0]) {
            let mut chain = vec![first, second];
            while let [.., before, last] = chain[..]
                && is_inner[last]
            {
                chain.extend(network.neighbours[last].iter().map(|end| end.0).filter(|&next| next != before));
            }
            let (from, to) = (places[first], places[chain[chain.len() - 1]]);
            let length: f64 = chain.windows(2).map(|link| places[link[0]].distance(places[link[1]])).sum();
            if from.distance(to) >= NEARLY_STRAIGHT * length {
                let way = (to - from).unit();
                chain.iter().for_each(|&body| places[body] = from + way * (places[body] - from).dot(way));
            }
        }
    }
}

pub fn snap_to_axes(network: &Network, places: &mut Places) {
    for across in [Point::new(1.0, 0.0), Point::new(0.0, 1.0)] {
        let mut sets = DisjointSets::new(places.len());
        for &[a, b] in network.links.iter().filter(|link| link.room > 0.0).map(|link| &link.ends) {
            if (places[b] - places[a]).unit().dot(across).abs() <= NEARLY_LEVEL {
                sets.join(a.index(), b.index());
            }
        }
        let mut members: Vec<(usize, BodyId)> = places.ids().map(|body| (sets.find(body.index()), body)).collect();
        members.sort_unstable();
        for row in members.chunk_by(|a, b| a.0 == b.0) {
            let offsets = row.iter().map(|member| places[member.1].dot(across));
            let (least, most) =
                (offsets.clone().fold(f64::INFINITY, f64::min), offsets.fold(f64::NEG_INFINITY, f64::max));
            for &(_, body) in row.iter().filter(|_| most - least <= 2.0 * LONGEST_MOVE) {
                places[body] = places[body] + across * (least.midpoint(most) - places[body].dot(across));
            }
        }
    }
}
