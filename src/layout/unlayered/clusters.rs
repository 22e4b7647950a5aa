//! Keeps clusters together and apart.

use super::network::{self, Body, BodyId, Link, Network, PerBody, Places};
use crate::geometry::box_index::BoxIndex;
use crate::geometry::{Point, Rect};
use crate::ids::{ClusterId, NodeId};
use crate::layout::labels::titles;
use crate::layout::model::nesting::{self, Nesting, ROOT, Scope};
use crate::layout::problem::{Cluster, Direction, Edge, Problem};
use crate::layout::solution::Frame;
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;

/// The room that an edge gets for each frame that it crosses.
const CROSSING_ROOM: f64 = 36.0;
/// Around a frame, beyond the margin that a node has.
const FRAME_ROOM: f64 = 5.0;
/// The side of the square that a node takes in a cluster, beyond its own size.
const NODE_ROOM: f64 = 28.0;
/// From a hub to the members of its cluster, as a share of the side of the square that all of them take.
const SPOKE_SHARE: f64 = 0.42;

pub struct Arrangement {
    pub centres: Vec<Point>,
    pub frames: Vec<Option<Frame>>,
}

fn home(problem: &Problem, node: NodeId) -> Scope {
    nesting::number(problem.nodes[node.index()].cluster)
}

/// The clusters that hold one end of an edge but not the other, from the inside out.
fn crossed(nesting: &Nesting, own: Scope, other: Scope) -> impl Iterator<Item = Scope> {
    nesting.outwards(own).take_while(move |&scope| !nesting.contains(scope, other))
}

/// All nodes, and after them a hub for each cluster, which draws its members together. Edges between clusters are long.
pub fn with_hubs(problem: &Problem) -> Network {
    let (nesting, mut bodies) = (Nesting::of(problem), network::bodies(problem));
    let mut areas: IndexVec<Scope, f64> = IndexVec::filled(0.0, nesting.len());
    for (node, body) in NodeId::all(bodies.len()).zip(&bodies) {
        nesting
            .outwards(home(problem, node))
            .for_each(|scope| areas[scope] += (2.0 * body.radius() + NODE_ROOM).powi(2));
    }
    let hubs: IndexVec<Scope, Option<BodyId>> =
        areas.iter().map(|&area| (area > 0.0).then(|| bodies.push(Body::default()))).collect();
    let edges = problem.edges.iter().map(|edge| {
        let link = Link::of(problem, edge, [&edge.tail, &edge.head].map(|end| BodyId::new(end.node.index())));
        let [tail, head] = [&edge.tail, &edge.head].map(|end| home(problem, end.node));
        let frames = crossed(&nesting, tail, head).chain(crossed(&nesting, head, tail)).count();
        Link { room: link.room + CROSSING_ROOM * frames as f64, ..link }
    });
    let nodes = NodeId::all(problem.nodes.len()).map(|node| (Some(BodyId::new(node.index())), home(problem, node)));
    let members = nodes.chain(hubs.entries().map(|(scope, &hub)| (hub, nesting.parent(scope))));
    let spokes = members
        .filter_map(|(member, scope)| Some(Link::spoke([hubs[scope]?, member?], SPOKE_SHARE * areas[scope].sqrt())));
    Network::new(bodies, edges.chain(spokes))
}

/// What the position of a pinned node counts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pins {
    Absolute,
    /// From its own cluster, which may then move.
    Relative,
}

