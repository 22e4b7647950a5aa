//! Edges among nodes that are placed.

use super::{ENGINES, by, case, random_body, unchecked};
use crate::geometry::Rect;
use crate::layout::tests::{Drawn, assert_near};

/// Nodes at the given places in inches, and edges of the given style.
fn pinned(style: &str, places: &[(f64, f64)], rest: &str) -> Drawn {
    let nodes: String = places.iter().enumerate().map(|(node, (x, y))| format!("{node} [pos=\"{x},{y}!\"] ")).collect();
    by("neato", &format!("splines={style} node [shape=box] {nodes} {rest}"))
}

#[test]
fn edges_of_every_routed_style_go_round_nodes() {
    let ports = "n0:n -- n1:e n1:w -- n2:s n2:se -- n0";
    for (seed, style) in (0..24).zip(["spline", "ortho", "polyline", "spline rankdir=LR"].iter().cycle()) {
        for engine in ENGINES {
            let drawn =
                by(engine, &format!("splines={style} {} {ports}", random_body(seed, 4 + seed as usize, seed % 3 == 0)));
            assert_eq!(drawn.layout.warnings, []);
        }
    }
}

#[test]
fn a_curve_round_a_row_of_nodes_has_no_corner() {
    let line = pinned("true", &[(0.0, 0.0), (1.5, 0.1), (3.0, 0.1), (4.5, 0.0)], "0 -- 3").line(0);
    assert!(
        line.len() > 2 && line.windows(3).all(|turn| (turn[1] - turn[0]).unit().dot((turn[2] - turn[1]).unit()) > 0.9)
    );
}

#[test]
fn parallel_and_opposite_edges_open_evenly() {
    for style in ["line", "true"] {
        let drawn = pinned(style, &[(0.0, 0.0), (3.0, 0.0)], "0 -- 1 1 -- 0");
        let bulge = |edge| {
            drawn
                .line(edge)
                .iter()
                .map(|point| point.y - drawn.y("0"))
                .max_by(|a, b| a.abs().total_cmp(&b.abs()))
                .unwrap()
        };
        assert_near(bulge(0), -bulge(1));
        assert!(bulge(0).abs() > 6.0);
    }
}

#[test]
fn right_angles_share_no_track() {
    let drawn = pinned("ortho", &[(0.0, 0.0), (2.0, 0.0), (4.0, 0.0)], "0 -- 2 0 -- 2 0 -- 2");
    let pieces = |edge| drawn.line(edge).windows(2).map(|piece| [piece[0], piece[1]]).collect::<Vec<_>>();
    assert!((0..3).flat_map(pieces).all(|[from, to]| (from.x - to.x).abs().min((from.y - to.y).abs()) < 1e-6));
    let passes_at = |edge| {
        pieces(edge).into_iter().find(|[from, to]| (from.x < drawn.x("1")) != (to.x < drawn.x("1"))).unwrap()[0].y
    };
    assert!([(0, 1), (0, 2), (1, 2)].into_iter().all(|(a, b)| (passes_at(a) - passes_at(b)).abs() >= 3.0));
}

#[test]
fn an_edge_leaves_by_its_port_and_ends_at_its_cluster() {
    let drawn =
        pinned("true", &[(0.0, 0.0), (3.0, 0.0)], "compound=true subgraph cluster { 1 } 0:w -- 1 [lhead=cluster]");
    let line = drawn.line(0);
    assert_near(line[0].x, drawn.node("0").min.x);
    assert!(line[1].x < line[0].x && !drawn.runs_through(0, drawn.node("0").grown(-1.0)));
    assert_near(line[line.len() - 1].x, drawn.frame(0).min.x);
}

#[test]
fn an_edge_with_a_port_goes_round_its_node_by_default() {
    let drawn = by("neato", "node [shape=box] a [pos=\"0,0!\"] b [pos=\"3,0!\"] a:w -- b");
    assert!(!drawn.runs_through(0, drawn.node("a").grown(-1.0)));
}

#[test]
fn an_edge_that_is_walled_in_gets_a_warning() {
    let walls =
        "w [pos=\"-1,0!\" height=3] e [pos=\"1,0!\" height=3] n [pos=\"0,1!\" width=3] s [pos=\"0,-1!\" width=3]";
    for style in ["true", "ortho"] {
        let layout = unchecked(
            "neato",
            &format!("splines={style} node [shape=box] {walls} a [pos=\"0,0!\"] b [pos=\"4,0!\"] a -- b"),
        );
        assert!(layout.warnings[0].message.contains("no way round") && !layout.edges[0].curve.is_empty());
    }
}

#[test]
fn each_label_of_an_automaton_is_nearest_to_its_own_edge() {
    let drawn = case("neato", "neato-automaton");
    drawn.assert_no_edge_covers_a_label();
    let gap = |label: Rect, edge: usize| {
        drawn.line(edge).windows(2).map(|piece| label.distance_to(piece[0], piece[1])).fold(f64::INFINITY, f64::min)
    };
    assert_eq!(drawn.labels().len(), 14);
    for (own, label) in drawn.labels().into_iter().enumerate() {
        let nearest = drawn.edges().min_by(|&a, &b| gap(label, a).total_cmp(&gap(label, b)));
        assert_eq!(nearest, Some(own), "{}", drawn.describe(own));
    }
}

#[test]
fn a_way_round_a_node_takes_the_side_without_crossings() {
    for side in [-1.0, 1.0] {
        let drawn = pinned("true", &[(0.0, 0.0), (2.0, -0.1 * side), (4.0, 0.0), (2.0, 2.0 * side)], "0 -- 2 1 -- 3");
        assert_eq!(drawn.crossings(), 0);
    }
}

#[test]
fn an_edge_between_fields_that_face_each_other_is_straight() {
    let drawn = pinned("true", &[(0.0, 0.0), (3.0, 1.0)], "0, 1 [shape=record label=\"<a>a|<b>b\"] 0:b -- 1:a");
    assert!(drawn.is_straight(0));
}

#[test]
fn the_edges_of_a_hub_all_find_a_way_through_a_field_of_nodes() {
    let places: Vec<(f64, f64)> = (0..15 * 15).map(|node| (f64::from(node % 15), f64::from(node / 15) * 0.8)).collect();
    let hub = places.len() / 2;
    let spokes = (0..places.len()).filter(|&node| node != hub);
    let spokes: String = spokes
        .map(|node| if node % 2 == 0 { format!("{hub} -- {node} ") } else { format!("{node} -- {hub} ") })
        .collect();
    for style in ["true", "polyline", "ortho"] {
        let drawn = pinned(style, &places, &spokes);
        assert_eq!(drawn.layout.warnings, []);
        assert!(
            drawn
                .edges()
                .all(|edge| drawn.length(edge) < 2.0 * drawn.ends(edge)[0].distance(drawn.ends(edge)[1]) + 72.0)
        );
    }
}

#[test]
fn nested_loops_get_room_beside_their_node() {
    for engine in ENGINES {
        by(engine, "splines=true node [shape=box] a -- a -- a -- a -- a -- a -- { b c d e f g h } b -- c");
    }
}
