//! Ranks as `dot` does: each cluster on its own, and then as one rigid block among its siblings.
//!
//! Gansner, Koutsofios, North and Vo (1993) rank the nodes. Their paper has no clusters: the blocks, the further node
//! for an edge at a block, and its price of ten are facts about Graphviz's implementation, from prior knowledge of it
//! and checked against its drawings. `ANSWER_DISCOUNT` is ours.
//!
//! An edge at a block cannot always point down, so it may lie level or point back, at a price. Each node takes part once
//! for each cluster around it.

use rustc_hash::FxHashSet;

use super::balance;
use super::rank_sets::RankSets;
use crate::ids::{ClusterId, NodeId};
use crate::layout::layered::cycles;
use crate::layout::layered::job::Job;
use crate::layout::layered::layering::{self, Arc, Dag, DagNode, Indexed, Levels, PerNode};
use crate::layout::model::nesting::{self, Nesting, ROOT, Scope};
use crate::layout::model::report::Report;
use crate::layout::problem::{Edge, Problem, RankKind, RankSet};
use crate::layout::solution::Error;
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// What each level by which an edge at a block is too short costs, against a level by which it is too long.
const SHORTFALL_PRICE: f64 = 10.0;
/// This much less if an earlier edge runs the opposite way, so that a cycle through clusters follows its first edges.
const ANSWER_DISCOUNT: f64 = 0.125;

/// The cluster among whose members a rank set has its say.
pub fn scope_of(problem: &Problem, set: &RankSet) -> Option<ClusterId> {
    match set.nodes.first() {
        Some(node) if set.kind == RankKind::Same => problem.nodes[node.index()].cluster,
        _ => set.within,
    }
}

pub fn levels(job: &Job, report: &mut Report) -> Result<IndexVec<NodeId, usize>, Error> {
    let problem = job.problem;
    let (nesting, count) = (job.nesting, problem.nodes.len());
    let local = |cluster| if problem.settings.ranks_globally { ROOT } else { nesting::number(cluster) };
    let homes: IndexVec<NodeId, Scope> = problem.nodes.iter().map(|node| local(node.cluster)).collect();
    let around =
        homes.entries().flat_map(|(node, &home)| nesting.outwards(home).chain([ROOT]).map(move |scope| (scope, node)));
    let nodes = Lists::new(nesting.len(), around);
    let scope = |edge: &Edge| nesting.common(homes[edge.tail.node], homes[edge.head.node]);
    // Two counting sorts order the edges by their tails, and then by their heads.
    let by_head =
        Lists::new(count, problem.edges.iter().filter(|edge| edge.constraint).map(|edge| (edge.head.node, edge)));
    let by_tail = Lists::new(count, by_head.entries().iter().map(|&edge| (edge.tail.node, edge)));
    let edges = Lists::new(nesting.len(), by_tail.entries().iter().map(|&edge| (scope(edge), edge)));
    let sets = Lists::new(nesting.len(), problem.rank_sets.iter().map(|set| (local(scope_of(problem, set)), set)));
    // `dot` gives labels a level between any two, and lets nodes settle there too. That costs height.
    let has_half_levels = job.options.fit.is_none() && problem.edges.iter().any(|edge| edge.label.is_some());
    let mut ranker = Ranker {
        job,
        unit: if has_half_levels { 2 } else { 1 },
        levels: IndexVec::filled(0, count),
        last_scope: homes.clone(),
        homes,
        blocks: IndexVec::filled(None, nesting.len()),
        member_of: IndexVec::filled(NodeId::new(0), count),
    };
    report.stats.proven_optimal = true;
    for scope in Scope::all(nesting.len()).rev().filter(|&scope| !nodes[scope].is_empty()) {
        ranker.rank(scope, &nodes[scope], &edges[scope], &sets[scope], report)?;
    }
    if has_half_levels {
        report.stats.proven_optimal &= ranker.levels.iter().all(|level| level % 2 == 0);
        make_whole(&mut ranker.levels);
    }
    Ok(ranker.levels)
}

/// Gives each half level that holds a node a level of its own.
fn make_whole(levels: &mut [usize]) {
    let mut halves: Vec<usize> = levels.iter().copied().filter(|level| level % 2 == 1).collect();
    halves.order();
    halves.dedup();
    levels.iter_mut().for_each(|level| *level = *level / 2 + halves.partition_point(|half| half <= level));
}

struct Ranker<'a> {
    job: &'a Job<'a>,
    /// The steps that make one level.
    unit: usize,
    homes: IndexVec<NodeId, Scope>,
    /// Within the outermost cluster that has been ranked, which is `last_scope`.
    levels: IndexVec<NodeId, usize>,
    last_scope: IndexVec<NodeId, Scope>,
    /// The members of a scope are its own nodes and its blocks, numbered like the nodes of a graph of their own.
    member_of: IndexVec<NodeId, NodeId>,
    /// The member that each cluster is in the one around it.
    blocks: IndexVec<Scope, Option<NodeId>>,
}

