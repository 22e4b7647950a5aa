//! The `plain` format: a line for each node and edge, in inches.

use std::io::{self, Write};

use super::buffer::{Buffer, write_each};
use super::positions::Positions;
use crate::diagram::escapes::push_named_label;
use crate::dot::writer::{Id, push_endpoint};
use crate::geometry::{POINTS_PER_INCH, Point};
use crate::graph::{Attributes, Object};
use crate::ids::{EdgeId, NodeId};
use crate::scene::Scene;
use crate::support::digits::Digits;

pub fn write(positions: &Positions<'_>, with_ports: bool, out: &mut dyn Write) -> io::Result<()> {
    let drawing = positions.drawing;
    let mut text = String::from("graph ");
    text.push_decimal(Scene::new(drawing).zoom(), 5);
    push_inches(&mut text, drawing.bounds.max - drawing.bounds.min);
    text.push('\n');
    write_each(out, &mut text, drawing.graph.nodes.len(), |range, out| {
        range.for_each(|index| push_node(out, NodeId::new(index), positions));
    })?;
    write_each(out, &mut text, drawing.graph.edges.len(), |range, out| {
        range.for_each(|index| push_edge(out, EdgeId::new(index), with_ports, positions));
    })?;
    text.push_str("stop\n");
    out.write_all(text.as_bytes())
}

fn push_node(out: &mut String, id: NodeId, positions: &Positions<'_>) {
    let drawing = positions.drawing;
    let (node, size) = (drawing.graph.node(id), drawing.diagram.nodes[id.index()].size);
    out.push_str("node ");
    Id::from(&node.name).push_to(out);
    push_inches(out, from_corner(positions, drawing.layout.nodes[id.index()].centre));
    push_inches(out, Point::new(size.width, size.height));
    push_label(out, Object::Node(id), positions);
    let fill = node.attributes.text("color").unwrap_or("lightgrey");
    push_words(
        out,
        &node.attributes,
        &[("style", "solid"), ("shape", "ellipse"), ("color", "black"), ("fillcolor", fill)],
    );
}

fn push_edge(out: &mut String, id: EdgeId, with_ports: bool, positions: &Positions<'_>) {
    let graph = &positions.drawing.graph;
    let (edge, route) = (graph.edge(id), &positions.drawing.layout.edges[id.index()]);
    out.push_str("edge ");
    for (node, port) in [(edge.tail, "tailport"), (edge.head, "headport")] {
        push_endpoint(out, &graph.node(node).name, edge.attributes.text(port).filter(|_| with_ports));
        out.push(' ');
    }
    out.push_integer(route.curve.len());
    route.curve.iter().for_each(|&point| push_inches(out, from_corner(positions, point)));
    if let Some(centre) = route.label {
        push_label(out, Object::Edge(id), positions);
        push_inches(out, from_corner(positions, centre));
    }
    push_words(out, &edge.attributes, &[("style", "solid"), ("color", "black")]);
}

fn push_label(out: &mut String, object: Object, positions: &Positions<'_>) {
    let graph = &positions.drawing.graph;
    out.push(' ');
    match graph.attributes(object).get("label") {
        Some(label) if label.is_html => Id::from(label).push_to(out),
        _ => {
            let mut label = String::new();
            push_named_label(&mut label, graph, object);
            Id::plain(&label.replace('\n', "\\n")).push_to(out);
        }
    }
}

/// Ends the line with these attributes or their defaults, in quotes only where a word would not stay one.
fn push_words(out: &mut String, attributes: &Attributes, defaults: &[(&str, &str)]) {
    for &(name, default) in defaults {
        let word = attributes.text(name).unwrap_or(default);
        out.push(' ');
        if word.contains(|c: char| c.is_whitespace() || "\"\\<".contains(c)) {
            Id::plain(&word.replace('\n', " ")).push_to(out);
        } else {
            out.push_str(word);
        }
    }
    out.push('\n');
}

/// The format states only a size, so even kept positions count from the corner of the drawing, unless the graph objects.
fn from_corner(positions: &Positions<'_>, point: Point) -> Point {
    if positions.drawing.keeps_origin {
        return positions.point(point);
    }
    positions.point(point) - positions.rect(positions.drawing.bounds).min
}

fn push_inches(out: &mut String, point: Point) {
    for points in [point.x, point.y] {
        out.push(' ');
        out.push_decimal(points / POINTS_PER_INCH, 5);
    }
}
