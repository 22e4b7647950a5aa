//! Keeps clusters together and apart.

use super::network::{self, Body, BodyId, Link, Network, PerBody, Places};
use crate::geometry::{Point, Rect};
use crate::ids::NodeId;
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
        let link = Link::of(edge, [&edge.tail, &edge.head].map(|end| BodyId::new(end.node.index())));
        let [tail, head] = [&edge.tail, &edge.head].map(|end| home(problem, end.node));
        let frames = crossed(&nesting, tail, head).chain(crossed(&nesting, head, tail)).count();
        Link { room: link.room + CROSSING_ROOM * frames as f64, ..link }
    });
    let nodes = NodeId::all(problem.nodes.len()).map(|node| (Some(BodyId::new(node.index())), home(problem, node)));
    let members = nodes.chain(hubs.entries().map(|(scope, &hub)| (hub, nesting.parent(scope))));
    let spokes = members.filter_map(|(member, scope)| {
        let length = Some(SPOKE_SHARE * areas[scope].sqrt());
        Some(Link { ends: [hubs[scope]?, member?], length, weight: 1.0, room: 0.0 })
    });
    Network::new(bodies, edges.chain(spokes))
}

/// The members of one cluster, or of the whole graph.
#[derive(Clone, Default)]
struct Members {
    bodies: PerBody<Body>,
    places: Places,
    /// Around the places, and `None` without any.
    frame: Option<Rect>,
    /// What they are in the cluster around them.
    body: BodyId,
}

/// Has each cluster placed on its own, and then as one body among its siblings. Bodies start at `starts` if those are
/// given, and then have no links.
pub fn nest(problem: &Problem, starts: Option<&[Point]>, place: impl Fn(&Network) -> Places) -> Arrangement {
    let nesting = Nesting::of(problem);
    let mut scopes: IndexVec<Scope, Members> = IndexVec::filled(Members::default(), nesting.len());
    let mut body_of: IndexVec<NodeId, BodyId> = IndexVec::default();
    for (node, body) in NodeId::all(problem.nodes.len()).zip(&network::bodies(problem)) {
        let start = starts.map(|starts| starts[node.index()]).or(body.start);
        body_of.push(scopes[home(problem, node)].bodies.push(Body { start, ..*body }));
    }
    let common = |edge: &Edge| nesting.common(home(problem, edge.tail.node), home(problem, edge.head.node));
    let edges =
        Lists::new(nesting.len(), problem.edges.iter().filter(|_| starts.is_none()).map(|edge| (common(edge), edge)));
    for (scope, cluster) in nesting.clusters().rev().chain([ROOT]).map(|scope| (scope, nesting::cluster(scope))) {
        let bodies = std::mem::take(&mut scopes[scope].bodies);
        let body =
            |node| crossed(&nesting, home(problem, node), scope).last().map_or(body_of[node], |own| scopes[own].body);
        let links = edges[scope].iter().map(|edge| Link::of(edge, [edge.tail.node, edge.head.node].map(body)));
        let network = Network::new(bodies, links);
        scopes[scope].places = place(&network);
        let Some(cluster) = cluster.filter(|_| !network.bodies.is_empty()) else { continue };
        let frame = frame_around(&problem.clusters[cluster.index()], network.bounds(&scopes[scope].places));
        let body = Body {
            half: frame.grown(FRAME_ROOM).max - frame.centre(),
            is_round: false,
            start: Some(frame.centre()).filter(|_| starts.is_some() || network.has_pins()),
            is_pinned: network.has_pins(),
            is_root: network.bodies.iter().any(|body| body.is_root),
        };
        scopes[scope].frame = Some(frame);
        scopes[scope].body = scopes[nesting.parent(scope)].bodies.push(body);
    }
    let mut shifts: IndexVec<Scope, Point> = IndexVec::filled(Point::default(), nesting.len());
    let frames = nesting.clusters().zip(&problem.clusters).map(|(scope, cluster)| {
        let (outer, frame) = (nesting.parent(scope), scopes[scope].frame?);
        shifts[scope] = shifts[outer] + scopes[outer].places[scopes[scope].body] - frame.centre();
        let rect = frame.shifted(shifts[scope]);
        Some(Frame {
            rect,
            title: cluster.title.map(|title| titles::place(title, rect, Direction::Down, std::iter::empty())),
        })
    });
    let frames = frames.collect();
    let centre = |(node, &body)| shifts[home(problem, node)] + scopes[home(problem, node)].places[body];
    Arrangement { centres: body_of.entries().map(centre).collect(), frames }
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
