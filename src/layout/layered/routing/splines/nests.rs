//! The edges that turn round one obstacle lie inside each other, and share the height of their strip.
//!
//! An edge has a rank at the obstacle that it passes under, and one at the obstacle that it passes over. The edges of an
//! obstacle take even steps, which are small enough for each of them to have room for both its ranks. So they keep
//! their order, and none has to rise.

use std::ops::Range;

use crate::layout::layered::dummies::VertexId;
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::IdRange;

/// One end of a segment, at the obstacle that the segment turns round there.
#[derive(Clone, Copy, Default)]
pub struct Nest {
    /// The edges that turn further in.
    pub rank: f32,
    /// The share of the strip's spare height that they may take.
    pub share: f32,
}

/// For the segment below each stop of each chain.
pub struct Nests(Vec<PerSide<Nest>>);

/// The segments that turn round one obstacle, from the innermost on, for each obstacle that has several.
#[derive(Default)]
struct Bundles {
    segments: Vec<u32>,
    /// Which end of its segments each is at, and where it is among them.
    spans: Vec<(Side, Range<usize>)>,
}

impl Nests {
    pub fn new(site: &Site) -> Self {
        let mut bundles = Bundles::default();
        for (&row, end) in site.grid.rows.iter().flat_map(|row| BOTH.map(|end| (row, end))) {
            bundles.gather(site, row, LEFT, end);
            bundles.gather(site, row, RIGHT, end);
        }
        let mut nests = vec![[Nest::default(); 2]; site.grid.stops.entries().len()];
        let bundles = bundles.spans.iter().map(|(end, span)| (*end, &bundles.segments[span.clone()]));
        for (end, bundle) in bundles.clone() {
            bundle.iter().enumerate().for_each(|(rank, &segment)| nests[segment as usize][end].rank = rank as f32);
        }
        for (end, bundle) in bundles {
            let ranks = bundle.iter().map(|&segment| nests[segment as usize]);
            let steps = 1.0 + ranks.map(|nests| nests[UP].rank + nests[DOWN].rank).fold(0.0, f32::max);
            for &segment in bundle {
                let nest = &mut nests[segment as usize][end];
                nest.share = nest.rank / steps;
            }
        }
        Self(nests)
    }

    /// Of the segment that leaves towards `side` from the one at this place among all stops.
    pub fn at(&self, stop: usize, side: Side) -> Nest {
        self.0[stop - usize::from(side == UP)][side.opposite()]
    }
}

impl Bundles {
    /// Adds those whose segments have their `end` in the row, and the obstacle on their side `look`.
    #[inline(always)]
    fn gather(&mut self, site: &Site, row: IdRange<VertexId>, look: Side, end: Side) {
        let (grid, mut vertices) = (site.grid, row.ids());
        let (mut face, mut first) = (look.sign() * f64::INFINITY, self.segments.len());
        while let Some(vertex) = if look == LEFT { vertices.next() } else { vertices.next_back() } {
            let (own, start) = (&grid.vertices[vertex], self.segments.len());
            for stub in &grid.stubs[end.opposite()][vertex] {
                let turns = (site.placed.x[stub.next] - face) * look.sign() > 0.0;
                if turns && !site.job.edge(grid.chains[stub.chain].edge).invisible {
                    self.segments.push(grid.stop(stub.chain, own.row) as u32 - u32::from(end == DOWN));
                }
            }
            if look != LEFT {
                self.segments[start..].reverse();
            }
            if own.is_node() {
                (face, first) = (site.face(vertex, look.opposite()), self.close(first, end));
            } else if own.is_border() && self.segments.len() == first {
                face = site.placed.x[vertex];
            }
        }
        self.close(first, end);
    }

    /// Makes a bundle of the segments from `first` on. Gives where the next starts.
    fn close(&mut self, first: usize, end: Side) -> usize {
        if self.segments.len() > first + 1 {
            self.spans.push((end, first..self.segments.len()));
        }
        self.segments.len()
    }
}
