//! Places the labels that have no room of their own: each at the nearest of a series of places that is clear.

use super::spatial_index::SpatialIndex;
use crate::geometry::bezier;
use crate::geometry::{Point, Rect, Size};
use crate::layout::problem::{Edge, Problem};
use crate::layout::solution::{Layout, Route};

/// Between a label and what it belongs to.
const GAP: f64 = 2.0;
/// Ever further out, in points.
const DISTANCES: [f64; 9] = [0.0, 6.0, 12.0, 20.0, 30.0, 44.0, 62.0, 90.0, 130.0];
/// Round a point, the top left first.
const WAYS: [(f64, f64); 8] = [(-1., -1.), (1., -1.), (-1., 0.), (1., 0.), (0., -1.), (0., 1.), (-1., 1.), (1., 1.)];
const LAST_RESORT_RINGS: u32 = 12;
/// Graphviz's defaults for `labelangle`, in degrees, and the unit of `labeldistance`.
const LABEL_ANGLE: f64 = -25.0;
const LABEL_DISTANCE: f64 = 10.0;

/// For a label inside a cluster at whose frame its edge ends.
const TRESPASS: f64 = 500.0;

#[derive(Clone, Copy)]
struct Candidate {
    centre: Point,
    /// How much worse than the best it is. A negative price marks the author's own, which stands unless it covers a box.
    price: f64,
    /// Just off the edge, on the label's side.
    foot: Point,
}

pub fn place_floating(problem: &Problem, layout: &mut Layout) {
    let floats = |(edge, route): (&Edge, &Route)| {
        [edge.tail.label, edge.head.label, edge.outside_label, edge.label.filter(|_| route.label.is_none())]
            .iter()
            .any(Option::is_some)
    };
    if !problem.edges.iter().zip(&layout.edges).any(floats)
        && problem.nodes.iter().all(|node| node.outside_label.is_none())
    {
        return;
    }
    let mut drawn = survey(problem, layout);
    let mut line = Vec::new();
    for (edge, route) in problem.edges.iter().zip(&mut layout.edges).filter(|(edge, route)| floats((edge, route))) {
        let frames = [&edge.tail, &edge.head].map(|end| layout.clusters[end.cluster?.index()].map(|frame| frame.rect));
        let mut place = |size: Size, mut candidates: Vec<Candidate>| {
            for candidate in &mut candidates {
                let trespasses =
                    frames.iter().flatten().any(|frame| frame.overlaps(Rect::around(candidate.centre, size)));
                candidate.price += if trespasses { TRESPASS } else { 0.0 };
            }
            settle(&mut drawn, size, candidates)
        };
        line.clear();
        line.extend(route.tail_tip.into_iter().chain(bezier::flatten(&route.curve)).chain(route.head_tip));
        if route.label.is_none() {
            route.label = edge.label.map(|size| place(size, along_middle(&line, size)));
        }
        route.tail_label = edge.tail.label.map(|size| place(size, near_start(edge, &line, size)));
        line.reverse();
        route.head_label = edge.head.label.map(|size| place(size, near_start(edge, &line, size)));
        route.outside_label = edge.outside_label.map(|size| place(size, along_middle(&line, size)));
    }
    for (node, place) in problem.nodes.iter().zip(&mut layout.nodes) {
        place.outside_label =
            node.outside_label.map(|size| settle(&mut drawn, size, around(place.centre, node.size, size)));
    }
}

fn survey(problem: &Problem, layout: &Layout) -> SpatialIndex {
    /// The cells that all lines, or all boxes, may take together.
    const MOST_CELLS: f64 = 1e6;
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
    let mut drawn = SpatialIndex::new((length / MOST_CELLS).max(longest / 32.0).max(48.0));
    for (edge, route) in problem.edges.iter().zip(&layout.edges).filter(|(edge, _)| !edge.invisible) {
        let line: Vec<Point> = bezier::flatten(&route.curve).collect();
        line.windows(2).for_each(|pair| drawn.add_line(pair[0], pair[1]));
        for (tip, base) in [(route.tail_tip, line.first()), (route.head_tip, line.last())] {
            if let (Some(tip), Some(&base)) = (tip, base) {
                let barb = (tip - base).perpendicular() * 0.35;
                [base + barb, base - barb].into_iter().for_each(|corner| drawn.add_line(corner, tip));
            }
        }
        if let (Some(centre), Some(size)) = (route.label, edge.label) {
            drawn.add_box(Rect::around(centre, size));
        }
    }
    for (cluster, frame) in problem.clusters.iter().zip(&layout.clusters) {
        let Some(frame) = frame else { continue };
        let Rect { min, max } = frame.rect;
        for corner in [Point::new(min.x, max.y), Point::new(max.x, min.y)] {
            [min, max].into_iter().for_each(|other| drawn.add_line(corner, other));
        }
        if let (Some(centre), Some(title)) = (frame.title, cluster.title) {
            drawn.add_box(Rect::around(centre, title.size).grown(-3.0));
        }
    }
    for (node, place) in problem.nodes.iter().zip(&layout.nodes).filter(|(node, _)| !node.invisible) {
        drawn.add_box(Rect::around(place.centre, node.size));
    }
    drawn
}

