//! What a placement must keep apart, and what it would like to align.

use std::ops::Range;

use super::titles::{self, TitleRoom};
use crate::geometry::Point;
use crate::layout::edges::ports::{self, Anchor, DOWNWARDS, UPWARDS};
use crate::layout::layered::graph::Part;
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::{Chain, Course, Flat, Grid, Role, Vertex};
use crate::layout::layered::job::Job;
use crate::layout::problem::{End, Port};

/// Between a cluster's frame and what stands beside it.
pub const FRAME_GAP: f64 = 8.0;
/// Between two frames that an edge joins: an arrowhead and a shaft.
pub const JOINED_FRAME_GAP: f64 = 30.0;
/// How hard a segment pulls that has none, one or two of the ends of its edge: a bend shows more than a slant.
const STRAIGHTNESS: [f64; 3] = [4.0, 1.5, 1.0];
/// An edge within a row yields to those that would otherwise slant.
const FLAT_PULL: f64 = 0.4;
/// How much harder an edge within a group pulls.
const GROUP_PULL: f64 = 100.0;

/// `x[right] - x[left]` is at least `length`.
#[derive(Clone, Copy)]
pub struct Strut {
    pub left: u32,
    pub right: u32,
    pub length: f64,
}

/// Wants `x[lower] - x[upper]` to be `rest`.
#[derive(Clone, Copy)]
pub struct Spring {
    pub upper: u32,
    pub lower: u32,
    pub rest: f64,
    pub weight: f64,
    /// The weight of its edge alone.
    pub pull: f64,
}

pub struct Model {
    /// For each vertex, its distance from the next one of its row.
    pub spacing: Vec<f64>,
    /// Between vertices of one row that are no neighbours, or for further reasons.
    pub struts: Vec<Strut>,
    /// Between adjacent rows.
    pub springs: Vec<Spring>,
    /// Within a row.
    pub flat_springs: Vec<Spring>,
    /// For each cluster, the vertices of its two borders in its first row.
    pub frames: Vec<[u32; 2]>,
    pub titles: Vec<TitleRoom>,
}

/// For each cluster of the part, whether an edge ends at its frame.
pub fn joined_frames(job: &Job, part: &Part, grid: &Grid) -> Vec<bool> {
    let mut joined = vec![false; part.clusters.len()];
    if part.clusters.len() > 1 {
        let edges =
            grid.chains.iter().map(|chain| chain.edge).chain(part.flats.iter().copied()).map(|edge| job.edge(edge));
        for cluster in edges.flat_map(|edge| [edge.tail.cluster, edge.head.cluster]).flatten() {
            part.clusters
                .binary_search(&(cluster.index() as u32 + 1))
                .into_iter()
                .for_each(|local| joined[local] = true);
        }
    }
    joined
}

impl Model {
    pub fn new(job: &Job, part: &Part, grid: &Grid) -> Self {
        let joined = joined_frames(job, part, grid);
        let distance = |pair: &[Vertex]| {
            pair[0].room.max.x - pair[1].room.min.x + gap(job, part, &joined, [pair[0].role, pair[1].role])
        };
        let spacing =
            grid.vertices.windows(2).map(|pair| if pair[0].row == pair[1].row { distance(pair) } else { 0.0 });
        let mut frames = vec![[0; 2]; part.clusters.len()];
        for (index, vertex) in grid.vertices.iter().enumerate().rev() {
            match vertex.role {
                Role::Left(cluster) => frames[cluster as usize][0] = index as u32,
                Role::Right(cluster) => frames[cluster as usize][1] = index as u32,
                _ => {}
            }
        }
        let (struts, springs, flat_springs, titles) = Default::default();
        let mut model = Self { spacing: spacing.collect(), struts, springs, flat_springs, frames, titles };
        model.titles = titles::make_room(job, part, grid, &model.frames, &mut model.struts);
        grid.threaded().for_each(|chain| model.add_chain(job, grid, chain));
        grid.flats.iter().for_each(|flat| model.add_flat(job, grid, flat));
        model
    }

    /// All struts, those between neighbours included.
    pub fn all_struts(&self, grid: &Grid) -> impl Iterator<Item = Strut> + Clone {
        let neighbours = grid.rows().flat_map(|row| row.start..row.end.saturating_sub(1).max(row.start));
        let struts =
            neighbours.map(|left| Strut { left: left as u32, right: left as u32 + 1, length: self.spacing[left] });
        struts.chain(self.struts.iter().copied())
    }

    /// For each vertex, the first of those that must share its x: for a border, its cluster's in the first row.
    pub fn leaders(&self, grid: &Grid) -> impl Iterator<Item = u32> {
        grid.vertices.iter().zip(0..).map(|(vertex, index)| match vertex.role {
            Role::Left(cluster) => self.frames[cluster as usize][0],
            Role::Right(cluster) => self.frames[cluster as usize][1],
            _ => index,
        })
    }

