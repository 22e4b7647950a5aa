//! The geometry of edges, for any engine: ports, loops, curves, and the way from a sketch to a layout.

pub mod corridor;
pub mod fixed;

pub mod loops;
pub mod ports;
pub mod rounding;
pub mod sketch;
pub mod trim;

use self::sketch::{Path, Sketch};
use super::labels::floating;
use super::problem::{EdgeStyle, Problem};
use super::solution::{Frame, Layout, Place, Route};
use crate::geometry::bezier;
use crate::support::threads::map_all;

/// The share of a short edge that its arrowheads may take. They shrink to leave the rest as a shaft.
const MOST_ARROW: f64 = 0.85;

/// Turns the sketch to its direction, cuts its edges and places all labels.
/// The layout lies wherever the sketch did, and has no size yet.
pub fn finish(problem: &Problem, sketch: Sketch) -> Layout {
    let direction = problem.settings.direction;
    let place = |centre| Place { centre: direction.outward(centre), ..Place::default() };
    let turn = |frame: Frame| Frame {
        rect: direction.outward_rect(frame.rect),
        title: frame.title.map(|at| direction.outward(at)),
    };
    let mut layout = Layout {
        nodes: sketch.centres.into_iter().map(place).collect(),
        clusters: sketch.frames.into_iter().map(|frame| frame.map(turn)).collect(),
        ..Layout::default()
    };
    layout.edges = map_all(sketch.paths, problem.is_worth_threads(), |path| route(problem, &layout, path));
    floating::place_floating(problem, &mut layout);
    if problem.settings.edge_style == EdgeStyle::None {
        for route in &mut layout.edges {
            (route.curve, route.tail_tip, route.head_tip) = (Vec::new(), None, None);
        }
    }
    layout
}

/// Each step works on the last end of the curve, and turns it round for the other.
fn route(problem: &Problem, layout: &Layout, Path { edge, mut curve, label }: Path) -> Route {
    let (edge, direction) = (problem.edge(edge), problem.direction());
    curve.iter_mut().for_each(|point| *point = direction.outward(*point));
    for end in [&edge.head, &edge.tail] {
        let frame = end.cluster.and_then(|cluster| layout.clusters[cluster.index()]).map(|frame| frame.rect);
        trim::cut(&mut curve, end, &problem.nodes[end.node.index()], layout.nodes[end.node.index()].centre, frame);
        curve.reverse();
    }
    let share = MOST_ARROW * bezier::length(&curve) / (edge.head.arrow_length + edge.tail.arrow_length);
    let [head_tip, tail_tip] = [&edge.head, &edge.tail].map(|end| {
        let tip = trim::make_room(&mut curve, end.arrow_length, share * end.arrow_length);
        curve.reverse();
        tip
    });
    Route { curve, tail_tip, head_tip, label: label.map(|centre| direction.outward(centre)), ..Route::default() }
}
