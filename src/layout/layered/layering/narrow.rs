//! The narrow layering: simulated annealing on the widest levels, from the network simplex layering.
//!
//! Rüegg et al., "Minimum-width graph layering revisited" (2017), suggest the start; the search is our own. Rounds of
//! annealing narrow the layering, a short exhaustive search settles small graphs, and a last round of annealing
//! shortens edges within the width reached.

use super::annealing::Annealing;
use super::dag::{Indexed, Levels};
use super::exhaustive::narrow_further;
use super::measure::{TOLERANCE, height, narrowest, width};
use super::{longest_path, min_width};
use crate::layout::options::Options;

const SQUEEZING_ROUNDS: usize = 4;

/// As narrow as can be found, or just within `max_width` if that is given. `shortest` is the layering with the least
/// span.
pub(super) fn layer(dag: &Indexed, shortest: Levels, options: &Options) -> Levels {
    let mut annealing = Annealing::new(dag, options);
    let mut best =
        if height(&shortest) <= options.max_height.unwrap_or(usize::MAX) { shortest } else { longest_path::layer(dag) };
    let enough = options.max_width.unwrap_or(0.0);
    for round in 0..SQUEEZING_ROUNDS {
        if width(dag, &best) <= enough + TOLERANCE {
            break;
        }
        if round == 1 {
            best =
                narrowest(dag, options.max_height, [best, min_width::layer(dag, options.max_height, |levels| levels)]);
        }
        best = annealing.squeeze(best, enough);
        options.progress.report(format_args!("narrow: width {:.2}", width(dag, &best)));
    }
    let best = narrow_further(dag, best, enough, options.max_height, annealing.round_work);
    let limit = width(dag, &best).max(enough);
    annealing.shorten(best, limit)
}
