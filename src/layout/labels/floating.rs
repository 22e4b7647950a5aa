//! Gives each label the best of a series of places: clear of what is drawn, and plainly nearest to its own edge or node.
//!
//! A label for which the engine kept room stays there, unless that turned out crowded.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::candidates::{self, AMBIGUITY, Candidate, DISTANCE_PRICE, DISTANCES, LEAD, WAYS};
use super::spatial_index::SpatialIndex;
use crate::geometry::{Point, Rect, Size, bezier};
use crate::ids::{EdgeId, NodeId};
use crate::layout::problem::{Edge, End, Node, Problem};
use crate::layout::solution::Layout;
use crate::support::index::Id;
use crate::support::sorting::Sorting;

const LAST_RESORT_RINGS: u32 = 12;
/// The places that all labels together may try, once they cover no box; and that each may at the least.
const TRIALS: usize = 1500;
const LEAST_TRIALS: usize = 4;
/// Penalties, in the unit of a candidate's price: for covering a box or a line, for lying in a cluster at whose frame
/// the edge ends, and for leaving the room that was kept.
const COVERING_BOX: f64 = 1000.0;
const COVERING_LINE: f64 = 90.0;
const TRESPASSING: f64 = 500.0;
const MOVING: f64 = 6.0;
/// Labels that come closer to a box read as part of it.
const AIR: f64 = 3.0;

pub fn place_floating(problem: &Problem, layout: &mut Layout) {
    let has_label = |edge: &Edge| edge.label.or(edge.outside_label).or(edge.tail.label).or(edge.head.label).is_some();
    if !problem.edges.iter().any(has_label) && problem.nodes.iter().all(|node| node.outside_label.is_none()) {
        return;
    }
    let mut drawn = survey(problem, layout);
    let mut line = Vec::new();
    let trials = LEAST_TRIALS + TRIALS / (1 + problem.edges.iter().filter(|edge| has_label(edge)).count());
    let edges = problem.edges.iter().zip(&mut layout.edges).enumerate();
    for (index, (edge, route)) in edges.filter(|(_, (edge, _))| has_label(edge)) {
        let frames = [&edge.tail, &edge.head].map(|end| layout.clusters[end.cluster?.index()].map(|frame| frame.rect));
        let label = |size: Size| Label { size, edge: Some(EdgeId::new(index)), host: None, frames, trials };
        line.clear();
        line.extend(route.tail_tip.into_iter().chain(bezier::flatten(&route.curve)).chain(route.head_tip));
        route.label = edge.label.map(|size| match route.label {
            Some(kept) if edge.invisible => kept,
            Some(kept) => label(size).reconsider(&mut drawn, kept, &line),
            None => label(size).settle(&mut drawn, candidates::along_middle(&line, size, 0.0)),
        });
        let mut place_at = |end: &End, line: &[Point]| {
            let size = end.label?;
            // An author who says where the label goes may want it nearer to another node.
            let has_host = end.cluster.is_none() && edge.label_distance.or(edge.label_angle).is_none();
            let centre = layout.nodes[end.node.index()].centre;
            let host = has_host.then(|| Host { id: end.node, node: &problem.nodes[end.node.index()], centre });
            Some(Label { host, ..label(size) }.settle(&mut drawn, candidates::near_start(edge, line, size)))
        };
        route.tail_label = place_at(&edge.tail, &line);
        line.reverse();
        route.head_label = place_at(&edge.head, &line);
        route.outside_label =
            edge.outside_label.map(|size| label(size).settle(&mut drawn, candidates::along_middle(&line, size, 0.0)));
    }
    place_beside_nodes(problem, layout, &mut drawn);
}

