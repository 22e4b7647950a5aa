//! Solves sparse, symmetric, positive definite systems that all have the same pattern, as L D Lᵀ.
//!
//! Unknowns are eliminated in the order of least degree (Tinney and Walker, 1967), on an explicit elimination graph.
//! Those with the same neighbours go together, and their columns form a supernode, which is worked on as a dense block
//! (George and Liu, "The evolution of the minimum degree ordering algorithm", 1989). A factorisation takes about the sum
//! of the squares of the columns' lengths.

use std::ops::Range;

pub struct Cholesky {
    /// The place of each unknown in the order of elimination. All else is in that order.
    places: Vec<u32>,
    /// Where each column starts in `rows` and `values`. Its diagonal comes first.
    starts: Vec<u32>,
    rows: Vec<u32>,
    /// The lower half of the matrix, and after `factor` that of L, with the inverse of D on the diagonal.
    pub values: Vec<f64>,
    /// The columns of each.
    supernodes: Vec<Range<usize>>,
    /// Supernode by supernode, the entry that each pair of the rows below it changes.
    targets: Vec<u32>,
    /// D.
    pivots: Vec<f64>,
    work: Vec<f64>,
}

/// Which unknowns are joined, among those that are left.
struct EliminationGraph {
    neighbours: Vec<Vec<u32>>,
    /// The unknowns that have had each degree. None has less than `least`.
    by_degree: Vec<Vec<u32>>,
    least: usize,
    is_gone: Vec<bool>,
    /// For each unknown, the last one whose neighbours it was among.
    marks: Vec<u32>,
}

impl EliminationGraph {
    fn new(count: usize, pairs: impl Iterator<Item = [u32; 2]>) -> Self {
        let mut neighbours: Vec<Vec<u32>> = (0..count).map(|_| Vec::with_capacity(16)).collect();
        for [one, other] in pairs {
            neighbours[one as usize].push(other);
            neighbours[other as usize].push(one);
        }
        let (is_gone, marks) = (vec![false; count], vec![u32::MAX; count]);
        let mut graph = Self { neighbours, by_degree: Vec::new(), least: 0, is_gone, marks };
        for unknown in (0..count as u32).rev() {
            let is_new = |&other: &u32| std::mem::replace(&mut graph.marks[other as usize], unknown) != unknown;
            graph.neighbours[unknown as usize].retain(is_new);
            graph.enqueue(unknown);
        }
        graph.marks.fill(u32::MAX);
        graph
    }

    fn enqueue(&mut self, unknown: u32) {
        let degree = self.neighbours[unknown as usize].len();
        self.by_degree.resize(self.by_degree.len().max(degree + 1), Vec::new());
        self.by_degree[degree].push(unknown);
        self.least = self.least.min(degree);
    }

    fn of_least_degree(&mut self) -> Option<u32> {
        loop {
            match self.by_degree.get_mut(self.least)?.pop() {
                Some(next) if !self.is_gone[next as usize] && self.neighbours[next as usize].len() == self.least => {
                    return Some(next);
                }
                Some(_) => {}
                None => self.least += 1,
            }
        }
    }

    /// Takes out the pivot and all with the same neighbours, which it appends to `gone`. Gives the neighbours left.
    fn eliminate(&mut self, pivot: u32, gone: &mut Vec<u32>) -> Vec<u32> {
        let Self { neighbours, marks, is_gone, .. } = self;
        let mut clique = std::mem::take(&mut neighbours[pivot as usize]);
        let (degree, first) = (clique.len(), gone.len());
        clique.iter().chain([&pivot]).for_each(|&member| marks[member as usize] = pivot);
        gone.push(pivot);
        clique.retain(|&member| {
            let own = &neighbours[member as usize];
            let is_alike = own.len() == degree && own.iter().all(|&other| marks[other as usize] == pivot);
            gone.extend(is_alike.then_some(member));
            !is_alike
        });
        gone[first..].iter().for_each(|&unknown| is_gone[unknown as usize] = true);
        for (place, &member) in clique.iter().enumerate() {
            let own = &mut self.neighbours[member as usize];
            let (degree, mut kept) = (own.len(), 0);
            for next in 0..degree {
                own[kept] = own[next];
                kept += usize::from(self.marks[own[next] as usize] != pivot);
            }
            own.truncate(kept);
            own.extend_from_slice(&clique);
            own.swap_remove(kept + place);
            if own.len() != degree {
                self.enqueue(member);
            }
        }
        clique
    }
}

