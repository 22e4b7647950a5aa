//! The y of each line, which all components share, and the frames of the clusters.

use super::headroom::{self, Headroom};
use super::model::{self, BETWEEN_JOINED_FRAMES};
use super::placed::Placed;
use crate::geometry::{Point, Rect};
use crate::layout::layered::dummies::{RowId, VertexId};
use crate::layout::layered::job::Job;
use crate::layout::lengths::{BEND, END_GAP};
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::layout::problem::EdgeStyle;
use crate::support::index::IndexVec;
use crate::support::sorting::Sorting;

#[derive(Clone, Copy, Default)]
pub struct Line {
    pub y: f64,
    exists: bool,
    /// How far its vertices reach upwards and downwards, and how far arches and frames do.
    pub bodies: PerSide<f64>,
    reach: PerSide<f64>,
    /// The least room below it, beyond the bodies and beyond all that reaches out.
    below_bodies: f64,
    below_frames: f64,
}

/// A cluster's first and last line, and how far its frame reaches beyond them.
#[derive(Clone, Copy)]
struct Span {
    lines: PerSide<usize>,
    reach: PerSide<f64>,
}

pub struct Lines {
    pub lines: Vec<Line>,
    /// For each component.
    spans: Vec<IndexVec<Scope, Span>>,
}

