//! The one cost that every order is judged by: its crossings, its broken constraints and its distance from the wish.
//!
//! Crossings are counted with an accumulator tree, in O(m log n) for each strip: Barth, Jünger and Mutzel, "Simple and
//! efficient bilayer cross counting" (2002), with weights and ports.

use super::strip::{Segment, StripReader, position};
use crate::layout::layered::graph::levels::{CROSSING, Item, Kind, LevelGraph, Member, Order};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{DOWN, LEFT, RIGHT, Side, UP};
use crate::support::index::IndexVec;

/// What one crossing adds to `Score::total`. All penalties are in this unit.
pub const SCALE: i64 = 256;
/// Added to the crossing cost for each row in which an edge runs through a cluster that holds neither of its ends.
pub const TRESPASS: i32 = 3 * CROSSING;
/// Added for two items that are not in the order that their constraint asks for.
pub const DISORDER: i32 = 1000 * CROSSING;
/// For each place that a segment runs sideways, with the rows centred on each other. It keeps an edge from going far
/// round to save a single crossing.
pub const SLANT: f64 = 24.0;
/// Each node is held against the wish with this many on its left, which keeps a long row linear.
const MOST_COMPARED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Score {
    /// The crossing cost: weighted crossings, broken constraints and edges in foreign clusters.
    pub crossing: i64,
    /// With the slant of the segments, and the distance from the wish.
    pub total: i64,
}

#[derive(Clone)]
pub struct Scored {
    pub order: Order,
    pub score: Score,
}

pub struct Counter {
    reader: StripReader,
    segments: Vec<Segment>,
    /// For each link or border, the number of its end among those in the near row; links of one port share it.
    stubs: IndexVec<Item, usize>,
    tree: Vec<i32>,
    positions: IndexVec<Item, usize>,
    nodes: Vec<Member>,
}

impl Counter {
    pub fn new(graph: &LevelGraph) -> Self {
        Self {
            reader: StripReader::new(graph),
            segments: Vec::new(),
            stubs: IndexVec::filled(0, graph.items()),
            tree: Vec::new(),
            positions: IndexVec::filled(0, if graph.has_constraints() { graph.items() } else { 0 }),
            nodes: Vec::new(),
        }
    }

    /// The crossings of edges with each other.
    pub fn edge_crossings(graph: &LevelGraph, order: &Order) -> u64 {
        let mut counter = Self::new(graph);
        counter.reader.weights.fill(0);
        for (id, link) in graph.links.entries() {
            counter.reader.weights[graph.link_item(id)] = link.edges as i32;
        }
        order.rows.windows(2).map(|pair| counter.strip(graph, pair, DOWN, |_, _| ()) as u64).sum()
    }

    pub fn score(&mut self, graph: &LevelGraph, order: &Order) -> Score {
        let (mut crossing, mut half_places, mut inversions) = (0, 0, 0);
        for pair in order.rows.windows(2) {
            crossing += self.strip(graph, pair, DOWN, |_, _| ());
            let slant = |segment: &Segment| {
                (2 * position(segment.near) + pair[1].len()).abs_diff(2 * position(segment.far) + pair[0].len())
            };
            half_places += self.segments.iter().map(slant).sum::<usize>();
        }
        for (level, row) in order.rows.iter().enumerate() {
            crossing += self.constraint_cost(graph, row, level) + trespasses(graph, row);
            inversions += self.pairs_against_wish(graph, row);
        }
        let penalties = inversions as i64 * graph.wish.penalty + (half_places as f64 * SLANT / 2.0) as i64;
        Score { crossing, total: crossing * (SCALE / i64::from(CROSSING)) + penalties }
    }

