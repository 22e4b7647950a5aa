//! Finds the rectangles at a place, or along a line, in logarithmic time.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

use super::{Point, Rect};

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

fn between([left, top]: [f64; 2], [right, bottom]: [f64; 2]) -> Rect {
    Rect { min: Point::new(left, top), max: Point::new(right, bottom) }
}
