//! `neato`, `fdp` and `sfdp`.

use rand::Rng;

use super::{by, case, checked, mesh, random_body, run, unchecked};
use crate::geometry::{Point, crossings};
use crate::layout::Layout;
use crate::layout::tests::{Drawn, assert_near};
use crate::layout::unlayered::network::Network;
use crate::output::Format;
use crate::support::random::stream;
use crate::testing;

#[test]
fn pinned_nodes_keep_their_offsets() {
    for seed in 0..12 {
        let pins = "p [pos=\"0,0!\"] q [pos=\"9,2\" pin=true] r [pos=\"-4,7!\"] p -- n0 q -- n1";
        let drawn = by("neato", &format!("pack={} {} {pins}", seed % 3 == 0, random_body(seed, 12, seed % 2 == 0)));
        assert_near(drawn.offset("p", "q").distance(Point::new(648.0, -144.0)), 0.0);
        assert_near(drawn.offset("p", "r").distance(Point::new(-288.0, -504.0)), 0.0);
    }
    assert_near(by("neato", "inputscale=72 a [pos=\"0,0!\"] b [pos=\"100,0!\"] a -- b").distance("a", "b"), 100.0);
}

#[test]
fn a_start_gives_the_shape_but_not_the_size() {
    let drawn = by("neato", "a [pos=\"0,90\"] b [pos=\"0,0\"] c [pos=\"0,-90\"] a -- b -- c");
    assert!(drawn.offset("a", "c").distance(Point::new(0.0, 144.0)) < 5.0);
}

#[test]
fn stress_follows_len_weight_k_scale_and_normalize() {
    let triangle = by("neato", "a -- b [len=3] b -- c [len=4] c -- a [len=5]");
    for (from, to, inches) in [("a", "b", 3.0), ("b", "c", 4.0), ("c", "a", 5.0)] {
        assert_near(triangle.distance(from, to), 72.0 * inches);
    }
    let heavy = by("neato", "edge [len=3] a -- b [weight=100] b -- c -- d -- a -- c b -- d");
    assert!((heavy.distance("a", "b") - 216.0).abs() < 3.0 && (heavy.distance("c", "d") - 216.0).abs() > 10.0);
    assert_near(by("fdp", "K=2 a -- b").distance("a", "b") - by("fdp", "K=1 a -- b").distance("a", "b"), 72.0);
    assert_near(
        by("neato", "scale=2 normalize=90 a -- b [len=1]").offset("a", "b").distance(Point::new(0.0, -144.0)),
        0.0,
    );
}

#[test]
fn start_is_a_seed() {
    let places =
        |start| format!("{:?}", unchecked("neato", &format!("start={start} {}", random_body(3, 30, false))).nodes);
    assert!(places("2") == places("random2") && places("2") != places("3"));
}

#[test]
fn a_mesh_comes_out_flat_and_square_in_both_models() {
    for side in [6, 29] {
        let drawn = by("sfdp", &format!("node [shape=point] {}", mesh(side)));
        let ways = (0..drawn.problem.edges.len()).map(|edge| drawn.ends(edge)).map(|[from, to]| (to - from).unit());
        let slant: f64 = ways.map(|way| way.x.abs().min(way.y.abs())).sum();
        assert!(slant < 0.1 * drawn.problem.edges.len() as f64, "{side}");
    }
}

#[test]
fn moving_nodes_removes_crossings_that_stress_leaves() {
    let crossings = |setting| {
        // Between the centres, since nodes that overlap would hide crossings.
        let count = |seed| {
            let drawn = checked(&run("neato", &format!("graph {{ {setting} {} }}", random_body(seed, 40, false))));
            let centres = drawn.layout.nodes.iter().map(|place| place.centre).collect();
            Network::of(&drawn.problem).crossings(&centres)
        };
        (0..4).map(count).sum::<f64>()
    };
    assert!(crossings("") < 0.8 * crossings("overlap=true"));
}

#[test]
fn a_free_node_settles_between_pinned_ones() {
    let drawn = case("neato", "pinned");
    assert_near(drawn.offset("sw", "ne").distance(Point::new(288.0, -216.0)), 0.0);
    assert!(drawn.offset("sw", "hub").distance(Point::new(144.0, -108.0)) < 10.0);
}

#[test]
fn normalize_levels_the_first_edge_of_the_first_node() {
    assert_near(case("neato", "normalize-first-edge").offset("b", "x").y, 0.0);
}

#[test]
fn notranslate_keeps_the_coordinates_of_pinned_nodes() {
    let text = r#"graph { layout=neato notranslate=true a [pos="3,-2!"] a -- b }"#;
    assert!(testing::render(text, Format::Plain).contains("node a 3 -2 "));
    assert!(testing::render(text, Format::Dot).contains("pos=\"216,-144\""));
}

