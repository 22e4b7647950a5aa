//! The command line that nearly every program gives: formats, outputs and inputs, and no other flag.
//!
//! Starting `clap` takes as long as drawing a small graph.

use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Debug, Default, PartialEq)]
pub struct Files {
    pub inputs: Vec<PathBuf>,
    pub formats: Vec<String>,
    pub outputs: Vec<PathBuf>,
}

/// `None` leaves the arguments to `clap`, with everything that is wrong or unusual.
pub fn parse(arguments: &[OsString]) -> Option<Files> {
    let is_value = |word: &&str| !word.is_empty() && !word.starts_with(['-', '=']);
    let (mut files, mut words) = (Files::default(), arguments.iter().map(|argument| argument.to_str()));
    while let Some(word) = words.next() {
        let (flag, value) = match word?.split_at_checked(2) {
            Some((flag @ ("-T" | "-o"), "")) => (flag, words.next()?),
            Some((flag @ ("-T" | "-o"), joined)) => (flag, Some(joined)),
            _ => ("", word),
        };
        match (flag, value.filter(is_value)?) {
            ("-T", format) => files.formats.push(format.into()),
            ("-o", path) => files.outputs.push(path.into()),
            (_, path) => files.inputs.push(path.into()),
        }
    }
    Some(files)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::flags::{self, many};

    #[test]
    fn what_is_taken_is_read_as_clap_reads_it() {
        let words = ["-T", "-Tsvg", "-T=png", "-o", "-oé", "-o-", "-", "--", "-O", "help", "é", "=", ""];
        let mut taken = 0;
        for number in 0..words.len().pow(3) {
            let line = [0, 1, 2].map(|place| OsString::from(words[number / words.len().pow(place) % words.len()]));
            let Some(files) = parse(&line) else { continue };
            let flags = flags::parse(["ulayout".into()].into_iter().chain(line)).unwrap();
            let paths = |id| many(&flags, id).cloned().collect();
            let formats = many(&flags, "format").cloned().collect();
            assert_eq!(files, Files { inputs: paths("files"), formats, outputs: paths("output") });
            taken += 1;
        }
        assert!(taken > 50);
    }
}
