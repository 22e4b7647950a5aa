//! Every layout option by name. The table feeds the flags, the manual page and the `ulayout_*` graph attributes.

use std::time::Duration;

use super::{CycleBreaking, Effort, EngineKind, Fit, Layering, Options, Ordering, bounds};
use crate::geometry::{POINTS_PER_INCH, Size};

/// An option that does not exist, or a value that it does not take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptionError {
    /// No option has this name.
    #[error("there is no layout option `{0}`")]
    Unknown(String),
    /// The option does not take this value.
    #[error("`{value}` is no value for {name}: expected {expected}")]
    #[non_exhaustive]
    Invalid {
        /// The option.
        name: &'static str,
        /// What was given.
        value: String,
        /// What the option takes.
        expected: String,
    },
}

/// One option. `apply` fails with a description of what it takes.
pub struct Entry {
    pub name: &'static str,
    /// `None` for a switch.
    pub value_name: Option<&'static str>,
    pub choices: &'static [&'static str],
    pub help: &'static str,
    apply: fn(&mut Options, &str) -> Result<(), String>,
}

macro_rules! choice {
    ($name:literal, $value_name:literal, $field:ident, $help:literal, {$($word:literal => $variant:expr),+ $(,)?}) => {
        Entry {
            name: $name,
            value_name: Some($value_name),
            choices: &[$($word),+],
            help: $help,
            apply: |options, value| {
                options.$field = match normalised(value).as_str() {
                    $($word => $variant,)+
                    _ => return Err(format!("one of {}", [$($word),+].join(", "))),
                };
                Ok(())
            },
        }
    };
}

macro_rules! entry {
    ($name:literal, $value_name:expr, $($field:ident).+, $help:literal, $parse:expr) => {
        Entry {
            name: $name,
            value_name: $value_name,
            choices: &[],
            help: $help,
            apply: |options, value| $parse(value).map(|parsed| options.$($field).+ = parsed),
        }
    };
}

