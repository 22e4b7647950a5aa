//! The SVG elements for the items of one group.

use super::colours::Shades;
use super::images::Placed;
use super::{Document, Host};
use crate::diagram::align::share;
use crate::diagram::canvas::FontNames;
use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::diagram::image::Image;
use crate::diagram::label::Run;
use crate::diagram::paint::Pen;
use crate::drawing::DrawnGraph;
use crate::geometry::{Point, Rect};
use crate::layout::problem::Align;
use crate::output::buffer::Buffer;
use crate::output::xml::{Context, push_attribute, push_escaped};
use crate::scene::{Anchor, AnchorName, Colours, Item, Mark, Paint, Part, Stop};
use crate::text::{Font, Generic};

pub struct MarkWriter<'a> {
    out: &'a mut String,
    document: &'a Document<'a>,
    drawing: &'a DrawnGraph,
    part: Part,
    group_id: &'a str,
    layer: Option<usize>,
    /// What a link is called that has no text of its own; empty unless the picture is to be read aloud.
    name: &'a str,
    gradients: usize,
    /// The declarations for the element that is being written.
    style: String,
}

/// Whether the viewer is to set one run after the other. The font that it picks for a generic name may be much narrower
/// than the measured one, and runs in places of their own would then have gaps between them.
fn flows_on(before: &Item<'_>, after: &Item<'_>) -> bool {
    let (Mark::Text { run: first, at: start, .. }, Mark::Text { run: second, at, .. }) = (&before.mark, &after.mark)
    else {
        return false;
    };
    let may_flow =
        |run: &Run| run.ink.font.face.is_generic && run.ink.font.markup.script.is_none() && run.align == Align::Start;
    may_flow(first) && may_flow(second) && at.distance(*start + Point::new(first.width, 0.0)) < 1e-6
}

fn dark_colours(item: &Item<'_>) -> Colours {
    item.in_dark.as_deref().copied().unwrap_or_else(|| item.colours())
}

fn text_shades(item: &Item<'_>) -> Shades {
    Shades { light: item.colours().fill[0], dark: dark_colours(item).fill[0] }
}