/// All labels try first the side that suits the most of them, since a reader pairs them with their nodes by that rule.
fn place_beside_nodes(problem: &Problem, layout: &mut Layout, drawn: &mut SpatialIndex) {
    let nodes = NodeId::all(problem.nodes.len()).zip(&problem.nodes).zip(&layout.nodes);
    let labelled = nodes.filter_map(|((id, node), place)| {
        let host = Host { id, node, centre: place.centre };
        Some((
            host,
            Label { size: node.outside_label?, edge: None, host: Some(host), frames: [None; 2], trials: TRIALS },
        ))
    });
    let labels: Vec<(Host, Label)> = labelled.collect();
    let mut ways = WAYS;
    ways.order_by_cached_key(|&way| {
        let is_flawed = |(host, label): &&(Host, Label)| {
            let nearest = candidates::beside(host.node, host.centre, label.size, way, 0.0);
            label.cost(drawn, nearest, f64::INFINITY) > MOVING
        };
        labels.iter().filter(is_flawed).count()
    });
    for (host, label) in &labels {
        let ring = |out: f64| {
            ways.into_iter().zip(0..).map(move |(way, rank)| {
                let candidate = candidates::beside(host.node, host.centre, label.size, way, out);
                Candidate { price: candidate.price + f64::from(rank), ..candidate }
            })
        };
        let centre = label.settle(drawn, DISTANCES.into_iter().flat_map(ring).collect());
        layout.nodes[host.id.index()].outside_label = Some(centre);
    }
}

fn survey(problem: &Problem, layout: &Layout) -> SpatialIndex {
    /// The cells that a line may take on average.
    const MOST_CELLS: f64 = 10.0;
    let sizes = problem.nodes.iter().flat_map(|node| [Some(node.size), node.outside_label]);
    let labels =
        problem.edges.iter().flat_map(|edge| [edge.label, edge.outside_label, edge.head.label, edge.tail.label]);
    let longest = sizes.chain(labels).flatten().map(|size| size.width.max(size.height)).fold(0.0, f64::max);
    let frames =
        layout.clusters.iter().flatten().map(|frame| 2.0 * (frame.rect.size().width + frame.rect.size().height));
    let length: f64 = layout
        .edges
        .iter()
        .flat_map(|route| route.curve.windows(2))
        .map(|pair| pair[0].distance(pair[1]))
        .chain(frames)
        .sum();
    let mut drawn = SpatialIndex::new(
        (length / MOST_CELLS / (layout.edges.len() + layout.clusters.len() + 50) as f64).max(longest / 32.0).max(64.0),
    );
    let mut line = Vec::new();
    for (index, (edge, route)) in
        problem.edges.iter().zip(&layout.edges).enumerate().filter(|(_, (edge, _))| !edge.invisible)
    {
        let owner = Some(EdgeId::new(index));
        line.clear();
        bezier::flatten(&route.curve).for_each(|point| line.push(point));
        line.windows(2).for_each(|pair| drawn.add_line(pair[0], pair[1], owner));
        for (tip, base) in [(route.tail_tip, line.first()), (route.head_tip, line.last())] {
            if let (Some(tip), Some(&base)) = (tip, base) {
                let barb = (tip - base).perpendicular() * 0.35;
                [base + barb, base - barb].into_iter().for_each(|corner| drawn.add_line(corner, tip, owner));
            }
        }
        if let (Some(centre), Some(size)) = (route.label, edge.label) {
            drawn.add_box(Rect::around(centre, size), None);
        }
    }
    for (cluster, frame) in problem.clusters.iter().zip(&layout.clusters) {
        let Some(frame) = frame else { continue };
        let Rect { min, max } = frame.rect;
        for corner in [Point::new(min.x, max.y), Point::new(max.x, min.y)] {
            [min, max].into_iter().for_each(|other| drawn.add_line(corner, other, None));
        }
        if let (Some(centre), Some(title)) = (frame.title, cluster.title) {
            drawn.add_box(Rect::around(centre, title.size).grown(-3.0), None);
        }
    }
    for (index, (node, place)) in
        problem.nodes.iter().zip(&layout.nodes).enumerate().filter(|(_, (node, _))| !node.invisible)
    {
        drawn.add_box(Rect::around(place.centre, node.size), Some(NodeId::new(index)));
    }
    drawn
}

/// The node that a label names, or at which its end of an edge is.
#[derive(Clone, Copy)]
struct Host<'a> {
    id: NodeId,
    node: &'a Node,
    centre: Point,
}

struct Label<'a> {
    size: Size,
    edge: Option<EdgeId>,
    host: Option<Host<'a>>,
    /// Of the clusters at which its edge ends.
    frames: [Option<Rect>; 2],
    trials: usize,
}

