//! The way from a graph to its finished layout, which every output format starts from.

use crate::diagnostics::{Error, ErrorKind, Warning};
use crate::diagram::image::share;
use crate::diagram::{self, Diagram, Resolved};
use crate::geometry::{Point, Rect, Size};
use crate::graph::{Graph, Object, ROOT};
use crate::layout::solution::Subject;
use crate::layout::{self, Layout, Options};

/// What the caller decides, for any number of graphs.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Hold unless a graph's `ulayout_*` attributes say otherwise.
    pub options: Options,
    /// Names and values for `Options::set`, which win over those attributes.
    pub overrides: Vec<(String, String)>,
    /// Reads no file that the graph names, drops scripts and stylesheets, and caps the work asked for.
    pub untrusted: bool,
}

/// A graph, how it looks, and where everything is.
#[derive(Debug)]
pub struct Drawing {
    pub graph: Graph,
    pub diagram: Diagram,
    pub layout: Layout,
    /// The layout and the graph's label.
    pub bounds: Rect,
    /// The point that DOT calls `0,0`. From there, its y grows upwards.
    pub origin: Point,
    /// The centre of the graph's label.
    pub caption: Option<Point>,
    pub warnings: Vec<Warning>,
}

impl Drawing {
    pub fn new(graph: Graph, settings: &Settings) -> Result<Self, Error> {
        let Resolved { diagram, problem, mut options, mut warnings } =
            diagram::resolve(&graph, settings.options.clone(), settings.untrusted)?;
        for (name, value) in &settings.overrides {
            options.set(name, value).map_err(|error| Error::new(ErrorKind::Setting, error.to_string()))?;
        }
        let root = Object::Subgraph(ROOT);
        let layout = layout::lay_out(&problem, &options)
            .map_err(|error| Error::from(error).about(graph.describe(root), graph.line(root)))?;
        for warning in &layout.warnings {
            let object = match warning.subject {
                Subject::Graph => root,
                Subject::Node(node) => Object::Node(node),
                Subject::Edge(edge) => Object::Edge(edge),
            };
            warnings.add(graph.describe(object), graph.line(object), warning.message.clone());
        }
        let (bounds, caption) = add_caption(Rect::at(Point::default(), layout.size), &diagram);
        let origin = Point::new(bounds.min.x, bounds.max.y);
        Ok(Self { graph, diagram, layout, bounds, origin, caption, warnings: warnings.into_vec() })
    }
}

/// Makes room for the graph's label above or below `content`, and finds its centre.
fn add_caption(content: Rect, diagram: &Diagram) -> (Rect, Option<Point>) {
    let Some(title) = diagram.canvas.caption.as_ref().map(|caption| caption.title) else { return (content, None) };
    let width = content.size().width.max(title.size.width);
    let top = if title.at_bottom { content.max.y } else { content.min.y - title.size.height };
    let band = Rect::at(Point::new(content.centre().x - width / 2.0, top), Size::new(width, title.size.height));
    let x = band.min.x + title.size.width / 2.0 + (width - title.size.width) * share(title.align);
    (content.union(band), Some(Point::new(x, band.centre().y)))
}
