//! Resolves a node: its look, its label and its size.

use std::sync::Arc;

use super::align;
use super::colour::Colour;
use super::colour::list::ColourList;
use super::image::{Image, SCALINGS, Scaling};
use super::label::record::{Field, Format, Partition};
use super::label::{self, Draft, Ink, Label, Piece, Ports, Sheet, TextOptions};
use super::link::{Identity, LinkNames, OWN_LINK};
use super::paint::{Fill, Pen, Style};
use super::reader::{Reader, Resource};
use super::shape::{Body, Form, Shape};
use super::values::parse_flag;
use crate::geometry::polygon::corners;
use crate::geometry::{Point, Rect, Size};
use crate::graph::Value;
use crate::layout::problem::{Align, Outline};

#[derive(Clone, Debug)]
pub struct Node {
    pub style: Arc<NodeStyle>,
    /// The room that the node takes.
    pub size: Size,
    /// The innermost periphery.
    pub body: Body,
    /// The image, if any, and then the label.
    pub content: Vec<Piece>,
    pub partition: Option<Box<Partition>>,
    pub ports: Option<Box<Ports>>,
    /// Of the label, if that has ports and is no record.
    pub table: Option<Size>,
    /// Of the label of a node of fixed size, which may reach beyond it.
    pub fixed_label: Size,
    pub outside_label: Option<Box<Label>>,
    pub identity: Option<Box<Identity>>,
}

#[derive(Debug)]
pub struct NodeStyle {
    pub shape: Shape,
    pub pen: Pen,
    pub fill: Option<Fill>,
    pub invisible: bool,
    ink: Ink,
    least: Size,
    sizing: Sizing,
    /// Both margins together, across and down.
    padding: Size,
    label_align: Align,
    justify: bool,
    image: Option<(Arc<Image>, Scaling, [Align; 2])>,
}

/// What `fixedsize` says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sizing {
    Grows,
    Fixed,
    /// The shape is fixed, but a larger label still takes its room.
    FixedShape,
}

/// The graph's attributes that bear on all its nodes.
#[derive(Clone, Copy)]
pub struct Conventions {
    /// Whether the fields of a record start out side by side.
    pub records_in_row: bool,
    /// Labels take a multiple of this many points; 0 for any size.
    pub quantum: f64,
    /// `width` and `height` come from an earlier layout, and so include all peripheries and any overhang.
    pub sizes_are_final: bool,
}

const DEFAULT_SIZE: Size = Size::new(54.0, 36.0);
const DEFAULT_POINT: f64 = 3.6;
/// In inches: too small to show.
const LEAST_POINT: f64 = 0.00005;
/// Around a label, both margins together.
pub const DEFAULT_PADDING: Size = Size::new(16.0, 8.0);
const IMAGE_PADDING: Size = Size::new(2.0, 2.0);

impl NodeStyle {
    pub fn read(reader: &mut Reader<'_, '_>) -> Self {
        let style = Style::read(reader);
        let mut shape = Shape::read(reader);
        shape.rounded |= style.rounded;
        shape.diagonals |= style.diagonals;
        let colours = reader.colours("color");
        let pen = style.pen(colours.as_ref().map_or(Colour::BLACK, ColourList::first), reader);
        let sizing = match reader.text("fixedsize") {
            Some(text) if text.eq_ignore_ascii_case("shape") => Sizing::FixedShape,
            Some(text) if parse_flag(text) == Some(true) => Sizing::Fixed,
            _ => Sizing::Grows,
        };
        let margin = reader.inch_pair("margin").map_or(DEFAULT_PADDING, |margin| margin.scaled(2.0));
        let image = reader.first_text(&["shapefile", "image"]).and_then(|name| reader.image(name));
        Self {
            shape,
            pen,
            fill: read_fill(&style, &shape, colours, reader),
            invisible: style.invisible,
            ink: Ink::read(reader),
            least: least_size(&shape, reader),
            sizing,
            padding: if shape.form == Form::Plain { Size::default() } else { margin },
            label_align: align::vertical(reader.initial("labelloc")),
            justify: !reader.is_set("nojustify"),
            image: image.map(|image| {
                (image, reader.keyword("imagescale", &SCALINGS).unwrap_or_default(), image_position(reader))
            }),
        }
    }
}

