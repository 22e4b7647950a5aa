//! Opens the curve of parallel edges into one for each, with room between them for their labels.

use super::obstacles::Passage;
use crate::geometry::{Point, bezier};
use crate::layout::caps::MOST_ROUNDS;
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::labels::LABEL_GAP;
use crate::layout::lengths::{END_GAP, LEAST_STEP};

/// The share of their length that all of them may take up across. With labels between them it is twice that.
const WIDEST_FAN: f64 = 0.8;

pub struct Strand {
    pub curve: Vec<Point>,
    /// The centre of the label, if room was kept for it.
    pub label: Option<Point>,
}

/// `labels` has half the size of each edge's. The fan opens evenly to both sides if there is room, else to one side,
/// and else less widely.
pub fn open(curve: &[Point], labels: &[Option<Point>], has_corners: bool, passage: &Passage) -> Vec<Strand> {
    let (from, to) = (curve[0], curve[curve.len() - 1]);
    let fan = Fan { curve, labels, has_corners, length: from.distance(to), across: (to - from).unit().perpendicular() };
    let last = (labels.len() - 1) as f64;
    let gap = END_GAP.min((WIDEST_FAN * fan.length / last).max(LEAST_STEP));
    let labelled = fan.lanes().into_iter().map(|offsets| (offsets, true));
    let plain = (0..MOST_ROUNDS)
        .map(|halvings| 1.0 / f64::from(1 << halvings))
        .map(|share| ((0..labels.len()).map(|place| place as f64 * gap * share).collect(), false));
    let mut fans = labelled.chain(plain).flat_map(|(offsets, holds_labels): (Vec<f64>, bool)| {
        let fan = &fan;
        // A curve that goes round something opens away from it.
        let middles = if curve.len() == 4 { [0.5, 0.0, 1.0] } else { [0.0, 1.0, 0.5] };
        middles.into_iter().map(move |middle| fan.strands(&offsets, middle, holds_labels))
    });
    let is_clear = |strands: &Vec<Strand>| strands.iter().all(|strand| passage.hit_by(&strand.curve).is_none());
    fans.find(is_clear)
        .unwrap_or_else(|| labels.iter().map(|_| Strand { curve: curve.to_vec(), label: None }).collect())
}

struct Fan<'a> {
    curve: &'a [Point],
    labels: &'a [Option<Point>],
    has_corners: bool,
    length: f64,
    across: Point,
}

fn extent(half: Point, way: Point) -> f64 {
    (half.x * way.x).abs() + (half.y * way.y).abs()
}

impl Fan<'_> {
    /// Each label lies on the outer side of its edge: -1 for the first half of them, and 1 for the rest.
    fn side(&self, place: usize) -> f64 {
        if 2 * place + 1 < self.labels.len() { -1.0 } else { 1.0 }
    }

    /// From the first edge to each. `None` without labels, or if they need too much room.
    fn lanes(&self) -> Option<Vec<f64>> {
        let lane = |place: usize, side: f64| {
            let half = self.labels[place].filter(|_| self.side(place) == side)?;
            // The edges close in on each other towards the ends of a long label.
            let closing = (2.0 * extent(half, self.across.perpendicular()) / self.length).powi(2).min(0.5);
            Some((LABEL_GAP + 2.0 * extent(half, self.across) + END_GAP) / (1.0 - closing))
        };
        let mut offsets = vec![0.0];
        for place in 1..self.labels.len() {
            offsets.push(offsets[place - 1] + lane(place - 1, 1.0).or(lane(place, -1.0)).unwrap_or(END_GAP));
        }
        let fits = offsets[offsets.len() - 1] <= 2.0 * WIDEST_FAN * self.length;
        (fits && self.labels.iter().any(Option::is_some)).then_some(offsets)
    }

    /// The curve itself lies at the share `middle` of the fan's width.
    fn strands(&self, offsets: &[f64], middle: f64, holds_labels: bool) -> Vec<Strand> {
        let strand = |(place, offset): (usize, &f64)| {
            let offset = middle * offsets[offsets.len() - 1] - offset;
            let half = self.labels[place].filter(|_| holds_labels && self.curve.len() == 4);
            let aside = half.map(|half| offset - self.side(place) * (LABEL_GAP + extent(half, self.across)));
            Strand {
                curve: self.bent(offset),
                label: aside.map(|aside| bezier::point_at(self.curve, 0.5) + self.across * aside),
            }
        };
        offsets.iter().enumerate().map(strand).collect()
    }

    fn bent(&self, offset: f64) -> Vec<Point> {
        let (curve, shift) = (self.curve, self.across * offset);
        let (from, to) = (curve[0], curve[curve.len() - 1]);
        let between =
            |inner: &mut dyn Iterator<Item = Point>| [from].into_iter().chain(inner).chain([to]).collect::<Vec<_>>();
        let inner = curve[1..curve.len() - 1].iter();
        match (curve.len(), self.has_corners) {
            (4, true) => rounding::through(&between(&mut inner.map(|&at| at + shift)), Rounding::Radius(0.0)),
            // The middle of a Bézier moves three quarters as far as its handles.
            (4, false) => between(&mut inner.map(|&at| at + shift * (1.0 / 0.75))),
            (_, true) => {
                rounding::through(&between(&mut inner.skip(2).step_by(3).map(|&at| at + shift)), Rounding::Radius(0.0))
            }
            (_, false) => between(&mut inner.map(|&at| at + shift)),
        }
    }
}
