//! Network simplex with the choices that `dot` makes, which decide between equally short layerings.
//!
//! The paper leaves them open. They are facts about Graphviz's implementation, from prior knowledge of it and checked
//! against its drawings:
//! - Nodes start as high as they can be. Tight arcs join them into trees, depth first, the incoming ones first.
//! - The smallest tree moves until it meets another, and so on.
//! - The first tree arc with the most negative cut value leaves, and the first with the least slack takes its place.
//!
//! The first tree takes O(m log n). Each pivot looks at every tree arc, so this is for graphs that need few.

use super::tree::Tree;
use crate::layout::layered::cycles;
use crate::layout::layered::layering::dag::{ArcId, DagNode, Indexed, Levels, PerArc, PerNode};
use crate::layout::layered::layering::longest_path;
use crate::layout::model::side::{DOWN, PerSide, Side, UP};
use crate::support::index::Id;
use crate::support::lists::Lists;

/// The optimal levels, or `None` if the pivots take more than `budget` steps.
pub(super) fn layer(dag: &Indexed, weights: &PerArc<i64>, mut budget: u64) -> Option<Levels> {
    let mut forest = Forest::new(dag, weights);
    let order = cycles::visiting_order(dag.len(), dag.arcs);
    let components = dag.components();
    let members = Lists::new(dag.len(), order.iter().map(|&node| (components[node], node)));
    for nodes in members.iter().filter(|nodes| nodes.len() > 1) {
        let mut arcs = forest.span(nodes);
        let steps = nodes.iter().map(|&node| dag.incident(node).len() as u64).sum();
        while let Some(place) = forest.leaving(&arcs) {
            budget = budget.checked_sub(steps)?;
            arcs[place] = forest.exchange(arcs[place])?;
        }
    }
    let top = forest.tree.levels.iter().copied().min().unwrap_or(0);
    Some(forest.tree.levels.iter().map(|level| (level - top) as usize).collect())
}

struct Forest<'a> {
    dag: &'a Indexed<'a>,
    /// The arcs into each node, and those out of it.
    around: PerSide<Lists<ArcId, DagNode>>,
    tree: Tree<'a>,
    is_in_tree: PerArc<bool>,
    /// The number of the tree or subtree that each node was last found in.
    marks: PerNode<usize>,
    last_mark: usize,
    /// What the last walk met: each node with the arc that led to it, and the other arcs at those nodes.
    walked: Vec<(DagNode, Option<ArcId>)>,
    passed: Vec<ArcId>,
    /// Scratch room for a walk, and for a pivot.
    path: Vec<(DagNode, Option<ArcId>, usize)>,
    changed: Vec<DagNode>,
}

impl<'a> Forest<'a> {
    fn new(dag: &'a Indexed, weights: &PerArc<i64>) -> Self {
        let ends = |side: Side| dag.arcs.entries().map(move |(id, arc)| ([arc.head, arc.tail][side], id));
        Self {
            dag,
            around: [UP, DOWN].map(|side| Lists::new(dag.len(), ends(side))),
            tree: Tree::bare(dag, weights, longest_path::room_above(dag).iter().map(|&level| level as i64).collect()),
            is_in_tree: PerArc::filled(false, dag.arcs.len()),
            marks: dag.per_node(0),
            last_mark: 0,
            walked: Vec::with_capacity(dag.len()),
            passed: Vec::new(),
            path: Vec::new(),
            changed: Vec::new(),
        }
    }

    fn slack(&self, arc: ArcId) -> i64 {
        self.tree.slack(arc)
    }

    /// Goes depth first from `start` along the arcs that `follows` accepts, those on the side `first` before the others.
    fn walk(&mut self, start: DagNode, first: Side, mut follows: impl FnMut(&mut Self, ArcId, DagNode) -> bool) {
        self.walked.clear();
        self.passed.clear();
        self.walked.push((start, None));
        let mut path = std::mem::take(&mut self.path);
        path.push((start, None, 0));
        while let Some((node, arrival, next)) = path.last_mut() {
            let [earlier, later] = [first, first.opposite()].map(|side| &self.around[side][*node]);
            let Some(&arc) = earlier.get(*next).or_else(|| later.get(*next - earlier.len())) else {
                path.pop();
                continue;
            };
            *next += 1;
            let other = self.dag.arcs[arc].other(*node);
            if *arrival != Some(arc) && follows(self, arc, other) {
                self.walked.push((other, Some(arc)));
                path.push((other, Some(arc), 0));
            } else if !self.is_in_tree[arc] {
                self.passed.push(arc);
            }
        }
        self.path = path;
    }

    /// Walks the tree from `start`, gives its nodes a new mark, and leaves in `passed` the arcs that lead out of it.
    fn mark_tree(&mut self, start: DagNode, first: Side) {
        self.walk(start, first, |forest, arc, _| forest.is_in_tree[arc]);
        self.last_mark += 1;
        self.walked.iter().for_each(|&(node, _)| self.marks[node] = self.last_mark);
        self.passed.retain(|&arc| self.marks[self.dag.arcs[arc].tail] != self.marks[self.dag.arcs[arc].head]);
    }

