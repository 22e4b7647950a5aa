//! What a Rust program sees: `Graph` in, through an `Engine`, `Drawing` out.

mod drawing;
mod engine;
mod graph;
#[cfg(feature = "graphviz-rust")]
mod graphviz_rust;
mod options;
#[cfg(feature = "petgraph")]
mod petgraph;
mod reading;
#[cfg(test)]
mod tests;

pub use drawing::{Drawing, Label, Route, Statistics};
pub use engine::{Engine, render};
pub use graph::{Graph, Object, SubgraphId};
pub use options::{Algorithm, Direction, EdgeStyle, Effort, Keep, Layering, Ordering};
