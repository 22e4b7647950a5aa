//! Sets up the process, which a library must leave alone.

use std::{hint, panic, process};

use super::target;

/// What Rust exits with after a panic that unwinds.
const PANIC_STATUS: i32 = 101;
/// glibc learns from blocks of up to twice this size.
const KEPT_BYTES: usize = 1 << 24;

pub fn prepare() {
    clean_up_after_panics();
    keep_freed_memory();
}

/// The release build does not unwind, so nothing would be dropped.
fn clean_up_after_panics() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        report(panic);
        target::remove_drafts();
        process::exit(PANIC_STATUS);
    }));
}

/// glibc returns large blocks to the system, and the next phase pays a fault for each of their pages. It keeps those
/// that are smaller than the largest one freed so far: see `M_MMAP_THRESHOLD` in mallopt(3).
fn keep_freed_memory() {
    if cfg!(target_env = "gnu") {
        let mut untouched = Vec::<u8>::new();
        _ = untouched.try_reserve_exact(KEPT_BYTES);
        hint::black_box(untouched);
    }
}

#[cfg(test)]
mod tests {
    use std::{env, fs};

    use super::*;

    /// The test runs itself in a second process, which the panic ends.
    #[test]
    fn a_panic_leaves_no_draft() {
        const TARGET: &str = "ULAYOUT_TEST_TARGET";
        if let Some(path) = env::var_os(TARGET) {
            prepare();
            _ = target::Target::File(path.into()).write::<()>(|_| panic!("while writing"));
        }
        let folder = tempfile::tempdir().unwrap();
        let mut again = process::Command::new(env::current_exe().unwrap());
        again.args(["--nocapture", "a_panic_leaves_no_draft"]).env(TARGET, folder.path().join("out.svg"));
        let ended = again.output().unwrap();
        assert!(String::from_utf8_lossy(&ended.stderr).contains("while writing"));
        assert!(!String::from_utf8_lossy(&ended.stdout).contains("FAILED"), "it unwound");
        assert_eq!((ended.status.code(), fs::read_dir(&folder).unwrap().count()), (Some(PANIC_STATUS), 0));
    }
}
