//! The undirected graph that an engine without levels places. A body is a node, or a cluster as a whole.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::docks::Docks;
use crate::geometry::crossings::cross;
use crate::geometry::{Point, Rect, Size, bezier};
use crate::ids::EdgeId;
use crate::layout::edges::loops::{self, Crowding};
use crate::layout::problem::{Edge, Node, Outline, Problem};
use crate::support::disjoint::DisjointSets;
use crate::support::index::{Id, IndexVec, define_id};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// The least part of an edge that is neither arrowhead nor under a label.
const SHAFT: f64 = 19.0;
/// In points: how far a loop may reach into the margins between its node and the next.
const LOOP_OVERHANG: f64 = 7.0;
/// The share of its width that a label takes of an edge, which is seldom level.
const LABEL_SHARE: f64 = 0.8;
/// The share of its width by which a label lengthens a fan of parallel edges, which opens to hold it.
const FAN_SHARE: f64 = 0.55;
/// In points: what an edge needs to turn, at each end that has a port.
const PORT_ROOM: f64 = 20.0;

define_id!(
    /// A body of a `Network`.
    BodyId
);
define_id!(
    /// A link of a `Network`.
    LinkId
);

pub type PerBody<T> = IndexVec<BodyId, T>;
pub type Places = PerBody<Point>;

#[derive(Clone, Copy, Debug, Default)]
pub struct Body {
    /// From the centre to a corner.
    pub half: Point,
    pub is_round: bool,
    pub start: Option<Point>,
    /// It stays at `start`.
    pub is_pinned: bool,
    pub is_root: bool,
    /// It stands for a cluster.
    pub is_frame: bool,
    pub sort_value: i32,
}

impl Body {
    fn of(node: &Node) -> Self {
        Self {
            half: Point::new(node.size.width, node.size.height) * 0.5,
            is_round: matches!(node.outline, Outline::Ellipse(_)),
            start: node.position.map(|position| position.at),
            is_pinned: node.position.is_some_and(|position| position.is_pinned),
            is_root: node.is_root,
            is_frame: false,
            sort_value: node.sort_value,
        }
    }

    /// From the centre to the outline, on average.
    pub fn radius(&self) -> f64 {
        self.half.x.midpoint(self.half.y)
    }

    /// From the centre to the outline, along a unit vector.
    pub fn reach(&self, way: Point) -> f64 {
        let (x, y) = (way.x.abs() / self.half.x.max(1e-3), way.y.abs() / self.half.y.max(1e-3));
        1.0 / if self.is_round { (x * x + y * y).sqrt() } else { x.max(y) }
    }

    #[inline]
    pub fn grown(&self, by: f64) -> Self {
        Self { half: self.half + Point::new(by, by), ..*self }
    }

    /// Whether a straight piece passes through the ellipse in its box.
    #[inline]
    pub fn is_hit(&self, centre: Point, [from, to]: [Point; 2]) -> bool {
        let (along, offset) = (to - from, centre - from);
        let (width, passed) = (Point::new(self.half.x * along.y, self.half.y * along.x), offset.dot(along));
        (along.cross(offset).powi(2) < width.dot(width)) & (passed > 0.0) & (passed < along.dot(along))
    }

    pub fn rect(&self, centre: Point) -> Rect {
        Rect::centred(self.half).shifted(centre)
    }
}

/// All the edges between two bodies.
#[derive(Clone, Debug)]
pub struct Link {
    /// The tail and the head of the first.
    pub ends: [BodyId; 2],
    /// Between the centres, if the author gave it.
    pub length: Option<f64>,
    pub weight: f64,
    /// What arrowheads and labels need between the outlines; 0 for a link that stands for no edge.
    pub room: f64,
    /// What its labels need, side by side.
    pub breadth: f64,
    pub is_visible: bool,
    /// Of the first edge, if that has ports.
    pub docks: Option<Arc<Docks>>,
}

impl Link {
    /// Between the bodies of the edge's nodes.
    pub fn of(problem: &Problem, edge: &Edge, ends: [BodyId; 2]) -> Self {
        let along = |label: Option<Size>| label.map_or(0.0, |size| (LABEL_SHARE * size.width).max(size.height));
        let label = edge.label.filter(|_| !edge.label_floats);
        let labels = along(label) + along(edge.tail.label) + along(edge.head.label);
        let docks = Docks::of(problem, edge);
        let turns = docks.as_ref().map_or(0.0, |docks| PORT_ROOM * docks.ports() as f64);
        Self {
            ends,
            length: edge.length,
            weight: edge.weight,
            room: SHAFT + edge.tail.arrow_length + edge.head.arrow_length + labels.max(turns),
            breadth: label.map_or(0.0, |size| (FAN_SHARE * size.width).max(size.height)),
            is_visible: !edge.invisible,
            docks: docks.map(Arc::new),
        }
    }

