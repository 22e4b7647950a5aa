//! Parts edges that would look like one line.
//!
//! Two edges that cross at a very shallow angle, or brush past each other, coincide for a long way. One of them is
//! then held off the other up to the crossing, and crosses briskly.

use rustc_hash::FxHashMap;

use crate::geometry::bezier;
use crate::geometry::{Point, Rect};
use crate::layout::problem::{Edge, Problem};
use crate::layout::solution::Route;
use crate::support::lists::Lists;

/// Edges coincide if they are this close for this long.
const CLOSE: f64 = 0.65;
const TOO_LONG: f64 = 27.0;
/// Directions fall into this many bins. Pieces that are not in the same or adjacent bins part at once.
const BINS: usize = 44;
/// How far an edge is moved, and the length within which it crosses.
const NUDGE: f64 = 1.6;
const TWIST: f64 = 16.0;
const MOST_ROUNDS: usize = 20;
/// A drawing is too dense for any of this to show if it has more Béziers, more pieces over all rounds, more pairs of
/// pieces near each other, or more contacts times the rounds so far.
const MOST_BEZIERS: usize = 2500;
const MOST_PIECES: usize = 25_000;
const MOST_TESTS: usize = 20_000;
const MOST_CONTACTS: usize = 400;

#[derive(Clone, Copy)]
struct Piece {
    edge: usize,
    ends: [Point; 2],
    /// The way along the curve to each end.
    along: [f64; 2],
}

/// A piece in a bin, with its extent across the bin's direction and along it.
#[derive(Clone, Copy)]
struct Entry {
    across: [f32; 2],
    lengthwise: [f32; 2],
    piece: u32,
    /// It belongs to the bin before.
    is_guest: bool,
}

/// Where an edge coincides with another.
#[derive(Clone, Copy)]
struct Contact {
    length: f64,
    /// At its start and its end: the way along the edge, and how far aside of the other it is there.
    rims: [(f64, f64); 2],
    /// Aside of the other edge.
    normal: Point,
    bounds: Rect,
}

pub fn part_close_edges(problem: &Problem, routes: &mut [Route]) {
    let beziers: usize = routes.iter().map(|route| route.curve.len() / 3).sum();
    if routes.len() < 2 || beziers > MOST_BEZIERS {
        return;
    }
    let mut unsettled: Option<Vec<Rect>> = None;
    let mut spent = 0;
    for round in 0..MOST_ROUNDS {
        let pieces = pieces(problem, routes, unsettled.as_deref());
        spent += pieces.len();
        let Some(contacts) = contacts(problem, &pieces, round % 2 == 1) else { return };
        if contacts.is_empty() || contacts.len() * (round + 1) > MOST_CONTACTS {
            return;
        }
        if spent > MOST_PIECES {
            return;
        }
        unsettled = Some(contacts.iter().map(|(_, contact)| contact.reach()).collect());
        let mut moved = vec![false; routes.len()];
        for ((edge, other), contact) in contacts {
            if !moved[edge] && !moved[other] {
                nudge(&mut routes[edge].curve, contact, NUDGE * (1.0 + 0.25 * (round % 5) as f64));
                moved[edge] = true;
            }
        }
    }
}

/// Those near `areas`, or all.
fn pieces(problem: &Problem, routes: &[Route], areas: Option<&[Rect]>) -> Vec<Piece> {
    let mut pieces = Vec::with_capacity(4 * routes.len());
    for (edge, route) in routes.iter().enumerate().filter(|&(edge, _)| !problem.edges[edge].invisible) {
        let mut behind = 0.0;
        for bezier in bezier::beziers(&route.curve) {
            let (steps, chord) = (bezier::steps(bezier), bezier[0].distance(bezier[3]));
            let mut last = (bezier[0], behind);
            let is_near = |areas: &[Rect]| {
                let bounds = Rect::bounding(bezier.iter().copied());
                areas.iter().any(|area| area.overlaps(bounds))
            };
            let steps = if areas.is_none_or(is_near) { steps } else { 0 };
            for share in (1..=steps).map(|step| step as f64 / steps as f64) {
                let next = (bezier::point_at(bezier, share), behind + share * chord);
                pieces.push(Piece { edge, ends: [last.0, next.0], along: [last.1, next.1] });
                last = next;
            }
            behind += chord;
        }
    }
    pieces.retain(|piece| piece.ends[0] != piece.ends[1]);
    pieces
}

