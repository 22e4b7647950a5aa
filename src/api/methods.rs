//! The options of an `Engine` that tune the layering and ordering methods.

use std::time::Duration;

use super::{CycleBreaking, Engine};
use crate::layout::options::bounds;

/// The parameters of the methods. A number out of its range makes drawing fail, with
/// [`ErrorKind::Setting`](crate::ErrorKind::Setting).
impl Engine {
    /// The option `cycle-breaking`.
    #[must_use]
    pub fn cycle_breaking(self, method: CycleBreaking) -> Self {
        self.with(move |options| options.cycle_breaking = method.value())
    }

    /// Lifts nodes after layering, where that shortens edges at no cost in width.
    #[must_use]
    pub fn promote(self, is_on: bool) -> Self {
        self.with(move |options| options.promote = is_on)
    }

    /// The most that a level may hold: inches, or nodes under [`Engine::unit_widths`].
    #[must_use]
    pub fn max_width(self, width: f64) -> Self {
        self.with_checked(move |options| bounds::MAX_WIDTH.check(width).map(|width| options.max_width = Some(width)))
    }

    /// The most levels, from 1.
    #[must_use]
    pub fn max_height(self, levels: usize) -> Self {
        self.with_checked(move |options| {
            bounds::MAX_HEIGHT.check(levels).map(|levels| options.max_height = Some(levels))
        })
    }

    /// The room that a passing edge takes on a level, in the unit of [`Engine::max_width`], up to 1,000.
    #[must_use]
    pub fn dummy_width(self, width: f64) -> Self {
        self.with_checked(move |options| {
            bounds::DUMMY_WIDTH.check(width).map(|width| options.dummy_width = Some(width))
        })
    }

    /// Counts every node as 1 wide when layering.
    #[must_use]
    pub fn unit_widths(self, is_on: bool) -> Self {
        self.with(move |options| options.unit_widths = is_on)
    }

    /// Lets [`Layering::ExactWidth`](crate::Layering::ExactWidth) point edges upwards where that is narrower.
    #[must_use]
    pub fn reverse_edges(self, is_on: bool) -> Self {
        self.with(move |options| options.reverse_edges = is_on)
    }

    /// How long an exact layering may search, for each graph, up to ten million seconds.
    #[must_use]
    pub fn time_limit(self, time: Duration) -> Self {
        self.with_checked(move |options| {
            bounds::TIME_LIMIT.check(time.as_secs_f64()).map(|_| options.time_limit = time)
        })
    }

    /// Whether the exact layering adds cutting planes, as it does by default.
    #[must_use]
    pub fn cuts(self, is_on: bool) -> Self {
        self.with(move |options| options.cuts = is_on)
    }

    /// Whether the exact layering tries quicker searches first, as it does by default.
    #[must_use]
    pub fn presolve(self, is_on: bool) -> Self {
        self.with(move |options| options.presolve = is_on)
    }

    /// The ants of the ant colony, from 1 to 1,000.
    #[must_use]
    pub fn ants(self, count: u32) -> Self {
        self.with_checked(move |options| bounds::ANTS.check(count).map(|count| options.colony.ants = count))
    }

    /// The tours that they make, from 1 to 100,000.
    #[must_use]
    pub fn tours(self, count: u32) -> Self {
        self.with_checked(move |options| bounds::TOURS.check(count).map(|count| options.colony.tours = count))
    }

    /// How much ants follow pheromone, from 0 to 20.
    #[must_use]
    pub fn alpha(self, influence: f64) -> Self {
        self.with_checked(move |options| {
            bounds::ALPHA.check(influence).map(|influence| options.colony.alpha = influence)
        })
    }

    /// How much ants seek narrow levels, from 0 to 20.
    #[must_use]
    pub fn beta(self, influence: f64) -> Self {
        self.with_checked(move |options| bounds::BETA.check(influence).map(|influence| options.colony.beta = influence))
    }

    /// The share of pheromone that is lost after each tour, from 0 to 1.
    #[must_use]
    pub fn evaporation(self, share: f64) -> Self {
        self.with_checked(move |options| {
            bounds::EVAPORATION.check(share).map(|share| options.colony.evaporation = share)
        })
    }

    /// Swaps neighbours after ordering, while that removes crossings.
    #[must_use]
    pub fn greedy_switch(self, is_on: bool) -> Self {
        self.with(move |options| options.greedy_switch = is_on)
    }

    /// The islands of the evolutionary ordering, from 1 to 256.
    #[must_use]
    pub fn islands(self, count: u32) -> Self {
        self.with_checked(move |options| bounds::ISLANDS.check(count).map(|count| options.evolution.islands = count))
    }

    /// The individuals on each island, from 2 to 1,000.
    #[must_use]
    pub fn population(self, count: u32) -> Self {
        self.with_checked(move |options| {
            bounds::POPULATION.check(count).map(|count| options.evolution.population = count)
        })
    }

    /// The most generations to breed, from 1 to a million.
    #[must_use]
    pub fn generations(self, count: u32) -> Self {
        self.with_checked(move |options| {
            bounds::GENERATIONS.check(count).map(|count| options.evolution.generations = count)
        })
    }
}
