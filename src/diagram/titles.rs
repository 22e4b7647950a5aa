//! An edge that has to cross the title of a cluster breaks off behind its text.

use super::cluster::Cluster;
use super::label::Piece;
use crate::geometry::{Point, Rect, Size, bezier};
use crate::layout::Layout;
use crate::support::sorting::Sorting;

/// How much of an edge is left out beside the text, and above and below its lines.
const MARGIN: Size = Size::new(3.0, -1.0);
/// A shorter stretch between two titles is left out too.
const SHORTEST: f64 = 1.0;

/// The boxes of the titles that show text, from left to right.
#[derive(Debug)]
pub struct Titles {
    boxes: Vec<Rect>,
    widest: f64,
}

impl Titles {
    pub fn new(clusters: &[Cluster], layout: &Layout) -> Self {
        let shown = clusters.iter().zip(&layout.clusters).filter(|(cluster, _)| !cluster.invisible);
        let texts = shown.filter_map(|(cluster, frame)| {
            let label = &cluster.caption.as_ref()?.label;
            let has_text =
                label.pieces.iter().any(|piece| matches!(piece, Piece::Text(run) if !run.text.trim().is_empty()));
            frame.as_ref()?.title.filter(|_| has_text).map(|centre| Rect::around(centre, label.size.plus(MARGIN)))
        });
        let mut boxes: Vec<Rect> = texts.collect();
        boxes.order_by(|a, b| a.min.x.total_cmp(&b.min.x));
        Self { widest: boxes.iter().map(|rect| rect.size().width).fold(0.0, f64::max), boxes }
    }

    /// The stretches of a curve that lie behind no title; `None` if that is all of it.
    pub fn visible_stretches(&self, curve: &[Point]) -> Option<Vec<Vec<Point>>> {
        if self.boxes.is_empty() {
            return None;
        }
        let bounds = Rect::bounding(curve.iter().copied()).grown(0.01);
        let first = self.boxes.partition_point(|rect| rect.min.x < bounds.min.x - self.widest);
        let near = self.boxes[first..]
            .iter()
            .take_while(|rect| rect.min.x < bounds.max.x)
            .filter(|rect| rect.overlaps(bounds));
        let mut near = near.peekable();
        near.peek()?;
        let samples = bezier::samples(curve);
        let (length, mut hidden) = (samples[samples.len() - 1].1, Vec::new());
        for (rect, pair) in near.flat_map(|rect| samples.windows(2).map(move |pair| (rect, pair))) {
            hidden.extend(
                rect.clip(pair[0].0, pair[1].0).map(|ends| ends.map(|end| pair[0].1 + end.distance(pair[0].0))),
            );
        }
        hidden.order_by(|a, b| a[0].total_cmp(&b[0]));
        hidden.first()?;
        let (mut from, mut stretches) = (0.0, Vec::new());
        for [start, end] in hidden.into_iter().chain([[length; 2]]) {
            if start - from > SHORTEST {
                stretches.push(bezier::stretch(curve, &samples, [from / length, start / length]));
            }
            from = end.max(from);
        }
        Some(stretches).filter(|stretches| !stretches.is_empty())
    }
}
