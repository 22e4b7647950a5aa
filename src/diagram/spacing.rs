//! The attributes that only the engines without levels read, and `-n`.

use super::reader::Reader;
use super::values::{leading_number, parse_flag};
use crate::diagnostics::Quoted;
use crate::geometry::{POINTS_PER_INCH, Point, Size};
use crate::layout::options::EngineKind;
use crate::layout::problem::{Edge, EdgeStyle, Node, Overlap, Position, Spacing};
use crate::limits::LONGEST_LENGTH;

/// The range of `scale`, and of the factor in `sep`.
const FACTORS: [f64; 2] = [1e-3, 1e3];
/// In inches.
const LEAST_RING_GAP: f64 = 0.02;
/// The default for `sep` where edges need lanes between the nodes.
const MARGIN_FOR_RIGHT_ANGLES: Point = Point::new(14.0, 14.0);

/// `overlap` holds unless the graph says otherwise.
pub fn read_spacing(overlap: Overlap, style: Option<EdgeStyle>, reader: &mut Reader<'_, '_>) -> Spacing {
    let mut spacing = Spacing {
        overlap: reader.text("overlap").map_or(overlap, read_overlap),
        scale: reader
            .text("scale")
            .and_then(|text| pair("scale", text, FACTORS[1], reader))
            .filter(|factors| factors.width.min(factors.height) >= FACTORS[0]),
        first_edge_angle: reader
            .text("normalize")
            .and_then(|text| leading_number(text).or(parse_flag(text)?.then_some(0.0))),
        seed: reader.text("start").and_then(|text| text.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().ok()),
        edge_gap: reader.inches("K", 0.0),
        least_distance: reader.inches("mindist", 0.0),
        one_circle: reader.is_set("oneblock"),
        ..Spacing::default()
    };
    if style == Some(EdgeStyle::Orthogonal) && overlap != Overlap::Keep {
        spacing.node_margin = MARGIN_FOR_RIGHT_ANGLES;
    }
    let gaps = reader.text("ranksep").into_iter().flat_map(|text| text.split(':')).filter_map(leading_number);
    spacing.ring_gaps = gaps.map(|inches| (inches.max(LEAST_RING_GAP) * POINTS_PER_INCH).min(LONGEST_LENGTH)).collect();
    if let Some(text) = reader.text("sep").map(str::trim) {
        match text.strip_prefix('+') {
            Some(points) => {
                let margin = pair("sep", points, LONGEST_LENGTH, reader);
                spacing.node_margin = margin.map_or(spacing.node_margin, |size| Point::new(size.width, size.height));
            }
            None => {
                if let Some(shares) = pair("sep", text, FACTORS[1], reader) {
                    (spacing.node_growth, spacing.node_margin) = (shares.plus(Size::new(1.0, 1.0)), Point::default());
                }
            }
        }
    }
    spacing
}

/// Graphviz names many methods, perhaps after a number of tries and a colon. All but scaling are served by one.
fn read_overlap(text: &str) -> Overlap {
    let method = text.rsplit(':').next().unwrap_or(text).trim().to_ascii_lowercase();
    match method.as_str() {
        "scale" | "scalexy" | "compress" => Overlap::Scale,
        _ if method == "prism0" || parse_flag(&method) == Some(true) => Overlap::Keep,
        _ => Overlap::Remove,
    }
}

/// Two numbers that are not negative, or one for both.
fn pair(name: &str, text: &str, most: f64, reader: &mut Reader<'_, '_>) -> Option<Size> {
    let (first, second) = text.split_once(',').unwrap_or((text, text));
    Some(Size::new(reader.parse_number(name, first, 0.0..=most)?, reader.parse_number(name, second, 0.0..=most)?))
}

/// Reads what the chosen engine wants to know of nodes and edges.
#[derive(Clone, Copy)]
pub struct Hints<'g> {
    engine: EngineKind,
    /// The points in one unit of `pos`.
    unit: f64,
    root: Option<&'g str>,
}

impl<'g> Hints<'g> {
    pub fn read(engine: EngineKind, root: &mut Reader<'g, '_>) -> Self {
        if engine == EngineKind::Layered {
            return Self { engine, unit: 1.0, root: None };
        }
        let units_per_inch = root
            .number("inputscale", 0.0..=LONGEST_LENGTH)
            .map(|units| if units > 0.0 { units } else { POINTS_PER_INCH });
        let name = root.text("root");
        if let Some(name) = name.filter(|&name| root.context.graph.nodes.iter().all(|node| &*node.name.text != name)) {
            root.warn(format!("root={} is ignored: there is no such node", Quoted(name)));
        }
        Self { engine, unit: POINTS_PER_INCH / units_per_inch.unwrap_or(1.0), root: name }
    }

    pub fn add_to_node(&self, node: &mut Node, name: &str, reader: &mut Reader<'_, '_>) {
        match self.engine {
            EngineKind::Layered => {}
            EngineKind::Stress => node.position = self.position(reader),
            EngineKind::Radial | EngineKind::Circular => {
                node.is_root = self.root == Some(name) || reader.is_set("root")
            }
        }
    }

    pub fn add_to_edge(&self, edge: &mut Edge, reader: &mut Reader<'_, '_>) {
        if self.engine == EngineKind::Stress {
            edge.length = reader.inches("len", 0.0).filter(|&length| length > 0.0);
        }
    }

    fn position(&self, reader: &mut Reader<'_, '_>) -> Option<Position> {
        let text = reader.text("pos")?.trim();
        let mut numbers = text.split(',').map(|part| leading_number(part).map(|number| number * self.unit));
        let mut next = || numbers.next().flatten().filter(|points| points.abs() <= 1e3 * LONGEST_LENGTH);
        let Some((x, y)) = next().zip(next()) else {
            reader.warn(format!("pos={} is ignored: expected two numbers, as in \"1,2\" or \"1,2!\"", Quoted(text)));
            return None;
        };
        Some(Position { at: Point::new(x, -y), is_pinned: text.ends_with('!') || reader.is_set("pin") })
    }
}
