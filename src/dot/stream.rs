//! Reads an input that is still arriving, so that each graph can be answered once its last brace is there.
//!
//! Every graph is decoded on its own, so the result does not depend on how the bytes are split up on their way.

use super::document::{Document, Reading};
use crate::graph::Defaults;

pub struct Stream<'a> {
    reading: Reading<'a>,
    /// Since the end of the last graph.
    pending: Vec<u8>,
    scanner: Scanner,
    /// In UTF-16 and some East Asian encodings, the byte of a brace or a quote may be half of another character. Once
    /// that seems to be so, the rest of the input is read as a whole.
    waits_for_end: bool,
}

impl<'a> Stream<'a> {
    pub fn new(defaults: &'a Defaults) -> Self {
        Self { reading: Reading::new(defaults), pending: Vec::new(), scanner: Scanner::default(), waits_for_end: false }
    }

    /// The graphs that `bytes` complete. Nothing may follow an error.
    pub fn feed(&mut self, mut bytes: &[u8]) -> Document {
        let mut document = Document::default();
        while !self.waits_for_end
            && document.error.is_none()
            && let Some(last) = bytes.iter().position(|&byte| self.scanner.ends_graph(byte))
        {
            self.pending.extend(&bytes[..=last]);
            bytes = &bytes[last + 1..];
            let Some(Document { graphs, warnings, error }) = self.read_pending() else {
                self.waits_for_end = true;
                break;
            };
            document.graphs.extend(graphs);
            document.warnings.extend(warnings);
            document.error = error;
            self.pending.clear();
        }
        self.pending.extend(bytes);
        document
    }

    /// `None` if the encoding may have misled the scanner.
    fn read_pending(&mut self) -> Option<Document> {
        if self.pending.iter().take(4).any(|&byte| byte == 0) {
            return None;
        }
        if std::str::from_utf8(&self.pending).is_ok() {
            return Some(self.reading.part(&self.pending));
        }
        let mut trial = self.reading.clone();
        let document = Some(trial.part(&self.pending)).filter(|document| document.error.is_none())?;
        self.reading = trial;
        Some(document)
    }

    pub fn finish(mut self) -> Document {
        self.reading.part(&self.pending)
    }
}

/// Knows enough of the language to tell the braces of graphs from those in strings and comments.
#[derive(Default)]
struct Scanner {
    state: State,
    open_braces: usize,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Code,
    AfterSlash,
    LineComment,
    BlockComment,
    AfterStar,
    Quoted,
    AfterBackslash,
    Html {
        depth: usize,
    },
}

impl Scanner {
    fn ends_graph(&mut self, byte: u8) -> bool {
        use State::*;
        let is_code = matches!(self.state, Code | AfterSlash);
        self.state = match (self.state, byte) {
            (AfterSlash, b'/') | (Code | AfterSlash, b'#') => LineComment,
            (AfterSlash, b'*') => BlockComment,
            (Code, b'/') => AfterSlash,
            (Code | AfterSlash, b'"') | (AfterBackslash, _) => Quoted,
            (Code | AfterSlash, b'<') => Html { depth: 1 },
            (AfterSlash, _) | (LineComment, b'\n' | b'\r') | (AfterStar, b'/') | (Quoted, b'"') => Code,
            (BlockComment | AfterStar, b'*') => AfterStar,
            (AfterStar, _) => BlockComment,
            (Quoted, b'\\') => AfterBackslash,
            (Html { depth: 1 }, b'>') => Code,
            (Html { depth }, b'>') => Html { depth: depth - 1 },
            (Html { depth }, b'<') => Html { depth: depth + 1 },
            (state, _) => state,
        };
        match byte {
            b'{' if is_code => self.open_braces += 1,
            b'}' if is_code => self.open_braces = self.open_braces.saturating_sub(1),
            _ => {}
        }
        is_code && byte == b'}' && self.open_braces == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dot::read;
    use crate::testing::meaning;

    fn summary(documents: impl IntoIterator<Item = Document>) -> Vec<String> {
        let (mut facts, mut messages) = (Vec::new(), Vec::new());
        for Document { graphs, warnings, error } in documents {
            facts.extend(graphs.iter().map(|graph| format!("{:?} on line {}", meaning(graph), graph.root().line)));
            messages.extend(warnings.iter().map(ToString::to_string).chain(error.iter().map(ToString::to_string)));
            if error.is_some() {
                break;
            }
        }
        [facts, messages].concat()
    }

    #[test]
    fn a_graph_is_complete_at_its_last_brace() {
        let text = "digraph { a [label=\"\\\"}\"] /* } **/ // }\n# }\n b [label=<<b>}</b>>] a -> { c } }";
        let defaults = Defaults::default();
        let mut stream = Stream::new(&defaults);
        let counts: Vec<usize> = text.bytes().map(|byte| stream.feed(&[byte]).graphs.len()).collect();
        assert_eq!((counts.iter().sum::<usize>(), counts.last()), (1, Some(&1)));
    }

    #[test]
    fn a_stream_reads_as_the_whole_does() {
        let japanese =
            encoding_rs::SHIFT_JIS.encode("graph { a }\ngraph { \"日本語の表\" -- \"マップ\" }\ngraph { データ }").0;
        let wide: Vec<u8> = "\u{feff}graph { a } graph { b }".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for input in [
            &b"graph { a };\r\n\r\ngraph { 2nd }\ngraph {\n a -> b }\ngraph { c }"[..],
            b"graph { charset=koi8r }\ngraph { \xc4\xc1 }\n\x1a",
            b"graph { a }\ngraph { caf\xe9 }\ngraph { b",
            b"; graph { a }",
            &japanese,
            &wide,
        ] {
            let defaults = Defaults::default();
            for size in [1, 7, input.len()] {
                let mut stream = Stream::new(&defaults);
                let mut documents: Vec<_> = input.chunks(size).map(|chunk| stream.feed(chunk)).collect();
                documents.push(stream.finish());
                assert_eq!(summary(documents), summary([read(input, &defaults)]), "{}", input.escape_ascii());
            }
        }
    }
}
