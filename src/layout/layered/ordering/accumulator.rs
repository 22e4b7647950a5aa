//! Counts the crossings of a strip with an accumulator tree, in O(m log n).
//!
//! Barth, Jünger and Mutzel, "Simple and efficient bilayer cross counting" (2002), with weights and ports.

use super::strip::{Key, Segment, position};
use crate::layout::edges::ports::PORT_RANGE;
use crate::support::sorting::Sorting;

/// Up to so many segments, inserting each among those before it is faster than the tree: it takes a step for each crossing.
const FEW: usize = 96;

#[derive(Default)]
pub struct Accumulator {
    /// The segments so far, by their near ends.
    inserted: Vec<Segment>,
    tree: Vec<i64>,
    /// With ports: the different near ends, from left to right.
    near_ends: Vec<Key>,
}

impl Accumulator {
    /// The sum of the products of the weights of the segments that cross. They come in the order of their far ends, whose
    /// ports this sorts. `blame` hears, for each segment, of the weight of those before it that it crosses.
    #[inline]
    pub fn count(
        &mut self,
        segments: &mut [Segment],
        near_length: usize,
        has_ports: bool,
        mut blame: impl FnMut(&Segment, i64),
    ) -> i64 {
        if has_ports {
            segments.order_by_key(|segment| segment.far);
        }
        if segments.len() <= FEW {
            return self.insert(segments, if has_ports { 0 } else { PORT_RANGE - 1 }, blame);
        }
        if has_ports {
            self.near_ends.clear();
            self.near_ends.extend(segments.iter().map(|segment| segment.near));
            self.near_ends.sort_unstable();
        }
        let leaves = if has_ports { self.near_ends.len() } else { near_length };
        // Leaves are numbered from the right, so a prefix sum is the weight that leaves further right.
        let leaf = |segment: &Segment| match has_ports {
            true => leaves - self.near_ends.partition_point(|&end| end < segment.near),
            false => leaves - position(segment.near),
        };
        self.tree.clear();
        self.tree.resize(leaves + 1, 0);
        let mut total = 0i64;
        for meeting in segments.chunk_by(|a, b| a.far == b.far) {
            for segment in meeting {
                let (mut index, mut crossed) = (leaf(segment) - 1, 0);
                while index > 0 {
                    crossed += self.tree[index];
                    index &= index - 1;
                }
                blame(segment, crossed);
                total = total.saturating_add(crossed * i64::from(segment.weight));
            }
            for segment in meeting {
                let mut index = leaf(segment);
                while index <= leaves {
                    self.tree[index] += i64::from(segment.weight);
                    index += index & index.wrapping_neg();
                }
            }
        }
        total
    }

    /// The `blurred` bits of a near end do not count.
    #[inline]
    fn insert(&mut self, segments: &[Segment], blurred: Key, mut blame: impl FnMut(&Segment, i64)) -> i64 {
        self.inserted.clear();
        self.inserted.extend_from_slice(segments);
        let mut total = 0i64;
        for (mut place, segment) in segments.iter().enumerate() {
            let mut crossed = 0;
            while place > 0 && self.inserted[place - 1].near > segment.near | blurred {
                let other = self.inserted[place - 1];
                crossed += if other.far == segment.far { 0 } else { i64::from(other.weight) };
                self.inserted[place] = other;
                place -= 1;
            }
            self.inserted[place] = *segment;
            blame(segment, crossed);
            total = total.saturating_add(crossed * i64::from(segment.weight));
        }
        total
    }
}
