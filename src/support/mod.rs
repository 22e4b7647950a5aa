//! General tools that know nothing of graphs or drawings.

pub mod clock;
pub mod digits;
pub mod disjoint;
pub mod folders;
pub mod index;
pub mod isotonic;
pub mod lists;
pub mod names;
pub mod random;
pub mod sorting;
pub mod threads;
