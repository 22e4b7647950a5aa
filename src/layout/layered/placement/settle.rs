//! The last touches: single nodes move within the room that their neighbours leave, to where they look right.

use super::centring::Families;
use super::model::{Model, Spring, Strut};
use super::titles::TitleRoom;
use crate::layout::layered::grid::{Grid, Role};
use crate::support::lists::Lists;

/// An edge that slants by less looks like a mistake, and is set upright if one of its ends is free to move.
const SLIGHT_SLANT: f64 = 8.0;

pub fn settle(grid: &Grid, model: &Model, families: &Families, x: &mut [f64]) {
    let count = grid.vertices.len();
    let struts = model.struts.iter().flat_map(|strut| [strut.left, strut.right].map(|end| (end as usize, strut)));
    let springs = model.springs.iter().chain(&model.flat_springs);
    let springs = springs.flat_map(|spring| [spring.upper, spring.lower].map(|end| (end as usize, spring)));
    let springs = Lists::new(count, springs.filter(|&(end, _)| grid.vertices[end].is_node()));
    let room = Room { grid, model, struts: Lists::new(count, struts), springs };
    let mut settled = vec![false; count];
    families.heads().for_each(|head| settled[head] = true);
    room.balance(&settled, x);
    families.centre(x, |x, vertex, wanted| room.nearest(x, vertex, wanted));
    room.set_upright(&mut settled, x);
    room.centre_frames(x);
}

struct Room<'a> {
    grid: &'a Grid,
    model: &'a Model,
    /// Of each vertex, and of each node.
    struts: Lists<&'a Strut>,
    springs: Lists<&'a Spring>,
}

impl Room<'_> {
    fn nearest(&self, x: &[f64], vertex: usize, wanted: f64) -> f64 {
        let row = self.grid.row(self.grid.vertices[vertex].row as usize);
        let [mut least, mut most] = self.model.bounds(x, &row, &(vertex..vertex + 1));
        for strut in &self.struts[vertex] {
            match strut.left as usize == vertex {
                true => most = most.min(x[strut.right as usize] - strut.length),
                false => least = least.max(x[strut.left as usize] + strut.length),
            }
        }
        wanted.clamp(least.min(x[vertex]), most.max(x[vertex]))
    }

    /// Going only part of the way would put a slight slant on an upright edge.
    fn move_if_free(&self, x: &mut [f64], vertex: usize, wanted: f64) -> bool {
        let is_free = self.nearest(x, vertex, wanted) == wanted;
        if is_free {
            x[vertex] = wanted;
        }
        is_free
    }

    /// A node that branches goes to the middle of the stretch in which its edges are equally short.
    fn balance(&self, settled: &[bool], x: &mut [f64]) {
        let mut pulls = Vec::new();
        for (vertex, springs) in
            self.springs.iter().enumerate().filter(|&(vertex, springs)| !settled[vertex] && springs.len() > 1)
        {
            let is_below = |spring: &Spring| spring.upper as usize == vertex;
            if matches!(springs, [a, b] if is_below(a) != is_below(b)) {
                continue;
            }
            pulls.clear();
            pulls.extend(springs.iter().map(|spring| match is_below(spring) {
                true => (x[spring.lower as usize] - spring.rest, spring.pull),
                false => (x[spring.upper as usize] + spring.rest, spring.pull),
            }));
            if let Some(middle) = middle_of_medians(&mut pulls) {
                self.move_if_free(x, vertex, middle);
            }
        }
    }

    /// A frame that its title made wider than what it holds goes round the middle of that, as far as it can.
    fn centre_frames(&self, x: &mut [f64]) {
        let borders = self.grid.vertices.iter().enumerate().filter_map(|(index, vertex)| match vertex.role {
            Role::Left(cluster) | Role::Right(cluster) => Some((cluster as usize, index)),
            _ => None,
        });
        let borders = Lists::new(self.model.frames.len(), borders);
        for cluster in (1..borders.len()).rev().filter(|&cluster| self.model.titles[cluster] != TitleRoom::BesideEdges)
        {
            // How far the left borders, and the right ones, could move to the left and to the right.
            let mut play = [[f64::INFINITY; 2]; 2];
            for (place, &border) in borders[cluster].iter().enumerate() {
                let row = self.grid.row(self.grid.vertices[border].row as usize);
                let [least, most] = self.model.bounds(x, &row, &(border..border + 1));
                play[place % 2] = [play[place % 2][0].min(x[border] - least), play[place % 2][1].min(most - x[border])];
            }
            let [[outside_left, inside_left], [inside_right, outside_right]] = play;
            let shift = ((inside_left - inside_right) / 2.0).clamp(-outside_left.max(0.0), outside_right.max(0.0));
            borders[cluster].iter().for_each(|&border| x[border] += shift);
        }
    }

    fn set_upright(&self, settled: &mut [bool], x: &mut [f64]) {
        let short = self.grid.threaded().map(|chain| self.grid.stops(chain)).filter(|stops| stops.len() <= 3);
        let ends = short.map(|stops| [stops[0] as usize, stops[stops.len() - 1] as usize]);
        for [upper, lower] in ends.clone().filter(|&[upper, lower]| (x[upper] - x[lower]).abs() < 0.2) {
            (settled[upper], settled[lower]) = (true, true);
        }
        for (vertex, springs) in self.springs.iter().enumerate() {
            settled[vertex] |= springs.iter().any(|spring| spring.rest != 0.0);
        }
        for [own, other] in ends.flat_map(|[upper, lower]| [[upper, lower], [lower, upper]]) {
            if !settled[own] && (x[own] - x[other]).abs() < SLIGHT_SLANT && self.move_if_free(x, own, x[other]) {
                (settled[own], settled[other]) = (true, true);
            }
        }
    }
}

/// The middle between two weighted medians; `None` if there is only one.
fn middle_of_medians(pulls: &mut [(f64, f64)]) -> Option<f64> {
    pulls.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut right = pulls.iter().map(|pull| pull.1).sum::<f64>() / 2.0;
    let pair = pulls.windows(2).find(|pair| {
        right -= pair[0].1;
        right.abs() < 1e-9
    })?;
    Some((pair[0].0 + pair[1].0) / 2.0)
}
