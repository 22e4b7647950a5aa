//! A layered graph drawing engine that takes the place of Graphviz `dot`.

mod geometry;
mod ids;
mod layout;
