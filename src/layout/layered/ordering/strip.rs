//! The segments between two adjacent rows, read off the rows themselves.

use crate::layout::edges::ports::{CENTRE_PORT, PORT_RANGE};
use crate::layout::layered::graph::levels::{BORDER_WEIGHT, Item, Kind, LevelGraph};
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::Side;
use crate::support::index::IndexVec;

/// A place in a row and a port there, in one number that sorts from left to right.
pub type Key = u32;

#[inline]
pub fn key(position: usize, port: u32) -> Key {
    position as u32 * PORT_RANGE + port
}

#[inline]
pub fn position(key: Key) -> usize {
    (key / PORT_RANGE) as usize
}

/// A piece of a link or border, from the near row to the far one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Segment {
    pub near: Key,
    pub far: Key,
    /// The link's or the border's item.
    pub item: Item,
    pub weight: i32,
}

pub struct StripReader {
    /// Where each link or border leaves the near row.
    leaves: IndexVec<Item, Key>,
    /// The reading in which each border was last met in a near row.
    met: IndexVec<Scope, u32>,
    reading: u32,
    /// Of each item. A link that is lifted out of the rows weighs 0.
    pub weights: IndexVec<Item, i32>,
}

impl StripReader {
    pub fn new(graph: &LevelGraph) -> Self {
        let mut weights = vec![0; graph.nodes.len()];
        weights.extend(graph.links.iter().map(|link| link.weight()));
        weights.resize(graph.items(), BORDER_WEIGHT);
        let (leaves, met) = (IndexVec::filled(0, graph.items()), IndexVec::filled(0, graph.nesting.len()));
        Self { leaves, met, reading: 0, weights: weights.into() }
    }

    /// Notes where segments leave `near` towards `side`.
    #[inline]
    pub fn leave(&mut self, graph: &LevelGraph, near: &[Item], side: Side) {
        self.reading = self.reading.wrapping_add(1);
        for (position, &item) in near.iter().enumerate() {
            match graph.kind(item) {
                Kind::Node(node) => {
                    for &link in &graph.around[side][node] {
                        let port = graph.links[link].ports[side.opposite()];
                        self.leaves[graph.link_item(link)] = key(position, port);
                    }
                }
                Kind::Link(_) => self.leaves[item] = key(position, CENTRE_PORT),
                Kind::Border(cluster, _) => {
                    self.leaves[item] = key(position, CENTRE_PORT);
                    self.met[cluster] = self.reading;
                }
            }
        }
    }

    /// Where a link or border left the last near row.
    pub fn left_at(&self, item: Item) -> Key {
        self.leaves[item]
    }

    /// Whether the cluster had borders in the last near row.
    pub fn has_met(&self, cluster: Scope) -> bool {
        self.met[cluster] == self.reading
    }

    /// The segments that arrive at the item at `position` of the far row.
    #[inline]
    pub fn arrive(&self, graph: &LevelGraph, item: Item, position: usize, side: Side, mut visit: impl FnMut(Segment)) {
        let mut emit = |item: Item, port: u32| {
            let (near, weight) = (self.leaves[item], self.weights[item]);
            if weight != 0 {
                visit(Segment { near, far: key(position, port), item, weight });
            }
        };
        match graph.kind(item) {
            Kind::Node(node) => {
                for &link in &graph.around[side.opposite()][node] {
                    emit(graph.link_item(link), graph.links[link].ports[side]);
                }
            }
            Kind::Border(cluster, _) if !self.has_met(cluster) => {}
            _ => emit(item, CENTRE_PORT),
        }
    }

    /// Appends the segments from `near` to the row `far` on its `side`, in the order of their far ends.
    #[inline]
    pub fn read(&mut self, graph: &LevelGraph, near: &[Item], far: &[Item], side: Side, segments: &mut Vec<Segment>) {
        self.leave(graph, near, side);
        for (position, &item) in far.iter().enumerate() {
            self.arrive(graph, item, position, side, |segment| segments.push(segment));
        }
    }
}
