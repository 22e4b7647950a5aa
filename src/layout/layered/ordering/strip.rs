//! The segments between two adjacent rows, read off the rows themselves.

use crate::layout::edges::ports::{CENTRE_PORT, PORT_RANGE};
use crate::layout::layered::graph::levels::{BORDER_WEIGHT, Item, Kind, LevelGraph, LinkId, Order};
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{DOWN, PerSide, Side};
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

#[inline]
pub fn port(key: Key) -> u32 {
    key % PORT_RANGE
}

/// The segments below each row but the last, from the upper row to the lower, in the order of their lower ends.
pub type Strips = Vec<Vec<Segment>>;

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
    weights: IndexVec<Item, i32>,
    ports: IndexVec<LinkId, PerSide<u32>>,
}

impl StripReader {
    pub fn new(graph: &LevelGraph) -> Self {
        let mut weights = vec![0; graph.nodes.len()];
        weights.extend(graph.links.iter().map(|link| link.weight()));
        weights.resize(graph.items(), BORDER_WEIGHT);
        let (leaves, met) = (IndexVec::filled(0, graph.items()), IndexVec::filled(0, graph.nesting.len()));
        Self {
            leaves,
            met,
            reading: 0,
            weights: weights.into(),
            ports: graph.links.iter().map(|link| link.ports).collect(),
        }
    }

    pub fn read_all(&mut self, graph: &LevelGraph, order: &Order, strips: &mut Strips) {
        if graph.has_ports {
            self.ports.clone_from(&order.ports);
        }
        strips.resize(order.rows.len() - 1, Vec::new());
        for (strip, rows) in strips.iter_mut().zip(order.rows.windows(2)) {
            strip.clear();
            strip.reserve(rows[0].len() + rows[1].len());
            self.read(graph, &rows[0], &rows[1], DOWN, strip);
        }
    }

    /// Notes where segments leave `near` towards `side`.
    #[inline]
    pub fn leave(&mut self, graph: &LevelGraph, near: &[Item], side: Side) {
        self.reading = self.reading.wrapping_add(1);
        for (position, &item) in near.iter().enumerate() {
            match graph.kind(item) {
                Kind::Node(node) => {
                    for &link in &graph.around[side][node] {
                        let port = self.ports[link][side.opposite()];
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
            visit(Segment { near: self.leaves[item], far: key(position, port), item, weight: self.weights[item] });
        };
        match graph.kind(item) {
            Kind::Node(node) => {
                for &link in &graph.around[side.opposite()][node] {
                    emit(graph.link_item(link), self.ports[link][side]);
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
