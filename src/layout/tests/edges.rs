//! The look of edges and their labels. The first line of each file in `testdata/cases/edges` says what is right.

use super::measures::{is_painted_over, spread};
use super::{Drawn, assert_near, draw, on_border};
use crate::geometry::{Point, Rect};
use crate::testing;

/// In degrees within a few points. More is seen as a corner.
const CORNER: f64 = 35.0;
/// In degrees. An arc that turns back by less still looks like one arc.
const WAVER: f64 = 15.0;

fn source(name: &str) -> String {
    testing::case(&format!("edges/{name}"))
}

fn case(name: &str) -> Drawn {
    draw(&source(name))
}

fn assert_is_one_arc(drawn: &Drawn, edge: usize) {
    let turns = drawn.turns(edge);
    assert!(turns.against < WAVER && turns.sharpest < CORNER, "{} {turns:?}", drawn.describe(edge));
}

fn assert_labels_are_nearest_to_their_edges(drawn: &Drawn) {
    drawn.assert_no_edge_covers_a_label();
    for (edge, centre) in drawn.edges().filter_map(|edge| Some((edge, drawn.layout.edges[edge].label?))) {
        let label = Rect::around(centre, drawn.problem.edges[edge].label.unwrap());
        let distance =
            |edge| drawn.line(edge).windows(2).map(|pair| label.distance_to(pair[0], pair[1])).fold(f64::MAX, f64::min);
        assert!(distance(edge) < 10.0, "{} {}", drawn.describe(edge), distance(edge));
        assert!(
            drawn.edges().all(|other| other == edge || distance(other) > distance(edge)),
            "{}",
            drawn.describe(edge)
        );
    }
}

fn assert_end_labels_are_by_their_ends(drawn: &Drawn, edges: impl Iterator<Item = usize>) {
    for edge in edges {
        let ([tail, head], route) = (drawn.ends(edge), &drawn.layout.edges[edge]);
        for (label, own, other) in [(route.tail_label, tail, head), (route.head_label, head, tail)] {
            let is_by_its_end = |label: Point| label.distance(own) < label.distance(other).min(36.0);
            assert!(label.is_none_or(is_by_its_end), "{}", drawn.describe(edge));
        }
    }
}

/// The first `keys` edges end on the left or right side of their rows. None runs through a table, not even its own.
fn assert_keys_join_the_sides_of_their_rows(drawn: &Drawn, keys: usize) {
    drawn.assert_edges_end_at_their_ports();
    for (index, edge) in drawn.problem.edges.iter().enumerate().take(keys) {
        for (end, tip) in [&edge.tail, &edge.head].into_iter().zip(drawn.ends(index)) {
            let row = end.port.area.unwrap().shifted(drawn.layout.nodes[end.node.index()].centre);
            assert!((tip.x - row.min.x).abs().min((tip.x - row.max.x).abs()) < 1.0, "{}", drawn.describe(index));
        }
    }
    assert!((0..drawn.names.len()).all(|node| !drawn.any_edge_through(drawn.body(node).grown(-2.0))));
}

#[test]
fn the_labels_of_an_edge_between_clusters_stand_by_its_visible_part() {
    let drawn = case("cluster-end-labels");
    assert_end_labels_are_by_their_ends(&drawn, drawn.edges());
    assert_labels_are_nearest_to_their_edges(&drawn);
    for (name, cluster) in [("order seat", 1), ("plate bill", 2), ("door serve", 1)] {
        let edge = drawn.edge(name);
        assert!(
            on_border(drawn.frame(cluster), drawn.ends(edge)[1]) && drawn.length(edge) > 25.0,
            "{name} {}",
            drawn.length(edge)
        );
    }
}

#[test]
fn children_hang_under_the_marriage_point_and_grandparents_flank_it() {
    let drawn = case("family-tree");
    for [one, point, other] in [["Grandpa", "m1", "Grandma"], ["Opa", "m4", "Oma"], ["Father", "m2", "Mother"]] {
        assert!(drawn.row(point).windows(3).any(|three| three == [one, point, other]), "{point}");
        let gaps = [drawn.x(point) - drawn.node(one).max.x, drawn.node(other).min.x - drawn.x(point)];
        assert!(spread(gaps.into_iter()) < 8.0, "{point} {gaps:?}");
    }
    for (point, children) in
        [("m1", "Aunt Father Uncle"), ("m2", "Son Daughter Baby"), ("m3", "Cousin"), ("m4", "Mother")]
    {
        let all = children.split(' ').map(|child| drawn.node(child)).reduce(Rect::union).unwrap();
        assert!((drawn.x(point) - all.centre().x).abs() < 0.1 * all.size().width, "{point} {} {all:?}", drawn.x(point));
    }
    assert!(drawn.edges().all(|edge| drawn.bends(edge) <= 2));
}

