//! Finishes a layout whose edges were drawn in several pieces.

use std::cell::LazyCell;

use crate::geometry::box_index::BoxIndex;
use crate::geometry::{Point, Rect, bezier};
use crate::ids::ClusterId;
use crate::layout::edges::trim;
use crate::layout::labels::{floating, titles};
use crate::layout::model::nesting::{self, Nesting};
use crate::layout::problem::Title;
use crate::layout::problem::{Compass, Direction, Edge, End};
use crate::layout::solution::Route;
use crate::layout::{Layout, Problem};

/// The share of a short edge that one arrowhead may take.
const MOST_ARROW: f64 = 0.45;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tip {
    Tail,
    Head,
}

impl Tip {
    pub const BOTH: [Self; 2] = [Self::Tail, Self::Head];

    pub fn other(self) -> Self {
        if self == Self::Tail { Self::Head } else { Self::Tail }
    }

    pub fn of(self, edge: &Edge) -> &End {
        if self == Self::Tail { &edge.tail } else { &edge.head }
    }

    pub fn of_mut(self, edge: &mut Edge) -> &mut End {
        if self == Self::Tail { &mut edge.tail } else { &mut edge.head }
    }
}

/// The end of an edge whose cluster holds all the rest of the edge.
pub fn enclosing_end(problem: &Problem, nesting: &Nesting, edge: &Edge) -> Option<(Tip, ClusterId)> {
    Tip::BOTH.into_iter().find_map(|tip| {
        let (cluster, other) = (tip.of(edge).cluster?, tip.other().of(edge));
        let rest = other.cluster.or(problem.nodes[other.node.index()].cluster);
        nesting.contains(nesting::number(Some(cluster)), nesting::number(rest)).then_some((tip, cluster))
    })
}

/// The compass point for a unit vector along an axis.
pub fn compass(way: Point) -> Compass {
    match way {
        Point { x: 0.5.., .. } => Compass::East,
        Point { x: ..-0.5, .. } => Compass::West,
        Point { y: 0.0.., .. } => Compass::South,
        _ => Compass::North,
    }
}

/// Where one leaves a rectangle who goes from `point` along an axis.
pub fn on_border(rect: Rect, point: Point, way: Point) -> Point {
    point + way * (rect.min.dot(way).max(rect.max.dot(way)) - point.dot(way))
}

/// Lets `lengthen` append to an end of the route that has no arrowhead yet, and then gives it the one of `edge`.
pub fn continue_route(route: &mut Route, edge: &Edge, tip: Tip, lengthen: impl FnOnce(&mut Vec<Point>)) {
    let turn = |curve: &mut Vec<Point>| (tip == Tip::Tail).then(|| curve.reverse());
    turn(&mut route.curve);
    lengthen(&mut route.curve);
    let most = MOST_ARROW * bezier::length(&route.curve);
    let point = trim::make_room(&mut route.curve, tip.of(edge).arrow_length, most);
    *if tip == Tip::Tail { &mut route.tail_tip } else { &mut route.head_tip } = point;
    turn(&mut route.curve);
}

/// Moves the titles of clusters out of the way of the edges.
pub fn place_titles(problem: &Problem, layout: &mut Layout, clusters: impl IntoIterator<Item = ClusterId>) {
    let curve = |edge: usize| &layout.edges[edge].curve[..];
    let visible = (0..problem.edges.len()).filter(|&edge| !problem.edges[edge].invisible && !curve(edge).is_empty());
    let index =
        LazyCell::new(|| BoxIndex::new(visible.map(|edge| (Rect::bounding(curve(edge).iter().copied()), edge))));
    for cluster in clusters {
        let (Some(frame), Some(title)) =
            (&mut layout.clusters[cluster.index()], problem.clusters[cluster.index()].title)
        else {
            continue;
        };
        // The layout may have moved the title, and has kept room for it only there.
        let title =
            Title { at_bottom: frame.title.map_or(title.at_bottom, |at| at.y > frame.rect.centre().y), ..title };
        let near = index.overlapping(frame.rect.grown(title.size.height)).map(|(_, edge)| curve(edge));
        frame.title = Some(titles::place(title, frame.rect, Direction::Down, near));
    }
}

/// Places the labels by the edges as they now are, and grows the canvas to hold them.
pub fn place_labels(problem: &Problem, layout: &mut Layout) {
    // A label keeps out of the cluster at which its edge ends, unless the edge runs inside it.
    let (nesting, mut changed) = (Nesting::of(problem), problem.clone());
    for edge in &mut changed.edges {
        enclosing_end(problem, &nesting, edge).inspect(|&(tip, _)| tip.of_mut(edge).cluster = None);
    }
    floating::place_floating(&changed, layout);
    let bounds = layout.bounds(problem).union(Rect::at(Point::default(), layout.size));
    layout.shift(-bounds.min);
    layout.size = bounds.size();
}
