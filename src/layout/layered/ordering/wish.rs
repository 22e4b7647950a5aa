//! The order that the author expects: the one that `dot` would draw, or the one written.

use super::convention::Habits;
use super::cost::SCALE;
use super::{convention, start};
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::{Kind, LevelGraph, Member, MemberLevels, Order, Place, Wish};
use crate::layout::layered::job::Job;
use crate::layout::model::side::{DOWN, UP};
use crate::support::disjoint::DisjointSets;
use crate::support::index::{Id, IndexVec};

/// What two siblings cost that are not as written: a little more than two crossings.
const WRITTEN_PENALTY: i64 = 2 * SCALE + SCALE / 2;

/// Gives the component's graph its wish, and returns an order that follows it.
pub fn make(job: &Job, component: &mut Component) -> Order {
    let (graph, levels) = (&component.graph, &component.order.levels);
    let (order, wish) = if job.options.written_order {
        written(graph, levels)
    } else {
        let habits =
            Habits { sideways: job.direction().is_sideways(), rows_per_level: 1 + usize::from(job.has_labels) };
        let order = convention::order(graph, levels, habits);
        let wish = order.as_ref().map(|order| tie_break(graph, order)).unwrap_or_default();
        (order.unwrap_or_else(|| start::depth_first(graph, levels, None)), wish)
    };
    component.graph.wish = wish;
    order
}

/// A wish for `order` that is worth about one crossing in all.
fn tie_break(graph: &LevelGraph, order: &Order) -> Wish {
    let mut places = IndexVec::filled(Place { key: 0.0, family: 0 }, graph.nodes.len());
    let mut pairs = 1;
    for row in &order.rows {
        let nodes = row.iter().enumerate().filter_map(|(position, &item)| Some((position, graph.node_of(item)?)));
        for (before, (position, node)) in nodes.enumerate() {
            places[node].key = (position as f32 + 0.5) / row.len() as f32;
            pairs += before as i64;
        }
    }
    let penalty = (SCALE / pairs).min(SCALE / 16);
    if penalty > 0 { Wish { places, penalty } } else { Wish::default() }
}

/// The children of one node are a family, and so are all nodes without a parent.
fn written(graph: &LevelGraph, levels: &MemberLevels) -> (Order, Wish) {
    let mut families = DisjointSets::new(graph.nodes.len());
    let mut unite = |nodes: &mut dyn Iterator<Item = Member>| {
        if let Some(first) = nodes.next() {
            nodes.for_each(|node| families.join(first.index(), node.index()));
        }
    };
    unite(&mut graph.nodes.ids().filter(|&node| graph.around[UP][node].is_empty()));
    for links in graph.around[DOWN].iter() {
        unite(&mut links.iter().map(|&link| graph.links[link].ends[DOWN]));
    }
    let families = families.number(graph.nodes.len()).0.into_iter();
    let places = families.zip(0..).map(|(family, key)| Place { key: key as f32, family }).collect();
    let order = start::by_keys(graph, levels, |item, _| match graph.kind(item) {
        Kind::Link(link) => graph.links[link].ends[DOWN].index() as f64,
        _ => item.index() as f64,
    });
    (order, Wish { places, penalty: WRITTEN_PENALTY })
}
