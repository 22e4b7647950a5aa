//! What fitting a frame may change, and what it must leave.

use super::{Drawn, assert_near, draw_with};

const CHILDREN: usize = 24;

/// A root with more children than fit side by side. `steering` follows the edges.
fn fan(defaults: &str, steering: &str, settings: &str) -> Drawn {
    let edges: String = (0..CHILDREN).map(|child| format!("root -> c{child} ")).collect();
    draw_with(&format!("digraph {{ {defaults} {edges} {steering} }}"), &format!("fit=6x9 {settings}"))
}

#[test]
fn a_graph_that_fits_is_left_alone() {
    let centres = |settings| {
        draw_with("digraph { top -> { a b } -> { m x } m -> n -> end; x -> end }", settings)
            .layout
            .nodes
            .iter()
            .map(|place| place.centre)
            .collect::<Vec<_>>()
    };
    assert_eq!(centres("fit=letter"), centres(""));
    assert_eq!(centres("fit=size"), centres(""));
}

#[test]
fn unconnected_parts_are_packed_into_the_frame() {
    let pairs: String = (0..30).map(|pair| format!("a{pair} -> b{pair} ")).collect();
    let size = draw_with(&format!("digraph {{ {pairs} }}"), "fit=6.5x9").layout.size;
    assert!(size.width <= 6.5 * 72.0 && size.height <= 9.0 * 72.0, "{size:?}");
}

#[test]
fn a_level_whose_nodes_are_all_steered_is_not_staggered() {
    assert!(fan("", "", "").row("c0").len() < CHILDREN);
    for defaults in [
        "edge [weight=2]",
        "edge [minlen=2]",
        "edge [style=invis]",
        "node [group=g]",
        "ordering=out",
        "TBbalance=min",
        "{ rank=min root }",
    ] {
        assert_eq!(fan(defaults, "", "").row("c0").len(), CHILDREN, "{defaults}");
    }
    for settings in ["layering=network-simplex", "max-height=9"] {
        assert_eq!(fan("", "", settings).row("c0").len(), CHILDREN, "{settings}");
    }
}

#[test]
fn steered_nodes_stay_level_while_their_siblings_are_staggered() {
    for steering in [
        "c3 [group=a] c8 [group=b] c13 [group=c] c22 [group=d]",
        "root -> { c3 c8 c13 c22 } [weight=3]",
        "{ rank=same c3 c8 } { rank=same c13 c22 }",
        "edge [constraint=false] c3 -> c8; c13 -> c22",
    ] {
        let drawn = fan("", steering, "");
        assert!(drawn.row("c3").len() < CHILDREN, "{steering}");
        assert!(drawn.are_level("c3 c8 c13 c22"), "{steering}");
    }
}

#[test]
fn gaps_are_tightened_unless_given_even_at_their_default_values() {
    let least_gap = |defaults: &str| {
        let drawn = draw_with(
            &format!("digraph {{ {defaults} r -> {{ a b c d e f g h }} }}"),
            "fit=6x9 layering=network-simplex",
        );
        let row = drawn.row("a");
        row.windows(2).map(|pair| drawn.node(pair[1]).min.x - drawn.node(pair[0]).max.x).fold(f64::MAX, f64::min)
    };
    assert!(least_gap("") < 15.0);
    assert_near(least_gap("nodesep=0.25"), 18.0);
    let level_gap = |defaults: &str| {
        let drawn = draw_with(&format!("digraph {{ {defaults} subgraph cluster {{ a -> b -> c -> d }} }}"), "fit=3x3");
        drawn.node("b").min.y - drawn.node("a").max.y
    };
    assert!(level_gap("") < 33.0);
    assert_near(level_gap("ranksep=0.5"), 36.0);
}
