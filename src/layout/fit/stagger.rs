//! Spreads a layering over more levels, so that its widest level gets narrow.
//!
//! The levels are stretched evenly. Then each node in turn moves, within the room that its arcs leave, to the level
//! that minimises a high power of the widths, passing edges included.

use crate::ids::NodeId;
use crate::layout::job::Job;
use crate::layout::layering::Arc;
use crate::layout::lists::Lists;
use crate::layout::phases::Levels;

const MOST_ROUNDS: usize = 24;
/// The levels that a node may move at once.
const REACH: u32 = 64;
/// The nodes and levels looked at in all.
const MOST_STEPS: usize = 20_000_000;

pub struct Staggered {
    pub levels: Vec<u32>,
    /// Of the widest level, in points.
    pub width: f64,
}

pub fn stagger(job: &Job, layered: &Levels, height: u32) -> Staggered {
    let (dag, sets) = (&layered.ranking.dag, layered.ranking.sets);
    let mut widths = vec![0.0; dag.widths.len()];
    for (node, &set) in layered.ranking.set_of.iter().enumerate() {
        widths[set as usize] += 2.0 * job.half_size(NodeId::new(node)).x + job.gaps.node;
    }
    let mut levels = stretched(layered, height);
    let passing = |arc: &Arc| if arc.is_edge { job.gaps.edge } else { 0.0 };
    let arcs = dag.arcs.iter().map(|arc| Arc { width: passing(arc), ..*arc }).collect::<Vec<_>>();
    let mut loads = crate::layout::layering::level_widths(&widths, &arcs, &levels);
    loads.resize(height as usize, 0.0);
    let incident =
        Lists::new(widths.len(), arcs.iter().flat_map(|arc| [(arc.tail as usize, arc), (arc.head as usize, arc)]));
    let mut steps = 0;
    for _ in 0..MOST_ROUNDS {
        let mut moved = false;
        for node in (0..sets).filter(|&node| incident[node].iter().all(|arc| !arc.is_edge || arc.min_length > 0)) {
            let level = levels[node];
            let (mut first, mut last) = (level.saturating_sub(REACH), (level + REACH).min(height - 1));
            let (mut above, mut below) = (0.0, 0.0);
            for arc in &incident[node] {
                if arc.head as usize == node {
                    first = first.max(levels[arc.tail as usize] + arc.min_length);
                    above += arc.width;
                } else {
                    last = last.min(levels[arc.head as usize] - arc.min_length);
                    below += arc.width;
                }
            }
            let own = Burden { above, on: widths[node], below };
            levels[node] =
                first + own.settle(&mut loads[first as usize..=last as usize], (level - first) as usize) as u32;
            moved |= levels[node] != level;
            steps += (last - first) as usize + 1;
        }
        if !moved || steps > MOST_STEPS {
            break;
        }
    }
    Staggered { levels, width: loads.into_iter().fold(0.0, f64::max) }
}

/// Each level becomes a band of levels, with its nodes in the middle and the bounds of its clusters at the edges.
fn stretched(layered: &Levels, height: u32) -> Vec<u32> {
    let before = layered.levels.iter().max().map_or(1, |&last| u64::from(last) + 1);
    let band_start = |level: u32| (u64::from(level) * u64::from(height) / before) as u32;
    let place = |(node, &level): (usize, &u32)| match node.checked_sub(layered.ranking.sets).map(|bound| bound % 2) {
        Some(0) => band_start(level),
        Some(_) => band_start(level + 1) - 1,
        None => (band_start(level) + band_start(level + 1) - 1) / 2,
    };
    layered.levels.iter().enumerate().map(place).collect()
}

/// What a node adds to the levels above it, to its own, and to those below.
struct Burden {
    above: f64,
    on: f64,
    below: f64,
}

impl Burden {
    /// Moves the burden from `place` to the best place, and gives that.
    fn settle(&self, loads: &mut [f64], place: usize) -> usize {
        let strain = |load: f64| load.powi(6);
        self.add(loads, place, -1.0);
        let mut others: f64 = loads.iter().map(|load| strain(load + self.below)).sum();
        let mut best = (f64::INFINITY, place);
        for (index, load) in loads.iter().enumerate() {
            others -= strain(load + self.below);
            let total = (others + strain(load + self.on)) * if index == place { 1.0 - 1e-9 } else { 1.0 };
            if total < best.0 {
                best = (total, index);
            }
            others += strain(load + self.above);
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
