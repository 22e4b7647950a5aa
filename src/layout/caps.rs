//! The limits that keep the passes of the layered engine and the routers linear.
//!
//! More of any finds a little more, and takes longer.

/// The neighbours, obstacles or rivals that one thing is held against.
pub const MOST_SEEN: usize = 32;
/// The rounds of a local improvement, the tries of a search, and the steps that one takes to either side.
pub const MOST_ROUNDS: usize = 4;
/// The straight pieces that stand in for one Bézier when it is checked.
pub const SAMPLES: usize = 8;
/// In nodes: a graph that is taken in at a glance. What matters there fades with the square of the size beyond it.
pub const AT_A_GLANCE: f64 = 28.0;
