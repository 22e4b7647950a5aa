//! The narrow layering: simulated annealing on the widest levels, from the network simplex layering.
//!
//! Rüegg et al., "Minimum-width graph layering revisited" (2017), suggest the start; the search is our own. A move
//! pushes a node up or down, with all that it runs into. `squeeze` asks for a little less than the best width so far
//! and anneals the excess away, again and again. A short exhaustive search follows, which settles small graphs, and
//! `shorten` then wins back edge length within the width reached.
//! The work is a fixed multiple of the graph's size, up to a cap.

use rand::Rng;

use super::board::{Board, EmptyLevels, Totals, Way, close_gaps, stretch};
use super::dag::Indexed;
use super::measure::{TOLERANCE, height, narrowest, width};
use super::{exact, longest_path, min_width};
use crate::layout::options::Options;
use crate::support::random::{Random, stream};

const SQUEEZING_ROUNDS: usize = 4;
/// Arcs looked at in one round of annealing, for each node and arc of the graph, and at most.
const ROUND_WORK: u64 = 1000;
const MOST_ROUND_WORK: u64 = 20_000_000;
/// The most nodes that one move takes along: larger groups cost much and are seldom accepted.
const LARGEST_GROUP: usize = 16;
/// The most levels that one move covers.
const LONGEST_MOVE: usize = 9;
/// Empty levels to move into, on top of half as many as the layering has.
const SPARE_LEVELS: usize = 4;
/// The first and last temperatures of a round: for squeezing in `Search::grain`s, for shortening in mean weights.
const SQUEEZING_HEAT: (f64, f64) = (0.2, 0.1);
const SHORTENING_HEAT: (f64, f64) = (0.6, 0.15);
/// The least share by which each step narrows, so that uneven widths do not take countless steps.
const LEAST_GAIN: f64 = 0.01;

/// As narrow as can be found, or just within `max_width` if that is given. `shortest` is the layering with the least
/// span.
pub(super) fn layer(dag: &Indexed, shortest: Vec<u32>, options: &Options) -> Vec<u32> {
    let mut search = Search::new(dag, options);
    let mut best = if height(&shortest) <= search.max_height { shortest } else { longest_path::layer(dag) };
    let enough = options.max_width.unwrap_or(0.0);
    for round in 0..SQUEEZING_ROUNDS {
        if width(dag, &best) <= enough + TOLERANCE {
            break;
        }
        if round == 1 {
            best =
                narrowest(dag, options.max_height, [best, min_width::layer(dag, options.max_height, |levels| levels)]);
        }
        best = search.squeeze(best, enough);
        options.progress.report(format_args!("narrow: width {:.2}", width(dag, &best)));
    }
    let best = exact::narrow_further(dag, best, enough, options.max_height, search.round_work);
    let limit = width(dag, &best).max(enough);
    search.shorten(best, limit)
}

pub(super) struct Search<'a> {
    dag: &'a Indexed<'a>,
    random: Random,
    max_height: usize,
    /// The typical change of a level's width in one move.
    grain: f64,
    round_work: u64,
}

impl<'a> Search<'a> {
    pub fn new(dag: &'a Indexed<'a>, options: &Options) -> Self {
        let mean_width = dag.mean_width();
        Self {
            dag,
            random: stream(options.seed, 0),
            max_height: options.max_height.map_or(usize::MAX, |most| most as usize),
            grain: dag.narrowest_dummy().map_or(mean_width, |dummy| dummy.min(mean_width).midpoint(mean_width)),
            round_work: (ROUND_WORK * dag.size()).min(MOST_ROUND_WORK),
        }
    }

    /// One round of narrowing. Returns nothing wider than `best`.
    fn squeeze(&mut self, mut best: Vec<u32>, enough: f64) -> Vec<u32> {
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
            if self.try_move(&mut board, SQUEEZING_HEAT, energy) && board.totals.overfull == 0 {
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
    pub fn shorten(&mut self, mut best: Vec<u32>, limit: f64) -> Vec<u32> {
        let dag = self.dag;
        let frame = (height(&best) + SPARE_LEVELS).min(self.max_height).max(height(&best));
        let margin = (frame - height(&best)) as u32 / 2;
        let mut board = Board::new(dag, best.iter().map(|level| level + margin).collect(), frame, EmptyLevels::Count);
        board.set_limit(limit);
        let weight = (dag.arcs.iter().map(|arc| arc.weight).sum::<f64>() / dag.arcs.len() as f64).max(TOLERANCE);
        let energy = |totals: &Totals| if totals.overfull > 0 { f64::INFINITY } else { totals.span / weight };
        let (mut best_span, mut last_kept) = (board.totals.span, 0);
        while board.work < self.round_work {
            self.try_move(&mut board, SHORTENING_HEAT, energy);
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
        let node = self.random.random_range(self.dag.nodes());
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
