//! Sorts a row by keys, while clusters stay whole and constraints hold.
//!
//! Forster, "Applying crossing reduction strategies to layered compound graphs" (2002): each cluster sorts its own
//! children, and counts as one child, at the mean of its keys, in the cluster around it. Clusters that go on from the
//! row before keep the order that they have there, so their borders never cross.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::strip::StripReader;
use crate::layout::layered::graph::levels::Order;
use crate::layout::layered::graph::levels::{Constraint, Item, Kind, LevelGraph};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::DOWN;
use crate::layout::model::side::LEFT;
use crate::support::index::IndexVec;
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// A node or link, or a whole cluster under the name of its left border.
#[derive(Clone, Copy)]
struct Child {
    parent: Scope,
    key: f32,
    item: Item,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f32,
    count: f32,
    /// Where the cluster's children start among all children.
    first_child: usize,
}

pub struct Sorter {
    children: Vec<Child>,
    packed: Vec<u64>,
    tallies: IndexVec<Scope, Tally>,
    /// For each cluster, a key that goes before those of its items; NaN for none.
    pub cluster_keys: IndexVec<Scope, f32>,
}

impl Sorter {
    pub fn new(graph: &LevelGraph) -> Self {
        let clusters = graph.nesting.len();
        let (tallies, cluster_keys) =
            (IndexVec::filled(Tally::default(), clusters), IndexVec::filled(f32::NAN, clusters));
        Self { children: Vec::new(), packed: Vec::new(), tallies, cluster_keys }
    }

    /// Sorts every row from the top down. `key` is asked with a level, a position and the item there.
    pub fn sort_all(&mut self, graph: &LevelGraph, order: &mut Order, key: impl Fn(usize, usize, Item) -> f32) {
        let (mut reader, mut keys) = (StripReader::new(graph), Vec::new());
        reader.leave(graph, &[], DOWN);
        for (level, row) in order.rows.iter_mut().enumerate() {
            keys.clear();
            keys.extend(row.iter().enumerate().map(|(position, &item)| key(level, position, item)));
            self.sort(graph, row, level, &keys, &reader);
            reader.leave(graph, row, DOWN);
        }
    }

    /// `keys` run beside `row`; an item whose key is NaN stays where it is. Only with clusters may they be negative.
    /// `before` has just left the row that fixes the order of clusters.
    pub fn sort(&mut self, graph: &LevelGraph, row: &mut Vec<Item>, level: usize, keys: &[f32], before: &StripReader) {
        let constraints = graph.constraints_on(level);
        if graph.nesting.is_flat() && constraints.is_empty() {
            return self.sort_plainly(row, keys);
        }
        self.gather(graph, row, keys);
        self.children.order_by(|a, b| a.parent.cmp(&b.parent).then(a.key.total_cmp(&b.key)));
        let mut lifted: Vec<_> = constraints
            .iter()
            .filter(|constraint| constraint.ordered)
            .map(|constraint| lift(graph, constraint))
            .collect();
        lifted.order_by_key(|&(parent, _)| parent);
        let mut start = 0;
        for siblings in self.children.chunk_by_mut(|a, b| a.parent == b.parent) {
            let parent = siblings[0].parent;
            self.tallies[parent].first_child = start;
            start += siblings.len();
            let own = &lifted[lifted.partition_point(|constraint| constraint.0 < parent)
                ..lifted.partition_point(|constraint| constraint.0 <= parent)];
            honour_constraints(siblings, own);
            keep_cluster_order(graph, siblings, before);
        }
        self.unfold(graph, row);
    }

    fn sort_plainly(&mut self, row: &mut [Item], keys: &[f32]) {
        // The bits of a float that is not negative sort as the float does.
        let keyed = keys.iter().enumerate().filter(|(_, key)| !key.is_nan());
        self.packed.clear();
        self.packed.extend(keyed.clone().map(|(position, key)| u64::from(key.to_bits()) << 32 | position as u64));
        self.packed.sort_unstable();
        self.packed.iter_mut().for_each(|packed| *packed = u64::from(row[*packed as u32 as usize].0));
        for ((position, _), &item) in keyed.zip(&self.packed) {
            row[position] = Item(item as u32);
        }
    }

