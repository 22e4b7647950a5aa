//! Spreads a layering over more levels, so that its widest level gets narrow.
//!
//! Wide levels are stretched into bands. Then each node in turn moves, within the room that its arcs leave, to the level
//! that minimises a high power of the widths, passing edges included. A node that keeps its level stays at
//! the top of its band.

use std::collections::BinaryHeap;

use crate::layout::layered::job::Job;
use crate::layout::layered::layering::{Arc, DagNode, Levels, PerNode, level_widths};
use crate::layout::layered::pipeline::Layered;
use crate::support::index::Id;
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

const MOST_ROUNDS: usize = 24;
/// The levels that a node may move at once.
const REACH: usize = 64;
/// The nodes and levels looked at in all.
const MOST_STEPS: usize = 20_000_000;

pub struct Staggered {
    pub levels: Levels,
    /// Of the widest level, in points.
    pub width: f64,
}

/// `pinned` tells, for each node of the DAG, whether it keeps its level.
pub fn stagger(job: &Job, layered: &Layered, pinned: &PerNode<bool>, height: usize) -> Staggered {
    let (dag, sets) = (&layered.ranking.dag, layered.ranking.sets);
    let mut widths = PerNode::filled(0.0, dag.widths.len());
    for (node, &set) in layered.ranking.set_of.entries() {
        widths[set] += 2.0 * job.half_size(node).x + job.gaps.node;
    }
    let passing = |arc: &Arc| if arc.is_edge { job.gaps.edge } else { 0.0 };
    let arcs = dag.arcs.iter().map(|arc| Arc { width: passing(arc), ..*arc }).collect::<Vec<_>>();
    let free_widths: PerNode<f64> =
        widths.entries().map(|(node, &width)| if pinned[node] { 0.0 } else { width }).collect();
    let mut levels = stretched(layered, pinned, &level_widths(&free_widths, &arcs, &layered.levels), height);
    let mut loads = level_widths(&widths, &arcs, &levels);
    loads.resize(height, 0.0);
    let incident = Lists::new(widths.len(), arcs.iter().flat_map(|arc| [(arc.tail, arc), (arc.head, arc)]));
    let mut movable: Vec<DagNode> = DagNode::all(sets)
        .filter(|&node| !pinned[node] && incident[node].iter().all(|arc| !arc.is_edge || arc.min_length > 0))
        .collect();
    // Scattered, or the nodes written first would make all the moves and leave the drawing lopsided.
    movable.order_by_key(|&node| node.index().reverse_bits());
    let mut steps = 0;
    for _ in 0..MOST_ROUNDS {
        let mut moved = false;
        for &node in &movable {
            let level = levels[node];
            let (mut first, mut last) = (level.saturating_sub(REACH), (level + REACH).min(height - 1));
            let (mut above, mut below) = (0.0, 0.0);
            for arc in &incident[node] {
                if arc.head == node {
                    first = first.max(levels[arc.tail] + arc.min_length);
                    above += arc.width;
                } else {
                    last = last.min(levels[arc.head] - arc.min_length);
                    below += arc.width;
                }
            }
            let own = Load { above, on: widths[node], below };
            levels[node] = first + own.settle(&mut loads[first..=last], level - first);
            moved |= levels[node] != level;
            steps += last - first + 1;
        }
        if !moved || steps > MOST_STEPS {
            break;
        }
    }
    Staggered { levels, width: loads.into_iter().fold(0.0, f64::max) }
}

/// Each level becomes a band of levels, with its nodes dealt out over it in turn and the bounds of its clusters at the edges.
fn stretched(layered: &Layered, pinned: &PerNode<bool>, loads: &[f64], height: usize) -> Levels {
    // Each further level goes to the band that is widest for its height.
    let mut widest: BinaryHeap<_> = loads.iter().enumerate().map(|(level, &load)| (load as u64, level)).collect();
    let mut starts = vec![1; loads.len() + 1];
    for _ in loads.len()..height {
        let Some((_, level)) = widest.pop() else { break };
        starts[level + 1] += 1;
        widest.push(((loads[level] / starts[level + 1] as f64) as u64, level));
    }
    starts[0] = 0;
    (1..starts.len()).for_each(|level| starts[level] += starts[level - 1]);
    let band_start = |level: usize| starts[level];
    // An arc without length may join two nodes of one band; at its top they keep to it.
    let sets = layered.ranking.sets;
    let mut on_top = pinned.clone();
    for arc in
        layered.ranking.dag.arcs.iter().filter(|arc| arc.min_length == 0 && arc.tail.max(arc.head).index() < sets)
    {
        on_top[arc.tail] = true;
        on_top[arc.head] |= arc.is_edge;
    }
    let mut dealt = vec![0; loads.len()];
    let place = |(node, &level): (DagNode, &usize)| match node.index().checked_sub(sets).map(|bound| bound % 2) {
        Some(1) => band_start(level + 1) - 1,
        None if !on_top[node] => {
            dealt[level] += 1;
            band_start(level) + (dealt[level] - 1) % (band_start(level + 1) - band_start(level))
        }
        _ => band_start(level),
    };
    layered.levels.entries().map(place).collect()
}

/// What a node adds to the levels above it, to its own, and to those below.
struct Load {
    above: f64,
    on: f64,
    below: f64,
}

impl Load {
    /// Moves the load from `place` to the best place, and gives that.
    fn settle(&self, loads: &mut [f64], place: usize) -> usize {
        let penalty = |load: f64| load.powi(6);
        self.add(loads, place, -1.0);
        let mut others: f64 = loads.iter().map(|load| penalty(load + self.below)).sum();
        let mut best = (f64::INFINITY, place);
        for (index, load) in loads.iter().enumerate() {
            others -= penalty(load + self.below);
            let total = (others + penalty(load + self.on)) * if index == place { 1.0 - 1e-9 } else { 1.0 };
            if total < best.0 {
                best = (total, index);
            }
            others += penalty(load + self.above);
        }
        self.add(loads, best.1, 1.0);
        best.1
    }

    fn add(&self, loads: &mut [f64], place: usize, sign: f64) {
        loads[..place].iter_mut().for_each(|load| *load += sign * self.above);
        loads[place] += sign * self.on;
        loads[place + 1..].iter_mut().for_each(|load| *load += sign * self.below);
    }
}
