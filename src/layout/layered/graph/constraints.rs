//! What flat edges and the `ordering` attribute ask of the order of a row. Each constraint comes with its level.

use rustc_hash::{FxHashMap, FxHashSet};

use super::levels::{Constraint, EDGE_WEIGHT, INVISIBLE_WEIGHT, Item, LevelGraph, LinkId, Member, MemberLevels};
use crate::ids::EdgeId;
use crate::layout::layered::cycles;
use crate::layout::layered::job::Job;
use crate::layout::layered::layering::{Arc, DagNode};
use crate::layout::options::CycleBreaking;
use crate::layout::problem::{EdgeOrder, End};
use crate::support::index::Id;

/// `ends` gives an edge's tail and head.
pub fn of_flat_edges(
    job: &Job,
    flats: &[EdgeId],
    ends: impl Fn(EdgeId) -> [Member; 2],
    levels: &MemberLevels,
) -> Vec<(usize, Constraint)> {
    let (mut constraints, mut last_of) = (Vec::new(), FxHashMap::default());
    let points = |id: EdgeId| job.edge(id).constraint && job.edge(id).weight > 0.0;
    // Two nodes that point at each other read as well either way round.
    let pointing: FxHashSet<[Member; 2]> = flats.iter().filter(|&&id| points(id)).map(|&id| ends(id)).collect();
    let is_ordered = |id: EdgeId| points(id) && !pointing.contains(&[ends(id)[1], ends(id)[0]]);
    let arc = |&id: &EdgeId| {
        let [tail, head] = ends(id).map(|end| DagNode::new(end.index()));
        Arc { tail, head, min_length: 0, weight: 1.0, width: 0.0, is_edge: true }
    };
    let arcs: Vec<Arc> = flats.iter().filter(|&&id| is_ordered(id)).map(arc).collect();
    let nodes = if arcs.is_empty() { 0 } else { levels.len() };
    let mut closes_cycle = cycles::feedback_arcs(nodes, &arcs, CycleBreaking::DepthFirst).into_iter();
    for &id in flats {
        let [tail, head] = ends(id);
        let ordered = is_ordered(id) && closes_cycle.next() == Some(false);
        let weight = if job.edge(id).invisible { INVISIBLE_WEIGHT } else { EDGE_WEIGHT };
        constraints.push((levels[tail], Constraint { left: tail.into(), right: head.into(), ordered, weight }));
        for [own, other] in ordering_ends(job, id, [tail, head]) {
            let right = Item::from(other);
            if let Some(left) = last_of.insert(own, right).filter(|&left| left != right) {
                constraints.push((levels[tail], Constraint { left, right, ordered: true, weight: 0 }));
            }
        }
    }
    constraints
}

/// Puts each ordered edge right of the one written before it, in the row next to their node.
pub fn of_ordered_edges(
    job: &Job,
    edges: impl Iterator<Item = (LinkId, EdgeId)>,
    ends: impl Fn(EdgeId) -> [Member; 2],
    levels: &MemberLevels,
    graph: &mut LevelGraph,
    constraints: &mut Vec<(usize, Constraint)>,
) {
    let mut last_of: FxHashMap<(Member, usize), (Item, LinkId)> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    for (link, id) in edges {
        for [own, other] in ordering_ends(job, id, ends(id)) {
            let level = if levels[own] < levels[other] { levels[own] + 1 } else { levels[own] - 1 };
            let right = if level == levels[other] { other.into() } else { graph.link_item(link) };
            if seen.insert((own, right))
                && let Some((left, left_link)) = last_of.insert((own, level), (right, link))
            {
                constraints.push((level, Constraint { left, right, ordered: true, weight: 0 }));
                for node in [left_link, link].into_iter().flat_map(|link| graph.links[link].ends) {
                    graph.nodes[node].may_change_level = false;
                }
            }
        }
    }
}

/// Each end that keeps the edge in the order written, with the other end after it.
fn ordering_ends(job: &Job, edge: EdgeId, [tail, head]: [Member; 2]) -> impl Iterator<Item = [Member; 2]> {
    let keeps = |end: &End, order| job.problem.nodes[end.node.index()].edge_order == Some(order);
    let at_tail = keeps(&job.edge(edge).tail, EdgeOrder::Out).then_some([tail, head]);
    at_tail.into_iter().chain(keeps(&job.edge(edge).head, EdgeOrder::In).then_some([head, tail]))
}
