//! Simulated annealing on a layering. A move pushes a node up or down, with all that it runs into.
//!
//! `squeeze` asks for a little less than the best width so far and anneals the excess away, again and again. `shorten`
//! wins back edge length within a width. The work of a round is a fixed multiple of the graph's size, up to a cap.

use rand::Rng;

use super::board::{Board, EmptyLevels, Totals, Way, close_gaps, stretch};
use super::dag::{DagNode, Indexed, Levels};
use super::measure::{TOLERANCE, height, width};
use crate::layout::options::Options;
use crate::support::index::Id;
use crate::support::random::{Random, stream};

/// Arcs looked at in one round of annealing, for each node and arc of the graph, and at most.
const ROUND_WORK: u64 = 1000;
const MOST_ROUND_WORK: u64 = 20_000_000;
/// The most nodes that one move takes along: larger groups cost much and are seldom accepted.
const LARGEST_GROUP: usize = 16;
/// The most levels that one move covers.
const LONGEST_MOVE: usize = 9;
/// Empty levels to move into, on top of half as many as the layering has.
const SPARE_LEVELS: usize = 4;
/// The first and last temperatures of a round: for squeezing in `Annealing::grain`s, for shortening in mean weights.
const SQUEEZING_TEMPERATURES: (f64, f64) = (0.2, 0.1);
const SHORTENING_TEMPERATURES: (f64, f64) = (0.6, 0.15);
/// The least share by which each step narrows, so that uneven widths do not take countless steps.
const LEAST_GAIN: f64 = 0.01;

pub(super) struct Annealing<'a> {
    dag: &'a Indexed<'a>,
    random: Random,
    max_height: usize,
    /// The typical change of a level's width in one move.
    grain: f64,
    pub round_work: u64,
}

impl<'a> Annealing<'a> {
    pub fn new(dag: &'a Indexed<'a>, options: &Options) -> Self {
        let mean_width = dag.mean_width();
        Self {
            dag,
            random: stream(options.seed, 0),
            max_height: options.max_height.unwrap_or(usize::MAX),
            grain: dag.narrowest_dummy().map_or(mean_width, |dummy| dummy.min(mean_width).midpoint(mean_width)),
            round_work: (ROUND_WORK * dag.size()).min(MOST_ROUND_WORK),
        }
    }

    /// One round of narrowing. Returns nothing wider than `best`.
    pub fn squeeze(&mut self, mut best: Levels, enough: f64) -> Levels {
        let dag = self.dag;
        let frame = (height(&best) * 3 / 2 + SPARE_LEVELS).min(self.max_height);
        let mut board = Board::new(dag, stretch(&best, frame), frame, EmptyLevels::Ignore);
        let mut best_width = width(dag, &best);
        let whole = dag
            .widths
            .iter()
            .copied()
            .chain(dag.arcs.iter().map(|arc| arc.passing_width()))
            .all(|width| width.fract() == 0.0);
        let next_limit = |width: f64| {
            let limit = width * (1.0 - LEAST_GAIN);
            (if whole { limit.floor() } else { limit }).max(enough)
        };
        board.set_limit(next_limit(best_width));
        let grain = self.grain;
        let energy = |totals: &Totals| totals.excess / grain;
        while board.work < self.round_work && best_width > enough + TOLERANCE {
            if self.try_move(&mut board, SQUEEZING_TEMPERATURES, energy) && board.totals.overfull == 0 {
                // An empty level that a minimum length needs may be wider than the board knows.
                let found = close_gaps(dag, &board.levels);
                let found_width = width(dag, &found);
                board.work += dag.size();
                if found_width < best_width - TOLERANCE {
                    (best, best_width) = (found, found_width);
                    board.set_limit(next_limit(best_width));
                }
            }
        }
        best
    }

    /// One round of shortening edges. Returns nothing longer than `best`, nor wider than `limit`.
    pub fn shorten(&mut self, mut best: Levels, limit: f64) -> Levels {
        let dag = self.dag;
        let frame = (height(&best) + SPARE_LEVELS).min(self.max_height).max(height(&best));
        let margin = (frame - height(&best)) / 2;
        let mut board = Board::new(dag, best.iter().map(|level| level + margin).collect(), frame, EmptyLevels::Count);
        board.set_limit(limit);
        let weight = (dag.arcs.iter().map(|arc| arc.weight).sum::<f64>() / dag.arcs.len() as f64).max(TOLERANCE);
        let energy = |totals: &Totals| if totals.overfull > 0 { f64::INFINITY } else { totals.span / weight };
        let (mut best_span, mut last_kept) = (board.totals.span, 0);
        while board.work < self.round_work {
            self.try_move(&mut board, SHORTENING_TEMPERATURES, energy);
            // Copying after every gain would take quadratic time on a large graph.
            if board.totals.span < best_span - TOLERANCE && board.work >= last_kept + dag.len() as u64 / 8 {
                best.clone_from(&board.levels);
                (best_span, last_kept) = (board.totals.span, board.work);
            }
        }
        close_gaps(dag, &best)
    }

    /// Makes a random move, and keeps it by the rule of Metropolis.
    fn try_move(&mut self, board: &mut Board, (hot, cold): (f64, f64), energy: impl Fn(&Totals) -> f64) -> bool {
        let node = DagNode::new(self.random.random_range(0..self.dag.len()));
        let mut coins: u64 = self.random.random();
        let mut toss = || {
            coins = coins.rotate_right(1);
            coins & 1 == 1
        };
        let way = if toss() { Way::Up } else { Way::Down };
        let drags = toss() && toss();
        let before = energy(&board.totals);
        if !board.push(node, way, LARGEST_GROUP, || drags && toss()) {
            return false;
        }
        for _ in 1..LONGEST_MOVE {
            if toss() || !board.push(node, way, LARGEST_GROUP, || false) {
                break;
            }
        }
        let rise = energy(&board.totals) - before;
        let temperature = hot + (cold - hot) * board.work as f64 / self.round_work as f64;
        let accepted = rise <= 0.0 || rise < -temperature * self.random.random::<f64>().ln();
        if accepted {
            board.keep()
        } else {
            board.undo()
        }
        accepted
    }
}
