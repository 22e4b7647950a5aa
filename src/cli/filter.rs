//! The command lines of `tred`, `unflatten` and `acyclic`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::flags::{VERSION, help_flag, many, switch};
use super::input::{self, Source};
use super::messages::{Messages, say};
use super::names::Filter;
use super::status::Status;
use super::target::Target;
use crate::dot::{self, Document, writer};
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
    let (status, verdict) = match command(filter).try_get_matches_from(arguments) {
        Err(error) => (Status::of_flags(&error), None),
        Ok(flags) if flags.get_flag("version") => {
            say(format_args!("{} - {VERSION}", command(filter).get_name()));
            (Status::Success, None)
        }
        Ok(flags) => {
            let mut run = Run { filter, flags: &flags, status: Status::Success, verdict: None };
            run.write_output();
            (run.status, run.verdict)
        }
    };
    match (filter, status) {
        (_, Status::Success) => verdict.unwrap_or(0).into(),
        (Filter::Acyclic, _) => ACYCLIC_FAILED.into(),
        _ => status.into(),
    }
}

/// A filter at work, and what it has found so far.
struct Run<'a> {
    filter: Filter,
    flags: &'a ArgMatches,
    status: Status,
    /// The highest exit status that `acyclic` has for a graph; `None` before the first.
    verdict: Option<u8>,
}

impl Run<'_> {
    fn write_output(&mut self) {
        if self.filter == Filter::Unflatten && self.flags.get_flag("fans") && count(self.flags, "stagger") == 0 {
            MESSAGES.warn("-f has no effect without -l");
        }
        let path = self.flags.get_one::<PathBuf>("output").filter(|&path| path != "-");
        let target = Target::of(path.map(PathBuf::as_path));
        let written = match target {
            _ if self.is_dry() => self.answer_all(&mut io::sink()),
            // A file is left as it was unless all was read.
            Target::File(_) => {
                let mut text = Vec::new();
                self.answer_all(&mut text).and_then(|()| match self.status {
                    Status::Success => target.write(|out| out.write_all(&text)),
                    _ => Ok(()),
                })
            }
            _ => target.write(|out| self.answer_all(out)),
        };
        if let Some(error) = written.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            let name = path.map_or("standard output".into(), |path| path.to_string_lossy());
            self.status = self.status.max(Status::fail(format_args!("cannot write {name}: {error}")));
        }
    }

    fn is_dry(&self) -> bool {
        self.filter == Filter::Acyclic && self.flags.get_flag("dry")
    }

    /// Each graph from a pipe is answered as soon as it is complete.
    fn answer_all(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let defaults = Defaults::default();
        for source in Source::all(many(self.flags, "files")) {
            let (name, mut written) = (source.name(), Ok(()));
            if source.is_stream() {
                source.read_in_parts(&defaults, |read, _| {
                    written = self.answer(&name, read, out);
                    if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
                });
            } else {
                written = self.answer(&name, source.read().map(|bytes| dot::read(&bytes, &defaults)), out);
            }
            written?;
        }
        // Status 0 would vouch for a graph that an earlier step of the pipeline failed to make.
        if self.filter == Filter::Acyclic && self.verdict.is_none() && self.status == Status::Success {
            self.status = Status::fail("the input holds no graph");
        }
        Ok(())
    }

    fn answer(&mut self, name: &str, read: io::Result<Document>, out: &mut dyn Write) -> io::Result<()> {
        let warnings = read.iter().flat_map(|document| &document.warnings);
        warnings.for_each(|warning| MESSAGES.warn(warning.clone().in_file(name)));
        self.status = self.status.max(input::report_end(name, &read, &MESSAGES));
        let mut graphs = read.map(|document| document.graphs).unwrap_or_default();
        for graph in &mut graphs {
            match self.filter {
                Filter::Tred => tred(graph, self.flags),
                Filter::Unflatten => unflatten(graph, self.flags),
                Filter::Acyclic => self.verdict = self.verdict.max(Some(acyclic(graph, self.flags))),
            }
        }
        graphs.iter().filter(|_| !self.is_dry()).try_for_each(|graph| writer::write_terse(graph, out))?;
        out.flush()
    }
}

fn count(flags: &ArgMatches, id: &str) -> usize {
    flags.get_one(id).copied().unwrap_or(0)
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

fn unflatten(graph: &mut Graph, flags: &ArgMatches) {
    Unflatten { stagger: count(flags, "stagger"), fans: flags.get_flag("fans"), chain: count(flags, "chain") }
        .apply(graph);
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
