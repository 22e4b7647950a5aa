//! The plain weighted DAG that every layering method is given.

/// Rank sets are already merged and cycles reversed. It may be empty or unconnected, and have parallel arcs.
#[derive(Clone, Debug, Default)]
pub struct Dag {
    /// Of each node, in the unit of `Options::max_width`.
    pub widths: Vec<f64>,
    pub arcs: Vec<Arc>,
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub tail: u32,
    pub head: u32,
    /// The head lies at least this many levels below the tail; may be 0.
    pub min_length: u32,
    /// The cost of each level spanned; may be 0 or fractional.
    pub weight: f64,
    /// The room taken on each level passed.
    pub width: f64,
    /// False for an arc that only states a constraint: it makes no dummies and is never reversed.
    pub is_edge: bool,
}
