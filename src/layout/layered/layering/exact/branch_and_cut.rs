//! The least weighted span within bounds on width and height.
//!
//! Healy and Nikolov, "A branch-and-cut approach to the directed acyclic graph layering problem" (2002), depth first
//! on the linear programs of `microlp`. The problem is NP-hard.
//!
//! Additions, under `Options::presolve`: annealing gives a first layering; failing that, a short `Sweep` finds one or
//! proves that there is none; and windows are shaved before the program is built.

use microlp::{ComparisonOp, Solution, SolveOutcome, Variable};

use super::cuts::{Cut, Separator};
use super::level_bound::LevelBound;
use super::program::Program;
use super::windows::Windows;
use super::{Deadline, Outcome};
use crate::layout::layered::layering::annealing::Annealing;
use crate::layout::layered::layering::dag::{Indexed, Levels};
use crate::layout::layered::layering::exhaustive::{Sweep, Verdict, is_searchable, levels_enough};
use crate::layout::layered::layering::measure::{TOLERANCE, height, weighted_span, width};
use crate::layout::layered::layering::narrow;
use crate::layout::options::Options;

/// A larger program would not be solved even once in any patient time.
const MOST_VARIABLES: i64 = 20_000;
/// What the sweep may spend before the linear programs get their turn.
const SWEEP_STEPS: u64 = 20_000_000;
/// Rounds of annealing on the first layering, as long as it is not known to be optimal.
const SHORTENING_ROUNDS: usize = 4;
/// Each cut costs a solve, and slows all later ones.
const CUTS_AT_ROOT: usize = 200;
const CUTS_AT_BRANCH: usize = 3;
const INTEGRAL: f64 = 1e-5;

/// `shortest` is the layering with the least span, bounds aside.
pub fn solve(dag: &Indexed, shortest: Levels, options: &Options, clock: &Deadline) -> Outcome {
    let max_width = options.max_width.unwrap_or(f64::INFINITY);
    let max_height = options.max_height.unwrap_or(usize::MAX).min(levels_enough(dag));
    let mut search = BranchAndCut {
        dag,
        options,
        clock,
        max_width,
        max_height,
        whole_weights: dag.arcs.iter().all(|arc| arc.weight.fract() == 0.0),
        best: None,
        best_span: f64::INFINITY,
        separator: None,
    };
    let floor = weighted_span(dag.arcs, &shortest);
    search.offer(&shortest);
    let bound = if options.presolve { search.presolve(shortest, floor) } else { Some(floor) };
    let bound = bound.and_then(|floor| search.branch(floor));
    Outcome { levels: search.best, open_bound: bound }
}

struct BranchAndCut<'a> {
    dag: &'a Indexed<'a>,
    options: &'a Options,
    clock: &'a Deadline,
    max_width: f64,
    max_height: usize,
    whole_weights: bool,
    best: Option<Levels>,
    best_span: f64,
    separator: Option<Separator<'a>>,
}

/// A part of the search that is still to do: the parent's solution, with one more variable to fix.
struct Branch {
    parent: Solution,
    variable: Variable,
    value: f64,
    bound: f64,
}

/// The clock ran out, or the solver gave up.
struct Stopped;

/// `None` if the program has no solution.
fn solved(outcome: Result<SolveOutcome, microlp::Error>) -> Result<Option<Solution>, Stopped> {
    match outcome {
        Ok(outcome) => outcome.into_solution().map(Some).map_err(|_| Stopped),
        Err(microlp::Error::Infeasible) => Ok(None),
        Err(_) => Err(Stopped),
    }
}

