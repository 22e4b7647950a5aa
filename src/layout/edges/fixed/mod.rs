//! Edges between nodes whose places are given, by `-n` or by an engine without levels.

mod bundles;
mod detour;
mod fans;
mod frames;
mod obstacles;
mod orthogonal;
mod right_angles;
mod smoothing;
mod tributaries;
mod trunks;

use rustc_hash::FxHashMap;

use self::frames::{Landing, Target};
use self::obstacles::Obstacles;
use super::finish;
use super::loops::{self, Crowding};
use super::ports::Anchor;
use super::sketch::{Path, Sketch};
use crate::geometry::{Point, Rect};
use crate::ids::{EdgeId, NodeId};
use crate::layout::options::Progress;
use crate::layout::problem::{Edge, EdgeStyle, End, Port, Problem};
use crate::layout::solution::{Error, Frame, Layout, Subject, Warning};
use crate::support::index::{Id, IndexVec};
use crate::support::sorting::Sorting;

/// The tests of a straight piece against the obstacles for all edges, and the fewest and most for one.
const TESTS: usize = 20_000_000;
const TESTS_PER_EDGE: [usize; 2] = [400, 100_000];
/// A search takes the square of the edges that it minds. From this many on, a way does not mind those that it
/// crosses, and those of one node share their ways. They are then found much sooner, but cross and bend more.
const MANY_EDGES: usize = 160;

/// The layout keeps the coordinates of `centres` and `frames`.
pub fn route_fixed(problem: &Problem, centres: &[Point], frames: &[Option<Frame>]) -> Layout {
    // Nothing can cancel it.
    try_route_fixed(problem, centres, frames, &Progress::default()).unwrap_or_default()
}

/// As `route_fixed`, unless it is cancelled.
pub fn try_route_fixed(
    problem: &Problem,
    centres: &[Point],
    frames: &[Option<Frame>],
    progress: &Progress,
) -> Result<Layout, Error> {
    progress.go_on()?;
    let direction = problem.direction();
    let centres: Vec<Point> = centres.iter().map(|&centre| direction.inward(centre)).collect();
    let turn = |frame: Frame| Frame {
        rect: direction.inward_rect(frame.rect),
        title: frame.title.map(|at| direction.inward(at)),
    };
    let frames: Vec<Option<Frame>> = frames.iter().map(|frame| frame.map(turn)).collect();
    let avoids = matches!(problem.style(), EdgeStyle::Spline | EdgeStyle::Polyline | EdgeStyle::Orthogonal);
    let avoided_frames = frames.iter().flatten().filter(|_| avoids && problem.settings.spacing.avoids_clusters);
    let mut router = Router {
        problem,
        centres: centres.clone().into(),
        frames: &frames,
        obstacles: Obstacles::new(problem, if avoids { &centres } else { &[] }, avoided_frames.map(|frame| frame.rect)),
        tests: (TESTS / problem.edges.len().max(1)).clamp(TESTS_PER_EDGE[0], TESTS_PER_EDGE[1]),
        progress,
    };
    if avoids && problem.edges.len() <= MANY_EDGES {
        router.obstacles.lines = router.straight_lines();
    }
    let mut paths = router.loops();
    let routed = match problem.style() {
        EdgeStyle::Orthogonal => router.at_right_angles(),
        _ => router.in_bundles(avoids),
    };
    progress.go_on()?;
    let blocked: usize = routed.iter().filter(|routed| !routed.is_clear).map(|routed| routed.paths.len()).sum();
    paths.extend(routed.into_iter().flat_map(|routed| routed.paths));
    paths.order_by_key(|path| path.edge);
    let mut layout = finish(problem, Sketch { centres, frames, paths });
    layout.size = layout.bounds(problem).size();
    if blocked > 0 {
        let message = format!("no way round the nodes was found for {blocked} of its edges, which run through some");
        layout.warnings.push(Warning { subject: Subject::Graph, message });
    }
    Ok(layout)
}

struct Router<'a> {
    problem: &'a Problem,
    centres: IndexVec<NodeId, Point>,
    frames: &'a [Option<Frame>],
    obstacles: Obstacles,
    /// For one edge.
    tests: usize,
    progress: &'a Progress,
}

struct Routed {
    paths: Vec<Path>,
    /// False if the edges run through nodes that they should go round.
    is_clear: bool,
}

