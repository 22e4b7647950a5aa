//! The drawing for those who hear it: a name for each part, and an order that follows the flow.

use std::collections::VecDeque;

use super::{Part, Scene};
use crate::diagram::canvas::PaintOrder;
use crate::diagram::edge::Slot;
use crate::diagram::label::{Piece, Run};
use crate::geometry::Point;
use crate::ids::{EdgeId, NodeId};
use crate::layout::problem::Align;
use crate::support::disjoint::DisjointSets;
use crate::support::sorting::Sorting;

/// An edge names each of its ends in at most this many characters, since a label may be a whole listing.
const LONGEST_END: usize = 60;

pub struct Reading<'a> {
    scene: Scene<'a>,
    /// The place of each node in the order.
    places: Vec<usize>,
    /// What edges call each node.
    short_names: Vec<String>,
}

impl<'a> Reading<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let nodes = (0..scene.drawing.graph.nodes.len()).map(NodeId::new);
        let short_names = nodes.map(|node| shortened(scene.node_name(node))).collect();
        Self { scene, places: places(scene), short_names }
    }

    /// An edge comes after both its nodes, so what is painted over what stays as `outputorder` says.
    pub fn sort(&self, parts: &mut [Part]) {
        let drawing = self.scene.drawing;
        let (node_block, edge_block) = match drawing.diagram.canvas.order {
            PaintOrder::BreadthFirst => (1, 1),
            PaintOrder::EdgesOnTop => (1, 2),
            PaintOrder::NodesOnTop => (2, 1),
        };
        parts.order_by_cached_key(|&part| match part {
            Part::Graph | Part::Cluster(_) => (0, 0, None),
            Part::Node(id) => (node_block, self.places[id.index()], None),
            Part::Edge(id) => {
                let [from, to] = self.scene.ends(id).map(|end| self.places[end.index()]);
                (edge_block, from.max(to), Some(from.min(to)))
            }
        });
    }

    /// Empty for a cluster or a graph without a label.
    pub fn name(&self, part: Part) -> String {
        let drawing = self.scene.drawing;
        match part {
            Part::Graph => self.scene.graph_name().unwrap_or_default(),
            Part::Cluster(id) => drawing.diagram.clusters[id.index()]
                .caption
                .iter()
                .map(|caption| words(&caption.label.pieces))
                .collect(),
            Part::Node(id) => self.scene.node_name(id),
            Part::Edge(id) => {
                let [from, to] = self.scene.ends(id).map(|end| &self.short_names[end.index()]);
                let mut name = format!("{from} {} {to}", if drawing.graph.directed { "to" } else { "and" });
                let labels = [Slot::Middle, Slot::Outside, Slot::Tail, Slot::Head];
                let labels = labels.into_iter().filter_map(|slot| drawing.diagram.edges[id.index()].label(slot));
                let texts = labels.map(|label| words(&label.pieces)).filter(|text| !text.is_empty());
                for (index, text) in texts.enumerate() {
                    name.extend([if index == 0 { ": " } else { ", " }, &text]);
                }
                name
            }
        }
    }
}

impl Scene<'_> {
    /// The graph's label, or else its tooltip.
    pub fn graph_name(&self) -> Option<String> {
        let label = self.drawing.diagram.canvas.caption.as_ref().map(|caption| words(&caption.label.pieces));
        label.filter(|label| !label.is_empty()).or_else(|| self.tooltip(Part::Graph).map(str::to_owned))
    }

    pub fn tooltip(&self, part: Part) -> Option<&str> {
        self.identity(part)?.link.as_ref()?.tooltip.as_deref().filter(|tooltip| !tooltip.trim().is_empty())
    }

    /// The two nodes of an edge, in the direction that its arrow shows: `dir=back` turns them round.
    pub fn ends(&self, id: EdgeId) -> [NodeId; 2] {
        let edge = self.drawing.graph.edge(id);
        let style = &self.drawing.diagram.edges[id.index()].style;
        if style.tail.is_some() && style.head.is_none() { [edge.head, edge.tail] } else { [edge.tail, edge.head] }
    }

    /// The node's labels, or else its name.
    pub fn node_name(&self, id: NodeId) -> String {
        let node = &self.drawing.diagram.nodes[id.index()];
        let labels = [words(&node.content), node.outside_label.iter().map(|label| words(&label.pieces)).collect()];
        let name = &self.drawing.graph.node(id).name.text;
        match labels.join(" ").trim() {
            "" if name.trim().is_empty() => "unnamed".to_owned(),
            "" => name.to_string(),
            labels => labels.to_owned(),
        }
    }
}

