//! JSON: the graph's structure and attributes, with or without positions and drawing operations.

use std::io::{self, Write};

use super::buffer::{Buffer, write_each};
use super::operations::{ATTRIBUTES, Operation, each_operation};
use super::positions::Positions;
use super::xdot;
use crate::diagnostics::Error;
use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::dot::writer::Additions;
use crate::geometry::Point;
use crate::graph::{Graph, Object, ROOT, SubgraphId};
use crate::ids::{EdgeId, NodeId};
use crate::layout::problem::Align;
use crate::limits::{self, Allowance};
use crate::scene::{Paint, Part, Scene};
use crate::support::digits::Digits;
use crate::support::sorting::Sorting;

/// An attribute under one of these names would be taken for the structure.
const RESERVED: [&str; 11] =
    ["name", "directed", "strict", "_subgraph_cnt", "objects", "subgraphs", "nodes", "edges", "_gvid", "tail", "head"];

const IN_GRAPH: &str = ",\n  ";
const IN_OBJECT: &str = ",\n      ";

/// `painted` adds the drawing operations to the positions.
pub fn write(graph: &Graph, positions: Option<&Positions<'_>>, painted: bool, out: &mut dyn Write) -> io::Result<()> {
    let document = Document::new(graph, positions, painted).map_err(io::Error::other)?;
    let subgraphs = &document.subgraphs;
    let mut text = String::from("{\n  \"name\": ");
    document.push_subgraph_name(&mut text, ROOT);
    for (name, flag) in [("directed", graph.directed), ("strict", graph.strict)] {
        push_key(&mut text, IN_GRAPH, name).push_str(if flag { "true" } else { "false" });
    }
    document.push_attributes(&mut text, IN_GRAPH, Object::Subgraph(ROOT), &mut Additions::default());
    push_key(&mut text, IN_GRAPH, "_subgraph_cnt").push_integer(subgraphs.len());
    let object = |index: usize| match index.checked_sub(subgraphs.len()) {
        Some(node) => Object::Node(NodeId::new(node)),
        None => Object::Subgraph(subgraphs[index]),
    };
    document.write_list(out, &mut text, "objects", subgraphs.len() + graph.nodes.len(), object)?;
    document.write_list(out, &mut text, "edges", graph.edges.len(), |index| Object::Edge(EdgeId::new(index)))?;
    text.push_str("\n}\n");
    out.write_all(text.as_bytes())
}

struct Document<'a> {
    graph: &'a Graph,
    positions: Option<&'a Positions<'a>>,
    painted: bool,
    /// In the order of their `_gvid`, without the root.
    subgraphs: Vec<SubgraphId>,
    gvids: Vec<usize>,
    /// Those written in each subgraph or in its descendants, and those between the nodes of a cluster.
    edges: Vec<Vec<u32>>,
}

impl<'a> Document<'a> {
    fn new(graph: &'a Graph, positions: Option<&'a Positions<'a>>, painted: bool) -> Result<Self, Error> {
        let subgraphs: Vec<_> = graph.subgraphs_depth_first().skip(1).collect();
        let mut gvids = vec![0; graph.subgraphs.len()];
        subgraphs.iter().enumerate().for_each(|(gvid, &id)| gvids[id] = gvid);
        let mut edges = vec![Vec::new(); graph.subgraphs.len()];
        for (index, edge) in graph.edges.iter().enumerate() {
            graph.lineage(edge.written_in).filter(|&id| id != ROOT).for_each(|id| edges[id].push(index as u32));
        }
        if let Some(positions) = positions {
            add_edges_of_clusters(positions, &mut edges)?;
        }
        Ok(Self { graph, positions, painted, subgraphs, gvids, edges })
    }

    fn write_list(
        &self,
        out: &mut dyn Write,
        text: &mut String,
        name: &str,
        count: usize,
        object: impl Fn(usize) -> Object + Sync,
    ) -> io::Result<()> {
        if count == 0 {
            return Ok(());
        }
        push_key(text, IN_GRAPH, name).push('[');
        write_each(out, text, count, |range, out| {
            let mut additions = Additions::default();
            for gvid in range {
                out.push_str(if gvid == 0 { "\n    {\n      \"_gvid\": " } else { ",\n    {\n      \"_gvid\": " });
                out.push_integer(gvid);
                self.push_structure(out, object(gvid));
                self.push_attributes(out, IN_OBJECT, object(gvid), &mut additions);
                out.push_str("\n    }");
            }
        })?;
        text.push_str("\n  ]");
        Ok(())
    }

