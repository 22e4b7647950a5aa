//! What the layout is given: boxes, links and constraints.
//!
//! Every size and offset is in points, finite, and as it will be seen in the finished drawing, whatever the direction.

use std::sync::Arc;

use crate::geometry::{Point, Rect, Size};
use crate::ids::{ClusterId, NodeId};

#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// A cluster comes after its parent. One that holds no node, at any depth, gets no frame.
    pub clusters: Vec<Cluster>,
    pub rank_sets: Vec<RankSet>,
    pub settings: Settings,
}

impl Problem {
    /// A smaller graph is drawn before a second thread has got going.
    pub fn is_worth_threads(&self) -> bool {
        self.nodes.len() + self.edges.len() >= 400
    }
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub size: Size,
    pub outline: Outline,
    /// The corners of the outline are drawn rounded, so an edge that ends at one has further to go.
    pub is_rounded: bool,
    /// Of a label that takes no room, but must not be cut off by the canvas.
    pub overflow: Size,
    /// Of the table that its ports are cells of, if that is smaller than the node.
    pub table: Option<Size>,
    /// The innermost cluster that holds the node.
    pub cluster: Option<ClusterId>,
    /// Edges within one group are kept straight.
    pub group: Option<u32>,
    pub edge_order: Option<EdgeOrder>,
    pub outside_label: Option<Size>,
    pub invisible: bool,
    /// Orders the parts of a `Packing` with `by_sort_value`.
    pub sort_value: i32,
    pub position: Option<Position>,
    /// It is to lie in the middle of rings or circles.
    pub is_root: bool,
    /// Its share of a treemap, against 1 for `None`. It is positive.
    pub area: Option<f64>,
    /// Its box in a drawing to stay close to, wherever that had its origin.
    pub earlier: Option<Rect>,
    /// The place that a layered engine should keep it in.
    pub slot: Option<Slot>,
}

/// The place of a node in the rows of a drawing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    pub row: u32,
    /// From 0 to 1, in the order of the row. The nodes of a cluster share one stretch in all their rows.
    pub across: f32,
}

/// Where a node starts.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub at: Point,
    /// It keeps its place among the other pinned nodes.
    pub is_pinned: bool,
}

/// Where edges end. Offsets are from the node's centre.
#[derive(Clone, Debug, Default)]
pub enum Outline {
    /// The whole of `Node::size`.
    #[default]
    Box,
    /// An ellipse of this size.
    Ellipse(Size),
    Polygon(Arc<[Point]>),
}

/// Which edges of a node keep the order written, from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeOrder {
    Out,
    In,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub tail: End,
    pub head: End,
    /// Not negative.
    pub weight: f64,
    pub min_length: u32,
    /// Between the centres of its nodes, in a drawing by stress.
    pub length: Option<f64>,
    /// Whether the edge has a say in the levels.
    pub constraint: bool,
    pub label: Option<Size>,
    /// The label gets no room of its own.
    pub label_floats: bool,
    pub outside_label: Option<Size>,
    /// Degrees, counter-clockwise, from the edge to its end labels; `None` leaves the choice to the layout.
    pub label_angle: Option<f64>,
    /// From an end to its label, in units of 10 points.
    pub label_distance: Option<f64>,
    /// Rounds the corners of an orthogonal edge.
    pub corner_radius: f64,
    /// Edges with the same number are painted alike, so `Settings::concentrate` may merge them.
    pub look: u32,
    pub invisible: bool,
}

impl Edge {
    /// Whether either end has a port.
    pub fn has_ports(&self) -> bool {
        self.tail.port != Port::default() || self.head.port != Port::default()
    }

