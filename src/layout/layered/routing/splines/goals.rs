//! A first guess at the way that each end of a chain takes.

use super::bounds::Bounds;
use crate::geometry::Point;
use crate::layout::layered::dummies::{ChainId, Role};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, Side, UP};
use crate::support::index::Id;

/// About where one end of a chain heads for: its other end, or the first corner in the way.
pub fn first(site: &Site, bounds: &Bounds, chain: ChainId, end: Side) -> Point {
    let stops = &site.grid.stops[chain];
    let [own, mut goal] = [end, end.opposite()].map(|end| site.centre(site.grid.ends(chain)[end]));
    if let Some(&lane) = site.placed.lanes.get(&chain) {
        return Point::new(lane, own.y - end.sign() * site.job.gaps.level);
    }
    for step in (1..(stops.len() - 1).min(4)).rev() {
        let stop = stops[if end == UP { step } else { stops.len() - 1 - step }];
        let label = |look: Side| {
            let next = site.grid.neighbour(stop, look).filter(|_| step == 1 && stops.len() > 3);
            next.filter(|&next| site.grid.vertices[next].role == Role::Label)
        };
        let obstacle = |look: Side| Some((look, label(look).or(bounds.obstacles.next(stop, look))?));
        for (look, other) in BOTH.into_iter().filter_map(obstacle) {
            let gaps = site.job.gaps.edge * stop.index().abs_diff(other.index()) as f64;
            let berth = (gaps + bounds.labels_between(stop, other))
                .min((site.face(other, look.opposite()) - site.placed.x[stop]).abs());
            let corner = Point::new(
                site.face(other, look.opposite()) - look.sign() * berth,
                site.y(stop) + end.sign() * site.grid.vertices[other].reach(end),
            );
            if !site.grid.vertices[other].is_border()
                && (own.lerp(goal, (corner.y - own.y) / (goal.y - own.y)).x - corner.x) * look.sign() > 0.0
            {
                goal = corner;
            }
        }
    }
    goal
}
