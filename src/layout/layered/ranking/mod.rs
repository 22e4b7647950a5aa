//! Turns edges, rank sets and clusters into one weighted DAG, so that every layering method obeys them alike.

mod balance;
mod rank_sets;

use super::job::Job;
use crate::layout::model::report::Report;
use crate::layout::solution::Error;

use self::rank_sets::RankSets;
use super::cycles;
use super::layering::{self, Arc, Dag, DagNode, Indexed, Levels, PerArc, PerNode, Searches};
use crate::geometry::POINTS_PER_INCH;
use crate::ids::NodeId;
use crate::layout::model::nesting::{self, Nesting, ROOT};
use crate::layout::options::{Layering, Options};
use crate::layout::problem::{Node, Problem};
use crate::layout::solution::{Subject, Warning};
use crate::support::index::{Id, IndexVec};

/// What a level of a cluster's height costs, in edges. More keeps clusters short, less keeps edges short.
const CLUSTER_HEIGHT_WEIGHT: f64 = 4.0;

const MOST_LEVELS: u64 = 2_000_000;

pub struct Ranking {
    /// The first `sets` nodes are sets of real nodes that share a level; the rest are tops and bottoms of clusters.
    pub dag: Dag,
    pub sets: usize,
    pub set_of: IndexVec<NodeId, DagNode>,
}

impl Ranking {
    pub fn new(problem: &Problem, nesting: &Nesting, options: &Options, warnings: &mut Vec<Warning>) -> Self {
        let rank_sets = RankSets::merge(problem, warnings);
        let mut dag =
            Dag { widths: PerNode::filled(0.0, rank_sets.count), arcs: Vec::with_capacity(problem.edges.len()).into() };
        for (node, &set) in problem.nodes.iter().zip(&rank_sets.set_of) {
            dag.widths[set] += width(problem, options, node);
        }
        for edge in problem.edges.iter().filter(|edge| edge.constraint) {
            let [tail, head] = [&edge.tail, &edge.head].map(|end| rank_sets.set_of[end.node]);
            if tail != head {
                let (min_length, weight) = (edge.min_length as usize, edge.weight);
                dag.arcs.push(Arc { tail, head, min_length, weight, width: options.passing_width(), is_edge: true });
            }
        }
        rank_sets.bind_extremes(problem, nesting, &mut dag.arcs);
        let feedback = match nesting.is_flat() {
            true => cycles::feedback_arcs(rank_sets.count, &dag.arcs, options.cycle_breaking),
            false => cycles::feedback_arcs_between_clusters(
                &rank_sets.homes(problem, nesting),
                nesting,
                &dag.arcs,
                options.cycle_breaking,
            ),
        };
        break_cycles(&mut dag, feedback, warnings);
        let mut ranking = Self { dag, sets: rank_sets.count, set_of: rank_sets.set_of };
        if options.layering == Layering::Auto && !nesting.is_flat() {
            ranking.keep_clusters_short(problem, nesting);
        }
        ranking
    }

    /// The level of each real node, with the first of them at 0.
    pub fn node_levels(&self, levels: &Levels) -> IndexVec<NodeId, usize> {
        let first = levels.iter().take(self.sets).copied().min().unwrap_or(0);
        self.set_of.iter().map(|&set| levels[set] - first).collect()
    }

    /// The levels that the longest path needs; no more than an upper bound while that is small.
    pub fn least_height(&self) -> u64 {
        let all: u64 = self.dag.arcs.iter().map(|arc| arc.min_length as u64).sum();
        if all < 1_000_000 {
            return all + 1;
        }
        layering::least_height(&Indexed::new(&self.dag)) as u64
    }

    fn keep_clusters_short(&mut self, problem: &Problem, nesting: &Nesting) {
        let top = |cluster: u32| DagNode::new(self.sets + 2 * (cluster as usize - 1));
        let bottom = |cluster| DagNode::new(top(cluster).index() + 1);
        let arcs = &mut self.dag.arcs;
        self.dag.widths.extend(std::iter::repeat_n(0.0, 2 * problem.clusters.len()));
        let mut enclose = |cluster: u32, first, last| {
            if cluster != ROOT {
                arcs.extend([Arc::constraint(top(cluster), first, 0), Arc::constraint(last, bottom(cluster), 0)]);
            }
        };
        for (node, &set) in problem.nodes.iter().zip(&self.set_of) {
            enclose(nesting::number(node.cluster), set, set);
        }
        let clusters = 1..nesting.len() as u32;
        for cluster in clusters.clone() {
            enclose(nesting.parent(cluster), top(cluster), bottom(cluster));
        }
        let height =
            |cluster| Arc { weight: CLUSTER_HEIGHT_WEIGHT, ..Arc::constraint(top(cluster), bottom(cluster), 0) };
        arcs.extend(clusters.map(height));
    }
}

/// The level of each node of the ranking's DAG.
pub fn assign(job: &Job, ranking: &Ranking, searches: &Searches, report: &mut Report) -> Result<Levels, Error> {
    if ranking.least_height() > MOST_LEVELS {
        return Err(Error::TooLarge { what: "levels", limit: MOST_LEVELS });
    }
    let mut assignment = searches.assign(&ranking.dag, job.options)?;
    if job.levels_are_free() {
        balance::balance(ranking, &mut assignment.levels, job.problem.settings.balance);
    }
    assignment.warning.into_iter().for_each(|message| report.warn(message));
    report.stats.proven_optimal = assignment.proven_optimal;
    Ok(assignment.levels)
}

/// In the unit of `Options::max_width`.
pub fn width(problem: &Problem, options: &Options, node: &Node) -> f64 {
    if options.unit_widths { 1.0 } else { problem.settings.direction.size(node.size).width / POINTS_PER_INCH }
}

/// Edges on a cycle are reversed. A constraint cannot be, and is given up.
fn break_cycles(dag: &mut Dag, feedback: Vec<bool>, warnings: &mut Vec<Warning>) {
    let before = dag.arcs.len();
    let turn =
        |(&arc, backwards): (&Arc, bool)| if backwards { arc.is_edge.then(|| arc.reversed()) } else { Some(arc) };
    dag.arcs = dag.arcs.iter().zip(feedback).filter_map(turn).collect::<PerArc<_>>();
    if dag.arcs.len() < before {
        let message = "its rank constraints contradict each other, so not all of them hold".to_owned();
        warnings.push(Warning { subject: Subject::Graph, message });
    }
}
