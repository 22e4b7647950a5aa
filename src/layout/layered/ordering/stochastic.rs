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

/// Edges looked at for one pair of levels, and for all of them.
const PAIR_BUDGET: usize = 10_000_000;
const BUDGET: usize = 100_000_000;
const MOST_SWEEPS: usize = 8;
/// Logarithms of assessments that differ by less are equal.
const TIE: f64 = 1e-9;

/// Reorders the `rows` of a proper level graph, whose vertices are numbered from 0. A segment is (upper, lower).
pub fn arrange(rows: &mut [Vec<u32>], segments: &[(u32, u32)]) {
    let mut levels = Levels::new(rows, segments);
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

struct Levels<'a> {
    rows: &'a mut [Vec<u32>],
    /// The segments below each level but the last.
    gaps: Vec<Vec<(u32, u32)>>,
    /// Of each vertex: those above it, and those below it.
    neighbours: Vec<[Vec<u32>; 2]>,
    positions: Vec<usize>,
    placed: Vec<bool>,
}

/// A vertex of the upper (0) or lower (1) `side`, and the free position where its assessment is least.
struct Bid {
    assessment: f64,
    side: usize,
    vertex: u32,
    /// How many free positions lie between that one and the nearer end.
    inset: usize,
    from_left: bool,
}

impl<'a> Levels<'a> {
    fn new(rows: &'a mut [Vec<u32>], segments: &[(u32, u32)]) -> Self {
        let count = rows.iter().map(Vec::len).sum();
        let (mut level_of, mut positions) = (vec![0; count], vec![0; count]);
        for (level, row) in rows.iter().enumerate() {
            for (position, &vertex) in row.iter().enumerate() {
                (level_of[vertex as usize], positions[vertex as usize]) = (level, position);
            }
        }
        let mut gaps = vec![Vec::new(); rows.len().saturating_sub(1)];
        let mut neighbours = vec![[Vec::new(), Vec::new()]; count];
        for &(upper, lower) in segments {
            gaps[level_of[upper as usize]].push((upper, lower));
            neighbours[upper as usize][1].push(lower);
            neighbours[lower as usize][0].push(upper);
        }
        Self { rows, gaps, neighbours, positions, placed: vec![false; count] }
    }

    fn crossings(&self) -> u64 {
        let position = |vertex: u32| self.positions[vertex as usize] as u32;
        let count = |gap: &Vec<(u32, u32)>| {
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
        self.rows[gap..=gap + 1].iter().flatten().for_each(|&vertex| self.placed[vertex as usize] = false);
        let budget = PAIR_BUDGET.min(BUDGET / self.gaps.len()).max(1);
        let batch = ((sizes[0] + sizes[1]) * (sizes[0] + sizes[1] + self.gaps[gap].len())).div_ceil(budget);
        loop {
            let mut bids: Vec<Bid> = (0..2).flat_map(|side| self.bids(gap, side, &free[side])).collect();
            if bids.is_empty() {
                return;
            }
            let rank =
                |bid: &Bid| ((bid.assessment / TIE).round() as i64, bid.side, self.positions[bid.vertex as usize]);
            if batch < bids.len() {
                bids.select_nth_unstable_by_key(batch, rank);
                bids.truncate(batch);
            }
            bids.sort_unstable_by_key(rank);
            for bid in bids {
                let free = &mut free[bid.side];
                let inset = bid.inset.min(free.len() - 1);
                if let Some(position) = free.remove(if bid.from_left { inset } else { free.len() - 1 - inset }) {
                    self.place(gap + bid.side, bid.vertex, position);
                }
            }
        }
    }

    /// One for each unplaced vertex to which the free positions are not all alike.
    fn bids(&self, gap: usize, side: usize, free: &VecDeque<usize>) -> impl Iterator<Item = Bid> {
        let (own_size, other_size) = (self.rows[gap + side].len(), self.rows[gap + 1 - side].len());
        let unplaced =
            self.rows[gap + side].iter().filter(move |&&vertex| free.len() > 1 && !self.placed[vertex as usize]);
        unplaced.filter_map(move |&vertex| {
            let neighbours = &self.neighbours[vertex as usize][1 - side];
            let assess = |(inset, from_left)| {
                let own = free[if from_left { inset } else { free.len() - 1 - inset }];
                let frequency =
                    |other: usize| ((other_size - 1 - other) * own + (own_size - 1 - own) * other).max(1) as f64;
                let sum: f64 = neighbours.iter().map(|&other| frequency(self.positions[other as usize]).ln()).sum();
                Bid { assessment: sum / neighbours.len().max(1) as f64, side, vertex, inset, from_left }
            };
            // The paper's two altered frequencies can make the second position from an end the best.
            let bids = [(0, true), (1, true), (0, false), (1, false)].map(assess);
            let differs = bids.iter().any(|bid| (bid.assessment - bids[0].assessment).abs() > TIE);
            bids.into_iter()
                .reduce(|best, bid| if bid.assessment < best.assessment - TIE { bid } else { best })
                .filter(|_| differs)
        })
    }

    fn place(&mut self, level: usize, vertex: u32, position: usize) {
        let displaced = self.rows[level][position];
        self.rows[level].swap(position, self.positions[vertex as usize]);
        self.positions.swap(vertex as usize, displaced as usize);
        self.placed[vertex as usize] = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn crossings(rows: &mut [Vec<u32>], segments: &[(u32, u32)]) -> u64 {
        Levels::new(rows, segments).crossings()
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
            let subsets = 1..1u32 << dimension;
            let members = |subset: u32| {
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
        let mut rows: Vec<Vec<u32>> = (0..6).map(|level| (4 * level..4 * level + 4).collect()).collect();
        arrange(&mut rows, &segments);
        assert_eq!(crossings(&mut rows, &segments), 0);
    }
}