impl Cholesky {
    /// `pairs` are the entries off the diagonal. `None` if a factorisation would take more than `budget` steps.
    pub fn new(count: usize, pairs: impl Iterator<Item = [u32; 2]>, mut budget: usize) -> Option<Self> {
        let mut graph = EliminationGraph::new(count, pairs);
        let (mut order, mut supernodes, mut cliques) = (Vec::with_capacity(count), Vec::new(), Vec::new());
        while let Some(pivot) = graph.of_least_degree() {
            let first = order.len();
            let clique = graph.eliminate(pivot, &mut order);
            budget = budget.checked_sub((1..=order.len() - first).map(|own| (clique.len() + own).pow(2)).sum())?;
            supernodes.push(first..order.len());
            cliques.push(clique);
        }
        let mut places = vec![0; count];
        order.iter().zip(0..).for_each(|(&unknown, place)| places[unknown as usize] = place);
        let (mut starts, mut rows) = (vec![0], Vec::new());
        for (columns, clique) in supernodes.iter().zip(&mut cliques) {
            clique.iter_mut().for_each(|row| *row = places[*row as usize]);
            clique.sort_unstable();
            for column in columns.clone() {
                rows.extend(column as u32..columns.end as u32);
                rows.extend_from_slice(clique);
                starts.push(rows.len() as u32);
            }
        }
        let mut targets = Vec::with_capacity(cliques.iter().map(|clique| clique.len() * (clique.len() + 1) / 2).sum());
        for below in cliques.iter().flat_map(|clique| (0..clique.len()).map(|first| &clique[first..])) {
            let mut entry = starts[below[0] as usize] as usize;
            targets.extend(below.iter().map(|&row| {
                entry += rows[entry..].iter().take_while(|&&other| other < row).count();
                entry as u32
            }));
        }
        let (values, pivots, work) = (vec![0.0; rows.len()], vec![0.0; count], vec![0.0; count]);
        Some(Self { places, starts, rows, values, supernodes, targets, pivots, work })
    }

    /// Where the entry of two unknowns is in `values`.
    pub fn entry(&self, one: u32, other: u32) -> u32 {
        let [one, other] = [one, other].map(|unknown| self.places[unknown as usize]);
        let [start, end] = [0, 1].map(|next| self.starts[one.min(other) as usize + next]);
        start + self.rows[start as usize..end as usize].partition_point(|&row| row < one.max(other)) as u32
    }

    pub fn factor(&mut self) {
        let Self { starts, values, supernodes, pivots, work, .. } = self;
        // Rounding must not take a pivot to zero.
        pivots.iter_mut().zip(&*starts).for_each(|(pivot, &start)| *pivot = values[start as usize] * f64::EPSILON);
        let mut targets = &self.targets[..];
        for columns in supernodes.iter() {
            let (ends, mut length) = (&starts[columns.start + 1..=columns.end], 0);
            for (column, &end) in columns.clone().zip(ends) {
                let (done, own) = values[..end as usize].split_at_mut(starts[column] as usize);
                subtract_products(own, done, ends, &pivots[columns.start..column]);
                pivots[column] = own[0].max(pivots[column]);
                let inverse = 1.0 / pivots[column];
                own.iter_mut().for_each(|value| *value *= inverse);
                (own[0], length) = (inverse, own.len() - 1);
            }
            let (done, later) = values.split_at_mut(starts[columns.end] as usize);
            for rest in (1..=length).rev() {
                let entries = targets.split_off(..rest).unwrap_or_default().iter().map(|&at| at as usize - done.len());
                if columns.len() == 1 {
                    let below = &done[done.len() - rest..];
                    let scale = below[0] * pivots[columns.start];
                    entries.zip(below).for_each(|(entry, value)| later[entry] -= scale * value);
                } else {
                    work[..rest].fill(0.0);
                    subtract_products(&mut work[..rest], done, ends, &pivots[columns.clone()]);
                    entries.zip(&*work).for_each(|(entry, change)| later[entry] += change);
                }
            }
        }
    }

    /// Turns a right-hand side into the solution.
    pub fn solve(&mut self, vector: &mut [f64]) {
        let Self { places, starts, rows, values, work, .. } = self;
        places.iter().zip(&*vector).for_each(|(&place, &value)| work[place as usize] = value);
        let below = |bounds: &[u32]| {
            let own = bounds[0] as usize + 1..bounds[1] as usize;
            rows[own.clone()].iter().zip(&values[own])
        };
        for (column, bounds) in starts.windows(2).enumerate() {
            let known = work[column];
            below(bounds).for_each(|(&row, value)| work[row as usize] -= value * known);
            work[column] = known * values[bounds[0] as usize];
        }
        for (column, bounds) in starts.windows(2).enumerate().rev() {
            // The nearest rows were solved last, so they are asked for last.
            work[column] -= below(bounds).rev().map(|(&row, value)| value * work[row as usize]).sum::<f64>();
        }
        places.iter().zip(vector).for_each(|(&place, value)| *value = work[place as usize]);
    }
}

/// Takes from a column what the columns of one supernode with these `pivots` contribute to it. They stop at the `ends`
/// in `values`, and their last rows are those of the column.
#[inline]
fn subtract_products(column: &mut [f64], values: &[f64], ends: &[u32], pivots: &[f64]) {
    for (&end, pivot) in ends.iter().zip(pivots) {
        let below = &values[end as usize - column.len()..end as usize];
        let scale = below[0] * pivot;
        column.iter_mut().zip(below).for_each(|(own, value)| *own -= scale * value);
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
