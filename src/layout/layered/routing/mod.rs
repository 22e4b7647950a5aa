//! Finds each edge a course of straight pieces. Placement has left room for all of them, so this cannot fail.

mod chains;
mod flats;
mod leads;
mod obstacles;
mod stubs;
mod taut;
mod titles;
mod tracks;

use rustc_hash::FxHashMap;

use self::obstacles::Obstacles;
use self::stubs::Stubs;
pub use self::tracks::Tracks;
use super::job::Job;
use super::placement::lines::Lines;
use super::placement::{self, Placed};
use crate::geometry::Point;
use crate::ids::NodeId;
use crate::layout::edges::sketch::{Path, Sketch};
use crate::layout::solution::Frame;
use crate::support::threads::map_all;

/// The chains that one thread routes at a time.
const BATCH: usize = 512;

pub fn route(job: &Job, parts: &[Placed], tracks: &[Tracks], lines: &Lines) -> Sketch {
    let problem = job.problem;
    let routed = map_all((0..parts.len()).collect(), problem.edges.len() > 2 * BATCH, |number| {
        let placed = &parts[number];
        let is_bare = placed.grid.vertices.len() == 1 && placed.grid.loops.is_empty();
        if is_bare { Default::default() } else { Router::new(job, number, placed, &tracks[number], lines).route_all() }
    });
    let mut sketch = Sketch {
        centres: vec![Point::default(); problem.nodes.len()],
        frames: vec![None; problem.clusters.len()],
        paths: Vec::with_capacity(problem.edges.len()),
    };
    for (placed, (paths, frames)) in parts.iter().zip(routed) {
        for (node, &vertex) in placed.part.nodes.iter().zip(&placed.grid.node_vertices) {
            let vertex = vertex as usize;
            sketch.centres[node.index()] = Point::new(placed.x[vertex], lines.lines[placed.grid.line_of(vertex)].y);
        }
        for (&cluster, frame) in placed.part.clusters[1..].iter().zip(frames) {
            sketch.frames[cluster as usize - 1] = Some(frame);
        }
        sketch.paths.extend(paths);
    }
    sketch.paths.sort_unstable_by_key(|path| path.edge);
    sketch
}

/// Routes one part.
struct Router<'a> {
    job: &'a Job<'a>,
    number: usize,
    placed: &'a Placed,
    tracks: &'a Tracks,
    lines: &'a Lines,
    /// The top and bottom of the free room above each row, and below the last.
    zones: Vec<[f64; 2]>,
    stubs: Stubs,
    obstacles: Obstacles,
    /// Where the ends that share a point meet, from their node's centre.
    shared: FxHashMap<(NodeId, u32, bool), Point>,
    /// The x of the middle of the part.
    middle: f64,
}

impl<'a> Router<'a> {
    fn new(job: &'a Job<'a>, number: usize, placed: &'a Placed, tracks: &'a Tracks, lines: &'a Lines) -> Self {
        let grid = &placed.grid;
        let between = grid.lines.windows(2).map(|pair| lines.between(pair[0], pair[1]));
        let zones = [[0.0; 2]].into_iter().chain(between).chain([[0.0; 2]]).collect();
        let (left, right) = placement::extent(grid, &placed.x, 0..placed.x.len());
        let (stubs, obstacles) = (Stubs::new(job, grid), Obstacles::new(job, grid));
        let middle = (left + right) / 2.0;
        let mut router =
            Self { job, number, placed, tracks, lines, zones, stubs, obstacles, shared: FxHashMap::default(), middle };
        router.shared = leads::shared_ends(&router);
        router
    }

    fn route_all(&self) -> (Vec<Path>, Vec<Frame>) {
        let grid = &self.placed.grid;
        let batches = map_all((0..grid.chains.len()).step_by(BATCH).collect(), grid.vertices.len() > 2000, |first| {
            let mut gates = Vec::new();
            (first..grid.chains.len().min(first + BATCH))
                .map(|chain| self.route_chain(chain, &mut gates))
                .collect::<Vec<_>>()
        });
        let mut paths: Vec<Path> = batches.into_iter().flatten().collect();
        paths.extend(grid.flats.iter().map(|flat| self.route_flat(flat)));
        paths.extend(grid.loops.iter().map(|ring| self.route_loop(ring)));
        let frames = self.frame_clusters(&mut paths);
        (paths, frames)
    }

    fn y(&self, vertex: usize) -> f64 {
        self.lines.lines[self.placed.grid.line_of(vertex)].y
    }

    fn centre(&self, vertex: usize) -> Point {
        Point::new(self.placed.x[vertex], self.y(vertex))
    }
}
