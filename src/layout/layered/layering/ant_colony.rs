//! The ant colony layering, which seeks a small sum of height and width.
//!
//! Andreev, Healy and Nikolov, "Applying ant colony optimization metaheuristic to the DAG layering problem" (2007).
//! The longest-path layering is stretched with empty levels. On each tour, every ant takes the nodes in a random order
//! and moves each to a level that pheromone and heuristic favour; the best ant lays pheromone, and the next
//! tour starts from its layering. A walk costs the arcs times the levels that a node can reach.
//!
//! Departures, without which the colony falls short of its paper:
//! - The heuristic is what a move would leave, dummies included, rather than the width that the level has before it.
//! - An ant draws a level by the paper's equation 1, rather than always taking the likeliest.
//! - The best layering of all tours is kept, rather than that of the last.
//! - On a large graph the stretch, a node's reach and the number of walks are capped.

use super::board::{Board, EmptyLevels, Way, close_gaps, stretch};
use super::dag::{DagNode, Indexed, Levels, PerNode};
use super::longest_path;
use super::measure::{height, weighted_span, width};
use crate::layout::options::{Colony, Options};
use crate::support::random::{Random, stream};
use crate::support::threads::map_all;
use rand::Rng;
use rand::seq::SliceRandom;

/// Levels after stretching, for each level before, at most.
const STRETCH: usize = 4;
/// Levels that an ant looks up and down from a node.
const REACH: usize = 24;
/// Arcs looked at, after which no further tour starts.
const BUDGET: u64 = 400_000_000;
/// Ants press on the levels that are wider than this share of the widest.
const PRESSED_SHARE: f64 = 0.95;
/// What the heuristic charges for a dummy, and for a level, against a node's width of excess.
const DUMMY_COST: f64 = 0.1;
const LEVEL_COST: f64 = 0.2;
/// What the best ant lays on each of its choices; every choice starts with 1, and keeps `TRACE` for ever.
const DEPOSIT: f64 = 0.1;
const TRACE: f64 = 0.5;

pub(super) fn layer(dag: &Indexed, options: &Options) -> Levels {
    let lowest = longest_path::layer(dag);
    let frame = dag.len().min(STRETCH * height(&lowest)).min(options.max_height.unwrap_or(usize::MAX));
    let unit = dag.mean_width();
    let dummy_unit = dag.narrowest_dummy().unwrap_or(unit);
    let mut start = Board::new(dag, stretch(&lowest, frame), frame, EmptyLevels::Ignore);
    let mut best = Score::of(dag, &lowest, unit);
    let mut start_width = best.cost.width;
    let mut pheromone = Pheromone { base: 1.0, laid: dag.per_node(Vec::new()) };
    let Colony { ants, tours, evaporation, .. } = options.colony;
    let ants = u64::from(ants).min(BUDGET / (REACH as u64 * dag.size())).max(1);
    let mut spent = 0;
    for tour in (0..u64::from(tours)).take_while(|_| !options.progress.is_cancelled()) {
        options.progress.report(format_args!("ant colony: tour {} of {tours}, width {:.2}", tour + 1, best.cost.width));
        start.set_limit(PRESSED_SHARE * start_width);
        start.work = 0;
        let walk = |number| {
            let mut ant =
                Ant { dag, board: start.clone(), pheromone: &pheromone, colony: options.colony, unit, dummy_unit };
            ant.walk(&mut stream(options.seed, tour * ants + number));
            (Score::of(dag, &ant.board.levels, unit), ant.board)
        };
        let walks = map_all((0..ants).collect(), true, walk).into_iter();
        let Some((score, board)) = walks.reduce(|a, b| if b.0.cost < a.0.cost { b } else { a }) else { break };
        pheromone.update(&board.levels, evaporation);
        spent += board.work * ants;
        (start, start_width) = (board, score.cost.width);
        if score.cost < best.cost {
            best = score;
        }
        if spent > BUDGET {
            break;
        }
    }
    best.levels
}

