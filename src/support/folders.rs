//! Lists of folders, written as in `PATH`.

use std::ffi::OsStr;
use std::path::PathBuf;

/// WebAssembly has no such lists, and `split_paths` panics there.
pub fn split(list: impl AsRef<OsStr>) -> Vec<PathBuf> {
    if cfg!(target_family = "wasm") { Vec::new() } else { std::env::split_paths(&list).collect() }
}
