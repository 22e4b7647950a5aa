//! The engine behind `twopi`: rings round a root, one for each distance from it.
//!
//! Each subtree of a breadth-first tree gets a wedge: Eades, "Drawing free trees" (1992). A tree keeps its written
//! order. In any other network the order starts from a drawing by stress, and `search` then removes crossings.

mod rings;
mod search;
mod tree;

use self::tree::Tree;
use super::options::Options;
use super::problem::{Overlap, Spacing};
use super::stress;
use super::unlayered::Placer;
use super::unlayered::network::{Network, Places};

pub struct Radial;

impl Placer for Radial {
    const MINGLES_CLUSTERS: bool = false;

    fn place(&self, network: &Network, spacing: &Spacing, options: &Options) -> Places {
        let mut tree = Tree::new(network);
        rings::estimate(network, &mut tree, spacing);
        if network.links.len() >= network.bodies.len() {
            tree.follow(network, &stress::embed(network, spacing, options));
            search::remove_crossings(network, &mut tree, options.seed, options.effort);
        }
        if spacing.overlap == Overlap::Keep { tree.places() } else { rings::fit(network, &mut tree, spacing) }
    }
}
