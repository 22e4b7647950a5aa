//! The box of a table or a cell: its size, background, border, port and link.

use super::piece::{Piece, Region, Sheet};
use crate::diagram::align::aligned;
use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::diagram::link::Link;
use crate::diagram::paint::{Fill, Pen, Style};
use crate::geometry::polygon::corners;
use crate::geometry::{Rect, Size};
use crate::layout::problem::Align;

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

    pub fn is_fixed(&self) -> bool {
        self.fixed && self.least.width > 0.0 && self.least.height > 0.0
    }

    pub fn size(&self, needed: Size) -> Size {
        if self.is_fixed() { self.least } else { needed.at_least(self.least) }
    }

    /// It fills `room`, unless its size is fixed.
    pub fn place(&self, room: Rect) -> Rect {
        if self.is_fixed() { aligned(room, self.least, self.align) } else { room }
    }

    pub fn is_too_small_for(&self, needed: Size) -> bool {
        self.size(needed).at_least(needed) != self.size(needed)
    }

    /// Adds the background, what `fill_in` puts inside the border, and the border.
    pub fn arrange(self, rect: Rect, sheet: &mut Sheet, fill_in: impl FnOnce(Rect, &mut Sheet)) {
        if let Some(port) = self.port {
            sheet.ports.add_cell(port, rect);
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
