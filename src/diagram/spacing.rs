//! The attributes that only the engines without levels read, and `-n`.

use super::reader::Reader;
use super::settings::read_packing;
use super::values::{leading_number, parse_flag};
use crate::diagnostics::Quoted;
use crate::geometry::{POINTS_PER_INCH, Point, Size};
use crate::layout::options::EngineKind;
use crate::layout::problem::{Cluster, Edge, EdgeStyle, Node, Overlap, Position, Spacing};
use crate::limits::LONGEST_LENGTH;

/// The range of `scale`, and of the factor in `sep`.
const FACTORS: [f64; 2] = [1e-3, 1e3];
/// In inches.
const LEAST_RING_GAP: f64 = 0.02;
/// The default for `sep` where edges need lanes between the nodes.
const MARGIN_FOR_RIGHT_ANGLES: Point = Point::new(14.0, 14.0);
/// Without `sep`, the margin of nodes is that of `esep` over this, as Graphviz documents.
const ESEP_SHARE: f64 = 0.8;
/// In points, between the ends of an edge under `mode=hier`, before `levelsgap` is added.
const LEVEL_GAP: f64 = 30.0;
/// The range of `area`.
const AREAS: [f64; 2] = [1e-6, 1e15];

/// Graphviz names many methods that move nodes apart. One serves for all of them.
const OVERLAPS: [(&str, Overlap); 17] = [
    ("true", Overlap::Keep),
    ("false", Overlap::Prism),
    ("prism", Overlap::Prism),
    ("scale", Overlap::Scale),
    ("scalexy", Overlap::ScaleAxes),
    ("compress", Overlap::Compress),
    ("voronoi", Overlap::Push),
    ("vpsc", Overlap::Push),
    ("ipsep", Overlap::Push),
    ("ortho", Overlap::Push),
    ("ortho_yx", Overlap::Push),
    ("orthoxy", Overlap::Push),
    ("orthoyx", Overlap::Push),
    ("portho", Overlap::Push),
    ("portho_yx", Overlap::Push),
    ("porthoxy", Overlap::Push),
    ("porthoyx", Overlap::Push),
];

/// `overlap` holds unless the graph says otherwise.
pub fn read_spacing(overlap: Overlap, style: Option<EdgeStyle>, reader: &mut Reader<'_, '_>) -> Spacing {
    let text = reader.text("overlap");
    let asked = text.and_then(|text| read_overlap(text, reader));
    let is_prism =
        asked == Some(Overlap::Prism) || text.map_or(overlap != Overlap::Keep, |text| text.ends_with("prism0"));
    let mut spacing = Spacing {
        overlap: asked.unwrap_or(overlap),
        overlap_scaling: reader.number("overlap_scaling", -FACTORS[1]..=FACTORS[1]).filter(|_| is_prism),
        overlap_shrink: reader.is_set("overlap_shrink") && is_prism,
        avoids_clusters: reader.text("splines").is_some_and(|text| text.trim().eq_ignore_ascii_case("compound")),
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
    let mut margins = [("sep", 1.0), ("esep", 1.0 / ESEP_SHARE)].into_iter();
    if let Some((name, text, factor)) =
        margins.find_map(|(name, factor)| Some((name, reader.text(name)?.trim(), factor)))
    {
        match text.strip_prefix('+') {
            Some(points) => {
                let margin =
                    pair(name, points, LONGEST_LENGTH, reader).map(|size| Point::new(size.width, size.height) * factor);
                spacing.node_margin = margin.unwrap_or(spacing.node_margin);
            }
            None => {
                if let Some(shares) = pair(name, text, FACTORS[1], reader) {
                    spacing.node_growth = shares.scaled(factor).plus(Size::new(1.0, 1.0));
                    spacing.node_margin = Point::default();
                }
            }
        }
    }
    spacing
}

/// The method may follow a number of tries and a colon, and `prism` may be followed by a number of rounds.
fn read_overlap(text: &str, reader: &mut Reader<'_, '_>) -> Option<Overlap> {
    let (tries, method) = text.split_once(':').unwrap_or(("0", text));
    let method = method.trim().to_ascii_lowercase();
    let unless_none = |count: &str, overlap| if leading_number(count) == Some(0.0) { Overlap::Keep } else { overlap };
    match (method.strip_prefix("prism"), parse_flag(&method)) {
        _ if method.is_empty() => Some(unless_none(tries, Overlap::Avoid)),
        (Some(rounds), _) if rounds.bytes().all(|digit| digit.is_ascii_digit()) => {
            Some(unless_none(rounds, Overlap::Prism))
        }
        (_, Some(keeps)) => Some(if keeps { Overlap::Keep } else { Overlap::Prism }),
        _ => reader.parse_keyword("overlap", &method, &OVERLAPS),
    }
}

/// The gap by which edges point down, if `mode` asks for that.
pub fn read_descent(reader: &mut Reader<'_, '_>) -> Option<f64> {
    let is_hier = |text: &str| text.trim().eq_ignore_ascii_case("hier");
    let mode = reader.text("mode")?;
    let is_constrained =
        reader.text("diredgeconstraints").is_some_and(|text| is_hier(text) || parse_flag(text) == Some(true));
    let descends = is_hier(mode) || (mode.trim().eq_ignore_ascii_case("ipsep") && is_constrained);
    descends.then(|| LEVEL_GAP + reader.number("levelsgap", -LEVEL_GAP..=LONGEST_LENGTH).unwrap_or(0.0))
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
            EngineKind::Layered | EngineKind::Packed => {}
            EngineKind::Stress | EngineKind::ClusteredStress => node.position = self.position(reader),
            EngineKind::Treemap => {
                node.area =
                    reader.number("area", 0.0..=AREAS[1]).filter(|&area| area > 0.0).map(|area| area.max(AREAS[0]));
            }
            EngineKind::Radial | EngineKind::Circular => {
                node.is_root = self.root == Some(name) || reader.is_set("root")
            }
        }
    }

    pub fn add_to_edge(&self, edge: &mut Edge, reader: &mut Reader<'_, '_>) {
        if matches!(self.engine, EngineKind::Stress | EngineKind::ClusteredStress) {
            edge.length = reader.inches("len", 0.0).filter(|&length| length > 0.0);
        }
    }

    pub fn add_to_cluster(&self, cluster: &mut Cluster, reader: &mut Reader<'_, '_>) {
        if self.engine == EngineKind::Packed {
            cluster.packing = read_packing(reader);
        }
    }

    pub fn draws_edges(&self) -> bool {
        self.engine != EngineKind::Treemap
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
