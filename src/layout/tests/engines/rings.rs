//! `twopi` and `circo`.

use super::{by, case, case_text, checked, run, side, unchecked};
use crate::geometry::Point;
use crate::layout::tests::{Drawn, assert_near};
use crate::output::Format;
use crate::testing;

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
fn an_empty_root_is_given_the_name_of_the_centre() {
    assert!(testing::written(&run("twopi", &case_text("twopi-root-empty")), Format::Dot).contains("root=b"));
}

#[test]
fn an_edge_without_weight_is_in_the_tree_only_if_it_must_be() {
    let drawn = case("twopi", "twopi-weight-zero");
    assert_near(drawn.distance("r", "b"), 2.0 * drawn.distance("r", "a"));
    assert!((drawn.distance("r", "b") - 144.0).abs() < 5.0);
    let drawn = by("twopi", "root=r ranksep=2 r -- a; a -- b [weight=0] b -- c");
    assert_near(drawn.distance("r", "c"), 432.0);
}

#[test]
fn a_smaller_ranksep_never_gives_a_larger_drawing() {
    let text = case_text("twopi-small-ranksep");
    let sides =
        ["0.02", "0.3", "0.8", "1", "2"].map(|gap| side(&checked(&run("twopi", &text.replace("0.02", gap))).layout));
    assert!(sides.is_sorted() && sides[0] < 7.0, "{sides:?}");
}

#[test]
fn rings_are_evenly_spaced_although_one_is_crowded() {
    let leaves: String = (0..18).map(|leaf| format!("{} -- {leaf} ", ["a", "b", "c"][leaf % 3])).collect();
    let drawn = by("twopi", &format!("root=r r -- {{ a b c }} {leaves} 0 -- far"));
    assert!(drawn.distance("r", "a") > 80.0);
    assert_near(drawn.distance("r", "0"), 2.0 * drawn.distance("r", "a"));
    assert_near(drawn.distance("r", "far"), 3.0 * drawn.distance("r", "a"));
}

#[test]
fn a_mind_map_of_wide_nodes_is_compact() {
    let ideas: String = (0..40).map(|idea| format!("root -- t{} -- {idea} ", idea / 4)).collect();
    for (engine, most) in [("twopi", 20.0), ("circo", 22.0)] {
        let drawn = checked(&run(engine, &format!("strict graph {{ node [shape=box width=2] {ideas} }}")));
        assert!(side(&drawn.layout) < most && drawn.crossings() == 0, "{engine}: {}", side(&drawn.layout));
    }
}

#[test]
fn the_rings_of_a_deep_tree_add_up() {
    let comb = |depth: usize| (0..depth).map(|at| format!("{at} -- {{ x{at} y{at} {} }} ", at + 1)).collect::<String>();
    let [shallow, deep] = [10, 60].map(|depth| side(&unchecked("twopi", &format!("root=0 {}", comb(depth)))));
    // The leaves of each ring narrow the wedge that is left, which adds a logarithm.
    assert!(deep < 15.0 * shallow, "{shallow} and {deep}");
}
