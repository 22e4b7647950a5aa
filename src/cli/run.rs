//! Reads, draws and writes. Inputs and their graphs are worked on in parallel, and reported and written in order.

use std::ffi::OsString;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

use super::flags::VERSION_LINE;
use super::messages::{erase_progress, say};
use super::request::{Job, Request};
use super::target::Target;
use crate::diagnostics::{Error, Warning};
use crate::drawing::DrawnGraph;
use crate::graph::Graph;
use crate::support::clock::Stopwatch;
use crate::support::threads::map_all;
use crate::{dot, limits, output};

/// Under `-O`, this many inputs are held in memory at a time.
const INPUTS_IN_BATCH: usize = 64;
/// What `dot -O` calls standard input.
const UNNAMED: &str = "noname.gv";

/// Returns whether every drawing was written.
pub fn run(request: &Request) -> bool {
    if request.messages.verbose {
        say(format_args!("{VERSION_LINE}"));
    }
    let batch_size = if request.beside_inputs { INPUTS_IN_BATCH } else { request.inputs.len() };
    let mut batches = request.inputs.chunks(batch_size).peekable();
    let mut succeeded = true;
    while let Some(paths) = batches.next() {
        let inputs = map_all(paths.iter().collect(), true, |path| Input::load(path.as_deref(), request));
        erase_progress();
        let failures = inputs.iter().filter(|input| !input.report(request)).count();
        let outputs = if request.beside_inputs { beside_each(&inputs, request) } else { together(&inputs, request) };
        let write = |output: Output<'_>| output.write(failures == 0 || request.beside_inputs, request);
        let written: Vec<bool> = if request.beside_inputs && inputs.len() > 1 {
            map_all(outputs, true, write)
        } else {
            outputs.into_iter().map(write).collect()
        };
        succeeded &= failures == 0 && !written.contains(&false);
        if batches.peek().is_none() {
            // The process is about to end, and freeing a large graph piece by piece takes long.
            std::mem::forget(inputs);
        }
    }
    succeeded
}

fn fail(error: impl Display) -> bool {
    say(format_args!("Error: {error}"));
    false
}

struct Input<'a> {
    path: Option<&'a Path>,
    name: String,
    reading_time: Duration,
    warnings: Vec<Warning>,
    graphs: Vec<Result<Prepared, Error>>,
    /// What ended the reading.
    error: Option<String>,
}

enum Prepared {
    /// No format needs its layout.
    Read(Graph),
    Drawn(Box<DrawnGraph>, Duration),
}

impl<'a> Input<'a> {
    fn load(path: Option<&'a Path>, request: &Request) -> Self {
        let name = path.map_or("<stdin>".into(), |path| path.display().to_string());
        let started = Stopwatch::start();
        let (document, error) = match read(path) {
            Ok(bytes) => (dot::read(&bytes, &request.defaults), None),
            Err(error) => (dot::Document::default(), Some(format!("cannot read {name}: {error}"))),
        };
        let reading_time = started.elapsed();
        let needs_layout = request.messages.stats || request.jobs.iter().any(|job| job.format.needs_layout());
        let prepare = |graph| {
            request.settings.options.progress.report(format_args!("drawing {name}"));
            let started = Stopwatch::start();
            match needs_layout {
                true => DrawnGraph::new(graph, &request.settings)
                    .map(|drawing| Prepared::Drawn(drawing.into(), started.elapsed())),
                false => Ok(Prepared::Read(graph)),
            }
        };
        let graphs = map_all(document.graphs, true, prepare);
        let error = error.or(document.error.map(|error| error.in_file(&name).to_string()));
        Self { path, name, reading_time, warnings: document.warnings, graphs, error }
    }

    /// Returns whether all is well.
    fn report(&self, request: &Request) -> bool {
        let messages = &request.messages;
        self.warnings.iter().for_each(|warning| messages.warn(warning.clone().in_file(&self.name)));
        messages.time(&self.name, "reading", self.reading_time);
        let mut is_sound = true;
        for graph in &self.graphs {
            match graph {
                Ok(Prepared::Read(_)) => {}
                Ok(Prepared::Drawn(drawing, taken)) => messages.drawn(&self.name, drawing, *taken),
                Err(error) => is_sound = fail(error.clone().in_file(&self.name)),
            }
        }
        self.error.as_ref().is_none_or(fail) && is_sound
    }
}

/// One byte past the limit, at most, which is enough for the parser to refuse it.
fn read(path: Option<&Path>) -> io::Result<Vec<u8>> {
    let most = limits::INPUT_BYTES.most as u64 + 1;
    let mut bytes = Vec::new();
    match path {
        Some(path) => {
            let file = File::open(path)?;
            bytes.reserve(file.metadata()?.len().min(most) as usize + 1);
            file.take(most).read_to_end(&mut bytes)?
        }
        None => io::stdin().lock().take(most).read_to_end(&mut bytes)?,
    };
    Ok(bytes)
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
    /// A file is left as it was unless the output `is_whole`: `make` would take it for up to date. Returns whether all
    /// went well.
    fn write(self, is_whole: bool, request: &Request) -> bool {
        let path = self.path.as_deref().map(Path::new);
        let (target, name) = (Target::of(path), path.map_or("standard output".into(), Path::to_string_lossy));
        if !is_whole && matches!(target, Target::File(_)) {
            if !self.graphs.is_empty() {
                request.messages.warn(format_args!("{name} is not written, since it would lack a graph"));
            }
            return false;
        }
        let started = Stopwatch::start();
        match target.write(|out| self.encode(request.invert_y, out)) {
            Ok(warnings) => {
                warnings.into_iter().for_each(|warning| request.messages.warn(warning.in_file(&*name)));
                request.messages.time(&name, format_args!("writing {}", self.job.extension), started.elapsed());
                true
            }
            // The reader has seen enough.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => true,
            Err(error) => fail(format_args!("cannot write {name}: {error}")),
        }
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