#[test]
fn a_path_is_straight_and_level() {
    let drawn = by("neato", "node [shape=box] edge [dir=both] a -- b -- c -- d -- e -- f");
    assert!(drawn.names.iter().all(|name| (drawn.y(name) - drawn.y("a")).abs() < 1e-6));
}

fn count_crossings(layout: &Layout) -> u64 {
    crossings::count(layout.edges.iter().map(|route| &route.curve[..])).unwrap()
}

#[test]
fn a_large_tree_unfolds_on_either_side_of_the_sparse_model() {
    for nodes in [200, 900] {
        let mut random = stream(nodes, 0);
        let tree: String = (1..nodes).map(|node| format!("{node} -- {} ", random.random_range(0..node))).collect();
        let layout = unchecked("sfdp", &format!("ulayout_effort=low node [shape=point] {tree}"));
        assert!(count_crossings(&layout) <= nodes / 25, "{} among {nodes}", count_crossings(&layout));
    }
}

#[test]
fn communities_stand_apart() {
    const SIZE: usize = 30;
    let mut random = stream(1, 0);
    let mut text: String = (0..4 * SIZE).map(|node| format!("{node} ")).collect();
    for edge in 0..500 {
        let groups = if edge % 25 == 0 { [edge / 25 % 4, (edge / 25 + 1) % 4] } else { [edge % 4; 2] };
        let [a, b] = groups.map(|group| group * SIZE + random.random_range(0..SIZE));
        text += &format!("{a} -- {b} ");
    }
    let places = unchecked("sfdp", &format!("node [shape=point] {text}")).nodes;
    let middle = |group: &[crate::layout::solution::Place]| {
        group.iter().fold(Point::default(), |sum, place| sum + place.centre) * (1.0 / SIZE as f64)
    };
    let middles: Vec<Point> = places.chunks(SIZE).map(middle).collect();
    let radius = (0..4 * SIZE).map(|node| places[node].centre.distance(middles[node / SIZE])).sum::<f64>() / 120.0;
    let nearest = (0..4).map(|group| middles[group].distance(middles[(group + 1) % 4])).fold(f64::INFINITY, f64::min);
    assert!(nearest > 4.0 * radius, "{nearest} apart at a radius of {radius}");
}

fn points_down(drawn: &Drawn) -> bool {
    let y = |node: crate::NodeId| drawn.layout.nodes[node.index()].centre.y;
    drawn.problem.edges.iter().all(|edge| edge.tail.node == edge.head.node || y(edge.head.node) > y(edge.tail.node))
}

#[test]
fn under_hier_every_edge_on_no_cycle_points_down() {
    assert!(points_down(&case("neato", "neato-hier")));
    for seed in 0..8 {
        let mut random = stream(seed, 0);
        let edges: String = (1..30)
            .map(|edge| [edge / 2 + 1, edge / 2 + 1])
            .map(|[head, limit]| format!("{} -> {head} ", random.random_range(0..limit)))
            .collect();
        let setting = ["mode=hier", "mode=ipsep diredgeconstraints=true"][seed as usize % 2];
        assert!(points_down(&checked(&run(
            "neato",
            &format!("digraph {{ {setting} subgraph cluster {{ 0 1 }} {edges} }}")
        ))));
    }
    for body in ["overlap=compress subgraph cluster { a } b -> c a -> b", "normalize=true a -> b -> c"] {
        assert!(points_down(&checked(&run("neato", &format!("digraph {{ mode=hier {body} }}")))));
    }
    assert!(checked(&run("neato", "digraph { mode=hier b -> a [style=invis] a -> b }")).offset("a", "b").y > 0.0);
    let drop = |gap| by("neato", &format!("mode=hier levelsgap={gap} a -- b")).offset("a", "b").y;
    assert!(drop(200) >= 236.0 && drop(0) < 100.0);
}

#[test]
fn nodes_lie_where_their_ports_point() {
    let drawn = by("neato", "node [shape=box] a:e -- b:w; a:s -- c:n; a:w -- d");
    let way = |to| drawn.offset("a", to).unit();
    assert!(way("b").x > 0.9 && way("c").y > 0.9 && way("d").x < -0.9);
}

#[test]
fn tables_are_placed_so_that_their_edges_run_apart() {
    let drawn = case("neato", "er-neato");
    assert!(drawn.crossings() <= 3 && drawn.layout.warnings.is_empty());
    for (index, edge) in drawn.problem.edges.iter().enumerate().filter(|(_, edge)| edge.tail.node != edge.head.node) {
        assert!((0..drawn.names.len()).all(|table| !drawn.runs_through(index, drawn.body(table).grown(-1.0))));
        // An edge that runs along a table, beside others, is much longer than its chord.
        let [from, to] = drawn.ends(index);
        assert!(drawn.length(index) < 1.15 * from.distance(to), "{edge:?}");
    }
}
