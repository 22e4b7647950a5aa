//! The posts of an edge that keeps near its dummies, as those of a large component do.

use super::{Bounds, Visit};
use crate::geometry::Point;
use crate::layout::edges::corridor::{Corridor, Post};
use crate::layout::layered::dummies::VertexId;
use crate::layout::layered::routing::splines::slots;
use crate::layout::model::side::{BOTH, DOWN, PerSide, UP};

/// An edge that follows its dummies may stray by this share of the gap between edges, and cut this share of a corner
/// up to a limit. It does not swing further than `NEAR` beyond them.
const PLAY: f64 = 0.22;
const CUT_SHARE: f64 = 0.3;
const MOST_CUT: f64 = 60.0;
const NEAR: f64 = 50.0;

impl Bounds<'_> {
    /// Keeps an edge within its share of the room round a dummy, and clear of the obstacles that are near from there.
    pub(super) fn follow_dummy(&self, visit: &Visit, solids: PerSide<Option<VertexId>>, corridor: &mut Corridor) {
        let (site, grid, Point { x, y }) = (self.site, self.site.grid, self.site.centre(visit.vertex));
        let (runs, gap) =
            (visit.onward.map(|next| next.map_or(0.0, |next| site.placed.x[next] - x)), site.job.gaps.edge);
        for look in BOTH {
            // Edges that bend alike may all cut their corner.
            let cut = (CUT_SHARE * (runs[UP] + runs[DOWN]) * look.sign()).clamp(0.0, MOST_CUT);
            let next = grid.neighbour(visit.vertex, look).filter(|&next| Some(next) != solids[look]);
            let mut limit = f64::INFINITY;
            if let Some(next) = next.filter(|&next| !grid.vertices[next].is_border()) {
                let spare = (site.face(next, look.opposite()) - site.face(visit.vertex, look)) * look.sign() - gap;
                let depth = slots::parting_depth(grid, visit.vertex, look);
                limit = spare.max(0.0) / 2.0 + PLAY * gap + if depth > 0.0 { 0.0 } else { cut };
                for depth in [-depth, depth].into_iter().take(1 + usize::from(depth > 0.0)) {
                    corridor.add(Post::firm(Point::new(x + look.sign() * limit, y + depth), look, PLAY * gap));
                }
            }
            for side in BOTH {
                // Between two levels the edge takes its slot, which may be far from its dummy.
                let is_bound = visit.onward[side].is_some_and(|next| grid.line_of(next).is_multiple_of(2));
                let run = if is_bound { (runs[side] * look.sign()).max(0.0) } else { f64::INFINITY };
                let is_near = |&solid: &VertexId| {
                    let distance = (site.face(solid, look.opposite()) - x) * look.sign();
                    distance < limit + run + NEAR
                };
                let solid = solids[look].filter(is_near);
                let mut profiles = [[None; 3]; 2];
                profiles[look][0] = match solids[look] {
                    Some(_) => solid.map(|solid| self.solid_profile(visit, solid, look, side)),
                    None => self.limit_profile(visit, look, side),
                };
                self.emit(visit, &profiles, None, look, side, corridor);
                solid.into_iter().for_each(|solid| self.add_taller(visit, solid, look, side, corridor));
            }
        }
    }
}
