//! Reads, draws and writes. Inputs and their graphs are worked on in parallel, and reported and written in order.

use std::ffi::OsString;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use super::flags::VERSION;
use super::input::{self, Source};
use super::messages::{erase_progress, say};
use super::relay::relay;
use super::request::{Job, Request};
use super::status::Status;
use super::target::Target;
use crate::diagnostics::{Error, Warning};
use crate::dot::{self, Document};
use crate::drawing::DrawnGraph;
use crate::filters::reduction::{Scope, reduce};
use crate::graph::Graph;
use crate::output;
use crate::support::clock::Stopwatch;
use crate::support::threads::map_all;

/// Under `-O`, this many inputs are held in memory at a time.
const INPUTS_IN_BATCH: usize = 64;
/// What `dot -O` calls standard input.
const UNNAMED: &str = "noname.gv";
const STANDARD_OUTPUT: &str = "standard output";

pub fn run(request: &Request) -> Status {
    if request.messages.verbose {
        say(format_args!("dot - {VERSION}"));
    }
    if let ([source], [job]) = (&request.inputs[..], &request.jobs[..])
        && !request.beside_inputs
        && !job.format.is_one_document()
        && matches!(Target::of(job.path.as_deref()), Target::StandardOutput)
    {
        return run_in_turn(source, job, request);
    }
    let batch_size = if request.beside_inputs { INPUTS_IN_BATCH } else { request.inputs.len() };
    let (mut inputs, mut status) = (Vec::new(), Status::Success);
    for sources in request.inputs.chunks(batch_size) {
        inputs.clear();
        inputs = map_all(sources.iter().collect(), true, |source| {
            let started = Stopwatch::start();
            let read = source.read().map(|bytes| dot::read(&bytes, &request.defaults));
            Input::prepare(source, read, started.elapsed(), request)
        });
        status = status.max(answer(&inputs, request));
    }
    // The process is about to end, and freeing a large graph piece by piece takes long.
    std::mem::forget(inputs);
    status
}

/// Answers the graphs that have arrived on standard output, without waiting for the end of the input.
fn run_in_turn(source: &Source, job: &Job, request: &Request) -> Status {
    let (mut inputs, mut status) = (Vec::new(), Status::Success);
    let mut answer_part = |read: io::Result<Document>, reading_time| {
        inputs.clear();
        status = status.max(match read {
            Ok(document) if document.graphs.len() > 1 => {
                answer_each(&source.name(), document, reading_time, job, request)
            }
            _ => {
                inputs.push(Input::prepare(source, read, reading_time, request));
                answer(&inputs, request)
            }
        });
        ControlFlow::Continue(())
    };
    if source.is_stream() {
        source.read_in_parts(&request.defaults, answer_part);
    } else {
        let started = Stopwatch::start();
        _ = answer_part(source.read().map(|bytes| dot::read(&bytes, &request.defaults)), started.elapsed());
    }
    std::mem::forget(inputs);
    status
}

/// Each graph is written and freed by the thread that drew it, while it is in the cache, and leaves its memory to the next.
fn answer_each(name: &str, mut document: Document, reading_time: Duration, job: &Job, request: &Request) -> Status {
    report_start(name, &document.warnings, reading_time, request);
    let draw = |graph| {
        let prepared = Prepared::new(graph, name, request)?;
        let (started, mut bytes) = (Stopwatch::start(), Vec::new());
        let warnings = Output { job, path: None, graphs: vec![&prepared] }.encode(request.invert_y, &mut bytes);
        Ok((prepared.lines(name, request), warnings.map(|warnings| (bytes, warnings)), started.elapsed()))
    };
    let (mut status, mut written, mut writing_time) = (Status::Success, Ok(Vec::new()), Duration::ZERO);
    relay(std::mem::take(&mut document.graphs), draw, |drawn: Result<_, Error>| match drawn {
        Ok((lines, encoded, taken)) => {
            erase_progress();
            lines.iter().for_each(|line| say(format_args!("{line}")));
            writing_time += taken;
            written = std::mem::replace(&mut written, Ok(Vec::new())).and_then(|mut warnings| {
                let (bytes, more) = encoded?;
                warnings.extend(more);
                io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush()).map(|()| warnings)
            });
        }
        Err(error) => status = Status::fail(error.in_file(name)),
    });
    let status = status.max(input::report_end(name, &Ok(document), &request.messages));
    status.max(report_writing(STANDARD_OUTPUT, written, writing_time, job, request))
}

fn report_start(name: &str, warnings: &[Warning], reading_time: Duration, request: &Request) {
    warnings.iter().for_each(|warning| request.messages.warn(warning.clone().in_file(name)));
    request.messages.time(name, "reading", reading_time);
}

fn report_writing(
    name: &str,
    written: io::Result<Vec<Warning>>,
    taken: Duration,
    job: &Job,
    request: &Request,
) -> Status {
    match written {
        Ok(warnings) => {
            warnings.into_iter().for_each(|warning| request.messages.warn(warning.in_file(name)));
            request.messages.time(name, format_args!("writing {}", job.extension), taken);
            Status::Success
        }
        // The reader has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Status::Success,
        Err(error) => Status::fail(format_args!("cannot write {name}: {error}")),
    }
}

