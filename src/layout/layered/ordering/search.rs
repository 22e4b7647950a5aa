//! The default ordering: one search for the order with the least cost.
//!
//! It begins with the wish. Links find their ways first, with every node in its place, and if that leaves nothing
//! wrong the search is over. Otherwise it descends from the wish, which finds the least change that helps, and anneals
//! the best of several fresh starts, which finds the fewest crossings. A tangled wish is not worth the descent.

use super::cost::{Best, Score, Scorer};
use super::crossings::Counter;
use super::level_prices::LevelPrices;
use super::sifting::{self, Freedom, Schedule, Sifter};
use super::sweep::{Rule, Sweeper, Sweeps};
use super::{hops, spare, start, wish};
use crate::layout::caps::MOST_ROUNDS;
use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::{Kind, LevelGraph, Order};
use crate::layout::layered::job::Job;
use crate::layout::model::side::{BOTH, DOWN, UP};
use crate::layout::options::{Effort, Ordering};
use crate::support::random::{self, Random};
use crate::support::sorting::Sorting;
use crate::support::threads::map_all;

/// In crossings, the noise in the first moves of sifting. More explores further, and takes longer to settle.
const TEMPERATURE: f32 = 2.0;
/// The nodes and links that a spectral start may visit.
const SPECTRAL_STEPS: usize = 6_000_000;
/// In items. A larger graph gets less work for each item, fewer starts, greedy switching and threads.
const MEDIUM: usize = 300;
/// Beyond the first number of crossings for each item, moves go on gaining for longer, so the work grows in proportion.
/// Beyond the second the picture is a blur, and it does not.
const DENSE: [f64; 2] = [6.0, 36.0];
/// With this many crossings the work is halved, since there is little to gain.
pub const SPARSE: f64 = 16.0;
/// A run that only prepares or follows up the main one gets one of so many parts of its work.
const SHORT_RUN: usize = 4;

/// What an effort buys.
struct Budget {
    starts: usize,
    /// The best starts that are annealed.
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
            Effort::Min if job.options.ordering == Ordering::Auto => (1, 0, 4, 50, None),
            Effort::Min | Effort::Low => (1, 1, 4, 200, None),
            // Rows that are squeezed into a frame cross more, and whoever asks for one is after the picture, not speed.
            Effort::Normal if job.goal.is_narrow() => (8, 2, 8, 1000, None),
            Effort::Normal => (4, 1, 6, 450, None),
            Effort::High => (18, 2, 16, 3000, Some(2)),
            Effort::Max => (24, 12, 16, 8000, Some(1)),
        };
        Self { starts, finalists, sweeps, work, spare_interval }
    }
}

struct Search<'a> {
    job: &'a Job<'a>,
    component: &'a Component,
    graph: &'a LevelGraph,
    budget: Budget,
    /// In items.
    size: usize,
    /// The wish has so many crossings that a fresh start will beat it, and that one more or less does not show.
    is_tangled: bool,
}

/// `wished` follows the graph's wish.
pub fn search(job: &Job, component: &Component, wished: Order) -> Order {
    let graph = &component.graph;
    let search = Search { job, component, graph, budget: Budget::new(job), size: wished.size(), is_tangled: false };
    let has_long_links = search.size > graph.nodes.len() + 2 * (graph.nesting.len() - 1);
    let mut sifter = Sifter::new(graph);
    let mut faults = sifter.board.scorer.counter.read(graph, &wished).visible_faults(graph, &wished);
    if faults == 0 && !has_long_links && !graph.has_ports {
        return wished;
    }
    let score = sifter.start(wished.clone());
    let mut best = Best { order: wished, score, faults_to_beat: None };
    let links = Schedule { freedom: Freedom::Links, work: search.work_from_wish(score), temperature: 0.0 };
    sifting::run(&mut sifter, links, &mut best, &mut search.random(0));
    if faults > 0 && best.score.total < score.total {
        faults = faults.min(Counter::new(graph).read(graph, &best.order).visible_faults(graph, &best.order));
    }
    best.faults_to_beat = graph.wish.is_published.then_some(faults - unseen_gain(faults));
    if best.faults_to_beat == Some(0) || best.score.crossing == 0.0 {
        return best.order;
    }
    let is_tangled = graph.wish.is_published && faults as f64 > SPARSE && job.options.effort <= Effort::Normal;
    Search { is_tangled, ..search }.move_nodes(sifter, best)
}

/// The most of so many faults that can be mended without anybody seeing it: one while others remain, and more of many.
fn unseen_gain(faults: u64) -> u64 {
    if faults > 1 { (faults.isqrt() / 2).max(1) } else { 0 }
}

/// Gives each end that may go round either side of its node the better one, in an order that another method made.
pub fn choose_sides(graph: &LevelGraph, order: Order) -> Order {
    if !graph.links.iter().any(|link| link.has_choice.contains(&true)) {
        return order;
    }
    let mut sifter = Sifter::new(graph);
    let schedule = Schedule { freedom: Freedom::Sides, work: 100 * order.size(), temperature: 0.0 };
    let mut best = Best { score: sifter.start(order.clone()), order, faults_to_beat: None };
    sifting::run(&mut sifter, schedule, &mut best, &mut random::stream(0, 0));
    best.order
}