fn read_fill(style: &Style, shape: &Shape, colours: Option<ColourList>, reader: &mut Reader<'_, '_>) -> Option<Fill> {
    let is_point = shape.form == Form::Point;
    let banded = style.striped && shape.is_box() || style.wedged && shape.is_ellipse();
    if !(style.filled || banded || is_point) {
        return None;
    }
    let default = if is_point { Colour::BLACK } else { Colour::LIGHT_GREY };
    let colours = reader.colours("fillcolor").or(colours).unwrap_or_else(|| ColourList::of(default));
    Some(if banded && colours.bands.len() > 1 {
        Fill::Bands(Arc::new(colours))
    } else {
        style.gradient_or_solid(colours, reader)
    })
}

fn least_size(shape: &Shape, reader: &mut Reader<'_, '_>) -> Size {
    // A point of no size is how authors make a junction.
    let least = if shape.form == Form::Point { [LEAST_POINT; 2] } else { [0.01, 0.02] };
    let (width, height) = (reader.inches("width", least[0]), reader.inches("height", least[1]));
    let stated = width.into_iter().chain(height);
    let square = |side| Size::new(side, side);
    match shape.form {
        Form::Plain => Size::default(),
        Form::Point => square(stated.reduce(f64::min).unwrap_or(DEFAULT_POINT)),
        _ if shape.regular => square(stated.reduce(f64::max).unwrap_or(DEFAULT_SIZE.height)),
        _ => Size::new(width.unwrap_or(DEFAULT_SIZE.width), height.unwrap_or(DEFAULT_SIZE.height)),
    }
}

fn image_position(reader: &mut Reader<'_, '_>) -> [Align; 2] {
    let mut letters =
        reader.text("imagepos").unwrap_or_default().trim().chars().map(|letter| letter.to_ascii_lowercase());
    let vertical = align::vertical(letters.next());
    [align::horizontal(letters.next()), vertical]
}

impl Node {
    pub fn read(style: Arc<NodeStyle>, conventions: Conventions, reader: &mut Reader<'_, '_>) -> Self {
        let (mut sheet, mut partition, mut table) = (Sheet::default(), None, None);
        let (body, label_room) = match (style.shape.form, reader.value("label")) {
            (Form::Point, _) | (_, None) => (enclose(Size::default(), &style, conventions).body, Size::default()),
            (Form::Record, Some(label)) => (
                fit_record(label, &style, conventions, partition.insert(Partition::default()), &mut sheet, reader),
                Size::default(),
            ),
            (_, Some(label)) => {
                let draft = measure_label(label, &style, reader);
                table = Some(draft.size());
                fit_label(draft, &style, conventions, &mut sheet)
            }
        };
        label::inherit_links(&mut sheet.pieces, &OWN_LINK, reader);
        reader.spend(Resource::Corners, body.corner_count() * style.shape.peripheries.max(1));
        let mut node = Self {
            size: label_room,
            body,
            content: sheet.pieces,
            partition: partition.map(Box::new),
            fixed_label: table.filter(|_| style.sizing == Sizing::Fixed).unwrap_or_default(),
            table: table.filter(|_| !sheet.ports.is_empty()),
            ports: (!sheet.ports.is_empty()).then(|| Box::new(sheet.ports)),
            outside_label: Label::read(&LinkNames { label: "xlabel", ..OWN_LINK }, &style.ink, reader).map(Box::new),
            identity: Identity::read(&OWN_LINK, reader),
            style,
        };
        node.size = node.outermost().size().at_least(label_room);
        node
    }

    /// A record has one periphery, whatever it asks for.
    pub fn peripheries(&self) -> usize {
        if self.partition.is_some() { 1 } else { self.style.shape.peripheries }
    }

    pub fn outermost(&self) -> Body {
        self.body.periphery(self.peripheries().saturating_sub(1))
    }

    pub fn outline(&self) -> Outline {
        match self.outermost() {
            Body::Box(size) if size == self.size => Outline::Box,
            Body::Box(size) => Outline::Polygon(corners(Rect::around(Point::default(), size)).into()),
            Body::Ellipse(size) => Outline::Ellipse(size),
            Body::Polygon(points) => Outline::Polygon(points),
        }
    }
}

fn measure_label(label: &Value, style: &NodeStyle, reader: &mut Reader<'_, '_>) -> Draft {
    wrapped_to_fit(style, reader.wrap_width(), |options| {
        let draft = label::measure(label, options, reader);
        (style.shape.size_around(draft.size().plus(style.padding), style.least.height), draft)
    })
}

/// The widths at which a node of fixed size tries to wrap its label, from all its room down.
const WRAP_TRIALS: u8 = 8;

