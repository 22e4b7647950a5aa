//! The statistics of a layered drawing.

use super::graph::Component;
use super::job::Job;
use super::layering::{self, Arc, Dag, DagNode, Levels};
use super::{ordering, ranking};
use crate::layout::solution::Stats;
use crate::support::index::Id;

/// The measures of the levels as the ordering left them.
pub fn measure(job: &Job, components: &[Component], before: &[usize], stats: &mut Stats) {
    stats.crossings = components.iter().map(ordering::crossings).sum();
    let mut levels = Levels::filled(0, before.len());
    for component in components {
        component
            .nodes
            .iter()
            .zip(&component.order.levels)
            .for_each(|(node, level)| levels[DagNode::new(node.index())] = component.top + level);
    }
    let arcs = job.problem.edges.iter().map(|edge| {
        let [tail, head] = [&edge.tail, &edge.head].map(|end| DagNode::new(end.node.index()));
        Arc { tail, head, min_length: 0, weight: edge.weight, width: job.options.passing_width(), is_edge: true }
    });
    let widths = job.problem.nodes.iter().map(|node| ranking::width(job.problem, job.options, node));
    let dag = Dag { widths: widths.collect(), arcs: arcs.collect() };
    let measures = layering::measure(&dag, &levels);
    stats.reversed_edges = dag.arcs.iter().filter(|arc| levels[arc.tail] > levels[arc.head]).count();
    stats.proven_optimal &= *levels == *before && !job.goal.is_narrow();
    (stats.width, stats.width_without_dummies) = (measures.width, measures.width_without_dummies);
    (stats.height, stats.dummies, stats.edge_density) = (measures.height, measures.dummies, measures.edge_density);
}
