//! Slides the ends of edges apart along a node's outline, so that arrowheads do not cover each other.

use super::sketch::Path;
use crate::geometry::Point;
use crate::layout::problem::{End, Node, Port, Problem};
use crate::layout::solution::Place;
use crate::support::isotonic::Isotonic;
use crate::support::lists::Lists;

/// Between two ends: this, and more for each point of their arrowheads' length.
const BARE_GAP: f64 = 2.5;
const ARROW_GAP: f64 = 0.28;
/// Less than routing keeps an edge clear of other nodes by.
const MOST_SLIDE: f64 = 8.0;
/// Past this many ends nothing is gained.
const MOST_ENDS: usize = 32;
/// An edge along the flow is this much harder to move, since a slight slant shows on it.
const UPRIGHT_WEIGHT: f64 = 50.0;

#[derive(Clone, Copy)]
struct Tip {
    path: usize,
    corner: usize,
    /// From the node's centre.
    at: Point,
    bearing: f64,
    arrow_length: f64,
    weight: f64,
}

pub fn spread_ends(problem: &Problem, places: &[Place], paths: &mut [Path]) {
    let slides = |end: &End| end.clip && end.port == Port::default() && end.shared.is_none() && end.cluster.is_none();
    let edges =
        problem.edges.iter().enumerate().filter(|(_, edge)| !edge.invisible && edge.tail.node != edge.head.node);
    let ends = edges.flat_map(|(index, edge)| [(&edge.tail, (index, false)), (&edge.head, (index, true))]);
    let ends =
        Lists::new(places.len(), ends.filter(|(end, _)| slides(end)).map(|(end, which)| (end.node.index(), which)));
    let (mut tips, mut line) = (Vec::new(), Isotonic::default());
    for (node, ends) in ends.iter().enumerate().filter(|(_, ends)| (2..=MOST_ENDS).contains(&ends.len())) {
        let centre = places[node].centre;
        tips.clear();
        tips.extend(ends.iter().map(|&(path, is_head)| {
            let (corners, edge) = (&paths[path].corners, &problem.edges[path]);
            let (corner, next, end) =
                if is_head { (corners.len() - 1, corners.len() - 2, &edge.head) } else { (0, 1, &edge.tail) };
            let (at, along) = (corners[corner].at - centre, corners[next].at - corners[corner].at);
            let weight = if along.x.abs().min(along.y.abs()) < 0.2 { UPRIGHT_WEIGHT } else { 1.0 };
            Tip { path, corner, at, bearing: bearing(at), arrow_length: end.arrow_length, weight }
        }));
        tips.sort_by(|a, b| a.bearing.total_cmp(&b.bearing));
        let gap_before =
            |index: usize| (tips[index].bearing - tips[(index + tips.len() - 1) % tips.len()].bearing).rem_euclid(4.0);
        let first = (0..tips.len()).max_by(|&a, &b| gap_before(a).total_cmp(&gap_before(b))).unwrap_or(0);
        tips.rotate_left(first);
        for (tip, slide) in tips.iter().zip(slides_of(&tips, &mut line)).filter(|(_, slide)| slide.abs() > 0.3) {
            paths[tip.path].corners[tip.corner].at = centre + along_outline(&problem.nodes[node], tip.at, slide);
        }
    }
}

/// Grows with the angle, from 0 to 4, and rounds alike on every machine.
fn bearing(way: Point) -> f64 {
    let share = way.x / (way.x.abs() + way.y.abs() + 1e-12);
    if way.y >= 0.0 { 1.0 - share } else { 3.0 + share }
}

/// The least moves along the outline that give every gap its width, scaled down if one is too long.
fn slides_of(tips: &[Tip], line: &mut Isotonic) -> impl Iterator<Item = f64> {
    let mut along = [0.0; MOST_ENDS];
    line.clear();
    for (index, tip) in tips.iter().enumerate() {
        let last = index.saturating_sub(1);
        along[index] = along[last] + tip.at.distance(tips[last].at);
        line.push(BARE_GAP + ARROW_GAP * (tip.arrow_length + tips[last].arrow_length), along[index], tip.weight);
    }
    let slides = line.places([f64::NEG_INFINITY, f64::INFINITY]).zip(along).map(|(to, from)| to - from);
    let share = (MOST_SLIDE / slides.clone().fold(0.0, |most, slide| slide.abs().max(most))).min(1.0);
    slides.map(move |slide| slide * share)
}

/// The point of the outline about `distance` from `at`, towards a greater bearing.
fn along_outline(node: &Node, at: Point, distance: f64) -> Point {
    let reach = node.size.width + node.size.height;
    let on_outline = |point: Point| node.exit(Point::default(), point.unit() * reach);
    let tangent = (on_outline(at + at.unit().perpendicular() * (0.1 * distance.signum())) - on_outline(at)).unit();
    on_outline(at + tangent * distance.abs())
}
