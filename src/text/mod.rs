//! Fonts by name, and the room that text takes in them.

mod face;
#[cfg(feature = "ink")]
pub mod glyphs;
mod metrics;
mod repertoire;
mod ruler;
mod widths;
pub mod wrap;

use std::path::PathBuf;
use std::sync::Arc;

pub use face::{Face, Generic};
#[cfg(feature = "pdf")]
pub use repertoire::Repertoire;
pub use ruler::{Ruler, TextStyle};

use crate::support::folders;

/// From one baseline to the next, in ems.
pub const LINE_HEIGHT: f64 = 1.2;

/// How far the baseline lies below the middle of its line, in ems.
pub const BASELINE_DROP: f64 = 0.3;

/// How far a subscript is lowered and a superscript raised, in ems.
const SUBSCRIPT_SHIFT: f64 = 0.2;
const SUPERSCRIPT_SHIFT: f64 = -0.33;

/// Where fonts may be found, besides the built-in ones. The default is nowhere.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct FontSources {
    pub folders: Vec<PathBuf>,
    pub system: bool,
    /// The contents of font files that the caller holds in memory.
    pub supplied: Vec<Arc<[u8]>>,
}

impl FontSources {
    /// The installed fonts, with those in `DOTFONTPATH` and in a graph's `fontpath`.
    pub fn installed(fontpath: Option<&str>) -> Self {
        let lists = fontpath.map(Into::into).into_iter().chain(std::env::var_os("DOTFONTPATH"));
        Self { folders: lists.flat_map(folders::split).collect(), system: true, supplied: Vec::new() }
    }
}

/// A face at a size, with whatever markup adds to it.
#[derive(Clone, Debug)]
pub struct Font {
    pub face: Arc<Face>,
    /// In points.
    pub size: f64,
    pub markup: Markup,
}

/// What the tags of an HTML-like label ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Markup {
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub overline: bool,
    pub strike: bool,
    pub script: Option<Script>,
}

/// Text that is lowered or raised from the baseline, at its full size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    Sub,
    Super,
}

impl Font {
    pub fn is_bold(&self) -> bool {
        self.markup.bold || self.face.bold
    }

    pub fn is_italic(&self) -> bool {
        self.markup.italic || self.face.italic
    }

    #[cfg(feature = "ink")]
    pub fn style(&self) -> glyphs::Style {
        glyphs::Style { bold: self.is_bold(), italic: self.is_italic() }
    }

    /// How far the text lies below the baseline of its line, in points.
    pub fn baseline_shift(&self) -> f64 {
        self.size
            * self
                .markup
                .script
                .map_or(0.0, |script| if script == Script::Sub { SUBSCRIPT_SHIFT } else { SUPERSCRIPT_SHIFT })
    }

    fn text_style(&self) -> TextStyle<'_> {
        let Face { family, condensed, .. } = &*self.face;
        TextStyle { family, size: self.size, bold: self.is_bold(), italic: self.is_italic(), condensed: *condensed }
    }

    /// The advance of one line of text, in points.
    pub fn width(&self, text: &str) -> f64 {
        if let Some(width) = self.face.ruler.as_ref().and_then(|ruler| ruler.width(text, self.text_style())) {
            return width;
        }
        let from_tables = |text: &str| metrics::width_in_ems(text, &self.face, self.is_bold(), self.is_italic());
        #[cfg(feature = "ink")]
        if let Some(typeface) = self.face.installed.as_ref().and_then(|family| family.typeface(self.style())) {
            let width = |character: char| match typeface.glyph(character) {
                Some(glyph) => typeface.advance(glyph),
                None => from_tables(character.encode_utf8(&mut [0; 4])),
            };
            return text.chars().map(width).sum::<f64>() * self.size;
        }
        from_tables(text) * self.size
    }
}
