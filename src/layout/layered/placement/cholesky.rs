//! Solves sparse, symmetric, positive definite systems that all have the same pattern, as L D Lᵀ.
//!
//! Unknowns are eliminated in the order of least degree (Tinney and Walker, 1967), on an explicit elimination graph.
//! Each factorisation goes column by column from the left (George and Liu, "Computer solution of large sparse positive
//! definite systems", 1981), and takes about the sum of the squares of the columns' lengths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::support::lists::Lists;

pub struct Cholesky {
    /// The place of each unknown in the order of elimination. All else is in that order.
    places: Vec<u32>,
    /// Where each column starts in `rows` and `values`. Its diagonal comes first.
    starts: Vec<u32>,
    rows: Vec<u32>,
    /// The lower half of the matrix, and after `factor` that of L, with the inverse of D on the diagonal.
    pub values: Vec<f64>,
    /// For each row: the entries left of its diagonal, each with its column.
    across: Lists<(u32, u32)>,
    work: Vec<f64>,
}

impl Cholesky {
    /// `pairs` are the entries off the diagonal. `None` if a factorisation would take more than `budget` steps.
    pub fn new(count: usize, pairs: impl Iterator<Item = [u32; 2]>, mut budget: usize) -> Option<Self> {
        let mut neighbours: Vec<Vec<u32>> = (0..count).map(|_| Vec::with_capacity(12)).collect();
        for [one, other] in pairs {
            neighbours[one as usize].push(other);
            neighbours[other as usize].push(one);
        }
        for own in &mut neighbours {
            own.sort_unstable();
            own.dedup();
        }
        let mut queue: BinaryHeap<_> =
            neighbours.iter().zip(0u32..).map(|(own, id)| Reverse((own.len() as u32, id))).collect();
        let (mut places, mut starts, mut rows) = (vec![u32::MAX; count], vec![0], Vec::new());
        let mut merged = Vec::new();
        while let Some(Reverse((degree, pivot))) = queue.pop() {
            if places[pivot as usize] != u32::MAX || degree as usize != neighbours[pivot as usize].len() {
                continue;
            }
            places[pivot as usize] = starts.len() as u32 - 1;
            let clique = std::mem::take(&mut neighbours[pivot as usize]);
            budget = budget.checked_sub((clique.len() + 1).pow(2))?;
            for &member in &clique {
                let own = &mut neighbours[member as usize];
                unite(own, &clique, [pivot, member], &mut merged);
                if merged.len() != own.len() {
                    queue.push(Reverse((merged.len() as u32, member)));
                }
                std::mem::swap(own, &mut merged);
            }
            rows.push(pivot);
            rows.extend(clique);
            starts.push(rows.len() as u32);
        }
        rows.iter_mut().for_each(|row| *row = places[*row as usize]);
        starts.windows(2).for_each(|column| rows[column[0] as usize..column[1] as usize].sort_unstable());
        let entries = starts
            .windows(2)
            .zip(0..)
            .flat_map(|(bounds, column)| (bounds[0] + 1..bounds[1]).map(move |entry| (entry, column)));
        let across = Lists::new(count, entries.map(|(entry, column)| (rows[entry as usize] as usize, (entry, column))));
        Some(Self { places, starts, values: vec![0.0; rows.len()], rows, across, work: vec![0.0; count] })
    }

    /// Where the entry of two unknowns is in `values`.
    pub fn entry(&self, one: u32, other: u32) -> u32 {
        let [one, other] = [one, other].map(|unknown| self.places[unknown as usize]);
        let [start, end] = [0, 1].map(|next| self.starts[one.min(other) as usize + next]);
        start + self.rows[start as usize..end as usize].partition_point(|&row| row < one.max(other)) as u32
    }

    pub fn factor(&mut self) {
        let Self { starts, rows, values, across, work, .. } = self;
        for column in 0..work.len() {
            let own = starts[column] as usize..starts[column + 1] as usize;
            rows[own.clone()].iter().zip(&values[own.clone()]).for_each(|(&row, &value)| work[row as usize] = value);
            let diagonal = work[column];
            for &(entry, earlier) in &across[column] {
                let rest = entry as usize..starts[earlier as usize + 1] as usize;
                let scale = values[entry as usize] / values[starts[earlier as usize] as usize];
                rows[rest.clone()]
                    .iter()
                    .zip(&values[rest])
                    .for_each(|(&row, &value)| work[row as usize] -= scale * value);
            }
            // Rounding must not take a pivot to zero.
            let inverse = 1.0 / work[column].max(diagonal * f64::EPSILON);
            rows[own.clone()]
                .iter()
                .zip(&mut values[own.clone()])
                .for_each(|(&row, value)| *value = work[row as usize] * inverse);
            values[own.start] = inverse;
        }
    }

    /// Turns a right-hand side into the solution.
    pub fn solve(&mut self, vector: &mut [f64]) {
        let Self { places, starts, rows, values, work, .. } = self;
        places.iter().zip(&*vector).for_each(|(&place, &value)| work[place as usize] = value);
        let below = |column: usize| {
            let own = starts[column] as usize + 1..starts[column + 1] as usize;
            rows[own.clone()].iter().zip(&values[own])
        };
        for column in 0..work.len() {
            let known = work[column];
            below(column).for_each(|(&row, value)| work[row as usize] -= value * known);
            work[column] = known * values[starts[column] as usize];
        }
        for column in (0..work.len()).rev() {
            work[column] -= below(column).map(|(&row, value)| value * work[row as usize]).sum::<f64>();
        }
        places.iter().zip(vector).for_each(|(&place, value)| *value = work[place as usize]);
    }
}

/// Merges two sorted lists, without the values `left_out`.
fn unite(one: &[u32], other: &[u32], left_out: [u32; 2], merged: &mut Vec<u32>) {
    merged.clear();
    let mut next = [0, 0];
    while next[0] < one.len() || next[1] < other.len() {
        let heads = [one.get(next[0]), other.get(next[1])].map(|head| head.copied().unwrap_or(u32::MAX));
        let least = heads[0].min(heads[1]);
        next = [next[0] + usize::from(heads[0] == least), next[1] + usize::from(heads[1] == least)];
        if least != left_out[0] && least != left_out[1] {
            merged.push(least);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn the_solution_satisfies_the_system() {
        let random = &mut crate::support::random::stream(1, 0);
        let springs: Vec<([u32; 2], f64)> = (0..90)
            .map(|_| ([random.random_range(0..15), random.random_range(15..30)], random.random_range(0.1..9.0)))
            .collect();
        let mut system = Cholesky::new(30, springs.iter().map(|spring| spring.0), usize::MAX).unwrap();
        let ground = (0..30).map(|one| (one, one, 1.0));
        let entries =
            springs.iter().flat_map(|&([a, b], stiffness)| [(a, a, stiffness), (b, b, stiffness), (a, b, -stiffness)]);
        for (one, other, value) in ground.chain(entries) {
            let entry = system.entry(one, other);
            system.values[entry as usize] += value;
        }
        system.factor();
        let loads: Vec<f64> = (0..30).map(|_| random.random()).collect();
        let mut x = loads.clone();
        system.solve(&mut x);
        let mut forces = x.clone();
        for &([a, b], stiffness) in &springs {
            let force = stiffness * (x[a as usize] - x[b as usize]);
            (forces[a as usize], forces[b as usize]) = (forces[a as usize] + force, forces[b as usize] - force);
        }
        assert!(forces.iter().zip(loads).all(|(force, load)| (force - load).abs() < 1e-9));
        assert!(Cholesky::new(30, springs.iter().map(|spring| spring.0), 100).is_none());
    }
}
