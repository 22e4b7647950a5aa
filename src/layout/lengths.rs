//! The lengths, in points, that placement and every router share. One notion has one size everywhere.
//!
//! More of any makes a drawing airier and larger.

/// Two places that differ by less are one.
pub const SAME: f64 = 0.01;
/// Less than this does not show.
pub const UNSEEN: f64 = 0.3;
/// The shortest step or stub that looks meant, and the least gap at which two lines look like two.
pub const LEAST_STEP: f64 = 4.0;
/// Between two lines that run side by side.
pub const LINE_GAP: f64 = 8.0;
/// Between a line and a shape that it passes, and what an arrow shows of its line.
pub const CLEARANCE: f64 = 10.0;
/// Between two edges where they carry arrowheads or labels.
pub const END_GAP: f64 = 15.0;
/// The room for an arrowhead and a bend.
pub const BEND: f64 = 22.0;
/// The longest stretch of an outline without a post, into which a curve could dip. Less takes longer.
pub const POST_SPACING: f64 = 30.0;

/// The sine of the angle below which an edge grazes an outline. More makes ends squarer, and edges bend more.
pub const GRAZING: f64 = 0.55;
/// The share of a side that ends may take. More straightens more edges, and sets their ends nearer to the corners.
pub const SIDE_SHARE: f64 = 0.7;
/// How far an edge bows under `splines=curved`, as a share of its length.
pub const BOW: f64 = 0.11;
