//! Decides whether a layering within a width exists, by filling levels from the top in every way that fits.
//!
//! What can follow a level depends only on the set of nodes placed so far, and on how long others must still wait, so
//! each such state is searched once. The states are exponentially many, but a tight width admits few. They are told
//! apart by a 128-bit hash.

use rand::Rng;
use rustc_hash::FxHashMap;

use super::dag::{Arc, DagNode, Indexed, Levels, PerNode};
use super::longest_path::room_below;
use super::measure::{TOLERANCE, width};
use crate::support::clock::Deadline;
use crate::support::random::stream;
use crate::support::sorting::Sorting;

/// A layering must be narrower by this much to count as narrower.
pub const LEAST_GAIN: f64 = 10.0 * TOLERANCE;
/// No search of more levels, or more arcs, would end; and the sweep's stack grows with them.
const MOST_LEVELS_SEARCHED: usize = 1500;
const MOST_ARCS_SEARCHED: usize = 20_000;
const UNPLACED: usize = usize::MAX;
/// About 200 MB. Later dead ends are searched again rather than remembered.
const MOST_DEAD_ENDS: usize = 3_500_000;
const STEPS_BETWEEN_CLOCK_READINGS: u64 = 1 << 17;

pub enum Verdict {
    Found(Levels),
    Impossible,
    Open,
}

pub struct Sweep<'a> {
    dag: &'a Indexed<'a>,
    /// Whether edges may point up.
    reversible: bool,
    max_height: Option<usize>,
    room_below: PerNode<usize>,
    /// An interchangeable node that is placed no later, if there is one.
    twins: PerNode<Option<DagNode>>,
    hashes: PerNode<u128>,
    /// States that lead nowhere, with the highest level from which that is known.
    dead_ends: FxHashMap<u128, usize>,
    levels: Levels,
    max_width: f64,
    steps_left: u64,
}

/// A node that may be able to go on the level being filled.
struct Candidate {
    node: DagNode,
    /// The change in the level's width: the node, less the edges that end in it.
    growth: f64,
    /// The most that the candidates after this one can take off the width.
    later_relief: f64,
    /// Leaving it for later is impossible, or cannot help.
    is_due: bool,
}

struct Exhausted;

impl<'a> Sweep<'a> {
    /// All searches together may take `steps`.
    pub fn new(dag: &'a Indexed<'a>, max_height: Option<usize>, reversible: bool, steps: u64) -> Self {
        let mut random = stream(0, 0);
        Self {
            dag,
            reversible,
            max_height,
            room_below: if reversible { dag.per_node(0) } else { room_below(dag) },
            twins: twins(dag),
            hashes: dag.nodes().map(|_| random.random()).collect(),
            dead_ends: FxHashMap::default(),
            levels: Levels::default(),
            max_width: 0.0,
            steps_left: steps,
        }
    }

    /// Later calls must not ask for more width, since dead ends are kept.
    pub fn find(&mut self, max_width: f64, clock: &Deadline) -> Verdict {
        self.max_width = max_width + TOLERANCE;
        self.levels = self.dag.per_node(UNPLACED);
        match self.start_level(0, clock) {
            Ok(true) => Verdict::Found(std::mem::take(&mut self.levels)),
            Ok(false) => Verdict::Impossible,
            Err(Exhausted) => Verdict::Open,
        }
    }

    fn start_level(&mut self, level: usize, clock: &Deadline) -> Result<bool, Exhausted> {
        self.spend(self.dag.size(), clock)?;
        let (mut state, mut passing, mut is_done, mut someone_waits) = (0u128, 0.0, true, false);
        let mut candidates = Vec::new();
        for &node in &self.dag.order {
            if self.levels[node] != UNPLACED {
                continue;
            }
            is_done = false;
            let (mut arriving, mut leaving, mut wait, mut is_blocked, mut may_lie_flat) = (0.0, 0.0, 0, false, false);
            for arc in self.arcs(node) {
                let other = self.levels[arc.other(node)];
                if other == UNPLACED {
                    leaving += arc.passing_width();
                    is_blocked |= self.must_follow(node, arc) && arc.min_length > 0;
                    may_lie_flat |= arc.min_length == 0 || (self.reversible && arc.is_edge);
                } else {
                    arriving += arc.passing_width();
                    wait = wait.max((other + arc.min_length).saturating_sub(level));
                }
            }
            passing += arriving;
            someone_waits |= wait > 0;
            state = state.wrapping_add(self.hashes[node].wrapping_mul(2 * wait as u128 + 1));
            let needed = level + wait.max(is_blocked.into()) + self.room_below[node] + 1;
            if self.max_height.is_some_and(|most| needed > most) {
                return Ok(false);
            }
            if wait == 0 && !is_blocked {
                let width = self.dag.widths[node];
                // Such a node widens no level by going first, and blocks no other.
                let only_helps = leaving <= width && width <= arriving && !may_lie_flat;
                let is_due = only_helps || self.max_height == Some(needed);
                candidates.push(Candidate { node, growth: width - arriving, later_relief: 0.0, is_due });
            }
        }
        let known_from = if self.max_height.is_some() { level } else { 0 };
        if is_done || self.dead_ends.get(&state).is_some_and(|&from| from <= known_from) {
            return Ok(is_done);
        }
        let mut relief = 0.0;
        for candidate in candidates.iter_mut().rev() {
            candidate.later_relief = relief;
            relief += (-candidate.growth).max(0.0);
        }
        let found = self.fill(level, &candidates, passing, someone_waits, clock)?;
        if !found && self.dead_ends.len() < MOST_DEAD_ENDS {
            self.dead_ends.insert(state, known_from);
        }
        Ok(found)
    }

