//! Resolves an edge: its look, its labels, and what it asks of the layout.

use std::sync::Arc;

use super::arrow::Arrow;
use super::colour::Colour;
use super::colour::list::ColourList;
use super::label::{FONT_SIZES, Ink, Label};
use super::link::{Identity, Link, LinkNames, OWN_LINK};
use super::node::Node;
use super::paint::{Pen, Style};
use super::reader::Reader;
use crate::diagnostics::{Quoted, suggestion};
use crate::geometry::Point;
use crate::ids::NodeId;
use crate::layout::problem::{self, Compass, Port};
use crate::layout::solution::Route;
use crate::limits;
use crate::support::sorting::Sorting;

#[derive(Clone, Debug)]
pub struct Edge {
    pub style: Arc<EdgeStyle>,
    pub labels: Vec<EdgeLabel>,
    pub identity: Option<Box<Identity>>,
}

#[derive(Clone, Debug)]
pub struct EdgeLabel {
    pub slot: Slot,
    pub label: Label,
    pub link: Option<Box<Link>>,
}

/// Which of an edge's labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Middle,
    Outside,
    Head,
    Tail,
}

impl Slot {
    pub fn centre(self, route: &Route) -> Option<Point> {
        match self {
            Self::Middle => route.label,
            Self::Outside => route.outside_label,
            Self::Head => route.head_label,
            Self::Tail => route.tail_label,
        }
    }
}

#[derive(Debug)]
pub struct EdgeStyle {
    /// In the first of `colours`.
    pub pen: Pen,
    /// Side by side, or one after the other if they are weighted.
    pub colours: ColourList,
    pub arrow_fill: Option<Colour>,
    pub head: Option<Arrow>,
    pub tail: Option<Arrow>,
    /// Where a tapered edge is narrow: at its tail, at its head.
    pub taper: Option<[bool; 2]>,
    /// A line ties the label to the edge.
    pub decorate: bool,
    pub invisible: bool,
    pub ink: Ink,
    end_ink: Ink,
    /// What is asked of the layout, apart from the nodes, ports and labels.
    request: problem::Edge,
}

const DIRECTIONS: [(&str, [bool; 2]); 4] =
    [("forward", [false, true]), ("back", [true, false]), ("both", [true, true]), ("none", [false, false])];

const HEAVIEST: f64 = 1e9;
const LONGEST_UNTRUSTED: f64 = 100.0;
/// For `style=rounded` without a `radius`.
const DEFAULT_RADIUS: f64 = 12.0;

const LINE_LINK: LinkNames = LinkNames {
    url: &["edgehref", "edgeURL", "href", "URL"],
    tooltip: &["edgetooltip", "tooltip"],
    target: &["edgetarget", "target"],
    ..OWN_LINK
};

const LABEL_LINK: LinkNames = LinkNames {
    url: &["labelhref", "labelURL", "href", "URL"],
    tooltip: &["labeltooltip"],
    target: &["labeltarget", "target"],
    label: "label",
};

const SLOTS: [(Slot, LinkNames); 4] = [
    (Slot::Middle, LABEL_LINK),
    (Slot::Outside, LinkNames { label: "xlabel", ..LABEL_LINK }),
    (
        Slot::Head,
        LinkNames {
            url: &["headhref", "headURL", "href", "URL"],
            tooltip: &["headtooltip"],
            target: &["headtarget", "target"],
            label: "headlabel",
        },
    ),
    (
        Slot::Tail,
        LinkNames {
            url: &["tailhref", "tailURL", "href", "URL"],
            tooltip: &["tailtooltip"],
            target: &["tailtarget", "target"],
            label: "taillabel",
        },
    ),
];

const COMPASS: [(&str, Option<Compass>); 10] = [
    ("n", Some(Compass::North)),
    ("ne", Some(Compass::NorthEast)),
    ("e", Some(Compass::East)),
    ("se", Some(Compass::SouthEast)),
    ("s", Some(Compass::South)),
    ("sw", Some(Compass::SouthWest)),
    ("w", Some(Compass::West)),
    ("nw", Some(Compass::NorthWest)),
    ("c", None),
    ("_", None),
];

impl EdgeStyle {
    /// The same for edges that are painted alike, and only for those.
    pub fn look(&self) -> String {
        format!("{:?}", (self.pen, &self.colours, self.arrow_fill, &self.head, &self.tail, self.taper, self.invisible))
    }

    pub fn read(reader: &mut Reader<'_, '_>) -> Self {
        let style = Style::read(reader);
        let colours = reader.colours("color").unwrap_or_else(|| ColourList::of(Colour::BLACK));
        let pen = style.pen(colours.first(), reader);
        let [at_tail, at_head] = reader.keyword("dir", &DIRECTIONS).unwrap_or([false, reader.context.graph.directed]);
        let arrow_pen = if style.tapered { pen.width.min(1.0) } else { pen.width };
        let tail = at_tail.then(|| Arrow::read("arrowtail", arrow_pen, reader)).flatten();
        let head = at_head.then(|| Arrow::read("arrowhead", arrow_pen, reader)).flatten();
        let ink = Ink::read(reader);
        Self {
            request: read_request(&style, [tail.as_ref(), head.as_ref()], reader),
            pen,
            colours,
            arrow_fill: reader.colour("fillcolor"),
            head,
            tail,
            taper: style.tapered.then_some([at_tail, at_head]),
            decorate: reader.is_set("decorate"),
            invisible: style.invisible,
            end_ink: read_end_ink(ink.clone(), reader),
            ink,
        }
    }
}

