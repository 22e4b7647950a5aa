//! Where the links of a scene can be clicked, for image maps and for the annotations of PDF and PostScript.

use std::fmt::Write;

use crate::diagram::contour::Contour;
use crate::diagram::link::Link;
use crate::geometry::bezier::{normal, samples};
use crate::geometry::{Point, Rect};
use crate::scene::{AnchorName, Item, Mark, Part, Scene};

/// How far from the line of an edge a click still counts, in points.
const EDGE_REACH: f64 = 2.5;
/// A straight piece stands for this many samples of an edge.
const SAMPLES_IN_PIECE: usize = 4;
/// Browsers and servers take only so many corners in one polygon.
const MOST_PIECES_IN_REGION: usize = 48;

pub struct Region<'a> {
    pub link: &'a Link,
    pub id: String,
    /// Closed.
    pub area: Contour<'a>,
    /// Whether it follows the line of an edge: a polygon that runs up one side and back down the other.
    pub is_line: bool,
    pub is_background: bool,
}

/// Inner links come before those around them.
pub fn of_part(scene: Scene<'_>, part: Part, window: Rect) -> Vec<Region<'_>> {
    let mut regions = Vec::new();
    collect(scene, part, scene.group(part, window).items, &mut regions);
    regions
}

fn collect<'a>(scene: Scene<'a>, part: Part, items: Vec<Item<'a>>, regions: &mut Vec<Region<'a>>) {
    for item in items {
        let Mark::Link(anchor) = item.mark else { continue };
        collect(scene, part, anchor.items, regions);
        let mut id = String::new();
        scene.push_id(&mut id, part);
        match anchor.name {
            AnchorName::Suffix(suffix) => id.push_str(suffix),
            AnchorName::Numbered(number) => id = format!("{id}_{number}"),
            AnchorName::Given(given) => id = given.into(),
        }
        let is_background = part == Part::Graph && matches!(anchor.name, AnchorName::Suffix(""));
        let region = |id, area, is_line| Region { link: anchor.link, id, area, is_line, is_background };
        match (&anchor.area, part) {
            (Contour::Curve(curve), Part::Edge(_)) => {
                let numbered = |number| if number == 0 { id.clone() } else { format!("{id}-{number}") };
                regions.extend(
                    ribbons(curve).into_iter().enumerate().map(|(number, area)| region(numbered(number), area, true)),
                );
            }
            _ => regions.push(region(id, anchor.area, false)),
        }
    }
}

fn ribbons(curve: &[Point]) -> Vec<Contour<'static>> {
    let mut line: Vec<Point> = samples(curve).into_iter().step_by(SAMPLES_IN_PIECE).map(|sample| sample.0).collect();
    line.dedup();
    let side = |index: usize, reach: f64| line[index] + normal(&line, index) * reach;
    let ribbon = |first: usize| {
        let stretch = first..line.len().min(first + MOST_PIECES_IN_REGION + 1);
        let (up, down) =
            (stretch.clone().map(|index| side(index, EDGE_REACH)), stretch.rev().map(|index| side(index, -EDGE_REACH)));
        Contour::Polygon(up.chain(down).collect())
    };
    (0..line.len().saturating_sub(1)).step_by(MOST_PIECES_IN_REGION).map(ribbon).collect()
}

/// With everything but printable ASCII percent-encoded, so that it is one word of one line.
pub fn as_uri(url: &str) -> String {
    let mut uri = String::with_capacity(url.len());
    for byte in url.bytes() {
        if byte.is_ascii_graphic() {
            uri.push(byte.into());
        } else {
            // Writing to a `String` cannot fail.
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}