    /// It holds two bodies at a distance, and stands for no edge.
    pub fn spoke(ends: [BodyId; 2], length: f64) -> Self {
        Self { ends, length: Some(length), weight: 1.0, room: 0.0, breadth: 0.0, is_visible: false, docks: None }
    }

    fn merge(&mut self, other: &Self) {
        self.length = self.length.or(other.length);
        self.weight = self.weight.max(other.weight);
        self.breadth += other.breadth;
        self.room = self.room.max(other.room).max(self.breadth);
        if other.is_visible && !self.is_visible {
            (self.ends, self.docks, self.is_visible) = (other.ends, other.docks.clone(), true);
        }
    }

    /// The straight piece between its ports, or the centres.
    #[inline]
    pub fn line(&self, places: &Places) -> [Point; 2] {
        let centres = self.ends.map(|end| places[end]);
        self.docks.as_ref().map_or(centres, |docks| docks.line(centres))
    }

    /// The distance of the centres at which it has its room, along a unit vector.
    pub fn needed_length(&self, bodies: &PerBody<Body>, way: Point) -> f64 {
        self.room + self.ends.iter().map(|&end| bodies[end].reach(way)).sum::<f64>()
    }
}

/// It has neither loops nor parallel links.
pub struct Network {
    pub bodies: PerBody<Body>,
    pub links: IndexVec<LinkId, Link>,
    /// In the order written.
    pub neighbours: Lists<(BodyId, LinkId), BodyId>,
}

pub struct Component {
    pub network: Network,
    /// What each of its bodies is in the whole.
    pub members: PerBody<BodyId>,
}

/// A body for each node, in their order.
pub fn bodies(problem: &Problem) -> PerBody<Body> {
    let mut bodies: PerBody<Body> = problem.nodes.iter().map(Body::of).collect();
    let is_loop = |edge: &Edge| edge.tail.node == edge.head.node && edge.tail.cluster == edge.head.cluster;
    let mut edges: Vec<EdgeId> = EdgeId::all(problem.edges.len()).filter(|&edge| is_loop(problem.edge(edge))).collect();
    edges.order_by_key(|&edge| problem.edge(edge).tail.node);
    for own in edges.chunk_by(|&a, &b| problem.edge(a).tail.node == problem.edge(b).tail.node) {
        let node = problem.edge(own[0]).tail.node;
        let paths = loops::plan(problem, own, Crowding::default()).paths;
        let Rect { min, max } = Rect::bounding(paths.iter().flat_map(|path| bezier::flatten(&path.curve)));
        let half = problem.half_size(node);
        let reach = (max.x.max(-min.x) - half.x).max(max.y.max(-min.y) - half.y);
        // The side that they take is not known yet, so they get room on all.
        let body = &mut bodies[BodyId::new(node.index())];
        *body = body.grown((reach - LOOP_OVERHANG).max(0.0));
    }
    bodies
}

impl Network {
    /// All nodes and edges, whatever their clusters.
    pub fn of(problem: &Problem) -> Self {
        let link =
            |edge: &Edge| Link::of(problem, edge, [&edge.tail, &edge.head].map(|end| BodyId::new(end.node.index())));
        Self::new(bodies(problem), problem.edges.iter().map(link))
    }

    pub fn with_bodies(&self, bodies: PerBody<Body>) -> Self {
        Self { bodies, links: self.links.clone(), neighbours: self.neighbours.clone() }
    }

    pub fn new(bodies: PerBody<Body>, given: impl Iterator<Item = Link>) -> Self {
        let mut links: IndexVec<LinkId, Link> = IndexVec::default();
        let mut known = FxHashMap::with_capacity_and_hasher(given.size_hint().0, Default::default());
        for link in given.filter(|link| link.ends[0] != link.ends[1]) {
            let [a, b] = link.ends;
            match known.entry((a.min(b), a.max(b))) {
                Entry::Vacant(entry) => _ = entry.insert(links.push(link)),
                Entry::Occupied(entry) => links[*entry.get()].merge(&link),
            }
        }
        let ends = links.entries().flat_map(|(id, &Link { ends: [a, b], .. })| [(a, (b, id)), (b, (a, id))]);
        Self { neighbours: Lists::new(bodies.len(), ends), bodies, links }
    }

    pub fn per_body<T: Clone>(&self, value: T) -> PerBody<T> {
        PerBody::filled(value, self.bodies.len())
    }

    pub fn has_pins(&self) -> bool {
        self.bodies.iter().any(|body| body.is_pinned)
    }

    pub fn has_ports(&self) -> bool {
        self.links.iter().any(|link| link.docks.is_some())
    }

    /// Whether the author gave the length of any edge.
    pub fn has_lengths(&self) -> bool {
        self.links.iter().any(|link| link.length.is_some() && link.room > 0.0)
    }

