//! The output formats.

#[cfg(feature = "bitmap")]
mod bitmap;
mod buffer;
mod format;
mod html;
#[cfg(any(feature = "bitmap", feature = "pdf"))]
mod ink;
mod json;
mod map;
mod operations;
#[cfg(feature = "pdf")]
mod paper;
mod pixels;
mod plain;
mod positions;
mod regions;
mod svg;
#[cfg(test)]
mod tests;
mod xdot;
mod xml;

use std::io::{self, Write};

#[cfg(feature = "cli")]
pub use self::format::FORMATS;
pub use self::format::Format;
#[cfg(feature = "cli")]
pub use self::json::push_string as push_json_string;
use self::positions::Positions;
#[cfg(feature = "cli")]
pub use self::svg::GRAPHVIZ_VERSION;
use self::svg::Host;
use crate::diagnostics::{Error, ErrorKind, Warning};
use crate::diagram::presentation::Theme;
use crate::dot::writer;
use crate::drawing::DrawnGraph;
use crate::graph::Graph;
use crate::scene::{Darkness, Scene, Shading};
use crate::support::threads::map_all;
use flate2::Compression;
use flate2::write::GzEncoder;

/// Several drawings are written in parallel, this many at a time.
const DRAWINGS_IN_BATCH: usize = 64;

/// Writes the drawings one after the other, or as the pages of one document if the format has pages.
///
/// `invert_y` makes y grow downwards in the formats that give coordinates, as `-y` does.
pub fn write(
    drawings: &[&DrawnGraph],
    format: Format,
    invert_y: bool,
    out: &mut dyn Write,
) -> io::Result<Vec<Warning>> {
    let mut warnings = Vec::new();
    match (drawings, format) {
        ([], _) => {}
        ([drawing], _) => write_one(drawing, format, invert_y, out, &mut warnings)?,
        (_, Format::Html) => {
            let error = Error::new(
                ErrorKind::Setting,
                format!("an HTML page holds one graph, and there are {}", drawings.len()),
            );
            return Err(io::Error::other(error.with_help("-O writes a page for each")));
        }
        #[cfg(feature = "pdf")]
        _ if format.has_pages() => {
            let shadings: Vec<_> = drawings.iter().map(|drawing| shading(drawing, format)).collect();
            let scenes =
                drawings.iter().zip(&shadings).map(|(drawing, shading)| Scene::new(drawing).shaded(shading.as_ref()));
            paper::write(&scenes.collect::<Vec<_>>(), format, out, &mut warnings)?;
        }
        _ => {
            let in_memory = |drawing: &&DrawnGraph| {
                let mut bytes = Vec::new();
                write(&[drawing], format, invert_y, &mut bytes).map(|warnings| (bytes, warnings))
            };
            for batch in drawings.chunks(DRAWINGS_IN_BATCH) {
                for written in map_all(batch.iter().collect(), true, in_memory) {
                    let (bytes, more) = written?;
                    out.write_all(&bytes)?;
                    warnings.extend(more);
                }
            }
        }
    }
    Ok(warnings)
}

/// `None` if the picture is light, or the format is no picture.
fn shading(drawing: &DrawnGraph, format: Format) -> Option<Shading> {
    let usual = if format == Format::Html { Theme::Auto } else { Theme::Light };
    let darkness = match (drawing.diagram.presentation.theme.unwrap_or(usual), format) {
        (Theme::Auto, Format::Svg | Format::SvgInline | Format::Svgz | Format::Html) => Darkness::Beside,
        (Theme::Dark, Format::Svg | Format::SvgInline | Format::Svgz | Format::Html) => Darkness::Instead,
        #[cfg(feature = "bitmap")]
        (Theme::Dark, Format::Png) => Darkness::Instead,
        #[cfg(feature = "bitmap")]
        (Theme::Dark, Format::Jpeg | Format::Gif) => Darkness::Opaque,
        #[cfg(feature = "pdf")]
        (Theme::Dark, Format::Pdf) => Darkness::Instead,
        #[cfg(feature = "pdf")]
        (Theme::Dark, Format::Ps | Format::Ps2 | Format::Eps) => Darkness::Opaque,
        _ => return None,
    };
    Some(Shading::new(drawing, darkness))
}

fn write_one(
    drawing: &DrawnGraph,
    format: Format,
    invert_y: bool,
    out: &mut dyn Write,
    warnings: &mut Vec<Warning>,
) -> io::Result<()> {
    let (graph, positions) = (&drawing.graph, Positions::new(drawing, invert_y));
    let shading = shading(drawing, format);
    let scene = Scene::new(drawing).shaded(shading.as_ref());
    match format {
        Format::Svg => svg::write(scene, Host::File, out, warnings),
        Format::SvgInline => svg::write(scene, Host::Page, out, warnings),
        Format::Html => html::write(scene, out, warnings),
        // Every page that loads the module would pay for the compressor.
        Format::Svgz if cfg!(all(target_family = "wasm", not(feature = "ink"))) => {
            let error = Error::new(ErrorKind::Setting, "this build for WebAssembly writes no svgz");
            Err(io::Error::other(error.with_help("write svg, and compress that")))
        }
        Format::Svgz => {
            let mut encoder = GzEncoder::new(out, Compression::default());
            svg::write(scene, Host::File, &mut encoder, warnings)?;
            encoder.try_finish()
        }
        #[cfg(feature = "bitmap")]
        Format::Png | Format::Jpeg | Format::Gif => bitmap::write(scene, format, out, warnings),
        #[cfg(feature = "pdf")]
        Format::Pdf | Format::Ps | Format::Ps2 | Format::Eps => paper::write(&[scene], format, out, warnings),
        Format::Cmapx | Format::CmapxNp => map::write_html(scene, format == Format::Cmapx, out),
        Format::Imap | Format::ImapNp => map::write_server_side(scene, format == Format::Imap, out),
        Format::Dot => writer::write(graph, &|object, additions| positions.annotate(object, additions), out),
        Format::Xdot => writer::write(graph, &|object, additions| xdot::annotate(&positions, object, additions), out),
        Format::Plain | Format::PlainExt => plain::write(&positions, format == Format::PlainExt, out),
        Format::Json | Format::Json0 => json::write(graph, Some(&positions), format == Format::Json, out),
        Format::Canon | Format::DotJson => write_without_layout(graph, format, out),
    }
}

/// For a format of which `Format::needs_layout` is false.
pub fn write_without_layout(graph: &Graph, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::DotJson => json::write(graph, None, false, out),
        _ => writer::write(graph, &|_, _| {}, out),
    }
}