impl Label<'_> {
    /// `line` is its edge.
    fn reconsider(&self, drawn: &mut SpatialIndex, kept: Point, line: &[Point]) -> Point {
        let rect = Rect::around(kept, self.size);
        drawn.remove_box(rect);
        let gap = line.windows(2).map(|pair| rect.distance_to(pair[0], pair[1])).fold(f64::INFINITY, f64::min);
        let kept = Candidate { gap, price: DISTANCE_PRICE * (gap - LEAD).max(0.0), ..Candidate::at(kept) };
        if self.cost(drawn, kept, f64::INFINITY) <= MOVING {
            drawn.add_box(rect, None);
            return kept.centre;
        }
        self.settle(drawn, [kept].into_iter().chain(candidates::along_middle(line, self.size, MOVING)).collect())
    }

    /// Takes the cheapest candidate. If all cover something, it looks further and further round the first.
    fn settle(&self, drawn: &mut SpatialIndex, candidates: Vec<Candidate>) -> Point {
        // Few are tried, so they are not all sorted. No price is negative, so their bits have their order.
        let keys = candidates.iter().enumerate().map(|(place, candidate)| Reverse((candidate.price.to_bits(), place)));
        let mut heap: BinaryHeap<_> = keys.collect();
        let mut cheapest = std::iter::from_fn(|| heap.pop().map(|Reverse((_, place))| candidates[place])).peekable();
        let (first, size) =
            (*cheapest.peek().expect("every label has a candidate"), self.size.at_least(Size::new(24.0, 24.0)));
        let further = (1..=LAST_RESORT_RINGS).flat_map(|ring| {
            let reach = f64::from(ring) * 0.6;
            WAYS.map(|(x, y)| Candidate {
                centre: first.centre + Point::new(x * size.width, y * size.height) * reach,
                price: DISTANCE_PRICE * DISTANCES[8] + 20.0 * reach,
                is_asked_for: false,
                ..first
            })
        });
        let mut best = (first.centre, f64::INFINITY);
        for (trial, candidate) in cheapest.chain(further).enumerate() {
            if candidate.price >= best.1 || (trial >= self.trials && best.1 < COVERING_BOX) {
                break;
            }
            let cost = self.cost(drawn, candidate, best.1);
            best = if cost < best.1 { (candidate.centre, cost) } else { best };
        }
        drawn.add_box(Rect::around(best.0, self.size), None);
        best.0
    }

    /// May be too low if it is more than `enough`.
    fn cost(&self, drawn: &SpatialIndex, candidate: Candidate, enough: f64) -> f64 {
        // An empty label must not be turned inside out.
        let rect = Rect::around(candidate.centre, self.size.at_least(Size::new(2.0, 2.0))).grown(-0.5);
        let clear_of_edges = candidate.gap.min(DISTANCES[2]) + LEAD;
        let to_host = |host: Host| candidates::gap_to(host.node, rect.shifted(-host.centre));
        let clear_of_nodes = self.host.map_or(0.0, |host| to_host(host).min(DISTANCES[4]) + LEAD);
        let found =
            drawn.surroundings(rect, clear_of_edges.max(clear_of_nodes), self.edge, self.host.map(|host| host.id));
        let trespasses = self.frames.iter().flatten().any(|frame| frame.overlaps(rect));
        let cost = candidate.price
            + f64::from(found.boxes) * COVERING_BOX
            + found.covered
            + f64::from(trespasses) * TRESPASSING;
        if candidate.is_asked_for || cost >= enough {
            return cost;
        }
        let among_edges = match self.edge {
            Some(_) => (clear_of_edges - found.other_edge).max(0.0) + (AIR - found.other_box).max(0.0),
            None => (LEAD - found.other_edge).max(0.0),
        };
        let ambiguity = among_edges + (clear_of_nodes - found.other_node).max(0.0);
        let cost = cost + COVERING_LINE * f64::from(found.lines).sqrt() + AMBIGUITY * ambiguity;
        let is_cut_off =
            cost < enough && candidate.foot != candidate.centre && drawn.separates(candidate.foot, candidate.centre);
        cost + f64::from(is_cut_off) * COVERING_LINE
    }
}
