//! PostScript, level 3, by the document structuring conventions. It has no transparency: colours are as on white.
//!
//! Latin-1 text in one of the 35 standard fonts is set in the printer's font, and any other text as outlines.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::sync::Arc;

use resvg::tiny_skia::{Path, Pixmap};

use super::fonts::push_outlines;
use super::operators::{Shading, deflated, push_image_frame, push_numbers, push_path, push_pen, rgb_on_white};
use super::sheet::Sheet;
use crate::diagnostics::Warning;
use crate::diagram::align::share;
use crate::diagram::colour::Colour;
use crate::diagram::label::Run;
use crate::diagram::paint::Pen;
use crate::geometry::{Point, Rect};
use crate::output::Format;
use crate::output::ink::{Device, Inker, Setting, on_white};
use crate::output::regions::as_uri;
use crate::scene::{Paint, Part, Scene};
use crate::text::Repertoire;
use crate::text::glyphs::Span;

const PROLOG: &str = include_str!("prolog.ps");
/// The conventions allow 255 characters on a line.
const BYTES_ON_LINE: usize = 48;

pub fn write(scenes: &[Scene<'_>], format: Format, out: &mut dyn Write, warnings: &mut Vec<Warning>) -> io::Result<()> {
    let sheets =
        scenes.iter().map(|&scene| Sheet::all_of(scene, format != Format::Eps)).collect::<io::Result<Vec<_>>>()?;
    let mut page = Page { text: String::new(), pixels_per_point: 0.0 };
    push_head(&mut page.text, scenes[0], sheets.iter().flatten(), format);
    // A document has one base for its links, which is the URL of its first graph that has one.
    let base =
        scenes.iter().find_map(|scene| scene.drawing.diagram.canvas.identity.as_ref()?.link.as_ref()?.url.as_ref());
    if let Some(base) = base.filter(|_| format == Format::Ps2) {
        page.text.push_str("%%BeginSetup\n[ {Catalog} << /URI << /Base ");
        page.push_string(as_uri(base).bytes());
        page.text.push_str(" >> >> /PUT pdfmark\n%%EndSetup\n");
    }
    let mut number = 0;
    for (&scene, sheets) in scenes.iter().zip(&sheets) {
        let mut inker = Inker::new(scene);
        for (index, sheet) in sheets.iter().enumerate() {
            // An encapsulated file is one page, which shows all layers.
            if format != Format::Eps || index == 0 {
                number += 1;
                page.start(number, sheet, format);
            }
            let mut parts = sheet.parts(scene);
            parts.retain(|&part| format != Format::Eps || index == 0 || part != Part::Graph);
            if format == Format::Ps2 {
                sheet.links(scene, &parts, false).iter().for_each(|(sides, uri)| page.link(sides, uri));
            }
            if parts.first() == Some(&Part::Graph) {
                sheet.push_margins(scene, &mut page.text);
            }
            page.text.push_str("q\n");
            sheet.push_setup(&mut page.text);
            page.pixels_per_point = sheet.pixels_per_point();
            inker.paint(parts, sheet.page.window, &mut page);
            page.text.push_str("Q\n");
            if format != Format::Eps || index + 1 == sheets.len() {
                page.text.push_str("end restore showpage\n%%PageTrailer\n");
            }
            out.write_all(std::mem::take(&mut page.text).as_bytes())?;
        }
        inker.finish(warnings);
    }
    out.write_all(b"%%Trailer\n%%EOF\n")
}

fn push_head<'a>(out: &mut String, first: Scene<'_>, sheets: impl Iterator<Item = &'a Sheet> + Clone, format: Format) {
    let title: String =
        first.drawing.graph.root().name().chars().filter(|c| matches!(c, ' '..='~')).take(200).collect();
    let (kind, pages) = if format == Format::Eps { (" EPSF-3.0", 1) } else { ("", sheets.clone().count()) };
    let version = env!("CARGO_PKG_VERSION");
    _ = write!(
        out,
        "%!PS-Adobe-3.0{kind}\n%%Creator: ulayout {version}\n%%Title: {title}\n%%LanguageLevel: 3\n%%Pages: {pages}\n"
    );
    let union = |a: [f64; 4], b: [f64; 4]| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])];
    let [left, bottom, right, top] = sheets.map(bounding_box).reduce(union).unwrap_or_default();
    _ = write!(
        out,
        "%%BoundingBox: {left} {bottom} {right} {top}\n%%EndComments\n%%BeginProlog\n{PROLOG}%%EndProlog\n"
    );
}

fn bounding_box(sheet: &Sheet) -> [f64; 4] {
    // Adding zero turns a negative zero positive.
    sheet.place(sheet.page.window).map(|side| side.round() + 0.0)
}

struct Page {
    text: String,
    pixels_per_point: f64,
}

