//! Reads an input, whole or in parts that end with a graph.

use std::borrow::Cow;

use super::encoding::{self, Decoder};
use super::parser::{self, Progress};
use crate::diagnostics::{Error, Warning, Warnings};
use crate::graph::{Defaults, Graph, Target};
use crate::limits;

/// What an input holds. The graphs before an error are kept, since `dot` draws them too.
#[derive(Debug, Default)]
pub struct Document {
    pub graphs: Vec<Graph>,
    pub warnings: Vec<Warning>,
    pub error: Option<Error>,
}

/// Reads a file in any of the encodings that DOT is saved in.
pub fn read(bytes: &[u8], defaults: &Defaults) -> Document {
    Reading::new(defaults).part(bytes)
}

/// Reads text that is already decoded, whatever `charset` it declares.
pub fn read_str(text: &str, defaults: &Defaults) -> Document {
    Reading::new(defaults).decoded_part(text.len(), |_| text.into())
}

/// What the parts of one input share: its encoding, its limits and the count of its lines.
#[derive(Clone)]
pub struct Reading<'a> {
    defaults: &'a Defaults,
    decoder: Decoder,
    progress: Progress,
    bytes: usize,
    warnings: Warnings,
}

impl<'a> Reading<'a> {
    pub fn new(defaults: &'a Defaults) -> Self {
        let decoder = Decoder::new(defaults.of(Target::Graph).get("charset").map(|value| &*value.text));
        Self { defaults, decoder, progress: Progress::default(), bytes: 0, warnings: Warnings::default() }
    }

    pub fn part(&mut self, bytes: &[u8]) -> Document {
        self.decoded_part(bytes.len(), |this| this.decoder.decode(bytes, this.progress.lines + 1, &mut this.warnings))
    }

    fn decoded_part<'t>(&mut self, length: usize, decode: impl FnOnce(&mut Self) -> Cow<'t, str>) -> Document {
        let (mut graphs, old_warnings) = (Vec::new(), self.warnings.as_slice().len());
        self.bytes += length;
        let outcome = limits::INPUT_BYTES.check(self.bytes).and_then(|()| {
            let text = encoding::with_plain_line_ends(decode(self));
            parser::parse(&text, self.defaults, &mut self.progress, &mut graphs, &mut self.warnings)
        });
        Document { graphs, warnings: self.warnings.as_slice()[old_warnings..].to_vec(), error: outcome.err() }
    }
}