    /// Whether nothing is wrong that another order could mend: no edge crosses another or a foreign cluster, and no
    /// constraint is broken. An edge may cross the borders of its own clusters, and a flat edge may arch over a leaf.
    pub fn is_flawless(graph: &LevelGraph, order: &Order) -> bool {
        let mut counter = Self::new(graph);
        let has_flaw = |(level, row): (usize, &Vec<Item>)| {
            counter.constraint_cost(graph, row, level) > 0 && counter.crosses_flat_edge(graph, row, level)
        };
        Self::edge_crossings(graph, order) == 0
            && !order.rows.iter().enumerate().any(has_flaw)
            && Self::foreign_passes(graph, order) == 0
    }

    /// How often a link crosses the border of a cluster that holds neither of its ends, or stands in such a cluster.
    pub fn foreign_passes(graph: &LevelGraph, order: &Order) -> u64 {
        if graph.nesting.is_flat() {
            return 0;
        }
        let (mut reader, mut segments) = (StripReader::new(graph), Vec::new());
        let mut count = order.rows.iter().filter(|row| trespasses(graph, row) > 0).count();
        for pair in order.rows.windows(2) {
            segments.clear();
            reader.read(graph, &pair[0], &pair[1], DOWN, &mut segments);
            for border in &segments {
                let Kind::Border(cluster, LEFT) = graph.kind(border.item) else { continue };
                let crosses = |segment: &&Segment| {
                    (segment.near < border.near) != (segment.far < border.far)
                        && matches!(graph.kind(segment.item), Kind::Link(link) if graph.is_foreign(cluster, link))
                };
                count += segments.iter().filter(crosses).count();
            }
        }
        count as u64
    }

    /// `constraint_cost` has just looked at the row.
    fn crosses_flat_edge(&self, graph: &LevelGraph, row: &[Item], level: usize) -> bool {
        graph.constraints_on(level).iter().any(|constraint| {
            let [left, right] = [constraint.left, constraint.right].map(|item| self.positions[item]);
            let between = &row[left.min(right) + 1..left.max(right)];
            (constraint.ordered && left > right)
                || (constraint.joined && between.iter().any(|&item| flat_cost(graph, item) >= CROSSING))
        })
    }

    fn pairs_against_wish(&mut self, graph: &LevelGraph, row: &[Item]) -> usize {
        if graph.wish.places.is_empty() {
            return 0;
        }
        self.nodes.clear();
        self.nodes.extend(row.iter().filter_map(|&item| graph.node_of(item)));
        let against = |(place, &right): (usize, &Member)| {
            let on_the_left = &self.nodes[place.saturating_sub(MOST_COMPARED)..place];
            on_the_left.iter().filter(|&&left| graph.is_against_wish(left, right)).count()
        };
        self.nodes.iter().enumerate().map(against).sum()
    }

    /// For each item, the weight that crosses it.
    pub fn blame(&mut self, graph: &LevelGraph, order: &Order) -> IndexVec<Item, u64> {
        let mut blame = IndexVec::filled(0, graph.items());
        for (pair, side) in order.rows.windows(2).flat_map(|pair| [(pair, UP), (pair, DOWN)]) {
            self.strip(graph, pair, side, |item, crossed| blame[item] += crossed as u64);
        }
        blame
    }

    /// Of two segments that cross, `blame` hears of the one that ends further right in the row on `side`.
    #[inline]
    fn strip(&mut self, graph: &LevelGraph, rows: &[Vec<Item>], side: Side, mut blame: impl FnMut(Item, i32)) -> i64 {
        let rows = [&rows[0], &rows[1]];
        self.segments.clear();
        self.reader.read(graph, rows[side.opposite()], rows[side], side, &mut self.segments);
        let stubs = self.number_stubs(graph, rows[side.opposite()], side);
        self.tree.clear();
        self.tree.resize(stubs + 1, 0);
        let mut total = 0;
        // Stubs are numbered from the right, so a prefix sum is the weight that leaves further right.
        for meeting in self.segments.chunk_by(|a, b| a.far == b.far) {
            for segment in meeting {
                let (mut index, mut crossed) = (self.stubs[segment.item] - 1, 0);
                while index > 0 {
                    crossed += self.tree[index];
                    index &= index - 1;
                }
                blame(segment.item, crossed);
                total += i64::from(crossed) * i64::from(segment.weight);
            }
            for segment in meeting {
                let mut index = self.stubs[segment.item];
                while index <= stubs {
                    self.tree[index] += segment.weight;
                    index += index & index.wrapping_neg();
                }
            }
        }
        total
    }

