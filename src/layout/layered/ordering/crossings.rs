//! What the edges of an order cross: each other, edges within a level, and the frames of clusters.

use super::accumulator::Accumulator;
use super::cost::BLEMISH;
use super::strip::{Segment, StripReader, Strips, key, position};
use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::layered::graph::levels::{
    BORDER_WEIGHT, CROSSING, Constraint, EDGE_WEIGHT, Item, Kind, LevelGraph, OWN_BORDER_WEIGHT, Order,
};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side};
use crate::support::index::IndexVec;

/// The weight that an edge counts as crossing in each row in which it runs through a cluster that holds neither of its
/// ends. More sends edges further round.
const TRESPASS: i32 = 8 * EDGE_WEIGHT;
/// The weight crossed for two items that break their constraint. No crossings make up for it.
pub const DISORDER: i32 = 1000 * EDGE_WEIGHT;

pub struct Counter {
    reader: StripReader,
    accumulator: Accumulator,
    pub strips: Strips,
    segments: Vec<Segment>,
    positions: IndexVec<Item, usize>,
    sums: Vec<i64>,
    /// Those of each cluster in the strip at hand.
    borders: IndexVec<Scope, PerSide<Option<Segment>>>,
}

impl Counter {
    pub fn new(graph: &LevelGraph) -> Self {
        let positions = IndexVec::filled(0, if graph.has_constraints() { graph.items() } else { 0 });
        let (accumulator, strips, segments, sums) = Default::default();
        Self {
            reader: StripReader::new(graph),
            accumulator,
            strips,
            segments,
            positions,
            sums,
            borders: IndexVec::filled([None; 2], graph.nesting.len()),
        }
    }

    /// Turns to an order.
    pub fn read(&mut self, graph: &LevelGraph, order: &Order) -> &mut Self {
        self.reader.read_all(graph, order, &mut self.strips);
        self
    }

    /// In crossings of two plain edges: all that the edges cross, their trespasses and the broken constraints.
    pub fn cost(&mut self, graph: &LevelGraph, order: &Order) -> f64 {
        let mut cost = 0;
        for (strip, row) in self.strips.iter_mut().zip(&order.rows) {
            cost += self.accumulator.count(strip, row.len(), graph.has_ports, |_, _| ());
        }
        if !graph.nesting.is_flat() {
            cost -= self.own_borders_crossed(graph) * i64::from(BORDER_WEIGHT - OWN_BORDER_WEIGHT);
        }
        for (level, row) in order.rows.iter().enumerate() {
            cost += self.constraint_cost(graph, row, level) + trespasses(graph, row);
        }
        cost as f64 / CROSSING
    }

    /// Of the visible edges between levels with each other.
    pub fn link_crossings(&mut self, graph: &LevelGraph, order: &Order) -> u64 {
        self.visible_crossings(graph, order, graph.has_ports)
    }

    /// Without `minds_ports`, edges that share a node do not cross there.
    fn visible_crossings(&mut self, graph: &LevelGraph, order: &Order, minds_ports: bool) -> u64 {
        let visible = |segment: &Segment| {
            let Kind::Link(link) = graph.kind(segment.item) else { return None };
            let far = if minds_ports { segment.far } else { key(position(segment.far), CENTRE_PORT) };
            Some(Segment { weight: graph.links[link].visible as i32, far, ..*segment })
        };
        let mut count = 0;
        for (strip, row) in self.strips.iter().zip(&order.rows) {
            self.segments.clear();
            self.segments.extend(strip.iter().filter_map(visible));
            count += self.accumulator.count(&mut self.segments, row.len(), minds_ports, |_, _| ());
        }
        count as u64
    }

    /// What a reader can see to be wrong: the crossings of visible edges, and the constraints that are broken.
    /// Crossings among the ports of one node are left out, since the router avoids many of them.
    pub fn visible_faults(&mut self, graph: &LevelGraph, order: &Order) -> u64 {
        let mut faults = self.visible_crossings(graph, order, false);
        let mut arches = 0;
        for (level, row) in order.rows.iter().enumerate().filter(|&(level, _)| !graph.constraints_on(level).is_empty())
        {
            let constraints = graph.constraints_on(level);
            // An arch takes the side on which fewer edges leave what it spans.
            let [above, below] = BOTH.map(|side| {
                self.sum_up(row, |item| visible_edges(graph, item, side));
                constraints.iter().map(|constraint| self.between(constraint)).collect::<Vec<_>>()
            });
            self.sum_up(row, |item| graph.node_of(item).is_some().into());
            arches +=
                constraints.iter().filter(|one| one.weight == EDGE_WEIGHT && self.between(one) > 0).count() as u64;
            for (constraint, crossed) in constraints.iter().zip(above.into_iter().zip(below)) {
                faults += if constraint.weight == EDGE_WEIGHT { crossed.0.min(crossed.1) as u64 } else { 0 };
                faults += if self.is_broken(constraint) { (DISORDER / EDGE_WEIGHT) as u64 } else { 0 };
            }
        }
        // In an order that is otherwise sound, the author meant a single edge to arch over other nodes.
        if faults == 0 && arches < 2 { 0 } else { faults + arches }
    }

