//! A layered graph drawing engine that takes the place of Graphviz `dot`.
//!
//! [`render`] goes from DOT text to the bytes of a picture:
//!
//! ```
//! let svg = ulayout::render("digraph { idea -> draft -> paper }", ulayout::Format::Svg)?;
//! # assert!(svg.ends_with(b"</svg>\n"));
//! # Ok::<(), ulayout::Error>(())
//! ```
//!
//! An [`Engine`] holds options. It lays out a [`Graph`], parsed or built in code, into a [`Drawing`], which gives the
//! positions and curves and can be written in any [`Format`].
//!
//! A program that paints for itself gives boxes and gets coordinates, all in points:
//!
//! ```
//! use ulayout::{Direction, Engine, Graph, Size};
//!
//! let mut graph = Graph::directed();
//! let [small, large] = [Size::new(40.0, 20.0), Size::new(90.0, 60.0)].map(|size| graph.add_box(size));
//! graph.add_edge(small, large);
//!
//! let drawing = Engine::new().direction(Direction::Right).level_gap(50.0).draw(graph)?;
//! assert_eq!((drawing.node(large).min.x - drawing.node(small).max.x).round(), 50.0);
//! # Ok::<(), ulayout::Error>(())
//! ```
//!
//! One version gives the same coordinates for the same graph, options and fonts. They may improve between versions, so
//! do not test for exact values; [`Engine::like`] keeps a drawing close to one that an older version made.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! | --- | --- | --- |
//! | `cli` | yes | the `ulayout` command |
//! | `bitmap` | yes | PNG, JPEG and GIF |
//! | `pdf` | yes | PDF and PostScript |
//! | `petgraph` | no | `Graph::from_petgraph`, with or without edge labels |
//! | `graphviz-rust` | no | `Graph::try_from` for the syntax trees of that crate |
//!
//! Without `bitmap` and `pdf`, no font is embedded or read, and all text is measured from built-in tables.
//!
//! # WebAssembly
//!
//! Without its default features, the library builds for `wasm32-unknown-unknown`. There it starts no thread, reads no
//! file and writes no [`Format::Svgz`], and it gets the time from the crate `web-time`.

#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "files, flags and progress are for the command alone"))]

mod amendments;
mod api;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod diagnostics;
mod diagram;
mod dot;
mod drawing;
mod earlier;
mod filters;
#[cfg(test)]
mod fuzz;
mod geometry;
mod graph;
mod ids;
mod layout;
mod limits;
mod output;
mod positioned;
mod scene;
mod support;
#[cfg(test)]
mod testing;
mod text;

pub use api::{
    Algorithm, CycleBreaking, Direction, Drawing, EdgeStyle, Effort, Engine, Graph, Keep, Label, Layering, Object,
    Ordering, Rendered, Route, Statistics, SubgraphId, render,
};
pub use diagnostics::{Error, ErrorKind, Warning};
pub use diagram::presentation::Theme;
pub use geometry::{Point, Rect, Size};
pub use ids::{EdgeId, NodeId};
pub use output::Format;
pub use text::TextStyle;
