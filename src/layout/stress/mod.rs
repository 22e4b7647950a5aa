//! The engine behind `neato`, `fdp` and `sfdp`: distances on the page follow distances in the graph.
//!
//! It minimises stress by stochastic gradient descent: Zheng, Pawar and Goodman, "Graph drawing by stochastic gradient
//! descent" (2018). `full` has a term for every pair of bodies, and `sparse` takes time linear in their number. Where
//! the plane has no room for those distances, `unfolding` lets the bodies repel each other instead.

mod alignment;
mod branches;
mod descent;
mod distances;
mod full;
mod orientation;
mod polish;
mod repulsion;
mod sparse;
mod steering;
mod unfolding;
mod untangling;

use self::distances::Distances;
use self::steering::Steering;
use super::options::Options;
use super::problem::{Overlap, Spacing};
use super::unlayered::network::{Network, Places};
use super::unlayered::{Placer, overlap, scaling};

/// Up to here, all pairs take no longer than a few times the sparse model.
const MOST_BODIES_IN_FULL: usize = 800;
/// From the first `crowding`, an unfolded drawing is tried as well. From the second, stress is not worth trying.
const CROWDED: [f64; 2] = [2.0, 8.0];
/// An unfolded drawing has less even links, so it is taken only with less than this share of the crossings.
const WORTH_UNFOLDING: f64 = 0.9;

pub struct Stress;

impl Placer for Stress {
    const MINGLES_CLUSTERS: bool = true;

    fn place(&self, network: &Network, spacing: &Spacing, options: &Options) -> Places {
        if network.bodies.iter().all(|body| body.is_pinned) {
            return network.bodies.iter().filter_map(|body| body.start).collect();
        }
        let mut distances = Distances::new(network, spacing);
        let steering = Steering::new(network, spacing);
        let mut places = match shape(&distances, &steering, spacing, options) {
            Shape::ByStress(places) => places,
            Shape::Unfolded(mut places) => {
                unfolding::scale_to_bodies(&distances, &mut places, spacing);
                distances.adopt(&places);
                places
            }
        };
        if spacing.overlap == Overlap::Keep || options.progress.is_cancelled() {
            return places;
        }
        if spacing.overlap.only_scales() && network.has_lengths() && !network.has_pins() {
            scaling::scale_apart(&network.bodies, &mut places, spacing);
            return places;
        }
        let may_grow = !network.has_pins() && !network.has_lengths() && spacing.edge_gap.is_none();
        let may_align = !steering.is_active() && network.bodies.iter().all(|body| body.start.is_none());
        if may_align {
            alignment::straighten_chains(network, &mut places);
        }
        if may_grow {
            distances.lengthen(polish::grow_for_links(network, &mut places));
        }
        untangling::untangle(&distances, &steering, &mut places, spacing, options);
        overlap::remove(&network.bodies, &mut places, spacing, &options.progress);
        if may_grow {
            polish::grow_for_passage(network, &mut places);
        }
        polish::polish(network, &mut places, spacing);
        if may_align && !network.has_lengths() {
            alignment::snap_to_axes(network, &mut places);
        }
        places
    }
}

enum Shape {
    ByStress(Places),
    /// At any scale.
    Unfolded(Places),
}

fn shape(distances: &Distances, steering: &Steering, spacing: &Spacing, options: &Options) -> Shape {
    let network = distances.network;
    let has_starts = network.bodies.iter().any(|body| body.start.is_some());
    let upright = |mut places: Places| {
        if !has_starts && !steering.is_active() {
            orientation::turn_upright(network, &mut places);
        }
        places
    };
    // With overlaps allowed, the author's lengths can be kept however crowded they are.
    let keeps_overlaps = spacing.overlap == Overlap::Keep;
    let is_bound = has_starts || spacing.descent.is_some() || (keeps_overlaps && network.has_lengths());
    let crowding = if is_bound || distances.has_spokes() { 0.0 } else { distances.crowding() };
    let unfolded = || upright(unfolding::unfold(distances, spacing, options));
    if crowding >= CROWDED[1] && network.bodies.len() > unfolding::FEW_BODIES {
        return Shape::Unfolded(unfolded());
    }
    let places = upright(solve(distances, steering, options));
    if crowding < CROWDED[0] || keeps_overlaps || network.has_lengths() || steering.is_active() {
        return Shape::ByStress(places);
    }
    let enough = WORTH_UNFOLDING * network.crossings(&places) - 1.0;
    let rival = (enough > 0.0).then(unfolded).filter(|rival| network.crossings(rival) < enough);
    rival.map_or(Shape::ByStress(places), Shape::Unfolded)
}

/// Places with little stress, whatever overlaps.
pub fn embed(network: &Network, spacing: &Spacing, options: &Options) -> Places {
    solve(&Distances::new(network, spacing), &Steering::none(network), options)
}

fn solve(distances: &Distances, steering: &Steering, options: &Options) -> Places {
    if distances.network.bodies.len() <= MOST_BODIES_IN_FULL {
        full::solve(distances, steering, options)
    } else {
        sparse::solve(distances, steering, options)
    }
}