    /// Tries every subset of `candidates` on the level, which has `width` so far.
    fn fill(
        &mut self,
        level: usize,
        candidates: &[Candidate],
        width: f64,
        may_end: bool,
        clock: &Deadline,
    ) -> Result<bool, Exhausted> {
        self.spend(1 + candidates.len() as u64, clock)?;
        for (index, candidate) in candidates.iter().enumerate() {
            let grown = width + candidate.growth;
            if grown - candidate.later_relief <= self.max_width && self.can_join(candidate.node, level) {
                self.levels[candidate.node] = level;
                if self.fill(level, &candidates[index + 1..], grown, true, clock)? {
                    return Ok(true);
                }
                self.levels[candidate.node] = UNPLACED;
            }
            if candidate.is_due || width - candidate.later_relief > self.max_width {
                return Ok(false);
            }
        }
        Ok(may_end && width <= self.max_width && self.start_level(level + 1, clock)?)
    }

    fn spend(&mut self, steps: u64, clock: &Deadline) -> Result<(), Exhausted> {
        let reading_is_due = self.steps_left % STEPS_BETWEEN_CLOCK_READINGS < steps;
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Exhausted)?;
        if reading_is_due && clock.is_up() { Err(Exhausted) } else { Ok(()) }
    }

    fn can_join(&self, node: DagNode, level: usize) -> bool {
        let allows = |arc: &Arc| match self.levels[arc.other(node)] {
            UNPLACED => !self.must_follow(node, arc),
            other => other < level || arc.min_length == 0,
        };
        self.twins[node].is_none_or(|twin| self.levels[twin] != UNPLACED) && self.arcs(node).all(allows)
    }

    fn must_follow(&self, node: DagNode, arc: &Arc) -> bool {
        arc.head == node && !(self.reversible && arc.is_edge)
    }

    fn arcs(&self, node: DagNode) -> impl Iterator<Item = &'a Arc> + use<'a> {
        let dag = self.dag;
        dag.incident(node).iter().map(|&arc| &dag.arcs[arc])
    }
}

/// Narrows a layering towards `enough`, as far as a sweep of so many `steps` gets.
pub fn narrow_further(dag: &Indexed, mut best: Levels, enough: f64, max_height: Option<usize>, steps: u64) -> Levels {
    let mut sweep = is_searchable(dag).then(|| Sweep::new(dag, max_height, false, steps));
    while let Some(sweep) = sweep.as_mut().filter(|_| width(dag, &best) > enough + TOLERANCE)
        && let Verdict::Found(narrower) = sweep.find(width(dag, &best) - LEAST_GAIN, &Deadline::NEVER)
    {
        best = narrower;
    }
    best
}

/// No layering without needless empty levels has more.
pub fn levels_enough(dag: &Indexed) -> usize {
    let longest_arc = |node| dag.incident(node).iter().map(|&arc| dag.arcs[arc].min_length).fold(1, usize::max);
    dag.nodes().map(longest_arc).sum()
}

pub fn is_searchable(dag: &Indexed) -> bool {
    levels_enough(dag) <= MOST_LEVELS_SEARCHED && dag.arcs.len() <= MOST_ARCS_SEARCHED
}

/// For each node, the last one before it with the same width and the same arcs.
fn twins(dag: &Indexed) -> PerNode<Option<DagNode>> {
    let mut latest = FxHashMap::default();
    let mut twins = dag.per_node(None);
    for &node in &dag.order {
        let describe =
            |arc: &Arc| (arc.other(node), arc.head == node, arc.min_length, arc.is_edge, arc.width.to_bits());
        let mut arcs: Vec<_> = dag.incoming(node).chain(dag.outgoing(node)).map(describe).collect();
        arcs.order();
        twins[node] = latest.insert((dag.widths[node].to_bits(), arcs), node);
    }
    twins
}
