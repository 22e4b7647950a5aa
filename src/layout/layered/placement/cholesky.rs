//! Solves sparse, symmetric, positive definite systems that all have the same pattern, as L D Lᵀ.
//!
//! Each supernode is cut into panels of a few columns. A panel is dense and stored row by row, so its work is products
//! of rows that have a fixed length. Where each product goes is worked out once.

use super::elimination::Elimination;

/// The columns of a panel. A row of them fits into the registers.
const WIDEST: usize = 8;

/// Calls the instance of a method for the width of a panel.
macro_rules! by_width {
    ($panel:ident.$method:ident($($argument:expr),*)) => {
        match $panel.width {
            1 => $panel.$method::<1>($($argument),*),
            2 => $panel.$method::<2>($($argument),*),
            3 => $panel.$method::<3>($($argument),*),
            4 => $panel.$method::<4>($($argument),*),
            5 => $panel.$method::<5>($($argument),*),
            6 => $panel.$method::<6>($($argument),*),
            7 => $panel.$method::<7>($($argument),*),
            _ => $panel.$method::<WIDEST>($($argument),*),
        }
    };
}

pub struct Cholesky {
    /// Of the matrix, by unknown.
    pub diagonal: Vec<f64>,
    /// The rest of its lower half, and after `factor` that of L, with the inverse of D on the diagonal.
    pub values: Vec<f64>,
    /// For each unknown, its place in the order of elimination. For each place, its panel.
    places: Vec<u32>,
    owners: Vec<u32>,
    panels: Vec<Panel>,
    /// The unknowns of the panels' rows.
    rows: Vec<u32>,
    /// Panel by panel, the entry that each pair of the rows below it changes, counted from the panel's end.
    targets: Vec<u32>,
}

/// Adjacent columns with the same rows. The first rows are those of the columns themselves.
#[derive(Clone, Copy)]
struct Panel {
    width: usize,
    height: usize,
    /// Where it starts in the arrays of these names.
    rows: usize,
    values: usize,
    targets: usize,
}

impl Cholesky {
    /// `pairs` are the entries off the diagonal. `None` if a factorisation would take more than `budget` steps.
    pub fn new(count: usize, pairs: impl Iterator<Item = [u32; 2]>, budget: usize) -> Option<Self> {
        let Elimination { places, supernodes, rows } = Elimination::new(count, pairs, budget)?;
        let (mut panels, mut owners) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let (mut values, mut targets) = (0, 0);
        for supernode in supernodes {
            let mut done = 0;
            while done < supernode.width {
                let (width, height) = (WIDEST.min(supernode.width - done), supernode.rows.len() - done);
                owners.resize(owners.len() + width, panels.len() as u32);
                panels.push(Panel { width, height, rows: supernode.rows.start + done, values, targets });
                (values, targets, done) = (values + width * height, targets + triangle(height - width), done + width);
            }
        }
        let (diagonal, values, targets) = (vec![0.0; count], vec![0.0; values], vec![0; targets]);
        let mut system = Self { diagonal, values, places, owners, panels, rows, targets };
        system.find_targets();
        Some(system)
    }

    /// The rows below a panel are among those of its parent, the panel of the first of them. So each pair of them is
    /// an entry of the parent, or one of its targets.
    fn find_targets(&mut self) {
        let mut in_parent = vec![0; self.places.len()];
        for panel in self.panels.iter().rev().filter(|panel| panel.height > panel.width) {
            let below = &panel.unknowns(&self.rows)[panel.width..];
            let parent = self.panel_of(below[0]);
            let mut found = 0;
            for (row, unknown) in parent.unknowns(&self.rows).iter().enumerate() {
                in_parent[found] = row;
                found += usize::from(below.get(found) == Some(unknown));
            }
            let in_parent = &in_parent[..below.len()];
            let within = in_parent.partition_point(|&row| row < parent.width);
            let (mut own, inherited) = self.targets[panel.targets..].split_at_mut(parent.targets - panel.targets);
            for (number, &row) in in_parent.iter().enumerate() {
                let first = parent.values + row * parent.width - panel.end();
                let beyond = &inherited[triangle(row.saturating_sub(parent.width))..];
                let targets = own.split_off_mut(..=number).unwrap_or_default();
                for (place, (target, &column)) in targets.iter_mut().zip(in_parent).enumerate() {
                    *target = match place < within {
                        true => (first + column) as u32,
                        false => beyond[column - parent.width] + (parent.end() - panel.end()) as u32,
                    };
                }
            }
        }
    }

