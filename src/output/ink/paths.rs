//! Contours as paths of lines and curves.

use resvg::tiny_skia::{self, Path, PathBuilder};

use crate::diagram::contour::Contour;
use crate::geometry::{Point, Rect};

/// `None` if there is nothing to draw.
pub fn of_contour(contour: &Contour<'_>) -> Option<Path> {
    let mut path = PathBuilder::new();
    let narrow = |point: &Point| (point.x as f32, point.y as f32);
    match contour {
        Contour::Ellipse(Rect { min, max }) => {
            path.push_oval(tiny_skia::Rect::from_ltrb(min.x as f32, min.y as f32, max.x as f32, max.y as f32)?);
        }
        Contour::Polygon(points) | Contour::Polyline(points) => {
            let (x, y) = narrow(points.first()?);
            path.move_to(x, y);
            points[1..].iter().map(narrow).for_each(|(x, y)| path.line_to(x, y));
            if matches!(contour, Contour::Polygon(_)) {
                path.close();
            }
        }
        Contour::Curve(points) => {
            let (x, y) = narrow(points.first()?);
            path.move_to(x, y);
            for piece in points[1..].as_chunks::<3>().0 {
                let [(x1, y1), (x2, y2), (x, y)] = piece.each_ref().map(narrow);
                path.cubic_to(x1, y1, x2, y2, x, y);
            }
            if points.first() == points.last() {
                path.close();
            }
        }
    }
    path.finish()
}
