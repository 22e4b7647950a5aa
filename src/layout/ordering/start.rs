//! First orders, from a depth-first search. It draws a tree without crossings, and siblings as they were written.

use rand::Rng;
use rand::seq::SliceRandom;

use super::graph::{DOWN, Item, Kind, LevelGraph, Order, UP};
use super::sorter::Sorter;
use super::strip::StripReader;
use crate::layout::random::Random;

/// Follows the order written, or a random one.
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
                    pending.extend(graph.around[side][node].iter().rev().map(|&link| graph.link_item(link)));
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
