//! The spanning forest of tight arcs that network simplex pivots on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::start::Start;
use crate::layout::layered::layering::dag::{Arc, ArcId, DagNode, Indexed, PerArc, PerNode};

/// The tree arc from a node to its parent.
#[derive(Clone, Copy)]
struct Link {
    parent: DagNode,
    arc: ArcId,
    /// Whether the node is the tail of `arc`.
    is_tail: bool,
}

/// An arc from the growing tree to a node outside it. Compared field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Frontier {
    slack: i64,
    arc: ArcId,
    node: DagNode,
}

#[derive(Clone, Copy)]
struct Branch {
    /// `None` for a root.
    link: Option<Link>,
    /// Nodes in the subtree; 0 until the node has joined a tree.
    size: u32,
    /// The weight of the arcs that leave the subtree, less that of those that enter it.
    pull: i64,
}

pub struct Tree<'a> {
    arcs: &'a PerArc<Arc>,
    pub levels: PerNode<i64>,
    branches: PerNode<Branch>,
}

impl<'a> Tree<'a> {
    /// No node has joined it yet.
    pub fn bare(dag: &Indexed<'a>, weights: &PerArc<i64>, levels: PerNode<i64>) -> Self {
        let mut branches = dag.per_node(Branch { link: None, size: 0, pull: 0 });
        for (arc, weight) in dag.arcs.iter().zip(weights) {
            branches[arc.tail].pull += weight;
            branches[arc.head].pull -= weight;
        }
        Self { arcs: dag.arcs, levels, branches }
    }

    /// Takes in a tree: each node with the arc to its parent, which comes before it.
    pub fn adopt(&mut self, nodes: &[(DagNode, Option<ArcId>)]) {
        nodes.iter().for_each(|&(node, arc)| self.hang(node, arc, 1, self.branches[node].pull));
        nodes.iter().rev().for_each(|&(node, _)| self.add_to_parent(node));
    }

    fn add_to_parent(&mut self, node: DagNode) {
        let Branch { link, size, pull } = self.branches[node];
        if let Some(Link { parent, .. }) = link {
            self.branches[parent].size += size;
            self.branches[parent].pull += pull;
        }
    }

    /// Joins the trees that are tight at the start in the manner of Prim.
    pub fn tight(dag: &Indexed<'a>, weights: &PerArc<i64>, Start { levels, from_top }: Start) -> Self {
        let mut tree = Self::bare(dag, weights, levels);
        let anchor = |node: DagNode| {
            let holds = |&arc: &ArcId| (dag.arcs[arc].head == node) == from_top && tree.slack(arc) == 0;
            let tight = dag.incident(node).iter().copied().filter(holds);
            tight.max_by_key(|&arc| weights[arc])
        };
        let anchors: PerNode<_> = dag.nodes().map(anchor).collect();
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
        joined.iter().rev().for_each(|&node| tree.add_to_parent(node));
        tree
    }

    /// Spans the component that holds `root`. The tree moves as a whole, by `shift`, to make the nearest arc tight, so the
    /// levels of its nodes are kept less that shift.
    fn grow(&mut self, dag: &Indexed, root: DagNode, anchors: &PerNode<Option<ArcId>>, joined: &mut Vec<DagNode>) {
        let (mut leaving, mut entering) = (BinaryHeap::new(), BinaryHeap::new());
        let mut shift = 0;
        let mut next = Some((root, None));
        while let Some((start, arc)) = next {
            let first = joined.len();
            self.join(start, arc, shift, joined);
            let mut visited = first;
            while let Some(&node) = joined.get(visited) {
                visited += 1;
                for &arc in dag.incident(node) {
                    let other = self.arcs[arc].other(node);
                    if self.size(other) == 0 && (anchors[other] == Some(arc) || anchors[node] == Some(arc)) {
                        self.join(other, Some(arc), shift, joined);
                    }
                }
            }
            for &node in &joined[first..] {
                for &number in dag.incident(node) {
                    let arc = &self.arcs[number];
                    if self.size(arc.other(node)) == 0 {
                        let heap = if arc.tail == node { &mut leaving } else { &mut entering };
                        heap.push(Reverse(Frontier { slack: self.slack(number), arc: number, node: arc.other(node) }));
                    }
                }
            }
            let below = self.nearest(&mut leaving).map(|next| (Frontier { slack: next.slack - shift, ..next }, 1));
            let above = self.nearest(&mut entering).map(|next| (Frontier { slack: next.slack + shift, ..next }, -1));
            next = below.into_iter().chain(above).min().map(|(Frontier { slack, arc, node }, direction)| {
                shift += direction * slack;
                (node, Some(arc))
            });
        }
    }

