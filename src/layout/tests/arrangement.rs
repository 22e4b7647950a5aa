//! The picture that the author meant. The first line of each file in `testdata/cases/arrangement` says what is right.

use std::collections::BTreeSet;

use super::measures::spread;
use super::{Drawn, assert_near, crossings_of, draw, draw_with};
use crate::geometry::Rect;
use crate::testing;

fn case_with(name: &str, settings: &str) -> Drawn {
    draw_with(&testing::case(&format!("arrangement/{name}")), settings)
}

fn case(name: &str) -> Drawn {
    case_with(name, "")
}

#[test]
fn each_cluster_of_an_exchange_is_one_column() {
    let drawn = case("client-and-server");
    assert!(drawn.are_upright("c1 c2") && drawn.are_upright("s1 s2") && drawn.x("c1") < drawn.x("s1"));
}

#[test]
fn true_leaves_left_of_false_and_back_edges_go_from_bottom_to_top() {
    let drawn = case("control-flow");
    for [yes, no] in [["outer pre", "outer exit"], ["inner body", "inner latch"], ["body add", "body next"]] {
        let edges = [drawn.edge(yes), drawn.edge(no)];
        assert!(drawn.ends(edges[0])[0].x < drawn.ends(edges[1])[0].x, "{yes}");
        assert!(crossings_of(&drawn.line(edges[0]), &drawn.line(edges[1])) == 0, "{yes}");
    }
    for (from, to) in [("next", "inner"), ("latch", "outer")] {
        let edge = drawn.edge(&format!("{from} {to}"));
        let [tail, head] = drawn.ends(edge);
        assert_near(tail.y, drawn.node(from).max.y);
        assert_near(head.y, drawn.node(to).min.y);
    }
}

#[test]
fn back_edges_stay_near_their_blocks() {
    let drawn = case("control-flow");
    let blocks = (1..drawn.names.len()).map(|node| drawn.body(node)).fold(drawn.body(0), Rect::union);
    for name in ["next inner", "latch outer"] {
        assert!(drawn.line(drawn.edge(name)).iter().all(|&point| blocks.grown(45.0).contains(point)), "{name}");
    }
}

#[test]
fn a_heavy_chain_is_straight() {
    let drawn = case("heavy-spine");
    assert!(drawn.are_upright("a b c d e f g h stop") && (0..8).all(|edge| drawn.is_straight(edge)));
}

#[test]
fn a_legend_lies_below_the_whole_graph() {
    for settings in ["", "fit=2x9", "layering=longest-path"] {
        let drawn = case_with("legend-last", settings);
        assert!(drawn.frame(0).min.y > drawn.node("paint").max.y, "{settings}");
    }
    assert_eq!(case("legend-last").row("done"), ["done", "waiting", "late"]);
}

#[test]
fn an_edge_without_constraint_pulls_no_node_out_of_line() {
    let drawn = case("loose-edge-pulls");
    assert!(drawn.are_level("a1 a2 a3") && drawn.are_level("b1 b2"));
}

#[test]
fn the_layers_of_a_net_are_columns_on_one_axis_and_no_line_meets_a_unit() {
    let drawn = case("neural-net");
    let layers = ["x1 x2 x3", "a1 a2 a3 a4 a5", "b1 b2 b3 b4", "y1 y2"];
    assert!(layers.iter().all(|layer| drawn.are_upright(layer)));
    let middle =
        |layer: &str| layer.split(' ').map(|name| drawn.y(name)).sum::<f64>() / layer.split(' ').count() as f64;
    assert!(spread(layers.into_iter().map(middle)) < 2.0, "{:?}", layers.map(middle));
    for (edge, node) in drawn.edges().flat_map(|edge| (0..drawn.names.len()).map(move |node| (edge, node))) {
        let radius = drawn.body(node).size().width / 2.0;
        assert!(
            drawn.distance_to_edge(drawn.body(node).centre(), edge) > radius - 1.0,
            "{} {node}",
            drawn.describe(edge)
        );
    }
}

#[test]
fn the_part_written_first_is_lowest_unless_the_written_order_is_asked_for() {
    let heights = |settings| {
        let drawn = case_with("parts-stacked", settings);
        ["written1", "written2", "written3"].map(|name| drawn.y(name))
    };
    assert!(heights("").is_sorted_by(|a, b| a > b));
    assert!(heights("written-order=true").is_sorted_by(|a, b| a < b));
}

