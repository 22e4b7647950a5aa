//! Keeps the pixels of images and picture glyphs, each decoded once, at about the size that they are shown.

use std::path::Path;
use std::sync::Arc;

use resvg::tiny_skia::Pixmap;
use rustc_hash::FxHashMap;

use super::decode::decode;
use crate::diagnostics::Warning;
use crate::diagram::image::{Image, ImageFormat};
use crate::geometry::{Rect, Size};
use crate::text::glyphs::{Library, Typeface};

/// An SVG image is painted on at most this many pixels a side, and enlarged from there.
const LONGEST_SVG_SIDE: f64 = 4096.0;

/// With its place, in ems.
type GlyphPicture = (Arc<Pixmap>, Rect);

pub struct Pictures<'a> {
    library: Arc<Library>,
    images: FxHashMap<(&'a Path, [u32; 2]), Option<Arc<Pixmap>>>,
    glyphs: FxHashMap<(usize, u16, u32), Option<GlyphPicture>>,
    pub warnings: Vec<Warning>,
}

impl<'a> Pictures<'a> {
    pub fn new(library: Arc<Library>) -> Self {
        Self { library, images: FxHashMap::default(), glyphs: FxHashMap::default(), warnings: Vec::new() }
    }

    /// `shown` is in pixels.
    pub fn image(&mut self, image: &'a Image, shown: Size) -> Option<Arc<Pixmap>> {
        let sides = [shown.width, shown.height].map(|side| side.ceil().clamp(1.0, LONGEST_SVG_SIDE) as u32);
        // Sizes that take the same number of halvings share their pixels.
        let key = if image.format == ImageFormat::Svg { sides } else { sides.map(u32::ilog2) };
        let load = || {
            let mut warnings = Vec::new();
            let decoded = decode(image, sides, &self.library, &mut warnings);
            let pixels = decoded.map_err(|why| warnings.push(Image::left_out(&image.name, why))).ok();
            warnings.retain(|warning| !self.warnings.contains(warning));
            self.warnings.extend(warnings);
            pixels.map(|pixels| Arc::new(reduced(pixels, shown)))
        };
        self.images.entry((&image.path, key)).or_insert_with(load).clone()
    }

    /// `em` is in pixels.
    pub fn glyph(&mut self, typeface: &Typeface, glyph: u16, em: f64) -> Option<GlyphPicture> {
        let load =
            || typeface.picture(glyph).map(|(pixels, rect)| (Arc::new(reduced(pixels, rect.size().scaled(em))), rect));
        self.glyphs.entry((typeface.identity(), glyph, em as u32)).or_insert_with(load).clone()
    }
}

/// Halves a picture while it is at least twice as large as `shown`: interpolation alone would skip pixels.
fn reduced(mut pixels: Pixmap, shown: Size) -> Pixmap {
    while f64::from(pixels.width()) >= 2.0 * shown.width
        && f64::from(pixels.height()) >= 2.0 * shown.height
        && let Some(mut half) = Pixmap::new(pixels.width() / 2, pixels.height() / 2)
    {
        let (stride, half_stride) = (4 * pixels.width() as usize, 4 * half.width() as usize);
        for (row, sources) in half.data_mut().chunks_exact_mut(half_stride).zip(pixels.data().chunks_exact(2 * stride))
        {
            for (index, channel) in row.iter_mut().enumerate() {
                let first = index / 4 * 8 + index % 4;
                let sum: u16 = [0, 4, stride, stride + 4].iter().map(|step| u16::from(sources[first + step])).sum();
                *channel = ((sum + 2) / 4) as u8;
            }
        }
        pixels = half;
    }
    pixels
}
