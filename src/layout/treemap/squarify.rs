//! Cuts a rectangle into tiles of given areas that are nearly square, in O(n log n).
//!
//! Bruls, Huizing and van Wijk, "Squarified treemaps" (2000).

use crate::geometry::{Point, Rect};
use crate::support::sorting::Sorting;

/// A tile for each weight, in their order. The weights are positive.
pub fn squarify(whole: Rect, weights: &[f64]) -> Vec<Rect> {
    let mut order: Vec<usize> = (0..weights.len()).collect();
    order.order_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    // Summed from the small end, since taking the large weights off a total would leave only rounding.
    let mut remaining = vec![0.0; order.len() + 1];
    (0..order.len()).rev().for_each(|place| remaining[place] = remaining[place + 1] + weights[order[place]]);
    let mut tiles = vec![whole; weights.len()];
    let (mut free, mut first) = (whole, 0);
    while first < order.len() {
        // A strip lies along the shorter side. Turned, that is always the left one.
        let is_tall = free.size().height > free.size().width;
        let turned =
            |rect: Rect| if is_tall { Rect { min: rect.min.transposed(), max: rect.max.transposed() } } else { rect };
        let (room, size) = (turned(free), turned(free).size());
        let width_of = |weight: f64| size.width * weight / remaining[first];
        let worst_ratio = |last: usize, weight: f64| {
            let ratio = |tile: usize| size.height * weights[order[tile]] / weight / width_of(weight);
            ratio(first).max(1.0 / ratio(last))
        };
        let mut last = first;
        let mut weight = weights[order[first]];
        while let Some(&next) = order.get(last + 1)
            && worst_ratio(last + 1, weight + weights[next]) <= worst_ratio(last, weight)
        {
            last += 1;
            weight += weights[next];
        }
        let right = room.min.x + width_of(weight);
        let mut top = room.min.y;
        for &tile in &order[first..=last] {
            let bottom = top + size.height * weights[tile] / weight;
            tiles[tile] = turned(Rect { min: Point::new(room.min.x, top), max: Point::new(right, bottom) });
            top = bottom;
        }
        free = turned(Rect { min: Point::new(right.min(room.max.x), room.min.y), max: room.max });
        first = last + 1;
    }
    tiles
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Size;

    #[test]
    fn tiles_have_their_areas_and_are_nearly_square() {
        let weights = [2.0, 6.0, 1.0, 4.0, 6.0, 3.0, 2.0];
        let tiles = squarify(Rect::at(Point::default(), Size::new(6.0, 4.0)), &weights);
        for (index, (tile, weight)) in tiles.iter().zip(weights).enumerate() {
            let Size { width, height } = tile.size();
            assert!((width * height - weight).abs() < 1e-9 && (width / height).max(height / width) < 2.8);
            assert!(tiles[..index].iter().all(|other| !other.overlaps(tile.grown(-1e-9))));
        }
    }
}
