//! Reads the layout of positioned DOT back, ours or Graphviz's, and completes it where it has gaps.

use std::collections::VecDeque;

use crate::diagnostics::{Error, ErrorKind};
use crate::diagram::Diagram;
use crate::diagram::align::aligned;
use crate::diagram::values::coordinate;
use crate::geometry::bezier;
use crate::geometry::{Point, Rect, Size};
use crate::graph::{AttributeList, Graph, Object};
use crate::ids::NodeId;
use crate::layout::problem::{Align, Edge, Title};
use crate::layout::solution::{Frame, Route};
use crate::layout::{self, Layout, Problem};

/// Which of the positions in the input are kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kept {
    /// The graph is laid out afresh.
    #[default]
    Nothing,
    /// Nodes and clusters stay, and edges are routed afresh, as with `-n`.
    Nodes,
    /// Edges and labels stay too, where they have positions, as with `-n2`.
    Everything,
}

/// The layout has DOT's own origin, so unlike others it may lie anywhere.
pub fn read_layout(graph: &Graph, diagram: &Diagram, mut problem: Problem, kept: Kept) -> Result<Layout, Error> {
    let centres =
        (0..graph.nodes.len()).map(|index| centre(graph, NodeId::new(index))).collect::<Result<Vec<_>, _>>()?;
    let keeps_edges = kept == Kept::Everything;
    let edges = std::mem::take(&mut problem.edges);
    let given: Vec<Route> = (graph.edges.iter().zip(&edges))
        .map(|(written, edge)| if keeps_edges { read_route(&written.attributes.own, edge) } else { Route::default() })
        .collect();
    let lacking: Vec<bool> = given.iter().zip(&edges).map(|(route, edge)| !is_complete(route, edge)).collect();
    problem.edges = edges.into_iter().zip(&lacking).filter_map(|(edge, &lacks)| lacks.then_some(edge)).collect();

    let mut layout = layout::route_fixed(&problem, &centres);
    let mut fresh = std::mem::take(&mut layout.edges).into_iter();
    let complete = |(route, lacks): (Route, bool)| match lacks.then(|| fresh.next()).flatten() {
        Some(fresh) if route.curve.is_empty() => fresh,
        Some(fresh) => with_labels_from(route, fresh),
        None => route,
    };
    layout.edges = given.into_iter().zip(lacking).map(complete).collect();
    for (place, node) in layout.nodes.iter_mut().zip(&graph.nodes).filter(|_| keeps_edges) {
        place.outside_label = place.outside_label.map(|fresh| point_in(&node.attributes.own, "xlp").unwrap_or(fresh));
    }
    for (frame, cluster) in layout.clusters.iter_mut().zip(&diagram.clusters) {
        let own = &graph.subgraphs[cluster.subgraph].attributes.own;
        if let Some(rect) = bounding_box(own) {
            let title = cluster
                .caption
                .as_ref()
                .map(|caption| point_in(own, "lp").unwrap_or(title_centre(rect, caption.title)));
            *frame = Some(Frame { rect, title });
        }
    }
    Ok(layout)
}

/// The least rectangle around all that a layout holds.
pub fn extent(layout: &Layout, diagram: &Diagram) -> Rect {
    let mut extent = Rect::EMPTY;
    let mut add = |centre: Option<Point>, size: Size| {
        extent = centre.map_or(extent, |centre| extent.union(Rect::around(centre, size)));
    };
    for (place, node) in layout.nodes.iter().zip(&diagram.nodes) {
        add(Some(place.centre), node.size);
        node.outside_label.iter().for_each(|label| add(place.outside_label, label.size));
    }
    for (route, edge) in layout.edges.iter().zip(&diagram.edges) {
        bezier::samples(&route.curve).into_iter().for_each(|(point, _)| add(Some(point), Size::default()));
        edge.labels.iter().for_each(|label| add(label.slot.centre(route), label.label.size));
    }
    layout.clusters.iter().flatten().for_each(|frame| add(Some(frame.rect.centre()), frame.rect.size()));
    if layout.nodes.is_empty() { Rect::default() } else { extent }
}

/// The centre of a title that lies inside `rect`.
pub fn title_centre(rect: Rect, title: Title) -> Point {
    let vertical = if title.at_bottom { Align::End } else { Align::Start };
    aligned(rect, title.size, [title.align, vertical]).centre()
}

