//! The statistics of a layered drawing.

use std::cmp::Reverse;

use super::dummies::{Course, Flat, Grid, Role, Vertex, VertexId};
use super::graph::Component;
use super::job::Job;
use super::layering::{self, Arc, Dag, DagNode, Levels};
use super::{ordering, ranking};
use crate::layout::model::side::{BOTH, DOWN, LEFT, RIGHT, Side, UP};
use crate::layout::solution::Stats;
use crate::support::index::Id;
use crate::support::sorting::Sorting;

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

/// The crossings of the edges within levels, which are known only once each arch has its side.
pub fn flat_crossings(job: &Job, grid: &Grid) -> u64 {
    let on_side = |side: Side| {
        let flats = grid.flats.iter().filter(|flat| side_of(flat) == side && !job.edge(flat.edge).invisible);
        let spans: Vec<[VertexId; 2]> = flats.map(|flat| flat.vertices).collect();
        if spans.is_empty() { 0 } else { passed_edges(grid, side, &spans) + interleaved_pairs(spans) }
    };
    BOTH.into_iter().map(on_side).sum()
}

/// A direct edge passes no node, so either side will do for it.
fn side_of(flat: &Flat) -> Side {
    if matches!(flat.course, Course::Arch { crown, .. } if crown > 0.0) { DOWN } else { UP }
}

/// The edges that leave towards `side` from between the ends of each span.
fn passed_edges(grid: &Grid, side: Side, spans: &[[VertexId; 2]]) -> u64 {
    let add = |sum: &mut u64, (id, vertex): (VertexId, &Vertex)| {
        *sum += if vertex.role == Role::Trunk { 1 } else { grid.stubs[side][id].len() as u64 };
        Some(*sum)
    };
    let sums: Vec<u64> = grid.vertices.entries().scan(0, add).collect();
    spans.iter().map(|span| sums[span[RIGHT].index() - 1] - sums[span[LEFT].index()]).sum()
}

/// The pairs of spans in which one has just one end inside the other.
fn interleaved_pairs(mut spans: Vec<[VertexId; 2]>) -> u64 {
    spans.order_by_key(|&[left, right]| (left, Reverse(right)));
    let (mut right_ends, mut pairs) = (Vec::new(), 0);
    for [left, right] in spans {
        let place = right_ends.partition_point(|&end| end < right);
        pairs += place - right_ends.partition_point(|&end| end <= left);
        right_ends.insert(place, right);
    }
    pairs as u64
}
