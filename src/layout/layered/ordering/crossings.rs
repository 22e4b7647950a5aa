//! Counts crossings with an accumulator tree, in O(m log n) for each strip.
//!
//! Barth, Jünger and Mutzel, "Simple and efficient bilayer cross counting" (2002), with weights and ports.

use super::strip::{Segment, StripReader};
use crate::layout::layered::graph::levels::{CROSSING, DOWN, Item, Kind, LevelGraph, Order, UP};

/// For each row in which an edge runs through a cluster that holds neither of its ends.
pub const TRESPASS: i32 = 3 * CROSSING;
/// For two items that are not in the order that their tie asks for.
pub const DISORDER: i32 = 1000 * CROSSING;

pub struct Counter {
    reader: StripReader,
    segments: Vec<Segment>,
    /// For each wire, the number of its stub among those of the near row; wires of one port share it.
    stubs: Vec<u32>,
    tree: Vec<i32>,
    positions: Vec<u32>,
}

impl Counter {
    pub fn new(graph: &LevelGraph) -> Self {
        let items = graph.items();
        let positions = vec![0; if graph.ties.len() > 0 { items } else { 0 }];
        Self {
            reader: StripReader::new(graph),
            segments: Vec::new(),
            stubs: vec![0; items],
            tree: Vec::new(),
            positions,
        }
    }

    /// The crossings of edges with each other.
    pub fn edge_crossings(graph: &LevelGraph, order: &Order) -> u64 {
        let mut counter = Self::new(graph);
        counter.reader.weights.fill(0);
        for (index, link) in graph.links.iter().enumerate() {
            counter.reader.weights[graph.link_item(index as u32) as usize] = link.edges as i32;
        }
        order.rows.windows(2).map(|pair| counter.strip(graph, pair, DOWN, |_, _| ()) as u64).sum()
    }

    /// Weighted crossings, and the price of broken ties and of edges in foreign clusters.
    pub fn tangle(&mut self, graph: &LevelGraph, order: &Order) -> i64 {
        let mut total: i64 = order.rows.windows(2).map(|pair| self.strip(graph, pair, DOWN, |_, _| ())).sum();
        for (level, row) in order.rows.iter().enumerate() {
            total += self.strained_ties(graph, row, level) + trespasses(graph, row);
        }
        total
    }

    /// For each item, the weight that crosses it.
    pub fn blame(&mut self, graph: &LevelGraph, order: &Order) -> Vec<u64> {
        let mut blame = vec![0; graph.items()];
        for (pair, side) in order.rows.windows(2).flat_map(|pair| [(pair, UP), (pair, DOWN)]) {
            self.strip(graph, pair, side, |wire, crossed| blame[wire as usize] += crossed as u64);
        }
        blame
    }

    /// Of two wires that cross, `blame` hears of the one that ends further right in the row on `side`.
    #[inline]
    fn strip(&mut self, graph: &LevelGraph, rows: &[Vec<Item>], side: usize, mut blame: impl FnMut(Item, i32)) -> i64 {
        self.segments.clear();
        self.reader.read(graph, &rows[1 - side], &rows[side], side, &mut self.segments);
        let stubs = self.number_stubs(graph, &rows[1 - side], side);
        self.tree.clear();
        self.tree.resize(stubs + 1, 0);
        let mut total = 0;
        // Stubs are numbered from the right, so a prefix sum is the weight that leaves further right.
        for meeting in self.segments.chunk_by(|a, b| a.far == b.far) {
            for segment in meeting {
                let (mut index, mut crossed) = (self.stubs[segment.wire as usize] as usize - 1, 0);
                while index > 0 {
                    crossed += self.tree[index];
                    index &= index - 1;
                }
                blame(segment.wire, crossed);
                total += i64::from(crossed) * i64::from(segment.weight);
            }
            for segment in meeting {
                let mut index = self.stubs[segment.wire as usize] as usize;
                while index <= stubs {
                    self.tree[index] += segment.weight;
                    index += index & index.wrapping_neg();
                }
            }
        }
        total
    }

    fn number_stubs(&mut self, graph: &LevelGraph, row: &[Item], side: usize) -> usize {
        let mut count = 0;
        for &item in row.iter().rev() {
            let Kind::Node(node) = graph.kind(item) else {
                count += 1;
                self.stubs[item as usize] = count;
                continue;
            };
            let mut last_port = None;
            for &link in graph.around[side][node].iter().rev() {
                let port = Some(graph.links[link as usize].ports[1 - side]);
                count += u32::from(std::mem::replace(&mut last_port, port) != port);
                self.stubs[graph.link_item(link) as usize] = count;
            }
        }
        count as usize
    }

    fn strained_ties(&mut self, graph: &LevelGraph, row: &[Item], level: usize) -> i64 {
        let ties = graph.ties_on(level);
        if ties.is_empty() {
            return 0;
        }
        let hurdles = hurdle_sums(graph, row, &mut self.positions);
        let strain = ties.iter().map(|tie| {
            let [left, right] = [tie.left, tie.right].map(|item| self.positions[item as usize] as usize);
            let between = hurdles[left.max(right)] - hurdles[left.min(right) + 1];
            i64::from(i32::from(tie.ordered && left > right) * DISORDER + i32::from(tie.joined) * between)
        });
        strain.sum()
    }
}

/// What it costs an edge within a row to get past the item.
pub fn hurdle(graph: &LevelGraph, item: Item) -> i32 {
    match graph.kind(item) {
        Kind::Node(node) => CROSSING * graph.around[0][node].len().min(graph.around[1][node].len()) as i32 + CROSSING,
        Kind::Link(_) => CROSSING,
        Kind::Left(_) | Kind::Right(_) => 1,
    }
}

/// The hurdles left of each slot of the row. Notes the position of each item on the way.
pub fn hurdle_sums(graph: &LevelGraph, row: &[Item], positions: &mut [u32]) -> Vec<i32> {
    let mut sums = Vec::with_capacity(row.len() + 1);
    sums.push(0);
    for (position, &item) in row.iter().enumerate() {
        positions[item as usize] = position as u32;
        sums.push(sums[position] + hurdle(graph, item));
    }
    sums
}

/// The innermost cluster around each slot of the row: before its first item, between two, and after the last.
pub fn slot_clusters<'a>(graph: &'a LevelGraph, row: &'a [Item]) -> impl Iterator<Item = u32> + 'a {
    let after = row.iter().scan(0, |inside, &item| {
        match graph.kind(item) {
            Kind::Left(cluster) => *inside = cluster,
            Kind::Right(cluster) => *inside = graph.nesting.parent(cluster),
            _ => {}
        }
        Some(*inside)
    });
    [0].into_iter().chain(after)
}

fn trespasses(graph: &LevelGraph, row: &[Item]) -> i64 {
    if graph.nesting.is_flat() {
        return 0;
    }
    let trespasses = |&(&item, inside): &(&Item, u32)| matches!(graph.kind(item), Kind::Link(link) if graph.is_foreign(inside, link));
    row.iter().zip(slot_clusters(graph, row)).filter(trespasses).count() as i64 * i64::from(TRESPASS)
}
