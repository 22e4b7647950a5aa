//! PDF and PostScript, which share their model of a page and most of its operators.

mod fonts;
mod operators;
mod pdf;
mod postscript;
mod sheet;

use std::io::{self, Write};

use super::Format;
use crate::diagnostics::Warning;
use crate::scene::Scene;

/// One document, with the pages of all `scenes`, of which there is at least one.
pub fn write(scenes: &[Scene<'_>], format: Format, out: &mut dyn Write, warnings: &mut Vec<Warning>) -> io::Result<()> {
    let scenes: Vec<Scene<'_>> = scenes.iter().copied().map(Scene::on_paper).collect();
    match format {
        Format::Pdf => pdf::write(&scenes, out, warnings),
        _ => postscript::write(&scenes, format, out, warnings),
    }
}
