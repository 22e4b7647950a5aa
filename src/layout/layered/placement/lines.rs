//! The y of each line, which all parts share, and the frames of the clusters.

use super::Placed;
use super::model::{self, JOINED_FRAME_GAP};
use super::titles::TitleRoom;
use crate::geometry::{Point, Rect};
use crate::layout::edges::ports::{DOWNWARDS, UPWARDS};
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::job::Job;

/// Between a frame and the row or frame above or below it.
const FRAME_GAP: f64 = 12.0;
/// Between a title and the nodes, for edges that must go round the title.
const ROOM_UNDER_TITLE: f64 = 16.0;
/// Beside the labels at the ends of an edge.
const END_LABEL_ROOM: f64 = 14.0;
/// Between two tracks of orthogonal edges.
const TRACK_GAP: f64 = 6.0;
/// An edge is shallow if it runs this many times the gap between levels sideways. Each such edge asks for this much
/// height, up to a limit, which is lower for a part with many edges, since that is too large already.
const SHALLOW: f64 = 5.0;
const SHALLOW_GAP: f64 = 4.5;
const TALLEST_STRIP: f64 = 144.0;
const MANY_EDGES: usize = 350;

#[derive(Clone, Copy, Default)]
pub struct Line {
    pub y: f64,
    exists: bool,
    /// How far its vertices reach upwards and downwards, and how far frames do.
    bodies: [f64; 2],
    pub reach: [f64; 2],
    /// The least room below it that edges need, beyond the frames.
    wish: f64,
    /// The room below it in which its shallow edges could be told apart.
    crowding: f64,
    has_frame: [bool; 2],
}

/// A cluster's first and last line, and how far its frame reaches beyond them.
#[derive(Clone, Copy)]
struct Span {
    lines: [usize; 2],
    reach: [f64; 2],
}

pub struct Lines {
    pub lines: Vec<Line>,
    spans: Vec<Vec<Span>>,
}

impl Lines {
    /// `tracks` has, for each part, the orthogonal tracks below each of its rows.
    pub fn new(job: &Job, parts: &[Placed], tracks: &[&[u32]]) -> Self {
        let count = parts.iter().filter_map(|placed| placed.grid.lines.last()).max().map_or(0, |last| last + 1);
        let mut all = Self { lines: vec![Line::default(); count], spans: Vec::new() };
        all.lines.iter_mut().step_by(2).for_each(|line| line.exists = true);
        for (placed, tracks) in parts.iter().zip(tracks) {
            all.measure(job, placed, tracks);
        }
        all.relieve_crowding(job);
        all.enclose(job, parts, false);
        all.stack(job);
        if job.direction().is_sideways() && !job.nesting.is_flat() {
            all.enclose(job, parts, true);
            all.stack(job);
        }
        all
    }

    fn measure(&mut self, job: &Job, placed: &Placed, tracks: &[u32]) {
        let grid = &placed.grid;
        for (row, &line) in grid.rows().zip(&grid.lines) {
            let line = &mut self.lines[line];
            line.exists = true;
            for vertex in &grid.vertices[row] {
                line.bodies = [UP, DOWN].map(|side| line.bodies[side].max(vertex.reach(side)));
            }
            line.reach = line.bodies;
        }
        let mut wish = |line: usize, room: f64| self.lines[line].wish = self.lines[line].wish.max(room);
        for (&line, &tracks) in grid.lines.iter().zip(tracks).filter(|(_, tracks)| **tracks > 0) {
            wish(line, 28.0 + f64::from(tracks - 1) * TRACK_GAP);
        }
        let mut runs = Vec::new();
        for chain in grid.threaded() {
            let stops = grid.stops(chain);
            for pair in stops.windows(2) {
                let [from, to] = [pair[0], pair[1]].map(|vertex| placed.x[vertex as usize]);
                if (from - to).abs() > SHALLOW * job.gaps.level.max(18.0) {
                    let line = grid.line_of(pair[0] as usize);
                    runs.extend([(line, from.min(to) as i64, 1), (line, from.max(to) as i64, -1)]);
                }
            }
            let heights = chain.ends(job).map(|end| end.label.map_or(0.0, |size| job.direction().size(size).height));
            if heights != [0.0; 2] {
                let shared = if stops.len() == 2 { heights[UP] + heights[DOWN] } else { 0.0 };
                wish(grid.line_of(stops[0] as usize), heights[UP].max(shared) + END_LABEL_ROOM);
                wish(grid.line_of(stops[stops.len() - 2] as usize), heights[DOWN] + END_LABEL_ROOM);
            }
        }
        // Edges that run nearly level are hard to tell apart, so a strip in which many lie over each other gets taller.
        runs.sort_unstable();
        let most = if grid.chains.len() > MANY_EDGES { 0.55 * TALLEST_STRIP } else { TALLEST_STRIP };
        let mut abreast = 0;
        for (line, _, change) in runs {
            abreast += change;
            self.lines[line].crowding = self.lines[line].crowding.max((f64::from(abreast) * SHALLOW_GAP).min(most));
        }
    }

    fn relieve_crowding(&mut self, job: &Job) {
        let usual = |line: usize| {
            job.gaps.level
                / if line % 2 == 1 || self.lines.get(line + 1).is_some_and(|next| next.exists) { 2.0 } else { 1.0 }
        };
        let lacks: Vec<(f64, f64)> = (0..self.lines.len())
            .map(|line| (usual(line), (self.lines[line].crowding - usual(line)).max(0.0)))
            .collect();
        let share = (job.spare_height / lacks.iter().map(|lack| lack.1).sum::<f64>().max(1.0)).min(1.0);
        for (line, (usual, lack)) in self.lines.iter_mut().zip(lacks).filter(|(_, lack)| lack.1 * share > 0.0) {
            line.wish = line.wish.max(usual + lack * share);
        }
    }

