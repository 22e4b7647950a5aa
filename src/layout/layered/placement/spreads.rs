//! Spreads the far ends of a fan of labelled edges, so that the labels fit between straight lines.
//!
//! Halfway down a fan there is only half the room that there is at its far ends.

use super::model::{Model, Separation};
use crate::layout::layered::dummies::{Grid, Stub, VertexId};
use crate::layout::model::side::BOTH;
use crate::support::index::{Id, IdRange};

/// 2 would make room for straight lines. Some of the gap beside a label can be spared.
const WIDENING: f64 = 1.8;
/// Beyond this many points, a bend is the lesser evil.
const MOST_ADDED: f64 = 110.0;

/// The distances that are wished for, though not required, each with the number of edges that it straightens.
pub fn wishes(grid: &Grid, model: &Model) -> Vec<(Separation, usize)> {
    let mut wishes = Vec::new();
    let between =
        |start: VertexId, end: VertexId| IdRange { start, end }.ids().map(|id| model.spacing[id]).sum::<f64>();
    for (&vertex, side) in grid.node_vertices.iter().flat_map(|vertex| BOTH.map(|side| (vertex, side))) {
        let far_end = |stub: &Stub| grid.ends(stub.chain)[side];
        let bundles = grid.stubs[side][vertex].chunk_by(|a, b| far_end(a) == far_end(b));
        let is_short = |bundle: &&[Stub]| grid.stops[bundle[0].chain].len() == 3 && grid.span(bundle[0].chain) == 1;
        let bundles = bundles.filter(is_short);
        for (one, next) in bundles.clone().zip(bundles.skip(1)) {
            let [a, b, c, d] = [one[0], one[one.len() - 1], next[0], next[next.len() - 1]].map(|stub| stub.next);
            let (left, right) = (far_end(&one[0]), far_end(&next[0]));
            if [a, b, c, d].is_sorted() && b.next() == c && left < right {
                let halfway = between(a, b) / 2.0 + between(b, c) + between(c, d) / 2.0;
                let length = (WIDENING * halfway).min(halfway + MOST_ADDED);
                wishes.push((Separation { left, right, length }, one.len() + next.len()));
            }
        }
    }
    wishes
}
