//! Stacks the level pieces of orthogonal edges between two rows, so that few cross and none share a line by accident.
//!
//! Sander, "A fast heuristic for hierarchical Manhattan layout" (1995), and for the buses of edges that share an end,
//! "Layout of directed hypergraphs with orthogonal hyperedges" (2003). Buses that go the same way take tracks in the
//! order in which they start; then each in turn moves to the place where it crosses least.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::layout::caps::{MOST_ROUNDS, MOST_SEEN};
use crate::layout::layered::dummies::VertexId;
use crate::layout::lengths::{LEAST_STEP, SAME};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::sorting::Sorting;

/// Two upright pieces on one line are as bad as this many crossings. More accepts more crossings to part them.
const OVERLAP: usize = 4;

/// The way of an edge from one level to the next.
#[derive(Clone, Copy)]
pub struct Run {
    pub stop: usize,
    /// The x of its upper and its lower end, and their vertices.
    pub ends: PerSide<f64>,
    pub vertices: PerSide<VertexId>,
}

/// Runs that share a track.
#[derive(Default)]
struct Bus {
    stops: Vec<usize>,
    /// The x of the pieces that go up from it, and down; sorted.
    legs: PerSide<Vec<f64>>,
    extent: PerSide<f64>,
}

/// Gives the stop of each run, with its track and the number of tracks there.
pub fn assign(runs: &[Run]) -> Vec<(usize, (u32, u32))> {
    let mut buses = gather(runs);
    buses.order_by(|a, b| a.extent[LEFT].total_cmp(&b.extent[LEFT]));
    let (mut taken, mut rest) = (Vec::with_capacity(runs.len()), &mut buses[..]);
    while let Some(first) = rest.first() {
        let mut right = first.extent[RIGHT];
        let overlapping = rest.iter().take_while(|bus| {
            let overlaps = bus.extent[LEFT] < right + LEAST_STEP;
            right = right.max(bus.extent[RIGHT]);
            overlaps
        });
        let (group, later) = rest.split_at_mut(overlapping.count());
        order(group);
        let tracks = stack(group);
        let count = tracks.iter().max().map_or(0, |last| last + 1);
        for (bus, track) in group.iter().zip(tracks) {
            taken.extend(bus.stops.iter().map(|&stop| (stop, (track, count))));
        }
        rest = later;
    }
    taken
}

/// A run joins those that start where it does, or if there are none, those that end where it does.
fn gather(runs: &[Run]) -> Vec<Bus> {
    let key = |run: &Run, end: Side| (end, run.vertices[end], run.ends[end].to_bits());
    let mut starting: FxHashMap<_, usize> = FxHashMap::default();
    runs.iter().for_each(|run| *starting.entry(key(run, UP)).or_default() += 1);
    let (mut numbers, mut buses) = (FxHashMap::default(), Vec::<Bus>::new());
    for run in runs {
        let shared_end = if starting[&key(run, UP)] > 1 { UP } else { DOWN };
        let number = *numbers.entry(key(run, shared_end)).or_insert(buses.len());
        buses.resize_with(buses.len().max(number + 1), Bus::default);
        buses[number].stops.push(run.stop);
        BOTH.into_iter().for_each(|end| buses[number].legs[end].push(run.ends[end]));
    }
    for bus in &mut buses {
        for legs in &mut bus.legs {
            legs.order_by(f64::total_cmp);
            legs.dedup();
        }
        let [up, down] = &bus.legs;
        bus.extent = [up[0].min(down[0]), up[up.len() - 1].max(down[down.len() - 1])];
    }
    buses
}

