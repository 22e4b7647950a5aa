//! Where nodes and frames stand within their rows.

use super::{assert_near, draw};
use crate::testing;

#[test]
fn branches_of_like_standing_spread_evenly_round_the_middle_one() {
    let drawn = draw(&testing::case("arrangement/lattice"));
    assert!(drawn.are_upright("any text word none"));
    let [left, right] = ["number", "list"].map(|name| (drawn.x(name) - drawn.x("text")).abs());
    assert!(left.max(right) < 1.2 * left.min(right), "{left} and {right}");
}

#[test]
fn a_pair_of_edges_outweighs_a_single_one() {
    let drawn = draw("digraph { sleep -> work; work -> sleep; start -> work }");
    assert!(drawn.are_upright("sleep work"));
}

#[test]
fn sibling_frames_that_are_nearly_level_are_level() {
    let drawn = draw("digraph { subgraph cluster0 { a [height=0.7] } subgraph cluster1 { b } top -> { a b } }");
    assert_near(drawn.frame(0).min.y, drawn.frame(1).min.y);
    assert_near(drawn.frame(0).max.y, drawn.frame(1).max.y);
}

#[test]
fn a_lone_node_stays_beside_the_top_of_a_wide_tree() {
    let drawn = draw("digraph { legend; root -> trunk -> { a b c d e f g h i j k } }");
    assert_near(drawn.node("root").min.x - drawn.node("legend").max.x, 18.0);
}

#[test]
fn lone_nodes_keep_their_order_and_gap_on_either_side_of_a_component() {
    let text = |direction: &str| format!("digraph {{ rankdir={direction} a; b [width=2 height=2] c; d -> e; f; g }}");
    let (upright, sideways) = (draw(&text("TB")), draw(&text("LR")));
    for pair in ["a", "b", "c", "d", "f", "g"].windows(2) {
        assert_near(upright.node(pair[1]).min.x - upright.node(pair[0]).max.x, 18.0);
        assert_near(sideways.node(pair[0]).min.y - sideways.node(pair[1]).max.y, 18.0);
    }
}

#[test]
fn a_line_of_decisions_is_straight_beside_its_side_steps() {
    let step = |n: u32| format!("{{ rank=same ask{n} -> mend{n} }} {{ ask{n} mend{n} }} -> ask{} ", n + 1);
    let drawn = draw(&format!("digraph {{ start -> ask0 {} }}", (0..3).map(step).collect::<String>()));
    assert!(drawn.are_upright("start ask0 ask1 ask2 ask3"));
}

#[test]
fn an_invisible_sibling_pushes_a_node_aside() {
    let text = |spacer: &str| format!("digraph {{ top -> a -> b; top -> far [minlen=2] far [style={spacer}] }}");
    assert!(draw(&text("solid")).are_upright("top a"));
    assert!(!draw(&text("invis")).are_upright("top a"));
}

#[test]
fn the_label_of_a_long_edge_stands_in_the_middle_level_if_that_is_high_enough() {
    let drawn = draw("digraph { rankdir=LR edge [label=belongs] kelp -> \"northern sea otter\" -> web; kelp -> web }");
    assert_near(drawn.layout.edges[2].label.unwrap().x, drawn.x("northern sea otter"));
}

#[test]
fn decisions_stay_in_line_when_invisible_edges_stack_their_side_steps() {
    let steps: String = (0..4)
        .map(|n| format!("{{ rank=same if{n} -> fix{n} }} if{n} -> if{0} [label=yes]; fix{n} -> if{0} ", n + 1))
        .collect();
    let drawn = draw(&format!("digraph {{ start -> if0 {steps} fix0 -> fix1 -> fix2 -> fix3 [style=invis] }}"));
    assert!(drawn.are_upright("start if0 if1 if2 if3 if4"));
}

#[test]
fn a_fork_stands_over_the_middle_of_branches_in_inner_clusters() {
    let inner = "subgraph cluster_a { a } subgraph cluster_b { b }";
    let drawn = draw(&format!("digraph {{ subgraph cluster {{ {inner} fork -> {{ a b c }} }} }}"));
    assert!(drawn.are_upright("fork b"));
}
