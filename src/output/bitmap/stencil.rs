//! Small text: each glyph is rasterised once for a size and a fraction of a pixel, and then only copied.

use std::ops::Range;
use std::sync::Arc;

use resvg::tiny_skia::{Mask, Pixmap, Point, Transform};
use rustc_hash::FxHashMap;

use super::coverage::{Rasteriser, blend};
use crate::diagram::colour::Colour;
use crate::text::glyphs::Typeface;

/// Places along the baseline within a pixel. The baseline itself lies on a whole pixel, which keeps letters crisp.
const PHASES: f32 = 3.0;
/// Sizes within a pixel. Squeezed lines all differ a little, and would otherwise share no stencil.
const SIZE_STEPS: f32 = 8.0;

struct Stencil {
    coverage: Mask,
    /// Of its top left corner, from the glyph's origin.
    offset: [i32; 2],
}

#[derive(Default)]
pub struct Stencils(FxHashMap<(usize, u16, [i16; 6]), Option<Arc<Stencil>>>);

/// A stencil, and where its top left corner goes.
pub struct Stamp {
    stencil: Arc<Stencil>,
    corner: [i32; 2],
}

impl Stencils {
    /// `place` takes the glyph's ems to the device. `None` for a blank.
    pub fn stamp(&mut self, typeface: &Typeface, glyph: u16, place: Transform) -> Option<Stamp> {
        let is_upright = place.ky == 0.0;
        let snap = |at: f32, is_along: bool| {
            if is_along { (at * PHASES).round() as i64 } else { at.round() as i64 * PHASES as i64 }
        };
        let origin = [snap(place.tx, is_upright), snap(place.ty, !is_upright)];
        let [phase_x, phase_y] = origin.map(|at| at.rem_euclid(PHASES as i64) as i16);
        let shape = [place.sx, place.ky, place.kx, place.sy].map(|entry| (entry * SIZE_STEPS).round() as i16);
        let cut = || {
            let [sx, ky, kx, sy] = shape.map(|entry| f32::from(entry) / SIZE_STEPS);
            let local = Transform::from_row(sx, ky, kx, sy, f32::from(phase_x) / PHASES, f32::from(phase_y) / PHASES);
            let path = typeface.outline(glyph)?.transform(local)?;
            let bounds = path.bounds().round_out()?;
            let mut coverage = Mask::new(bounds.width(), bounds.height())?;
            let (shares, corner) = (coverage.data_mut(), Point::from_xy(bounds.x() as f32, bounds.y() as f32));
            Rasteriser::new(bounds.width(), bounds.height()).fill(&path, corner, |row, columns, share| {
                shares[row * bounds.width() as usize..][columns].fill(share);
            });
            Some(Arc::new(Stencil { coverage, offset: [bounds.x(), bounds.y()] }))
        };
        let key = (typeface.identity(), glyph, [shape[0], shape[1], shape[2], shape[3], phase_x, phase_y]);
        let stencil = self.0.entry(key).or_insert_with(cut).clone()?;
        let whole = |at: i64| i32::try_from(at.div_euclid(PHASES as i64)).ok().filter(|at| at.unsigned_abs() < 1 << 30);
        Some(Stamp { corner: [whole(origin[0])? + stencil.offset[0], whole(origin[1])? + stencil.offset[1]], stencil })
    }
}

impl Stamp {
    pub fn rows(&self) -> Range<i32> {
        self.corner[1]..self.corner[1] + self.stencil.coverage.height() as i32
    }

    /// Paints the part that falls on a band, whose first row is `top`.
    pub fn press(&self, colour: Colour, band: &mut Pixmap, top: u32) {
        let (mask, [left, first_row]) = (&self.stencil.coverage, self.corner);
        let (band_width, band_rows) = (band.width() as i32, top as i32..(top + band.height()) as i32);
        let columns = left.max(0)..(left + mask.width() as i32).min(band_width);
        let pixels = band.data_mut().as_chunks_mut::<4>().0;
        for row in self.rows().filter(|row| band_rows.contains(row) && !columns.is_empty()) {
            let coverage = &mask.data()[((row - first_row) * mask.width() as i32 + columns.start - left) as usize..];
            let target =
                &mut pixels[((row - band_rows.start) * band_width + columns.start) as usize..][..columns.len()];
            for (pixel, &covered) in target.iter_mut().zip(coverage) {
                blend(std::slice::from_mut(pixel), colour.rgba, covered);
            }
        }
    }
}
