//! Where an edge that ends at a cluster meets its frame.

use crate::geometry::{Point, Rect};
use crate::layout::lengths::UNSEEN;
use crate::layout::model::outline::rect_exit;

/// What one end of an edge is to meet.
#[derive(Clone, Copy)]
pub struct Target {
    pub rect: Rect,
    pub is_frame: bool,
}

/// A point of a frame, and the axis along which the edge leaves it.
#[derive(Clone, Copy)]
pub struct Landing {
    pub at: Point,
    pub way_out: Point,
}

impl Target {
    fn holds(self, other: Self) -> bool {
        self.is_frame && self.rect.contains(other.rect.min) && self.rect.contains(other.rect.max)
    }

    /// `None` for a node, and for an edge from a frame to itself.
    pub fn landing(self, other: Self) -> Option<Landing> {
        if !self.is_frame || self.rect == other.rect {
            return None;
        }
        let inner = inside(self.rect);
        if self.holds(other) {
            let way = nearest_side(inner, other.rect);
            return Some(Landing { at: on_side(inner, other.rect.centre(), way), way_out: -way });
        }
        let centre = inner.centre();
        if other.holds(self) {
            let way = nearest_side(inside(other.rect), self.rect);
            return Some(Landing { at: on_side(inner, centre, way), way_out: way });
        }
        let at = centre.lerp(other.rect.centre(), rect_exit(inner, centre, other.rect.centre()));
        Some(Landing { at, way_out: nearest_side(inner, Rect { min: at, max: at }) })
    }
}

/// An edge ends just inside, and is then cut at the frame. One round an empty node may be thinner than that.
fn inside(frame: Rect) -> Rect {
    frame.grown(-UNSEEN.min(frame.size().width.min(frame.size().height) / 4.0))
}

/// The axis along which `inner` is closest to the border.
fn nearest_side(outer: Rect, inner: Rect) -> Point {
    let (before, after) = (inner.min - outer.min, outer.max - inner.max);
    let sides = [(before.x, (-1.0, 0.0)), (after.x, (1.0, 0.0)), (after.y, (0.0, 1.0)), (before.y, (0.0, -1.0))];
    let (_, (x, y)) = sides.into_iter().fold(sides[0], |best, side| if side.0 < best.0 { side } else { best });
    Point::new(x, y)
}

/// Where a ray along an axis meets the border.
fn on_side(rect: Rect, from: Point, way: Point) -> Point {
    let corner = if way.x + way.y > 0.0 { rect.max } else { rect.min };
    from + way * (corner - from).dot(way)
}
