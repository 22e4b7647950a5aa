//! What authors steer with attributes.

use super::{Drawn, assert_near, draw, draw_with};
use crate::geometry::Point;
use crate::layout::{Error, Options, lay_out, route_fixed};
use crate::testing;

#[test]
fn the_empty_graph_has_no_size() {
    assert_eq!(draw("digraph {}").layout.size, Default::default());
}

#[test]
fn gaps_are_those_asked_for_in_every_direction() {
    for (rankdir, flow) in [("TB", (0.0, 1.0)), ("BT", (0.0, -1.0)), ("LR", (1.0, 0.0)), ("RL", (-1.0, 0.0))] {
        let drawn =
            draw(&format!("digraph {{ rankdir={rankdir} nodesep=1 ranksep=2 node [shape=square] a -> {{ b c }} }}"));
        let [a, b, c] = ["a", "b", "c"].map(|name| drawn.node(name).centre());
        assert_near((b.x - a.x) * flow.0 + (b.y - a.y) * flow.1, 36.0 + 144.0);
        assert_near(c.x - b.x + c.y - b.y, 36.0 + 72.0);
    }
}

#[test]
fn a_reversed_edge_keeps_its_arrowhead() {
    let drawn = draw("digraph { a -> b -> c -> a }");
    assert!(drawn.y("a") < drawn.y("c") && drawn.node("a").contains(drawn.layout.edges[2].head_tip.unwrap()));
    assert_eq!(drawn.layout.stats.reversed_edges, 1);
}

#[test]
fn extreme_ranks_hold_against_edges() {
    let drawn = draw("digraph { a -> b -> c -> d; e; { rank=source c } { rank=max a } }");
    assert_eq!(drawn.row("c"), ["c"]);
    assert!(["a", "b", "d", "e"].iter().all(|name| drawn.y("c") < drawn.y(name) && drawn.y(name) <= drawn.y("a")));
}

#[test]
fn contradictory_ranks_get_a_warning_and_a_drawing() {
    assert_eq!(draw("digraph { a -> b { rank=min a } { rank=max a } }").layout.warnings.len(), 1);
}

#[test]
fn flat_edges_point_right_and_arch_over_nodes() {
    let drawn = draw("digraph { { rank=same c b a } a -> b -> c; a -> c }");
    assert_eq!(drawn.row("a"), ["a", "b", "c"]);
    assert!(drawn.line(2).iter().any(|point| point.y < drawn.node("b").min.y));
}

#[test]
fn the_label_of_a_flat_edge_is_clear_of_a_loop_between_its_ends() {
    let drawn = draw("digraph { a -> a [label=round] a -> b [label=across] { rank=same z -> a; b } }");
    assert!(drawn.labels()[0].max.x < drawn.labels()[1].min.x);
}

#[test]
fn ordered_edges_keep_their_order_at_the_price_of_a_crossing() {
    let graph = "a -> z; a -> y; a -> x; x -> p; z -> p; y -> q }";
    assert_eq!(draw(&format!("digraph {{ x y z ordering=out {graph}")).row("x"), ["z", "y", "x"]);
    assert_eq!(draw(&format!("digraph {{ {graph}")).crossings(), 0);
}

#[test]
fn heavy_and_grouped_edges_are_upright() {
    for graph in ["a -> b; a -> c [weight=5]", "a [group=g] c [group=g] a -> b; a -> c"] {
        let drawn = draw(&format!("digraph {{ {graph} }}"));
        assert_near(drawn.x("a"), drawn.x("c"));
    }
}

#[test]
fn edges_into_a_record_follow_its_fields() {
    let drawn = draw("digraph { r [shape=record label=\"<1>|<2>|<3>\"] a -> r:3; b -> r:1; c -> r:2 }");
    assert_eq!(drawn.row("a"), ["b", "c", "a"]);
}

#[test]
fn ends_that_share_a_name_share_a_point() {
    let drawn = draw("digraph { edge [samehead=h] a -> c; b -> c }");
    assert_near(drawn.ends(0)[1].distance(drawn.ends(1)[1]), 0.0);
}

#[test]
fn parallel_edges_are_apart_unless_concentrated() {
    let apart = |settings: &str| {
        let drawn = draw(&format!("digraph {{ {settings} a -> b; a -> b }}"));
        drawn.ends(0)[1].distance(drawn.ends(1)[1])
    };
    assert!(apart("") > 7.0);
    assert_near(apart("concentrate=true"), 0.0);
}

#[test]
fn an_edge_goes_round_a_foreign_cluster() {
    let drawn = draw("digraph { subgraph cluster { b -> c; d -> e } a -> { b d } { c e } -> f; a -> f }");
    assert!(!drawn.runs_through(6, drawn.frame(0)));
}

#[test]
fn a_cycle_does_not_tear_a_cluster_apart() {
    let drawn = draw("digraph { subgraph cluster { a b c } queue -> { a b c } -> store -> queue }");
    assert_eq!(drawn.row("a"), ["a", "b", "c"]);
}

#[test]
fn edges_may_leave_a_cluster_and_come_back_without_being_reversed() {
    assert_eq!(draw("digraph { newrank=true subgraph cluster { a c } a -> b -> c }").layout.stats.reversed_edges, 0);
}

