//! Settles the nodes that could lie on several levels at the same cost.

use super::Ranking;
use crate::layout::layered::layering::{DagNode, Levels};
use crate::layout::problem::Balance;
use crate::support::index::Id;
use crate::support::lists::Lists;

/// The levels that a node looks through for the emptiest; more would be quadratic on tall graphs.
const LEVELS_TRIED: usize = 64;

/// Moves each such node to its first or last level if `wish` says so, and otherwise to the narrowest.
pub fn balance(ranking: &Ranking, levels: &mut Levels, wish: Option<Balance>) {
    let dag = &ranking.dag;
    let ends = dag.arcs.iter().flat_map(|arc| [(arc.tail, arc), (arc.head, arc)]);
    let incident = Lists::new(dag.widths.len(), ends);
    let last_level = levels.iter().copied().max().unwrap_or(0);
    let mut widths = vec![0.0; last_level + 1];
    for (&level, width) in levels.iter().zip(&dag.widths) {
        widths[level] += width;
    }
    for node in DagNode::all(ranking.sets) {
        let (mut first, mut last, mut pull) = (0, last_level, 0.0);
        let (mut has_parent, mut has_child) = (false, false);
        for arc in &incident[node] {
            if arc.head == node {
                first = first.max(levels[arc.tail] + arc.min_length);
                pull += arc.weight;
                has_parent |= arc.is_edge;
            } else {
                last = last.min(levels[arc.head].saturating_sub(arc.min_length));
                pull -= arc.weight;
                has_child |= arc.is_edge;
            }
        }
        let level = levels[node];
        widths[level] -= dag.widths[node];
        levels[node] = match wish {
            _ if first > last => level,
            Some(Balance::First) if pull == 0.0 || !has_parent => first,
            Some(Balance::Last) if pull == 0.0 || !has_child => last,
            None if pull == 0.0 && has_parent && has_child => (first..=last.min(first + LEVELS_TRIED))
                .min_by(|&a, &b| widths[a].total_cmp(&widths[b]))
                .unwrap_or(level),
            _ => level,
        };
        widths[levels[node]] += dag.widths[node];
    }
}
