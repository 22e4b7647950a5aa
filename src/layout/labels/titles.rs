//! A cluster's title gives way to edges: it slides along its side of the frame to the nearest free stretch.

use crate::geometry::{Point, Rect, Size, bezier};
use crate::layout::problem::{Align, Direction, Title};
use crate::support::sorting::Sorting;

/// The part of a title's padding that an edge may run through.
const PADDING_YIELDED: Size = Size::new(8.0, 6.0);

/// The centre of the title. `curves` are those that cross the frame. All run from top to bottom, whatever `direction`.
pub fn place<'a>(title: Title, frame: Rect, direction: Direction, curves: impl Iterator<Item = &'a [Point]>) -> Point {
    let seen = direction.outward_rect(frame);
    let half = Point::new(title.size.width / 2.0, title.size.height / 2.0);
    let core = half - Point::new(PADDING_YIELDED.width, PADDING_YIELDED.height) * 0.5;
    let y = if title.at_bottom { seen.max.y - half.y } else { seen.min.y + half.y };
    let (first, last) = (seen.min.x + core.x, (seen.max.x - core.x).max(seen.min.x + core.x));
    let wanted = match title.align {
        Align::Start => seen.min.x + half.x,
        Align::Centre => seen.centre().x,
        Align::End => seen.max.x - half.x,
    };
    let band = Rect { min: Point::new(seen.min.x, y - core.y), max: Point::new(seen.max.x, y + core.y) };
    let near = direction.inward_rect(band).grown(1.0);
    let mut blocked: Vec<[f64; 2]> = Vec::new();
    for piece in curves.flat_map(bezier::beziers).filter(|piece| Rect::bounding(piece.iter().copied()).overlaps(near)) {
        let line: Vec<Point> = bezier::flatten(piece).map(|point| direction.outward(point)).collect();
        let inside = line.windows(2).filter_map(|pair| band.clip(pair[0], pair[1]));
        blocked.extend(inside.map(|[a, b]| [a.x.min(b.x) - core.x, a.x.max(b.x) + core.x]));
    }
    blocked.order_by(|a, b| a[0].total_cmp(&b[0]));
    direction.inward(Point::new(nearest_free(&blocked, first, last, wanted).unwrap_or(wanted), y))
}

/// The point from `first` to `last` that is nearest to `wanted` and in none of the sorted `blocked` stretches.
pub fn nearest_free(blocked: &[[f64; 2]], first: f64, last: f64, wanted: f64) -> Option<f64> {
    let mut from = first;
    let free = blocked.iter().chain(&[[f64::INFINITY; 2]]).filter_map(|&[left, right]| {
        let (start, end) = (from, left.min(last));
        from = from.max(right);
        (start <= end).then(|| wanted.clamp(start, end))
    });
    free.min_by(|a, b| (a - wanted).abs().total_cmp(&(b - wanted).abs()))
}
