//! The minimum of a convex sum of distances and their squares, under linear constraints.
//!
//! This is Mehrotra's primal-dual method, "On the implementation of a primal-dual interior point method" (1992). Each
//! term pulls with a force between two limits, and its distance is the difference of two slacks that are positive. It
//! takes about fifteen factorisations at any size. Where the minimum is not unique the method ends in the middle of all
//! minima, so mirror images are treated alike.

use super::cholesky::Cholesky;
use crate::support::index::{Id, IndexVec, define_id};

define_id!(
    /// A position to be found.
    Variable
);

/// In points: the slacks at the start.
const FIRST_SLACK: f64 = 50.0;
/// In points times force. The search ends when the products of slack and spare force are this small on average.
const PRECISION: f64 = 1e-6;
/// The share of the way to the nearest limit that a step may take.
const STEP_SHARE: f64 = 0.995;
const MOST_STEPS: usize = 80;
/// Draws each variable towards 0, so that one that nothing holds has a place.
const RIDGE: f64 = 1e-8;

/// A weighted sum of up to four variables, less a constant.
#[derive(Clone, Copy, Default)]
pub struct Distance {
    variables: [Variable; 4],
    factors: [f32; 4],
    count: usize,
    rest: f64,
}

impl Distance {
    pub fn new(parts: &[(Variable, f32)], rest: f64) -> Self {
        let mut distance = Self { rest, ..Self::default() };
        for &(variable, factor) in parts {
            let place = distance.variables[..distance.count].iter().position(|&known| known == variable);
            let place = place.unwrap_or(distance.count);
            distance.variables[place] = variable;
            distance.factors[place] += factor;
            distance.count = distance.count.max(place + 1);
        }
        distance
    }

    /// `x[to] - x[from] - rest`.
    pub fn between(from: Variable, to: Variable, rest: f64) -> Self {
        Self::new(&[(from, -1.0), (to, 1.0)], rest)
    }

    #[inline]
    fn parts(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.variables
            .iter()
            .zip(self.factors)
            .take(self.count)
            .map(|(variable, factor)| (variable.index(), factor.into()))
    }

    #[inline]
    fn sum(&self, x: &[f64]) -> f64 {
        self.parts().map(|(variable, factor)| factor * x[variable]).sum()
    }
}

/// One term as the search has it.
#[derive(Clone, Copy)]
struct Term {
    distance: Distance,
    square: f64,
    force: f64,
    /// The positive and the negative part of the distance.
    slacks: [f64; 2],
    /// How far the force is from its upper and its lower limit. A constraint has no lower limit.
    spares: [f64; 2],
    is_constraint: bool,
}

/// What Newton's method works out for a term.
#[derive(Clone, Copy, Default)]
struct Change {
    value: f64,
    stiffness: f64,
    /// How the slacks would change if the force did not.
    drifts: [f64; 2],
    force: f64,
    slacks: [f64; 2],
}

pub struct Objective {
    terms: Vec<Term>,
    /// The cost of each variable for each unit that it grows.
    slopes: Vec<f64>,
}

impl Objective {
    pub fn new(variables: usize) -> Self {
        Self { terms: Vec::new(), slopes: vec![0.0; variables] }
    }

    pub fn add_variable(&mut self) -> Variable {
        self.slopes.push(0.0);
        Variable::new(self.slopes.len() - 1)
    }

    /// The distance may not be negative.
    pub fn require(&mut self, distance: Distance) {
        let slacks = [FIRST_SLACK.max(-distance.rest), 0.0];
        self.terms.push(Term { distance, square: 0.0, force: -1.0, slacks, spares: [1.0; 2], is_constraint: true });
    }

    /// Each unit of the distance costs the first weight if it is positive, and the second if it is negative. Half its
    /// square costs `square`.
    pub fn charge(&mut self, distance: Distance, weights: [f64; 2], square: f64) {
        let spare = weights[0].midpoint(weights[1]);
        let slacks = [-distance.rest, distance.rest].map(|part| part.max(0.0) + FIRST_SLACK / spare.max(1.0));
        if spare > 0.0 {
            self.terms.push(Term {
                distance,
                square,
                force: weights[0] - spare,
                slacks,
                spares: [spare; 2],
                is_constraint: false,
            });
        }
    }