    /// Moves the marked tree until the arc is tight, and joins it by that arc.
    fn tighten(&mut self, arc: ArcId) {
        let shift =
            if self.marks[self.dag.arcs[arc].tail] == self.last_mark { self.slack(arc) } else { -self.slack(arc) };
        self.walked.iter().for_each(|&(node, _)| self.tree.levels[node] += shift);
        self.is_in_tree[arc] = true;
    }

    /// Spans the nodes of one component with a tight tree. Gives its arcs in the order in which they joined.
    fn span(&mut self, nodes: &[DagNode]) -> Vec<ArcId> {
        let (mut arcs, mut trees) = (Vec::with_capacity(nodes.len()), Trees::default());
        let first_mark = self.last_mark + 1;
        for &root in nodes {
            if self.marks[root] >= first_mark {
                continue;
            }
            self.last_mark += 1;
            self.marks[root] = self.last_mark;
            self.walk(root, UP, |forest, arc, other| {
                let joins = forest.marks[other] < first_mark && forest.slack(arc) == 0;
                if joins {
                    (forest.marks[other], forest.is_in_tree[arc]) = (forest.last_mark, true);
                }
                joins
            });
            arcs.extend(self.walked.iter().filter_map(|&(_, arc)| arc));
            trees.add(root, self.walked.len());
        }
        trees.make_heap();
        while let Some((root, size)) = trees.take_smallest() {
            self.mark_tree(root, DOWN);
            let Some(&arc) = self.passed.iter().min_by_key(|&&arc| self.slack(arc)) else { continue };
            self.tighten(arc);
            arcs.push(arc);
            let other = self.marks[self.dag.arcs[arc].tail].min(self.marks[self.dag.arcs[arc].head]);
            self.walked.iter().for_each(|&(node, _)| self.marks[node] = other);
            trees.grow(other - first_mark, size);
        }
        self.walk(nodes[0], DOWN, |forest, arc, _| forest.is_in_tree[arc]);
        self.tree.adopt(&self.walked);
        arcs
    }

    /// The place among `arcs` of the one to leave the tree.
    fn leaving(&self, arcs: &[ArcId]) -> Option<usize> {
        let cut_values = arcs.iter().map(|&arc| self.tree.cut_value(self.tree.child(arc))).enumerate();
        cut_values.min_by_key(|&(_, value)| value).filter(|&(_, value)| value < 0).map(|(place, _)| place)
    }

    /// Takes an arc out of the tree, and gives the one that takes its place.
    fn exchange(&mut self, leaving: ArcId) -> Option<ArcId> {
        let child = self.tree.child(leaving);
        let way = if self.dag.arcs[leaving].head == child { DOWN } else { UP };
        self.is_in_tree[leaving] = false;
        self.mark_tree(child, way);
        let stops =
            |&&arc: &&ArcId| self.marks[[self.dag.arcs[arc].head, self.dag.arcs[arc].tail][way]] == self.last_mark;
        let entering = *self.passed.iter().filter(stops).min_by_key(|&&arc| self.slack(arc))?;
        self.tighten(entering);
        let arc = &self.dag.arcs[entering];
        self.changed.clear();
        self.tree.rehang(child, [arc.head, arc.tail][way], entering, &mut self.changed);
        Some(entering)
    }
}

/// Trees in a binary heap by their sizes. Which of two equal ones comes first shows in the drawing.
#[derive(Default)]
struct Trees {
    /// The root and the size of each.
    all: Vec<(DagNode, usize)>,
    heap: Vec<usize>,
    places: Vec<usize>,
}

impl Trees {
    fn add(&mut self, root: DagNode, size: usize) {
        self.heap.push(self.all.len());
        self.places.push(self.all.len());
        self.all.push((root, size));
    }

    fn make_heap(&mut self) {
        usize::all(self.heap.len() / 2).rev().for_each(|place| self.sink(place));
    }

    /// Unless it is the last.
    fn take_smallest(&mut self) -> Option<(DagNode, usize)> {
        let smallest = (self.heap.len() > 1).then(|| self.heap.swap_remove(0))?;
        self.places[self.heap[0]] = 0;
        self.sink(0);
        Some(self.all[smallest])
    }

    fn grow(&mut self, tree: usize, by: usize) {
        self.all[tree].1 += by;
        self.sink(self.places[tree]);
    }

    fn sink(&mut self, mut place: usize) {
        let size = |trees: &Self, place: usize| trees.heap.get(place).map_or(usize::MAX, |&tree| trees.all[tree].1);
        while let Some(next) = [place, 2 * place + 1, 2 * place + 2]
            .into_iter()
            .min_by_key(|&one| size(self, one))
            .filter(|&next| next != place)
        {
            self.heap.swap(place, next);
            (self.places[self.heap[place]], self.places[self.heap[next]]) = (place, next);
            place = next;
        }
    }
}
