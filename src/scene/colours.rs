//! Reads and replaces the colours of an item, whatever its mark.

use super::{Item, Mark, Paint};
use crate::diagram::colour::Colour;

/// The colours of one item.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colours {
    pub line: Colour,
    /// Both ends of a gradient, or twice the colour of a solid fill or of text.
    pub fill: [Colour; 2],
}

impl Item<'_> {
    /// What the item lacks is transparent.
    pub fn colours(&self) -> Colours {
        let mut colours = Colours { line: Colour::TRANSPARENT, fill: [Colour::TRANSPARENT; 2] };
        match &self.mark {
            Mark::Shape { pen, paint, .. } => {
                colours.line = pen.map_or(colours.line, |pen| pen.colour);
                colours.fill = match paint {
                    None => colours.fill,
                    Some(Paint::Solid(colour)) => [*colour; 2],
                    Some(Paint::Linear { stops, .. } | Paint::Radial { stops, .. }) => stops.map(|stop| stop.colour),
                };
            }
            Mark::Text { colour, .. } => colours.fill = [*colour; 2],
            Mark::Image { .. } | Mark::Link(_) => {}
        }
        colours
    }

    pub(super) fn set_colours(&mut self, Colours { line, fill }: Colours) {
        match &mut self.mark {
            Mark::Shape { pen, paint, .. } => {
                pen.iter_mut().for_each(|pen| pen.colour = line);
                match paint {
                    None => {}
                    Some(Paint::Solid(colour)) => *colour = fill[0],
                    Some(Paint::Linear { stops, .. } | Paint::Radial { stops, .. }) => {
                        stops.iter_mut().zip(fill).for_each(|(stop, colour)| stop.colour = colour);
                    }
                }
            }
            Mark::Text { colour, .. } => *colour = fill[0],
            Mark::Image { .. } | Mark::Link(_) => {}
        }
    }
}