/// The text of a label on one line.
fn words(pieces: &[Piece]) -> String {
    fn collect<'p>(pieces: &'p [Piece], runs: &mut Vec<&'p Run>) {
        for piece in pieces {
            match piece {
                Piece::Text(run) => runs.push(run),
                Piece::Link(region) => collect(&region.pieces, runs),
                Piece::Shape(_) | Piece::Image(..) => {}
            }
        }
    }
    // A change of font within a word starts a new run.
    let touch = |first: &&Run, second: &&Run| {
        first.align == Align::Start && second.anchor.distance(first.anchor + Point::new(first.width, 0.0)) < 1e-6
    };
    let mut runs = Vec::new();
    collect(pieces, &mut runs);
    let lines: Vec<String> = runs.chunk_by(touch).map(|line| line.iter().map(|run| &*run.text).collect()).collect();
    lines.iter().flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" ")
}

fn shortened(mut name: String) -> String {
    if let Some((end, _)) = name.char_indices().nth(LONGEST_END) {
        name.replace_range(end.., "…");
    }
    name
}

/// One connected part after the other, each level by level, and each level from the left or from the top.
fn places(scene: Scene<'_>) -> Vec<usize> {
    let (graph, nodes) = (&scene.drawing.graph, &scene.drawing.layout.nodes);
    let mut parts = DisjointSets::new(nodes.len());
    graph.edges.iter().for_each(|edge| parts.join(edge.tail.index(), edge.head.index()));
    let (parts, _) = parts.number(nodes.len());
    let levels = nodes.iter().map(|node| node.level).collect::<Option<Vec<_>>>().unwrap_or_else(|| depths(scene));
    let across = |node: usize| nodes[node].centre.x + nodes[node].centre.y;
    let mut order: Vec<usize> = (0..nodes.len()).collect();
    order.order_by(|&a, &b| (parts[a], levels[a]).cmp(&(parts[b], levels[b])).then(across(a).total_cmp(&across(b))));
    let mut places = vec![0; nodes.len()];
    order.into_iter().enumerate().for_each(|(place, node)| places[node] = place);
    places
}

/// Levels for a drawing that has none. A node comes after all that lead to it, and a cycle starts as it was written.
fn depths(scene: Scene<'_>) -> Vec<usize> {
    let graph = &scene.drawing.graph;
    let mut heads = vec![Vec::new(); graph.nodes.len()];
    let mut waiting = vec![0_usize; graph.nodes.len()];
    for edge in graph.edges.iter().filter(|edge| edge.tail != edge.head) {
        heads[edge.tail.index()].push(edge.head.index());
        waiting[edge.head.index()] += 1;
    }
    let mut depths = vec![0; heads.len()];
    let mut done = vec![false; heads.len()];
    let mut ready: VecDeque<usize> = (0..heads.len()).filter(|&node| waiting[node] == 0).collect();
    let mut written = 0..heads.len();
    while let Some(node) = ready.pop_front().or_else(|| written.find(|&node| !done[node])) {
        done[node] = true;
        for &head in heads[node].iter().filter(|&&head| !done[head]) {
            depths[head] = depths[head].max(depths[node] + 1);
            waiting[head] -= 1;
            if waiting[head] == 0 {
                ready.push_back(head);
            }
        }
    }
    depths
}
