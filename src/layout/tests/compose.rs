//! Stretching a drawing to a `ratio`, and packing its components.

use super::{Drawn, assert_near, draw};

fn fork(settings: &str) -> Drawn {
    draw(&format!("digraph {{ {settings} a -> {{ b c d }} }}"))
}

/// A long chain, a short one and a single node, written from the smallest up.
fn parts(settings: &str) -> Drawn {
    draw(&format!("digraph {{ {settings} a [sortv=2] b [sortv=3] b -> b2; c [sortv=1] c -> c2 -> c3 }}"))
}

#[test]
fn a_ratio_stretches_one_side_and_no_node() {
    let plain = fork("");
    let [tall, wide] = [fork("ratio=3"), fork("ratio=0.2")];
    assert_near(tall.layout.size.height, 3.0 * plain.layout.size.width);
    assert_near(wide.layout.size.width, 5.0 * plain.layout.size.height);
    assert!(tall.y("b") - tall.y("a") > 300.0 && wide.x("d") - wide.x("b") > 300.0);
    assert_near(tall.node("a").size().height, plain.node("a").size().height);
}

#[test]
fn fill_meets_both_sides_of_the_size_and_expand_only_one() {
    let [plain, fill, expand] =
        ["", "ratio=fill", "ratio=expand"].map(|ratio| fork(&format!("size=\"6,8\" {ratio}")).layout.size);
    assert_near(fill.width, 6.0 * 72.0);
    assert_near(fill.height, 8.0 * 72.0);
    assert_near(expand.width, 6.0 * 72.0);
    assert_near(expand.height, plain.height * expand.width / plain.width);
}

#[test]
fn compress_gives_up_straight_edges_for_width() {
    let stairs: String = (0..6)
        .map(|step| format!("a{step} -> b{step}; b{step} -> a{} [weight=9] a{step} -> c{step} [weight=9] ", step + 1))
        .collect();
    let width = |ratio: &str| draw(&format!("digraph {{ size=\"2,20\" {ratio} {stairs} }}")).layout.size.width;
    assert!(width("ratio=compress") < 0.8 * width(""), "{} {}", width("ratio=compress"), width(""));
}

#[test]
fn an_array_is_sorted_by_size_by_input_or_by_sortv() {
    for (mode, order) in [("array_t3", ["c", "b", "a"]), ("array_it3", ["a", "b", "c"]), ("array_ut3", ["c", "a", "b"])]
    {
        assert_eq!(parts(&format!("packmode={mode}")).row("a"), order, "{mode}");
    }
}

#[test]
fn an_array_is_filled_by_rows_or_by_columns() {
    let [rows, columns] = [parts("packmode=array_i2"), parts("packmode=array_ic2")];
    assert!(rows.are_upright("a c") && rows.x("b") > rows.x("a"));
    assert!(columns.are_upright("a b") && columns.x("c") > columns.x("a"));
}

#[test]
fn the_parts_of_an_array_are_aligned_in_their_cells_and_a_margin_apart() {
    assert!(parts("packmode=array_3").are_level("a c2") && parts("packmode=array_b3").are_level("a b2 c3"));
    let gap = |margin: u32| {
        let drawn = parts(&format!("pack={margin} packmode=array_it3"));
        drawn.node("b").min.x - drawn.node("a").max.x
    };
    assert!(gap(50) > gap(10) + 39.0);
}
