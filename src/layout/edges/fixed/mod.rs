//! Edges between nodes whose places are given, by `-n` or by an engine without levels.

mod detour;
mod obstacles;
mod orthogonal;
mod smoothing;

use rustc_hash::FxHashMap;

use self::obstacles::{Obstacles, Passage};
use super::finish;
use super::loops::{self, Crowding};
use super::ports::Anchor;
use super::rounding::{self, Rounding};
use super::sketch::{Path, Sketch};
use crate::geometry::{Point, Rect, bezier};
use crate::ids::{EdgeId, NodeId};
use crate::layout::problem::{EdgeStyle, End, Outline, Problem};
use crate::layout::solution::{Frame, Layout, Subject, Warning};
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;
use crate::support::threads::map_all;

/// Between the middles of parallel edges, and the share of their length that all of them may take up across.
const PARALLEL_GAP: f64 = 17.0;
const WIDEST_FAN: f64 = 0.8;
/// How far an edge bows under `splines=curved`, as a share of its length.
const CURVED_SHARE: f64 = 0.12;
/// An edge leaves a port straight for this share of the way to its other end, within these lengths beyond the arrowhead.
const STUB_SHARE: f64 = 0.25;
const STUB_LENGTHS: [f64; 2] = [8.0, 30.0];
/// The tests of a straight piece against the obstacles for all edges, and the fewest and most for one.
const TESTS: usize = 20_000_000;
const TESTS_PER_EDGE: [usize; 2] = [400, 100_000];

/// The layout keeps the coordinates of `centres` and `frames`.
pub fn route_fixed(problem: &Problem, centres: &[Point], frames: &[Option<Frame>]) -> Layout {
    let direction = problem.direction();
    let centres: Vec<Point> = centres.iter().map(|&centre| direction.inward(centre)).collect();
    let avoids = matches!(problem.style(), EdgeStyle::Spline | EdgeStyle::Polyline | EdgeStyle::Orthogonal);
    let router = Router {
        problem,
        centres: centres.clone().into(),
        obstacles: Obstacles::new(problem, if avoids { &centres } else { &[] }),
        tests: (TESTS / problem.edges.len().max(1)).clamp(TESTS_PER_EDGE[0], TESTS_PER_EDGE[1]),
    };
    let mut paths = router.loops();
    let routed = match problem.style() {
        EdgeStyle::Orthogonal => router.at_right_angles(),
        _ => {
            let (bundles, worth_threads) = (router.bundles(), avoids && problem.edges.len() > 500);
            map_all(bundles.iter().collect(), worth_threads, |bundle| router.bundle(bundle))
        }
    };
    let blocked: usize = routed.iter().filter(|routed| !routed.is_clear).map(|routed| routed.paths.len()).sum();
    paths.extend(routed.into_iter().flat_map(|routed| routed.paths));
    paths.sort_unstable_by_key(|path| path.edge);
    let turn = |frame: Frame| Frame {
        rect: direction.inward_rect(frame.rect),
        title: frame.title.map(|at| direction.inward(at)),
    };
    let frames = frames.iter().map(|frame| frame.map(turn)).collect();
    let mut layout = finish(problem, Sketch { centres, frames, paths });
    layout.size = layout.bounds(problem).size();
    if blocked > 0 {
        let message = format!("no way round the nodes was found for {blocked} of its edges, which run through some");
        layout.warnings.push(Warning { subject: Subject::Graph, message });
    }
    layout
}

struct Router<'a> {
    problem: &'a Problem,
    centres: IndexVec<NodeId, Point>,
    obstacles: Obstacles,
    /// For one edge.
    tests: usize,
}

struct Routed {
    paths: Vec<Path>,
    /// False if the edges run through nodes that they should go round.
    is_clear: bool,
}

