//! One HTML file to explore a graph in: the SVG, and the script and style beside this file. It loads nothing.

#[cfg(test)]
mod tests;

use std::io::{self, Write};

use super::svg::{self, Host};
use super::xml::{Context, push_escaped};
use crate::diagnostics::Warning;
use crate::scene::Scene;

/// Has the slots `{{scheme}}`, `{{title}}`, `{{style}}`, `{{picture}}` and `{{script}}`.
const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// Each imports only from those before it, so that they can be joined into one module.
const MODULES: [&str; 5] = [
    include_str!("graph.js"),
    include_str!("view.js"),
    include_str!("gestures.js"),
    include_str!("overlay.js"),
    include_str!("page.js"),
];

pub fn write(scene: Scene<'_>, out: &mut dyn Write, warnings: &mut Vec<Warning>) -> io::Result<()> {
    if scene.drawing.diagram.canvas.stylesheet.is_some() {
        warnings.push(Warning::new("the stylesheet is left out, since an HTML page loads no other file", 0));
    }
    let mut rest = TEMPLATE;
    while let Some((plain, slot)) = rest.split_once("{{")
        && let Some((name, after)) = slot.split_once("}}")
    {
        out.write_all(plain.as_bytes())?;
        match name {
            "scheme" => out.write_all(svg::colour_scheme(scene.darkness()).as_bytes())?,
            "title" => out.write_all(title(scene).as_bytes())?,
            "style" => out.write_all(code(&[STYLE]).as_bytes())?,
            "script" => out.write_all(code(&MODULES).as_bytes())?,
            _ => svg::write(scene, Host::Explorer, out, warnings)?,
        }
        rest = after;
    }
    out.write_all(rest.as_bytes())
}

/// Safe as content and as an attribute.
fn title(scene: Scene<'_>) -> String {
    let mut title = String::new();
    push_escaped(&mut title, &svg::name_or_stand_in(scene), Context::Attribute);
    title
}

/// The sources without their imports, indentation and comments. No string in them may hold `/*`, and a `//` comment
/// must have a line of its own.
fn code(sources: &[&str]) -> String {
    let pieces = sources.iter().flat_map(|source| source.split("/*"));
    let plain: String = pieces.map(|piece| piece.split_once("*/").map_or(piece, |(_, after)| after)).collect();
    let is_needed = |line: &&str| !(line.is_empty() || line.starts_with("import ") || line.starts_with("//"));
    plain.lines().map(str::trim).filter(is_needed).flat_map(|line| [line, "\n"]).collect()
}
