//! What each step of the interior-point method works out for its terms.

use std::array::from_fn;

use super::cholesky::Cholesky;
use super::interior_point::Distance;
use crate::geometry::greater;

/// A force pulls against the first limit and away from the second.
const SIGNS: [f64; 2] = [1.0, -1.0];

/// A distance over `N` variables, whose force has so many `LIMITS`. That of a constraint has no lower one.
struct Term<const N: usize, const LIMITS: usize> {
    /// A shorter distance repeats its first variable, with a factor of 0.
    variables: [u32; N],
    factors: [f32; N],
    /// In the matrix, for each pair of variables. Only what is below the diagonal is used.
    entries: [[u32; N]; N],
    rest: f64,
    square: f64,
    force: f64,
    /// The positive and the negative part of the distance.
    slacks: [f64; LIMITS],
    /// How far the force is from its upper and its lower limit.
    spares: [f64; LIMITS],
    /// The rest is for the step at hand.
    stiffness: f64,
    inverse_spares: [f64; LIMITS],
    /// The distance that the force has to make up for.
    excess: f64,
    slack_changes: [f64; LIMITS],
    force_change: f64,
}

#[derive(Default)]
pub struct Terms<const N: usize, const LIMITS: usize>(Vec<Term<N, LIMITS>>);

/// Something for the positions and slacks, and for the forces.
#[derive(Clone, Copy, Default)]
pub struct Both {
    pub primal: f64,
    pub dual: f64,
}

/// What a whole step would do.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// The greatest share of a slack, and of a spare force, that it uses up.
    pub used: Both,
    /// What the change of the slacks alone adds to their products with the spare forces, and what both changes add
    /// beyond their linear share.
    pub primal_change: f64,
    pub error: f64,
}

/// The passes of one step, in order.
pub trait Newton {
    /// Finds the terms' entries in the matrix. Starts them with all variables at zero, and each product of slack and spare
    /// force that of a constraint with this `slack` and `force`. Gives the number of the products.
    fn prepare(&mut self, system: &Cholesky, slack: f64, force: f64) -> usize;

    /// Takes the `lengths` of the last step, and adds to the system of a trial step that aims at products of zero. Gives
    /// their present sum.
    fn linearise(&mut self, lengths: Both, x: &[f64], system: &mut Cholesky, loads: &mut [f64]) -> f64;

    /// Works out how the slacks and forces change with the trial step.
    fn try_out(&mut self, step: &[f64], outcome: &mut Outcome);

    /// Adds to the loads of the trial step, to aim at products of `aim` and make up for its error.
    fn correct(&mut self, aim: f64, loads: &mut [f64]);

    /// Works out how they change with the true step.
    fn follow(&mut self, step: &[f64], used: &mut Both);
}

impl<const N: usize, const LIMITS: usize> Term<N, LIMITS> {
    #[inline]
    fn sum(&self, x: &[f64]) -> f64 {
        (0..N).map(|part| f64::from(self.factors[part]) * x[self.variables[part] as usize]).sum()
    }

    #[inline]
    fn load(&self, force: f64, loads: &mut [f64]) {
        (0..N).for_each(|part| loads[self.variables[part] as usize] -= f64::from(self.factors[part]) * force);
    }

    /// Gives the share of each spare force that the step uses up.
    #[inline]
    fn change_force(&mut self, step: &[f64]) -> [f64; LIMITS] {
        self.force_change = self.stiffness * (self.sum(step) + self.excess);
        from_fn(|limit| SIGNS[limit] * self.force_change * self.inverse_spares[limit])
    }
}

impl<const N: usize, const LIMITS: usize> Terms<N, LIMITS> {
    pub fn with_capacity(count: usize) -> Self {
        Self(Vec::with_capacity(count))
    }

    /// The limits of the force lie `spare` from their `middle`.
    pub fn push(&mut self, distance: Distance, square: f64, middle: f64, spare: f64) {
        debug_assert!(distance.count <= N);
        self.0.push(Term {
            variables: from_fn(|part| distance.variables[if part < distance.count { part } else { 0 }].0),
            factors: from_fn(|part| distance.factors[part]),
            entries: [[0; N]; N],
            rest: distance.rest,
            square,
            force: middle,
            slacks: [0.0; LIMITS],
            spares: [spare; LIMITS],
            stiffness: 0.0,
            inverse_spares: [0.0; LIMITS],
            excess: 0.0,
            slack_changes: [0.0; LIMITS],
            force_change: 0.0,
        });
    }