/// Has each cluster placed on its own, and then as one body among its siblings. If it `mirrors`, the members of a
/// cluster then face their neighbours outside.
pub fn nest(
    problem: &Problem,
    pins: Pins,
    mirrors: bool,
    place: impl Fn(Option<ClusterId>, &Network) -> Places,
) -> Arrangement {
    let mut nest = Nest::new(problem, &network::bodies(problem));
    let common = |edge: &Edge| nest.nesting.common(home(problem, edge.tail.node), home(problem, edge.head.node));
    let edges = Lists::new(nest.nesting.len(), problem.edges.iter().map(|edge| (common(edge), edge)));
    for scope in nest.inside_out() {
        let mut bodies = std::mem::take(&mut nest.scopes[scope].bodies);
        if pins == Pins::Relative {
            free_colliding_frames(&mut bodies);
        }
        let network = Network::new(bodies, edges[scope].iter().map(|edge| nest.link(edge, scope)));
        let places = place(nesting::cluster(scope), &network);
        nest.scopes[scope].may_mirror = !network.has_ports() && network.bodies.iter().all(|body| body.start.is_none());
        nest.close(scope, &network, places, network.has_pins());
    }
    let ends =
        problem.edges.iter().flat_map(|edge| [[edge.tail.node, edge.head.node], [edge.head.node, edge.tail.node]]);
    // The edges that leave a cluster are listed for the outermost and the innermost frame that they cross, so that
    // deep nesting does not multiply them.
    let leaving = ends.flat_map(|[own, other]| {
        let mut frames = crossed(&nest.nesting, home(problem, own), home(problem, other));
        [frames.next(), frames.last()].into_iter().flatten().map(move |scope| (scope, [own, other]))
    });
    let partners = Lists::new(nest.nesting.len(), leaving.filter(|_| mirrors).collect::<Vec<_>>().into_iter());
    nest.arrangement(&partners)
}

/// Starts from the given bodies of the nodes, and lets `part` move those of each cluster, from the innermost outwards.
pub fn enclose(problem: &Problem, bodies: &PerBody<Body>, part: impl Fn(&PerBody<Body>, &mut Places)) -> Arrangement {
    let mut nest = Nest::new(problem, bodies);
    for scope in nest.inside_out() {
        let network = Network::new(std::mem::take(&mut nest.scopes[scope].bodies), std::iter::empty());
        let mut places = network.bodies.iter().map(|body| body.start.unwrap_or_default()).collect();
        part(&network.bodies, &mut places);
        nest.close(scope, &network, places, true);
    }
    nest.arrangement(&Lists::default())
}

/// A frame stays where the pins in it say, unless it meets something else that is pinned.
fn free_colliding_frames(bodies: &mut PerBody<Body>) {
    let rect = |body: &Body| body.start.filter(|_| body.is_pinned).map(|at| body.rect(at));
    let pinned = BoxIndex::new(bodies.entries().filter_map(|(id, body)| Some((rect(body)?, id))));
    for body in bodies.iter_mut().filter(|body| body.is_frame) {
        if rect(body).is_some_and(|rect| pinned.overlapping(rect).nth(1).is_some()) {
            (body.start, body.is_pinned) = (None, false);
        }
    }
}

/// The members of one cluster, or of the whole graph.
#[derive(Clone, Default)]
struct Members {
    bodies: PerBody<Body>,
    places: Places,
    /// Around the bodies, and with the margin and title around that. `None` without any.
    bounds: Option<(Rect, Rect)>,
    /// What they are in the cluster around them.
    body: BodyId,
    may_mirror: bool,
}

struct Nest<'a> {
    problem: &'a Problem,
    nesting: Nesting,
    scopes: IndexVec<Scope, Members>,
    /// What each node is in its own cluster.
    body_of: IndexVec<NodeId, BodyId>,
}

impl<'a> Nest<'a> {
    fn new(problem: &'a Problem, bodies: &PerBody<Body>) -> Self {
        let nesting = Nesting::of(problem);
        let mut scopes: IndexVec<Scope, Members> = IndexVec::filled(Members::default(), nesting.len());
        let nodes = NodeId::all(problem.nodes.len()).zip(bodies);
        let body_of = nodes.map(|(node, &body)| scopes[home(problem, node)].bodies.push(body)).collect();
        Self { problem, nesting, scopes, body_of }
    }

    fn inside_out(&self) -> impl Iterator<Item = Scope> + use<> {
        self.nesting.clusters().rev().chain([ROOT])
    }

    /// The member of `scope` that is the node, or holds it.
    fn member(&self, node: NodeId, scope: Scope) -> BodyId {
        let outermost = crossed(&self.nesting, home(self.problem, node), scope).last();
        outermost.map_or(self.body_of[node], |inner| self.scopes[inner].body)
    }

    fn link(&self, edge: &Edge, scope: Scope) -> Link {
        let nodes = [edge.tail.node, edge.head.node];
        let link = Link::of(self.problem, edge, nodes.map(|node| self.member(node, scope)));
        if nodes.iter().all(|&node| home(self.problem, node) == scope) {
            return link;
        }
        // Ports and fans of labels are those of nodes, not of the frames around them.
        Link { docks: None, breadth: 0.0, ..link }
    }

