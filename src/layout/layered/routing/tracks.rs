//! Orthogonal edges: straight down through the rows, and sideways on tracks between them.
//!
//! Sander, "A fast heuristic for hierarchical Manhattan layout" (1995). Edges that go the same way take tracks in the
//! order in which they start, which crosses only those that the order of the rows makes cross.

use super::Router;
use super::leads::Lead;
use super::stubs::Stubs;
use crate::geometry::Point;
use crate::layout::edges::sketch::Corner;
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::{Grid, Role};
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::Placed;
use crate::layout::problem::{EdgeStyle, Outline, Port};
use crate::support::isotonic::Isotonic;

/// Between two upright pieces.
const LEAST_APART: f64 = 4.0;
/// Between a row and the nearest track: room for an arrowhead.
const MARGIN: f64 = 14.0;
const WIDEST_TRACK_GAP: f64 = 12.0;
/// So great that an edge which can run straight yields only to another such.
const STRAIGHT_WEIGHT: f64 = 1e6;

/// Empty unless edges are orthogonal.
#[derive(Default)]
pub struct Tracks {
    /// For each stop of each chain: its x, and the track to the next stop among how many.
    x: Vec<f64>,
    taken: Vec<(u32, u32)>,
    /// For each chain's ends that have no port: their x from the node's centre.
    offsets: Vec<[Option<f64>; 2]>,
    line: Isotonic,
    /// Below each row.
    pub counts: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Run {
    stop: usize,
    from: f64,
    to: f64,
}

impl Tracks {
    pub fn of_all(job: &Job, parts: &[Placed]) -> Vec<Self> {
        parts.iter().map(|placed| Self::new(job, placed)).collect()
    }

    fn new(job: &Job, placed: &Placed) -> Self {
        let grid = &placed.grid;
        if job.style() != EdgeStyle::Orthogonal || grid.chains.is_empty() {
            return Self::default();
        }
        let stubs = Stubs::new(job, grid);
        let x: Vec<f64> =
            grid.chains.iter().flat_map(|chain| grid.stops(chain)).map(|&vertex| placed.x[vertex as usize]).collect();
        let offsets = vec![[None; 2]; grid.chains.len()];
        let mut tracks = Self { taken: vec![(0, 1); x.len()], x, offsets, ..Self::default() };
        for (row, vertices) in grid.rows().enumerate() {
            vertices.clone().for_each(|vertex| tracks.spread(job, placed, &stubs, vertex, DOWN));
            if row + 1 < grid.lines.len() {
                grid.row(row + 1).for_each(|vertex| tracks.spread(job, placed, &stubs, vertex, UP));
            }
            let chains =
                vertices.flat_map(|vertex| &stubs.around[DOWN][vertex]).map(|stub| &grid.chains[stub.chain as usize]);
            let stops = chains.filter(|chain| !chain.bypass).map(|chain| {
                chain.stops.start as usize + row - grid.vertices[grid.stops(chain)[0] as usize].row as usize
            });
            let runs = stops.map(|stop| Run { stop, from: tracks.x[stop], to: tracks.x[stop + 1] });
            let runs = runs.filter(|run| (run.from - run.to).abs() > 0.01).collect();
            let count = tracks.assign(runs);
            tracks.counts.push(count);
        }
        tracks
    }

    pub fn end_offset(&self, chain: usize, end: usize) -> Option<f64> {
        self.offsets.get(chain)?[end]
    }

    /// Spaces the edges on one side of a node, letting those that can run straight do so.
    fn spread(&mut self, job: &Job, placed: &Placed, all: &Stubs, vertex: usize, side: usize) {
        let (grid, centre, end) = (&placed.grid, placed.x[vertex], 1 - side);
        let stubs = &all.around[side][vertex];
        if !grid.vertices[vertex].is_node() || stubs.is_empty() {
            return;
        }
        let reach = mouth(job, grid, vertex);
        let step = 2.0 * reach / (stubs.len() + 1) as f64;
        self.line.clear();
        for (place, stub) in stubs.iter().enumerate() {
            let (chain, next) = (&grid.chains[stub.chain as usize], stub.next as usize);
            let opposite = match side {
                UP => [self.x[chain.stops.end as usize - 2] - centre; 2],
                _ => [-1.0, 1.0].map(|sign| placed.x[next] + sign * mouth(job, grid, next) - centre),
            };
            let (left, right) = (opposite[0].max(-reach), opposite[1].min(reach));
            let (wish, weight) = if left <= right {
                ((left + right) / 2.0, STRAIGHT_WEIGHT)
            } else {
                (step * (place + 1) as f64 - reach, 1.0)
            };
            self.line.push(step.min(WIDEST_TRACK_GAP), wish, weight);
        }
        for (stub, spaced) in stubs.iter().zip(self.line.places([-reach, reach])) {
            let chain = &grid.chains[stub.chain as usize];
            let offset = if chain.ends(job)[end].port == Port::default() {
                *self.offsets[stub.chain as usize][end].insert(spaced)
            } else {
                let lean = all.lean(job, placed, stub.chain as usize, end, None);
                Lead::new(job, grid, (chain.edge, chain.is_head(end)), side, lean).last().x
            };
            self.x[if end == UP { chain.stops.start } else { chain.stops.end - 1 } as usize] = centre + offset;
        }
    }

