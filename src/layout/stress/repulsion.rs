//! The forces between like charges, which fall with the square of the distance.
//!
//! Barnes and Hut (1986), on a k-d tree: a group that is far away acts as one charge. It takes O(n log n).

use std::ops::Range;

use crate::geometry::{Point, Rect};
use crate::support::threads::map_all;

/// A group acts as one from this many times its width away. More is more exact, and slower. The net force is
/// then off by about a quarter, which changes a drawing little.
const FAR: f64 = 0.8;
/// The square of the distance below which a force stops growing. More makes steps calmer, and lets charges come closer.
const SOFTENING: f64 = 0.03;
/// The charges that a thread takes at a time.
const PORTION: usize = 2048;

struct Group {
    middle: Point,
    /// The square of the distance from which it acts as one.
    far: f64,
    members: Range<usize>,
    /// The first group that is no part of it.
    next: usize,
}

/// On each charge. Two at a distance of 1 repel with about 1.
pub fn forces(charges: &[Point]) -> Vec<Point> {
    forces_with(charges, FAR)
}

fn forces_with(charges: &[Point], far: f64) -> Vec<Point> {
    let mut sorted: Vec<(Point, usize)> = charges.iter().copied().zip(0..).collect();
    let mut groups = Vec::with_capacity(2 * charges.len());
    divide(&mut sorted, 0, far, &mut groups);
    let portions = (0..sorted.len()).step_by(PORTION).map(|first| first..sorted.len().min(first + PORTION)).collect();
    let found = map_all(portions, sorted.len() > 2 * PORTION, |portion: Range<usize>| {
        portion.map(|charge| force_on(charge, sorted[charge].0, &groups)).collect::<Vec<_>>()
    });
    let mut forces = vec![Point::default(); charges.len()];
    sorted.iter().zip(found.into_iter().flatten()).for_each(|(&(_, charge), force)| forces[charge] = force);
    forces
}

/// Adds the group of `charges`, whose first has the number `first`, and after it those of its two halves.
fn divide(charges: &mut [(Point, usize)], first: usize, far: f64, groups: &mut Vec<Group>) {
    let size = Rect::bounding(charges.iter().map(|charge| charge.0)).size();
    let sum = charges.iter().fold(Point::default(), |sum, charge| sum + charge.0);
    let own = groups.len();
    groups.push(Group {
        middle: sum * (1.0 / charges.len() as f64),
        far: (far * size.width.max(size.height)).powi(2),
        members: first..first + charges.len(),
        next: 0,
    });
    if charges.len() > 1 {
        let half = charges.len() / 2;
        let along = |at: Point| if size.width > size.height { at.x } else { at.y };
        charges.select_nth_unstable_by(half, |a, b| along(a.0).total_cmp(&along(b.0)).then(a.1.cmp(&b.1)));
        let (before, after) = charges.split_at_mut(half);
        divide(before, first, far, groups);
        divide(after, first + half, far, groups);
    }
    groups[own].next = groups.len();
}

fn force_on(charge: usize, at: Point, groups: &[Group]) -> Point {
    let (mut force, mut index) = (Point::default(), 0);
    while let Some(group) = groups.get(index) {
        let apart = at - group.middle;
        let square = apart.dot(apart);
        if square >= group.far && !group.members.contains(&charge) {
            let softened = square + SOFTENING;
            force = force + apart * (group.members.len() as f64 / (softened * softened.sqrt()));
            index = group.next;
        } else {
            index += 1;
        }
    }
    force
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::support::random::stream;

    #[test]
    fn groups_push_about_as_their_members_do() {
        let mut random = stream(1, 0);
        let charges: Vec<Point> = (0..300).map(|_| Point::new(random.random(), random.random()) * 20.0).collect();
        for (far, most_error) in [(1e9, 1e-9), (1.1, 0.1), (FAR, 0.3)] {
            let (mut error, mut total) = (0.0, 0.0);
            for (&at, found) in charges.iter().zip(forces_with(&charges, far)) {
                let push = |&other: &Point| (at - other) * ((at - other).dot(at - other) + SOFTENING).powf(-1.5);
                let exact = charges.iter().map(push).fold(Point::default(), |sum, force| sum + force);
                error += found.distance(exact);
                total += exact.length();
            }
            assert!(error < most_error * total, "{error} of {total} from {far}");
        }
    }
}
