//! All use of threads. Results keep the order of their inputs, so the number of threads changes no output.
//!
//! WebAssembly has none, so there all work is done in turn.

#![cfg_attr(target_family = "wasm", allow(unused_variables))]

#[cfg(not(target_family = "wasm"))]
use std::sync::{Mutex, OnceLock, PoisonError};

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
    // Linux may start a thread on the core of its parent, and gives it an idle one only when it wakes.
    let move_to_idle_core = |_| std::thread::sleep(std::time::Duration::from_nanos(1));
    let pool = rayon::ThreadPoolBuilder::new().use_current_thread().start_handler(move_to_idle_core);
    let start = |count| pool.num_threads(count).build_global().is_ok();
    OWN_POOL.get().is_none_or(|&count| *HAS_STARTED.get_or_init(|| start(count)))
}

/// Maps in order, on all cores if the work is `worth_threads`: starting them costs more than a small graph does.
pub fn map_all<T: Send, R: Send>(items: Vec<T>, worth_threads: bool, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
    #[cfg(not(target_family = "wasm"))]
    if worth_threads && items.len() > 1 && start_pool() {
        return map_in_chunks(items, work);
    }
    items.into_iter().map(work).collect()
}

#[cfg(not(target_family = "wasm"))]
fn map_in_chunks<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    /// More share uneven work out better, and take longer to hand over.
    const MOST_CHUNKS: usize = 256;
    // An `Option` mostly takes no more room than what it holds, so wrapping and unwrapping keep the allocation.
    let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let length = items.len().div_ceil(MOST_CHUNKS);
    let chunks: Vec<_> = items.chunks_mut(length).zip(results.chunks_mut(length)).map(Mutex::new).collect();
    run_each(chunks.len(), &|number| {
        let (items, results) = &mut *chunks[number].lock().unwrap_or_else(PoisonError::into_inner);
        results.iter_mut().zip(items.iter_mut()).for_each(|(result, item)| *result = item.take().map(&work));
    });
    drop(chunks);
    results.into_iter().map(|result| result.expect("every chunk has run")).collect()
}

/// Not generic, so that rayon's machinery is compiled once and not for each caller.
#[cfg(not(target_family = "wasm"))]
fn run_each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(work);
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

#[cfg(test)]
mod tests {
    #[test]
    fn every_item_is_mapped_in_its_place() {
        for count in [0, 1, 2, 255, 257, 1000] {
            let doubled = super::map_all((0..count).collect(), true, |number| 2 * number);
            assert!(doubled.into_iter().eq((0..count).map(|number| 2 * number)), "{count}");
        }
    }
}
