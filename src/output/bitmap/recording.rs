//! A scene as strokes of paint in device coordinates, which can be played back on any band of rows.

use std::ops::Range;
use std::sync::Arc;

use resvg::tiny_skia::{
    self, Color, FillRule, FilterQuality, GradientStop, IntSize, LinearGradient, Path, PathBuilder, Pattern, Pixmap,
    RadialGradient, Shader, SpreadMode, Stroke, StrokeDash, Transform,
};

use super::coverage::{Rasteriser, blend};
use super::stencil::{Stamp, Stencils};
use crate::diagram::colour::Colour;
use crate::diagram::paint::Pen;
use crate::geometry::{Point, Rect};
use crate::output::ink::{Device, Setting, page_transform};
use crate::output::pixels::Screen;
use crate::scene::{Paint, Stop};
use crate::text::glyphs::Span;

/// Text with a larger em, in pixels, is filled as paths rather than stamped.
const LARGEST_STAMPED_EM: f64 = 128.0;
/// In sides of the picture. Only a `viewport` shows so little of a line.
const LONGEST_DASHED: f32 = 100.0;

pub struct Recording {
    pub width: u32,
    pub height: u32,
    pub background: Colour,
    /// Whether everything so far is black, white or grey.
    pub is_grey: bool,
    transform: Transform,
    scale: f64,
    stencils: Stencils,
    steps: Vec<Step>,
    /// The rows that each step may touch; apart from them, so that a band can skip steps quickly.
    reaches: Vec<Range<i32>>,
}

enum Step {
    Fill(Path, [u8; 4]),
    Gradient(Path, Box<Shader<'static>>),
    Stamps(Vec<Stamp>, Colour),
    /// With the transform from its pixels to the device.
    Picture(Arc<Pixmap>, Transform),
}

impl Recording {
    pub fn new(screen: &Screen) -> Self {
        Self {
            width: screen.width,
            height: screen.height,
            background: Colour::TRANSPARENT,
            is_grey: true,
            transform: page_transform(&screen.page),
            scale: screen.page.scale,
            stencils: Stencils::default(),
            steps: Vec::new(),
            reaches: Vec::new(),
        }
    }

    pub fn is_opaque(&self) -> bool {
        self.background.rgba[3] == 255
    }

    /// Paints `rows` rows, from `top` on.
    pub fn paint(&self, top: u32, rows: u32) -> Option<Pixmap> {
        let [red, green, blue, opacity] = self.background.rgba;
        let ground = Color::from_rgba8(red, green, blue, opacity).premultiply().to_color_u8();
        let ground = [ground.red(), ground.green(), ground.blue(), ground.alpha()];
        let (width, mut rasteriser) = (self.width as usize, Rasteriser::new(self.width, rows));
        let mut band = Pixmap::from_vec(ground.repeat(width * rows as usize), IntSize::from_wh(self.width, rows)?)?;
        let lift = Transform::from_translate(0.0, -(top as f32));
        let with = |shader| tiny_skia::Paint { shader, ..tiny_skia::Paint::default() };
        let touches = |reach: &Range<i32>| reach.start < (top + rows) as i32 && reach.end > top as i32;
        for (step, _) in self.steps.iter().zip(&self.reaches).filter(|(_, reach)| touches(reach)) {
            match step {
                &Step::Fill(ref path, colour) => {
                    let pixels = band.data_mut().as_chunks_mut().0;
                    rasteriser.fill(path, tiny_skia::Point::from_xy(0.0, top as f32), |row, columns, coverage| {
                        let span = &mut pixels[row * width..][columns];
                        if coverage & colour[3] == 255 { span.fill(colour) } else { blend(span, colour, coverage) }
                    });
                }
                Step::Gradient(path, shader) => {
                    band.fill_path(path, &with(*shader.clone()), FillRule::Winding, lift, None)
                }
                Step::Stamps(stamps, colour) => stamps.iter().for_each(|stamp| stamp.press(*colour, &mut band, top)),
                Step::Picture(pixels, place) => {
                    let frame = PathBuilder::from_rect(tiny_skia::Rect::from_xywh(
                        0.0,
                        0.0,
                        pixels.width() as f32,
                        pixels.height() as f32,
                    )?);
                    let pattern = Pattern::new(
                        (**pixels).as_ref(),
                        SpreadMode::Pad,
                        FilterQuality::Bilinear,
                        1.0,
                        Transform::identity(),
                    );
                    band.fill_path(&frame, &with(pattern), FillRule::Winding, place.post_concat(lift), None);
                }
            }
        }
        Some(band)
    }

    fn record(&mut self, step: Step, [top, bottom]: [f32; 2]) {
        self.steps.push(step);
        self.reaches.push((top - 2.0) as i32..(bottom + 2.0) as i32);
    }

