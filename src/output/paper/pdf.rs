//! PDF: a page for each sheet of each graph, with searchable text and working links.
//!
//! The page dictionaries stay uncompressed, since Doxygen searches the file for `/MediaBox [`.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::sync::Arc;

use pdf_writer::types::{ActionType, AnnotationType};
use pdf_writer::{Dict, Filter, Finish, Name, Pdf, Ref, Str, TextStr};
use resvg::tiny_skia::{Path, Pixmap};

use super::fonts::Fonts;
use super::operators::{Shading, deflated, push_image_frame, push_numbers, push_path, push_pen, rgb, rgb_on_white};
use super::sheet::Sheet;
use crate::diagnostics::Warning;
use crate::diagram::colour::Colour;
use crate::diagram::paint::Pen;
use crate::geometry::Rect;
use crate::output::ink::{Device, Inker, Setting};
use crate::scene::{Paint, Scene};
use crate::text::glyphs::Span;

const CATALOG: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
/// All pages share one dictionary of resources.
const RESOURCES: Ref = Ref::new(3);
const INFORMATION: Ref = Ref::new(4);

pub fn write(scenes: &[Scene<'_>], out: &mut dyn Write, warnings: &mut Vec<Warning>) -> io::Result<()> {
    let mut document = Document { pdf: Pdf::new(), next: Ref::new(5), pages: Vec::new(), content: Content::default() };
    for &scene in scenes {
        let mut inker = Inker::new(scene);
        Sheet::all_of(scene, true)?.iter().try_for_each(|sheet| document.add_page(scene, sheet, &mut inker))?;
        inker.finish(warnings);
    }
    document.add_resources()?;
    let Document { mut pdf, pages, .. } = document;
    pdf.catalog(CATALOG).pages(PAGE_TREE);
    pdf.pages(PAGE_TREE).count(pages.len() as i32).kids(pages);
    pdf.document_info(INFORMATION).producer(TextStr(concat!("ulayout ", env!("CARGO_PKG_VERSION"))));
    // Before 1.4 there is no transparency, and pdfTeX warns about anything after 1.5.
    pdf.set_version(1, 4);
    out.write_all(&pdf.finish())
}

struct Document {
    pdf: Pdf,
    next: Ref,
    pages: Vec<Ref>,
    content: Content,
}

/// The operators of the current page, and the resources of all.
#[derive(Default)]
struct Content {
    text: String,
    pixels_per_point: f64,
    opacity: u8,
    opacities: BTreeSet<u8>,
    shadings: Vec<Shading>,
    pictures: Vec<Arc<Pixmap>>,
    fonts: Fonts,
}

impl Document {
    fn add_page(&mut self, scene: Scene<'_>, sheet: &Sheet, inker: &mut Inker<'_>) -> io::Result<()> {
        let parts = sheet.parts(scene);
        let links = sheet.links(scene, &parts, true);
        (self.content.pixels_per_point, self.content.opacity) = (sheet.pixels_per_point(), 255);
        sheet.push_margins(scene, &mut self.content.text);
        sheet.push_setup(&mut self.content.text);
        inker.paint(parts, sheet.page.window, &mut self.content);
        let (page, contents) = (self.next.bump(), self.next.bump());
        self.pdf
            .stream(contents, &deflated(std::mem::take(&mut self.content.text).as_bytes())?)
            .filter(Filter::FlateDecode);

        let rect =
            |sides: [f64; 4]| pdf_writer::Rect::new(sides[0] as f32, sides[1] as f32, sides[2] as f32, sides[3] as f32);
        let mut annotations = Vec::new();
        for (sides, uri) in links {
            annotations.push(self.next);
            let mut annotation = self.pdf.annotation(self.next.bump());
            annotation.subtype(AnnotationType::Link).rect(rect(sides)).border(0.0, 0.0, 0.0, None);
            annotation.action().action_type(ActionType::Uri).uri(Str(uri.as_bytes()));
        }
        let mut writer = self.pdf.page(page);
        writer.parent(PAGE_TREE).media_box(rect([0.0, 0.0, sheet.size[0], sheet.size[1]])).contents(contents);
        writer.pair(Name(b"Resources"), RESOURCES);
        if !annotations.is_empty() {
            writer.annotations(annotations);
        }
        self.pages.push(page);
        Ok(())
    }

    fn add_resources(&mut self) -> io::Result<()> {
        let Content { fonts, pictures, shadings, opacities, .. } = std::mem::take(&mut self.content);
        let fonts = fonts.embed(&mut self.pdf, &mut self.next)?;
        let pictures = pictures.iter().map(|pixels| self.add_picture(pixels)).collect::<io::Result<Vec<_>>>()?;
        let mut resources = self.pdf.indirect(RESOURCES).dict();
        for (kind, prefix, objects) in [("Font", 'F', fonts), ("XObject", 'I', pictures)] {
            let mut entries = resources.insert(Name(kind.as_bytes())).dict();
            for (number, object) in objects.into_iter().enumerate() {
                entries.pair(Name(format!("{prefix}{number}").as_bytes()), object);
            }
        }
        let mut entries = resources.insert(Name(b"Shading")).dict();
        for (number, shading) in shadings.iter().enumerate() {
            write_shading(entries.insert(Name(format!("G{number}").as_bytes())).dict(), shading);
        }
        entries.finish();
        let mut entries = resources.insert(Name(b"ExtGState")).dict();
        for opacity in opacities {
            let share = f32::from(opacity) / 255.0;
            entries
                .insert(Name(format!("A{opacity}").as_bytes()))
                .dict()
                .pair(Name(b"ca"), share)
                .pair(Name(b"CA"), share);
        }
        Ok(())
    }

    fn add_picture(&mut self, pixels: &Pixmap) -> io::Result<Ref> {
        let plain = || pixels.pixels().iter().map(|pixel| pixel.demultiply());
        let mut add = |samples: Vec<u8>, colour_space: &[u8], mask: Option<Ref>| {
            let (object, compressed) = (self.next.bump(), deflated(&samples)?);
            let mut image = self.pdf.image_xobject(object, &compressed);
            image.width(pixels.width() as i32).height(pixels.height() as i32).bits_per_component(8);
            image.color_space_name(Name(colour_space)).interpolate(true).filter(Filter::FlateDecode);
            mask.into_iter().for_each(|mask| _ = image.s_mask(mask));
            io::Result::Ok(object)
        };
        let has_holes = plain().any(|pixel| !pixel.is_opaque());
        let mask =
            has_holes.then(|| add(plain().map(|pixel| pixel.alpha()).collect(), b"DeviceGray", None)).transpose()?;
        add(plain().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect(), b"DeviceRGB", mask)
    }
}

fn write_shading(mut dictionary: Dict<'_>, Shading { kind, coordinates, colours: [first, last], step }: &Shading) {
    fn numbers(dictionary: &mut Dict<'_>, key: &[u8], values: &[f64]) {
        dictionary.insert(Name(key)).array().items(values.iter().map(|&value| value as f32));
    }
    fn write_ramp(mut function: Dict<'_>, from: &[f64], to: &[f64]) {
        function.pair(Name(b"FunctionType"), 2).pair(Name(b"N"), 1);
        [(&b"Domain"[..], &[0.0, 1.0][..]), (b"C0", from), (b"C1", to)]
            .iter()
            .for_each(|entry| numbers(&mut function, entry.0, entry.1));
    }
    dictionary.pair(Name(b"ShadingType"), kind).pair(Name(b"ColorSpace"), Name(b"DeviceRGB"));
    dictionary.insert(Name(b"Extend")).array().items([true, true]);
    numbers(&mut dictionary, b"Coords", coordinates);
    let mut function = dictionary.insert(Name(b"Function")).dict();
    let Some(step) = *step else { return write_ramp(function, first, last) };
    function.pair(Name(b"FunctionType"), 3);
    numbers(&mut function, b"Domain", &[0.0, 1.0]);
    numbers(&mut function, b"Encode", &[0.0, 1.0, 0.0, 1.0]);
    numbers(&mut function, b"Bounds", &[step]);
    let mut halves = function.insert(Name(b"Functions")).array();
    [first, last].iter().for_each(|colour| write_ramp(halves.push().dict(), *colour, *colour));
}

impl Content {
    fn set_opacity(&mut self, opacity: u8) {
        if std::mem::replace(&mut self.opacity, opacity) != opacity {
            self.opacities.insert(opacity);
            _ = writeln!(self.text, "/A{opacity} gs");
        }
    }

    fn set_colour(&mut self, colour: Colour, operator: &str) {
        self.set_opacity(colour.rgba[3]);
        push_numbers(&mut self.text, &rgb(colour), operator);
    }
}

impl Device for Content {
    fn pixels_per_point(&self) -> f64 {
        self.pixels_per_point
    }

    fn shape(&mut self, path: Path, pen: Option<Pen>, paint: Option<Paint>) {
        let mut outline = String::new();
        push_path(&mut outline, &path);
        match paint {
            None => {}
            Some(Paint::Solid(colour)) => {
                self.set_colour(colour, "rg");
                self.text.extend([&outline, "f\n"]);
            }
            Some(gradient @ (Paint::Linear { stops, .. } | Paint::Radial { stops, .. })) => {
                // A shading has one opacity, so one that fades is shown as it looks on white.
                let is_even = stops[0].colour.rgba[3] == stops[1].colour.rgba[3];
                self.set_opacity(if is_even { stops[0].colour.rgba[3] } else { 255 });
                _ = writeln!(self.text, "q\n{outline}W n /G{} sh Q", self.shadings.len());
                self.shadings.extend(Shading::of(gradient, if is_even { rgb } else { rgb_on_white }));
            }
        }
        if let Some(pen) = pen {
            self.set_colour(pen.colour, "RG");
            push_pen(&mut self.text, pen);
            self.text.extend([&outline, "S\n"]);
        }
    }

    fn glyphs(&mut self, span: &Span, setting: &Setting<'_>) {
        self.set_colour(setting.colour, "rg");
        self.fonts.push_text(&mut self.text, span, setting);
    }

    fn picture(&mut self, pixels: &Arc<Pixmap>, rect: Rect) {
        let known = self.pictures.iter().position(|other| Arc::ptr_eq(other, pixels));
        let number = known.unwrap_or(self.pictures.len());
        self.pictures.extend(known.is_none().then(|| pixels.clone()));
        self.set_opacity(255);
        self.text.push_str("q\n");
        push_image_frame(&mut self.text, rect);
        _ = writeln!(self.text, "/I{number} Do Q");
    }
}
