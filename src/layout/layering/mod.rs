//! Gives each node of a DAG a level.

mod dag;
mod longest_path;
mod measure;
mod network_simplex;

pub use dag::{Arc, Dag};
pub use measure::{Measures, measure};

use self::dag::Indexed;
use super::options::{Layering, Options};
use super::solution::Error;

/// The steps that the default layering may spend on pivots, for each node and arc.
const AUTO_STEPS: u64 = 150;

pub struct Assignment {
    /// Of each node; 0 is the top.
    pub levels: Vec<u32>,
    pub proven_optimal: bool,
    pub warning: Option<String>,
}

pub fn assign(dag: &Dag, options: &Options) -> Result<Assignment, Error> {
    let indexed = Indexed::new(dag);
    let (levels, proven_optimal) = match options.layering {
        Layering::LongestPath => (longest_path::layer(&indexed), true),
        Layering::Auto => network_simplex::layer(&indexed, AUTO_STEPS * (dag.widths.len() + dag.arcs.len()) as u64),
        _ => network_simplex::layer(&indexed, u64::MAX),
    };
    Ok(Assignment { levels, proven_optimal, warning: None })
}

/// The least total weighted span. Of all such layerings, the one with every node highest.
pub fn network_simplex(dag: &Dag) -> Vec<u32> {
    network_simplex::layer(&Indexed::new(dag), u64::MAX).0
}
