//! The stochastic ordering: orders two levels at once, by how likely an edge between two positions is to be crossed.
//!
//! Dresbach, "A new heuristic layout algorithm for directed acyclic graphs" (1994). The assessment of a vertex at a
//! position is the geometric mean, over its edges, of the crossings that such an edge has in the complete bipartite
//! graph. The vertex and free position with the least assessment are paired, the vertex swaps with the one that stood
//! there, and so on. Two levels cost their vertices times their edges.
//!
//! Departures:
//! - The logarithm of an assessment is concave in the position, so only the outermost free positions are assessed.
//!   The result is the same, without the paper's matrices.
//! - On more levels the paper orders the busiest two and leaves the rest open. Here each other level is ordered by the
//!   same rule against its fixed neighbour, and sweeps follow while they remove crossings.
//! - On very wide levels, several vertices are placed between assessments.

use std::collections::VecDeque;

use super::inversions::count_crossings;
use crate::support::index::{Id, IndexVec};
use crate::support::sorting::Sorting;

/// Edges looked at for one pair of levels, and for all of them.
const PAIR_BUDGET: usize = 10_000_000;
const BUDGET: usize = 100_000_000;
const MOST_SWEEPS: usize = 8;
/// Logarithms of assessments that differ by less are equal.
const TIE: f64 = 1e-9;

/// Reorders the `rows` of a proper level graph, whose vertices are numbered from 0. A segment is (upper, lower).
pub fn arrange<V: Id>(rows: &mut [Vec<V>], segments: &[(V, V)]) {
    let mut levels = Rows::new(rows, segments);
    let Some(busiest) = (0..levels.gaps.len()).rev().max_by_key(|&gap| levels.gaps[gap].len()) else { return };
    levels.order(busiest, [true, true]);
    (busiest + 1..levels.gaps.len()).for_each(|gap| levels.order(gap, [false, true]));
    (0..busiest).rev().for_each(|gap| levels.order(gap, [true, false]));

    let mut best = (levels.crossings(), levels.rows.to_vec());
    for _ in 0..if levels.gaps.len() > 1 { MOST_SWEEPS } else { 0 } {
        let before = best.0;
        for downwards in [true, false] {
            for step in 0..levels.gaps.len() {
                levels.order(if downwards { step } else { levels.gaps.len() - 1 - step }, [!downwards, downwards]);
            }
            let crossings = levels.crossings();
            if crossings < best.0 {
                best = (crossings, levels.rows.to_vec());
            }
        }
        if best.0 == before {
            break;
        }
    }
    rows.swap_with_slice(&mut best.1);
}

struct Rows<'a, V> {
    rows: &'a mut [Vec<V>],
    /// The segments below each level but the last.
    gaps: Vec<Vec<(V, V)>>,
    /// Of each vertex: those above it, and those below it.
    neighbours: IndexVec<V, [Vec<V>; 2]>,
    positions: IndexVec<V, usize>,
    placed: IndexVec<V, bool>,
}

/// A vertex of the upper (0) or lower (1) `side`, and the free position where its assessment is least.
struct Candidate<V> {
    assessment: f64,
    side: usize,
    vertex: V,
    /// How many free positions lie between that one and the nearer end.
    inset: usize,
    from_left: bool,
}

impl<'a, V: Id> Rows<'a, V> {
    fn new(rows: &'a mut [Vec<V>], segments: &[(V, V)]) -> Self {
        let count = rows.iter().map(Vec::len).sum();
        let (mut level_of, mut positions) = (IndexVec::filled(0, count), IndexVec::filled(0, count));
        for (level, row) in rows.iter().enumerate() {
            for (position, &vertex) in row.iter().enumerate() {
                (level_of[vertex], positions[vertex]) = (level, position);
            }
        }
        let mut gaps = vec![Vec::new(); rows.len().saturating_sub(1)];
        let mut neighbours = IndexVec::filled([Vec::new(), Vec::new()], count);
        for &(upper, lower) in segments {
            gaps[level_of[upper]].push((upper, lower));
            neighbours[upper][1].push(lower);
            neighbours[lower][0].push(upper);
        }
        Self { rows, gaps, neighbours, positions, placed: IndexVec::filled(false, count) }
    }

    fn crossings(&self) -> u64 {
        let position = |vertex: V| self.positions[vertex] as u32;
        let count = |gap: &Vec<(V, V)>| {
            count_crossings(
                &mut gap.iter().map(|&(upper, lower)| (position(upper), position(lower))).collect::<Vec<_>>(),
            )
        };
        self.gaps.iter().map(count).sum()
    }