/// Takes the cheapest candidate. If all cover something, it looks further and further round the first.
fn settle(drawn: &mut SpatialIndex, size: Size, mut candidates: Vec<Candidate>) -> Point {
    candidates.sort_by(|a, b| a.price.total_cmp(&b.price));
    let first = candidates[0];
    let further = (1..=LAST_RESORT_RINGS).flat_map(|ring| {
        let reach = f64::from(ring) * 0.6;
        let step = move |(x, y): (f64, f64)| Point::new(x * size.width.max(24.0), y * size.height.max(24.0)) * reach;
        WAYS.map(|way| Candidate {
            centre: first.centre + step(way),
            price: 2.0 * DISTANCES[8] + 20.0 * reach,
            ..first
        })
    });
    let mut best = (first.centre, f64::INFINITY);
    for Candidate { centre, price, foot } in candidates.into_iter().chain(further) {
        if price < best.1 {
            let (covers_box, cost) = drawn.cost(Rect::around(centre, size).grown(-0.5));
            let cost = if price < 0.0 && !covers_box { price } else { price.max(0.0) + cost };
            if cost < best.1 {
                let cost = if cost < 0.0 { cost } else { cost + drawn.cost_between(foot, centre) };
                best = if cost < best.1 { (centre, cost) } else { best };
            }
        }
    }
    drawn.add_box(Rect::around(best.0, size));
    best.0
}

/// Half of how far a box of `size` reaches along `way`.
fn extent(size: Size, way: Point) -> f64 {
    (way.x.abs() * size.width + way.y.abs() * size.height) / 2.0
}

fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The point at `distance` along the line, and the line's direction there.
fn walk(line: &[Point], mut distance: f64) -> (Point, Point) {
    let mut reached = (line[0], Point::new(0.0, 1.0));
    for pair in line.windows(2).filter(|pair| pair[0] != pair[1]) {
        let (length, way) = (pair[0].distance(pair[1]), (pair[1] - pair[0]).unit());
        reached = (pair[0] + way * distance.min(length), way);
        distance -= length;
        if distance <= 0.0 {
            break;
        }
    }
    reached
}

fn either_side((point, way): (Point, Point), size: Size, price: f64) -> impl Iterator<Item = Candidate> {
    [(way.perpendicular(), 0.0), (-way.perpendicular(), 1.0)].into_iter().flat_map(move |(side, second)| {
        DISTANCES.map(|out| Candidate {
            centre: point + side * (extent(size, side) + GAP + out),
            price: price + second + 2.0 * out,
            foot: point + side * (GAP + 2.0),
        })
    })
}

fn along_middle(line: &[Point], size: Size) -> Vec<Candidate> {
    let length = length(line);
    let shares = [0.5f64, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].into_iter();
    shares.flat_map(|share| either_side(walk(line, share * length), size, (share - 0.5).abs() * 60.0)).collect()
}

fn near_start(edge: &Edge, line: &[Point], size: Size) -> Vec<Candidate> {
    let way = walk(line, 1.0).1;
    let first = extent(size, way) + GAP;
    // Past the middle it would seem to belong to the other end, unless the author wants it there.
    let most =
        if edge.label_distance.is_some() { length(line) - 2.0 * first } else { 0.4 * length(line) - first }.max(0.0);
    let along = DISTANCES[..7]
        .iter()
        .filter(|&&further| further <= most)
        .flat_map(|&further| either_side(walk(line, first + further), size, further));
    let mut candidates: Vec<Candidate> = along.collect();
    if edge.label_angle.is_some() || edge.label_distance.is_some() {
        let (sine, cosine) = edge.label_angle.unwrap_or(LABEL_ANGLE).to_radians().sin_cos();
        let ray = way * cosine - way.perpendicular() * sine;
        let distance = LABEL_DISTANCE * edge.label_distance.unwrap_or(1.0);
        let asked_for = line[0] + ray * distance;
        candidates.iter_mut().for_each(|candidate| candidate.price = 2.0 * candidate.centre.distance(asked_for));
        let own =
            |&further: &f64| Candidate { centre: asked_for + ray * further, price: further - 100.0, foot: asked_for };
        candidates.extend(DISTANCES[..4].iter().map(own));
    }
    candidates
}

fn around(middle: Point, node: Size, size: Size) -> Vec<Candidate> {
    let ring = |out: f64| {
        let reach = Point::new((node.width + size.width) / 2.0 + out, (node.height + size.height) / 2.0 + out);
        WAYS.into_iter().enumerate().map(move |(rank, (x, y))| {
            let centre = middle + Point::new(x * (reach.x + if y == 0.0 { GAP } else { 0.0 }), y * reach.y);
            Candidate { centre, price: 2.0 * out + rank as f64, foot: centre }
        })
    };
    DISTANCES.into_iter().flat_map(ring).collect()
}
