//! The radii of the rings: what `ranksep` says, and more where bodies or labels need it. Each grows on its own.

use std::f64::consts::TAU;

use super::tree::Tree;
use crate::geometry::box_index::BoxIndex;
use crate::geometry::{POINTS_PER_INCH, Point};
use crate::layout::problem::{Overlap, Spacing};
use crate::layout::unlayered::boxes::Boxes;
use crate::layout::unlayered::network::{Body, BodyId, Network, PerBody, Places};
use crate::support::sorting::Sorting;

/// Graphviz's default for `ranksep`.
const USUAL_GAP: f64 = POINTS_PER_INCH;
/// Rings are spaced evenly if the drawing grows by at most this factor.
const EVENING: f64 = 1.4;
/// Bodies get angles by their size across their own ray, and so unequal ones, if that leaves this share of the radius.
const WORTH_UNEVEN: f64 = 0.85;
/// How often angles and radii are fitted to each other, and a ring moves out past the bodies within it.
const ROUNDS: usize = 4;
/// A ring whose links graze the neighbours of their ends tries growing by this factor, up to this often.
const GROWTH: f64 = 1.06;
const MOST_GROWTHS: i32 = 7;
/// The share of its links that each growth must free. Less gives larger and clearer rings.
const WORTH_GROWING: f64 = 0.04;

fn asked_gap(spacing: &Spacing, ring: usize) -> Option<f64> {
    spacing.ring_gaps.get(ring - 1).or(spacing.ring_gaps.last()).copied()
}

/// Gives a tree its first radii and angles, before it is known where on its ring each body will lie.
pub fn estimate(network: &Network, tree: &mut Tree, spacing: &Spacing) {
    let boxes = Boxes::new(&network.bodies, spacing);
    let widths: PerBody<f64> = boxes.halves.iter().map(|half| 2.0 * half.x.max(half.y)).collect();
    let mut radii = vec![0.0];
    for (ring, members) in tree.rings().enumerate().skip(1) {
        let mut radius = radii[ring - 1] + asked_gap(spacing, ring).unwrap_or(USUAL_GAP);
        if spacing.overlap != Overlap::Keep {
            let gap = gap_for_links(network, tree, members, |_, body| body.radius());
            let circumference: f64 = members.iter().map(|&body| widths[body]).sum();
            radius = radius.max(radii[ring - 1] + gap).max(circumference / TAU);
        }
        radii.push(radius);
    }
    tree.radii = radii;
    tree.share_out(&widths);
}

/// Places on rings at which no two bodies overlap, once the order of the tree is settled.
pub fn fit(network: &Network, tree: &mut Tree, spacing: &Spacing) -> Places {
    let boxes = Boxes::new(&network.bodies, spacing);
    let least_radii =
        |tree: &Tree, usual: f64| least_radii(network, tree, &boxes, |ring| asked_gap(spacing, ring).unwrap_or(usual));
    let outermost = |radii: &[f64]| radii[radii.len() - 1];
    let mut radii = least_radii(tree, USUAL_GAP);
    let mut enough = WORTH_UNEVEN * outermost(&radii);
    let (mut trial, mut trial_radii) = (tree.clone(), radii.clone());
    for _ in 0..ROUNDS {
        let across = |(&half, way): (&Point, &Point)| 2.0 * Body { half, ..Body::default() }.reach(way.perpendicular());
        let widths = boxes.halves.iter().zip(&trial.ways()).map(across).collect();
        trial.radii = trial_radii;
        trial.share_out(&widths);
        trial_radii = least_radii(&trial, USUAL_GAP);
        if outermost(&trial_radii) < enough {
            enough = outermost(&trial_radii);
            (*tree, radii) = (trial.clone(), trial_radii.clone());
        }
    }
    if spacing.ring_gaps.is_empty() {
        let ways = tree.ways();
        let needs = tree.rings().enumerate().skip(1).map(|(ring, members)| {
            gap_for_links(network, tree, members, |id, body| body.reach(ways[id])).max(radii[ring] / ring as f64)
        });
        let even = least_radii(tree, needs.fold(USUAL_GAP, f64::max));
        if outermost(&even) <= EVENING * outermost(&radii) {
            radii = even;
        }
    }
    tree.ways().iter().zip(&tree.depths).map(|(&way, &ring)| way * radii[ring]).collect()
}

