//! Reads the `_background` attribute, which holds drawing operations in the language of xdot.

use super::colour::Colour;
use super::contour::Contour;
use super::label::{FONT_SIZES, Ink, Piece, Run};
use super::paint::{Fill, Pen, Style};
use super::reader::Reader;
use super::values::coordinate;
use crate::geometry::{Point, Rect, Size};
use crate::layout::problem::Align;

pub fn read(reader: &mut Reader<'_, '_>) -> Vec<Piece> {
    let Some(rest) = reader.text("_background") else { return Vec::new() };
    let ink = Ink::read(reader);
    let mut painter = Painter { rest, pen: Pen::plain(Colour::BLACK), fill: Colour::BLACK, ink, pieces: Vec::new() };
    while let Some(operation) = painter.word() {
        if painter.operate(operation, reader).is_none() {
            reader.warn("_background is drawn only up to an operation that is not well formed".to_owned());
            break;
        }
    }
    painter.pieces
}

struct Painter<'a> {
    rest: &'a str,
    pen: Pen,
    fill: Colour,
    ink: Ink,
    pieces: Vec<Piece>,
}

impl<'a> Painter<'a> {
    fn operate(&mut self, operation: &str, reader: &mut Reader<'_, '_>) -> Option<()> {
        match operation {
            "c" => self.pen.colour = reader.parse_colour(self.string()?),
            "C" => self.fill = reader.parse_colour(self.string()?),
            "S" => {
                let style = Style::parse(self.string()?, reader);
                (self.pen.dash, self.pen.width) = (style.dash, style.line_width.unwrap_or(self.pen.width));
            }
            "F" => {
                self.ink.change_font().size = self.number()?.clamp(*FONT_SIZES.start(), *FONT_SIZES.end());
                self.ink.change_font().face = reader.face(self.string()?);
            }
            "t" => drop(self.number()?),
            "T" => {
                let (anchor, side, _width, text) = (self.point()?, self.number()?, self.number()?, self.string()?);
                let align = [Align::Start, Align::Centre, Align::End][(side + 1.0).clamp(0.0, 2.0) as usize];
                let ink = Ink { colour: self.pen.colour, ..self.ink.clone() };
                self.pieces.push(Piece::Text(Run {
                    text: text.into(),
                    width: ink.font.width(text),
                    ink,
                    anchor,
                    align,
                    line_align: align,
                }));
            }
            "I" => {
                let (corner, size) = (self.point()?, self.size()?);
                let rect = Rect::at(corner - Point::new(0.0, size.height), size);
                let image = reader.image(self.string()?);
                self.pieces.extend(image.map(|image| Piece::Image(image, rect)));
            }
            _ => {
                let contour = self.contour(operation)?;
                let fill = matches!(operation, "E" | "P" | "b").then_some(Fill::Solid(self.fill));
                self.pieces.push(Piece::shape(contour, Some(self.pen), fill));
            }
        }
        Some(())
    }

    fn contour(&mut self, operation: &str) -> Option<Contour<'static>> {
        match operation {
            "E" | "e" => Some(Contour::Ellipse(Rect::around(self.point()?, self.size()?.scaled(2.0)))),
            "P" | "p" => Some(Contour::Polygon(self.points()?)),
            "L" => Some(Contour::Polyline(self.points()?)),
            "B" | "b" => Some(Contour::Curve(self.points().filter(|points| points.len() % 3 == 1)?.into())),
            _ => None,
        }
    }

    fn word(&mut self) -> Option<&'a str> {
        let text = self.rest.trim_start();
        let word;
        (word, self.rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        Some(word).filter(|word| !word.is_empty())
    }

    fn number(&mut self) -> Option<f64> {
        coordinate(self.word()?)
    }

    fn point(&mut self) -> Option<Point> {
        Some(Point::new(self.number()?, -self.number()?))
    }

    fn size(&mut self) -> Option<Size> {
        Some(Size::new(self.number()?.abs(), self.number()?.abs()))
    }

    fn points(&mut self) -> Option<Vec<Point>> {
        let count = self.word()?.parse().ok().filter(|&count: &usize| count >= 2)?;
        (0..count).map(|_| self.point()).collect()
    }

    /// A count of bytes, a hyphen, and the bytes.
    fn string(&mut self) -> Option<&'a str> {
        let length = self.word()?.parse().ok()?;
        let string;
        (string, self.rest) = self.rest.trim_start().strip_prefix('-')?.split_at_checked(length)?;
        Some(string)
    }
}