/// From the top down.
fn order(group: &mut [Bus]) {
    let key = |bus: &Bus| {
        let way = Side::of(bus.legs[DOWN][0] - bus.legs[UP][0]);
        (way, -way.sign() * bus.legs[UP][0], -way.sign() * bus.legs[DOWN][0])
    };
    group.order_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    let mut legs: PerSide<Vec<f64>> = BOTH.map(|end| group.iter().flat_map(|bus| &bus.legs[end]).copied().collect());
    legs.iter_mut().for_each(|legs| legs.order_by(f64::total_cmp));
    let is_small = group.len() <= MOST_SEEN;
    // If not all may move, those do that could lie on another.
    let may_move = |bus: &Bus| is_small || BOTH.iter().any(|&end| in_line(&bus.legs[end], &legs[end.opposite()]) > 0);
    for _ in 0..MOST_ROUNDS {
        let mut budget = MOST_SEEN;
        for place in 0..group.len() {
            if budget > 0 && may_move(&group[place]) {
                sift(group, place);
                budget -= 1;
            }
        }
    }
}

/// Moves one bus to the place where it costs least.
fn sift(group: &mut [Bus], index: usize) {
    let gain = |upper: usize, lower: usize| {
        cost(&group[upper], &group[lower]) as i64 - cost(&group[lower], &group[upper]) as i64
    };
    let running = |sum: &mut i64, (other, gain): (usize, i64)| Some((*sum + gain, other)).inspect(|step| *sum = step.0);
    let upwards = (0..index).rev().map(|other| (other, gain(other, index))).scan(0, running);
    let downwards = (index + 1..group.len()).map(|other| (other, gain(index, other))).scan(0, running);
    match upwards.chain(downwards).filter(|step| step.0 > 0).max_by_key(|step| step.0) {
        Some((_, place)) if place < index => group[place..=index].rotate_right(1),
        Some((_, place)) => group[index..=place].rotate_left(1),
        None => {}
    }
}

/// In crossings, with one bus above the other.
fn cost(upper: &Bus, lower: &Bus) -> usize {
    let crossings = within(&upper.legs[DOWN], lower.extent) + within(&lower.legs[UP], upper.extent);
    crossings + OVERLAP * in_line(&upper.legs[DOWN], &lower.legs[UP])
}

/// How many of the sorted `legs` lie between two x.
fn within(legs: &[f64], [left, right]: PerSide<f64>) -> usize {
    legs.partition_point(|&x| x < right).saturating_sub(legs.partition_point(|&x| x <= left))
}

/// The pairs of one of the `legs` and one of the sorted `others` that would look like one line.
fn in_line(legs: &[f64], others: &[f64]) -> usize {
    legs.iter().map(|x| within(others, [x - LEAST_STEP, x + LEAST_STEP])).sum()
}

/// Gives each bus the first track below those before it that it overlaps.
fn stack(group: &[Bus]) -> Vec<u32> {
    // The first free track from each x on, in the least steps that tell two x apart.
    let mut skyline = BTreeMap::from([(i64::MIN, 0)]);
    let track = |bus: &Bus| {
        let [left, right] = BOTH.map(|side| ((bus.extent[side] + side.sign() * LEAST_STEP / 2.0) / SAME) as i64);
        let [at_left, at_right] = [left, right].map(|x| skyline.range(..=x).next_back().map_or(0, |(_, &track)| track));
        let covered: Vec<i64> = skyline.range(left..right).map(|(&x, _)| x).collect();
        let track = covered.into_iter().filter_map(|x| skyline.remove(&x)).fold(at_left, u32::max);
        skyline.extend([(left, track + 1), (right, at_right)]);
        track
    };
    group.iter().map(track).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::index::Id;

    #[test]
    fn among_many_runs_one_that_sets_out_where_another_comes_down_lies_above_it() {
        let others = (0..2 * MOST_SEEN).map(|number| [1000.0, 3000.0].map(|x| x - 10.0 * number as f64));
        let all = [[500.0, 105.0], [105.0, 145.0]].into_iter().chain(others).enumerate();
        let runs: Vec<Run> = all.map(|(stop, ends)| Run { stop, ends, vertices: [VertexId::new(stop); 2] }).collect();
        let taken: BTreeMap<usize, (u32, u32)> = assign(&runs).into_iter().collect();
        assert!(taken[&1].0 < taken[&0].0);
    }
}
