//! What every router reads of one placed component.

use crate::geometry::{Point, Rect};
use crate::layout::labels::LABEL_GAP;
use crate::layout::layered::dummies::{ChainId, Grid, Role, RowId, VertexId};
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::lines::Lines;
use crate::layout::layered::placement::{Placed, port_offset};
use crate::layout::lengths::SIDE_SHARE;
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{DOWN, LEFT, PerSide, Side, UP};
use crate::support::index::{Id, IndexVec};

/// A row's band reaches this far beyond its vertices, which leaves its labels some air.
pub const BAND_MARGIN: f64 = 2.0;
/// A component whose chains have fewer stops is routed before a second thread has got going.
const LEAST_STOPS: usize = 600;
/// Enough batches of work to keep the threads busy.
const BATCHES: usize = 16;

/// How far from the centre of a node such an arch stands, if it has so many others `inside` it.
pub fn arch_foot(half_width: f64, inside: u32) -> f64 {
    half_width * SIDE_SHARE / f64::from(1 + inside)
}

pub struct Site<'a> {
    pub job: &'a Job<'a>,
    pub placed: &'a Placed,
    pub grid: &'a Grid,
    pub lines: &'a Lines,
    pub frames: IndexVec<Scope, Rect>,
}

impl<'a> Site<'a> {
    /// `number` is that of the component.
    pub fn new(job: &'a Job<'a>, placed: &'a Placed, lines: &'a Lines, number: usize) -> Self {
        Self { job, placed, grid: &placed.grid, lines, frames: lines.frames(number, placed) }
    }

    pub fn is_worth_threads(&self) -> bool {
        self.grid.stops.entries().len() >= LEAST_STOPS
    }

    /// How many of so many things a thread takes at a time.
    pub fn batch(&self, count: usize) -> usize {
        count.div_ceil(if self.is_worth_threads() { BATCHES } else { 1 }).max(1)
    }

    #[inline]
    pub fn y(&self, vertex: VertexId) -> f64 {
        self.lines.lines[self.grid.line_of(vertex)].y
    }

    #[inline]
    pub fn centre(&self, vertex: VertexId) -> Point {
        Point::new(self.placed.x[vertex], self.y(vertex))
    }

    /// About where one end of a chain sets out from: the centre of its node, or in line with its port.
    pub fn departure(&self, chain: ChainId, end: Side) -> Point {
        let offset = port_offset(self.job, self.grid.chains[chain].ends(self.job)[end], end.opposite());
        self.centre(self.grid.ends(chain)[end]) + Point::new(offset, 0.0)
    }

    /// The x of the left or right side of what a vertex takes up.
    #[inline]
    pub fn face(&self, vertex: VertexId, side: Side) -> f64 {
        self.placed.x[vertex] + side.sign() * self.grid.vertices[vertex].span(side)
    }

    /// How far the band of the vertex's row reaches up or down.
    #[inline]
    pub fn band(&self, vertex: VertexId, side: Side) -> f64 {
        self.lines.lines[self.grid.line_of(vertex)].bodies[side] + BAND_MARGIN
    }

    /// How far edges may swing out in the row of a vertex before they meet another component.
    #[inline]
    pub fn limits(&self, vertex: VertexId) -> Option<PerSide<f64>> {
        self.placed.limits.get(self.grid.line_of(vertex) / 2 - self.placed.component.top).copied()
    }

    /// The top and bottom of the free room above or below a row; `None` beyond the first and the last.
    #[inline]
    pub fn strip(&self, row: RowId, side: Side) -> Option<PerSide<f64>> {
        let upper = if side == UP { row.index().checked_sub(1)? } else { row.index() };
        let lower = *self.grid.lines.get(upper + 1)?;
        Some(self.lines.between(self.grid.lines[RowId::new(upper)], lower))
    }

    /// The y up to which that room belongs to the row.
    #[inline]
    pub fn middle_of_strip(&self, row: RowId, side: Side) -> Option<f64> {
        self.strip(row, side).map(|[top, bottom]| top.midpoint(bottom))
    }

    pub fn label_vertex(&self, chain: ChainId) -> Option<VertexId> {
        self.job.half_label(self.grid.chains[chain].edge)?;
        self.grid.stops[chain].iter().copied().find(|&stop| self.grid.vertices[stop].role == Role::Label)
    }

    /// The side of its edge on which a label dummy has its room.
    pub fn label_side(&self, vertex: VertexId) -> Side {
        if self.grid.vertices[vertex].span(LEFT) > 0.0 { LEFT } else { LEFT.opposite() }
    }

    /// The centre of a chain's label, drawn up to the descending `line` that the edge came to take.
    pub fn label_beside(&self, chain: ChainId, line: &[Point]) -> Option<Point> {
        let (half, vertex) = (self.job.half_label(self.grid.chains[chain].edge)?, self.label_vertex(chain)?);
        let (y, sign) = (self.y(vertex), self.label_side(vertex).sign());
        let band = Rect { min: Point::new(f64::MIN, y - half.y), max: Point::new(f64::MAX, y + half.y) };
        let pieces = line.windows(2).filter_map(|pair| band.clip(pair[0], pair[1])).flatten();
        let nearest = pieces.map(|point| point.x * sign).reduce(f64::max).unwrap_or(self.placed.x[vertex] * sign);
        // A slanting edge meets a corner of the label's box, which the text leaves empty.
        let slant = line.windows(2).find(|pair| pair[1].y >= y).map_or(0.0, |pair| (pair[1] - pair[0]).unit().x.abs());
        Some(Point::new(sign * (nearest + LABEL_GAP * (1.0 - slant) + half.x), y))
    }

    /// Whether a chain runs from its head at the top to its tail.
    pub fn is_reversed(&self, chain: ChainId) -> bool {
        self.grid.chains[chain].tail == DOWN
    }
}
