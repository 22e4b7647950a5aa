//! The ways of right angles to one hub, shared by its many edges.
//!
//! A hub has no room for a track for each edge, and a search across all the nodes around it would take long. So an edge
//! goes to a bend of an earlier one nearby, and follows that from there.

use super::obstacles::Obstacles;
use super::orthogonal::{self, BEND_PRICE, Terminal};
use crate::geometry::box_index::BoxIndex;
use crate::geometry::{Point, Rect};
use crate::layout::caps::MOST_ROUNDS;
use crate::layout::edges::ports::Anchor;
use crate::support::sorting::Sorting;

/// In points: how far round its node an edge looks for a bend, until it finds one. More gives straighter ways, and
/// takes longer.
const REACHES: [f64; 3] = [250.0, 1000.0, 4000.0];
/// How many times as much the way to a bend counts as the way on from there. More makes the searches shorter.
const HASTE: f64 = 1.5;
/// A way with more bends is not followed, or along a ring of nodes each would add to those of the last.
const MOST_BENDS: usize = 200;

#[derive(Clone, Copy)]
struct Bend {
    at: Point,
    /// `None` at the hub.
    next: Option<usize>,
    /// Of the way on to the hub.
    price: f64,
    bends: usize,
}

pub struct Tributaries {
    bends: Vec<Bend>,
    index: BoxIndex<usize>,
}

fn manhattan(a: Point, b: Point) -> f64 {
    (a.x - b.x).abs() + (a.y - b.y).abs()
}

impl Tributaries {
    pub fn new() -> Self {
        Self { bends: Vec::new(), index: BoxIndex::new(std::iter::empty()) }
    }

    /// The corners from a node to the hub, with both ends. `None` if no way was found.
    pub fn route(&mut self, obstacles: &Obstacles, [node, hub]: [Terminal; 2], tests: usize) -> Option<Vec<Point>> {
        let centre = node.body.centre();
        let priced = |bend: usize| (HASTE * manhattan(centre, self.bends[bend].at) + self.bends[bend].price, bend);
        let within = |reach: f64| {
            let near: Vec<_> = self.index.overlapping(node.body.grown(reach)).map(|found| priced(found.1)).collect();
            (!near.is_empty()).then_some((near, reach))
        };
        let mut short_of_hub = REACHES.into_iter().take_while(|&reach| !node.body.grown(reach).overlaps(hub.body));
        let (mut choices, reach) = short_of_hub.find_map(within).unwrap_or_default();
        choices.order_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let to_bend = |&(_, bend): &(f64, usize)| {
            let at = self.bends[bend].at;
            // An anchor holds the edge to that very point.
            let anchor = Anchor { strict: true, ..Anchor::default() };
            let goal = Terminal { body: Rect { min: at, max: at }.grown(1.0), anchor, arrow_length: 0.0, ..node };
            // A test for each point of the reach is enough, unless the bend is walled in.
            Some((orthogonal::route(obstacles, None, &[node, goal], tests.min(reach as usize))?, Some(bend)))
        };
        let joining = choices.iter().take(MOST_ROUNDS).find_map(to_bend);
        let (mut corners, mut next) =
            joining.or_else(|| Some((orthogonal::route(obstacles, None, &[node, hub], tests)?, None)))?;
        corners.truncate(corners.len() - usize::from(next.is_some()));
        for at in corners.drain(1..).rev() {
            next = Some(self.add(at, next));
        }
        corners.extend(std::iter::successors(next, |&bend| self.bends[bend].next).map(|bend| self.bends[bend].at));
        Some(corners)
    }

    fn add(&mut self, at: Point, next: Option<usize>) -> usize {
        let after = next.map(|next| self.bends[next]);
        let price = after.map_or(0.0, |after| after.price + BEND_PRICE + manhattan(at, after.at));
        let bends = after.map_or(0, |after| after.bends + 1);
        if (1..MOST_BENDS).contains(&bends) {
            self.index.insert(Rect { min: at, max: at }.grown(1.0), self.bends.len());
        }
        self.bends.push(Bend { at, next, price, bends });
        self.bends.len() - 1
    }
}
