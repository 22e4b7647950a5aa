//! Seeded graphs that are large enough to use up budgets and to start threads. Low effort makes the budgets smaller.

use std::fmt::Write;

use rand::Rng;

use super::draw_with;
use super::properties::{for_each, random_graph, seeds};
use crate::support::random::{Random, stream};

const DIRECTIONS: [&str; 4] = ["TB", "LR", "BT", "RL"];

/// Nodes of very different heights in nested clusters, with three labelled edges for each.
fn tall_nodes_in_clusters(random: &mut Random, count: usize, settings: &str) -> String {
    let mut text = format!("digraph {{ {settings} node [shape=box]\n");
    for node in 0..count {
        for size in [20, 5].into_iter().filter(|size| node % size == 0) {
            writeln!(text, "subgraph cluster{size}_{node} {{ label=\"Part {node}\"").unwrap();
        }
        writeln!(
            text,
            "n{node} [height={} width={}]",
            [0.5, 1.0, 2.0, 4.0][random.random_range(0..4)],
            random.random_range(1..3)
        )
        .unwrap();
        text.extend([20, 5].into_iter().filter(|size| (node + 1) % size == 0).map(|_| "}\n"));
    }
    for _ in 0..3 * count {
        let tail = random.random_range(0..count);
        writeln!(text, "n{tail} -> n{} [label=calls]", (tail + random.random_range(1..16)) % count).unwrap();
    }
    text + "}"
}

#[test]
fn large_random_graphs_keep_the_invariants() {
    for_each(seeds(300).step_by(100), |seed| {
        draw_with(&random_graph(&mut stream(seed, 3), 150, 0.05), "effort=low");
    });
}

#[test]
fn tall_nodes_in_nested_clusters_with_labelled_edges_keep_the_invariants() {
    for_each(seeds(120).step_by(20).chain([360, 560, 680, 720, 1520]), |seed| {
        let round = seed as usize / 20;
        let settings =
            format!("rankdir={} splines={}", DIRECTIONS[round % 4], ["spline", "polyline", "ortho"][round % 3]);
        let drawn = draw_with(&tall_nodes_in_clusters(&mut stream(seed, 7), 40, &settings), "effort=low");
        assert!(drawn.layout.stats.dummies + 3 * drawn.problem.edges.len() as u64 > 375);
    });
}

/// Here the ordering takes its threads and switching.
#[test]
fn a_large_graph_of_tall_nodes_keeps_the_invariants_at_normal_effort() {
    let drawn = draw_with(&tall_nodes_in_clusters(&mut stream(1, 8), 160, ""), "");
    assert!(drawn.layout.stats.dummies + 3 * drawn.problem.edges.len() as u64 > 2000);
}

/// One graph says little, since the count turns on the order of its clusters. The ceiling is a fifth above the sum.
#[test]
fn few_edges_of_tangled_graphs_run_through_foreign_clusters() {
    let count = |seed| draw_with(&tall_nodes_in_clusters(&mut stream(seed, 8), 60, ""), "").trespasses().len();
    let trespasses: usize = (0..6).map(count).sum();
    assert!(trespasses <= 150, "edges run through foreign clusters {trespasses} times");
}

/// A curve that minds only the tips of a diamond dips into the slope between them.
#[test]
fn edges_of_a_large_drawing_keep_off_long_diamonds() {
    for seed in 0..3 {
        let random = &mut stream(seed, 9);
        let mut text = String::from("digraph { rankdir=LR\n");
        for node in 0..150 {
            let shape = if node % 2 == 0 { "shape=diamond width=6 height=1" } else { "" };
            writeln!(text, "n{node} [{shape}]").unwrap();
        }
        for _ in 0..330 {
            let tail = random.random_range(0..149);
            writeln!(text, "n{tail} -> n{}", random.random_range(tail + 1..150)).unwrap();
        }
        draw_with(&(text + "}"), "effort=low");
    }
}
