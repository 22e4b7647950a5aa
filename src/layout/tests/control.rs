//! Lanes, clusters with their own direction, edges at their own cluster's frame, wrapping, and earlier drawings.

use std::sync::Arc;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::properties::{for_each, random_graph, seeds, some};
use super::{Drawn, assert_near, draw, draw_with, invariants};
use crate::Format;
use crate::diagram::Resolved;
use crate::drawing::{DrawnGraph, Settings};
use crate::earlier::Earlier;
use crate::geometry::{Point, Rect};
use crate::layout::model::nesting::{self, Nesting};
use crate::layout::problem::EdgeStyle;
use crate::support::random::{Random, stream};
use crate::testing::{self, case};

const DIRECTIONS: [&str; 4] = ["TB", "LR", "BT", "RL"];

fn is_on_border(frame: Rect, point: Point) -> bool {
    frame.grown(0.6).contains(point) && !frame.grown(-0.6).contains(point)
}

#[test]
fn stages_run_down_and_their_steps_across() {
    let drawn = draw_with(&case("cluster-direction"), "cluster-rankdir=true");
    for [before, after] in [["soak", "scrub"], ["scrub", "rinse"], ["spin", "hang"], ["hang", "fold"]] {
        assert_near(drawn.y(before), drawn.y(after));
        assert!(drawn.x(before) < drawn.x(after));
    }
    assert!(drawn.frame(0).max.y < drawn.frame(1).min.y);
    assert_eq!(draw_with(&case("cluster-direction"), "cluster-rankdir=false").row("soak"), ["soak"]);
}

#[test]
fn a_direction_counts_at_any_depth() {
    let text =
        "digraph { subgraph cluster_a { rankdir=RL a -> b subgraph cluster_b { rankdir=BT c -> d } b -> c } x -> d }";
    let drawn = draw_with(text, "cluster-rankdir=true");
    assert!(drawn.x("a") > drawn.x("b") && drawn.x("b") > drawn.x("c"));
    assert!(drawn.y("c") > drawn.y("d") && drawn.y("x") < drawn.frame(0).min.y);
}

#[test]
fn edges_from_one_node_enter_a_cluster_without_crossing() {
    let text = "digraph { subgraph cluster { rankdir=LR a -> b -> c -> d } s -> c s -> a s -> d s -> b }";
    assert_eq!(draw_with(text, "cluster-rankdir=true").crossings(), 0);
}

#[test]
fn changes_of_direction_nest_up_to_a_limit() {
    let nested = |depth: usize| {
        let open = |level: usize| format!("subgraph cluster{level} {{ rankdir={} n{level} ", ["LR", "TB"][level % 2]);
        let clusters = (0..depth).map(open).collect::<String>() + &"}".repeat(depth);
        let text = format!("digraph {{ ulayout_cluster_rankdir=true {clusters} x -> n31 }}");
        DrawnGraph::new(testing::graph(&text), &Settings::default()).map(drop).map_err(|error| error.kind())
    };
    assert_eq!([nested(32), nested(33)], [Ok(()), Err(crate::ErrorKind::Limit)]);
}

#[test]
fn transitions_of_a_composite_state_end_on_its_border() {
    let drawn = draw(&case("composite-state"));
    let (frame, restart, keep_warm) = (drawn.frame(0), 4, 5);
    let ends =
        [drawn.ends(2)[1], drawn.ends(3)[0], drawn.ends(restart)[0], drawn.ends(restart)[1], drawn.ends(keep_warm)[0]];
    assert!(ends.iter().all(|&end| is_on_border(frame, end)), "{ends:?} and {frame:?}");
    assert!(!drawn.runs_through(restart, frame.grown(-1.0)));
    assert!(drawn.line(keep_warm).iter().all(|&point| frame.grown(0.5).contains(point)));
    assert!(frame.contains(drawn.layout.edges[keep_warm].label.unwrap()));
    assert_eq!(testing::draw(&case("composite-state")).warnings, []);
}

#[test]
fn a_sentence_stays_inside_its_box() {
    let drawing = testing::draw(&case("label-wrap"));
    let svg = testing::written(&drawing, Format::Svg);
    assert!(svg.matches("<text").count() > 4 && drawing.warnings.is_empty(), "{svg}");
    assert_near(drawing.diagram.nodes[0].size.width, 144.0);
}

#[test]
fn the_steps_of_each_lane_stand_in_one_line() {
    let drawn = draw_with(&case("lanes"), "lanes=true");
    assert_lanes(&drawn);
    for [first, rest @ ..] in [["ask", "pay", "receive"], ["quote", "confirm", "invoice"], ["count", "pick", "ship"]] {
        rest.iter().for_each(|step| assert_near(drawn.x(step), drawn.x(first)));
    }
}

fn assert_lanes(drawn: &Drawn) {
    let lanes =
        drawn.problem.clusters.iter().zip(&drawn.layout.clusters).filter(|(cluster, _)| cluster.parent.is_none());
    let lanes: Vec<Rect> =
        lanes.filter_map(|(_, frame)| Some(drawn.problem.direction().inward_rect((*frame)?.rect))).collect();
    for pair in lanes.windows(2) {
        assert!(pair[0].max.x <= pair[1].min.x, "the lanes are out of order");
        assert_near(pair[0].min.y, pair[1].min.y);
        assert_near(pair[0].max.y, pair[1].max.y);
    }
}

/// With clusters, in each direction in turn, and sometimes with wrapped labels.
fn rich_graph(seed: u64, random: &mut Random) -> String {
    let text = random_graph(random, 4 + seed as usize % 12, 0.4).replace("two\\nlines", "some words to wrap");
    let style = ["spline", "ortho", "polyline", "spline", "line", "curved", "none"][seed as usize % 7];
    let wrap = some("ulayout_wrap=0.5", 0.3, random);
    format!("{} rankdir={} splines={style} {wrap} }}", &text[..text.len() - 1], DIRECTIONS[seed as usize % 4])
}

