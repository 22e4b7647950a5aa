//! Reads a graph back, whether it was parsed or built in code.

use super::{Graph, Object, SubgraphId};
use crate::graph::{self, Attributes, ROOT};
use crate::ids::{EdgeId, NodeId};

impl Graph {
    /// Whether it is a `digraph`.
    pub fn is_directed(&self) -> bool {
        self.graph.directed
    }

    /// Every node, in the order of creation.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.graph.nodes.len()).map(NodeId::new)
    }

    /// Every edge, in the order of creation.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeId> + use<> {
        (0..self.graph.edges.len()).map(EdgeId::new)
    }

    /// Every subgraph, each after its parent.
    pub fn subgraphs(&self) -> impl ExactSizeIterator<Item = SubgraphId> + use<> {
        (ROOT + 1..self.graph.subgraphs.len()).map(SubgraphId)
    }

    /// The tail and the head of an edge. Its ports are the attributes `tailport` and `headport`.
    pub fn ends(&self, edge: EdgeId) -> (NodeId, NodeId) {
        (self.graph.edge(edge).tail, self.graph.edge(edge).head)
    }

    /// The subgraph around this one; `None` at the top.
    pub fn parent(&self, subgraph: SubgraphId) -> Option<SubgraphId> {
        self.graph.subgraphs[subgraph.0].parent.filter(|&parent| parent != ROOT).map(SubgraphId)
    }

    /// The nodes of a subgraph, with those of the subgraphs in it.
    pub fn members(&self, subgraph: SubgraphId) -> &[NodeId] {
        &self.graph.subgraphs[subgraph.0].nodes
    }

    /// `None` for an edge, and for an anonymous graph or subgraph.
    pub fn name(&self, object: impl Into<Object>) -> Option<&str> {
        let name = match internal(object.into()) {
            graph::Object::Subgraph(id) => self.graph.subgraphs[id].name.as_ref()?,
            graph::Object::Node(id) => &self.graph.node(id).name,
            graph::Object::Edge(_) => return None,
        };
        Some(&name.text)
    }

    /// The value of an attribute as written, whether set on the object or inherited.
    pub fn get(&self, object: impl Into<Object>, name: &str) -> Option<&str> {
        self.attributes_of(object.into()).get(name).map(|value| &*value.text)
    }

    /// Whether the value of an attribute is HTML-like markup.
    pub fn is_html(&self, object: impl Into<Object>, name: &str) -> bool {
        self.attributes_of(object.into()).get(name).is_some_and(|value| value.is_html)
    }

    /// The name and the value of every attribute of an object, inherited ones too, sorted by name.
    pub fn attributes(&self, object: impl Into<Object>) -> impl Iterator<Item = (&str, &str)> {
        self.attributes_of(object.into()).iter().map(|(name, value)| (name, &*value.text))
    }

    fn attributes_of(&self, object: Object) -> &Attributes {
        self.graph.attributes(internal(object))
    }
}

fn internal(object: Object) -> graph::Object {
    match object {
        Object::Graph => graph::Object::Subgraph(ROOT),
        Object::Subgraph(id) => graph::Object::Subgraph(id.0),
        Object::Node(id) => graph::Object::Node(id),
        Object::Edge(id) => graph::Object::Edge(id),
    }
}