    /// Of a row whose vertices touch.
    pub fn width(&self, grid: &Grid, row: Range<usize>) -> f64 {
        let ([first, .., last] | [first @ last]) = &grid.vertices[row.clone()] else { return 0.0 };
        self.spacing[row.start..row.end - 1].iter().sum::<f64>() + last.room.max.x - first.room.min.x
    }

    /// The least x of the first vertex of a stretch and the greatest of its last, as their neighbours stand.
    pub fn bounds(&self, x: &[f64], row: &Range<usize>, stretch: &Range<usize>) -> [f64; 2] {
        [
            if stretch.start > row.start {
                x[stretch.start - 1] + self.spacing[stretch.start - 1]
            } else {
                f64::NEG_INFINITY
            },
            if stretch.end < row.end { x[stretch.end] - self.spacing[stretch.end - 1] } else { f64::INFINITY },
        ]
    }

    fn add_chain(&mut self, job: &Job, grid: &Grid, chain: &Chain) {
        let (ends, stops) = (chain.ends(job), grid.stops(chain));
        let groups = ends.map(|end| job.problem.nodes[end.node.index()].group);
        let pull = job.edge(chain.edge).weight
            * if groups[UP].is_some() && groups[UP] == groups[DOWN] { GROUP_PULL } else { 1.0 };
        let offsets = [port_offset(job, ends[UP], DOWNWARDS), port_offset(job, ends[DOWN], UPWARDS)];
        for (step, pair) in stops.windows(2).enumerate() {
            let (first, last) = (step == 0, step + 2 == stops.len());
            let rest = if first { offsets[UP] } else { 0.0 } - if last { offsets[DOWN] } else { 0.0 };
            let straightness = STRAIGHTNESS[usize::from(first) + usize::from(last)];
            self.springs.push(Spring { upper: pair[0], lower: pair[1], rest, weight: pull * straightness, pull });
        }
    }

    fn add_flat(&mut self, job: &Job, grid: &Grid, flat: &Flat) {
        let (edge, [left, right]) = (job.edge(flat.edge), flat.vertices.map(|vertex| vertex as u32));
        let bodies = grid.vertices[flat.vertices[0]].room.max.x - grid.vertices[flat.vertices[1]].room.min.x;
        let label = job.half_label(flat.edge).map_or(0.0, |half| 2.0 * half.x + 16.0);
        let end_labels: f64 = [&edge.tail, &edge.head]
            .iter()
            .filter_map(|end| end.label)
            .map(|size| job.direction().size(size).width + 8.0)
            .sum();
        let arrows = if edge.invisible { 0.0 } else { edge.tail.arrow_length + edge.head.arrow_length + 8.0 };
        let length = match flat.course {
            Course::Direct(_) => {
                bodies + label.max(end_labels).max(arrows).max(job.gaps.node * f64::from(edge.min_length))
            }
            Course::Arch(..) => label,
        };
        self.struts.push(Strut { left, right, length });
        self.flat_springs.push(Spring {
            upper: left,
            lower: right,
            rest: 0.0,
            weight: FLAT_PULL * edge.weight,
            pull: FLAT_PULL * edge.weight,
        });
    }
}

/// The x, from its node's centre, at which an edge heads off.
pub fn port_offset(job: &Job, end: &End, facing: Point) -> f64 {
    if end.port == Port::default() {
        return 0.0;
    }
    match ports::detour_side(job.problem, end, facing) {
        Some(side) => side * (job.half_size(end.node).x + 17.0),
        None => Anchor::new(job.problem, end, facing, 1.0).point.x,
    }
}

fn gap(job: &Job, part: &Part, joined: &[bool], pair: [Role; 2]) -> f64 {
    let inside = |number: u32, side: f64| job.inset(part.cluster(job, number), Point::new(side, 0.0));
    let outside = |number: u32| if joined[number as usize] { JOINED_FRAME_GAP } else { FRAME_GAP };
    match pair {
        [Role::Left(a), Role::Right(b)] => inside(a, -1.0) + inside(b, 1.0),
        [Role::Left(a), _] => inside(a, -1.0),
        [_, Role::Right(b)] => inside(b, 1.0),
        [Role::Right(a), Role::Left(b)] => outside(a).max(outside(b)),
        [Role::Right(a), Role::Node(_)] | [Role::Node(_), Role::Left(a)] => outside(a),
        [Role::Right(_), _] | [_, Role::Left(_)] => FRAME_GAP,
        [Role::Node(_), Role::Node(_)] => job.gaps.node,
        [Role::Pass, Role::Pass] => job.gaps.edge,
        _ => job.gaps.node_to_edge,
    }
}
