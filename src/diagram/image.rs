//! Finds the image files that a graph names, and reads their sizes.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::align::aligned;
use super::tags;
use super::values::leading_number;
use crate::diagnostics::Error;
use crate::geometry::{POINTS_PER_INCH, Rect, Size};
use crate::graph::Graph;
use crate::layout::problem::Align;
use crate::limits;

#[derive(Debug)]
#[cfg_attr(not(feature = "ink"), expect(dead_code, reason = "only bitmaps and paper read the file"))]
pub struct Image {
    /// As written in the graph.
    pub name: Box<str>,
    /// Where the file was found.
    pub path: PathBuf,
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

impl Image {
    pub fn open(name: &str, graph: &Graph) -> Result<Self, Unusable> {
        let (path, length) = locate(name, graph).ok_or("there is no such file")?;
        limits::IMAGE_BYTES.check(usize::try_from(length).unwrap_or(usize::MAX)).map_err(Unusable::OverLimit)?;
        let mut head = Vec::new();
        File::open(&path).and_then(|file| file.take(SVG_HEAD).read_to_end(&mut head))?;
        let format = match head[..] {
            [0x89, b'P', b'N', b'G', ..] => ImageFormat::Png,
            [0xff, 0xd8, ..] => ImageFormat::Jpeg,
            [b'G', b'I', b'F', b'8', ..] => ImageFormat::Gif,
            _ => ImageFormat::Svg,
        };
        let size = if format == ImageFormat::Svg {
            svg_size(&String::from_utf8_lossy(&head)).ok_or("it is not PNG, JPEG, GIF, or SVG with a size")?
        } else {
            let pixels = imagesize::size(&path)?;
            limits::IMAGE_PIXELS.check(pixels.width.saturating_mul(pixels.height)).map_err(Unusable::OverLimit)?;
            Size::new(pixels.width as f64, pixels.height as f64).scaled(POINTS_PER_INCH / PIXELS_PER_INCH)
        };
        if ![size.width, size.height].iter().all(|side| (1e-3..=limits::LONGEST_LENGTH).contains(side)) {
            return Err("its size is out of range".into());
        }
        Ok(Self { name: name.into(), path, format, size })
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

/// The path and the length of the file. Only regular files count: reading a pipe or a device might never end.
fn locate(name: &str, graph: &Graph) -> Option<(PathBuf, u64)> {
    let folders = graph.root().attributes.text("imagepath").into_iter().flat_map(std::env::split_paths);
    let mut candidates = folders.map(|folder| folder.join(name)).chain([Path::new(name).to_owned()]);
    candidates.find_map(|path| fs::metadata(&path).ok().filter(fs::Metadata::is_file).map(|file| (path, file.len())))
}

fn svg_size(head: &str) -> Option<Size> {
    let tag = head[head.find("<svg")? + "<svg".len()..].split('>').next()?;
    let attribute = |wanted: &str| tags::attributes(tag).find(|(name, _)| *name == wanted).map(|pair| pair.1);
    let stated = |name| attribute(name).and_then(svg_length);
    if let (Some(width), Some(height)) = (stated("width"), stated("height")) {
        return Some(Size::new(width, height));
    }
    let mut view_box = attribute("viewBox")?.split([' ', ',']).filter_map(leading_number).skip(2);
    Some(Size::new(view_box.next()?, view_box.next()?))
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
