//! Gives each node of a DAG a level.

mod dag;

pub use dag::{Arc, Dag};
