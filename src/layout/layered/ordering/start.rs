//! First orders, for the sweeps to improve.

use std::cmp::Reverse;

use rand::Rng;
use rand::seq::SliceRandom;

use super::sorter::Sorter;
use super::strip::StripReader;
use crate::layout::layered::graph::levels::{DOWN, Item, Kind, LevelGraph, Link, Order, UP};
use crate::layout::model::nesting::ROOT;
use crate::support::lists::Lists;
use crate::support::random::Random;

/// In a spectral start, against an edge's pull of 1: what holds a node back, what draws it to the middle of its cluster,
/// and what keeps a level of few nodes from being forced to the middle.
const INERTIA: f32 = 0.3;
const CLUSTER_PULL: f32 = 2.0;
const LEVEL_ANCHOR: f32 = 2.0;

/// Follows the order written, or a random one. It draws a tree without crossings.
pub fn depth_first(graph: &LevelGraph, levels: &[u32], mut random: Option<&mut Random>) -> Order {
    let mut order = Order::empty(levels);
    let mut roots: Vec<Item> = (0..graph.nodes.len() as u32).collect();
    match &mut random {
        Some(random) => roots.shuffle(random),
        None => roots.sort_by_key(|&node| !graph.around[UP][node as usize].is_empty()),
    }
    let mut seen = vec![false; graph.items()];
    let mut pending: Vec<Item> = roots.into_iter().rev().collect();
    while let Some(item) = pending.pop() {
        if std::mem::replace(&mut seen[item as usize], true) {
            continue;
        }
        match graph.kind(item) {
            Kind::Node(node) => {
                order.rows[levels[node] as usize].push(item);
                let first = pending.len();
                let sides = if random.as_mut().is_some_and(|random| random.random()) { [DOWN, UP] } else { [UP, DOWN] };
                for side in sides {
                    let (first, links) = (pending.len(), &graph.around[side][node]);
                    pending.extend(links);
                    let written = |link: Link| Reverse((link.ports[1 - side], link.ends[side]));
                    pending[first..].sort_unstable_by_key(|&link| (written(graph.links[link as usize]), link));
                    pending[first..].iter_mut().for_each(|link| *link = graph.link_item(*link));
                }
                if let Some(random) = &mut random {
                    pending[first..].shuffle(random);
                }
            }
            Kind::Link(link) => {
                order.rows[graph.passed(link, levels)].iter_mut().for_each(|row| row.push(item));
                pending.extend(graph.links[link].ends);
            }
            Kind::Left(_) | Kind::Right(_) => {}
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
pub fn spectral(graph: &LevelGraph, levels: &[u32], rounds: usize, random: &mut Random) -> Order {
    let mut x: Vec<f32> = graph.nodes.iter().map(|_| random.random::<f32>() - 0.5).collect();
    let pulls = graph.links.iter().flat_map(|link| {
        let [upper, lower] = link.ends;
        let pull = 1.0 / (levels[lower as usize] - levels[upper as usize]) as f32;
        [(upper as usize, (lower, pull)), (lower as usize, (upper, pull))]
    });
    let neighbours = Lists::new(x.len(), pulls);
    let mut means = vec![(0.0, 0.0); levels.iter().max().map_or(0, |&last| last as usize + 1)];
    let mut cluster_means = vec![(0.0, 0.0); graph.nesting.len()];
    for _ in 0..rounds {
        means.fill((0.0, LEVEL_ANCHOR));
        if !graph.nesting.is_flat() {
            cluster_means.fill((0.0, 0.0));
            for (node, x) in graph.nodes.iter().zip(&x).filter(|(node, _)| node.cluster != ROOT) {
                let mean = &mut cluster_means[node.cluster as usize];
                *mean = (mean.0 + x, mean.1 + 1.0);
            }
        }
        for node in 0..x.len() {
            let (sum, count) = cluster_means[graph.nodes[node].cluster as usize];
            let start =
                if count > 0.0 { (CLUSTER_PULL * sum / count, CLUSTER_PULL) } else { (INERTIA * x[node], INERTIA) };
            let (sum, weight) = neighbours[node]
                .iter()
                .fold(start, |(sum, weight), &(other, pull)| (sum + pull * x[other as usize], weight + pull));
            x[node] = sum / weight;
            let mean = &mut means[levels[node] as usize];
            *mean = (mean.0 + weight * x[node], mean.1 + weight);
        }
        let mut largest = f32::MIN_POSITIVE;
        for (x, &level) in x.iter_mut().zip(levels) {
            *x -= means[level as usize].0 / means[level as usize].1;
            largest = largest.max(x.abs());
        }
        x.iter_mut().for_each(|x| *x /= largest);
    }
    by_keys(graph, levels, |item, level| {
        let Kind::Link(link) = graph.kind(item) else { return f64::from(x[item as usize]) };
        let [(top, from), (bottom, to)] =
            graph.links[link].ends.map(|end| (f64::from(levels[end as usize]), f64::from(x[end as usize])));
        from + (to - from) * (level as f64 - top) / (bottom - top)
    })
}

/// Sorts each row by the key of an item on a level.
pub fn by_keys(graph: &LevelGraph, levels: &[u32], key: impl Fn(Item, usize) -> f64) -> Order {
    let mut order = by_keys_alone(graph, levels, key);
    enforce_constraints(graph, &mut order);
    order
}

/// Without borders, and whatever ties ask for.
pub fn by_keys_alone(graph: &LevelGraph, levels: &[u32], key: impl Fn(Item, usize) -> f64) -> Order {
    let mut order = Order::empty(levels);
    levels.iter().enumerate().for_each(|(node, &level)| order.rows[level as usize].push(node as Item));
    for link in 0..graph.links.len() {
        order.rows[graph.passed(link, levels)].iter_mut().for_each(|row| row.push(graph.link_item(link as u32)));
    }
    for (level, row) in order.rows.iter_mut().enumerate() {
        let mut keyed: Vec<(f64, Item)> = row.iter().map(|&item| (key(item, level), item)).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        *row = keyed.into_iter().map(|(_, item)| item).collect();
    }
    order
}

/// Adds the borders to rows that have none, and moves items as far as clusters and ties demand.
pub fn enforce_constraints(graph: &LevelGraph, order: &mut Order) {
    if graph.nesting.is_flat() && graph.ties.len() == 0 {
        return;
    }
    let lengths: Vec<usize> = order.rows.iter().map(Vec::len).collect();
    for (cluster, [first, last]) in graph.cluster_spans(&order.levels).into_iter().enumerate().skip(1) {
        order.rows[first as usize..=last as usize].iter_mut().for_each(|row| row.extend(graph.borders(cluster as u32)));
    }
    let (mut sorter, mut reader) = (Sorter::new(graph), StripReader::new(graph));
    reader.leave(graph, &[], DOWN);
    for (level, row) in order.rows.iter_mut().enumerate() {
        let key = |position: usize| if position < lengths[level] { position as f32 } else { f32::NAN };
        let keys: Vec<f32> = (0..row.len()).map(key).collect();
        sorter.sort(graph, row, level, &keys, &reader);
        reader.leave(graph, row, DOWN);
    }
}