/// Compared field by field.
#[derive(PartialEq, PartialOrd)]
struct Cost {
    /// The width counts in nodes of mean width.
    height_plus_width: f64,
    width: f64,
    span: f64,
}

struct Score {
    cost: Cost,
    levels: Levels,
}

impl Score {
    fn of(dag: &Indexed, stretched: &Levels, unit: f64) -> Self {
        let levels = close_gaps(dag, stretched);
        let width = width(dag, &levels);
        let (height_plus_width, span) = (height(&levels) as f64 + width / unit, weighted_span(dag.arcs, &levels));
        Self { cost: Cost { height_plus_width, width, span }, levels }
    }
}

/// The matrix of nodes by levels, of which only the few cells with a deposit are stored.
struct Pheromone {
    base: f64,
    laid: PerNode<Vec<(usize, f64)>>,
}

impl Pheromone {
    fn on(&self, node: DagNode, level: usize) -> f64 {
        TRACE + self.base + self.laid[node].iter().find(|cell| cell.0 == level).map_or(0.0, |cell| cell.1)
    }

    fn update(&mut self, levels: &Levels, evaporation: f64) {
        self.base *= 1.0 - evaporation;
        for (cells, &level) in self.laid.iter_mut().zip(levels) {
            cells.iter_mut().for_each(|cell| cell.1 *= 1.0 - evaporation);
            match cells.iter_mut().find(|cell| cell.0 == level) {
                Some(cell) => cell.1 += DEPOSIT,
                None => cells.push((level, DEPOSIT)),
            }
        }
    }
}

struct Ant<'a, 'b> {
    dag: &'a Indexed<'a>,
    board: Board<'a>,
    pheromone: &'b Pheromone,
    colony: Colony,
    /// The typical widths of a node and of a dummy.
    unit: f64,
    dummy_unit: f64,
}

impl Ant<'_, '_> {
    fn walk(&mut self, random: &mut Random) {
        let mut nodes: Vec<DagNode> = self.dag.nodes().collect();
        nodes.shuffle(random);
        let mut choices = Vec::new();
        for node in nodes {
            choices.clear();
            for level in self.reach(node) {
                self.move_to(node, level);
                let totals = self.board.totals;
                let cost = totals.excess / self.unit
                    + DUMMY_COST * totals.width / self.dummy_unit
                    + LEVEL_COST * f64::from(totals.levels);
                choices.push((level, cost));
            }
            let least = choices.iter().map(|choice| choice.1).fold(f64::INFINITY, f64::min);
            // The logarithm of the paper's equation 1, with an exponential heuristic. Noise from Gumbel's distribution
            // makes taking the largest the same as drawing in proportion.
            let mut appeal = |&(level, cost): &(usize, f64)| {
                let noise = -(-random.random::<f64>().ln()).ln();
                (
                    self.colony.alpha * self.pheromone.on(node, level).ln() - self.colony.beta * (cost - least) + noise,
                    level,
                )
            };
            if let Some((_, level)) = choices.iter().map(&mut appeal).max_by(|a, b| a.0.total_cmp(&b.0)) {
                self.move_to(node, level);
            }
        }
    }

    /// The levels that the node can go to while all others stay.
    fn reach(&self, node: DagNode) -> std::ops::RangeInclusive<usize> {
        let level = |node: DagNode| self.board.levels[node];
        let below_tails = self.dag.incoming(node).map(|arc| level(arc.tail) + arc.min_length);
        let above_heads = self.dag.outgoing(node).map(|arc| level(arc.head) - arc.min_length);
        let bottom = (level(node) + REACH).min(self.board.frame() - 1);
        below_tails.fold(level(node).saturating_sub(REACH), usize::max)..=above_heads.fold(bottom, usize::min)
    }

    fn move_to(&mut self, node: DagNode, level: usize) {
        let from = self.board.levels[node];
        (0..from.abs_diff(level)).for_each(|_| self.board.step(node, if level < from { Way::Up } else { Way::Down }));
    }
}
