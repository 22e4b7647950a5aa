//! The ways to one hub, shared by its many edges.
//!
//! They form a tree. An edge searches only until it meets the way of an earlier one, and then copies that one's curve,
//! so its cost does not grow with the obstacles further in.

use rustc_hash::FxHashMap;

use super::obstacles::Passage;
use super::{detour, smoothing};
use crate::geometry::Point;
use crate::layout::edges::rounding::{self, Rounding};

struct Junction {
    at: Point,
    /// Towards the hub, which has none.
    next: Option<usize>,
    /// The curve from the middle of its leg to the middle of the next one, or to the hub.
    onward: Vec<Point>,
}

pub struct Trunks<'a> {
    /// As all its edges see the obstacles.
    common: Passage<'a>,
    is_smooth: bool,
    junctions: Vec<Junction>,
    numbers: FxHashMap<[u64; 2], usize>,
}

fn key(at: Point) -> [u64; 2] {
    [at.x.to_bits(), at.y.to_bits()]
}

impl<'a> Trunks<'a> {
    pub fn new(hub: Point, common: Passage<'a>, is_smooth: bool) -> Self {
        let junctions = vec![Junction { at: hub, next: None, onward: Vec::new() }];
        Self { common, is_smooth, junctions, numbers: [(key(hub), 0)].into_iter().collect() }
    }

    /// The curve from a port, by the end of its stub, to the hub. `None` if no way was found.
    pub fn route(&mut self, passage: &Passage, [port, stub]: [Point; 2], tests: usize) -> Option<Vec<Point>> {
        let mut corners =
            detour::shortest(passage, [stub, self.junctions[0].at], tests, |at| self.numbers.contains_key(&key(at)))?;
        let mut junction = *self.numbers.get(&key(corners.pop()?))?;
        while let Some(next) = self.junctions[junction].next
            && passage.is_free(*corners.last()?, self.junctions[next].at)
        {
            junction = next;
        }
        while corners.len() > 1
            && let Some(at) = corners.pop_if(|at| self.common.is_free(*at, self.junctions[junction].at))
        {
            junction = self.add(at, junction);
        }
        corners.insert(0, port);
        corners.extend(self.leg(junction));
        corners.dedup();
        let mut curve = self.curve(passage, &corners);
        for passed in std::iter::successors(Some(junction), |&passed| self.junctions[passed].next) {
            curve.extend(self.junctions[passed].onward.iter().skip(1));
        }
        Some(curve)
    }

    fn add(&mut self, at: Point, next: usize) -> usize {
        let corners: Vec<Point> = [at.lerp(self.junctions[next].at, 0.5)].into_iter().chain(self.leg(next)).collect();
        let onward = self.curve(&self.common, &corners);
        self.numbers.insert(key(at), self.junctions.len());
        self.junctions.push(Junction { at, next: Some(next), onward });
        self.junctions.len() - 1
    }

    /// A junction, and the middle of the leg from it.
    fn leg(&self, junction: usize) -> impl Iterator<Item = Point> + use<> {
        let Junction { at, next, .. } = self.junctions[junction];
        [at].into_iter().chain(next.map(|next| at.lerp(self.junctions[next].at, 0.5)))
    }

    fn curve(&self, passage: &Passage, corners: &[Point]) -> Vec<Point> {
        if self.is_smooth {
            smoothing::rounded(passage, corners)
        } else {
            rounding::through(corners, Rounding::Radius(0.0))
        }
    }
}
