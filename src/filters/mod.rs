//! Changes to a graph before its layout, as the Graphviz programs `tred`, `unflatten` and `acyclic` make them.

pub mod acyclic;
pub mod reduction;
mod search;
#[cfg(test)]
mod tests;
pub mod unflatten;
