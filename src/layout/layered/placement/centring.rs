//! Puts a parent over the middle of the children that are its alone, and a child under the middle of such parents.

use super::model::{AuxiliaryEdge, port_offset};
use super::placed::Positions;
use super::spines::{Branch, Spines};
use crate::layout::layered::dummies::{Grid, Role, VertexId};
use crate::layout::layered::job::Job;
use crate::layout::model::side::{BOTH, DOWN, Side, UP};
use crate::support::index::IndexVec;

/// A middle child this close to the middle, as a share of the family's width, gets a straight edge instead.
const NEARLY_CENTRAL: f64 = 0.125;

/// Each of the two outermost members holds the head with this, which together outweighs an edge from the other side.
const CENTRING_PULL: f64 = 1.5;
/// A head that is further from the middle than this is held by the far member alone, or the near one would be pushed
/// out on its own.
const MOST_PUSHED: f64 = 100.0;

/// A node, and the nodes on one adjacent level that have no other neighbour on its side.
pub struct Family {
    pub head: VertexId,
    /// Where its members are.
    pub side: Side,
    first: VertexId,
    last: VertexId,
    /// The middle one of an odd number.
    middle: Option<VertexId>,
}

/// Ordered so that a family comes after those of its members.
pub struct Families(pub Vec<Family>);

impl Families {
    pub fn new(job: &Job, grid: &Grid, spines: &Spines) -> Self {
        let short = |side: Side, node| spines.branches[side][node].iter().filter(|branch| branch.span == 1);
        // No port or group pulls its ends elsewhere.
        let is_plain = |branch: &Branch| {
            let ends = grid.chains[branch.chain].ends(job);
            let has_group = |end: Side| job.problem.nodes[ends[end].node.index()].group.is_some();
            let (up, down) = (port_offset(job, ends[UP], DOWN), port_offset(job, ends[DOWN], UP));
            !BOTH.into_iter().all(has_group) && up.abs() + down.abs() < 1.0
        };
        let (mut families, mut members) = (Vec::new(), Vec::new());
        let mut leads = IndexVec::filled(false, grid.vertices.len());
        for (head, side) in
            grid.vertices.ids().rev().map(|head| (head, DOWN)).chain(grid.vertices.ids().map(|head| (head, UP)))
        {
            let Role::Node(node) = grid.vertices[head].role else { continue };
            let Some(first) = short(side, node).next() else { continue };
            let is_member = |branch: &Branch| {
                is_plain(branch)
                    && branch.weight == first.weight
                    && grid.chains[branch.chain].has_parallels == grid.chains[first.chain].has_parallels
                    && short(side.opposite(), branch.other).nth(1).is_none()
            };
            if !short(side, node).all(is_member) {
                continue;
            }
            members.clear();
            members.extend(short(side, node).map(|branch| grid.node_vertices[branch.other]));
            members.sort_unstable();
            let has_spine = members.len() > 1 && short(side, node).any(|branch| spines.straight[branch.chain]);
            // A chain only follows a family; on its own it is best left to the length of its edges.
            if !has_spine && (members.len() > 1 || leads[members[0]]) && !std::mem::replace(&mut leads[head], true) {
                let middle = (members.len() % 2 == 1).then(|| members[members.len() / 2]);
                families.push(Family { head, side, first: members[0], last: members[members.len() - 1], middle });
            }
        }
        Self(families)
    }

    /// Edges that hold each head over the middle of its family, once the members are over theirs.
    pub fn wishes(&self, x: &Positions) -> Vec<AuxiliaryEdge> {
        let (mut ideal, mut edges) = (x.clone(), Vec::new());
        for family in &self.0 {
            let centre = family.centre(&ideal);
            ideal[family.head] = centre;
            let edge =
                |to: VertexId, weight| AuxiliaryEdge { from: family.head, to, offset: ideal[to] - centre, weight };
            let off = x[family.head] - family.centre(x);
            if off.abs() > MOST_PUSHED {
                edges.push(edge(if off > 0.0 { family.first } else { family.last }, 2.0 * CENTRING_PULL));
            } else {
                edges.extend([family.first, family.last].map(|member| edge(member, CENTRING_PULL)));
            }
        }
        edges
    }
}

impl Family {
    pub fn centre(&self, x: &Positions) -> f64 {
        let (first, last) = (x[self.first], x[self.last]);
        let (centre, middle) = (first.midpoint(last), self.middle.map(|middle| x[middle]));
        middle.filter(|middle| (middle - centre).abs() <= NEARLY_CENTRAL * (last - first)).unwrap_or(centre)
    }
}
