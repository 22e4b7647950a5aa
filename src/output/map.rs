//! Image maps, for the client (HTML) and for the server (NCSA). They match the bitmap of the same graph.
//!
//! Doxygen and Sphinx search the HTML as text, so it has an area on each line, with its attributes in Graphviz's order.

use std::io::{self, Write};

use super::buffer::Buffer;
use super::pixels::Screen;
use super::regions::{self, Region};
use super::xml::push_attribute;
use crate::diagram::contour::Contour;
use crate::geometry::Point;
use crate::scene::{Part, Scene};

/// The corners of the polygon that stands for an ellipse.
const ELLIPSE_CORNERS: u32 = 20;
/// Sphinx gives a map a unique name only if it has this one.
const ANONYMOUS: &str = "%3";

enum Area {
    Rectangle([Point; 2]),
    Circle(Point, f64),
    Polygon(Vec<Point>),
}

/// Without `polygons`, shapes are given by their bounds, and the lines of edges are left out.
pub fn write_html(scene: Scene<'_>, polygons: bool, out: &mut dyn Write) -> io::Result<()> {
    let name = Some(scene.drawing.graph.root().name()).filter(|name| !name.is_empty()).unwrap_or(ANONYMOUS);
    let mut text = String::from("<map");
    ["id", "name"].iter().for_each(|attribute| push_attribute(&mut text, attribute, name));
    text.push_str(">\n");
    for (region, area) in areas(scene, polygons)? {
        text.extend(["<area shape=\"", area.kind(), "\""]);
        push_attribute(&mut text, "id", &region.id);
        for (name, value) in
            [("href", &region.link.url), ("target", &region.link.target), ("title", &region.link.tooltip)]
        {
            value.iter().for_each(|value| push_attribute(&mut text, name, value));
        }
        text.push_str(" alt=\"\" coords=\"");
        area.push_coordinates(&mut text, ',');
        text.push_str("\"/>\n");
    }
    text.push_str("</map>\n");
    out.write_all(text.as_bytes())
}

pub fn write_server_side(scene: Scene<'_>, polygons: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut text = String::from("base referer\n");
    for (region, area) in areas(scene, polygons)? {
        let Some(url) = region.link.url.as_deref().map(regions::as_uri) else { continue };
        if region.is_background {
            text.extend(["default ", &url]);
        } else {
            text.extend([area.kind(), " ", &url, " "]);
            area.push_coordinates(&mut text, ' ');
        }
        text.push('\n');
    }
    out.write_all(text.as_bytes())
}

/// The first area under a click wins, so what lies in front comes first.
fn areas(scene: Scene<'_>, polygons: bool) -> io::Result<Vec<(Region<'_>, Area)>> {
    let screen = Screen::of(scene).map_err(io::Error::other)?;
    let (behind, in_front): (Vec<Part>, Vec<Part>) =
        screen.parts.iter().partition(|part| matches!(part, Part::Graph | Part::Cluster(_)));
    let parts = in_front.into_iter().chain(behind.into_iter().rev());
    let regions = parts.flat_map(|part| regions::of_part(scene, part, screen.page.window));
    let shown =
        regions.filter(|region| (polygons || !region.is_line) && region.area.bounds().overlaps(screen.page.window));
    Ok(shown
        .map(|region| (Area::of(&region.area, polygons, &screen), region))
        .map(|(area, region)| (region, area))
        .collect())
}

impl Area {
    fn of(contour: &Contour<'_>, polygons: bool, screen: &Screen) -> Self {
        let pixel = |point: Point| {
            let Point { x, y } = screen.page.to_device(point);
            Point::new(x.round().clamp(0.0, screen.width.into()), y.round().clamp(0.0, screen.height.into()))
        };
        let bounds = contour.bounds();
        let (centre, half) = (bounds.centre(), bounds.max - bounds.centre());
        let is_corner = |point: &Point| {
            [bounds.min.x, bounds.max.x].contains(&point.x) && [bounds.min.y, bounds.max.y].contains(&point.y)
        };
        match contour {
            Contour::Ellipse(_) if polygons && (half.x - half.y).abs() < 0.01 => {
                Self::Circle(pixel(centre), half.x * screen.page.scale)
            }
            Contour::Ellipse(_) if polygons => {
                let angles = (0..ELLIPSE_CORNERS)
                    .map(|step| std::f64::consts::TAU * f64::from(step) / f64::from(ELLIPSE_CORNERS));
                Self::Polygon(
                    angles
                        .map(|angle| pixel(centre + Point::new(half.x * angle.cos(), -half.y * angle.sin())))
                        .collect(),
                )
            }
            Contour::Polygon(points) if polygons && (points.len() != 4 || !points.iter().all(is_corner)) => {
                let mut corners: Vec<Point> = points.iter().copied().map(pixel).collect();
                corners.dedup();
                Self::Polygon(corners)
            }
            _ => {
                let turned = crate::geometry::Rect::bounding([bounds.min, bounds.max].map(pixel));
                Self::Rectangle([turned.min, turned.max])
            }
        }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Rectangle(_) => "rect",
            Self::Circle(..) => "circle",
            Self::Polygon(_) => "poly",
        }
    }

    /// The `separator` stands between points. A server is given a point of a circle, where a client gets its radius.
    fn push_coordinates(&self, out: &mut String, separator: char) {
        let points = match self {
            Self::Rectangle(corners) => &corners[..],
            Self::Polygon(corners) => corners,
            Self::Circle(centre, radius) if separator == ' ' => &[*centre, *centre + Point::new(radius.round(), 0.0)],
            Self::Circle(centre, radius) => {
                out.push_point(*centre, ',');
                out.push(',');
                return out.push_decimal(*radius, 0);
            }
        };
        for (index, &point) in points.iter().enumerate() {
            out.extend((index > 0).then_some(separator));
            out.push_point(point, ',');
        }
    }
}
