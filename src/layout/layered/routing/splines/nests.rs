//! The edges that turn round one obstacle lie inside each other, and share the height of their strip.
//!
//! An edge has a rank at the obstacle that it passes under, and one at the obstacle that it passes over. The edges of an
//! obstacle take even steps, which are small enough for each of them to have room for both its ranks. So they keep
//! their order, and none has to rise.

use crate::layout::layered::dummies::{ChainId, Stub, VertexId};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, Side, UP};
use crate::support::index::Id;

/// One end of a segment, at the obstacle that the segment turns round there.
#[derive(Clone, Copy, Default)]
pub struct Nest {
    /// The edges that turn further in.
    pub rank: f32,
    /// The share of the strip's spare height that they may take.
    pub share: f32,
}

pub struct Nests<'a> {
    site: &'a Site<'a>,
    /// For the segment below each stop of each chain.
    nests: Vec<PerSide<Nest>>,
}

impl<'a> Nests<'a> {
    pub fn new(site: &'a Site<'a>) -> Self {
        let mut all = Self { site, nests: vec![Default::default(); site.grid.stops.entries().len()] };
        let mut bundles: Vec<(Side, Vec<usize>)> = Vec::new();
        for (row, end) in site.grid.rows.iter().flat_map(|row| BOTH.map(|end| (row, end))) {
            for look in BOTH {
                let first = row.ends().map(|ends| ends[look]);
                let vertices = std::iter::successors(first, |&vertex| site.grid.neighbour(vertex, look.opposite()));
                all.gather(vertices, look, end, |bundle| bundles.push((end, bundle)));
            }
        }
        for (end, bundle) in &bundles {
            bundle.iter().enumerate().for_each(|(rank, &segment)| all.nests[segment][*end].rank = rank as f32);
        }
        for (end, bundle) in bundles {
            let ranks = bundle.iter().map(|&segment| all.nests[segment]);
            let steps = 1.0 + ranks.map(|nests| nests[UP].rank + nests[DOWN].rank).fold(0.0, f32::max);
            for segment in bundle {
                let nest = &mut all.nests[segment][end];
                nest.share = nest.rank / steps;
            }
        }
        all
    }

    /// Of the segment that leaves a vertex of the chain towards `side`.
    pub fn at(&self, chain: ChainId, vertex: VertexId, side: Side) -> Nest {
        self.nests[self.segment(chain, vertex, side.opposite())][side.opposite()]
    }

    /// The one that has its `end` at the vertex.
    fn segment(&self, chain: ChainId, vertex: VertexId, end: Side) -> usize {
        let (grid, stops) = (self.site.grid, &self.site.grid.stops[chain]);
        let stop = grid.vertices[vertex].row.index() - grid.vertices[stops[0]].row.index();
        grid.stops.start(chain) + stop.min(stops.len() - 1) - usize::from(end == DOWN)
    }

    /// Hands over the segments that turn round one obstacle on their side `look`, from the innermost on, if there are
    /// several. The `vertices` of their row come from that side.
    fn gather(
        &self,
        vertices: impl Iterator<Item = VertexId>,
        look: Side,
        end: Side,
        mut found: impl FnMut(Vec<usize>),
    ) {
        let (site, grid) = (self.site, self.site.grid);
        let (mut face, mut bundle) = (None, Vec::new());
        let mut close =
            |bundle: &mut Vec<usize>| if bundle.len() > 1 { found(std::mem::take(bundle)) } else { bundle.clear() };
        for vertex in vertices {
            let turns = |stub: &&Stub| {
                face.is_some_and(|face: f64| (site.placed.x[stub.next] - face) * look.sign() > 0.0)
                    && !site.job.edge(grid.chains[stub.chain].edge).invisible
            };
            let (start, stubs) = (bundle.len(), grid.stubs[end.opposite()][vertex].iter());
            bundle.extend(stubs.filter(turns).map(|stub| self.segment(stub.chain, vertex, end)));
            if look != LEFT {
                bundle[start..].reverse();
            }
            if grid.vertices[vertex].is_node() {
                close(&mut bundle);
                face = Some(site.face(vertex, look.opposite()));
            } else if grid.vertices[vertex].is_border() && bundle.is_empty() {
                face = Some(site.placed.x[vertex]);
            }
        }
        close(&mut bundle);
    }
}
