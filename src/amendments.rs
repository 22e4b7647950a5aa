//! What some engines write into a graph, so that it says in plain attributes what they make of it.
//!
//! Every format then shows the same thing, and `-n2` can paint the DOT output again.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagram::Resolved;
use crate::geometry::{POINTS_PER_INCH, Size};
use crate::graph::{Attributes, Graph, ROOT, SubgraphId};
use crate::ids::NodeId;
use crate::layout;
use crate::layout::options::EngineKind;

/// Says whether the graph has changed, and must be resolved again. Nodes keep their ids unless it `may_drop_nodes`.
pub fn before_layout(graph: &mut Graph, resolved: &Resolved, may_drop_nodes: bool) -> bool {
    match resolved.options.engine {
        EngineKind::ClusteredStress => end_edges_at_clusters(graph, resolved, may_drop_nodes),
        EngineKind::Radial => name_root(graph, resolved),
        EngineKind::Treemap => {
            graph.nodes.iter_mut().for_each(|node| make_box(&mut node.attributes));
            true
        }
        _ => false,
    }
}

fn set(attributes: &mut Attributes, name: &str, value: &str) {
    attributes.own.set(name.into(), value.into());
}

/// A box that is as small as its label allows, and has nothing outside its outline.
fn make_box(attributes: &mut Attributes) {
    let is_boxlike = |shape: &str| ["box", "record", "Mrecord"].contains(&shape);
    if !attributes.text("shape").is_some_and(is_boxlike) {
        set(attributes, "shape", "box");
    }
    for name in ["fixedsize", "regular", "orientation", "peripheries"] {
        if attributes.text(name).is_some_and(|value| value != "0") {
            set(attributes, name, "");
        }
    }
    ["width", "height"].into_iter().for_each(|name| set(attributes, name, "0"));
}

/// Gives each node the size of its tile in a treemap.
pub fn fill_tiles(graph: &mut Graph, tiles: &[Size]) {
    for (node, tile) in graph.nodes.iter_mut().zip(tiles) {
        set(&mut node.attributes, "fixedsize", "true");
        for (name, points) in [("width", tile.width), ("height", tile.height)] {
            set(&mut node.attributes, name, &(points / POINTS_PER_INCH).to_string());
        }
    }
}

/// An empty `root` asks for the name of the node that is picked.
fn name_root(graph: &mut Graph, resolved: &Resolved) -> bool {
    if graph.root().attributes.get("root").is_none_or(|root| !root.text.is_empty()) {
        return false;
    }
    let marked = resolved.problem.nodes.iter().position(|node| node.is_root).map(NodeId::new);
    let Some(root) = marked.or_else(|| layout::central_node(&resolved.problem)) else { return false };
    let name = graph.node(root).name.clone();
    graph.subgraphs[ROOT].attributes.own.set("root".into(), name);
    true
}

/// A node with the name of a cluster stands for it. Its edges go to a member instead, with `lhead` or `ltail`.
fn end_edges_at_clusters(graph: &mut Graph, resolved: &Resolved, may_drop_nodes: bool) -> bool {
    let clusters = &resolved.diagram.clusters;
    let names: FxHashMap<&str, usize> = clusters
        .iter()
        .enumerate()
        .rev()
        .map(|(index, cluster)| (graph.subgraphs[cluster.subgraph].name(), index))
        .collect();
    let named: Vec<Option<usize>> = graph.nodes.iter().map(|node| names.get(&*node.name.text).copied()).collect();
    // Inner clusters come after outer ones, so each has a member by the time that its parent asks for one.
    let mut members: Vec<Option<NodeId>> = vec![None; clusters.len()];
    for (index, node) in resolved.problem.nodes.iter().enumerate().filter(|&(index, _)| named[index].is_none()) {
        node.cluster.inspect(|cluster| _ = members[cluster.index()].get_or_insert(NodeId::new(index)));
    }
    for (index, cluster) in resolved.problem.clusters.iter().enumerate().rev() {
        cluster.parent.inspect(|parent| members[parent.index()] = members[parent.index()].or(members[index]));
    }
    // A cluster without nodes has no frame, so its name stays a node.
    let stands_for =
        |node: NodeId| named[node.index()].and_then(|cluster| Some((clusters[cluster].subgraph, members[cluster]?)));
    let stand_ins: Vec<(NodeId, SubgraphId)> =
        (0..graph.nodes.len()).map(NodeId::new).filter_map(|node| Some((node, stands_for(node)?.0))).collect();
    if stand_ins.is_empty() {
        return false;
    }
    for edge in &mut graph.edges {
        for (end, attribute, port) in [(&mut edge.tail, "ltail", "tailport"), (&mut edge.head, "lhead", "headport")] {
            let Some((_, member)) = stands_for(*end) else { continue };
            edge.attributes.own.set(attribute.into(), graph.nodes[end.index()].name.clone());
            if edge.attributes.text(port).is_some() {
                set(&mut edge.attributes, port, "");
            }
            *end = member;
        }
    }
    set(&mut graph.subgraphs[ROOT].attributes, "compound", "true");
    // Two edges may now join the same nodes.
    graph.strict = false;
    let leaving: FxHashSet<NodeId> = stand_ins.iter().map(|stand_in| stand_in.0).collect();
    graph.subgraphs.iter_mut().for_each(|subgraph| subgraph.nodes.retain(|node| !leaving.contains(node)));
    if may_drop_nodes {
        drop_nodes(graph, &leaving);
    } else {
        stand_ins.into_iter().for_each(|(node, cluster)| hide_in(graph, node, cluster));
    }
    true
}

/// No edge or subgraph names them.
fn drop_nodes(graph: &mut Graph, dropped: &FxHashSet<NodeId>) {
    let mut ids = Vec::with_capacity(graph.nodes.len());
    for (old, node) in std::mem::take(&mut graph.nodes).into_iter().enumerate() {
        ids.push(NodeId::new(graph.nodes.len()));
        graph.nodes.extend((!dropped.contains(&NodeId::new(old))).then_some(node));
    }
    let ends = graph.edges.iter_mut().flat_map(|edge| [&mut edge.tail, &mut edge.head]);
    let members = graph.subgraphs.iter_mut().flat_map(|subgraph| &mut subgraph.nodes);
    ends.chain(members).for_each(|node| *node = ids[node.index()]);
}

fn hide_in(graph: &mut Graph, node: NodeId, cluster: SubgraphId) {
    let attributes = &mut graph.nodes[node.index()].attributes;
    for (name, value) in [("shape", "point"), ("width", "0"), ("style", "invis")] {
        set(attributes, name, value);
    }
    let around: Vec<SubgraphId> = graph.lineage(cluster).filter(|&subgraph| subgraph != ROOT).collect();
    around.into_iter().for_each(|subgraph| graph.subgraphs[subgraph].nodes.push(node));
}