impl Router<'_> {
    fn spanning(&self) -> impl Iterator<Item = EdgeId> + Clone {
        EdgeId::all(self.problem.edges.len())
            .filter(|&id| self.problem.edge(id).tail.node != self.problem.edge(id).head.node)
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
        for (id, edge) in EdgeId::all(self.problem.edges.len())
            .zip(&self.problem.edges)
            .filter(|(_, edge)| edge.tail.node == edge.head.node)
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

    /// The edges that join the same two points, in either direction.
    fn bundles(&self) -> Lists<EdgeId> {
        let mut numbers = FxHashMap::with_capacity_and_hasher(self.problem.edges.len(), Default::default());
        let number = |id: EdgeId| {
            let (edge, [tail, head]) = (self.problem.edge(id), self.anchors(id));
            let key = |end: &End, anchor: Anchor| (end.node, anchor.point.x.to_bits(), anchor.point.y.to_bits());
            let (tail, head, fresh) = (key(&edge.tail, tail), key(&edge.head, head), numbers.len());
            (*numbers.entry((tail.min(head), tail.max(head), edge.invisible)).or_insert(fresh), id)
        };
        let numbered: Vec<(usize, EdgeId)> = self.spanning().map(number).collect();
        Lists::new(numbers.len(), numbered.into_iter())
    }

    fn bundle(&self, edges: &[EdgeId]) -> Routed {
        let first = self.problem.edge(edges[0]);
        let (anchors, ends) = (self.anchors(edges[0]), [&first.tail, &first.head]);
        let ports = [0, 1].map(|end| self.centres[ends[end].node] + anchors[end].point);
        let mut passage = self
            .obstacles
            .passage(ports, [0, 1].map(|end| (anchors[end].way_out == Point::default()).then_some(ends[end].node)));
        let style = self.problem.style();
        let found = match style {
            EdgeStyle::Spline | EdgeStyle::Polyline if !first.invisible => {
                self.around_obstacles(&mut passage, ends, anchors, ports)
            }
            EdgeStyle::Curved => {
                Some(bezier::bow(ports[0], ports[1], (ports[0] - ports[1]).perpendicular() * CURVED_SHARE).to_vec())
            }
            _ => Some(bezier::bow(ports[0], ports[1], Point::default()).to_vec()),
        };
        let is_clear = found.is_some();
        let curve = found.unwrap_or_else(|| bezier::bow(ports[0], ports[1], Point::default()).to_vec());
        let curves = match edges.len() {
            1 => vec![curve],
            count if self.problem.settings.concentrate => vec![curve; count],
            count => fan(&curve, count, style == EdgeStyle::Polyline, &passage),
        };
        let path = |(&id, curve)| Path::new(id, curve, self.problem.edge(id).tail.node != first.tail.node, None);
        Routed { paths: edges.iter().zip(curves).map(path).collect(), is_clear }
    }

    fn around_obstacles(
        &self,
        passage: &mut Passage,
        ends: [&End; 2],
        anchors: [Anchor; 2],
        ports: [Point; 2],
    ) -> Option<Vec<Point>> {
        let stubs = [0, 1].map(|end| {
            let (anchor, node) = (anchors[end], ends[end].node);
            if anchor.way_out == Point::default() {
                return ports[end];
            }
            let wanted = (STUB_SHARE * ports[0].distance(ports[1])).clamp(STUB_LENGTHS[0], STUB_LENGTHS[1]);
            let [long, short] = [ends[end].arrow_length + wanted, STUB_LENGTHS[0] / 2.0].map(|length| {
                self.centres[node] + anchor.stub_end(self.problem.half_size(node) + Point::new(length, length), length)
            });
            if passage.is_free(short, long) { long } else { short }
        });
        passage.set_terminals(stubs);
        let mut corners = detour::shortest(passage, stubs, self.tests)?;
        if stubs == ports
            && self.problem.style() == EdgeStyle::Spline
            && let Some(curve) = smoothing::calmest(passage, &corners)
        {
            return Some(curve);
        }
        corners.insert(0, ports[0]);
        corners.push(ports[1]);
        corners.dedup();
        corners.resize(corners.len().max(2), ports[1]);
        Some(match self.problem.style() {
            EdgeStyle::Spline => smoothing::rounded(passage, &corners),
            _ => rounding::through(&corners, Rounding::Radius(0.0)),
        })
    }

    /// Each edge keeps off the tracks of those before it, so the short ones go first.
    fn at_right_angles(&self) -> Vec<Routed> {
        let span = |&id: &EdgeId| {
            self.centres[self.problem.edge(id).tail.node].distance(self.centres[self.problem.edge(id).head.node])
        };
        let mut edges: Vec<EdgeId> = self.spanning().collect();
        edges.sort_by(|a, b| span(a).total_cmp(&span(b)));
        let mut tracks = orthogonal::Tracks::default();
        let route = |id: EdgeId| {
            let (edge, anchors) = (self.problem.edge(id), self.anchors(id));
            let ends = [(&edge.tail, anchors[0]), (&edge.head, anchors[1])].map(|(end, anchor)| orthogonal::Terminal {
                node: end.node,
                body: Rect::centred(self.problem.half_size(end.node)).shifted(self.centres[end.node]),
                is_box: matches!(self.problem.nodes[end.node.index()].outline, Outline::Box),
                anchor,
                arrow_length: end.arrow_length,
            });
            let found =
                (!edge.invisible).then(|| orthogonal::route(&self.obstacles, &tracks, &ends, self.tests)).flatten();
            found.iter().for_each(|corners| tracks.add(corners));
            let is_clear = found.is_some() || edge.invisible;
            let [from, to] = ends.map(|end| end.body.centre() + end.anchor.point);
            let corners = found.unwrap_or_else(|| vec![from, Point::new(from.x, to.y), to]);
            let curve = rounding::through(&corners, Rounding::Radius(edge.corner_radius));
            Routed { paths: vec![Path::new(id, curve, false, None)], is_clear }
        };
        edges.into_iter().map(route).collect()
    }
}

