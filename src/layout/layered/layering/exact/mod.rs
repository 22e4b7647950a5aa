//! The layerings that prove what they return, and say so when they cannot.

mod branch_and_cut;
mod cuts;
mod least_width;
mod level_bound;
mod program;
#[cfg(test)]
mod tests;
mod windows;

use super::annealing::Annealing;
use super::board::close_gaps;
use super::dag::{Dag, Indexed, Levels};
use super::longest_path::least_height;
use super::measure::{weighted_span, width};
use super::{Assignment, rounded};
use crate::layout::options::Options;
use crate::layout::solution::Error;
use crate::support::clock::Deadline;

/// How far a search came.
struct Outcome {
    /// The best layering found within the bounds.
    levels: Option<Levels>,
    /// The best value that the unsearched rest could hold; `None` if the search is complete.
    open_bound: Option<f64>,
}

/// The least weighted span within the bounds. `shortest` is the layering with the least span, bounds aside.
pub(super) fn shortest_within(
    dag: &Indexed,
    shortest: Levels,
    options: &Options,
    clock: &Deadline,
) -> Result<Assignment, Error> {
    check_height(dag, options)?;
    let mut outcome = branch_and_cut::solve(dag, shortest, options, clock);
    outcome.levels = outcome.levels.map(|levels| close_gaps(dag, &levels));
    conclude(outcome, options, clock, "total edge span", |levels| weighted_span(dag.arcs, levels))
}

/// The least width within the bounds.
pub(super) fn narrowest(
    dag: &Indexed,
    shortest: Levels,
    options: &Options,
    clock: &Deadline,
) -> Result<Assignment, Error> {
    if !options.reverse_edges {
        check_height(dag, options)?;
    }
    let mut outcome = least_width::solve(dag, shortest, options, clock);
    outcome.levels = outcome.levels.map(|levels| {
        let limit = width(dag, &levels);
        let downward = Dag::oriented(dag, &levels);
        Annealing::new(&Indexed::new(&downward), options).shorten(levels, limit)
    });
    conclude(outcome, options, clock, "width", |levels| width(dag, levels))
}

fn check_height(dag: &Indexed, options: &Options) -> Result<(), Error> {
    let needed = least_height(dag);
    match options.max_height {
        Some(most) if needed > most => {
            Err(Error::Infeasible(format!("the longest path takes {needed} levels, and max-height is {most}")))
        }
        _ => Ok(()),
    }
}

fn conclude(
    outcome: Outcome,
    options: &Options,
    clock: &Deadline,
    goal: &str,
    value: impl Fn(&Levels) -> f64,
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