#[test]
fn the_written_order_of_siblings_is_worth_a_crossing() {
    let text = "digraph { r -> { a b c } a -> x; b -> y; c -> x }";
    let (free, written) = (draw(text), draw_with(text, "written-order=true"));
    assert!(free.crossings() == 0 && free.row("a") != ["a", "b", "c"]);
    assert_eq!((written.row("a"), written.crossings()), (vec!["a", "b", "c"], 1));
}

#[test]
fn clusters_come_in_the_written_order_in_every_direction() {
    let clusters = "subgraph cluster0 { a } subgraph cluster1 { b } subgraph cluster2 { c }";
    for rankdir in ["TB", "BT", "LR", "RL"] {
        let text = format!("digraph {{ rankdir={rankdir} {clusters} r -> c; r -> a; r -> b }}");
        let drawn = draw_with(&text, "written-order=true");
        let across = |name| if drawn.problem.direction().is_sideways() { drawn.y(name) } else { drawn.x(name) };
        assert!(["a", "b", "c"].map(across).is_sorted(), "{rankdir}");
    }
}

#[test]
fn children_of_the_same_parents_share_a_level() {
    assert!(case("siblings").are_level("ann bob cid dan"));
}

#[test]
fn years_form_a_column_at_the_left_with_their_events_beside_them() {
    let drawn = case("timeline");
    assert!(drawn.are_upright("2001 2002 2003 2004 2005 2006"));
    for row in ["2001 alpha", "2002 pocket", "2003 beta", "2004 web", "2005 gamma slate", "2006 cloud"] {
        assert!(drawn.are_level(row) && drawn.row(&row[..4])[0] == &row[..4], "{row}");
    }
    assert!((0..2).all(|cluster| drawn.node("2001").max.x < drawn.frame(cluster).min.x));
}

#[test]
fn loose_edges_between_two_straight_columns_are_short_and_smooth() {
    let drawn = case("two-columns");
    assert!(drawn.are_upright("open send wait read close") && drawn.are_upright("listen accept work reply drop"));
    for edge in drawn.edges().filter(|&edge| !drawn.problem.edges[edge].constraint) {
        let [tail, head] = drawn.ends(edge);
        assert!(drawn.length(edge) < 1.4 * tail.distance(head), "{}", drawn.describe(edge));
        assert!(drawn.turns(edge).sharpest < 30.0, "{} {:?}", drawn.describe(edge), drawn.turns(edge));
    }
    assert_eq!(drawn.crossings(), 0);
}

#[test]
fn clients_and_servers_are_two_tiers() {
    let drawn = case("two-tiers");
    assert!(drawn.are_level("web phone kiosk") && drawn.are_level("auth search billing mail"));
}

#[test]
fn no_tier_of_a_fully_connected_net_is_torn() {
    let pairs = (2..=5).flat_map(|first| (2..=5).map(move |second| [first, second]));
    for sizes in pairs.flat_map(|[first, second]| [0, 2, 5].map(|third| [first, second, third])).chain([[9, 12, 8]]) {
        let tier = |(tier, &size): (usize, &usize)| {
            (0..size).map(|node| format!("n{tier}_{node}")).collect::<Vec<_>>().join(" ")
        };
        let tiers: Vec<String> = sizes.iter().enumerate().filter(|(_, size)| **size > 0).map(tier).collect();
        let drawn = draw(&format!("digraph {{ {{ {} }} }}", tiers.join(" } -> { ")));
        assert!(tiers.iter().all(|tier| drawn.are_level(tier)), "{sizes:?}");
    }
}

#[test]
fn like_branches_keep_their_levels_and_their_order() {
    let drawn = case("pipeline-samples");
    let all = |step: &str| (0..10).map(|sample| format!("{step}{sample}")).collect::<Vec<_>>();
    assert!(drawn.are_level(&all("trim").join(" ")));
    let levels: BTreeSet<i64> = all("qc").iter().map(|name| drawn.y(name) as i64).collect();
    assert!(levels.len() <= 2);
    let lines: Vec<_> = (0..10).map(|sample| drawn.line(drawn.edge(&format!("align{sample} sort{sample}")))).collect();
    assert!((0..10).all(|one| (0..one).all(|other| crossings_of(&lines[one], &lines[other]) == 0)));
}