/// Opens a curve into several: evenly to both sides if there is room, else to one side, and else less widely.
fn fan(curve: &[Point], count: usize, has_corners: bool, passage: &Passage) -> Vec<Vec<Point>> {
    let (from, to) = (curve[0], curve[curve.len() - 1]);
    let (across, last) = ((to - from).unit().perpendicular(), (count - 1) as f64);
    let widest = PARALLEL_GAP.min((WIDEST_FAN * from.distance(to) / last).max(PARALLEL_GAP / 4.0));
    let bent = |offset: f64| match curve {
        [_, _, _, _] if has_corners => {
            let [first, second] = [1.0 / 3.0, 2.0 / 3.0].map(|share| from.lerp(to, share) + across * offset);
            rounding::through(&[from, first, second, to], Rounding::Radius(0.0))
        }
        [_, first, second, _] => vec![from, *first + across * (offset / 0.75), *second + across * (offset / 0.75), to],
        _ if has_corners => {
            let mut corners: Vec<Point> = curve.iter().step_by(3).map(|&point| point + across * offset).collect();
            corners.splice(..1, [from]);
            corners.splice(corners.len() - 1.., [to]);
            rounding::through(&corners, Rounding::Radius(0.0))
        }
        _ => {
            let inner = curve[1..curve.len() - 1].iter().map(|&point| point + across * offset);
            [from].into_iter().chain(inner).chain([to]).collect()
        }
    };
    let fans = [1.0, 0.6, 0.3, 0.1]
        .into_iter()
        .flat_map(|share| [last / 2.0, 0.0, last].map(|middle| (share * widest, middle)));
    let mut fans =
        fans.map(|(gap, middle)| (0..count).map(|place| bent((middle - place as f64) * gap)).collect::<Vec<_>>());
    let is_clear = |curves: &Vec<Vec<Point>>| curves.iter().all(|curve| passage.hit_by(curve).is_none());
    fans.find(is_clear).unwrap_or_else(|| vec![curve.to_vec(); count])
}
