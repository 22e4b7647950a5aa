//! Stable sorts that share their code.
//!
//! The standard sorts are compiled anew for each closure, at 4 kB each. These sort a long slice by its indices, through
//! one instance. Plain integers need no closure, so the standard `sort_unstable` is right for them.

use std::cmp::Ordering;

/// Up to this length, insertion is faster than sorting indices.
const SHORT: usize = 20;

pub trait Sorting<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Asks for each key once.
    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let sources = sorted_indices(self.len(), &mut |a, b| compare(&self[a], &self[b]));
            return permute(self, sources);
        }
        for next in 1..self.len() {
            let mut place = next;
            while place > 0 && compare(&self[place], &self[place - 1]).is_lt() {
                self.swap(place, place - 1);
                place -= 1;
            }
        }
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            permute(self, sorted_indices(keys.len(), &mut |a, b| keys[a].cmp(&keys[b])));
        }
    }
}

#[inline(never)]
fn sorted_indices(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<u32> {
    let mut indices: Vec<u32> = (0..u32::try_from(count).expect("no list has 2³² items")).collect();
    indices.sort_by(|&a, &b| compare(a as usize, b as usize));
    indices
}

/// Moves the item at `sources[place]` to `place`, cycle by cycle.
fn permute<T>(items: &mut [T], mut sources: Vec<u32>) {
    for start in 0..items.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place as u32) as usize;
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn every_length_sorts_as_the_standard_stable_sort_does() {
        let mut random = crate::support::random::stream(1, 0);
        for length in 0..80 {
            let items: Vec<(u8, usize)> = (0..length).map(|place| (random.random_range(0..9), place)).collect();
            let [mut expected, mut plain, mut cached] = [(); 3].map(|()| items.clone());
            expected.sort_by_key(|item| item.0);
            plain.order_by_key(|item| item.0);
            cached.order_by_cached_key(|item| item.0);
            assert_eq!([&plain, &cached], [&expected; 2]);
        }
    }
}
