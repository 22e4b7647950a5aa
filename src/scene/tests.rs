use super::{Mark, Medium, Page, Part, Role, Scene};
use crate::diagram::colour::Colour;
use crate::geometry::{Point, Rect, Size};
use crate::ids::{EdgeId, NodeId};
use crate::testing::draw;

const SCREEN: Medium = Medium { dpi: Some(72.0), margin: 0.0, paged: false };
const PAPER: Medium = Medium { dpi: None, margin: 36.0, paged: true };

/// The pages of a node of 2 by 1 inches.
fn pages(attributes: &str, medium: Medium) -> Vec<Page> {
    Scene::new(&draw(&format!("digraph {{ pad=0; {attributes}; a [width=2 height=1] }}"))).pages(medium).unwrap()
}

#[test]
fn the_canvas_is_scaled_turned_and_framed() {
    for (attributes, width, height) in [
        ("", 144.0, 72.0),
        ("size=1", 72.0, 36.0),
        ("size=4", 144.0, 72.0),
        ("size=\"4,4!\"", 288.0, 144.0),
        ("dpi=144; margin=\"1,0\"", 576.0, 144.0),
        ("rotate=90", 72.0, 144.0),
        ("viewport=\"50,60,2\"", 50.0, 60.0),
    ] {
        assert_eq!(pages(attributes, SCREEN)[0].size, Size::new(width, height), "{attributes}");
    }
}

#[test]
fn landscape_turns_the_top_to_the_left() {
    let page = pages("landscape=true", SCREEN)[0];
    assert_eq!(page.to_device(page.window.min), Point::new(0.0, 144.0));
}

#[test]
fn pages_tile_the_drawing_in_the_order_of_pagedir() {
    let corners = |pagedir| {
        let pages = pages(&format!("page=\"2,1.5\"; pagedir={pagedir}"), PAPER);
        pages.iter().map(|page| (page.window.min.x, page.window.min.y)).collect::<Vec<_>>()
    };
    assert_eq!(corners("BL"), [(0.0, 36.0), (72.0, 36.0), (0.0, 0.0), (72.0, 0.0)]);
    assert_eq!(corners("RT"), [(72.0, 0.0), (72.0, 36.0), (0.0, 0.0), (0.0, 36.0)]);
    assert!(Scene::new(&draw("digraph { page=0.01; a [width=99 height=99] }")).pages(PAPER).is_err());
}

#[test]
fn layers_show_their_objects_and_those_that_follow_them() {
    let drawing =
        draw(r#"digraph { layers="p:q:r"; layerselect="p,3"; a [layer=p]; b [layer="q:all"]; a -> c [layer=1] }"#);
    let scene = Scene::new(&drawing);
    let shown: Vec<_> = scene.pages(SCREEN).unwrap().iter().map(|page| scene.parts(page)).collect();
    let [a, b, c] = [0, 1, 2].map(|index| Part::Node(NodeId::new(index)));
    assert_eq!(shown, [vec![Part::Graph, a, c, Part::Edge(EdgeId::new(0))], vec![Part::Graph, b]]);
}

/// The bounds and the pen's colour of each shape of the one edge in this role.
fn edge_shapes(attributes: &str, role: Role) -> (Vec<(Rect, Colour)>, Point) {
    let drawing = draw(&format!("digraph {{ ranksep=2; a -> b [{attributes}] }}"));
    let items = Scene::new(&drawing).group(Part::Edge(EdgeId::new(0)), drawing.bounds).items;
    let shapes = items.iter().filter(|item| item.role == role).filter_map(|item| match &item.mark {
        Mark::Shape { contour, pen: Some(pen), .. } => Some((contour.bounds(), pen.colour)),
        _ => None,
    });
    (shapes.collect(), drawing.layout.edges[0].head_tip.unwrap())
}

#[test]
fn an_arrowhead_reaches_from_the_line_to_the_node() {
    for name in ["normal", "inv", "obox", "diamond", "dot", "crow", "vee", "tee", "curve", "icurve", "boxdotteevee"] {
        let attributes = format!("arrowhead={name}");
        let (line, tip) = edge_shapes(&attributes, Role::Body);
        let head =
            edge_shapes(&attributes, Role::HeadArrow).0.iter().fold(Rect::EMPTY, |all, shape| all.union(shape.0));
        assert!((head.min.y - line[0].0.max.y).abs() < 1e-6, "{name} leaves its line");
        assert!((-1e-6..1.6).contains(&(tip.y - head.max.y)), "{name} misses its node");
    }
}

#[test]
fn colours_lie_side_by_side_or_with_weights_end_to_end() {
    let (strands, _) = edge_shapes("color=\"red:blue\"", Role::Body);
    assert!(((strands[0].0.min.x - strands[1].0.min.x).abs() - 2.0).abs() < 1e-6);
    let (stretches, _) = edge_shapes("color=\"red;0.25:blue\"", Role::Body);
    assert!((stretches[1].0.size().height / stretches[0].0.size().height - 3.0).abs() < 0.05);
    assert_eq!(edge_shapes("color=\"red;0.25:blue\"", Role::HeadArrow).0[0].1, stretches[1].1);
}
