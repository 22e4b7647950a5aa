//! The layered engine, after Sugiyama, Tagawa and Toda (1981). `pipeline` lists its steps.

mod contracts;
mod cycles;
mod dummies;
mod fit;
mod graph;
mod job;
mod layering;
mod ordering;
#[cfg(test)]
mod passes;
mod pipeline;
mod placement;
mod ranking;
mod report;
mod routing;

use self::job::{Goal, Job};
use self::layering::Searches;
use super::compose::fitting::Best;
use super::compose::{Engine, ratio};
use super::model::nesting::Nesting;
use super::options::Options;
use super::problem::{Problem, Ratio};
use super::solution::{Error, Layout};

/// Serves one graph.
pub struct Sugiyama {
    searches: Searches,
}

impl Sugiyama {
    pub fn new(options: &Options) -> Self {
        Self { searches: Searches::new(options) }
    }
}

impl Engine for Sugiyama {
    fn lay_out(&self, problem: &Problem, options: &Options) -> Result<Layout, Error> {
        let (nesting, settings) = (Nesting::of(problem), &problem.settings);
        let goal = match settings.frame.filter(|_| settings.ratio == Some(Ratio::Compress)) {
            Some(frame) => Goal::Within(settings.direction.size(frame).width),
            None => Goal::Readable,
        };
        let job = Job { goal, ..Job::new(problem, options, &nesting) };
        let layered = pipeline::assign_levels(&job, &self.searches)?;
        let mut arrangement = pipeline::arrange(&job, &layered, &layered.levels)?;
        // Routing needs the most memory, and not the ranking.
        drop(layered);
        Ok(ratio::stretch(problem, arrangement.complete(&job), |factors| {
            arrangement.stretch(&job, settings.direction.size(factors));
            arrangement.complete(&job)
        }))
    }

    fn reshape(&self, problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error> {
        fit::reshape(problem, options, &self.searches, best)
    }
}
