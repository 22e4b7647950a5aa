//! What an engine hands over to be finished.

use crate::geometry::Point;
use crate::ids::EdgeId;
use crate::layout::solution::Frame;

#[derive(Clone, Debug)]
pub struct Path {
    pub edge: EdgeId,
    /// Cubic Béziers from inside the tail, or its port, to the head.
    pub curve: Vec<Point>,
    /// The centre of the label, if room was kept for it.
    pub label: Option<Point>,
}

impl Path {
    /// `curve` runs from the head to the tail if it is `reversed`.
    pub fn new(edge: EdgeId, mut curve: Vec<Point>, reversed: bool, label: Option<Point>) -> Self {
        if curve.len() == 1 {
            curve = vec![curve[0]; 4];
        }
        if reversed {
            curve.reverse();
        }
        Self { edge, curve, label }
    }

    pub fn shifted(&self, by: Point) -> Self {
        let curve = self.curve.iter().map(|&point| point + by).collect();
        Self { edge: self.edge, curve, label: self.label.map(|centre| centre + by) }
    }
}

/// A drawing from top to bottom, whose edges are not yet cut at their nodes.
#[derive(Clone)]
pub struct Sketch {
    pub centres: Vec<Point>,
    pub frames: Vec<Option<Frame>>,
    /// In the order of the edges.
    pub paths: Vec<Path>,
}
