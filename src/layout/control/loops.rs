//! Edges from a cluster to itself, which stand on the top or the bottom of its frame.
//!
//! The cluster is put in a further one, whose title is as large as the loops with their labels. So the engine keeps
//! room for them, and moves them aside for other edges.

use std::collections::BTreeMap;

use super::splice::{self, Tip};
use crate::geometry::{Point, Rect, Size};
use crate::ids::{ClusterId, EdgeId};
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::labels::LABEL_GAP;
use crate::layout::model::nesting::{self, Nesting};
use crate::layout::model::side::{DOWN, Side, UP};
use crate::layout::problem::{Align, Cluster, Edge, EdgeStyle, End, Title};
use crate::layout::solution::Route;
use crate::layout::{Error, Layout, Problem};

const LOOP: Size = Size::new(30.0, 24.0);
/// Beside each loop or its label, and between the loops and the corners of the frame.
const PADDING: f64 = 8.0;

type Loops = BTreeMap<ClusterId, Vec<EdgeId>>;

fn looped_cluster(edge: &Edge) -> Option<ClusterId> {
    edge.tail.cluster.filter(|_| edge.tail.cluster == edge.head.cluster)
}

pub fn around(problem: &Problem, lay_out: impl FnOnce(&Problem) -> Result<Layout, Error>) -> Result<Layout, Error> {
    let mut loops = Loops::new();
    for (index, edge) in problem.edges.iter().enumerate() {
        looped_cluster(edge).inspect(|&cluster| loops.entry(cluster).or_default().push(EdgeId::new(index)));
    }
    if loops.is_empty() {
        return lay_out(problem);
    }
    let (changed, numbers) = with_room(problem, &loops);
    let mut layout = lay_out(&changed)?;
    let mut routes = std::mem::take(&mut layout.edges).into_iter();
    let route = |edge| looped_cluster(edge).is_none().then(|| routes.next()).flatten().unwrap_or_default();
    layout.edges = problem.edges.iter().map(route).collect();
    let frames = std::mem::take(&mut layout.clusters);
    layout.clusters = numbers.iter().map(|number| frames[number.index()]).collect();
    let mut lanes = Vec::new();
    for (&cluster, edges) in &loops {
        let (Some(outer), Some(frame)) =
            (frames[numbers[cluster.index()].index() - 1], &mut layout.clusters[cluster.index()])
        else {
            continue;
        };
        let at_bottom =
            changed.clusters[numbers[cluster.index()].index() - 1].title.is_some_and(|title| title.at_bottom);
        let side = if at_bottom { DOWN } else { UP };
        let is_lane = problem.settings.lanes && problem.clusters[cluster.index()].parent.is_none();
        if is_lane {
            frame.rect = outer.rect;
            *[&mut frame.rect.min.y, &mut frame.rect.max.y][side] -= side.sign() * room(problem, edges).height;
        }
        draw(problem, edges, frame.rect, side, outer.title.unwrap_or(frame.rect.centre()).x, &mut layout.edges);
        lanes.extend(is_lane.then_some(cluster));
    }
    splice::place_titles(problem, &mut layout, lanes);
    splice::place_labels(problem, &mut layout);
    Ok(layout)
}

