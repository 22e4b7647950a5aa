//! Moves things along a line as little as possible, in least squares, so that they keep their order and distances.
//!
//! This is isotonic regression, solved in linear time by pooling adjacent violators.

/// Things that touch, and move as one.
#[derive(Clone, Copy, Default)]
struct Pool {
    /// The number of the first thing after them.
    end: usize,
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
        self.extend([[gap, wish, weight]].into_iter());
    }

    /// Adds several, each as its gap, its wish and its weight.
    #[inline]
    pub fn extend(&mut self, things: impl ExactSizeIterator<Item = [f64; 3]>) {
        let (first, mut last) = (self.distances.len(), self.distances.last().copied());
        let mut count = self.pools.len();
        self.distances.resize(first + things.len(), 0.0);
        self.pools.resize(count + things.len(), Pool::default());
        let pools = &mut self.pools[..];
        for ((end, own), [gap, wish, weight]) in (first + 1..).zip(&mut self.distances[first..]).zip(things) {
            *own = last.map_or(0.0, |last| last + gap);
            last = Some(*own);
            let mut pool = Pool { end, sum: weight * (wish - *own), weight };
            while let Some(before) = pools.get(count.wrapping_sub(1))
                && before.sum * pool.weight > pool.sum * before.weight
            {
                (pool.sum, pool.weight, count) = (before.sum + pool.sum, before.weight + pool.weight, count - 1);
            }
            pools[count] = pool;
            count += 1;
        }
        self.pools.truncate(count);
    }

    /// The place of each thing, with the first no less than `least` and the last no more than `most`.
    #[inline]
    pub fn places(&self, [least, most]: [f64; 2]) -> impl Iterator<Item = f64> + Clone {
        let most = most - self.distances.last().unwrap_or(&0.0);
        let (mut pools, mut base, mut end) = (self.pools.iter(), 0.0, 0);
        self.distances.iter().enumerate().map(move |(thing, distance)| {
            if thing == end
                && let Some(pool) = pools.next()
            {
                let mean = pool.sum / pool.weight;
                let mean = if mean < most { mean } else { most };
                (base, end) = (if mean > least { mean } else { least }, pool.end);
            }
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
