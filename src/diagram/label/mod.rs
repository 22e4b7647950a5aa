//! Labels: plain text, records and HTML-like tables.
//!
//! A label is first measured, as a `Draft`. Once the room for it is known, it is arranged into a flat list of pieces.

mod html;
mod panel;
mod paragraph;
mod piece;
pub mod record;
mod table;

use self::paragraph::Paragraph;
pub use self::piece::{FONT_SIZES, Ink, Piece, Ports, Run, Sheet};
pub use self::table::Draft;
use super::reader::Reader;
use crate::geometry::{Point, Rect, Size};
use crate::graph::Value;
use crate::layout::problem::Align;

/// A finished label. Its pieces are placed around the origin.
#[derive(Clone, Debug, Default)]
pub struct Label {
    pub size: Size,
    pub pieces: Vec<Piece>,
}

/// Measures a label of text or of HTML-like markup.
pub fn measure(value: &Value, ink: &Ink, reader: &mut Reader<'_, '_>) -> Draft {
    if value.is_html {
        html::read(&value.text, ink, reader)
    } else {
        Draft::Text(Paragraph::plain(&value.text, ink, reader))
    }
}

impl Label {
    /// A label that stands free, and so takes just the room that it needs.
    pub fn read(name: &str, ink: &Ink, reader: &mut Reader<'_, '_>) -> Option<Self> {
        let draft = measure(reader.value(name).filter(|value| !value.text.is_empty())?, ink, reader);
        let (size, mut sheet) = (draft.size(), Sheet::default());
        draft.arrange(Rect::around(Point::default(), size), Align::Centre, &mut sheet);
        Some(Self { size, pieces: sheet.pieces })
    }
}
