//! The numbers that each option takes, whether they come as text or from a typed setter.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::OptionError;

pub struct Bounds<T> {
    option: &'static str,
    range: RangeInclusive<T>,
}

pub const MAX_WIDTH: Bounds<f64> = Bounds { option: "max-width", range: 0.0..=1e9 };
pub const MAX_HEIGHT: Bounds<usize> = Bounds { option: "max-height", range: 1..=u32::MAX as usize };
pub const DUMMY_WIDTH: Bounds<f64> = Bounds { option: "dummy-width", range: 0.0..=1e3 };
/// In seconds.
pub const TIME_LIMIT: Bounds<f64> = Bounds { option: "time-limit", range: 0.0..=1e7 };
pub const ANTS: Bounds<u32> = Bounds { option: "ants", range: 1..=1000 };
pub const TOURS: Bounds<u32> = Bounds { option: "tours", range: 1..=100_000 };
pub const ALPHA: Bounds<f64> = Bounds { option: "alpha", range: 0.0..=20.0 };
pub const BETA: Bounds<f64> = Bounds { option: "beta", range: 0.0..=20.0 };
pub const EVAPORATION: Bounds<f64> = Bounds { option: "evaporation", range: 0.0..=1.0 };
pub const ISLANDS: Bounds<u32> = Bounds { option: "islands", range: 1..=256 };
pub const POPULATION: Bounds<u32> = Bounds { option: "population", range: 2..=1000 };
pub const GENERATIONS: Bounds<u32> = Bounds { option: "generations", range: 1..=1_000_000 };
pub const SEED: Bounds<u64> = Bounds { option: "seed", range: 0..=u64::MAX };
/// A side of the frame, in its own unit.
pub const FRAME_SIDE: Bounds<f64> = Bounds { option: "fit", range: 1e-2..=1e6 };

impl<T: FromStr + PartialOrd + Display> Bounds<T> {
    /// Fails with a description of what the option takes.
    pub(super) fn parse(&self, text: &str) -> Result<T, String> {
        text.parse().ok().filter(|number| self.range.contains(number)).ok_or_else(|| self.expected())
    }

    pub fn check(&self, number: T) -> Result<T, OptionError> {
        if self.range.contains(&number) {
            return Ok(number);
        }
        Err(OptionError::Invalid { name: self.option, value: number.to_string(), expected: self.expected() })
    }

    fn expected(&self) -> String {
        let kind = if "0.5".parse::<T>().is_ok() { "number" } else { "whole number" };
        format!("a {kind} from {} to {}", self.range.start(), self.range.end())
    }
}
