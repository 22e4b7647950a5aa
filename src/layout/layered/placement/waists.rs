//! Moves what lies between two levels onto the straight line of its edge.
//!
//! An edge is equally short, as placement counts, wherever between its ends its label stands.

use super::model::{self, Model};
use crate::layout::edges::ports::{DOWNWARDS, UPWARDS};
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::{Grid, Role};
use crate::layout::layered::job::Job;
use crate::support::isotonic::Isotonic;

/// Against a label's: a mere pass is not kept to by its edge.
const PASS_WEIGHT: f64 = 0.05;

pub fn straighten(job: &Job, grid: &Grid, model: &Model, x: &mut [f64]) {
    if grid.lines.iter().all(|line| line % 2 == 0) {
        return;
    }
    let mut wishes = x.to_vec();
    for chain in grid.threaded() {
        let (stops, ends) = (grid.stops(chain), chain.ends(job));
        for (step, three) in stops.windows(3).enumerate() {
            let [above, own, below] = [0, 1, 2].map(|stop| three[stop] as usize);
            let from = x[above] + if step == 0 { model::port_offset(job, ends[UP], DOWNWARDS) } else { 0.0 };
            let to =
                x[below] + if step + 3 == stops.len() { model::port_offset(job, ends[DOWN], UPWARDS) } else { 0.0 };
            let room = grid.vertices[own].room;
            let drop =
                grid.vertices[above].reach(DOWN) + job.gaps.level + room.size().height + grid.vertices[below].reach(UP);
            // A slanting edge touches its label at a corner, not halfway down.
            wishes[own] = (from + to) / 2.0 + ((to - from) * room.max.y / drop.max(1.0)).copysign(room.centre().x);
        }
    }
    let mut line = Isotonic::default();
    let is_border = |vertex: usize| matches!(grid.vertices[vertex].role, Role::Left(_) | Role::Right(_));
    for (row, _) in grid.rows().zip(&grid.lines).filter(|(_, line)| *line % 2 == 1) {
        for stretch in super::stretches(row.clone(), is_border) {
            line.clear();
            for vertex in stretch.clone() {
                let weight = if grid.vertices[vertex].role == Role::Pass { PASS_WEIGHT } else { 1.0 };
                line.push(model.spacing[vertex.max(1) - 1], wishes[vertex], weight);
            }
            let bounds = model.bounds(x, &row, &stretch);
            x[stretch].iter_mut().zip(line.places(bounds)).for_each(|(x, place)| *x = place);
        }
    }
}