#[test]
fn opposite_edges_within_a_level_are_apart_and_each_has_its_label() {
    let drawn = case("flat-pairs");
    for [there, back] in
        [["Low Mid", "Mid Low"], ["Mid High", "High Mid"]].map(|pair| pair.map(|name| drawn.edge(name)))
    {
        assert!(drawn.line(there).into_iter().all(|point| drawn.distance_to_edge(point, back) > 5.0));
    }
    assert_labels_are_nearest_to_their_edges(&drawn);
}

#[test]
fn a_flowchart_with_ports_has_a_straight_main_line_and_close_returns() {
    for name in ["flowchart-ports", "flowchart-ports-ortho"] {
        let drawn = case(name);
        assert!(drawn.are_upright("start q1 list q2 stop"), "{name}");
        for edge in ["start q1", "q1 list", "list q2", "q2 stop", "q1 login"] {
            assert!(drawn.is_straight(drawn.edge(edge)), "{edge} in {name}");
        }
        assert!(drawn.are_level("q1 login") && drawn.x("q1") < drawn.x("login"), "{name}");
        for (from, to) in [("login", "start"), ("q2", "list")] {
            let edge = drawn.edge(&format!("{from} {to}"));
            let near = drawn.node(from).union(drawn.node(to)).grown(36.0);
            assert!(drawn.line(edge).into_iter().all(|point| near.contains(point)), "{from} in {name}");
        }
        assert_eq!(drawn.crossings(), 0, "{name}");
    }
    let (curved, square) = (case("flowchart-ports"), case("flowchart-ports-ortho"));
    ["login start", "q2 list"].iter().for_each(|name| assert_is_one_arc(&curved, curved.edge(name)));
    assert!(["login start", "q2 list"].iter().all(|name| square.bends(square.edge(name)) <= 2));
}

#[test]
fn yes_goes_straight_down_and_the_return_crosses_nothing() {
    let drawn = case("flowchart");
    assert!(["q1 heat", "q2 pour"].iter().all(|name| drawn.bends(drawn.edge(name)) == 0));
    assert_labels_are_nearest_to_their_edges(&drawn);
    assert_eq!(drawn.crossings(), 0);
}

#[test]
fn no_leaves_the_free_side_corner_of_a_diamond_with_its_label_by_it() {
    let drawn = case("flowchart");
    let edge = drawn.edge("q1 fill");
    let ([tail, head], label) = (drawn.ends(edge), drawn.layout.edges[edge].label.unwrap());
    assert!((tail.y - drawn.y("q1")).abs() < 1.0 && label.distance(tail) < label.distance(head));
}

#[test]
fn labelled_edges_cross_a_tall_cluster_without_doubling_back() {
    let rows = "{ rank=same a1 -> b1 -> c1 [style=invis] } { rank=same a2 -> b2 -> c2 [style=invis] }";
    let columns = "subgraph cluster { b1 [width=2] b1 -> b2 } a1 -> a2; c1 -> c2";
    let across = "a1 -> c2 [label=calls] a1 -> c2 [label=more]";
    let drawn = draw(&format!("digraph {{ newrank=true node [shape=box] {columns} {rows} {across} }}"));
    for edge in drawn.edges().rev().take(2) {
        let [tail, head] = drawn.ends(edge);
        assert!(drawn.length(edge) < 1.3 * tail.distance(head), "{}", drawn.describe(edge));
    }
}

#[test]
fn a_label_between_opposite_edges_pushes_the_outer_one_out_and_not_the_inner_one_over_its_neighbour() {
    let left = r#"wait -> busy; busy -> wait [label="one more\nrequest for the same thing\nas before"]"#;
    let right = r#"wait -> peer [label="create the link\nchange the link"]; peer -> wait [label=event]"#;
    let drawn = draw(&format!("digraph {{ start -> wait; {left}; wait -> done [label=finished]; {right} }}"));
    assert_eq!(drawn.crossings(), 0);
    assert_labels_are_nearest_to_their_edges(&drawn);
}

#[test]
fn a_labelled_return_is_one_arc() {
    let drawn = case("label-corner");
    assert_is_one_arc(&drawn, drawn.edge("c a"));
}

#[test]
fn no_edge_weaves_round_a_label() {
    let drawn = case("labelled-states");
    drawn.edges().for_each(|edge| assert_is_one_arc(&drawn, edge));
    assert_labels_are_nearest_to_their_edges(&drawn);
}

#[test]
fn a_self_key_takes_the_free_side_of_its_table() {
    let drawn = case("loop-side");
    let (edge, east) = (drawn.edge("staff staff"), drawn.node("staff").max.x);
    assert!(drawn.line(edge).iter().all(|point| point.x > east - 1.0) && drawn.labels()[0].min.x > east);
}

