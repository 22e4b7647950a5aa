//! What a Rust program sees: `Graph` in, through an `Engine`, `Drawing` out.

mod choices;
mod drawing;
mod engine;
mod filters;
mod graph;
#[cfg(feature = "graphviz-rust")]
mod graphviz_rust;
mod methods;
mod options;
#[cfg(feature = "petgraph")]
mod petgraph;
mod reading;
mod rendering;
#[cfg(test)]
mod tests;

pub use choices::{Algorithm, CycleBreaking, Direction, EdgeStyle, Effort, Layering, Ordering};
pub use drawing::{Drawing, Label, Route, Statistics};
pub use engine::Engine;
pub use graph::{Graph, Object, SubgraphId};
pub use options::Keep;
pub use rendering::{Rendered, render};
