//! Settles the nodes that could lie on several levels at the same cost.

use super::Ranking;
use crate::layout::problem::Balance;
use crate::support::lists::Lists;

/// The levels that a node looks through for the emptiest; more would be quadratic on tall graphs.
const LEVELS_TRIED: u32 = 64;

/// Moves each such node to its first or last level if `wish` says so, and otherwise to the narrowest.
pub fn balance(ranking: &Ranking, levels: &mut [u32], wish: Option<Balance>) {
    let dag = &ranking.dag;
    let ends = dag.arcs.iter().flat_map(|arc| [(arc.tail as usize, arc), (arc.head as usize, arc)]);
    let incident = Lists::new(dag.widths.len(), ends);
    let last_level = levels.iter().copied().max().unwrap_or(0);
    let mut widths = vec![0.0; last_level as usize + 1];
    for (&level, width) in levels.iter().zip(&dag.widths) {
        widths[level as usize] += width;
    }
    for node in 0..ranking.sets {
        let (mut first, mut last, mut pull) = (0, last_level, 0.0);
        let (mut has_parent, mut has_child) = (false, false);
        for arc in &incident[node] {
            if arc.head as usize == node {
                first = first.max(levels[arc.tail as usize] + arc.min_length);
                pull += arc.weight;
                has_parent |= arc.is_edge;
            } else {
                last = last.min(levels[arc.head as usize].saturating_sub(arc.min_length));
                pull -= arc.weight;
                has_child |= arc.is_edge;
            }
        }
        let level = levels[node];
        widths[level as usize] -= dag.widths[node];
        levels[node] = match wish {
            _ if first > last => level,
            Some(Balance::First) if pull == 0.0 || !has_parent => first,
            Some(Balance::Last) if pull == 0.0 || !has_child => last,
            None if pull == 0.0 && has_parent && has_child => (first..=last.min(first + LEVELS_TRIED))
                .min_by(|&a, &b| widths[a as usize].total_cmp(&widths[b as usize]))
                .unwrap_or(level),
            _ => level,
        };
        widths[levels[node] as usize] += dag.widths[node];
    }
}
