//! Image files to pixels.

use std::error::Error;
use std::io::Cursor;
use std::sync::{Arc, Mutex};

use resvg::tiny_skia::{ColorU8, Pixmap, Transform};
use resvg::usvg::{self, FontData, FontFamily, FontKey, FontResolver, FontStyle, ImageHrefResolver, ImageKind};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::diagnostics::{Quoted, Warning};
use crate::diagram::image::{Image, ImageFormat, Unusable, is_data_uri};
use crate::limits;
use crate::text::Face;
use crate::text::glyphs::{Library, Style, Typeface};

type Decoded = Result<Pixmap, Box<dyn Error>>;

/// An SVG image is painted on `svg_sides`, and may warn of the images that it holds.
pub fn decode(image: &Image, svg_sides: [u32; 2], library: &Library, warnings: &mut Vec<Warning>) -> Decoded {
    let bytes = image.content()?;
    match image.format {
        ImageFormat::Png => Ok(Pixmap::decode_png(&bytes)?),
        ImageFormat::Jpeg => decode_jpeg(&bytes),
        ImageFormat::Gif => {
            let mut options = gif::DecodeOptions::new();
            options.set_color_output(gif::ColorOutput::RGBA);
            options.check_frame_consistency(true);
            let mut decoder = options.read_info(&*bytes)?;
            let frame = decoder.read_next_frame()?.ok_or("it has no frame")?;
            from_rgba(frame.buffer.as_chunks().0.iter().copied(), frame.width.into(), frame.height.into())
        }
        ImageFormat::Svg => paint_svg(image, &bytes, svg_sides, library, warnings),
    }
}

fn decode_jpeg(bytes: &[u8]) -> Decoded {
    // The decoder turns every colour space into RGB, but only some into RGBA.
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGB);
    let options = options.set_max_width(u16::MAX.into()).set_max_height(u16::MAX.into());
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers()?;
    let (width, height) = decoder.dimensions().ok_or("it has no size")?;
    limits::IMAGE_PIXELS.check(width * height)?;
    let rgb = decoder.decode()?;
    from_rgba(rgb.as_chunks().0.iter().map(|&[red, green, blue]| [red, green, blue, 255]), width as u32, height as u32)
}

fn paint_svg(
    image: &Image,
    bytes: &[u8],
    [width, height]: [u32; 2],
    library: &Library,
    warnings: &mut Vec<Warning>,
) -> Decoded {
    let warnings = Mutex::new(warnings);
    let leave_out = |name: &str, why: Box<dyn Error>| {
        let warning = Image::left_out(name, format_args!("{why} (in {})", Quoted(&image.name)));
        warnings
            .lock()
            .into_iter()
            .filter(|warnings| !warnings.contains(&warning))
            .for_each(|mut warnings| warnings.push(warning.clone()));
    };
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, data, options, resolvers| {
            inner_image(data, options, resolvers).map_err(|why| leave_out("data:", why)).ok()
        }),
        resolve_string: Box::new(|name, options, resolvers| {
            let data = match is_data_uri(&image.name) {
                true => Err("an image in a data: URI may not refer to files".into()),
                false => read_inner_file(name, options),
            };
            data.and_then(|data| inner_image(data.into(), options, resolvers)).map_err(|why| leave_out(name, why)).ok()
        }),
    };
    let options = usvg::Options { resources_dir: image.path.parent().map(Into::into), ..Default::default() };
    let fonts = SvgFonts { library, used: Mutex::default() };
    let tree = usvg::Tree::from_data(bytes, &options, &usvg::Resolvers { font: &fonts, image_href })?;
    let mut pixels = Pixmap::new(width, height).ok_or("it has no size")?;
    let stretch = Transform::from_scale(width as f32 / tree.size().width(), height as f32 / tree.size().height());
    resvg::render(&tree, stretch, &mut pixels.as_mut());
    Ok(pixels)
}

/// A file that an SVG image refers to, by the rules for the images of a graph.
fn read_inner_file(name: &str, options: &usvg::Options) -> Result<Vec<u8>, Box<dyn Error>> {
    match Image::first_of(name, [options.get_abs_path(name.as_ref())]) {
        Ok(image) => Ok(std::fs::read(image.path)?),
        Err(Unusable::OverLimit(error)) => Err(error.into()),
        Err(Unusable::Unreadable(why)) => Err(why.into()),
    }
}

fn inner_image(
    data: Arc<Vec<u8>>,
    options: &usvg::Options,
    resolvers: &usvg::Resolvers,
) -> Result<ImageKind, Box<dyn Error>> {
    let format = ImageFormat::of(&data);
    if format != ImageFormat::Svg {
        let size = imagesize::blob_size(&data)?;
        limits::IMAGE_PIXELS.check(size.width.saturating_mul(size.height))?;
    }
    Ok(match format {
        ImageFormat::Png => ImageKind::PNG(data),
        ImageFormat::Gif => ImageKind::GIF(data),
        // The renderer's own decoding gets some colour spaces wrong.
        ImageFormat::Jpeg => ImageKind::PNG(decode_jpeg(&data)?.encode_png()?.into()),
        ImageFormat::Svg => {
            let svg = ImageHrefResolver::default_data_resolver()("image/svg+xml", data, options, resolvers);
            svg.ok_or("it is not PNG, JPEG, GIF or SVG")?
        }
    })
}

fn from_rgba(rgba: impl Iterator<Item = [u8; 4]>, width: u32, height: u32) -> Decoded {
    limits::IMAGE_PIXELS.check(width as usize * height as usize)?;
    let mut pixels = Pixmap::new(width, height).ok_or("it has no size")?;
    for (pixel, [red, green, blue, opacity]) in pixels.pixels_mut().iter_mut().zip(rgba) {
        *pixel = ColorU8::from_rgba(red, green, blue, opacity).premultiply();
    }
    Ok(pixels)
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
