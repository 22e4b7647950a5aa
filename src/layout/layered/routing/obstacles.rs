//! The gates that keep an edge clear of the nodes, labels and foreign clusters of a row.
//!
//! The more edges lie between an edge and an obstacle, the wider its berth, so edges round one corner stay apart.

use super::Router;
use super::taut::Gate;
use crate::geometry::Point;
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::{Grid, Role};
use crate::layout::problem::Outline;

const NONE: u32 = u32::MAX;
/// Obstacles that are looked at one by one under a slanting edge; beyond them only taller ones matter.
const NEAR_OBSTACLES: usize = 4;
/// Between the corners of edges that go round the same obstacle, while there are few.
const NESTING_STEP: f64 = 3.0;
/// Where an octagon round a circle has its corners: tan(22.5°).
const OCTAGON: f64 = 0.4142;

/// For each vertex, looking left and looking right.
pub struct Obstacles {
    solid: [Vec<u32>; 2],
    border: [Vec<u32>; 2],
    /// The next solid vertex that reaches further up, and further down.
    taller: [[Vec<u32>; 2]; 2],
    round: Vec<bool>,
}

/// An edge at one of its vertices.
pub struct Visit {
    pub vertex: usize,
    /// The x at which it stands there, and the x of the vertices above and below, if it goes on.
    pub x: f64,
    pub onward: [Option<f64>; 2],
    /// Its place among the vertex's edges.
    pub place: usize,
    /// The least and greatest x of the whole edge.
    pub hull: [f64; 2],
    /// The clusters of its ends.
    pub homes: [u32; 2],
}

impl Obstacles {
    pub fn new(job: &crate::layout::layered::job::Job, grid: &Grid) -> Self {
        let count = grid.vertices.len();
        let nearest = |look: usize, wanted: &dyn Fn(usize) -> bool| {
            let mut found = vec![NONE; count];
            for row in grid.rows() {
                let mut last = NONE;
                for vertex in
                    row.clone().map(|vertex| if look == 0 { vertex } else { row.start + row.end - 1 - vertex })
                {
                    found[vertex] = last;
                    last = if wanted(vertex) { vertex as u32 } else { last };
                }
            }
            found
        };
        let solid = [0, 1].map(|look| nearest(look, &|vertex| grid.vertices[vertex].is_solid()));
        let is_border = |vertex: usize| matches!(grid.vertices[vertex].role, Role::Left(_) | Role::Right(_));
        let border = [0, 1].map(|look| if job.nesting.is_flat() { Vec::new() } else { nearest(look, &is_border) });
        let round: Vec<bool> = (grid.vertices.iter())
            .map(|vertex| match vertex.role {
                Role::Node(node) => {
                    let bare = vertex.room.max == job.half_size(node) && vertex.room.min == -vertex.room.max;
                    let node = &job.problem.nodes[node.index()];
                    bare && matches!(node.outline, Outline::Ellipse(size) if size.width + 1.0 >= node.size.width)
                }
                _ => false,
            })
            .collect();
        let taller = [0, 1].map(|look| {
            [UP, DOWN].map(|side| {
                let mut taller = vec![NONE; count];
                let reach = |vertex: usize| grid.vertices[vertex].reach(side);
                let order = (0..count).map(|vertex| if look == 0 { vertex } else { count - 1 - vertex });
                for vertex in order.filter(|&vertex| grid.vertices[vertex].is_solid()) {
                    let mut other = solid[look][vertex];
                    while other != NONE && reach(other as usize) <= reach(vertex) {
                        other = taller[other as usize];
                    }
                    taller[vertex] = other;
                }
                taller
            })
        });
        Self { solid, border, taller, round }
    }
}

