//! The default ordering: sweeps from several starts, and sifting of the best of them.

use super::cost::{Counter, SCALE, Scored};
use super::sifting::{self, Annealing, Prices};
use super::sweep::{Rule, Sweeper, Sweeps};
use super::{flat_chains, kinship, spare, start, wish};
use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::{CROSSING, Freedom, Kind, LevelGraph, MemberLevels, Order};
use crate::layout::layered::job::Job;
use crate::layout::model::side::{DOWN, UP};
use crate::layout::options::{Effort, Ordering};
use crate::support::random;
use crate::support::threads::map_all;

/// The noise in the first moves of sifting. More explores further, and takes longer to settle.
const TEMPERATURE: u32 = 3 * SCALE as u32;
/// The crossings that doubling the height must save, besides a quarter of those there are.
const LEVEL_WORTH: i64 = 6;
/// The nodes and links that a spectral start may visit.
const SPECTRAL_STEPS: usize = 6_000_000;
/// The wished order gets a second chance if the best has this few crossings, and it is within this many of twice that.
const FEW: i64 = 12 * CROSSING as i64;
const WITHIN_REACH: i64 = 8 * CROSSING as i64;

/// The sizes, in items, between which the budget grows in proportion.
const TINY: usize = 80;
const SMALL: usize = 300;
/// From this size on, threads are worth starting and greedy switching is worth its time.
const LARGE: usize = 500;

/// From this size on, the sweeps are halved.
const HUGE: usize = 100_000;

/// From this many crossings for each item on, the work grows with them, up to six times.
const DENSE: f64 = 8.0;

/// What an effort buys.
struct Budget {
    starts: usize,
    /// The best starts that are sifted.
    finalists: usize,
    sweeps: usize,
    /// For sifting each finalist, for each item of a small graph.
    work: usize,
    /// A spare level follows every so many levels.
    spare_interval: Option<usize>,
}

impl Budget {
    fn new(job: &Job) -> Self {
        let (starts, finalists, sweeps, work, spare_interval) = match job.options.effort {
            Effort::Min if job.options.ordering == Ordering::Auto => (2, 0, 4, 0, None),
            Effort::Min | Effort::Low => (2, 1, 4, 200, None),
            Effort::Normal => (4, 1, 8, 500, None),
            Effort::High => (12, 2, 16, 3000, Some(2)),
            Effort::Max => (32, 6, 32, 8000, Some(1)),
        };
        // Rows that are squeezed into a frame cross more, and whoever asks for one is after the picture, not speed.
        let is_fitted = job.goal.is_narrow() && job.options.effort == Effort::Normal && job.problem.edges.len() < SMALL;
        if is_fitted {
            Self { starts: 8, finalists: 2, sweeps, work: 3 * work, spare_interval }
        } else {
            Self { starts, finalists, sweeps, work, spare_interval }
        }
    }
}

struct Search<'a> {
    job: &'a Job<'a>,
    graph: &'a LevelGraph,
    levels: &'a MemberLevels,
    elastic: bool,
    budget: Budget,
    size: usize,
}

/// `wished` follows the graph's wish.
pub fn search(job: &Job, component: &Component, wished: Order) -> Order {
    let Component { graph, elastic, .. } = component;
    let wished = Scored { score: Counter::new(graph).score(graph, &wished), order: wished };
    let (levels, size) = (&component.order.levels, wished.order.size());
    if wished.score.crossing == 0 || (size < LARGE && Counter::is_flawless(graph, &wished.order)) {
        return wished.order;
    }
    let search = Search { job, graph, levels, elastic: *elastic, budget: Budget::new(job), size };
    let mut starts = search.starts(&wished.order);
    starts.extend((graph.wish.penalty >= wish::SLOT_PENALTY).then(|| wished.clone()));
    starts.sort_by_key(|start| start.score.total);
    let best_start = starts[0].clone();
    starts.truncate(search.budget.finalists);
    let threads = search.size >= LARGE || job.options.effort > Effort::Normal;
    let finalists =
        map_all(starts.into_iter().enumerate().collect(), threads, |(number, start)| search.sift(start, number));
    let best = finalists.into_iter().fold(best_start, better);
    let rivals = search.rivals(wished, &best);
    let mut best = rivals.into_iter().fold(best, better);
    if graph.has_constraints() && graph.nesting.is_flat() && size < 2 * TINY && job.options.effort >= Effort::Normal {
        let first = best.clone();
        best = flat_chains::improve(graph, best, |order| search.settle(order, &first));
    }
    let mut order = best.order;
    if *elastic {
        spare::drop_levels(&mut order);
    }
    order
}

