//! The extent of a layout.

use super::problem::Problem;
use super::solution::{Layout, Route};
use crate::geometry::{Point, Rect, Size, bezier};

impl Layout {
    /// Around everything that is drawn.
    pub fn bounds(&self, problem: &Problem) -> Rect {
        let boxed = |(centre, size): (Option<Point>, Option<Size>)| Some(Rect::around(centre?, size?));
        let nodes = problem.nodes.iter().zip(&self.nodes);
        let nodes = nodes.flat_map(|(node, place)| {
            let size = if node.invisible { node.size } else { node.size.at_least(node.overflow) };
            [(Some(place.centre), Some(size)), (place.outside_label, node.outside_label)]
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
                bounds = bounds.union(Rect::bounding(bezier::flatten(&route.curve)));
            }
            bounds = bounds.union(Rect::bounding(route.tail_tip.into_iter().chain(route.head_tip)));
        }
        if bounds == Rect::EMPTY { Rect::default() } else { bounds }
    }

    /// Moves the drawing to the origin, and gives it its size.
    pub fn crop(&mut self, problem: &Problem) {
        let bounds = self.bounds(problem);
        self.shift(-bounds.min);
        self.size = bounds.size();
    }

    pub fn shift(&mut self, by: Point) {
        let nodes =
            self.nodes.iter_mut().flat_map(|place| [&mut place.centre].into_iter().chain(&mut place.outside_label));
        let frames = self
            .clusters
            .iter_mut()
            .flatten()
            .flat_map(|frame| [&mut frame.rect.min, &mut frame.rect.max].into_iter().chain(&mut frame.title));
        let edges = self.edges.iter_mut().flat_map(|route| {
            let Route { curve, tail_tip, head_tip, label, outside_label, tail_label, head_label, .. } = route;
            curve
                .iter_mut()
                .chain([tail_tip, head_tip, label, outside_label, tail_label, head_label].into_iter().flatten())
        });
        nodes.chain(frames).chain(edges).for_each(|point| *point = *point + by);
    }
}
