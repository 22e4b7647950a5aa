//! The items of a group as the drawing operations that xdot and JSON spell out.

use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::diagram::image::Image;
use crate::diagram::label::Run;
use crate::diagram::paint::{Dash, Pen};
use crate::geometry::{Point, Rect};
use crate::output::buffer::Buffer;
use crate::scene::{Item, Mark, Paint, Role};
use crate::text::{Font, Markup, Script};

/// The attribute that holds the operations of each role, sorted by name.
pub const ATTRIBUTES: [(&str, Role); 6] = [
    ("_draw_", Role::Body),
    ("_hdraw_", Role::HeadArrow),
    ("_hldraw_", Role::HeadLabel),
    ("_ldraw_", Role::Label),
    ("_tdraw_", Role::TailArrow),
    ("_tldraw_", Role::TailLabel),
];

pub enum Operation<'a> {
    Style(&'a str),
    PenColour(Colour),
    Fill(Paint),
    Shape {
        contour: &'a Contour<'a>,
        filled: bool,
    },
    Font(&'a Font),
    /// The bits of bold, italic, underline, superscript, subscript, strike-through and overline.
    FontFlags(usize),
    Text {
        run: &'a Run,
        at: Point,
    },
    Image {
        image: &'a Image,
        rect: Rect,
    },
}

pub fn each_operation(items: &[Item<'_>], role: Role, emit: &mut dyn FnMut(Operation<'_>)) {
    Walk { role, emit, pen: Pen::plain(Colour::BLACK), markup: Markup::default() }.visit(items);
}

/// Knows the state that the operations so far have left.
struct Walk<'a> {
    role: Role,
    emit: &'a mut dyn FnMut(Operation<'_>),
    pen: Pen,
    markup: Markup,
}

impl Walk<'_> {
    fn visit(&mut self, items: &[Item<'_>]) {
        for item in items {
            match item.mark {
                Mark::Link(ref anchor) => self.visit(&anchor.items),
                _ if item.role != self.role && (item.role, self.role) != (Role::Background, Role::Body) => {}
                Mark::Shape { ref contour, pen, paint } => {
                    self.take_pen(pen.unwrap_or(Pen { colour: Colour::TRANSPARENT, ..self.pen }));
                    paint.into_iter().for_each(|paint| (self.emit)(Operation::Fill(paint)));
                    (self.emit)(Operation::Shape { contour, filled: paint.is_some() });
                }
                Mark::Text { run, at, colour } => {
                    (self.emit)(Operation::Font(&run.ink.font));
                    (self.emit)(Operation::PenColour(colour));
                    if std::mem::replace(&mut self.markup, run.ink.font.markup) != self.markup {
                        (self.emit)(Operation::FontFlags(flags(self.markup)));
                    }
                    (self.emit)(Operation::Text { run, at });
                }
                Mark::Image { image, rect } => (self.emit)(Operation::Image { image, rect }),
            }
        }
    }

    fn take_pen(&mut self, pen: Pen) {
        if pen.width != self.pen.width {
            let mut style = String::from("setlinewidth(");
            style.push_decimal(pen.width, 3);
            (self.emit)(Operation::Style(&(style + ")")));
        }
        if pen.dash != self.pen.dash {
            (self.emit)(Operation::Style(match pen.dash {
                Dash::Solid => "solid",
                Dash::Dashed => "dashed",
                Dash::Dotted => "dotted",
            }));
        }
        (self.emit)(Operation::PenColour(pen.colour));
        self.pen = pen;
    }
}

fn flags(markup: Markup) -> usize {
    let Markup { bold, italic, underline, overline, strike, script } = markup;
    let bits = [bold, italic, underline, script == Some(Script::Super), script == Some(Script::Sub), strike, overline];
    bits.into_iter().enumerate().map(|(place, bit)| usize::from(bit) << place).sum()
}
