//! Finds what lies behind a point, in the light picture and in the dark one.

use super::contrast::{Rgb, over};
use crate::diagram::contour::Contour;
use crate::geometry::box_index::BoxIndex;
use crate::geometry::{Point, Rect, bezier};
use crate::scene::Part;

/// Fills count up to this many deep at one point, which bounds the time for a heap of nodes in one place.
const DEEPEST: usize = 256;
/// In points. A border that runs along the rim of a fill counts as lying on it.
const RIM: f64 = 0.01;

/// The place of an item among all others, from the back to the front.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth {
    pub part: Part,
    pub item: usize,
}

/// A filled shape, with the colours at both ends of its gradient.
pub struct Patch {
    pub depth: Depth,
    pub contour: Contour<'static>,
    pub light: [[u8; 4]; 2],
    pub dark: [[u8; 4]; 2],
}

/// The colours that something lies on. Neither list is empty.
#[derive(Default)]
pub struct Behind {
    pub light: Vec<Rgb>,
    pub dark: Vec<Rgb>,
}

pub struct Backdrops {
    /// The background of the graph, which has no bounds.
    light: [Rgb; 2],
    dark: [Rgb; 2],
    patches: Vec<Patch>,
    index: BoxIndex<usize>,
    images: BoxIndex<Depth>,
}

impl Backdrops {
    pub fn new(light: [Rgb; 2], dark: [Rgb; 2]) -> Self {
        let (index, images) = (BoxIndex::new(std::iter::empty()), BoxIndex::new(std::iter::empty()));
        Self { light, dark, patches: Vec::new(), index, images }
    }

    /// Patches must come from the back to the front.
    pub fn add(&mut self, patch: Patch) {
        self.index.insert(patch.contour.bounds(), self.patches.len());
        self.patches.push(patch);
    }

    pub fn add_image(&mut self, rect: Rect, depth: Depth) {
        self.images.insert(rect, depth);
    }

    pub fn has_image(&self, point: Point, depth: Depth) -> bool {
        self.images.overlapping(near(point)).take(DEEPEST).any(|(_, image)| image < depth)
    }

    /// What is painted at `points` before `depth`. There must be a point.
    pub fn behind(&self, points: impl IntoIterator<Item = Point>, depth: Depth) -> Behind {
        let mut behind = Behind::default();
        for point in points {
            let (mut light, mut dark) = (self.light, self.dark);
            for patch in self.patches_at(point, depth) {
                light = [0, 1].map(|end| over(patch.light[end], light[end]));
                dark = [0, 1].map(|end| over(patch.dark[end], dark[end]));
            }
            add_new(&mut behind.light, light);
            add_new(&mut behind.dark, dark);
        }
        behind
    }

    fn patches_at(&self, point: Point, depth: Depth) -> impl Iterator<Item = &Patch> {
        let mut found: Vec<usize> = self.index.overlapping(near(point)).take(DEEPEST).map(|entry| entry.1).collect();
        found.sort_unstable();
        let patches = found.into_iter().map(|index| &self.patches[index]);
        patches.filter(move |patch| patch.depth < depth && covers(&patch.contour, point))
    }
}

fn near(point: Point) -> Rect {
    Rect { min: point, max: point }.grown(RIM)
}

/// Adds both ends of a gradient and its middle, unless they are there.
fn add_new(colours: &mut Vec<Rgb>, [from, to]: [Rgb; 2]) {
    for colour in [from, to, [0, 1, 2].map(|channel| from[channel].midpoint(to[channel]))] {
        if !colours.contains(&colour) {
            colours.push(colour);
        }
    }
}

fn covers(contour: &Contour<'_>, point: Point) -> bool {
    let bounds = contour.bounds();
    let point = point + (bounds.centre() - point).unit() * RIM;
    match contour {
        Contour::Ellipse(_) => {
            let (offset, radii) = (point - bounds.centre(), bounds.max - bounds.centre());
            Point::new(offset.x / radii.x, offset.y / radii.y).length() <= 1.0
        }
        Contour::Polygon(corners) | Contour::Polyline(corners) => encloses(corners, point),
        Contour::Curve(curve) => encloses(&bezier::flatten(curve).collect::<Vec<_>>(), point),
    }
}

/// Whether a ray from the point to the right crosses an odd number of sides.
fn encloses(corners: &[Point], point: Point) -> bool {
    let crosses = |&(from, to): &(&Point, &Point)| {
        (from.y > point.y) != (to.y > point.y) && from.lerp(*to, (point.y - from.y) / (to.y - from.y)).x > point.x
    };
    corners.iter().zip(corners.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
}
