//! Pens, fills and the `style` attribute.

use std::sync::Arc;

use super::colour::Colour;
use super::reader::{Reader, leading_number};
use crate::diagnostics::{Quoted, suggestion};
use crate::limits;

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

#[derive(Clone, Copy, Debug)]
pub struct Gradient {
    pub colours: [Colour; 2],
    /// Where the first colour gives way to the second at once, if it does not fade into it.
    pub step: Option<f64>,
    /// Degrees, counter-clockwise.
    pub angle: f64,
    pub radial: bool,
}

/// A value such as `red;0.3:blue`. It is never empty.
#[derive(Clone, Debug)]
pub struct ColourList {
    /// Each colour and its share of the whole. The shares add up to 1.
    pub bands: Vec<(Colour, f64)>,
    /// Whether any share was written.
    pub weighted: bool,
}

impl ColourList {
    pub fn of(colour: Colour) -> Self {
        Self { bands: vec![(colour, 1.0)], weighted: false }
    }

    pub fn read(text: &str, reader: &mut Reader<'_, '_>) -> Self {
        reader.check(limits::COLOURS, text.split(':').count());
        let (mut bands, mut left) = (Vec::new(), 1.0_f64);
        for band in text.split(':').take(limits::COLOURS.most) {
            let (name, share) =
                band.split_once(';').map_or((band, None), |(name, share)| (name, leading_number(share)));
            let share = share.map_or(0.0, |share| share.clamp(0.0, left));
            left -= share;
            bands.push((if name.trim().is_empty() { Colour::BLACK } else { reader.parse_colour(name) }, share));
        }
        let weighted = left < 1.0;
        let unweighted = bands.iter().filter(|band| band.1 == 0.0).count();
        match bands.last_mut() {
            Some(last) if unweighted == 0 => last.1 += left,
            _ => bands.iter_mut().filter(|band| band.1 == 0.0).for_each(|band| band.1 = left / unweighted as f64),
        }
        Self { bands, weighted }
    }

    pub fn first(&self) -> Colour {
        self.bands[0].0
    }

    /// The one colour, or a gradient between the first two.
    pub fn into_fill(self, angle: f64, radial: bool) -> Fill {
        match self.bands[..] {
            [(from, share), (to, _), ..] => {
                Fill::Gradient(Gradient { colours: [from, to], step: self.weighted.then_some(share), angle, radial })
            }
            _ => Fill::Solid(self.first()),
        }
    }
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
        colours.into_fill(reader.angle("gradientangle").unwrap_or(0.0), self.radial)
    }
}
