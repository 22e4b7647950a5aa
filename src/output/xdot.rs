//! xdot: positioned DOT whose attributes also say how to paint every object.

use super::buffer::Buffer;
use super::operations::{ATTRIBUTES, Operation, each_operation};
use super::positions::Positions;
use crate::diagram::align::share;
use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::dot::writer::Additions;
use crate::geometry::Point;
use crate::graph::Object;
use crate::scene::{Paint, Part, Scene};

pub const VERSION: &str = "1.7";

pub fn annotate(positions: &Positions<'_>, object: Object, additions: &mut Additions) {
    positions.annotate(object, additions);
    let Some(part) = positions.part(object) else { return };
    if part == Part::Graph {
        additions.add("xdotversion", |out| out.push_str(VERSION));
    }
    let group = Scene::new(positions.drawing).group(part, positions.drawing.bounds);
    for (name, role) in ATTRIBUTES {
        additions.add(name, |out| {
            each_operation(&group.items, role, &mut |operation| Writer { out, positions }.push(operation))
        });
    }
}

/// Every word that it writes is followed by a space.
struct Writer<'a> {
    out: &'a mut String,
    positions: &'a Positions<'a>,
}

impl Writer<'_> {
    fn push(&mut self, operation: Operation<'_>) {
        match operation {
            Operation::Style(style) => self.word("S").string(style),
            Operation::PenColour(colour) => self.word("c").colour(colour),
            Operation::Fill(paint) => self.word("C").paint(paint),
            Operation::Shape { contour, filled } => match contour {
                Contour::Ellipse(rect) => {
                    let radii = rect.size().scaled(0.5);
                    self.word(if filled { "E" } else { "e" })
                        .point(rect.centre())
                        .number(radii.width)
                        .number(radii.height)
                }
                Contour::Polygon(points) => self.word(if filled { "P" } else { "p" }).points(points),
                Contour::Polyline(points) => self.word("L").points(points),
                Contour::Curve(points) => self.word(if filled { "b" } else { "B" }).points(points),
            },
            Operation::Font(font) => self.word("F").number(font.size).string(&font.face.name),
            Operation::FontFlags(flags) => self.word("t").number(flags as f64),
            Operation::Text { run, at } => {
                self.word("T").point(at).number(2.0 * share(run.align) - 1.0).number(run.width).string(&run.text)
            }
            Operation::Image { image, rect } => {
                let (corner, size) = (self.positions.rect(rect).min, rect.size());
                self.word("I")
                    .number(corner.x)
                    .number(corner.y)
                    .number(size.width)
                    .number(size.height)
                    .string(&image.name)
            }
        };
    }

    fn paint(&mut self, paint: Paint) -> &mut Self {
        let mut gradient = String::new();
        let mut inner = Writer { out: &mut gradient, positions: self.positions };
        let ([open, close], stops) = match paint {
            Paint::Solid(colour) => return self.colour(colour),
            Paint::Linear { from, to, stops } => {
                inner.point(from).point(to);
                (["[", "]"], stops)
            }
            Paint::Radial { focus, centre, radius, stops } => {
                inner.point(focus).number(0.0).point(centre).number(radius);
                (["(", ")"], stops)
            }
        };
        stops.iter().fold(inner.word("2"), |inner, stop| inner.number(stop.offset).colour(stop.colour));
        self.string(&[open, gradient.trim_end(), close].concat())
    }

    fn word(&mut self, word: &str) -> &mut Self {
        self.out.extend([word, " "]);
        self
    }

    fn number(&mut self, number: f64) -> &mut Self {
        self.out.push_length(number);
        self.word("")
    }

    fn point(&mut self, point: Point) -> &mut Self {
        self.out.push_point(self.positions.point(point), ' ');
        self.word("")
    }

    fn points(&mut self, points: &[Point]) -> &mut Self {
        points.iter().fold(self.number(points.len() as f64), |writer, &point| writer.point(point))
    }

    fn colour(&mut self, colour: Colour) -> &mut Self {
        self.out.push_str(if colour.rgba[3] < 255 { "9 -" } else { "7 -" });
        self.out.push_hex(colour, true);
        self.word("")
    }

    fn string(&mut self, text: &str) -> &mut Self {
        // DOT would double a backslash before a quote, and so break the count of bytes.
        let text = if text.contains("\\\"") { &text.replace("\\\"", "\\\u{200b}\"") } else { text };
        self.number(text.len() as f64).out.push('-');
        self.word(text)
    }
}
