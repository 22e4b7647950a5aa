//! The minimum of a convex sum of distances and their squares, under linear constraints.
//!
//! This is Mehrotra's primal-dual method, "On the implementation of a primal-dual interior point method" (1992). Each
//! term pulls with a force between two limits, and its distance is the difference of two slacks that are positive. It
//! takes ten to twenty factorisations at any size. Where the minimum is not unique the method ends in the middle of all
//! minima, so mirror images are treated alike.

use super::cholesky::Cholesky;
use super::newton::{Both, Newton, Outcome, Terms};
use crate::support::index::{Id, IndexVec, define_id};

define_id!(
    /// A position to be found.
    Variable
);

/// In points times force. The search ends when the products of slack and spare force are this small on average.
const PRECISION: f64 = 1e-4;
/// The share of the way to the nearest limit that a step may take.
const STEP_SHARE: f64 = 0.999;
const MOST_STEPS: usize = 80;
/// Draws each variable towards 0, so that one that nothing holds has a place.
const RIDGE: f64 = 1e-8;

/// A weighted sum of up to four variables, less a constant.
#[derive(Clone, Copy, Default)]
pub struct Distance {
    pub variables: [Variable; 4],
    pub factors: [f32; 4],
    pub count: usize,
    pub rest: f64,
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
}

pub struct Objective {
    constraints: Terms<2, 1>,
    /// Most distances are between two variables.
    pairs: Terms<2, 2>,
    others: Terms<4, 2>,
    /// The cost of each variable for each unit that it grows.
    slopes: Vec<f64>,
}

impl Objective {
    pub fn new(variables: usize) -> Self {
        let (constraints, pairs) = (Terms::with_capacity(2 * variables), Terms::with_capacity(2 * variables));
        Self { constraints, pairs, others: Terms::default(), slopes: vec![0.0; variables] }
    }

    pub fn add_variable(&mut self) -> Variable {
        self.slopes.push(0.0);
        Variable::new(self.slopes.len() - 1)
    }

    /// The distance, which is between two variables, may not be negative.
    pub fn require(&mut self, distance: Distance) {
        self.constraints.push(distance, 0.0, 0.0, 0.0);
    }

    /// Each unit of the distance costs the first weight if it is positive, and the second if it is negative. Half its
    /// square costs `square`.
    pub fn charge(&mut self, distance: Distance, weights: [f64; 2], square: f64) {
        let spare = weights[0].midpoint(weights[1]);
        match distance.count {
            _ if spare <= 0.0 => {}
            ..=2 => self.pairs.push(distance, square, weights[0] - spare, spare),
            _ => self.others.push(distance, square, weights[0] - spare, spare),
        }
    }

    /// Each unit of the distance costs `weight`, and each unit less gains it.
    pub fn shorten(&mut self, distance: Distance, weight: f64) {
        for (variable, factor) in distance.variables.iter().zip(distance.factors) {
            self.slopes[variable.index()] += weight * f64::from(factor);
        }
    }

    /// The search starts with the `slack` in each constraint. `None` if one factorisation would take more than `budget`
    /// steps, or the constraints contradict each other.
    pub fn minimise(mut self, slack: f64, budget: usize) -> Option<IndexVec<Variable, f64>> {
        let count = self.slopes.len();
        let pairs = self.constraints.joined().chain(self.pairs.joined()).chain(self.others.joined());
        let mut system = Cholesky::new(count, pairs, budget)?;
        let mut all: [&mut dyn Newton; 3] = [&mut self.constraints, &mut self.pairs, &mut self.others];
        // Forces add up along a row, which is about as long as the root of the variables.
        let force = (count as f64).sqrt() / 2.0;
        let products = all.iter_mut().map(|terms| terms.prepare(&system, slack, force)).sum::<usize>().max(1) as f64;
        let [mut x, mut trial, mut step] = [(); 3].map(|()| vec![0.0; count]);
        // The share of the first violation of the constraints that is left.
        let (mut violation, mut lengths) = (1.0, Both::default());
        for _ in 0..MOST_STEPS {
            system.clear(RIDGE);
            step.iter_mut().zip(&self.slopes).zip(&x).for_each(|((step, slope), x)| *step = -slope - RIDGE * x);
            let sum: f64 = all.iter_mut().map(|terms| terms.linearise(lengths, &x, &mut system, &mut step)).sum();
            if sum / products < PRECISION && violation < PRECISION {
                return Some(x.into());
            }
            system.factor();
            // A trial step straight for the minimum tells how far the true one may aim.
            trial.copy_from_slice(&step);
            system.solve(&mut trial);
            let mut outcome = Outcome::default();
            all.iter_mut().for_each(|terms| terms.try_out(&trial, &mut outcome));
            let Both { primal, dual } = longest_steps(outcome.used, 1.0);
            let left = 1.0 - dual + ((primal - dual) * outcome.primal_change + primal * dual * outcome.error) / sum;
            all.iter_mut().for_each(|terms| terms.correct(sum / products * left.powi(3), &mut step));
            system.solve(&mut step);
            let mut used = Both::default();
            all.iter_mut().for_each(|terms| terms.follow(&step, &mut used));
            lengths = longest_steps(used, STEP_SHARE);
            x.iter_mut().zip(&step).for_each(|(x, step)| *x += lengths.primal * step);
            violation *= 1.0 - lengths.primal.min(lengths.dual);
        }
        None
    }
}

/// The lengths, up to 1, that use up no more than a `share` of anything. Positions and forces each go as far as they can.
fn longest_steps(used: Both, share: f64) -> Both {
    Both { primal: share / used.primal.max(share), dual: share / used.dual.max(share) }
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
            let found = objective.minimise(50.0, usize::MAX).unwrap();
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
            let x = objective.minimise(50.0, usize::MAX).unwrap();
            assert!((x[free] - x[left] - wanted).abs() < 0.01 && (x[right] - x[left] - 12.0).abs() < 0.01);
        }
    }
}
