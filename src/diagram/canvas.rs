//! The graph's attributes that say how the finished layout is presented.

use super::background;
use super::cluster::Caption;
use super::label::Piece;
use super::layers::Layers;
use super::link::{Identity, OWN_LINK};
use super::paint::{Fill, Style};
use super::reader::Reader;
use super::values::coordinate;
use crate::diagnostics::Quoted;
use crate::geometry::{Point, Size};
use crate::ids::NodeId;
use crate::limits;

#[derive(Clone, Debug)]
pub struct Canvas {
    pub caption: Option<Caption>,
    /// `None` leaves the choice to the format.
    pub fill: Option<Fill>,
    /// Drawn behind the graph, around the origin of its DOT coordinates.
    pub background: Vec<Piece>,
    pub identity: Option<Box<Identity>>,
    /// Pictures are scaled down to fit in this.
    pub size: Option<Size>,
    /// And scaled up, too.
    pub fills_size: bool,
    /// Around the graph, on its background.
    pub pad: Size,
    /// Around the picture.
    pub margin: Option<Size>,
    pub dpi: Option<f64>,
    pub landscape: bool,
    pub viewport: Option<Viewport>,
    pub page: Option<Size>,
    pub page_order: PageOrder,
    /// `ratio=auto`: the picture is scaled to a whole number of pages.
    pub fits_pages: bool,
    pub centred: bool,
    pub order: PaintOrder,
    pub layers: Option<Layers>,
    pub stylesheet: Option<String>,
    pub font_names: FontNames,
}

#[derive(Clone, Copy, Debug)]
pub struct Viewport {
    pub size: Size,
    pub zoom: f64,
    pub focus: Option<Focus>,
}

#[derive(Clone, Copy, Debug)]
pub enum Focus {
    /// In DOT coordinates.
    Point(Point),
    Node(NodeId),
}

/// The order of the pages, from `pagedir`.
#[derive(Clone, Copy, Debug)]
pub struct PageOrder {
    pub by_columns: bool,
    pub from_top: bool,
    pub from_right: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PaintOrder {
    /// Each edge as soon as both its nodes are painted.
    #[default]
    BreadthFirst,
    EdgesOnTop,
    NodesOnTop,
}

/// How SVG names the PostScript fonts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FontNames {
    #[default]
    Native,
    PostScript,
    Generic,
}

const ORDERS: [(&str, PaintOrder); 3] = [
    ("breadthfirst", PaintOrder::BreadthFirst),
    ("nodesfirst", PaintOrder::EdgesOnTop),
    ("edgesfirst", PaintOrder::NodesOnTop),
];
const FONT_NAMES: [(&str, FontNames); 4] = [
    ("gd", FontNames::Native),
    ("native", FontNames::Native),
    ("ps", FontNames::PostScript),
    ("svg", FontNames::Generic),
];

const DEFAULT_PAD: Size = Size::new(4.0, 4.0);
const HIGHEST_DPI: f64 = 10_000.0;

impl Canvas {
    pub fn read(reader: &mut Reader<'_, '_>) -> Self {
        let has_area = |size: &Size| size.width > 0.0 && size.height > 0.0;
        let dpi = reader.number("dpi", 0.0..=HIGHEST_DPI).or_else(|| reader.number("resolution", 0.0..=HIGHEST_DPI));
        let page_order = reader.text("pagedir").unwrap_or_default().trim().to_ascii_uppercase();
        Self {
            caption: Caption::read(true, reader),
            fill: reader.colours("bgcolor").map(|colours| Style::read(reader).gradient_or_solid(colours, reader)),
            background: background::read(reader),
            identity: Identity::read(&OWN_LINK, reader),
            size: reader.inch_pair("size").filter(has_area),
            fills_size: reader.text("size").is_some_and(|size| size.trim_end().ends_with('!')),
            pad: reader.inch_pair("pad").unwrap_or(DEFAULT_PAD),
            margin: reader.inch_pair("margin"),
            dpi: dpi.filter(|&dpi| dpi >= 1.0),
            landscape: read_landscape(reader),
            viewport: read_viewport(reader),
            page: reader.inch_pair("page").filter(has_area),
            page_order: PageOrder {
                by_columns: page_order.starts_with(['L', 'R']),
                from_top: page_order.contains('T'),
                from_right: page_order.contains('R'),
            },
            fits_pages: reader.text("ratio").is_some_and(|ratio| ratio.trim().eq_ignore_ascii_case("auto")),
            centred: reader.is_set("center"),
            order: reader.keyword("outputorder", &ORDERS).unwrap_or_default(),
            layers: Layers::read(reader),
            stylesheet: read_stylesheet(reader),
            font_names: reader.keyword("fontnames", &FONT_NAMES).unwrap_or_default(),
        }
    }
}

fn read_landscape(reader: &mut Reader<'_, '_>) -> bool {
    match (reader.angle("rotate"), reader.initial("orientation")) {
        (Some(degrees), _) => degrees == 90.0,
        (None, Some(initial)) => initial == 'l',
        (None, None) => reader.is_set("landscape"),
    }
}

fn read_stylesheet(reader: &mut Reader<'_, '_>) -> Option<String> {
    let stylesheet = reader.text("stylesheet")?;
    if reader.context.untrusted {
        reader.warn("the stylesheet is dropped from untrusted input".to_owned());
        return None;
    }
    Some(stylesheet.to_owned())
}

/// `W,H`, then a zoom, then `x,y` or the name of a node.
fn read_viewport(reader: &mut Reader<'_, '_>) -> Option<Viewport> {
    let mut parts = reader.text("viewport")?.splitn(4, ',');
    let mut number = |most| reader.parse_number("viewport", parts.next()?, 0.0..=most).filter(|&number| number >= 1e-3);
    let size = Size::new(number(limits::LONGEST_LENGTH)?, number(limits::LONGEST_LENGTH)?);
    let zoom = number(1e3).unwrap_or(1.0);
    let focus = parts.next().map(str::trim).and_then(|text| {
        if let Some((x, y)) = text.split_once(',').and_then(|(x, y)| coordinate(x).zip(coordinate(y))) {
            return Some(Focus::Point(Point::new(x, y)));
        }
        let name = text.trim_matches('\'');
        let node = reader.context.graph.nodes.iter().position(|node| &*node.name.text == name);
        if node.is_none() {
            reader.warn(format!("the viewport is centred, since there is no node {}", Quoted(name)));
        }
        node.map(|index| Focus::Node(NodeId::new(index)))
    });
    Some(Viewport { size, zoom, focus })
}
