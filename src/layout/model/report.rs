//! What an engine notes on its way: warnings, statistics, and the time of each step.

use super::options::{Options, Progress};
use super::solution::{Layout, Stats, Subject, Warning};
use crate::support::clock::Stopwatch;

#[derive(Clone)]
pub struct Report {
    pub warnings: Vec<Warning>,
    pub stats: Stats,
    progress: Progress,
}

impl Report {
    pub fn new(options: &Options) -> Self {
        Self { warnings: Vec::new(), stats: Stats::default(), progress: options.progress.clone() }
    }

    /// Announces a step, runs it and times it.
    pub fn step<T>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        self.progress.report(format_args!("{name}"));
        let stopwatch = Stopwatch::start();
        let result = work(self);
        self.stats.phases.push((name, stopwatch.elapsed()));
        result
    }

    /// About the graph as a whole.
    pub fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(Warning { subject: Subject::Graph, message: message.into() });
    }

    pub fn attach_to(self, layout: Layout) -> Layout {
        Layout { stats: self.stats, warnings: self.warnings, ..layout }
    }
}