/// What the links from a ring to the one within it need. `reach` is that of a body, along the link to a member.
fn gap_for_links(network: &Network, tree: &Tree, members: &[BodyId], reach: impl Fn(BodyId, &Body) -> f64) -> f64 {
    let needs = members.iter().flat_map(|&body| {
        let inwards = network.neighbours[body].iter().filter(move |end| end.0 == tree.parents[body]);
        inwards.map(move |&(parent, link)| (body, parent, network.links[link].room))
    });
    needs
        .map(|(body, parent, room)| room + reach(body, &network.bodies[body]) + reach(body, &network.bodies[parent]))
        .fold(0.0, f64::max)
}

/// How many links of the tree run through a neighbour of their outer end, with the two rings at these radii.
fn grazing_links(network: &Network, tree: &Tree, ways: &Places, around: &[BodyId], [inner, outer]: [f64; 2]) -> usize {
    let is_grazed = |&(end, other): &(BodyId, BodyId)| {
        let (body, line) = (&network.bodies[other], [ways[tree.parents[end]] * inner, ways[end] * outer]);
        let centre = ways[other] * outer;
        end != other
            && if body.is_round {
                body.is_hit(centre, line)
            } else {
                body.rect(centre).clip(line[0], line[1]).is_some()
            }
    };
    let neighbours = around.iter().zip(around.iter().cycle().skip(1));
    neighbours.flat_map(|(&a, &b)| [(a, b), (b, a)]).filter(is_grazed).count()
}

fn least_radii(network: &Network, tree: &Tree, boxes: &Boxes, least_gap: impl Fn(usize) -> f64) -> Vec<f64> {
    let ways: Places = tree.ways();
    let mut inside = BoxIndex::new([(boxes.rect(tree.order[0], Point::default()), tree.order[0])].into_iter());
    let mut radii = vec![0.0];
    for (ring, members) in tree.rings().enumerate().skip(1) {
        let gap = gap_for_links(network, tree, members, |id, body| body.reach(ways[id])).max(least_gap(ring));
        let mut around = members.to_vec();
        around.order_by(|&a, &b| ways[a].angle().total_cmp(&ways[b].angle()));
        // On a ring of radius 1, the shortfall of two neighbours is the radius that they need.
        let neighbours = around.iter().zip(around.iter().cycle().skip(1));
        let needs = neighbours.map(|(&a, &b)| boxes.shortfall(&ways, [a, b])).filter(|need| need.is_finite());
        let crowded = needs.fold(0.0, f64::max);
        // Only what the neighbours need grows. If the rings within counted too, each would multiply the size.
        let grown = |growths: i32| (crowded * GROWTH.powi(growths)).max(radii[ring - 1] + gap);
        let cost = |growths: i32| {
            let grazes = grazing_links(network, tree, &ways, &around, [radii[ring - 1], grown(growths)]);
            grazes + (WORTH_GROWING * f64::from(growths) * members.len() as f64) as usize
        };
        let mut radius = grown((0..=MOST_GROWTHS).min_by_key(|&growths| cost(growths)).unwrap_or(0));
        for _ in 0..ROUNDS {
            let free = members.iter().map(|&body| boxes.slide(&inside, body, ways[body] * radius, ways[body]).length());
            let before = radius;
            radius = free.fold(radius, f64::max);
            if radius < before + 0.1 {
                break;
            }
        }
        members.iter().for_each(|&body| inside.insert(boxes.rect(body, ways[body] * radius), body));
        radii.push(radius);
    }
    radii
}
