//! Finds the image files that a graph names, and reads their sizes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use data_url::DataUrl;

use super::align::aligned;
use super::tags;
use super::values::leading_number;
use crate::diagnostics::{Error, Quoted, Warning};
use crate::geometry::{POINTS_PER_INCH, Rect, Size};
use crate::graph::Graph;
use crate::layout::problem::Align;
use crate::limits;
use crate::support::folders;

/// The contents of the images that the caller holds in memory, by their names.
pub type Supplied = BTreeMap<String, Arc<[u8]>>;

#[derive(Debug)]
pub struct Image {
    /// As written in the graph.
    pub name: Box<str>,
    /// Where the file was found.
    pub path: PathBuf,
    /// Its content, if the caller or a `data:` URI supplied it instead of a file.
    pub bytes: Option<Arc<[u8]>>,
    pub format: ImageFormat,
    /// In points.
    pub size: Size,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageFormat {
    Png,
    Jpeg,
    Gif,
    Svg,
}

impl ImageFormat {
    /// By the first bytes of a file. SVG has no mark, and so is all that is left.
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [0xff, 0xd8, ..] => Self::Jpeg,
            [b'G', b'I', b'F', b'8', ..] => Self::Gif,
            _ => Self::Svg,
        }
    }
}

/// Why an image is not shown.
pub enum Unusable {
    OverLimit(Error),
    /// The drawing goes on without it.
    Unreadable(String),
}

impl<Cause: Display> From<Cause> for Unusable {
    fn from(cause: Cause) -> Self {
        Self::Unreadable(cause.to_string())
    }
}

/// How an image is fitted to the room that it is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scaling {
    #[default]
    None,
    Uniform,
    Width,
    Height,
    Both,
}

pub const SCALINGS: [(&str, Scaling); 9] = [
    ("false", Scaling::None),
    ("no", Scaling::None),
    ("0", Scaling::None),
    ("true", Scaling::Uniform),
    ("yes", Scaling::Uniform),
    ("1", Scaling::Uniform),
    ("width", Scaling::Width),
    ("height", Scaling::Height),
    ("both", Scaling::Both),
];

const PIXELS_PER_INCH: f64 = 96.0;

/// An SVG file states its size in its first tag, which lies within this many bytes.
const SVG_HEAD: u64 = 1 << 16;

pub fn is_data_uri(name: &str) -> bool {
    name.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:"))
}

impl Image {
    pub fn open(name: &str, graph: &Graph) -> Result<Self, Unusable> {
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            return Err("there are no files here; supply it among the images".into());
        }
        let folders = graph.root().attributes.text("imagepath").into_iter().flat_map(folders::split);
        Self::first_of(name, folders.map(|folder| folder.join(name)).chain([name.into()]))
    }

    /// Only regular files count: reading a pipe or a device might never end.
    pub fn first_of(name: &str, paths: impl IntoIterator<Item = PathBuf>) -> Result<Self, Unusable> {
        let regular = |path| fs::metadata(&path).ok().filter(fs::Metadata::is_file).map(|file| (path, file.len()));
        let (path, length) = paths.into_iter().find_map(regular).ok_or("there is no such file")?;
        limits::IMAGE_BYTES.check(usize::try_from(length).unwrap_or(usize::MAX)).map_err(Unusable::OverLimit)?;
        let mut head = Vec::new();
        File::open(&path).and_then(|file| file.take(SVG_HEAD).read_to_end(&mut head))?;
        Self::measure(name, &head, || imagesize::size(&path)).map(|image| Self { path, ..image })
    }

    pub fn in_memory(name: &str, bytes: &Arc<[u8]>) -> Result<Self, Unusable> {
        limits::IMAGE_BYTES.check(bytes.len()).map_err(Unusable::OverLimit)?;
        Self::measure(name, bytes, || imagesize::blob_size(bytes))
            .map(|image| Self { bytes: Some(bytes.clone()), ..image })
    }

    /// The media type that the URI states is ignored, as the extension of a file is.
    pub fn from_data_uri(uri: &str, untrusted: bool) -> Result<Self, Unusable> {
        let data = DataUrl::process(uri).map_err(|_| "a data: URI needs a comma before its content")?;
        let (bytes, fragment) = data.decode_to_vec().map_err(|_| "its content is not base64")?;
        let is_svg = ImageFormat::of(&bytes) == ImageFormat::Svg;
        if is_svg && untrusted {
            // Filters and nested references let a few bytes of SVG ask for any amount of work.
            return Err("untrusted input may hold only PNG, JPEG and GIF".into());
        }
        if is_svg && fragment.is_some() {
            return Err("a # ends the content of a data: URI; write %23".into());
        }
        Self::in_memory(uri, &bytes.into())
    }

    pub fn content(&self) -> io::Result<Cow<'_, [u8]>> {
        self.bytes.as_deref().map_or_else(|| fs::read(&self.path).map(Cow::Owned), |bytes| Ok(bytes.into()))
    }

    pub fn left_out(name: &str, why: impl Display) -> Warning {
        Warning::new(format!("image {} is left out: {why}", Quoted(name)), 0)
    }

    fn measure(
        name: &str,
        head: &[u8],
        pixels: impl FnOnce() -> imagesize::ImageResult<imagesize::ImageSize>,
    ) -> Result<Self, Unusable> {
        let format = ImageFormat::of(head);
        let size = if format == ImageFormat::Svg {
            svg_size(&String::from_utf8_lossy(head)).ok_or("it is not PNG, JPEG, GIF, or SVG with a size")?
        } else {
            let pixels = pixels()?;
            limits::IMAGE_PIXELS.check(pixels.width.saturating_mul(pixels.height)).map_err(Unusable::OverLimit)?;
            Size::new(pixels.width as f64, pixels.height as f64).scaled(POINTS_PER_INCH / PIXELS_PER_INCH)
        };
        if ![size.width, size.height].iter().all(|side| (1e-3..=limits::LONGEST_LENGTH).contains(side)) {
            return Err("its size is out of range".into());
        }
        Ok(Self { name: name.into(), path: name.into(), bytes: None, format, size })
    }

    /// Where the image goes in `room`. It is shrunk in any direction in which it does not fit.
    pub fn place(&self, room: Rect, scaling: Scaling, [horizontal, vertical]: [Align; 2]) -> Rect {
        let (own, most) = (self.size, room.size());
        let wanted = match scaling {
            Scaling::None => own,
            Scaling::Uniform => own.scaled((most.width / own.width).min(most.height / own.height)),
            Scaling::Width => Size::new(most.width, own.height),
            Scaling::Height => Size::new(own.width, most.height),
            Scaling::Both => most,
        };
        aligned(room, Size::new(wanted.width.min(most.width), wanted.height.min(most.height)), [horizontal, vertical])
    }
}

