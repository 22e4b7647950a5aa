//! First orders, for the sweeps to improve.

use std::cmp::Reverse;

use rand::Rng;
use rand::seq::SliceRandom;

use super::sorter::Sorter;

use crate::layout::layered::graph::levels::{self, Item, Kind, LevelGraph, Link, Member, MemberLevels, Order};
use crate::layout::model::nesting::ROOT;
use crate::layout::model::side::{DOWN, UP};
use crate::support::index::IndexVec;
use crate::support::lists::Lists;
use crate::support::random::Random;
use crate::support::sorting::Sorting;

/// In a spectral start, against an edge's pull of 1: what holds a node back, and what draws it to the middle of its
/// cluster or level, or along an edge within that.
const INERTIA: f32 = 0.3;
const GATHERING: f32 = 2.0;

/// For nodes that nothing joins.
pub fn in_one_row(graph: &LevelGraph, is_reversed: bool) -> Order {
    let mut row: Vec<Item> = graph.nodes.ids().map(Item::from).collect();
    if is_reversed {
        row.reverse();
    }
    Order { levels: IndexVec::filled(0, row.len()), rows: vec![row], ..Order::default() }
}

/// Follows the order written, or a random one. It draws a tree without crossings.
pub fn depth_first(graph: &LevelGraph, levels: &MemberLevels, mut random: Option<&mut Random>) -> Order {
    let mut order = Order::empty(graph, levels);
    let mut roots: Vec<Member> = graph.nodes.ids().collect();
    match &mut random {
        Some(random) => roots.shuffle(random),
        None => roots.order_by_key(|&node| !graph.around[UP][node].is_empty()),
    }
    let mut seen = IndexVec::filled(false, graph.items());
    let mut pending: Vec<Item> = roots.into_iter().rev().map(Item::from).collect();
    let mut links = Vec::new();
    while let Some(item) = pending.pop() {
        if std::mem::replace(&mut seen[item], true) {
            continue;
        }
        match graph.kind(item) {
            Kind::Node(node) => {
                order.rows[levels[node]].push(item);
                let first = pending.len();
                let sides = if random.as_mut().is_some_and(|random| random.random()) { [DOWN, UP] } else { [UP, DOWN] };
                for side in sides {
                    links.extend_from_slice(&graph.around[side][node]);
                    let written = |link: Link| Reverse((link.ports[side.opposite()], link.ends[side]));
                    links.order_by_key(|&link| (written(graph.links[link]), link));
                    pending.extend(links.drain(..).map(|link| graph.link_item(link)));
                }
                if let Some(random) = &mut random {
                    pending[first..].shuffle(random);
                }
            }
            Kind::Link(link) => {
                order.rows[graph.passed(link, levels)].iter_mut().for_each(|row| row.push(item));
                pending.extend(graph.links[link].ends.map(Item::from));
            }
            Kind::Border(..) => {}
        }
    }
    enforce_constraints(graph, &mut order);
    order
}

