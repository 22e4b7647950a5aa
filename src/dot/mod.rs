//! The DOT language: encodings, reading and writing. What attributes mean is not known here.

mod encoding;
mod lexer;
mod near_miss;
mod parser;
#[cfg(test)]
mod tests;
pub mod writer;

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
    read_with(bytes.len(), defaults, |warnings| {
        let charset = defaults.of(Target::Graph).get("charset").map(|value| &*value.text);
        encoding::decode(bytes, charset, warnings)
    })
}

/// Reads text that is already decoded, whatever `charset` it declares.
pub fn read_str(text: &str, defaults: &Defaults) -> Document {
    read_with(text.len(), defaults, |_| text.into())
}

fn read_with<'a>(
    length: usize,
    defaults: &Defaults,
    decode: impl FnOnce(&mut Warnings) -> std::borrow::Cow<'a, str>,
) -> Document {
    let (mut graphs, mut warnings) = (Vec::new(), Warnings::default());
    let outcome = limits::INPUT_BYTES.check(length).and_then(|()| {
        let text = encoding::with_plain_line_ends(decode(&mut warnings));
        parser::parse(&text, defaults, &mut graphs, &mut warnings)
    });
    Document { graphs, warnings: warnings.into_vec(), error: outcome.err() }
}
