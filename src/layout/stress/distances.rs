//! The lengths that links should have, and the shortest paths over them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::POINTS_PER_INCH;
use crate::layout::problem::{Overlap, Spacing};
use crate::layout::unlayered::network::{BodyId, Link, LinkId, Network, PerBody};
use crate::support::index::IndexVec;

/// Graphviz's default for `len`.
const USUAL_LENGTH: f64 = POINTS_PER_INCH;
/// A body reaches further than its mean radius in some directions.
const RADIUS_MARGIN: f64 = 1.1;
/// Shorter links would get weights beyond all others.
const LEAST_LENGTH: f64 = 1.0;

pub struct Distances<'a> {
    pub network: &'a Network,
    pub lengths: IndexVec<LinkId, f64>,
    /// The length of every link, if they all have the same.
    uniform: Option<f64>,
}

impl<'a> Distances<'a> {
    pub fn new(network: &'a Network, spacing: &Spacing) -> Self {
        let length = |link: &Link| {
            let radii = RADIUS_MARGIN * link.ends.iter().map(|&end| network.bodies[end].radius()).sum::<f64>();
            let natural = match spacing.edge_gap {
                Some(gap) => radii + gap,
                None if spacing.overlap == Overlap::Keep => USUAL_LENGTH,
                None => USUAL_LENGTH.max(radii + link.room),
            };
            link.length.unwrap_or(natural).max(LEAST_LENGTH)
        };
        let lengths: IndexVec<LinkId, f64> = network.links.iter().map(length).collect();
        let uniform = lengths.first().copied().filter(|&first| lengths.iter().all(|&length| length == first));
        Self { network, lengths, uniform }
    }

    pub fn from(&self, source: BodyId) -> PerBody<f64> {
        if let Some(length) = self.uniform {
            return self.network.breadth_first(source).1.iter().map(|&depth| depth as f64 * length).collect();
        }
        let mut distances = self.network.per_body(f64::INFINITY);
        distances[source] = 0.0;
        // Numbers that are not negative sort like their bits.
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((bits, body))) = queue.pop() {
            if bits != distances[body].to_bits() {
                continue;
            }
            for &(other, link) in &self.network.neighbours[body] {
                let distance = distances[body] + self.lengths[link];
                if distance < distances[other] {
                    distances[other] = distance;
                    queue.push(Reverse((distance.to_bits(), other)));
                }
            }
        }
        distances
    }
}
