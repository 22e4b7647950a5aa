//! One font file, and its glyphs. All lengths are in ems, and y grows downwards.

use std::sync::Arc;

use resvg::tiny_skia::{Path, PathBuilder, Pixmap};
use skrifa::bitmap::{BitmapData, Origin};
use skrifa::instance::{LocationRef, Size as FontSize};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use crate::geometry::{Point, Rect, Size};

pub type Bytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

pub struct Typeface {
    pub bytes: Bytes,
    /// Within a collection.
    pub index: u32,
    pub font: harfrust::Font,
    pub is_italic: bool,
}

impl Typeface {
    pub fn new(bytes: Bytes, index: u32) -> Option<Self> {
        let is_italic = FontRef::from_index((*bytes).as_ref(), index).ok()?.attributes().style != Default::default();
        let font = harfrust::Font::new(bytes.clone(), index).filter(|font| font.units_per_em() > 0)?;
        Some(Self { bytes, index, font, is_italic })
    }

    /// The same for one typeface, and different for all others that are alive.
    pub fn identity(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    pub fn tables(&self) -> Option<FontRef<'_>> {
        FontRef::from_index((*self.bytes).as_ref(), self.index).ok()
    }

    pub fn ems(&self, font_units: f32) -> f64 {
        f64::from(font_units) / f64::from(self.font.units_per_em())
    }

    pub fn glyph(&self, character: char) -> Option<u16> {
        self.font.charmap().map_unicode(character).and_then(|id| u16::try_from(id.to_u32()).ok()).filter(|&id| id != 0)
    }

    pub fn advance(&self, glyph: u16) -> f64 {
        self.ems(self.font.glyph_metrics().h_advance(glyph.into()))
    }

    /// Whether the character has a glyph of a kind that can be painted.
    pub fn can_draw(&self, character: char) -> bool {
        let is_paintable =
            |glyph| character.is_whitespace() || self.outline(glyph).is_some() || self.picture(glyph).is_some();
        self.glyph(character).is_some_and(is_paintable)
    }

    /// `None` for a blank, too.
    pub fn outline(&self, glyph: u16) -> Option<Path> {
        let mut pen = Pen { path: PathBuilder::new(), scale: self.ems(1.0) as f32 };
        let outline = self.tables()?.outline_glyphs().get(glyph.into())?;
        outline.draw((FontSize::unscaled(), LocationRef::default()), &mut pen).ok()?;
        pen.path.finish()
    }

    /// Whether the glyphs are pictures, as in the usual emoji fonts.
    pub fn has_pictures(&self) -> bool {
        self.tables().is_some_and(|tables| {
            [b"CBDT", b"sbix"].iter().any(|tag| tables.table_data(skrifa::Tag::new(tag)).is_some())
        })
    }

    /// The largest picture of the glyph, and where it lies from the origin.
    pub fn picture(&self, glyph: u16) -> Option<(Pixmap, Rect)> {
        let tables = self.tables()?;
        let bitmap = tables.bitmap_strikes().glyph_for_size(FontSize::unscaled(), GlyphId::from(glyph))?;
        let BitmapData::Png(png) = bitmap.data else { return None };
        let ems = |pixels: f32| f64::from(pixels / bitmap.ppem_y.max(1.0));
        let size = Size::new(ems(bitmap.width as f32), ems(bitmap.height as f32));
        let rise =
            ems(bitmap.inner_bearing_y) + if bitmap.placement_origin == Origin::TopLeft { 0.0 } else { size.height };
        Some((Pixmap::decode_png(png).ok()?, Rect::at(Point::new(ems(bitmap.inner_bearing_x), -rise), size)))
    }
}

struct Pen {
    path: PathBuilder,
    scale: f32,
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(x * self.scale, -y * self.scale);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(x * self.scale, -y * self.scale);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let scale = self.scale;
        self.path.quad_to(x1 * scale, -y1 * scale, x * scale, -y * scale);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let scale = self.scale;
        self.path.cubic_to(x1 * scale, -y1 * scale, x2 * scale, -y2 * scale, x * scale, -y * scale);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
