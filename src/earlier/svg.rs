//! Finds the nodes in an SVG picture: each is a group of the class `node`, whose `data-name` or title is its name.

use super::Boxes;
use crate::diagram::escapes::decode_entities;
use crate::diagram::tags;
use crate::diagram::values::coordinate;
use crate::geometry::{Point, Rect, Size};
use crate::text::BASELINE_DROP;

/// In ems. Text is not measured, since it only has to lie in the row of its node.
const NARROW_LETTER: f64 = 0.4;

/// The group of a node that is being read.
struct Group {
    name: Option<String>,
    /// Of the groups that are open, this one included.
    depth: usize,
    shapes: Rect,
    texts: Rect,
}

/// The name and the nodes of each graph.
pub fn read(text: &str) -> Vec<(String, Boxes)> {
    let (mut graphs, mut group) = (Vec::<(Option<String>, Boxes)>::new(), None::<Group>);
    for (tag, content) in text.split('<').filter_map(|piece| piece.split_at_checked(tags::tag_end(piece)?)) {
        let (element, attributes) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
        let content = &content[1..];
        let has_class = |class| attribute(attributes, "class").and_then(|all| all.split(' ').next()) == Some(class);
        match (element, &mut group, graphs.last_mut()) {
            ("g", None, _) if has_class("graph") => graphs.push((stated_name(attributes), Boxes::default())),
            ("g", None, _) if has_class("node") => {
                let name = stated_name(attributes);
                group = Some(Group { name, depth: 1, shapes: Rect::EMPTY, texts: Rect::EMPTY });
            }
            ("g", Some(group), _) => group.depth += usize::from(!tag.ends_with('/')),
            ("/g", Some(group), _) if group.depth > 1 => group.depth -= 1,
            ("/g", Some(_), Some((_, boxes))) => boxes.extend(group.take().and_then(Group::entry)),
            ("title", Some(Group { name, .. }), _) | ("title", None, Some((name, _))) => {
                name.get_or_insert_with(|| decode_entities(content).into());
            }
            ("text", Some(group), _) => {
                group.texts = group.texts.union(text_box(attributes, content).unwrap_or(Rect::EMPTY))
            }
            (_, Some(group), _) => {
                group.shapes = group.shapes.union(shape_box(element, attributes).unwrap_or(Rect::EMPTY))
            }
            _ => {}
        }
    }
    graphs.into_iter().map(|(name, boxes)| (name.unwrap_or_default(), boxes)).collect()
}

impl Group {
    /// Text may stick out of a shape, so it counts only for a node without one.
    fn entry(self) -> Option<(Box<str>, Rect)> {
        Some((self.name?.into(), [self.shapes, self.texts].into_iter().find(|&rect| rect != Rect::EMPTY)?))
    }
}

fn attribute<'a>(attributes: &'a str, wanted: &str) -> Option<&'a str> {
    tags::attributes(attributes).find(|(name, _)| *name == wanted).map(|pair| pair.1)
}

/// Under `--accessible`, titles hold labels.
fn stated_name(attributes: &str) -> Option<String> {
    attribute(attributes, "data-name").map(|name| decode_entities(name).into())
}

fn number(attributes: &str, name: &str) -> Option<f64> {
    coordinate(attribute(attributes, name)?)
}

fn shape_box(element: &str, attributes: &str) -> Option<Rect> {
    let number = |name| number(attributes, name);
    let through = |name| {
        let words = attribute(attributes, name)?.split(|c: char| !c.is_ascii_digit() && c != '.' && c != '-');
        let numbers: Vec<f64> = words.filter_map(coordinate).collect();
        Some(Rect::bounding(numbers.as_chunks().0.iter().map(|&[x, y]| Point::new(x, y))))
    };
    match element {
        "ellipse" => {
            let half = Point::new(number("rx")?, number("ry")?);
            Some(Rect::centred(half).shifted(Point::new(number("cx")?, number("cy")?)))
        }
        "image" | "use" => {
            Some(Rect::at(Point::new(number("x")?, number("y")?), Size::new(number("width")?, number("height")?)))
        }
        "polygon" | "polyline" => through("points"),
        "path" => through("d"),
        _ => None,
    }
}

fn text_box(attributes: &str, content: &str) -> Option<Rect> {
    let em = number(attributes, "font-size")?;
    let width = NARROW_LETTER * em * decode_entities(content).chars().count() as f64;
    let offset = match attribute(attributes, "text-anchor") {
        Some("middle") => 0.0,
        Some("end") => -width / 2.0,
        _ => width / 2.0,
    };
    let centre = Point::new(number(attributes, "x")? + offset, number(attributes, "y")? - BASELINE_DROP * em);
    Some(Rect::around(centre, Size::new(width, em)))
}