impl Router<'_> {
    pub(super) fn keep_clear(&self, visit: &Visit, gates: &mut Vec<Gate>) {
        for side in [UP, DOWN].into_iter().filter(|&side| visit.onward[side].is_some()) {
            for look in [0, 1] {
                self.avoid_solids(visit, side, look, gates);
                self.avoid_frames(visit, side, look, gates);
            }
        }
    }

    /// The free height on one side of the vertex's row.
    pub(super) fn headroom(&self, vertex: usize, side: usize) -> f64 {
        let [top, bottom] = self.zones[self.placed.grid.vertices[vertex].row as usize + side];
        (bottom - top).max(0.0)
    }

    fn avoid_solids(&self, visit: &Visit, side: usize, look: usize, gates: &mut Vec<Gate>) {
        let (grid, gaps) = (&self.placed.grid, self.job.gaps);
        let (sign, vertical) = ([-1.0, 1.0][look], [-1.0, 1.0][side]);
        let headroom = self.headroom(visit.vertex, side);
        let (clear_x, clear_y) =
            (0.8 * gaps.node_to_edge.min(24.0), (0.8 * gaps.node_to_edge).min(0.2 * headroom).min(16.0));
        let y = self.y(visit.vertex);
        let mut obstacle = self.obstacles.solid[look][visit.vertex];
        let mut seen = 0;
        while obstacle != NONE {
            let other = obstacle as usize;
            let (room, centre) = (grid.vertices[other].room, self.placed.x[other]);
            let face = centre + if look == 0 { room.max.x } else { room.min.x };
            let between = (visit.vertex.abs_diff(other) - 1) as f64;
            let berth = (clear_x + 0.8 * gaps.edge * between).min((face - visit.x) * sign).max(0.0);
            let near = face - sign * berth;
            if near * sign >= visit.hull[look] * sign {
                return;
            }
            let spare = (0.5 * headroom - clear_y - 1.0).max(0.0);
            let nested = self.stubs_between(visit, other, side) as f64 * NESTING_STEP;
            let reach = grid.vertices[other].reach(side) + clear_y + spare * nested / (nested + spare).max(1e-9);
            let slack = (berth.min(clear_y) - 1.0).max(0.5);
            if self.obstacles.round[other] {
                let cut = (centre - face).abs() + berth.min(clear_x);
                gates.push(Gate::beside(Point::new(near, y + vertical * reach * OCTAGON), sign, slack));
                gates.push(Gate::beside(
                    Point::new(near + sign * cut * (1.0 - OCTAGON), y + vertical * reach),
                    sign,
                    slack,
                ));
            } else {
                gates.push(Gate::beside(Point::new(near, y + vertical * reach), sign, slack));
            }
            seen += 1;
            let passes_under = visit.onward[side].is_some_and(|next| (next - centre) * sign > 0.0);
            obstacle = match passes_under && seen < NEAR_OBSTACLES {
                true => self.obstacles.solid[look][other],
                false => self.obstacles.taller[look][side][other],
            };
        }
    }

    fn stubs_between(&self, visit: &Visit, other: usize, side: usize) -> usize {
        let lists = &self.stubs.around[side];
        let own = lists.start(visit.vertex) + visit.place;
        if other > visit.vertex { lists.start(other).saturating_sub(own + 1) } else { own - lists.start(other + 1) }
    }

    fn avoid_frames(&self, visit: &Visit, side: usize, look: usize, gates: &mut Vec<Gate>) {
        let (placed, borders) = (self.placed, &self.obstacles.border[look]);
        if borders.is_empty() {
            return;
        }
        let sign = [-1.0, 1.0][look];
        let outwards =
            std::iter::successors(Some(borders[visit.vertex]), |&border| borders.get(border as usize).copied());
        let foreign = outwards.take_while(|&border| border != NONE).find_map(|border| {
            match (placed.grid.vertices[border as usize].role, look) {
                (Role::Right(cluster), 0) | (Role::Left(cluster), 1) => {
                    let holds_end = visit.homes.iter().any(|&home| placed.part.graph.nesting.contains(cluster, home));
                    (!holds_end).then_some((border as usize, cluster as usize))
                }
                _ => None,
            }
        });
        let Some((border, cluster)) = foreign else { return };
        let frame = self.lines.frame(self.number, placed, cluster);
        let between = (visit.vertex.abs_diff(border) - 1) as f64;
        let berth = (7.0 + 0.8 * self.job.gaps.edge * between).min((placed.x[border] - visit.x) * sign).max(0.0);
        let zone = self.zones[placed.grid.vertices[visit.vertex].row as usize + side];
        let spare = 0.2 * self.headroom(visit.vertex, side);
        let nested = self.stubs_between(visit, border, side) as f64 * NESTING_STEP;
        let beyond = spare + spare * nested / (nested + spare).max(1e-9);
        let y = if side == UP { frame.min.y.max(zone[DOWN]) - beyond } else { frame.max.y.min(zone[UP]) + beyond };
        gates.push(Gate::beside(Point::new(placed.x[border] - sign * berth, y), sign, berth.min(spare + 1.0)));
    }
}
