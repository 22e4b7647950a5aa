//! Makes each cluster wide enough for its title, and if that is cheap, for the title beside the edges that come in.

use super::model::Strut;
use crate::layout::layered::graph::Part;
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::Grid;
use crate::layout::layered::job::Job;
use crate::layout::problem::{Align, EdgeStyle};

/// The width that a cluster may gain so that its edges run straight. For a longer title they go round, if they can.
const MOST_WIDENING: f64 = 110.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TitleRoom {
    /// No edge comes past.
    Free,
    BesideEdges,
    /// Edges have to go round it.
    InTheWay,
}

/// The edges that pass a cluster's title.
#[derive(Clone, Copy)]
struct Entrance {
    /// The leftmost and rightmost vertex that they lead to.
    vertices: [u32; 2],
    /// Positive if they come from the right, on the whole.
    lean: f64,
}

pub fn make_room(job: &Job, part: &Part, grid: &Grid, frames: &[[u32; 2]], struts: &mut Vec<Strut>) -> Vec<TitleRoom> {
    let mut rooms = vec![TitleRoom::Free; frames.len()];
    if frames.len() == 1 || job.direction().is_sideways() {
        return rooms;
    }
    let square = job.style() == EdgeStyle::Orthogonal;
    for (number, entrance) in entrances(job, part, grid).into_iter().enumerate().skip(1) {
        let (cluster, [left, right]) = (part.cluster(job, number as u32), frames[number]);
        let Some(title) = cluster.title else { continue };
        struts.push(Strut { left, right, length: title.size.width });
        let Some(Entrance { vertices, lean }) = entrance else { continue };
        let on_the_left = if title.align == Align::Centre { lean >= 0.0 } else { title.align == Align::Start };
        let vertex = vertices[usize::from(!on_the_left)];
        let half_width = grid.vertices[vertex as usize].room.size().width / 2.0;
        let length = title.size.width + if square { half_width } else { 0.0 };
        rooms[number] = TitleRoom::InTheWay;
        if square || (length - half_width - cluster.margin <= MOST_WIDENING && !job.goal.is_narrow()) {
            rooms[number] = TitleRoom::BesideEdges;
            struts.push(if on_the_left {
                Strut { left, right: vertex, length }
            } else {
                Strut { left: vertex, right, length }
            });
        }
    }
    rooms
}

fn entrances(job: &Job, part: &Part, grid: &Grid) -> Vec<Option<Entrance>> {
    let nesting = &part.graph.nesting;
    let spans = part.graph.cluster_spans(&part.order.levels);
    let homes: Vec<u32> = grid.homes(nesting).collect();
    let share = |vertex: usize| {
        let row = grid.row(grid.vertices[vertex].row as usize);
        ((vertex - row.start) as f64 + 0.5) / row.len() as f64
    };
    let mut entrances: Vec<Option<Entrance>> = vec![None; nesting.len()];
    for chain in grid.threaded().filter(|chain| !job.edge(chain.edge).invisible) {
        for (pair, side) in grid.stops(chain).windows(2).flat_map(|pair| [(pair, UP), (pair, DOWN)]) {
            let (own, other) = (pair[1 - side], pair[side] as usize);
            let begins_here =
                |cluster: &u32| 2 * (part.top + spans[*cluster as usize][side]) as usize == grid.line_of(own as usize);
            let stops_at = chain.ends(job)[1 - side].cluster.map(|cluster| cluster.index() as u32 + 1);
            for cluster in nesting.outwards(homes[own as usize]).take_while(begins_here) {
                let has_title =
                    job.title_side(part.cluster(job, cluster)).is_some_and(|way| (way.y > 0.0) == (side == DOWN));
                if has_title
                    && stops_at.is_none_or(|outer| !job.nesting.contains(outer, part.clusters[cluster as usize]))
                {
                    let entrance =
                        entrances[cluster as usize].get_or_insert(Entrance { vertices: [own; 2], lean: 0.0 });
                    entrance.vertices = [entrance.vertices[0].min(own), entrance.vertices[1].max(own)];
                    entrance.lean += share(other) - share(own as usize);
                }
            }
        }
    }
    entrances
}
