//! Gives each node of a DAG a level. Every method honours the arcs' minimum lengths.

mod annealing;
mod ant_colony;
mod board;
mod coffman_graham;
mod dag;
mod exact;
mod exhaustive;
mod longest_path;
mod measure;
mod min_width;
mod narrow;
mod network_simplex;
mod promote;
mod schedule;
mod searches;
mod stretch_width;
#[cfg(test)]
pub mod tests;

pub use board::close_gaps;
pub use dag::{Arc, Dag, DagNode, Indexed, Levels, PerArc, PerNode};
pub use measure::{height, level_widths, measure};
pub use searches::Searches;

use self::measure::{TOLERANCE, width};
use crate::layout::options::{Layering, Options};
use crate::layout::solution::Error;
use crate::support::clock::Deadline;

/// The steps that network simplex may spend to finish, where it is not asked for by name.
const SIMPLEX_STEPS: u64 = 30_000_000;
const MOST_LEVELS: usize = 2_000_000;

#[derive(Clone)]
pub struct Assignment {
    pub levels: Levels,
    /// By the measure that the method minimises.
    pub proven_optimal: bool,
    pub warning: Option<String>,
}

/// Only the exact methods heed the `deadline`.
pub fn assign(dag: &Dag, options: &Options, deadline: &Deadline) -> Result<Assignment, Error> {
    if dag.widths.is_empty() {
        return Ok(Assignment { levels: Levels::default(), proven_optimal: true, warning: None });
    }
    let dag = &Indexed::new(dag);
    let shortest = || network_simplex::layer(dag, SIMPLEX_STEPS);
    let promoted =
        |levels: Levels| if options.promote { promote::promote(dag, &levels, options.max_height) } else { levels };
    let (levels, proven_optimal) = match options.layering {
        Layering::Auto => match shortest() {
            (levels, _) if broken_bound(dag, &levels, options).is_some() => {
                let bounded = Options { max_width: options.max_width.or(Some(f64::INFINITY)), ..options.clone() };
                (narrow::layer(dag, levels, &bounded), false)
            }
            within_bounds => within_bounds,
        },
        Layering::NetworkSimplex => network_simplex::layer(dag, u64::MAX),
        Layering::LongestPath => (promoted(longest_path::layer(dag)), !options.promote),
        Layering::CoffmanGraham => (promoted(coffman_graham::layer(dag, options.max_width)), false),
        Layering::MinWidth => (min_width::layer(dag, options.max_height, promoted), false),
        Layering::StretchWidth => (promoted(stretch_width::layer(dag)), false),
        Layering::Aco => (promoted(ant_colony::layer(dag, options)), false),
        Layering::Narrow => (promoted(narrow::layer(dag, shortest().0, options)), false),
        Layering::Exact => {
            return exact::shortest_within(dag, network_simplex::layer(dag, u64::MAX).0, options, deadline);
        }
        Layering::ExactWidth => return exact::narrowest(dag, shortest().0, options, deadline),
    };
    let warning = broken_bound(dag, &levels, options);
    Ok(Assignment { levels, proven_optimal, warning })
}

/// The levels with the least span that lie near those of the longest path from the top, as `dot`'s do, and whether they
/// are optimal. Components lie at any height.
pub fn shortest_as_dot(dag: &Indexed) -> (Levels, bool) {
    network_simplex::layer_as_dot(dag, SIMPLEX_STEPS)
}

/// Refuses a DAG whose longest path has too many levels.
pub fn check_height(dag: &Dag) -> Result<(), Error> {
    let all: usize = dag.arcs.iter().map(|arc| arc.min_length).sum();
    if all < MOST_LEVELS { Ok(()) } else { check_levels(longest_path::least_height(&Indexed::new(dag))) }
}

pub fn check_levels(count: usize) -> Result<(), Error> {
    if count > MOST_LEVELS { Err(Error::TooLarge { what: "levels", limit: MOST_LEVELS as u64 }) } else { Ok(()) }
}

/// Says which bound a heuristic has missed, and what to try.
fn broken_bound(dag: &Indexed, levels: &Levels, options: &Options) -> Option<String> {
    let advice = match options.layering {
        Layering::Auto | Layering::Narrow => "the exact layering can tell whether any keeps to it",
        _ => "the narrow and exact layerings aim for it",
    };
    if let Some(most) = options.max_height.filter(|&most| height(levels) > most) {
        let needed = longest_path::least_height(dag);
        let advice = if needed > most { &format!("the longest path takes {needed}") } else { advice };
        return Some(format!("the layering has {} levels, and max-height is {most}; {advice}", height(levels)));
    }
    let most = options.max_width?;
    let found = match options.layering {
        // Its bound is on real nodes alone.
        Layering::CoffmanGraham => dag.widths.iter().copied().fold(0.0, f64::max),
        _ => width(dag, levels),
    };
    (found > most + TOLERANCE)
        .then(|| format!("the layering is {} wide, and max-width is {most}; {advice}", rounded(found)))
}

/// To two places, for messages.
fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}