impl Ranker<'_> {
    fn rank(
        &mut self,
        scope: Scope,
        nodes: &[NodeId],
        edges: &[&Edge],
        sets: &[&RankSet],
        report: &mut Report,
    ) -> Result<(), Error> {
        let first_nodes = self.number_members(scope, nodes);
        let lift = |set: &&RankSet| RankSet {
            nodes: set.nodes.iter().map(|&node| self.member_of[node]).collect(),
            within: set.within.filter(|_| self.job.problem.settings.ranks_globally),
            ..**set
        };
        let lifted: Vec<RankSet> = sets.iter().map(lift).collect();
        let problem = self.job.problem;
        let home = |node: &NodeId| {
            if problem.settings.ranks_globally { nesting::number(problem.nodes[node.index()].cluster) } else { ROOT }
        };
        let sets = RankSets::new(first_nodes.iter().map(home).collect(), lifted.iter());
        sets.warn(report, |member| first_nodes[member]);
        let set_of = |node: NodeId| sets.set_of[self.member_of[node]];

        let mut dag = Dag { widths: PerNode::filled(0.0, sets.count), ..Dag::default() };
        let has_blocks = nodes.iter().any(|&node| self.homes[node] != scope);
        let mut firsts = FxHashSet::default();
        for edge in edges.iter().filter(|edge| set_of(edge.tail.node) != set_of(edge.head.node)) {
            let [tail, head] = [edge.tail.node, edge.head.node].map(set_of);
            let is_answer = firsts.contains(&[head, tail]);
            firsts.extend((!is_answer && has_blocks).then_some([tail, head]));
            self.add_edge(&mut dag, scope, edge, [tail, head], is_answer);
        }
        let mut depths = PerNode::filled(0, dag.widths.len());
        nodes.iter().for_each(|&node| depths[set_of(node)] = self.levels[node].max(depths[set_of(node)]));
        let flat = Nesting::new(vec![ROOT].into());
        let nesting = if problem.settings.ranks_globally { self.job.nesting } else { &flat };
        sets.bind_extremes(nesting, &mut dag.arcs, |upper, lower, alone| match alone {
            true => depths[upper] + self.unit,
            false if sets.is_first(upper) => 0,
            false => depths[upper].saturating_sub(depths[lower]),
        });
        let feedback = cycles::feedback_arcs(dag.widths.len(), &dag.arcs, self.job.options.cycle_breaking);
        cycles::reverse(&mut dag.arcs, feedback, report);

        let levels = solve(&dag, sets.count, has_blocks, report);
        for &node in nodes {
            self.levels[node] += levels[sets.set_of[self.member_of[node]]];
            self.last_scope[node] = scope;
        }
        layering::check_levels(nodes.iter().map(|&node| self.levels[node] / self.unit + 1).max().unwrap_or(0))
    }

    /// Gives the first node of each member.
    fn number_members(&mut self, scope: Scope, nodes: &[NodeId]) -> IndexVec<NodeId, NodeId> {
        let mut first_nodes = IndexVec::default();
        for &node in nodes {
            self.member_of[node] = match self.last_scope[node] {
                own if own == scope => first_nodes.push(node),
                inner => *self.blocks[inner].get_or_insert_with(|| first_nodes.push(node)),
            };
        }
        first_nodes
    }

    fn add_edge(&self, dag: &mut Dag, scope: Scope, edge: &Edge, [tail, head]: [DagNode; 2], is_answer: bool) {
        let (min_length, weight) = (self.unit * edge.min_length as usize, edge.weight);
        if self.homes[edge.tail.node] == scope && self.homes[edge.head.node] == scope {
            dag.arcs.push(Arc { tail, head, min_length, weight, width: 0.0, is_edge: true });
            return;
        }
        // A further node lies as low as both ends allow, so one of its arcs stretches by what the edge is too long or short.
        let (reach, depth) = (self.levels[edge.tail.node] + min_length, self.levels[edge.head.node]);
        let slack = dag.widths.push(0.0);
        let price = SHORTFALL_PRICE - if is_answer { ANSWER_DISCOUNT } else { 0.0 };
        dag.arcs.extend([
            Arc { weight: price * weight, ..Arc::constraint(slack, tail, depth.saturating_sub(reach)) },
            Arc { weight, ..Arc::constraint(slack, head, reach.saturating_sub(depth)) },
        ]);
    }
}

/// The first `sets` nodes are real, and the highest of those in each component gets level 0.
fn solve(dag: &Dag, sets: usize, has_blocks: bool, report: &mut Report) -> Levels {
    let dag = &Indexed::new(dag);
    let (mut levels, is_optimal) = layering::shortest_as_dot(dag);
    report.stats.proven_optimal &= is_optimal && !has_blocks;
    let components = dag.components();
    let mut tops = dag.per_node(usize::MAX);
    DagNode::all(sets).for_each(|set| tops[components[set]] = tops[components[set]].min(levels[set]));
    dag.nodes().for_each(|node| levels[node] = levels[node].saturating_sub(tops[components[node]]));
    if !has_blocks {
        balance::spread(dag, sets, &mut levels);
    }
    levels
}