    pub fn new(tail: NodeId, head: NodeId) -> Self {
        Self {
            tail: End::new(tail),
            head: End::new(head),
            weight: 1.0,
            min_length: 1,
            length: None,
            constraint: true,
            label: None,
            label_floats: false,
            outside_label: None,
            label_angle: None,
            label_distance: None,
            corner_radius: 0.0,
            look: 0,
            invisible: false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct End {
    pub node: NodeId,
    pub port: Port,
    /// Whether the edge stops at the outline rather than at the centre.
    pub clip: bool,
    /// The room that the arrowhead takes; 0 for none.
    pub arrow_length: f64,
    pub label: Option<Size>,
    /// The edge stops at the frame of this cluster, which holds `node`. It may hold the other end too.
    pub cluster: Option<ClusterId>,
    /// Ends at one node with the same number meet in one point.
    pub shared: Option<u32>,
}

impl End {
    pub fn new(node: NodeId) -> Self {
        Self { node, port: Port::default(), clip: true, arrow_length: 0.0, label: None, cluster: None, shared: None }
    }
}

/// The part of a node that an edge is tied to. The default is the whole node, from any side.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Port {
    /// A record field or table cell, from the node's centre.
    pub area: Option<Rect>,
    pub compass: Option<Compass>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compass {
    North,
    NorthEast,
    East,
    SouthEast,
    South,
    SouthWest,
    West,
    NorthWest,
}

#[derive(Clone, Debug, Default)]
pub struct Cluster {
    pub parent: Option<ClusterId>,
    /// Between the frame and what it holds.
    pub margin: f64,
    pub title: Option<Title>,
    /// Its own `rankdir`, which counts under `Options::cluster_rankdir`.
    pub direction: Option<Direction>,
    pub sort_value: i32,
    /// How `EngineKind::Packed` sets out what it holds.
    pub packing: Option<Packing>,
}

#[derive(Clone, Copy, Debug)]
pub struct Title {
    /// With its padding.
    pub size: Size,
    pub at_bottom: bool,
    /// Whether it may stand on the other side instead, where edges leave it no room on this one.
    pub may_change_side: bool,
    pub align: Align,
}

/// Left or top, middle, right or bottom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    Start,
    #[default]
    Centre,
    End,
}

#[derive(Clone, Debug)]
pub struct RankSet {
    pub kind: RankKind,
    pub nodes: Vec<NodeId>,
    /// The innermost cluster that the set was written in: its first and last levels are the ones meant.
    pub within: Option<ClusterId>,
    /// The nodes are those of a cluster, which comes first or last as a whole, on as many levels as it needs.
    pub is_cluster: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RankKind {
    Same,
    Min,
    Source,
    Max,
    Sink,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub direction: Direction,
    pub node_gap: f64,
    pub level_gap: f64,
    /// The author chose the gap, so fitting a frame leaves it alone.
    pub node_gap_is_given: bool,
    pub level_gap_is_given: bool,
    /// The centre lines of all levels are equally far apart.
    pub equal_levels: bool,
    pub edge_style: EdgeStyle,
    /// Parallel and opposed edges share one curve.
    pub concentrate: bool,
    /// Where nodes go that could lie on several levels at the same cost.
    pub balance: Option<Balance>,
    /// `newrank`: clusters have no say in the levels.
    pub ranks_globally: bool,
    /// The outermost clusters reach over all levels, in the order written.
    pub lanes: bool,
    /// `None` lays unconnected parts out side by side, on shared levels.
    pub packing: Option<Packing>,
    /// The graph's `size`.
    pub frame: Option<Size>,
    pub ratio: Option<Ratio>,
    /// Room that the caller will add around the layout, for the graph's label; fitting allows for it.
    pub caption: Size,
    pub spacing: Spacing,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            direction: Direction::default(),
            node_gap: 18.0,
            level_gap: 36.0,
            node_gap_is_given: false,
            level_gap_is_given: false,
            equal_levels: false,
            edge_style: EdgeStyle::default(),
            concentrate: false,
            balance: None,
            ranks_globally: false,
            lanes: false,
            packing: None,
            frame: None,
            ratio: None,
            caption: Size::default(),
            spacing: Spacing::default(),
        }
    }
}

/// What only the engines without levels heed.
#[derive(Clone, Debug)]
pub struct Spacing {
    pub overlap: Overlap,
    /// Multiplies the positions before overlaps are removed. If negative, it gives the mean length of an edge instead,
    /// in sizes of a node.
    pub overlap_scaling: Option<f64>,
    /// The drawing is then scaled down until nodes touch.
    pub overlap_shrink: bool,
    /// A node counts as this many times its size, and then as this much larger on each side, when overlaps are removed.
    pub node_growth: Size,
    pub node_margin: Point,
    /// Multiplies the finished positions.
    pub scale: Option<Size>,
    /// In degrees, counter-clockwise from the right.
    pub first_edge_angle: Option<f64>,
    /// Takes the place of `Options::seed`.
    pub seed: Option<u64>,
    /// Between the outlines of linked nodes, in a drawing by stress.
    pub edge_gap: Option<f64>,
    /// From each ring to the next; the last holds for all further rings.
    pub ring_gaps: Vec<f64>,
    /// Between nodes on circles.
    pub least_distance: Option<f64>,
    /// A component goes on one circle, rather than each of its blocks.
    pub one_circle: bool,
    /// Edges point down, with at least this gap between the boxes of their ends, in a drawing by stress.
    pub descent: Option<f64>,
    /// Routed edges go round the clusters that hold neither of their ends.
    pub avoids_clusters: bool,
}

impl Default for Spacing {
    fn default() -> Self {
        Self {
            overlap: Overlap::Keep,
            overlap_scaling: None,
            overlap_shrink: false,
            node_growth: Size::new(1.0, 1.0),
            node_margin: Point::new(4.0, 4.0),
            scale: None,
            first_edge_angle: None,
            seed: None,
            edge_gap: None,
            ring_gaps: Vec::new(),
            least_distance: None,
            one_circle: false,
            descent: None,
            avoids_clusters: false,
        }
    }
}

/// What becomes of nodes that overlap. The methods after `Avoid` move pinned nodes too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    Keep,
    /// The nodes that are not pinned move apart.
    Avoid,
    /// All move apart.
    Push,
    /// As `Push`, once the pinned nodes have been scaled to suit their sizes.
    Prism,
    /// The whole drawing is enlarged until none overlap.
    Scale,
    /// As `Scale`, with a factor for each axis.
    ScaleAxes,
    /// The whole drawing is made as small as it can be.
    Compress,
}

