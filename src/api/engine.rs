//! The options that graphs are drawn with.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Drawing, Graph};
use crate::diagnostics::{Error, ErrorKind};
use crate::diagram::presentation::PictureOption;
use crate::drawing::{DrawnGraph, Settings, parse_wrap};
use crate::earlier::Earlier;
use crate::graph::{Defaults, Quota};
use crate::layout::options::Progress;
use crate::text::{Ruler, TextStyle};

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
    pub(super) invert_y: bool,
    pub(super) reduces: bool,
    pub(super) first_graph_only: bool,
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
        self.settings.overrides.set(name, &value).map_err(|error| Error::new(ErrorKind::Setting, error.to_string()))?;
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

    /// The same for a drawing that is text already.
    ///
    /// # Errors
    /// If it is neither positioned DOT nor SVG.
    pub fn like_str(mut self, earlier: &str) -> Result<Self, Error> {
        self.settings.earlier = Some(Arc::new(Earlier::read_str(earlier)?));
        Ok(self)
    }

    /// Asks `measure` for the width of each stretch of text, in points, so that labels fit in the fonts that will paint
    /// them. Where it gives `None`, or no length, the text is measured as usual.
    #[must_use]
    pub fn measure_text(
        mut self,
        measure: impl Fn(&str, TextStyle<'_>) -> Option<f64> + Send + Sync + 'static,
    ) -> Self {
        self.settings.ruler = Some(Ruler(Arc::new(measure)));
        self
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
        Ok(Drawing { drawn: drawing, invert_y: self.invert_y })
    }
}
