//! A layering whose nodes can be moved, with its measures kept current. Promotion, the ants and annealing work on it.
//!
//! A step costs the node's degree. It is Algorithm 5 of Andreev, Healy and Nikolov for a move of one level, derived
//! anew so that it also holds for flat edges.

use super::dag::{Arc, DagNode, Indexed, Levels, PerNode};
use super::measure::{TOLERANCE, height, level_widths, weighted_span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    Up,
    Down,
}

impl Way {
    pub fn opposite(self) -> Self {
        if self == Self::Up { Self::Down } else { Self::Up }
    }
}

/// Whether a level without nodes counts. It need not while it is only room to move in, which `close_gaps` takes out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EmptyLevels {
    Count,
    Ignore,
}

/// Sums over the levels that count.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    pub levels: i32,
    pub width: f64,
    /// Levels wider than the limit.
    pub overfull: i32,
    /// By how much they are.
    pub excess: f64,
    pub span: f64,
}

#[derive(Clone)]
pub(super) struct Board<'a> {
    dag: &'a Indexed<'a>,
    pub levels: Levels,
    pub totals: Totals,
    /// Arcs looked at so far.
    pub work: u64,
    widths: Vec<f64>,
    counts: Vec<u32>,
    limit: f64,
    empty_levels: EmptyLevels,
    /// The steps since the last `keep`.
    trail: Vec<(DagNode, Way)>,
    in_group: PerNode<bool>,
}

impl<'a> Board<'a> {
    /// `frame` is the number of levels that nodes may use.
    pub fn new(dag: &'a Indexed<'a>, levels: Levels, frame: usize, empty_levels: EmptyLevels) -> Self {
        let mut widths = level_widths(dag.widths, dag.arcs, &levels);
        widths.resize(frame.max(widths.len()), 0.0);
        let mut counts = vec![0; widths.len()];
        levels.iter().for_each(|&level| counts[level] += 1);
        let totals = Totals { span: weighted_span(dag.arcs, &levels), ..Totals::default() };
        let (trail, in_group) = (Vec::new(), dag.per_node(false));
        let mut board =
            Self { dag, levels, totals, work: 0, widths, counts, limit: 0.0, empty_levels, trail, in_group };
        board.set_limit(f64::INFINITY);
        board
    }

    pub fn frame(&self) -> usize {
        self.widths.len()
    }

    pub fn set_limit(&mut self, limit: f64) {
        self.limit = limit;
        self.totals = Totals { span: self.totals.span, ..Totals::default() };
        (0..self.widths.len()).for_each(|level| self.tally(level, 1));
        self.work += self.widths.len() as u64;
    }

    fn tally(&mut self, level: usize, sign: i32) {
        if self.counts[level] > 0 || self.empty_levels == EmptyLevels::Count {
            let width = self.widths[level];
            self.totals.levels += sign;
            self.totals.width += f64::from(sign) * width;
            if width > self.limit + TOLERANCE {
                self.totals.overfull += sign;
                self.totals.excess += f64::from(sign) * (width - self.limit);
            }
        }
    }

    /// Moves one node by one level, whatever its arcs ask.
    pub fn step(&mut self, node: DagNode, way: Way) {
        let from = self.levels[node];
        let (to, sign) = if way == Way::Down { (from + 1, 1) } else { (from - 1, -1) };
        let (mut behind, mut ahead) = (0.0, 0.0);
        let incident = self.dag.incident(node);
        for &arc in incident {
            let arc = &self.dag.arcs[arc];
            let lead = (self.levels[arc.other(node)] as i64 - from as i64) * sign;
            behind += if lead < 0 { arc.passing_width() } else { 0.0 };
            ahead += if lead > 1 { arc.passing_width() } else { 0.0 };
            self.totals.span += if lead > 0 { -arc.weight } else { arc.weight };
        }
        self.work += 2 + incident.len() as u64;
        self.levels[node] = to;
        let width = self.dag.widths[node];
        self.tally(from, -1);
        self.tally(to, -1);
        self.widths[from] += behind - width;
        self.widths[to] += width - ahead;
        self.counts[from] -= 1;
        self.counts[to] += 1;
        self.tally(from, 1);
        self.tally(to, 1);
    }

    /// Moves a node by one level, and with it every node that it runs into, and those tight behind it that `follows`
    /// picks. Does nothing, and returns false, if more than `most` would move or one would leave the frame.
    pub fn push(&mut self, node: DagNode, way: Way, most: usize, mut follows: impl FnMut() -> bool) -> bool {
        let rim = if way == Way::Up { 0 } else { self.frame() - 1 };
        let first = self.trail.len();
        self.trail.push((node, way));
        self.in_group[node] = true;
        let mut next = first;
        while let Some(&(member, _)) = self.trail.get(next) {
            if self.levels[member] == rim || self.trail.len() - first > most {
                break;
            }
            next += 1;
            self.work += self.dag.incident(member).len() as u64;
            for &arc in self.dag.incident(member) {
                let arc = &self.dag.arcs[arc];
                let other = arc.other(member);
                let is_ahead = (arc.tail == member) == (way == Way::Down);
                if self.is_tight(arc) && !self.in_group[other] && (is_ahead || follows()) {
                    self.in_group[other] = true;
                    self.trail.push((other, way));
                }
            }
        }
        self.work += 1;
        self.trail[first..].iter().for_each(|&(member, _)| self.in_group[member] = false);
        if next < self.trail.len() {
            self.trail.truncate(first);
            return false;
        }
        (first..next).for_each(|index| self.step(self.trail[index].0, way));
        true
    }

    fn is_tight(&self, arc: &Arc) -> bool {
        self.levels[arc.head] - self.levels[arc.tail] == arc.min_length
    }

    /// Makes the pushes so far final.
    pub fn keep(&mut self) {
        self.trail.clear();
    }

    /// Takes back the pushes since the last `keep`.
    pub fn undo(&mut self) {
        while let Some((node, way)) = self.trail.pop() {
            self.step(node, way.opposite());
        }
    }
}

/// Takes out the empty levels that no minimum length needs, which widens nothing.
pub fn close_gaps(dag: &Indexed, levels: &Levels) -> Levels {
    let mut needed_until = vec![0; height(levels)];
    for &level in levels.iter() {
        needed_until[level] = level + 1;
    }
    for arc in dag.arcs.iter().filter(|arc| arc.min_length > 1) {
        let top = levels[arc.tail].min(levels[arc.head]);
        needed_until[top] = needed_until[top].max(top + arc.min_length);
    }
    let (mut reach, mut kept) = (0, 0usize);
    let renumber = |(level, &until): (usize, &usize)| {
        reach = until.max(reach);
        kept += usize::from(level < reach);
        kept.saturating_sub(1)
    };
    let renumbered: Vec<usize> = (0..).zip(&needed_until).map(renumber).collect();
    levels.iter().map(|&level| renumbered[level]).collect()
}

/// Spreads a layering over a taller `frame`, with the new levels evenly between and around the old ones.
pub(super) fn stretch(levels: &Levels, frame: usize) -> Levels {
    let old = height(levels);
    levels.iter().map(|&level| (2 * level + 1) * frame.max(old) / (2 * old)).collect()
}
