//! Reads where the nodes of an earlier drawing were: from positioned DOT or from SVG, ours or Graphviz's, plain or gzipped.

mod svg;

use std::borrow::Cow;
use std::io::Read;

use flate2::read::MultiGzDecoder;
use rustc_hash::FxHashMap;

use crate::diagnostics::{Error, ErrorKind};
use crate::diagram::values::coordinate;
use crate::dot;
use crate::geometry::{POINTS_PER_INCH, Point, Rect, Size};
use crate::graph::{Defaults, Graph};
use crate::layout::Problem;
use crate::limits::{self, Limit};

/// Of the drawings with a graph's name, this many are compared with it.
const MOST_COMPARED: usize = 64;
/// In inches, as DOT has it.
const DEFAULT_SIZE: Size = Size::new(0.75, 0.5);

/// The box of each node, by its name.
type Boxes = FxHashMap<Box<str>, Rect>;

/// The drawings of one file, by the names of their graphs.
#[derive(Debug, Default)]
pub struct Earlier(std::collections::BTreeMap<String, Vec<Boxes>>);

impl Earlier {
    /// An empty file, as a shell leaves of the one that it redirects to, holds no drawing.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let bytes = &*unpacked(bytes, limits::UNPACKED_BYTES)?;
        Self::read_with(bytes, || dot::read(bytes, &Defaults::default()))
    }

    /// The same for text. A program that calls only this carries neither gzip nor the tables of encodings.
    pub fn read_str(text: &str) -> Result<Self, Error> {
        Self::read_with(text.as_bytes(), || dot::read_str(text, &Defaults::default()))
    }

    fn read_with(bytes: &[u8], read_dot: impl FnOnce() -> dot::Document) -> Result<Self, Error> {
        let start = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start();
        let drawings = if start.starts_with(b"<") {
            svg::read(&String::from_utf8_lossy(start))
        } else {
            let document = read_dot();
            // The parser's advice for binary data is to supply DOT, which is not the only way out here.
            document.error.filter(|_| !bytes.contains(&0) || !document.graphs.is_empty()).map_or(Ok(()), Err)?;
            let drawn = |graph: &&Graph| {
                graph.nodes.is_empty() || graph.nodes.iter().any(|node| node.attributes.text("pos").is_some())
            };
            document.graphs.iter().filter(drawn).map(|graph| (graph.root().name().into(), boxes(graph))).collect()
        };
        if drawings.is_empty() && !start.is_empty() {
            return Err(Error::new(ErrorKind::Setting, "it is neither positioned DOT nor the SVG of a graph"));
        }
        let mut earlier = Self::default();
        drawings.into_iter().for_each(|(name, boxes)| earlier.0.entry(name).or_default().push(boxes));
        Ok(earlier)
    }

    /// Gives the nodes their earlier boxes, from the drawing that has most in common with the graph.
    pub fn apply(&self, graph: &Graph, problem: &mut Problem) {
        let names = || graph.nodes.iter().map(|node| &*node.name.text);
        let candidates: Vec<&Boxes> = match self.0.get(graph.root().name()) {
            Some(named) => named.iter().take(MOST_COMPARED).collect(),
            None => self.0.values().flatten().take(MOST_COMPARED).collect(),
        };
        let distance = |boxes: &&Boxes| (names().filter(|&name| !boxes.contains_key(name)).count(), boxes.len());
        if let Some(boxes) = candidates.into_iter().min_by_key(distance) {
            problem.nodes.iter_mut().zip(names()).for_each(|(node, name)| node.earlier = boxes.get(name).copied());
        }
    }
}

/// The content of a gzip file, such as `svgz`. Any other file is left as it is.
fn unpacked(bytes: &[u8], limit: Limit) -> Result<Cow<'_, [u8]>, Error> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes.into());
    }
    let mut content = Vec::new();
    let outcome = MultiGzDecoder::new(bytes).take(limit.most as u64 + 1).read_to_end(&mut content);
    outcome.map_err(|_| Error::new(ErrorKind::Setting, "it is a gzip file that is damaged or cut short"))?;
    limit.check(content.len())?;
    Ok(content.into())
}

fn boxes(graph: &Graph) -> Boxes {
    let numbers = |text: &str| text.split(',').map_while(coordinate).collect::<Vec<f64>>();
    // Under `-y`, the corners of the bounding box change places.
    let is_inverted =
        matches!(graph.root().attributes.text("bb").map(numbers).as_deref(), Some([_, first, _, last]) if first > last);
    let boxes = graph.nodes.iter().filter_map(|node| {
        let [x, y, ..] = numbers(node.attributes.text("pos")?)[..] else { return None };
        let side = |name, usual| node.attributes.text(name).and_then(coordinate).map_or(usual, f64::abs);
        let size = Size::new(side("width", DEFAULT_SIZE.width), side("height", DEFAULT_SIZE.height));
        let centre = Point::new(x, if is_inverted { y } else { -y });
        Some((Box::from(&*node.name.text), Rect::around(centre, size.scaled(POINTS_PER_INCH))))
    });
    boxes.collect()
}

#[cfg(test)]
mod tests {
    use flate2::Compression;
    use flate2::read::GzEncoder;

    use super::*;

    #[test]
    fn unpacking_stops_at_the_limit() {
        let mut packed = Vec::new();
        GzEncoder::new(&[b' '; 1000][..], Compression::default()).read_to_end(&mut packed).unwrap();
        let length = |bytes: &[u8], most| {
            unpacked(bytes, Limit { most, what: "bytes" }).map(|content| content.len()).map_err(|error| error.kind())
        };
        assert_eq!(length(&packed, 1000), Ok(1000));
        assert_eq!(length(&packed.repeat(2), 2000), Ok(2000));
        // The damage at the end is never reached.
        assert_eq!(length(&[&packed, &packed, &b"damage"[..]].concat(), 999), Err(ErrorKind::Limit));
    }
}