/// A rank set counts in the direction of its cluster, which the invariants do not know.
fn with_directions(text: &str, random: &mut Random) -> String {
    let turn = |line: &str| match line.starts_with("subgraph") {
        true => format!("{line} rankdir={}\n", DIRECTIONS.choose(random).unwrap()),
        false => format!("{line}\n"),
    };
    text.lines().filter(|line| !line.starts_with("{ rank=same")).map(turn).collect()
}

#[test]
fn lanes_keep_their_order_and_the_invariants() {
    for_each(seeds(56), |seed| {
        let random = &mut stream(seed, 11);
        let text = rich_graph(seed, random).replace("lhead=cluster0", "");
        let others = some("ordering=median ordering=stochastic layering=longest-path effort=min fit=3x4", 0.3, random);
        let drawn = draw_with(&text, &format!("lanes=true {others}"));
        assert_lanes(&drawn);
    });
}

/// In seed 1919, two edges at right angles leave a cluster less than a point apart.
#[test]
fn clusters_with_directions_keep_the_invariants() {
    for_each(seeds(56).chain([1919]), |seed| {
        let random = &mut stream(seed, 12);
        let text = with_directions(&rich_graph(seed, random), random);
        draw_with(&text, &format!("cluster-rankdir=true {}", some("lanes=true fit=3x4 effort=min", 0.2, random)));
    });
}

#[test]
fn edges_at_their_own_cluster_end_on_its_border() {
    for_each(seeds(56), |seed| {
        let random = &mut stream(seed, 13);
        let text = with_directions(&rich_graph(seed, random), random);
        let mut end = |name: &str| format!("[{name}=cluster{}]", random.random_range(0..2));
        let added: String =
            (0..4).map(|node| format!("n{node} -> n{} {}{}\n", node / 2, end("ltail"), end("lhead"))).collect();
        let text = format!("{} {added} }}", text.trim_end().strip_suffix('}').unwrap());
        let drawn = draw_with(&text, if seed % 3 == 0 { "cluster-rankdir=true" } else { "" });
        let nesting = Nesting::of(&drawn.problem);
        for (index, edge) in drawn.problem.edges.iter().enumerate().filter(|_| drawn.problem.style() != EdgeStyle::None)
        {
            for ((end, other), tip) in
                [(&edge.tail, &edge.head), (&edge.head, &edge.tail)].into_iter().zip(drawn.ends(index))
            {
                let [own, other] = [end.cluster, drawn.problem.nodes[other.node.index()].cluster].map(nesting::number);
                let frame =
                    end.cluster.filter(|_| nesting.contains(own, other)).map(|cluster| drawn.frame(cluster.index()));
                assert!(frame.is_none_or(|frame| is_on_border(frame, tip)), "edge {index} in {text}");
            }
        }
    });
}

fn like(text: &str, earlier: &str) -> DrawnGraph {
    let earlier = Some(Arc::new(Earlier::read(earlier.as_bytes()).unwrap()));
    testing::draw_with(text, &Settings { earlier, ..Settings::default() })
}

fn checked(text: &str, drawing: &DrawnGraph) -> Drawn {
    let names = drawing.graph.nodes.iter().map(|node| node.name.text.to_string()).collect();
    let Resolved { problem, options, .. } = testing::resolve(text);
    let drawn = Drawn { names, problem, options, layout: drawing.layout.clone() };
    assert_eq!(invariants::faults(&drawn), Vec::<String>::new(), "in {text}");
    drawn
}

#[test]
fn old_nodes_keep_their_rows_and_order_and_new_ones_cross_nothing() {
    for format in [Format::Dot, Format::Svg] {
        let earlier = testing::render("digraph { r -> c r -> b r -> \"a&\" c -> z \"a&\" -> y k }", format);
        let text = "digraph { k r -> \"a&\" -> new -> y r -> b -> leaf r -> c -> z }";
        let drawn = checked(text, &like(text, &earlier));
        assert_eq!([drawn.row("b"), drawn.row("y"), drawn.row("r")], [&["c", "b", "a&"][..], &["z", "y"], &["r", "k"]]);
        assert_eq!((drawn.row("new"), drawn.crossings()), (vec!["leaf", "new"], 0));
    }
}

#[test]
fn a_cycle_keeps_its_back_edge_and_a_new_edge_points_down() {
    let earlier = testing::render("digraph { a -> b -> c -> a; x -> y; z }", Format::Dot);
    let text = "digraph { c -> a -> b -> c; x -> y -> z }";
    let drawn = checked(text, &like(text, &earlier));
    assert!(drawn.y("a") < drawn.y("b") && drawn.y("b") < drawn.y("c") && drawn.y("y") < drawn.y("z"));
}

#[test]
fn an_unedited_graph_comes_out_the_same() {
    for_each(seeds(42), |seed| {
        let (random, format) = (&mut stream(seed, 14), [Format::Dot, Format::Svg, Format::Svg][seed as usize % 3]);
        let text = rich_graph(seed, random);
        let first = testing::render(&text, format);
        assert!(testing::written(&like(&text, &first), format) == first, "in {text}");
        let edited = format!("{} n0 -> leaf n2 -> n1 }}", &text[..text.len() - 1]);
        let second = like(&edited, &first);
        checked(&edited, &second);
        let second = testing::written(&second, format);
        assert!(testing::written(&like(&edited, &second), format) == second, "after {text}");
    });
}
