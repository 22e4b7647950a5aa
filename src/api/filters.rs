//! The programs `tred`, `acyclic` and `unflatten`, as changes to a `Graph`.

use super::Graph;
use crate::dot::writer;
use crate::filters::acyclic::reverse_back_edges;
use crate::filters::reduction::{Scope, reduce};
use crate::filters::unflatten::Unflatten;
use crate::ids::NodeId;

impl Graph {
    /// Removes the edges that other paths imply, as `tred` does, and returns the tail and head of each. The ids of edges
    /// change. An undirected graph stays as it is.
    ///
    /// ```
    /// let mut graph: ulayout::Graph = "digraph { a -> b -> c; a -> c }".parse()?;
    /// assert_eq!(graph.reduce_transitively().len(), 1);
    /// assert!(!graph.to_dot().contains("a -> c"));
    /// # Ok::<(), ulayout::Error>(())
    /// ```
    pub fn reduce_transitively(&mut self) -> Vec<(NodeId, NodeId)> {
        reduce(&mut self.graph, Scope::AllEdges).dropped.iter().map(|edge| (edge.tail, edge.head)).collect()
    }

    /// Reverses edges until only loops are left of the cycles, as `acyclic` does, and returns how many. In a strict
    /// graph the ids of edges may change. An undirected graph stays as it is.
    pub fn make_acyclic(&mut self) -> usize {
        if self.graph.directed { reverse_back_edges(&mut self.graph) } else { 0 }
    }

    /// Makes a wide drawing narrower, as `unflatten` does.
    ///
    /// The edges of each node's leaves get a `minlen` from 1 to `stagger` in turn, and under `fans` so do its edges to
    /// nodes with one edge in and one out. Lone nodes are joined in chains of up to `chain` invisible edges.
    pub fn unflatten(&mut self, stagger: usize, fans: bool, chain: usize) {
        Unflatten { stagger, fans, chain }.apply(&mut self.graph);
    }

    /// The graph as DOT without positions, as those programs write it.
    pub fn to_dot(&self) -> String {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        _ = writer::write_terse(&self.graph, &mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    }
}
