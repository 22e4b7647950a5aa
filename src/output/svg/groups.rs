//! The group of a node, an edge, a cluster or the graph, with its id, its classes and its name.

use super::marks::MarkWriter;
use super::{Document, Host, push_comment};
use crate::diagram::escapes::push_title;
use crate::geometry::Point;
use crate::output::buffer::Buffer;
use crate::output::xml::{Context, push_attribute, push_escaped};
use crate::scene::{Item, Mark, Page, Part, Scene};

pub struct GroupWriter<'a> {
    document: &'a Document<'a>,
    scene: Scene<'a>,
    page: &'a Page,
    id_prefix: &'a str,
    id: String,
    title: String,
}

impl<'a> GroupWriter<'a> {
    pub fn new(document: &'a Document<'a>, page: &'a Page, id_prefix: &'a str) -> Self {
        Self { document, scene: document.scene, page, id_prefix, id: String::new(), title: String::new() }
    }

    /// The group of the graph is left open, to hold all the others.
    pub fn push(&mut self, out: &mut String, part: Part) {
        let (drawing, group) = (self.scene.drawing, self.scene.group(part, self.page.window));
        self.title.clear();
        push_title(&mut self.title, &drawing.graph, self.scene.object(part));
        if matches!(part, Part::Node(_) | Part::Edge(_)) && self.document.host != Host::Explorer {
            push_comment(out, &self.title);
        }
        if let Some(comment) = group.identity.and_then(|identity| identity.comment.as_ref()) {
            push_comment(out, comment);
        }
        if group.items.is_empty() && !self.is_visible(part) {
            return;
        }
        self.id.clear();
        self.id.push_str(self.id_prefix);
        self.scene.push_id(&mut self.id, part);
        out.push_str("<g");
        push_attribute(out, "id", &self.id);
        out.push_str(match part {
            Part::Graph => " class=\"graph",
            Part::Cluster(_) => " class=\"cluster",
            Part::Node(_) => " class=\"node",
            Part::Edge(_) => " class=\"edge",
        });
        if let Some(class) = group.identity.and_then(|identity| identity.class.as_ref()) {
            out.push(' ');
            push_escaped(out, class, Context::Attribute);
        }
        if part == Part::Graph {
            self.push_transform(out);
        }
        out.push('"');
        let name = self.document.reading.as_ref().map(|reading| reading.name(part));
        match &name {
            None => push_end_of_tag(out, &self.title),
            Some(name) => self.push_spoken(out, part, name, &group.items),
        }
        MarkWriter::new(out, self.document, part, &self.id, self.page.layer, name.as_deref().unwrap_or_default())
            .push_items(&group.items);
        if part != Part::Graph {
            out.push_str("</g>\n");
        }
    }

    /// Ends the open tag with a role, and gives the group `name` as its title.
    fn push_spoken(&self, out: &mut String, part: Part, name: &str, items: &[Item<'_>]) {
        // Scripts and `--like` look for the name in DOT, which the title no longer holds.
        if !matches!(part, Part::Edge(_)) {
            push_attribute(out, "data-name", &self.title);
        }
        if self.document.host == Host::Explorer {
            self.push_numbers(out, part);
        }
        // The root element already names the graph.
        if part == Part::Graph || name.is_empty() {
            return out.push_str(">\n");
        }
        // What lies within an `img` is not read, which spares the label a second reading, but would hide a link.
        out.push_str(if has_link(items) { " role=\"group\"" } else { " role=\"img\"" });
        if let Some(tooltip) = self.scene.tooltip(part).filter(|&tooltip| tooltip != name && !has_link(items)) {
            push_attribute(out, "aria-description", tooltip);
        }
        push_end_of_tag(out, name);
    }

    fn push_numbers(&self, out: &mut String, part: Part) {
        match part {
            Part::Graph if self.scene.drawing.graph.directed => out.push_str(" data-directed=\"\""),
            Part::Graph | Part::Cluster(_) => {}
            Part::Node(id) => push_attribute(out, "data-node", &id.index().to_string()),
            Part::Edge(id) => {
                let [from, to] = self.scene.ends(id);
                push_attribute(out, "data-ends", &format!("{} {}", from.index(), to.index()));
                let style = &self.scene.drawing.diagram.edges[id.index()].style;
                if style.head.is_some() && style.tail.is_some() {
                    out.push_str(" data-both=\"\"");
                }
            }
        }
    }

    /// Even with nothing to paint, such a part gets a group for scripts and stylesheets to find.
    fn is_visible(&self, part: Part) -> bool {
        let drawing = self.scene.drawing;
        match part {
            Part::Graph => true,
            Part::Cluster(id) => {
                drawing.layout.clusters[id.index()].is_some() && !drawing.diagram.clusters[id.index()].invisible
            }
            Part::Node(id) => !drawing.diagram.nodes[id.index()].style.invisible,
            // An edge that is merged into another, or has no line, still joins its nodes.
            Part::Edge(id) => self.document.reading.is_some() && !drawing.diagram.edges[id.index()].style.invisible,
        }
    }

    fn push_transform(&self, out: &mut String) {
        let shift = self.page.to_device(self.scene.drawing.origin) * (1.0 / self.page.scale);
        out.push_str("\" transform=\"scale(");
        out.push_decimal(self.page.scale, 6);
        out.push(' ');
        out.push_decimal(self.page.scale, 6);
        out.push_str(if self.page.landscape { ") rotate(-90) translate(" } else { ") rotate(0) translate(" });
        out.push_point(if self.page.landscape { Point::new(-shift.y, shift.x) } else { shift }, ' ');
        out.push(')');
    }
}

fn push_end_of_tag(out: &mut String, title: &str) {
    out.push_str(">\n<title>");
    push_escaped(out, title, Context::Content);
    out.push_str("</title>\n");
}

fn has_link(items: &[Item<'_>]) -> bool {
    items
        .iter()
        .any(|item| matches!(&item.mark, Mark::Link(anchor) if anchor.link.url.is_some() || has_link(&anchor.items)))
}
