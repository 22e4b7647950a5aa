//! Builds a graph in code, prints where everything lies, and writes a picture.
//!
//! Run with `cargo run --example positions > pipeline.svg`.

use ulayout::{Engine, Format, Graph, Object};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut graph = Graph::directed();
    graph.set(Object::Graph, "rankdir", "LR");
    let [fetch, build, test, lint, release] =
        ["fetch", "build", "test", "lint", "release"].map(|name| graph.add_node(name));
    for (tail, head) in [(fetch, build), (fetch, lint), (build, test), (lint, release)] {
        graph.add_edge(tail, head);
    }
    let gate = graph.add_edge(test, release);
    let checks = graph.add_subgraph("cluster_checks", None, &[test, lint]);
    graph.set(gate, "label", "if green").set(checks, "label", "checks").set(release, "shape", "box");

    let drawing = Engine::new().option("effort", "high")?.draw(graph)?;
    for (node, name) in drawing.nodes() {
        let centre = drawing.node(node).centre();
        eprintln!("{name} is at {:.0}, {:.0}", centre.x, centre.y);
    }
    eprintln!("the gate runs along {:.0?}", drawing.edge(gate).curve);
    eprintln!("the checks fill {:.0?}", drawing.cluster(checks));
    drawing.write(Format::Svg, std::io::stdout().lock())?;
    Ok(())
}
