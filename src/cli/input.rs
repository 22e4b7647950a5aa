//! Where input comes from: a file, or a pipe that may stay open.

use std::fs::{self, File};
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use super::messages::Messages;
use super::status::Status;
use crate::dot::Document;
use crate::dot::stream::Stream;
use crate::graph::Defaults;
use crate::limits;
use crate::support::clock::Stopwatch;

/// One byte past the limit, which is enough for the parser to refuse it.
const MOST_BYTES: u64 = limits::INPUT_BYTES.most as u64 + 1;
/// What a pipe holds.
const CHUNK_BYTES: usize = 1 << 16;

#[derive(Clone)]
pub enum Source {
    StandardInput,
    File(PathBuf),
}

impl Source {
    /// Standard input for `-`, and if there is no path.
    pub fn all<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Vec<Self> {
        let mut sources: Vec<_> =
            paths.map(|path| if path == "-" { Self::StandardInput } else { Self::File(path.clone()) }).collect();
        sources.resize(sources.len().max(1), Self::StandardInput);
        sources
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn name(&self) -> String {
        self.path().map_or("<stdin>".into(), |path| path.display().to_string())
    }

    /// Whether its end may be long in coming.
    pub fn is_stream(&self) -> bool {
        let found = fs::metadata(self.path().unwrap_or(Path::new("/dev/stdin")));
        found.map_or(self.path().is_none(), |found| !found.is_file())
    }

    fn open(&self) -> io::Result<impl Read + Send + use<>> {
        let reader: Box<dyn Read + Send> = match self {
            Self::StandardInput => Box::new(io::stdin()),
            Self::File(path) => Box::new(File::open(path)?),
        };
        Ok(reader.take(MOST_BYTES))
    }

    pub fn read(&self) -> io::Result<Vec<u8>> {
        let length = self.path().and_then(|path| path.metadata().ok()).map_or(0, |file| file.len());
        let mut bytes = Vec::with_capacity(length.min(MOST_BYTES) as usize + 1);
        self.open()?.read_to_end(&mut bytes).map(|_| bytes)
    }

    /// Hands over the graphs as they arrive, with the time that reading them took, until an error or a `Break`.
    pub fn read_in_parts(
        &self,
        defaults: &Defaults,
        mut answer: impl FnMut(io::Result<Document>, Duration) -> ControlFlow<()>,
    ) {
        let mut hand_over = |read: io::Result<Document>, started: Stopwatch| {
            let is_sound = read.as_ref().is_ok_and(|part| part.error.is_none());
            if !is_sound || read.as_ref().is_ok_and(|part| !part.graphs.is_empty() || !part.warnings.is_empty()) {
                answer(read, started.elapsed())?;
            }
            if is_sound { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let mut stream = Stream::new(defaults);
        let flow = match self.chunks() {
            Err(error) => hand_over(Err(error), Stopwatch::start()),
            Ok(chunks) => chunks.iter().try_for_each(|chunk| {
                let started = Stopwatch::start();
                hand_over(chunk.map(|bytes| stream.feed(&bytes)), started)
            }),
        };
        if flow.is_continue() {
            let started = Stopwatch::start();
            _ = hand_over(Ok(stream.finish()), started);
        }
    }

    /// The bytes as they come. A thread of its own goes on reading while answers are written, since the caller may
    /// write all its input before it reads any of them.
    fn chunks(&self) -> io::Result<Receiver<io::Result<Vec<u8>>>> {
        let (mut reader, (sender, receiver)) = (self.open()?, mpsc::channel());
        thread::Builder::new().spawn(move || {
            let mut buffer = vec![0; CHUNK_BYTES];
            loop {
                match reader.read(&mut buffer) {
                    Ok(0) => break,
                    Ok(length) => _ = sender.send(Ok(buffer[..length].to_vec())),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => break drop(sender.send(Err(error))),
                }
            }
        })?;
        Ok(receiver)
    }
}

/// Tells what ended the reading of an input early, if anything did.
pub fn report_end(name: &str, read: &io::Result<Document>, messages: &Messages) -> Status {
    match read {
        Ok(document) => document.error.as_ref().map_or(Status::Success, |error| {
            let error = error.clone().in_file(name);
            if messages.as_graphviz { Status::fail(error.as_graphviz()) } else { Status::fail(error) }
        }),
        Err(error) => {
            let status = Status::fail(format_args!("cannot read {name}: {error}"));
            if messages.as_graphviz { Status::NoInput } else { status }
        }
    }
}
