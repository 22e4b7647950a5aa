//! The choice of methods, and their parameters.

pub mod bounds;
mod overrides;
mod table;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{self, AtomicBool};
use std::time::Duration;

pub use overrides::Overrides;
pub use table::OptionError;
#[cfg(feature = "cli")]
pub use table::{Entry, OPTIONS};

use super::solution::Error;
use crate::geometry::Size;

/// In inches: the default gap between two nodes.
const PASSING_WIDTH: f64 = 0.25;

#[derive(Clone, Debug)]
pub struct Options {
    pub engine: EngineKind,
    pub cycle_breaking: CycleBreaking,
    pub layering: Layering,
    pub promote: bool,
    /// The room that a passing edge takes: in inches, or in nodes under `unit_widths`.
    pub dummy_width: Option<f64>,
    pub unit_widths: bool,
    /// In inches, or in nodes under `unit_widths`.
    pub max_width: Option<f64>,
    /// In levels.
    pub max_height: Option<usize>,
    pub reverse_edges: bool,
    pub time_limit: Duration,
    /// Whether branch and cut separates its cutting planes.
    pub cuts: bool,
    /// Whether branch and cut first looks for a layering, or a proof that there is none, by other means.
    pub presolve: bool,
    pub colony: Colony,
    pub ordering: Ordering,
    pub evolution: Evolution,
    pub greedy_switch: bool,
    pub effort: Effort,
    /// Components, clusters and siblings come as written, even at the price of a crossing or two.
    pub written_order: bool,
    /// A cluster's own direction counts.
    pub cluster_rankdir: bool,
    /// The outermost clusters are swimlanes.
    pub lanes: bool,
    pub fit: Option<Fit>,
    pub seed: u64,
    pub progress: Progress,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: EngineKind::default(),
            cycle_breaking: CycleBreaking::default(),
            layering: Layering::default(),
            promote: false,
            dummy_width: None,
            unit_widths: false,
            max_width: None,
            max_height: None,
            reverse_edges: false,
            time_limit: Duration::from_secs(10),
            cuts: true,
            presolve: true,
            colony: Colony { ants: 8, tours: 24, alpha: 1.0, beta: 3.0, evaporation: 0.5 },
            ordering: Ordering::default(),
            evolution: Evolution { islands: 16, population: 30, generations: 200 },
            greedy_switch: false,
            effort: Effort::default(),
            written_order: false,
            cluster_rankdir: false,
            lanes: false,
            fit: None,
            seed: 1,
            progress: Progress::default(),
        }
    }
}

impl Options {
    /// The room that a passing edge takes, in the unit of `max_width`.
    pub fn passing_width(&self) -> f64 {
        self.dummy_width.unwrap_or(if self.unit_widths { 1.0 } else { PASSING_WIDTH })
    }
}

/// The parameters of `Layering::Aco`.
#[derive(Clone, Copy, Debug)]
pub struct Colony {
    pub ants: u32,
    pub tours: u32,
    /// The influence of pheromone.
    pub alpha: f64,
    /// The influence of the width that a move would leave.
    pub beta: f64,
    /// The share of pheromone lost after each tour.
    pub evaporation: f64,
}

/// The parameters of `Ordering::Evolutionary`.
#[derive(Clone, Copy, Debug)]
pub struct Evolution {
    pub islands: u32,
    /// Of each island.
    pub population: u32,
    pub generations: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EngineKind {
    #[default]
    Layered,
    Stress,
    /// As `Stress`, but an edge may name a cluster, and a position in a cluster is relative to it.
    ClusteredStress,
    Radial,
    Circular,
    Packed,
    Treemap,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CycleBreaking {
    #[default]
    Auto,
    DepthFirst,
    Greedy,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layering {
    #[default]
    Auto,
    NetworkSimplex,
    LongestPath,
    CoffmanGraham,
    MinWidth,
    StretchWidth,
    Aco,
    Narrow,
    Exact,
    ExactWidth,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ordering {
    #[default]
    Auto,
    Barycenter,
    Median,
    Stochastic,
    Evolutionary,
    Sifting,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    Min,
    Low,
    #[default]
    Normal,
    High,
    Max,
}

impl Effort {
    /// A budget for this effort, from the one for `Normal`.
    pub fn scale(self, normal: usize) -> usize {
        match self {
            Self::Min => normal / 16,
            Self::Low => normal / 4,
            Self::Normal => normal,
            Self::High => normal * 4,
            Self::Max => normal * 16,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fit {
    /// In points.
    Frame(Size),
    /// The graph's own `size`, if it has one.
    GraphSize,
}

type Listener = dyn Fn(fmt::Arguments<'_>) + Send + Sync;

/// Hears what a layout is doing, often and from any thread. The listener decides what is worth showing.
#[derive(Clone, Default)]
pub struct Progress {
    pub listener: Option<Arc<Listener>>,
    /// Once this is set, searches end early and the layout fails.
    pub cancelled: Option<Arc<AtomicBool>>,
}

impl Progress {
    pub fn new(listener: impl Fn(fmt::Arguments<'_>) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), cancelled: None }
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.as_ref().is_some_and(|flag| flag.load(atomic::Ordering::Relaxed))
    }

    pub fn go_on(&self) -> Result<(), Error> {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    pub fn report(&self, step: fmt::Arguments<'_>) {
        if let Some(listener) = &self.listener {
            listener(step);
        }
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Progress")
    }
}
