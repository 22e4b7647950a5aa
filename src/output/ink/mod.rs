//! What bitmaps, PDF and PostScript share: the scene as paths, glyphs and pixels, painted on a `Device`.

mod decode;
mod paths;
mod pictures;

use std::collections::BTreeSet;
use std::sync::Arc;

use resvg::tiny_skia::{Path, Pixmap, Transform};
use rustc_hash::FxHashMap;

use self::pictures::Pictures;
use crate::diagnostics::{Quoted, Warning};
use crate::diagram::align::share;
use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;

use crate::diagram::label::Run;
use crate::diagram::paint::Pen;
use crate::geometry::{Point, Rect, Size};
use crate::scene::{Item, Mark, Page, Paint, Part, Scene};
use crate::text::glyphs::{Library, Line, Span, Style, Typeface};

/// Where underlines, strikes and overlines lie below the baseline, and how thick they are, in ems.
const RULE_DROPS: [f64; 3] = [0.11, -0.28, -0.85];
const RULE_THICKNESS: f64 = 0.055;
const MOST_MISSING_NAMED: usize = 20;

/// Coordinates are the scene's.
pub trait Device {
    /// For each point of the scene: the resolution that images are prepared at.
    fn pixels_per_point(&self) -> f64;
    fn shape(&mut self, path: Path, pen: Option<Pen>, paint: Option<Paint>);
    fn glyphs(&mut self, span: &Span, setting: &Setting<'_>);
    fn picture(&mut self, pixels: &Arc<Pixmap>, rect: Rect);
    /// Returns whether the device has set the run in a font of its own.
    fn own_text(&mut self, _run: &Run, _colour: Colour, _anchor: Point) -> bool {
        false
    }
}

/// Where and how a line's glyphs go.
pub struct Setting<'a> {
    /// Of the baseline.
    pub start: Point,
    /// The size of an em: narrower than high if the line is squeezed into its measured width.
    pub em: Size,
    pub colour: Colour,
    #[cfg_attr(not(feature = "pdf"), expect(dead_code, reason = "only PDF keeps text searchable"))]
    pub text: &'a str,
}

impl Setting<'_> {
    /// From the ems of a glyph at `origin` on the line to the scene.
    pub fn transform(&self, span: &Span, origin: Point) -> Transform {
        let Size { width, height } = self.em;
        let at = self.start + Point::new(origin.x * width, origin.y * height);
        Transform::from_row(width as f32, 0.0, (-span.slant * height) as f32, height as f32, at.x as f32, at.y as f32)
    }
}

/// From the scene to the device, whose y grows downwards.
pub fn page_transform(page: &Page) -> Transform {
    let (origin, scale) = (page.to_device(Point::default()), page.scale as f32);
    let (along, across) = if page.landscape { (0.0, scale) } else { (scale, 0.0) };
    Transform::from_row(along, -across, across, along, origin.x as f32, origin.y as f32)
}

/// Paints one scene, and keeps the fonts and images that it needs.
pub struct Inker<'a> {
    scene: Scene<'a>,
    library: Arc<Library>,
    typefaces: FxHashMap<(&'a str, Style), Option<Arc<Typeface>>>,
    pictures: Pictures<'a>,
    missing: BTreeSet<char>,
}