impl<'a> Search<'a> {
    fn random(&self, number: usize) -> Random {
        random::stream(self.job.options.seed, number as u64)
    }

    /// It grows by the three-quarter power of the size: by square roots, which round alike on every machine.
    fn most_work(&self) -> f64 {
        let size = self.size as f64;
        self.budget.work as f64 * size / (1.0 + size / MEDIUM as f64).sqrt().sqrt()
    }

    /// From a fresh start.
    fn work(&self, score: Score) -> usize {
        let is_thorough = self.job.goal.is_narrow() || self.job.options.effort > Effort::Normal;
        let gain = if is_thorough { 1.0 } else { (score.crossing + 1.0) / (score.crossing + SPARSE) };
        let density = (score.crossing / self.size as f64).clamp(DENSE[0], DENSE[1]) / DENSE[0];
        (self.most_work() * gain * density) as usize
    }

    /// How many fresh starts there are, and how many hops. Only they move clusters, so a graph with several gets more.
    fn tries(&self) -> usize {
        let factor = match (self.graph.nesting.len() > 2, self.is_tangled) {
            (true, _) => 2.0,
            (false, false) => 1.0,
            (false, true) => 0.5,
        };
        (self.budget.starts as f64 * factor / (0.25 + (self.size as f64 / MEDIUM as f64).sqrt())).ceil() as usize
    }

    /// The more crossings there are, the more a fresh start gains instead.
    fn work_from_wish(&self, score: Score) -> usize {
        let crossing = if self.graph.wish.is_published { score.crossing } else { 0.0 };
        (self.most_work() / (1.0 + crossing)) as usize
    }

    /// `best` is the wish with its links laid, which the sifter holds.
    fn move_nodes(&self, mut sifter: Sifter<'a>, mut best: Best) -> Order {
        let wished = best.order.clone();
        if !self.is_tangled {
            let work = self.work_from_wish(best.score);
            let descent = Schedule { freedom: Freedom::Nodes(0), work, temperature: 0.0 };
            sifting::run(&mut sifter, descent, &mut best, &mut self.random(0));
        }
        if best.score.crossing == 0.0 {
            return best.order;
        }
        let starts = self.best_starts(wished, &mut sifter.board.scorer, &mut best);
        let prices = self.level_prices(&mut sifter.board.scorer, &mut best);
        let (mut first, threads) = (Some(sifter), self.size >= MEDIUM || self.job.options.effort > Effort::Normal);
        let starts = starts.into_iter().zip(1..).map(|(start, number)| (start, number, first.take())).collect();
        let finalists = map_all(starts, threads, |((order, score), number, sifter)| {
            let mut sifter = sifter.unwrap_or_else(|| Sifter::new(self.graph));
            sifter.board.scorer.prices.clone_from(&prices);
            self.anneal(&mut sifter, order, self.work(score), best.clone(), &mut self.random(number))
        });
        let cheaper = |best: Best, other: Best| if other.score.total < best.score.total { other } else { best };
        let mut order = self.move_clusters(finalists.into_iter().fold(best, cheaper), prices).order;
        if self.component.elastic {
            spare::drop_levels(&mut order);
        }
        order
    }

    /// The finalists. `best` hears of them.
    fn best_starts(&self, wished: Order, scorer: &mut Scorer, best: &mut Best) -> Vec<(Order, Score)> {
        let swept = self.starts(&wished);
        let mut crossings: Vec<f64> = swept.iter().map(|start| start.1).collect();
        crossings.order_by(f64::total_cmp);
        // Scoring is dear. But for being near the wish, nothing else in it often makes up for a whole crossing.
        let most = crossings[self.budget.finalists.clamp(1, swept.len()) - 1] + 1.0;
        let is_promising =
            |&(place, (_, crossings)): &(usize, (Order, f64))| crossings <= most || (place == 0 && !self.is_tangled);
        let score = |(_, (order, _)): (usize, (Order, f64))| {
            let order = facing_the_wish(scorer, order);
            let score = scorer.score(&order);
            best.offer(scorer, &order, score);
            (order, score)
        };
        let mut starts: Vec<(Order, Score)> = swept.into_iter().enumerate().filter(is_promising).map(score).collect();
        starts.order_by(|a, b| a.1.total.total_cmp(&b.1.total));
        starts.dedup_by(|a, b| a.1.total == b.1.total);
        starts.truncate(self.budget.finalists);
        starts
    }