    /// Orders those of the two levels around `gap` that are `movable`.
    fn order(&mut self, gap: usize, movable: [bool; 2]) {
        let sizes = [self.rows[gap].len(), self.rows[gap + 1].len()];
        if sizes.iter().any(|&size| size < 2) {
            return;
        }
        let mut free = [0, 1].map(|side| (0..if movable[side] { sizes[side] } else { 0 }).collect::<VecDeque<_>>());
        self.rows[gap..=gap + 1].iter().flatten().for_each(|&vertex| self.placed[vertex] = false);
        let budget = PAIR_BUDGET.min(BUDGET / self.gaps.len()).max(1);
        let batch = ((sizes[0] + sizes[1]) * (sizes[0] + sizes[1] + self.gaps[gap].len())).div_ceil(budget);
        loop {
            let mut candidates: Vec<Candidate<V>> =
                (0..2).flat_map(|side| self.candidates(gap, side, &free[side])).collect();
            if candidates.is_empty() {
                return;
            }
            let rank = |candidate: &Candidate<V>| {
                ((candidate.assessment / TIE).round() as i64, candidate.side, self.positions[candidate.vertex])
            };
            if batch < candidates.len() {
                candidates.select_nth_unstable_by_key(batch, rank);
                candidates.truncate(batch);
            }
            candidates.order_by_key(rank);
            for candidate in candidates {
                let free = &mut free[candidate.side];
                let inset = candidate.inset.min(free.len() - 1);
                if let Some(position) = free.remove(if candidate.from_left { inset } else { free.len() - 1 - inset }) {
                    self.place(gap + candidate.side, candidate.vertex, position);
                }
            }
        }
    }

    /// One for each unplaced vertex to which the free positions are not all alike.
    fn candidates(&self, gap: usize, side: usize, free: &VecDeque<usize>) -> impl Iterator<Item = Candidate<V>> {
        let (own_size, other_size) = (self.rows[gap + side].len(), self.rows[gap + 1 - side].len());
        let unplaced = self.rows[gap + side].iter().filter(move |&&vertex| free.len() > 1 && !self.placed[vertex]);
        unplaced.filter_map(move |&vertex| {
            let neighbours = &self.neighbours[vertex][1 - side];
            let assess = |(inset, from_left)| {
                let own = free[if from_left { inset } else { free.len() - 1 - inset }];
                let frequency =
                    |other: usize| ((other_size - 1 - other) * own + (own_size - 1 - own) * other).max(1) as f64;
                let sum: f64 = neighbours.iter().map(|&other| frequency(self.positions[other]).ln()).sum();
                Candidate { assessment: sum / neighbours.len().max(1) as f64, side, vertex, inset, from_left }
            };
            // The paper's two altered frequencies can make the second position from an end the best.
            let candidates = [(0, true), (1, true), (0, false), (1, false)].map(assess);
            let differs =
                candidates.iter().any(|candidate| (candidate.assessment - candidates[0].assessment).abs() > TIE);
            candidates
                .into_iter()
                .reduce(|best, candidate| if candidate.assessment < best.assessment - TIE { candidate } else { best })
                .filter(|_| differs)
        })
    }

    fn place(&mut self, level: usize, vertex: V, position: usize) {
        let displaced = self.rows[level][position];
        self.rows[level].swap(position, self.positions[vertex]);
        self.positions.swap(vertex.index(), displaced.index());
        self.placed[vertex] = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn crossings(rows: &mut [Vec<usize>], segments: &[(usize, usize)]) -> u64 {
        Rows::new(rows, segments).crossings()
    }

    #[test]
    fn the_papers_example_goes_from_eleven_crossings_to_three() {
        let [a, b, c, d, e, f, g] = [0, 1, 2, 3, 4, 5, 6];
        let segments = [(a, f), (a, g), (b, d), (b, e), (b, f), (b, g), (c, e), (c, f)];
        let mut rows = [vec![a, b, c], vec![d, e, f, g]];
        assert_eq!(crossings(&mut rows, &segments), 11);
        arrange(&mut rows, &segments);
        assert_eq!(crossings(&mut rows, &segments), 3);
        assert_eq!(rows, [vec![c, b, a], vec![e, d, f, g]]);
    }

    #[test]
    fn warfields_graphs_get_the_papers_crossings() {
        // The paper has 5004 for the sixth.
        for (dimension, expected) in [(3, 8), (4, 95), (5, 756), (6, 5006), (7, 29841)] {
            let subsets = 1..1usize << dimension;
            let members = |subset: usize| {
                (0..dimension).filter(move |bit| subset >> bit & 1 == 1).map(move |bit| (bit, dimension + subset - 1))
            };
            let segments: Vec<_> = subsets.clone().flat_map(members).collect();
            let mut rows = [(0..dimension).collect(), subsets.map(|subset| dimension + subset - 1).collect()];
            arrange(&mut rows, &segments);
            assert_eq!(crossings(&mut rows, &segments), expected);
        }
    }

    #[test]
    fn twisted_paths_over_many_levels_come_apart() {
        let segments: Vec<_> = (0..20).map(|vertex| (vertex, vertex / 4 * 4 + 4 + (vertex * 3 + 1) % 4)).collect();
        let mut rows: Vec<Vec<usize>> = (0..6).map(|level| (4 * level..4 * level + 4).collect()).collect();
        arrange(&mut rows, &segments);
        assert_eq!(crossings(&mut rows, &segments), 0);
    }
}
