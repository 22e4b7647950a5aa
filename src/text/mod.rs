//! Fonts by name, and the room that text takes in them.

mod face;
mod metrics;
mod widths;

use std::sync::Arc;

pub use face::{Face, Generic};

/// From one baseline to the next, in ems.
pub const LINE_HEIGHT: f64 = 1.2;

/// How far the baseline lies below the middle of its line, in ems.
pub const BASELINE_DROP: f64 = 0.3;

/// A face at a size, with whatever markup adds to it.
#[derive(Clone, Debug)]
pub struct Font {
    pub face: Arc<Face>,
    /// In points.
    pub size: f64,
    pub markup: Markup,
}

/// What the tags of an HTML-like label ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Markup {
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub overline: bool,
    pub strike: bool,
    pub script: Option<Script>,
}

/// Text that is lowered or raised from the baseline, at its full size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    Sub,
    Super,
}

impl Font {
    pub fn is_bold(&self) -> bool {
        self.markup.bold || self.face.bold
    }

    pub fn is_italic(&self) -> bool {
        self.markup.italic || self.face.italic
    }

    /// The advance of one line of text, in points.
    pub fn width(&self, text: &str) -> f64 {
        metrics::width_in_ems(text, &self.face, self.is_bold(), self.is_italic()) * self.size
    }
}
