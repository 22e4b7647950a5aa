//! Sizes and arranges the tables of HTML-like labels. Pairs hold what goes across first, then what goes down.

use std::ops::Range;
use std::sync::Arc;

use super::panel::Panel;
use super::paragraph::Paragraph;
use super::piece::{Piece, Sheet};
use crate::diagram::align::aligned;
use crate::diagram::contour::Contour;
use crate::diagram::image::{Image, Scaling};
use crate::diagram::paint::Pen;
use crate::geometry::{Point, Rect, Size};
use crate::layout::problem::Align;
use crate::support::sorting::Sorting;

/// A label, or the content of a field or cell, whose size is known.
pub enum Draft {
    Text(Paragraph),
    Table(Box<Table>),
    Image(Arc<Image>, Scaling),
}

impl Draft {
    pub fn size(&self) -> Size {
        match self {
            Self::Text(paragraph) => paragraph.size(),
            Self::Table(table) => table.size(),
            Self::Image(image, _) => image.size,
        }
    }

    /// Lines that are not centred go to the sides of `room`. All else keeps its size.
    pub fn arrange(self, room: Rect, vertical: Align, sheet: &mut Sheet) {
        let rect = aligned(room, self.size(), [Align::Centre, vertical]);
        match self {
            Self::Text(paragraph) if paragraph.is_html => paragraph.arrange(rect, Align::Centre, sheet),
            Self::Text(paragraph) => {
                let size = Size::new(room.size().width.max(rect.size().width), rect.size().height);
                paragraph.arrange(Rect::around(rect.centre(), size), Align::Centre, sheet);
            }
            Self::Table(table) => table.arrange(rect, sheet),
            Self::Image(image, _) => sheet.pieces.push(Piece::Image(image, rect)),
        }
    }
}

pub struct Cell {
    pub panel: Panel,
    pub content: Draft,
    pub spans: [usize; 2],
    pub padding: f64,
    /// For lines that state none.
    pub line_align: Option<Align>,
    /// Whether lines are aligned to the sides of the cell, rather than of the text.
    pub justify: bool,
    pub rule_after: bool,
    pub rule_below: bool,
}

pub struct Table {
    panel: Panel,
    spacing: f64,
    /// Each with the columns and the rows that it covers.
    cells: Vec<(Cell, [Range<usize>; 2])>,
    /// The least widths of the columns and heights of the rows.
    tracks: [Vec<f64>; 2],
    /// What the tracks, the gaps and the border add up to.
    needed: Size,
}

impl Cell {
    fn needed(&self) -> Size {
        let margins = 2.0 * (self.padding + self.panel.pen.width);
        self.content.size().plus(Size::new(margins, margins))
    }

    pub fn overflows(&self) -> bool {
        let can_shrink = matches!(self.content, Draft::Image(..)) || self.content.size() == Size::default();
        !can_shrink && self.panel.is_too_small_for(self.needed())
    }

    fn arrange(self, room: Rect, sheet: &mut Sheet) {
        let (align, rect) = (self.panel.align, self.panel.place(room));
        self.panel.arrange(rect, sheet, |inside, sheet| {
            let inside = Rect::around(inside.centre(), inside.grown(-self.padding).size().at_least(Size::default()));
            match self.content {
                Draft::Text(paragraph) => {
                    let size =
                        paragraph.size().at_least(Size::new(if self.justify { inside.size().width } else { 0.0 }, 0.0));
                    paragraph.arrange(aligned(inside, size, align), self.line_align.unwrap_or_default(), sheet);
                }
                Draft::Table(table) => table.arrange(inside, sheet),
                Draft::Image(image, scaling) => {
                    let rect = image.place(inside, scaling, align);
                    sheet.pieces.push(Piece::Image(image, rect));
                }
            }
        });
    }
}

impl Table {
    pub fn new(panel: Panel, spacing: f64, rows: Vec<Vec<Cell>>) -> Self {
        let cells = assign_slots(rows);
        let sizes: Vec<Size> = cells.iter().map(|(cell, _)| cell.panel.size(cell.needed())).collect();
        let tracks = [0, 1].map(|axis| {
            let demands =
                cells.iter().zip(&sizes).map(|((_, slot), size)| (slot[axis].clone(), [size.width, size.height][axis]));
            track_lengths(demands.collect(), spacing)
        });
        let total = |lengths: &[f64]| {
            lengths.iter().map(|length| length + spacing).sum::<f64>() + spacing + 2.0 * panel.pen.width
        };
        Self { needed: Size::new(total(&tracks[0]), total(&tracks[1])), panel, spacing, cells, tracks }
    }

