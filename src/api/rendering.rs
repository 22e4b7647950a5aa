//! From DOT text to the bytes of files, in one call.

use super::Engine;
use super::drawing::unwrapped;
use crate::diagnostics::{Error, Warning};
use crate::dot::{self, Document};
use crate::drawing::{DrawnGraph, Settings};
use crate::filters::reduction::{Scope, reduce};
use crate::output::{self, Format};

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

/// What [`Engine::render_formats`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rendered {
    /// The content of a file for each format, in the order asked for.
    pub outputs: Vec<Vec<u8>>,
    /// What was not understood, or could not be honoured.
    pub warnings: Vec<Warning>,
}

impl Engine {
    /// Draws every graph of a DOT text, as the command does. Warnings are dropped; [`Engine::render_formats`] keeps
    /// them.
    ///
    /// # Errors
    /// If the text is not DOT, and as for [`Engine::draw`] and [`Drawing::to_bytes`](crate::Drawing::to_bytes).
    pub fn render(&self, dot: &str, format: Format) -> Result<Vec<u8>, Error> {
        Ok(self.render_formats(dot, &[format])?.outputs.remove(0))
    }

    /// The same for the content of a file, in any of the encodings that the command reads.
    ///
    /// # Errors
    /// As for [`Engine::render`].
    pub fn render_bytes(&self, dot: &[u8], format: Format) -> Result<Vec<u8>, Error> {
        Ok(self.render_document(dot::read(dot, &self.defaults), &[format])?.outputs.remove(0))
    }

    /// Lays a DOT text out once, writes it in each of the formats, and keeps the warnings.
    ///
    /// ```
    /// use ulayout::{Engine, Format};
    ///
    /// let rendered = Engine::new().render_formats("digraph { a [color=rde] }", &[Format::Svg, Format::Cmapx])?;
    /// assert_eq!((rendered.outputs.len(), rendered.warnings[0].line()), (2, Some(1)));
    /// # Ok::<(), ulayout::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Engine::render`].
    pub fn render_formats(&self, dot: &str, formats: &[Format]) -> Result<Rendered, Error> {
        self.render_document(dot::read_str(dot, &self.defaults), formats)
    }

    /// In rendering, leaves out the edges that longer visible paths imply, as `--reduce` does.
    #[must_use]
    pub fn reduce(mut self, is_on: bool) -> Self {
        self.reduces = is_on;
        self
    }

    /// In rendering, ignores whatever follows the first graph of a text.
    #[must_use]
    pub fn first_graph_only(mut self, is_on: bool) -> Self {
        self.first_graph_only = is_on;
        self
    }

    /// In rendering, lets the attributes at the top of a text win over those that the engine sets, such as by
    /// [`Engine::node_attribute`] and [`Engine::direction`].
    #[must_use]
    pub fn attributes_give_way(mut self, is_on: bool) -> Self {
        self.defaults.give_way = is_on;
        self
    }

    fn render_document(&self, document: Document, formats: &[Format]) -> Result<Rendered, Error> {
        let Document { mut graphs, mut warnings, error } = document;
        if self.first_graph_only && !graphs.is_empty() {
            graphs.truncate(1);
        } else if let Some(error) = error {
            return Err(error);
        }
        if self.reduces {
            graphs.iter_mut().for_each(|graph| _ = reduce(graph, Scope::VisiblePaths));
        }
        let mut outputs = vec![Vec::new(); formats.len()];
        if !formats.iter().any(|format| format.needs_layout()) {
            for (out, &format) in outputs.iter_mut().zip(formats) {
                graphs
                    .iter()
                    .try_for_each(|graph| output::write_without_layout(graph, format, out))
                    .map_err(unwrapped)?;
            }
            return Ok(Rendered { outputs, warnings });
        }
        let settings = Settings { may_drop_nodes: true, ..self.settings.clone() };
        let drawings = graphs.into_iter().map(|graph| DrawnGraph::new(graph, &settings));
        let drawings = drawings.collect::<Result<Vec<_>, _>>()?;
        let drawings: Vec<_> = drawings.iter().collect();
        warnings.extend(drawings.iter().flat_map(|drawing| drawing.warnings.iter().cloned()));
        for (out, &format) in outputs.iter_mut().zip(formats) {
            warnings.extend(output::write(&drawings, format, self.invert_y, out).map_err(unwrapped)?);
        }
        Ok(Rendered { outputs, warnings })
    }
}
