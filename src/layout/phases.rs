//! The phases of a layered drawing, one after the other.

use std::time::Instant;

use super::job::{Job, map_all};
use super::layering::{self, Arc, Dag};
use super::options::Ordering;
use super::ordering::{self, Evolution};
use super::parts::{self, Part};
use super::placement::lines::Lines;
use super::placement::{self, Placed};
use super::ranking::{self, Ranking};
use super::routing::{self, Sketch, Tracks};
use super::solution::{Error, Layout, Stats, Subject, Warning};
use super::{finish, grid};

const MOST_LEVELS: u64 = 2_000_000;
/// From this many nodes and edges on, the parts of a graph are worked on side by side.
const WORTH_THREADS: usize = 400;

/// A graph whose nodes have their levels.
pub struct Levels {
    pub ranking: Ranking,
    /// For each node of the ranking's DAG.
    pub levels: Vec<u32>,
    warnings: Vec<Warning>,
    stats: Stats,
}

impl Levels {
    pub fn assign(job: &Job) -> Result<Self, Error> {
        let (mut warnings, mut stats) = (Vec::new(), Stats::default());
        let ranking =
            timed(job, &mut stats, "cycles", || Ranking::new(job.problem, job.nesting, job.options, &mut warnings));
        if ranking.least_height() > MOST_LEVELS {
            return Err(Error::TooLarge { what: "levels", limit: MOST_LEVELS });
        }
        let assignment = timed(job, &mut stats, "layering", || {
            let mut assignment = layering::assign(&ranking.dag, job.options)?;
            if job.levels_are_free() {
                ranking::balance(&ranking, &mut assignment.levels, job.problem.settings.balance);
            }
            Ok(assignment)
        })?;
        warnings.extend(assignment.warning.map(|message| Warning { subject: Subject::Graph, message }));
        stats.proven_optimal = assignment.proven_optimal;
        Ok(Self { ranking, levels: assignment.levels, warnings, stats })
    }
}

/// A graph whose nodes have their places.
pub struct Drawing {
    pub parts: Vec<Placed>,
    pub lines: Lines,
    pub tracks: Vec<Tracks>,
    warnings: Vec<Warning>,
    stats: Stats,
}

pub fn draw(job: &Job, layered: &Levels) -> Result<Drawing, Error> {
    draw_on(job, layered, &layered.levels)
}

/// With other levels than the layering chose.
pub fn draw_on(job: &Job, layered: &Levels, levels: &[u32]) -> Result<Drawing, Error> {
    let (mut stats, mut warnings) = (layered.stats.clone(), layered.warnings.clone());
    let threads = job.problem.nodes.len() + job.problem.edges.len() >= WORTH_THREADS;
    let (node_levels, ordered) = timed(job, &mut stats, "ordering", || {
        let evolution = evolve(job, &layered.ranking, levels, &mut warnings);
        let node_levels =
            layered.ranking.node_levels(evolution.as_ref().map_or(levels, |evolution| &evolution.evolved.levels));
        let parts = parts::split(job, &node_levels)?;
        Ok((node_levels, map_all(parts, threads, |part| ordering::arrange(job, part, evolution.as_ref()))))
    })?;
    let (parts, crossings): (Vec<Part>, Vec<u64>) = ordered.into_iter().unzip();
    stats.crossings = crossings.iter().sum();
    measure(job, &parts, &node_levels, &mut stats);
    let (parts, tracks, lines) = timed(job, &mut stats, "placement", || {
        let mut parts = map_all(parts, threads, |part| {
            let grid = grid::build(job, &part);
            placement::place(job, part, grid)
        });
        placement::put_side_by_side(job, &mut parts);
        let tracks: Vec<Tracks> = parts.iter().map(|placed| Tracks::new(job, placed)).collect();
        let lines = stack(job, &parts, &tracks);
        (parts, tracks, lines)
    });
    Ok(Drawing { parts, lines, tracks, warnings, stats })
}

/// The evolutionary method decides levels too, so it runs before the graph is split into parts.
fn evolve(job: &Job, ranking: &Ranking, levels: &[u32], warnings: &mut Vec<Warning>) -> Option<Evolution> {
    if job.options.ordering != Ordering::Evolutionary || job.problem.nodes.is_empty() {
        return None;
    }
    if parts::bypass_span(job.problem, &ranking.node_levels(levels)) < u32::MAX {
        let message = "its edges are too long for the evolutionary ordering, so barycenter is used".to_owned();
        warnings.push(Warning { subject: Subject::Graph, message });
        return None;
    }
    Some(Evolution::run(job, ranking, levels))
}

impl Drawing {
    /// Sets the lines anew, for a job with other heights.
    pub fn restack(&mut self, job: &Job) {
        self.lines = stack(job, &self.parts, &self.tracks);
    }

    /// Routes the edges, lets `rework` at the sketch, and finishes it.
    pub fn complete(&self, job: &Job, rework: impl FnOnce(&mut Sketch)) -> Layout {
        let mut stats = self.stats.clone();
        let layout = timed(job, &mut stats, "routing", || {
            let mut sketch = routing::route(job, &self.parts, &self.tracks, &self.lines);
            rework(&mut sketch);
            let mut layout = finish::finish(job.problem, sketch);
            layout.crop(job.problem);
            layout
        });
        Layout { stats, warnings: self.warnings.clone(), ..layout }
    }
}

fn stack(job: &Job, parts: &[Placed], tracks: &[Tracks]) -> Lines {
    Lines::new(job, parts, &tracks.iter().map(|tracks| &tracks.counts[..]).collect::<Vec<_>>())
}

fn timed<T>(job: &Job, stats: &mut Stats, phase: &'static str, work: impl FnOnce() -> T) -> T {
    job.options.progress.report(format_args!("{phase}"));
    let started = Instant::now();
    let result = work();
    stats.phases.push((phase, started.elapsed()));
    result
}

/// The measures of the levels as the ordering left them.
fn measure(job: &Job, parts: &[Part], before: &[u32], stats: &mut Stats) {
    let mut levels = vec![0; before.len()];
    for part in parts {
        part.nodes.iter().zip(&part.order.levels).for_each(|(node, level)| levels[node.index()] = part.top + level);
    }
    let arcs = job.problem.edges.iter().map(|edge| {
        let [tail, head] = [&edge.tail, &edge.head].map(|end| end.node.index() as u32);
        Arc { tail, head, min_length: 0, weight: edge.weight, width: job.options.passing_width(), is_edge: true }
    });
    let widths = job.problem.nodes.iter().map(|node| ranking::width(job.problem, job.options, node));
    let dag = Dag { widths: widths.collect(), arcs: arcs.collect() };
    let measures = layering::measure(&dag, &levels);
    stats.reversed_edges = dag.arcs.iter().filter(|arc| levels[arc.tail as usize] > levels[arc.head as usize]).count();
    stats.proven_optimal &= levels == before && job.max_width.is_none();
    (stats.width, stats.width_without_dummies) = (measures.width, measures.width_without_dummies);
    (stats.height, stats.dummies, stats.edge_density) = (measures.height, measures.dummies, measures.edge_density);
}