    fn gather(&mut self, graph: &LevelGraph, row: &[Item], keys: &[f32]) {
        self.children.clear();
        let mut clusters = Vec::new();
        let mut last_key = 0.0;
        for (&item, &key) in row.iter().zip(keys) {
            last_key = if key.is_nan() { last_key } else { key };
            if let Kind::Border(cluster, LEFT) = graph.kind(item) {
                // Next to no weight: the border's key only decides for a cluster that is empty in this row.
                self.tallies[cluster] = Tally { sum: last_key * 1e-3, count: 1e-3, first_child: usize::MAX };
                clusters.push(cluster);
            }
        }
        self.tallies[ROOT].first_child = usize::MAX;
        last_key = 0.0;
        for (&item, &key) in row.iter().zip(keys) {
            last_key = if key.is_nan() { last_key } else { key };
            if matches!(graph.kind(item), Kind::Node(_) | Kind::Link(_)) {
                let parent = graph.home(item);
                self.children.push(Child { parent, key: last_key, item });
                self.tallies[parent].sum += if key.is_nan() { 0.0 } else { key };
                self.tallies[parent].count += f32::from(!key.is_nan());
            }
        }
        clusters.order();
        for &cluster in clusters.iter().rev() {
            let (parent, tally) = (graph.nesting.parent(cluster), self.tallies[cluster]);
            self.tallies[parent].sum += tally.sum;
            self.tallies[parent].count += tally.count;
        }
        for cluster in clusters {
            let (given, tally) = (self.cluster_keys[cluster], self.tallies[cluster]);
            let key = if given.is_nan() { tally.sum / tally.count } else { given };
            self.children.push(Child { parent: graph.nesting.parent(cluster), key, item: graph.borders(cluster)[0] });
        }
    }

    fn unfold(&self, graph: &LevelGraph, row: &mut Vec<Item>) {
        row.clear();
        let first_child = |cluster: Scope| self.tallies[cluster].first_child;
        let mut open = vec![(ROOT, first_child(ROOT))];
        while let Some((cluster, next)) = open.pop() {
            match self.children.get(next).filter(|child| child.parent == cluster) {
                Some(child) => {
                    row.push(child.item);
                    open.push((cluster, next + 1));
                    if let Kind::Border(inner, LEFT) = graph.kind(child.item) {
                        open.push((inner, first_child(inner)));
                    }
                }
                None if cluster != ROOT => row.push(graph.borders(cluster)[1]),
                None => {}
            }
        }
    }
}

/// The cluster in which a constraint is decided, and the two children of it that hold the constraint's items.
fn lift(graph: &LevelGraph, constraint: &Constraint) -> (Scope, [Item; 2]) {
    let parent = graph.nesting.common(graph.home(constraint.left), graph.home(constraint.right));
    let child = |item: Item| {
        let outermost = graph.nesting.outwards(graph.home(item)).take_while(|&cluster| cluster != parent).last();
        outermost.map_or(item, |cluster| graph.borders(cluster)[0])
    };
    (parent, [child(constraint.left), child(constraint.right)])
}

/// Deals the constrained children into the places that they hold, in a topological order that otherwise follows their keys.
fn honour_constraints(siblings: &mut [Child], constraints: &[(Scope, [Item; 2])]) {
    if constraints.is_empty() {
        return;
    }
    let place_of: FxHashMap<Item, usize> =
        siblings.iter().enumerate().map(|(place, child)| (child.item, place)).collect();
    let pairs: Vec<(usize, usize)> =
        constraints.iter().map(|(_, [left, right])| (place_of[left], place_of[right])).collect();
    let followers = Lists::new(siblings.len(), pairs.iter().copied());
    let mut waiting = vec![0i32; siblings.len()];
    pairs.iter().for_each(|&(_, right)| waiting[right] += 1);
    let constrained: Vec<usize> =
        (0..siblings.len()).filter(|&place| waiting[place] > 0 || !followers[place].is_empty()).collect();
    let mut ready: BinaryHeap<_> =
        constrained.iter().copied().filter(|&place| waiting[place] == 0).map(Reverse).collect();
    let mut on_cycles = constrained.iter().copied();
    let mut dealt = Vec::with_capacity(constrained.len());
    while let Some(place) = ready.pop().map(|next| next.0).or_else(|| on_cycles.find(|&place| waiting[place] > 0)) {
        waiting[place] = 0;
        dealt.push(siblings[place]);
        for &follower in &followers[place] {
            waiting[follower] -= 1;
            if waiting[follower] == 0 {
                ready.push(Reverse(follower));
            }
        }
    }
    for (place, child) in constrained.into_iter().zip(dealt) {
        siblings[place] = child;
    }
}

fn keep_cluster_order(graph: &LevelGraph, siblings: &mut [Child], before: &StripReader) {
    let goes_on =
        |child: &Child| matches!(graph.kind(child.item), Kind::Border(cluster, LEFT) if before.has_met(cluster));
    let mut clusters: Vec<Child> = siblings.iter().copied().filter(goes_on).collect();
    clusters.order_by_key(|child| before.left_at(child.item));
    for (place, cluster) in siblings.iter_mut().filter(|child| goes_on(child)).zip(clusters) {
        *place = cluster;
    }
}
