//! Orders each level from left to right, so that few edges cross.
//!
//! Needs a component whose nodes have levels. Leaves each node and link in its rows once, with clusters in one piece.

mod convention;
mod cost;
mod detours;
mod evolutionary;
mod flat_chains;
mod inversions;
mod kinship;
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

use self::cost::Counter;
pub use self::papers::Evolution;
use self::strip::StripReader;
use self::sweep::{Rule, Sweeper, Sweeps};
use self::switch::{OnTie, Switcher};
use super::graph::Component;
use super::job::Job;
use crate::layout::model::side::DOWN;
use crate::layout::options::Ordering;

/// Fills the component's rows.
pub fn arrange(job: &Job, mut component: Component, evolution: Option<&Evolution>) -> Component {
    let (graph, levels) = (&component.graph, &component.order.levels);
    let sweep = |rule| {
        let sweeps = Sweeps { rule, most: 24, patience: 4, switching: false };
        Sweeper::new(graph).run(start::depth_first(graph, levels, None), sweeps, DOWN).order
    };
    component.order = match (job.options.ordering, evolution) {
        _ if graph.nodes.len() == 1 => start::depth_first(graph, levels, None),
        (Ordering::Evolutionary, Some(evolution)) => evolution.order(&component),
        (Ordering::Barycenter | Ordering::Evolutionary, _) => sweep(Rule::Barycenter),
        (Ordering::Median, _) => sweep(Rule::Median),
        (Ordering::Stochastic, _) => papers::stochastic(graph, levels),
        (Ordering::Auto | Ordering::Sifting, _) => {
            let wished = wish::make(job, &mut component);
            component.order = search::search(job, &component, wished);
            if detours::choose_sides(job, &mut component) {
                search::search(job, &component, component.order.clone())
            } else {
                std::mem::take(&mut component.order)
            }
        }
    };
    let Component { graph, order, .. } = &mut component;
    if job.options.greedy_switch {
        Switcher::default().run(graph, &mut StripReader::new(graph), order, OnTie::Stay);
    }
    debug_assert!(order.is_whole(graph));
    component
}

/// Of the edges between levels, as ordered.
pub fn crossings(component: &Component) -> u64 {
    if component.graph.links.len() < 2 { 0 } else { Counter::edge_crossings(&component.graph, &component.order) }
}