impl Router<'_> {
    fn spanning(&self) -> impl Iterator<Item = EdgeId> + Clone {
        EdgeId::all(self.problem.edges.len()).filter(|&id| !self.is_loop(self.problem.edge(id)))
    }

    fn is_loop(&self, edge: &Edge) -> bool {
        edge.tail.node == edge.head.node
            && self.landing(&edge.tail, &edge.head).or(self.landing(&edge.head, &edge.tail)).is_none()
    }

    fn body(&self, node: NodeId) -> Rect {
        Rect::centred(self.problem.half_size(node)).shifted(self.centres[node])
    }

    /// `None` unless the edge ends at a frame there.
    fn landing(&self, end: &End, other: &End) -> Option<Landing> {
        let target = |end: &End| match end.cluster.and_then(|cluster| *self.frames.get(cluster.index())?) {
            Some(frame) => Target { rect: frame.rect, is_frame: true },
            None => Target { rect: self.body(end.node), is_frame: false },
        };
        end.cluster.and_then(|_| target(end).landing(target(other)))
    }

    /// The axis along which one end of an edge mostly lies from the other.
    fn facing(&self, end: &End, other: &End) -> Point {
        let along = self.centres[other.node] - self.centres[end.node];
        if along.x.abs() > along.y.abs() {
            Point::new(along.x.signum(), 0.0)
        } else {
            Point::new(0.0, along.y.signum())
        }
    }

    /// Of the tail and the head.
    fn anchors(&self, id: EdgeId) -> [Anchor; 2] {
        let edge = self.problem.edge(id);
        [(&edge.tail, &edge.head), (&edge.head, &edge.tail)].map(|(end, other)| {
            if let Some(landing) = self.landing(end, other) {
                return Anchor { point: landing.at - self.centres[end.node], ..Anchor::default() };
            }
            let (facing, along) = (self.facing(end, other), self.centres[other.node] - self.centres[end.node]);
            // Between nodes in a row, both ends take the same side.
            let across = Point::new(facing.y.abs(), facing.x.abs());
            let is_in_row = along.dot(across).abs()
                < (self.problem.half_size(end.node) + self.problem.half_size(other.node)).dot(across);
            Anchor::new(self.problem, end, facing, if is_in_row { 1.0 } else { along.dot(across).signum() })
        })
    }

    fn loops(&self) -> Vec<Path> {
        let mut own: FxHashMap<NodeId, (Vec<EdgeId>, Crowding)> = FxHashMap::default();
        for (id, edge) in
            EdgeId::all(self.problem.edges.len()).zip(&self.problem.edges).filter(|(_, edge)| self.is_loop(edge))
        {
            own.entry(edge.tail.node).or_default().0.push(id);
        }
        for edge in self.spanning().map(|id| self.problem.edge(id)) {
            for (end, other) in [(&edge.tail, &edge.head), (&edge.head, &edge.tail)] {
                let Some((_, crowding)) = own.get_mut(&end.node) else { continue };
                let way = (self.centres[other.node] - self.centres[end.node]).unit();
                crowding.add(Point::new(way.x.signum(), 0.0), way.x * way.x);
                crowding.add(Point::new(0.0, way.y.signum()), way.y * way.y);
            }
        }
        let planned = own.iter().flat_map(|(&node, (edges, crowding))| {
            loops::plan(self.problem, edges, *crowding)
                .paths
                .into_iter()
                .map(move |path| path.shifted(self.centres[node]))
        });
        planned.collect()
    }

    /// For each of the edges, the end that is a hub, if any is. An end at a port or a frame does not count.
    fn hubs(&self, edges: &[EdgeId]) -> Vec<Option<NodeId>> {
        let plain_ends = |&id: &EdgeId| {
            let edge = self.problem.edge(id);
            let is_plain = |end: &&End| end.port == Port::default() && end.cluster.is_none();
            [&edge.tail, &edge.head].into_iter().filter(is_plain).map(|end| end.node)
        };
        let mut degrees: IndexVec<NodeId, usize> = IndexVec::filled(0, self.centres.len());
        edges.iter().flat_map(plain_ends).for_each(|node| degrees[node] += 1);
        edges
            .iter()
            .map(|id| plain_ends(id).filter(|&node| degrees[node] >= MANY_EDGES).max_by_key(|&node| degrees[node]))
            .collect()
    }

    fn span(&self, id: EdgeId) -> f64 {
        let edge = self.problem.edge(id);
        self.centres[edge.tail.node].distance(self.centres[edge.head.node])
    }
}
