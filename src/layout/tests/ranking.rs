//! The rows that authors know from `dot`: clusters, cycles, and the choice among equally short layerings.

use super::draw_with;

/// The nodes of each row by name, from the top. The ordering moves none at the least effort.
fn rows_with(text: &str, settings: &str) -> String {
    let drawn = draw_with(text, &format!("effort=min {settings}"));
    let mut names: Vec<&str> = drawn.names.iter().map(String::as_str).collect();
    names.sort_by(|a, b| drawn.y(a).total_cmp(&drawn.y(b)).then(a.cmp(b)));
    names.chunk_by(|a, b| drawn.y(a) == drawn.y(b)).map(|row| row.join(" ")).collect::<Vec<_>>().join(" / ")
}

fn rows(body: &str) -> String {
    rows_with(&format!("digraph {{ {body} }}"), "")
}

#[test]
fn clusters_are_ranked_alone_unless_newrank_or_a_rank_set_joins_them() {
    let body = "subgraph cluster0 { a c } subgraph cluster1 { b d } a -> b -> c -> d";
    assert_eq!(rows(body), "a c / b d");
    assert_eq!(rows(&format!("newrank=true {body}")), "a / b / c / d");
    assert_eq!(rows(&format!("{body} {{ rank=same b e }}")), "a / b e / c / d");
    assert_eq!(rows_with(&format!("digraph {{ {body} }}"), "layering=network-simplex"), "a / b / c / d");
}

#[test]
fn an_edge_between_clusters_lies_level_rather_than_stretch_one() {
    assert_eq!(rows("subgraph cluster0 { a -> b } subgraph cluster1 { c -> d } a -> c; c -> b; a -> d"), "a c / b d");
}

#[test]
fn a_cluster_with_a_rank_keeps_its_own_levels() {
    let with = |rank| rows(&format!("a -> b -> c; subgraph cluster {{ rank={rank} x -> y }}"));
    assert_eq!(with("source"), "x / y / a / b / c");
    assert_eq!(with("min"), "a x / b y / c");
    assert_eq!(with("same"), "a x / b y / c");
    assert_eq!(rows("newrank=true a -> b -> c; subgraph cluster { rank=same x -> y }"), "a x y / b / c");
    assert_eq!(with("max"), "a / b / c x / y");
    assert_eq!(with("sink"), "a / b / c / x / y");
}

#[test]
fn a_free_node_goes_to_the_emptiest_level_or_where_tbbalance_says() {
    let body = "a -> b -> c -> d -> e; a -> f -> e; a -> g";
    assert_eq!(rows(body), "a / b g / c f / d / e");
    assert_eq!(rows(&format!("TBbalance=min {body}; s -> e")), "a s / b f g / c / d / e");
    assert_eq!(rows(&format!("TBbalance=max {body}")), "a / b / c / d f / e g");
}

#[test]
fn among_labels_a_free_node_lies_between_two_levels() {
    assert_eq!(rows("a -> b -> c -> d; a -> e -> d; a -> b [label=x]"), "a / b / e / c / d");
}

#[test]
fn a_cycle_is_entered_from_the_node_nearest_the_first_written() {
    assert_eq!(rows("exit; a -> b -> c -> a; c -> exit"), "c / a exit / b");
}

#[test]
fn the_depth_first_choice_yields_only_to_a_far_better_one() {
    let reversed = |ways_back: usize, settings| {
        let states: String = (0..ways_back).map(|state| format!("s{state} ")).collect();
        draw_with(&format!("digraph {{ a -> b -> {{ {states} }} -> a }}"), settings).layout.stats.reversed_edges
    };
    assert_eq!([reversed(5, ""), reversed(20, ""), reversed(20, "cycle-breaking=depth-first")], [5, 1, 20]);
}
