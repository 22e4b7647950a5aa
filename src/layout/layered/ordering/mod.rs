//! Orders each level from left to right, so that few edges cross.
//!
//! Needs a component whose nodes have levels. Leaves each node and link in its rows once, with clusters in one piece.

mod accumulator;
mod convention;
mod cost;
mod crossings;
mod evolutionary;
mod geometry;
mod hops;
mod inversions;
mod kinship;
mod level_prices;
mod papers;
mod search;
mod sifting;
mod sorter;
mod spare;
mod start;
mod stochastic;
mod strip;
mod sweep;
mod switch;
#[cfg(test)]
mod testing;
mod wish;

use self::crossings::Counter;
pub use self::papers::Evolution;
use self::strip::StripReader;
use self::sweep::{Rule, Sweeper, Sweeps};
use self::switch::{OnTie, Switcher};
use super::graph::Component;
use super::job::Job;
use crate::layout::caps::MOST_ROUNDS;
use crate::layout::model::side::DOWN;
use crate::layout::options::Ordering;

/// Fills the component's rows.
pub fn arrange(job: &Job, component: &mut Component, evolution: Option<&Evolution>) {
    let (graph, levels) = (&component.graph, &component.order.levels);
    let sweep = |rule| {
        let sweeps = Sweeps { rule, most: 24, patience: 4, switches: 0 };
        Sweeper::new(graph).run(start::depth_first(graph, levels, None), sweeps, DOWN).0
    };
    component.order = match (job.options.ordering, evolution) {
        _ if component.is_lone() => start::in_one_row(graph, job.reverses_components()),
        _ if graph.nodes.len() == 1 => start::depth_first(graph, levels, None),
        (Ordering::Evolutionary, Some(evolution)) => evolution.order(component),
        (Ordering::Barycenter | Ordering::Evolutionary, _) => sweep(Rule::Barycenter),
        (Ordering::Median, _) => sweep(Rule::Median),
        (Ordering::Stochastic, _) => papers::stochastic(graph, levels),
        (Ordering::Auto | Ordering::Sifting, _) => {
            let wished = wish::make(job, component);
            search::search(job, component, wished)
        }
    };
    let Component { graph, order, .. } = component;
    if job.options.greedy_switch {
        Switcher::default().run(graph, &mut StripReader::new(graph), order, OnTie::Stay, MOST_ROUNDS);
    }
    if !matches!(job.options.ordering, Ordering::Auto | Ordering::Sifting) {
        *order = search::choose_sides(graph, std::mem::take(order));
    }
    graph.adopt_ports(order);
    debug_assert!(order.is_whole(graph));
}

/// Of the edges between levels, as ordered.
pub fn crossings(component: &Component) -> u64 {
    let Component { graph, order, .. } = component;
    if graph.links.len() < 2 { 0 } else { Counter::new(graph).read(graph, order).link_crossings(graph, order) }
}

/// About the x that each item of each row will get.
pub fn estimate(component: &Component) -> Vec<Vec<f32>> {
    let Component { graph, order, .. } = component;
    let mut geometry = geometry::Geometry::new(graph);
    geometry.estimate(graph, order, &Counter::new(graph).read(graph, order).strips);
    geometry.x
}
