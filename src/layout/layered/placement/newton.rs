//! What each step of the interior-point method works out for its terms.

use super::cholesky::Cholesky;
use super::interior_point::Distance;

/// A force pulls against the first limit and away from the second.
const SIGNS: [f64; 2] = [1.0, -1.0];

/// A distance over `N` variables, whose force has so many `LIMITS`. That of a constraint has no lower one.
struct Term<const N: usize, const LIMITS: usize> {
    /// A shorter distance repeats its first variable, with a factor of 0.
    variables: [u32; N],
    factors: [f32; N],
    /// In the matrix, for each pair of variables. Only the lower half is used.
    entries: [[u32; N]; N],
    rest: f64,
    square: f64,
    force: f64,
    /// The positive and the negative part of the distance.
    slacks: [f64; LIMITS],
    /// How far the force is from its upper and its lower limit.
    spares: [f64; LIMITS],
    /// The rest is for the step at hand.
    value: f64,
    stiffness: f64,
    inverse_spares: [f64; LIMITS],
    /// The distance that the force has to make up for.
    excess: f64,
    /// How the slacks would change if the force did not.
    drifts: [f64; LIMITS],
    force_change: f64,
}

#[derive(Default)]
pub struct Terms<const N: usize, const LIMITS: usize>(Vec<Term<N, LIMITS>>);

/// What a whole step would do.
#[derive(Default)]
pub struct Limit {
    /// The greatest share of a slack or a spare force that it uses up.
    pub used: f64,
    /// What it adds to the products of the two beyond their linear change.
    pub error: f64,
}

/// The passes of one step, in order.
pub trait Newton {
    /// Finds the terms' entries in the matrix. Gives the number of their products of slack and spare force.
    fn prepare(&mut self, system: &Cholesky) -> usize;

    /// Takes the `length` of the last step, and adds to the system of a step that aims at products of zero. Gives
    /// their present sum.
    fn linearise(&mut self, length: f64, x: &[f64], matrix: &mut [f64], loads: &mut [f64]) -> f64;

    /// Works out how the forces change with the step.
    fn follow(&mut self, step: &[f64], limit: &mut Limit);

    /// Aims at products of `aim`, and makes up for the error of the trial step.
    fn correct(&mut self, aim: f64, loads: &mut [f64]);
}

impl<const N: usize, const LIMITS: usize> Term<N, LIMITS> {
    #[inline]
    fn sum(&self, x: &[f64]) -> f64 {
        (0..N).map(|part| f64::from(self.factors[part]) * x[self.variables[part] as usize]).sum()
    }

    #[inline]
    fn slack_change(&self, limit: usize) -> f64 {
        self.drifts[limit] + SIGNS[limit] * self.force_change * self.slacks[limit] * self.inverse_spares[limit]
    }

    #[inline]
    fn load(&self, loads: &mut [f64]) {
        let force = self.force + self.square * self.value + self.stiffness * self.excess;
        (0..N).for_each(|part| loads[self.variables[part] as usize] -= f64::from(self.factors[part]) * force);
    }
}

impl<const N: usize, const LIMITS: usize> Terms<N, LIMITS> {
    pub fn push(&mut self, distance: Distance, square: f64, force: f64, slacks: [f64; LIMITS], spare: f64) {
        debug_assert!(distance.count <= N);
        self.0.push(Term {
            variables: std::array::from_fn(|part| distance.variables[if part < distance.count { part } else { 0 }].0),
            factors: std::array::from_fn(|part| distance.factors[part]),
            entries: [[0; N]; N],
            rest: distance.rest,
            square,
            force,
            slacks,
            spares: [spare; LIMITS],
            value: 0.0,
            stiffness: 0.0,
            inverse_spares: [0.0; LIMITS],
            excess: 0.0,
            drifts: [0.0; LIMITS],
            force_change: 0.0,
        });
    }

    /// The pairs of variables that share a term.
    pub fn joined(&self) -> impl Iterator<Item = [u32; 2]> {
        let pairs = |own: [u32; N]| (0..N).flat_map(move |one| (0..one).map(move |other| [own[one], own[other]]));
        self.0.iter().flat_map(move |term| pairs(term.variables)).filter(|pair| pair[0] != pair[1])
    }
}

impl<const N: usize, const LIMITS: usize> Newton for Terms<N, LIMITS> {
    fn prepare(&mut self, system: &Cholesky) -> usize {
        for Term { variables, entries, .. } in &mut self.0 {
            for one in 0..N {
                (0..=one).for_each(|other| entries[one][other] = system.entry(variables[one], variables[other]));
            }
        }
        self.0.len() * LIMITS
    }

    fn linearise(&mut self, length: f64, x: &[f64], matrix: &mut [f64], loads: &mut [f64]) -> f64 {
        let mut gap = 0.0;
        for term in &mut self.0 {
            let mut give = 0.0;
            term.force += length * term.force_change;
            for (limit, sign) in SIGNS.into_iter().enumerate().take(LIMITS) {
                term.slacks[limit] += length * term.slack_change(limit);
                term.spares[limit] -= length * sign * term.force_change;
                term.inverse_spares[limit] = 1.0 / term.spares[limit];
                term.drifts[limit] = -term.slacks[limit];
                give += term.slacks[limit] * term.inverse_spares[limit];
                gap += term.slacks[limit] * term.spares[limit];
            }
            term.value = term.sum(x) - term.rest;
            (term.stiffness, term.excess) = (1.0 / give, term.value);
            term.load(loads);
            for one in 0..N {
                let stiffness = (term.stiffness + term.square) * f64::from(term.factors[one]);
                for other in 0..=one {
                    matrix[term.entries[one][other] as usize] += stiffness * f64::from(term.factors[other]);
                }
            }
        }
        gap
    }

    fn follow(&mut self, step: &[f64], limit: &mut Limit) {
        let Limit { mut used, mut error } = *limit;
        for term in &mut self.0 {
            term.force_change = term.stiffness * (term.sum(step) + term.excess);
            for (limit, sign) in SIGNS.into_iter().enumerate().take(LIMITS) {
                let (slack, spare) = (term.slack_change(limit), -sign * term.force_change);
                error += slack * spare;
                if -slack > used * term.slacks[limit] || -spare > used * term.spares[limit] {
                    used = (-slack / term.slacks[limit]).max(-spare / term.spares[limit]);
                }
            }
        }
        *limit = Limit { used, error };
    }

    fn correct(&mut self, aim: f64, loads: &mut [f64]) {
        for term in &mut self.0 {
            for (limit, sign) in SIGNS.into_iter().enumerate().take(LIMITS) {
                let more = (aim + sign * term.slack_change(limit) * term.force_change) * term.inverse_spares[limit];
                term.drifts[limit] += more;
                term.excess -= sign * more;
            }
            term.load(loads);
        }
    }
}