#[test]
fn multiplicities_are_clear_and_those_with_room_are_by_their_ends() {
    let drawn = case("multiplicities");
    assert_end_labels_are_by_their_ends(&drawn, 0..drawn.edge("Member Book"));
    drawn.assert_no_edge_covers_a_label();
}

#[test]
fn an_organisation_chart_has_one_trunk_and_one_bar_for_each_boss() {
    for name in ["org-chart", "org-chart-ports"] {
        let drawn = case(name);
        for boss in 0..drawn.names.len() {
            let mut bars = Vec::new();
            for edge in drawn.edges().filter(|&edge| drawn.problem.edges[edge].tail.node.index() == boss) {
                let (corners, [tail, head]) = (drawn.corners(edge), drawn.ends(edge));
                let (above, below) = (drawn.body(boss), drawn.body(drawn.problem.edges[edge].head.node.index()));
                assert!(
                    tail.distance(Point::new(above.centre().x, above.max.y)) < 1.0,
                    "{} {name}",
                    drawn.describe(edge)
                );
                assert!(
                    head.distance(Point::new(below.centre().x, below.min.y)) < 1.0,
                    "{} {name}",
                    drawn.describe(edge)
                );
                assert!(corners.len() <= 4, "{} {name}", drawn.describe(edge));
                bars.extend(corners[1..corners.len() - 1].iter().map(|corner| corner.y));
            }
            assert!(bars.iter().all(|bar| (bar - bars[0]).abs() < 0.3), "{} in {name}", drawn.names[boss]);
        }
    }
}

#[test]
fn labelled_pairs_of_orthogonal_edges_are_straight() {
    let drawn = case("ortho-pairs");
    assert!(drawn.edges().all(|edge| drawn.bends(edge) == 0));
}

#[test]
fn a_label_adds_no_bends_to_orthogonal_edges() {
    let drawn = case("ortho-staircase");
    assert!(drawn.edges().all(|edge| drawn.bends(edge) <= 2));
}

/// The cells at the tail and the head of the first edge.
fn cells(drawn: &Drawn) -> [Rect; 2] {
    let edge = &drawn.problem.edges[0];
    [&edge.tail, &edge.head].map(|end| end.port.area.unwrap().shifted(drawn.layout.nodes[end.node.index()].centre))
}

#[test]
fn a_pointer_into_its_own_table_goes_round_the_other_cells() {
    let drawn = case("pointer-loop");
    let ([from, to], [tail, head]) = (cells(&drawn), drawn.ends(0));
    assert!(tail.distance(from.centre()) < 1.0);
    assert!(on_border(to, head) && to.grown(-2.0).contains(Point::new(to.centre().x, head.y)));
    let between = Rect { min: Point::new(from.min.x, from.max.y), max: Point::new(to.max.x, to.min.y) };
    assert!(!drawn.runs_through(0, between));
}

#[test]
fn a_pointer_runs_straight_from_the_middle_of_its_cell() {
    let drawn = case("pointer");
    let ([from, to], [tail, head]) = (cells(&drawn), drawn.ends(0));
    assert!(drawn.is_straight(0) && tail.distance(from.centre()) < 1.0);
    assert!(head.distance(Point::new(to.min.x, to.centre().y)) < 1.0);
}

#[test]
fn subclasses_share_one_arrowhead_that_points_straight_at_their_base() {
    let drawn = case("shared-arrowhead");
    for (base, edges) in [("Shape", 0..5), ("Circle", 5..7)] {
        let [tip, start] = [drawn.ends(edges.start)[1], *drawn.layout.edges[edges.start].curve.last().unwrap()];
        assert_near(tip.y, drawn.node(base).max.y);
        assert!((tip.x - start.x).abs() < 1.0, "{base}");
        for route in &drawn.layout.edges[edges] {
            assert!(
                route.head_tip.unwrap().distance(tip) < 0.3 && route.curve.last().unwrap().distance(start) < 0.3,
                "{base}"
            );
        }
    }
    assert!(drawn.ends(drawn.edge("Canvas Shape"))[1].distance(drawn.ends(0)[1]) > 7.0);
}

#[test]
fn keys_leave_and_enter_inner_rows_at_the_side_without_crossing() {
    let drawn = case("tables-keys");
    assert_keys_join_the_sides_of_their_rows(&drawn, 3);
    assert_eq!(drawn.crossings(), 0);
}

#[test]
fn a_self_key_is_a_small_loop_on_one_side() {
    let drawn = case("tables-self-key");
    assert_keys_join_the_sides_of_their_rows(&drawn, drawn.edges().len());
    let edge = drawn.edge("staff staff");
    assert!(spread(drawn.ends(edge).iter().map(|end| end.x)) < 1.0);
    assert!(drawn.line(edge).into_iter().all(|point| drawn.node("staff").grown(45.0).contains(point)));
}

