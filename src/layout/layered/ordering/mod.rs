//! Orders each level from left to right, so that few edges cross.

mod crossings;
mod evolutionary;
mod inversions;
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
mod tidy;

use self::crossings::Counter;
pub use self::papers::Evolution;
use self::strip::StripReader;
use self::sweep::{Rule, Sweeper, Sweeps};
use self::switch::{OnTie, Switcher};
use super::graph::Part;
use super::graph::levels::{DOWN, Order};
use super::job::Job;
use crate::layout::options::Ordering;

/// Fills the part's rows.
pub fn arrange(job: &Job, mut part: Part, evolution: Option<&Evolution>) -> Part {
    let (graph, levels) = (&part.graph, &part.order.levels);
    if graph.nodes.len() == 1 {
        part.order = start::depth_first(graph, levels, None);
        return part;
    }
    let sweep = |rule| {
        let sweeps = Sweeps { rule, most: 24, patience: 4, switching: false };
        Sweeper::new(graph).run(start::depth_first(graph, levels, None), sweeps, DOWN).order
    };
    let mut order: Order = match job.options.ordering {
        Ordering::Barycenter => sweep(Rule::Barycenter),
        Ordering::Median => sweep(Rule::Median),
        Ordering::Stochastic => papers::stochastic(graph, levels),
        Ordering::Evolutionary => evolution.map_or_else(|| sweep(Rule::Barycenter), |evolution| evolution.order(&part)),
        Ordering::Auto | Ordering::Sifting => search::search(job, graph, levels, part.elastic),
    };
    if job.options.greedy_switch {
        Switcher::default().run(graph, &mut StripReader::new(graph), &mut order, OnTie::Stay);
    }
    part.order = order;
    part
}

pub fn crossings(part: &Part) -> u64 {
    if part.graph.links.len() < 2 { 0 } else { Counter::edge_crossings(&part.graph, &part.order) }
}
