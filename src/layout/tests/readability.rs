//! What the search for few crossings may change, and what it must leave.

use super::draw_with;

/// Drawn on its natural levels, `x` cannot avoid a crossing; on another level it can.
const KNOT: &str = "r -> { a b } a -> { m x } b -> { m x } r -> s -> t -> u -> v";

/// Whether the knot has its natural levels, and its crossings.
fn knot(steering: &str, settings: &str) -> (bool, usize) {
    let drawn = draw_with(&format!("digraph {{ {steering} {KNOT} }}"), settings);
    (drawn.y("m") == drawn.y("x") && drawn.y("a") == drawn.y("b"), drawn.crossings())
}

#[test]
fn a_node_of_a_small_graph_changes_level_to_remove_a_crossing_only_at_high_effort() {
    assert_eq!([knot("", ""), knot("", "effort=high")], [(true, 1), (false, 0)]);
}

#[test]
fn a_named_layering_is_kept() {
    assert_eq!(knot("", "effort=high layering=network-simplex"), (true, 1));
}

#[test]
fn steered_nodes_keep_their_levels() {
    for steering in ["{ rank=same a b } { rank=same m x }", "edge [weight=2]", "node [group=g]", "TBbalance=min"] {
        assert!(knot(steering, "effort=high").0, "{steering}");
    }
}

#[test]
fn no_node_moves_onto_a_source_or_sink_rank_to_remove_a_crossing() {
    assert_eq!(
        draw_with("digraph { 0->3 1->3 1->4 1->5 2->3 2->4 4->5 { rank=source 0 } }", "effort=high").row("0"),
        ["0"]
    );
    assert_eq!(
        draw_with("digraph { 0->3 0->4 0->5 1->2 1->4 1->5 2->3 2->6 4->5 5->6 { rank=sink 6 } }", "effort=high")
            .row("6"),
        ["6"]
    );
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
