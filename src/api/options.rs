//! The options of an `Engine` as types. Each method stands for a flag of the command, and wins over the graph.

use super::Engine;
use crate::diagram::presentation::Theme;
use crate::geometry::{POINTS_PER_INCH, Size};
use crate::graph::Target;
use crate::positioned::Kept;

/// Defines an enum whose variants stand for the words of an option or an attribute.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident => $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $name {
            #[cfg(test)]
            pub(super) const ALL: &[Self] = &[$(Self::$variant),+];

            fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }
    };
}

words! {
    /// The kind of drawing.
    Algorithm {
        /// In levels, as by `dot`. The default.
        Layered => "dot",
        /// With distances like those in the graph, as by `neato`.
        Stress => "neato",
        /// In rings round a root, as by `twopi`.
        Radial => "twopi",
        /// On circles, as by `circo`.
        Circular => "circo",
        /// Packed in rows and columns, cluster by cluster, as by `osage`.
        Packed => "osage",
        /// As tiles whose areas follow `area`, as by `patchwork`.
        Treemap => "patchwork",
    }
}

words! {
    /// Where edges point.
    Direction {
        /// From top to bottom, the default.
        Down => "TB",
        /// From left to right.
        Right => "LR",
        /// From bottom to top.
        Up => "BT",
        /// From right to left.
        Left => "RL",
    }
}

words! {
    /// How edges run.
    EdgeStyle {
        /// In smooth curves round the nodes, the default.
        Spline => "spline",
        /// In straight pieces round the nodes.
        Polyline => "polyline",
        /// At right angles.
        Orthogonal => "ortho",
        /// In one straight line, whatever is in the way.
        Line => "line",
        /// In one arc, whatever is in the way.
        Curved => "curved",
        /// Not at all.
        None => "none",
    }
}

words! {
    /// How much time goes into removing crossings.
    Effort {
        /// A few sweeps.
        Min => "min",
        /// Less than the default.
        Low => "low",
        /// The default.
        Normal => "normal",
        /// Several times the default.
        High => "high",
        /// For a picture that is made once.
        Max => "max",
    }
}

words! {
    /// How nodes get their levels.
    Layering {
        /// As in `dot`, but a node may leave its level to remove crossings. The default.
        Auto => "auto",
        /// The shortest edges.
        NetworkSimplex => "network-simplex",
        /// The fewest levels.
        LongestPath => "longest-path",
        /// The method of Coffman and Graham, which bounds the nodes of a level.
        CoffmanGraham => "coffman-graham",
        /// The MinWidth heuristic.
        MinWidth => "min-width",
        /// The StretchWidth heuristic.
        StretchWidth => "stretch-width",
        /// An ant colony's search for narrow levels.
        AntColony => "aco",
        /// A search for the narrowest levels.
        Narrow => "narrow",
        /// The shortest edges within the bounds on width and height, with a proof.
        Exact => "exact",
        /// The least width, with a proof.
        ExactWidth => "exact-width",
    }
}

words! {
    /// How the nodes of a level are ordered.
    Ordering {
        /// Sweeps and sifting, as far as the effort allows. The default.
        Auto => "auto",
        /// Sweeps by the mean place of each node's neighbours.
        Barycenter => "barycenter",
        /// Sweeps by their median.
        Median => "median",
        /// The stochastic heuristic.
        Stochastic => "stochastic",
        /// An evolutionary search.
        Evolutionary => "evolutionary",
        /// Sifting, at any effort.
        Sifting => "sifting",
    }
}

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

    /// The option `engine`, as `-K` sets it.
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        self.with_option("engine", algorithm.word())
    }

    /// The attribute `rankdir`.
    #[must_use]
    pub fn direction(self, direction: Direction) -> Self {
        self.graph_attribute("rankdir", direction.word())
    }

    /// The attribute `splines`.
    #[must_use]
    pub fn edge_style(self, style: EdgeStyle) -> Self {
        self.graph_attribute("splines", style.word())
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
        self.with_option("effort", effort.word())
    }

    /// The option `layering`.
    #[must_use]
    pub fn layering(self, method: Layering) -> Self {
        self.with_option("layering", method.word())
    }

    /// The option `ordering`.
    #[must_use]
    pub fn ordering(self, method: Ordering) -> Self {
        self.with_option("ordering", method.word())
    }

    /// Lays out to show as large as possible in a frame, which is in points. Drawing fails if it has no area.
    #[must_use]
    pub fn fit(self, frame: Size) -> Self {
        self.with_option("fit", format!("{}x{}pt", frame.width, frame.height))
    }

    /// Draws parts, clusters and siblings in the order of their creation, even at the price of a crossing or two.
    #[must_use]
    pub fn written_order(self, is_on: bool) -> Self {
        self.with_option("written-order", is_on)
    }

    /// Draws the outermost clusters as swimlanes.
    #[must_use]
    pub fn lanes(self, is_on: bool) -> Self {
        self.with_option("lanes", is_on)
    }

    /// Lets each cluster have a `rankdir` of its own.
    #[must_use]
    pub fn cluster_rankdir(self, is_on: bool) -> Self {
        self.with_option("cluster-rankdir", is_on)
    }

    /// Feeds everything random.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        self.with_option("seed", seed)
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

    fn with_option(mut self, name: &str, value: impl ToString) -> Self {
        self.settings.overrides.push((name.into(), value.to_string()));
        self
    }
}