pub fn bounding_box(attributes: &AttributeList) -> Option<Rect> {
    let mut numbers = attributes.get("bb")?.text.split(',').map(coordinate);
    let mut corner = || Some(Point::new(numbers.next()??, -numbers.next()??));
    Some(Rect::bounding([corner()?, corner()?]))
}

pub fn point_in(attributes: &AttributeList, name: &str) -> Option<Point> {
    point(&attributes.get(name)?.text)
}

fn point(text: &str) -> Option<Point> {
    let (x, y) = text.split_once(',')?;
    Some(Point::new(coordinate(x)?, -coordinate(y)?))
}

fn centre(graph: &Graph, node: NodeId) -> Result<Point, Error> {
    graph.node(node).attributes.text("pos").and_then(point).ok_or_else(|| {
        Error::new(ErrorKind::Setting, "there is no position to keep")
            .with_help("give every node pos=\"x,y\" in points, or let the graph be laid out (without -n)")
            .about(graph.describe(Object::Node(node)), graph.node(node).line)
    })
}

fn read_route(attributes: &AttributeList, edge: &Edge) -> Route {
    let Some(spline) = attributes.get("pos").and_then(|pos| read_spline(&pos.text)) else { return Route::default() };
    let label = |size: Option<Size>, name| size.and_then(|_| point_in(attributes, name));
    Route {
        label: label(edge.label, "lp"),
        outside_label: label(edge.outside_label, "xlp"),
        tail_label: label(edge.tail.label, "tail_lp"),
        head_label: label(edge.head.label, "head_lp"),
        ..spline
    }
}

/// Between the splines of one edge, in points.
const WIDEST_SEAM: f64 = 5.0;

/// Graphviz writes a concentrated edge as several splines, not always from the tail on. They are joined here.
fn read_spline(text: &str) -> Option<Route> {
    let (mut route, mut pieces) = (Route::default(), VecDeque::<Vec<Point>>::new());
    for spline in text.split(';') {
        let mut points = Vec::new();
        for word in spline.split_whitespace() {
            match word.split_at_checked(2) {
                Some(("s,", tip)) => route.tail_tip = route.tail_tip.or(Some(point(tip)?)),
                Some(("e,", tip)) => route.head_tip = Some(point(tip)?),
                _ => points.push(point(word)?),
            }
        }
        if points.len() < 4 || points.len() % 3 != 1 {
            return None;
        }
        let meet = |end: Point, start: Point| end.distance(start) <= WIDEST_SEAM;
        match (pieces.front(), pieces.back()) {
            (Some(first), _) if meet(points[points.len() - 1], first[0]) => pieces.push_front(points),
            (_, Some(last)) if !meet(last[last.len() - 1], points[0]) => return None,
            _ => pieces.push_back(points),
        }
    }
    for piece in pieces {
        let shared = usize::from(!route.curve.is_empty());
        route.curve.extend(&piece[shared..]);
    }
    Some(route)
}

fn is_complete(route: &Route, edge: &Edge) -> bool {
    let wanted = [edge.label, edge.outside_label, edge.tail.label, edge.head.label];
    let given = [route.label, route.outside_label, route.tail_label, route.head_label];
    !route.curve.is_empty() && wanted.map(|size| size.is_some()) == given.map(|centre| centre.is_some())
}

fn with_labels_from(route: Route, fresh: Route) -> Route {
    Route {
        label: route.label.or(fresh.label),
        outside_label: route.outside_label.or(fresh.outside_label),
        tail_label: route.tail_label.or(fresh.tail_label),
        head_label: route.head_label.or(fresh.head_label),
        ..route
    }
}

#[cfg(test)]
mod tests {
    use super::read_spline;

    #[test]
    fn splines_are_joined_only_where_they_meet() {
        let route = read_spline("e,0,0 0,40 0,30 0,20 0,10;0,70 0,60 0,50 0,42").unwrap();
        assert_eq!(
            route.curve.iter().map(|point| -point.y).collect::<Vec<_>>(),
            [70.0, 60.0, 50.0, 42.0, 30.0, 20.0, 10.0]
        );
        assert!(read_spline("0,40 0,30 0,20 0,10;90,70 90,60 90,50 90,42").is_none());
        assert!(read_spline("0,0 1,1 2,2").is_none());
    }
}