    fn record_fill(&mut self, path: Path, shader: Shader<'static>) {
        let bounds = path.bounds();
        let step = match shader {
            Shader::SolidColor(colour) => {
                let colour = colour.to_color_u8();
                Step::Fill(path, [colour.red(), colour.green(), colour.blue(), colour.alpha()])
            }
            gradient => Step::Gradient(path, gradient.into()),
        };
        self.record(step, [bounds.top(), bounds.bottom()]);
    }

    fn record_stroke(&mut self, path: Path, pen: Pen) -> Option<()> {
        let pixels = |points: f64| (points * self.scale) as f32;
        // Dashes would only cost time if they are finer than the pixels, or nearly all lie outside the picture.
        let is_in_scale =
            path.bounds().width().max(path.bounds().height()) < LONGEST_DASHED * self.width.max(self.height) as f32;
        let dash =
            pen.dash.pattern().map(|pattern| pattern.map(pixels)).filter(|[dash, gap]| dash + gap > 1.0 && is_in_scale);
        let path = dash.and_then(|dash| path.dash(&StrokeDash::new(dash.to_vec(), 0.0)?, 1.0)).unwrap_or(path);
        // A line that is thinner than a pixel is made fainter instead.
        let (width, mut colour) = (pixels(pen.width), self.colour(pen.colour));
        colour.apply_opacity(width);
        let outline = path.stroke(&Stroke { width: width.max(1.0), ..Stroke::default() }, 1.0)?;
        self.record_fill(outline, Shader::SolidColor(colour));
        Some(())
    }

    fn colour(&mut self, colour: Colour) -> Color {
        let [red, green, blue, opacity] = colour.rgba;
        self.is_grey &= red == green && green == blue;
        Color::from_rgba8(red, green, blue, opacity)
    }

    fn shader(&mut self, paint: Paint) -> Option<Shader<'static>> {
        let transform = self.transform;
        let point = |point: Point| tiny_skia::Point::from_xy(point.x as f32, point.y as f32);
        let mut ramp = |stops: [Stop; 2]| {
            stops.map(|stop| GradientStop::new(stop.offset as f32, self.colour(stop.colour))).to_vec()
        };
        match paint {
            Paint::Solid(colour) => Some(Shader::SolidColor(self.colour(colour))),
            Paint::Linear { from, to, stops } => {
                LinearGradient::new(point(from), point(to), ramp(stops), SpreadMode::Pad, transform)
            }
            Paint::Radial { focus, centre, radius, stops } => RadialGradient::new(
                point(focus),
                0.0,
                point(centre),
                radius as f32,
                ramp(stops),
                SpreadMode::Pad,
                transform,
            ),
        }
    }
}

impl Device for Recording {
    fn pixels_per_point(&self) -> f64 {
        self.scale
    }

    fn shape(&mut self, path: Path, pen: Option<Pen>, paint: Option<Paint>) {
        let Some(path) = path.transform(self.transform) else { return };
        let bounds = path.bounds();
        let covers_all = bounds.left().max(bounds.top()) < 0.0
            && bounds.right() > self.width as f32
            && bounds.bottom() > self.height as f32;
        if let Some((paint, shader)) = paint.and_then(|paint| Some((paint, self.shader(paint)?))) {
            let is_backdrop = covers_all && pen.is_none() && self.steps.is_empty() && self.background.is_transparent();
            match paint {
                Paint::Solid(colour) if is_backdrop && path.points().len() == 4 => self.background = colour,
                _ => self.record_fill(path.clone(), shader),
            }
        }
        if let Some(pen) = pen {
            self.record_stroke(path, pen);
        }
    }

    fn glyphs(&mut self, span: &Span, setting: &Setting<'_>) {
        let shader = Shader::SolidColor(self.colour(setting.colour));
        let page = self.transform;
        let placed =
            span.glyphs.iter().map(|glyph| (glyph.id, setting.transform(span, glyph.origin).post_concat(page)));
        if setting.em.height * self.scale > LARGEST_STAMPED_EM {
            let paths = placed.filter_map(|(glyph, place)| span.typeface.outline(glyph)?.transform(place));
            return paths.for_each(|path| self.record_fill(path, shader.clone()));
        }
        let stamps: Vec<Stamp> =
            placed.filter_map(|(glyph, place)| self.stencils.stamp(&span.typeface, glyph, place)).collect();
        if let Some(reach) = stamps.iter().map(Stamp::rows).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)) {
            self.record(Step::Stamps(stamps, setting.colour), [reach.start as f32, reach.end as f32]);
        }
    }

    fn picture(&mut self, pixels: &Arc<Pixmap>, rect: Rect) {
        let (width, height) = (pixels.width() as f32, pixels.height() as f32);
        let stretch = Transform::from_scale(rect.size().width as f32 / width, rect.size().height as f32 / height);
        let place = stretch.post_translate(rect.min.x as f32, rect.min.y as f32).post_concat(self.transform);
        let far = place.ty + place.ky * width + place.sy * height;
        self.is_grey = false;
        self.record(Step::Picture(pixels.clone(), place), [place.ty.min(far), place.ty.max(far)]);
    }
}
