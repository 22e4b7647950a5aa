//! Stress knows only points. This gives bodies their sizes: links get room for arrowheads and labels, and bodies step
//! aside from the links that pass them. Each steps to the side that it is on already, so crossings hardly change.

use crate::geometry::{Point, Rect};
use crate::layout::problem::Spacing;
use crate::layout::unlayered::network::{Link, Network, Places};
use crate::layout::unlayered::overlap::Boxes;

/// The tests of a body against a link in all rounds, and the most rounds.
const BUDGET: usize = 3_000_000;
const MOST_ROUNDS: usize = 24;
/// Between a body and a link that passes it.
const CLEARANCE: f64 = 5.0;
/// In one round, in points. In a dense graph, where nothing can get clear, this keeps the drawing's shape.
const LONGEST_STEP: f64 = 3.0;

pub fn polish(network: &Network, places: &mut Places, spacing: &Spacing) {
    let boxes = Boxes::new(&network.bodies, spacing);
    let drawn = || network.links.iter().filter(|link| link.room > 0.0);
    let mut near = Vec::new();
    for round in 0..(BUDGET / (network.bodies.len() * network.links.len())).min(MOST_ROUNDS) {
        let mut steps = network.per_body(Point::default());
        drawn().for_each(|link| step_aside(network, places, link, &mut steps));
        let mut moved = false;
        for (body, &step) in
            steps.entries().filter(|&(body, step)| !network.bodies[body].is_pinned && step.length() > 0.05)
        {
            places[body] = places[body] + step.unit() * step.length().min(LONGEST_STEP);
            moved = true;
        }
        for link in drawn().filter(|link| link.length.is_none() && spacing.edge_gap.is_none()) {
            let apart = places[link.ends[1]] - places[link.ends[0]];
            let needed = link.room + link.ends.iter().map(|&end| network.bodies[end].reach(apart.unit())).sum::<f64>();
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
    let [from, to] = link.ends.map(|end| places[end]);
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
