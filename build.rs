//! Links the command statically and at a fixed address, where this machine can do so.
//!
//! Programs such as Doxygen start one process for each small graph, and loading shared libraries and relocating the
//! program take longer than drawing such a graph. The library is not affected. `ULAYOUT_LINK_DYNAMIC=1` opts out.
//!
//! `-C target-feature=+crt-static` would do the same, but a package cannot ask for it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// What the standard library asks the linker for. A linker script under each name leads to the archives instead.
const LIBRARIES: [&str; 7] = ["c", "dl", "gcc_s", "m", "pthread", "rt", "util"];
const SCRIPT: &str = "GROUP(-l:libc.a -l:libm.a -l:libgcc_eh.a -l:libgcc.a)\n";
/// Uses threads, unwinding and mathematics, which are what a static link can break.
const PROBE: &str = "fn main() {
    let count = std::env::args().count() as f64;
    assert!(std::thread::spawn(move || assert!(count.sin() > 2.0)).join().is_err());
}";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=ULAYOUT_LINK_DYNAMIC");
    let variable = |name| env::var_os(name).unwrap_or_default();
    let is_native =
        variable("TARGET") == variable("HOST") && variable("TARGET").to_string_lossy().ends_with("-linux-gnu");
    // Whoever chooses a linker or flags, as distributions and sanitizers do, decides how to link.
    let is_steered = ["ULAYOUT_LINK_DYNAMIC", "RUSTC_LINKER", "CARGO_ENCODED_RUSTFLAGS"]
        .iter()
        .any(|&name| !variable(name).is_empty());
    if !is_native || is_steered || variable("CARGO_FEATURE_CLI").is_empty() {
        return Ok(());
    }
    let folder = PathBuf::from(variable("OUT_DIR"));
    LIBRARIES.iter().try_for_each(|name| fs::write(folder.join(format!("lib{name}.so")), SCRIPT))?;
    let arguments = [format!("-L{}", folder.display()), "-static".into(), "-no-pie".into()];
    if probe_runs(&folder, &arguments).unwrap_or(false) {
        arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
    }
    Ok(())
}

/// Some systems have no static C library.
fn probe_runs(folder: &Path, arguments: &[String]) -> io::Result<bool> {
    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    fs::write(&source, PROBE)?;
    let mut compiler = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    compiler
        .arg(&source)
        .arg("-o")
        .arg(&program)
        .args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    Ok(compiler.output()?.status.success() && Command::new(program).output()?.status.success())
}
