//! What every engine is given, and what it gives back.

mod bounds;
mod direction;
pub mod nesting;
pub mod options;
pub mod outline;
pub mod problem;
pub mod report;
pub mod side;
pub mod solution;
