//! Finds the rectangles at a place, or along a line, in logarithmic time.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

use super::{Point, Rect};
use crate::support::threads::map_all;

type Entry<T> = GeomWithData<Rectangle<[f64; 2]>, T>;

/// Rectangles, each with a `T`.
pub struct BoxIndex<T>(RTree<Entry<T>>);

impl<T: Copy> BoxIndex<T> {
    pub fn new(boxes: impl Iterator<Item = (Rect, T)>) -> Self {
        Self(RTree::bulk_load(boxes.map(|(rect, value)| entry(rect, value)).collect()))
    }

    pub fn insert(&mut self, rect: Rect, value: T) {
        self.0.insert(entry(rect, value));
    }

    pub fn overlapping(&self, rect: Rect) -> impl Iterator<Item = (Rect, T)> {
        self.select(move |other| other.overlaps(rect))
    }

    /// Those that a straight piece comes within about `distance` of.
    pub fn along(&self, from: Point, to: Point, distance: f64) -> impl Iterator<Item = (Rect, T)> {
        self.select(move |other| other.grown(distance).clip(from, to).is_some())
    }

    /// `meets` must hold for any rectangle around one that it holds for.
    fn select(&self, meets: impl Fn(Rect) -> bool) -> impl Iterator<Item = (Rect, T)> {
        self.0.locate_with_selection_function(Meeting(meets)).map(|entry| (rect_of(entry), entry.data))
    }
}

/// For a drawing of many rows. In one tree, a long level line meets boxes in the order of the root of their number, so each
/// band of the drawing has its own.
pub struct BandedIndex<T> {
    /// By the band in which they start. Those that are taller than a band have none.
    bands: BTreeMap<Option<i64>, BoxIndex<T>>,
}

/// In points. Less makes smaller trees, and more rectangles too tall for them.
const BAND: f64 = 1024.0;

impl<T: Copy + Send> BandedIndex<T> {
    pub fn new(boxes: Vec<(Rect, T)>, worth_threads: bool) -> Self {
        let mut groups = BTreeMap::<Option<i64>, Vec<Entry<T>>>::new();
        boxes.into_iter().for_each(|(rect, value)| groups.entry(band_of(rect)).or_default().push(entry(rect, value)));
        let load = |(band, group)| (band, BoxIndex(RTree::bulk_load(group)));
        Self { bands: map_all(groups.into_iter().collect(), worth_threads, load).into_iter().collect() }
    }

    pub fn insert(&mut self, rect: Rect, value: T) {
        self.bands.entry(band_of(rect)).or_insert_with(|| BoxIndex(RTree::new())).insert(rect, value);
    }

    /// Whether something `holds` for each that overlaps `rect`. It is asked until it does not.
    pub fn all_overlapping(&self, rect: Rect, mut holds: impl FnMut(Rect, T) -> bool) -> bool {
        let near = self.bands.range(Some(band_at(rect.min.y - BAND))..=Some(band_at(rect.max.y)));
        let mut bands = self.bands.get(&None).into_iter().chain(near.map(|(_, band)| band));
        let envelope = AABB::from_corners([rect.min.x, rect.min.y], [rect.max.x, rect.max.y]);
        let mut visit = |entry: &Entry<T>| match !rect_of(entry).overlaps(rect) || holds(rect_of(entry), entry.data) {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        };
        // This takes a fraction of the time of the tree's iterator, which keeps a stack.
        bands.all(|band| band.0.locate_in_envelope_intersecting_int(envelope, &mut visit).is_continue())
    }
}

fn band_at(y: f64) -> i64 {
    (y / BAND).floor() as i64
}

fn band_of(rect: Rect) -> Option<i64> {
    (rect.size().height < BAND).then(|| band_at(rect.min.y))
}

struct Meeting<F>(F);

impl<T, F: Fn(Rect) -> bool> SelectionFunction<Entry<T>> for Meeting<F> {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        self.0(between(envelope.lower(), envelope.upper()))
    }

    fn should_unpack_leaf(&self, entry: &Entry<T>) -> bool {
        self.0(rect_of(entry))
    }
}

fn entry<T>(Rect { min, max }: Rect, value: T) -> Entry<T> {
    Entry::new(Rectangle::from_corners([min.x, min.y], [max.x, max.y]), value)
}

fn rect_of<T>(entry: &Entry<T>) -> Rect {
    between(entry.geom().lower(), entry.geom().upper())
}

#[inline]
fn between([left, top]: [f64; 2], [right, bottom]: [f64; 2]) -> Rect {
    Rect { min: Point::new(left, top), max: Point::new(right, bottom) }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn bands_find_what_a_search_of_all_finds() {
        let mut random = crate::support::random::stream(1, 0);
        let mut rect = || {
            let min = Point::new(random.random_range(0.0..300.0), random.random_range(-4.0..4.0) * BAND);
            Rect { min, max: min + Point::new(random.random_range(0.0..99.0), random.random_range(0.0..2.0) * BAND) }
        };
        let boxes: Vec<(Rect, usize)> = (0..200).map(|number| (rect(), number)).collect();
        let mut index = BandedIndex::new(boxes[..5].to_vec(), false);
        boxes[5..].iter().for_each(|&(rect, number)| index.insert(rect, number));
        for place in (0..100).map(|_| rect()) {
            let mut found = Vec::new();
            assert!(index.all_overlapping(place, |_, number| {
                found.push(number);
                true
            }));
            assert_eq!(index.all_overlapping(place, |_, _| false), found.is_empty());
            found.sort_unstable();
            assert!(found.into_iter().eq((0..boxes.len()).filter(|&number| boxes[number].0.overlaps(place))));
        }
    }
}
