//! Shares out the bending among the short edges of a row between two levels.
//!
//! Where their labels do not fit between straight lines, the edge that is routed first would stay straight and leave
//! all the bending to the others. So each gets a post where it would be if all gave way alike.

use crate::geometry::Point;
use crate::layout::edges::corridor::Post;
use crate::layout::layered::dummies::{ChainId, Role, VertexId};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, LEFT, RIGHT, Side, UP};
use crate::support::index::IndexVec;
use crate::support::isotonic::Isotonic;

/// Against a short edge: a long one bends anyway, and a border does not move.
const LONG_WEIGHT: f64 = 0.02;
const UPRIGHT_WEIGHT: f64 = 30.0;
const INNER_WEIGHT: f64 = 4.0;
const BORDER_WEIGHT: f64 = 1000.0;
/// An edge that would give way by less stays straight.
const SLACK: f64 = 7.0;
/// The share of the usual gap that is kept beside a label.
const LABEL_SHARE: f64 = 0.6;

/// For each chain.
pub fn posts(site: &Site) -> IndexVec<ChainId, Option<Post>> {
    let (grid, mut line) = (site.grid, Isotonic::default());
    let mut posts = IndexVec::filled(None, grid.chains.len());
    let short = |vertex: VertexId| {
        let chain = grid.stubs[UP][vertex].first().map(|stub| stub.chain);
        chain.filter(|&chain| grid.stops[chain].len() == 3 && grid.vertices[vertex].role != Role::Trunk)
    };
    let straight = |vertex: VertexId| {
        let Some(chain) = short(vertex) else { return site.placed.x[vertex] };
        let [upper, lower] = grid.ends(chain).map(|end| site.centre(end));
        upper.lerp(lower, (site.y(vertex) - upper.y) / (lower.y - upper.y)).x
            + f64::from(grid.chains[chain].aside) * site.job.gaps.edge
    };
    let has_parallels = |vertex: VertexId| short(vertex).is_some_and(|chain| grid.chains[chain].has_parallels);
    // Its label lies between it and a parallel edge, which is to go round.
    let is_inner = |vertex: VertexId| {
        let away = |chain: ChainId| f64::from(grid.chains[chain].aside) * site.label_side(vertex).sign() < 0.0;
        grid.vertices[vertex].role == Role::Label && short(vertex).is_some_and(away)
    };
    for (_, row) in grid.rows.entries().filter(|&(row, _)| grid.lines[row] % 2 == 1) {
        line.clear();
        for vertex in row.ids() {
            let own = &grid.vertices[vertex];
            let before = grid.neighbour(vertex, LEFT).map_or(0.0, |left| grid.vertices[left].span(RIGHT));
            let weight = match short(vertex).map(|chain| grid.ends(chain).map(|end| site.placed.x[end])) {
                Some([upper, lower]) if (upper - lower).abs() < 1.0 && !has_parallels(vertex) => UPRIGHT_WEIGHT,
                Some(_) if is_inner(vertex) => INNER_WEIGHT,
                Some(_) => 1.0,
                None if own.is_border() => BORDER_WEIGHT,
                None => LONG_WEIGHT,
            };
            let is_parallel = short(vertex).is_some_and(|chain| {
                grid.neighbour(vertex, LEFT).and_then(short).is_some_and(|left| grid.ends(left) == grid.ends(chain))
            });
            line.push(
                before + own.span(LEFT) + if is_parallel { 1.0 } else { LABEL_SHARE } * site.job.gaps.edge,
                straight(vertex),
                weight,
            );
        }
        for (vertex, x) in row.ids().zip(line.places([f64::MIN, f64::MAX])) {
            let has_no_ports = |chain: &ChainId| {
                BOTH.iter().all(|&end| grid.chains[*chain].ends(site.job)[end].port == Default::default())
            };
            if let Some(chain) = short(vertex).filter(|_| (x - straight(vertex)).abs() > SLACK).filter(has_no_ports) {
                let side = Side::of(straight(vertex) - x);
                posts[chain] = Some(Post::firm(Point::new(x, site.y(vertex)), side, SLACK).yielding(0.0, 1.0));
            }
        }
    }
    posts
}