#[test]
fn edges_run_nearly_straight_past_titles() {
    let drawn = case("title-detour");
    assert!(drawn.edges().all(|edge| drawn.bow(edge) < 0.1 * drawn.length(edge)));
    assert!((0..2).all(|cluster| !is_painted_over(&source("title-detour"), cluster)));
}

#[test]
fn concentrate_merges_only_edges_that_look_alike() {
    let apart = |first: &str, second: &str| {
        let drawn = draw(&format!("digraph {{ concentrate=true a -> b [{first}] a -> b [{second}] }}"));
        drawn.line(0).into_iter().map(|point| drawn.distance_to_edge(point, 1)).fold(0.0, f64::max)
    };
    assert_near(apart("color=red", "color=red"), 0.0);
    for other in ["color=red", "style=dashed", "penwidth=3", "arrowhead=odiamond"] {
        assert!(apart("", other) > 5.0, "{other}");
    }
}

#[test]
fn concentrate_gives_a_trunk_only_to_long_edges_that_look_alike() {
    let shared = |look: &str| {
        let drawn = draw(&format!("digraph {{ concentrate=true edge [minlen=4] a -> c; b -> c [{look}] }}"));
        let line = drawn.line(0);
        let is_shared = |pair: &&[Point]| pair.iter().all(|&point| drawn.distance_to_edge(point, 1) < 0.5);
        line.windows(2).filter(is_shared).map(|pair| pair[0].distance(pair[1])).sum::<f64>()
    };
    assert!(shared("") > 36.0, "{}", shared(""));
    assert_near(shared("color=red"), 0.0);
}

#[test]
fn ordered_edges_keep_out_of_foreign_clusters() {
    let cluster = "subgraph cluster { label=Busy b -> c; d -> e }";
    for edges in [
        "a -> b; a -> f; a -> d; c -> f; e -> f",
        "a -> f; a -> b; a -> d; c -> f; e -> f",
        "a -> b; a -> d; a -> f [label=skip]; c -> f; e -> f; f -> a [label=again]",
        "s -> a; s -> g; a -> b; a -> f; g -> d; g -> f; e -> f; f -> g",
    ] {
        for rankdir in ["TB", "LR"] {
            let drawn = draw(&format!("digraph {{ ordering=out rankdir={rankdir} {cluster} {edges} }}"));
            assert!(drawn.trespasses().is_empty(), "{edges} under {rankdir}");
        }
    }
}

#[test]
fn a_long_edge_passes_beside_the_way_that_it_skips() {
    let drawn = case("long-edge-side");
    assert!(
        drawn.line(drawn.edge("stream utf8")).iter().all(|point| point.x <= drawn.x("query").max(drawn.x("stream")))
    );
    assert_eq!(drawn.crossings(), 0);
}

#[test]
fn a_back_edge_with_ports_goes_round_by_the_free_side() {
    let drawn = case("ports-return-side");
    assert!(drawn.line(drawn.edge("person team")).iter().any(|point| point.y < drawn.node("team").min.y));
    assert_eq!(drawn.crossings(), 0);
}

#[test]
fn calls_between_packages_keep_out_of_other_packages() {
    assert_eq!(case("calls-by-package").trespasses(), []);
}

#[test]
fn a_shallow_edge_keeps_off_the_tip_of_a_wide_ellipse() {
    let drawn = draw("digraph { node [width=9] 0->2 0->5 0->6 1->5 2->3 2->5 2->6 4->5 }");
    for (index, edge) in drawn.problem.edges.iter().enumerate() {
        let line = drawn.line(index);
        let points: Vec<_> =
            line.windows(2).flat_map(|pair| [0.0, 0.25, 0.5, 0.75].map(|at| pair[0].lerp(pair[1], at))).collect();
        for other in
            (0..drawn.names.len()).filter(|&node| node != edge.tail.node.index() && node != edge.head.node.index())
        {
            let (node, centre) = (&drawn.problem.nodes[other], drawn.body(other).centre());
            assert!(!points.iter().any(|&point| node.contains(point - centre)), "{}", drawn.describe(index));
        }
    }
}

#[test]
fn an_edge_reaches_the_rounded_corner_of_a_diamond() {
    // The sides of a square diamond are rounded for 12 points, which takes 5.3 off its tip.
    for settings in
        ["", "splines=ortho", "edge [tailport=s headport=n]", "layout=neato a [pos=\"0,2!\"] b [pos=\"0,0!\"]"]
    {
        let drawn =
            draw(&format!("digraph {{ node [shape=diamond style=rounded width=1 height=1] {settings} a -> b }}"));
        let [tail, head] = drawn.ends(0);
        let gaps = [drawn.node("a").max.y - tail.y, head.y - drawn.node("b").min.y];
        assert!(gaps.iter().all(|gap| (gap - 5.3).abs() < 0.3), "{gaps:?} under {settings}");
    }
}
