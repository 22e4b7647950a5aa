//! The layerings that prove what they return, and say so when they cannot.

mod branch_and_cut;
mod cuts;
mod least_width;
mod level_bound;
mod program;
mod sweep;
#[cfg(test)]
mod tests;
mod windows;

pub(super) use self::least_width::narrow_further;
use super::board::close_gaps;
use super::dag::{Dag, Indexed};
use super::longest_path::least_height;
use super::measure::{weighted_span, width};
use super::{Assignment, narrow, rounded};
use crate::layout::options::Options;
use crate::layout::solution::Error;
use crate::support::clock::Deadline;

/// No search of more levels, or more arcs, would end; and the sweep's stack grows with them.
const MOST_LEVELS_SEARCHED: usize = 1500;
const MOST_ARCS_SEARCHED: usize = 20_000;

/// How far a search came.
struct Outcome {
    /// The best layering found within the bounds.
    levels: Option<Vec<u32>>,
    /// The best value that the unsearched rest could hold; `None` if the search is complete.
    open_bound: Option<f64>,
}

/// The least weighted span within the bounds. `shortest` is the layering with the least span, bounds aside.
pub(super) fn shortest_within(dag: &Indexed, shortest: Vec<u32>, options: &Options) -> Result<Assignment, Error> {
    check_height(dag, options)?;
    let clock = Deadline::after(options.time_limit);
    let mut outcome = branch_and_cut::solve(dag, shortest, options, &clock);
    outcome.levels = outcome.levels.map(|levels| close_gaps(dag, &levels));
    conclude(outcome, options, &clock, "total edge span", |levels| weighted_span(dag.arcs, levels))
}

/// The least width within the bounds.
pub(super) fn narrowest(dag: &Indexed, shortest: Vec<u32>, options: &Options) -> Result<Assignment, Error> {
    if !options.reverse_edges {
        check_height(dag, options)?;
    }
    let clock = Deadline::after(options.time_limit);
    let mut outcome = least_width::solve(dag, shortest, options, &clock);
    outcome.levels = outcome.levels.map(|levels| {
        let limit = width(dag, &levels);
        let downward = Dag::oriented(dag, &levels);
        narrow::Search::new(&Indexed::new(&downward), options).shorten(levels, limit)
    });
    conclude(outcome, options, &clock, "width", |levels| width(dag, levels))
}

fn check_height(dag: &Indexed, options: &Options) -> Result<(), Error> {
    let needed = least_height(dag);
    match options.max_height {
        Some(most) if needed > most as usize => {
            Err(Error::Infeasible(format!("the longest path takes {needed} levels, and max-height is {most}")))
        }
        _ => Ok(()),
    }
}

/// No layering without needless empty levels has more.
fn levels_enough(dag: &Indexed) -> usize {
    let longest_arc = |node| dag.incident(node).iter().map(|&arc| dag.arcs[arc as usize].min_length).fold(1, u32::max);
    dag.nodes().map(|node| longest_arc(node) as usize).sum()
}

fn is_searchable(dag: &Indexed) -> bool {
    levels_enough(dag) <= MOST_LEVELS_SEARCHED && dag.arcs.len() <= MOST_ARCS_SEARCHED
}

fn conclude(
    outcome: Outcome,
    options: &Options,
    clock: &Deadline,
    goal: &str,
    value: impl Fn(&[u32]) -> f64,
) -> Result<Assignment, Error> {
    let bounds = [
        options.max_width.map(|most| format!("max-width {most}")),
        options.max_height.map(|most| format!("max-height {most}")),
    ];
    let bounds = bounds.into_iter().flatten().collect::<Vec<_>>().join(" and ");
    let cause = match clock.is_up() {
        true => format!("the time limit of {} s was reached", options.time_limit.as_secs_f64()),
        false => "the graph is too large to search".into(),
    };
    match (outcome.levels, outcome.open_bound) {
        (Some(levels), None) => Ok(Assignment { levels, proven_optimal: true, warning: None }),
        (Some(levels), Some(bound)) => {
            let found = value(&levels);
            let gap = (100.0 * (found - bound) / found).max(0.0);
            let (found, bound) = (rounded(found), rounded(bound));
            let warning = format!("{cause}: the {goal} is {found} and the lower bound {bound}, a gap of {gap:.1}%");
            Ok(Assignment { levels, proven_optimal: false, warning: Some(warning) })
        }
        (None, None) => Err(Error::Infeasible(format!("no layering stays within {bounds}"))),
        (None, Some(_)) => Err(Error::Undecided(format!("{cause}, and no layering within {bounds} was found"))),
    }
}
