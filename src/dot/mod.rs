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

#[cfg(feature = "cli")]
pub use self::document::Document;
#[cfg(any(test, feature = "cli"))]
pub use self::document::read;
pub use self::document::read_str;
