//! Real fonts, for the formats that hold the shapes of letters: finding them, and setting a line of text in them.

mod files;
mod library;
mod line;
mod typeface;

pub use library::{Family, Library, Style};
pub use line::{Line, Span};
pub use typeface::Typeface;
