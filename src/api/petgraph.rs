//! Graphs from the `petgraph` crate.

use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef};

use super::Graph;

impl Graph {
    /// Copies any graph of `petgraph`. Nodes and edges keep the order of its `node_references` and `edge_references`,
    /// and a node's name is its index there. Needs the `petgraph` feature.
    ///
    /// ```
    /// use ulayout::{Engine, Graph};
    ///
    /// let mut steps = petgraph::Graph::<&str, ()>::new();
    /// let (mix, bake) = (steps.add_node("mix"), steps.add_node("bake"));
    /// steps.add_edge(mix, bake, ());
    ///
    /// let graph = Graph::from_petgraph(&steps, |(_, step)| step.to_string());
    /// let drawing = Engine::new().draw(graph)?;
    /// let boxes: Vec<_> = drawing.nodes().map(|(node, _)| drawing.node(node)).collect();
    /// assert!(boxes[mix.index()].max.y < boxes[bake.index()].min.y);
    /// # Ok::<(), ulayout::Error>(())
    /// ```
    pub fn from_petgraph<G>(source: G, label: impl FnMut(G::NodeRef) -> String) -> Self
    where
        G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        Self::from_petgraph_with_edge_labels(source, label, |_| None)
    }

    /// The same, with a label on each edge for which `edge_label` gives one.
    ///
    /// ```
    /// let roads = petgraph::Graph::<(), u32>::from_edges([(0, 1, 12)]);
    /// let length = |road: petgraph::graph::EdgeReference<u32>| Some(format!("{} km", road.weight()));
    /// let graph = ulayout::Graph::from_petgraph_with_edge_labels(&roads, |_| String::new(), length);
    /// assert_eq!(graph.get(graph.edges().next().unwrap(), "label"), Some("12 km"));
    /// ```
    pub fn from_petgraph_with_edge_labels<G>(
        source: G,
        mut label: impl FnMut(G::NodeRef) -> String,
        mut edge_label: impl FnMut(G::EdgeRef) -> Option<String>,
    ) -> Self
    where
        G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let mut graph = if source.is_directed() { Self::directed() } else { Self::undirected() };
        let name = |node| source.to_index(node).to_string();
        for node in source.node_references() {
            let id = graph.add_node(&name(node.id()));
            graph.set(id, "label", label(node));
        }
        for edge in source.edge_references() {
            let [tail, head] = [edge.source(), edge.target()].map(|end| graph.add_node(&name(end)));
            let id = graph.add_edge(tail, head);
            if let Some(text) = edge_label(edge) {
                graph.set(id, "label", text);
            }
        }
        graph
    }
}