    /// The pairs of variables that share a term.
    pub fn joined(&self) -> impl Iterator<Item = [u32; 2]> {
        let pairs = |own: [u32; N]| (0..N).flat_map(move |one| (0..one).map(move |other| [own[one], own[other]]));
        self.0.iter().flat_map(move |term| pairs(term.variables))
    }
}

impl<const N: usize, const LIMITS: usize> Newton for Terms<N, LIMITS> {
    fn prepare(&mut self, system: &Cholesky, slack: f64, force: f64) -> usize {
        for term in &mut self.0 {
            for one in 0..N {
                for other in 0..one {
                    term.entries[one][other] = system.entry(term.variables[one], term.variables[other]);
                }
            }
            let (value, product) = (-term.rest, slack * force);
            if LIMITS == 1 {
                term.slacks[0] = slack.max(value);
                term.spares[0] = product / term.slacks[0];
                term.force = -term.spares[0];
            } else {
                let (spare, least) = (term.spares[0], product / term.spares[0]);
                let middle = (least + (least * least + value * value).sqrt()) / 2.0;
                term.slacks = from_fn(|limit| middle + SIGNS[limit] * value / 2.0);
                term.spares = term.slacks.map(|slack| product / slack);
                term.force += spare - term.spares[0];
            }
        }
        self.0.len() * LIMITS
    }

    fn linearise(&mut self, lengths: Both, x: &[f64], system: &mut Cholesky, loads: &mut [f64]) -> f64 {
        let (diagonal, matrix, loads) =
            (&mut system.diagonal[..x.len()], &mut system.values[..], &mut loads[..x.len()]);
        let mut gap = 0.0;
        for term in &mut self.0 {
            let change = lengths.dual * term.force_change;
            let slacks: [f64; LIMITS] =
                from_fn(|limit| term.slacks[limit] + lengths.primal * term.slack_changes[limit]);
            let spares: [f64; LIMITS] = from_fn(|limit| term.spares[limit] - SIGNS[limit] * change);
            let inverse_spares = spares.map(|spare| 1.0 / spare);
            let stiffness = 1.0 / (0..LIMITS).map(|limit| slacks[limit] * inverse_spares[limit]).sum::<f64>();
            gap += (0..LIMITS).map(|limit| slacks[limit] * spares[limit]).sum::<f64>();
            let (value, whole) = (term.sum(x) - term.rest, stiffness + term.square);
            (term.slacks, term.spares, term.inverse_spares) = (slacks, spares, inverse_spares);
            (term.force, term.stiffness, term.excess) = (term.force + change, stiffness, value);
            term.load(term.force + whole * value, loads);
            let factors = term.factors.map(f64::from);
            for one in 0..N {
                diagonal[term.variables[one] as usize] += whole * factors[one] * factors[one];
                for other in 0..one {
                    matrix[term.entries[one][other] as usize] += whole * factors[one] * factors[other];
                }
            }
        }
        gap
    }

    fn try_out(&mut self, step: &[f64], outcome: &mut Outcome) {
        let Outcome { mut used, mut primal_change, mut error } = *outcome;
        for term in &mut self.0 {
            let shares = term.change_force(step);
            term.slack_changes = from_fn(|limit| term.slacks[limit] * (shares[limit] - 1.0));
            let changes: [f64; LIMITS] = from_fn(|limit| term.slack_changes[limit] * term.spares[limit]);
            primal_change += changes.iter().sum::<f64>();
            error -= (0..LIMITS).map(|limit| changes[limit] * shares[limit]).sum::<f64>();
            for share in shares {
                used = Both { primal: greater(used.primal, 1.0 - share), dual: greater(used.dual, share) };
            }
        }
        *outcome = Outcome { used, primal_change, error };
    }

    fn correct(&mut self, aim: f64, loads: &mut [f64]) {
        for term in &mut self.0 {
            // How far each slack is to stay from zero, if the force does not change.
            term.slack_changes = from_fn(|limit| {
                (aim + SIGNS[limit] * term.slack_changes[limit] * term.force_change) * term.inverse_spares[limit]
            });
            let more: f64 = (0..LIMITS).map(|limit| -SIGNS[limit] * term.slack_changes[limit]).sum();
            term.excess += more;
            term.load(term.stiffness * more, loads);
        }
    }

    fn follow(&mut self, step: &[f64], used: &mut Both) {
        let Both { mut primal, mut dual } = *used;
        for term in &mut self.0 {
            let shares = term.change_force(step);
            for (limit, share) in shares.into_iter().enumerate() {
                term.slack_changes[limit] += term.slacks[limit] * (share - 1.0);
                primal = greater(primal, -term.slack_changes[limit] / term.slacks[limit]);
                dual = greater(dual, share);
            }
        }
        *used = Both { primal, dual };
    }
}
