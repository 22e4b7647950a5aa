//! The spanning forest of tight arcs that network simplex pivots on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::layout::layered::layering::dag::{Arc, Indexed};
use crate::layout::layered::layering::longest_path;
use crate::layout::layered::layering::measure::weighted_span;

pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Branch {
    parent: u32,
    arc: u32,
    /// Nodes in the subtree; 0 until the node has joined a tree.
    size: u32,
    /// Whether the node is the tail of `arc`.
    is_tail: bool,
    /// The weight of the arcs that leave the subtree, less that of those that enter it.
    pull: i64,
}

pub struct Tree<'a> {
    arcs: &'a [Arc],
    pub levels: Vec<i64>,
    branches: Vec<Branch>,
}

impl<'a> Tree<'a> {
    /// Starts from the shorter of the two longest-path layerings, and joins its trees in the manner of Prim.
    pub fn tight(dag: &Indexed<'a>, weights: &[i64]) -> Self {
        let (high, low) = (longest_path::room_above(dag), longest_path::layer(dag));
        let from_top = weighted_span(dag.arcs, &high) <= weighted_span(dag.arcs, &low);
        let levels = if from_top { high } else { low }.into_iter().map(i64::from).collect();
        let unjoined = Branch { parent: NONE, arc: NONE, size: 0, is_tail: false, pull: 0 };
        let mut tree = Self { arcs: dag.arcs, levels, branches: vec![unjoined; dag.len()] };

        let anchor = |node: u32| {
            let holds = |&arc: &u32| (dag.arcs[arc as usize].head == node) == from_top && tree.slack(arc) == 0;
            let tight = dag.incident(node).iter().copied().filter(holds);
            tight.max_by_key(|&arc| weights[arc as usize]).unwrap_or(NONE)
        };
        let anchors: Vec<u32> = dag.nodes().map(anchor).collect();
        let mut roots = dag.order.clone();
        if !from_top {
            roots.reverse();
        }
        let mut joined = Vec::with_capacity(dag.len());
        for root in roots {
            if tree.size(root) == 0 {
                tree.grow(dag, root, &anchors, &mut joined);
            }
        }

        for (arc, weight) in dag.arcs.iter().zip(weights) {
            tree.branches[arc.tail as usize].pull += weight;
            tree.branches[arc.head as usize].pull -= weight;
        }
        for &node in joined.iter().rev() {
            let Branch { parent, size, pull, .. } = tree.branches[node as usize];
            if parent != NONE {
                tree.branches[parent as usize].size += size;
                tree.branches[parent as usize].pull += pull;
            }
        }
        tree
    }

    /// Spans the part that holds `root`. The tree moves as a whole, by `shift`, to make the nearest arc tight, so the
    /// levels of its nodes are kept less that shift.
    fn grow(&mut self, dag: &Indexed, root: u32, anchors: &[u32], joined: &mut Vec<u32>) {
        let (mut leaving, mut entering) = (BinaryHeap::new(), BinaryHeap::new());
        let mut shift = 0;
        let mut next = Some((root, NONE));
        while let Some((start, arc)) = next {
            let first = joined.len();
            self.join(start, arc, shift, joined);
            let mut visited = first;
            while let Some(&node) = joined.get(visited) {
                visited += 1;
                for &arc in dag.incident(node) {
                    let other = self.arcs[arc as usize].other(node);
                    if self.size(other) == 0 && (anchors[other as usize] == arc || anchors[node as usize] == arc) {
                        self.join(other, arc, shift, joined);
                    }
                }
            }
            for &node in &joined[first..] {
                for &number in dag.incident(node) {
                    let arc = &self.arcs[number as usize];
                    if self.size(arc.other(node)) == 0 {
                        let heap = if arc.tail == node { &mut leaving } else { &mut entering };
                        heap.push(Reverse((self.slack(number), number, arc.other(node))));
                    }
                }
            }
            let below = self.nearest(&mut leaving).map(|(slack, arc, node)| (slack - shift, arc, node, 1));
            let above = self.nearest(&mut entering).map(|(slack, arc, node)| (slack + shift, arc, node, -1));
            next = below.into_iter().chain(above).min().map(|(slack, arc, node, direction)| {
                shift += direction * slack;
                (node, arc)
            });
        }
    }

    fn nearest(&self, heap: &mut BinaryHeap<Reverse<(i64, u32, u32)>>) -> Option<(i64, u32, u32)> {
        while self.size(heap.peek()?.0.2) > 0 {
            heap.pop();
        }
        heap.peek().map(|nearest| nearest.0)
    }

    fn join(&mut self, node: u32, arc: u32, shift: i64, joined: &mut Vec<u32>) {
        self.levels[node as usize] -= shift;
        self.hang(node, arc, 1, 0);
        joined.push(node);
    }

    fn hang(&mut self, node: u32, arc: u32, size: u32, pull: i64) {
        let (parent, is_tail) =
            self.arcs.get(arc as usize).map_or((NONE, false), |arc| (arc.other(node), arc.tail == node));
        self.branches[node as usize] = Branch { parent, arc, size, is_tail, pull };
    }

    /// Cuts off the subtree of `top` and hangs it from `entering`, whose end `inner` it holds. Lists the nodes whose
    /// cut value has `changed`.
    pub fn rehang(&mut self, top: u32, inner: u32, entering: u32, changed: &mut Vec<u32>) {
        let Branch { parent: mut old, size, pull, .. } = self.branches[top as usize];
        let mut new = self.arcs[entering as usize].other(inner);
        while old != new {
            if self.size(old) < self.size(new) {
                let branch = &mut self.branches[old as usize];
                (branch.size, branch.pull) = (branch.size - size, branch.pull - pull);
                changed.push(std::mem::replace(&mut old, branch.parent));
            } else {
                let branch = &mut self.branches[new as usize];
                (branch.size, branch.pull) = (branch.size + size, branch.pull + pull);
                changed.push(std::mem::replace(&mut new, branch.parent));
            }
        }
        let (mut node, mut arc, mut size_above, mut pull_above) = (inner, entering, 0, 0);
        loop {
            let before = self.branches[node as usize];
            self.hang(node, arc, size - size_above, pull - pull_above);
            changed.push(node);
            if node == top {
                return;
            }
            (node, arc, size_above, pull_above) = (before.parent, before.arc, before.size, before.pull);
        }
    }

    pub fn slack(&self, arc: u32) -> i64 {
        self.arcs[arc as usize].slack(&self.levels)
    }

    /// What it would cost to stretch the arc from `node` to its parent by one level.
    pub fn cut_value(&self, node: u32) -> i64 {
        let branch = &self.branches[node as usize];
        if branch.is_tail { branch.pull } else { -branch.pull }
    }

    /// Whether stretching the arc would change the total span.
    pub fn carries_flow(&self, arc: u32) -> bool {
        let Arc { tail, head, .. } = self.arcs[arc as usize];
        [tail, head].into_iter().any(|end| self.parent_arc(end) == arc && self.cut_value(end) != 0)
    }

    pub fn parent(&self, node: u32) -> u32 {
        self.branches[node as usize].parent
    }

    pub fn parent_arc(&self, node: u32) -> u32 {
        self.branches[node as usize].arc
    }

    pub fn size(&self, node: u32) -> u32 {
        self.branches[node as usize].size
    }
}
