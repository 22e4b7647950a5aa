//! The display list that every picture format paints.
//!
//! A format asks for the `pages`, then for the `parts` of each, and paints the `group` of every part. Groups are made
//! on demand and from any thread, so a large drawing is never held in memory twice. Coordinates are the layout's.

mod arrow;
mod colours;
mod edge;
mod emblem;
mod node;
mod page;
mod painter;
mod reading;
#[cfg(test)]
mod tests;
mod theme;

use rustc_hash::FxHashSet;

pub use colours::Colours;
pub use page::{Medium, Page};
pub use reading::Reading;
pub use theme::{Darkness, Shading};

use self::painter::Painter;
use crate::diagram::canvas::PaintOrder;
use crate::diagram::colour::Colour;
use crate::diagram::contour::Contour;
use crate::diagram::image::Image;
use crate::diagram::label::Run;
use crate::diagram::link::{Identity, Link};
use crate::diagram::paint::{Fill, Pen};
use crate::drawing::DrawnGraph;
use crate::geometry::{Point, Rect};
use crate::graph::{Object, ROOT};
use crate::ids::{ClusterId, EdgeId, NodeId};
use crate::support::digits::Digits;
use crate::support::lists::Lists;

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub drawing: &'a DrawnGraph,
    /// Of a graph without `bgcolor`.
    background: Colour,
    /// `None` for the light picture.
    shading: Option<&'a Shading>,
}

/// Something that is painted as one group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// The background and the graph's label.
    Graph,
    Cluster(ClusterId),
    Node(NodeId),
    Edge(EdgeId),
}

pub struct Group<'a> {
    pub identity: Option<&'a Identity>,
    /// From the back to the front. Empty if the part is invisible.
    pub items: Vec<Item<'a>>,
}

pub struct Item<'a> {
    pub role: Role,
    pub mark: Mark<'a>,
    /// Under `Darkness::Beside`, if they differ from those of the mark.
    pub in_dark: Option<Box<Colours>>,
}

impl<'a> Item<'a> {
    fn new(role: Role, mark: Mark<'a>) -> Self {
        Self { role, mark, in_dark: None }
    }
}

/// What an item is to its object. The drawing operations of xdot and JSON are sorted by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Of the whole graph.
    Background,
    Body,
    Label,
    HeadArrow,
    TailArrow,
    HeadLabel,
    TailLabel,
}

pub enum Mark<'a> {
    /// Filled first, then stroked. Lines have butt ends and mitred corners.
    Shape {
        contour: Contour<'a>,
        pen: Option<Pen>,
        paint: Option<Paint>,
    },
    /// `at` and `colour` take the place of the run's own.
    Text {
        run: &'a Run,
        at: Point,
        colour: Colour,
    },
    /// Stretched to fill `rect`.
    Image {
        image: &'a Image,
        rect: Rect,
    },
    Link(Box<Anchor<'a>>),
}

/// A link, and the items that it covers, which may hold further links.
pub struct Anchor<'a> {
    pub link: &'a Link,
    pub name: AnchorName<'a>,
    /// Where a click counts. For an edge this is its open curve.
    pub area: Contour<'a>,
    pub items: Vec<Item<'a>>,
}