    /// Works out the frames from the inside out. With `fit_titles`, each is made as long as a title beside it.
    fn enclose(&mut self, job: &Job, parts: &[Placed], fit_titles: bool) {
        self.spans = parts.iter().map(|placed| self.enclose_part(job, placed, fit_titles)).collect();
    }

    fn enclose_part(&mut self, job: &Job, placed: &Placed, fit_titles: bool) -> Vec<Span> {
        let Placed { part, grid, .. } = placed;
        if part.clusters.len() == 1 {
            return Vec::new();
        }
        let levels = part.graph.cluster_spans(&part.order.levels).into_iter();
        let mut spans: Vec<Span> = levels
            .map(|levels| Span { lines: levels.map(|level| 2 * (part.top + level) as usize), reach: [0.0; 2] })
            .collect();
        for ((index, vertex), inside) in grid.vertices.iter().enumerate().zip(grid.homes(&part.graph.nesting)) {
            let span = &mut spans[inside as usize];
            for side in [UP, DOWN].into_iter().filter(|&side| span.lines[side] == grid.line_of(index)) {
                span.reach[side] = span.reach[side].max(vertex.reach(side));
            }
        }
        let joined = model::joined_frames(job, part, grid);
        for number in (1..spans.len()).rev() {
            let (cluster, mut span) = (part.cluster(job, number as u32), spans[number]);

            let mut needs_approach = [joined[number]; 2];
            for (side, way) in [(UP, UPWARDS), (DOWN, DOWNWARDS)] {
                let detour = placed.titles[number] == TitleRoom::InTheWay && job.title_side(cluster) == Some(way);
                needs_approach[side] |= detour;
                span.reach[side] += job.inset(cluster, way) + if detour { ROOM_UNDER_TITLE } else { 0.0 };
            }
            if let Some(title) = cluster.title.filter(|_| fit_titles) {
                let length =
                    self.lines[span.lines[DOWN]].y - self.lines[span.lines[UP]].y + span.reach[UP] + span.reach[DOWN];
                span.reach = span.reach.map(|reach| reach + (title.size.width - length).max(0.0) / 2.0);
            }
            spans[number] = span;
            let parent = part.graph.nesting.parent(number as u32) as usize;
            for side in [UP, DOWN] {
                let line = &mut self.lines[span.lines[side]];
                line.reach[side] = line.reach[side].max(span.reach[side]);
                line.has_frame[side] = true;
                if spans[parent].lines[side] == span.lines[side] {
                    spans[parent].reach[side] = spans[parent].reach[side].max(span.reach[side]);
                }
                if let Some(above) = (span.lines[side] + 2 * side).checked_sub(2).filter(|_| needs_approach[side]) {
                    self.lines[above].wish = self.lines[above].wish.max(JOINED_FRAME_GAP);
                }
            }
        }
        spans
    }

    fn stack(&mut self, job: &Job) {
        let existing: Vec<usize> = (0..self.lines.len()).filter(|&line| self.lines[line].exists).collect();
        for pair in existing.windows(2) {
            let (upper, lower) = (self.lines[pair[0]], self.lines[pair[1]]);
            let gap = job.gaps.level * (pair[1] - pair[0]) as f64 / 2.0;
            let frame_gap = if upper.has_frame[DOWN] || lower.has_frame[UP] { FRAME_GAP } else { 0.0 };
            let bodies = upper.bodies[DOWN] + gap.max(1.0) + lower.bodies[UP];
            self.lines[pair[1]].y =
                upper.y + bodies.max(upper.reach[DOWN] + upper.wish.max(frame_gap) + lower.reach[UP]);
        }
        if job.problem.settings.equal_levels {
            let steps: Vec<f64> =
                (2..self.lines.len()).step_by(2).map(|line| self.lines[line].y - self.lines[line - 2].y).collect();
            let longest = steps.iter().copied().fold(0.0, f64::max);
            let mut added = 0.0;
            for (lines, step) in self.lines.iter_mut().skip(1).collect::<Vec<_>>().chunks_mut(2).zip(steps) {
                for line in lines {
                    added += (longest - step) / 2.0;
                    line.y += added;
                }
            }
        }
    }

    /// The free room between two lines of a part: its top and bottom.
    pub fn between(&self, upper: usize, lower: usize) -> [f64; 2] {
        [self.lines[upper].y + self.lines[upper].reach[DOWN], self.lines[lower].y - self.lines[lower].reach[UP]]
    }

    /// The middle of the free room above each level but the first.
    pub fn gaps(&self) -> Vec<f64> {
        let above = |line: usize| self.between(if self.lines[line - 1].exists { line - 1 } else { line - 2 }, line);
        (2..self.lines.len()).step_by(2).map(above).map(|[top, bottom]| (top + bottom) / 2.0).collect()
    }

    pub fn frame(&self, part: usize, placed: &Placed, cluster: usize) -> Rect {
        let [left, right] = placed.frames[cluster].map(|border| placed.x[border as usize]);
        let Span { lines, reach } = self.spans[part][cluster];
        Rect {
            min: Point::new(left, self.lines[lines[UP]].y - reach[UP]),
            max: Point::new(right, self.lines[lines[DOWN]].y + reach[DOWN]),
        }
    }
}