/// Lets the nodes drift towards their neighbours from random places, and draws links straight between them.
///
/// This is a power iteration for the graph's smoothest vector (Koren, "Drawing graphs by eigenvectors", 2005), with
/// the mean of each level taken out so that it runs across the levels. It finds the graph's overall shape, which sweeps
/// are too short-sighted for, and never looks at the rows that links pass.
pub fn spectral(graph: &LevelGraph, levels: &MemberLevels, rounds: usize, random: &mut Random) -> Order {
    let mut x: IndexVec<Member, f32> = graph.nodes.iter().map(|_| random.random::<f32>() - 0.5).collect();
    let pulls = graph.links.iter().flat_map(|link| {
        let [upper, lower] = link.ends;
        let pull = 1.0 / (levels[lower] - levels[upper]) as f32;
        [(upper, (lower, pull)), (lower, (upper, pull))]
    });
    let flats = graph.constraints.entries().iter().filter(|constraint| constraint.weight > 0).flat_map(|constraint| {
        let [left, right] = [constraint.left, constraint.right].map(|item| Member(item.0));
        [(left, (right, GATHERING)), (right, (left, GATHERING))]
    });
    let neighbours = Lists::new(x.len(), pulls.chain(flats).collect::<Vec<_>>().iter().copied());
    let own_pull = |node: Member| if graph.nodes[node].cluster == ROOT { INERTIA } else { GATHERING };
    let weight = |node: Member| own_pull(node) + neighbours[node].iter().map(|&(_, pull)| pull).sum::<f32>();
    let weights: IndexVec<Member, f32> = x.ids().map(weight).collect();
    // Each mean is a sum, and the weight of what went into it.
    let mut means = vec![(0.0, GATHERING); levels::height(levels)];
    levels.iter().zip(&weights).for_each(|(&level, weight)| means[level].1 += weight);
    let mut cluster_means = IndexVec::filled((0.0, 0.0), graph.nesting.len());
    graph.nodes.iter().for_each(|node| cluster_means[node.cluster].1 += 1.0);
    let mut largest = 1.0f32;
    for _ in 0..rounds {
        means.iter_mut().for_each(|mean| mean.0 = 0.0);
        if !graph.nesting.is_flat() {
            cluster_means.iter_mut().for_each(|mean| mean.0 = 0.0);
            graph.nodes.iter().zip(&x).for_each(|(node, x)| cluster_means[node.cluster].0 += x);
        }
        let all = graph.nodes.entries().zip(neighbours.iter()).zip(levels.iter().zip(&weights));
        for (((id, node), neighbours), (&level, weight)) in all {
            let held = match node.cluster {
                ROOT => INERTIA * x[id],
                cluster => GATHERING * cluster_means[cluster].0 / cluster_means[cluster].1,
            };
            let sum = neighbours.iter().fold(held, |sum, &(other, pull)| sum + pull * x[other]);
            x[id] = sum / weight;
            means[level].0 += sum;
        }
        means.iter_mut().for_each(|mean| mean.0 /= mean.1);
        // Only the order counts. The scale just has to keep the numbers from dwindling.
        let scale = 1.0 / std::mem::replace(&mut largest, f32::EPSILON);
        for (x, &level) in x.iter_mut().zip(levels) {
            *x = (*x - means[level].0) * scale;
            largest = if x.abs() > largest { x.abs() } else { largest };
        }
    }
    by_keys(graph, levels, |item, level| {
        let Kind::Link(link) = graph.kind(item) else { return graph.node_of(item).map_or(0.0, |node| x[node].into()) };
        let [(top, from), (bottom, to)] = graph.links[link].ends.map(|end| (levels[end] as f64, f64::from(x[end])));
        from + (to - from) * (level as f64 - top) / (bottom - top)
    })
}

/// Sorts each row by the key of an item on a level.
pub fn by_keys(graph: &LevelGraph, levels: &MemberLevels, key: impl Fn(Item, usize) -> f64) -> Order {
    let mut order = by_keys_alone(graph, levels, key);
    enforce_constraints(graph, &mut order);
    order
}

/// Without borders, and whatever constraints ask for.
pub fn by_keys_alone(graph: &LevelGraph, levels: &MemberLevels, key: impl Fn(Item, usize) -> f64) -> Order {
    let mut order = Order::empty(graph, levels);
    levels.entries().for_each(|(node, &level)| order.rows[level].push(node.into()));
    for link in graph.links.ids() {
        order.rows[graph.passed(link, levels)].iter_mut().for_each(|row| row.push(graph.link_item(link)));
    }
    let mut keyed: Vec<(f64, Item)> = Vec::new();
    for (level, row) in order.rows.iter_mut().enumerate() {
        keyed.extend(row.drain(..).map(|item| (key(item, level), item)));
        keyed.order_by(|a, b| a.0.total_cmp(&b.0));
        row.extend(keyed.drain(..).map(|(_, item)| item));
    }
    order
}

/// Adds the borders to rows that have none, and moves items as far as clusters and constraints demand.
pub fn enforce_constraints(graph: &LevelGraph, order: &mut Order) {
    if graph.nesting.is_flat() && !graph.has_constraints() {
        return;
    }
    // Borders have no place yet.
    let lengths: Vec<usize> = order.rows.iter().map(Vec::len).collect();
    for (cluster, &[first, last]) in graph.cluster_spans(&order.levels).entries().skip(1) {
        order.rows[first..=last].iter_mut().for_each(|row| row.extend(graph.borders(cluster)));
    }
    let key = |level: usize, position: usize, _| if position < lengths[level] { position as f32 } else { f32::NAN };
    Sorter::new(graph).sort_all(graph, order, key);
}
