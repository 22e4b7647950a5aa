//! All use of threads. Results keep the order of their inputs, so the number of threads changes no output.
//!
//! WebAssembly has none, so there all work is done in turn.

#![cfg_attr(target_family = "wasm", allow(unused_variables))]

#[cfg(not(target_family = "wasm"))]
use std::sync::OnceLock;

#[cfg(not(target_family = "wasm"))]
use rayon::prelude::*;

/// The threads that the command asked for, or 0 for one on each core. Unset in a program that uses the library.
#[cfg(not(target_family = "wasm"))]
static OWN_POOL: OnceLock<usize> = OnceLock::new();

/// Has the pool start with the first work that is worth it, and count the thread that brings that work among its own.
/// That spares a thread and two hand-overs for each piece of work, but is only for a process that is all ours.
#[cfg(feature = "cli")]
pub fn claim_process(count: Option<usize>) {
    #[cfg(not(target_family = "wasm"))]
    OWN_POOL.get_or_init(|| count.unwrap_or(0));
}

/// False if the system has no threads to give.
#[cfg(not(target_family = "wasm"))]
fn start_pool() -> bool {
    static HAS_STARTED: OnceLock<bool> = OnceLock::new();
    let start = |count| rayon::ThreadPoolBuilder::new().num_threads(count).use_current_thread().build_global().is_ok();
    OWN_POOL.get().is_none_or(|&count| *HAS_STARTED.get_or_init(|| start(count)))
}

/// Maps in order, on all cores if the work is `worth_threads`: starting them costs more than a small graph does.
pub fn map_all<T: Send, R: Send>(items: Vec<T>, worth_threads: bool, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
    #[cfg(not(target_family = "wasm"))]
    if worth_threads && items.len() > 1 && start_pool() {
        return items.into_par_iter().map(work).collect();
    }
    items.into_iter().map(work).collect()
}

/// Runs both, side by side if the work is `worth_threads`.
pub fn join<A: Send, B: Send>(
    worth_threads: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(not(target_family = "wasm"))]
    if worth_threads && start_pool() {
        return rayon::join(a, b);
    }
    (a(), b())
}