impl Lines {
    /// `tracks` has, for each component, the orthogonal tracks below each of its rows.
    pub fn new<'a>(job: &Job, all: &[Placed], tracks: impl Iterator<Item = &'a IndexVec<RowId, u32>>) -> Self {
        let count = all.iter().filter_map(|placed| placed.grid.lines.last()).max().map_or(0, |last| last + 1);
        let (mut lines, mut headroom) =
            (Self { lines: vec![Line::default(); count], spans: Vec::new() }, vec![Headroom::default(); count]);
        lines.lines.iter_mut().step_by(2).for_each(|line| line.exists = true);
        for (placed, tracks) in all.iter().zip(tracks) {
            lines.measure(placed);
            headroom::measure(job, placed, tracks, &mut headroom);
        }
        lines.grant(job, &headroom);
        lines.enclose(job, all, false);
        lines.stack(job);
        if job.direction().is_sideways() && !job.nesting.is_flat() {
            lines.enclose(job, all, true);
            lines.stack(job);
        }
        lines.level_frames(job, all);
        lines
    }

    /// Sibling frames that begin or end on one line, and nearly level, are made exactly so.
    fn level_frames(&mut self, job: &Job, all: &[Placed]) {
        for side in BOTH {
            let mut frames: Vec<((Scope, usize), &mut f64)> = Vec::new();
            for (spans, placed) in self.spans.iter_mut().zip(all) {
                for (span, &cluster) in spans.iter_mut().zip(&placed.component.clusters).skip(1) {
                    frames.push(((job.nesting.parent(cluster), span.lines[side]), &mut span.reach[side]));
                }
            }
            frames.order_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(a.1)));
            for siblings in frames.chunk_by_mut(|a, b| a.0 == b.0) {
                let mut level = f64::INFINITY;
                for (_, reach) in siblings {
                    level = if level - **reach < BEND { level } else { **reach };
                    **reach = level;
                }
            }
        }
    }

    fn measure(&mut self, placed: &Placed) {
        placed.grid.lines.iter().for_each(|&line| self.lines[line].exists = true);
        for (number, (vertex, reach)) in placed.grid.reaches().enumerate() {
            let line = &mut self.lines[placed.grid.line_of(vertex)];
            line.reach = BOTH.map(|side| line.reach[side].max(reach[side]));
            if number < placed.x.len() {
                line.bodies = BOTH.map(|side| line.bodies[side].max(reach[side]));
            }
        }
    }

    /// Gives each line what it needs, and of what it wants as much as the job can spare.
    fn grant(&mut self, job: &Job, headroom: &[Headroom]) {
        let is_halved = |line: usize| line % 2 == 1 || self.lines.get(line + 1).is_some_and(|next| next.exists);
        let usual: Vec<f64> =
            (0..headroom.len()).map(|line| job.gaps.level / if is_halved(line) { 2.0 } else { 1.0 }).collect();
        let lack = |line: usize| {
            (headroom[line].wanted - job.gaps.level).max(0.0) * if usual[line] < job.gaps.level { 0.5 } else { 1.0 }
        };
        let share = (job.spare_height / (0..headroom.len()).map(lack).sum::<f64>().max(1.0)).min(1.0);
        for (number, line) in self.lines.iter_mut().enumerate() {
            line.below_bodies = headroom[number].needed.max(usual[number] + lack(number) * share).max(1.0);
            let has_tracks = job.style() == EdgeStyle::Orthogonal;
            line.below_frames = if has_tracks { headroom[number].needed } else { line.below_bodies - usual[number] };
        }
    }

    /// Works out the frames from the inside out. With `fit_titles`, each is made as long as a title beside it.
    fn enclose(&mut self, job: &Job, all: &[Placed], fit_titles: bool) {
        self.spans = all.iter().map(|placed| self.enclose_component(job, placed, fit_titles)).collect();
    }

    fn enclose_component(&mut self, job: &Job, placed: &Placed, fit_titles: bool) -> IndexVec<Scope, Span> {
        let Placed { component, grid, .. } = placed;
        let nesting = &component.graph.nesting;
        if nesting.is_flat() {
            return IndexVec::default();
        }
        let span =
            |levels: &PerSide<usize>| Span { lines: levels.map(|level| 2 * (component.top + level)), reach: [0.0; 2] };
        let mut spans: IndexVec<Scope, Span> =
            component.graph.cluster_spans(&component.order.levels).iter().map(span).collect();
        let homes: IndexVec<VertexId, Scope> = grid.homes(nesting).collect();
        let bodies = grid.reaches().take(homes.len()).map(|(vertex, reach)| (vertex, homes[vertex], reach));
        let flats = grid.flats.iter().map(|flat| {
            (flat.vertices[0], nesting.common(homes[flat.vertices[0]], homes[flat.vertices[1]]), flat.reach)
        });
        for (vertex, home, reach) in bodies.chain(flats) {
            let span = &mut spans[home];
            for side in BOTH.into_iter().filter(|&side| span.lines[side] == grid.line_of(vertex)) {
                span.reach[side] = span.reach[side].max(reach[side]);
            }
        }
        let joined = model::joined_frames(job, component, grid);
        for scope in nesting.clusters().rev() {
            let (cluster, mut span, parent) = (component.cluster(job, scope), spans[scope], nesting.parent(scope));
            span.reach = BOTH.map(|side| span.reach[side] + job.inset(&cluster, side.vertical()));
            if let Some(title) = cluster.title.filter(|_| fit_titles) {
                let length =
                    self.lines[span.lines[DOWN]].y - self.lines[span.lines[UP]].y + span.reach[UP] + span.reach[DOWN];
                span.reach = span.reach.map(|reach| reach + (title.size.width - length).max(0.0) / 2.0);
            }
            spans[scope] = span;
            for side in BOTH {
                let line = span.lines[side];
                self.lines[line].reach[side] = self.lines[line].reach[side].max(span.reach[side]);
                if spans[parent].lines[side] == line {
                    spans[parent].reach[side] = spans[parent].reach[side].max(span.reach[side]);
                }
                let above =
                    if side == DOWN { Some(line) } else { (0..line).rev().find(|&above| self.lines[above].exists) };
                if let Some(above) = above.filter(|_| joined[scope]) {
                    self.lines[above].below_frames = self.lines[above].below_frames.max(BETWEEN_JOINED_FRAMES);
                }
            }
        }
        spans
    }

    fn stack(&mut self, job: &Job) {
        let existing: Vec<usize> = (0..self.lines.len()).filter(|&line| self.lines[line].exists).collect();
        for pair in existing.windows(2) {
            let (upper, lower) = (self.lines[pair[0]], self.lines[pair[1]]);
            let reaches_out = upper.reach[DOWN] > upper.bodies[DOWN] || lower.reach[UP] > lower.bodies[UP];
            let between_frames = upper.below_frames.max(if reaches_out { END_GAP } else { 0.0 });
            let bodies = upper.bodies[DOWN] + upper.below_bodies + lower.bodies[UP];
            self.lines[pair[1]].y = upper.y + bodies.max(upper.reach[DOWN] + between_frames + lower.reach[UP]);
        }
        if job.problem.settings.equal_levels {
            let steps: Vec<f64> =
                (2..self.lines.len()).step_by(2).map(|line| self.lines[line].y - self.lines[line - 2].y).collect();
            let longest = steps.iter().copied().fold(0.0, f64::max);
            let mut added = 0.0;
            for (line, step) in self.lines.iter_mut().skip(1).zip(steps.iter().flat_map(|&step| [step; 2])) {
                added += (longest - step) / 2.0;
                line.y += added;
            }
        }
    }

    /// The free room between two lines: its top and bottom.
    pub fn between(&self, upper: usize, lower: usize) -> PerSide<f64> {
        [self.lines[upper].y + self.lines[upper].reach[DOWN], self.lines[lower].y - self.lines[lower].reach[UP]]
    }

    /// The middle of the free room above each level but the first.
    pub fn gaps(&self) -> Vec<f64> {
        let above = |line: usize| self.between(if self.lines[line - 1].exists { line - 1 } else { line - 2 }, line);
        (2..self.lines.len()).step_by(2).map(above).map(|[top, bottom]| top.midpoint(bottom)).collect()
    }

    /// Of the clusters of one component, by its number.
    pub fn frames(&self, number: usize, placed: &Placed) -> IndexVec<Scope, Rect> {
        let frame = |(span, borders): (&Span, &PerSide<VertexId>)| {
            let corner = |side: Side| {
                Point::new(placed.x[borders[side]], self.lines[span.lines[side]].y + side.sign() * span.reach[side])
            };
            Rect { min: corner(UP), max: corner(DOWN) }
        };
        self.spans[number].iter().zip(&placed.frames).map(frame).collect()
    }
}
