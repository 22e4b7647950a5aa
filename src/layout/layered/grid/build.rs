//! Unfolds an order into a grid: every edge of a bundle gets vertices of its own, and every label its room.

use super::middle::Guesses;
use super::{Chain, Grid, Role, Vertex, flats, room};
use crate::geometry::{Point, Rect};
use crate::ids::EdgeId;
use crate::layout::edges::loops;
use crate::layout::labels::LABEL_GAP;
use crate::layout::layered::graph::Part;
use crate::layout::layered::graph::levels::{Item, Kind, UP};
use crate::layout::layered::job::Job;
use crate::layout::problem::{EdgeStyle, Port};

/// Parallel edges run this far apart if their nodes are large enough, and bow outwards if they cannot keep the least.
const PARALLEL_GAP: f64 = 12.0;
const LEAST_PARALLEL_GAP: f64 = 7.0;

/// Half the height of a label that a level of nodes can take in without growing.
const LOW_LABEL: f64 = 18.0;

pub fn build(job: &Job, part: &Part) -> Grid {
    let mut builder = Builder::new(job, part);
    builder.plan_chains();
    let mut guesses = Guesses::default();
    for level in 0..part.order.rows.len() {
        builder.push_row(2 * level, &part.order.rows[level]);
        if builder.has_middle[level] {
            let has_waist = |link: usize| builder.waists[link] == Some(builder.level_rows[level] + 1);
            let middle = guesses.middle_row(&part.graph, &part.order.rows[level..level + 2], has_waist);
            builder.push_row(2 * level + 1, &middle);
        }
    }
    builder.close_chains();
    let mut grid = builder.grid;
    flats::plan(job, part, &mut grid);
    grid
}

struct Builder<'a> {
    job: &'a Job<'a>,
    part: &'a Part,
    grid: Grid,
    rooms: Vec<Rect>,
    /// For each level: whether a row follows it, and its own row.
    has_middle: Vec<bool>,
    level_rows: Vec<u32>,
    /// For each link: its first chain, and the row in which its labels and bows lie.
    first_chains: Vec<u32>,
    waists: Vec<Option<u32>>,
}

impl<'a> Builder<'a> {
    fn new(job: &'a Job<'a>, part: &'a Part) -> Self {
        let mut grid = Grid { row_starts: vec![0], node_vertices: vec![0; part.nodes.len()], ..Grid::default() };
        let mut rooms: Vec<Rect> = part.nodes.iter().map(|&node| Rect::centred(job.half_size(node))).collect();
        let flanks = flats::flanks(job, part);
        let beside = job.direction().beside();
        let side_for_loops = |node| {
            if flanks.contains(&(node, beside > 0.0)) && !flanks.contains(&(node, beside < 0.0)) {
                -beside
            } else {
                beside
            }
        };
        let mut loops = part.loops.clone();
        let node_of = |edge: &EdgeId| job.edge(*edge).tail.node;
        loops.sort_by_key(node_of);
        for edges in loops.chunk_by(|a, b| node_of(a) == node_of(b)) {
            let (planned, room) = loops::plan(job.problem, edges, side_for_loops(node_of(&edges[0])));
            grid.loops.extend(planned);
            rooms[part.local(node_of(&edges[0]))] = room;
        }
        grid.detours = room::reserve_detours(job, part, &mut rooms);
        let has_middle = vec![false; part.order.rows.len()];
        let (level_rows, first_chains, waists) = Default::default();
        Self { job, part, grid, rooms, has_middle, level_rows, first_chains, waists }
    }

    fn link_levels(&self, link: usize) -> [usize; 2] {
        self.part.graph.links[link].ends.map(|end| self.part.order.levels[end as usize] as usize)
    }

    /// The distance between the edges of a bundle if they can run side by side; `None` if they need a waist.
    fn parallel_gap(&self, edges: &[EdgeId]) -> Option<f64> {
        let job = self.job;
        if edges.iter().any(|&edge| job.half_label(edge).is_some()) {
            return None;
        }
        if edges.len() == 1 || job.problem.settings.concentrate || job.style() == EdgeStyle::Orthogonal {
            return Some(0.0);
        }
        let ends = edges.iter().flat_map(|&edge| [&job.edge(edge).tail, &job.edge(edge).head]);
        let room = ends.map(|end| match job.half_size(end.node) {
            half if end.port == Port::default() => 1.4 * half.x.min(half.y),
            _ => 0.0,
        });
        let gap = room.fold(f64::INFINITY, f64::min) / (edges.len() - 1) as f64;
        (gap >= LEAST_PARALLEL_GAP).then_some(gap.min(PARALLEL_GAP))
    }

