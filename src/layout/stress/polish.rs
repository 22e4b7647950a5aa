//! Stress knows only points. This gives bodies their sizes: links get room for arrowheads and labels, and bodies step
//! aside from the links that pass them. Each steps to the side that it is on already, so crossings hardly change.

use crate::geometry::{Point, Rect};
use crate::layout::problem::Spacing;
use crate::layout::unlayered::boxes::Boxes;
use crate::layout::unlayered::network::{self, Link, Network, Places};

/// The tests of a body against a link in all rounds, and the most rounds.
const BUDGET: usize = 3_000_000;
const MOST_ROUNDS: usize = 24;
/// Between a body and a link that passes it.
const CLEARANCE: f64 = 5.0;
/// In one round, in points. In a dense graph, where nothing can get clear, this keeps the drawing's shape.
const LONGEST_STEP: f64 = 3.0;
/// A dense drawing is enlarged by this factor at a time, and at most this often.
const GROWTH: f64 = 1.12;
const MOST_GROWTHS: usize = 4;
/// For each body: the links that a growth must free from bodies. Less gives larger and clearer drawings.
const WORTH_GROWING: f64 = 0.1;
/// In points: what links get beyond their room for each link that a body has on average, from the fourth on, and the
/// most. More keeps the many links of a dense network apart, and takes more paper.
const DENSITY_ROOM: f64 = 14.0;
const MOST_DENSITY_ROOM: f64 = 50.0;

/// Enlarges the drawing until half of its links have their room, since lengthening them one by one buckles a row.
/// Gives the factor.
pub fn grow_for_links(network: &Network, places: &mut Places) -> f64 {
    let degree = 2.0 * network.visible_links().count() as f64 / network.bodies.len() as f64;
    let extra = (DENSITY_ROOM * (degree - 3.0)).clamp(0.0, MOST_DENSITY_ROOM);
    let need = |link: &Link| {
        let apart = places[link.ends[1]] - places[link.ends[0]];
        (link.needed_length(&network.bodies, apart.unit()) + extra) / apart.length()
    };
    let factor = network::median(network.visible_links().map(need)).max(1.0);
    network::enlarge(places, factor);
    factor
}

/// Enlarges the drawing for as long as that takes many links off the bodies that they run through.
pub fn grow_for_passage(network: &Network, places: &mut Places) {
    if network.bodies.len().saturating_mul(network.links.len()) > BUDGET / MOST_GROWTHS {
        return;
    }
    let hits = |places: &Places| {
        let hit_by = |link: &Link| {
            let others = network.bodies.entries().filter(|(id, _)| !link.ends.contains(id));
            others.filter(|&(id, body)| body.grown(CLEARANCE).is_hit(places[id], link.line(places))).count()
        };
        network.visible_links().map(hit_by).sum::<usize>() as f64
    };
    let mut best = (hits(places), 1.0);
    let mut grown = places.clone();
    for growths in (1..=MOST_GROWTHS).take(if best.0 > 0.0 { MOST_GROWTHS } else { 0 }) {
        network::enlarge(&mut grown, GROWTH);
        let cost = hits(&grown) + WORTH_GROWING * (growths * network.bodies.len()) as f64;
        if cost < best.0 {
            best = (cost, GROWTH.powi(growths as i32));
        }
    }
    network::enlarge(places, best.1);
}

pub fn polish(network: &Network, places: &mut Places, spacing: &Spacing) {
    let boxes = Boxes::new(&network.bodies, spacing);
    let mut near = Vec::new();
    for round in 0..(BUDGET / network.bodies.len() / network.links.len()).min(MOST_ROUNDS) {
        let mut steps = network.per_body(Point::default());
        network.visible_links().for_each(|link| step_aside(network, places, link, &mut steps));
        let mut moved = false;
        for (body, &step) in
            steps.entries().filter(|&(body, step)| !network.bodies[body].is_pinned && step.length() > 0.05)
        {
            places[body] = places[body] + step.unit() * step.length().min(LONGEST_STEP);
            moved = true;
        }
        for link in network.visible_links().filter(|link| link.length.is_none() && spacing.edge_gap.is_none()) {
            let apart = places[link.ends[1]] - places[link.ends[0]];
            let needed = link.needed_length(&network.bodies, apart.unit());
            if needed.is_finite() && needed > apart.length() + 0.5 {
                boxes.spread(places, link.ends, apart.unit() * ((needed - apart.length()) / 2.0));
                moved = true;
            }
        }
        if round % 4 == 0 {
            near = boxes.pairs(places, 0.4);
        }
        if !(boxes.push(places, &near) || moved) {
            return;
        }
    }
}

fn step_aside(network: &Network, places: &Places, link: &Link, steps: &mut Places) {
    let [from, to] = link.line(places);
    let (span, length, way) = (Rect::bounding([from, to]).grown(CLEARANCE), from.distance(to), (to - from).unit());
    let across = way.perpendicular();
    for (id, body) in network.bodies.entries().filter(|&(id, body)| body.rect(places[id]).overlaps(span)) {
        let (share, offset) = ((places[id] - from).dot(way) / length, (places[id] - from).dot(across));
        let extent = Point::new(body.half.x * across.x, body.half.y * across.y);
        let width = if body.is_round { extent.length() } else { extent.x.abs() + extent.y.abs() };
        let depth = width + CLEARANCE - offset.abs();
        if depth > 0.0 && width > 0.0 && share > 0.0 && share < 1.0 && !link.ends.contains(&id) {
            let step = across * (depth * offset.signum() / 2.0);
            steps[id] = steps[id] + step;
            for (end, share) in link.ends.into_iter().zip([1.0 - share, share]) {
                steps[end] = steps[end] - step * share;
            }
        }
    }
}