impl BranchAndCut<'_> {
    fn offer(&mut self, levels: &Levels) {
        let span = weighted_span(self.dag.arcs, levels);
        if span < self.best_span
            && height(levels) <= self.max_height
            && width(self.dag, levels) <= self.max_width + TOLERANCE
        {
            (self.best, self.best_span) = (Some(levels.clone()), span);
        }
    }

    fn rounded_up(&self, bound: f64) -> f64 {
        if self.whole_weights { (bound - INTEGRAL).ceil() } else { bound }
    }

    fn can_improve(&self, bound: f64) -> bool {
        self.rounded_up(bound) < self.best_span - INTEGRAL
    }

    /// Like `branch`, returns the bound on what is left to search, if anything is.
    fn presolve(&mut self, shortest: Levels, floor: f64) -> Option<f64> {
        if self.best.is_none() {
            self.offer(&narrow::layer(self.dag, shortest, self.options));
        }
        if self.best.is_none() && is_searchable(self.dag) {
            match Sweep::new(self.dag, self.options.max_height, false, SWEEP_STEPS).find(self.max_width, self.clock) {
                Verdict::Found(levels) => self.offer(&levels),
                Verdict::Impossible => return None,
                Verdict::Open => {}
            }
        }
        let mut annealing = Annealing::new(self.dag, self.options);
        for _ in 0..SHORTENING_ROUNDS {
            if let Some(best) = self.best.clone().filter(|_| self.can_improve(floor) && !self.clock.is_up()) {
                self.offer(&annealing.shorten(best, self.max_width));
            }
        }
        Some(floor)
    }

    /// Returns the least span that the unsearched branches could hold, or `None` if none is left.
    fn branch(&mut self, floor: f64) -> Option<f64> {
        if !self.can_improve(floor) {
            return None;
        }
        let mut windows = Windows::within(self.dag, self.max_height)?;
        if self.options.presolve && is_searchable(self.dag) {
            windows = windows.shaved(self.dag, &mut LevelBound::new(self.dag), self.max_width, self.clock)?;
        }
        let variables: i64 = windows.first.iter().zip(&windows.last).map(|(first, last)| last - first).sum();
        if variables > MOST_VARIABLES || !is_searchable(self.dag) {
            return Some(floor);
        }
        self.separator = self.options.cuts.then(|| Separator::new(self.dag, self.max_width));
        let (program, mut problem) = Program::new(self.dag, windows, self.max_width);
        problem.set_time_limit(self.clock.left());

        let mut open = Vec::new();
        let mut current = floor;
        let mut outcome = problem.solve();
        for visited in 0u64.. {
            let most_cuts = if visited == 0 { CUTS_AT_ROOT } else { CUTS_AT_BRANCH };
            let stopped = self.visit(&program, outcome, most_cuts, &mut open).is_err();
            open.retain(|branch| self.can_improve(branch.bound));
            let pending = open.iter().map(|branch| branch.bound).chain(stopped.then_some(current));
            let bound = self.rounded_up(pending.reduce(f64::min)?.max(floor));
            if stopped || self.clock.is_up() {
                return Some(bound).filter(|&bound| self.can_improve(bound));
            }
            self.options
                .progress
                .report(format_args!("exact: {visited} branches, span {} to {}", bound, self.best_span));
            let branch = open.pop()?;
            current = branch.bound;
            outcome = branch.parent.fix_var(branch.variable, branch.value);
        }
        None
    }

    fn visit(
        &mut self,
        program: &Program,
        outcome: Result<SolveOutcome, microlp::Error>,
        most_cuts: usize,
        open: &mut Vec<Branch>,
    ) -> Result<(), Stopped> {
        let Some(solution) = solved(outcome)? else { return Ok(()) };
        let Some(solution) = self.tighten(program, solution, most_cuts)? else { return Ok(()) };
        let bound = solution.objective() + program.offset;
        // Rounding at one half always respects the arcs, and now and then the width.
        let level =
            |node| program.undecided(node).find(|&level| program.share_by(&solution, node, level) > 0.5 + INTEGRAL);
        let levels = self.dag.nodes().map(|node| level(node).unwrap_or(program.undecided(node).end) as usize);
        self.offer(&levels.collect());
        if self.can_improve(bound) {
            let variable = self.most_undecided(program, &solution).ok_or(Stopped)?;
            let nearer = solution.var_value(variable).round();
            open.push(Branch { parent: solution.clone(), variable, value: 1.0 - nearer, bound });
            open.push(Branch { parent: solution, variable, value: nearer, bound });
        }
        Ok(())
    }

    /// Adds violated cuts. `None` once the solution cannot lead to a better layering.
    fn tighten(
        &mut self,
        program: &Program,
        mut solution: Solution,
        most_cuts: usize,
    ) -> Result<Option<Solution>, Stopped> {
        let mut cuts = Vec::new().into_iter();
        let mut added = 0;
        while self.can_improve(solution.objective() + program.offset) {
            let Some(separator) = self.separator.as_mut().filter(|_| added < most_cuts && !self.clock.is_up()) else {
                return Ok(Some(solution));
            };
            let Some(cut) = cuts.find(|cut: &Cut| cut.is_violated(program, &solution)).or_else(|| {
                cuts = separator.violated(program, &solution, self.clock).into_iter();
                cuts.next()
            }) else {
                return Ok(Some(solution));
            };
            let (terms, most) = cut.row(program).into_parts();
            let Some(tighter) = solved(solution.add_constraint(terms, ComparisonOp::Le, most))? else { break };
            solution = tighter;
            added += 1;
        }
        Ok(None)
    }

    /// The variable nearest one half, favouring nodes with many arcs, since they take others along.
    fn most_undecided(&self, program: &Program, solution: &Solution) -> Option<Variable> {
        let variables = self.dag.nodes().flat_map(|node| {
            program.undecided(node).filter_map(move |level| Some((node, program.variable(node, level)?)))
        });
        let scored = variables.filter_map(|(node, variable)| {
            let doubt = 0.5 - (solution.var_value(variable) - 0.5).abs();
            (doubt > INTEGRAL).then(|| (doubt * (1 + self.dag.incident(node).len()) as f64, variable))
        });
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, variable)| variable)
    }
}