    pub fn visible_links(&self) -> impl Iterator<Item = &Link> + Clone {
        self.links.iter().filter(|link| link.is_visible)
    }

    /// Exact for a small network. In a large one, evenly spread links stand for the rest, so that the time is linear.
    pub fn crossings(&self, places: &Places) -> f64 {
        /// More makes the estimate closer, and slower.
        const SAMPLE: usize = 256;
        let lines: Vec<[Point; 2]> = self.visible_links().map(|link| link.line(places)).collect();
        let step = lines.len().div_ceil(SAMPLE).max(1);
        let crossed = |&line: &[Point; 2]| lines.iter().filter(|&&other| cross(line, other)).count();
        (step * lines.iter().step_by(step).map(crossed).sum::<usize>()) as f64 / 2.0
    }

    pub fn bounds(&self, places: &Places) -> Rect {
        self.bodies.iter().zip(places).map(|(body, &at)| body.rect(at)).fold(Rect::EMPTY, Rect::union)
    }

    /// `None` if it is connected.
    pub fn components(&self) -> Option<Vec<Component>> {
        let mut sets = DisjointSets::new(self.bodies.len());
        self.links.iter().for_each(|link| sets.join(link.ends[0].index(), link.ends[1].index()));
        let firsts: PerBody<usize> = self.bodies.ids().map(|body| sets.find(body.index())).collect();
        if !firsts.is_empty() && firsts.iter().all(|&first| first == 0) {
            return None;
        }
        let members = Lists::new(firsts.len(), firsts.entries().map(|(body, &first)| (first, body)));
        Some(members.iter().filter(|list| !list.is_empty()).map(|list| self.induced(list)).collect())
    }

    /// Some bodies, in rising order, and the links among them.
    pub fn induced(&self, members: &[BodyId]) -> Component {
        let own = |body: BodyId| members.binary_search(&body).ok().map(BodyId::new);
        let mut ids: Vec<LinkId> = members.iter().flat_map(|&body| &self.neighbours[body]).map(|end| end.1).collect();
        ids.order();
        ids.dedup();
        let links = ids.into_iter().map(|id| self.links[id].clone());
        let links = links.filter_map(|link| Some(Link { ends: [own(link.ends[0])?, own(link.ends[1])?], ..link }));
        let network = Self::new(members.iter().map(|&body| self.bodies[body]).collect(), links);
        Component { network, members: members.to_vec().into() }
    }

    /// The bodies in the order in which a breadth-first search reaches them, and the links from `root` to each.
    pub fn breadth_first(&self, root: BodyId) -> (Vec<BodyId>, PerBody<usize>) {
        let (mut order, mut depths) = (Vec::with_capacity(self.bodies.len()), self.per_body(usize::MAX));
        order.push(root);
        depths[root] = 0;
        let mut next = 0;
        while let Some(&body) = order.get(next) {
            next += 1;
            for &(other, _) in &self.neighbours[body] {
                if depths[other] == usize::MAX {
                    depths[other] = depths[body] + 1;
                    order.push(other);
                }
            }
        }
        (order, depths)
    }

    /// The body that is named as the root, or else one from which no other is far: exactly the centre, in a tree.
    pub fn root(&self) -> BodyId {
        /// Each starts at the body farthest from the best so far.
        const SWEEPS: usize = 6;
        if let Some(named) = self.bodies.ids().find(|&body| self.bodies[body].is_root) {
            return named;
        }
        let (mut farthest, mut best) = (self.per_body(0), BodyId::new(0));
        for _ in 0..SWEEPS {
            let rim = self.breadth_first(best).0.pop().unwrap_or(best);
            farthest.iter_mut().zip(&self.breadth_first(rim).1).for_each(|(far, &depth)| *far = depth.max(*far));
            let rank = |&body: &BodyId| (farthest[body], std::cmp::Reverse(self.neighbours[body].len()));
            best = self.bodies.ids().min_by_key(rank).unwrap_or(best);
        }
        best
    }
}

pub fn middle(places: &Places) -> Point {
    places.iter().fold(Point::default(), |sum, &at| sum + at) * (1.0 / places.len() as f64)
}

/// Of the finite ones among some factors, or 1 if there are none.
pub fn median(factors: impl Iterator<Item = f64>) -> f64 {
    let mut factors: Vec<f64> = factors.filter(|factor| factor.is_finite()).collect();
    let Some(last) = factors.len().checked_sub(1) else { return 1.0 };
    *factors.select_nth_unstable_by(last / 2, f64::total_cmp).1
}

/// About their middle.
pub fn stretch(places: &mut Places, factors: Size) {
    let middle = middle(places);
    places.iter_mut().for_each(|at| *at = middle + (*at - middle).stretched(factors));
}

pub fn enlarge(places: &mut Places, factor: f64) {
    stretch(places, Size::new(factor, factor));
}
