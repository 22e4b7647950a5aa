//! From a sketch to a layout: turned to its direction, with edges trimmed and rounded and all labels placed.

mod curve;
pub mod fixed;
pub mod loops;
pub mod ports;
pub mod sketch;
mod spread;
mod trim;

use self::curve::Rounding;
use self::sketch::{Path, Sketch};
use super::problem::{EdgeStyle, Problem};
use super::solution::{Frame, Layout, Place, Route};
use crate::layout::labels::floating;
use crate::support::threads::map_all;

/// The layout lies wherever the sketch did, and has no size yet.
pub fn finish(problem: &Problem, sketch: Sketch) -> Layout {
    let direction = problem.settings.direction;
    let place = |centre| Place { centre: direction.outward(centre), outside_label: None };
    let turn = |frame: Frame| Frame {
        rect: direction.outward_rect(frame.rect),
        title: frame.title.map(|at| direction.outward(at)),
    };
    let mut layout = Layout {
        nodes: sketch.centres.into_iter().map(place).collect(),
        clusters: sketch.frames.into_iter().map(|frame| frame.map(turn)).collect(),
        ..Layout::default()
    };
    let threads = problem.edges.len() > 2000;
    let mut paths = map_all(sketch.paths, threads, |path| cut(problem, &layout, path));
    let is_free =
        !problem.settings.concentrate && matches!(problem.settings.edge_style, EdgeStyle::Spline | EdgeStyle::Polyline);
    if is_free {
        spread::spread_ends(problem, &layout.nodes, &mut paths);
    }
    layout.edges = map_all(paths, threads, |path| route(problem, path));
    floating::place_floating(problem, &mut layout);
    if problem.settings.edge_style == EdgeStyle::None {
        for route in &mut layout.edges {
            (route.curve, route.tail_tip, route.head_tip) = (Vec::new(), None, None);
        }
    }
    layout
}

/// Each step on a path works on its last end, and turns it round for the other.
fn cut(problem: &Problem, layout: &Layout, mut path: Path) -> Path {
    let edge = &problem.edges[path.edge.index()];
    path.corners.iter_mut().for_each(|corner| corner.at = problem.settings.direction.outward(corner.at));
    for end in [&edge.head, &edge.tail] {
        let frame = end.cluster.and_then(|cluster| layout.clusters[cluster.index()]).map(|frame| frame.rect);
        trim::cut(
            &mut path.corners,
            end,
            &problem.nodes[end.node.index()],
            layout.nodes[end.node.index()].centre,
            frame,
        );
        path.corners.reverse();
    }
    path
}

fn route(problem: &Problem, Path { edge, mut corners, label }: Path) -> Route {
    let (edge, settings) = (&problem.edges[edge.index()], &problem.settings);
    let length: f64 = corners.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum();
    let share = 0.95 * length / (edge.head.arrow_length + edge.tail.arrow_length);
    let [head_tip, tail_tip] = [&edge.head, &edge.tail].map(|end| {
        let tip = trim::make_room(&mut corners, end.arrow_length, share * end.arrow_length);
        corners.reverse();
        tip
    });
    let rounding = match settings.edge_style {
        EdgeStyle::Orthogonal => Rounding::Radius(edge.corner_radius),
        EdgeStyle::Polyline | EdgeStyle::Line if edge.tail.node != edge.head.node => Rounding::Radius(0.0),
        _ => Rounding::Smooth,
    };
    let label = label.map(|centre| settings.direction.outward(centre));
    Route { curve: curve::through(&corners, rounding), tail_tip, head_tip, label, ..Route::default() }
}