    fn plan_chains(&mut self) {
        let (job, part) = (self.job, self.part);
        let gaps: Vec<Option<f64>> = part.bundles.iter().map(|edges| self.parallel_gap(edges)).collect();
        for link in (0..gaps.len()).filter(|&link| gaps[link].is_none()) {
            let [upper, lower] = self.link_levels(link);
            self.has_middle[upper] |= lower == upper + 1;
        }
        let rows = self
            .has_middle
            .iter()
            .scan(0, |next, &middle| Some(std::mem::replace(next, *next + 1 + u32::from(middle))));
        self.level_rows = rows.collect();
        self.grid.chains.reserve(part.bundles.entries().len() + part.bypasses.len());
        let mut stops = 0;
        for (link, edges) in part.bundles.iter().enumerate() {
            let [upper, lower] = self.link_levels(link).map(|level| self.level_rows[level]);
            self.first_chains.push(self.grid.chains.len() as u32);
            self.waists.push(gaps[link].is_none().then(|| self.waist(link)));
            let upper_node = part.nodes[part.graph.links[link].ends[UP] as usize];
            for (place, &edge) in edges.iter().enumerate() {
                let shift = (place as f64 - (edges.len() - 1) as f64 / 2.0) * gaps[link].unwrap_or(0.0);
                let downwards = job.edge(edge).tail.node == upper_node;
                let start = stops;
                stops += lower - upper + 1;
                self.grid.chains.push(Chain {
                    edge,
                    downwards,
                    stops: start..stops,
                    shift,
                    has_parallels: edges.len() > 1,
                    bypass: false,
                });
            }
        }
        for &edge in &part.bypasses {
            let downwards = part.ends(job.edge(edge))[UP].node == job.edge(edge).tail.node;
            self.grid.chains.push(Chain {
                edge,
                downwards,
                stops: stops..stops + 2,
                shift: 0.0,
                has_parallels: false,
                bypass: true,
            });
            stops += 2;
        }
        self.grid.stops = vec![0; stops as usize];
        self.grid.vertices.reserve(part.order.size());
    }

    /// The middle of the link; a row between two levels if one is near, unless a level is just as central and high enough.
    fn waist(&self, link: usize) -> u32 {
        let [upper, lower] = self.link_levels(link);
        let middle = (upper + lower) / 2;
        let is_low = |&edge: &EdgeId| self.job.half_label(edge).is_none_or(|half| half.y <= LOW_LABEL);
        if (lower - upper).is_multiple_of(2) && self.part.bundles[link].iter().all(is_low) {
            return self.level_rows[middle];
        }
        let near = [middle, (upper + lower - 1) / 2].into_iter().find(|&level| self.has_middle[level]);
        near.map_or(self.level_rows[middle], |level| self.level_rows[level] + 1)
    }

    fn push_row(&mut self, line: usize, items: &[Item]) {
        let row = self.grid.lines.len() as u32;
        self.grid.lines.push(2 * self.part.top as usize + line);
        let mut trunk = None;
        for &item in items {
            let (role, room) = match self.part.graph.kind(item) {
                Kind::Node(node) => {
                    self.grid.node_vertices[node] = self.grid.vertices.len() as u32;
                    (Role::Node(self.part.nodes[node]), self.rooms[node])
                }
                Kind::Left(cluster) => (Role::Left(cluster), Rect::default()),
                Kind::Right(cluster) => (Role::Right(cluster), Rect::default()),
                Kind::Link(link) => {
                    self.push_link(link, row, &mut trunk);
                    continue;
                }
            };
            self.grid.vertices.push(Vertex { role, row, room });
            trunk = None;
        }
        self.grid.row_starts.push(self.grid.vertices.len() as u32);
    }

    /// `trunk` is the link of the last vertex, if concentrated edges may share that.
    fn push_link(&mut self, link: usize, row: u32, trunk: &mut Option<usize>) {
        let (job, links, edges) = (self.job, &self.part.graph.links, &self.part.bundles[link]);
        let first_row = self.level_rows[self.link_levels(link)[UP]];
        let at_waist = self.waists[link] == Some(row);
        for (place, &edge) in edges.iter().enumerate() {
            let shares_end = |other: usize| {
                (0..2).any(|end| {
                    (links[other].ends[end], links[other].ports[end]) == (links[link].ends[end], links[link].ports[end])
                })
            };
            if !at_waist && trunk.is_some_and(shares_end) {
                if let (Some(vertex), true) = (self.grid.vertices.last_mut(), *trunk != Some(link)) {
                    vertex.role = Role::Pin;
                }
            } else {
                let (role, room) = match job.half_label(edge) {
                    _ if !at_waist => (Role::Pass, Rect::default()),
                    None => (Role::Pin, Rect::default()),
                    Some(half) => {
                        let outwards = if place == 0 { -1.0 } else { 1.0 };
                        let side = if edges.len() == 2 { outwards } else { job.direction().beside() };
                        let far_corner = Point::new(side * (2.0 * half.x + LABEL_GAP), half.y);
                        (Role::Label, Rect::bounding([Point::new(0.0, -half.y), far_corner]))
                    }
                };
                self.grid.vertices.push(Vertex { role, row, room });
                *trunk = (job.problem.settings.concentrate && !at_waist).then_some(link);
            }
            let start = self.grid.chains[self.first_chains[link] as usize + place].stops.start;
            self.grid.stops[(start + row - first_row) as usize] = self.grid.vertices.len() as u32 - 1;
        }
    }

    fn close_chains(&mut self) {
        let grid = &mut self.grid;
        let links = self.part.bundles.iter().zip(&self.part.graph.links);
        let linked = links.flat_map(|(edges, link)| edges.iter().map(|_| link.ends.map(|end| end as usize)));
        let bypassing = self
            .part
            .bypasses
            .iter()
            .map(|&edge| self.part.ends(self.job.edge(edge)).map(|end| self.part.local(end.node)));
        for (chain, [upper, lower]) in grid.chains.iter().zip(linked.chain(bypassing)) {
            grid.stops[chain.stops.start as usize] = grid.node_vertices[upper];
            grid.stops[chain.stops.end as usize - 1] = grid.node_vertices[lower];
        }
    }
}