    /// Makes a placed cluster a member of its parent, which starts where it is if it `has_start`.
    fn close(&mut self, scope: Scope, network: &Network, places: Places, has_start: bool) {
        let content = network.bounds(&places);
        self.scopes[scope].places = places;
        let Some(cluster) = nesting::cluster(scope).filter(|_| !network.bodies.is_empty()) else { return };
        let cluster = &self.problem.clusters[cluster.index()];
        let frame = frame_around(cluster, content);
        let body = Body {
            half: frame.grown(FRAME_ROOM).max - frame.centre(),
            is_round: false,
            start: has_start.then_some(frame.centre()),
            is_pinned: network.has_pins(),
            is_root: network.bodies.iter().any(|body| body.is_root),
            is_frame: true,
            sort_value: cluster.sort_value,
        };
        self.scopes[scope].bounds = Some((content, frame));
        self.scopes[scope].body = self.scopes[self.nesting.parent(scope)].bodies.push(body);
    }

    /// Carries the places of each cluster into the whole, from the outside in. On the way, a cluster is mirrored if
    /// that brings its members nearer to their `partners` outside it.
    fn arrangement(mut self, partners: &Lists<[NodeId; 2], Scope>) -> Arrangement {
        let mut shifts: IndexVec<Scope, Point> = IndexVec::filled(Point::default(), self.nesting.len());
        let mut frames = vec![None; self.problem.clusters.len()];
        for ((scope, cluster), placed) in self.nesting.clusters().zip(&self.problem.clusters).zip(&mut frames) {
            let Some((content, frame)) = self.scopes[scope].bounds else { continue };
            let outer = self.nesting.parent(scope);
            shifts[scope] = shifts[outer] + self.scopes[outer].places[self.scopes[scope].body] - frame.centre();
            if self.scopes[scope].may_mirror {
                self.face_partners(scope, content.centre(), &partners[scope], &shifts);
            }
            let rect = frame.shifted(shifts[scope]);
            let title = cluster.title.map(|title| titles::place(title, rect, Direction::Down, std::iter::empty()));
            *placed = Some(Frame { rect, title });
        }
        let centre = |(node, &body)| {
            let scope = home(self.problem, node);
            shifts[scope] + self.scopes[scope].places[body]
        };
        Arrangement { centres: self.body_of.entries().map(centre).collect(), frames }
    }

    /// `shifts` are known for the clusters up to `scope`. A partner in a later one is taken to lie in its middle.
    fn face_partners(
        &mut self,
        scope: Scope,
        middle: Point,
        partners: &[[NodeId; 2]],
        shifts: &IndexVec<Scope, Point>,
    ) {
        let mut agreement = Point::default();
        for &[own, other] in partners {
            let mut around = self.nesting.outwards(home(self.problem, other));
            let known = around.find(|&cluster| cluster < scope).unwrap_or(ROOT);
            let target = shifts[known] + self.scopes[known].places[self.member(other, known)];
            let way = (target - shifts[scope] - middle).unit();
            let offset = self.scopes[scope].places[self.member(own, scope)] - middle;
            agreement = agreement + Point::new(offset.x * way.x, offset.y * way.y);
        }
        let keeps_top = self.problem.settings.spacing.descent.is_some();
        for at in self.scopes[scope].places.iter_mut() {
            at.x = if agreement.x < 0.0 { 2.0 * middle.x - at.x } else { at.x };
            at.y = if agreement.y < 0.0 && !keeps_top { 2.0 * middle.y - at.y } else { at.y };
        }
    }
}

fn frame_around(cluster: &Cluster, content: Rect) -> Rect {
    let mut frame = content.grown(cluster.margin);
    if let Some(title) = cluster.title {
        let lacking = (title.size.width - frame.size().width).max(0.0) / 2.0;
        (frame.min.x, frame.max.x) = (frame.min.x - lacking, frame.max.x + lacking);
        if title.at_bottom { frame.max.y += title.size.height } else { frame.min.y -= title.size.height }
    }
    frame
}
