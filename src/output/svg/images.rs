//! Puts images into the SVG, each once, as symbols that the drawing uses.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::Warning;
use crate::diagram::image::{Image, ImageFormat};
use crate::output::buffer::Buffer;

pub enum Placed<'a> {
    /// It stays a link to its file.
    Linked,
    Symbol(&'a str),
    LeftOut,
}

/// The id of the symbol for each image that was to be embedded, by the image's address.
#[derive(Default)]
pub struct Symbols(FxHashMap<usize, Option<String>>);

fn address(image: &Image) -> usize {
    std::ptr::from_ref(image).addr()
}

impl Symbols {
    /// Appends the definitions to `text`, which goes out whenever it holds an image.
    pub fn define<'a>(
        images: impl Iterator<Item = &'a Image>,
        text: &mut String,
        out: &mut dyn Write,
        warnings: &mut Vec<Warning>,
    ) -> io::Result<Self> {
        let (mut symbols, mut defined) = (Self::default(), FxHashSet::default());
        for image in images {
            let bytes = image.content().map_err(|why| warnings.push(Image::left_out(&image.name, why))).ok();
            // Named by content, so that several drawings in one page do not take each other's images.
            let id = bytes.as_ref().map(|bytes| format!("image_{:x}", fingerprint(bytes)));
            if let Some((id, bytes)) = id.as_ref().zip(bytes)
                && defined.insert(id.clone())
            {
                push_symbol(text, id, image, &bytes);
                out.write_all(std::mem::take(text).as_bytes())?;
            }
            symbols.0.insert(address(image), id);
        }
        Ok(symbols)
    }

    pub fn find(&self, image: &Image) -> Placed<'_> {
        match self.0.get(&address(image)) {
            None => Placed::Linked,
            Some(Some(id)) => Placed::Symbol(id),
            Some(None) => Placed::LeftOut,
        }
    }
}

/// FNV-1a, which is the same on every machine. Our usual hash depends on the width of a pointer.
fn fingerprint(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn push_symbol(out: &mut String, id: &str, image: &Image, bytes: &[u8]) {
    let [width, height] = [image.size.width, image.size.height].map(|side| {
        let mut text = String::new();
        text.push_decimal(side, 4);
        text
    });
    let media_type = match image.format {
        ImageFormat::Png => "png",
        ImageFormat::Jpeg => "jpeg",
        ImageFormat::Gif => "gif",
        ImageFormat::Svg => "svg+xml",
    };
    out.extend([
        "<defs>\n<symbol id=\"",
        id,
        "\" viewBox=\"0 0 ",
        &width,
        " ",
        &height,
        "\" preserveAspectRatio=\"none\">\n",
    ]);
    out.extend(["<image width=\"", &width, "\" height=\"", &height, "\" preserveAspectRatio=\"none\""]);
    out.extend([" xlink:href=\"data:image/", media_type, ";base64,"]);
    BASE64_STANDARD.encode_string(bytes, out);
    out.push_str("\"/>\n</symbol>\n</defs>\n");
}
