//! Improves an order by weighted medians and transposition. Every other pair of rounds flips what is tied.

use super::proper::{ProperGraph, Vertex};
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{BOTH, DOWN, Side, UP};

/// Rounds in a row that may fail to improve.
const PATIENCE: usize = 8;
/// Flipping ties takes the square of a row's length.
const LONGEST_FLIPPED: usize = 64;

#[derive(Clone, Copy)]
pub struct Rounds {
    pub count: usize,
    /// With more crossings than this, an order without any is out of reach, and no round is made.
    pub hopeless: u64,
}

/// Leaves the best order met, and gives its crossings. With no `scope`, vertices move within each cluster.
pub fn improve(proper: &mut ProperGraph, scope: Option<Scope>, rounds: Rounds) -> u64 {
    let (mut least, height) = (proper.crossings(), proper.rows.len());
    if least == 0 || least > rounds.hopeless {
        return least;
    }
    let (mut best, mut failures) = (proper.rows.clone(), 0);
    for round in 0..rounds.count {
        let (side, flips_ties) = (if round % 2 == 0 { UP } else { DOWN }, round % 4 < 2);
        for step in 1..height {
            sort(proper, if side == UP { step } else { height - 1 - step }, side, scope, flips_ties);
        }
        transpose(proper, scope, !flips_ties);
        let crossings = proper.crossings();
        failures = if crossings < least { 0 } else { failures + 1 };
        if crossings <= least {
            least = crossings;
            best.clone_from(&proper.rows);
        }
        if least == 0 || failures >= PATIENCE {
            break;
        }
    }
    proper.set_rows(best);
    least
}

/// Leans towards the side on which the neighbours lie closer together.
fn weighted_median(proper: &ProperGraph, vertex: Vertex, side: Side) -> Option<f64> {
    let segments = &proper.around[side][vertex];
    if let [only] = segments {
        return Some(proper.key(only, side).into());
    }
    let mut keys: Vec<f64> = segments.iter().map(|segment| proper.key(segment, side).into()).collect();
    keys.sort_by(f64::total_cmp);
    let (low, high) = (keys[keys.len().checked_sub(1)? / 2], keys[keys.len() / 2]);
    let (left, right) = (low - keys[0], keys[keys.len() - 1] - high);
    Some(if left == right { low.midpoint(high) } else { (low * right + high * left) / (left + right) })
}

/// A vertex that has only flat edges goes with the other end of one of them.
fn sort_key(proper: &ProperGraph, vertex: Vertex, side: Side) -> Option<f64> {
    if proper.around.iter().any(|around| !around[vertex].is_empty()) {
        return weighted_median(proper, vertex, side);
    }
    BOTH.into_iter().find_map(|end| {
        let flat = proper.flats.iter().find(|flat| flat.ends[end.opposite()] == vertex)?;
        Some(weighted_median(proper, flat.ends[end], side)? + if proper.sideways { end.sign() } else { -end.sign() })
    })
}

/// By the neighbours on `side`. A vertex that has none there keeps its place.
fn sort(proper: &mut ProperGraph, level: usize, side: Side, scope: Option<Scope>, flips_ties: bool) {
    let keyed = proper.rows[level]
        .iter()
        .enumerate()
        .filter_map(|(place, &vertex)| Some((place, sort_key(proper, vertex, side)?)));
    let (places, mut keys): (Vec<usize>, Vec<f64>) = keyed.unzip();
    // A bubble sort, with a pass for each vertex. Tied vertices trade places in every pass, if at all.
    let width = proper.rows[level]
        .iter()
        .filter(|&&vertex| scope.is_none_or(|scope| proper.vertices[vertex].scope == scope))
        .count();
    let flips_ties = flips_ties && width <= LONGEST_FLIPPED;
    for _ in 0..width {
        let mut swapped = false;
        for index in 1..places.len() {
            let (left, right, row) = (places[index - 1], places[index], &proper.rows[level]);
            let wants_to = keys[index - 1] > keys[index] || (flips_ties && keys[index - 1] == keys[index]);
            if wants_to && row[left + 1..=right].iter().all(|&other| proper.may_swap(row[left], other, scope)) {
                proper.swap(level, left, right);
                keys.swap(index - 1, index);
                swapped = true;
            }
        }
        if !swapped {
            break;
        }
    }
}

/// Swaps neighbours while that removes crossings.
pub fn transpose(proper: &mut ProperGraph, scope: Option<Scope>, flips_ties: bool) {
    let height = proper.rows.len();
    let (mut stale, mut gained) = (vec![true; height], true);
    while std::mem::take(&mut gained) {
        for level in 0..height {
            for right in 1..if std::mem::take(&mut stale[level]) { proper.rows[level].len() } else { 0 } {
                let [a, b] = [right - 1, right].map(|position| proper.rows[level][position]);
                let (kept, swapped) = crossings_between(proper, a, b);
                if (swapped < kept || (flips_ties && kept > 0 && swapped == kept)) && proper.may_swap(a, b, scope) {
                    proper.swap(level, right - 1, right);
                    gained |= swapped < kept;
                    stale[level.saturating_sub(1)..height.min(level + 2)].fill(true);
                }
            }
        }
    }
}

/// As they stand, and swapped.
fn crossings_between(proper: &ProperGraph, left: Vertex, right: Vertex) -> (u64, u64) {
    let (mut kept, mut swapped) = (0, 0);
    for side in BOTH {
        for a in &proper.around[side][left] {
            for b in &proper.around[side][right] {
                kept += u64::from(proper.key(a, side) > proper.key(b, side)) * a.weight * b.weight;
                swapped += u64::from(proper.key(a, side) < proper.key(b, side)) * a.weight * b.weight;
            }
        }
    }
    (kept, swapped)
}
