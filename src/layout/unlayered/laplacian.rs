//! Moves bodies that are joined by springs towards balance: a Laplacian system, by conjugate gradients with Jacobi's
//! preconditioner. A step takes linear time, and carries a force one spring further.

use super::network::{BodyId, PerBody, Places};
use crate::geometry::Point;

/// The share of the squared imbalance that may be left.
const TOLERANCE: f64 = 1e-4;

#[derive(Clone, Copy)]
pub struct Spring {
    pub ends: [BodyId; 2],
    /// Positive.
    pub stiffness: f64,
}

/// The moves at which the springs resist the forces. Unless some body is fixed, the forces must add up to nothing.
pub fn solve(springs: &[Spring], forces: Places, is_fixed: impl Fn(BodyId) -> bool, steps: usize) -> Places {
    let zeros = Places::filled(Point::default(), forces.len());
    let mut eases = PerBody::filled(0.0, forces.len());
    springs.iter().for_each(|spring| spring.ends.iter().for_each(|&end| eases[end] += spring.stiffness));
    for body in eases.ids() {
        eases[body] = if is_fixed(body) || eases[body] == 0.0 { 0.0 } else { 1.0 / eases[body] };
    }
    let (mut moves, mut direction, mut response) = (zeros.clone(), zeros.clone(), zeros);
    let mut residual = forces;
    let imbalance_of =
        |residual: &Places| residual.iter().zip(&eases).map(|(force, ease)| force.dot(*force) * ease).sum();
    let first: f64 = imbalance_of(&residual);
    let mut last = f64::INFINITY;
    for _ in 0..steps {
        let imbalance: f64 = imbalance_of(&residual);
        if imbalance <= TOLERANCE * first {
            break;
        }
        for ((way, &force), &ease) in direction.iter_mut().zip(&residual).zip(&eases) {
            *way = force * ease + *way * (imbalance / last);
        }
        response.fill(Point::default());
        for &Spring { ends: [a, b], stiffness } in springs {
            let pull = (direction[a] - direction[b]) * stiffness;
            response[a] = response[a] + pull;
            response[b] = response[b] - pull;
        }
        let length = imbalance / direction.iter().zip(&response).map(|(way, &pull)| way.dot(pull)).sum::<f64>();
        if !length.is_finite() {
            break;
        }
        moves.iter_mut().zip(&direction).for_each(|(at, &way)| *at = *at + way * length);
        residual.iter_mut().zip(&response).for_each(|(force, &pull)| *force = *force - pull * length);
        last = imbalance;
    }
    moves
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::index::Id;

    #[test]
    fn a_pull_stretches_each_spring_of_a_chain_by_its_share() {
        let spring = |at: usize| Spring { ends: [at, at + 1].map(BodyId::new), stiffness: (at + 1) as f64 };
        let forces = [0.0, 0.0, 0.0, 6.0].into_iter().map(|x| Point::new(x, 0.0)).collect();
        let moves = solve(&[0, 1, 2].map(spring), forces, |body| body.index() == 0, 10);
        assert_eq!(moves.iter().map(|at| at.x.round()).collect::<Vec<_>>(), [0.0, 6.0, 9.0, 11.0]);
    }
}
