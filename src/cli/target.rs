//! Where output goes. A regular file is replaced only once its new content is whole.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::NamedTempFile;

const BUFFER_BYTES: usize = 1 << 16;
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Every draft that was begun. Those that are finished no longer have these names.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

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
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let mut draft = draft_beside(path, None)?;
            let result = buffered(draft.as_file_mut(), content)?;
            return Ok(draft.persist(path).map(|_| result)?);
        }
        opened => opened?,
    };
    let kept = old.metadata()?;
    let Some(mut draft) = draft_in_place_of(path, &kept) else {
        let mut bytes = Vec::new();
        let result = content(&mut bytes)?;
        return overwrite(old, &bytes).map(|()| result);
    };
    let result = buffered(draft.as_file_mut(), content)?;
    // A file that is mounted on its own, as in a container, cannot be renamed over.
    let unmoved = match draft.as_file().set_permissions(kept.permissions()) {
        Ok(()) => draft.persist(path).err().map(|failed| failed.file),
        Err(_) => Some(draft),
    };
    if let Some(mut draft) = unmoved {
        let mut bytes = Vec::new();
        draft.rewind().and_then(|()| draft.read_to_end(&mut bytes))?;
        overwrite(old, &bytes)?;
    }
    Ok(result)
}

/// A draft with the owner of the old file; `None` if there can be none, or if a rename would part the old file's names.
#[cfg(unix)]
fn draft_in_place_of(path: &Path, old: &Metadata) -> Option<NamedTempFile> {
    use std::os::unix::fs::{MetadataExt, fchown};

    // Until it is whole, at most its owner may read it.
    let draft = (old.nlink() == 1).then(|| draft_beside(path, Some(old.mode() & 0o600)))?.ok()?;
    let new = draft.as_file().metadata().ok()?;
    let has_owner = (new.uid(), new.gid()) == (old.uid(), old.gid());
    (has_owner || fchown(&draft, Some(old.uid()), Some(old.gid())).is_ok()).then_some(draft)
}

#[cfg(not(unix))]
fn draft_in_place_of(path: &Path, _: &Metadata) -> Option<NamedTempFile> {
    draft_beside(path, None).ok()
}

/// Without a `mode` it gets that of any new file. It is deleted when dropped.
#[cfg_attr(not(unix), expect(unused_variables))]
fn draft_beside(path: &Path, mode: Option<u32>) -> io::Result<NamedTempFile> {
    let mut options = OpenOptions::new();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    if let Some(mode) = mode {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut drafts = DRAFTS.lock().map_err(|_| io::ErrorKind::Interrupted)?;
    let draft = tempfile::Builder::new().prefix(".ulayout-").make_in(folder, |draft| options.open(draft))?;
    drafts.push(draft.path().into());
    Ok(draft)
}

/// For a process that is about to end without dropping them. No other thread can begin one afterwards.
pub fn remove_drafts() {
    if let Ok(drafts) = DRAFTS.lock() {
        drafts.iter().for_each(|draft| _ = fs::remove_file(draft));
        std::mem::forget(drafts);
    }
}

/// The file grows first, so that a full disk leaves its old content as it was.
fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.seek(SeekFrom::End(0))?;
    let (within, beyond) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    file.write_all(beyond).inspect_err(|_| _ = file.set_len(old_length))?;
    file.rewind()?;
    file.write_all(within)?;
    file.set_len(bytes.len() as u64)
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    #[test]
    fn a_draft_is_no_more_readable_than_its_target() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("secret.svg");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, PermissionsExt::from_mode(0o600)).unwrap();
        let mode = |entry: io::Result<fs::DirEntry>| Ok(entry?.metadata()?.permissions().mode() & 0o777);
        let modes = Target::File(path).write(|_| fs::read_dir(&folder)?.map(mode).collect::<io::Result<Vec<_>>>());
        assert_eq!(modes.unwrap(), [0o600; 2]);
    }
}