    fn push_structure(&self, out: &mut String, object: Object) {
        let gvid = |node: NodeId| self.subgraphs.len() + node.index();
        match object {
            Object::Node(id) => push_string(push_key(out, IN_OBJECT, "name"), &self.graph.node(id).name.text),
            Object::Edge(id) => {
                push_key(out, IN_OBJECT, "tail").push_integer(gvid(self.graph.edge(id).tail));
                push_key(out, IN_OBJECT, "head").push_integer(gvid(self.graph.edge(id).head));
            }
            Object::Subgraph(id) => {
                let subgraph = &self.graph.subgraphs[id];
                self.push_subgraph_name(push_key(out, IN_OBJECT, "name"), id);
                let mut nodes: Vec<_> = subgraph.nodes.iter().copied().map(gvid).collect();
                nodes.order();
                let children = subgraph.children.iter().map(|&child| self.gvids[child]).collect();
                let edges = self.edges[id].iter().map(|&edge| edge as usize).collect();
                for (name, members) in [("subgraphs", children), ("nodes", nodes), ("edges", edges)] {
                    if !members.is_empty() {
                        push_array(push_key(out, IN_OBJECT, name), members, String::push_integer);
                    }
                }
            }
        }
    }

    fn push_subgraph_name(&self, out: &mut String, id: SubgraphId) {
        match &self.graph.subgraphs[id].name {
            Some(name) => push_string(out, &name.text),
            None => push_string(out, &format!("%{}", 2 * id + 1)),
        }
    }

    fn push_attributes(&self, out: &mut String, separator: &str, object: Object, additions: &mut Additions) {
        additions.clear();
        if let Some(positions) = self.positions {
            positions.annotate(object, additions);
            if let Some(part) = positions.part(object).filter(|_| self.painted) {
                push_operations(out, separator, part, positions);
                if part == Part::Graph {
                    additions.add("xdotversion", |out| out.push_str(xdot::VERSION));
                }
            }
        }
        for (name, value) in additions.over(self.graph.attributes(object)) {
            let is_set = !value.text.is_empty() || matches!(name, "label" | "splines");
            if is_set && !RESERVED.contains(&name) {
                push_string(push_key(out, separator, name), value.text);
            }
        }
    }
}

/// An edge between two nodes of a cluster belongs to it, and to the subgraphs around it, wherever it was written.
fn add_edges_of_clusters(positions: &Positions<'_>, edges: &mut [Vec<u32>]) -> Result<(), Error> {
    let (graph, clusters) = (&positions.drawing.graph, &positions.drawing.diagram.clusters);
    if clusters.is_empty() {
        return Ok(());
    }
    let mut edges_out = vec![Vec::new(); graph.nodes.len()];
    (0_u32..).zip(&graph.edges).for_each(|(index, edge)| edges_out[edge.tail.index()].push((index, edge.head)));
    let (mut marks, mut allowance) = (vec![ROOT; graph.nodes.len()], Allowance::new(limits::MEMBERSHIPS));
    for id in clusters.iter().map(|cluster| cluster.subgraph) {
        let nodes = &graph.subgraphs[id].nodes;
        nodes.iter().for_each(|node| marks[node.index()] = id);
        let leaving = nodes.iter().flat_map(|node| &edges_out[node.index()]);
        let inside: Vec<u32> = leaving.filter(|(_, head)| marks[head.index()] == id).map(|edge| edge.0).collect();
        let is_its_holder = |&around: &SubgraphId| around == id || positions.part(Object::Subgraph(around)).is_none();
        for holder in graph.lineage(id).take_while(is_its_holder) {
            allowance.spend(inside.len())?;
            edges[holder].extend(&inside);
        }
    }
    for list in edges {
        list.order();
        list.dedup();
    }
    Ok(())
}

fn push_operations(out: &mut String, separator: &str, part: Part, positions: &Positions<'_>) {
    let group = Scene::new(positions.drawing).group(part, positions.drawing.bounds);
    let new_line = &separator[1..];
    for (name, role) in ATTRIBUTES {
        let mut is_open = false;
        each_operation(&group.items, role, &mut |operation| {
            if std::mem::replace(&mut is_open, true) {
                out.push(',')
            } else {
                push_key(out, separator, name).push('[')
            }
            out.extend([new_line, "  {\"op\": "]);
            push_operation(out, operation, positions);
            out.push('}');
        });
        if is_open {
            out.extend([new_line, "]"]);
        }
    }
}