/// How the id of a link is made.
#[derive(Clone, Copy, Debug)]
pub enum AnchorName<'a> {
    /// The id of its group, and then this.
    Suffix(&'static str),
    /// It is the nth table or cell with a link in its group.
    Numbered(usize),
    Given(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub enum Paint {
    Solid(Colour),
    Linear {
        from: Point,
        to: Point,
        stops: [Stop; 2],
    },
    /// From `focus` out to the circle.
    Radial {
        focus: Point,
        centre: Point,
        radius: f64,
        stops: [Stop; 2],
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub offset: f64,
    pub colour: Colour,
}

impl<'a> Scene<'a> {
    pub fn new(drawing: &'a DrawnGraph) -> Self {
        Self { drawing, background: Colour::WHITE, shading: None }
    }

    pub fn shaded(self, shading: Option<&'a Shading>) -> Self {
        Self { shading, ..self }
    }

    pub fn darkness(&self) -> Option<Darkness> {
        self.shading.map(Shading::darkness)
    }

    /// What a format that has margins paints them in; `None` leaves them bare.
    #[cfg(feature = "pdf")]
    pub fn margin_colour(&self) -> Option<Colour> {
        self.shading?.margin_colour()
    }

    /// Paper needs no white paint, which would hide what the picture is laid over.
    #[cfg(feature = "pdf")]
    pub fn on_paper(self) -> Self {
        if self.shading.is_some() { self } else { Self { background: Colour::TRANSPARENT, ..self } }
    }

    /// What the page's layer shows, from the back to the front, starting with `Part::Graph`.
    pub fn parts(&self, page: &Page) -> Vec<Part> {
        let DrawnGraph { graph, diagram, .. } = self.drawing;
        let nodes = (0..graph.nodes.len()).map(NodeId::new).map(Part::Node);
        let edges = (0..graph.edges.len()).map(EdgeId::new).map(Part::Edge);
        let mut parts = vec![Part::Graph];
        parts.extend((0..diagram.clusters.len()).map(ClusterId::new).map(Part::Cluster));
        match diagram.canvas.order {
            PaintOrder::EdgesOnTop => parts.extend(nodes.chain(edges)),
            PaintOrder::NodesOnTop => parts.extend(edges.chain(nodes)),
            PaintOrder::BreadthFirst => self.add_breadth_first(&mut parts),
        }
        if let Some((layers, layer)) = diagram.canvas.layers.as_ref().zip(page.layer) {
            let shown = layers.visibility(graph, layer);
            parts.retain(|&part| match self.object(part) {
                Object::Subgraph(id) => id == ROOT || shown.subgraphs[id],
                Object::Node(id) => shown.nodes[id.index()],
                Object::Edge(id) => shown.edges[id.index()],
            });
        }
        parts
    }

    /// What any of the pages shows, each part once.
    pub fn parts_of_all(&self, pages: &[Page]) -> Vec<Part> {
        let mut parts: Vec<Part> = pages.iter().flat_map(|page| self.parts(page)).collect();
        if pages.len() > 1 {
            let mut seen = FxHashSet::default();
            parts.retain(|part| seen.insert(part.default_id()));
        }
        parts
    }

    /// Each node, then each edge out of it, after its head.
    fn add_breadth_first(&self, parts: &mut Vec<Part>) {
        let graph = &self.drawing.graph;
        let tails = graph.edges.iter().enumerate().map(|(index, edge)| (edge.tail, EdgeId::new(index)));
        let leaving = Lists::new(graph.nodes.len(), tails);
        let mut painted = vec![false; graph.nodes.len()];
        let mut once =
            |node: NodeId| (!std::mem::replace(&mut painted[node.index()], true)).then_some(Part::Node(node));
        for tail in (0..graph.nodes.len()).map(NodeId::new) {
            parts.extend(once(tail));
            for &edge in &leaving[tail] {
                parts.extend(once(graph.edge(edge).head));
                parts.push(Part::Edge(edge));
            }
        }
    }

    pub fn object(&self, part: Part) -> Object {
        match part {
            Part::Graph => Object::Subgraph(ROOT),
            Part::Cluster(id) => Object::Subgraph(self.drawing.diagram.clusters[id.index()].subgraph),
            Part::Node(id) => Object::Node(id),
            Part::Edge(id) => Object::Edge(id),
        }
    }

    /// `window` is the area that the graph's background covers, usually `Page::window`.
    pub fn group(&self, part: Part, window: Rect) -> Group<'a> {
        let DrawnGraph { diagram, layout, .. } = self.drawing;
        let mut painter = Painter::default();
        match part {
            Part::Graph => self.paint_graph(window, &mut painter),
            Part::Cluster(id) => self.paint_cluster(id, &mut painter),
            Part::Node(id) => node::paint(&diagram.nodes[id.index()], &layout.nodes[id.index()], &mut painter),
            Part::Edge(id) => edge::paint(
                &diagram.edges[id.index()],
                &layout.edges[id.index()],
                self.drawing.splines(id),
                &self.drawing.titles,
                &mut painter,
            ),
        }
        let mut items = painter.finish();
        if let Some(shading) = self.shading {
            shading.darken(self.drawing, part, &mut items);
        }
        Group { identity: self.identity(part), items }
    }

    /// Appends the id of a part: its `id` attribute, or else one such as `node3`, after the graph's own if it has one.
    pub fn push_id(&self, out: &mut String, part: Part) {
        let given = |part| self.identity(part).and_then(|identity| identity.id.as_deref());
        if let Some(id) = given(part) {
            return out.push_str(id);
        }
        given(Part::Graph).into_iter().for_each(|graph| out.extend([graph, "_"]));
        let (kind, number) = part.default_id();
        out.push_str(kind);
        out.push_integer(number);
    }

    fn identity(&self, part: Part) -> Option<&'a Identity> {
        let diagram = &self.drawing.diagram;
        match part {
            Part::Graph => diagram.canvas.identity.as_deref(),
            Part::Cluster(id) => diagram.clusters[id.index()].identity.as_deref(),
            Part::Node(id) => diagram.nodes[id.index()].identity.as_deref(),
            Part::Edge(id) => diagram.edges[id.index()].identity.as_deref(),
        }
    }

    fn paint_graph(&self, window: Rect, painter: &mut Painter<'a>) {
        let canvas = &self.drawing.diagram.canvas;
        painter.role = Role::Background;
        match canvas.fill.as_ref().unwrap_or(&Fill::Solid(self.background)) {
            Fill::Solid(colour)
                if colour.is_transparent() && colour.css.is_none() && !self.shading.is_some_and(Shading::is_opaque) => {
            }
            fill => painter.shape(Contour::rectangle(window, false), None, Some(fill)),
        }
        painter.role = Role::Body;
        painter.pieces(&canvas.background, self.drawing.origin);
        if let Some((caption, centre)) = canvas.caption.as_ref().zip(self.drawing.caption) {
            painter.label(Role::Label, &caption.label.pieces, centre);
        }
        painter.link_all(canvas.identity.as_deref(), || Contour::rectangle(window, false));
    }

    fn paint_cluster(&self, id: ClusterId, painter: &mut Painter<'a>) {
        let cluster = &self.drawing.diagram.clusters[id.index()];
        let Some(frame) = self.drawing.layout.clusters[id.index()].filter(|_| !cluster.invisible) else { return };
        painter.shape(Contour::rectangle(frame.rect, cluster.rounded), cluster.pen, cluster.fill.as_ref());
        if let Some((caption, centre)) = cluster.caption.as_ref().zip(frame.title) {
            painter.label(Role::Label, &caption.label.pieces, centre);
        }
        painter.link_all(cluster.identity.as_deref(), || Contour::rectangle(frame.rect, false));
    }
}

impl Part {
    /// A word and a number that no other part of the graph has.
    pub fn default_id(self) -> (&'static str, usize) {
        match self {
            Self::Graph => ("graph", 0),
            Self::Cluster(id) => ("clust", id.index() + 1),
            Self::Node(id) => ("node", id.index() + 1),
            Self::Edge(id) => ("edge", id.index() + 1),
        }
    }
}
