//! The places that a label could take, each with how much worse than the best it is.

use super::LABEL_GAP;
use crate::geometry::{Point, Rect, Size};
use crate::layout::problem::{Edge, Node};

/// Ever further out, in points.
pub const DISTANCES: [f64; 9] = [0.0, 5.0, 11.0, 20.0, 30.0, 44.0, 62.0, 90.0, 130.0];
/// Round a point, the top left first.
pub const WAYS: [(f64, f64); 8] =
    [(-1., -1.), (1., -1.), (-1., 0.), (1., 0.), (0., -1.), (0., 1.), (-1., 1.), (1., 1.)];
/// What each point between a label and its edge or node costs. All prices are in points along the edge.
pub const DISTANCE_PRICE: f64 = 3.0;
/// In points: what a label does not belong to should be this much further from it than its owner. More makes the owner
/// plainer, and moves more labels from their usual place.
pub const LEAD: f64 = 7.0;
/// What each point short of that lead costs.
pub const AMBIGUITY: f64 = 5.0;
/// What it costs to slide a label from the middle of its edge to an end.
const SLIDE_PRICE: f64 = 30.0;
/// Graphviz's defaults for `labelangle`, in degrees, and the unit of `labeldistance`.
const LABEL_ANGLE: f64 = -25.0;
const LABEL_DISTANCE: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub centre: Point,
    pub price: f64,
    /// From the label to its edge or node.
    pub gap: f64,
    /// Just off the edge, on the label's side.
    pub foot: Point,
    /// The author asked for this place, so it stands unless it covers a box.
    pub is_asked_for: bool,
}

impl Candidate {
    pub fn at(centre: Point) -> Self {
        Self { centre, price: 0.0, gap: LABEL_GAP, foot: centre, is_asked_for: false }
    }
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
    let mut reached = (line[0], Point::new(0.0, 1.0), 0.0);
    for pair in line.windows(2).filter(|pair| pair[0] != pair[1]) {
        let length = pair[0].distance(pair[1]);
        reached = (pair[0], pair[1] - pair[0], distance.min(length));
        distance -= length;
        if distance <= 0.0 {
            break;
        }
    }
    let way = reached.1.unit();
    (reached.0 + way * reached.2, way)
}

fn either_side((point, way): (Point, Point), size: Size, price: f64) -> impl Iterator<Item = Candidate> {
    // Above a level stretch, and right of an upright one, is where a reader looks first.
    let first =
        if way.perpendicular().dot(Point::new(1.0, -1.0)) > 0.0 { way.perpendicular() } else { -way.perpendicular() };
    [(first, 0.0), (-first, 1.0)].into_iter().flat_map(move |(side, second)| {
        // Of a slanting edge it is the nearest corner that stands by this point, not the middle.
        let soft_sign = |value: f64| (4.0 * value).clamp(-1.0, 1.0);
        let corner = Point::new(soft_sign(side.x) * size.width, soft_sign(side.y) * size.height) * 0.5;
        let touching = corner + side * (extent(size, side) - corner.dot(side));
        DISTANCES.map(|out| Candidate {
            centre: point + touching + side * (LABEL_GAP + out),
            price: price + second + DISTANCE_PRICE * out,
            gap: LABEL_GAP + out,
            foot: point + side * (LABEL_GAP + 2.0),
            is_asked_for: false,
        })
    })
}

pub fn along_middle(line: &[Point], size: Size, least_price: f64) -> Vec<Candidate> {
    let length = length(line);
    let shares = [0.5f64, 0.43, 0.57, 0.36, 0.64, 0.28, 0.72, 0.2, 0.8, 0.12, 0.88].into_iter();
    let price = |share: f64| least_price + (2.0 * share - 1.0).abs() * SLIDE_PRICE;
    let mut all = Vec::with_capacity(2 * DISTANCES.len() * shares.len());
    let candidates = shares.flat_map(|share| either_side(walk(line, share * length), size, price(share)));
    candidates.for_each(|candidate| all.push(candidate));
    all
}

pub fn near_start(edge: &Edge, line: &[Point], size: Size) -> Vec<Candidate> {
    let way = walk(line, 1.0).1;
    let first = extent(size, way) * (1.0 - 4.0 * way.x.abs().min(way.y.abs())).max(0.0) + LABEL_GAP;
    // Past the middle it would seem to belong to the other end, unless the author wants it there.
    let most =
        if edge.label_distance.is_some() { length(line) - 2.0 * first } else { 0.4 * length(line) - first }.max(0.0);
    let along = DISTANCES[..7]
        .iter()
        .filter(|&&further| further <= most)
        .flat_map(|&further| either_side(walk(line, first + further), size, further));
    let mut candidates: Vec<Candidate> = along.collect();
    // The two ends of a loop or a short edge are close enough to be taken for each other.
    for candidate in &mut candidates {
        let rect = Rect::around(candidate.centre, size);
        let [own, other] = [line[0], line[line.len() - 1]].map(|tip| distance(rect, tip));
        candidate.price += AMBIGUITY * (own + LEAD - other).max(0.0);
    }
    if edge.label_angle.is_some() || edge.label_distance.is_some() {
        let (sine, cosine) = edge.label_angle.unwrap_or(LABEL_ANGLE).to_radians().sin_cos();
        let ray = way * cosine - way.perpendicular() * sine;
        let asked_for = line[0] + ray * (LABEL_DISTANCE * edge.label_distance.unwrap_or(1.0));
        for candidate in &mut candidates {
            candidate.price = DISTANCES[3] + 2.0 * candidate.centre.distance(asked_for);
        }
        let own = |&further: &f64| Candidate {
            price: further,
            is_asked_for: true,
            ..Candidate::at(asked_for + ray * further)
        };
        candidates.extend(DISTANCES[..4].iter().map(own));
    }
    candidates
}

/// Beside a node whose centre is `middle`, towards one of the `WAYS`, and `out` further than it need be.
pub fn beside(node: &Node, middle: Point, size: Size, (x, y): (f64, f64), out: f64) -> Candidate {
    let both = node.size.plus(size);
    let reach = Point::new(both.width / 2.0 + out, both.height / 2.0 + out);
    let offset = Point::new(x * (reach.x + if y == 0.0 { LABEL_GAP } else { 0.0 }), y * reach.y);
    let gap = gap_to(node, Rect::around(offset, size));
    // The corner of its box may be far from a round node.
    Candidate { price: DISTANCE_PRICE * out.max(gap - LEAD), gap, ..Candidate::at(middle + offset) }
}

/// About how far it is from a node's outline to a box, which is given from the node's centre.
pub fn gap_to(node: &Node, rect: Rect) -> f64 {
    let nearest = nearest_in(rect, Point::default());
    if node.contains(nearest) { 0.0 } else { distance(rect, node.exit(Point::default(), nearest)) }
}

fn nearest_in(rect: Rect, point: Point) -> Point {
    Point::new(point.x.max(rect.min.x).min(rect.max.x), point.y.max(rect.min.y).min(rect.max.y))
}

fn distance(rect: Rect, point: Point) -> f64 {
    nearest_in(rect, point).distance(point)
}
