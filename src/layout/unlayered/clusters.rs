//! Keeps clusters together and apart.

use super::network::{self, Body, BodyId, Link, Network, PerBody, Places};
use crate::geometry::{Point, Rect};
use crate::ids::{ClusterId, NodeId};
use crate::layout::problem::{Align, Cluster, Edge, Problem};
use crate::layout::solution::Frame;
use crate::support::index::{Id, IndexVec};

/// The room that an edge gets for each frame that it crosses, beyond the frame's margin.
const CROSSING_ROOM: f64 = 30.0;
/// The side of the square that a node takes in a cluster, beyond its own size.
const NODE_ROOM: f64 = 28.0;
/// From a hub to the members of its cluster, as a share of the side of the square that all of them take.
const SPOKE_SHARE: f64 = 0.42;

pub struct Arrangement {
    pub centres: Vec<Point>,
    pub frames: Vec<Option<Frame>>,
}

/// The clusters around a node, from the outermost in.
fn path(problem: &Problem, node: NodeId) -> Vec<ClusterId> {
    let parent = |cluster: &ClusterId| problem.clusters[cluster.index()].parent;
    let mut path: Vec<ClusterId> = std::iter::successors(problem.nodes[node.index()].cluster, parent).collect();
    path.reverse();
    path
}

/// The innermost cluster around both ends, and for each end the clusters within that one that hold it.
fn crossed(problem: &Problem, edge: &Edge) -> (Option<ClusterId>, [Vec<ClusterId>; 2]) {
    let [mut tail, mut head] = [&edge.tail, &edge.head].map(|end| path(problem, end.node));
    let shared = tail.iter().zip(&head).take_while(|(a, b)| a == b).count();
    let own = [tail.split_off(shared), head.split_off(shared)];
    (tail.pop(), own)
}

/// All nodes, and after them a hub for each cluster, which draws its members together. Edges between clusters are long.
pub fn with_hubs(problem: &Problem) -> Network {
    let mut bodies = network::bodies(problem);
    let mut areas: IndexVec<ClusterId, f64> = IndexVec::filled(0.0, problem.clusters.len());
    for (node, body) in NodeId::all(bodies.len()).zip(&bodies) {
        path(problem, node).into_iter().for_each(|cluster| areas[cluster] += (2.0 * body.radius() + NODE_ROOM).powi(2));
    }
    let hubs: IndexVec<ClusterId, Option<BodyId>> =
        areas.iter().map(|&area| (area > 0.0).then(|| bodies.push(Body::default()))).collect();
    let edges = problem.edges.iter().map(|edge| {
        let link = Link::of(edge, [&edge.tail, &edge.head].map(|end| BodyId::new(end.node.index())));
        let frames = crossed(problem, edge).1.concat();
        let more: f64 = frames.iter().map(|cluster| CROSSING_ROOM + problem.clusters[cluster.index()].margin).sum();
        Link { room: link.room + more, ..link }
    });
    let nodes = problem.nodes.iter().enumerate().map(|(index, node)| (Some(BodyId::new(index)), node.cluster));
    let members = nodes.chain(hubs.iter().copied().zip(problem.clusters.iter().map(|cluster| cluster.parent)));
    let spokes = members.filter_map(|(member, cluster)| {
        let length = Some(SPOKE_SHARE * areas[cluster?].sqrt());
        Some(Link { ends: [hubs[cluster?]?, member?], length, weight: 1.0, room: 0.0 })
    });
    Network::new(bodies, edges.chain(spokes))
}

/// The members of one cluster, or of the whole graph.
#[derive(Clone, Default)]
struct Scope {
    bodies: PerBody<Body>,
    links: Vec<Link>,
    places: Places,
    /// Around the places, and `None` without any.
    frame: Option<Rect>,
    /// What it is in the scope around it.
    body: BodyId,
}

/// Has each cluster placed on its own, and then as one body among its siblings. Bodies start at `starts` if those are
/// given, and then have no links.
pub fn nest(problem: &Problem, starts: Option<&[Point]>, place: impl Fn(&Network) -> Places) -> Arrangement {
    let number = |cluster: Option<ClusterId>| cluster.map_or(0, |cluster| cluster.index() + 1);
    let mut scopes = vec![Scope::default(); problem.clusters.len() + 1];
    let mut body_of: IndexVec<NodeId, BodyId> = IndexVec::default();
    for (index, (node, body)) in problem.nodes.iter().zip(&network::bodies(problem)).enumerate() {
        let start = starts.map(|starts| starts[index]).or(body.start);
        body_of.push(scopes[number(node.cluster)].bodies.push(Body { start, ..*body }));
    }
    let mut edges = vec![Vec::new(); scopes.len()];
    for edge in problem.edges.iter().filter(|_| starts.is_none()) {
        let (scope, own) = crossed(problem, edge);
        edges[number(scope)].push((edge, own.map(|clusters| clusters.first().copied())));
    }
    for scope in (0..scopes.len()).rev() {
        for &(edge, [tail, head]) in &edges[scope] {
            let body =
                |node, cluster: Option<_>| if cluster.is_some() { scopes[number(cluster)].body } else { body_of[node] };
            let link = Link::of(edge, [body(edge.tail.node, tail), body(edge.head.node, head)]);
            scopes[scope].links.push(link);
        }
        let Scope { bodies, links, .. } = std::mem::take(&mut scopes[scope]);
        let network = Network::new(bodies, links.into_iter());
        scopes[scope].places = place(&network);
        let Some(cluster) =
            scope.checked_sub(1).filter(|_| !network.bodies.is_empty()).map(|own| &problem.clusters[own])
        else {
            continue;
        };
        let frame = frame_around(cluster, network.bounds(&scopes[scope].places));
        let body = Body {
            half: frame.max - frame.centre(),
            is_round: false,
            start: Some(frame.centre()).filter(|_| starts.is_some() || network.has_pins()),
            is_pinned: network.has_pins(),
            is_root: network.bodies.iter().any(|body| body.is_root),
        };
        scopes[scope].frame = Some(frame);
        scopes[scope].body = scopes[number(cluster.parent)].bodies.push(body);
    }
    let mut shifts = vec![Point::default()];
    let frames = problem.clusters.iter().zip(&scopes[1..]).map(|(cluster, scope)| {
        let outer = number(cluster.parent);
        let shift = scope.frame.map(|frame| shifts[outer] + scopes[outer].places[scope.body] - frame.centre());
        shifts.push(shift.unwrap_or_default());
        Some(titled(cluster, scope.frame?.shifted(shift?)))
    });
    let frames = frames.collect();
    let homes = problem.nodes.iter().map(|node| number(node.cluster));
    let centres = homes.zip(&body_of).map(|(scope, &body)| shifts[scope] + scopes[scope].places[body]).collect();
    Arrangement { centres, frames }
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

fn titled(cluster: &Cluster, rect: Rect) -> Frame {
    let title = cluster.title.map(|title| {
        let within = Point::new(title.size.width, title.size.height) * 0.5;
        let x = match title.align {
            Align::Start => rect.min.x + within.x,
            Align::Centre => rect.centre().x,
            Align::End => rect.max.x - within.x,
        };
        Point::new(x, if title.at_bottom { rect.max.y - within.y } else { rect.min.y + within.y })
    });
    Frame { rect, title }
}