    /// Each unit of the distance costs `weight`, and each unit less gains it.
    pub fn shorten(&mut self, distance: Distance, weight: f64) {
        distance.parts().for_each(|(variable, factor)| self.slopes[variable] += weight * factor);
    }

    /// `None` if one factorisation would take more than `budget` steps, or the constraints contradict each other.
    pub fn minimise(mut self, budget: usize) -> Option<IndexVec<Variable, f64>> {
        let count = self.slopes.len();
        let pairs =
            |distance: Distance| (0..distance.count).flat_map(move |one| (0..=one).map(move |other| [one, other]));
        let ends = |term: &Term| {
            let distance = term.distance;
            pairs(distance).map(move |pair| pair.map(|place| distance.variables[place].0))
        };
        let mut system =
            Cholesky::new(count, self.terms.iter().flat_map(ends).filter(|pair| pair[0] != pair[1]), budget)?;
        let diagonal: Vec<u32> = (0..count as u32).map(|variable| system.entry(variable, variable)).collect();
        // For each product of two factors of a term: the term, its place in the matrix, and the product.
        let mut entries: Vec<(u32, u32, f32)> = Vec::new();
        for (&Term { distance, .. }, number) in self.terms.iter().zip(0..) {
            entries.extend(pairs(distance).map(|[one, other]| {
                let entry = system.entry(distance.variables[one].0, distance.variables[other].0);
                (number, entry, distance.factors[one] * distance.factors[other])
            }));
        }
        let products = self.terms.iter().map(|term| 2 - usize::from(term.is_constraint)).sum::<usize>().max(1) as f64;
        let (mut x, mut step) = (vec![0.0; count], vec![0.0; count]);
        let mut changes = vec![Change::default(); self.terms.len()];
        // The share of the first violation of the constraints that is left.
        let mut violation = 1.0;
        for _ in 0..MOST_STEPS {
            let gap = self.linearise(&x, &mut changes) / products;
            if gap < PRECISION && violation < PRECISION {
                return Some(x.into());
            }
            system.values.fill(0.0);
            diagonal.iter().for_each(|&entry| system.values[entry as usize] = RIDGE);
            for &(term, entry, product) in &entries {
                let stiffness = changes[term as usize].stiffness + self.terms[term as usize].square;
                system.values[entry as usize] += stiffness * f64::from(product);
            }
            system.factor();
            // A trial step straight for the minimum tells how far the true one may aim.
            let length = self.direction(&x, &mut system, &mut changes, &mut step).min(1.0);
            let aim = gap * (self.gap_after(&changes, length) / products / gap).powi(3);
            self.correct(&mut changes, aim);
            let length = (STEP_SHARE * self.direction(&x, &mut system, &mut changes, &mut step)).min(1.0);
            self.advance(&changes, length);
            x.iter_mut().zip(&step).for_each(|(x, step)| *x += length * step);
            violation *= 1.0 - length;
        }
        None
    }

    /// Aims at products of zero. Gives their present sum.
    fn linearise(&self, x: &[f64], changes: &mut [Change]) -> f64 {
        let mut gap = 0.0;
        for (&Term { distance, slacks, spares, .. }, change) in self.terms.iter().zip(changes) {
            change.value = distance.sum(x) - distance.rest;
            change.stiffness = spares[0] * spares[1] / (slacks[0] * spares[1] + slacks[1] * spares[0]);
            change.drifts = [-slacks[0], -slacks[1]];
            gap += slacks[0] * spares[0] + slacks[1] * spares[1];
        }
        gap
    }

    /// Aims at products of `aim`, and makes up for the error of the trial step.
    fn correct(&self, changes: &mut [Change], aim: f64) {
        for (term, change) in self.terms.iter().zip(changes) {
            change.drifts[0] += (aim + change.slacks[0] * change.force) / term.spares[0];
            if !term.is_constraint {
                change.drifts[1] += (aim - change.slacks[1] * change.force) / term.spares[1];
            }
        }
    }