fn better(best: Scored, other: Scored) -> Scored {
    if other.score.total <= best.score.total { other } else { best }
}

impl Search<'_> {
    /// The wished order comes first. Dense graphs do best from a depth-first start, sparse ones from a spectral one.
    fn starts(&self, wished: &Order) -> Vec<Scored> {
        let (graph, large) = (self.graph, self.size >= LARGE);
        let sweeps = if large && self.size < HUGE { self.budget.sweeps } else { self.budget.sweeps / 2 };
        let sweeps = Sweeps {
            rule: Rule::Barycenter,
            most: sweeps,
            patience: sweeps / 4,
            switching: large || self.job.options.effort > Effort::Normal,
        };
        let rounds = (graph.nodes.len() * 2 / 5).clamp(10, 300).min(SPECTRAL_STEPS / graph.items()).max(4);
        let start = |number: usize, sweeper: &mut Sweeper| {
            let random = &mut random::stream(self.job.options.seed, number as u64);
            let order = match number {
                0 => wished.clone(),
                3 => start::depth_first(graph, self.levels, None),
                _ if number.is_multiple_of(4) => start::depth_first(graph, self.levels, Some(random)),
                _ => start::spectral(graph, self.levels, rounds, random),
            };
            sweeper.run(order, sweeps, if number.is_multiple_of(2) { DOWN } else { UP })
        };
        if large {
            let count = self.budget.starts.div_ceil(2).max(self.budget.starts.min(2));
            return map_all((0..count).collect(), true, |number| start(number, &mut Sweeper::new(graph)));
        }
        let (mut sweeper, mut starts) = (Sweeper::new(graph), Vec::<Scored>::new());
        // A start on a tiny graph costs next to nothing, and sweeps alone can move its clusters and flat chains.
        let count = self.budget.starts
            * (2 * TINY / self.size).clamp(1, if self.job.options.effort < Effort::Normal { 1 } else { 4 });
        while starts.len() < count && starts.last().is_none_or(|last| last.score.crossing > 0) {
            starts.push(start(starts.len(), &mut sweeper));
        }
        starts
    }

    fn work(&self, start: &Scored) -> usize {
        let density = (start.score.crossing as f64 / f64::from(CROSSING) / self.size as f64 / DENSE).clamp(1.0, 6.0);
        // Beyond, by the three-quarter power: by square roots, which round alike on every machine.
        let beyond = (self.size as f64 / SMALL as f64).max(1.0).sqrt();
        (self.budget.work as f64 * self.size.clamp(TINY, SMALL) as f64 * beyond * beyond.sqrt() * density) as usize
    }

    fn prices(&self, Scored { order, score }: &Scored) -> Prices<'static> {
        let widest =
            order.rows.iter().map(|row| row.iter().map(|&item| self.graph.width(item)).sum()).max().unwrap_or(0);
        // A further level makes a low drawing much larger, and has to save a like share of its crossings.
        let crossings = score.crossing / i64::from(CROSSING);
        let level = SCALE * (LEVEL_WORTH + crossings / 4) / order.rows.len() as i64 + SCALE / 2;
        let usual = Prices { span: SCALE / 10, leaving: None, level, width: SCALE / 4, roomy: widest, reach: 3 };
        // A frame asks for these levels, and every point of width shrinks the picture.
        self.job.goal.max_width().map_or(usual, |width| {
            let roomy = (width as i32).clamp(widest - widest / 10, widest);
            Prices { span: SCALE / 4, leaving: None, level: 0, width: 4 * SCALE, roomy, reach: 4 }
        })
    }

    /// First within the levels, so that a node leaves its own only for a crossing that could not be removed there.
    fn sift(&self, start: Scored, number: usize) -> Scored {
        let (graph, is_narrow) = (self.graph, self.job.goal.is_narrow());
        let random = &mut random::stream(self.job.options.seed, (self.budget.starts + number) as u64);
        let (prices, work) = (self.prices(&start), self.work(&start));
        let leaving = kinship::leaving_prices(graph, self.levels, self.job.options.effort);
        let may_move = |crossing: i64| {
            let is_affordable = |node| is_narrow || leaving[node] < crossing * SCALE / i64::from(CROSSING);
            graph.nodes.entries().any(|(id, node)| node.freedom == Freedom::AcrossLevels && is_affordable(id))
        };
        let share = if may_move(start.score.crossing) { work / 4 } else { work };
        let within = Annealing { work: share, temperature: TEMPERATURE, prices: Prices { reach: 0, ..prices } };
        let level = sifting::anneal(graph, start.order, self.levels, within, random);
        if level.score.crossing == 0 || share == work || !may_move(level.score.crossing) {
            return level;
        }
        let mut order = level.order.clone();
        if self.elastic {
            spare::add_levels(graph, &mut order, self.budget.spare_interval);
        }
        let (natural, prices) = (order.levels.clone(), Prices { leaving: (!is_narrow).then_some(&leaving), ..prices });
        let across = Annealing { work: work - share, temperature: TEMPERATURE, prices };
        let across = sifting::anneal(graph, order, &natural, across, random);
        // Crossing the border of a cluster is no reason to move.
        let removes_crossing = graph.nesting.is_flat()
            || Counter::edge_crossings(graph, &across.order) < Counter::edge_crossings(graph, &level.order);
        if (removes_crossing && across.score.crossing < level.score.crossing) || is_narrow { across } else { level }
    }

    /// Sifts within the levels, without noise.
    fn settle(&self, start: Order, best: &Scored) -> Scored {
        let plain =
            Annealing { work: self.work(best) / 4, temperature: 0, prices: Prices { reach: 0, ..self.prices(best) } };
        let natural = start.levels.clone();
        sifting::anneal(self.graph, start, &natural, plain, &mut random::stream(self.job.options.seed, 0))
    }

    /// The orders that may be nearer to the wish than the best so far: its mirror image, and the wished order after the
    /// fewest moves that remove its crossings.
    fn rivals(&self, wished: Scored, best: &Scored) -> Vec<Scored> {
        let (graph, mut rivals) = (self.graph, Vec::new());
        if graph.wish.places.is_empty() {
            return rivals;
        }
        let settle = |start: Order| self.settle(start, best);
        let (has_few, is_strong) = (best.score.crossing <= FEW, graph.wish.penalty >= SCALE);
        if !graph.has_constraints() && graph.links.iter().all(|link| link.ports == [CENTRE_PORT; 2]) {
            let order = mirrored(graph, best.order.clone());
            let score = Counter::new(graph).score(graph, &order);
            if score.total < best.score.total {
                rivals.push(if has_few || is_strong { settle(order) } else { Scored { order, score } });
            }
        }
        let is_within_reach = has_few && wished.score.crossing <= 2 * best.score.crossing + WITHIN_REACH;
        if is_strong || (is_within_reach && !self.job.goal.is_narrow()) {
            rivals.push(settle(wished.order));
        }
        rivals
    }
}

fn mirrored(graph: &LevelGraph, mut order: Order) -> Order {
    order.rows.iter_mut().for_each(|row| row.reverse());
    for item in order.rows.iter_mut().flatten() {
        if let Kind::Border(cluster, side) = graph.kind(*item) {
            *item = graph.borders(cluster)[side.opposite()];
        }
    }
    order
}