/// The problem without the loops, and the new number of each cluster. One with loops comes right after its new parent.
fn with_room(problem: &Problem, loops: &Loops) -> (Problem, Vec<ClusterId>) {
    let nesting = Nesting::of(problem);
    let (mut changed, mut numbers) = (Problem { clusters: Vec::new(), ..problem.clone() }, Vec::<ClusterId>::new());
    for (index, cluster) in problem.clusters.iter().enumerate() {
        let mut parent = cluster.parent.map(|parent| numbers[parent.index()]);
        if let Some(edges) = loops.get(&ClusterId::new(index)) {
            let title = Some(Title {
                size: room(problem, edges),
                at_bottom: is_bottom_quieter(problem, &nesting, ClusterId::new(index)),
                may_change_side: false,
                align: Align::Centre,
            });
            changed.clusters.push(Cluster { parent, title, sort_value: cluster.sort_value, ..Cluster::default() });
            parent = Some(ClusterId::new(changed.clusters.len() - 1));
        }
        numbers.push(ClusterId::new(changed.clusters.len()));
        changed.clusters.push(Cluster { parent, ..cluster.clone() });
    }
    changed.edges.retain(|edge| looped_cluster(edge).is_none());
    let of_ends = changed.edges.iter_mut().flat_map(|edge| [&mut edge.tail.cluster, &mut edge.head.cluster]);
    let of_nodes = changed.nodes.iter_mut().map(|node| &mut node.cluster);
    let mentions = of_ends.chain(of_nodes).chain(changed.rank_sets.iter_mut().map(|set| &mut set.within));
    mentions.flatten().for_each(|cluster| *cluster = numbers[cluster.index()]);
    (changed, numbers)
}

/// Whether fewer edges cross the bottom of a cluster than its top.
fn is_bottom_quieter(problem: &Problem, nesting: &Nesting, cluster: ClusterId) -> bool {
    let holds = |end: &End| {
        nesting.contains(nesting::number(Some(cluster)), nesting::number(problem.nodes[end.node.index()].cluster))
    };
    let inflow: f64 =
        problem.edges.iter().map(|edge| f64::from(holds(&edge.head)) - f64::from(holds(&edge.tail))).sum();
    problem.direction().outward(Point::new(0.0, inflow)).y > 0.0
}

fn own_room(edge: &Edge) -> Size {
    let label = edge.label.unwrap_or_default();
    Size::new(LOOP.width.max(label.width) + 2.0 * PADDING, LOOP.height + LABEL_GAP + label.height)
}

fn room(problem: &Problem, edges: &[EdgeId]) -> Size {
    let sizes = edges.iter().map(|&edge| own_room(problem.edge(edge)));
    sizes.fold(Size::default(), |all, own| Size::new(all.width + own.width, all.height.max(own.height)))
}

/// The loops stand side by side around `middle`. On a narrow frame they move closer together than their labels.
fn draw(problem: &Problem, edges: &[EdgeId], frame: Rect, side: Side, middle: f64, routes: &mut [Route]) {
    let (width, base) = (room(problem, edges).width, [frame.min.y, frame.max.y][side]);
    let scale = (frame.size().width / width).min(1.0);
    let centre = middle.max(frame.min.x + scale * width / 2.0).min(frame.max.x - scale * width / 2.0);
    let mut left = -width / 2.0;
    for &id in edges {
        let (edge, route) = (problem.edge(id), &mut routes[id.index()]);
        let own = own_room(edge).width;
        let (offset, half) = (left + own / 2.0, (LOOP.width / 2.0).min(scale * own / 3.0));
        let at = |aside: f64, up: f64| {
            Point::new(centre + scale * offset + aside * half, base + side.sign() * up * LOOP.height)
        };
        route.curve = match problem.style() {
            EdgeStyle::Orthogonal | EdgeStyle::Polyline => rounding::through(
                &[at(-1.0, 0.0), at(-1.0, 1.0), at(1.0, 1.0), at(1.0, 0.0)],
                Rounding::Radius(edge.corner_radius),
            ),
            // A Bézier rises to three quarters of its controls.
            _ => vec![at(-0.8, 0.0), at(-1.4, 4.0 / 3.0), at(1.4, 4.0 / 3.0), at(0.8, 0.0)],
        };
        let x = offset + if scale < 1.0 { middle } else { centre };
        route.label =
            edge.label.map(|size| Point::new(x, base + side.sign() * (LOOP.height + LABEL_GAP + size.height / 2.0)));
        Tip::BOTH.into_iter().for_each(|tip| splice::continue_route(route, edge, tip, |_| ()));
        left += own;
    }
}
