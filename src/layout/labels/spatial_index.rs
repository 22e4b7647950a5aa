//! What is already drawn, in a hashed grid, so that a place for a label can be judged in constant time.

use rustc_hash::FxHashMap;

use crate::geometry::{Point, Rect};

/// The marks looked at in one cell. A cell with more is simply crowded.
const MOST_MARKS: usize = 48;
/// What covering a node or label costs at the least, and what covering a line does, in points of distance.
const COVERING_BOX: f64 = 1000.0;
const COVERING_LINE: f64 = 60.0;

#[derive(Clone, Copy)]
enum Mark {
    Box(Rect),
    Line(Point, Point),
}

pub struct SpatialIndex {
    cell: f64,
    cells: FxHashMap<(i32, i32), Vec<Mark>>,
}

impl SpatialIndex {
    pub fn new(cell: f64) -> Self {
        Self { cell, cells: FxHashMap::default() }
    }

    fn cells_of(&self, rect: Rect) -> impl Iterator<Item = (i32, i32)> + use<> {
        let [left, top, right, bottom] =
            [rect.min.x, rect.min.y, rect.max.x, rect.max.y].map(|value| (value / self.cell).floor() as i32);
        (left..=right).flat_map(move |x| (top..=bottom).map(move |y| (x, y)))
    }

    pub fn add_box(&mut self, rect: Rect) {
        for cell in self.cells_of(rect) {
            // Boxes go first, so that no number of lines hides them.
            let marks = self.cells.entry(cell).or_default();
            marks.insert(0, Mark::Box(rect));
            marks.truncate(MOST_MARKS);
        }
    }

    pub fn add_line(&mut self, from: Point, to: Point) {
        let steps = (from.distance(to) / self.cell).ceil().max(1.0);
        for step in 0..steps as usize {
            let [start, end] = [step, step + 1].map(|step| from.lerp(to, step as f64 / steps));
            for cell in self.cells_of(Rect::bounding([start, end])) {
                let marks = self.cells.entry(cell).or_default();
                if marks.len() < MOST_MARKS {
                    marks.push(Mark::Line(start, end));
                }
            }
        }
    }

    /// What the lines cost that come between a label and the point that it belongs to.
    pub fn cost_between(&self, from: Point, to: Point) -> f64 {
        let straddles = |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
        let cuts = |mark: &Mark| matches!(*mark, Mark::Line(a, b) if straddles([from, to], [a, b]) && straddles([a, b], [from, to]));
        let mut marks = self.cells_of(Rect::bounding([from, to])).filter_map(|cell| self.cells.get(&cell)).flatten();
        if marks.any(cuts) { COVERING_LINE } else { 0.0 }
    }

    /// Whether `rect` covers a box, and what all that it covers costs.
    pub fn cost(&self, rect: Rect) -> (bool, f64) {
        let (mut covered, mut lines) = (0.0, 0);
        for mark in self.cells_of(rect).filter_map(|cell| self.cells.get(&cell)).flatten() {
            match *mark {
                Mark::Box(other) if other.overlaps(rect) => {
                    let width = other.max.x.min(rect.max.x) - other.min.x.max(rect.min.x);
                    covered += COVERING_BOX + width * (other.max.y.min(rect.max.y) - other.min.y.max(rect.min.y));
                }
                Mark::Line(from, to) => lines += u32::from(rect.clip(from, to).is_some()),
                Mark::Box(_) => {}
            }
        }
        (covered > 0.0, covered + COVERING_LINE * f64::from(lines).sqrt())
    }
}