#[test]
fn a_short_title_stands_beside_a_straight_edge() {
    for splines in ["spline", "ortho"] {
        let drawn =
            draw(&format!("digraph {{ splines={splines} subgraph cluster {{ label=\"Build stage\" b }} a -> b }}"));
        assert!(drawn.line(0).iter().all(|point| (point.x - drawn.x("b")).abs() < 0.3));
        assert!(!drawn.runs_through(0, drawn.title(0)), "{splines}");
    }
}

#[test]
fn nodes_are_centred_under_a_wide_title() {
    let drawn = draw("digraph { subgraph cluster { label=\"A title much wider than a node\" a -> b } }");
    assert_near(drawn.x("a"), drawn.frame(0).centre().x);
}

#[test]
fn a_flat_edge_clears_the_cluster_between_its_ends() {
    let clusters = "subgraph cluster0 { a } subgraph cluster1 { label=Middle b } subgraph cluster2 { c }";
    let drawn = draw(&format!("digraph {{ {clusters} {{ rank=same a b c }} a -> c; a -> b -> c [style=invis] }}"));
    assert!(!drawn.runs_through(0, drawn.frame(1)));
}

#[test]
fn a_back_edge_between_opposite_ports_keeps_to_one_side() {
    let drawn = draw("digraph { node [shape=box] a:s -> { b:n c:n } b:s -> a:n [constraint=false] b [width=3] }");
    assert!(!drawn.line(2).iter().any(|point| point.x > drawn.x("a") + 1.0));
}

#[test]
fn an_arch_has_room_to_go_round_its_node_to_a_field_on_the_far_side() {
    let record = "r [shape=record label=\"a|{<top>b|c|d}|e\"]";
    let drawn =
        draw(&format!("digraph {{ nodesep=0.05 {record} {{ rank=same a -> b -> r [style=invis] }} a:s -> r:top }}"));
    assert_near(drawn.ends(2)[1].y, drawn.node("r").min.y);
}

#[test]
fn a_loop_makes_way_for_a_flat_edge() {
    let drawn = draw("digraph { { rank=same a -> b } a -> a }");
    assert!(drawn.line(1).iter().all(|point| point.x < drawn.x("a")));
}

#[test]
fn a_field_is_entered_from_the_side_that_it_lies_on() {
    let drawn = draw("digraph { r [shape=record label=\"a|{b|c|<low>d}|e\"] top -> r:low }");
    assert_near(drawn.ends(0)[1].y, drawn.node("r").max.y);
}

#[test]
fn a_label_distance_that_ends_in_a_node_still_moves_the_label() {
    let y = |setting: &str| {
        draw(&format!("digraph {{ a -> b [headlabel=near {setting}] }}")).layout.edges[0].head_label.unwrap().y
    };
    assert!(y("labeldistance=4") < y("") - 3.0);
}

#[test]
fn very_long_edges_take_lanes() {
    let drawn =
        draw_with("digraph { a -> b [minlen=150000] a -> c [minlen=150000 label=far] b -> d; c -> d }", "effort=min");
    assert!(drawn.layout.edges.iter().all(|route| route.curve.len() < 40));
}

#[test]
fn too_many_levels_are_refused() {
    let problem = testing::resolve("digraph { a -> b -> c -> d [minlen=900000] }").problem;
    assert!(matches!(lay_out(&problem, &Options::default()), Err(Error::TooLarge { what: "levels", .. })));
}

#[test]
fn edges_between_given_places_go_round_a_node_or_square() {
    let routed = |settings: &str| {
        let problem = testing::resolve(&format!("digraph {{ {settings} a; b; c; a -> c; c -> a }}")).problem;
        let layout =
            route_fixed(&problem, &[Point::new(0.0, 0.0), Point::new(10.0, 100.0), Point::new(20.0, 200.0)], &[]);
        Drawn { names: ["a", "b", "c"].map(String::from).into(), problem, options: Options::default(), layout }
    };
    let round = routed("");
    assert!(!round.any_edge_through(round.node("b")));
    assert_eq!(round.crossings(), 0, "{:?}", round.layout.edges);
    for pair in routed("splines=ortho").line(0).windows(2) {
        assert_near((pair[0].x - pair[1].x).abs().min((pair[0].y - pair[1].y).abs()), 0.0);
    }
}

#[test]
fn the_canvas_holds_a_label_that_overflows_a_fixed_node() {
    let width =
        |style: &str| draw(&format!("digraph {{ a [{style} label=\"far too long a label\"] }}")).layout.size.width;
    assert!(width("fixedsize=true") > 90.0);
    assert_near(width("fixedsize=true style=invis"), 54.0);
}

#[test]
fn a_title_without_room_between_edges_takes_the_free_side_of_its_frame() {
    let is_below = |more: &str| {
        let drawn = draw(&format!(
            "digraph {{ subgraph cluster {{ label=\"a rather long title\" a b }} x -> a; y -> b {more} }}"
        ));
        drawn.title(0).centre().y > drawn.y("a")
    };
    assert!(is_below("") && !is_below("a -> z"));
}
