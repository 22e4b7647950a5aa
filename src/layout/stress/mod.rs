//! The engine behind `neato`, `fdp` and `sfdp`: distances on the page follow distances in the graph.
//!
//! It minimises stress by stochastic gradient descent: Zheng, Pawar and Goodman, "Graph drawing by stochastic gradient
//! descent" (2018). `full` has a term for every pair of bodies, and `sparse` takes time linear in their number.

mod descent;
mod distances;
mod full;
mod orientation;
mod polish;
mod sparse;
mod untangling;

use self::distances::Distances;
use super::options::Options;
use super::problem::{Overlap, Spacing};
use super::unlayered::Placer;
use super::unlayered::network::{Network, Places};

/// Up to here, all pairs take no longer than a few times the sparse model.
const MOST_BODIES_IN_FULL: usize = 800;

pub struct Stress;

impl Placer for Stress {
    const NESTS_CLUSTERS: bool = false;

    fn place(&self, network: &Network, spacing: &Spacing, options: &Options) -> Places {
        if network.bodies.iter().all(|body| body.is_pinned) {
            return network.bodies.iter().filter_map(|body| body.start).collect();
        }
        let distances = Distances::new(network, spacing);
        let mut places = solve(&distances, options);
        if network.bodies.iter().all(|body| body.start.is_none()) {
            orientation::turn_upright(network, &mut places);
        }
        if spacing.overlap == Overlap::Remove {
            untangling::untangle(&distances, &mut places, spacing, options.seed, options.effort);
            polish::polish(network, &mut places, spacing);
        }
        places
    }
}

/// Places with little stress, whatever overlaps.
pub fn embed(network: &Network, spacing: &Spacing, options: &Options) -> Places {
    solve(&Distances::new(network, spacing), options)
}

fn solve(distances: &Distances, options: &Options) -> Places {
    if distances.network.bodies.len() <= MOST_BODIES_IN_FULL {
        full::solve(distances, options.seed, options.effort)
    } else {
        sparse::solve(distances, options.seed, options.effort)
    }
}
