//! What is already drawn, in a hashed grid, so that a place for a label can be judged in constant time.

use rustc_hash::FxHashMap;

use crate::geometry::{Point, Rect};
use crate::ids::{EdgeId, NodeId};

/// The marks looked at in one cell. A cell with more is simply crowded.
const MOST_MARKS: usize = 48;

#[derive(Clone, Copy)]
enum Mark {
    /// Of a node, or else of a label.
    Box(Rect, Option<NodeId>),
    /// Of an edge, or else of a frame.
    Line(Point, Point, Option<EdgeId>),
}

/// What lies under a rectangle and round it.
pub struct Surroundings {
    pub boxes: u32,
    /// The area of those boxes that it covers.
    pub covered: f64,
    pub lines: u32,
    /// The distances to the nearest edge and node but its own, and to the nearest box.
    pub other_node: f64,
    pub other_edge: f64,
    pub other_box: f64,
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
        // `floor` is a call on x86-64.
        let cell = |value: f64| {
            let cells = value / self.cell;
            (cells as i32).saturating_sub(i32::from(f64::from(cells as i32) > cells))
        };
        let (left, top, right, bottom) = (cell(rect.min.x), cell(rect.min.y), cell(rect.max.x), cell(rect.max.y));
        let next =
            move |&(x, y): &(i32, i32)| if y < bottom { Some((x, y + 1)) } else { (x < right).then(|| (x + 1, top)) };
        std::iter::successors((left <= right && top <= bottom).then_some((left, top)), next)
    }

    fn marks_near(&self, rect: Rect) -> impl Iterator<Item = &Mark> {
        self.cells_of(rect).filter_map(|cell| self.cells.get(&cell)).flatten()
    }

    pub fn add_box(&mut self, rect: Rect, node: Option<NodeId>) {
        for cell in self.cells_of(rect) {
            // Boxes go first, so that no number of lines hides them.
            let marks = self.cells.entry(cell).or_default();
            marks.insert(0, Mark::Box(rect, node));
            marks.truncate(MOST_MARKS);
        }
    }

    pub fn remove_box(&mut self, rect: Rect) {
        for cell in self.cells_of(rect) {
            let Some(marks) = self.cells.get_mut(&cell) else { continue };
            if let Some(place) = marks.iter().position(|mark| matches!(*mark, Mark::Box(other, None) if other == rect))
            {
                marks.remove(place);
            }
        }
    }

    pub fn add_line(&mut self, from: Point, to: Point, edge: Option<EdgeId>) {
        let steps = (from.distance(to) / self.cell).ceil().max(1.0);
        for step in 0..steps as u32 {
            let [start, end] = [step, step + 1].map(|step| from.lerp(to, f64::from(step) / steps));
            for cell in self.cells_of(Rect::bounding([start, end])) {
                let marks = self.cells.entry(cell).or_default();
                if marks.len() < MOST_MARKS {
                    marks.push(Mark::Line(start, end, edge));
                }
            }
        }
    }

    /// Whether a line comes between two points.
    pub fn separates(&self, from: Point, to: Point) -> bool {
        let straddles = |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
        let cuts = |mark: &Mark| matches!(*mark, Mark::Line(a, b, _) if straddles([from, to], [a, b]) && straddles([a, b], [from, to]));
        self.marks_near(Rect::bounding([from, to])).any(cuts)
    }

    /// Looks `reach` beyond the rectangle, which is a label of the edge `own`, of `own_node`, or of both.
    pub fn surroundings(&self, rect: Rect, reach: f64, own: Option<EdgeId>, own_node: Option<NodeId>) -> Surroundings {
        let mut found =
            Surroundings { boxes: 0, covered: 0.0, lines: 0, other_node: reach, other_edge: reach, other_box: reach };
        let near = rect.grown(reach);
        for mark in self.marks_near(near) {
            match *mark {
                Mark::Box(other, node) => {
                    let width = other.max.x.min(rect.max.x) - other.min.x.max(rect.min.x);
                    let height = other.max.y.min(rect.max.y) - other.min.y.max(rect.min.y);
                    found.other_box = found.other_box.min((-width.min(height)).max(0.0));
                    if node.is_some() && node != own_node {
                        found.other_node = found.other_node.min(Point::new(width.min(0.0), height.min(0.0)).length());
                    }
                    if width > 0.0 && height > 0.0 {
                        (found.boxes, found.covered) = (found.boxes + 1, found.covered + width * height);
                    }
                }
                Mark::Line(from, to, edge) if Rect::bounding([from, to]).grown(1e-6).overlaps(near) => {
                    let is_nearer = || Rect::bounding([from, to]).grown(found.other_edge).overlaps(rect);
                    if edge.is_some() && edge != own && found.other_edge > 0.0 && is_nearer() {
                        let distance = rect.distance_to(from, to);
                        found.lines += u32::from(distance == 0.0);
                        found.other_edge = found.other_edge.min(distance);
                    } else {
                        found.lines += u32::from(rect.clip(from, to).is_some());
                    }
                }
                Mark::Line(..) => {}
            }
        }
        found
    }
}
