//! A layered graph drawing engine that takes the place of Graphviz `dot`.

#[cfg(feature = "cli")]
pub mod cli;
mod diagnostics;
mod diagram;
mod dot;
mod drawing;
mod geometry;
mod graph;
mod ids;
mod layout;
mod limits;
mod output;
mod positioned;
mod scene;
mod text;

pub use diagnostics::{Error, ErrorKind, Warning};
