//! The command line: flags, files, messages and the exit status.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Command};
use rayon::prelude::*;

use crate::drawing::{Drawing, Settings};
use crate::graph::{Defaults, Target};
use crate::layout::options::OPTIONS;
use crate::output::{self, FORMATS};

const TARGETS: [(&str, char, Target); 3] =
    [("graph", 'G', Target::Graph), ("node", 'N', Target::Node), ("edge", 'E', Target::Edge)];

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    match run(&command().get_matches()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("Error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn command() -> Command {
    let options = OPTIONS.iter().map(|entry| match entry.value_name {
        Some(value_name) => Arg::new(entry.name).long(entry.name).help(entry.help).value_name(value_name),
        None => Arg::new(entry.name)
            .long(entry.name)
            .help(entry.help)
            .action(ArgAction::Set)
            .num_args(0)
            .default_missing_value("true"),
    });
    Command::new("ulayout")
        .arg(Arg::new("files").action(ArgAction::Append))
        .arg(Arg::new("format").short('T').default_value("dot"))
        .arg(Arg::new("output").short('o'))
        .arg(Arg::new("invert-y").short('y').action(ArgAction::SetTrue))
        .arg(Arg::new("untrusted").long("untrusted").action(ArgAction::SetTrue))
        .args(TARGETS.map(|(name, letter, _)| Arg::new(name).short(letter).action(ArgAction::Append)))
        .args(options)
}

fn run(flags: &ArgMatches) -> Result<(), Box<dyn Error>> {
    let values = |name| flags.get_many::<String>(name).into_iter().flatten();
    let format = FORMATS.iter().find(|entry| values("format").any(|name| name == entry.0)).ok_or("unknown format")?.1;
    let mut defaults = Defaults::default();
    for (flag, _, target) in TARGETS {
        for (name, value) in values(flag).map(|text| text.split_once('=').unwrap_or((text, "true"))) {
            defaults.set(target, name, value.into());
        }
    }
    let overrides = OPTIONS.iter().flat_map(|entry| values(entry.name).map(|value| (entry.name.into(), value.clone())));
    let settings =
        Settings { overrides: overrides.collect(), untrusted: flags.get_flag("untrusted"), ..Settings::default() };

    let mut inputs =
        values("files").map(|name| Ok((name.as_str(), fs::read(name)?))).collect::<io::Result<Vec<_>>>()?;
    if inputs.is_empty() {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes)?;
        inputs.push(("<stdin>", bytes));
    }
    let (mut drawings, mut failure) = (Vec::new(), None);
    for (name, bytes) in inputs {
        let document = crate::dot::read(&bytes, &defaults);
        let draw = |graph| Drawing::new(graph, &settings).map_err(|error| error.in_file(name));
        let drawn: Result<Vec<_>, _> = match document.graphs.len() {
            1 => document.graphs.into_iter().map(draw).collect(),
            _ => document.graphs.into_par_iter().map(draw).collect(),
        };
        let drawn = drawn?;
        for warning in document.warnings.iter().chain(drawn.iter().flat_map(|drawing| &drawing.warnings)) {
            eprintln!("Warning: {}", warning.clone().in_file(name));
        }
        drawings.extend(drawn);
        failure = failure.or(document.error.map(|error| error.in_file(name)));
    }
    if let Some(error) = failure {
        return Err(error.into());
    }
    let mut out: BufWriter<Box<dyn Write>> = match values("output").next() {
        Some(path) => BufWriter::new(Box::new(File::create(path)?)),
        None => BufWriter::new(Box::new(io::stdout().lock())),
    };
    drawings.iter().try_for_each(|drawing| output::write(drawing, format, flags.get_flag("invert-y"), &mut out))?;
    Ok(out.flush()?)
}