    /// Sweeps from the wish and from fresh orders, and gives the crossings of each. Dense graphs do best from a
    /// depth-first one, sparse ones from a spectral one, and chains within a level from the order of the file.
    fn starts(&self, wished: &Order) -> Vec<(Order, f64)> {
        let (graph, levels) = (self.graph, &self.component.order.levels);
        // Start 0 is the wish. Where that has nothing to offer, not even an order of clusters, another takes its turn.
        let skips_wish = self.is_tangled && graph.nesting.is_flat();
        let numbers: Vec<usize> = if skips_wish { 1..=self.tries().max(2) } else { 0..=self.tries() }.collect();
        // Once down and once up brings most of what switching can, and a small graph gains more from sifting.
        let usual = if self.size >= MEDIUM { BOTH.len() } else { 0 };
        let switches = if self.job.options.effort > Effort::Normal { MOST_ROUNDS } else { usual };
        let sweeps =
            Sweeps { rule: Rule::Barycenter, most: self.budget.sweeps, patience: self.budget.sweeps / 4, switches };
        let rounds = (graph.nodes.len() / 2).min(MEDIUM).min(SPECTRAL_STEPS / graph.items()).max(MOST_ROUNDS);
        let start = |number: usize, sweeper: &mut Sweeper| {
            let random = &mut self.random(number);
            let order = match number % 4 {
                _ if number == 0 => wished.clone(),
                2 if graph.has_constraints() => wish::as_written(graph, levels),
                0 | 2 => start::depth_first(graph, levels, (number > 2).then_some(random)),
                _ => start::spectral(graph, levels, rounds, random),
            };
            sweeper.run(order, sweeps, if number % 4 == 1 { UP } else { DOWN })
        };
        let share = if self.size >= MEDIUM { 1 } else { numbers.len() };
        let starts = map_all(numbers.chunks(share).collect(), true, |numbers| {
            let mut sweeper = Sweeper::new(graph);
            numbers.iter().map(|&number| start(number, &mut sweeper)).collect::<Vec<_>>()
        });
        starts.into_iter().flatten().collect()
    }

    /// Lets clusters hop out of the way of the edges that pass through them.
    fn move_clusters(&self, mut best: Best, prices: LevelPrices) -> Best {
        if self.graph.nesting.is_flat() || self.graph.has_lanes {
            return best;
        }
        let (mut sifter, mut tried) = (Sifter::new(self.graph), Vec::new());
        sifter.board.scorer.prices = prices;
        let mut score = sifter.start(best.order.clone());
        while tried.len() <= self.tries() {
            let Some(hop) = hops::next(&sifter.board.scorer, &tried) else { break };
            tried.push(hop);
            // All hops together take about as long as the main run.
            let work = self.work(score) / self.tries().max(SHORT_RUN);
            let descent = Schedule { freedom: Freedom::Nodes(0), work, temperature: 0.0 };
            sifter.start(hops::take(&sifter.board.scorer, &sifter.board.order, hop));
            // The next hop goes on from here even if this one gains nothing, since it may take two.
            score = sifting::run(&mut sifter, descent, &mut best, &mut self.random(0));
        }
        best
    }

    /// Gives `best` the spare levels that the finalists will have, and its score under the prices.
    fn level_prices(&self, scorer: &mut Scorer, best: &mut Best) -> LevelPrices {
        if let Some(prices) = LevelPrices::new(self.job, self.graph, &best.order, best.score.crossing) {
            self.add_spare_levels(&mut best.order);
            scorer.prices = LevelPrices { natural: best.order.levels.clone(), ..prices };
            best.score = scorer.score(&best.order);
        }
        scorer.prices.clone()
    }

    fn add_spare_levels(&self, order: &mut Order) {
        if self.component.elastic {
            spare::add_levels(self.graph, order, self.budget.spare_interval);
        }
    }

    /// First within the levels, so that a node leaves its own only for a crossing that could not be removed there. In a
    /// tangled graph nobody could tell.
    fn anneal(&self, sifter: &mut Sifter, mut order: Order, work: usize, mut best: Best, random: &mut Random) -> Best {
        let may_change_levels = !sifter.board.scorer.prices.natural.is_empty();
        if may_change_levels {
            self.add_spare_levels(&mut order);
        }
        sifter.start(order);
        let first = if may_change_levels { usize::from(!self.is_tangled) * work / SHORT_RUN } else { work };
        let within = Schedule { freedom: Freedom::Nodes(0), work: first, temperature: TEMPERATURE };
        let score = sifting::run(sifter, within, &mut best, random);
        if may_change_levels && (score.crossing > 0.0 || self.job.goal.is_narrow()) {
            let across = Schedule { freedom: Freedom::Nodes(MOST_ROUNDS), work, temperature: TEMPERATURE };
            sifting::run(sifter, across, &mut best, random);
        }
        best
    }
}

/// The order or its mirror image, whichever is nearer to the wish. Ports and constraints tell left from right.
fn facing_the_wish(scorer: &mut Scorer, order: Order) -> Order {
    let graph = scorer.graph;
    if graph.has_constraints() || graph.links.iter().any(|link| link.ports != [CENTRE_PORT; 2]) {
        return order;
    }
    let mut mirrored = order.clone();
    mirrored.rows.iter_mut().for_each(|row| row.reverse());
    for item in mirrored.rows.iter_mut().flatten() {
        if let Kind::Border(cluster, side) = graph.kind(*item) {
            *item = graph.borders(cluster)[side.opposite()];
        }
    }
    if scorer.pairs_against_wish(&mirrored) < scorer.pairs_against_wish(&order) { mirrored } else { order }
}
