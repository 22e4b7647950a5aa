//! Routes straight and curved edges. Those between the same two points are routed as one, and then fanned out.

use rustc_hash::FxHashMap;

use super::fans::{self, Strand};
use super::obstacles::Passage;
use super::trunks::Trunks;
use super::{Routed, Router, detour, smoothing};
use crate::geometry::{Point, bezier};
use crate::ids::{EdgeId, NodeId};
use crate::layout::edges::ports::Anchor;
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::Path;
use crate::layout::lengths::{BEND, BOW, LEAST_STEP, LINE_GAP};
use crate::layout::problem::{Edge, EdgeStyle, End};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;
use crate::support::threads::map_all;

/// An edge leaves a port straight for this share of the way to its other end. More shows the port more plainly.
const STUB_SHARE: f64 = 0.25;
/// An edge runs straight from a field if the cosine of its angle to the side's normal is at least this: without an
/// arrowhead, and with one, which would touch the node sooner.
const STRAIGHT_EXITS: [f64; 2] = [0.2, 0.35];

impl Router<'_> {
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

    pub(super) fn in_bundles(&self, avoids: bool) -> Vec<Routed> {
        let bundles = self.bundles();
        let firsts: Vec<EdgeId> = bundles.iter().map(|bundle| bundle[0]).collect();
        let hubs = self.hubs(&firsts).into_iter().map(|hub| hub.filter(|_| avoids));
        let mut jobs: Vec<(Option<NodeId>, &[EdgeId])> = hubs.zip(bundles.iter()).collect();
        // The edges of a hub go from the shortest to the longest, so that each finds a way to join nearby.
        jobs.order_by_cached_key(|&(hub, bundle)| hub.map(|hub| (hub, self.span(bundle[0]).to_bits())));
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
                Some(bezier::bow(ports[0], ports[1], (ports[0] - ports[1]).perpendicular() * BOW).to_vec())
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
        anchor.way_out == Point::default() || (!anchor.strict && depth < LINE_GAP && anchor.way_out.dot(way) >= least)
    }

    /// Whether an edge can run straight from port to port.
    fn is_straight(&self, ends: [&End; 2], anchors: [Anchor; 2]) -> bool {
        let ports = self.ports(ends, anchors);
        (0..2).all(|end| self.heads_freely(ends[end], anchors[end], ports[1 - end]))
            && self.passage(ends, anchors).is_free(ports[0], ports[1])
    }

    pub(super) fn straight_lines(&self) -> Vec<[Point; 2]> {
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
            let wanted = (STUB_SHARE * ports[0].distance(ports[1])).clamp(LINE_GAP, BEND);
            let [long, short] = [ends[end].arrow_length + wanted, LEAST_STEP].map(|length| {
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
}
