//! Removes crossings by random moves of a subtree: to another place among its siblings, or to another parent, perhaps
//! mirrored. A move is kept unless it does harm. Judging one takes the links outside the tree times all links.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::tree::Tree;
use crate::geometry::crossings::cross;
use crate::layout::options::Effort;
use crate::layout::unlayered::network::{BodyId, Network};
use crate::support::random::stream;

/// Pairs of links tested at normal effort, and the most moves for each body.
const BUDGET: usize = 3_000_000;
const MOVES_PER_BODY: usize = 20;
/// Placing a body takes as long as testing this many pairs.
const PLACING_COST: usize = 10;

pub fn remove_crossings(network: &Network, tree: &mut Tree, seed: u64, effort: Effort) {
    let (bodies, links) = (network.bodies.len(), network.links.len());
    let moves = (effort.scale(BUDGET) / ((links + 1 - bodies) * links + PLACING_COST * bodies))
        .min(effort.scale(MOVES_PER_BODY * bodies));
    if moves == 0 {
        return;
    }
    let (mut random, mut best) = (stream(seed, 0), cost(network, tree));
    for _ in 0..moves {
        let body = tree.order[random.random_range(1..bodies)];
        let parents: Vec<BodyId> = tree.possible_parents(network, body).collect();
        let Some(&parent) = parents.choose(&mut random) else { continue };
        let (place, mirrored) = (random.random_range(0..=tree.children[parent].len()), random.random_bool(0.3));
        let (old_parent, old_place) = rehang(tree, body, parent, place, mirrored);
        match cost(network, tree) {
            cost if cost <= best => best = cost,
            _ => _ = rehang(tree, body, old_parent, old_place, mirrored),
        }
    }
}

/// Gives the parent and the place that the body had.
fn rehang(tree: &mut Tree, body: BodyId, parent: BodyId, place: usize, mirrored: bool) -> (BodyId, usize) {
    let old_parent = std::mem::replace(&mut tree.parents[body], parent);
    let old_place = tree.children[old_parent].iter().position(|&child| child == body).unwrap_or(0);
    tree.children[old_parent].remove(old_place);
    let siblings = &mut tree.children[parent];
    siblings.insert(place.min(siblings.len()), body);
    let mut pending = Vec::from_iter(mirrored.then_some(body));
    while let Some(body) = pending.pop() {
        tree.children[body].reverse();
        pending.extend(&tree.children[body]);
    }
    (old_parent, old_place)
}

/// The crossings, and then the length of the links outside the tree.
fn cost(network: &Network, tree: &Tree) -> (usize, f64) {
    let places = tree.places();
    let line = |ends: [BodyId; 2]| ends.map(|end| places[end]);
    let is_in_tree = |&[a, b]: &[BodyId; 2]| tree.parents[a] == b || tree.parents[b] == a;
    let (mut drawn, others): (Vec<_>, Vec<_>) = network.links.iter().map(|link| link.ends).partition(is_in_tree);
    let (mut crossings, mut length) = (0, 0.0);
    for link in others {
        crossings += drawn.iter().filter(|&&other| cross(line(link), line(other))).count();
        length += places[link[0]].distance(places[link[1]]);
        drawn.push(link);
    }
    (crossings, length)
}
