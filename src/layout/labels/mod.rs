//! The places of labels, for any engine's drawing.

mod candidates;
pub mod floating;
mod spatial_index;
pub mod titles;

/// Between an edge and its label.
pub const LABEL_GAP: f64 = 4.5;