    fn number_stubs(&mut self, graph: &LevelGraph, row: &[Item], side: Side) -> usize {
        let mut count = 0;
        for &item in row.iter().rev() {
            let Kind::Node(node) = graph.kind(item) else {
                count += 1;
                self.stubs[item] = count;
                continue;
            };
            let mut last_port = None;
            for &link in graph.around[side][node].iter().rev() {
                let port = Some(graph.links[link].ports[side.opposite()]);
                count += usize::from(std::mem::replace(&mut last_port, port) != port);
                self.stubs[graph.link_item(link)] = count;
            }
        }
        count
    }

    fn constraint_cost(&mut self, graph: &LevelGraph, row: &[Item], level: usize) -> i64 {
        let constraints = graph.constraints_on(level);
        if constraints.is_empty() {
            return 0;
        }
        let flat_costs = flat_cost_sums(graph, row, &mut self.positions);
        let costs = constraints.iter().map(|constraint| {
            let [left, right] = [constraint.left, constraint.right].map(|item| self.positions[item]);
            let between = flat_costs[left.max(right)] - flat_costs[left.min(right) + 1];
            i64::from(i32::from(constraint.ordered && left > right) * DISORDER + i32::from(constraint.joined) * between)
        });
        costs.sum()
    }
}

/// What it costs an edge within a row to get past the item.
pub fn flat_cost(graph: &LevelGraph, item: Item) -> i32 {
    match graph.kind(item) {
        Kind::Node(node) => {
            CROSSING * graph.around[0][node].len().min(graph.around[1][node].len()) as i32 + CROSSING / 2
        }
        Kind::Link(_) => CROSSING,
        Kind::Border(..) => 1,
    }
}

/// The flat_costs left of each slot of the row. Notes the position of each item on the way.
pub fn flat_cost_sums(graph: &LevelGraph, row: &[Item], positions: &mut IndexVec<Item, usize>) -> Vec<i32> {
    let mut sums = Vec::with_capacity(row.len() + 1);
    sums.push(0);
    for (position, &item) in row.iter().enumerate() {
        positions[item] = position;
        sums.push(sums[position] + flat_cost(graph, item));
    }
    sums
}

/// The innermost cluster around each slot of the row: before its first item, between two, and after the last.
pub fn slot_clusters<'a>(graph: &'a LevelGraph, row: &'a [Item]) -> impl Iterator<Item = Scope> + 'a {
    let after = row.iter().scan(ROOT, |inside, &item| {
        match graph.kind(item) {
            Kind::Border(cluster, LEFT) => *inside = cluster,
            Kind::Border(cluster, RIGHT) => *inside = graph.nesting.parent(cluster),
            _ => {}
        }
        Some(*inside)
    });
    [ROOT].into_iter().chain(after)
}

fn trespasses(graph: &LevelGraph, row: &[Item]) -> i64 {
    if graph.nesting.is_flat() {
        return 0;
    }
    let trespasses = |&(&item, inside): &(&Item, Scope)| matches!(graph.kind(item), Kind::Link(link) if graph.is_foreign(inside, link));
    row.iter().zip(slot_clusters(graph, row)).filter(trespasses).count() as i64 * i64::from(TRESPASS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::layered::ordering::testing::{brute_force_crossing_cost, random_order};

    #[test]
    fn agrees_with_comparing_all_pairs_of_segments() {
        for seed in 0..60 {
            let (graph, order) = random_order(seed);
            assert_eq!(Counter::new(&graph).score(&graph, &order).crossing, brute_force_crossing_cost(&graph, &order));
        }
    }
}
