//! From a sketch to a layout: turned to its direction, with edges trimmed and rounded and all labels placed.

mod clutter;
pub mod curve;
mod labels;
mod spread;
mod trim;
mod untangle;

use self::curve::Rounding;
use super::job::map_all;
use super::problem::{EdgeStyle, Problem};
use super::routing::{Path, Sketch};
use super::solution::{Frame, Layout, Place, Route};
use crate::geometry::{Point, Rect, Size};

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
    if is_free {
        untangle::part_close_edges(problem, &mut layout.edges);
    }
    labels::place_floating(problem, &mut layout);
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

impl Layout {
    /// Around everything that is drawn.
    pub(super) fn bounds(&self, problem: &Problem) -> Rect {
        let boxed = |(centre, size): (Option<Point>, Option<Size>)| Some(Rect::around(centre?, size?));
        let nodes = problem.nodes.iter().zip(&self.nodes);
        let nodes = nodes.flat_map(|(node, place)| {
            [(Some(place.centre), Some(node.size)), (place.outside_label, node.outside_label)]
        });
        let mut bounds = nodes
            .filter_map(boxed)
            .chain(self.clusters.iter().flatten().map(|frame| frame.rect))
            .fold(Rect::EMPTY, Rect::union);
        for (edge, route) in problem.edges.iter().zip(&self.edges) {
            let labels = [
                (route.label, edge.label),
                (route.outside_label, edge.outside_label),
                (route.tail_label, edge.tail.label),
                (route.head_label, edge.head.label),
            ];
            bounds = labels.into_iter().filter_map(boxed).fold(bounds, Rect::union);
            if !route.curve.iter().all(|&point| bounds.contains(point)) {
                bounds = bounds.union(Rect::bounding(curve::flatten(&route.curve)));
            }
            bounds = bounds.union(Rect::bounding(route.tail_tip.into_iter().chain(route.head_tip)));
        }
        if bounds == Rect::EMPTY { Rect::default() } else { bounds }
    }

    /// Moves the drawing to the origin, and gives it its size.
    pub(super) fn crop(&mut self, problem: &Problem) {
        let bounds = self.bounds(problem);
        self.shift(-bounds.min);
        self.size = bounds.size();
    }

    pub(super) fn shift(&mut self, by: Point) {
        let nodes =
            self.nodes.iter_mut().flat_map(|place| [&mut place.centre].into_iter().chain(&mut place.outside_label));
        let frames = self
            .clusters
            .iter_mut()
            .flatten()
            .flat_map(|frame| [&mut frame.rect.min, &mut frame.rect.max].into_iter().chain(&mut frame.title));
        let edges = self.edges.iter_mut().flat_map(|route| {
            let Route { curve, tail_tip, head_tip, label, outside_label, tail_label, head_label } = route;
            curve
                .iter_mut()
                .chain([tail_tip, head_tip, label, outside_label, tail_label, head_label].into_iter().flatten())
        });
        nodes.chain(frames).chain(edges).for_each(|point| *point = *point + by);
    }
}
