//! Where the edges that are routed already pass the rows.

use crate::geometry::Point;
use crate::layout::layered::dummies::{ChainId, Role, VertexId};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, PerSide, RIGHT, Side};
use crate::support::index::{Id, IndexVec};

/// The x of an edge, from that of its dummy.
#[derive(Clone, Copy, Default)]
struct RoutedDummy {
    centre: f32,
    /// At the top and at the bottom of the row's band.
    rims: PerSide<f32>,
    /// Of the far side of its label, if it has one here.
    label: f32,
}

pub struct RoutedDummies<'a> {
    site: &'a Site<'a>,
    dummies: IndexVec<VertexId, RoutedDummy>,
    /// A bit for each vertex.
    routed: Vec<u64>,
}

impl<'a> RoutedDummies<'a> {
    pub fn new(site: &'a Site<'a>) -> Self {
        let vertices = &site.grid.vertices;
        let mut all = Self {
            site,
            dummies: IndexVec::filled(RoutedDummy::default(), vertices.len()),
            routed: vec![0; vertices.len().div_ceil(64)],
        };
        vertices.ids().filter(|&vertex| vertices[vertex].role == Role::Trunk).for_each(|trunk| all.mark(trunk));
        all
    }

    fn mark(&mut self, vertex: VertexId) {
        self.routed[vertex.index() / 64] |= 1 << (vertex.index() % 64);
    }

    /// `line` descends, but for its ends. `label` is the centre of the chain's label.
    pub fn record(&mut self, chain: ChainId, line: &[Point], label: Option<Point>) {
        let (site, edge) = (self.site, self.site.grid.chains[chain].edge);
        let (stops, mut step) = (&site.grid.stops[chain], 1);
        let mut x_at = |y: f64| {
            step += line[step..line.len() - 1].iter().take_while(|point| point.y < y).count();
            let (from, to) = (line[step - 1], line[step]);
            from.lerp(to, ((y - from.y) / (to.y - from.y).max(1e-9)).clamp(0.0, 1.0)).x
        };
        for &stop in &stops[1..stops.len() - 1] {
            let (Point { x, y }, [above, below]) = (site.centre(stop), BOTH.map(|side| site.band(stop, side)));
            let [top, centre, bottom] = [y - above, y, y + below].map(|y| (x_at(y) - x) as f32);
            let far_side = |(label, half): (Point, Point)| (label.x + site.label_side(stop).sign() * half.x - x) as f32;
            self.dummies[stop] = RoutedDummy {
                centre,
                rims: [top, bottom],
                label: label.zip(site.job.half_label(edge)).map_or(0.0, far_side),
            };
            self.mark(stop);
        }
    }

    /// The nearest routed dummy on one side of a vertex, in the range that starts or ends at `limit`.
    pub fn nearest(&self, vertex: VertexId, look: Side, limit: VertexId) -> Option<VertexId> {
        let (index, limit) = (vertex.index(), limit.index());
        let (mut word, bit) = (index / 64, index % 64);
        if look == RIGHT {
            let mut bits = self.routed[word] & (!1 << bit);
            while bits == 0 && (word + 1) * 64 < limit {
                word += 1;
                bits = self.routed[word];
            }
            Some(word * 64 + bits.trailing_zeros() as usize)
                .filter(|&found| bits != 0 && found < limit)
                .map(VertexId::new)
        } else {
            let mut bits = self.routed[word] & !(!0 << bit);
            while bits == 0 && word * 64 > limit {
                word -= 1;
                bits = self.routed[word];
            }
            bits.checked_ilog2().map(|bit| word * 64 + bit as usize).filter(|&found| found >= limit).map(VertexId::new)
        }
    }

    /// The x of a routed dummy's side that is `facing` left or right, with its label: at the centre line, and at the
    /// top and bottom of the band.
    pub fn faces(&self, vertex: VertexId, facing: Side) -> (f64, PerSide<f64>) {
        let (dummy, x) = (self.dummies[vertex], self.site.placed.x[vertex]);
        let has_label = self.site.grid.vertices[vertex].role == Role::Label && self.site.label_side(vertex) == facing;
        let face = |offset: f32| x + f64::from(if has_label { dummy.label } else { offset });
        (face(dummy.centre), dummy.rims.map(face))
    }
}