    /// Gives the runs of one strip their tracks, and says how many it takes.
    fn assign(&mut self, mut runs: Vec<Run>) -> u32 {
        runs.sort_by(|a, b| a.from.min(a.to).total_cmp(&b.from.min(b.to)));
        let mut most = 0;
        let mut rest = &mut runs[..];
        while let Some(first) = rest.first() {
            let mut right = first.from.max(first.to);
            let overlapping = rest.iter().take_while(|run| {
                let overlaps = run.from.min(run.to) < right + LEAST_APART / 2.0;
                right = right.max(run.from.max(run.to));
                overlaps
            });
            let (group, later) = rest.split_at_mut(overlapping.count());
            // A run that starts where another ends must lie above it, or their upright pieces would share a line.
            let clashes = |sign: f64| {
                let mut ends: Vec<f64> =
                    group.iter().filter(|run| (run.to - run.from) * sign > 0.0).map(|run| run.to).collect();
                ends.sort_by(f64::total_cmp);
                let ends_near =
                    |x: f64| ends.get(ends.partition_point(|&end| end < x - 2.0)).is_some_and(|&end| end < x + 2.0);
                group.iter().filter(|run| (run.to - run.from) * sign < 0.0 && ends_near(run.from)).count()
            };
            let upper = if clashes(1.0) <= clashes(-1.0) { 1.0 } else { -1.0 };
            let count = [upper, -upper].into_iter().fold(0, |first, sign| self.stack(group, sign, first));
            group.iter().for_each(|run| self.taken[run.stop].1 = count);
            (most, rest) = (most.max(count), later);
        }
        most
    }

    /// Stacks the runs that go the way of `sign`, from track `first` on. Gives the next free track.
    fn stack(&mut self, group: &mut [Run], sign: f64, first: u32) -> u32 {
        group.sort_by(|a, b| (sign * b.from).total_cmp(&(sign * a.from)).then((sign * b.to).total_cmp(&(sign * a.to))));
        let mut below: Vec<(f64, u32)> = Vec::new();
        let mut free = first;
        for run in group.iter().filter(|run| (run.to - run.from) * sign > 0.0) {
            let mut track = first;
            while let Some((_, taken)) = below.pop_if(|(from, _)| *from < sign * run.to + LEAST_APART / 2.0) {
                track = track.max(taken + 1);
            }
            below.push((sign * run.from, track));
            self.taken[run.stop].0 = track;
            free = free.max(track + 1);
        }
        free
    }
}

/// How far from the vertex's centre edges may leave it.
fn mouth(job: &Job, grid: &Grid, vertex: usize) -> f64 {
    let Role::Node(node) = grid.vertices[vertex].role else { return 0.0 };
    job.half_size(node).x * if matches!(job.problem.nodes[node.index()].outline, Outline::Box) { 0.85 } else { 0.65 }
}

impl Router<'_> {
    /// Appends the corners between the leads.
    pub(super) fn square(&self, number: usize, leads: &[Lead; 2], corners: &mut Vec<Corner>) {
        let grid = &self.placed.grid;
        let chain = &grid.chains[number];
        let stops = grid.stops(chain);
        let row = |stop: usize| grid.vertices[stops[stop] as usize].row as usize;
        let mut run = |zone: usize, (track, count): (u32, u32), from: f64, to: f64| {
            let [top, bottom] = self.zones[zone];
            let step = ((bottom - top - 2.0 * MARGIN) / f64::from(count.max(2) - 1)).clamp(0.0, WIDEST_TRACK_GAP);
            let y = (top + bottom) / 2.0 + (f64::from(track) - f64::from(count - 1) / 2.0) * step;
            if (from - to).abs() > 0.01 {
                corners.extend([from, to].map(|x| Corner::sharp(Point::new(x, y))));
            }
        };
        if let Some(lane) = self.lane(number) {
            run(row(0) + 1, (0, 1), leads[UP].last().x, lane);
            return run(row(1), (0, 1), lane, leads[DOWN].last().x);
        }
        for (step, stop) in (chain.stops.start as usize..chain.stops.end as usize - 1).enumerate() {
            run(row(step) + 1, self.tracks.taken[stop], self.tracks.x[stop], self.tracks.x[stop + 1]);
        }
    }
}