pub const OPTIONS: &[Entry] = &[
    choice!("engine", "ENGINE", engine, "The kind of drawing: levels, distances, rings, circles, rows or tiles [default: dot]", {
        "dot" => EngineKind::Layered,
        "neato" => EngineKind::Stress,
        "fdp" => EngineKind::ClusteredStress,
        "sfdp" => EngineKind::Stress,
        "twopi" => EngineKind::Radial,
        "circo" => EngineKind::Circular,
        "osage" => EngineKind::Packed,
        "patchwork" => EngineKind::Treemap,
    }),
    choice!("effort", "EFFORT", effort, "How much time to spend on removing crossings [default: normal]", {
        "min" => Effort::Min,
        "low" => Effort::Low,
        "normal" => Effort::Normal,
        "high" => Effort::High,
        "max" => Effort::Max,
    }),
    entry!(
        "fit",
        Some("FRAME"),
        fit,
        "Lay out to show as large as possible in WxH (inches, or with mm or px), a4, letter, or the graph's own size",
        frame
    ),
    entry!(
        "written-order",
        None,
        written_order,
        "Draw parts, clusters and siblings in the order written, even at the price of a crossing or two",
        switch
    ),
    entry!(
        "lanes",
        None,
        lanes,
        "Draw the outermost clusters as swimlanes: in the order written, on shared levels",
        switch
    ),
    entry!("cluster-rankdir", None, cluster_rankdir, "Let each cluster have a rankdir of its own", switch),
    choice!("cycle-breaking", "METHOD", cycle_breaking, "Which edges of a cycle point back [default: auto]", {
    "auto" => CycleBreaking::Auto,
        "depth-first" => CycleBreaking::DepthFirst,
        "greedy" => CycleBreaking::Greedy,
    }),
    choice!("layering", "METHOD", layering, "How nodes get their levels [default: auto]", {
        "auto" => Layering::Auto,
        "network-simplex" => Layering::NetworkSimplex,
        "longest-path" => Layering::LongestPath,
        "coffman-graham" => Layering::CoffmanGraham,
        "min-width" => Layering::MinWidth,
        "stretch-width" => Layering::StretchWidth,
        "aco" => Layering::Aco,
        "narrow" => Layering::Narrow,
        "exact" => Layering::Exact,
        "exact-width" => Layering::ExactWidth,
    }),
    entry!(
        "promote",
        None,
        promote,
        "Lift nodes after layering, where that shortens edges at no cost in width",
        switch
    ),
    entry!(
        "max-width",
        Some("WIDTH"),
        max_width,
        "The most that a level may hold: inches, or nodes under --unit-widths",
        |value| bounds::MAX_WIDTH.parse(value).map(Some)
    ),
    entry!("max-height", Some("LEVELS"), max_height, "The most levels", |value| bounds::MAX_HEIGHT
        .parse(value)
        .map(Some)),
    entry!(
        "dummy-width",
        Some("WIDTH"),
        dummy_width,
        "The room that a passing edge takes on a level [default: 0.25 inch, or 1 under --unit-widths]",
        |value| bounds::DUMMY_WIDTH.parse(value).map(Some)
    ),
    entry!("unit-widths", None, unit_widths, "Count every node as 1 wide when layering", switch),
    entry!("reverse-edges", None, reverse_edges, "Let exact-width point edges upwards where that is narrower", switch),
    entry!(
        "time-limit",
        Some("SECONDS"),
        time_limit,
        "How long an exact layering may search, for each graph [default: 10]",
        |value| bounds::TIME_LIMIT.parse(value).map(Duration::from_secs_f64)
    ),
    entry!("cuts", Some("BOOL"), cuts, "Whether the exact layering adds cutting planes [default: true]", switch),
    entry!(
        "presolve",
        Some("BOOL"),
        presolve,
        "Whether the exact layering tries quicker searches first [default: true]",
        switch
    ),
    entry!("ants", Some("N"), colony.ants, "Ants of the aco layering [default: 8]", |value| bounds::ANTS.parse(value)),
    entry!("tours", Some("N"), colony.tours, "Tours that the ants make [default: 24]", |value| bounds::TOURS
        .parse(value)),
    entry!("alpha", Some("X"), colony.alpha, "How much ants follow pheromone [default: 1]", |value| bounds::ALPHA
        .parse(value)),
    entry!("beta", Some("X"), colony.beta, "How much ants seek narrow levels [default: 3]", |value| bounds::BETA
        .parse(value)),
    entry!(
        "evaporation",
        Some("SHARE"),
        colony.evaporation,
        "The pheromone lost after each tour [default: 0.5]",
        |value| bounds::EVAPORATION.parse(value)
    ),
    choice!("ordering", "METHOD", ordering, "How the nodes of a level are ordered [default: auto]", {
        "auto" => Ordering::Auto,
        "barycenter" => Ordering::Barycenter,
        "median" => Ordering::Median,
        "stochastic" => Ordering::Stochastic,
        "evolutionary" => Ordering::Evolutionary,
        "sifting" => Ordering::Sifting,
    }),
    entry!(
        "greedy-switch",
        None,
        greedy_switch,
        "Swap neighbours after ordering, while that removes crossings",
        switch
    ),
    entry!("islands", Some("N"), evolution.islands, "Islands of the evolutionary ordering [default: 16]", |value| {
        bounds::ISLANDS.parse(value)
    }),
    entry!("population", Some("N"), evolution.population, "Individuals on each island [default: 30]", |value| {
        bounds::POPULATION.parse(value)
    }),
    entry!("generations", Some("N"), evolution.generations, "The most generations to breed [default: 200]", |value| {
        bounds::GENERATIONS.parse(value)
    }),
    entry!("seed", Some("N"), seed, "Feeds everything random [default: 1]", |value| bounds::SEED.parse(value)),
];

