//! Work in parallel whose results are handed on in order, as soon as they can be.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::support::threads::map_all;

/// Items are begun in their order, so few results have to wait for an earlier one.
pub fn relay<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync, take: impl FnMut(R) + Send) {
    let turns = vec![(); items.len()];
    let items = Mutex::new(items.into_iter().enumerate());
    let results = Mutex::new((0, VecDeque::new(), take));
    map_all(turns, true, |()| {
        let Some((number, item)) = lock(&items).next() else { return };
        let result = work(item);
        let (taken, waiting, take) = &mut *lock(&results);
        waiting.resize_with(waiting.len().max(number - *taken + 1), || None);
        waiting[number - *taken] = Some(result);
        while let Some(result) = waiting.pop_front_if(|result| result.is_some()).flatten() {
            take(result);
            *taken += 1;
        }
    });
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_come_in_order_however_long_each_takes() {
        let work = |number: u64| (0..number % 7 * 1000).fold(number, |kept, _| std::hint::black_box(kept));
        let mut results = Vec::new();
        super::relay((0..500).collect(), work, |result| results.push(result));
        assert!(results.into_iter().eq(0..500));
    }
}
