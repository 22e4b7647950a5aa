//! The options that graphs are drawn with.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Drawing, Graph};
use crate::diagnostics::{Error, ErrorKind};
use crate::diagram::presentation::PictureOption;
use crate::dot::{self, Document};
use crate::drawing::{DrawnGraph, Settings, parse_wrap};
use crate::earlier::Earlier;
use crate::graph::{Defaults, Quota};
use crate::layout::Options;
use crate::layout::options::Progress;
use crate::output::Format;

/// Draws DOT text with the default options.
///
/// ```
/// let svg = ulayout::render("digraph { a -> b }", ulayout::Format::Svg)?;
/// assert!(svg.starts_with(b"<?xml"));
/// # Ok::<(), ulayout::Error>(())
/// ```
///
/// # Errors
/// As for [`Engine::render`].
pub fn render(dot: &str, format: Format) -> Result<Vec<u8>, Error> {
    Engine::new().render(dot, format)
}

/// Lays graphs out. It holds only options, so one engine can serve many threads.
///
/// ```
/// use ulayout::{Engine, Format};
///
/// let engine = Engine::new().option("layering", "narrow")?.option("fit", "a4")?.untrusted(true);
/// let json = engine.render("digraph { a -> {b c d} }", Format::Json)?;
/// # assert!(json.starts_with(b"{"));
/// # Ok::<(), ulayout::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Engine {
    pub(super) settings: Settings,
    pub(super) defaults: Defaults,
}

impl Engine {
    /// An engine with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a layout or picture option by the name of its flag, without the dashes; a switch takes `true` or `false`. As a flag
    /// does, it wins over a graph's `ulayout_*` attribute.
    ///
    /// # Errors
    /// If there is no such option, or it does not take the value.
    pub fn option(mut self, name: &str, value: impl ToString) -> Result<Self, Error> {
        let value = value.to_string();
        if name == "wrap" {
            self.settings.wrap = Some(parse_wrap(&value).map_err(|cause| Error::new(ErrorKind::Setting, cause))?);
            return Ok(self);
        }
        if let Some(option) = PictureOption::named(name) {
            option
                .set(&mut self.settings.presentation, &value)
                .map_err(|cause| Error::new(ErrorKind::Setting, cause))?;
            return Ok(self);
        }
        Options::default().set(name, &value).map_err(|error| Error::new(ErrorKind::Setting, error.to_string()))?;
        self.settings.overrides.push((name.into(), value));
        Ok(self)
    }

    /// For graphs from strangers: reads no file that a graph names, drops scripts and stylesheets, and caps the work
    /// that attributes can ask for.
    #[must_use]
    pub fn untrusted(mut self, untrusted: bool) -> Self {
        self.settings.untrusted = untrusted;
        self
    }

    /// Ignores the installed fonts, so that the output is the same on every machine.
    #[must_use]
    pub fn builtin_fonts(mut self, builtin_fonts: bool) -> Self {
        self.settings.builtin_fonts = builtin_fonts;
        self
    }

    /// Stays close to an earlier drawing, as `--like` does. `earlier` is positioned DOT or SVG, plain or gzipped.
    ///
    /// # Errors
    /// If it is neither.
    pub fn like(mut self, earlier: &[u8]) -> Result<Self, Error> {
        self.settings.earlier = Some(Arc::new(Earlier::read(earlier)?));
        Ok(self)
    }

    /// Supplies the content of a font file. `fontname` finds it by the name of its family, as if it were installed,
    /// even under [`Engine::builtin_fonts`]. Each set of fonts stays in memory until the process ends.
    #[cfg(feature = "ink")]
    #[must_use]
    pub fn font(mut self, bytes: impl Into<Arc<[u8]>>) -> Self {
        self.settings.fonts.push(bytes.into());
        self
    }

    /// Supplies the content of the image that graphs call `name`, so that no file is read for it. Untrusted graphs may
    /// use it too. SVG output refers to it by that name, unless [`Engine::embed_images`] is set.
    #[must_use]
    pub fn image(mut self, name: &str, bytes: impl Into<Arc<[u8]>>) -> Self {
        self.settings.images.insert(name.into(), bytes.into());
        self
    }

    /// Tells `listener` what a layout is doing, in words for people. It is called often, and from any thread.
    #[must_use]
    pub fn on_progress(mut self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.settings.options.progress.listener = Progress::new(move |step| listener(&step.to_string())).listener;
        self
    }

    /// Once `flag` is set, drawing fails with [`ErrorKind::Cancelled`]. The flag is looked at between the phases of a
    /// layout, between the rounds of the evolutionary and ant colony searches, and, in a drawing without levels,
    /// between rounds of placement and between edges.
    #[must_use]
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.settings.options.progress.cancelled = Some(flag);
        self
    }

    /// Lays out one graph.
    ///
    /// # Errors
    /// If the graph passes a limit, or an exact layering finds nothing within its bounds.
    pub fn draw(&self, graph: Graph) -> Result<Drawing, Error> {
        let (mut graph, warnings) = graph.into_parts();
        self.defaults.impose_on(&mut graph);
        Quota::default().spend_whole(&graph)?;
        let mut drawing = DrawnGraph::new(graph, &self.settings)?;
        drawing.warnings.splice(0..0, warnings);
        Ok(Drawing(drawing))
    }

    /// Draws every graph of a DOT text, as the command does. Warnings are dropped; [`Engine::draw`] keeps them.
    ///
    /// # Errors
    /// If the text is not DOT, and as for [`Engine::draw`] and [`Drawing::to_bytes`].
    pub fn render(&self, dot: &str, format: Format) -> Result<Vec<u8>, Error> {
        self.render_all(dot::read_str(dot, &self.defaults), format)
    }

    /// The same for the content of a file, in any of the encodings that the command reads.
    ///
    /// # Errors
    /// As for [`Engine::render`].
    pub fn render_bytes(&self, dot: &[u8], format: Format) -> Result<Vec<u8>, Error> {
        self.render_all(dot::read(dot, &self.defaults), format)
    }

    fn render_all(&self, document: Document, format: Format) -> Result<Vec<u8>, Error> {
        document.error.map_or(Ok(()), Err)?;
        let drawings = document.graphs.into_iter().map(|graph| DrawnGraph::new(graph, &self.settings));
        let drawings = drawings.collect::<Result<Vec<_>, _>>()?;
        super::drawing::to_bytes(&drawings.iter().collect::<Vec<_>>(), format)
    }
}
