//! The way from a graph to its finished layout, which every output format starts from.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::amendments;
use crate::diagnostics::{Error, ErrorKind, Quoted, Warning};
use crate::diagram::presentation::Presentation;
use crate::diagram::titles::Titles;
use crate::diagram::values::parse_flag;
use crate::diagram::{self, Diagram, Policy, Resolved};
use crate::earlier::Earlier;
use crate::geometry::{POINTS_PER_INCH, Point, Rect, crossings};
use crate::graph::{Graph, Object, ROOT};
use crate::ids::EdgeId;
use crate::layout::options::Overrides;
use crate::layout::problem::Title;
use crate::layout::solution::{Route, Subject};
use crate::layout::{self, Layout, Options, Problem};
use crate::limits;
use crate::positioned::{self, Kept};
use crate::text::{FontSources, Ruler};

/// What the caller decides, for any number of graphs.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Hold unless a graph's `ulayout_*` attributes say otherwise.
    pub options: Options,
    /// Win over those attributes.
    pub overrides: Overrides,
    /// Wins over those attributes too.
    pub presentation: Presentation,
    /// Reads no file that the graph names, drops scripts and stylesheets, and caps the work asked for.
    pub untrusted: bool,
    pub builtin_fonts: bool,
    pub kept: Kept,
    /// A graph in which a node has no position is laid out, whatever `kept` says.
    pub keeps_only_if_positioned: bool,
    /// The caller holds no ids of nodes, so a node that only stands for a cluster can be left out.
    pub may_drop_nodes: bool,
    /// SVG names a version of Graphviz as its maker, since programs that call Graphviz look for that.
    pub as_graphviz: bool,
    /// In inches. It wins over the graph's `ulayout_wrap`.
    pub wrap: Option<f64>,
    /// The drawing to stay close to.
    pub earlier: Option<Arc<Earlier>>,
    /// The contents of font files, and of images by their names.
    pub fonts: Vec<Arc<[u8]>>,
    pub images: diagram::image::Supplied,
    pub ruler: Option<Ruler>,
}

/// In inches.
pub const LONGEST_WRAP: f64 = limits::LONGEST_LENGTH / POINTS_PER_INCH;

/// The value of the option `wrap`.
pub fn parse_wrap(text: &str) -> Result<f64, String> {
    let inches = text.trim().parse().ok().filter(|inches| (0.0..=LONGEST_WRAP).contains(inches));
    inches.ok_or_else(|| format!("{} is no value for wrap: expected inches from 0 to {LONGEST_WRAP}", Quoted(text)))
}

/// A graph, how it looks, and where everything is.
#[derive(Debug)]
pub struct DrawnGraph {
    pub graph: Graph,
    pub diagram: Diagram,
    pub layout: Layout,
    pub titles: Titles,
    /// The splines of each kept edge that has several. The layout holds one curve through them all.
    split_edges: FxHashMap<EdgeId, Vec<Route>>,
    /// The layout and the graph's label.
    pub bounds: Rect,
    /// The point that DOT calls `0,0`. From there, its y grows upwards.
    pub origin: Point,
    /// The graph has `notranslate`, so even a format that states only a size counts from `origin`.
    pub keeps_origin: bool,
    /// The centre of the graph's label.
    pub caption: Option<Point>,
    pub warnings: Vec<Warning>,
    pub as_graphviz: bool,
    #[cfg(feature = "ink")]
    pub font_sources: FontSources,
    #[cfg(feature = "bitmap")]
    pub untrusted: bool,
}