    fn nearest(&self, heap: &mut BinaryHeap<Reverse<Frontier>>) -> Option<Frontier> {
        while self.size(heap.peek()?.0.node) > 0 {
            heap.pop();
        }
        heap.peek().map(|nearest| nearest.0)
    }

    fn join(&mut self, node: DagNode, arc: Option<ArcId>, shift: i64, joined: &mut Vec<DagNode>) {
        self.levels[node] -= shift;
        self.hang(node, arc, 1, self.branches[node].pull);
        joined.push(node);
    }

    fn hang(&mut self, node: DagNode, arc: Option<ArcId>, size: u32, pull: i64) {
        let link =
            arc.map(|arc| Link { parent: self.arcs[arc].other(node), arc, is_tail: self.arcs[arc].tail == node });
        self.branches[node] = Branch { link, size, pull };
    }

    /// Cuts off the subtree of `top` and hangs it from `entering`, whose end `inner` it holds. Lists the nodes whose
    /// cut value has `changed`.
    pub fn rehang(&mut self, top: DagNode, inner: DagNode, entering: ArcId, changed: &mut Vec<DagNode>) {
        let Branch { size, pull, .. } = self.branches[top];
        let (mut from, mut to) = (self.parent(top), Some(self.arcs[entering].other(inner)));
        while let (Some(old), Some(new)) = (from, to)
            && old != new
        {
            if self.size(old) < self.size(new) {
                let branch = &mut self.branches[old];
                (branch.size, branch.pull) = (branch.size - size, branch.pull - pull);
                changed.push(old);
                from = self.parent(old);
            } else {
                let branch = &mut self.branches[new];
                (branch.size, branch.pull) = (branch.size + size, branch.pull + pull);
                changed.push(new);
                to = self.parent(new);
            }
        }
        let (mut node, mut arc, mut size_above, mut pull_above) = (inner, entering, 0, 0);
        loop {
            let before = self.branches[node];
            self.hang(node, Some(arc), size - size_above, pull - pull_above);
            changed.push(node);
            let Some(link) = before.link.filter(|_| node != top) else { return };
            (node, arc, size_above, pull_above) = (link.parent, link.arc, before.size, before.pull);
        }
    }

    pub fn slack(&self, arc: ArcId) -> i64 {
        self.arcs[arc].slack(&self.levels)
    }

    /// What it would cost to stretch the arc from `node` to its parent by one level.
    pub fn cut_value(&self, node: DagNode) -> i64 {
        let pull = self.branches[node].pull;
        if self.is_tail(node) { pull } else { -pull }
    }

    /// Whether stretching the arc would change the total span.
    pub fn carries_flow(&self, arc: ArcId) -> bool {
        let Arc { tail, head, .. } = self.arcs[arc];
        [tail, head].into_iter().any(|end| self.parent_arc(end) == Some(arc) && self.cut_value(end) != 0)
    }

    /// The end of a tree arc that is further from the root.
    pub fn child(&self, arc: ArcId) -> DagNode {
        let Arc { tail, head, .. } = self.arcs[arc];
        if self.size(tail) < self.size(head) { tail } else { head }
    }

    pub fn parent(&self, node: DagNode) -> Option<DagNode> {
        self.branches[node].link.map(|link| link.parent)
    }

    pub fn parent_arc(&self, node: DagNode) -> Option<ArcId> {
        self.branches[node].link.map(|link| link.arc)
    }

    /// Whether the node is the tail of the arc to its parent.
    pub fn is_tail(&self, node: DagNode) -> bool {
        self.branches[node].link.is_some_and(|link| link.is_tail)
    }

    pub fn size(&self, node: DagNode) -> u32 {
        self.branches[node].size
    }
}