    /// For each link, the weight that crosses it.
    pub fn blame(&mut self, graph: &LevelGraph, order: &Order, blame: &mut IndexVec<Item, i64>) {
        blame.fill(0);
        for (strip, row) in self.strips.iter_mut().zip(&order.rows) {
            let mut note = |segment: &Segment, crossed: i64| blame[segment.item] += crossed;
            if self.accumulator.count(strip, row.len(), graph.has_ports, &mut note) == 0 {
                continue;
            }
            // In the mirror image, each segment comes after those that it came before.
            let last = key(row.len(), 0) - 1;
            let mirrored = |segment: &Segment| Segment { near: last - segment.near, far: !segment.far, ..*segment };
            self.segments.clear();
            self.segments.extend(strip.iter().rev().map(mirrored));
            self.accumulator.count(&mut self.segments, row.len(), graph.has_ports, note);
        }
    }

    /// The weight of the links that cross a border of a cluster that holds one of their ends.
    fn own_borders_crossed(&mut self, graph: &LevelGraph) -> i64 {
        let mut weight = 0;
        for strip in &self.strips {
            let borders = strip.iter().filter_map(|segment| match graph.kind(segment.item) {
                Kind::Border(cluster, side) => Some((cluster, side, segment)),
                _ => None,
            });
            borders.clone().for_each(|(cluster, side, segment)| self.borders[cluster][side] = Some(*segment));
            for segment in strip {
                let Kind::Link(link) = graph.kind(segment.item) else { continue };
                let [upper, lower] = graph.links[link].ends.map(|end| graph.nodes[end].cluster);
                let below =
                    graph.nesting.outwards(lower).take_while(|&cluster| !graph.nesting.contains(cluster, upper));
                let own =
                    graph.nesting.outwards(upper).chain(below).flat_map(|cluster| self.borders[cluster]).flatten();
                let crossed = own.filter(|border| (segment.near < border.near) != (segment.far < border.far)).count();
                weight += i64::from(segment.weight) * crossed as i64;
            }
            borders.for_each(|(cluster, side, _)| self.borders[cluster][side] = None);
        }
        weight
    }

    fn constraint_cost(&mut self, graph: &LevelGraph, row: &[Item], level: usize) -> i64 {
        let constraints = graph.constraints_on(level);
        if constraints.is_empty() {
            return 0;
        }
        self.sum_up(row, |item| obstacle(graph, item).into());
        let cost = |constraint: &Constraint| {
            let disorder = if self.is_broken(constraint) { DISORDER * EDGE_WEIGHT } else { 0 };
            i64::from(disorder) + i64::from(constraint.weight) * self.between(constraint)
        };
        constraints.iter().map(cost).sum()
    }

    /// Notes the position of each item, and the sum of `value` left of each slot.
    fn sum_up(&mut self, row: &[Item], value: impl Fn(Item) -> i64) {
        self.sums.clear();
        self.sums.push(0);
        for (position, &item) in row.iter().enumerate() {
            self.positions[item] = position;
            self.sums.push(self.sums[position] + value(item));
        }
    }

    fn between(&self, constraint: &Constraint) -> i64 {
        let [one, other] = [constraint.left, constraint.right].map(|item| self.positions[item]);
        self.sums[one.max(other)] - self.sums[one.min(other) + 1]
    }

    fn is_broken(&self, constraint: &Constraint) -> bool {
        constraint.ordered && self.positions[constraint.left] > self.positions[constraint.right]
    }
}

/// Those that leave the item towards `side`.
fn visible_edges(graph: &LevelGraph, item: Item, side: Side) -> i64 {
    match graph.kind(item) {
        Kind::Node(node) => graph.around[side][node].iter().map(|&link| i64::from(graph.links[link].visible)).sum(),
        Kind::Link(link) => graph.links[link].visible.into(),
        Kind::Border(..) => 0,
    }
}

/// The weight that an edge within a row crosses to get past the item. Arching over a node counts as half an edge.
pub fn obstacle(graph: &LevelGraph, item: Item) -> i32 {
    match graph.kind(item) {
        Kind::Node(node) => {
            let fewer = BOTH.map(|side| graph.around[side][node].len()).into_iter().min().unwrap_or(0);
            EDGE_WEIGHT * fewer as i32 + EDGE_WEIGHT / 2
        }
        Kind::Link(link) => graph.links[link].weight(),
        Kind::Border(..) => EDGE_WEIGHT / 4,
    }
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

/// The weight that a link counts as crossing for passing a row inside a cluster that holds so many of its ends.
#[inline]
pub fn passing_price(ends_within: usize) -> i32 {
    // In a cluster that holds only one, it widens the frame.
    [TRESPASS, (BLEMISH * EDGE_WEIGHT as f32) as i32, 0][ends_within]
}

fn trespasses(graph: &LevelGraph, row: &[Item]) -> i64 {
    if graph.nesting.is_flat() {
        return 0;
    }
    let cost = |(&item, inside): (&Item, Scope)| match graph.kind(item) {
        Kind::Link(link) => i64::from(graph.links[link].weight() * passing_price(graph.ends_within(link)(inside))),
        _ => 0,
    };
    row.iter().zip(slot_clusters(graph, row)).map(cost).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::layered::ordering::testing::{brute_force_crossing_cost, random_order};

    #[test]
    fn agrees_with_comparing_all_pairs_of_segments() {
        for seed in 0..60 {
            let (graph, order) = random_order(seed);
            let counted = Counter::new(&graph).read(&graph, &order).cost(&graph, &order);
            assert_eq!(counted, brute_force_crossing_cost(&graph, &order));
        }
    }
}
