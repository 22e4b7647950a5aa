//! Builds a `Graph` statement by statement, with DOT's rules for scopes, defaults and repeated edges.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{AttributeList, Attributes, Edge, Graph, Node, ROOT, Subgraph, SubgraphId, Value};
use crate::diagnostics::Error;
use crate::ids::NodeId;
use crate::limits::{self, Allowance};

/// The kind of object that a default applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Graph,
    Node,
    Edge,
}

/// Attributes from outside the file, as from `-G`, `-N` and `-E`. They win over the file's top-level defaults.
#[derive(Clone, Debug, Default)]
pub struct Defaults {
    lists: [AttributeList; 3],
    /// The file's defaults win instead, while it is read.
    pub give_way: bool,
}

impl Defaults {
    pub fn set(&mut self, target: Target, name: &str, value: Value) {
        self.lists[target as usize].set(name.into(), value);
    }

    pub fn of(&self, target: Target) -> &AttributeList {
        &self.lists[target as usize]
    }

    /// For a graph that is built already. A value that some subgraph sets stays on the objects that inherit it.
    pub fn impose_on(&self, graph: &mut Graph) {
        let Graph { nodes, edges, subgraphs, .. } = graph;
        let local = |list: fn(&Subgraph) -> &AttributeList| -> FxHashSet<(String, Value)> {
            let entries = subgraphs[ROOT + 1..].iter().flat_map(|subgraph| list(subgraph).iter());
            entries.map(|(name, value)| (name.into(), value.clone())).collect()
        };
        let locals =
            [local(|one| &one.attributes.own), local(|one| &one.node_defaults), local(|one| &one.edge_defaults)];
        let impose = |target: Target, objects: &mut dyn Iterator<Item = &mut Attributes>| {
            // Objects that shared their defaults go on doing so. The old lists are kept, so that no identity returns.
            let mut changed = FxHashMap::default();
            for Attributes { inherited, .. } in objects.take_while(|_| !self.of(target).is_empty()) {
                let is_local = |name: &str| {
                    inherited.get(name).is_some_and(|old| locals[target as usize].contains(&(name.into(), old.clone())))
                };
                let lists = changed.entry(inherited.identity()).or_insert_with(|| {
                    let mut new = inherited.clone();
                    new.update(&self.of(target).without(is_local));
                    (inherited.clone(), new)
                });
                *inherited = lists.1.clone();
            }
        };
        impose(Target::Graph, &mut subgraphs[ROOT + 1..].iter_mut().map(|subgraph| &mut subgraph.attributes));
        impose(Target::Node, &mut nodes.iter_mut().map(|node| &mut node.attributes));
        impose(Target::Edge, &mut edges.iter_mut().map(|edge| &mut edge.attributes));
        let root = &mut subgraphs[ROOT];
        root.attributes.own.update(self.of(Target::Graph));
        root.node_defaults.update(self.of(Target::Node));
        root.edge_defaults.update(self.of(Target::Edge));
    }
}

/// The limits that the graphs of one input share.
#[derive(Clone, Debug)]
pub struct Quota {
    nodes: Allowance,
    edges: Allowance,
    subgraphs: Allowance,
    memberships: Allowance,
    values: Allowance,
    expanded_bytes: Allowance,
}

impl Default for Quota {
    fn default() -> Self {
        Self {
            nodes: Allowance::new(limits::NODES),
            edges: Allowance::new(limits::EDGES),
            subgraphs: Allowance::new(limits::SUBGRAPHS),
            memberships: Allowance::new(limits::MEMBERSHIPS),
            values: Allowance::new(limits::ATTRIBUTE_VALUES),
            expanded_bytes: Allowance::new(limits::EXPANDED_BYTES),
        }
    }
}

/// The quotes and separators around an attribute, so that many short ones count too.
const BYTES_AROUND_ATTRIBUTE: usize = 8;

impl Quota {
    /// Counts a finished graph at the size that it has when every object is spelt out in full.
    pub fn spend_expanded(&mut self, graph: &Graph) -> Result<(), Error> {
        let name = |node| graph.node(node).name.text.len();
        let subgraphs = graph.subgraphs.iter().map(|subgraph| (&subgraph.attributes, 0));
        let nodes = graph.nodes.iter().map(|node| (&node.attributes, 0));
        let edges = graph.edges.iter().map(|edge| (&edge.attributes, name(edge.tail) + name(edge.head)));
        subgraphs.chain(nodes).chain(edges).try_for_each(|(attributes, names)| {
            let all = attributes.own.iter().chain(attributes.inherited.iter());
            let bytes: usize = all.map(|(name, value)| name.len() + value.text.len() + BYTES_AROUND_ATTRIBUTE).sum();
            self.expanded_bytes.spend(bytes + names)
        })
    }

