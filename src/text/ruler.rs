//! Widths from the caller, who knows the fonts that will paint the text.

use std::fmt;
use std::sync::Arc;

use crate::limits::LONGEST_LENGTH;

/// The font of a text that [`Engine::measure_text`](crate::Engine::measure_text) is asked about.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextStyle<'a> {
    /// As `font-family` has it in SVG. It may be a list with commas.
    pub family: &'a str,
    /// In points.
    pub size: f64,
    /// Whether the name of the font or a tag asks for bold.
    pub bold: bool,
    /// Whether either asks for italics.
    pub italic: bool,
    /// Whether the name asks for a narrow face.
    pub condensed: bool,
}

type Measure = dyn Fn(&str, TextStyle<'_>) -> Option<f64> + Send + Sync;

#[derive(Clone)]
pub struct Ruler(pub Arc<Measure>);

impl Ruler {
    /// In points; `None` if the caller has no answer, or one that is no length.
    pub fn width(&self, text: &str, style: TextStyle<'_>) -> Option<f64> {
        (self.0)(text, style).filter(|width| (0.0..=LONGEST_LENGTH).contains(width))
    }
}

impl fmt::Debug for Ruler {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Ruler")
    }
}