    /// Solves for the step, and gives the length at which it meets the first limit.
    fn direction(&self, x: &[f64], system: &mut Cholesky, changes: &mut [Change], step: &mut [f64]) -> f64 {
        let excess = |term: &Term, change: &Change| {
            change.value - (term.slacks[0] + change.drifts[0]) + (term.slacks[1] + change.drifts[1])
        };
        step.iter_mut().zip(&self.slopes).zip(x).for_each(|((step, slope), x)| *step = -slope - RIDGE * x);
        for (term, change) in self.terms.iter().zip(&*changes) {
            let force = term.force + term.square * change.value + change.stiffness * excess(term, change);
            term.distance.parts().for_each(|(variable, factor)| step[variable] -= factor * force);
        }
        system.solve(step);
        // The greatest share of a slack or a spare force that the whole step uses up.
        let mut used = 0.0f64;
        let mut using = |amount: f64, of: f64| {
            if amount > used * of {
                used = amount / of;
            }
        };
        for (term, change) in self.terms.iter().zip(changes) {
            change.force = change.stiffness * (term.distance.sum(step) + excess(term, change));
            change.slacks[0] = change.drifts[0] + change.force * term.slacks[0] / term.spares[0];
            using(-change.slacks[0], term.slacks[0]);
            using(change.force, term.spares[0]);
            if !term.is_constraint {
                change.slacks[1] = change.drifts[1] - change.force * term.slacks[1] / term.spares[1];
                using(-change.slacks[1], term.slacks[1]);
                using(-change.force, term.spares[1]);
            }
        }
        1.0 / used
    }

    fn gap_after(&self, changes: &[Change], length: f64) -> f64 {
        let products = self.terms.iter().zip(changes).map(|(term, change)| {
            (term.slacks[0] + length * change.slacks[0]) * (term.spares[0] - length * change.force)
                + (term.slacks[1] + length * change.slacks[1]) * (term.spares[1] + length * change.force)
        });
        products.sum()
    }

    fn advance(&mut self, changes: &[Change], length: f64) {
        for (term, change) in self.terms.iter_mut().zip(changes) {
            term.force += length * change.force;
            term.slacks = [term.slacks[0] + length * change.slacks[0], term.slacks[1] + length * change.slacks[1]];
            term.spares[0] -= length * change.force;
            term.spares[1] += if term.is_constraint { 0.0 } else { length * change.force };
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn agrees_with_trying_every_placement() {
        let mut random = crate::support::random::stream(1, 0);
        for _ in 0..200 {
            let mut draw = |most: i32| random.random_range(0..most);
            let separations: Vec<_> = (0..2).map(|_| (draw(3) as usize, 3, 2.0)).chain([(0, 1, 1.0)]).collect();
            let edges: Vec<_> = (0..5)
                .map(|_| (draw(2) as usize, 2 + draw(2) as usize, f64::from(draw(3) - 1), f64::from(1 + draw(4))))
                .collect();
            let holds = |x: &[f64]| separations.iter().all(|&(from, to, length)| x[to] - x[from] > length - 1e-3);
            let cost = |x: &[f64]| {
                edges.iter().map(|&(from, to, rest, weight)| weight * (x[to] - x[from] - rest).abs()).sum::<f64>()
            };
            let between = |from, to, rest| Distance::between(Variable::new(from), Variable::new(to), rest);
            let mut objective = Objective::new(4);
            separations.iter().for_each(|&(from, to, length)| objective.require(between(from, to, length)));
            edges
                .iter()
                .for_each(|&(from, to, rest, weight)| objective.charge(between(from, to, rest), [weight; 2], 0.0));
            let found = objective.minimise(usize::MAX).unwrap();
            let all = (0..8i32.pow(4)).map(|code| [0, 3, 6, 9].map(|bits| f64::from(code >> bits & 7)));
            let least = all.filter(|x| holds(x)).map(|x| cost(&x)).fold(f64::MAX, f64::min);
            assert!(holds(&found) && (cost(&found) - least).abs() < 1e-3, "{} is not {least}", cost(&found));
        }
    }

    #[test]
    fn of_all_minima_a_free_variable_takes_the_middle_one_and_a_square_shares_a_stretch() {
        let [left, right, free] = [0, 1, 2].map(Variable::new);
        for (squares, wanted) in [([0.0, 0.0], 6.0), ([0.02, 0.01], 4.0)] {
            let mut objective = Objective::new(3);
            objective.require(Distance::between(left, right, 12.0));
            objective.charge(Distance::between(left, free, 0.0), [1.0; 2], squares[0]);
            objective.charge(Distance::between(free, right, 0.0), [1.0; 2], squares[1]);
            let x = objective.minimise(usize::MAX).unwrap();
            assert!((x[free] - x[left] - wanted).abs() < 0.01 && (x[right] - x[left] - 12.0).abs() < 0.01);
        }
    }
}
