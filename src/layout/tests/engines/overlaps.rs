//! The attribute `overlap`, and its kin.

use super::{by, case, case_text, run, side, unchecked};
use crate::layout::tests::{Drawn, assert_near};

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
fn nodes_keep_their_order_when_they_are_moved_apart() {
    let drawn = case("neato", "short-len-order");
    assert!(drawn.offset("a", "b").unit().dot(drawn.offset("b", "c").unit()) > 0.95);
    let row: String = (0..12).map(|node| format!("{node} [pos=\"{},0!\"] ", f64::from(node * node) / 200.0)).collect();
    let drawn = by("neato", &format!("overlap=vpsc {row}"));
    assert!(drawn.layout.nodes.is_sorted_by(|a, b| a.centre.x < b.centre.x));
}

#[test]
fn a_method_that_is_asked_for_parts_pinned_nodes() {
    let drawn = case("neato", "overlap-pinned");
    assert_near(drawn.distance("a", "b"), 62.0);
    assert_near(drawn.distance("b", "c"), 62.0);
    let pins = r#"a [pos="0,0!"] b [pos="0.2,0!"] c [pos="0.2,0.2!"] a -- b -- c"#;
    for method in ["false", "prism", "prism50", "voronoi", "\"9:ortho\"", "compress"] {
        by("neato", &format!("overlap={method} {pins}"));
    }
    let drawn = by("neato", &format!("overlap=scalexy {pins}"));
    assert_near(drawn.distance("a", "b"), 62.0);
    assert_near(drawn.distance("b", "c"), 44.0);
    assert_near(Drawn::of(&run("neato", &format!("graph {{ {pins} }}"))).distance("a", "b"), 14.4);
}

#[test]
fn prism_scales_pins_in_any_unit_to_suit_their_nodes() {
    let drawn = case("neato", "pins-in-any-unit");
    assert!(side(&drawn.layout) < 15.0);
    assert_near(drawn.offset("west", "east").x, 2.0 * drawn.offset("hub", "east").y);
    // The free node counts as one of two links, and is placed once the pins have moved.
    let drawn = by("neato", r#"overlap=false a [pos="0,0!"] b [pos="500,0!"] a -- free -- b"#);
    assert_near(drawn.distance("a", "b"), 2.0 * 4.0 * 45.0);
    assert!(drawn.distance("a", "free") < 200.0);
}

#[test]
fn overlap_scaling_and_overlap_shrink_set_the_size() {
    assert_near(
        by("neato", r#"overlap=prism overlap_scaling=2 a [pos="0,0!"] a -- b [len=3]"#).distance("a", "b"),
        432.0,
    );
    for nodes in [r#"a [pos="0,0!"] b [pos="2,0!"] a -- b"#, "a -- b [len=2]"] {
        let distance = |setting| by("neato", &format!("overlap=prism {setting} {nodes}")).distance("a", "b");
        assert_near(distance("overlap_scaling=3"), 432.0);
        assert_near(distance("overlap_scaling=-10"), 450.0);
        assert_near(distance("overlap_scaling=0"), 144.0);
        assert_near(distance("overlap_shrink=true"), 62.0);
    }
}

#[test]
fn compress_scales_down_until_nodes_nearly_touch() {
    let drawn = case("neato", "overlap-compress");
    assert!(side(&drawn.layout) < 3.0 && drawn.distance("a", "b") < 63.0);
}

#[test]
fn nothing_after_the_colon_means_no_method() {
    assert!((case("fdp", "overlap-zero-colon").distance("a", "b") - 7.2).abs() < 0.5);
    by("fdp", "overlap=\"5:\" a -- b -- c [len=0.1]");
}

#[test]
fn a_misspelt_method_gets_a_warning() {
    let warnings = run("neato", &case_text("overlap-misspelt")).warnings;
    assert!(matches!(&warnings[..], [only] if only.to_string().contains("did you mean \"true\"")), "{warnings:?}");
}

#[test]
fn esep_stands_in_for_sep() {
    let distance = |setting| by("neato", &format!("{setting} a -- b [len=0.1]")).distance("a", "b");
    assert_near(distance("esep=\"+32\""), distance("sep=\"+40\""));
    assert!(distance("esep=\"+32\" sep=\"+4\"") < 70.0);
}

#[test]
fn a_long_row_of_boxes_is_parted_without_gaps() {
    let row: String = (0..400).map(|node| format!("{node} [pos=\"{},0!\"] ", f64::from(node) / 100.0)).collect();
    let layout = unchecked("neato", &format!("overlap=vpsc {row}"));
    assert!(layout.nodes.is_sorted_by(|a, b| a.centre.x + 54.0 < b.centre.x) && layout.size.width < 400.0 * 80.0);
}
