//! The command lines of `tred`, `unflatten` and `acyclic`.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::flags::{VERSION, help_flag, many, switch};
use super::input::{self, Source};
use super::messages::{Messages, say};
use super::names::Filter;
use super::status::Status;
use super::target::Target;
use crate::dot::{self, writer};
use crate::filters::acyclic::reverse_back_edges;
use crate::filters::reduction::{Scope, reduce};
use crate::filters::unflatten::Unflatten;
use crate::graph::{Defaults, Graph, Object, ROOT};

/// The exit statuses of `acyclic`, besides 0 for an acyclic graph.
const HAD_CYCLES: u8 = 1;
const UNDIRECTED: u8 = 2;
const ACYCLIC_FAILED: u8 = 255;

const MESSAGES: Messages = Messages { quiet: false, verbose: false, stats: false, as_graphviz: true };

fn command(filter: Filter) -> Command {
    let count = |id, letter| Arg::new(id).short(letter).value_name("N").value_parser(value_parser!(usize));
    let command = match filter {
        Filter::Tred => Command::new("tred").about("Leave out the edges that other paths imply").args([
            switch("verbose").short('v').help("Tell how many edges are left out"),
            switch("removed").short('r').help("List those edges on standard error"),
        ]),
        Filter::Unflatten => {
            Command::new("unflatten").about("Spread leaves and lone nodes over several levels").args([
                count("stagger", 'l').help("Give the edges of leaves a minlen from 1 to N in turn"),
                switch("fans").short('f').help("With -l, also the edges to nodes with one edge in and one out"),
                count("chain", 'c').help("Join lone nodes in chains of up to N invisible edges"),
            ])
        }
        Filter::Acyclic => Command::new("acyclic").about("Reverse edges until no cycle is left").args([
            switch("dry").short('n').help("Write nothing; the exit status is 1 for a cycle, and 2 if undirected"),
            switch("verbose").short('v').help("Tell whether there were cycles"),
        ]),
    };
    let path = |id| Arg::new(id).value_name("FILE").value_parser(value_parser!(PathBuf));
    command.args_override_self(true).disable_help_flag(true).args([
        path("files").action(ArgAction::Append).help("DOT files; standard input if there is none"),
        path("output").short('o').help("Write here, instead of to standard output"),
        switch("version").short('V').help("Print the version to standard error"),
        help_flag(),
    ])
}

pub fn run(filter: Filter, arguments: Vec<OsString>) -> ExitCode {
    let mut verdict = 0;
    let status = match command(filter).try_get_matches_from(arguments) {
        Err(error) => Status::of_flags(&error),
        Ok(flags) if flags.get_flag("version") => {
            say(format_args!("{} - {VERSION}", command(filter).get_name()));
            Status::Success
        }
        Ok(flags) => {
            let (mut graphs, status) = read_all(&flags);
            match filter {
                Filter::Tred => graphs.iter_mut().for_each(|graph| tred(graph, &flags)),
                Filter::Unflatten => unflatten(&mut graphs, &flags),
                Filter::Acyclic => verdict = graphs.iter_mut().map(|graph| acyclic(graph, &flags)).max().unwrap_or(0),
            }
            if filter == Filter::Acyclic && flags.get_flag("dry") { status } else { write_all(&graphs, status, &flags) }
        }
    };
    match (filter, status) {
        (_, Status::Success) => verdict.into(),
        (Filter::Acyclic, _) => ACYCLIC_FAILED.into(),
        _ => status.into(),
    }
}

fn read_all(flags: &ArgMatches) -> (Vec<Graph>, Status) {
    let (mut graphs, mut status) = (Vec::new(), Status::Success);
    for source in Source::all(many(flags, "files")) {
        let (name, read) = (source.name(), source.read().map(|bytes| dot::read(&bytes, &Defaults::default())));
        read.iter()
            .flat_map(|document| &document.warnings)
            .for_each(|warning| MESSAGES.warn(warning.clone().in_file(&name)));
        status = status.max(input::report_end(&name, &read, &MESSAGES));
        graphs.extend(read.into_iter().flat_map(|document| document.graphs));
    }
    (graphs, status)
}

/// A file is left as it was unless all was read.
fn write_all(graphs: &[Graph], status: Status, flags: &ArgMatches) -> Status {
    let path = flags.get_one::<PathBuf>("output").filter(|&path| path != "-");
    let target = Target::of(path.map(PathBuf::as_path));
    if status != Status::Success && matches!(target, Target::File(_)) {
        return status;
    }
    match target.write(|out| graphs.iter().try_for_each(|graph| writer::write_terse(graph, out))) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let name = path.map_or("standard output".into(), |path| path.to_string_lossy());
            status.max(Status::fail(format_args!("cannot write {name}: {error}")))
        }
        _ => status,
    }
}

fn tred(graph: &mut Graph, flags: &ArgMatches) {
    let reduction = reduce(graph, Scope::AllEdges);
    let subject = graph.describe(Object::Subgraph(ROOT));
    if reduction.has_cycles {
        MESSAGES.warn(format_args!("{subject} has cycles, so its transitive reduction is not unique"));
    }
    for edge in reduction.dropped.iter().filter(|_| flags.get_flag("removed")) {
        let [tail, head] = [edge.tail, edge.head].map(|end| graph.node(end).name.text.escape_debug());
        say(format_args!("removed edge: {subject}: \"{tail}\" -> \"{head}\""));
    }
    if flags.get_flag("verbose") {
        say(format_args!("{subject}: {} edges removed, {} kept", reduction.dropped.len(), graph.edges.len()));
    }
}

fn unflatten(graphs: &mut [Graph], flags: &ArgMatches) {
    let count = |id| flags.get_one(id).copied().unwrap_or(0);
    let unflatten = Unflatten { stagger: count("stagger"), fans: flags.get_flag("fans"), chain: count("chain") };
    if unflatten.fans && unflatten.stagger == 0 {
        MESSAGES.warn("-f has no effect without -l");
    }
    graphs.iter_mut().for_each(|graph| unflatten.apply(graph));
}

fn acyclic(graph: &mut Graph, flags: &ArgMatches) -> u8 {
    let (verdict, finding) = match graph.directed.then(|| reverse_back_edges(graph)) {
        None => (UNDIRECTED, "is undirected".to_owned()),
        Some(0) => (0, "is acyclic".to_owned()),
        Some(count) => (HAD_CYCLES, format!("has cycles; {count} reversed edges")),
    };
    if flags.get_flag("verbose") {
        say(format_args!("{} {finding}", graph.describe(Object::Subgraph(ROOT))));
    }
    verdict
}
