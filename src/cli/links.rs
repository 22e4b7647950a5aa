//! `--link`: links to this program under the names of Graphviz.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::messages::{Messages, say};
use super::names::LINKS;
use super::status::Status;

pub fn make(folder: &Path, messages: &Messages) -> Status {
    let program = match fs::create_dir_all(folder).and_then(|()| env::current_exe()?.canonicalize()) {
        Ok(program) => program,
        Err(error) => return Status::fail(format_args!("cannot link in {}: {error}", folder.display())),
    };
    let (mut linked, mut status) = (Vec::new(), Status::Success);
    for (name, _) in LINKS {
        let path = executable(folder, name);
        match link(&program, &path) {
            Ok(()) => linked.push(name),
            Err(error) => status = Status::fail(format_args!("cannot link {}: {error}", path.display())),
        }
    }
    if !messages.quiet && !linked.is_empty() {
        say(format_args!("Linked in {}: {}", folder.display(), linked.join(" ")));
    }
    let search_path = env::var_os("PATH").unwrap_or_default();
    let is_on_path =
        env::split_paths(&search_path).any(|other| other.canonicalize().ok() == folder.canonicalize().ok());
    match env::split_paths(&search_path).map(|folder| executable(&folder, "dot")).find(|dot| dot.is_file()) {
        Some(dot) if !leads_to(&dot, &program) && status == Status::Success => messages.warn(format_args!(
            "another dot, {}, comes first on PATH; put {} before it",
            dot.display(),
            folder.display()
        )),
        None if !is_on_path => messages.warn(format_args!("{} is not on PATH", folder.display())),
        _ => {}
    }
    status
}

fn executable(folder: &Path, name: &str) -> PathBuf {
    folder.join(name).with_extension(env::consts::EXE_EXTENSION)
}

fn leads_to(path: &Path, program: &Path) -> bool {
    path.canonicalize().is_ok_and(|end| end == program)
}

/// Only a link to a `ulayout`, which may have moved since, is replaced.
fn link(program: &Path, path: &Path) -> io::Result<()> {
    if leads_to(path, program) {
        return Ok(());
    }
    if fs::read_link(path).is_ok_and(|old| old.file_stem().is_some_and(|stem| stem == "ulayout")) {
        fs::remove_file(path)?;
    }
    #[cfg(unix)]
    let made = std::os::unix::fs::symlink(program, path);
    // Symbolic links need privileges there.
    #[cfg(not(unix))]
    let made = fs::hard_link(program, path);
    made.map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => io::Error::other("it is no link to ulayout, and is left as it is"),
        _ => error,
    })
}