/// Reports on the inputs, and writes what they gave.
fn answer(inputs: &[Input<'_>], request: &Request) -> Status {
    erase_progress();
    let status = inputs.iter().map(|input| input.report(request)).fold(Status::Success, Status::max);
    let outputs = if request.beside_inputs { beside_each(inputs, request) } else { together(inputs, request) };
    let write = |output: Output<'_>| output.write(status == Status::Success || request.beside_inputs, request);
    let written: Vec<Status> = if request.beside_inputs && inputs.len() > 1 {
        map_all(outputs, true, write)
    } else {
        outputs.into_iter().map(write).collect()
    };
    written.into_iter().fold(status, Status::max)
}

struct Input<'a> {
    path: Option<&'a Path>,
    name: String,
    reading_time: Duration,
    /// Without its graphs.
    read: io::Result<Document>,
    graphs: Vec<Result<Prepared, Error>>,
}

enum Prepared {
    /// No format needs its layout.
    Read(Graph),
    Drawn(Box<DrawnGraph>, Duration),
}

impl Prepared {
    fn new(mut graph: Graph, name: &str, request: &Request) -> Result<Self, Error> {
        request.settings.options.progress.report(format_args!("drawing {name}"));
        if request.reduces {
            reduce(&mut graph, Scope::VisiblePaths);
        }
        if !request.messages.stats && !request.jobs.iter().any(|job| job.format.needs_layout()) {
            return Ok(Self::Read(graph));
        }
        let started = Stopwatch::start();
        DrawnGraph::new(graph, &request.settings).map(|drawing| Self::Drawn(drawing.into(), started.elapsed()))
    }

    /// What there is to say about it.
    fn lines(&self, name: &str, request: &Request) -> Vec<String> {
        match self {
            Self::Read(_) => Vec::new(),
            Self::Drawn(drawing, taken) => request.messages.about(name, drawing, *taken),
        }
    }
}

impl<'a> Input<'a> {
    fn prepare(source: &'a Source, mut read: io::Result<Document>, reading_time: Duration, request: &Request) -> Self {
        let name = source.name();
        let graphs = map_all(
            read.as_mut().map(|document| std::mem::take(&mut document.graphs)).unwrap_or_default(),
            true,
            |graph| Prepared::new(graph, &name, request),
        );
        Self { path: source.path(), name, reading_time, read, graphs }
    }

    fn report(&self, request: &Request) -> Status {
        let warnings = self.read.as_ref().map_or(&[][..], |document| &document.warnings);
        report_start(&self.name, warnings, self.reading_time, request);
        let mut status = Status::Success;
        for graph in &self.graphs {
            match graph {
                Ok(prepared) => prepared.lines(&self.name, request).iter().for_each(|line| say(format_args!("{line}"))),
                Err(error) => status = Status::fail(error.clone().in_file(&self.name)),
            }
        }
        status.max(input::report_end(&self.name, &self.read, &request.messages))
    }
}

/// One file, or one stretch of standard output.
struct Output<'a> {
    job: &'a Job,
    path: Option<OsString>,
    graphs: Vec<&'a Prepared>,
}

fn together<'a>(inputs: &'a [Input<'_>], request: &'a Request) -> Vec<Output<'a>> {
    let graphs = || inputs.iter().flat_map(|input| input.graphs.iter().flatten()).collect();
    request.jobs.iter().map(|job| Output { job, path: job.path.clone().map(Into::into), graphs: graphs() }).collect()
}

/// With the names that `dot` gives: `in.dot.svg`, and then `in.dot.2.svg`.
fn beside_each<'a>(inputs: &'a [Input<'_>], request: &'a Request) -> Vec<Output<'a>> {
    let mut outputs = Vec::new();
    for input in inputs {
        for (number, graph) in
            (1..).zip(&input.graphs).filter_map(|(number, graph)| Some((number, graph.as_ref().ok()?)))
        {
            outputs.extend(request.jobs.iter().map(|job| {
                let mut path = input.path.map_or(UNNAMED.into(), OsString::from);
                path.push(if number > 1 {
                    format!(".{number}.{}", job.extension)
                } else {
                    format!(".{}", job.extension)
                });
                Output { job, path: Some(path), graphs: vec![graph] }
            }));
        }
    }
    outputs
}

impl Output<'_> {
    /// A file is left as it was unless the output `is_whole`: `make` would take it for up to date.
    fn write(self, is_whole: bool, request: &Request) -> Status {
        let path = self.path.as_deref().map(Path::new);
        let (target, name) = (Target::of(path), path.map_or(STANDARD_OUTPUT.into(), Path::to_string_lossy));
        if !is_whole && matches!(target, Target::File(_)) {
            if !self.graphs.is_empty() {
                request.messages.warn(format_args!("{name} is not written, since it would lack a graph"));
            }
            return Status::Failure;
        }
        let started = Stopwatch::start();
        let written = target.write(|out| self.encode(request.invert_y, out));
        report_writing(&name, written, started.elapsed(), self.job, request)
    }

    fn encode(&self, invert_y: bool, out: &mut dyn Write) -> io::Result<Vec<Warning>> {
        let mut drawings = Vec::new();
        for graph in &self.graphs {
            match graph {
                Prepared::Read(graph) => output::write_without_layout(graph, self.job.format, out)?,
                Prepared::Drawn(drawing, _) => drawings.push(&**drawing),
            }
        }
        output::write(&drawings, self.job.format, invert_y, out)
    }
}
