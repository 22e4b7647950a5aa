//! Nodes, edges, subgraphs and attributes, as written.

mod attributes;
mod builder;

pub use attributes::{Attribute, AttributeList, Attributes, Value, merge};
pub use builder::{Builder, Defaults, Endpoint, Quota, Target};

use std::fmt;

use crate::diagnostics::Quoted;
use crate::ids::{EdgeId, NodeId};

/// The index of a subgraph in `Graph::subgraphs`.
pub type SubgraphId = usize;

/// The graph itself is its first subgraph.
pub const ROOT: SubgraphId = 0;

#[derive(Clone, Debug)]
pub struct Graph {
    pub directed: bool,
    pub strict: bool,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// A subgraph comes after its parent.
    pub subgraphs: Vec<Subgraph>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub name: Value,
    pub attributes: Attributes,
    /// Where the node was last given attributes, or else first named; 0 if it was not read from text.
    pub line: u32,
}

/// Ports are the attributes `tailport` and `headport`.
#[derive(Clone, Debug)]
pub struct Edge {
    pub tail: NodeId,
    pub head: NodeId,
    pub attributes: Attributes,
    pub written_in: SubgraphId,
    pub line: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Subgraph {
    pub name: Option<Value>,
    pub parent: Option<SubgraphId>,
    pub children: Vec<SubgraphId>,
    pub attributes: Attributes,
    /// Only those set in this subgraph.
    pub node_defaults: AttributeList,
    pub edge_defaults: AttributeList,
    /// With those of its children, in the order of their first mention here. Empty for the root, which holds all.
    pub nodes: Vec<NodeId>,
    pub line: u32,
}

/// Anything that carries attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Object {
    Subgraph(SubgraphId),
    Node(NodeId),
    Edge(EdgeId),
}

impl Subgraph {
    /// Empty if it has none.
    pub fn name(&self) -> &str {
        self.name.as_ref().map_or("", |name| &name.text)
    }
}

impl Graph {
    pub fn root(&self) -> &Subgraph {
        &self.subgraphs[ROOT]
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.edges[id.index()]
    }

    pub fn attributes(&self, object: Object) -> &Attributes {
        match object {
            Object::Subgraph(id) => &self.subgraphs[id].attributes,
            Object::Node(id) => &self.node(id).attributes,
            Object::Edge(id) => &self.edge(id).attributes,
        }
    }

    pub fn line(&self, object: Object) -> u32 {
        match object {
            Object::Subgraph(id) => self.subgraphs[id].line,
            Object::Node(id) => self.node(id).line,
            Object::Edge(id) => self.edge(id).line,
        }
    }

    /// Names an object in a message.
    pub fn describe(&self, object: Object) -> impl fmt::Display {
        let name = |node| Quoted(&self.node(node).name.text);
        fmt::from_fn(move |out| match object {
            Object::Subgraph(id) => {
                out.write_str(if id == ROOT { "graph" } else { "subgraph" })?;
                self.subgraphs[id].name.iter().try_for_each(|name| write!(out, " {}", Quoted(&name.text)))
            }
            Object::Node(id) => write!(out, "node {}", name(id)),
            Object::Edge(id) => {
                write!(out, "edge {} {} {}", name(self.edge(id).tail), self.edge_operator(), name(self.edge(id).head))
            }
        })
    }

    pub fn edge_operator(&self) -> &'static str {
        if self.directed { "->" } else { "--" }
    }

    /// The subgraph and those around it, from the inside out.
    pub fn lineage(&self, subgraph: SubgraphId) -> impl Iterator<Item = SubgraphId> {
        std::iter::successors(Some(subgraph), |&inner| self.subgraphs[inner].parent)
    }

    /// Every subgraph, the root first, each followed by its descendants.
    pub fn subgraphs_depth_first(&self) -> impl Iterator<Item = SubgraphId> {
        let mut pending = vec![ROOT];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(self.subgraphs[next].children.iter().rev());
            Some(next)
        })
    }
}