/// A side that is not stated follows from the other, by the proportions of the `viewBox`.
fn svg_size(head: &str) -> Option<Size> {
    let tag = svg_root(head)?;
    let attribute = |wanted: &str| tags::attributes(tag).find(|(name, _)| *name == wanted).map(|pair| pair.1);
    let view_box = attribute("viewBox").and_then(|text| {
        let mut sides = text.split(|c: char| c == ',' || c.is_whitespace()).filter_map(leading_number).skip(2);
        Some(Size::new(sides.next()?, sides.next()?))
    });
    match ["width", "height"].map(|name| attribute(name).and_then(svg_length)) {
        [Some(width), Some(height)] => Some(Size::new(width, height)),
        [Some(width), None] => view_box.map(|size| size.scaled(width / size.width)),
        [None, Some(height)] => view_box.map(|size| size.scaled(height / size.height)),
        [None, None] => view_box,
    }
}

/// The inside of the first tag, after any declarations and comments, if its element is `svg`.
fn svg_root(mut text: &str) -> Option<&str> {
    loop {
        text = text.split_once('<')?.1;
        if let Some(comment) = text.strip_prefix("!--") {
            text = comment.split_once("-->")?.1;
        } else if text.starts_with("!ENTITY") {
            // Its value may hold markup.
            text = &text[tags::tag_end(text)?..];
        } else if !text.starts_with(['?', '!']) {
            let tag = &text[..tags::tag_end(text)?];
            let name = tag.split(char::is_whitespace).next()?;
            return (name.rsplit(':').next() == Some("svg")).then_some(tag);
        }
    }
}

fn svg_length(text: &str) -> Option<f64> {
    let per_inch = match text.trim().trim_start_matches(|c: char| !c.is_ascii_alphabetic() && c != '%') {
        "" | "px" => PIXELS_PER_INCH,
        "pt" => POINTS_PER_INCH,
        "pc" => 6.0,
        "in" => 1.0,
        "cm" => 2.54,
        "mm" => 25.4,
        _ => return None,
    };
    Some(leading_number(text)? * POINTS_PER_INCH / per_inch)
}

#[cfg(test)]
mod tests {
    use super::{Size, svg_size};

    #[test]
    fn an_svg_is_sized_by_its_root() {
        for (svg, width, height) in [
            (r#"<svg width="24" viewBox="0 0 512 256">"#, 18.0, 9.0),
            ("<svg height='1in' width='100%' viewBox='0,0\n4,2'>", 144.0, 72.0),
            (r#"<?xml?><!-- an <svg> file --><svg id="a>b" width="96" height="48">"#, 72.0, 36.0),
            (r#"<!DOCTYPE svg [<!ENTITY a "<svg>">]><s:svg viewBox="0 0 5 6">"#, 5.0, 6.0),
        ] {
            assert_eq!(svg_size(svg), Some(Size::new(width, height)), "{svg}");
        }
        assert_eq!(svg_size(r#"<html><svg width="9" height="9">"#), None);
    }
}
