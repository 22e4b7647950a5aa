//! About where an order will put its items, and what that does to its edges.
//!
//! The rows start packed and centred. Each in turn then moves as near to its neighbours as its widths allow, in least
//! squares. The slant that remains is forced by the order.

use super::cost::BLEMISH;
use super::strip::{Key, Strips, port, position};
use crate::layout::edges::ports::{CENTRE_PORT, PORT_RANGE};
use crate::layout::layered::graph::levels::{Item, Kind, LevelGraph, LinkId, Member, NO_NODE, Order};
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::support::index::IndexVec;
use crate::support::isotonic::Isotonic;

/// In crossings for each point that an edge travels sideways. It counts again beyond what its ends demand, and again
/// beyond one arc. More accepts crossings for shorter, less roundabout and less snaking edges.
pub const TRAVEL: f32 = 1.0 / 750.0;
/// How hard a segment pulls: that of a short edge, one at the end of a long edge, and one between. Placement lets a long
/// edge bend at its ends, and keeps it straight between.
const PULLS: [f32; 3] = [1.0, 0.3, 2.0];

/// The course of a link so far.
#[derive(Clone, Copy, Default)]
pub struct Course {
    start: f32,
    end: f32,
    travel: f32,
    /// Its least x and its greatest.
    pub extent: PerSide<f32>,
}

pub struct Geometry {
    /// Of each item of each row.
    pub x: Vec<Vec<f32>>,
    pub courses: IndexVec<LinkId, Course>,
    line: Isotonic,
    /// For each item of a row: the weighted sum of where its neighbours would have it, and of the weights.
    pulls: Vec<[f32; 2]>,
}

impl Geometry {
    pub fn new(graph: &LevelGraph) -> Self {
        let (x, line, pulls) = Default::default();
        Self { x, courses: IndexVec::filled(Course::default(), graph.links.len()), line, pulls }
    }

    /// Places the items anew, and gives the cost of the edges in crossings.
    pub fn estimate(&mut self, graph: &LevelGraph, order: &Order, strips: &Strips) -> f64 {
        let height = order.rows.len();
        self.x.resize(height, Vec::new());
        for (x, row) in self.x.iter_mut().zip(&order.rows) {
            let mut left = -row.iter().map(|&item| graph.width(item)).sum::<f32>() / 2.0;
            x.clear();
            x.extend(row.iter().map(|&item| {
                left += graph.width(item);
                left - graph.width(item) / 2.0
            }));
        }
        (1..height).for_each(|level| self.align(graph, order, strips, level, &[UP]));
        (0..height.saturating_sub(1)).rev().for_each(|level| self.align(graph, order, strips, level, &[DOWN]));
        (1..height).for_each(|level| self.align(graph, order, strips, level, &BOTH));
        let partings: usize = order.rows.iter().map(|row| partings(graph, row)).sum();
        self.trace(graph, order, strips) + f64::from(BLEMISH) * partings as f64
    }

    /// Moves a row towards its neighbours on the given sides.
    fn align(&mut self, graph: &LevelGraph, order: &Order, strips: &Strips, level: usize, sides: &[Side]) {
        /// Holds an item that nothing pulls where it is.
        const INERTIA: f32 = 0.01;
        let row = &order.rows[level];
        self.pulls.clear();
        self.pulls.extend(self.x[level].iter().map(|x| [INERTIA * x, INERTIA]));
        for &side in sides {
            let Some(strip) = strips.get(if side == UP { level - 1 } else { level }) else { continue };
            let other = if side == UP { level - 1 } else { level + 1 };
            let (others, pulls) = (&order.rows[other][..], &mut self.pulls[..row.len()]);
            let x = &self.x[other][..others.len()];
            let mut pull = |item: Item, there: usize, here: usize| {
                let weight = PULLS[usize::from(row[here] == item) + usize::from(others[there] == item)];
                pulls[here] = [pulls[here][0] + weight * x[there], pulls[here][1] + weight];
            };
            match side {
                UP => strip.iter().for_each(|one| pull(one.item, position(one.near), position(one.far))),
                DOWN => strip.iter().for_each(|one| pull(one.item, position(one.far), position(one.near))),
            }
        }
        let mut before = 0.0;
        self.line.clear();
        self.line.extend(row.iter().zip(&self.pulls).map(|(&item, &[sum, weight])| {
            let gap = (std::mem::replace(&mut before, graph.width(item)) + before) / 2.0;
            [gap, sum / weight, weight].map(f64::from)
        }));
        self.x[level].iter_mut().zip(self.line.places([f64::MIN, f64::MAX])).for_each(|(x, place)| *x = place as f32);
    }

    /// The x of the end of a segment. The outermost ports lie beside their node.
    #[inline]
    pub fn x_at(&self, graph: &LevelGraph, order: &Order, level: usize, key: Key) -> f32 {
        let x = self.x[level][position(key)];
        if port(key) == CENTRE_PORT {
            return x;
        }
        x + (port(key) as f32 - CENTRE_PORT as f32) / PORT_RANGE as f32
            * 1.5
            * graph.width(order.rows[level][position(key)])
    }

    fn trace(&mut self, graph: &LevelGraph, order: &Order, strips: &Strips) -> f64 {
        for (level, strip) in strips.iter().enumerate() {
            for segment in strip {
                let Kind::Link(link) = graph.kind(segment.item) else { continue };
                let from = self.x_at(graph, order, level, segment.near);
                let to = self.x_at(graph, order, level + 1, segment.far);
                let course = &mut self.courses[link];
                if order.rows[level][position(segment.near)] != segment.item {
                    *course = Course { start: from, end: from, travel: 0.0, extent: [from; 2] };
                }
                course.end = to;
                course.travel += (to - from).abs();
                course.extent = [course.extent[0].min(to), course.extent[1].max(to)];
            }
        }
        let cost = |&Course { start, end, travel, extent: [least, most] }: &Course| {
            let one_arc = (2.0 * most - start - end).max(start + end - 2.0 * least);
            f64::from(TRAVEL * (travel + (travel - (end - start).abs()) + (travel - one_arc)))
        };
        self.courses.iter().map(cost).sum()
    }
}

/// The node that two items with these ends have in common, or `NO_NODE`.
#[inline]
pub fn shared_end(one: PerSide<Member>, other: PerSide<Member>) -> Member {
    let lower = if one[DOWN] == other[DOWN] { one[DOWN] } else { NO_NODE };
    if one[UP] == other[UP] { one[UP] } else { lower }
}

/// Whether a link with these ends parts two others that have the `shared` end.
#[inline]
pub fn parts(ends: PerSide<Member>, shared: Member) -> bool {
    (shared != NO_NODE) & (shared != ends[UP]) & (shared != ends[DOWN])
}

fn partings(graph: &LevelGraph, row: &[Item]) -> usize {
    let (mut left, mut middle, mut count) = ([NO_NODE; 2], [NO_NODE; 2], 0);
    for right in row.iter().map(|&item| graph.ends(item)) {
        count += usize::from((middle[UP] != NO_NODE) & parts(middle, shared_end(left, right)));
        (left, middle) = (middle, right);
    }
    count
}
