//! Several colours in one value.

use super::Colour;
use crate::diagram::values::leading_number;
use crate::limits;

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

    pub fn parse(text: &str, mut parse_colour: impl FnMut(&str) -> Colour) -> Self {
        let (mut bands, mut left) = (Vec::new(), 1.0_f64);
        for band in text.split(':').take(limits::COLOURS.most) {
            let (name, share) =
                band.split_once(';').map_or((band, None), |(name, share)| (name, leading_number(share)));
            let share = share.map_or(0.0, |share| share.clamp(0.0, left));
            left -= share;
            bands.push((if name.trim().is_empty() { Colour::BLACK } else { parse_colour(name) }, share));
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
}
