//! Short ways through the pipeline, for tests.

use crate::diagnostics::Error;
use crate::diagram::{self, Policy, Resolved};
use crate::dot;
use crate::drawing::{DrawnGraph, Settings};
use crate::graph::{Attributes, Defaults, Graph};
use crate::layout::Options;
use crate::output::{self, Format};
use crate::text::FontSources;

pub const SAMPLES: [&str; 5] = [
    include_str!("../testdata/arrowheads.gv"),
    include_str!("../testdata/grammar.gv"),
    include_str!("../testdata/shapes.gv"),
    include_str!("../testdata/styles.gv"),
    include_str!("../testdata/tables.gv"),
];

/// The text of a file in `testdata/cases`, whose first line says what is right.
pub fn case(name: &str) -> String {
    std::fs::read_to_string(format!("{}/testdata/cases/{name}.gv", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The first graph of a text that must be valid.
pub fn graph(text: &str) -> Graph {
    let mut document = dot::read_str(text, &Defaults::default());
    assert_eq!(document.error, None, "in {text}");
    document.graphs.swap_remove(0)
}

pub fn try_resolve(text: &str) -> Result<Resolved, Error> {
    resolve_with(&graph(text), Policy::default())
}

pub fn resolve_with(graph: &Graph, policy: Policy) -> Result<Resolved, Error> {
    diagram::resolve(graph, Options::default(), policy, &FontSources::default())
}

pub fn resolve(text: &str) -> Resolved {
    try_resolve(text).unwrap()
}

pub fn draw(text: &str) -> DrawnGraph {
    draw_with(text, &Settings::default())
}

pub fn draw_with(text: &str, settings: &Settings) -> DrawnGraph {
    DrawnGraph::new(graph(text), settings).unwrap()
}

pub fn written(drawing: &DrawnGraph, format: Format) -> String {
    let mut bytes = Vec::new();
    output::write(&[drawing], format, false, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn render(text: &str, format: Format) -> String {
    written(&draw(text), format)
}

pub fn canon(graph: &Graph) -> String {
    let mut bytes = Vec::new();
    output::write_without_layout(graph, Format::Canon, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// What a graph says, in a form that does not depend on the order of its statements.
pub fn meaning(graph: &Graph) -> Vec<String> {
    let attributes = |attributes: &Attributes| {
        let set = attributes.iter().filter(|(name, value)| !value.text.is_empty() && *name != "charset");
        let spelt = set.map(|(name, value)| (name, &value.text, value.is_html && !name.ends_with("port")));
        format!("{:?}", spelt.collect::<Vec<_>>())
    };
    let name = |node| &graph.node(node).name.text;
    let mut facts = vec![format!("directed {} strict {}", graph.directed, graph.strict)];
    facts.extend(graph.nodes.iter().map(|node| format!("node {:?} {}", node.name.text, attributes(&node.attributes))));
    for edge in &graph.edges {
        facts.push(format!("edge {:?} {:?} {}", name(edge.tail), name(edge.head), attributes(&edge.attributes)));
    }
    for subgraph in &graph.subgraphs {
        if subgraph.name.is_some() || subgraph.parent.is_none() || subgraph.attributes.text("rank").is_some() {
            let mut members: Vec<_> = subgraph.nodes.iter().copied().map(name).collect();
            members.sort();
            facts.push(format!("subgraph {:?} {members:?} {}", subgraph.name(), attributes(&subgraph.attributes)));
        }
    }
    facts.sort();
    facts
}

/// Fails unless `text` is well-formed XML.
pub fn xml(text: &str) -> roxmltree::Document<'_> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(text, options).unwrap_or_else(|error| panic!("{error} in {text}"))
}
