//! The default ordering: sweeps from several starts, and sifting of the best of them.

use super::crossings::Counter;
use super::sifting::{self, Annealing, Prices, SCALE};
use super::sweep::{Rule, Sweeper, Sweeps};
use super::{spare, start, tidy};
use crate::layout::layered::graph::levels::{CROSSING, DOWN, Freedom, LevelGraph, Order, Scored, UP};
use crate::layout::layered::job::Job;
use crate::layout::options::{Effort, Ordering};
use crate::support::random;
use crate::support::threads::map_all;

/// How much the first moves of sifting are blurred. More explores further, and takes longer to settle.
const BLUR: u32 = 3 * SCALE as u32;
/// The crossings that doubling the height must save, besides a quarter of those there are.
const LEVEL_WORTH: i64 = 6;
/// The nodes and links that a spectral start may visit.
const SPECTRAL_STEPS: usize = 6_000_000;
/// The order written gets a second chance if the best has this few crossings, and it is within this many of twice that.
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
        // Rows that are squeezed into a frame tangle more, and whoever asks for one is after the picture, not speed.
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
    levels: &'a [u32],
    elastic: bool,
    budget: Budget,
    size: usize,
}

pub fn search(job: &Job, graph: &LevelGraph, levels: &[u32], elastic: bool) -> Order {
    let written = start::depth_first(graph, levels, None);
    let tangle = Counter::new(graph).tangle(graph, &written);
    if tangle == 0 && !job.goal.is_narrow() {
        return written;
    }
    let search = Search { job, graph, levels, elastic, budget: Budget::new(job), size: written.size() };
    let mut starts = search.starts(written);
    let as_written = starts[0].clone();
    if as_written.tangle == 0 {
        return as_written.order;
    }
    starts.sort_by_key(|start| start.tangle);
    let best_start = starts[0].clone();
    starts.truncate(search.budget.finalists);
    let threads = search.size >= LARGE || job.options.effort > Effort::Normal;
    let finalists =
        map_all(starts.into_iter().enumerate().collect(), threads, |(number, start)| search.sift(start, number));
    let best = finalists
        .into_iter()
        .chain([best_start])
        .min_by_key(|finalist| finalist.tangle)
        .unwrap_or_else(|| as_written.clone());
    let mut order = search.nearest_to_written(as_written, best);
    if elastic {
        spare::drop_levels(&mut order);
    }
    order
}

impl Search<'_> {
    /// The order written comes first. Dense graphs do best from a depth-first start, sparse ones from a spectral one.
    fn starts(&self, written: Order) -> Vec<Scored> {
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
                0 => written.clone(),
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
        while starts.len() < self.budget.starts && starts.last().is_none_or(|last| last.tangle > 0) {
            starts.push(start(starts.len(), &mut sweeper));
        }
        starts
    }

    fn work(&self, start: &Scored) -> usize {
        let density = (start.tangle as f64 / f64::from(CROSSING) / self.size as f64 / DENSE).clamp(1.0, 6.0);
        // Beyond, by the three-quarter power: by square roots, which round alike on every machine.
        let beyond = (self.size as f64 / SMALL as f64).max(1.0).sqrt();
        (self.budget.work as f64 * self.size.clamp(TINY, SMALL) as f64 * beyond * beyond.sqrt() * density) as usize
    }

    fn prices(&self, Scored { order, tangle }: &Scored) -> Prices {
        let widest =
            order.rows.iter().map(|row| row.iter().map(|&item| self.graph.width(item)).sum()).max().unwrap_or(0);
        // A further level makes a low drawing much larger, and has to save a like share of its crossings.
        let crossings = tangle / i64::from(CROSSING);
        let level = SCALE * (LEVEL_WORTH + crossings / 4) / order.rows.len() as i64 + SCALE / 2;
        let usual = Prices { span: SCALE / 10, stray: SCALE / 32, level, width: SCALE / 4, roomy: widest, reach: 3 };
        // A frame asks for these levels, and every point of width shrinks the picture.
        self.job.goal.max_width().map_or(usual, |width| {
            let roomy = (width as i32).clamp(widest - widest / 10, widest);
            Prices { span: SCALE / 4, stray: 0, level: 0, width: 4 * SCALE, roomy, reach: 4 }
        })
    }

    /// First within the levels, so that a node leaves its own only for a crossing that could not be removed there.
    fn sift(&self, start: Scored, number: usize) -> Scored {
        let random = &mut random::stream(self.job.options.seed, (self.budget.starts + number) as u64);
        let (prices, work) = (self.prices(&start), self.work(&start));
        let moves_levels = self.graph.nodes.iter().any(|node| node.freedom == Freedom::AcrossLevels);
        let share = if moves_levels { work / 6 } else { work };
        let within = Annealing { work: share, blur: BLUR, prices: Prices { reach: 0, ..prices } };
        let level = sifting::anneal(self.graph, start.order, self.levels, within, random);
        if level.tangle == 0 || !moves_levels {
            return level;
        }
        let mut order = level.order.clone();
        if self.elastic {
            spare::add_levels(self.graph, &mut order, self.budget.spare_interval);
        }
        let natural = order.levels.clone();
        let across =
            sifting::anneal(self.graph, order, &natural, Annealing { work: work - share, blur: BLUR, prices }, random);
        // Crossing the border of a cluster is no reason to move.
        let [before, after] = [&level, &across].map(|scored| {
            if self.graph.nesting.is_flat() {
                scored.tangle
            } else {
                Counter::edge_crossings(self.graph, &scored.order) as i64
            }
        });
        if (after < before && across.tangle < level.tangle) || self.job.goal.is_narrow() { across } else { level }
    }

    /// Ties go to the order written: it stands if plain sifting makes it as good as the best.
    fn nearest_to_written(&self, written: Scored, best: Scored) -> Order {
        let mut order = best.order;
        if written.tangle <= 2 * best.tangle + WITHIN_REACH && best.tangle <= FEW && !self.job.goal.is_narrow() {
            let plain = Annealing {
                work: self.work(&written) / 4,
                blur: 0,
                prices: Prices { reach: 0, ..self.prices(&written) },
            };
            let written = sifting::anneal(
                self.graph,
                written.order,
                self.levels,
                plain,
                &mut random::stream(self.job.options.seed, 0),
            );
            if written.tangle <= best.tangle {
                order = written.order;
            }
        }
        tidy::towards_written(self.graph, &mut order);
        order
    }
}