fn has_text(items: &[Item<'_>]) -> bool {
    items.iter().any(|item| matches!(&item.mark, Mark::Text { run, .. } if !run.text.trim().is_empty()))
}

impl<'a> MarkWriter<'a> {
    pub fn new(
        out: &'a mut String,
        document: &'a Document<'a>,
        part: Part,
        group_id: &'a str,
        layer: Option<usize>,
        name: &'a str,
    ) -> Self {
        Self {
            out,
            document,
            drawing: document.scene.drawing,
            part,
            group_id,
            layer,
            name,
            gradients: 0,
            style: String::new(),
        }
    }

    pub fn push_items(&mut self, items: &[Item<'_>]) {
        for chunk in items.chunk_by(flows_on) {
            match &chunk[0].mark {
                Mark::Text { run, at, .. } if chunk.len() > 1 => self.flowing_line(run, *at, chunk),
                Mark::Shape { contour, pen, paint } => self.shape(contour, *pen, *paint, dark_colours(&chunk[0])),
                Mark::Text { run, at, .. } => self.text(run, *at, text_shades(&chunk[0])),
                Mark::Image { image, rect } => self.image(image, *rect),
                Mark::Link(anchor) => self.link(anchor),
            }
        }
    }

    fn shape(&mut self, contour: &Contour<'_>, pen: Option<Pen>, paint: Option<Paint>, dark: Colours) {
        let gradient = paint.and_then(|paint| self.define_gradient(paint, dark.fill));
        self.out.push_str(match contour {
            Contour::Ellipse(_) => "<ellipse",
            Contour::Polygon(_) => "<polygon",
            Contour::Polyline(_) => "<polyline",
            Contour::Curve(_) => "<path",
        });
        match (gradient, paint) {
            (Some(id), _) => self.out.extend([" fill=\"url(#", &id, ")\""]),
            (None, Some(Paint::Solid(light))) => self.colour("fill", Shades { light, dark: dark.fill[0] }),
            (None, _) => self.out.push_str(" fill=\"none\""),
        }
        self.stroke(pen.unwrap_or(Pen::plain(Colour::TRANSPARENT)), dark.line);
        match contour {
            Contour::Ellipse(rect) => {
                self.position(["cx", "cy"], rect.centre());
                self.length("rx", rect.size().width / 2.0);
                self.length("ry", rect.size().height / 2.0);
            }
            Contour::Polygon(points) => self.points(" points=\"", ' ', points.iter().chain(points.first())),
            Contour::Polyline(points) => self.points(" points=\"", ' ', points.iter()),
            Contour::Curve(points) => self.points(" d=\"M", 'C', points.iter()),
        }
        self.end_style();
        self.out.push_str("/>\n");
    }

    fn stroke(&mut self, pen: Pen, dark: Colour) {
        self.colour("stroke", Shades { light: pen.colour, dark });
        if pen.width != 1.0 {
            self.length("stroke-width", pen.width);
            if self.document.host == Host::Explorer && pen.width > 0.0 {
                // As `page.css` does for plain lines, keep half a pixel however far the reader zooms out.
                self.style.push_str("stroke-width:max(");
                self.style.push_length(pen.width);
                self.style.push_str("px,var(--pixel,0px)/2);");
            }
        }
        if let Some([dash, gap]) = pen.dash.pattern() {
            self.out.push_str(" stroke-dasharray=\"");
            self.out.push_point(Point::new(dash, gap), ',');
            self.out.push('"');
        }
    }

    fn colour(&mut self, property: &str, shades: Shades) {
        self.document.palette.push_attribute(self.out, &mut self.style, property, shades);
    }

    fn end_style(&mut self) {
        if let Some(style) = self.style.strip_suffix(';') {
            self.out.extend([" style=\"", style, "\""]);
            self.style.clear();
        }
    }

    /// Returns the id of the definition; `None` for a solid colour.
    fn define_gradient(&mut self, paint: Paint, dark: [Colour; 2]) -> Option<String> {
        let (element, stops) = match paint {
            Paint::Solid(_) => return None,
            Paint::Linear { stops, .. } => ("linearGradient", stops),
            Paint::Radial { stops, .. } => ("radialGradient", stops),
        };
        let id = self.gradient_id();
        self.out.extend(["<defs>\n<", element, " id=\"", &id, "\" gradientUnits=\"userSpaceOnUse\""]);
        if let Paint::Linear { from, to, .. } = paint {
            self.position(["x1", "y1"], from);
            self.position(["x2", "y2"], to);
        } else if let Paint::Radial { focus, centre, radius, .. } = paint {
            self.position(["cx", "cy"], centre);
            self.length("r", radius);
            self.position(["fx", "fy"], focus);
        }
        self.out.push_str(">\n");
        for (Stop { offset, colour }, dark) in stops.into_iter().zip(dark) {
            self.out.push_str("<stop offset=\"");
            self.out.push_decimal(offset, 3);
            self.out.push_str("\" style=\"");
            self.document.palette.push_stop(self.out, Shades { light: colour, dark });
            self.out.push_str("\"/>\n");
        }
        self.out.extend(["</", element, ">\n</defs>\n"]);
        Some(id)
    }

    /// Unique in the file even where `id` attributes are not, and safe inside `url()`.
    fn gradient_id(&mut self) -> String {
        let graph_id = self.drawing.diagram.canvas.identity.as_ref().and_then(|identity| identity.id.as_deref());
        let prefix: String = graph_id.unwrap_or_default().chars().filter(char::is_ascii_alphanumeric).collect();
        let ((kind, number), layer) = (self.part.default_id(), self.layer.unwrap_or_default());
        self.gradients += 1;
        format!("{kind}{number}_{prefix}_{layer}_{}", self.gradients)
    }

    fn text(&mut self, run: &Run, at: Point, shades: Shades) {
        self.open_text(run.align, at);
        self.content(run, shades);
        self.out.push_str("</text>\n");
    }

    fn flowing_line(&mut self, first: &Run, start: Point, items: &[Item<'_>]) {
        let runs = || {
            items
                .iter()
                .filter_map(|item| if let Mark::Text { run, .. } = item.mark { Some((run, item)) } else { None })
        };
        let width: f64 = runs().map(|(run, _)| run.width).sum();
        self.open_text(first.line_align, start + Point::new(width * share(first.line_align), 0.0));
        self.out.push('>');
        for (run, item) in runs() {
            self.out.push_str("<tspan");
            self.content(run, text_shades(item));
            self.out.push_str("</tspan>");
        }
        self.out.push_str("</text>\n");
    }

    fn open_text(&mut self, align: Align, at: Point) {
        self.out.push_str(match align {
            Align::Start => "<text xml:space=\"preserve\" text-anchor=\"start\"",
            Align::Centre => "<text xml:space=\"preserve\" text-anchor=\"middle\"",
            Align::End => "<text xml:space=\"preserve\" text-anchor=\"end\"",
        });
        self.position(["x", "y"], at);
    }

    /// The rest of an open tag, and the text after it.
    fn content(&mut self, run: &Run, shades: Shades) {
        let font = &*run.ink.font;
        if font.markup.script.is_some() {
            // Firefox ignores `baseline-shift`.
            self.length("dy", font.baseline_shift());
        }
        self.font(font);
        if shades.light != Colour::BLACK || shades.dark != Colour::BLACK {
            self.colour("fill", shades);
            self.end_style();
        }
        self.out.push('>');
        push_escaped(self.out, &run.text, Context::Content);
    }

    fn font(&mut self, font: &Font) {
        let (face, markup) = (&*font.face, font.markup);
        let family = match (self.drawing.diagram.canvas.font_names, face.generic) {
            _ if face.postscript.is_none() => &face.family,
            (FontNames::Native, _) => &face.family,
            (FontNames::PostScript, _) => &*face.name,
            (FontNames::Generic, Generic::Serif) => "serif",
            (FontNames::Generic, Generic::SansSerif) => "sans-Serif",
            (FontNames::Generic, Generic::Monospace) => "monospace",
        };
        push_attribute(self.out, "font-family", family);
        self.out.push_str(if font.is_bold() { " font-weight=\"bold\"" } else { "" });
        self.out.push_str(if face.condensed { " font-stretch=\"condensed\"" } else { "" });
        self.out.push_str(if font.is_italic() { " font-style=\"italic\"" } else { "" });
        if markup.underline || markup.overline || markup.strike {
            let lines =
                [(markup.underline, "underline"), (markup.overline, "overline"), (markup.strike, "line-through")];
            let lines: Vec<_> = lines.into_iter().filter_map(|(drawn, line)| drawn.then_some(line)).collect();
            push_attribute(self.out, "text-decoration", &lines.join(" "));
        }
        self.out.push_str(" font-size=\"");
        self.out.push_fixed(font.size, 2);
        self.out.push('"');
    }

    fn image(&mut self, image: &Image, rect: Rect) {
        let placed = self.document.symbols.find(image);
        match placed {
            Placed::Linked => {
                self.out.push_str("<image");
                push_attribute(self.out, "xlink:href", &image.name);
            }
            Placed::Symbol(id) => self.out.extend(["<use xlink:href=\"#", id, "\""]),
            Placed::LeftOut => return,
        }
        self.length("width", rect.size().width);
        self.length("height", rect.size().height);
        if matches!(placed, Placed::Linked) {
            self.out.push_str(" preserveAspectRatio=\"none\"");
        }
        self.position(["x", "y"], rect.min);
        self.out.push_str("/>\n");
    }

    fn link(&mut self, anchor: &Anchor<'_>) {
        let id = match anchor.name {
            AnchorName::Suffix(suffix) => ["a_", self.group_id, suffix].concat(),
            AnchorName::Numbered(number) => format!("a_{}_{number}", self.group_id),
            AnchorName::Given(id) => ["a_", id].concat(),
        };
        self.out.push_str("<g");
        push_attribute(self.out, "id", &id);
        self.out.push_str("><a");
        let link = anchor.link;
        for (name, value) in [("xlink:href", &link.url), ("xlink:title", &link.tooltip), ("target", &link.target)] {
            value.iter().for_each(|value| push_attribute(self.out, name, value));
        }
        if self.document.reading.is_some()
            && let Some(url) = &link.url
            && !has_text(&anchor.items)
        {
            // Not every tool takes `xlink:href` for a link, and only a role may have a name.
            self.out.push_str(" role=\"link\"");
            push_attribute(self.out, "aria-label", if self.name.is_empty() { url } else { self.name });
        }
        self.out.push_str(">\n");
        self.push_items(&anchor.items);
        self.out.push_str("</a>\n</g>\n");
    }

    fn length(&mut self, name: &str, value: f64) {
        self.out.push(' ');
        self.out.push_str(name);
        self.out.push_str("=\"");
        self.out.push_length(value);
        self.out.push('"');
    }

    fn position(&mut self, [x, y]: [&str; 2], point: Point) {
        self.length(x, point.x - self.drawing.origin.x);
        self.length(y, point.y - self.drawing.origin.y);
    }

    fn points<'p>(&mut self, opening: &str, after_first: char, points: impl Iterator<Item = &'p Point>) {
        self.out.push_str(opening);
        for (index, &point) in points.enumerate() {
            if index > 0 {
                self.out.push(if index == 1 { after_first } else { ' ' });
            }
            self.out.push_point(point - self.drawing.origin, ',');
        }
        self.out.push('"');
    }
}