impl DrawnGraph {
    pub fn new(mut graph: Graph, settings: &Settings) -> Result<Self, Error> {
        settings.wrap.into_iter().for_each(|inches| diagram::set_wrap(&mut graph, inches));
        let kept = match (settings.kept, graph.root().attributes.text("layout")) {
            (Kept::Nothing, Some(engine)) => Kept::by_engine(engine),
            _ if settings.keeps_only_if_positioned && !positioned::has_positions(&graph) => Kept::Nothing,
            (kept, _) => kept,
        };
        let policy = Policy {
            images: settings.images.clone(),
            untrusted: settings.untrusted,
            keeps_positions: kept != Kept::Nothing,
            engine: settings.overrides.engine,
            ruler: settings.ruler.clone(),
            presentation: settings.presentation,
        };
        let fontpath = graph.root().attributes.text("fontpath").filter(|_| !settings.untrusted);
        let font_sources =
            if settings.builtin_fonts { FontSources::default() } else { FontSources::installed(fontpath) };
        let font_sources = FontSources { supplied: settings.fonts.clone(), ..font_sources };
        let resolve = |graph: &Graph| diagram::resolve(graph, settings.options.clone(), policy.clone(), &font_sources);
        let mut resolved = resolve(&graph)?;
        if amendments::before_layout(&mut graph, &resolved, settings.may_drop_nodes) {
            resolved = resolve(&graph)?;
        }
        let Resolved { mut diagram, mut problem, mut options, mut warnings } = resolved;
        settings.overrides.apply(&mut options).map_err(|error| Error::new(ErrorKind::Setting, error.to_string()))?;
        settings.earlier.iter().for_each(|earlier| earlier.apply(&graph, &mut problem));
        let root = Object::Subgraph(ROOT);
        let keeps_origin = graph.root().attributes.text("notranslate").and_then(parse_flag) == Some(true);
        let landmark = landmark(&problem).filter(|_| keeps_origin);
        let layout = match kept {
            Kept::Nothing => layout::lay_out(&problem, &options)
                .map_err(|error| Error::from(error).about(graph.describe(root), graph.line(root)))?,
            kept => positioned::read_layout(&graph, &diagram, problem, kept, &options.progress)?,
        };
        options.progress.go_on()?;
        if !layout.tiles.is_empty() {
            amendments::fill_tiles(&mut graph, &layout.tiles);
            diagram = resolve(&graph)?.diagram;
        }
        for warning in &layout.warnings {
            let object = match warning.subject {
                Subject::Graph => root,
                Subject::Node(node) => Object::Node(node),
            };
            warnings.add(graph.describe(object), graph.line(object), warning.message.clone());
        }
        let title = diagram.canvas.caption.as_ref().map(|caption| caption.title);
        let (bounds, caption, origin) = if kept == Kept::Nothing {
            let bounds = with_room_for(title, Rect::at(Point::default(), layout.size));
            let origin = landmark.map(|(node, at)| layout.nodes[node].centre - at);
            (bounds, None, origin.unwrap_or(Point::new(bounds.min.x, bounds.max.y)))
        } else {
            let (bounds, caption) = kept_frame(&graph, positioned::extent(&layout, &diagram), title);
            (bounds, caption, Point::default())
        };
        let caption = title.map(|title| caption.unwrap_or(positioned::title_centre(bounds, title)));
        Ok(Self {
            titles: Titles::new(&diagram.clusters, &layout),
            split_edges: if kept == Kept::Everything { positioned::split_edges(&graph) } else { FxHashMap::default() },
            graph,
            diagram,
            layout,
            bounds,
            origin,
            keeps_origin,
            caption,
            warnings: warnings.into_vec(),
            as_graphviz: settings.as_graphviz,
            #[cfg(feature = "ink")]
            font_sources,
            #[cfg(feature = "bitmap")]
            untrusted: settings.untrusted,
        })
    }

    /// The lines of an edge, each with the tips of its arrowheads. Nearly always there is one.
    pub fn splines(&self, edge: EdgeId) -> &[Route] {
        self.split_edges.get(&edge).map_or(std::slice::from_ref(&self.layout.edges[edge.index()]), Vec::as_slice)
    }

    /// Of the visible edges as drawn. `None` if there are too many to count.
    pub fn crossings(&self) -> Option<u64> {
        let visible = self.diagram.edges.iter().enumerate().filter(|(_, edge)| !edge.style.invisible);
        crossings::count(visible.flat_map(|(edge, _)| self.splines(EdgeId::new(edge))).map(|route| &route.curve[..]))
    }
}

impl From<layout::Error> for Error {
    fn from(error: layout::Error) -> Self {
        let kind = match error {
            layout::Error::TooLarge { .. } => ErrorKind::Limit,
            layout::Error::Cancelled => ErrorKind::Cancelled,
            _ => ErrorKind::Layout,
        };
        Self::new(kind, error.to_string())
    }
}

/// A node whose coordinates the graph settles, and those: the first under `normalize`, or else the first pinned one.
fn landmark(problem: &Problem) -> Option<(usize, Point)> {
    let spacing = &problem.settings.spacing;
    if spacing.first_edge_angle.is_some() && !problem.nodes.is_empty() {
        return Some((0, Point::default()));
    }
    let mut positions = problem.nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.position?)));
    let (node, pin) = positions.find(|(_, position)| position.is_pinned)?;
    Some((node, spacing.scale.map_or(pin.at, |factors| pin.at.stretched(factors))))
}

/// Adds room for the graph's label above or below `content`.
fn with_room_for(title: Option<Title>, content: Rect) -> Rect {
    let Some(Title { size, at_bottom, .. }) = title else { return content };
    let y = if at_bottom { content.max.y + size.height / 2.0 } else { content.min.y - size.height / 2.0 };
    content.union(Rect::around(Point::new(content.centre().x, y), size))
}

/// Positions are rounded when written, so content may stick out of its own `bb` by this many points.
const ROUNDING: f64 = 1.0;

/// The `bb` and the label's `lp` that the graph states, as far as they still suit its content.
fn kept_frame(graph: &Graph, content: Rect, title: Option<Title>) -> (Rect, Option<Point>) {
    let stated = &graph.root().attributes.own;
    let holds_content = |bounds: &Rect| bounds.grown(ROUNDING).union(content) == bounds.grown(ROUNDING);
    match (positioned::bounding_box(stated).filter(holds_content), positioned::point_in(stated, "lp")) {
        (Some(bounds), Some(centre)) => (
            title.map_or(bounds, |title| bounds.union(Rect::around(centre, title.size).grown(-ROUNDING))),
            Some(centre),
        ),
        (bounds, _) => (with_room_for(title, bounds.unwrap_or(content)), None),
    }
}