/// `dot` minds every edge, and an order without the one visible crossing exists.
#[test]
fn only_a_crossing_that_shows_is_a_reason_to_rearrange() {
    let rows = |style: &str| {
        let drawn = draw(&format!(
            "digraph {{ a -> x; a -> y [{style}] b -> x [{style}] b -> y; b -> z [{style}] c -> y; c -> z }}"
        ));
        [drawn.row("a").join(" "), drawn.row("x").join(" ")]
    };
    assert_eq!(rows("style=invis"), rows(""));
}

/// These orders are the ones that Graphviz 2.43 and 16.1 draw.
#[test]
fn clusters_of_a_sideways_drawing_fill_from_the_bottom() {
    let column = |text: &str, names: [&str; 3]| {
        let drawn = draw(&format!("digraph {{ rankdir=LR {text} }}"));
        names.map(|name| drawn.y(name)).is_sorted()
    };
    assert!(column("r -> { a b c }", ["a", "b", "c"]));
    assert!(column("subgraph cluster { r -> { a b c } }", ["c", "b", "a"]));
    assert!(column("{ rank=same a -> b -> c }", ["a", "b", "c"]));
    assert!(column("subgraph cluster { { rank=same a -> b -> c } }", ["c", "b", "a"]));
}

#[test]
fn chains_within_a_level_keep_their_order_across_nested_clusters() {
    let drawn = draw(
        "digraph { subgraph cluster { subgraph cluster2 { f } subgraph cluster1 { { rank=same e -> d -> c } }
         subgraph cluster0 { { rank=same b -> a } } } { b1 b2 } -> b; { d1 d2 d3 } -> d; f1 -> f; a -> a1; c -> { c1 c2 c3 } }",
    );
    assert_eq!((drawn.row("f").join(" "), drawn.crossings()), ("b a e d c f".into(), 0));
}

#[test]
fn a_large_tree_has_the_order_written() {
    let edges: String = (1..1500).map(|child| format!("{} -> {child} ", (child - 1) / 12)).collect();
    let problem = testing::resolve(&format!("digraph {{ {edges} }}"));
    let layout = crate::layout::lay_out(&problem.problem, &problem.options).unwrap();
    let places = layout.nodes.iter().map(|place| (place.level, place.centre.x));
    assert!(places.is_sorted());
}

#[test]
fn a_cycle_through_a_row_of_clusters_follows_its_first_edges() {
    let clusters: String = (0..4).map(|n| format!("subgraph cluster{n} {{ up{n}; down{n} }} ")).collect();
    let drawn = draw(&format!("digraph {{ down0 -> down1 -> down2 -> down3; up3 -> up2 -> up1 -> up0; {clusters} }}"));
    assert!((0..3).all(|n| drawn.y(&format!("down{n}")) < drawn.y(&format!("down{}", n + 1))));
}

#[test]
fn a_sideways_cluster_reads_from_the_top_down() {
    let drawn = draw("digraph { rankdir=LR subgraph cluster { one; two; three } source -> { one two three } }");
    assert!(drawn.y("one") < drawn.y("two") && drawn.y("two") < drawn.y("three"));
}

#[test]
fn nodes_that_point_at_each_other_within_a_level_stand_side_by_side() {
    let drawn = draw(
        "digraph { link; out; in; subgraph cluster { in -> link -> in; link -> out -> link; { rank=same in link out } }
         a -> b -> c -> in; a -> d -> e -> out; d -> c }",
    );
    assert_eq!(drawn.row("link")[1], "link");
}

#[test]
fn an_edge_from_a_frame_keeps_the_levels_of_the_nodes_that_it_names() {
    let drawn =
        draw("digraph { compound=true subgraph cluster { start -> login -> menu; menu -> help [ltail=cluster] } }");
    assert!(drawn.y("menu") < drawn.y("help"));
    let beside = draw("digraph { compound=true subgraph cluster { menu -> help; menu -> help [ltail=cluster] } }");
    assert_eq!(beside.line(0).len(), 3, "the plain edge is straight");
}
