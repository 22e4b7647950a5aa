//! Reads the layout of positioned DOT back, ours or Graphviz's, and completes it where it has gaps.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::diagnostics::{Error, ErrorKind};
use crate::diagram::Diagram;
use crate::diagram::align::aligned;
use crate::diagram::cluster::Cluster;
use crate::diagram::contour::push_line;
use crate::diagram::values::coordinate;
use crate::geometry::bezier;
use crate::geometry::{Point, Rect, Size};
use crate::graph::{AttributeList, Graph, Object};
use crate::ids::{EdgeId, NodeId};
use crate::layout::options::Progress;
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

impl Kept {
    /// What the engine of this name keeps.
    pub fn by_engine(name: &str) -> Self {
        match name.trim().to_ascii_lowercase().as_str() {
            "nop" | "nop1" => Self::Nodes,
            "nop2" => Self::Everything,
            _ => Self::Nothing,
        }
    }
}

/// The layout has DOT's own origin, so unlike others it may lie anywhere.
pub fn read_layout(
    graph: &Graph,
    diagram: &Diagram,
    mut problem: Problem,
    kept: Kept,
    progress: &Progress,
) -> Result<Layout, Error> {
    let mut centres =
        (0..graph.nodes.len()).map(|index| centre(graph, NodeId::new(index))).collect::<Result<Vec<_>, _>>()?;
    let keeps_edges = kept == Kept::Everything;
    let mut frames: Vec<Option<Frame>> = diagram.clusters.iter().map(|cluster| frame(graph, cluster)).collect();
    if !keeps_edges && let Some(adjusted) = layout::adjust(&problem, &centres, progress) {
        (centres, frames) = adjusted;
    }
    let edges = std::mem::take(&mut problem.edges);
    let given: Vec<Route> = (graph.edges.iter().zip(&edges))
        .map(|(written, edge)| if keeps_edges { read_route(&written.attributes.own, edge) } else { Route::default() })
        .collect();
    let lacking: Vec<bool> = given.iter().zip(&edges).map(|(route, edge)| !is_complete(route, edge)).collect();
    problem.edges = edges.into_iter().zip(&lacking).filter_map(|(edge, &lacks)| lacks.then_some(edge)).collect();

    let mut layout = layout::try_route_fixed(&problem, &centres, &frames, progress)?;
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
    Ok(layout)
}

fn frame(graph: &Graph, cluster: &Cluster) -> Option<Frame> {
    let own = &graph.subgraphs[cluster.subgraph].attributes.own;
    let rect = bounding_box(own)?;
    let title =
        cluster.caption.as_ref().map(|caption| point_in(own, "lp").unwrap_or(title_centre(rect, caption.title)));
    Some(Frame { rect, title })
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

pub fn has_positions(graph: &Graph) -> bool {
    graph.nodes.iter().all(|node| node.attributes.text("pos").and_then(point).is_some())
}

fn centre(graph: &Graph, node: NodeId) -> Result<Point, Error> {
    graph.node(node).attributes.text("pos").and_then(point).ok_or_else(|| {
        Error::new(ErrorKind::Setting, "there is no position to keep")
            .with_help("give every node pos=\"x,y\" in points, or let the graph be laid out (without -n)")
            .about(graph.describe(Object::Node(node)), graph.node(node).line)
    })
}

fn read_route(attributes: &AttributeList, edge: &Edge) -> Route {
    let Some(splines) = attributes.get("pos").and_then(|pos| read_splines(&pos.text)) else { return Route::default() };
    let label = |size: Option<Size>, name| size.and_then(|_| point_in(attributes, name));
    Route {
        label: label(edge.label, "lp"),
        outside_label: label(edge.outside_label, "xlp"),
        tail_label: label(edge.tail.label, "tail_lp"),
        head_label: label(edge.head.label, "head_lp"),
        ..joined(splines)
    }
}

/// One for each stretch between semicolons; `None` if any is not well formed.
fn read_splines(text: &str) -> Option<Vec<Route>> {
    let read = |spline: &str| {
        let mut route = Route::default();
        for word in spline.split_whitespace() {
            match word.split_at_checked(2) {
                Some(("s,", tip)) => route.tail_tip = Some(point(tip)?),
                Some(("e,", tip)) => route.head_tip = Some(point(tip)?),
                _ => route.curve.push(point(word)?),
            }
        }
        (route.curve.len() >= 4 && route.curve.len() % 3 == 1).then_some(route)
    };
    text.split(';').filter(|spline| !spline.trim().is_empty()).map(read).collect()
}

/// The edges whose `pos` has several splines, with those splines.
pub fn split_edges(graph: &Graph) -> FxHashMap<EdgeId, Vec<Route>> {
    let splines = |attributes: &AttributeList| {
        read_splines(Some(&attributes.get("pos")?.text).filter(|pos| pos.contains(';'))?)
            .filter(|splines| splines.len() > 1)
    };
    let edges = graph.edges.iter().enumerate();
    edges.filter_map(|(index, edge)| Some((EdgeId::new(index), splines(&edge.attributes.own)?))).collect()
}

/// Between splines that meet, in points.
const WIDEST_SEAM: f64 = 5.0;

/// One curve through all splines, with straight lines over the gaps. Graphviz writes a concentrated edge as several
/// splines, not always from the tail on.
fn joined(splines: Vec<Route>) -> Route {
    let meet = |end: Option<&Point>, start: Point| end.is_some_and(|end| end.distance(start) <= WIDEST_SEAM);
    let (mut route, mut pieces) = (Route::default(), VecDeque::<Vec<Point>>::new());
    for Route { curve, tail_tip, head_tip, .. } in splines {
        (route.tail_tip, route.head_tip) = (route.tail_tip.or(tail_tip), head_tip.or(route.head_tip));
        match pieces.front() {
            Some(first) if meet(curve.last(), first[0]) => pieces.push_front(curve),
            _ => pieces.push_back(curve),
        }
    }
    for piece in pieces {
        if route.curve.is_empty() {
            route.curve.push(piece[0]);
        } else if !meet(route.curve.last(), piece[0]) {
            push_line(&mut route.curve, piece[0]);
        }
        route.curve.extend(&piece[1..]);
    }
    route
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
    use super::{joined, read_splines};

    #[test]
    fn splines_are_joined_from_the_tail_on() {
        let route = joined(read_splines("e,0,0 0,40 0,30 0,20 0,10;0,70 0,60 0,50 0,42").unwrap());
        assert_eq!(
            route.curve.iter().map(|point| -point.y).collect::<Vec<_>>(),
            [70.0, 60.0, 50.0, 42.0, 30.0, 20.0, 10.0]
        );
        assert_eq!(joined(read_splines("0,40 0,30 0,20 0,10;90,70 90,60 90,50 90,42").unwrap()).curve.len(), 10);
        assert!(read_splines("0,0 1,1 2,2").is_none());
    }
}
