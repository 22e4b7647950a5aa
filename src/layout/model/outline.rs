//! Where a line leaves a node. Points are offsets from its centre, as seen in the finished drawing.

use super::problem::{Node, Outline};
use crate::geometry::polygon::{corners, rounded_corners};
use crate::geometry::{Point, Rect, bezier};

impl Node {
    /// Whether its corners are the middles of the sides of its box.
    pub fn is_diamond(&self) -> bool {
        let is_on_axis = |corner: &Point| corner.x.abs().min(corner.y.abs()) < 0.5;
        matches!(&self.outline, Outline::Polygon(corners) if corners.len() == 4 && corners.iter().all(is_on_axis))
    }

    pub fn contains(&self, point: Point) -> bool {
        match &self.outline {
            Outline::Box => Rect::around(Point::default(), self.size).contains(point),
            Outline::Ellipse(size) => (point.x / size.width).powi(2) + (point.y / size.height).powi(2) <= 0.25,
            Outline::Polygon(corners) => {
                let passes = |&(a, b): &(Point, Point)| (a.y > point.y) != (b.y > point.y);
                let on_the_right =
                    |&(a, b): &(Point, Point)| point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y);
                sides(corners).filter(passes).filter(on_the_right).count() % 2 == 1
            }
        }
    }

    /// The last point of the outline between `inside` and `outside`, or `inside` if there is none.
    pub fn exit(&self, inside: Point, outside: Point) -> Point {
        let along = outside - inside;
        let share = match &self.outline {
            Outline::Box => rect_exit(Rect::around(Point::default(), self.size), inside, outside),
            Outline::Ellipse(size) => {
                let round = |point: Point| Point::new(point.x / size.width, point.y / size.height);
                let (from, along) = (round(inside), round(along));
                let (a, b, c) = (along.dot(along), from.dot(along), from.dot(from) - 0.25);
                ((b * b - a * c).sqrt() - b) / a
            }
            Outline::Polygon(corners) => sides(corners)
                .filter(|&(a, b)| along.cross(a - inside) * along.cross(b - inside) <= 0.0)
                .map(|(a, b)| (a - inside).cross(b - a) / along.cross(b - a))
                .filter(|&share| share <= 1.0)
                .fold(0.0, f64::max),
        };
        if share.is_finite() { inside.lerp(outside, share.clamp(0.0, 1.0)) } else { inside }
    }

    /// Where a line that meets the outline at `entry`, heading `way`, goes on to meet the arc that rounds a corner there.
    pub fn rounded_entry(&self, entry: Point, way: Point) -> Option<Point> {
        let corners: &[Point] = match &self.outline {
            Outline::Box if self.is_rounded => &corners(Rect::around(Point::default(), self.size)),
            Outline::Polygon(corners) if self.is_rounded => corners,
            _ => return None,
        };
        let distance = |arc: &[Point; 4]| entry.distance(arc[1].lerp(arc[2], 0.5));
        let nearest = rounded_corners(corners).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let is_cut_off = |[from, .., to]: &[Point; 4]| (*to - *from).cross(entry - *from) > 0.0;
        let arc: Vec<Point> = bezier::flatten(&nearest.filter(is_cut_off)?).collect();
        let crossed = arc.windows(2).filter(|pair| way.cross(pair[0] - entry) * way.cross(pair[1] - entry) <= 0.0);
        let shares = crossed.map(|pair| (pair[0] - entry).cross(pair[1] - pair[0]) / way.cross(pair[1] - pair[0]));
        shares.reduce(f64::min).filter(|&share| share > 0.0 && share.is_finite()).map(|share| entry + way * share)
    }
}

/// The share of the way from `inside` to `outside` that lies in `rect`.
pub fn rect_exit(rect: Rect, inside: Point, outside: Point) -> f64 {
    let axis = |from: f64, to: f64, min: f64, max: f64| {
        if from == to { 1.0 } else { (to.clamp(min, max) - from) / (to - from) }
    };
    axis(inside.x, outside.x, rect.min.x, rect.max.x).min(axis(inside.y, outside.y, rect.min.y, rect.max.y))
}

fn sides(corners: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}
