//! The output formats, and their names.

use std::str::FromStr;

use crate::diagnostics::{Error, ErrorKind, Quoted, suggestion};

/// A format that a drawing can be written in.
///
/// It parses from the names that `-T` takes:
///
/// ```
/// assert_eq!("svg".parse(), Ok(ulayout::Format::Svg));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// SVG.
    Svg,
    /// SVG without the XML declaration, for use inside HTML.
    SvgInline,
    /// SVG, compressed with gzip.
    Svgz,
    /// One HTML file to explore the drawing in, with pan, zoom and search. It holds one graph.
    Html,
    /// PNG.
    #[cfg(feature = "bitmap")]
    Png,
    /// JPEG.
    #[cfg(feature = "bitmap")]
    Jpeg,
    /// GIF.
    #[cfg(feature = "bitmap")]
    Gif,
    /// PDF.
    #[cfg(feature = "pdf")]
    Pdf,
    /// PostScript.
    #[cfg(feature = "pdf")]
    Ps,
    /// PostScript with page sizes and links, for conversion to PDF.
    #[cfg(feature = "pdf")]
    Ps2,
    /// Encapsulated PostScript.
    #[cfg(feature = "pdf")]
    Eps,
    /// An HTML image map for the bitmap.
    Cmapx,
    /// The same, with rectangles only.
    CmapxNp,
    /// A server-side image map for the bitmap.
    Imap,
    /// The same, with rectangles only.
    ImapNp,
    /// DOT with positions.
    Dot,
    /// DOT with positions and drawing operations.
    Xdot,
    /// DOT, tidied but not laid out.
    Canon,
    /// A line for each node and edge.
    Plain,
    /// The same, with ports.
    PlainExt,
    /// JSON with positions and drawing operations.
    Json,
    /// JSON with positions.
    Json0,
    /// JSON, not laid out.
    DotJson,
}

/// Every format by the names that `-T` takes.
pub const FORMATS: &[(&str, Format)] = &[
    ("canon", Format::Canon),
    ("cmapx", Format::Cmapx),
    ("cmapx_np", Format::CmapxNp),
    ("dot", Format::Dot),
    ("dot_json", Format::DotJson),
    #[cfg(feature = "pdf")]
    ("eps", Format::Eps),
    #[cfg(feature = "bitmap")]
    ("gif", Format::Gif),
    ("gv", Format::Dot),
    ("html", Format::Html),
    ("imap", Format::Imap),
    ("imap_np", Format::ImapNp),
    #[cfg(feature = "bitmap")]
    ("jpe", Format::Jpeg),
    #[cfg(feature = "bitmap")]
    ("jpeg", Format::Jpeg),
    #[cfg(feature = "bitmap")]
    ("jpg", Format::Jpeg),
    ("json", Format::Json),
    ("json0", Format::Json0),
    #[cfg(feature = "pdf")]
    ("pdf", Format::Pdf),
    ("plain", Format::Plain),
    ("plain-ext", Format::PlainExt),
    #[cfg(feature = "bitmap")]
    ("png", Format::Png),
    #[cfg(feature = "pdf")]
    ("ps", Format::Ps),
    #[cfg(feature = "pdf")]
    ("ps2", Format::Ps2),
    ("svg", Format::Svg),
    ("svg_inline", Format::SvgInline),
    ("svgz", Format::Svgz),
    ("xdot", Format::Xdot),
    ("xdot1.2", Format::Xdot),
    ("xdot1.4", Format::Xdot),
    ("xdot_json", Format::DotJson),
];

impl Format {
    /// Whether several drawings make one document.
    pub(crate) fn has_pages(self) -> bool {
        #[cfg(feature = "pdf")]
        if matches!(self, Self::Pdf | Self::Ps | Self::Ps2) {
            return true;
        }
        false
    }

    /// Whether the outputs for two graphs cannot stand one after the other.
    pub(crate) fn is_one_document(self) -> bool {
        self == Self::Html || self.has_pages()
    }

    pub(crate) fn needs_layout(self) -> bool {
        !matches!(self, Self::Canon | Self::DotJson)
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Letter case is ignored, and so is a renderer after a colon, as in `png:cairo`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.split(':').next().unwrap_or_default();
        let names = || FORMATS.iter().map(|entry| entry.0);
        FORMATS.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1).ok_or_else(|| {
            // pyreverse reads the formats from what follows "Use one of: ", to the end.
            let (near, all) = (suggestion(name, names()), names().collect::<Vec<_>>().join(" "));
            let stop = if near.is_empty() { "." } else { "" };
            Error::new(
                ErrorKind::Setting,
                format!("Format: {} not recognized{near}{stop} Use one of: {all}", Quoted(text)),
            )
        })
    }
}
