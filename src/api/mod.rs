//! What a Rust program sees: `Graph` in, through an `Engine`, `Drawing` out.

mod drawing;
mod engine;
mod graph;
#[cfg(feature = "graphviz-rust")]
mod graphviz_rust;
#[cfg(feature = "petgraph")]
mod petgraph;

pub use drawing::{Drawing, Route};
pub use engine::{Engine, render};
pub use graph::{Graph, Object, SubgraphId};