impl<'a> Inker<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let library = Library::of(&scene.drawing.font_sources);
        let pictures = Pictures::new(library.clone());
        Self { scene, library, typefaces: FxHashMap::default(), pictures, missing: BTreeSet::new() }
    }

    /// `background` is the area that the graph's background covers.
    pub fn paint(&mut self, parts: Vec<Part>, background: Rect, device: &mut dyn Device) {
        for part in parts {
            self.paint_items(&self.scene.group(part, background).items, device);
        }
    }

    fn paint_items(&mut self, items: &[Item<'a>], device: &mut dyn Device) {
        for item in items {
            match &item.mark {
                Mark::Shape { contour, pen, paint } => paint_shape(contour, *pen, *paint, device),
                Mark::Text { run, at, colour } => self.paint_text(run, *at, *colour, device),
                Mark::Image { image, rect } => {
                    if let Some(pixels) = self.pictures.image(image, rect.size().scaled(device.pixels_per_point())) {
                        device.picture(&pixels, *rect);
                    }
                }
                Mark::Link(anchor) => self.paint_items(&anchor.items, device),
            }
        }
    }

    fn paint_text(&mut self, run: &'a Run, at: Point, colour: Colour, device: &mut dyn Device) {
        let font = &*run.ink.font;
        if colour.is_transparent() {
            return;
        }
        let start_of = |width: f64| at + Point::new(-width * share(run.align), font.baseline_shift());
        let mut width = run.width;
        if !device.own_text(run, colour, start_of(0.0)) {
            let found = self.typefaces.entry((&font.face.name, font.style()));
            let found = found.or_insert_with(|| self.library.find(&font.face, font.style()));
            let line = Line::set(&run.text, font, found.clone(), &self.library);
            let height = font.size * line.scale;
            width = (line.advance * height).min(run.width);
            let em = Size::new(if line.advance > 0.0 { width / line.advance } else { height }, height);
            let setting = Setting { start: start_of(width), em, colour, text: &run.text };
            line.spans.iter().for_each(|span| self.paint_span(span, &setting, device));
            self.missing.extend(line.missing);
        }
        let rules = [font.markup.underline, font.markup.strike, font.markup.overline];
        for (_, drop) in rules.into_iter().zip(RULE_DROPS).filter(|rule| rule.0) {
            let rule = Rect::at(
                start_of(width) + Point::new(0.0, drop * font.size),
                Size::new(width, RULE_THICKNESS * font.size),
            );
            paint_shape(&Contour::rectangle(rule, false), None, Some(Paint::Solid(colour)), device);
        }
    }

    fn paint_span(&mut self, span: &Span, setting: &Setting<'_>, device: &mut dyn Device) {
        if !span.typeface.has_pictures() {
            return device.glyphs(span, setting);
        }
        let Size { width, height } = setting.em;
        for glyph in &span.glyphs {
            if let Some((pixels, rect)) =
                self.pictures.glyph(&span.typeface, glyph.id, height * device.pixels_per_point())
            {
                let [min, max] = [rect.min, rect.max].map(|corner| corner + glyph.origin);
                let in_scene = |ems: Point| setting.start + Point::new(ems.x * width, ems.y * height);
                device.picture(&pixels, Rect { min: in_scene(min), max: in_scene(max) });
            }
        }
    }

    pub fn finish(self, warnings: &mut Vec<Warning>) {
        warnings.extend(self.pictures.warnings);
        if !self.missing.is_empty() {
            let name =
                |&character: &char| format!("{} (U+{:04X})", Quoted(&character.to_string()), u32::from(character));
            let named: Vec<String> = self.missing.iter().take(MOST_MISSING_NAMED).map(name).collect();
            let more = if self.missing.len() > named.len() { " and more" } else { "" };
            let advice = "install one that does, or name its folder in DOTFONTPATH";
            warnings.push(Warning::new(format!("no font has {}{more}; {advice}", named.join(", ")), 0));
        }
    }
}

fn paint_shape(contour: &Contour<'_>, pen: Option<Pen>, paint: Option<Paint>, device: &mut dyn Device) {
    let pen = pen.filter(|pen| pen.width > 0.0 && !pen.colour.is_transparent());
    let paint = paint.filter(|paint| !matches!(paint, Paint::Solid(colour) if colour.is_transparent()));
    if let Some(path) = paths::of_contour(contour).filter(|_| pen.is_some() || paint.is_some()) {
        device.shape(path, pen, paint);
    }
}

/// How a premultiplied pixel looks on white paper.
pub fn on_white([red, green, blue, opacity]: [u8; 4]) -> [u8; 3] {
    [red, green, blue].map(|channel| channel.saturating_add(255 - opacity))
}
