//! Labels: plain text, records and HTML-like tables.
//!
//! A label is first measured, as a `Draft`. Once the room for it is known, it is arranged into a flat list of pieces.

pub mod census;
mod html;
mod panel;
mod paragraph;
mod piece;
pub mod record;
mod table;
#[cfg(test)]
mod tests;

use self::paragraph::Paragraph;
pub use self::piece::{FONT_SIZES, Ink, Piece, Ports, Run, Sheet, TextOptions, inherit_links};
pub use self::table::Draft;
use super::link::LinkNames;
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
pub fn measure(value: &Value, options: TextOptions<'_>, reader: &mut Reader<'_, '_>) -> Draft {
    if value.is_html {
        html::read(&value.text, options, reader)
    } else {
        Draft::Text(Paragraph::plain(&value.text, options, reader))
    }
}

impl Label {
    /// The label `names.label`, which stands free, and so takes just the room that it needs.
    pub fn read(names: &LinkNames, ink: &Ink, reader: &mut Reader<'_, '_>) -> Option<Self> {
        let value = reader.value(names.label).filter(|value| !value.text.is_empty())?;
        let options = TextOptions { ink, wrap: reader.wrap_width(), is_main: names.label == "label" };
        let draft = measure(value, options, reader);
        let (size, mut sheet) = (draft.size(), Sheet::default());
        draft.arrange(Rect::around(Point::default(), size), Align::Centre, &mut sheet);
        inherit_links(&mut sheet.pieces, names, reader);
        Some(Self { size, pieces: sheet.pieces })
    }
}
