//! A fork stands over the middle of its branches, and they are evenly spaced. A join does the same, upside down.

use rustc_hash::FxHashSet;

use super::model::Model;
use super::objective::Terms;
use super::pulls::{FAINT, FIRM, NUDGE};
use super::spines::{Branch, Spines};
use crate::layout::edges::ports;
use crate::layout::layered::dummies::{Grid, VertexId};
use crate::layout::layered::job::Job;
use crate::layout::model::side::{BOTH, DOWN, Side, UP};
use crate::layout::problem::Port;
use crate::support::sorting::Sorting;

/// A branch that joins the others again is held at both its ends, and by the join, so it takes this much more to move it.
const REJOINING: f64 = 3.0;

/// Where a branch has got to on the next level, and how far right of that it would like its fork.
#[derive(Clone, Copy)]
struct Tip {
    vertex: VertexId,
    offset: f64,
}

pub fn add(job: &Job, grid: &Grid, spines: &Spines, model: &Model, terms: &mut Terms) {
    let mut tips = Vec::new();
    let rejoining: FxHashSet<VertexId> = spines.joins.iter().map(|join| join[UP]).collect();
    for ((node, &fork), side) in grid.node_vertices.entries().flat_map(|node| BOTH.map(|side| (node, side))) {
        let branches = &spines.branches[side][node];
        let is_steered = |branch: &Branch| {
            let ends = grid.chains[branch.chain].ends(job);
            let groups = ends.map(|end| job.problem.nodes[end.node.index()].group);
            let goes_round = |end: Side| ports::detour_side(job.problem, ends[end], end.opposite()).is_some();
            spines.straight[branch.chain]
                || BOTH.into_iter().any(|end| ends[end].port != Port::default() && goes_round(end))
                || branch.weight != branches[0].weight
                || (groups[0].is_some() && groups[0] == groups[1])
        };
        if branches.len() < 2 || branches.iter().any(is_steered) {
            continue;
        }
        let is_own = |branch: &Branch| {
            let rivals = spines.branches[side.opposite()][branch.other].iter();
            rivals.filter(|rival| rival.span <= branch.span).nth(1).is_none()
        };
        // A long edge that only joins in further on does not count against the nodes of the next level.
        let has_family = branches.iter().filter(|branch| branch.span == 1).all(is_own);
        let members = branches.iter().filter(|branch| branch.span == 1 || !has_family || is_own(branch));
        tips.clear();
        tips.extend(members.map(|branch| tip(grid, model, branch, side)));
        tips.order_by_key(|tip| tip.vertex);
        let [first, .., last] = tips[..] else { continue };
        let weight = branches[0].weight * if side == DOWN && rejoining.contains(&fork) { REJOINING } else { 1.0 };
        let middle = [(fork, 1.0), (first.vertex, -0.5), (last.vertex, -0.5)];
        terms.charge(&middle, first.offset.midpoint(last.offset), weight * if has_family { FIRM } else { NUDGE });
        if has_family && tips.len() % 2 == 1 {
            // A slight slant shows more than a fork that is slightly off centre.
            let central = tips[tips.len() / 2];
            terms.charge(&[(fork, 1.0), (central.vertex, -1.0)], central.offset, weight * (FIRM + FAINT));
        }
        for three in tips.windows(3).filter(|_| has_family) {
            let parts = [(three[1].vertex, 1.0), (three[0].vertex, -0.5), (three[2].vertex, -0.5)];
            terms.charge(&parts, three[0].offset.midpoint(three[2].offset) - three[1].offset, weight * NUDGE);
        }
    }
}

fn tip(grid: &Grid, model: &Model, branch: &Branch, side: Side) -> Tip {
    let (stops, offsets) = (&grid.stops[branch.chain], model.offsets[branch.chain]);
    let stop = |step: usize| stops[if side == DOWN { step } else { stops.len() - 1 - step }];
    let vertex = stop(1 + grid.line_of(stop(1)) % 2);
    let far = if grid.vertices[vertex].is_node() { offsets[side] } else { 0.0 };
    Tip { vertex, offset: far - offsets[side.opposite()] }
}
