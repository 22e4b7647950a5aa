//! Edges under `splines=ortho`: few bends, no jogs, and lines and ends that can be told apart.

use std::fmt::Write;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::properties::{for_each, seeds};
use super::{Drawn, assert_near, draw};
use crate::geometry::{Point, Rect};
use crate::support::random::{Random, stream};
use crate::testing;

/// In points. A shorter piece looks like a flaw, and lines that are closer look like one.
const VISIBLE: f64 = 3.0;
/// In points: the width of an arrowhead.
const ARROW_WIDTH: f64 = 7.0;

fn case(name: &str) -> Drawn {
    draw(&testing::case(&format!("edges/{name}")))
}

fn draw_boxes(body: &str) -> Drawn {
    draw(&format!("digraph {{ splines=ortho node [shape=box] {body} }}"))
}

fn assert_no_jogs(drawn: &Drawn) {
    for edge in drawn.edges() {
        let corners = drawn.corners(edge);
        assert!(corners.windows(2).all(|pair| pair[0].distance(pair[1]) >= VISIBLE), "{}", drawn.describe(edge));
    }
}

fn assert_no_edge_lies_on_another(drawn: &Drawn) {
    let corners: Vec<Vec<Point>> = drawn.edges().map(|edge| drawn.corners(edge)).collect();
    for (one, other) in drawn.edges().flat_map(|one| (0..one).map(move |other| (one, other))) {
        for piece in corners[one].windows(2) {
            let near = Rect::bounding([piece[0], piece[1]]).grown(VISIBLE / 2.0);
            let mut within = corners[other].windows(2).filter_map(|pair| near.clip(pair[0], pair[1]));
            let only_cross = within.all(|[from, to]| from.distance(to) < 2.0 * VISIBLE);
            assert!(only_cross, "{} and {}", drawn.describe(one), drawn.describe(other));
        }
    }
}

fn assert_ends_are_apart(drawn: &Drawn) {
    let ends: Vec<Point> = drawn.edges().flat_map(|edge| drawn.ends(edge)).collect();
    for (place, end) in ends.iter().enumerate() {
        assert!(ends[..place].iter().all(|other| other.distance(*end) >= ARROW_WIDTH), "{end:?}");
    }
}

fn random_body(random: &mut Random) -> String {
    let count = random.random_range(5..20);
    let mut body = format!("rankdir={}\n", ["TB", "LR"].choose(random).unwrap());
    for node in 0..count {
        let look = ["", "", "shape=ellipse", "shape=diamond", "width=1.6", "height=1"].choose(random).unwrap();
        writeln!(body, "n{node} [{look}]").unwrap();
    }
    for _ in 0..count * 3 / 2 {
        let head = random.random_range(1..count);
        let label = if random.random_bool(0.1) { "label=word" } else { "" };
        writeln!(body, "n{} -> n{head} [{label}]", random.random_range(0..head)).unwrap();
    }
    body
}

#[test]
fn random_graphs_have_no_jogs_and_no_edge_on_another() {
    for_each(seeds(60).chain([424]), |seed| {
        let drawn = draw_boxes(&random_body(&mut stream(seed, 11)));
        assert_no_jogs(&drawn);
        assert_no_edge_lies_on_another(&drawn);
    });
}

#[test]
fn an_edge_that_is_nearly_in_line_has_no_jog() {
    let drawn = case("ortho-jog");
    assert_no_jogs(&drawn);
    assert_no_edge_lies_on_another(&drawn);
}

#[test]
fn an_edge_passes_a_node_without_a_staircase() {
    let drawn = case("ortho-past-a-node");
    assert!(drawn.edges().all(|edge| drawn.bends(edge) <= 2));
}

#[test]
fn a_crowded_fan_uses_both_flanks_alike() {
    for rankdir in ["TB", "LR"] {
        let drawn = draw_boxes(&format!("rankdir={rankdir} {{a b c d e f g h i}} -> hub"));
        assert_ends_are_apart(&drawn);
        assert_eq!(drawn.crossings(), 0);
        let mut bends: Vec<usize> = drawn.edges().map(|edge| drawn.bends(edge)).collect();
        bends.reverse();
        assert!(drawn.edges().all(|edge| drawn.bends(edge) == bends[edge]), "{bends:?} under {rankdir}");
        assert_eq!(bends[0], 1);
    }
}

#[test]
fn a_small_fan_stays_whole() {
    let drawn = draw_boxes("hub -> {a b c}");
    drawn.edges().for_each(|edge| assert_near(drawn.ends(edge)[0].y, drawn.node("hub").max.y));
}

#[test]
fn ends_keep_off_the_foot_of_an_arch() {
    let level = "{ rank=same a -> b -> c } a -> c";
    assert_ends_are_apart(&draw_boxes(&format!("{level} {{x y z}} -> a; a -> {{u v w}}")));
}

#[test]
fn edges_of_one_node_part_for_the_labels_between_them() {
    draw_boxes("edge [label=wireless] {a b c} -> {x y}").assert_no_edge_covers_a_label();
}

#[test]
fn the_labels_of_a_pair_in_a_fan_stand_on_either_side_of_it() {
    let drawn = draw_boxes(r#"hub [width=4] hub -> a [label=request] a -> hub [label=answer] hub -> {b c}"#);
    drawn.assert_no_edge_covers_a_label();
    let [first, second] = [0, 1].map(|edge| drawn.layout.edges[edge].label.unwrap().x - drawn.x("a"));
    assert!(first * second < 0.0, "{first} {second}");
}

#[test]
fn a_long_edge_goes_straight_past_a_frame_and_into_a_flank() {
    let ring = "subgraph cluster0 { { rank=same a; b } { rank=same c; d } a -> c; b -> d }";
    let drawn = draw_boxes(&format!("{ring} c -> e -> f; subgraph cluster1 {{ f [width=2] g }} b -> g"));
    assert!(drawn.bends(drawn.edge("b g")) <= 2);
    assert_eq!(drawn.crossings(), 0);
}

#[test]
fn a_shortcut_leaves_by_a_flank_whatever_the_width_of_the_node() {
    for width in [0.75, 0.81] {
        let drawn = draw_boxes(&format!("node [width={width}] c -> f; a -> c; c -> d; b -> c; a -> b; b -> d; b -> f"));
        assert_eq!(drawn.bends(drawn.edge("a c")), 2, "{width}");
    }
}
