//! Edges between nodes whose places are given, by `-n` or by an engine without levels.

mod detour;
mod fans;
mod frames;
mod obstacles;
mod orthogonal;
mod smoothing;
mod trunks;

use rustc_hash::FxHashMap;

use self::fans::Strand;
use self::frames::{Landing, Target};
use self::obstacles::{Obstacles, Passage};
use self::trunks::Trunks;
use super::finish;
use super::loops::{self, Crowding};
use super::ports::Anchor;
use super::rounding::{self, Rounding};
use super::sketch::{Path, Sketch};
use crate::geometry::{Point, Rect, bezier};
use crate::ids::{EdgeId, NodeId};
use crate::layout::options::Progress;
use crate::layout::problem::{Edge, EdgeStyle, End, Outline, Port, Problem};
use crate::layout::solution::{Error, Frame, Layout, Subject, Warning};
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;
use crate::support::threads::map_all;

/// How far an edge bows under `splines=curved`, as a share of its length.
const CURVED_SHARE: f64 = 0.12;
/// An edge leaves a port straight for this share of the way to its other end, within these lengths beyond the arrowhead.
const STUB_SHARE: f64 = 0.25;
const STUB_LENGTHS: [f64; 2] = [8.0, 30.0];
/// The tests of a straight piece against the obstacles for all edges, and the fewest and most for one.
const TESTS: usize = 20_000_000;
const TESTS_PER_EDGE: [usize; 2] = [400, 100_000];
/// From this many edges on, those of one node share their ways. They are then found much sooner, but bend more.
const HUB_EDGES: usize = 128;
/// An edge runs straight from a field if the cosine of its angle to the side's normal is at least this: without an
/// arrowhead, and with one, which would touch the node sooner.
const STRAIGHT_EXITS: [f64; 2] = [0.2, 0.35];
/// Up to this many edges, a way round nodes minds the edges that it crosses, which takes their square.
const MINDFUL_EDGES: usize = 200;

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
    if avoids && problem.edges.len() <= MINDFUL_EDGES {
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
    paths.sort_unstable_by_key(|path| path.edge);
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

    fn in_bundles(&self, avoids: bool) -> Vec<Routed> {
        let bundles = self.bundles();
        let mut degrees: IndexVec<NodeId, usize> = IndexVec::filled(0, self.centres.len());
        let plain_ends = |bundle: &[EdgeId]| {
            let edge = self.problem.edge(bundle[0]);
            let is_plain = |end: &&End| avoids && end.port == Port::default() && end.cluster.is_none();
            [&edge.tail, &edge.head].into_iter().filter(is_plain).map(|end| end.node)
        };
        bundles.iter().flat_map(plain_ends).for_each(|node| degrees[node] += 1);
        let hub =
            |bundle| plain_ends(bundle).filter(|&node| degrees[node] >= HUB_EDGES).max_by_key(|&node| degrees[node]);
        let mut jobs: Vec<(Option<NodeId>, &[EdgeId])> = bundles.iter().map(|bundle| (hub(bundle), bundle)).collect();
        // The edges of a hub go from the shortest to the longest, so that each finds a way to join nearby.
        jobs.sort_by_cached_key(|&(hub, bundle)| hub.map(|hub| (hub, self.span(bundle[0]).to_bits())));
        let groups = jobs.chunk_by(|a, b| a.0.is_some() && a.0 == b.0).collect();
        let routed =
            map_all(groups, avoids && self.problem.edges.len() > 500, |group: &[(Option<NodeId>, &[EdgeId])]| {
                let mut hub = group[0].0.map(|node| {
                    let common = self.obstacles.passage([self.centres[node]; 2], [Some(node), None]);
                    (node, Trunks::new(self.centres[node], common, self.problem.style() == EdgeStyle::Spline))
                });
                let wanted = group.iter().take_while(|_| !self.progress.is_cancelled());
                wanted.map(|job| self.bundle(job.1, hub.as_mut())).collect::<Vec<_>>()
            });
        routed.into_iter().flatten().collect()
    }

    fn span(&self, id: EdgeId) -> f64 {
        let edge = self.problem.edge(id);
        self.centres[edge.tail.node].distance(self.centres[edge.head.node])
    }

    /// `hub` is one of its ends, with the ways that lead there.
    fn bundle(&self, edges: &[EdgeId], hub: Option<&mut (NodeId, Trunks)>) -> Routed {
        let first = self.problem.edge(edges[0]);
        let (mut anchors, mut ends) = (self.anchors(edges[0]), [&first.tail, &first.head]);
        if hub.as_ref().is_some_and(|hub| hub.0 != first.head.node || anchors[1] != Anchor::default()) {
            anchors.reverse();
            ends.reverse();
        }
        let ports = self.ports(ends, anchors);
        let mut passage = self.passage(ends, anchors);
        let style = self.problem.style();
        let straight = || bezier::bow(ports[0], ports[1], Point::default()).to_vec();
        let found = match style {
            EdgeStyle::Spline | EdgeStyle::Polyline if !first.invisible && !self.is_straight(ends, anchors) => {
                self.around_obstacles(&mut passage, ends, anchors, hub.map(|hub| &mut hub.1))
            }
            EdgeStyle::Curved => {
                Some(bezier::bow(ports[0], ports[1], (ports[0] - ports[1]).perpendicular() * CURVED_SHARE).to_vec())
            }
            _ => Some(straight()),
        };
        let is_clear = found.is_some();
        let curve = found.unwrap_or_else(straight);
        let strands = if edges.len() == 1 || self.problem.settings.concentrate {
            std::iter::repeat_n(curve, edges.len()).map(|curve| Strand { curve, label: None }).collect()
        } else {
            let labels: Vec<Option<Point>> = edges.iter().map(|&id| self.problem.half_label(id)).collect();
            fans::open(&curve, &labels, style == EdgeStyle::Polyline, &passage)
        };
        let path = |(&id, strand): (&EdgeId, Strand)| {
            let Edge { tail, head, .. } = self.problem.edge(id);
            let is_reversed =
                if tail.node == head.node { tail.cluster != ends[0].cluster } else { tail.node != ends[0].node };
            Path::new(id, strand.curve, is_reversed, strand.label)
        };
        Routed { paths: edges.iter().zip(strands).map(path).collect(), is_clear }
    }

    fn ports(&self, ends: [&End; 2], anchors: [Anchor; 2]) -> [Point; 2] {
        [0, 1].map(|end| self.centres[ends[end].node] + anchors[end].point)
    }

    fn passage(&self, ends: [&End; 2], anchors: [Anchor; 2]) -> Passage<'_> {
        let own = [0, 1].map(|end| (anchors[end].way_out == Point::default()).then_some(ends[end].node));
        self.obstacles.passage(self.ports(ends, anchors), own)
    }

    /// Whether an edge can head for `goal` right from its port, without a stub.
    fn heads_freely(&self, end: &End, anchor: Anchor, goal: Point) -> bool {
        let way = (goal - self.centres[end.node] - anchor.point).unit();
        let depth = anchor.stub_end(self.problem.half_size(end.node), 0.0).distance(anchor.point);
        let least = STRAIGHT_EXITS[usize::from(end.arrow_length > 0.0)];
        anchor.way_out == Point::default()
            || (!anchor.strict && depth < STUB_LENGTHS[0] && anchor.way_out.dot(way) >= least)
    }

    /// Whether an edge can run straight from port to port.
    fn is_straight(&self, ends: [&End; 2], anchors: [Anchor; 2]) -> bool {
        let ports = self.ports(ends, anchors);
        (0..2).all(|end| self.heads_freely(ends[end], anchors[end], ports[1 - end]))
            && self.passage(ends, anchors).is_free(ports[0], ports[1])
    }

    fn straight_lines(&self) -> Vec<[Point; 2]> {
        let visible = self.spanning().filter(|&id| !self.problem.edge(id).invisible);
        let edges = visible.map(|id| ([&self.problem.edge(id).tail, &self.problem.edge(id).head], self.anchors(id)));
        edges
            .filter(|&(ends, anchors)| self.is_straight(ends, anchors))
            .map(|(ends, anchors)| self.ports(ends, anchors))
            .collect()
    }

    fn around_obstacles(
        &self,
        passage: &mut Passage,
        ends: [&End; 2],
        anchors: [Anchor; 2],
        trunks: Option<&mut Trunks>,
    ) -> Option<Vec<Point>> {
        let ports = self.ports(ends, anchors);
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
        if let Some(trunks) = trunks {
            return trunks.route(passage, [ports[0], stubs[0]], self.tests);
        }
        let mut corners = detour::shortest(passage, stubs, self.tests, |_| false)?;
        if self.problem.style() == EdgeStyle::Spline
            && let Some(curve) = self.without_stubs(ends, anchors, &corners)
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

    /// The calmest curve along a way, right from port to port. `None` if it would not leave them well.
    fn without_stubs(&self, ends: [&End; 2], anchors: [Anchor; 2], way: &[Point]) -> Option<Vec<Point>> {
        let [tail, head] = self.ports(ends, anchors);
        let corners: Vec<Point> =
            [tail].into_iter().chain(way[1..way.len() - 1].iter().copied()).chain([head]).collect();
        let passage = self.passage(ends, anchors);
        let curve = smoothing::calmest(&passage, &corners)?;
        if anchors.iter().all(|anchor| anchor.way_out == Point::default()) {
            return Some(curve);
        }
        // The passage does not see the edge's own nodes, so the whole curve must lie in front of their ports.
        let is_in_front = |end: usize| {
            let is_port = |point: &&Point| point.distance([tail, head][end]) < 1e-6;
            curve.iter().filter(|point| !is_port(point)).all(|&point| self.heads_freely(ends[end], anchors[end], point))
        };
        (is_in_front(0) && is_in_front(1) && passage.hit_by(&curve).is_none()).then_some(curve)
    }

    /// Each edge keeps off the tracks of those before it, so the short ones go first.
    fn at_right_angles(&self) -> Vec<Routed> {
        let mut edges: Vec<EdgeId> = self.spanning().collect();
        edges.sort_by(|&a, &b| self.span(a).total_cmp(&self.span(b)));
        let mut tracks = orthogonal::Tracks::default();
        let mut degrees: IndexVec<NodeId, usize> = IndexVec::filled(0, self.centres.len());
        let nodes = |id: EdgeId| [self.problem.edge(id).tail.node, self.problem.edge(id).head.node];
        edges.iter().flat_map(|&id| nodes(id)).for_each(|node| degrees[node] += 1);
        let route = |id: EdgeId| {
            let (edge, anchors) = (self.problem.edge(id), self.anchors(id));
            let ends = [(&edge.tail, &edge.head, anchors[0]), (&edge.head, &edge.tail, anchors[1])];
            let ends = ends.map(|(end, other, anchor)| self.terminal(end, other, anchor));
            // A hub has no room for a track for each edge, and looking for one would take long.
            let minds_tracks = nodes(id).iter().all(|&node| degrees[node] < HUB_EDGES);
            let search = || orthogonal::route(&self.obstacles, minds_tracks.then_some(&tracks), &ends, self.tests);
            let found = (!edge.invisible).then(search).flatten();
            found.iter().filter(|_| minds_tracks).for_each(|corners| tracks.add(corners));
            let is_clear = found.is_some() || edge.invisible;
            let [from, to] = ends.map(|end| end.body.centre() + end.anchor.point);
            let corners = found.unwrap_or_else(|| vec![from, Point::new(from.x, to.y), to]);
            let curve = rounding::through(&corners, Rounding::Radius(edge.corner_radius));
            Routed { paths: vec![Path::new(id, curve, false, None)], is_clear }
        };
        edges.into_iter().take_while(|_| !self.progress.is_cancelled()).map(route).collect()
    }

    fn terminal(&self, end: &End, other: &End, anchor: Anchor) -> orthogonal::Terminal {
        let is_box = matches!(self.problem.nodes[end.node.index()].outline, Outline::Box);
        let terminal = orthogonal::Terminal {
            node: end.node,
            body: self.body(end.node),
            is_box,
            anchor,
            arrow_length: end.arrow_length,
        };
        let Some(Landing { at, way_out }) = self.landing(end, other) else { return terminal };
        let anchor = Anchor { point: Point::default(), way_out, strict: true };
        orthogonal::Terminal { body: Rect { min: at, max: at }.grown(1.0), anchor, ..terminal }
    }
}
