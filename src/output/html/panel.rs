//! The markup for the panel of the chosen node. The script only copies it, by the node's number.

use std::collections::{HashMap, HashSet};

use crate::diagram::link::Link;
use crate::geometry::Rect;
use crate::ids::NodeId;
use crate::output::xml::{Context, push_attribute, push_escaped};
use crate::scene::{Item, Mark, Part, Scene};

/// The most characters of a label in a list, since a label may be a whole listing.
const LONGEST_ENTRY: usize = 100;

/// A heading and an empty list for each side of a node, in the order of `sides` in `graph.js`.
pub fn lists(scene: Scene<'_>) -> String {
    let list =
        |title: &str, tone: &str| format!("<h3 style=\"--tone:var(--{tone})\">{title} <span></span></h3>\n<ul></ul>\n");
    if scene.drawing.graph.directed {
        list("Comes from", "before") + &list("Leads to", "after")
    } else {
        list("Joined to", "before")
    }
}

/// Two templates with a child for each node: its entry in a list of neighbours, and its notes and links.
pub fn cards(scene: Scene<'_>) -> String {
    let nodes = (0..scene.drawing.graph.nodes.len()).map(NodeId::new);
    let is_visible = |id: &NodeId| !scene.drawing.diagram.nodes[id.index()].style.invisible;
    let labels: Vec<_> = nodes.clone().map(|id| is_visible(&id).then(|| scene.node_name(id))).collect();
    let mut uses = HashMap::new();
    for label in labels.iter().flatten() {
        *uses.entry(label).or_insert(0) += 1;
    }
    let mut entries = String::new();
    let mut notes = String::new();
    for (id, label) in nodes.zip(&labels) {
        entries.push_str("<li>");
        notes.push_str("<div>");
        if let Some(label) = label {
            let name = &scene.drawing.graph.node(id).name.text;
            push_entry(&mut entries, id, label, (uses[label] > 1).then_some(name));
            push_notes(&mut notes, label, name, &scene.group(Part::Node(id), Rect::default()).items);
        }
        entries.push_str("</li>\n");
        notes.push_str("</div>\n");
    }
    format!("<template>\n{entries}</template>\n<template>\n{notes}</template>\n")
}

/// `name` tells apart nodes with the same label.
fn push_entry(out: &mut String, id: NodeId, label: &str, name: Option<&str>) {
    out.push_str(&format!("<button data-node=\"{}\">", id.index()));
    let is_long = label.chars().count() > LONGEST_ENTRY;
    let shown = if is_long { label.chars().take(LONGEST_ENTRY - 1).chain(['…']).collect() } else { label.to_owned() };
    push_escaped(out, &shown, Context::Content);
    if let Some(name) = name {
        out.push_str("<br><small>");
        push_escaped(out, name, Context::Content);
        out.push_str("</small>");
    }
    out.push_str("</button>");
}

/// The name and the tooltips where they say more than the label, and then each link once.
fn push_notes(out: &mut String, label: &str, name: &str, items: &[Item<'_>]) {
    let links = links(items);
    let mut seen = HashSet::new();
    for note in [name].into_iter().chain(links.iter().filter_map(|link| link.tooltip.as_deref())) {
        if !note.split_whitespace().eq(label.split_whitespace()) && seen.insert(note) {
            out.push_str("<p>");
            push_escaped(out, note, Context::Content);
            out.push_str("</p>");
        }
    }
    seen.clear();
    for link in links {
        let Some(url) = link.url.as_deref().filter(|url| !url.is_empty() && seen.insert(url)) else { continue };
        out.push_str("<p><a");
        push_attribute(out, "href", url);
        link.target.iter().for_each(|target| push_attribute(out, "target", target));
        out.push('>');
        push_escaped(out, url, Context::Content);
        out.push_str("</a></p>");
    }
}

/// Those of the cells of a table too.
fn links<'a>(items: &[Item<'a>]) -> Vec<&'a Link> {
    let mut all = Vec::new();
    for item in items {
        if let Mark::Link(anchor) = &item.mark {
            all.push(anchor.link);
            all.extend(links(&anchor.items));
        }
    }
    all
}
