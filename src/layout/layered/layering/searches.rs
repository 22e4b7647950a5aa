//! Lets all the exact layerings of one graph share one time limit.
//!
//! Fitting a frame asks for the same layering once for each attempt, and packing for one of each component.

use std::sync::OnceLock;

use super::{Assignment, Dag, assign};
use crate::layout::options::{Layering, Options};
use crate::layout::solution::Error;
use crate::support::clock::Deadline;

pub struct Searches {
    deadline: Deadline,
    /// The first search is of the whole graph, unless that is packed.
    first: OnceLock<(Dag, Assignment)>,
}

impl Searches {
    /// Starts the clock.
    pub fn new(options: &Options) -> Self {
        Self { deadline: Deadline::after(options.time_limit), first: OnceLock::new() }
    }

    /// `options` are the same in every call.
    pub fn assign(&self, dag: &Dag, options: &Options) -> Result<Assignment, Error> {
        if let Some((_, found)) = self.first.get().filter(|(searched, _)| searched == dag) {
            return Ok(found.clone());
        }
        let found = assign(dag, options, &self.deadline)?;
        if matches!(options.layering, Layering::Exact | Layering::ExactWidth) {
            self.first.get_or_init(|| (dag.clone(), found.clone()));
        }
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::layout::layered::layering::tests::{options, random_dag};

    #[test]
    fn once_the_time_is_spent_only_what_was_found_is_proven() {
        let options = options(&[("layering", "exact-width"), ("time-limit", "600")]);
        let (dag, other) = (random_dag(2, 12, 16), random_dag(2, 60, 80));
        let mut searches = Searches::new(&options);
        assert!(searches.assign(&dag, &options).unwrap().proven_optimal);
        searches.deadline = Deadline::after(Duration::ZERO);
        assert!(!searches.assign(&other, &options).unwrap().proven_optimal);
        let never_searched = Options { layering: Layering::MinWidth, ..options };
        assert!(searches.assign(&dag, &never_searched).unwrap().proven_optimal, "the first result is given again");
    }
}
