//! Generated graphs: the ordinary kinds, and the shapes that tend to turn a layout quadratic.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub struct Shape {
    pub name: &'static str,
    /// The larger of the two sizes measured; the other is a tenth of it.
    pub size: usize,
    statements: fn(usize) -> String,
}

impl Shape {
    pub fn dot(&self, size: usize) -> String {
        format!("digraph {{\n{}}}\n", (self.statements)(size))
    }
}

fn each(count: usize, statement: impl FnMut(usize) -> String) -> String {
    (0..count).map(statement).collect()
}

/// Short edges, and one in fifty to one of ten shared libraries.
fn dependencies(nodes: usize) -> String {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let tails = (10..nodes).flat_map(|node| std::iter::repeat_n(node, 1 + node % 2));
    let edge = |tail: usize| {
        let heads = if random.random_bool(0.02) { 0..10 } else { tail.saturating_sub(200)..tail };
        format!("n{tail} -> n{}\n", random.random_range(heads))
    };
    tails.map(edge).collect()
}

fn bipartite(edges: usize) -> String {
    let side = |prefix: char| each(edges.isqrt(), |node| format!("{prefix}{node} "));
    format!("{{ {} }} -> {{ {} }}\n", side('a'), side('b'))
}

fn clusters(count: usize) -> String {
    each(count, |n| format!("subgraph cluster{n} {{ label={n} a{n} -> b{n} }} b{} -> a{}\n", n / 3, n + 1))
}

fn table(cells: usize) -> String {
    let rows = each(cells / 100, |_| format!("<tr>{}</tr>", "<td>cell</td>".repeat(100)));
    format!("a [shape=plain label=<<table>{rows}</table>>]\n")
}

pub const SHAPES: [Shape; 11] = [
    Shape { name: "dependencies", size: 100_000, statements: dependencies },
    Shape { name: "ortho", size: 100_000, statements: |nodes| format!("splines=ortho\n{}", dependencies(nodes)) },
    Shape { name: "fit", size: 20_000, statements: |nodes| format!("ulayout_fit=a4\n{}", dependencies(nodes)) },
    Shape { name: "chain", size: 100_000, statements: |nodes| each(nodes, |n| format!("{n} -> {}\n", n + 1)) },
    Shape { name: "tree", size: 100_000, statements: |nodes| each(nodes, |n| format!("{} -> {}\n", n / 3, n + 1)) },
    Shape { name: "star", size: 50_000, statements: |nodes| each(nodes, |n| format!("hub -> {n}\n")) },
    Shape { name: "bipartite", size: 90_000, statements: bipartite },
    Shape { name: "clusters", size: 10_000, statements: clusters },
    Shape { name: "parallel", size: 10_000, statements: |edges| "a -> b\n".repeat(edges) },
    Shape {
        name: "labelled",
        size: 10_000,
        statements: |edges| format!("edge [label=calls]\n{}", dependencies(edges * 2 / 3)),
    },
    Shape { name: "table", size: 10_000, statements: table },
];
