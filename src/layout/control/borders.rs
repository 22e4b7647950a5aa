//! Edges between a cluster and what it holds, as in a state chart.
//!
//! One that comes in from the frame starts at a point on the cluster's first level, and one that goes out to the frame
//! ends at a point on its last; both are then drawn on to the frame. For edges from a cluster to itself see `loops`.

use rustc_hash::FxHashSet;

use super::splice::{self, Tip, enclosing_end};
use crate::geometry::{Point, Size, bezier};
use crate::ids::{ClusterId, NodeId};
use crate::layout::model::nesting::{self, Nesting};
use crate::layout::problem::{Edge, EdgeStyle, End, Node, Port, RankKind, RankSet};
use crate::layout::solution::Subject;
use crate::layout::{Error, Layout, Problem};
use crate::support::disjoint::DisjointSets;
use crate::support::sorting::Sorting;

/// Of the rounded corner between the two pieces of an edge.
const LONGEST_LEG: f64 = 24.0;
/// The room of the point, which keeps the edge away from the corners of the frame.
const POINT: Size = Size::new(20.0, 20.0);
const FIRST: [RankKind; 2] = [RankKind::Min, RankKind::Source];
const LAST: [RankKind; 2] = [RankKind::Max, RankKind::Sink];

/// `problem` has no edge from a cluster to itself.
pub fn around(problem: &Problem, lay_out: impl FnOnce(&Problem) -> Result<Layout, Error>) -> Result<Layout, Error> {
    let nesting = Nesting::of(problem);
    let ends = problem.edges.iter().map(|edge| enclosing_end(problem, &nesting, edge));
    let ends: Vec<_> = ends.enumerate().filter_map(|(index, end)| Some((index, end?))).collect();
    if ends.is_empty() {
        return lay_out(problem);
    }
    // A set that is also asked to stand at the other extreme would take the point there.
    let (mut changed, torn) = (problem.clone(), torn_sets(problem));
    // An invisible edge would make a visible one between the same nodes bow.
    let plain =
        problem.edges.iter().enumerate().filter(|(index, _)| ends.binary_search_by_key(index, |end| end.0).is_err());
    let mut joined: FxHashSet<[NodeId; 2]> = plain.map(|(_, edge)| [edge.tail.node, edge.head.node]).collect();
    for &(index, (tip, cluster)) in &ends {
        let point = NodeId::new(changed.nodes.len());
        changed.nodes.push(Node { size: POINT, cluster: Some(cluster), invisible: true, ..Node::default() });
        let [kind, alone] = if tip == Tip::Tail { FIRST } else { LAST };
        // Nodes of the cluster that come first or last of all would otherwise stand between the point and the frame.
        let is_inside = |node: &NodeId| {
            problem
                .nodes
                .get(node.index())
                .is_some_and(|node| nesting.contains(nesting::number(Some(cluster)), nesting::number(node.cluster)))
        };
        let extremes = changed.rank_sets[..problem.rank_sets.len()]
            .iter_mut()
            .zip(&torn)
            .filter_map(|(set, torn)| (!set.is_cluster && [kind, alone].contains(&set.kind) && !torn).then_some(set));
        let is_around = |set: &RankSet| nesting.contains(nesting::number(set.within), nesting::number(Some(cluster)));
        extremes.filter(|set| is_around(set) && set.nodes.iter().any(is_inside)).for_each(|set| set.nodes.push(point));
        changed.rank_sets.push(RankSet { kind, nodes: vec![point], within: Some(cluster), is_cluster: false });
        // `dot` draws the edge between the two nodes that it names, and the author has seen the levels that this gives.
        let named = &problem.edges[index];
        if named.constraint && named.tail.node != named.head.node && joined.insert([named.tail.node, named.head.node]) {
            let (weight, min_length) = (named.weight, named.min_length);
            changed.edges.push(Edge {
                weight,
                min_length,
                invisible: true,
                ..Edge::new(named.tail.node, named.head.node)
            });
        }
        let edge = &mut changed.edges[index];
        let inwards = splice::compass(-way_out(problem, cluster, tip));
        let port = Port { area: None, compass: (problem.style() == EdgeStyle::Orthogonal).then_some(inwards) };
        *tip.of_mut(edge) = End { port, clip: false, ..End::new(point) };
        (edge.constraint, edge.min_length) = (true, edge.min_length.max(1));
    }
    let mut layout = lay_out(&changed)?;
    layout.nodes.truncate(problem.nodes.len());
    layout.edges.truncate(problem.edges.len());
    layout
        .warnings
        .retain(|warning| !matches!(warning.subject, Subject::Node(node) if node.index() >= problem.nodes.len()));
    for &(index, (tip, cluster)) in &ends {
        let Some(frame) = layout.clusters[cluster.index()] else { continue };
        splice::continue_route(&mut layout.edges[index], &problem.edges[index], tip, |curve| {
            let way = way_out(problem, cluster, tip);
            draw_on(curve, splice::on_border(frame.rect, curve[curve.len() - 1], way), problem.style());
        });
    }
    let mut clusters: Vec<ClusterId> = ends.iter().map(|&(_, (_, cluster))| cluster).collect();
    clusters.order();
    clusters.dedup();
    splice::place_titles(problem, &mut layout, clusters);
    splice::place_labels(problem, &mut layout);
    Ok(layout)
}

/// For each rank set, whether it shares a level with one that is asked to be first and with one that is asked to be last.
fn torn_sets(problem: &Problem) -> Vec<bool> {
    let mut levels = DisjointSets::new(problem.nodes.len());
    for pair in problem.rank_sets.iter().flat_map(|set| set.nodes.windows(2)) {
        levels.join(pair[0].index(), pair[1].index());
    }
    let own: Vec<Option<usize>> =
        problem.rank_sets.iter().map(|set| Some(levels.find(set.nodes.first()?.index()))).collect();
    let [first, last] = [FIRST, LAST].map(|kinds| {
        let sets = problem.rank_sets.iter().zip(&own).filter(|(set, _)| kinds.contains(&set.kind));
        sets.map(|(_, level)| level).collect::<FxHashSet<_>>()
    });
    own.iter().map(|level| first.contains(level) && last.contains(level)).collect()
}

/// A spline rounds the corner that it would make at its old end.
fn draw_on(curve: &mut Vec<Point>, goal: Point, style: EdgeStyle) {
    let (corner, last) = (curve[curve.len() - 1], curve.len() - 4);
    if matches!(style, EdgeStyle::Spline | EdgeStyle::Curved) {
        let (piece, leg) = (&curve[last..], corner.distance(goal).min(LONGEST_LEG));
        let halves = bezier::split(piece, 1.0 - (leg / bezier::length(piece)).min(0.5));
        curve.truncate(last + 1);
        curve.extend(&halves[..3]);
        bezier::turn_to(curve, corner, corner + (goal - corner).unit() * leg);
    }
    bezier::line_to(curve, goal);
}

/// Against the flow of the cluster for a tail, and with it for a head.
fn way_out(problem: &Problem, cluster: ClusterId, tip: Tip) -> Point {
    let outwards = std::iter::successors(Some(&problem.clusters[cluster.index()]), |inner| {
        Some(&problem.clusters[inner.parent?.index()])
    });
    let direction = outwards.filter_map(|cluster| cluster.direction).next().unwrap_or(problem.direction());
    direction.outward(Point::new(0.0, if tip == Tip::Tail { -1.0 } else { 1.0 }))
}
