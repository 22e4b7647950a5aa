//! Ceilings on the crossings of seeded graphs, and the count that the statistics give.

use rand::Rng;

use super::{Drawn, crossings_of, draw, draw_with};
use crate::geometry::{bezier, crossings};
use crate::support::random::stream;

/// Those of an acyclic graph with 1.6 for each node.
fn seeded_edges(seed: u64, nodes: u32) -> String {
    let random = &mut stream(seed, 4);
    let edge = |_| {
        let head = random.random_range(1..nodes);
        format!("{} -> {head} ", random.random_range(0..head))
    };
    (0..nodes * 8 / 5).map(edge).collect()
}

fn seeded(seed: u64, nodes: u32, settings: &str) -> Drawn {
    draw_with(&format!("strict digraph {{ {} }}", seeded_edges(seed, nodes)), settings)
}

/// Each ceiling is about a tenth above what was measured. Lower it when the ordering gets better.
#[test]
fn seeded_graphs_stay_under_their_ceilings() {
    for (nodes, graphs, settings, ceiling) in [
        (25, 12, "effort=min", 135),
        (25, 12, "", 122),
        (25, 6, "effort=high", 46),
        (25, 12, "ordering=barycenter", 192),
        (25, 12, "ordering=median", 196),
        (80, 3, "", 515),
        (300, 1, "", 3020),
    ] {
        let crossings: u64 = (0..graphs).map(|seed| seeded(seed, nodes, settings).layout.stats.crossings).sum();
        assert!(crossings <= ceiling, "{crossings} for {nodes} nodes under {settings:?}");
    }
}

#[test]
fn routing_adds_no_crossings_to_those_of_the_order() {
    let (mut drawn, mut ordered) = (0, 0);
    for drawing in (0..20).map(|seed| seeded(seed, 25, "effort=low")) {
        (drawn, ordered) = (drawn + drawing.crossings() as u64, ordered + drawing.layout.stats.crossings);
    }
    assert!(ordered > 100 && drawn <= ordered, "{drawn} drawn, {ordered} ordered");
}

#[test]
fn shallow_edges_that_go_round_the_same_nodes_hardly_cross() {
    let drawn = draw_with(&format!("strict digraph {{ node [width=2.5] {} }}", seeded_edges(1, 150)), "effort=low");
    let (ordered, drawn) = (drawn.layout.stats.crossings, drawn.crossings() as u64);
    assert!(drawn < ordered + ordered / 25, "{drawn} drawn, {ordered} ordered");
}

#[test]
fn bundles_stay_nested_in_the_tight_rows_of_a_fitted_drawing() {
    let drawings = (0..3)
        .map(|seed| draw_with(include_str!("../../../testdata/bookshop.gv"), &format!("fit=8.5x11in seed={seed}")));
    let counts = drawings.map(|drawn| (drawn.crossings() as u64, drawn.layout.stats.crossings));
    let (drawn, ordered) = counts.fold((0, 0), |sum, count| (sum.0 + count.0, sum.1 + count.1));
    assert!(drawn <= ordered + ordered / 25, "{drawn} drawn, {ordered} ordered");
}

#[test]
fn the_statistics_count_the_crossings_of_straight_lines_between_two_levels() {
    for seed in 0..10 {
        let random = &mut stream(seed, 6);
        let edges: String =
            (0..16).map(|_| format!("a{} -> b{} ", random.random_range(0..6), random.random_range(0..6))).collect();
        let drawn = draw(&format!("strict digraph {{ splines=line ranksep=3 {edges} }}"));
        assert_eq!(drawn.layout.stats.crossings, drawn.crossings() as u64, "{edges}");
    }
}

#[test]
fn the_statistics_count_edges_within_a_level() {
    for (edges, crossings) in [
        ("a -> c", 0),
        ("top -> b; a -> c", 0),
        ("top -> b -> bottom; a -> c", 1),
        ("top -> { b c } -> bottom; a -> d", 2),
        ("top -> b -> bottom; a -> c [style=invis]", 0),
    ] {
        let drawn = draw(&format!("digraph {{ {{ rank=same a -> b -> c -> d -> e [style=invis] }} {edges} }}"));
        assert_eq!((drawn.layout.stats.crossings, drawn.crossings() as u64), (crossings, crossings), "{edges}");
    }
    // Two sides are too few to keep these arches apart.
    let arches = draw("digraph { { rank=same a -> b -> c -> d -> e -> f [style=invis] } a -> d; b -> e; c -> f }");
    assert!(arches.crossings() > 0);
    assert_eq!(arches.layout.stats.crossings, arches.crossings() as u64);
}

#[test]
fn the_drawn_crossings_are_counted_under_any_engine_and_style() {
    let count = |drawn: &Drawn| crossings::count(drawn.layout.edges.iter().map(|route| &route.curve[..]));
    for engine in ["dot", "twopi", "circo"] {
        let drawn = draw(&format!("strict digraph {{ layout={engine} {} }}", seeded_edges(1, 60)));
        let curves: Vec<Vec<_>> =
            drawn.layout.edges.iter().map(|route| bezier::flatten(&route.curve).collect()).collect();
        let pairs =
            curves.iter().enumerate().flat_map(|(place, one)| curves[..place].iter().map(move |other| (one, other)));
        let expected: usize = pairs.map(|(one, other)| crossings_of(one, other)).sum();
        assert!(expected > 20);
        assert_eq!(count(&drawn), Some(expected as u64), "{engine}");
    }
    for (text, expected) in
        [("concentrate=true a -> b -> c -> { d e } a -> { d e }", 0), ("splines=ortho { a b } -> { c d }", 1)]
    {
        let drawn = draw(&format!("digraph {{ {text} }}"));
        assert_eq!(count(&drawn), Some(expected), "{text}");
    }
}
