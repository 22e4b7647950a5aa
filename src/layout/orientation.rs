//! The layout works from top to bottom. These transforms lead into that frame and out of it.

use super::problem::Direction;
use crate::geometry::{Point, Rect, Size};

impl Direction {
    pub(super) fn is_sideways(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }

    /// Serves in both directions.
    pub(super) fn size(self, size: Size) -> Size {
        if self.is_sideways() { Size::new(size.height, size.width) } else { size }
    }

    pub(super) fn inward(self, seen: Point) -> Point {
        match self {
            Self::Left => Point::new(seen.y, -seen.x),
            _ => self.outward(seen),
        }
    }

    pub(super) fn outward(self, point: Point) -> Point {
        match self {
            Self::Down => point,
            Self::Up => Point::new(point.x, -point.y),
            Self::Right => Point::new(point.y, point.x),
            Self::Left => Point::new(-point.y, point.x),
        }
    }

    pub(super) fn inward_rect(self, seen: Rect) -> Rect {
        Rect::bounding([self.inward(seen.min), self.inward(seen.max)])
    }

    pub(super) fn outward_rect(self, rect: Rect) -> Rect {
        Rect::bounding([self.outward(rect.min), self.outward(rect.max)])
    }

    /// The side, -1 or 1, for labels and loops: the right of a vertical flow, the top of a horizontal one.
    pub(super) fn beside(self) -> f64 {
        if self.is_sideways() { -1.0 } else { 1.0 }
    }
}