impl Overlap {
    pub fn moves_pins(self) -> bool {
        !matches!(self, Self::Keep | Self::Avoid)
    }

    /// Whether the method keeps the proportions of a drawing.
    pub fn only_scales(self) -> bool {
        matches!(self, Self::Scale | Self::ScaleAxes | Self::Compress)
    }
}

/// Where edges point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    Down,
    Right,
    Up,
    Left,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EdgeStyle {
    #[default]
    Spline,
    Polyline,
    Line,
    Curved,
    Orthogonal,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Balance {
    First,
    Last,
}

/// How unconnected parts are put together after each is laid out alone.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    /// Around each part.
    pub margin: f64,
    /// `None` packs tightly.
    pub array: Option<PackingArray>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct PackingArray {
    /// Parts in a row, or in a column if `by_columns`; `None` makes the array square.
    pub count: Option<usize>,
    pub by_columns: bool,
    pub by_sort_value: bool,
    /// In the order written rather than largest first.
    pub as_written: bool,
    pub horizontal: Align,
    pub vertical: Align,
}

/// How positions are stretched; nodes keep their sizes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ratio {
    /// Height over width.
    Fixed(f64),
    /// To the shape of `Settings::frame`.
    Fill,
    /// Uniformly, until a side meets `Settings::frame`.
    Expand,
    /// Placement gives up straightness to be as narrow as `Settings::frame`.
    Compress,
}
