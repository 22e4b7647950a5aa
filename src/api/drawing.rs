//! A graph that has been laid out.

use std::io::{self, Write};

use super::{Object, SubgraphId};
use crate::diagnostics::{Error, ErrorKind, Warning};
use crate::diagram::edge::Slot;
use crate::drawing::DrawnGraph;
use crate::geometry::{Point, Rect};
use crate::ids::{EdgeId, NodeId};
use crate::output::{self, Format};

/// Where everything in a graph lies, from [`Engine::draw`](crate::Engine::draw).
///
/// Lengths are in points, y grows downwards, and `size` and the other attributes that scale a picture do not apply.
///
/// ```
/// use ulayout::{Engine, Graph};
///
/// let mut graph = Graph::directed();
/// let (parent, child) = (graph.add_node("parent"), graph.add_node("child"));
/// let edge = graph.add_edge(parent, child);
///
/// let drawing = Engine::new().draw(graph)?;
/// assert!(drawing.node(parent).max.y < drawing.node(child).min.y);
/// assert_eq!(drawing.edge(edge).curve.len() % 3, 1);
/// # Ok::<(), ulayout::Error>(())
/// ```
///
/// Methods may panic on an id from another graph.
#[derive(Debug)]
pub struct Drawing {
    pub(super) drawn: DrawnGraph,
    pub(super) invert_y: bool,
}

/// The course of an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route<'a> {
    /// The node that the edge starts at.
    pub tail: NodeId,
    /// The node that it ends at.
    pub head: NodeId,
    /// Cubic Béziers from tail to head: a point, and then three for each. It stops short of the arrowheads, and is
    /// empty under `splines=none`.
    pub curve: &'a [Point],
    /// The tip of the arrowhead at the tail, whose base is the first point of the curve.
    pub tail_tip: Option<Point>,
    /// The tip of the arrowhead at the head, whose base is the last point of the curve.
    pub head_tip: Option<Point>,
    /// The centre of the label.
    pub label: Option<Point>,
}

/// Which of an object's labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Label {
    /// The `label` of an edge, a cluster or the graph.
    Main,
    /// The `xlabel` of a node or an edge.
    Outside,
    /// The `headlabel` of an edge.
    Head,
    /// The `taillabel` of an edge.
    Tail,
}

/// The measures of a layered drawing, as `--stats` prints them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of levels.
    pub levels: usize,
    /// Of the widest level: in inches, or in nodes under the option `unit-widths`.
    pub width: f64,
    /// The same without the edges that pass.
    pub width_without_dummies: f64,
    /// The levels that all edges pass between their ends.
    pub dummies: u64,
    /// The most edges between two adjacent levels.
    pub edge_density: u64,
    /// The edges that point against the flow.
    pub reversed_edges: usize,
    /// Of the order of the levels, before edges are routed.
    pub crossings: u64,
    /// Whether no layering is better, by the measure of its method.
    pub proven_optimal: bool,
}

impl Drawing {
    /// Around everything, without the `pad`.
    pub fn bounds(&self) -> Rect {
        self.drawn.bounds
    }

    /// The box of a node.
    pub fn node(&self, node: NodeId) -> Rect {
        Rect::around(self.drawn.layout.nodes[node.index()].centre, self.drawn.diagram.nodes[node.index()].size)
    }

