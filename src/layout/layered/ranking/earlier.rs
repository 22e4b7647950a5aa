//! Keeps nodes in the rows of an earlier drawing, as far as the edges allow.
//!
//! Each row becomes a further node of the DAG, and leaving it costs more than any shortening of edges saves. Rows may
//! move apart, so a node that is put between two others gets a new level, and parts no row.

use super::Ranking;
use crate::layout::layered::cycles;
use crate::layout::layered::job::Job;
use crate::layout::layered::layering::{self, Arc, Dag, DagNode, Indexed, Levels, PerNode};
use crate::layout::options::CycleBreaking;
use crate::support::index::Id;
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// `levels` are those that the graph would have without the earlier drawing.
pub fn follow(job: &Job, ranking: &mut Ranking, levels: &mut Levels) {
    let slots = job.problem.nodes.iter().zip(&ranking.set_of);
    let rows: Vec<(DagNode, usize)> = slots.filter_map(|(node, &set)| Some((set, node.slot?.row as usize))).collect();
    // A bound that the caller set counts for more.
    if rows.is_empty() || job.options.max_width.is_some() || job.options.max_height.is_some() {
        return;
    }
    turn_back_edges(job, ranking, levels, &rows);
    let mut dag: Dag = ranking.dag.clone();
    let price = 1.0 + dag.arcs.iter().map(|arc| arc.weight).sum::<f64>();
    let count = rows.iter().map(|&(_, row)| row + 1).max().unwrap_or(0);
    let lines: Vec<DagNode> = (0..count).map(|_| dag.widths.push(0.0)).collect();
    dag.arcs.extend(lines.windows(2).map(|pair| Arc { weight: 1.0, ..Arc::constraint(pair[0], pair[1], 1) }));
    for &(set, row) in &rows {
        // This node lies as low as both allow, so one of its arcs stretches by their distance.
        let slack = dag.widths.push(0.0);
        dag.arcs.extend([set, lines[row]].map(|head| Arc { weight: price, ..Arc::constraint(slack, head, 0) }));
    }
    let solved = layering::shortest_as_dot(&Indexed::new(&dag)).0;
    *levels = solved.iter().copied().take(levels.len()).collect();
}

/// Of the edges on a cycle, those point back that did so before.
fn turn_back_edges(job: &Job, ranking: &mut Ranking, levels: &Levels, rows: &[(DagNode, usize)]) {
    let (count, arcs) = (ranking.dag.widths.len(), &mut ranking.dag.arcs);
    let written = job.problem.edges.iter().filter(|edge| edge.constraint);
    let written: Vec<_> =
        written.map(|edge| (ranking.set_of[edge.tail.node], ranking.set_of[edge.head.node])).collect();
    let cycle_of = strong_components(count, &written);
    let mut known = PerNode::filled(None, count);
    rows.iter().for_each(|&(set, row)| known[set] = Some(row));
    // A new node counts as just below the lowest of those that lead to it.
    let mut keys: PerNode<(usize, usize)> = known.iter().map(|row| (row.unwrap_or(0), 0)).collect();
    let mut downwards: Vec<Arc> = arcs.iter().copied().filter(|arc| arc.is_edge && known[arc.head].is_none()).collect();
    downwards.order_by_key(|arc| levels[arc.tail]);
    downwards.iter().for_each(|arc| keys[arc.head] = keys[arc.head].max((keys[arc.tail].0, keys[arc.tail].1 + 1)));
    for arc in arcs.iter_mut().filter(|arc| arc.is_edge && cycle_of[arc.tail] == cycle_of[arc.head]) {
        if keys[arc.tail] > keys[arc.head] {
            *arc = arc.reversed();
        }
    }
    // Rank constraints can close further cycles. Then the edges go back to how the plain levels have them.
    if cycles::feedback_arcs(count, arcs, CycleBreaking::DepthFirst).contains(&true) {
        arcs.iter_mut().filter(|arc| levels[arc.tail] > levels[arc.head]).for_each(|arc| *arc = arc.reversed());
        let feedback = cycles::feedback_arcs(count, arcs, CycleBreaking::DepthFirst);
        *arcs = arcs.iter().zip(feedback).filter_map(|(&arc, back)| (!back).then_some(arc)).collect();
    }
}

/// For each node, one of those that share a cycle with it, by the two searches of Kosaraju.
fn strong_components(count: usize, arcs: &[(DagNode, DagNode)]) -> PerNode<Option<DagNode>> {
    let outgoing = Lists::new(count, arcs.iter().copied());
    let incoming = Lists::new(count, arcs.iter().map(|&(tail, head)| (head, tail)));
    let (mut seen, mut finished) = (PerNode::filled(false, count), Vec::new());
    let mut pending: Vec<(DagNode, bool)> = DagNode::all(count).map(|node| (node, false)).collect();
    while let Some((node, is_done)) = pending.pop() {
        if is_done {
            finished.push(node);
        } else if !std::mem::replace(&mut seen[node], true) {
            pending.push((node, true));
            pending.extend(outgoing[node].iter().map(|&next| (next, false)));
        }
    }
    let mut leaders = PerNode::filled(None, count);
    let mut pending: Vec<(DagNode, DagNode)> = finished.into_iter().map(|node| (node, node)).collect();
    while let Some((node, leader)) = pending.pop() {
        if leaders[node].is_none() {
            leaders[node] = Some(leader);
            pending.extend(incoming[node].iter().map(|&next| (next, leader)));
        }
    }
    leaders
}
