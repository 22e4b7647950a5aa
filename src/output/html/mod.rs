//! One HTML file to explore a graph in: the SVG, and the script and style beside this file. It loads nothing.

mod panel;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use super::buffer::Buffer;
use super::svg::{self, Host};
use super::xml::{Context, push_escaped};
use crate::diagnostics::Warning;
use crate::geometry::Rect;
use crate::scene::{Item, Mark, Paint, Part, Role, Scene};

/// Has slots such as `{{title}}`, which `write` fills.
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
            "paper" => out.write_all(paper(&scene.group(Part::Graph, Rect::default()).items).as_bytes())?,
            "style" => out.write_all(code(&[STYLE]).as_bytes())?,
            "script" => out.write_all(code(&MODULES).as_bytes())?,
            "lists" => out.write_all(panel::lists(scene).as_bytes())?,
            "cards" => out.write_all(panel::cards(scene).as_bytes())?,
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

/// A declaration that gives the stage and the veil the colour of the graph's background, if that is a plain one.
fn paper(items: &[Item<'_>]) -> String {
    let Some(item) = items.first() else { return String::new() };
    match &item.mark {
        Mark::Link(anchor) => paper(&anchor.items),
        &Mark::Shape { paint: Some(Paint::Solid(light)), .. }
            if item.role == Role::Background && light.rgba[3] == 255 =>
        {
            let mut declaration = "--paper:light-dark(".to_owned();
            declaration.push_hex(light, false);
            declaration.push(',');
            declaration.push_hex(item.in_dark.as_ref().map_or(light, |dark| dark.fill[0]), false);
            declaration + ")"
        }
        _ => String::new(),
    }
}

/// The sources without their imports, indentation and comments. No string in them may hold `/*`, and a `//` comment
/// must have a line of its own.
fn code(sources: &[&str]) -> String {
    let pieces = sources.iter().flat_map(|source| source.split("/*"));
    let plain: String = pieces.map(|piece| piece.split_once("*/").map_or(piece, |(_, after)| after)).collect();
    let is_needed = |line: &&str| !(line.is_empty() || line.starts_with("import ") || line.starts_with("//"));
    plain.lines().map(str::trim).filter(is_needed).flat_map(|line| [line, "\n"]).collect()
}
