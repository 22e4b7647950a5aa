//! Brings an order as near to the one written as it can get without a new crossing.

use super::strip::StripReader;
use super::switch::{OnTie, Switcher};
use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::layered::graph::levels::{Kind, LevelGraph, Order};

pub fn towards_written(graph: &LevelGraph, order: &mut Order) {
    let symmetric = graph.ties.len() == 0 && graph.links.iter().all(|link| link.ports == [CENTRE_PORT; 2]);
    if symmetric && agreement(graph, order) < 0 {
        for row in &mut order.rows {
            row.reverse();
            for item in row {
                *item = match graph.kind(*item) {
                    Kind::Left(cluster) => graph.borders(cluster)[1],
                    Kind::Right(cluster) => graph.borders(cluster)[0],
                    _ => *item,
                };
            }
        }
    }
    Switcher::default().run(graph, &mut StripReader::new(graph), order, OnTie::AsWritten);
}

/// Neighbouring nodes that are in the order written, less those that are not.
fn agreement(graph: &LevelGraph, order: &Order) -> i64 {
    let rows = order.rows.iter().map(|row| {
        let nodes = row.iter().filter(|&&item| matches!(graph.kind(item), Kind::Node(_)));
        nodes.clone().zip(nodes.skip(1)).map(|(left, right)| if left < right { 1 } else { -1 }).sum::<i64>()
    });
    rows.sum()
}
