//! Labels: plain text, records and HTML-like tables.
//!
//! A label is first measured, as a `Draft`. Once the room for it is known, it is arranged into a flat list of pieces.

mod entities;
pub mod escapes;
mod html;
mod paragraph;
pub mod record;
mod table;
mod tags;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::paragraph::Paragraph;
use self::table::Table;
pub use self::tags::attributes as tag_attributes;
use super::align::aligned;
use super::colour::Colour;
use super::contour::Contour;
use super::image::{Image, Scaling};
use super::link::Link;
use super::paint::{Fill, Pen};
use super::reader::Reader;
use crate::geometry::{Point, Rect, Size};
use crate::graph::Value;
use crate::layout::problem::Align;
use crate::text::{Font, Markup};

/// A finished label. Its pieces are placed around the origin.
#[derive(Clone, Debug, Default)]
pub struct Label {
    pub size: Size,
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Text(Run),
    Shape(Box<(Contour<'static>, Option<Pen>, Option<Fill>)>),
    Image(Arc<Image>, Rect),
    Link(Box<Region>),
}

impl Piece {
    pub fn shape(contour: Contour<'static>, pen: Option<Pen>, fill: Option<Fill>) -> Self {
        Self::Shape(Box::new((contour, pen, fill)))
    }
}

/// Text on one line, in one font.
#[derive(Clone, Debug)]
pub struct Run {
    pub text: Arc<str>,
    pub ink: Ink,
    /// On the baseline, at the start, middle or end of the text.
    pub anchor: Point,
    pub align: Align,
    pub width: f64,
}

/// A table or a cell with a link.
#[derive(Clone, Debug)]
pub struct Region {
    pub link: Link,
    pub id: Option<String>,
    pub rect: Rect,
    pub pieces: Vec<Piece>,
}

/// What text is written with.
#[derive(Clone, Debug)]
pub struct Ink {
    pub font: Arc<Font>,
    pub colour: Colour,
}

pub const FONT_SIZES: std::ops::RangeInclusive<f64> = 1.0..=10_000.0;

impl Ink {
    pub fn read(reader: &mut Reader<'_, '_>) -> Self {
        let name = reader.text("fontname").unwrap_or("Times-Roman");
        let size = reader.number("fontsize", FONT_SIZES).unwrap_or(14.0);
        let font = Arc::new(Font { face: reader.face(name), size, markup: Markup::default() });
        Self { font, colour: reader.colour("fontcolor").unwrap_or(Colour::BLACK) }
    }

    pub fn change_font(&mut self) -> &mut Font {
        Arc::make_mut(&mut self.font)
    }
}

/// The named parts of a label, where edges may end.
pub type Ports = FxHashMap<String, Rect>;

/// What arranging a label adds to.
#[derive(Default)]
pub struct Sheet {
    pub pieces: Vec<Piece>,
    pub ports: Ports,
}

/// A label, or the content of a field or cell, whose size is known.
pub enum Draft {
    Text(Paragraph),
    Table(Box<Table>),
    Image(Arc<Image>, Scaling),
}

impl Draft {
    pub fn new(value: &Value, ink: &Ink, reader: &mut Reader<'_, '_>) -> Self {
        if value.is_html {
            html::read(&value.text, ink, reader)
        } else {
            Self::Text(Paragraph::plain(&value.text, ink, reader))
        }
    }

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

impl Label {
    /// A label that stands free, and so takes just the room that it needs.
    pub fn read(name: &str, ink: &Ink, reader: &mut Reader<'_, '_>) -> Option<Self> {
        let draft = Draft::new(reader.value(name).filter(|value| !value.text.is_empty())?, ink, reader);
        let (size, mut sheet) = (draft.size(), Sheet::default());
        draft.arrange(Rect::around(Point::default(), size), Align::Centre, &mut sheet);
        Some(Self { size, pieces: sheet.pieces })
    }
}