    fn panel_of(&self, unknown: u32) -> Panel {
        self.panels[self.owners[self.places[unknown as usize] as usize] as usize]
    }

    /// Where the entry of two unknowns is in `values`.
    pub fn entry(&self, one: u32, other: u32) -> u32 {
        let place = |unknown: u32| self.places[unknown as usize];
        let (column, row) = (place(one).min(place(other)), place(one).max(place(other)));
        let panel = &self.panels[self.owners[column as usize] as usize];
        let unknowns = panel.unknowns(&self.rows);
        let row = unknowns.partition_point(|&unknown| place(unknown) < row);
        (panel.values + row * panel.width) as u32 + column - place(unknowns[0])
    }

    /// Leaves nothing but this value all along the diagonal.
    pub fn clear(&mut self, diagonal: f64) {
        self.values.fill(0.0);
        self.diagonal.fill(diagonal);
    }

    pub fn factor(&mut self) {
        let Self { diagonal, values, panels, rows, targets, .. } = self;
        panels.iter().for_each(|panel| by_width!(panel.factor(rows, targets, diagonal, values)));
    }

    /// Turns a right-hand side into the solution.
    pub fn solve(&self, vector: &mut [f64]) {
        let Self { values, panels, rows, .. } = self;
        panels.iter().for_each(|panel| by_width!(panel.forward(rows, values, vector)));
        for panel in panels.iter().rev() {
            by_width!(panel.backward(rows, values, vector));
        }
    }
}

impl Panel {
    fn end(&self) -> usize {
        self.values + self.width * self.height
    }

    #[inline]
    fn unknowns<'a>(&self, rows: &'a [u32]) -> &'a [u32] {
        &rows[self.rows..][..self.height]
    }

    /// Finishes its columns, and takes their products from the later ones.
    fn factor<const WIDTH: usize>(&self, rows: &[u32], targets: &[u32], diagonal: &[f64], values: &mut [f64]) {
        let (own, later) = values[self.values..].split_at_mut(WIDTH * self.height);
        let (block, below) = own.as_chunks_mut::<WIDTH>().0.split_at_mut(WIDTH);
        let mut inverses = [0.0; WIDTH];
        for (row, &unknown) in rows[self.rows..][..WIDTH].iter().enumerate() {
            let (mut scaled, first) = (block[row], diagonal[unknown as usize]);
            for column in 0..row {
                scaled[column] -= dot(&scaled[..column], &block[column]);
                block[row][column] = scaled[column] * inverses[column];
            }
            // Rounding must not take a pivot to zero.
            inverses[row] = 1.0 / (first + scaled[row] - dot(&scaled[..row], &block[row])).max(first * f64::EPSILON);
            block[row][row] = inverses[row];
        }
        let mut targets = &targets[self.targets..];
        for row in 0..below.len() {
            let scaled = substituted(block, below[row]);
            for column in 0..WIDTH {
                below[row][column] = scaled[column] * inverses[column];
            }
            for (&target, other) in targets.iter().zip(&below[..=row]) {
                later[target as usize] -= product(&scaled, other);
            }
            targets = &targets[row + 1..];
        }
    }

    #[inline]
    fn forward<const WIDTH: usize>(&self, rows: &[u32], values: &[f64], vector: &mut [f64]) {
        let (own, others) = self.unknowns(rows).split_at(WIDTH);
        let (block, below) = values[self.values..].as_chunks::<WIDTH>().0.split_at(WIDTH);
        let known = substituted(block, gathered(own, vector));
        (0..WIDTH).for_each(|column| vector[own[column] as usize] = known[column] * block[column][column]);
        others.iter().zip(below).for_each(|(&unknown, row)| vector[unknown as usize] -= product(&known, row));
    }

    #[inline]
    fn backward<const WIDTH: usize>(&self, rows: &[u32], values: &[f64], vector: &mut [f64]) {
        let (own, others) = self.unknowns(rows).split_at(WIDTH);
        let (block, below) = values[self.values..].as_chunks::<WIDTH>().0.split_at(WIDTH);
        let mut found: [f64; WIDTH] = gathered(own, vector);
        // The nearest rows were solved last, so they are asked for last.
        for (&unknown, row) in others.iter().zip(below).rev() {
            let known = vector[unknown as usize];
            (0..WIDTH).for_each(|column| found[column] -= row[column] * known);
        }
        for row in (0..WIDTH).rev() {
            vector[own[row] as usize] = found[row];
            for column in 0..WIDTH {
                if column < row {
                    found[column] -= block[row][column] * found[row];
                }
            }
        }
    }
}