impl Page {
    fn start(&mut self, number: usize, sheet: &Sheet, format: Format) {
        let [left, bottom, right, top] = bounding_box(sheet);
        _ = writeln!(self.text, "%%Page: {number} {number}\n%%PageBoundingBox: {left} {bottom} {right} {top}");
        if format == Format::Ps2 {
            _ = writeln!(self.text, "<< /PageSize [{} {}] >> setpagedevice", sheet.size[0], sheet.size[1]);
            _ = writeln!(self.text, "[ /CropBox [{left} {bottom} {right} {top}] /PAGE pdfmark");
        }
        self.text.push_str("save ulayout begin\n");
    }

    fn link(&mut self, sides: &[f64; 4], uri: &str) {
        self.text.push_str("[ /Subtype /Link /Border [0 0 0] /Rect [");
        push_numbers(&mut self.text, sides, "] /Action << /Subtype /URI /URI");
        self.push_string(uri.bytes());
        self.text.push_str(" >> /ANN pdfmark\n");
    }

    /// A per cent sign is escaped too, so that no line of a long string can pass for a structuring comment.
    fn push_string(&mut self, bytes: impl Iterator<Item = u8>) {
        self.text.push('(');
        for (index, byte) in bytes.enumerate() {
            if index > 0 && index % BYTES_ON_LINE == 0 {
                self.text.push_str("\\\n");
            }
            match byte {
                b' '..=b'~' if !b"()\\%".contains(&byte) => self.text.push(byte.into()),
                _ => _ = write!(self.text, "\\{byte:03o}"),
            }
        }
        self.text.push(')');
    }

    fn shade(&mut self, Shading { kind, coordinates, colours: [first, last], step }: &Shading) {
        _ = write!(self.text, "q W << /ShadingType {kind} /ColorSpace /DeviceRGB /Extend [true true] /Coords [");
        push_numbers(&mut self.text, coordinates, "] /Function");
        match step {
            None => push_numbers(&mut self.text, &[*first, *last].concat(), "ramp"),
            Some(step) => {
                push_numbers(&mut self.text, &[*first, *first].concat(), "ramp");
                push_numbers(&mut self.text, &[*last, *last].concat(), "ramp");
                push_numbers(&mut self.text, &[*step], "stitch");
            }
        }
        self.text.push_str(">> shfill Q\n");
    }

    fn set_colour(&mut self, colour: Colour) {
        push_numbers(&mut self.text, &rgb_on_white(colour), "rg");
    }
}

impl Device for Page {
    fn pixels_per_point(&self) -> f64 {
        self.pixels_per_point
    }

    fn shape(&mut self, path: Path, pen: Option<Pen>, paint: Option<Paint>) {
        push_path(&mut self.text, &path);
        if let Some(Paint::Solid(colour)) = paint {
            self.set_colour(colour);
            self.text.push_str("q f Q\n");
        } else if let Some(shading) = paint.and_then(|paint| Shading::of(paint, rgb_on_white)) {
            self.shade(&shading);
        }
        if let Some(pen) = pen {
            self.set_colour(pen.colour);
            push_pen(&mut self.text, pen);
        }
        self.text.push_str(if pen.is_some() { "S\n" } else { "n\n" });
    }

    fn own_text(&mut self, run: &Run, colour: Colour, anchor: Point) -> bool {
        let font = &*run.ink.font;
        let codes: Option<Vec<u8>> = run.text.chars().map(|character| font.face.repertoire.code(character)).collect();
        let Some((codes, name)) = codes.zip(font.face.postscript_name(font.is_bold(), font.is_italic())) else {
            return false;
        };
        self.set_colour(colour);
        self.push_string(codes.into_iter());
        _ = write!(
            self.text,
            " /{name} {} ",
            if font.face.repertoire == Repertoire::Text { "latin1" } else { "findfont" }
        );
        push_numbers(&mut self.text, &[font.size, run.width, share(run.align), anchor.x, anchor.y], "T");
        true
    }

    fn glyphs(&mut self, span: &Span, setting: &Setting<'_>) {
        self.set_colour(setting.colour);
        push_outlines(&mut self.text, span, setting);
    }

    fn picture(&mut self, pixels: &Arc<Pixmap>, rect: Rect) {
        let rgba = pixels.data().as_chunks::<4>().0;
        // Each pixel is preceded by its mask, so that the holes of an icon stay holes.
        let sample = |&pixel: &[u8; 4]| [if pixel[3] == 0 { 255 } else { 0 }].into_iter().chain(on_white(pixel));
        let Ok(compressed) = deflated(&rgba.iter().flat_map(sample).collect::<Vec<_>>()) else { return };
        self.text.push_str("q\n");
        push_image_frame(&mut self.text, rect);
        _ = writeln!(self.text, "{} {} picture", pixels.width(), pixels.height());
        for line in compressed.chunks(BYTES_ON_LINE) {
            line.iter().for_each(|byte| _ = write!(self.text, "{byte:02x}"));
            self.text.push('\n');
        }
        self.text.push_str(">\nQ\n");
    }
}
