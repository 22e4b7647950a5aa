//! The definition of the command line. The help, the manual page and the completions are made from it.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use clap_complete::Shell;

use crate::diagram::presentation::{PICTURE_OPTIONS, PictureOption};
use crate::layout::options::{Entry, OPTIONS};
use crate::output::FORMATS;
pub use crate::output::GRAPHVIZ_VERSION as VERSION;

const AFTER_HELP: &str = "\
Every layout and picture option is also a graph attribute, as in ulayout_max_width=5; the flag wins.
ULAYOUT_OPTS holds default flags.

Examples:
  ulayout -Tsvg in.dot -o out.svg
  ulayout -Thtml in.dot -o out.html
  ulayout -Tpdf --fit a4 --effort max -O *.dot";

pub fn command() -> Command {
    command_with(OPTIONS, PICTURE_OPTIONS)
}

/// Defining the layout options takes as long as drawing a small graph, and most command lines have no long flag.
pub fn parse(arguments: impl IntoIterator<Item = OsString>) -> Result<ArgMatches, clap::Error> {
    let arguments: Vec<OsString> = with_joined_numbers(arguments).collect();
    let has_long_flag = arguments.iter().any(|argument| argument.as_encoded_bytes().starts_with(b"--"));
    let quickly = (!has_long_flag).then(|| command_with(&[], &[]).try_get_matches_from(&arguments).ok()).flatten();
    quickly.map_or_else(|| command().try_get_matches_from(arguments), Ok)
}

fn command_with(options: &'static [Entry], picture_options: &'static [PictureOption]) -> Command {
    Command::new("ulayout")
        .about("Draw layered graphs from DOT, in the place of Graphviz dot")
        .after_help(AFTER_HELP)
        .args_override_self(true)
        .disable_help_flag(true)
        .max_term_width(110)
        .arg(
            repeated("files", "FILE")
                .value_parser(value_parser!(PathBuf))
                .help("DOT files; standard input if there is none, or for -"),
        )
        .next_help_heading("Output")
        .args(output_flags())
        .next_help_heading("Picture")
        .args(
            picture_options
                .iter()
                .map(|option| option_flag(option.name, option.value_name, option.choices).help(option.help)),
        )
        .next_help_heading("Input")
        .args(input_flags())
        .next_help_heading("Layout")
        .args(options.iter().map(|entry| option_flag(entry.name, entry.value_name, entry.choices).help(entry.help)))
        .arg(Arg::new("wrap").long("wrap").value_name("INCHES").allow_negative_numbers(true).help(
            "Break labels into even lines of at most this width, or of their node's if its size is fixed; 0 for none",
        ))
        .arg(
            Arg::new("like")
                .long("like")
                .value_name("FILE")
                .value_parser(value_parser!(PathBuf))
                .value_hint(ValueHint::FilePath)
                .help("Stay close to an earlier drawing in positioned DOT, SVG or SVGZ, if the file exists"),
        )
        .next_help_heading("Running")
        .args(running_flags())
        // Flags of `dot` for its libraries, its plugins and its other engines.
        .args(
            [
                repeated("library", "FILE").short('l'),
                repeated("spring", "VALUE").short('L'),
                switch("configure").short('c'),
            ]
            .map(|flag| flag.hide(true)),
        )
}

fn output_flags() -> [Arg; 5] {
    [
        repeated("format", "FORMAT").short('T').value_parser(Offering(Choices::Formats)).help("The output format; may be repeated [default: dot]"),
        repeated("output", "FILE")
            .short('o')
            .value_parser(value_parser!(PathBuf))
            .value_hint(ValueHint::FilePath)
            .help("Where the matching -T goes, instead of standard output. A file is replaced only by a run that succeeds"),
        switch("beside").short('O').help("Write beside each input, to its name and the format: in.dot.svg"),
        switch("invert-y").short('y').help("Let y grow downwards in DOT, plain and JSON"),
        long_switch("builtin-fonts").help("Ignore the installed fonts, for the same output on every machine"),
    ]
}

