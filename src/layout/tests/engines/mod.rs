//! The engines without levels.

mod clusters;
mod overlaps;
mod properties;
mod rings;
mod routing;
mod stress;
mod tiles;

use std::fmt::Write;

use rand::Rng;

use super::{Drawn, draw, invariants};
use crate::drawing::{DrawnGraph, Settings};
use crate::geometry::Point;
use crate::layout::{Layout, lay_out};
use crate::support::random::stream;
use crate::testing;

const ENGINES: [&str; 5] = ["neato", "fdp", "twopi", "circo", "osage"];

fn by(engine: &str, body: &str) -> Drawn {
    draw(&format!("graph {{ layout={engine} {body} }}"))
}

/// Without the invariants, which forbid overlaps.
fn unchecked(engine: &str, body: &str) -> Layout {
    let resolved = testing::resolve(&format!("graph {{ layout={engine} {body} }}"));
    lay_out(&resolved.problem, &resolved.options).unwrap()
}

/// A whole run of the command on a graph that names no engine.
fn run(engine: &str, text: &str) -> DrawnGraph {
    let (start, rest) = text.rsplit_once('}').unwrap();
    let settings = Settings { may_drop_nodes: true, ..Settings::default() };
    testing::draw_with(&format!("{start}; layout={engine} }}{rest}"), &settings)
}

/// Fails if the drawing breaks an invariant.
fn checked(drawing: &DrawnGraph) -> Drawn {
    let drawn = Drawn::of(drawing);
    assert_eq!(invariants::unexcused_faults(&drawn), Vec::<String>::new(), "in {}", testing::canon(&drawing.graph));
    drawn
}

fn case_text(name: &str) -> String {
    testing::case(&format!("unlayered/{name}"))
}

fn case(engine: &str, name: &str) -> Drawn {
    checked(&run(engine, &case_text(name)))
}

/// The longer side, in inches.
fn side(layout: &Layout) -> f64 {
    layout.size.width.max(layout.size.height) / 72.0
}

impl Drawn {
    fn offset(&self, from: &str, to: &str) -> Point {
        self.node(to).centre() - self.node(from).centre()
    }

    fn distance(&self, from: &str, to: &str) -> f64 {
        self.offset(from, to).length()
    }
}

/// Nodes of several shapes and sizes, perhaps in nested clusters, with loops, parallel edges and several components.
fn random_body(seed: u64, nodes: usize, has_clusters: bool) -> String {
    let (mut random, mut text, mut depth) = (stream(seed, 0), String::new(), 0);
    for node in 0..nodes {
        if has_clusters && depth < 3 && random.random_bool(0.2) {
            write!(text, "subgraph cluster{node} {{ label=\"Part {node}\" ").unwrap();
            depth += 1;
        }
        let shape = ["ellipse", "box", "diamond", "circle", "point"][random.random_range(0..5)];
        write!(text, "n{node} [shape={shape} width={}] ", [0.1, 0.75, 0.75, 2.0][random.random_range(0..4)]).unwrap();
        if depth > 0 && random.random_bool(0.3) {
            text += "} ";
            depth -= 1;
        }
    }
    text += &"} ".repeat(depth);
    for _ in 0..random.random_range(nodes / 2..2 * nodes) {
        write!(text, "n{} -- n{} ", random.random_range(0..nodes), random.random_range(0..nodes)).unwrap();
    }
    text
}

fn mesh(side: usize) -> String {
    let steps = |node: usize| [(node % side + 1 < side, 1), (node + side < side * side, side)];
    let edges = (0..side * side)
        .flat_map(|node| steps(node).map(|(fits, step)| fits.then(|| format!("{node} -- {} ", node + step))));
    edges.flatten().collect()
}
