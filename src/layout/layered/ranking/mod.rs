//! Gives each node its level. Edges, rank sets and clusters become one weighted DAG, so that every layering method,
//! and every later phase that moves nodes, obeys them alike.

mod balance;
mod cluster_bounds;
mod earlier;
mod nested;
mod rank_sets;

use self::cluster_bounds::ClusterBounds;
use self::rank_sets::RankSets;
use super::cycles;
use super::job::Job;
use super::layering::{self, Arc, Dag, DagNode, Indexed, Levels, PerArc, PerNode, Searches};
use crate::geometry::POINTS_PER_INCH;
use crate::ids::NodeId;
use crate::layout::model::report::Report;
use crate::layout::options::{CycleBreaking, Layering, Options};
use crate::layout::problem::{Edge, Node, Problem, RankSet};
use crate::layout::solution::Error;
use crate::support::index::IndexVec;

pub struct Ranking {
    /// The first `sets` nodes are sets of real nodes that share a level; the rest are tops and bottoms of clusters.
    pub dag: Dag,
    pub sets: usize,
    pub set_of: IndexVec<NodeId, DagNode>,
}

impl Ranking {
    /// The level of each real node, with the first of them at 0.
    pub fn node_levels(&self, levels: &Levels) -> IndexVec<NodeId, usize> {
        let first = levels.iter().take(self.sets).copied().min().unwrap_or(0);
        self.set_of.iter().map(|&set| levels[set] - first).collect()
    }
}

/// The ranking, and the level of each node of its DAG.
pub fn assign(job: &Job, searches: &Searches, report: &mut Report) -> Result<(Ranking, Levels), Error> {
    let (mut ranking, mut levels) =
        if follows_dot(job) { as_dot_does(job, report)? } else { by_method(job, searches, report)? };
    if let Some(wish) = job.problem.settings.balance.filter(|_| job.levels_are_free()) {
        balance::push_to_end(&ranking.dag, ranking.sets, &mut levels, wish);
    }
    earlier::follow(job, &mut ranking, &mut levels);
    Ok((ranking, levels))
}

/// Not if a method or a bound is named, nor if a rank set reaches into a cluster and `dot` would fail.
fn follows_dot(job: &Job) -> bool {
    let problem = job.problem;
    let home = |node: &NodeId| problem.nodes[node.index()].cluster;
    let spans_clusters = |set: &RankSet| {
        let scope = nested::scope_of(problem, set);
        !set.is_cluster && set.nodes.iter().any(|node| home(node) != scope)
    };
    job.levels_are_free()
        && job.options.max_height.is_none()
        && (problem.settings.ranks_globally || !problem.rank_sets.iter().any(spans_clusters))
}

fn as_dot_does(job: &Job, report: &mut Report) -> Result<(Ranking, Levels), Error> {
    let node_levels = report.step("layering", |report| nested::levels(job, report))?;
    Ok(report.step("cycles", |_| around_levels(job, &node_levels)))
}

/// Ranks all nodes at once.
fn by_method(job: &Job, searches: &Searches, report: &mut Report) -> Result<(Ranking, Levels), Error> {
    let (problem, nesting) = (job.problem, job.nesting);
    let ranking = report.step("cycles", |report| {
        let sets = RankSets::of(problem, problem.rank_sets.iter());
        sets.warn(report, |node| node);
        let mut dag = edge_dag(job, &sets);
        sets.bind_extremes(nesting, &mut dag.arcs, |_, _, alone| usize::from(alone));
        let method = job.options.cycle_breaking;
        let feedback = match nesting.is_flat() {
            true => cycles::feedback_arcs(sets.count, &dag.arcs, method),
            false => cycles::feedback_arcs_between_clusters(&sets.homes(nesting), nesting, &dag.arcs, method),
        };
        cycles::reverse(&mut dag.arcs, feedback, report);
        if job.options.layering == Layering::Auto {
            ClusterBounds::add(&mut dag, problem, nesting, &sets.set_of).keep_short(&mut dag);
        }
        Ranking { dag, sets: sets.count, set_of: sets.set_of }
    });
    let levels = report.step("layering", |report| {
        layering::check_height(&ranking.dag)?;
        let mut assignment = searches.assign(&ranking.dag, job.options)?;
        if job.levels_are_free() {
            balance::spread(&Indexed::new(&ranking.dag), ranking.sets, &mut assignment.levels);
        }
        assignment.warning.into_iter().for_each(|message| report.warn(message));
        report.stats.proven_optimal = assignment.proven_optimal;
        Ok(assignment.levels)
    })?;
    Ok((ranking, levels))
}

/// The ranking that given levels keep to: each edge points the way that they point it.
fn around_levels(job: &Job, node_levels: &IndexVec<NodeId, usize>) -> (Ranking, Levels) {
    let (problem, nesting) = (job.problem, job.nesting);
    let sets = RankSets::of(problem, problem.rank_sets.iter().filter(|set| !set.is_cluster));
    let mut levels = PerNode::filled(0, sets.count);
    sets.set_of.entries().for_each(|(node, &set)| levels[set] = node_levels[node]);
    let mut dag = edge_dag(job, &sets);
    sets.bind_extremes(nesting, &mut dag.arcs, |_, _, alone| usize::from(alone));
    let bounds = ClusterBounds::add(&mut dag, problem, nesting, &sets.set_of);
    bounds.add_levels(&dag, &mut levels);
    bounds.bind_extremes(&mut dag, problem, nesting, &sets.set_of);
    let fit = |&arc: &Arc| {
        let span = levels[arc.head].abs_diff(levels[arc.tail]);
        let fitted = Arc { min_length: arc.min_length.min(span), ..arc };
        if levels[arc.tail] <= levels[arc.head] { Some(fitted) } else { arc.is_edge.then(|| fitted.reversed()) }
    };
    dag.arcs = dag.arcs.iter().filter_map(fit).collect();
    // Only arcs within a level can still form a cycle.
    if dag.arcs.iter().any(|arc| arc.min_length == 0) {
        let feedback = cycles::feedback_arcs(dag.widths.len(), &dag.arcs, CycleBreaking::DepthFirst);
        dag.arcs = dag.arcs.iter().zip(feedback).filter_map(|(&arc, back)| (!back).then_some(arc)).collect();
    }
    (Ranking { dag, sets: sets.count, set_of: sets.set_of }, levels)
}

/// The sets, and the edges between them as they are written.
fn edge_dag(job: &Job, sets: &RankSets) -> Dag {
    let mut widths = PerNode::filled(0.0, sets.count);
    for (node, &set) in job.problem.nodes.iter().zip(&sets.set_of) {
        widths[set] += width(job.problem, job.options, node);
    }
    let arc = |edge: &Edge| Arc {
        tail: sets.set_of[edge.tail.node],
        head: sets.set_of[edge.head.node],
        min_length: edge.min_length as usize,
        weight: edge.weight,
        width: job.options.passing_width(),
        is_edge: true,
    };
    let arcs: PerArc<Arc> =
        job.problem.edges.iter().filter(|edge| edge.constraint).map(arc).filter(|arc| arc.tail != arc.head).collect();
    Dag { widths, arcs }
}

/// In the unit of `Options::max_width`.
pub fn width(problem: &Problem, options: &Options, node: &Node) -> f64 {
    if options.unit_widths { 1.0 } else { problem.settings.direction.size(node.size).width / POINTS_PER_INCH }
}
