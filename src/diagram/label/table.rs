//! Sizes and arranges the tables of HTML-like labels. Pairs hold what goes across first, then what goes down.

use std::ops::Range;

use super::{Draft, Piece, Region, Sheet};
use crate::diagram::align::aligned;
use crate::diagram::colour::Colour;
use crate::diagram::contour::{Contour, corners};
use crate::diagram::link::Link;
use crate::diagram::paint::{Fill, Pen, Style};
use crate::geometry::{Point, Rect, Size};
use crate::layout::problem::Align;

/// The box of a table or a cell.
pub struct Panel {
    /// The border's.
    pub pen: Pen,
    /// Which of the top, left, bottom and right have a border.
    pub sides: [bool; 4],
    pub fill: Option<Fill>,
    pub style: Style,
    pub least: Size,
    /// Whether `least` is also the most.
    pub fixed: bool,
    pub align: [Align; 2],
    pub port: Option<String>,
    pub id: Option<String>,
    pub link: Option<Box<Link>>,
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

impl Panel {
    pub fn new(border: f64, colour: Colour) -> Self {
        Self {
            pen: Pen { width: border, ..Pen::plain(colour) },
            sides: [true; 4],
            fill: None,
            style: Style::default(),
            least: Size::default(),
            fixed: false,
            align: Default::default(),
            port: None,
            id: None,
            link: None,
        }
    }

    fn is_fixed(&self) -> bool {
        self.fixed && self.least.width > 0.0 && self.least.height > 0.0
    }

    fn size(&self, needed: Size) -> Size {
        if self.is_fixed() { self.least } else { needed.at_least(self.least) }
    }

    fn is_too_small_for(&self, needed: Size) -> bool {
        self.size(needed).at_least(needed) != self.size(needed)
    }

    /// Adds the background, what `fill_in` puts inside the border, and the border.
    fn arrange(self, rect: Rect, sheet: &mut Sheet, fill_in: impl FnOnce(Rect, &mut Sheet)) {
        if let Some(port) = &self.port {
            sheet.ports.entry(port.clone()).or_insert(rect);
        }
        let first_piece = sheet.pieces.len();
        let border = if self.pen.width > 1.0 { rect.grown(-self.pen.width / 2.0) } else { rect };
        if let Some(fill) = self.fill {
            let background = Contour::rectangle(if self.style.rounded { border } else { rect }, self.style.rounded);
            sheet.pieces.push(Piece::shape(background, None, Some(fill)));
        }
        fill_in(rect.grown(-self.pen.width), sheet);
        if self.pen.width > 0.0 {
            let contours = border_contours(border, self.sides, self.style.rounded);
            sheet.pieces.extend(contours.into_iter().map(|contour| Piece::shape(contour, Some(self.pen), None)));
        }
        if self.style.invisible {
            sheet.pieces.truncate(first_piece);
        } else if let Some(link) = self.link {
            let pieces = sheet.pieces.split_off(first_piece);
            sheet.pieces.push(Piece::Link(Box::new(Region { link: *link, id: self.id, rect, pieces })));
        }
    }
}

/// Sides that meet are one line, so that their corner is filled.
fn border_contours(rect: Rect, sides: [bool; 4], rounded: bool) -> Vec<Contour<'static>> {
    if rounded || sides == [true; 4] || sides == [false; 4] {
        return vec![Contour::rectangle(rect, rounded)];
    }
    let corners = corners(rect);
    let starts = (0..4).filter(|&side| sides[side] && !sides[(side + 3) % 4]);
    let stretch = |start: usize| {
        let length = (start..).take_while(|side| sides[side % 4]).count();
        Contour::Polyline((start..=start + length).map(|corner| corners[corner % 4]).collect())
    };
    starts.map(stretch).collect()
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
        let align = self.panel.align;
        self.panel.arrange(room, sheet, |inside, sheet| {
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
        let rect = if self.panel.is_fixed() { aligned(room, self.panel.least, self.panel.align) } else { room };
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
    demands.sort_by_key(|(span, _)| span.len());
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
