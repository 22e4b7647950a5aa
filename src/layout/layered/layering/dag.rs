//! The plain weighted DAG that every layering method is given.

use crate::support::disjoint::DisjointSets;
use crate::support::index::{Id, IndexVec, define_id};
use crate::support::lists::Lists;

define_id!(
    /// A node of a `Dag`, which may stand for several real nodes or for none.
    DagNode
);
define_id!(
    /// An arc of a `Dag`.
    ArcId
);

pub type PerNode<T> = IndexVec<DagNode, T>;
pub type PerArc<T> = IndexVec<ArcId, T>;
/// The level of each node; 0 is the top.
pub type Levels = PerNode<usize>;

/// Rank sets are already merged and cycles reversed. It may be empty or unconnected, and have parallel arcs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dag {
    /// In the unit of `Options::max_width`.
    pub widths: PerNode<f64>,
    pub arcs: PerArc<Arc>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub tail: DagNode,
    pub head: DagNode,
    /// The head lies at least this many levels below the tail; may be 0.
    pub min_length: usize,
    /// The cost of each level spanned; may be 0 or fractional.
    pub weight: f64,
    /// The room taken on each level passed.
    pub width: f64,
    /// False for an arc that only states a constraint: it makes no dummies and is never reversed.
    pub is_edge: bool,
}

impl Dag {
    /// A copy in which no arc points up.
    pub(super) fn oriented(dag: &Indexed, levels: &Levels) -> Self {
        let turn = |&arc: &Arc| if levels[arc.tail] > levels[arc.head] { arc.reversed() } else { arc };
        Self { widths: dag.widths.clone(), arcs: dag.arcs.iter().map(turn).collect() }
    }
}

impl Arc {
    /// An arc that costs nothing and takes no room.
    pub fn constraint(tail: DagNode, head: DagNode, min_length: usize) -> Self {
        Self { tail, head, min_length, weight: 0.0, width: 0.0, is_edge: false }
    }

    pub fn reversed(self) -> Self {
        Self { tail: self.head, head: self.tail, ..self }
    }

    /// The end that is not `node`.
    pub fn other(&self, node: DagNode) -> DagNode {
        if self.tail == node { self.head } else { self.tail }
    }

    /// By how much the arc is longer than it must be.
    pub(super) fn slack(&self, levels: &PerNode<i64>) -> i64 {
        levels[self.head] - levels[self.tail] - self.min_length as i64
    }

    /// The room taken on each level passed, which is none for a constraint.
    pub(super) fn passing_width(&self) -> f64 {
        if self.is_edge { self.width } else { 0.0 }
    }
}

/// A `Dag` with the arcs of each node at hand.
pub struct Indexed<'a> {
    pub widths: &'a PerNode<f64>,
    pub arcs: &'a PerArc<Arc>,
    /// Every node, tails before heads.
    pub order: Vec<DagNode>,
    /// The incoming arcs come first.
    incident: Lists<ArcId, DagNode>,
    in_degrees: PerNode<usize>,
}

impl<'a> Indexed<'a> {
    pub fn new(dag: &'a Dag) -> Self {
        let heads = dag.arcs.entries().map(|(id, arc)| (arc.head, id));
        let tails = dag.arcs.entries().map(|(id, arc)| (arc.tail, id));
        let incident = Lists::new(dag.widths.len(), heads.chain(tails));
        let mut in_degrees = PerNode::filled(0, dag.widths.len());
        dag.arcs.iter().for_each(|arc| in_degrees[arc.head] += 1);
        let mut indexed = Self { widths: &dag.widths, arcs: &dag.arcs, order: Vec::new(), incident, in_degrees };
        indexed.order = indexed.topological_order();
        indexed
    }

    fn topological_order(&self) -> Vec<DagNode> {
        let mut waiting = self.in_degrees.clone();
        let mut order: Vec<DagNode> = self.nodes().filter(|&node| waiting[node] == 0).collect();
        let mut next = 0;
        while let Some(&node) = order.get(next) {
            next += 1;
            for arc in self.outgoing(node) {
                waiting[arc.head] -= 1;
                if waiting[arc.head] == 0 {
                    order.push(arc.head);
                }
            }
        }
        debug_assert_eq!(order.len(), self.len(), "the arcs form a cycle");
        order
    }

    pub fn len(&self) -> usize {
        self.widths.len()
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = DagNode> + ExactSizeIterator + Clone + use<> {
        DagNode::all(self.len())
    }

    /// The same value for every node.
    pub fn per_node<T: Clone>(&self, value: T) -> PerNode<T> {
        PerNode::filled(value, self.len())
    }

    /// For each node, the first node of its connected component.
    pub fn components(&self) -> PerNode<DagNode> {
        let mut sets = DisjointSets::new(self.len());
        self.arcs.iter().for_each(|arc| sets.join(arc.tail.index(), arc.head.index()));
        self.nodes().map(|node| DagNode::new(sets.find(node.index()))).collect()
    }

    /// The mean width of the nodes that have any.
    pub fn mean_width(&self) -> f64 {
        let count = self.widths.iter().filter(|&&width| width > 0.0).count();
        if count == 0 { 1.0 } else { self.widths.iter().sum::<f64>() / count as f64 }
    }

    /// The width of the narrowest node that has any.
    pub fn narrowest_node(&self) -> f64 {
        self.widths.iter().copied().filter(|&width| width > 0.0).reduce(f64::min).unwrap_or(1.0)
    }

    /// The least room that a passing edge takes, if any takes room.
    pub fn narrowest_dummy(&self) -> Option<f64> {
        self.arcs.iter().map(Arc::passing_width).filter(|&width| width > 0.0).reduce(f64::min)
    }

    /// The room that the node's incoming edges take on a level that they all pass.
    pub fn width_in(&self, node: DagNode) -> f64 {
        self.incoming(node).map(Arc::passing_width).sum()
    }

    pub fn width_out(&self, node: DagNode) -> f64 {
        self.outgoing(node).map(Arc::passing_width).sum()
    }

    pub fn out_degree(&self, node: DagNode) -> usize {
        self.outgoing(node).filter(|arc| arc.is_edge).count()
    }

    /// Nodes and arcs together, which budgets follow.
    pub fn size(&self) -> u64 {
        (self.len() + self.arcs.len()) as u64
    }

    /// The node's arcs, the incoming ones first.
    pub fn incident(&self, node: DagNode) -> &[ArcId] {
        &self.incident[node]
    }

    pub fn incoming(&self, node: DagNode) -> impl ExactSizeIterator<Item = &'a Arc> + Clone {
        self.incident[node][..self.in_degrees[node]].iter().map(|&arc| &self.arcs[arc])
    }

    pub fn outgoing(&self, node: DagNode) -> impl ExactSizeIterator<Item = &'a Arc> + Clone {
        self.incident[node][self.in_degrees[node]..].iter().map(|&arc| &self.arcs[arc])
    }
}