/// The pairs among so many things, each with itself included.
fn triangle(count: usize) -> usize {
    count * (count + 1) / 2
}

#[inline(always)]
fn gathered<const WIDTH: usize>(unknowns: &[u32], vector: &[f64]) -> [f64; WIDTH] {
    let mut own = [0.0; WIDTH];
    (0..WIDTH).for_each(|column| own[column] = vector[unknowns[column] as usize]);
    own
}

/// Solves for the lower half of a block, with ones on its diagonal.
#[inline(always)]
fn substituted<const WIDTH: usize>(block: &[[f64; WIDTH]], mut vector: [f64; WIDTH]) -> [f64; WIDTH] {
    // Loops of one fixed length are unrolled, and those of a triangle are not.
    for row in 1..WIDTH {
        for column in 0..WIDTH {
            if column < row {
                vector[row] -= block[row][column] * vector[column];
            }
        }
    }
    vector
}

#[inline(always)]
fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

/// The same in two lanes, as a vector register has them.
#[inline(always)]
fn product<const WIDTH: usize>(one: &[f64; WIDTH], other: &[f64; WIDTH]) -> f64 {
    let mut lanes = [-0.0; 2];
    (0..WIDTH).for_each(|column| lanes[column % 2] += one[column] * other[column]);
    lanes[0] + lanes[1]
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn the_solution_satisfies_the_system() {
        (15..100).for_each(check);
    }

    fn check(half: u32) {
        let count = 2 * half;
        let random = &mut crate::support::random::stream(1, 0);
        let mut spring =
            || ([random.random_range(0..half), random.random_range(half..count)], random.random_range(0.1..9.0));
        let springs: Vec<([u32; 2], f64)> = (0..3 * count).map(|_| spring()).collect();
        let mut system = Cholesky::new(count as usize, springs.iter().map(|spring| spring.0), usize::MAX).unwrap();
        system.clear(1.0);
        for &([a, b], stiffness) in &springs {
            let entry = system.entry(a, b);
            system.values[entry as usize] -= stiffness;
            [a, b].into_iter().for_each(|end| system.diagonal[end as usize] += stiffness);
        }
        system.factor();
        let loads: Vec<f64> = (0..count).map(|_| random.random()).collect();
        let mut x = loads.clone();
        system.solve(&mut x);
        let mut forces = x.clone();
        for &([a, b], stiffness) in &springs {
            let force = stiffness * (x[a as usize] - x[b as usize]);
            (forces[a as usize], forces[b as usize]) = (forces[a as usize] + force, forces[b as usize] - force);
        }
        assert!(forces.iter().zip(loads).all(|(force, load)| (force - load).abs() < 1e-9));
        assert!(Cholesky::new(count as usize, springs.iter().map(|spring| spring.0), 100).is_none());
    }
}
