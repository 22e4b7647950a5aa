//! The segments between two adjacent rows, read off the rows themselves.

use crate::layout::edges::ports::{CENTRE_PORT, PORT_RANGE};
use crate::layout::layered::graph::levels::{BORDER_WEIGHT, Item, Kind, LevelGraph};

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
    pub wire: Item,
    pub weight: i32,
}

pub struct StripReader {
    /// Where each wire leaves the near row.
    leaves: Vec<Key>,
    /// The reading in which each border was last met in a near row.
    met: Vec<u32>,
    reading: u32,
    /// Of each item. A link that is lifted out of the rows weighs 0.
    pub weights: Vec<i32>,
}

impl StripReader {
    pub fn new(graph: &LevelGraph) -> Self {
        let mut weights = vec![0; graph.nodes.len()];
        weights.extend(graph.links.iter().map(|link| link.weight()));
        weights.resize(graph.items(), BORDER_WEIGHT);
        Self { leaves: vec![0; graph.items()], met: vec![0; graph.nesting.len()], reading: 0, weights }
    }

    /// Notes where wires leave `near` towards `side`.
    #[inline]
    pub fn leave(&mut self, graph: &LevelGraph, near: &[Item], side: usize) {
        self.reading = self.reading.wrapping_add(1);
        for (position, &item) in near.iter().enumerate() {
            match graph.kind(item) {
                Kind::Node(node) => {
                    for &link in &graph.around[side][node] {
                        let port = graph.links[link as usize].ports[1 - side];
                        self.leaves[graph.link_item(link) as usize] = key(position, port);
                    }
                }
                Kind::Link(_) => self.leaves[item as usize] = key(position, CENTRE_PORT),
                Kind::Left(cluster) | Kind::Right(cluster) => {
                    self.leaves[item as usize] = key(position, CENTRE_PORT);
                    self.met[cluster as usize] = self.reading;
                }
            }
        }
    }

    /// Where a wire left the last near row.
    pub fn left_at(&self, wire: Item) -> Key {
        self.leaves[wire as usize]
    }

    /// Whether the cluster had borders in the last near row.
    pub fn has_met(&self, cluster: u32) -> bool {
        self.met[cluster as usize] == self.reading
    }

    /// The segments that arrive at the item at `position` of the far row.
    #[inline]
    pub fn arrive(&self, graph: &LevelGraph, item: Item, position: usize, side: usize, mut visit: impl FnMut(Segment)) {
        let mut emit = |wire: Item, port: u32| {
            let (near, weight) = (self.leaves[wire as usize], self.weights[wire as usize]);
            if weight != 0 {
                visit(Segment { near, far: key(position, port), wire, weight });
            }
        };
        match graph.kind(item) {
            Kind::Node(node) => {
                for &link in &graph.around[1 - side][node] {
                    emit(graph.link_item(link), graph.links[link as usize].ports[side]);
                }
            }
            Kind::Left(cluster) | Kind::Right(cluster) if !self.has_met(cluster) => {}
            _ => emit(item, CENTRE_PORT),
        }
    }

    /// Appends the segments from `near` to the row `far` on its `side`, in the order of their far ends.
    #[inline]
    pub fn read(&mut self, graph: &LevelGraph, near: &[Item], far: &[Item], side: usize, segments: &mut Vec<Segment>) {
        self.leave(graph, near, side);
        for (position, &item) in far.iter().enumerate() {
            self.arrive(graph, item, position, side, |segment| segments.push(segment));
        }
    }
}