    pub fn size(&self) -> Size {
        self.panel.size(self.needed)
    }

    pub fn overflows(&self) -> bool {
        self.panel.is_too_small_for(self.needed)
    }

    pub fn arrange(self, room: Rect, sheet: &mut Sheet) {
        let (spacing, rule_pen) = (self.spacing, Pen::plain(self.panel.pen.colour));
        let into_border = self.panel.pen.width.min(1.0);
        let rect = self.panel.place(room);
        self.panel.arrange(rect, sheet, |inside, sheet| {
            let lefts = track_starts(&self.tracks[0], inside.min.x..inside.max.x, spacing);
            let tops = track_starts(&self.tracks[1], inside.min.y..inside.max.y, spacing);
            // Rules run midway between cells, and on to the border.
            let between = |starts: &[f64], track: usize| match track {
                0 => starts[0] - spacing - into_border,
                _ if track == starts.len() - 1 => starts[track] + into_border,
                _ => starts[track] - spacing / 2.0,
            };
            let crossing = |column, row| Point::new(between(&lefts, column), between(&tops, row));
            let mut rules = Vec::new();
            for (cell, [columns, rows]) in self.cells {
                if cell.rule_after && columns.end < self.tracks[0].len() {
                    rules.push(vec![crossing(columns.end, rows.start), crossing(columns.end, rows.end)]);
                }
                if cell.rule_below && rows.end < self.tracks[1].len() {
                    rules.push(vec![crossing(columns.start, rows.end), crossing(columns.end, rows.end)]);
                }
                let max = Point::new(lefts[columns.end] - spacing, tops[rows.end] - spacing);
                cell.arrange(Rect { min: Point::new(lefts[columns.start], tops[rows.start]), max }, sheet);
            }
            sheet
                .pieces
                .extend(rules.into_iter().map(|rule| Piece::shape(Contour::Polyline(rule), Some(rule_pen), None)));
        });
    }
}

/// Gives each cell the first columns of its row that no cell from above reaches into.
fn assign_slots(rows: Vec<Vec<Cell>>) -> Vec<(Cell, [Range<usize>; 2])> {
    let mut first_free_row: Vec<usize> = Vec::new();
    let mut cells = Vec::with_capacity(rows.iter().map(Vec::len).sum());
    for (row, row_cells) in rows.into_iter().enumerate() {
        let mut column = 0;
        for cell in row_cells {
            let [across, down] = cell.spans;
            let mut free = 0;
            while free < across {
                let taken = first_free_row.get(column + free).is_some_and(|&first| first > row);
                (column, free) = if taken { (column + free + 1, 0) } else { (column, free + 1) };
            }
            first_free_row.resize(first_free_row.len().max(column + across), 0);
            first_free_row[column..column + across].fill(row + down);
            cells.push((cell, [column..column + across, row..row + down]));
            column += across;
        }
    }
    cells
}

/// Narrow spans are met first, and what a wider one still lacks is shared equally among its tracks.
fn track_lengths(mut demands: Vec<(Range<usize>, f64)>, spacing: f64) -> Vec<f64> {
    demands.order_by_key(|(span, _)| span.len());
    let mut lengths = vec![0.0; demands.iter().map(|(span, _)| span.end).max().unwrap_or(0)];
    for (span, length) in demands {
        let tracks = &mut lengths[span];
        let lacking = length - tracks.iter().sum::<f64>() - spacing * (tracks.len() - 1) as f64;
        let each = lacking.max(0.0) / tracks.len() as f64;
        tracks.iter_mut().for_each(|track| *track += each);
    }
    lengths
}

/// Where each track starts, and where one more would. Room to spare is shared equally.
fn track_starts(lengths: &[f64], room: Range<f64>, spacing: f64) -> Vec<f64> {
    let needed = lengths.iter().map(|length| length + spacing).sum::<f64>() + spacing;
    let extra = (room.end - room.start - needed).max(0.0) / lengths.len() as f64;
    let mut starts = vec![room.start + spacing];
    for (track, length) in lengths.iter().enumerate() {
        starts.push(starts[track] + length + extra + spacing);
    }
    starts
}
