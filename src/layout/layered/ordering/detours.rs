//! Settles the side by which an edge goes round its node to a port, so that the ordering can make way for it.

use super::cost::Counter;
use crate::layout::edges::ports;
use crate::layout::layered::graph::Component;
use crate::layout::layered::job::Job;
use crate::layout::model::side::{BOTH, Side};

/// Each choice costs a count of all crossings, so with more choices times items than this none is made.
const MOST_WORK: usize = 200_000;

/// Gives each end that has the choice the side with fewer crossings in the present order. Says whether some are left
/// that there were not before.
pub fn choose_sides(job: &Job, component: &mut Component) -> bool {
    let end_of = |link, end: Side| component.ends(job.edge(component.bundles[link][0]))[end];
    if !component.bundles.entries().iter().any(|&edge| job.edge(edge).has_ports()) {
        return false;
    }
    let ends = component.graph.links.ids().flat_map(|link| BOTH.map(|end| (link, end)));
    let choices =
        ends.filter(|&(link, end)| ports::detour_side(job.problem, end_of(link, end), end.opposite()) == Some(0.0));
    let ranks = |(link, end): (_, Side)| {
        (link, end, [1.0, -1.0].map(|lean| ports::rank(job.problem, end_of(link, end), end.opposite(), lean)))
    };
    let choices: Vec<_> = choices.map(ranks).collect();
    let Component { graph, order, .. } = component;
    if choices.is_empty() || choices.len() * order.size() > MOST_WORK {
        return false;
    }
    let before = Counter::edge_crossings(graph, order);
    for (link, end, ranks) in choices {
        let mut with = |rank: u32| {
            graph.links[link].ports[end] = rank;
            graph.sort_ports();
            Counter::edge_crossings(graph, order)
        };
        let best = ranks.into_iter().min_by_key(|&rank| with(rank));
        best.into_iter().for_each(|rank| _ = with(rank));
    }
    Counter::edge_crossings(graph, order) > before
}