/// Sorts the pieces into bins by direction, each into its own and the next.
fn binned(pieces: &[Piece]) -> Lists<Entry> {
    // A line's direction as a number from 0 to 1, and the direction at which a bin starts.
    let turn = |way: Point| (way.y * way.x.signum() / (way.x.abs() + way.y.abs()) + 1.0) / 2.0;
    let starts: [Point; BINS] = std::array::from_fn(|bin| {
        let y = 2.0 * bin as f64 / BINS as f64 - 1.0;
        Point::new(1.0 - y.abs(), y).unit()
    });
    let mut entries = Vec::with_capacity(2 * pieces.len());
    for (index, piece) in pieces.iter().enumerate() {
        let own = (turn(piece.ends[1] - piece.ends[0]) * BINS as f64) as usize;
        for bin in [own, own + 1] {
            let extent = |[a, b]: [f64; 2]| [a.min(b) as f32, a.max(b) as f32];
            let way = starts[bin % BINS];
            let (across, lengthwise) =
                (extent(piece.ends.map(|end| way.cross(end))), extent(piece.ends.map(|end| way.dot(end))));
            entries.push((bin % BINS, Entry { across, lengthwise, piece: index as u32, is_guest: bin != own }));
        }
    }
    let mut bins = Lists::new(BINS, entries.iter().copied());
    (0..BINS).for_each(|bin| bins.list_mut(bin).sort_by(|a, b| a.across[0].total_cmp(&b.across[0])));
    bins
}

/// By the edge that is to move and the other one. `swapped` picks the other of each pair to move.
fn contacts(problem: &Problem, pieces: &[Piece], swapped: bool) -> Option<Vec<((usize, usize), Contact)>> {
    let mut tests = MOST_TESTS;
    let mut contacts: FxHashMap<(usize, usize), Contact> = FxHashMap::default();
    for bin in binned(pieces).iter() {
        for (index, a) in bin.iter().enumerate() {
            for b in bin[index + 1..].iter().take_while(|b| b.across[0] < a.across[1] + CLOSE as f32) {
                let side_by_side = a.lengthwise[0] < b.lengthwise[1] && b.lengthwise[0] < a.lengthwise[1];
                if !side_by_side || (a.is_guest && b.is_guest) {
                    continue;
                }
                tests = tests.checked_sub(1)?;
                let (a, b) = (&pieces[a.piece as usize], &pieces[b.piece as usize]);
                let (own, other) = if (a.edge < b.edge) == swapped { (a, b) } else { (b, a) };
                if !share_node(&problem.edges[a.edge], &problem.edges[b.edge])
                    && let Some(contact) = touch(own, other)
                {
                    contacts.entry((own.edge, other.edge)).and_modify(|all| all.extend(contact)).or_insert(contact);
                }
            }
        }
    }
    let mut contacts: Vec<_> = contacts.into_iter().filter(|(_, contact)| contact.length > TOO_LONG).collect();
    contacts.sort_unstable_by_key(|&(pair, _)| pair);
    Some(contacts)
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
    let inside = band.clip(local[0], local[1])?;
    let rims = inside.map(|point| {
        (own.along[0] + (own.along[1] - own.along[0]) * point.distance(local[0]) / own_way.length(), point.y)
    });
    Some(Contact {
        length: inside[0].distance(inside[1]),
        rims,
        normal: way.perpendicular(),
        bounds: Rect::bounding(inside.map(|point| start + way * point.x)),
    })
}

impl Contact {
    /// Around all that parting the edges may touch.
    fn reach(&self) -> Rect {
        let extent = self.bounds.max - self.bounds.min;
        Rect { min: self.bounds.min - extent, max: self.bounds.max + extent }.grown(2.0 * TWIST)
    }

    fn extend(&mut self, more: Self) {
        self.length += more.length;
        self.bounds = self.bounds.union(more.bounds);
        self.rims[0] = if more.rims[0].0 < self.rims[0].0 { more.rims[0] } else { self.rims[0] };
        self.rims[1] = if more.rims[1].0 > self.rims[1].0 { more.rims[1] } else { self.rims[1] };
    }
}

/// Moves the curve away from the other on both sides of the middle of the contact, less and less towards its ends.
fn nudge(curve: &mut Vec<Point>, Contact { rims, normal, .. }: Contact, distance: f64) {
    let total: f64 = bezier::beziers(curve).map(|bezier| bezier[0].distance(bezier[3])).sum();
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
    for bezier in bezier::beziers(curve) {
        let end = behind + bezier[0].distance(bezier[3]);
        let mut rest = [bezier[0], bezier[1], bezier[2], bezier[3]];
        for station in stations {
            if behind + 0.5 < station && station < end - 0.5 {
                let [a, b, joint, c, d] = bezier::split(&rest, (station - behind) / (end - behind));
                emit(&[rest[0], a, b, joint], behind, station);
                (rest, behind) = ([joint, c, d, rest[3]], station);
            }
        }
        emit(&rest, behind, end);
        behind = end;
    }
    *curve = moved;
}