fn input_flags() -> [Arg; 10] {
    let attribute = |id, letter, help: &'static str| repeated(id, "NAME[=VALUE]").short(letter).help(help);
    [
        attribute("graph", 'G', "Set a graph attribute"),
        attribute("node", 'N', "Set a default node attribute"),
        attribute("edge", 'E', "Set a default edge attribute"),
        attribute("all", 'A', "Set an attribute for the graph, nodes and edges"),
        numbered("keep", 'n').help("Keep the positions of nodes, and route the edges; -n2 keeps those of edges too"),
        Arg::new("default-engine")
            .short('K')
            .value_name("ENGINE")
            .help("The engine, unless the graph's layout attribute names one: any of --engine, or nop and nop2 for -n and -n2"),
        numbered("scale", 's').default_missing_value("72").help("The units of pos in an inch, for neato; -s alone means points"),
        switch("prune").short('x').help("Has no effect, as in dot"),
        long_switch("reduce").help("Leave out the edges that longer paths imply"),
        long_switch("untrusted").help(
            "Read no file that a graph names, drop scripts and stylesheets, and cap the work that attributes ask for",
        ),
    ]
}

fn running_flags() -> [Arg; 8] {
    [
        numbered("quiet", 'q').help("Print no warnings and no progress"),
        numbered("verbose", 'v').help("Print the time of each phase"),
        long_switch("stats").help("Print the measures of each layout to standard error, as a line of JSON"),
        Arg::new("threads")
            .long("threads")
            .value_name("N")
            .value_parser(value_parser!(u16).range(1..=1024))
            .help("The most cores to use [default: all]"),
        Arg::new("link")
            .long("link")
            .value_name("DIR")
            .value_parser(value_parser!(PathBuf))
            .value_hint(ValueHint::DirPath)
            .help(
                "Link this program in a folder as dot, neato, tred and the other programs of Graphviz that it replaces",
            ),
        Arg::new("completions")
            .long("completions")
            .value_name("SHELL")
            .value_parser(value_parser!(Shell))
            .help("Print completions for a shell"),
        long_switch("version").short('V').help("Print the version to standard error"),
        help_flag(),
    ]
}

pub fn help_flag() -> Arg {
    Arg::new("help").long("help").short('?').short_alias('h').action(ArgAction::Help).help("Print this help")
}

/// Without a `value_name` it is a switch.
fn option_flag(name: &'static str, value_name: Option<&'static str>, choices: &'static [&'static str]) -> Arg {
    let flag = Arg::new(name).long(name);
    match value_name {
        Some(value_name) => {
            flag.value_name(value_name).allow_negative_numbers(true).value_parser(Offering(Choices::Words(choices)))
        }
        None => flag.action(ArgAction::Set).num_args(0).default_missing_value("true"),
    }
}

fn repeated(id: &'static str, value_name: &'static str) -> Arg {
    Arg::new(id).value_name(value_name).action(ArgAction::Append)
}

pub fn switch(id: &'static str) -> Arg {
    Arg::new(id).action(ArgAction::SetTrue)
}

fn long_switch(id: &'static str) -> Arg {
    switch(id).long(id)
}

/// A switch to which a number may be joined, as in `-n2`. See `with_joined_numbers`.
fn numbered(id: &'static str, letter: char) -> Arg {
    Arg::new(id)
        .short(letter)
        .value_name("N")
        .num_args(0..=1)
        .require_equals(true)
        .default_missing_value("1")
        .value_parser(value_parser!(f64))
}

pub fn many<'a, T: Clone + Send + Sync + 'static>(
    flags: &'a ArgMatches,
    id: &str,
) -> impl Iterator<Item = &'a T> + use<'a, T> {
    flags.get_many(id).into_iter().flatten()
}

/// Spells `-n2` as `-n=2`, the only way in which clap takes a value that may be left out.
fn with_joined_numbers(arguments: impl IntoIterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut flags_ended = false;
    arguments.into_iter().map(move |argument| {
        flags_ended |= argument == "--";
        match argument.to_str().and_then(|text| text.split_at_checked(2)) {
            Some((flag @ ("-n" | "-q" | "-s" | "-v"), number)) if !flags_ended && number.parse::<f64>().is_ok() => {
                format!("{flag}={number}").into()
            }
            _ => argument,
        }
    })
}

#[derive(Clone)]
enum Choices {
    Formats,
    Words(&'static [&'static str]),
}

/// Takes any text, which is checked later and with better messages, but offers its choices to help and completions.
#[derive(Clone)]
struct Offering(Choices);

impl TypedValueParser for Offering {
    type Value = String;

    fn parse_ref(&self, _: &Command, _: Option<&Arg>, value: &std::ffi::OsStr) -> Result<String, clap::Error> {
        Ok(value.to_string_lossy().into())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        match self.0 {
            Choices::Formats => Some(Box::new(FORMATS.iter().map(|entry| entry.0.into()))),
            Choices::Words([]) => None,
            Choices::Words(words) => Some(Box::new(words.iter().map(PossibleValue::from))),
        }
    }
}
