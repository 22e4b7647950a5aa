//! Decodes images and picture glyphs, each once, at about the size that they are shown.

use std::error::Error;
use std::io::Cursor;
use std::path::Path;
use std::sync::{Arc, Mutex};

use resvg::tiny_skia::{ColorU8, Pixmap, Transform};
use resvg::usvg::{self, FontData, FontFamily, FontKey, FontResolver, FontStyle};
use rustc_hash::FxHashMap;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::diagnostics::{Quoted, Warning};
use crate::diagram::image::{Image, ImageFormat};
use crate::geometry::{Rect, Size};
use crate::limits;
use crate::text::Face;
use crate::text::glyphs::{Library, Style, Typeface};

/// An SVG image is painted on at most this many pixels a side, and enlarged from there.
const LONGEST_SVG_SIDE: f64 = 4096.0;

/// With its place, in ems.
type GlyphPicture = (Arc<Pixmap>, Rect);
type Decoded = Result<Pixmap, Box<dyn Error>>;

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
        let load = || match decode(image, sides, &self.library) {
            Ok(pixels) => Some(Arc::new(reduced(pixels, shown))),
            Err(why) => {
                let warning = Warning::new(format!("image {} is left out: {why}", Quoted(&image.name)), 0);
                self.warnings.extend(Some(warning).filter(|warning| !self.warnings.contains(warning)));
                None
            }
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

fn decode(image: &Image, svg_sides: [u32; 2], library: &Library) -> Decoded {
    let bytes = std::fs::read(&image.path)?;
    match image.format {
        ImageFormat::Png => Ok(Pixmap::decode_png(&bytes)?),
        ImageFormat::Jpeg => {
            let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGBA);
            let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
            let rgba = decoder.decode()?;
            let (width, height) = decoder.dimensions().ok_or("it has no size")?;
            from_rgba(&rgba, width as u32, height as u32)
        }
        ImageFormat::Gif => {
            let mut options = gif::DecodeOptions::new();
            options.set_color_output(gif::ColorOutput::RGBA);
            options.check_frame_consistency(true);
            let mut decoder = options.read_info(bytes.as_slice())?;
            let frame = decoder.read_next_frame()?.ok_or("it has no frame")?;
            from_rgba(&frame.buffer, frame.width.into(), frame.height.into())
        }
        ImageFormat::Svg => {
            let options = usvg::Options { resources_dir: image.path.parent().map(Into::into), ..Default::default() };
            let fonts = SvgFonts { library, used: Mutex::default() };
            let tree =
                usvg::Tree::from_data(&bytes, &options, &usvg::Resolvers { font: &fonts, ..Default::default() })?;
            let [width, height] = svg_sides;
            let mut pixels = Pixmap::new(width, height).ok_or("it has no size")?;
            let stretch =
                Transform::from_scale(width as f32 / tree.size().width(), height as f32 / tree.size().height());
            resvg::render(&tree, stretch, &mut pixels.as_mut());
            Ok(pixels)
        }
    }
}

fn from_rgba(rgba: &[u8], width: u32, height: u32) -> Decoded {
    limits::IMAGE_PIXELS.check(width as usize * height as usize)?;
    let mut pixels = Pixmap::new(width, height).ok_or("it has no size")?;
    for (pixel, &[red, green, blue, opacity]) in pixels.pixels_mut().iter_mut().zip(rgba.as_chunks().0) {
        *pixel = ColorU8::from_rgba(red, green, blue, opacity).premultiply();
    }
    Ok(pixels)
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

/// Lends our fonts to the text inside an SVG image. A key is an index into `used`.
struct SvgFonts<'a> {
    library: &'a Library,
    used: Mutex<Vec<Arc<Typeface>>>,
}

impl SvgFonts<'_> {
    fn key(&self, typeface: Arc<Typeface>) -> Option<FontKey> {
        let mut used = self.used.lock().ok()?;
        let index = used.iter().position(|other| Arc::ptr_eq(other, &typeface)).unwrap_or_else(|| {
            used.push(typeface);
            used.len() - 1
        });
        Some(FontKey(index as u64))
    }
}

fn svg_style(font: &usvg::Font) -> Style {
    Style { bold: font.weight() >= 600, italic: font.style() != FontStyle::Normal }
}

impl FontResolver for SvgFonts<'_> {
    fn select_font(&self, font: &usvg::Font) -> Option<FontKey> {
        let names = font.families().iter().map(|family| match family {
            FontFamily::Named(name) => name,
            FontFamily::SansSerif => "sans",
            FontFamily::Monospace => "mono",
            _ => "serif",
        });
        let (face, style) = (Face::named(&names.collect::<Vec<_>>().join(",")), svg_style(font));
        let typeface = self.library.find(&face, style).or_else(|| Library::built_in(face.generic, style.bold));
        typeface.and_then(|typeface| self.key(typeface))
    }

    fn select_fallback(&self, character: char, font: &usvg::Font, _: &[FontKey]) -> Option<FontKey> {
        self.library.fallback(character, svg_style(font)).and_then(|typeface| self.key(typeface))
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        self.used
            .lock()
            .ok()?
            .get(key.0 as usize)
            .map(|typeface| FontData { data: typeface.bytes.clone(), index: typeface.index })
    }
}