fn push_operation(out: &mut String, operation: Operation<'_>, positions: &Positions<'_>) {
    let pair = |point: Point| [positions.point(point).x, positions.point(point).y];
    match operation {
        Operation::Style(style) => push_string(push_field(out, "\"S\"", "style"), style),
        Operation::PenColour(colour) => push_colour(push_field(out, r#""c", "grad": "none""#, "color"), colour),
        Operation::Fill(paint) => push_paint(out, paint, pair),
        Operation::Shape { contour, filled } => {
            let (letters, points) = match contour {
                Contour::Ellipse(rect) => {
                    let ([x, y], radii) = (pair(rect.centre()), rect.size().scaled(0.5));
                    let out = push_field(out, if filled { "\"E\"" } else { "\"e\"" }, "rect");
                    return push_numbers(out, [x, y, radii.width, radii.height]);
                }
                Contour::Polygon(points) => (["\"p\"", "\"P\""], &points[..]),
                Contour::Polyline(points) => (["\"L\""; 2], &points[..]),
                Contour::Curve(points) => (["\"b\"", "\"B\""], &points[..]),
            };
            push_array(
                push_field(out, letters[usize::from(filled)], "points"),
                points.iter().copied().map(pair),
                push_numbers,
            );
        }
        Operation::Font(font) => {
            push_field(out, "\"F\"", "size").push_length(font.size);
            push_string(push_field(out, "", "face"), &font.face.name);
        }
        Operation::FontFlags(flags) => push_field(out, "\"t\"", "fontchar").push_integer(flags),
        Operation::Text { run, at } => {
            push_numbers(push_field(out, "\"T\"", "pt"), pair(at));
            push_field(out, "", "align").push_str(match run.align {
                Align::Start => "\"l\"",
                Align::Centre => "\"c\"",
                Align::End => "\"r\"",
            });
            push_field(out, "", "width").push_length(run.width);
            push_string(push_field(out, "", "text"), &run.text);
        }
        Operation::Image { image, rect } => {
            let (corner, size) = (positions.rect(rect).min, rect.size());
            push_numbers(push_field(out, "\"I\"", "pos"), [corner.x, corner.y]);
            push_numbers(push_field(out, "", "size"), [size.width, size.height]);
            push_string(push_field(out, "", "name"), &image.name);
        }
    }
}

fn push_paint(out: &mut String, paint: Paint, pair: impl Fn(Point) -> [f64; 2]) {
    let stops = match paint {
        Paint::Solid(colour) => return push_colour(push_field(out, r#""C", "grad": "none""#, "color"), colour),
        Paint::Linear { from, to, stops } => {
            push_numbers(push_field(out, r#""C", "grad": "linear""#, "p0"), pair(from));
            push_numbers(push_field(out, "", "p1"), pair(to));
            stops
        }
        Paint::Radial { focus, centre, radius, stops } => {
            push_numbers(push_field(out, r#""C", "grad": "radial""#, "p0"), pair(focus).into_iter().chain([0.0]));
            push_numbers(push_field(out, "", "p1"), pair(centre).into_iter().chain([radius]));
            stops
        }
    };
    push_array(push_field(out, "", "stops"), stops, |out, stop| {
        out.push_str("{\"frac\": ");
        out.push_decimal(stop.offset, 3);
        push_colour(push_field(out, "", "color"), stop.colour);
        out.push('}');
    });
}

/// Appends `before`, and the name of a further member on the same line.
fn push_field<'a>(out: &'a mut String, before: &str, name: &str) -> &'a mut String {
    out.extend([before, ", \"", name, "\": "]);
    out
}

fn push_key<'a>(out: &'a mut String, separator: &str, name: &str) -> &'a mut String {
    out.push_str(separator);
    push_string(out, name);
    out.push_str(": ");
    out
}

fn push_array<T>(out: &mut String, items: impl IntoIterator<Item = T>, push_item: impl Fn(&mut String, T)) {
    out.push('[');
    for (index, item) in items.into_iter().enumerate() {
        out.extend((index > 0).then_some(','));
        push_item(out, item);
    }
    out.push(']');
}

fn push_numbers(out: &mut String, numbers: impl IntoIterator<Item = f64>) {
    push_array(out, numbers, String::push_length);
}

fn push_colour(out: &mut String, colour: Colour) {
    out.push('"');
    out.push_hex(colour, true);
    out.push('"');
}

/// A slash is escaped too, so that the text cannot end a script element that the JSON is put into.
pub fn push_string(out: &mut String, mut text: &str) {
    out.push('"');
    while let Some(at) = text.bytes().position(|byte| matches!(byte, b'"' | b'\\' | b'/' | ..b' ')) {
        out.push_str(&text[..at]);
        match text.as_bytes()[at] {
            b'\n' => out.push_str("\\n"),
            b'\t' => out.push_str("\\t"),
            control @ ..b' ' => out.push_str(&format!("\\u{control:04x}")),
            other => out.extend(['\\', char::from(other)]),
        }
        text = &text[at + 1..];
    }
    out.push_str(text);
    out.push('"');
}
