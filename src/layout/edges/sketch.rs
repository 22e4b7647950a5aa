//! What an engine hands over to be finished.

use super::loops::Loop;
use crate::geometry::Point;
use crate::ids::EdgeId;
use crate::layout::solution::Frame;

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub at: Point,
    /// How far a curve may cut it.
    pub slack: f64,
}

impl Corner {
    pub fn sharp(at: Point) -> Self {
        Self { at, slack: 0.0 }
    }
}

#[derive(Clone, Debug)]
pub struct Path {
    pub edge: EdgeId,
    /// From inside the tail, or its port, to the head.
    pub corners: Vec<Corner>,
    /// The centre of the label, if room was kept for it.
    pub label: Option<Point>,
}

impl Path {
    pub fn of_loop(ring: &Loop, centre: Point) -> Self {
        let corners = ring.points.iter().map(|&point| Corner { at: centre + point, slack: 8.0 }).collect();
        Self { edge: ring.edge, corners, label: ring.label.map(|label| centre + label) }
    }

    pub fn new(edge: EdgeId, mut corners: Vec<Corner>, reversed: bool, label: Option<Point>) -> Self {
        if reversed {
            corners.reverse();
        }
        Self { edge, corners, label }
    }
}

/// A drawing from top to bottom, with edges as straight pieces.
pub struct Sketch {
    pub centres: Vec<Point>,
    pub frames: Vec<Option<Frame>>,
    /// In the order of the edges.
    pub paths: Vec<Path>,
}
