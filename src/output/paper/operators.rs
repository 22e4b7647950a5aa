//! The painting operators of PDF. Our PostScript defines the same names, so both formats are written with these.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use resvg::tiny_skia::{self, Path, PathSegment, Transform};

use crate::diagram::colour::Colour;
use crate::diagram::paint::Pen;
use crate::geometry::Rect;
use crate::output::buffer::Buffer;
use crate::scene::Paint;

pub fn push_numbers(out: &mut String, numbers: &[f64], operator: &str) {
    push_operands(out, numbers, 3);
    out.extend([operator, "\n"]);
}

fn push_operands(out: &mut String, numbers: &[f64], decimals: u32) {
    for &number in numbers {
        out.push_decimal(number, decimals);
        out.push(' ');
    }
}

pub fn push_matrix(out: &mut String, Transform { sx, ky, kx, sy, tx, ty }: Transform, operator: &str) {
    push_operands(out, &[sx, ky, kx, sy].map(f64::from), 6);
    push_numbers(out, &[tx, ty].map(f64::from), operator);
}

pub fn push_transform(out: &mut String, transform: Transform) {
    push_matrix(out, transform, "cm");
}

/// Makes the unit square, in which images are painted, cover `rect`.
pub fn push_image_frame(out: &mut String, rect: Rect) {
    push_numbers(out, &[rect.size().width, 0.0, 0.0, -rect.size().height, rect.min.x, rect.max.y], "cm");
}

pub fn push_path(out: &mut String, path: &Path) {
    let mut current = tiny_skia::Point::zero();
    for segment in path.segments() {
        let third = |from: tiny_skia::Point, control: tiny_skia::Point| {
            tiny_skia::Point::from_xy((from.x + 2.0 * control.x) / 3.0, (from.y + 2.0 * control.y) / 3.0)
        };
        let (points, operator): (&[_], _) = match segment {
            PathSegment::MoveTo(to) => (&[to], "m\n"),
            PathSegment::LineTo(to) => (&[to], "l\n"),
            PathSegment::QuadTo(control, to) => (&[third(current, control), third(to, control), to], "c\n"),
            PathSegment::CubicTo(first, second, to) => (&[first, second, to], "c\n"),
            PathSegment::Close => (&[], "h\n"),
        };
        points.iter().for_each(|point| push_operands(out, &[point.x.into(), point.y.into()], 3));
        out.push_str(operator);
        current = points.last().copied().unwrap_or(current);
    }
}

/// The width and the dashes, but not the colour.
pub fn push_pen(out: &mut String, pen: Pen) {
    push_numbers(out, &[pen.width], "w [");
    push_numbers(out, pen.dash.pattern().as_ref().map_or(&[], |pattern| pattern), "] 0 d");
}

/// Red, green and blue from 0 to 1, whatever the opacity.
pub fn rgb(colour: Colour) -> [f64; 3] {
    [0, 1, 2].map(|channel| f64::from(colour.rgba[channel]) / 255.0)
}

/// How the colour looks on white paper.
pub fn rgb_on_white(colour: Colour) -> [f64; 3] {
    rgb(colour).map(|value| 1.0 - (1.0 - value) * f64::from(colour.rgba[3]) / 255.0)
}

/// A gradient, in the terms of a shading dictionary.
pub struct Shading {
    /// 2 is axial, and 3 radial.
    pub kind: i32,
    pub coordinates: Vec<f64>,
    pub colours: [[f64; 3]; 2],
    /// Where the first colour gives way to the second at once, if it does not fade into it.
    pub step: Option<f64>,
}

impl Shading {
    /// `None` for a solid colour.
    pub fn of(paint: Paint, tint: fn(Colour) -> [f64; 3]) -> Option<Self> {
        let (kind, coordinates, stops) = match paint {
            Paint::Solid(_) => return None,
            Paint::Linear { from, to, stops } => (2, vec![from.x, from.y, to.x, to.y], stops),
            Paint::Radial { focus, centre, radius, stops } => {
                (3, vec![focus.x, focus.y, 0.0, centre.x, centre.y, radius], stops)
            }
        };
        let step = (stops[0].offset >= stops[1].offset).then(|| stops[0].offset.clamp(0.001, 0.999));
        Some(Self { kind, coordinates, colours: stops.map(|stop| tint(stop.colour)), step })
    }
}

/// For the `FlateDecode` filter.
pub fn deflated(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}
