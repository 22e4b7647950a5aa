//! Edges between nodes whose places are given.

use rustc_hash::FxHashMap;

use super::finish;
use super::loops;

use super::loops::Crowding;
use super::ports::Anchor;
use super::rounding::{self, Rounding};
use super::sketch::{Path, Sketch};
use crate::geometry::{Point, Rect};
use crate::ids::{EdgeId, NodeId};
use crate::layout::problem::{EdgeStyle, Problem};
use crate::layout::solution::Layout;

/// Between the middles of parallel edges.
const PARALLEL_GAP: f64 = 16.0;
/// Between an edge and a node that it goes round.
const CLEARANCE: f64 = 8.0;
/// The nodes that one edge may go round, and the tests of an edge against a node in all.
const MOST_DETOURS: usize = 12;
const MOST_TESTS: usize = 200_000_000;

/// The layout keeps the coordinates of `centres`, and has no frames.
pub fn route_fixed(problem: &Problem, centres: &[Point]) -> Layout {
    let centres: Vec<Point> = centres.iter().map(|&centre| problem.direction().inward(centre)).collect();
    let avoids = !matches!(problem.style(), EdgeStyle::Line | EdgeStyle::None)
        && centres.len() * problem.edges.len() * MOST_DETOURS < MOST_TESTS;
    let body = |(node, &centre): (usize, &Point)| Rect {
        min: centre - problem.half_size(NodeId::new(node)),
        max: centre + problem.half_size(NodeId::new(node)),
    };
    let bodies: Vec<Rect> = centres.iter().enumerate().filter(|_| avoids).map(body).collect();
    let mut own_loops: FxHashMap<NodeId, Vec<EdgeId>> = FxHashMap::default();
    for (index, edge) in problem.edges.iter().enumerate().filter(|(_, edge)| edge.tail.node == edge.head.node) {
        own_loops.entry(edge.tail.node).or_default().push(EdgeId::new(index));
    }
    let loops: FxHashMap<_, _> = own_loops
        .values()
        .flat_map(|edges| loops::plan(problem, edges, Crowding::default()).paths)
        .map(|ring| (ring.edge, ring))
        .collect();
    let mut parallels: FxHashMap<_, (usize, usize)> = FxHashMap::default();
    let pair =
        |edge: &crate::layout::problem::Edge| (edge.tail.node.min(edge.head.node), edge.tail.node.max(edge.head.node));
    problem.edges.iter().for_each(|edge| parallels.entry(pair(edge)).or_default().1 += 1);
    let paths = problem.edges.iter().enumerate().map(|(index, edge)| {
        let (id, [from, to]) = (EdgeId::new(index), [&edge.tail, &edge.head].map(|end| centres[end.node.index()]));
        if let Some(ring) = loops.get(&id) {
            return ring.shifted(from);
        }
        let along = to - from;
        let facing = if along.x.abs() > along.y.abs() {
            Point::new(along.x.signum(), 0.0)
        } else {
            Point::new(0.0, along.y.signum())
        };
        let mut points = vec![
            from + Anchor::new(problem, &edge.tail, facing, 1.0).point,
            to + Anchor::new(problem, &edge.head, -facing, 1.0).point,
        ];
        let (place, count) = parallels.entry(pair(edge)).or_default();
        let aside = (*place as f64 - (*count - 1) as f64 / 2.0)
            * if edge.tail.node < edge.head.node { PARALLEL_GAP } else { -PARALLEL_GAP };
        *place += 1;
        let middle = from.lerp(to, 0.5) + along.unit().perpendicular() * aside;
        if problem.style() == EdgeStyle::Orthogonal {
            let shift = facing.perpendicular() * (aside / 2.0);
            let [from, to] = [points[0] + shift, points[1] + shift];
            let level_with_middle = |point: Point| point + facing * ((middle - point).dot(facing) + aside / 2.0);
            points = vec![from, level_with_middle(from), level_with_middle(to), to];
        } else if !go_round(&mut points, &bodies, aside) && aside != 0.0 {
            points.insert(1, middle);
        }
        let rounding = if problem.style() == EdgeStyle::Orthogonal { edge.corner_radius } else { 2.0 * CLEARANCE };
        Path::new(id, rounding::through(&points, Rounding::Radius(rounding)), false, None)
    });
    let paths = paths.collect();
    let mut layout = finish(problem, Sketch { centres, frames: vec![None; problem.clusters.len()], paths });
    layout.size = layout.bounds(problem).size();
    layout
}

/// Bends each piece that runs through a body round the corner of it that is the smaller detour, further out for an
/// edge that lies further `aside` among its parallels. Says whether any did.
fn go_round(points: &mut Vec<Point>, bodies: &[Rect], aside: f64) -> bool {
    let mut piece = 0;
    while piece + 1 < points.len() && points.len() < MOST_DETOURS {
        let (from, to) = (points[piece], points[piece + 1]);
        let blocks =
            |body: &&Rect| !body.contains(from) && !body.contains(to) && Rect::clip(**body, from, to).is_some();
        let Some(body) = bodies.iter().find(blocks) else {
            piece += 1;
            continue;
        };
        let Rect { min, max } = body.grown(CLEARANCE + aside.abs() / 2.0);
        let off_line = (to - from).unit().cross(body.centre() - from);
        let away = if off_line.abs() > 1.0 || aside == 0.0 { -off_line.signum() } else { aside.signum() };
        let offset = |corner: &Point| away * (to - from).cross(*corner - from);
        let corners = [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)];
        points.insert(piece + 1, corners.into_iter().max_by(|a, b| offset(a).total_cmp(&offset(b))).unwrap_or(min));
    }
    points.len() > 2
}
