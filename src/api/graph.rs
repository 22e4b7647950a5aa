//! A graph to draw, read from DOT or built in code.

use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::{Error, ErrorKind, Warning};
use crate::graph::{self, Attributes, Builder, Defaults, Edge, Node, Quota, ROOT, Subgraph, Value};
use crate::ids::{EdgeId, NodeId};

/// Nodes, edges and subgraphs, with the attributes of the DOT language.
///
/// ```
/// use ulayout::{Graph, Object};
///
/// let mut graph = Graph::directed();
/// let (client, server) = (graph.add_node("client"), graph.add_node("server"));
/// let request = graph.add_edge(client, server);
/// graph.set(request, "label", "GET").set(server, "shape", "box").set(Object::Graph, "rankdir", "LR");
///
/// let parsed: Graph = "digraph { client -> server }".parse()?;
/// assert_eq!(parsed.node_named("server"), Some(server));
/// # Ok::<(), ulayout::Error>(())
/// ```
///
/// An id means something only to the graph that gave it out. Methods may panic on any other.
#[derive(Clone, Debug)]
pub struct Graph {
    graph: graph::Graph,
    nodes_by_name: FxHashMap<Arc<str>, NodeId>,
    /// From parsing; they pass to the drawing.
    warnings: Vec<Warning>,
}

/// A subgraph of a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SubgraphId(pub(super) graph::SubgraphId);

/// Anything that has attributes. The ids convert into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Object {
    /// The graph itself.
    Graph,
    /// A subgraph or cluster.
    Subgraph(SubgraphId),
    /// A node.
    Node(NodeId),
    /// An edge.
    Edge(EdgeId),
}

impl Graph {
    /// An empty graph whose edges have arrowheads.
    pub fn directed() -> Self {
        Self::empty(true)
    }

    /// An empty graph whose edges have none.
    pub fn undirected() -> Self {
        Self::empty(false)
    }

    fn empty(directed: bool) -> Self {
        Self::around(
            Builder::new(None, directed, false, &Defaults::default(), &mut Quota::default()).finish(),
            Vec::new(),
        )
    }

    fn around(graph: graph::Graph, warnings: Vec<Warning>) -> Self {
        let names = graph.nodes.iter().enumerate().map(|(index, node)| (node.name.text.clone(), NodeId::new(index)));
        Self { nodes_by_name: names.collect(), graph, warnings }
    }

    pub(super) fn into_parts(self) -> (graph::Graph, Vec<Warning>) {
        (self.graph, self.warnings)
    }

    /// The node of this name, which is added if it is new. The name is also its label, unless one is set.
    pub fn add_node(&mut self, name: &str) -> NodeId {
        self.node_named(name).unwrap_or_else(|| {
            let (id, name) = (NodeId::new(self.graph.nodes.len()), Value::from(name));
            self.nodes_by_name.insert(name.text.clone(), id);
            let attributes = Attributes { inherited: self.graph.root().node_defaults.clone(), ..Attributes::default() };
            self.graph.nodes.push(Node { name, attributes, line: 0 });
            id
        })
    }

    /// Adds an edge, even if the nodes have one already.
    pub fn add_edge(&mut self, tail: NodeId, head: NodeId) -> EdgeId {
        let attributes = Attributes { inherited: self.graph.root().edge_defaults.clone(), ..Attributes::default() };
        self.graph.edges.push(Edge { tail, head, attributes, written_in: ROOT, line: 0 });
        EdgeId::new(self.graph.edges.len() - 1)
    }

    /// Adds a subgraph that holds `nodes`, inside `parent` or at the top. As in DOT, it is drawn as a cluster if its
    /// name starts with `cluster`, and its `rank` attribute can put its nodes on one level.
    pub fn add_subgraph(&mut self, name: &str, parent: Option<SubgraphId>, nodes: &[NodeId]) -> SubgraphId {
        let (id, parent) = (self.graph.subgraphs.len(), parent.map_or(ROOT, |parent| parent.0));
        self.graph.subgraphs[parent].children.push(id);
        self.graph.subgraphs.push(Subgraph { name: Some(name.into()), parent: Some(parent), ..Subgraph::default() });
        for holder in self.graph.lineage(id).filter(|&holder| holder != ROOT).collect::<Vec<_>>() {
            let members = &mut self.graph.subgraphs[holder].nodes;
            let mut known: FxHashSet<NodeId> = members.iter().copied().collect();
            members.extend(nodes.iter().filter(|&&node| known.insert(node)));
        }
        SubgraphId(id)
    }

    /// Sets an attribute, to what would stand between the quotes in DOT.
    pub fn set(&mut self, object: impl Into<Object>, name: &str, value: impl ToString) -> &mut Self {
        self.set_value(object.into(), name, value.to_string().as_str().into())
    }

    /// Sets a label to HTML-like markup: what would stand between the outer `<` and `>` in DOT.
    pub fn set_html(&mut self, object: impl Into<Object>, name: &str, markup: &str) -> &mut Self {
        self.set_value(object.into(), name, Value { text: markup.into(), is_html: true })
    }

    fn set_value(&mut self, object: Object, name: &str, value: Value) -> &mut Self {
        let attributes = match object {
            Object::Graph => &mut self.graph.subgraphs[ROOT].attributes,
            Object::Subgraph(id) => &mut self.graph.subgraphs[id.0].attributes,
            Object::Node(id) => &mut self.graph.nodes[id.index()].attributes,
            Object::Edge(id) => &mut self.graph.edges[id.index()].attributes,
        };
        attributes.own.set(name.into(), value);
        self
    }

    /// The node of this name, if there is one.
    pub fn node_named(&self, name: &str) -> Option<NodeId> {
        self.nodes_by_name.get(name).copied()
    }

    /// The first subgraph of this name, if there is one.
    pub fn subgraph_named(&self, name: &str) -> Option<SubgraphId> {
        (ROOT + 1..self.graph.subgraphs.len()).find(|&id| self.graph.subgraphs[id].name() == name).map(SubgraphId)
    }
}

impl FromStr for Graph {
    type Err = Error;

    /// Reads a DOT text that holds exactly one graph.
    fn from_str(dot: &str) -> Result<Self, Error> {
        let document = crate::dot::read_str(dot, &Defaults::default());
        document.error.map_or(Ok(()), Err)?;
        match <[_; 1]>::try_from(document.graphs) {
            Ok([graph]) => Ok(Self::around(graph, document.warnings)),
            Err(graphs) => Err(Error::new(ErrorKind::Syntax, format!("expected one graph, found {}", graphs.len()))),
        }
    }
}

impl From<SubgraphId> for Object {
    fn from(id: SubgraphId) -> Self {
        Self::Subgraph(id)
    }
}

impl From<NodeId> for Object {
    fn from(id: NodeId) -> Self {
        Self::Node(id)
    }
}

impl From<EdgeId> for Object {
    fn from(id: EdgeId) -> Self {
        Self::Edge(id)
    }
}