impl Options {
    /// Sets an option by the name of its flag. Letter case is ignored, and `_` stands for `-`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        let wanted = normalised(name);
        let entry =
            OPTIONS.iter().find(|entry| entry.name == wanted).ok_or_else(|| OptionError::Unknown(name.into()))?;
        (entry.apply)(self, value.trim()).map_err(|expected| OptionError::Invalid {
            name: entry.name,
            value: value.into(),
            expected,
        })
    }
}

fn normalised(word: &str) -> String {
    word.to_ascii_lowercase().replace('_', "-")
}

fn switch(value: &str) -> Result<bool, String> {
    match normalised(value).as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err("true or false".into()),
    }
}

fn frame(value: &str) -> Result<Option<Fit>, String> {
    const UNITS: [(&str, f64); 5] = [
        ("mm", POINTS_PER_INCH / 25.4),
        ("cm", POINTS_PER_INCH / 2.54),
        ("px", 0.75),
        ("pt", 1.0),
        ("in", POINTS_PER_INCH),
    ];
    fn split_unit(text: &str) -> (&str, Option<f64>) {
        let split = UNITS.iter().find_map(|&(name, points)| Some((text.strip_suffix(name)?, Some(points))));
        split.unwrap_or((text, None))
    }
    fn size(text: &str) -> Option<Size> {
        // "px" holds an x too, so try each one.
        text.match_indices('x').find_map(|(at, _)| {
            let ((width, width_unit), (height, unit)) = (split_unit(text[..at].trim()), split_unit(&text[at + 1..]));
            let unit = unit.or(width_unit).unwrap_or(POINTS_PER_INCH);
            let points = |number: &str, unit: f64| Some(bounds::FRAME_SIDE.parse(number.trim()).ok()? * unit);
            Some(Size::new(points(width, width_unit.unwrap_or(unit))?, points(height, unit)?))
        })
    }
    let value = normalised(value);
    let dimensions = match value.as_str() {
        "none" => return Ok(None),
        "size" => return Ok(Some(Fit::GraphSize)),
        "a4" => "210x297mm",
        "letter" => "8.5x11",
        other => other,
    };
    let expected = "WxH, such as 6.5x9, 160x240mm or 1920x1080px, or one of a4, letter, size, none";
    size(dimensions).map(|size| Some(Fit::Frame(size))).ok_or_else(|| expected.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(name: &str, value: &str) -> Result<Options, OptionError> {
        let mut options = Options::default();
        options.set(name, value).map(|()| options)
    }

    #[test]
    fn attributes_and_flags_spell_the_same_option() {
        assert_eq!(with("max_width", " 5 ").unwrap().max_width, Some(5.0));
        assert_eq!(with("layering", "Min_Width").unwrap().layering, Layering::MinWidth);
    }

    #[test]
    fn frames_take_units() {
        let frame = |width, height| Some(Fit::Frame(Size::new(width, height)));
        assert_eq!(with("fit", "6.5x9").unwrap().fit, frame(468.0, 648.0));
        assert_eq!(with("fit", "800x600px").unwrap().fit, frame(600.0, 450.0));
        assert_eq!(with("fit", "800pxx1in").unwrap().fit, frame(600.0, 72.0));
        assert_eq!(with("fit", "letter").unwrap().fit, frame(612.0, 792.0));
    }

    #[test]
    fn wild_values_are_refused() {
        for (name, value) in [("max-width", "nan"), ("time-limit", "inf"), ("ants", "0"), ("fit", "0x3"), ("x", "1")] {
            assert!(with(name, value).is_err(), "{name}={value}");
        }
    }

    #[test]
    fn help_states_the_true_defaults() {
        for entry in OPTIONS {
            let stated = entry.help.split_once("[default: ").and_then(|(_, rest)| rest.strip_suffix(']'));
            if let Some(value) = stated.filter(|value| !value.contains(' ')) {
                assert_eq!(format!("{:?}", with(entry.name, value).unwrap()), format!("{:?}", Options::default()));
            }
        }
    }
}
