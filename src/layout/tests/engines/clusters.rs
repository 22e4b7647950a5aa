//! Clusters under the engines without levels.

use super::{ENGINES, case, case_text, checked, run, side, unchecked};
use crate::geometry::Point;
use crate::layout::tests::{assert_near, on_border};
use crate::output::Format;
use crate::testing;

#[test]
fn under_fdp_an_edge_may_name_a_cluster() {
    for style in ["line", "true", "ortho"] {
        let text = case_text("fdp-edge-to-cluster").replace("graph { e", &format!("graph {{ splines={style} e"));
        let drawn = checked(&run("fdp", &text));
        assert_eq!(drawn.names, ["e", "a", "b", "c", "d"]);
        let ([_, on_a], [from_a, on_b]) = (drawn.ends(2), drawn.ends(3));
        assert!(
            on_border(drawn.frame(0), on_a) && on_border(drawn.frame(0), from_a) && on_border(drawn.frame(1), on_b)
        );
    }
    assert_eq!(case("neato", "fdp-edge-to-cluster").names.len(), 7);
}

#[test]
fn an_edge_from_a_node_to_its_own_cluster_goes_out_to_the_frame() {
    let drawn = checked(&run("fdp", "graph { subgraph clusterA { margin=30 a } a -- clusterA }"));
    assert!(on_border(drawn.frame(0), drawn.ends(0)[1]) && drawn.length(0) < 31.0);
}

#[test]
fn for_the_library_the_node_of_a_cluster_keeps_its_id_and_is_hidden() {
    let drawing = testing::draw("graph { layout=fdp e -- clusterA; subgraph clusterA { a } z }");
    let drawn = checked(&drawing);
    assert_eq!(drawn.names, ["e", "clusterA", "a", "z"]);
    assert!(on_border(drawn.frame(0), drawn.ends(0)[1]));
    assert!(!testing::written(&drawing, Format::Svg).contains(">clusterA</text>"));
}

#[test]
fn under_fdp_a_position_is_relative_to_its_cluster() {
    let drawn = case("fdp", "fdp-pins-per-cluster");
    for (switch, server) in [("sw1", "srv1"), ("sw2", "srv2")] {
        assert_near(drawn.offset(switch, server).distance(Point::new(0.0, 72.0)), 0.0);
    }
    assert!(!drawn.frame(0).overlaps(drawn.frame(1)));
    assert_eq!(crate::layout::tests::invariants::faults(&drawn), Vec::<String>::new());
}

#[test]
fn compound_splines_go_round_frames() {
    let drawn = case("fdp", "splines-compound");
    assert!(drawn.x("l") < drawn.x("a") && drawn.x("a") < drawn.x("r") && !drawn.runs_through(0, drawn.frame(0)));
    let plain = checked(&run("fdp", &case_text("splines-compound").replace("splines=compound", "splines=true")));
    assert!(plain.runs_through(0, plain.frame(0)));
}

#[test]
fn nesting_adds_to_the_size_and_does_not_multiply_it() {
    let nested = |depth: usize| {
        let opened: String = (0..depth).map(|at| format!("subgraph cluster{at} {{ a{at} -- b{at} ")).collect();
        let chain: String = (1..depth).map(|at| format!("a{} -- a{at} ", at - 1)).collect();
        format!("{opened} {} {chain}", "}".repeat(depth))
    };
    for engine in ENGINES {
        assert!(side(&case(engine, "nested-clusters-growth").layout) < 35.0, "{engine}");
        for setting in ["", "scale=0.5", "overlap=scale sep=0.5"] {
            let [shallow, deep] =
                [8, 48].map(|depth| side(&unchecked(engine, &format!("{setting} {}", nested(depth)))));
            assert!(deep < 10.0 * shallow, "{engine} {setting}: {shallow} and {deep}");
        }
    }
}

#[test]
fn many_clusters_take_room_in_proportion() {
    let cluster = |at: usize| format!("subgraph cluster{at} {{ a{at} -- b{at} }} b{} -- a{at} ", (at - 1) / 2);
    let [few, many] = [12, 120].map(|count| {
        side(&unchecked("neato", &format!("ulayout_effort=min {}", (1..count).map(cluster).collect::<String>())))
    });
    assert!(many < 6.0 * few, "{few} and {many}");
}

#[test]
fn a_cluster_that_is_placed_alone_faces_its_neighbours() {
    for inner in ["a", "b"] {
        let drawn = checked(&run("circo", &format!("graph {{ subgraph cluster {{ a -- b }} {inner} -- x }}")));
        assert!(drawn.distance("x", inner) <= drawn.distance("x", "a").min(drawn.distance("x", "b")));
    }
}

#[test]
fn pins_that_may_move_leave_no_node_in_a_foreign_frame() {
    let nodes = r#"node [pos="0,0!"] subgraph cluster { a b c } d e f a -> d -> b -> e -> c -> f"#;
    super::checked(&super::run("neato", &format!("digraph {{ mode=hier overlap=false {nodes} }}")));
}
