//! Edges from a node to itself.

use super::{Drawn, assert_near, crossings_of, draw};
use crate::geometry::Rect;
use crate::testing;

fn harness() -> Drawn {
    draw(&testing::case("edges/harness-jumpers"))
}

fn bounds(drawn: &Drawn, edge: usize) -> Rect {
    Rect::bounding(drawn.line(edge))
}

#[test]
fn a_longer_jumper_goes_round_a_shorter_one_that_is_written_after_it() {
    let drawn = harness();
    let first = drawn.edge("X1 X1");
    assert!(bounds(&drawn, first).max.x > bounds(&drawn, first + 1).max.x + 5.0);
    for one in first..drawn.edges().end {
        for other in first..one {
            assert_eq!(crossings_of(&drawn.line(one), &drawn.line(other)), 0, "{one} {other}");
        }
    }
}

#[test]
fn jumpers_side_by_side_reach_equally_far() {
    let drawn = harness();
    let first = drawn.edge("X1 X1");
    assert_near(bounds(&drawn, first + 2).min.x, bounds(&drawn, first + 3).min.x);
}

#[test]
fn a_jumper_across_a_table_passes_its_nearer_end() {
    let drawn = harness();
    let (across, table) = (bounds(&drawn, drawn.edges().end - 1), drawn.node("X2"));
    assert!(across.max.y > table.max.y && across.min.y > table.min.y);
}

#[test]
fn a_loop_between_corners_of_an_ellipse_has_its_arrowhead_outside() {
    let drawn = draw("digraph { intermediate:sw -> intermediate:nw; intermediate:se -> intermediate:ne }");
    let (node, centre) = (&drawn.problem.nodes[0], drawn.layout.nodes[0].centre);
    for route in &drawn.layout.edges {
        let (tip, base) = (route.head_tip.unwrap(), *route.curve.last().unwrap());
        let barb = (tip - base).perpendicular() * 0.5;
        assert!([base + barb, base - barb].iter().all(|&corner| !node.contains(corner - centre)));
    }
}
