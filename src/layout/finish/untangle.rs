//! Parts edges that would look like one line.
//!
//! Two edges that cross at a very shallow angle, or brush past each other, coincide for a long way. One of them is
//! then held off the other up to the crossing, and crosses briskly.

use rustc_hash::FxHashMap;

use super::curve;
use crate::geometry::{Point, Rect};
use crate::layout::problem::{Edge, Problem};
use crate::layout::solution::Route;

/// Edges coincide if they are this close for this long.
const CLOSE: f64 = 0.65;
const TOO_LONG: f64 = 27.0;
/// Pieces whose directions differ by more, in the unit of `Piece::heading`, part at once.
const PARALLEL: f64 = 0.045;
/// How far an edge is moved, and the length within which it crosses.
const NUDGE: f64 = 1.6;
const TWIST: f64 = 16.0;
const MOST_ROUNDS: usize = 12;
/// The pairs of pieces looked at in all. A drawing with more is too dense for this to show.
const MOST_TESTS: usize = 1_500_000;
const MOST_EDGES: usize = 500;

#[derive(Clone, Copy)]
struct Piece {
    bounds: Rect,
    /// Grows with the angle of the line, from -1 to 1 and round again.
    heading: f64,
    edge: usize,
    ends: [Point; 2],
    /// The way along the curve to each end.
    along: [f64; 2],
}

/// Where an edge coincides with another.
#[derive(Clone, Copy)]
struct Contact {
    length: f64,
    /// At its start and its end: the way along the edge, and how far aside of the other it is there.
    rims: [(f64, f64); 2],
    /// Aside of the other edge.
    normal: Point,
}

pub fn part_close_edges(problem: &Problem, routes: &mut [Route]) {
    if !(2..=MOST_EDGES).contains(&routes.len()) {
        return;
    }
    let mut tests = 0;
    let mut moved = vec![true; routes.len()];
    for round in 0..MOST_ROUNDS {
        let contacts = contacts(problem, routes, &moved, round % 2 == 1, &mut tests);
        if contacts.is_empty() || tests > MOST_TESTS {
            return;
        }
        moved.fill(false);
        for ((edge, other), contact) in contacts {
            if !moved[edge] && !moved[other] {
                nudge(&mut routes[edge].curve, contact, NUDGE * (1.0 + 0.15 * round as f64));
                moved[edge] = true;
            }
        }
    }
}

fn pieces(problem: &Problem, routes: &[Route]) -> Vec<Piece> {
    let mut pieces = Vec::with_capacity(4 * routes.len());
    for (edge, route) in routes.iter().enumerate().filter(|&(edge, _)| !problem.edges[edge].invisible) {
        let mut behind = 0.0;
        for bezier in curve::beziers(&route.curve) {
            let (steps, chord) = (curve::steps(bezier), bezier[0].distance(bezier[3]));
            let mut last = (bezier[0], behind);
            for share in (1..=steps).map(|step| step as f64 / steps as f64) {
                let next = (curve::point_at(bezier, share), behind + share * chord);
                let (ends, way) = ([last.0, next.0], next.0 - last.0);
                let heading = way.y * way.x.signum() / (way.x.abs() + way.y.abs());
                if heading.is_finite() {
                    pieces.push(Piece {
                        bounds: Rect::bounding(ends).grown(CLOSE / 2.0),
                        heading,
                        edge,
                        ends,
                        along: [last.1, next.1],
                    });
                }
                last = next;
            }
            behind += chord;
        }
    }
    pieces.sort_unstable_by(|a, b| {
        a.heading.total_cmp(&b.heading).then(a.edge.cmp(&b.edge)).then(a.along[0].total_cmp(&b.along[0]))
    });
    pieces
}

