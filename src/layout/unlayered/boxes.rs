//! Bodies with the margins of `sep`: which of them overlap, which are neighbours, and how they get free.

use super::network::{Body, BodyId, PerBody, Places};
use crate::geometry::box_index::BoxIndex;
use crate::geometry::{Point, Rect};
use crate::layout::problem::Spacing;
use crate::support::index::Id;
use crate::support::sorting::Sorting;

/// The boxes that one box is tested against in a round; more would be quadratic in a heap.
const MOST_PARTNERS: usize = 12;
/// Pushing a little too far settles a row of boxes much sooner.
const OVERSHOOT: f64 = 1.2;
/// A slide past more than this many boxes takes a further share of its way at each step. It may then skip a gap, but
/// takes only logarithmic time.
const SHORT_SLIDE: usize = 32;
const HASTE: f64 = 0.05;
/// Overlaps of less, in points, are rounding.
pub const NEGLIGIBLE: f64 = 0.01;

pub struct Boxes<'a> {
    pub bodies: &'a PerBody<Body>,
    /// With the margins.
    pub halves: PerBody<Point>,
}

impl<'a> Boxes<'a> {
    pub fn new(bodies: &'a PerBody<Body>, spacing: &Spacing) -> Self {
        // A frame that grew by a share of its size would do so again in each cluster around it.
        let grown = |body: &Body| if body.is_frame { body.half } else { body.half.stretched(spacing.node_growth) };
        Self { bodies, halves: bodies.iter().map(|body| grown(body) + spacing.node_margin).collect() }
    }

    pub fn rect(&self, body: BodyId, at: Point) -> Rect {
        Rect::centred(self.halves[body]).shifted(at).grown(-NEGLIGIBLE)
    }

    /// The pairs that overlap once each box has grown by a share of its size, unless both are pinned.
    pub fn pairs(&self, places: &Places, growth: f64) -> Vec<[BodyId; 2]> {
        let rect =
            |body: BodyId| Rect::centred(self.halves[body] * (1.0 + growth)).shifted(places[body]).grown(-NEGLIGIBLE);
        let index = BoxIndex::new(places.ids().map(|body| (rect(body), body)));
        let mut pairs = Vec::new();
        for body in places.ids().filter(|&body| !self.bodies[body].is_pinned) {
            let others = index.overlapping(rect(body)).map(|found| found.1).take(MOST_PARTNERS + 1);
            pairs.extend(others.filter(|&other| other != body).map(|other| [body.min(other), body.max(other)]));
        }
        pairs.order();
        pairs.dedup();
        pairs
    }

    /// For each axis, the factor by which the distance of two boxes along it must grow for them to touch.
    pub fn shortfalls(&self, places: &Places, [a, b]: [BodyId; 2]) -> Point {
        let (apart, needed) = (places[b] - places[a], self.halves[a] + self.halves[b]);
        Point::new(needed.x / apart.x.abs(), needed.y / apart.y.abs())
    }

    /// The factor by which the distance of two boxes must grow for them to touch.
    pub fn shortfall(&self, places: &Places, pair: [BodyId; 2]) -> f64 {
        let factors = self.shortfalls(places, pair);
        factors.x.min(factors.y)
    }

    /// Parts each pair on its own, which suits slight overlaps. Says whether any of the pairs overlapped.
    pub fn push(&self, places: &mut Places, pairs: &[[BodyId; 2]]) -> bool {
        let mut pushed = false;
        for &[a, b] in pairs {
            let (factor, apart) = (self.shortfall(places, [a, b]), places[b] - places[a]);
            if factor.is_finite() && (factor - 1.0) * apart.length() > NEGLIGIBLE {
                self.spread(places, [a, b], apart * (OVERSHOOT * (factor - 1.0)));
                pushed = true;
            }
        }
        pushed
    }

    /// Adds `by` to the offset from the first box to the second. The smaller moves more, and a pinned one not at all.
    pub fn spread(&self, places: &mut Places, [a, b]: [BodyId; 2], by: Point) {
        let ease = |body: BodyId| f64::from(!self.bodies[body].is_pinned) / (self.halves[body].length() + 1.0);
        let total = ease(a) + ease(b);
        if total > 0.0 {
            places[a] = places[a] - by * (ease(a) / total);
            places[b] = places[b] + by * (ease(b) / total);
        }
    }

    /// A place from `at` along the unit vector `way` where a box meets none of those `taken`.
    pub fn slide(&self, taken: &BoxIndex<BodyId>, body: BodyId, mut at: Point, way: Point) -> Point {
        let start = at;
        // Each step passes a box for good.
        for step in 0..self.bodies.len() {
            let Some((other, _)) = taken.overlapping(self.rect(body, at)).next() else { break };
            let apart = at - other.centre();
            let needed = self.halves[body] + (other.grown(NEGLIGIBLE).max - other.centre());
            let leave = |needed: f64, apart: f64, way: f64| (needed - apart * way.signum()) / way.abs();
            at = at + way * leave(needed.x, apart.x, way.x).min(leave(needed.y, apart.y, way.y)).max(NEGLIGIBLE);
            if step >= SHORT_SLIDE {
                at = start.lerp(at, 1.0 + HASTE);
            }
        }
        at
    }
}

/// The edges of the Delaunay triangulation, each with the lesser body first. Of bodies on one spot, one stands for all.
pub fn neighbours(places: &Places) -> Vec<[BodyId; 2]> {
    let mesh = triangulate(places);
    let pair = |a: usize, b: usize| [a.min(b), a.max(b)].map(BodyId::new);
    if mesh.is_empty() {
        // The points lie on a line, and the hull has them in order.
        return mesh.hull.windows(2).map(|ends| pair(ends[0], ends[1])).collect();
    }
    // The twin of a side on the hull is the largest number.
    let sides = (0..mesh.triangles.len()).filter(|&side| side < mesh.halfedges[side]);
    sides.map(|side| pair(mesh.triangles[side], mesh.triangles[delaunator::next_halfedge(side)])).collect()
}

/// The corners of the convex hull, in their order.
pub fn hull(places: &Places) -> Vec<Point> {
    triangulate(places).hull.into_iter().map(|corner| places[BodyId::new(corner)]).collect()
}

fn triangulate(places: &Places) -> delaunator::Triangulation {
    delaunator::triangulate(&places.iter().map(|at| delaunator::Point { x: at.x, y: at.y }).collect::<Vec<_>>())
}
