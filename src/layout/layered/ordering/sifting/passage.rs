//! The fewest crossings with which an edge can reach each slot of the next row.
//!
//! A slot is a gap in a row: slot `i` lies just left of position `i`. Going from slot `i` to slot `j` crosses the
//! segments that have one end on either side. Those costs form a Monge matrix, so a slot that is once no better than
//! a slot on its right never is again, and all minima are found in one pass over the segments.

use crate::layout::layered::ordering::strip::{Key, Segment, position};

/// The costs from a port of a node in the near row. `costs` has one zero for each slot of the far row.
#[inline]
pub fn from_port(segments: &[Segment], port: Key, costs: &mut [i32]) {
    let (mut on_the_left, changes) = (0, &mut costs[1..]);
    for segment in segments {
        let left = if segment.near < port { segment.weight } else { 0 };
        on_the_left += left;
        changes[position(segment.far)] += if segment.near > port { segment.weight } else { -left };
    }
    costs[0] = on_the_left;
    accumulate(costs);
}

#[inline]
pub fn accumulate(values: &mut [i32]) {
    let mut sum = 0;
    for value in values {
        sum += *value;
        *value = sum;
    }
}

#[derive(Default)]
pub struct Passage {
    /// For each near slot, the weight that leaves the row on its left.
    weight_left: Vec<i32>,
    /// For each near slot, counted from 1. If it is still in the running, how much dearer the next such slot is. If
    /// not, the number of a slot further left, negated.
    lead: Vec<i32>,
    extra: Vec<i32>,
    unsorted: Vec<Segment>,
}

impl Passage {
    /// Prepares for any number of calls of `onward` over one strip, which has so many near slots.
    #[inline]
    pub fn prepare(&mut self, segments: &[Segment], near_slots: usize) {
        self.weight_left.clear();
        self.weight_left.resize(near_slots, 0);
        for segment in segments {
            self.weight_left[position(segment.near) + 1] += segment.weight;
        }
        accumulate(&mut self.weight_left);
        self.lead.resize(self.lead.len().max(near_slots + 1), 0);
    }

    /// By their far ends, as `onward` needs them.
    #[inline]
    pub fn sort(&mut self, segments: &mut [Segment], far_slots: usize) {
        let starts = &mut self.extra;
        starts.clear();
        starts.resize(far_slots, 0);
        segments.iter().for_each(|segment| starts[position(segment.far) + 1] += 1);
        accumulate(starts);
        self.unsorted.clear();
        self.unsorted.extend_from_slice(segments);
        for segment in &self.unsorted {
            let start = &mut starts[position(segment.far)];
            segments[*start as usize] = *segment;
            *start += 1;
        }
    }

    /// From the costs of the near slots to those of the far ones, which are zero on entry.
    #[inline]
    pub fn onward(&mut self, segments: &[Segment], near: &[i32], far: &mut [i32]) {
        let lead = &mut self.lead[..=near.len()];
        let mut least = i32::MAX / 2;
        let (own, weights) = (&mut lead[1..], &self.weight_left[..near.len()]);
        for slot in (0..near.len()).rev() {
            let cost = near[slot] + weights[slot];
            own[slot] = if cost < least { least - cost } else { -(slot as i32) };
            least = least.min(cost);
        }
        far[0] = least;
        // Slot 0 takes whatever the others cannot.
        lead[0] = i32::MAX;
        for segment in segments {
            // Passing the far end makes the slots left of the near end dearer, and the others cheaper.
            let (start, mut excess) = (position(segment.near) + 1, 2 * segment.weight);
            let (mut slot, mut own) = (start, lead[start]);
            while own <= excess {
                if own > 0 {
                    excess -= own;
                    own = 1 - slot as i32;
                    lead[slot] = own;
                }
                slot = -own as usize;
                own = lead[slot];
            }
            lead[start] = -(slot as i32);
            let is_left_over = slot == 0;
            lead[slot] = if is_left_over { own } else { own - excess };
            far[position(segment.far) + 1] += segment.weight - if is_left_over { excess } else { 0 };
        }
        accumulate(far);
    }

    /// The near slot from which `far_slot` is reached most cheaply.
    #[inline]
    pub fn backward(&mut self, segments: &[Segment], near: &[i32], far_slot: usize) -> usize {
        self.extra.clear();
        self.extra.resize(near.len(), 0);
        for segment in segments {
            let change = if position(segment.far) < far_slot { -segment.weight } else { segment.weight };
            self.extra[position(segment.near) + 1] += change;
        }
        let (mut crossed, mut best) = (0, (i32::MAX, 0));
        for (slot, (cost, change)) in near.iter().zip(&self.extra).enumerate() {
            crossed += change;
            let price = cost + crossed;
            if price < best.0 {
                best = (price, slot);
            }
        }
        best.1
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::layout::layered::ordering::strip::key;
    use crate::support::random;

    #[test]
    fn agrees_with_trying_every_pair_of_slots() {
        let mut random = random::stream(1, 0);
        let mut passage = Passage::default();
        for _ in 0..300 {
            let (near_items, far_items) = (random.random_range(1..9), random.random_range(1..9));
            let mut segments: Vec<Segment> = (0..random.random_range(0..15))
                .map(|_| Segment {
                    near: key(random.random_range(0..near_items), 0),
                    far: key(random.random_range(0..far_items), 0),
                    item: Default::default(),
                    weight: random.random_range(1..4),
                })
                .collect();
            passage.sort(&mut segments, far_items + 1);
            passage.prepare(&segments, near_items + 1);
            let near: Vec<i32> = (0..=near_items).map(|_| random.random_range(0..12)).collect();
            let cost = |from: usize, to: usize| {
                let crossed = segments.iter().filter(|s| (position(s.near) < from) != (position(s.far) < to));
                near[from] + crossed.map(|segment| segment.weight).sum::<i32>()
            };
            let mut far = vec![0; far_items + 1];
            passage.onward(&segments, &near, &mut far);
            for (to, &found) in far.iter().enumerate() {
                assert_eq!(Some(found), (0..near.len()).map(|from| cost(from, to)).min());
                assert_eq!(cost(passage.backward(&segments, &near, to), to), found);
            }
        }
    }
}
