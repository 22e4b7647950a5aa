//! Two further nodes of the DAG for each cluster, its top and its bottom, between which its nodes lie.

use crate::ids::NodeId;
use crate::layout::layered::layering::{Arc, Dag, DagNode, Levels};
use crate::layout::model::nesting::{self, Nesting, ROOT, Scope};
use crate::layout::problem::{Problem, RankKind};
use crate::support::index::{Id, IndexVec};

/// What a level of a cluster's height costs, in edges. More keeps clusters short, less keeps edges short.
const HEIGHT_WEIGHT: f64 = 4.0;

pub struct ClusterBounds {
    /// The top of the first cluster.
    first: usize,
    clusters: usize,
    /// The first of the arcs that enclose.
    first_arc: usize,
}

impl ClusterBounds {
    pub fn add(dag: &mut Dag, problem: &Problem, nesting: &Nesting, set_of: &IndexVec<NodeId, DagNode>) -> Self {
        let bounds = Self { first: dag.widths.len(), clusters: problem.clusters.len(), first_arc: dag.arcs.len() };
        dag.widths.extend(std::iter::repeat_n(0.0, 2 * problem.clusters.len()));
        let nodes = problem.nodes.iter().zip(set_of).map(|(node, &set)| (nesting::number(node.cluster), [set, set]));
        let clusters =
            Scope::all(bounds.clusters + 1).skip(1).rev().map(|cluster| (nesting.parent(cluster), bounds.of(cluster)));
        for (cluster, [first, last]) in nodes.chain(clusters).filter(|member| member.0 != ROOT) {
            let [top, bottom] = bounds.of(cluster);
            dag.arcs.extend([Arc::constraint(top, first, 0), Arc::constraint(last, bottom, 0)]);
        }
        bounds
    }

    /// The top and the bottom.
    fn of(&self, cluster: Scope) -> [DagNode; 2] {
        [0, 1].map(|end| DagNode::new(self.first + 2 * (cluster.index() - 1) + end))
    }

    pub fn keep_short(&self, dag: &mut Dag) {
        let height = |[top, bottom]: [DagNode; 2]| Arc { weight: HEIGHT_WEIGHT, ..Arc::constraint(top, bottom, 0) };
        dag.arcs.extend(Scope::all(self.clusters + 1).skip(1).map(|cluster| height(self.of(cluster))));
    }

    /// Adds the tightest bounds to the levels of the sets. An empty cluster has its top last and its bottom first.
    pub fn add_levels(&self, dag: &Dag, levels: &mut Levels) {
        let last = levels.iter().copied().max().unwrap_or(0);
        levels.extend((0..self.clusters).flat_map(|_| [last, 0]));
        // Inner clusters come first.
        for [above, below] in (*dag.arcs)[self.first_arc..].as_chunks().0 {
            levels[above.tail] = levels[above.tail].min(levels[above.head]);
            levels[below.head] = levels[below.head].max(levels[below.tail]);
        }
    }

    /// Keeps the other nodes beyond each cluster that has a first or last rank as a whole.
    pub fn bind_extremes(
        &self,
        dag: &mut Dag,
        problem: &Problem,
        nesting: &Nesting,
        set_of: &IndexVec<NodeId, DagNode>,
    ) {
        let home = |node: NodeId| nesting::number(problem.nodes[node.index()].cluster);
        let mut bound = Vec::new();
        for set in problem.rank_sets.iter().filter(|set| set.is_cluster) {
            let scope = nesting::number(set.within);
            let outermost = |&node| nesting.outwards(home(node)).take_while(|&cluster| cluster != scope).last();
            // Clusters of one kind share their first level, so one of them is bound enough.
            let Some(cluster) = set.nodes.first().and_then(outermost).filter(|_| !bound.contains(&(scope, set.kind)))
            else {
                continue;
            };
            bound.push((scope, set.kind));
            let [top, bottom] = self.of(cluster);
            let is_other = |node| nesting.contains(scope, home(node)) && !nesting.contains(cluster, home(node));
            dag.arcs.extend(set_of.entries().filter(|entry| is_other(entry.0)).map(|(_, &other)| match set.kind {
                RankKind::Source => Arc::constraint(bottom, other, 1),
                RankKind::Sink => Arc::constraint(other, top, 1),
                RankKind::Max => Arc::constraint(other, bottom, 0),
                RankKind::Min | RankKind::Same => Arc::constraint(top, other, 0),
            }));
        }
    }
}
