//! The engines without levels.

use std::fmt::Write;

use rand::Rng;

use super::{Drawn, assert_near, draw, draw_with};
use crate::geometry::Point;
use crate::layout::{Layout, lay_out};
use crate::support::random::stream;
use crate::testing;

const ENGINES: [&str; 3] = ["neato", "twopi", "circo"];

fn by(engine: &str, body: &str) -> Drawn {
    draw(&format!("graph {{ layout={engine} {body} }}"))
}

/// Without the invariants, which forbid overlaps.
fn unchecked(engine: &str, body: &str) -> Layout {
    let resolved = testing::resolve(&format!("graph {{ layout={engine} {body} }}"));
    lay_out(&resolved.problem, &resolved.options).unwrap()
}

impl Drawn {
    fn offset(&self, from: &str, to: &str) -> Point {
        self.node(to).centre() - self.node(from).centre()
    }

    fn distance(&self, from: &str, to: &str) -> f64 {
        self.offset(from, to).length()
    }
}

/// Nodes of several shapes and sizes, perhaps in nested clusters, with loops, parallel edges and several components.
fn random_body(seed: u64, nodes: usize, has_clusters: bool) -> String {
    let (mut random, mut text, mut depth) = (stream(seed, 0), String::new(), 0);
    for node in 0..nodes {
        if has_clusters && depth < 3 && random.random_bool(0.2) {
            write!(text, "subgraph cluster{node} {{ label=\"Part {node}\" ").unwrap();
            depth += 1;
        }
        let shape = ["ellipse", "box", "diamond", "circle", "point"][random.random_range(0..5)];
        write!(text, "n{node} [shape={shape} width={}] ", [0.1, 0.75, 0.75, 2.0][random.random_range(0..4)]).unwrap();
        if depth > 0 && random.random_bool(0.3) {
            text += "} ";
            depth -= 1;
        }
    }
    text += &"} ".repeat(depth);
    for _ in 0..random.random_range(nodes / 2..2 * nodes) {
        write!(text, "n{} -- n{} ", random.random_range(0..nodes), random.random_range(0..nodes)).unwrap();
    }
    text
}

fn mesh(side: usize) -> String {
    let steps = |node: usize| [(node % side + 1 < side, 1), (node + side < side * side, side)];
    let edges = (0..side * side)
        .flat_map(|node| steps(node).map(|(fits, step)| fits.then(|| format!("{node} -- {} ", node + step))));
    edges.flatten().collect()
}

#[test]
fn nodes_and_clusters_keep_apart_under_any_setting() {
    let settings =
        ["", "overlap=scale", "scale=0.3", "ratio=2", "pack=true", "normalize=30", "ulayout_fit=\"3x5\"", "rankdir=LR"];
    for (seed, setting) in (0..32).zip(settings.iter().cycle()) {
        for engine in ENGINES {
            by(engine, &format!("{setting} {}", random_body(seed, 3 + seed as usize, seed % 3 > 0)));
        }
    }
}

#[test]
fn a_large_star_and_a_heap_of_starts_come_apart() {
    let star: String = (0..600).map(|leaf| format!("hub -- {leaf} ")).collect();
    for engine in ENGINES {
        by(engine, &format!("splines=none {star}"));
    }
    by("neato", &format!("splines=none node [pos=\"1,1\"] a [pin=true] a -- 0 {}", mesh(8)));
}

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
fn overlaps_stay_only_if_asked_for_and_sep_widens_the_gap() {
    let distance = |setting| {
        let nodes = unchecked("neato", &format!("{setting} node [shape=box width=2] a -- b [len=0.1]")).nodes;
        nodes[0].centre.distance(nodes[1].centre)
    };
    assert_near(distance("overlap=true"), 7.2);
    assert!(distance("") >= 152.0 && distance("sep=\"+40\"") >= 224.0 && distance("sep=1") >= 288.0);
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
        (0..4)
            .map(|seed| by("neato", &format!("{setting} {}", random_body(seed, 40, false))).crossings())
            .sum::<usize>()
    };
    assert!(crossings("") < crossings("overlap=scale"));
}

#[test]
fn rings_lie_round_the_root_or_the_centre() {
    let tree = "r -- { a b c } a -- { d e } b -- f c -- { g h }";
    let drawn = by("twopi", &format!("ranksep=\"1.5:2\" {tree}"));
    ["a", "b", "c"].into_iter().for_each(|node| assert_near(drawn.distance("r", node), 108.0));
    ["d", "e", "f", "g", "h"].into_iter().for_each(|node| assert_near(drawn.distance("r", node), 252.0));
    for root in ["root=a", "a [root=true]"] {
        let drawn = by("twopi", &format!("{root} {tree}"));
        assert_near(drawn.distance("a", "f"), drawn.distance("a", "g"));
        assert_eq!(drawn.crossings(), 0);
    }
}

#[test]
fn rings_and_circles_are_ordered_for_few_crossings() {
    let wheel = "hub -- { a b c d e f } a -- d -- b -- f -- c -- e -- a";
    assert_eq!(by("twopi", wheel).crossings(), 0);
    assert_eq!(by("circo", "a -- e a -- c a -- b a -- d a -- f b -- c -- d -- e -- f").crossings(), 0);
}

#[test]
fn each_block_has_a_circle_unless_oneblock_is_set() {
    let is_circle = |drawn: &Drawn, names: &str| {
        let places: Vec<Point> = names.split(' ').map(|name| drawn.node(name).centre()).collect();
        let middle = places.iter().fold(Point::default(), |sum, &at| sum + at) * (1.0 / places.len() as f64);
        places.iter().all(|at| (at.distance(middle) - places[0].distance(middle)).abs() < 0.1)
    };
    let body = "a -- b -- c -- d -- e -- a -- x; x -- p -- q -- r -- x";
    let (blocks, one) = (by("circo", body), by("circo", &format!("oneblock=true {body}")));
    assert!(is_circle(&blocks, "a b c d e") && !is_circle(&blocks, "a b c d e x p q r") && blocks.crossings() == 0);
    assert!(is_circle(&one, "a b c d e x p q r"));
    let spaced = |inches| by("circo", &format!("mindist={inches} {body}")).distance("b", "c");
    assert_near(spaced(3) - spaced(1), 144.0);
}

#[test]
fn a_chain_of_blocks_takes_room_in_proportion() {
    let links: [fn(usize) -> String; 2] = [
        |at| format!("{at} -- {{ {} x{at} }} ", at + 1),
        |at| format!("{at} -- {} -- x{at} -- {at} -- y{at} ", at + 1),
    ];
    for link in links {
        let size = unchecked("circo", &(0..200).map(link).collect::<String>()).size;
        assert!(size.width.max(size.height) < 200.0 * 400.0, "{size:?}");
    }
}

#[test]
fn fitting_turns_a_drawing_to_its_frame() {
    let path = "graph { layout=neato a -- b -- c -- d -- e -- f -- g }";
    let (plain, fitted) = (draw(path).layout.size, draw_with(path, "fit=2x9").layout.size);
    assert!(plain.width > plain.height && fitted.width < 144.0);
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

/// Nodes at the given places in inches, and edges of the given style.
fn pinned(style: &str, places: &[(f64, f64)], rest: &str) -> Drawn {
    let nodes: String = places.iter().enumerate().map(|(node, (x, y))| format!("{node} [pos=\"{x},{y}!\"] ")).collect();
    by("neato", &format!("splines={style} node [shape=box] {nodes} {rest}"))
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
