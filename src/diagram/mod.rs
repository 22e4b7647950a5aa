//! Attributes resolved once into types: colours, shapes, arrows and labels, with their sizes but without positions.

pub mod align;
pub mod arrow;
mod background;
pub mod canvas;
pub mod cluster;
pub mod colour;
pub mod contour;
pub mod edge;
pub mod escapes;
pub mod image;
pub mod label;
pub mod layers;
pub mod link;
pub mod node;
pub mod paint;
pub mod presentation;
mod reader;
mod settings;
pub mod shape;
mod spacing;
mod structure;
mod style_cache;
pub mod tags;
#[cfg(test)]
mod tests;
pub mod titles;
pub mod values;

use std::sync::Arc;

use self::canvas::Canvas;
use self::cluster::Cluster;
use self::colour::css::CssColours;
use self::edge::{Edge, EdgeStyle};
use self::node::{Conventions, Node, NodeStyle};
use self::presentation::Presentation;
use self::reader::{Context, WRAP};
use self::spacing::Hints;
use self::structure::Structure;
use self::style_cache::StyleCache;
use crate::diagnostics::{Error, Warnings};
use crate::graph::{Graph, Object, ROOT, Value};
use crate::ids::{EdgeId, NodeId};
use crate::layout::options::EngineKind;
use crate::layout::problem::{self, Direction, Port};
use crate::layout::{Options, Problem};
use crate::text::{FontSources, Ruler};

/// How a graph looks. Nodes, edges and clusters are numbered as in the `Problem`.
#[derive(Clone, Debug)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub clusters: Vec<Cluster>,
    pub canvas: Canvas,
    pub presentation: Presentation,
    pub css_colours: CssColours,
    pub images: Vec<Arc<image::Image>>,
}

/// All that the attributes of a graph say.
pub struct Resolved {
    pub diagram: Diagram,
    pub problem: Problem,
    pub options: Options,
    pub warnings: Warnings,
}

/// What the caller decides about how attributes are read.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    pub ruler: Option<Ruler>,
    pub images: image::Supplied,
    pub untrusted: bool,
    pub keeps_positions: bool,
    /// Wins over what the graph asks for.
    pub engine: Option<EngineKind>,
    /// So does this.
    pub presentation: Presentation,
}

/// Makes `inches` the graph's `ulayout_wrap`. As an attribute it reaches DOT output, which `-n` then paints alike.
pub fn set_wrap(graph: &mut Graph, inches: f64) {
    let (old, new) = (graph.root().attributes.get(WRAP).cloned(), Value::from(inches.to_string().as_str()));
    graph.subgraphs[ROOT].attributes.own.set(WRAP.into(), new.clone());
    for subgraph in &mut graph.subgraphs[ROOT + 1..] {
        let inherited = &mut subgraph.attributes.inherited;
        if inherited.get(WRAP).is_none_or(|value| Some(value) == old.as_ref()) {
            inherited.set(WRAP.into(), new.clone());
        }
    }
}

