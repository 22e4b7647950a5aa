//! Makes room for labels that are crowded between their edges.

use super::Depths;
use super::strip::Entry;
use crate::geometry::Point;
use crate::layout::layered::dummies::{Role, RowId, VertexId};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, DOWN, LEFT, RIGHT, Side, UP};

/// The share of the way to its far end by which an edge of a crowded fan moves out before its label. Less makes it wave.
const FAN_OPENING: f64 = 0.6;

/// The width of the labels between two edges in the row below them, and half the height of the taller one. With it, how
/// far the edges stray from their places on the line within that height.
pub fn labels_between(site: &Site, pair: [&Entry; 2]) -> Option<(Point, f64)> {
    let facing = BOTH.map(|side| (&site.grid.vertices[pair[side].segment.vertices[DOWN]], side.opposite()));
    let labels = facing.into_iter().filter(|(vertex, side)| vertex.role == Role::Label && vertex.span(*side) > 0.0);
    let size = labels.fold(Point::default(), |size, (vertex, side)| {
        Point::new(size.x + vertex.span(side), size.y.max(vertex.reach(UP)))
    });
    (size.x > 0.0).then(|| (size, pair.iter().map(|entry| f64::from(entry.passage.slope.abs())).sum::<f64>() * size.y))
}

/// Tall labels cannot stand between slanting edges. Where they do not fit, the edges run upright beside them. They
/// turn before the labels, towards the ends that have more room.
pub fn turn_early(site: &Site, row: RowId, entries: &mut [Entry], depths: &mut [Depths]) {
    let far = site.grid.follows.get(&row);
    let crowding = |pair: &[Entry]| match labels_between(site, [&pair[0], &pair[1]]) {
        Some((labels, sweep)) if pair[1].place - pair[0].place < labels.x + sweep.max(site.job.gaps.edge) => labels.y,
        _ => 0.0,
    };
    let mut heights: Vec<f64> = entries.windows(2).map(crowding).collect();
    let in_fan = far.map_or(Vec::new(), |&far| crowded_fans(site, entries, far.opposite(), &mut heights));
    for (place, entry) in entries.iter_mut().enumerate() {
        let has_parallels = site.grid.chains[entry.segment.chain].has_parallels;
        let far = far.filter(|_| !has_parallels).map(|&far| (far, site.placed.x[beyond(site, entry, far)]));
        let depths = &mut depths[entry.segment.number];
        if *depths == [0.0; 2] && (has_parallels || far.is_some()) {
            *depths = [place.wrapping_sub(1), place].map(|pair| heights.get(pair).map_or(0.0, |&height| height as f32));
            let drift = entry.passage.slope * depths[LEFT].max(depths[RIGHT]);
            entry.place += far.map_or(0.0, |(far, _)| f64::from(drift) * far.sign());
        }
        if let Some((_, x)) = far.filter(|_| in_fan[place]) {
            entry.place += (x - entry.place) * FAN_OPENING;
        }
        entry.passage.slope = entry.passage.slope_with(*depths);
    }
}

/// The vertex above or below the row of labels that a segment leads into.
fn beyond(site: &Site, entry: &Entry, side: Side) -> VertexId {
    site.grid.stops.entries()[entry.segment.stop + [0, 2][side]]
}

/// Whether each edge is in a fan of three or more from the side `hub` in which some labels are crowded. Such a fan
/// opens as a whole, so all its `heights` are raised to the greatest.
fn crowded_fans(site: &Site, entries: &[Entry], hub: Side, heights: &mut [f64]) -> Vec<bool> {
    let mut in_fan = Vec::with_capacity(entries.len());
    for fan in entries.chunk_by(|a, b| beyond(site, a, hub) == beyond(site, b, hub)) {
        let heights = &mut heights[in_fan.len()..][..fan.len() - 1];
        let height = heights.iter().copied().fold(0.0, f64::max);
        heights.fill(height);
        in_fan.resize(in_fan.len() + fan.len(), fan.len() > 2 && height > 0.0);
    }
    in_fan
}
