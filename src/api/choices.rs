//! The enums that the options of an `Engine` take.

use crate::layout::options;

/// Defines an enum whose variants stand for those of a private type, or for the words of an attribute.
macro_rules! choices {
    ($(#[$doc:meta])* $name:ident: $inner:ty { $($(#[$variant_doc:meta])* $variant:ident => $value:expr,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $name {
            #[cfg(test)]
            pub(super) const ALL: &[Self] = &[$(Self::$variant),+];

            pub(super) fn value(self) -> $inner {
                match self {
                    $(Self::$variant => $value,)+
                }
            }
        }
    };
}

choices! {
    /// The kind of drawing.
    Algorithm: options::EngineKind {
        /// In levels, as by `dot`. The default.
        Layered => options::EngineKind::Layered,
        /// With distances like those in the graph, as by `neato`.
        Stress => options::EngineKind::Stress,
        /// In rings round a root, as by `twopi`.
        Radial => options::EngineKind::Radial,
        /// On circles, as by `circo`.
        Circular => options::EngineKind::Circular,
        /// Packed in rows and columns, cluster by cluster, as by `osage`.
        Packed => options::EngineKind::Packed,
        /// As tiles whose areas follow `area`, as by `patchwork`.
        Treemap => options::EngineKind::Treemap,
        /// As `Stress`, but an edge may end at a cluster by naming it, as by `fdp`.
        ClusteredStress => options::EngineKind::ClusteredStress,
    }
}

choices! {
    /// Where edges point.
    Direction: &'static str {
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

choices! {
    /// How edges run.
    EdgeStyle: &'static str {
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

choices! {
    /// How much time goes into removing crossings.
    Effort: options::Effort {
        /// A few sweeps.
        Min => options::Effort::Min,
        /// Less than the default.
        Low => options::Effort::Low,
        /// The default.
        Normal => options::Effort::Normal,
        /// Several times the default.
        High => options::Effort::High,
        /// For a picture that is made once.
        Max => options::Effort::Max,
    }
}

choices! {
    /// How nodes get their levels.
    Layering: options::Layering {
        /// As in `dot`, but a node may leave its level to remove crossings. The default.
        Auto => options::Layering::Auto,
        /// The shortest edges.
        NetworkSimplex => options::Layering::NetworkSimplex,
        /// The fewest levels.
        LongestPath => options::Layering::LongestPath,
        /// The method of Coffman and Graham, which bounds the nodes of a level.
        CoffmanGraham => options::Layering::CoffmanGraham,
        /// The MinWidth heuristic.
        MinWidth => options::Layering::MinWidth,
        /// The StretchWidth heuristic.
        StretchWidth => options::Layering::StretchWidth,
        /// An ant colony's search for narrow levels.
        AntColony => options::Layering::Aco,
        /// A search for the narrowest levels.
        Narrow => options::Layering::Narrow,
        /// The shortest edges within the bounds on width and height, with a proof.
        Exact => options::Layering::Exact,
        /// The least width, with a proof.
        ExactWidth => options::Layering::ExactWidth,
    }
}

choices! {
    /// How the nodes of a level are ordered.
    Ordering: options::Ordering {
        /// Sweeps and sifting, as far as the effort allows. The default.
        Auto => options::Ordering::Auto,
        /// Sweeps by the mean place of each node's neighbours.
        Barycenter => options::Ordering::Barycenter,
        /// Sweeps by their median.
        Median => options::Ordering::Median,
        /// The stochastic heuristic.
        Stochastic => options::Ordering::Stochastic,
        /// An evolutionary search.
        Evolutionary => options::Ordering::Evolutionary,
        /// Sifting, at any effort.
        Sifting => options::Ordering::Sifting,
    }
}

choices! {
    /// Which edges of a cycle point back.
    CycleBreaking: options::CycleBreaking {
        /// As in `dot`, unless far fewer will do. The default.
        Auto => options::CycleBreaking::Auto,
        /// The back edges of a depth-first search, as in `dot`.
        DepthFirst => options::CycleBreaking::DepthFirst,
        /// Few, by the method of Eades, Lin and Smyth.
        Greedy => options::CycleBreaking::Greedy,
    }
}