fn read_end_ink(mut ink: Ink, reader: &mut Reader<'_, '_>) -> Ink {
    ink.colour = reader.colour("labelfontcolor").unwrap_or(ink.colour);
    if let Some(name) = reader.text("labelfontname") {
        ink.change_font().face = reader.face(name);
    }
    if let Some(size) = reader.number("labelfontsize", FONT_SIZES) {
        ink.change_font().size = size;
    }
    ink
}

fn read_request(style: &Style, arrows: [Option<&Arrow>; 2], reader: &mut Reader<'_, '_>) -> problem::Edge {
    let mut edge = problem::Edge::new(NodeId::new(0), NodeId::new(0));
    let longest = if reader.context.untrusted { LONGEST_UNTRUSTED } else { f64::MAX };
    edge.weight = reader.number("weight", 0.0..=HEAVIEST).unwrap_or(edge.weight);
    edge.min_length = reader.number("minlen", 0.0..=longest).map_or(edge.min_length, |levels| levels as u32);
    edge.constraint = reader.flag("constraint").unwrap_or(true);
    edge.label_floats = reader.is_set("labelfloat");
    edge.label_angle = reader.angle("labelangle");
    edge.label_distance = reader.number("labeldistance", 0.0..=1000.0);
    let default_radius = if style.rounded { DEFAULT_RADIUS } else { 0.0 };
    edge.corner_radius = reader.number("radius", 0.0..=limits::LONGEST_LENGTH).unwrap_or(default_radius);
    edge.invisible = style.invisible;
    for ((end, clip), arrow) in [(&mut edge.tail, "tailclip"), (&mut edge.head, "headclip")].into_iter().zip(arrows) {
        end.clip = reader.flag(clip).unwrap_or(true);
        end.arrow_length = arrow.map_or(0.0, Arrow::length);
    }
    edge
}

impl Edge {
    pub fn read(style: Arc<EdgeStyle>, reader: &mut Reader<'_, '_>) -> Self {
        let mut labels = Vec::new();
        for (slot, names) in &SLOTS {
            let ink = if matches!(slot, Slot::Head | Slot::Tail) { &style.end_ink } else { &style.ink };
            if let Some(label) = Label::read(names, ink, reader) {
                labels.reserve_exact(1);
                labels.push(EdgeLabel { slot: *slot, label, link: Link::read(names, reader).map(Box::new) });
            }
        }
        Self { style, labels, identity: Identity::read(&LINE_LINK, reader) }
    }

    pub fn label(&self, slot: Slot) -> Option<&Label> {
        self.labels.iter().find(|label| label.slot == slot).map(|label| &label.label)
    }

    pub fn request(&self, ends: [NodeId; 2], nodes: &[Node], reader: &mut Reader<'_, '_>) -> problem::Edge {
        let size = |slot| self.label(slot).map(|label| label.size);
        let mut edge = self.style.request.clone();
        (edge.label, edge.outside_label) = (size(Slot::Middle), size(Slot::Outside));
        let sides = [(&mut edge.tail, Slot::Tail, "tailport"), (&mut edge.head, Slot::Head, "headport")];
        for ((end, slot, port), node) in sides.into_iter().zip(ends) {
            (end.node, end.label) = (node, size(slot));
            end.port = reader
                .text(port)
                .map_or_else(Port::default, |name| find_port(name, node, &nodes[node.index()], reader));
        }
        edge
    }
}

/// A port reads `field`, `compass` or `field:compass`, and the name of a field may itself hold a colon.
fn find_port(text: &str, id: NodeId, node: &Node, reader: &mut Reader<'_, '_>) -> Port {
    let area = |name: &str| node.ports.as_ref()?.get(name.trim());
    let compass =
        |name: &str| COMPASS.iter().find(|entry| entry.0.eq_ignore_ascii_case(name.trim())).map(|entry| entry.1);
    if let Some(area) = area(text) {
        return Port { area: Some(area), compass: None };
    }
    let (field, point) = match text.rsplit_once(':') {
        Some((field, point)) => (field, compass(point)),
        None if let Some(compass) = compass(text) => return Port { area: None, compass },
        None => (text, Some(None)),
    };
    let port = Port { area: area(field), compass: point.or_else(|| compass(field)).flatten() };
    if point.is_none() || port.area.is_none() && !field.is_empty() && compass(field).is_none() {
        let name = Quoted(&reader.context.graph.node(id).name.text);
        reader.warn_once(text, || {
            let mut known: Vec<_> = node.ports.iter().flat_map(|ports| ports.names()).collect();
            known.order();
            format!("node {name} has no port {}{}", Quoted(text), suggestion(field, known))
        });
    }
    port
}
