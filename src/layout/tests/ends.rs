//! How edges meet their nodes.

use super::{Drawn, draw};
use crate::geometry::Point;
use crate::testing;

/// The length of an edge that lies outside its tail, and within `reach` of it.
fn length_along_tail(drawn: &Drawn, edge: usize, reach: f64) -> f64 {
    let body = drawn.body(drawn.problem.edges[edge].tail.node.index());
    let within = |reach: f64| {
        let line = drawn.line(edge);
        let pieces = line.windows(2).filter_map(|pair| body.grown(reach).clip(pair[0], pair[1]));
        pieces.map(|[from, to]| from.distance(to)).sum::<f64>()
    };
    within(reach) - within(0.0)
}

fn assert_leave_outwards(drawn: &Drawn, most: f64) {
    for edge in drawn.edges() {
        let length = length_along_tail(drawn, edge, 2.0);
        assert!(length <= most, "{} runs along its node for {length}", drawn.describe(edge));
    }
}

#[test]
fn an_edge_leaves_its_field_outwards() {
    assert_leave_outwards(&draw(&testing::case("edges/port-graze")), 6.0);
    assert_leave_outwards(&draw(&testing::case("edges/cfg-interpreter")), 20.0);
}

#[test]
fn the_shallow_edges_of_a_wide_fan_do_not_graze_their_box() {
    let children: String = (0..15).map(|child| format!("root -> child_number_{child} ")).collect();
    assert_leave_outwards(&draw(&format!("digraph {{ node [shape=box height=0.25] root [width=2] {children} }}")), 9.0);
}

#[test]
fn an_edge_keeps_off_the_flank_that_a_loop_takes() {
    let drawn = draw("digraph { hub -> hub; hub -> { a b c d e f g h i j k } }");
    assert_eq!(drawn.crossings(), 0);
}

#[test]
fn a_crowded_fan_opens_before_its_labels_in_single_arcs() {
    let edges: String = (0..9).map(|case| format!("case{case} -> login [label=\"is an extension\"] ")).collect();
    let drawn = draw(&format!("digraph {{ rankdir=LR {edges} }}"));
    drawn.assert_no_edge_covers_a_label();
    for edge in drawn.edges() {
        assert!(drawn.turns(edge).against < 15.0, "{} {:?}", drawn.describe(edge), drawn.turns(edge));
    }
}

#[test]
fn a_straight_line_passes_beside_the_nodes_between_its_ends() {
    let drawn = draw("digraph { splines=line a -> b -> c -> d; a -> d }");
    let line: Vec<Point> = drawn.line(drawn.edge("a d"));
    assert!(drawn.is_straight(drawn.edge("a d")));
    for name in ["b", "c"] {
        assert!(line.windows(2).all(|pair| drawn.node(name).clip(pair[0], pair[1]).is_none()), "{name}");
    }
}

#[test]
fn an_edge_does_not_zigzag_between_its_label_and_a_frame() {
    let drawn = draw(
        r#"digraph { node [shape=box height=0.35] subgraph cluster { label=host
        subgraph cluster_a { label=pod; a [label="first service"] }
        subgraph cluster_b { label=pod; b [label="other service"] }
        init -> a; init -> b; init -> journal [label="fork and then execute"] } }"#,
    );
    let edge = drawn.edge("init journal");
    assert!(drawn.turns(edge).against < 45.0, "{:?}", drawn.turns(edge));
}

#[test]
fn the_ends_of_a_symmetric_fan_are_symmetric() {
    let drawn = draw("digraph { node [shape=circle width=0.5] nodesep=0.6 s -> { a b c } }");
    let [left, right] = ["s a", "s c"].map(|edge| drawn.line(drawn.edge(edge))[0] - drawn.node("s").centre());
    assert!(left.distance(Point::new(-right.x, right.y)) < 0.1, "{left:?} and {right:?}");
}
