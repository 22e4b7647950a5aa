//! The options of an `Engine` as types. Each method stands for a flag of the command, and wins over the graph.

use super::{Algorithm, Direction, EdgeStyle, Effort, Engine, Layering, Ordering};
use crate::diagram::presentation::Theme;
use crate::drawing::LONGEST_WRAP;
use crate::geometry::{POINTS_PER_INCH, Size};
use crate::graph::Target;
use crate::layout::Options;
use crate::layout::options::{Fit, OptionError, bounds};
use crate::positioned::Kept;

/// Which of the positions that a graph states are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Keep {
    /// The graph is laid out afresh, which is the default.
    Nothing,
    /// Nodes and clusters stay and edges are routed, as with `-n`.
    Nodes,
    /// Edges and labels stay too, as with `-n2`.
    Everything,
}

impl Engine {
    /// Sets an attribute of the graph, as `-G` does.
    #[must_use]
    pub fn graph_attribute(self, name: &str, value: impl ToString) -> Self {
        self.with_default(Target::Graph, name, &value.to_string())
    }

    /// Sets a default attribute of nodes, as `-N` does.
    #[must_use]
    pub fn node_attribute(self, name: &str, value: impl ToString) -> Self {
        self.with_default(Target::Node, name, &value.to_string())
    }

    /// Sets a default attribute of edges, as `-E` does.
    #[must_use]
    pub fn edge_attribute(self, name: &str, value: impl ToString) -> Self {
        self.with_default(Target::Edge, name, &value.to_string())
    }

    /// Keeps positions that the graph states.
    #[must_use]
    pub fn keep(mut self, keep: Keep) -> Self {
        self.settings.kept = match keep {
            Keep::Nothing => Kept::Nothing,
            Keep::Nodes => Kept::Nodes,
            Keep::Everything => Kept::Everything,
        };
        self
    }

    /// The option `engine`.
    #[must_use]
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.settings.overrides.engine = Some(algorithm.value());
        self
    }

    /// The algorithm for graphs that name none in their `layout` attribute, as `-K` sets it.
    #[must_use]
    pub fn default_algorithm(mut self, algorithm: Algorithm) -> Self {
        self.settings.options.engine = algorithm.value();
        self
    }

    /// Makes y grow downwards in the formats that give coordinates, as `-y` does.
    #[must_use]
    pub fn invert_y(mut self, is_on: bool) -> Self {
        self.invert_y = is_on;
        self
    }

    /// Breaks labels into lines of at most this many points; 0 turns that off. It is held between 0 and 720,000.
    #[must_use]
    pub fn wrap(mut self, points: f64) -> Self {
        self.settings.wrap = Some(if points > 0.0 { (points / POINTS_PER_INCH).min(LONGEST_WRAP) } else { 0.0 });
        self
    }

    /// The attribute `rankdir`.
    #[must_use]
    pub fn direction(self, direction: Direction) -> Self {
        self.graph_attribute("rankdir", direction.value())
    }

    /// The attribute `splines`.
    #[must_use]
    pub fn edge_style(self, style: EdgeStyle) -> Self {
        self.graph_attribute("splines", style.value())
    }

    /// The least room between the nodes of a level, in points: the attribute `nodesep`.
    #[must_use]
    pub fn node_gap(self, points: f64) -> Self {
        self.graph_attribute("nodesep", points / POINTS_PER_INCH)
    }

    /// The least room between levels, in points: the attribute `ranksep`.
    #[must_use]
    pub fn level_gap(self, points: f64) -> Self {
        self.graph_attribute("ranksep", points / POINTS_PER_INCH)
    }

    /// The option `effort`.
    #[must_use]
    pub fn effort(self, effort: Effort) -> Self {
        self.with(move |options| options.effort = effort.value())
    }

    /// The option `layering`.
    #[must_use]
    pub fn layering(self, method: Layering) -> Self {
        self.with(move |options| options.layering = method.value())
    }

    /// The option `ordering`.
    #[must_use]
    pub fn ordering(self, method: Ordering) -> Self {
        self.with(move |options| options.ordering = method.value())
    }

    /// Lays out to show as large as possible in a frame, which is in points. Drawing fails if it has no area.
    #[must_use]
    pub fn fit(self, frame: Size) -> Self {
        self.with_checked(move |options| {
            let size = Size::new(bounds::FRAME_SIDE.check(frame.width)?, bounds::FRAME_SIDE.check(frame.height)?);
            options.fit = Some(Fit::Frame(size));
            Ok(())
        })
    }

    /// Draws parts, clusters and siblings in the order of their creation, even at the price of a crossing or two.
    #[must_use]
    pub fn written_order(self, is_on: bool) -> Self {
        self.with(move |options| options.written_order = is_on)
    }

    /// Draws the outermost clusters as swimlanes.
    #[must_use]
    pub fn lanes(self, is_on: bool) -> Self {
        self.with(move |options| options.lanes = is_on)
    }

    /// Lets each cluster have a `rankdir` of its own.
    #[must_use]
    pub fn cluster_rankdir(self, is_on: bool) -> Self {
        self.with(move |options| options.cluster_rankdir = is_on)
    }

    /// Feeds everything random.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        self.with(move |options| options.seed = seed)
    }

    /// The colours of pictures.
    ///
    /// ```
    /// use ulayout::{Engine, Format, Theme};
    ///
    /// let svg = Engine::new().theme(Theme::Auto).render("digraph { a -> b }", Format::Svg)?;
    /// # assert!(String::from_utf8_lossy(&svg).contains("color-scheme:light dark"));
    /// # Ok::<(), ulayout::Error>(())
    /// ```
    #[must_use]
    pub fn theme(mut self, theme: Theme) -> Self {
        self.settings.presentation.theme = Some(theme);
        self
    }

    /// Puts each image into the SVG once, so that the file can be moved. [`Format::Html`](crate::Format::Html) always does.
    #[must_use]
    pub fn embed_images(mut self, is_on: bool) -> Self {
        self.settings.presentation.embed_images = Some(is_on);
        self
    }

    /// In SVG, names nodes and edges by their labels and orders them along the flow, for screen readers.
    /// [`Format::Html`](crate::Format::Html) always does.
    #[must_use]
    pub fn accessible(mut self, is_on: bool) -> Self {
        self.settings.presentation.accessible = Some(is_on);
        self
    }

    fn with_default(mut self, target: Target, name: &str, value: &str) -> Self {
        self.defaults.set(target, name, value.into());
        self
    }

    pub(super) fn with(self, change: impl Fn(&mut Options) + Send + Sync + 'static) -> Self {
        self.with_checked(move |options| {
            change(options);
            Ok(())
        })
    }

    pub(super) fn with_checked(
        mut self,
        change: impl Fn(&mut Options) -> Result<(), OptionError> + Send + Sync + 'static,
    ) -> Self {
        self.settings.overrides.push(change);
        self
    }
}
