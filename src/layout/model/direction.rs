//! The layout works from top to bottom. These transforms lead into that frame and out of it.

use super::problem::{Direction, Edge, EdgeStyle, Problem};
use crate::geometry::{Point, Rect, Size};
use crate::ids::{EdgeId, NodeId};

impl Direction {
    pub fn is_sideways(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }

    /// Serves in both directions.
    pub fn size(self, size: Size) -> Size {
        if self.is_sideways() { Size::new(size.height, size.width) } else { size }
    }

    pub fn inward(self, seen: Point) -> Point {
        match self {
            Self::Left => Point::new(seen.y, -seen.x),
            _ => self.outward(seen),
        }
    }

    pub fn outward(self, point: Point) -> Point {
        match self {
            Self::Down => point,
            Self::Up => Point::new(point.x, -point.y),
            Self::Right => Point::new(point.y, point.x),
            Self::Left => Point::new(-point.y, point.x),
        }
    }

    pub fn inward_rect(self, seen: Rect) -> Rect {
        Rect::bounding([self.inward(seen.min), self.inward(seen.max)])
    }

    pub fn outward_rect(self, rect: Rect) -> Rect {
        Rect::bounding([self.outward(rect.min), self.outward(rect.max)])
    }

    /// The side, -1 or 1, for labels and loops: the right of a vertical flow, the top of a horizontal one.
    pub fn beside(self) -> f64 {
        if self.is_sideways() { -1.0 } else { 1.0 }
    }
}

/// Sizes are as the layout sees them, from top to bottom.
impl Problem {
    pub fn direction(&self) -> Direction {
        self.settings.direction
    }

    pub fn style(&self) -> EdgeStyle {
        self.settings.edge_style
    }

    pub fn edge(&self, edge: EdgeId) -> &Edge {
        &self.edges[edge.index()]
    }

    /// From the node's centre to its corner.
    pub fn half_size(&self, node: NodeId) -> Point {
        self.half(self.nodes[node.index()].size)
    }

    /// Half of the edge's label, if that gets room of its own.
    pub fn half_label(&self, edge: EdgeId) -> Option<Point> {
        let edge = self.edge(edge);
        edge.label.filter(|_| !edge.label_floats).map(|size| self.half(size))
    }

    fn half(&self, seen: Size) -> Point {
        let size = self.direction().size(seen);
        Point::new(size.width / 2.0, size.height / 2.0)
    }
}
