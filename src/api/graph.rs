//! A graph to draw, read from DOT or built in code.

use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::{Error, ErrorKind, Warning};
use crate::dot::Document;
use crate::geometry::{POINTS_PER_INCH, Size};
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
    pub(super) graph: graph::Graph,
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

    /// Reads a DOT file that holds exactly one graph, in any of the encodings that the command reads.
    ///
    /// # Errors
    /// If it is not that, or passes a limit.
    pub fn from_bytes(dot: &[u8]) -> Result<Self, Error> {
        Self::only_one_of(crate::dot::read(dot, &Defaults::default()))
    }

    fn only_one_of(document: Document) -> Result<Self, Error> {
        document.error.map_or(Ok(()), Err)?;
        match <[_; 1]>::try_from(document.graphs) {
            Ok([graph]) => Ok(Self::around(graph, document.warnings)),
            Err(graphs) => Err(Error::new(ErrorKind::Syntax, format!("expected one graph, found {}", graphs.len()))),
        }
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
        self.node_with_defaults_of(ROOT, name)
    }

    /// The same, for a node that joins a subgraph. If it is new, it takes the defaults that are in force there.
    pub fn add_node_in(&mut self, subgraph: SubgraphId, name: &str) -> NodeId {
        let (is_new, node) = (self.node_named(name).is_none(), self.node_with_defaults_of(subgraph.0, name));
        for holder in self.graph.lineage(subgraph.0).filter(|&holder| holder != ROOT).collect::<Vec<_>>() {
            let members = &mut self.graph.subgraphs[holder].nodes;
            members.extend((is_new || !members.contains(&node)).then_some(node));
        }
        node
    }

    /// Adds a plain box without a label, whose size is in points. Its name is made up.
    pub fn add_box(&mut self, size: Size) -> NodeId {
        let mut name = self.graph.nodes.len().to_string();
        while self.node_named(&name).is_some() {
            name.push('_');
        }
        let node = self.add_node(&name);
        self.set(node, "shape", "box").set(node, "label", "").set_size(node, size);
        node
    }

    /// Fixes the size of a node, in points, whatever its label.
    pub fn set_size(&mut self, node: NodeId, size: Size) -> &mut Self {
        let inches = size.scaled(1.0 / POINTS_PER_INCH);
        self.set(node, "fixedsize", true).set(node, "width", inches.width).set(node, "height", inches.height)
    }

    /// Gives an edge, a cluster or the graph a blank label, so that room is kept for one that the caller paints. The
    /// size is rounded up to whole points.
    pub fn set_label_size(&mut self, object: impl Into<Object>, size: Size) -> &mut Self {
        let (width, height) = (size.width.ceil(), size.height.ceil());
        let cell = format!(r#"<TD WIDTH="{width}" HEIGHT="{height}" FIXEDSIZE="TRUE"></TD>"#);
        let table = format!(r#"<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="0"><TR>{cell}</TR></TABLE>"#);
        self.set_html(object, "label", &table)
    }

    /// Sets an attribute for the nodes that are added from now on, as `node [name=value]` does: for all of them, or
    /// for those added `within` a subgraph.
    pub fn set_node_default(&mut self, within: Option<SubgraphId>, name: &str, value: impl ToString) -> &mut Self {
        let defaults = &mut self.graph.subgraphs[within.map_or(ROOT, |id| id.0)].node_defaults;
        defaults.set(name.into(), value.to_string().as_str().into());
        self
    }

    /// Sets an attribute for the edges that are added from now on, as `edge [name=value]` does.
    pub fn set_edge_default(&mut self, name: &str, value: impl ToString) -> &mut Self {
        self.graph.subgraphs[ROOT].edge_defaults.set(name.into(), value.to_string().as_str().into());
        self
    }

    fn node_with_defaults_of(&mut self, subgraph: graph::SubgraphId, name: &str) -> NodeId {
        self.node_named(name).unwrap_or_else(|| {
            let (id, name) = (NodeId::new(self.graph.nodes.len()), Value::from(name));
            self.nodes_by_name.insert(name.text.clone(), id);
            let (mut attributes, scopes) = (Attributes::default(), self.graph.lineage(subgraph).collect::<Vec<_>>());
            scopes
                .iter()
                .rev()
                .for_each(|&scope| attributes.inherited.update(&self.graph.subgraphs[scope].node_defaults));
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
    /// name starts with `cluster`, and its `rank` attribute can put its nodes on one level. It inherits the
    /// attributes that the graph or its parent has by now.
    pub fn add_subgraph(&mut self, name: &str, parent: Option<SubgraphId>, nodes: &[NodeId]) -> SubgraphId {
        let (id, parent) = (self.graph.subgraphs.len(), parent.map_or(ROOT, |parent| parent.0));
        self.graph.subgraphs[parent].children.push(id);
        let attributes =
            Attributes { inherited: self.graph.subgraphs[parent].attributes.flattened(), ..Attributes::default() };
        self.graph.subgraphs.push(Subgraph {
            name: Some(name.into()),
            parent: Some(parent),
            attributes,
            ..Subgraph::default()
        });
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
        Self::only_one_of(crate::dot::read_str(dot, &Defaults::default()))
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
