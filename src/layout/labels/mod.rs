//! The places of labels, for any engine's drawing.

pub mod floating;
mod spatial_index;

/// Between an edge and its label.
pub const LABEL_GAP: f64 = 3.0;
