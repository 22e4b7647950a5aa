//! Puts a parent over the middle of the children that are its alone, and a child under the middle of such parents.

use super::model::Spring;
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::Grid;
use crate::layout::layered::job::Job;
use crate::layout::problem::Port;
use crate::support::lists::Lists;

/// A middle child this close to the middle, as a share of the family's width, gets a straight edge instead.
const NEARLY_CENTRAL: f64 = 0.125;

/// Each of the two outermost members holds the head with this, which together outweighs an edge from the other side.
const CENTRING_PULL: f64 = 1.5;

/// A node, and the nodes on one adjacent level that have no other neighbour on its side.
struct Family {
    head: u32,
    first: u32,
    last: u32,
    /// The middle one of an odd number.
    middle: Option<u32>,
}

/// Ordered so that a family comes after those of its members.
pub struct Families(Vec<Family>);

#[derive(Clone, Copy)]
struct Neighbour {
    vertex: u32,
    /// On the next level, with no port or group to pull it elsewhere.
    plain: bool,
    weight: f64,
}

impl Families {
    pub fn new(job: &Job, grid: &Grid) -> Self {
        let around = [UP, DOWN].map(|side| {
            let neighbours = grid.chains.iter().map(|chain| {
                let (stops, ends) = (grid.stops(chain), chain.ends(job));
                let both = [stops[0], stops[stops.len() - 1]];
                let free = ends
                    .iter()
                    .all(|end| end.port == Port::default() && job.problem.nodes[end.node.index()].group.is_none());
                let plain = free && grid.line_of(both[DOWN] as usize) - grid.line_of(both[UP] as usize) == 2;
                (both[1 - side] as usize, Neighbour { vertex: both[side], plain, weight: job.edge(chain.edge).weight })
            });
            Lists::new(grid.vertices.len(), neighbours)
        });
        let only = [UP, DOWN].map(|side| -> Vec<bool> {
            around[side].iter().map(|all| all.iter().all(|other| other.vertex == all[0].vertex)).collect()
        });
        let mut families = Vec::new();
        let mut members = Vec::new();
        let mut leads = vec![false; grid.vertices.len()];
        let count = grid.vertices.len();
        for (head, side) in (0..count).rev().map(|head| (head, DOWN)).chain((0..count).map(|head| (head, UP))) {
            let neighbours = &around[side][head];
            let is_member = |other: &Neighbour| {
                other.plain && other.weight == neighbours[0].weight && only[1 - side][other.vertex as usize]
            };
            if neighbours.is_empty() || leads[head] || !neighbours.iter().all(is_member) {
                continue;
            }
            members.clear();
            members.extend(neighbours.iter().map(|other| other.vertex));
            members.sort_unstable();
            members.dedup();
            // A chain only follows a family; on its own it is best left to the length of its edges.
            if members.len() > 1 || leads[members[0] as usize] {
                leads[head] = true;
                let middle = (members.len() % 2 == 1).then(|| members[members.len() / 2]);
                families.push(Family {
                    head: head as u32,
                    first: members[0],
                    last: members[members.len() - 1],
                    middle,
                });
            }
        }
        Self(families)
    }

    /// Springs that hold each head over the middle of its family, once the members are over theirs.
    pub fn wishes(&self, x: &[f64]) -> Vec<Spring> {
        let mut ideal = x.to_vec();
        let mut springs = Vec::new();
        for family in &self.0 {
            let centre = family.centre(&ideal);
            ideal[family.head as usize] = centre;
            for member in [family.first, family.last] {
                springs.push(Spring {
                    upper: family.head,
                    lower: member,
                    rest: ideal[member as usize] - centre,
                    weight: CENTRING_PULL,
                    pull: CENTRING_PULL,
                });
            }
        }
        springs
    }

    pub fn heads(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|family| family.head as usize)
    }

    /// Moves each head as near to the middle of its family as `nearest` lets it.
    pub fn centre(&self, x: &mut [f64], nearest: impl Fn(&[f64], usize, f64) -> f64) {
        for family in &self.0 {
            x[family.head as usize] = nearest(x, family.head as usize, family.centre(x));
        }
    }
}

impl Family {
    fn centre(&self, x: &[f64]) -> f64 {
        let (first, last) = (x[self.first as usize], x[self.last as usize]);
        let centre = (first + last) / 2.0;
        let middle = self.middle.map(|middle| x[middle as usize]);
        middle.filter(|middle| (middle - centre).abs() <= NEARLY_CENTRAL * (last - first)).unwrap_or(centre)
    }
}