/// `measure` gives a label, and the size of a node around it. Where labels wrap, a node of fixed size takes the longest
/// lines that fit in it, or else those that stick out least.
fn wrapped_to_fit<'a, T>(
    style: &'a NodeStyle,
    wrap: Option<f64>,
    mut measure: impl FnMut(TextOptions<'a>) -> (Size, T),
) -> T {
    let options = |wrap| TextOptions { ink: &style.ink, wrap, is_main: true };
    if wrap.is_none() || style.sizing != Sizing::Fixed || style.shape.form == Form::Plain {
        return measure(options(wrap)).1;
    }
    let mut attempt = |trial: u8| {
        let share = 1.0 - f64::from(trial) / f64::from(WRAP_TRIALS);
        let (size, label) = measure(options(Some(share * (style.least.width - style.padding.width))));
        ((size.width / style.least.width).max(size.height / style.least.height), label)
    };
    let mut best = attempt(0);
    for trial in 1..WRAP_TRIALS {
        if best.0 <= 1.0 {
            break;
        }
        let next = attempt(trial);
        if next.0 < best.0 {
            best = next;
        }
    }
    best.1
}

fn fit_record(
    label: &Value,
    style: &NodeStyle,
    conventions: Conventions,
    partition: &mut Partition,
    sheet: &mut Sheet,
    reader: &mut Reader<'_, '_>,
) -> Body {
    let format = |text| Format { text, padding: style.padding, justify: style.justify };
    let record = wrapped_to_fit(style, reader.wrap_width(), |text| {
        let record = Field::read(label, conventions.records_in_row, format(text), reader);
        (record.size, record)
    });
    let format = format(TextOptions { ink: &style.ink, wrap: None, is_main: true });
    let size = if style.sizing == Sizing::Fixed { style.least } else { record.size.at_least(style.least) };
    record.arrange(Rect::around(Point::default(), size), format, partition, sheet);
    Body::Box(size)
}

/// Returns the innermost periphery, and the room that the label takes whether or not it fits in there.
fn fit_label(label: Draft, style: &NodeStyle, conventions: Conventions, sheet: &mut Sheet) -> (Body, Size) {
    let (shape, bare) = (&style.shape, label.size());
    let mut padded = if bare == Size::default() { bare } else { bare.plus(style.padding) };
    if conventions.quantum > 0.0 {
        let round_up = |length: f64| (length / conventions.quantum).ceil() * conventions.quantum;
        padded = Size::new(round_up(padded.width), round_up(padded.height));
    }
    let content = style.image.as_ref().map_or(padded, |(image, ..)| padded.at_least(image.size.plus(IMAGE_PADDING)));
    let Enclosure { body, size, needed } = enclose(content, style, conventions);

    if let Some((image, scaling, position)) = &style.image {
        let rect = image.place(Rect::around(Point::default(), body.size()), *scaling, *position);
        sheet.pieces.push(Piece::Image(image.clone(), rect));
    }
    let chord = if shape.is_box() { 1.0 } else { (1.0 - (padded.height / size.height).powi(2)).max(0.0).sqrt() };
    let width = if style.justify { size.width * chord - (padded.width - bare.width) } else { 0.0 };
    let room = Size::new(width, size.height - (needed.height - content.height)).at_least(bare);
    label.arrange(Rect::around(Point::default(), room), style.label_align, sheet);
    (body, if style.sizing == Sizing::FixedShape { padded } else { Size::default() })
}

struct Enclosure {
    body: Body,
    /// What `body` was made for.
    size: Size,
    /// What the content alone would take.
    needed: Size,
}

/// Enough to find, within a hundredth of a point, the size that an earlier layout started from.
const SHRINKING_ROUNDS: usize = 8;

fn enclose(content: Size, style: &NodeStyle, conventions: Conventions) -> Enclosure {
    let shape = &style.shape;
    let at_least = |least: Size| {
        let needed = shape.size_around(content, if style.label_align == Align::Centre { least.height } else { 0.0 });
        let mut size = if style.sizing == Sizing::Grows { needed.at_least(least) } else { least };
        if shape.regular {
            size = size.at_least(Size::new(size.height, size.width));
        }
        Enclosure { body: shape.body(size), size, needed }
    };
    let mut least = style.least;
    if conventions.sizes_are_final && shape.form != Form::Plain {
        for _ in 0..SHRINKING_ROUNDS {
            let outer = at_least(least).body.periphery(shape.peripheries.saturating_sub(1)).size();
            least.width = (least.width * style.least.width / outer.width).min(style.least.width);
            least.height = (least.height * style.least.height / outer.height).min(style.least.height);
        }
    }
    at_least(least)
}
