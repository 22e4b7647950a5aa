//! What a finished label is made of: text, shapes, images and links.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::diagram::image::Image;
use crate::diagram::link::{Link, LinkNames};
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
    /// That of the whole line, which may hold more runs.
    pub line_align: Align,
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

/// How one label is set.
#[derive(Clone, Copy)]
pub struct TextOptions<'a> {
    pub ink: &'a Ink,
    /// The width at which lines wrap, in points.
    pub wrap: Option<f64>,
    /// Whether it is the object's `label`, to which the others may refer by `\L`.
    pub is_main: bool,
}

/// The named parts of a label, where edges may end.
#[derive(Clone, Debug, Default)]
pub struct Ports {
    by_name: FxHashMap<String, Rect>,
    /// Those of tables and cells again, in lower case.
    by_folded_name: FxHashMap<String, Rect>,
}

impl Ports {
    /// Of ports with one name, the first counts.
    pub fn add_field(&mut self, name: String, rect: Rect) {
        self.by_name.entry(name).or_insert(rect);
    }

    /// Unlike a field, a cell answers to its name in any letter case.
    pub fn add_cell(&mut self, name: String, rect: Rect) {
        self.by_folded_name.entry(name.to_lowercase()).or_insert(rect);
        self.add_field(name, rect);
    }

    pub fn get(&self, name: &str) -> Option<Rect> {
        let folded = || {
            let name = name.to_lowercase();
            self.by_folded_name.get(&name).or_else(|| self.by_name.get(&name))
        };
        self.by_name.get(name).or_else(folded).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }
}

/// What arranging a label adds to.
#[derive(Default)]
pub struct Sheet {
    pub pieces: Vec<Piece>,
    pub ports: Ports,
}

/// Fills the gaps in the links of tables and cells from the table, cell or object around them.
pub fn inherit_links(pieces: &mut Vec<Piece>, names: &LinkNames, reader: &mut Reader<'_, '_>) {
    if pieces.iter().any(|piece| matches!(piece, Piece::Link(_))) {
        hand_down(pieces, &Link::stated(names, reader));
    }
}

fn hand_down(pieces: &mut Vec<Piece>, outer: &Link) {
    for piece in std::mem::take(pieces) {
        let Piece::Link(mut region) = piece else {
            pieces.push(piece);
            continue;
        };
        region.link.inherit(outer);
        hand_down(&mut region.pieces, &region.link);
        if region.link.has_effect() { pieces.push(Piece::Link(region)) } else { pieces.append(&mut region.pieces) }
    }
}
