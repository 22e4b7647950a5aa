//! Outside labels and end labels are plainly nearest to what they belong to.

use super::measures::spread;
use super::{Drawn, draw};
use crate::geometry::{Point, Rect};
use crate::testing;

/// How many times as far from a label as its owner anything else of that kind is.
const PLAINLY: f64 = 1.5;

fn case(name: &str) -> Drawn {
    draw(&testing::case(&format!("edges/{name}")))
}

fn distance(label: Rect, point: Point) -> f64 {
    label.distance_to(point, point)
}

/// Each node that has an outside label, with that label's box.
fn outside_labels(drawn: &Drawn) -> Vec<(usize, Rect)> {
    let boxed = |node: usize| {
        Some((node, Rect::around(drawn.layout.nodes[node].outside_label?, drawn.problem.nodes[node].outside_label?)))
    };
    (0..drawn.names.len()).filter_map(boxed).collect()
}

#[test]
fn an_outside_label_is_plainly_nearest_to_its_node() {
    let drawn = case("xlabel-side");
    drawn.assert_no_edge_covers_a_label();
    let labels = outside_labels(&drawn);
    assert_eq!(labels.len(), 8);
    for (own, label) in labels {
        let to_circle = |node| distance(label, drawn.body(node).centre()) - drawn.body(node).size().width / 2.0;
        let mut others = (0..drawn.names.len()).filter(|&other| other != own);
        assert!(others.all(|other| to_circle(other) >= PLAINLY * to_circle(own)), "{}", drawn.names[own]);
    }
}

#[test]
fn the_outside_labels_of_like_nodes_take_the_same_side() {
    let drawn = case("xlabel-side");
    let offsets: Vec<Point> =
        outside_labels(&drawn).into_iter().map(|(node, label)| label.centre() - drawn.body(node).centre()).collect();
    assert!(spread(offsets.iter().map(|offset| offset.x)) + spread(offsets.iter().map(|offset| offset.y)) < 0.1);
}

#[test]
fn each_end_label_of_a_loop_is_plainly_nearest_to_its_end() {
    let drawn = case("multiplicities");
    let index = drawn.edge("Member Member");
    let (edge, route, [tail, head]) = (&drawn.problem.edges[index], &drawn.layout.edges[index], drawn.ends(index));
    for (centre, end, own, other) in
        [(route.tail_label, &edge.tail, tail, head), (route.head_label, &edge.head, head, tail)]
    {
        let label = Rect::around(centre.unwrap(), end.label.unwrap());
        assert!(distance(label, other) >= PLAINLY * distance(label, own), "{label:?}");
    }
}
