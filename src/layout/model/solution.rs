//! What the layout gives back.

use std::time::Duration;

use crate::geometry::{Point, Rect, Size};
use crate::ids::NodeId;

/// Coordinates for a `Problem`, object by object. Everything lies between the origin and `size`.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub size: Size,
    pub nodes: Vec<Place>,
    pub edges: Vec<Route>,
    /// `None` for a cluster without nodes.
    pub clusters: Vec<Option<Frame>>,
    /// The size of each node in a treemap, which takes the place of its own. Empty in any other drawing.
    pub tiles: Vec<Size>,
    /// The frame that pictures are scaled down to, if the graph was fitted to one.
    pub fitted_to: Option<Size>,
    pub warnings: Vec<Warning>,
    pub stats: Stats,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub centre: Point,
    /// From 0, if the drawing has levels.
    pub level: Option<usize>,
    pub outside_label: Option<Point>,
}

/// The course of an edge. Labels are given by their centres.
#[derive(Clone, Debug, Default)]
pub struct Route {
    /// Cubic Béziers from tail to head, 3n + 1 points, stopping short of the arrowheads. Empty under `EdgeStyle::None`.
    pub curve: Vec<Point>,
    /// The tip of the arrowhead, whose base is the first point of the curve.
    pub tail_tip: Option<Point>,
    /// The tip of the arrowhead, whose base is the last point of the curve.
    pub head_tip: Option<Point>,
    pub label: Option<Point>,
    pub outside_label: Option<Point>,
    pub tail_label: Option<Point>,
    pub head_label: Option<Point>,
    /// How many clusters that hold neither of its ends the order leads it through.
    #[cfg(test)]
    pub foreign_passes: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub rect: Rect,
    /// The centre of the title.
    pub title: Option<Point>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The caller knows the object's name, and puts it before the message.
    pub subject: Subject,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Graph,
    Node(NodeId),
}

/// Measures of a layout. Widths are in inches, or in nodes under `Options::unit_widths`.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub width: f64,
    pub width_without_dummies: f64,
    pub height: usize,
    pub dummies: u64,
    /// The most edges between two adjacent levels.
    pub edge_density: u64,
    pub reversed_edges: usize,
    /// Of the ordering, before routing.
    pub crossings: u64,
    pub proven_optimal: bool,
    pub phases: Vec<(&'static str, Duration)>,
}

/// Why there is no layout.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("the bounds are infeasible: {0}")]
    Infeasible(String),
    #[error("nothing was proven: {0}")]
    Undecided(String),
    #[error("the drawing needs more than {limit} {what}, which is the limit")]
    TooLarge { what: &'static str, limit: u64 },
    #[error("the layout was cancelled")]
    Cancelled,
}
