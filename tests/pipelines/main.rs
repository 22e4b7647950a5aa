//! The command and its binary formats, as the programs that call `dot` use them, and the library.

mod bitmaps;
mod command_line;
mod engines;
mod files;
mod images;
mod library;
mod maps;
#[cfg(unix)]
mod names;
mod paper;
mod web;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/cases/formats");
const SMALL: &str = "digraph { a -> b }";

struct Ran {
    status: Option<i32>,
    bytes: Vec<u8>,
    messages: String,
}

impl Ran {
    fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into()
    }
}

/// A folder of its own, in which the command runs.
struct Sandbox(tempfile::TempDir);

impl Sandbox {
    fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, content)| std::fs::write(sandbox.path(name), content).unwrap());
        sandbox
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap()).into()
    }

    fn names(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, flags: &str) -> Command {
        self.command_of(env!("CARGO_BIN_EXE_ulayout"), flags)
    }

    fn command_of(&self, program: impl AsRef<Path>, flags: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(flags.split_whitespace()).current_dir(self.0.path());
        command.env_remove("ULAYOUT_OPTS").env_remove("SERVER_NAME").env_remove("DOTFONTPATH");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, flags: &str, input: &str) -> Ran {
        feed(&mut self.command(flags), input)
    }
}

fn feed(command: &mut Command, input: &str) -> Ran {
    let mut child = command.spawn().unwrap();
    // A command that has no use for its input closes the pipe.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    Ran { status: output.status.code(), bytes: output.stdout, messages: String::from_utf8(output.stderr).unwrap() }
}

fn run(flags: &str, input: &str) -> Ran {
    Sandbox::with(&[]).run(flags, input)
}

/// The output of a run that must succeed, with the same fonts on every machine.
fn draw(flags: &str, input: &str) -> Ran {
    let ran = run(&format!("--builtin-fonts {flags}"), input);
    assert_eq!(ran.status, Some(0), "{}", ran.messages);
    ran
}

fn case(name: &str) -> String {
    std::fs::read_to_string(format!("{CASES}/{name}.gv")).unwrap()
}
