//! Keeps, of several drawings, the one that can be shown largest in a frame.
//!
//! The measure is the "max scale" of Rüegg, Adolf, Cyruk, Flohr and von Hanxleden (2017). Drawings are offered from the
//! plainest to the most reshaped, and a later one wins only if it is shown noticeably larger.

use crate::geometry::Size;
use crate::layout::solution::Layout;

/// How much larger a more reshaped drawing must be shown.
const WORTHWHILE: f64 = 1.05;
/// Added to the crossings of two drawings before they are compared.
const FEW_CROSSINGS: u64 = 8;

pub struct Best {
    pub room: Size,
    pub layout: Layout,
}

impl Best {
    pub fn scale_of(&self, size: Size) -> f64 {
        (self.room.width / size.width).min(self.room.height / size.height).min(1.0)
    }

    pub fn scale(&self) -> f64 {
        self.scale_of(self.layout.size)
    }

    pub fn offer(&mut self, layout: Layout) {
        let bends = |layout: &Layout| layout.edges.iter().map(|route| route.curve.len() as u64 / 6).sum::<u64>();
        let disorder = |layout: &Layout| (layout.stats.crossings + bends(layout) / 2 + FEW_CROSSINGS) as f64;
        // The fourth root: twice the crossings and bends must be paid for with a fifth more size.
        let penalty = (disorder(&layout) / disorder(&self.layout)).sqrt().sqrt();
        let scale = self.scale_of(layout.size);
        if (scale >= 1.0 || scale >= WORTHWHILE * penalty * self.scale()) && self.scale() < 1.0 {
            self.layout = layout;
        }
    }
}