    /// Every node with its name, in the order of creation.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (NodeId, &str)> {
        self.drawn.graph.nodes.iter().enumerate().map(|(index, node)| (NodeId::new(index), &*node.name.text))
    }

    /// The course of an edge.
    pub fn edge(&self, edge: EdgeId) -> Route<'_> {
        let (ends, route) = (self.drawn.graph.edge(edge), &self.drawn.layout.edges[edge.index()]);
        let (tail_tip, head_tip, label) = (route.tail_tip, route.head_tip, route.label);
        Route { tail: ends.tail, head: ends.head, curve: &route.curve, tail_tip, head_tip, label }
    }

    /// The course of every edge, in the order of creation.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Route<'_>> {
        (0..self.drawn.graph.edges.len()).map(|index| self.edge(EdgeId::new(index)))
    }

    /// The frame of a subgraph; `None` if it is not a cluster, or has no nodes.
    pub fn cluster(&self, subgraph: SubgraphId) -> Option<Rect> {
        let index = self.drawn.diagram.clusters.iter().position(|cluster| cluster.subgraph == subgraph.0)?;
        self.drawn.layout.clusters[index].map(|frame| frame.rect)
    }

    /// Every cluster that has a frame, outer ones first.
    pub fn clusters(&self) -> impl Iterator<Item = (SubgraphId, Rect)> {
        let clusters = self.drawn.diagram.clusters.iter().zip(&self.drawn.layout.clusters);
        clusters.filter_map(|(cluster, frame)| Some((SubgraphId(cluster.subgraph), frame.as_ref()?.rect)))
    }

    /// The box of a label; `None` if the object has no such label. That of a cluster is its title. The main label of a
    /// node is part of the node, and has no box of its own.
    pub fn label(&self, object: impl Into<Object>, which: Label) -> Option<Rect> {
        let DrawnGraph { diagram, layout, caption, .. } = &self.drawn;
        let (centre, label) = match (object.into(), which) {
            (Object::Graph, Label::Main) => (*caption, &diagram.canvas.caption.as_ref()?.label),
            (Object::Subgraph(id), Label::Main) => {
                let index = diagram.clusters.iter().position(|cluster| cluster.subgraph == id.0)?;
                (layout.clusters[index]?.title, &diagram.clusters[index].caption.as_ref()?.label)
            }
            (Object::Node(id), Label::Outside) => {
                let index = id.index();
                let size = diagram.nodes[index].outside_label.as_ref()?.size;
                return Some(Rect::around(layout.nodes[index].outside_label?, size));
            }
            (Object::Edge(id), _) => {
                let slot = match which {
                    Label::Main => Slot::Middle,
                    Label::Outside => Slot::Outside,
                    Label::Head => Slot::Head,
                    Label::Tail => Slot::Tail,
                };
                (slot.centre(&layout.edges[id.index()]), diagram.edges[id.index()].label(slot)?)
            }
            _ => return None,
        };
        Some(Rect::around(centre?, label.size))
    }

    /// The level of a node, from 0; `None` unless the drawing was laid out in layers. All nodes of a cluster with a
    /// direction of its own have the level of that cluster.
    pub fn level(&self, node: NodeId) -> Option<usize> {
        self.drawn.layout.nodes[node.index()].level
    }

    /// The measures of the levels and their order. They are 0 unless the drawing was laid out in layers.
    pub fn statistics(&self) -> Statistics {
        let stats = &self.drawn.layout.stats;
        Statistics {
            levels: stats.height,
            width: stats.width,
            width_without_dummies: stats.width_without_dummies,
            dummies: stats.dummies,
            edge_density: stats.edge_density,
            reversed_edges: stats.reversed_edges,
            crossings: stats.crossings,
            proven_optimal: stats.proven_optimal,
        }
    }

    /// Counts where the visible edges cross as they are drawn, under any engine. `None` if there are millions.
    pub fn crossings(&self) -> Option<u64> {
        self.drawn.crossings()
    }

    /// What was not understood, or could not be honoured.
    pub fn warnings(&self) -> &[Warning] {
        &self.drawn.warnings
    }

    /// Writes the drawing, and returns the warnings that only this format gives: of characters that no font has, and
    /// of images that cannot be decoded.
    ///
    /// # Errors
    /// If `out` fails, or the picture passes a limit. In that case the [`io::Error`] holds an [`Error`].
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<Vec<Warning>> {
        output::write(&[&self.drawn], format, self.invert_y, &mut out)
    }

    /// The drawing as the content of a file.
    ///
    /// # Errors
    /// If the picture passes a limit on pixels or pages, or a font cannot be embedded.
    pub fn to_bytes(&self, format: Format) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.write(format, &mut bytes).map_err(unwrapped)?;
        Ok(bytes)
    }
}

/// The cause of a failure to write to memory.
pub(super) fn unwrapped(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|other| Error::new(ErrorKind::Setting, other.to_string()))
}
