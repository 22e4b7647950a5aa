//! Routes the edges of `splines=ortho`, one after the other.

use rustc_hash::FxHashMap;

use super::frames::Landing;
use super::tributaries::Tributaries;
use super::{Routed, Router, orthogonal};
use crate::geometry::{Point, Rect};
use crate::ids::{EdgeId, NodeId};
use crate::layout::edges::ports::Anchor;
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::Path;
use crate::layout::problem::{End, Outline};
use crate::support::sorting::Sorting;

impl Router<'_> {
    /// Each edge keeps off the tracks of those before it, so the short ones go first.
    pub(super) fn at_right_angles(&self) -> Vec<Routed> {
        let mut edges: Vec<EdgeId> = self.spanning().collect();
        edges.order_by(|&a, &b| self.span(a).total_cmp(&self.span(b)));
        let mut tracks = orthogonal::Tracks::default();
        let mut tributaries: FxHashMap<NodeId, Tributaries> = FxHashMap::default();
        let hubs = self.hubs(&edges);
        let route = |(id, hub): (EdgeId, Option<NodeId>)| {
            let (edge, anchors) = (self.problem.edge(id), self.anchors(id));
            let ends = [(&edge.tail, &edge.head, anchors[0]), (&edge.head, &edge.tail, anchors[1])];
            let mut ends = ends.map(|(end, other, anchor)| self.terminal(end, other, anchor));
            let is_reversed = hub.is_some_and(|hub| hub != edge.head.node || anchors[1] != Anchor::default());
            ends.rotate_left(usize::from(is_reversed));
            let found = match hub {
                _ if edge.invisible => None,
                Some(hub) => {
                    tributaries.entry(hub).or_insert_with(Tributaries::new).route(&self.obstacles, ends, self.tests)
                }
                None => orthogonal::route(&self.obstacles, Some(&tracks), &ends, self.tests)
                    .inspect(|corners| tracks.add(corners)),
            };
            let is_clear = found.is_some() || edge.invisible;
            let [from, to] = ends.map(|end| end.body.centre() + end.anchor.point);
            let corners = found.unwrap_or_else(|| vec![from, Point::new(from.x, to.y), to]);
            let curve = rounding::through(&corners, Rounding::Radius(edge.corner_radius));
            Routed { paths: vec![Path::new(id, curve, is_reversed, None)], is_clear }
        };
        edges.into_iter().zip(hubs).take_while(|_| !self.progress.is_cancelled()).map(route).collect()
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
