//! The lengths that links should have, and the shortest paths over them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::POINTS_PER_INCH;
use crate::layout::problem::{Overlap, Spacing};
use crate::layout::unlayered::network::{BodyId, Component, Link, LinkId, Network, PerBody, Places};
use crate::support::index::IndexVec;

/// Graphviz's default for `len`.
const USUAL_LENGTH: f64 = POINTS_PER_INCH;
/// A body reaches further than its mean radius in some directions.
const RADIUS_MARGIN: f64 = 1.1;
/// Shorter links would get weights beyond all others.
const LEAST_LENGTH: f64 = 1.0;
/// The bodies from which the mean distance is measured. More is more exact, and slower.
const SOURCES: usize = 6;

pub struct Distances<'a> {
    pub network: &'a Network,
    pub lengths: IndexVec<LinkId, f64>,
    /// The length of every link, if they all have the same.
    uniform: Option<f64>,
}

impl<'a> Distances<'a> {
    pub fn new(network: &'a Network, spacing: &Spacing) -> Self {
        let joins_frame = |link: &Link| link.ends.iter().any(|&end| network.bodies[end].is_frame);
        let length = |link: &Link| {
            let radii = RADIUS_MARGIN * link.ends.iter().map(|&end| network.bodies[end].radius()).sum::<f64>();
            let natural = match spacing.edge_gap {
                Some(gap) => radii + gap,
                None if spacing.overlap == Overlap::Keep && !joins_frame(link) => USUAL_LENGTH,
                None => USUAL_LENGTH.max(radii + link.room),
            };
            link.length.unwrap_or(natural).max(LEAST_LENGTH)
        };
        let lengths: IndexVec<LinkId, f64> = network.links.iter().map(length).collect();
        let uniform = lengths.first().copied().filter(|&first| lengths.iter().all(|&length| length == first));
        Self { network, lengths, uniform }
    }

    /// The same lengths, for the links of a part.
    pub fn within<'b>(&self, part: &'b Component) -> Distances<'b> {
        let is_member = |end: &BodyId| part.members.binary_search(end).is_ok();
        let links = self.network.links.iter().zip(&self.lengths);
        let lengths = links.filter(|(link, _)| link.ends.iter().all(is_member)).map(|(_, &length)| length).collect();
        Distances { network: &part.network, lengths, uniform: self.uniform }
    }

    /// Takes the lengths that the links have.
    pub fn adopt(&mut self, places: &Places) {
        let length = |link: &Link| places[link.ends[0]].distance(places[link.ends[1]]).max(LEAST_LENGTH);
        self.lengths = self.network.links.iter().map(length).collect();
        self.uniform = None;
    }

    pub fn lengthen(&mut self, factor: f64) {
        self.lengths.iter_mut().chain(&mut self.uniform).for_each(|length| *length *= factor);
    }

    pub fn mean_length(&self) -> f64 {
        self.lengths.iter().sum::<f64>() / self.lengths.len() as f64
    }

    /// Whether some links hold clusters together.
    pub fn has_spokes(&self) -> bool {
        self.network.links.iter().any(|link| link.room == 0.0)
    }

    /// The bodies for each square of a link's length, if all lay in a square whose side is their mean distance.
    /// That is about 2 in a mesh of any size, and grows with the size of a tree.
    pub fn crowding(&self) -> f64 {
        let count = self.network.bodies.len();
        let sources = self.network.bodies.ids().step_by(count.div_ceil(SOURCES));
        let pairs = sources.len() * (count - 1);
        let mean = sources.map(|source| self.from(source).iter().sum::<f64>()).sum::<f64>() / pairs as f64;
        count as f64 * (self.mean_length() / mean).powi(2)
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
