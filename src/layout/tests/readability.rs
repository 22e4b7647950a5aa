//! What the search for few crossings may change, and what it must leave.

use super::{draw, draw_with};

/// Drawn on its natural levels, `x` cannot avoid a crossing; one level lower it can.
const KNOT: &str = "top -> { a b } a -> { m x } b -> { m x } m -> n; x -> end; n -> end";

#[test]
fn a_node_changes_level_to_remove_a_crossing() {
    assert_eq!(draw("digraph { r -> { a b } a -> { m x } b -> { m x } r -> s -> t -> u -> v }").crossings(), 0);
}

#[test]
fn a_named_layering_is_kept() {
    let drawn = draw_with(&format!("digraph {{ {KNOT} }}"), "layering=network-simplex ordering=sifting");
    assert_eq!((drawn.y("m"), drawn.crossings()), (drawn.y("x"), 1));
}

#[test]
fn steered_nodes_keep_their_levels() {
    for steering in ["{ rank=same a b } { rank=same m x }", "edge [weight=2]", "node [group=g]"] {
        let drawn = draw(&format!(
            "digraph {{ {steering} r -> {{ a b }} a -> {{ m x }} b -> {{ m x }} r -> s -> t -> u -> v }}"
        ));
        assert_eq!((drawn.y("m"), drawn.y("a")), (drawn.y("x"), drawn.y("b")), "{steering}");
    }
}

#[test]
fn no_node_moves_onto_a_source_or_sink_rank_to_remove_a_crossing() {
    assert_eq!(draw("digraph { 0->3 1->3 1->4 1->5 2->3 2->4 4->5 { rank=source 0 } }").row("0"), ["0"]);
    assert_eq!(draw("digraph { 0->3 0->4 0->5 1->2 1->4 1->5 2->3 2->6 4->5 5->6 { rank=sink 6 } }").row("6"), ["6"]);
}

#[test]
fn a_tree_keeps_its_generations_level_and_its_siblings_in_order() {
    let edges: String = (1..60).map(|child| format!("{} -> {child} ", (child - 1) / 3)).collect();
    let drawn = draw_with(&format!("digraph {{ {edges} }}"), "effort=max");
    assert_eq!(drawn.row("4"), (4..13).map(|node| node.to_string()).collect::<Vec<_>>());
}

#[test]
fn more_effort_leaves_fewer_crossings() {
    let edges: String =
        (1..45).flat_map(|head| [7, 19].map(|step| format!("{} -> {head} ", (head * step + 3) % 47 % head))).collect();
    let crossings = ["min", "normal", "high"]
        .map(|effort| draw_with(&format!("strict digraph {{ {edges} }}"), &format!("effort={effort}")).crossings());
    assert!(crossings[0] > crossings[1] && crossings[1] > crossings[2], "{crossings:?}");
}

#[test]
fn a_graph_that_fits_is_left_alone() {
    let centres = |settings| {
        draw_with(&format!("digraph {{ {KNOT} }}"), settings)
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
