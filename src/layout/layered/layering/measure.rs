//! The measures of a layering, from the spans of its edges: time follows nodes, edges and levels, not dummies.

use super::dag::{Arc, Dag, Indexed, Levels};

/// Widths that differ by less than this are equal.
pub(super) const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Measures {
    pub width: f64,
    pub width_without_dummies: f64,
    pub height: usize,
    pub dummies: u64,
    /// The most edges between two adjacent levels.
    pub edge_density: u64,
}

/// Edges may point either way.
pub fn measure(dag: &Dag, levels: &Levels) -> Measures {
    let height = height(levels);
    let mut opened = vec![0i64; height];
    let mut dummies = 0;
    for (top, bottom) in dag.arcs.iter().filter(|arc| arc.is_edge).map(|arc| ends(arc, levels)) {
        opened[top] += 1;
        opened[bottom] -= 1;
        dummies += (bottom - top).saturating_sub(1) as u64;
    }
    let between = opened.iter().scan(0, |open, change| {
        *open += change;
        Some(*open as u64)
    });
    Measures {
        width: widest(&level_widths(&dag.widths, &dag.arcs, levels)),
        width_without_dummies: widest(&level_widths(&dag.widths, &[], levels)),
        height,
        dummies,
        edge_density: between.max().unwrap_or(0),
    }
}

pub fn height(levels: &[usize]) -> usize {
    levels.iter().max().map_or(0, |&last| last + 1)
}

fn widest(widths: &[f64]) -> f64 {
    widths.iter().copied().fold(0.0, f64::max)
}

/// The width of the widest level, dummies included.
pub(super) fn width(dag: &Indexed, levels: &Levels) -> f64 {
    widest(&level_widths(dag.widths, dag.arcs, levels))
}

/// The width of each level, dummies included.
pub fn level_widths(node_widths: &[f64], arcs: &[Arc], levels: &Levels) -> Vec<f64> {
    let mut widths = vec![0.0; height(levels)];
    for arc in arcs {
        let (top, bottom) = ends(arc, levels);
        if top + 1 < bottom {
            widths[top + 1] += arc.passing_width();
            widths[bottom] -= arc.passing_width();
        }
    }
    for level in 1..widths.len() {
        widths[level] += widths[level - 1];
    }
    for (&level, width) in levels.iter().zip(node_widths) {
        widths[level] += width;
    }
    widths
}

/// What network simplex minimises.
pub(super) fn weighted_span(arcs: &[Arc], levels: &Levels) -> f64 {
    arcs.iter().map(|arc| arc.weight * levels[arc.head].abs_diff(levels[arc.tail]) as f64).sum()
}

fn ends(arc: &Arc, levels: &Levels) -> (usize, usize) {
    let (tail, head) = (levels[arc.tail], levels[arc.head]);
    (tail.min(head), tail.max(head))
}

/// The narrowest of some layerings, preferring those within `max_height`, and among equals the shortest edges.
pub(super) fn narrowest(
    dag: &Indexed,
    max_height: Option<usize>,
    layerings: impl IntoIterator<Item = Levels>,
) -> Levels {
    let rank = |levels: &Levels| {
        let too_high = max_height.map_or(0, |most| height(levels).saturating_sub(most));
        (too_high, (width(dag, levels) / TOLERANCE).round(), weighted_span(dag.arcs, levels))
    };
    let ranked = layerings.into_iter().map(|levels| (rank(&levels), levels));
    ranked.reduce(|best, next| if next.0 < best.0 { next } else { best }).map(|best| best.1).unwrap_or_default()
}
