//! The faults that users of layered drawing engines report. The first line of each file says what is right.

use super::measures::is_painted_over;
use super::{Drawn, assert_near, draw_with, on_border};
use crate::geometry::POINTS_PER_INCH;
use crate::testing::case as source;

fn case_with(name: &str, settings: &str) -> Drawn {
    draw_with(&source(name), settings)
}

fn case(name: &str) -> Drawn {
    case_with(name, "")
}

/// The size of 14-point text once the drawing is scaled to the graph's `size`.
fn font_size_on_the_page(drawn: &Drawn) -> f64 {
    let size = drawn.layout.size;
    14.0 * (7.5 * POINTS_PER_INCH / size.width).min(10.9 * POINTS_PER_INCH / size.height)
}

#[test]
fn cluster_edges_run_between_frames() {
    let drawn = case("cluster-edges");
    for (edge, clusters) in [(4, [0, 1]), (5, [1, 2])] {
        let (ends, curve) = (drawn.ends(edge), &drawn.layout.edges[edge].curve);
        assert!(on_border(drawn.frame(clusters[0]), ends[0]) && on_border(drawn.frame(clusters[1]), ends[1]));
        assert!(curve[0].distance(curve[curve.len() - 1]) > 15.0, "the shaft is too short");
    }
    for label in drawn.labels() {
        assert!((0..3).all(|cluster| !drawn.frame(cluster).overlaps(label.grown(-1.0))));
    }
}

#[test]
fn a_rank_is_shared_across_clusters() {
    let drawn = case("cluster-rank-same");
    assert_eq!(drawn.row("text_review"), ["text_review", "art_review"]);
}

#[test]
fn no_edge_runs_through_a_cluster_title() {
    let drawn = case("cluster-title-crossed");
    assert!(!drawn.any_edge_through(drawn.title(0)));
}

#[test]
fn edges_past_a_long_title_are_nearly_straight_and_not_painted_over_it() {
    let drawn = case("cluster-title-crossed");
    assert!((0..3).all(|edge| drawn.bow(edge) < 0.1 * drawn.length(edge)));
    assert!(!is_painted_over(&source("cluster-title-crossed"), 0));
}

#[test]
fn concentrating_keeps_clusters_edges_and_labels() {
    let drawn = case("concentrate-clusters");
    assert_eq!(
        (drawn.layout.clusters.iter().flatten().count(), drawn.layout.edges.len(), drawn.labels().len()),
        (2, 5, 1)
    );
}

#[test]
fn curved_arrows_end_at_their_own_heads() {
    let drawn = case("curved-arrows");
    assert!(drawn.node("asleep").contains(drawn.layout.edges[0].head_tip.unwrap()));
    assert!(drawn.node("awake").contains(drawn.layout.edges[1].head_tip.unwrap()));
    assert_eq!(drawn.crossings(), 0);
}

#[test]
fn labels_at_edge_ends_are_clear_and_near_their_ends() {
    let drawn = case("edge-labels-collide");
    drawn.assert_no_edge_covers_a_label();
    for (edge, route) in drawn.layout.edges.iter().enumerate().take(4) {
        let ([tail, head], tail_label, head_label) =
            (drawn.ends(edge), route.tail_label.unwrap(), route.head_label.unwrap());
        assert!(
            tail_label.distance(tail) < tail_label.distance(head)
                && head_label.distance(head) < head_label.distance(tail)
        );
    }
}

#[test]
fn flat_edges_join_record_fields() {
    let drawn = case("flat-edge-records");
    assert_eq!(drawn.row("first"), ["first", "second", "third"]);
    drawn.assert_edges_end_at_their_ports();
}

#[test]
fn a_long_string_is_read() {
    assert_eq!(case("long-string").names.len(), 2);
}

#[test]
fn orthogonal_edges_honour_ports() {
    let drawn = case("ortho-ports");
    drawn.assert_edges_end_at_their_ports();
    for pair in [0, 1].map(|edge| drawn.line(edge)).iter().flat_map(|line| line.windows(2)) {
        assert_near((pair[0].x - pair[1].x).abs().min((pair[0].y - pair[1].y).abs()), 0.0);
    }
}

#[test]
fn packing_keeps_labels() {
    assert_eq!(case("pack-drops-labels").labels().len(), 3);
}

#[test]
fn loops_and_their_labels_are_told_apart() {
    case("self-loops").assert_no_edge_covers_a_label();
}

#[test]
fn parents_are_centred_and_halves_alike() {
    let drawn = case("parent-centred");
    for family in ["final semi1 semi2", "semi1 q1 q2", "semi2 q3 q4", "q1 t1 t2", "q2 t3 t4", "q3 t5 t6", "q4 t7 t8"] {
        let x: Vec<f64> = family.split(' ').map(|name| drawn.x(name)).collect();
        assert_near(x[0], (x[1] + x[2]) / 2.0);
    }
    for leaf in 1..=4 {
        assert_near(drawn.x(&format!("t{leaf}")) + drawn.x(&format!("t{}", 9 - leaf)), 2.0 * drawn.x("final"));
    }
}

#[test]
fn siblings_keep_the_order_written() {
    assert_eq!(case("sibling-order").row("spring"), ["spring", "summer", "autumn", "winter"]);
}

#[test]
fn a_new_leaf_or_first_source_leaves_the_order() {
    let before = case("small-edit-before");
    for addition in ["survey -> dig", "plan -> survey", "roof -> survey", "lights -> survey"] {
        let text = format!("{} {addition} }}", source("small-edit-before").trim_end().trim_end_matches('}'));
        let grown = draw_with(&text, "");
        for name in &before.names {
            let row: Vec<&str> = grown.row(name).into_iter().filter(|&other| other != "survey").collect();
            assert_eq!(row, before.row(name), "after {addition}");
        }
    }
}

#[test]
fn a_small_edit_changes_the_order_to_remove_a_crossing() {
    let (before, after) = (case("small-edit-before"), case("small-edit-after"));
    let hold = format!("{{ rank=same edge [style=invis] {} }}", before.row("dig").join(" -> "));
    let held = draw_with(&format!("{} {hold} }}", source("small-edit-after").trim_end().trim_end_matches('}')), "");
    assert_eq!(held.row("dig"), before.row("dig"));
    assert!(after.crossings() < held.crossings());
}

#[test]
fn a_long_chain_wraps_into_columns_that_read_in_order() {
    let drawn = case_with("long-chain", "fit=size");
    assert!(font_size_on_the_page(&drawn) >= 7.0);
    for pair in drawn.layout.nodes.windows(2) {
        let step = pair[1].centre - pair[0].centre;
        assert!((step.x.abs() < 5.0 && step.y > 0.0) || (step.x > 54.0 && step.y < 0.0), "{step:?}");
    }
}

#[test]
fn a_wide_fan_is_staggered() {
    let drawn = case_with("wide-fanout", "fit=size");
    assert!(font_size_on_the_page(&drawn) >= 7.0);
    assert_eq!(drawn.layout.stats.crossings, 0);
}
