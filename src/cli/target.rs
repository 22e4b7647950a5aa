//! Where output goes. A regular file is replaced only once its new content is whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const BUFFER_BYTES: usize = 1 << 16;
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub enum Target {
    StandardOutput,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    /// With symbolic links followed, so that they stay links. It need not exist yet.
    File(PathBuf),
}

impl Target {
    pub fn of(path: Option<&Path>) -> Self {
        let Some(path) = path.filter(|&path| path != "/dev/stdout") else { return Self::StandardOutput };
        let mut end = path.to_owned();
        for _ in 0..MOST_LINKS {
            // These name a file that is open already, even if it is a regular one.
            if end.starts_with("/proc") || end.starts_with("/dev/fd") {
                break;
            }
            match fs::symlink_metadata(&end) {
                Ok(found) if found.is_symlink() => match fs::read_link(&end) {
                    Ok(next) => end = end.with_file_name(next),
                    Err(_) => break,
                },
                Ok(found) if !found.is_file() => break,
                _ => return Self::File(end),
            }
        }
        Self::Stream(path.into())
    }

    pub fn write<T>(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        match self {
            Self::StandardOutput => buffered(io::stdout().lock(), content),
            Self::Stream(path) => buffered(OpenOptions::new().append(true).open(path)?, content),
            Self::File(path) => replace(path, content),
        }
    }
}

fn buffered<T>(out: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    let result = content(&mut out)?;
    out.flush().map(|()| result)
}

fn replace<T>(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    // Renaming would go over a file that may not be written to.
    let old = match OpenOptions::new().write(true).open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        opened => Some(opened?),
    };
    match (draft_beside(path), old) {
        (Ok(mut draft), old) => {
            let result = buffered(draft.as_file_mut(), content)?;
            if let Some(old) = old {
                draft.as_file().set_permissions(old.metadata()?.permissions())?;
            }
            match draft.persist(path) {
                Ok(_) => Ok(result),
                // A file that is mounted on its own, as in a container, cannot be renamed over.
                Err(failed) if failed.error.kind() == io::ErrorKind::ResourceBusy => {
                    fs::copy(failed.file.path(), path).map(|_| result)
                }
                Err(failed) => Err(failed.error),
            }
        }
        // The file may be written to, but not its folder. Its content is at least made whole before it is touched.
        (Err(error), Some(_))
            if matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem) =>
        {
            let mut bytes = Vec::new();
            let result = content(&mut bytes)?;
            fs::write(path, bytes).map(|()| result)
        }
        (Err(error), _) => Err(error),
    }
}

/// It gets the permissions of any new file, and is deleted when dropped.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new(""));
    tempfile::Builder::new().prefix(".ulayout-").make_in(folder, |draft| File::create_new(draft))
}
