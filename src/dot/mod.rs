//! The DOT language: encodings, reading and writing. What attributes mean is not known here.

mod document;
mod encoding;
mod lexer;
mod near_miss;
mod parser;
#[cfg(feature = "cli")]
pub mod stream;
#[cfg(test)]
mod tests;
pub mod writer;

pub use self::document::Document;
pub use self::document::{read, read_str};
