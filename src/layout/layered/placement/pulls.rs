//! How hard things pull, against a plain edge between two levels. Each grade wins over those before it.

/// Decides only where nothing else does: the sides of the drawing, and edges that are told not to pull.
pub const FAINT: f64 = 0.1;
/// Gives way to any edge: an edge within a level, and two frames that follow each other.
pub const WEAK: f64 = 0.5;
/// Just outweighs one edge: the ends of a long edge, even spacing, and a fork whose branches are shared.
pub const NUDGE: f64 = 1.2;
/// Draws the borders of a cluster together. More makes frames tighter, and the edges that leave them more slanted.
pub const TIGHT: f64 = 3.0;
/// Centres a fork, a label or the contents of a frame. Half of it pushes each side, so those part to let it.
pub const FIRM: f64 = 3.6;
/// Keeps a spine or the inside of a long edge straight, even against frames.
pub const STRAIGHT: f64 = 8.0;
/// What the author asked for with a `group` or a lane.
pub const ASKED: f64 = 100.0;
/// No weight is greater, so that the small ones keep their precision.
pub const HARDEST: f64 = 2000.0;
