//! The graph's attributes that steer the layout, and its `ulayout_*` options.

use super::canvas::Canvas;
use super::presentation::{PictureOption, Presentation};
use super::reader::{Reader, WRAP};
use super::spacing::{read_descent, read_spacing};
use super::values::{leading_number, parse_flag};
use crate::diagnostics::Quoted;
use crate::layout::Options;
use crate::layout::options::{Effort, EngineKind, Layering, Ordering};
use crate::layout::problem::{
    Align, Balance, Direction, EdgeStyle, Overlap, Packing, PackingArray, Ratio, Settings, Spacing,
};
use crate::limits;

pub const DIRECTIONS: [(&str, Direction); 5] = [
    ("TB", Direction::Down),
    ("LR", Direction::Right),
    ("BT", Direction::Up),
    ("RL", Direction::Left),
    ("TD", Direction::Down),
];
const EDGE_STYLES: [(&str, EdgeStyle); 7] = [
    ("spline", EdgeStyle::Spline),
    ("compound", EdgeStyle::Spline),
    ("polyline", EdgeStyle::Polyline),
    ("line", EdgeStyle::Line),
    ("curved", EdgeStyle::Curved),
    ("ortho", EdgeStyle::Orthogonal),
    ("none", EdgeStyle::None),
];
const BALANCES: [(&str, Balance); 2] = [("min", Balance::First), ("max", Balance::Last)];
const RATIOS: [(&str, Option<Ratio>); 4] =
    [("fill", Some(Ratio::Fill)), ("expand", Some(Ratio::Expand)), ("compress", Some(Ratio::Compress)), ("auto", None)];

/// In inches.
const LEAST_GAP: f64 = 0.02;
const DEFAULT_PACKING_MARGIN: f64 = 8.0;

pub fn read_settings(
    canvas: &Canvas,
    engine: EngineKind,
    keeps_positions: bool,
    reader: &mut Reader<'_, '_>,
) -> Settings {
    let defaults = Settings::default();
    let ranksep = reader.text("ranksep").unwrap_or_default().trim().to_ascii_lowercase();
    let node_gap = reader.inches("nodesep", LEAST_GAP);
    let level_gap = (ranksep != "equally").then(|| reader.inches("ranksep", LEAST_GAP)).flatten();
    let edge_style = read_edge_style(reader);
    let (spacing, usual_style) = match engine {
        _ if keeps_positions => (read_spacing(Overlap::Keep, edge_style, reader), EdgeStyle::Spline),
        EngineKind::Layered => (Spacing::default(), EdgeStyle::Spline),
        EngineKind::Treemap => (Spacing::default(), EdgeStyle::None),
        EngineKind::Stress | EngineKind::ClusteredStress => (
            Spacing { descent: read_descent(reader), ..read_spacing(Overlap::Avoid, edge_style, reader) },
            EdgeStyle::Line,
        ),
        _ => (read_spacing(Overlap::Avoid, edge_style, reader), EdgeStyle::Line),
    };
    Settings {
        direction: reader.keyword("rankdir", &DIRECTIONS).unwrap_or_default(),
        node_gap: node_gap.unwrap_or(defaults.node_gap),
        level_gap: level_gap.unwrap_or(defaults.level_gap),
        node_gap_is_given: node_gap.is_some(),
        level_gap_is_given: level_gap.is_some(),
        equal_levels: ranksep.contains("equally"),
        edge_style: edge_style.filter(|_| engine != EngineKind::Treemap).unwrap_or(usual_style),
        concentrate: reader.is_set("concentrate"),
        balance: reader.keyword("TBbalance", &BALANCES),
        ranks_globally: reader.is_set("newrank"),
        lanes: false,
        packing: read_packing(reader),
        spacing,
        frame: canvas.size,
        ratio: read_ratio(reader),
        caption: canvas.caption.as_ref().map(|caption| caption.title.size).unwrap_or_default(),
    }
}

fn read_edge_style(reader: &mut Reader<'_, '_>) -> Option<EdgeStyle> {
    match &*reader.value("splines")?.text {
        "" => Some(EdgeStyle::None),
        text if let Some(curved) = parse_flag(text) => Some(if curved { EdgeStyle::Spline } else { EdgeStyle::Line }),
        text => reader.parse_keyword("splines", text, &EDGE_STYLES),
    }
}