/// `options` are those that hold unless the graph sets others.
pub fn resolve(graph: &Graph, options: Options, policy: Policy, fonts: &FontSources) -> Result<Resolved, Error> {
    label::census::check(graph)?;
    let mut context = Context::new(graph, policy.untrusted, fonts);
    context.ruler = policy.ruler.clone();
    context.supplied_images = policy.images;
    let (canvas, settings, options, quantum, hints, mut structure) = context.read(Object::Subgraph(ROOT), |root| {
        root.context.wrap = root.inches(WRAP, 0.0);
        let canvas = Canvas::read(root);
        let mut options = settings::read_options(options, root);
        options.engine =
            if policy.keeps_positions { EngineKind::Layered } else { policy.engine.unwrap_or(options.engine) };
        let settings = settings::read_settings(&canvas, options.engine, policy.keeps_positions, root);
        let hints = Hints::read(options.engine, root);
        let quantum = root.inches("quantum", 0.0).filter(|&quantum| quantum > 1e-3).unwrap_or(0.0);
        (canvas, settings, options, quantum, hints, Structure::read(root))
    })?;
    let presentation = policy.presentation.or(context.read(Object::Subgraph(ROOT), settings::read_presentation)?);
    let conventions = Conventions {
        records_in_row: matches!(settings.direction, Direction::Down | Direction::Up),
        quantum,
        sizes_are_final: policy.keeps_positions && graph.root().attributes.text("bb").is_some(),
    };
    let mut problem = Problem { settings, ..Problem::default() };
    let nodes = resolve_nodes(conventions, hints, &mut structure, &mut problem, &mut context)?;
    let clusters = structure.add_subgraphs(&mut problem, &mut context)?;
    for (cluster, request) in clusters.iter().zip(&mut problem.clusters) {
        context.read(Object::Subgraph(cluster.subgraph), |reader| hints.add_to_cluster(request, reader))?;
    }
    let edges = resolve_edges(&nodes, hints, &mut structure, &mut problem, &mut context)?;
    // A straight line to a port would run through its own node.
    let has_port = |edge: &problem::Edge| edge.tail.port != Port::default() || edge.head.port != Port::default();
    if graph.root().attributes.get("splines").is_none()
        && !matches!(options.engine, EngineKind::Layered | EngineKind::Treemap)
        && problem.edges.iter().any(has_port)
    {
        problem.settings.edge_style = problem::EdgeStyle::Spline;
    }
    let images = context.images();
    let diagram = Diagram { nodes, edges, clusters, canvas, presentation, css_colours: context.css_colours, images };
    Ok(Resolved { diagram, problem, options, warnings: context.warnings })
}

fn resolve_nodes<'g>(
    conventions: Conventions,
    hints: Hints<'g>,
    structure: &mut Structure<'g>,
    problem: &mut Problem,
    context: &mut Context<'g>,
) -> Result<Vec<Node>, Error> {
    let count = context.graph.nodes.len();
    let (mut nodes, mut styles) = (Vec::with_capacity(count), StyleCache::new());
    problem.nodes.reserve_exact(count);
    for id in (0..count).map(NodeId::new) {
        context.read(Object::Node(id), |reader| {
            let node = Node::read(styles.get(reader, NodeStyle::read), conventions, reader);
            let mut request = problem::Node {
                size: node.size,
                outline: node.outline(),
                is_rounded: node.style.shape.is_rounded() && node.peripheries() > 0,
                table: node.table,
                overflow: node.fixed_label,
                outside_label: node.outside_label.as_ref().map(|label| label.size),
                invisible: node.style.invisible,
                ..problem::Node::default()
            };
            structure.constrain_node(&mut request, reader);
            hints.add_to_node(&mut request, &reader.context.graph.node(id).name.text, reader);
            problem.nodes.push(request);
            nodes.push(node);
        })?;
    }
    Ok(nodes)
}

fn resolve_edges<'g>(
    nodes: &[Node],
    hints: Hints<'g>,
    structure: &mut Structure<'g>,
    problem: &mut Problem,
    context: &mut Context<'g>,
) -> Result<Vec<Edge>, Error> {
    let written = &context.graph.edges;
    let (mut edges, mut styles) = (Vec::with_capacity(written.len()), StyleCache::new());
    let mut looks = rustc_hash::FxHashMap::default();
    problem.edges.reserve_exact(written.len());
    for (index, ends) in written.iter().map(|edge| [edge.tail, edge.head]).enumerate() {
        context.read(Object::Edge(EdgeId::new(index)), |reader| {
            let mut edge = Edge::read(styles.get(reader, EdgeStyle::read), reader);
            edge.labels.retain(|_| hints.draws_edges());
            let mut request = edge.request(ends, nodes, reader);
            if problem.settings.concentrate {
                let fresh = looks.len() as u32;
                request.look = *looks.entry(edge.style.look()).or_insert(fresh);
            }
            structure.constrain_edge(&mut request, problem, reader);
            hints.add_to_edge(&mut request, reader);
            problem.edges.push(request);
            edges.push(edge);
        })?;
    }
    Ok(edges)
}
