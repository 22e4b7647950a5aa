//! The most that an input may ask for. `docs/input.md` lists the same figures.

use crate::diagnostics::Error;

/// A bound on something that a short input could otherwise make arbitrarily costly.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub what: &'static str,
    pub most: usize,
}

impl Limit {
    pub fn check(self, count: usize) -> Result<(), Error> {
        if count <= self.most { Ok(()) } else { Err(self.exceeded()) }
    }

    #[cold]
    pub fn exceeded(self) -> Error {
        Error::limit(format!("more than {} {}, which is the limit", self.most, self.what))
    }
}

const fn limit(most: usize, what: &'static str) -> Limit {
    Limit { what, most }
}

pub const INPUT_BYTES: Limit = limit(256 << 20, "bytes of input");
pub const UNPACKED_BYTES: Limit = limit(256 << 20, "bytes in an earlier drawing, once unpacked");
pub const GRAPHS: Limit = limit(100_000, "graphs in one input");
pub const NODES: Limit = limit(1_000_000, "nodes in one input");
pub const EDGES: Limit = limit(2_000_000, "edges in one input");
pub const SUBGRAPHS: Limit = limit(1_000_000, "subgraphs in one input");
pub const SUBGRAPH_DEPTH: Limit = limit(1_000, "levels of nested subgraphs");
pub const MEMBERSHIPS: Limit = limit(5_000_000, "memberships of nodes and edges in subgraphs");
pub const ATTRIBUTES_OF_OBJECT: Limit = limit(1_000, "attributes on one object");
/// Defaults are shared, so only values that are written or copied count.
pub const ATTRIBUTE_VALUES: Limit = limit(5_000_000, "attribute values in one input");
/// Output formats repeat defaults on every object, and the names of nodes on every edge.
pub const EXPANDED_BYTES: Limit = limit(512 << 20, "bytes of names and attributes in one input, defaults filled in");
/// A default or an escape such as `\N` repeats text, so the input's size does not bound it.
pub const TEXT_BYTES: Limit = limit(128 << 20, "bytes of labels and other attribute text in one graph");
pub const LABEL_PIECES: Limit = limit(2_000_000, "lines, fields and cells in the labels of one graph");
pub const LABEL_ELEMENTS: Limit = limit(500_000, "elements in one HTML label");
pub const LABEL_DEPTH: Limit = limit(100, "levels of nested fields, tables or tags in a label");
pub const TABLE_SPAN: Limit = limit(1_000, "rows or columns spanned by one cell");
pub const POLYGON_SIDES: Limit = limit(1_000, "sides of a polygon");
pub const PERIPHERIES: Limit = limit(100, "peripheries");
pub const CORNERS: Limit = limit(5_000_000, "corners in the shapes of one graph");
pub const COLOURS: Limit = limit(256, "colours in one list");
pub const CSS_COLOURS: Limit = limit(10_000, "different CSS colours in one graph");
pub const LAYERS: Limit = limit(256, "layers");
pub const PAGES: Limit = limit(10_000, "pages");
pub const IMAGE_BYTES: Limit = limit(64 << 20, "bytes in an image file");
pub const IMAGE_PIXELS: Limit = limit(100_000_000, "pixels in an image");
#[cfg(feature = "bitmap")]
pub const BITMAP_PIXELS: Limit = limit(2_000_000_000, "pixels in a bitmap");
#[cfg(feature = "bitmap")]
pub const UNTRUSTED_BITMAP_PIXELS: Limit = limit(100_000_000, "pixels in a bitmap of untrusted input");
/// Most programs that read PNG stop here.
#[cfg(feature = "bitmap")]
pub const PNG_SIDE: Limit = limit(1_000_000, "pixels on a side of a PNG");
#[cfg(feature = "bitmap")]
pub const JPEG_OR_GIF_SIDE: Limit = limit(65_500, "pixels on a side of a JPEG or GIF");

/// Longer lengths are cut down to this many points, with a warning.
pub const LONGEST_LENGTH: f64 = 720_000.0;

/// Coordinates that are read from attributes lie within this many points of the origin.
pub const FARTHEST_COORDINATE: f64 = 1e9;

/// What is left of a `Limit` that many objects draw on.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    limit: Limit,
    spent: usize,
}

impl Allowance {
    pub const fn new(limit: Limit) -> Self {
        Self { limit, spent: 0 }
    }

    pub fn spend(&mut self, count: usize) -> Result<(), Error> {
        self.spent = self.spent.saturating_add(count);
        self.limit.check(self.spent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_limit() {
        #[rustfmt::skip]
        let limits = [
            INPUT_BYTES, GRAPHS, NODES, EDGES, SUBGRAPHS, SUBGRAPH_DEPTH, MEMBERSHIPS, ATTRIBUTES_OF_OBJECT,
            ATTRIBUTE_VALUES, TEXT_BYTES, LABEL_PIECES, LABEL_DEPTH, TABLE_SPAN, POLYGON_SIDES, PERIPHERIES, CORNERS,
            COLOURS, LAYERS, PAGES, LABEL_ELEMENTS, EXPANDED_BYTES, IMAGE_BYTES, IMAGE_PIXELS, UNPACKED_BYTES,
            CSS_COLOURS,
        ];
        #[cfg(feature = "bitmap")]
        let limits = [&limits[..], &[BITMAP_PIXELS, UNTRUSTED_BITMAP_PIXELS, PNG_SIDE, JPEG_OR_GIF_SIDE]].concat();
        let manual = include_str!("../docs/input.md").replace(',', "");
        for Limit { most, what } in limits {
            assert!(manual.contains(&format!("| {most} | {} |", what.replace(',', ""))), "{most} {what}");
        }
    }
}