fn read_ratio(reader: &mut Reader<'_, '_>) -> Option<Ratio> {
    let text = reader.text("ratio")?;
    match leading_number(text) {
        Some(ratio) => (ratio > 0.0).then(|| Ratio::Fixed(ratio.clamp(1e-3, 1e3))),
        None => reader.parse_keyword("ratio", text, &RATIOS)?,
    }
}

pub fn read_packing(reader: &mut Reader<'_, '_>) -> Option<Packing> {
    let (pack, mode) = (reader.text("pack"), reader.text("packmode"));
    let margin = pack.and_then(leading_number).filter(|&margin| margin >= 0.0);
    if margin.is_none() && mode.is_none() && pack.and_then(parse_flag) != Some(true) {
        return None;
    }
    let array = mode.and_then(|mode| {
        let mode = mode.trim().to_ascii_lowercase();
        let flags = mode.strip_prefix("array")?;
        let align =
            |start, end| [(start, Align::Start), (end, Align::End)].into_iter().find(|side| flags.contains(side.0));
        Some(PackingArray {
            count: flags.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().ok().filter(|&count| count > 0),
            by_columns: flags.contains('c'),
            by_sort_value: flags.contains('u'),
            as_written: flags.contains('i'),
            horizontal: align('l', 'r').map(|side| side.1).unwrap_or_default(),
            vertical: align('t', 'b').map(|side| side.1).unwrap_or_default(),
        })
    });
    Some(Packing { margin: margin.unwrap_or(DEFAULT_PACKING_MARGIN).min(limits::LONGEST_LENGTH), array })
}

/// Applies the graph's `layout` and `ulayout_*` attributes.
pub fn read_options(mut options: Options, reader: &mut Reader<'_, '_>) -> Options {
    let keeps_positions = |name: &str| ["nop", "nop1", "nop2"].contains(&&*name.to_ascii_lowercase());
    if let Some(name) = reader.text("layout").map(str::trim)
        && !keeps_positions(name)
        && options.set("engine", name).is_err()
    {
        options.engine = EngineKind::Layered;
        reader.warn(format!("layout={} is not available; the layered drawing is made instead", Quoted(name)));
    }
    for (attribute, value) in reader.attributes.iter().filter(|&(name, value)| name != WRAP && !value.text.is_empty()) {
        let Some(name) = attribute.strip_prefix("ulayout_").filter(|name| PictureOption::named(name).is_none()) else {
            continue;
        };
        let mut changed = options.clone();
        match changed.set(name, &value.text) {
            Err(error) => {
                reader.warn(format!("{} is ignored: {}", Quoted(attribute), error.to_string().escape_debug()))
            }
            Ok(()) if reader.context.untrusted && asks_for_more_work(&options, &changed) => {
                reader.warn(format!("{} is ignored: untrusted input may not ask for more work", Quoted(attribute)));
            }
            Ok(()) => options = changed,
        }
    }
    options
}

pub fn read_presentation(reader: &mut Reader<'_, '_>) -> Presentation {
    let mut presentation = Presentation::default();
    for (attribute, value) in reader.attributes.iter().filter(|(_, value)| !value.text.is_empty()) {
        if let Some(option) = attribute.strip_prefix("ulayout_").and_then(PictureOption::named)
            && let Err(cause) = option.set(&mut presentation, &value.text)
        {
            reader.warn(format!("{} is ignored: {cause}", Quoted(attribute)));
        }
    }
    presentation
}

fn asks_for_more_work(old: &Options, new: &Options) -> bool {
    let sizes = |options: &Options| {
        let (colony, evolution) = (&options.colony, &options.evolution);
        [colony.ants, colony.tours, evolution.islands, evolution.population, evolution.generations]
    };
    new.layering != old.layering && matches!(new.layering, Layering::Aco | Layering::Exact | Layering::ExactWidth)
        || new.ordering != old.ordering && matches!(new.ordering, Ordering::Stochastic | Ordering::Evolutionary)
        || new.effort > old.effort.max(Effort::Normal)
        || new.time_limit > old.time_limit
        || sizes(new).iter().zip(sizes(old)).any(|(&new, old)| new > old)
}
