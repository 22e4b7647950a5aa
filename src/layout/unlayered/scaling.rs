//! The values of `overlap` that scale a drawing as a whole, and what any that is asked for does to pinned nodes.

use std::borrow::Cow;

use super::boxes::{self, Boxes, NEGLIGIBLE};
use super::clusters::Pins;
use super::network::{self, Body, BodyId, Network, PerBody, Places};
use super::overlap;
use crate::geometry::{Point, Rect, Size};
use crate::layout::options::Progress;
use crate::layout::problem::{Overlap, Position, Problem, Spacing};
use crate::limits::FARTHEST_COORDINATE;
use crate::support::index::Id;
use crate::support::sorting::Sorting;

/// Graphviz's default for `overlap_scaling`.
const USUAL_SCALING: f64 = -4.0;
/// Under `prism`, pinned nodes are parted by enlarging if this factor is enough, since that keeps their rows straight.
const MOST_EVEN_GROWTH: f64 = 2.0;
/// A search finds only some of the pairs in a heap, so enlarging is repeated up to this often.
const ROUNDS: usize = 8;

/// Applies an `overlap` that is asked for to the pinned nodes alone. The others are then placed among them as usual.
pub fn fit_pins<'a>(problem: &'a Problem, pins: Pins, progress: &Progress) -> Cow<'a, Problem> {
    let spacing = &problem.settings.spacing;
    let is_pinned = |node: &usize| problem.nodes[*node].position.is_some_and(|position| position.is_pinned);
    let mut pinned: Vec<usize> = (0..problem.nodes.len()).filter(is_pinned).collect();
    if pinned.len() < 2 || !(spacing.overlap.moves_pins() || spacing.overlap_scaling.is_some()) {
        return Cow::Borrowed(problem);
    }
    // Pins are measured against each other only if they count from the same origin.
    let origin = |node: &usize| problem.nodes[*node].cluster.filter(|_| pins == Pins::Relative);
    pinned.order_by_key(origin);
    let whole = Network::of(problem);
    let mut fitted = problem.clone();
    for group in pinned.chunk_by(|a, b| origin(a) == origin(b)) {
        let members: Vec<BodyId> = group.iter().map(|&node| BodyId::new(node)).collect();
        let own = whole.induced(&members).network;
        let mut places: Places = own.bodies.iter().map(|body| body.start.unwrap_or_default()).collect();
        let length = length_between_pins(if group.len() == pinned.len() { &whole } else { &own });
        let bodies: PerBody<Body> = own.bodies.iter().map(|&body| Body { is_pinned: false, ..body }).collect();
        let usual = (spacing.overlap == Overlap::Prism).then_some(USUAL_SCALING);
        if let Some(scaling) = spacing.overlap_scaling.or(usual) {
            scale_to_suit(&bodies, &mut places, scaling, length);
        }
        let boxes = Boxes::new(&bodies, spacing);
        if spacing.overlap == Overlap::Prism && growth_to_part(&boxes, &places) <= MOST_EVEN_GROWTH {
            enlarge_until_free(&boxes, &mut places);
        }
        scale_apart(&bodies, &mut places, spacing);
        overlap::remove(&bodies, &mut places, spacing, progress);
        for (&node, &at) in group.iter().zip(&places) {
            fitted.nodes[node].position = Some(Position { at, is_pinned: true });
        }
    }
    Cow::Owned(fitted)
}

/// Applies `overlap_scaling`, unless `fit_pins` has, and then the methods that scale. Says whether anything moved.
pub fn rescale(problem: &Problem, places: &mut Places) -> bool {
    let spacing = &problem.settings.spacing;
    if !(spacing.overlap.only_scales() || spacing.overlap_shrink || spacing.overlap_scaling.is_some()) {
        return false;
    }
    let (network, before) = (Network::of(problem), places.clone());
    let bodies: PerBody<Body> = network.bodies.iter().map(|&body| Body { is_pinned: false, ..body }).collect();
    let pins = network.bodies.iter().filter(|body| body.is_pinned).count();
    if let Some(scaling) = spacing.overlap_scaling.filter(|_| pins < 2) {
        let lengths = network.links.iter().map(|link| places[link.ends[0]].distance(places[link.ends[1]]));
        let length = lengths.sum::<f64>() / network.links.len() as f64;
        scale_to_suit(&bodies, places, scaling, length);
    }
    scale_apart(&bodies, places, spacing);
    places.iter().ne(&before)
}

