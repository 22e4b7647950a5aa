//! Writes where everything lies as JSON, in the shape of `Coordinates` in `../src/layout.ts`.

use ulayout::{Drawing, Graph, Label, Point, Rect};

/// Nodes, subgraphs and edges come in the order of their creation.
pub fn to_json(graph: &Graph, drawing: &Drawing) -> String {
    let bounds = rect(Some(drawing.bounds()));
    let nodes = list(graph.nodes().map(|node| rect(Some(drawing.node(node)))));
    let clusters = list(graph.subgraphs().map(|id| {
        format!(r#"{{"frame":{},"label":{}}}"#, rect(drawing.cluster(id)), rect(drawing.label(id, Label::Main)))
    }));
    let edges = list(graph.edges().map(|id| {
        let curve = list(drawing.edge(id).curve.iter().map(point));
        format!(r#"{{"curve":{curve},"label":{}}}"#, rect(drawing.label(id, Label::Main)))
    }));
    format!(r#"{{"bounds":{bounds},"nodes":{nodes},"clusters":{clusters},"edges":{edges}}}"#)
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

fn point(point: &Point) -> String {
    format!(r#"{{"x":{},"y":{}}}"#, point.x, point.y)
}

fn rect(rect: Option<Rect>) -> String {
    let Some(Rect { min, max }) = rect else { return "null".into() };
    let (x, y) = (min.x.midpoint(max.x), min.y.midpoint(max.y));
    format!(r#"{{"x":{x},"y":{y},"width":{},"height":{}}}"#, max.x - min.x, max.y - min.y)
}