    /// Counts a graph that no `Builder` has counted.
    pub fn spend_whole(&mut self, graph: &Graph) -> Result<(), Error> {
        self.nodes.spend(graph.nodes.len())?;
        self.edges.spend(graph.edges.len())?;
        self.subgraphs.spend(graph.subgraphs.len() - 1)?;
        let mut depths = Vec::with_capacity(graph.subgraphs.len());
        for subgraph in &graph.subgraphs {
            let depth = subgraph.parent.map_or(0, |parent| depths[parent] + 1);
            depths.push(depth);
            limits::SUBGRAPH_DEPTH.check(depth)?;
            self.memberships.spend(subgraph.nodes.len())?;
        }
        let subgraphs = graph.subgraphs.iter().map(|subgraph| &subgraph.attributes);
        let nodes = graph.nodes.iter().map(|node| &node.attributes);
        for attributes in subgraphs.chain(nodes).chain(graph.edges.iter().map(|edge| &edge.attributes)) {
            limits::ATTRIBUTES_OF_OBJECT.check(attributes.own.len().max(attributes.inherited.len()))?;
        }
        self.spend_expanded(graph)
    }

    fn update(&mut self, list: &mut AttributeList, newer: &AttributeList) -> Result<(), Error> {
        if newer.is_empty() {
            return Ok(());
        }
        let before = list.identity();
        list.update(newer);
        let shared = list.identity() == newer.identity();
        let copied = if list.identity() == before { newer.len() } else { list.len() };
        self.values.spend(if shared { 0 } else { copied })?;
        limits::ATTRIBUTES_OF_OBJECT.check(list.len())
    }
}

#[derive(Clone, Debug)]
pub struct Endpoint {
    pub node: NodeId,
    pub port: Option<Value>,
}

/// An open subgraph, and the defaults in force in it.
struct Scope {
    subgraph: SubgraphId,
    node_defaults: AttributeList,
    edge_defaults: AttributeList,
}

pub struct Builder<'a> {
    graph: Graph,
    scope: Scope,
    outer_scopes: Vec<Scope>,
    fixed: &'a Defaults,
    quota: &'a mut Quota,
    nodes_by_name: FxHashMap<Arc<str>, NodeId>,
    subgraphs_by_name: FxHashMap<(SubgraphId, Arc<str>), SubgraphId>,
    /// The edges that a later statement may mean again: those with a `key`, and all of a strict graph.
    edges_by_key: FxHashMap<(NodeId, NodeId, Option<Arc<str>>), usize>,
    memberships: FxHashSet<(u32, NodeId)>,
}

