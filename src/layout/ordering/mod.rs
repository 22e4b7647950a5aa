//! Orders the vertices of each level.

pub mod evolutionary;
mod inversions;
pub mod stochastic;
