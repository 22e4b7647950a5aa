//! Pens, fills and the `style` attribute.

use std::sync::Arc;

use super::colour::Colour;
use super::colour::list::ColourList;
use super::reader::Reader;
use super::values::leading_number;
use crate::diagnostics::{Quoted, suggestion};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub dash: Dash,
}

impl Pen {
    pub const fn plain(colour: Colour) -> Self {
        Self { colour, width: 1.0, dash: Dash::Solid }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dash {
    #[default]
    Solid,
    Dashed,
    Dotted,
}

impl Dash {
    /// The lengths of a dash and of a gap, in points.
    pub fn pattern(self) -> Option<[f64; 2]> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some([5.0, 2.0]),
            Self::Dotted => Some([1.0, 5.0]),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Fill {
    Solid(Colour),
    Gradient(Gradient),
    /// Stripes in a box, wedges in an ellipse.
    Bands(Arc<ColourList>),
}

impl Fill {
    /// The one colour, or a gradient between the first two.
    pub fn of(colours: &ColourList, angle: f64, radial: bool) -> Self {
        match colours.bands[..] {
            [(from, share), (to, _), ..] => {
                Self::Gradient(Gradient { colours: [from, to], step: colours.weighted.then_some(share), angle, radial })
            }
            _ => Self::Solid(colours.first()),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Gradient {
    pub colours: [Colour; 2],
    /// Where the first colour gives way to the second at once, if it does not fade into it.
    pub step: Option<f64>,
    /// Degrees, counter-clockwise.
    pub angle: f64,
    pub radial: bool,
}

/// The words of a `style`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub dash: Dash,
    pub line_width: Option<f64>,
    pub invisible: bool,
    pub filled: bool,
    pub radial: bool,
    pub striped: bool,
    pub wedged: bool,
    pub rounded: bool,
    pub diagonals: bool,
    pub tapered: bool,
}

const STYLE_WORDS: &str = "solid dashed dotted bold invis filled radial striped wedged rounded diagonals tapered";
const WIDEST_PEN: f64 = 1000.0;

impl Style {
    pub fn read(reader: &mut Reader<'_, '_>) -> Self {
        reader.text("style").map_or_else(Self::default, |text| Self::parse(text, reader))
    }

    pub fn parse(text: &str, reader: &mut Reader<'_, '_>) -> Self {
        let mut style = Self::default();
        let text = text.to_ascii_lowercase();
        let mut words = text.split(|c: char| c.is_whitespace() || ",()".contains(c)).filter(|word| !word.is_empty());
        while let Some(word) = words.next() {
            match word {
                "solid" => style.dash = Dash::Solid,
                "dashed" => style.dash = Dash::Dashed,
                "dotted" => style.dash = Dash::Dotted,
                "bold" => style.line_width = Some(2.0),
                "setlinewidth" => {
                    style.line_width = words.next().and_then(leading_number).map(|width| width.clamp(0.0, WIDEST_PEN));
                }
                "invis" | "invisible" => style.invisible = true,
                "filled" => style.filled = true,
                "unfilled" => style.filled = false,
                "radial" => (style.radial, style.filled) = (true, true),
                "striped" => style.striped = true,
                "wedged" => style.wedged = true,
                "rounded" => style.rounded = true,
                "diagonals" => style.diagonals = true,
                "tapered" => style.tapered = true,
                _ => reader.warn_once(word, || {
                    format!("unknown style {} is ignored{}", Quoted(word), suggestion(word, STYLE_WORDS.split(' ')))
                }),
            }
        }
        style
    }

    pub fn pen(&self, colour: Colour, reader: &mut Reader<'_, '_>) -> Pen {
        let width = reader.number("penwidth", 0.0..=WIDEST_PEN).or(self.line_width).unwrap_or(1.0);
        Pen { colour, width, dash: self.dash }
    }

    pub fn gradient_or_solid(&self, colours: ColourList, reader: &mut Reader<'_, '_>) -> Fill {
        Fill::of(&colours, reader.angle("gradientangle").unwrap_or(0.0), self.radial)
    }
}