impl<'a> Builder<'a> {
    pub fn new(name: Option<Value>, directed: bool, strict: bool, fixed: &'a Defaults, quota: &'a mut Quota) -> Self {
        let mut node_defaults = AttributeList::default();
        node_defaults.set("label".into(), "\\N".into());
        node_defaults.update(fixed.of(Target::Node));
        let edge_defaults = fixed.of(Target::Edge).clone();
        let root = Subgraph {
            name,
            attributes: Attributes { own: fixed.of(Target::Graph).clone(), ..Attributes::default() },
            node_defaults: node_defaults.clone(),
            edge_defaults: edge_defaults.clone(),
            ..Subgraph::default()
        };
        Self {
            graph: Graph { directed, strict, nodes: Vec::new(), edges: Vec::new(), subgraphs: vec![root] },
            scope: Scope { subgraph: ROOT, node_defaults, edge_defaults },
            outer_scopes: Vec::new(),
            fixed,
            quota,
            nodes_by_name: FxHashMap::default(),
            subgraphs_by_name: FxHashMap::default(),
            edges_by_key: FxHashMap::default(),
            memberships: FxHashSet::default(),
        }
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    pub fn finish(self) -> Graph {
        self.graph
    }

    /// Enters a new subgraph, or the child of the current one that already has this name.
    pub fn open_subgraph(&mut self, name: Option<Value>, line: u32) -> Result<(), Error> {
        limits::SUBGRAPH_DEPTH.check(self.outer_scopes.len() + 1)?;
        let (parent, fresh) = (self.scope.subgraph, self.graph.subgraphs.len());
        let subgraph = match &name {
            Some(name) => *self.subgraphs_by_name.entry((parent, name.text.clone())).or_insert(fresh),
            None => fresh,
        };
        if subgraph == fresh {
            self.quota.subgraphs.spend(1)?;
            let outer = &mut self.graph.subgraphs[parent];
            outer.children.push(fresh);
            let mut inherited = outer.attributes.inherited.clone();
            self.quota.update(&mut inherited, &outer.attributes.own)?;
            let attributes = Attributes { inherited, ..Attributes::default() };
            self.graph.subgraphs.push(Subgraph { name, parent: Some(parent), attributes, line, ..Subgraph::default() });
        }
        let (mut node_defaults, mut edge_defaults) =
            (self.scope.node_defaults.clone(), self.scope.edge_defaults.clone());
        self.quota.update(&mut node_defaults, &self.graph.subgraphs[subgraph].node_defaults)?;
        self.quota.update(&mut edge_defaults, &self.graph.subgraphs[subgraph].edge_defaults)?;
        self.outer_scopes.push(std::mem::replace(&mut self.scope, Scope { subgraph, node_defaults, edge_defaults }));
        Ok(())
    }

    /// Leaves the current subgraph and returns it; `None` at the root.
    pub fn close_subgraph(&mut self) -> Option<SubgraphId> {
        let outer = self.outer_scopes.pop()?;
        Some(std::mem::replace(&mut self.scope, outer).subgraph)
    }

    pub fn set_defaults(&mut self, target: Target, list: &AttributeList) -> Result<(), Error> {
        let fixed = self.fixed.of(target);
        let is_overruled = self.scope.subgraph == ROOT && !self.fixed.give_way;
        // A key tells edges apart, so they cannot share one by default.
        let is_dropped =
            |name: &str| is_overruled && fixed.get(name).is_some() || target == Target::Edge && name == "key";
        let list = if list.iter().any(|(name, _)| is_dropped(name)) { &list.without(is_dropped) } else { list };
        let subgraph = &mut self.graph.subgraphs[self.scope.subgraph];
        let (written, in_force) = match target {
            Target::Graph => return self.quota.update(&mut subgraph.attributes.own, list),
            Target::Node => (&mut subgraph.node_defaults, &mut self.scope.node_defaults),
            Target::Edge => (&mut subgraph.edge_defaults, &mut self.scope.edge_defaults),
        };
        self.quota.update(written, list)?;
        self.quota.update(in_force, list)
    }

    /// The node of this name, which is created if need be and joins the current subgraph.
    pub fn node(&mut self, name: &str, is_html: bool, line: u32) -> Result<NodeId, Error> {
        let id = match self.nodes_by_name.get(name) {
            Some(&id) => id,
            None => {
                self.quota.nodes.spend(1)?;
                let (id, text) = (NodeId::new(self.graph.nodes.len()), Arc::<str>::from(name));
                self.nodes_by_name.insert(text.clone(), id);
                let attributes = Attributes { inherited: self.scope.node_defaults.clone(), ..Attributes::default() };
                self.graph.nodes.push(Node { name: Value { text, is_html }, attributes, line });
                id
            }
        };
        let mut current = self.scope.subgraph;
        while let Some(parent) = self.graph.subgraphs[current].parent
            && self.memberships.insert((current as u32, id))
        {
            self.quota.memberships.spend(1)?;
            self.graph.subgraphs[current].nodes.push(id);
            current = parent;
        }
        Ok(id)
    }

    pub fn set_node_attributes(&mut self, node: NodeId, list: &AttributeList, line: u32) -> Result<(), Error> {
        let node = &mut self.graph.nodes[node.index()];
        if !list.is_empty() {
            node.line = line;
        }
        self.quota.update(&mut node.attributes.own, list)
    }

    /// Must come before the edges are added, so that a product beyond the limit costs nothing.
    pub fn reserve_edges(&mut self, count: usize) -> Result<(), Error> {
        self.quota.edges.spend(count)?;
        self.quota.memberships.spend(count * self.outer_scopes.len())
    }

    pub fn edge(&mut self, tail: &Endpoint, head: &Endpoint, list: &AttributeList, line: u32) -> Result<(), Error> {
        let index = self.edge_index(tail.node, head.node, list);
        if index == self.graph.edges.len() {
            let attributes = Attributes { inherited: self.scope.edge_defaults.clone(), ..Attributes::default() };
            let written_in = self.scope.subgraph;
            self.graph.edges.push(Edge { tail: tail.node, head: head.node, attributes, written_in, line });
        }
        let edge = &mut self.graph.edges[index];
        let ends = if edge.tail == tail.node { [tail, head] } else { [head, tail] };
        for (name, end) in ["tailport", "headport"].into_iter().zip(ends) {
            if let Some(port) = &end.port {
                edge.attributes.own.set(name.into(), port.clone());
            }
        }
        self.quota.update(&mut edge.attributes.own, list)
    }

    /// The edge that a statement means: an earlier one, or the next to be added.
    fn edge_index(&mut self, tail: NodeId, head: NodeId, list: &AttributeList) -> usize {
        let fresh = self.graph.edges.len();
        let key = match list.get("key").filter(|key| !key.text.is_empty()) {
            _ if self.graph.strict => None,
            Some(key) => Some(key.text.clone()),
            None => return fresh,
        };
        let (first, second) = if self.graph.directed { (tail, head) } else { (tail.min(head), tail.max(head)) };
        match self.edges_by_key.entry((first, second, key)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => *slot.insert(fresh),
        }
    }
}
