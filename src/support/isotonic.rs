//! Moves things along a line as little as possible, in least squares, so that they keep their order and distances.
//!
//! This is isotonic regression, solved in linear time by pooling adjacent violators.

/// Things that touch, and move as one.
#[derive(Clone, Copy)]
struct Pool {
    count: usize,
    /// Of the wishes, each less the thing's distance from the first of all.
    sum: f64,
    weight: f64,
}

#[derive(Default)]
pub struct Isotonic {
    pools: Vec<Pool>,
    distances: Vec<f64>,
}

impl Isotonic {
    pub fn clear(&mut self) {
        self.pools.clear();
        self.distances.clear();
    }

    /// Adds a thing at least `gap` after the last. `weight` is positive.
    #[inline]
    pub fn push(&mut self, gap: f64, wish: f64, weight: f64) {
        let distance = self.distances.last().map_or(0.0, |last| last + gap);
        self.distances.push(distance);
        let mut pool = Pool { count: 1, sum: weight * (wish - distance), weight };
        while let Some(last) = self.pools.pop_if(|last| last.sum * pool.weight > pool.sum * last.weight) {
            pool = Pool { count: last.count + pool.count, sum: last.sum + pool.sum, weight: last.weight + pool.weight };
        }
        self.pools.push(pool);
    }

    /// The place of each thing, with the first no less than `least` and the last no more than `most`.
    #[inline]
    pub fn places(&self, [least, most]: [f64; 2]) -> impl Iterator<Item = f64> + Clone {
        let most = most - self.distances.last().unwrap_or(&0.0);
        let (mut pools, mut base, mut left) = (self.pools.iter(), 0.0, 0);
        self.distances.iter().map(move |distance| {
            if left == 0
                && let Some(pool) = pools.next()
            {
                (base, left) = ((pool.sum / pool.weight).min(most).max(least), pool.count);
            }
            left -= 1;
            base + distance
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn things_in_each_others_way_share_the_move_by_weight() {
        let mut line = Isotonic::default();
        [(0.0, 3.0), (2.0, 1.0), (50.0, 1.0)].into_iter().for_each(|(wish, weight)| line.push(10.0, wish, weight));
        assert_eq!(line.places([-100.0, 40.0]).collect::<Vec<_>>(), [-2.0, 8.0, 40.0]);
    }
}
