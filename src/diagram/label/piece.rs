//! What a finished label is made of: text, shapes, images and links.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::diagram::image::Image;
use crate::diagram::link::Link;
use crate::diagram::paint::{Fill, Pen};
use crate::diagram::reader::Reader;
use crate::geometry::{Point, Rect};
use crate::layout::problem::Align;
use crate::text::{Font, Markup};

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
