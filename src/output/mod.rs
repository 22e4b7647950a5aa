//! The output formats.

mod buffer;
mod json;
mod operations;
mod plain;
mod positions;
mod svg;
mod xdot;
mod xml;

use std::io::{self, Write};

use self::positions::Positions;
use crate::dot::writer;
use crate::drawing::Drawing;
use crate::graph::Graph;
use crate::scene::Scene;

/// A format that a drawing can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// SVG.
    Svg,
    /// SVG without the XML declaration, for use inside HTML.
    SvgInline,
    /// DOT with positions.
    Dot,
    /// DOT with positions and drawing operations.
    Xdot,
    /// DOT, tidied but not laid out.
    Canon,
    /// A line for each node and edge.
    Plain,
    /// The same, with ports.
    PlainExt,
    /// JSON with positions and drawing operations.
    Json,
    /// JSON with positions.
    Json0,
    /// JSON, not laid out.
    DotJson,
}

/// Every format by the names that `-T` takes.
pub const FORMATS: &[(&str, Format)] = &[
    ("canon", Format::Canon),
    ("dot", Format::Dot),
    ("dot_json", Format::DotJson),
    ("gv", Format::Dot),
    ("json", Format::Json),
    ("json0", Format::Json0),
    ("plain", Format::Plain),
    ("plain-ext", Format::PlainExt),
    ("svg", Format::Svg),
    ("svg_inline", Format::SvgInline),
    ("xdot", Format::Xdot),
    ("xdot1.2", Format::Xdot),
    ("xdot1.4", Format::Xdot),
    ("xdot_json", Format::DotJson),
];

/// `invert_y` makes y grow downwards in the formats that give coordinates, as `-y` does.
pub fn write(drawing: &Drawing, format: Format, invert_y: bool, out: &mut dyn Write) -> io::Result<()> {
    let (graph, positions) = (&drawing.graph, Positions::new(drawing, invert_y));
    match format {
        Format::Svg | Format::SvgInline => svg::write(Scene::new(drawing), format == Format::SvgInline, out),
        Format::Dot => writer::write(graph, &|object, additions| positions.annotate(object, additions), out),
        Format::Xdot => writer::write(graph, &|object, additions| xdot::annotate(&positions, object, additions), out),
        Format::Plain | Format::PlainExt => plain::write(&positions, format == Format::PlainExt, out),
        Format::Json | Format::Json0 => json::write(graph, Some(&positions), format == Format::Json, out),
        Format::Canon | Format::DotJson => write_without_layout(graph, format, out).unwrap_or(Ok(())),
    }
}

/// `None`, with nothing written, if the format needs a layout.
pub fn write_without_layout(graph: &Graph, format: Format, out: &mut dyn Write) -> Option<io::Result<()>> {
    match format {
        Format::Canon => Some(writer::write(graph, &|_, _| {}, out)),
        Format::DotJson => Some(json::write(graph, None, false, out)),
        _ => None,
    }
}
