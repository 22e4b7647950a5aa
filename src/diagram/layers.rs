//! Layers: several pictures from one layout, each with some of its objects.

use super::reader::Reader;
use crate::diagnostics::Quoted;
use crate::graph::{Graph, Object};
use crate::ids::{EdgeId, NodeId};
use crate::limits;

#[derive(Clone, Debug)]
pub struct Layers {
    pub names: Vec<String>,
    /// The layers to draw.
    pub selected: Vec<usize>,
    range_separators: Vec<char>,
    list_separators: Vec<char>,
}

/// Which objects a layer shows.
pub struct Visibility {
    pub nodes: Vec<bool>,
    pub edges: Vec<bool>,
    pub subgraphs: Vec<bool>,
}

impl Layers {
    pub fn read(reader: &mut Reader<'_, '_>) -> Option<Self> {
        let text = reader.text("layers")?;
        let range_separators: Vec<char> = reader.text("layersep").unwrap_or(":\t ").chars().take(16).collect();
        let list_separators = reader.text("layerlistsep").unwrap_or(",").chars().take(16).collect();
        let names = text.split(&range_separators[..]).filter(|name| !name.is_empty());
        let names: Vec<_> = names.take(limits::LAYERS.most + 1).map(str::to_owned).collect();
        if names.is_empty() || !reader.check(limits::LAYERS, names.len()) {
            return None;
        }
        let mut layers = Self { selected: (0..names.len()).collect(), names, range_separators, list_separators };
        if let Some(selection) = reader.text("layerselect") {
            let chosen: Vec<_> = (0..layers.names.len()).filter(|&layer| layers.includes(selection, layer)).collect();
            if chosen.is_empty() {
                reader.warn(format!("layerselect={} names no layer, and is ignored", Quoted(selection)));
            } else {
                layers.selected = chosen;
            }
        }
        Some(layers)
    }

    /// Whether a value such as `a:c,5` includes a layer.
    fn includes(&self, list: &str, layer: usize) -> bool {
        let index = |name: &str| match name.parse::<usize>() {
            _ if name == "all" => Some(layer),
            Ok(number) => number.checked_sub(1),
            Err(_) => self.names.iter().position(|known| known == name),
        };
        list.split(&self.list_separators[..]).any(|range| {
            let mut ends = range.split(&self.range_separators[..]).filter(|name| !name.is_empty());
            let (Some(from), to) = (ends.next(), ends.next()) else { return false };
            match (index(from), to.map_or(index(from), index)) {
                (Some(first), Some(last)) if from == "all" || to == Some("all") => first <= last,
                (Some(first), Some(last)) => (first.min(last)..=first.max(last)).contains(&layer),
                _ => false,
            }
        })
    }

    /// An object without a `layer` follows its neighbours: a node its edges, an edge its nodes, a cluster its members.
    pub fn visibility(&self, graph: &Graph, layer: usize) -> Visibility {
        let stated = |object| graph.attributes(object).text("layer").map(|list| self.includes(list, layer));
        let of_nodes: Vec<_> = (0..graph.nodes.len()).map(|index| stated(Object::Node(NodeId::new(index)))).collect();
        let mut by_edges = vec![None; graph.nodes.len()];
        let mut edges = Vec::with_capacity(graph.edges.len());
        for (index, edge) in graph.edges.iter().enumerate() {
            let (own, ends) = (stated(Object::Edge(EdgeId::new(index))), [edge.tail.index(), edge.head.index()]);
            ends.iter().for_each(|&end| *by_edges[end].get_or_insert(false) |= own.unwrap_or(true));
            edges.push(own.unwrap_or_else(|| ends.iter().any(|&end| of_nodes[end].unwrap_or(true))));
        }
        let nodes: Vec<bool> =
            of_nodes.iter().zip(by_edges).map(|(own, by_edges)| own.or(by_edges).unwrap_or(true)).collect();
        let shows_member = |id: usize| graph.subgraphs[id].nodes.iter().any(|node| nodes[node.index()]);
        let subgraphs =
            (0..graph.subgraphs.len()).map(|id| stated(Object::Subgraph(id)).unwrap_or_else(|| shows_member(id)));
        Visibility { subgraphs: subgraphs.collect(), nodes, edges }
    }
}
