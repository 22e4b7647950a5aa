//! The engine behind `twopi`: rings round a root, one for each distance from it.
//!
//! Each subtree of a breadth-first tree gets a wedge: Eades, "Drawing free trees" (1992). A tree keeps its written
//! order. In any other network the order starts from a drawing by stress, and `search` then removes crossings.

mod search;
mod tree;

use std::f64::consts::TAU;

use self::tree::Tree;
use super::options::Options;
use super::problem::{Overlap, Spacing};
use super::stress;
use super::unlayered::network::{Network, PerBody, Places};
use super::unlayered::{Placer, overlap};
use crate::geometry::POINTS_PER_INCH;

/// Graphviz's default for `ranksep`.
const USUAL_GAP: f64 = POINTS_PER_INCH;
/// Between neighbours on a ring.
const BODY_GAP: f64 = 8.0;

pub struct Radial;

impl Placer for Radial {
    const NESTS_CLUSTERS: bool = true;

    fn place(&self, network: &Network, spacing: &Spacing, options: &Options) -> Places {
        let (order, depths) = network.breadth_first(network.root());
        let widths: PerBody<f64> =
            network.bodies.iter().map(|body| 2.0 * body.half.x.max(body.half.y) + BODY_GAP).collect();
        let radii = radii(network, &depths, &widths, spacing);
        let angles = widths.iter().zip(&depths).map(|(width, &depth)| width / radii[depth.max(1)]).collect();
        let mut tree = Tree::new(network, order, depths, radii, angles);
        if network.links.len() >= network.bodies.len() {
            tree.follow(network, &stress::embed(network, spacing, options));
            search::remove_crossings(network, &mut tree, options.seed, options.effort);
        }
        let mut places = tree.places();
        overlap::enlarge_until_free(&network.bodies, &mut places, spacing);
        places
    }
}

/// Each ring is as far from the last as `ranksep` says, or as its bodies and labels need.
fn radii(network: &Network, depths: &PerBody<usize>, widths: &PerBody<f64>, spacing: &Spacing) -> Vec<f64> {
    let count = depths.iter().max().map_or(0, |last| last + 1);
    let (mut gaps, mut circumferences) = (vec![0.0f64; count], vec![0.0; count]);
    for link in network.links.iter().filter(|link| depths[link.ends[0]] != depths[link.ends[1]]) {
        let (ring, radii) =
            (depths[link.ends[0]].max(depths[link.ends[1]]), link.ends.map(|end| network.bodies[end].radius()));
        gaps[ring] = gaps[ring].max(radii[0] + radii[1] + link.room);
    }
    depths.iter().zip(widths).for_each(|(&ring, width)| circumferences[ring] += width);
    let mut radii = vec![0.0];
    for ring in 1..count {
        let given = spacing.ring_gaps.get(ring - 1).or(spacing.ring_gaps.last());
        radii.push(match (given, spacing.overlap) {
            (_, Overlap::Keep) => radii[ring - 1] + given.unwrap_or(&USUAL_GAP),
            (Some(gap), _) => f64::max(radii[ring - 1] + gap, circumferences[ring] / TAU),
            (None, _) => f64::max(radii[ring - 1] + gaps[ring].max(USUAL_GAP), circumferences[ring] / TAU),
        });
    }
    radii
}