/// The mean length that links would have, if the free bodies lay evenly between the pinned ones. Not a number if no
/// path joins two pins.
fn length_between_pins(network: &Network) -> f64 {
    // The nearest pin of each body, and the links from there.
    let mut nearest: PerBody<Option<(Point, usize)>> =
        network.bodies.iter().map(|body| body.start.filter(|_| body.is_pinned).map(|at| (at, 0))).collect();
    let mut queue: Vec<BodyId> = nearest.ids().filter(|&body| nearest[body].is_some()).collect();
    let mut next = 0;
    while let Some(&body) = queue.get(next) {
        next += 1;
        for &(other, _) in &network.neighbours[body] {
            if nearest[other].is_none() {
                nearest[other] = nearest[body].map(|(pin, hops)| (pin, hops + 1));
                queue.push(other);
            }
        }
    }
    let paths = network.links.iter().filter_map(|link| nearest[link.ends[0]].zip(nearest[link.ends[1]]));
    let between = paths.filter(|(a, b)| a.0 != b.0).map(|(a, b)| (a.0.distance(b.0), a.1 + b.1 + 1));
    let (distance, hops) = between.fold((0.0, 0), |sum, path| (sum.0 + path.0, sum.1 + path.1));
    distance / hops as f64
}

/// `length` is the mean of the links. Without one, the distance between neighbours stands in.
fn scale_to_suit(bodies: &PerBody<Body>, places: &mut Places, scaling: f64, length: f64) {
    let count = bodies.len() as f64;
    let size = bodies.iter().map(|body| 2.0 * body.radius()).sum::<f64>() / count;
    let span = Rect::bounding(places.iter().copied()).size();
    let length = if length > 0.0 { length } else { span.width.max(span.height) / count.sqrt() };
    if scaling != 0.0 {
        stretch_within_limit(
            places,
            Size::new(1.0, 1.0).scaled(if scaling > 0.0 { scaling } else { -scaling * size / length }),
        );
    }
}

/// Does what `scale`, `scalexy`, `compress` and `overlap_shrink` say. No body is pinned. Those on one spot stay there.
pub fn scale_apart(bodies: &PerBody<Body>, places: &mut Places, spacing: &Spacing) {
    let boxes = Boxes::new(bodies, spacing);
    match spacing.overlap {
        Overlap::Scale => enlarge_until_free(&boxes, places),
        Overlap::ScaleAxes => stretch_until_free(&boxes, places),
        Overlap::Compress => compress(&boxes, places),
        // Overlaps that are left are for `overlap::remove`.
        _ if spacing.overlap_shrink && boxes.pairs(places, 0.0).is_empty() => compress(&boxes, places),
        _ => {}
    }
}

/// A drawing that would reach beyond all coordinates stays as it is.
fn stretch_within_limit(places: &mut Places, factors: Size) {
    let span = Rect::bounding(places.iter().copied()).size();
    let fits = span.width * factors.width + span.height * factors.height < FARTHEST_COORDINATE;
    if fits && factors != Size::new(1.0, 1.0) && factors.width.min(factors.height) > 0.0 {
        network::stretch(places, factors);
    }
}

fn have_bearing(places: &Places, &[a, b]: &[BodyId; 2]) -> bool {
    places[a].distance(places[b]) > NEGLIGIBLE
}

/// At least 1.
fn growth_to_part(boxes: &Boxes, places: &Places) -> f64 {
    let pairs = boxes.pairs(places, 0.0).into_iter().filter(|pair| have_bearing(places, pair));
    pairs.map(|pair| boxes.shortfall(places, pair)).fold(1.0, f64::max)
}

fn enlarge_until_free(boxes: &Boxes, places: &mut Places) {
    for _ in 0..ROUNDS {
        let factor = growth_to_part(boxes, places);
        if factor == 1.0 {
            return;
        }
        stretch_within_limit(places, Size::new(factor, factor));
    }
}

/// The boxes that touch first are nearly always neighbours, and enlarging mends it if they are not.
fn compress(boxes: &Boxes, places: &mut Places) {
    let pairs = boxes::neighbours(places).into_iter().filter(|pair| have_bearing(places, pair));
    let factor = pairs.map(|pair| boxes.shortfall(places, pair)).fold(0.0, f64::max);
    stretch_within_limit(places, Size::new(factor, factor));
    enlarge_until_free(boxes, places);
}

/// Each pair is parted along one axis. Those that need least across are parted across, up to the least area.
fn stretch_until_free(boxes: &Boxes, places: &mut Places) {
    for _ in 0..ROUNDS {
        let pairs = boxes.pairs(places, 0.0).into_iter().filter(|pair| have_bearing(places, pair));
        let mut needs: Vec<Point> = pairs.map(|pair| boxes.shortfalls(places, pair)).collect();
        if needs.is_empty() {
            return;
        }
        needs.order_by(|a, b| b.x.total_cmp(&a.x));
        let mut best = Size::new(f64::INFINITY, 1.0);
        let mut down = 1.0f64;
        for need in needs.into_iter().chain([Point::new(1.0, 1.0)]) {
            if need.x * down < best.width * best.height {
                best = Size::new(need.x, down);
            }
            down = down.max(need.y);
        }
        stretch_within_limit(places, best);
    }
}
