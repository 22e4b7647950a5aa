//! What becomes of one colour in the dark picture, given what lies behind it.

use super::backdrops::Behind;
use super::contrast::{Rgb, contrast, with_contrast};
use crate::diagram::colour::Colour;

/// Takes the place of white. `output/html/page.css` has the same.
pub const PAPER: Rgb = [0x16, 0x18, 0x1d];
pub const WHITE: Rgb = [255; 3];
/// Takes the place of black. Pure white would glare.
const INK: Rgb = [0xdd; 3];
/// That of `INK` on `PAPER`. No colour is changed further than to this.
const FULL_CONTRAST: f64 = 13.0;

/// The least that WCAG asks of text, and of lines.
const TEXT_CONTRAST: f64 = 4.5;
const LINE_CONTRAST: f64 = 3.0;
/// An area with less than this melts into its background.
const FILL_CONTRAST: f64 = 1.5;

pub fn is_legible(colour: Colour, behind: &[Rgb]) -> bool {
    colour.is_transparent() || contrast(colour.rgba, behind) >= TEXT_CONTRAST
}

/// It may still not be legible, if it lies on both light and dark.
pub fn text(colour: Colour, behind: &Behind) -> Colour {
    if is_legible(colour, &behind.dark) {
        return colour;
    }
    let changed = restored(colour, behind, TEXT_CONTRAST);
    if is_legible(changed, &behind.dark) { changed } else { restored(colour.with_opacity(255), behind, TEXT_CONTRAST) }
}

pub fn line(colour: Colour, behind: &Behind) -> Colour {
    if vanishes(colour, behind, LINE_CONTRAST) { restored(colour, behind, 1.0) } else { colour }
}

/// White on white is not a colour but bare paper, as in a hollow arrowhead.
pub fn fill(colour: Colour, behind: &Behind) -> Colour {
    if colour.rgb() == WHITE && behind.light == [WHITE] {
        colour.with_rgb(behind.dark[0])
    } else if !vanishes(colour, behind, FILL_CONTRAST) {
        colour
    } else if colour.rgb() == [0; 3] {
        restored(colour, behind, 1.0)
    } else {
        with_rgba(colour, with_contrast(colour.rgba, &behind.dark, FILL_CONTRAST))
    }
}

/// What was faint in the light picture may be as faint in the dark one.
fn vanishes(colour: Colour, behind: &Behind, least: f64) -> bool {
    contrast(colour.rgba, &behind.dark) < least.min(contrast(colour.rgba, &behind.light))
}

/// Gives a colour the contrast that it has in the light picture, so that strong and faint stay so.
fn restored(colour: Colour, behind: &Behind, least: f64) -> Colour {
    if colour.rgba == Colour::BLACK.rgba && behind.dark == [PAPER] {
        return colour.with_rgb(INK);
    }
    let wanted = contrast(colour.rgba, &behind.light).clamp(least, FULL_CONTRAST);
    with_rgba(colour, with_contrast(colour.rgba, &behind.dark, wanted))
}

fn with_rgba(colour: Colour, [red, green, blue, _]: [u8; 4]) -> Colour {
    colour.with_rgb([red, green, blue])
}