/// By the edge that is to move and the other one. `swapped` picks the other of each pair to move.
fn contacts(
    problem: &Problem,
    routes: &[Route],
    moved: &[bool],
    swapped: bool,
    tests: &mut usize,
) -> Vec<((usize, usize), Contact)> {
    let mut pieces = pieces(problem, routes);
    let count = pieces.len();
    let wrapped = pieces.partition_point(|piece| piece.heading < PARALLEL - 1.0);
    pieces.extend_from_within(..wrapped);
    pieces[count..].iter_mut().for_each(|piece| piece.heading += 2.0);
    let mut contacts: FxHashMap<(usize, usize), Contact> = FxHashMap::default();
    let mut end = 0;
    for (index, piece) in pieces[..count].iter().enumerate() {
        end += pieces[end..].iter().take_while(|other| other.heading <= piece.heading + PARALLEL).count();
        *tests += end - index;
        for other in pieces[index + 1..end].iter().filter(|other| other.bounds.overlaps(piece.bounds)) {
            if (moved[piece.edge] || moved[other.edge])
                && !share_node(&problem.edges[piece.edge], &problem.edges[other.edge])
            {
                let (own, other) = if (piece.edge < other.edge) == swapped { (piece, other) } else { (other, piece) };
                if let Some(contact) = touch(own, other) {
                    contacts.entry((own.edge, other.edge)).and_modify(|all| all.extend(contact)).or_insert(contact);
                }
            }
        }
    }
    let mut contacts: Vec<_> = contacts.into_iter().filter(|(_, contact)| contact.length > TOO_LONG).collect();
    contacts.sort_unstable_by_key(|&(pair, _)| pair);
    contacts
}

/// Such edges meet at their node anyway.
fn share_node(a: &Edge, b: &Edge) -> bool {
    [a.tail.node, a.head.node].iter().any(|&node| node == b.tail.node || node == b.head.node)
}

fn touch(own: &Piece, other: &Piece) -> Option<Contact> {
    let own_way = own.ends[1] - own.ends[0];
    let [start, end] =
        if own_way.dot(other.ends[1] - other.ends[0]) > 0.0 { other.ends } else { [other.ends[1], other.ends[0]] };
    let way = (end - start).unit();
    // In the other's frame, the part of this piece that lies in a thin box round it.
    let local = own.ends.map(|point| Point::new(way.dot(point - start), way.cross(point - start)));
    let band = Rect { min: Point::new(0.0, -CLOSE), max: Point::new(start.distance(end), CLOSE) };
    let inside = crate::layout::routing::clip(band, local[0], local[1])?;
    let rims = inside.map(|point| {
        (own.along[0] + (own.along[1] - own.along[0]) * point.distance(local[0]) / own_way.length(), point.y)
    });
    Some(Contact { length: inside[0].distance(inside[1]), rims, normal: way.perpendicular() })
}

impl Contact {
    fn extend(&mut self, more: Self) {
        self.length += more.length;
        self.rims[0] = if more.rims[0].0 < self.rims[0].0 { more.rims[0] } else { self.rims[0] };
        self.rims[1] = if more.rims[1].0 > self.rims[1].0 { more.rims[1] } else { self.rims[1] };
    }
}

/// Moves the curve away from the other on both sides of the middle of the contact, less and less towards its ends.
fn nudge(curve: &mut Vec<Point>, Contact { rims, normal, .. }: Contact, distance: f64) {
    let total: f64 = curve::beziers(curve).map(|bezier| bezier[0].distance(bezier[3])).sum();
    let (middle, half) = ((rims[0].0 + rims[1].0) / 2.0, (rims[1].0 - rims[0].0) / 2.0);
    let stations = [middle - 3.0 * half, middle - TWIST / 2.0, middle + TWIST / 2.0, middle + 3.0 * half]
        .map(|along| along.max(0.0).min(total));
    let offsets = [0.0, distance.copysign(rims[0].1), distance.copysign(rims[1].1), 0.0];
    let offset_at = |along: f64| match (0..3)
        .find(|&leg| stations[leg] < along && along <= stations[leg + 1] && along < total - 1e-6)
    {
        Some(leg) => {
            offsets[leg]
                + (offsets[leg + 1] - offsets[leg]) * (along - stations[leg]) / (stations[leg + 1] - stations[leg])
        }
        None => 0.0,
    };
    let mut moved = vec![curve[0]];
    let mut emit = |points: &[Point], from: f64, to: f64| {
        moved.extend((1..=3).map(|index| points[index] + normal * offset_at(from + (to - from) * index as f64 / 3.0)));
    };
    let mut behind = 0.0;
    for bezier in curve::beziers(curve) {
        let end = behind + bezier[0].distance(bezier[3]);
        let mut rest = [bezier[0], bezier[1], bezier[2], bezier[3]];
        for station in stations {
            if behind + 0.5 < station && station < end - 0.5 {
                let [a, b, joint, c, d] = curve::split(&rest, (station - behind) / (end - behind));
                emit(&[rest[0], a, b, joint], behind, station);
                (rest, behind) = ([joint, c, d, rest[3]], station);
            }
        }
        emit(&rest, behind, end);
        behind = end;
    }
    *curve = moved;
}
