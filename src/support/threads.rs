//! All use of threads. Results keep the order of their inputs, so the number of threads changes no output.
//!
//! WebAssembly has none, so there all work is done in turn.

#![cfg_attr(target_family = "wasm", allow(unused_variables))]

#[cfg(not(target_family = "wasm"))]
use rayon::prelude::*;

/// Sets the number of threads, before their first use.
pub fn set_count(count: usize) -> Result<(), String> {
    #[cfg(not(target_family = "wasm"))]
    rayon::ThreadPoolBuilder::new().num_threads(count).build_global().map_err(|error| error.to_string())?;
    Ok(())
}

/// Maps in order, on all cores if the work is `worth_threads`: starting them costs more than a small graph does.
pub fn map_all<T: Send, R: Send>(items: Vec<T>, worth_threads: bool, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
    #[cfg(not(target_family = "wasm"))]
    if worth_threads && items.len() > 1 {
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
    if worth_threads {
        return rayon::join(a, b);
    }
    (a(), b())
}
