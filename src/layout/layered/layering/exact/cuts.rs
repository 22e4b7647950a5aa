//! The two families of cutting planes of Healy and Nikolov (2002), section 3.2.
//!
//! For two nodes, the second may lie on the level of the first, or one, two, or at least three levels below it. Where
//! such a pattern forces a level past the width bound, a fixed-gap inequality (6) forbids it; where all patterns from
//! some gap on do, a relative-ordering inequality (7) forbids them together.
//!
//! Departures: a pattern is judged by `LevelBound`, which finds all that the paper's scan finds and more; only when a
//! solution first leans on it; and for related nodes as well as independent ones.

use std::ops::RangeInclusive;

use microlp::Solution;
use rustc_hash::FxHashMap;

use super::Deadline;
use super::level_bound::LevelBound;
use super::program::{Program, Row};
use super::windows::{FAR, Windows};
use crate::layout::layered::layering::dag::{DagNode, Indexed, PerNode};
use crate::support::sorting::Sorting;

/// The last pattern, which stands for this gap and all larger ones.
pub const WIDE_GAP: i64 = 3;
/// A cut that is violated by less does not repay a row.
const LEAST_VIOLATION: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub upper: DagNode,
    pub lower: DagNode,
    pub level: i64,
    pub family: Family,
}

#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// With `upper` on `level`, `lower` lies at none of these gaps.
    FixedGap(Gaps),
    /// With `upper` on `level` or higher, `lower` lies higher than `level` plus this gap.
    RelativeOrder(i64),
}

impl Cut {
    /// The terms, and the most that they may add up to.
    pub fn terms(&self) -> (Vec<Term>, f64) {
        let by = |node, level, factor| Term { node, level, factor };
        let on = |node, level| [by(node, level, 1.0), by(node, level - 1, -1.0)];
        match self.family {
            Family::FixedGap(gaps) => {
                let lower = forbidden(gaps).flat_map(|gap| on(self.lower, self.level + gap));
                (lower.chain(on(self.upper, self.level)).collect(), 1.0)
            }
            Family::RelativeOrder(gap) => {
                (vec![by(self.upper, self.level, 1.0), by(self.lower, self.level + gap - 1, -1.0)], 0.0)
            }
        }
    }

    pub fn is_violated(&self, program: &Program, solution: &Solution) -> bool {
        let (terms, most) = self.terms();
        let sum: f64 = terms.iter().map(|term| term.factor * program.share_by(solution, term.node, term.level)).sum();
        sum > most + LEAST_VIOLATION
    }

    pub fn row(&self, program: &Program) -> Row {
        let (terms, most) = self.terms();
        let mut row = Row::constant(-most);
        terms.into_iter().for_each(|term| program.add_by(&mut row, term.node, term.level, term.factor));
        row
    }
}

/// Counts `factor` if the node lies on the level or higher.
pub struct Term {
    pub node: DagNode,
    pub level: i64,
    pub factor: f64,
}

/// For each gap below `WIDE_GAP`, whether it is forbidden.
type Gaps = [bool; 3];

fn forbidden(gaps: Gaps) -> impl Iterator<Item = i64> {
    (0..WIDE_GAP).zip(gaps).filter_map(|(gap, is_forbidden)| is_forbidden.then_some(gap))
}

pub struct Separator<'a> {
    dag: &'a Indexed<'a>,
    max_width: f64,
    bound: LevelBound,
    open: Windows,
    /// The paper's c-list, filled as it is asked.
    verdicts: FxHashMap<(DagNode, DagNode, i64), bool>,
}

impl<'a> Separator<'a> {
    pub fn new(dag: &'a Indexed<'a>, max_width: f64) -> Self {
        Self { dag, max_width, bound: LevelBound::new(dag), open: Windows::open(dag), verdicts: FxHashMap::default() }
    }

    /// The most violated cut of each pair of nodes, worst first.
    pub fn violated(&mut self, program: &Program, solution: &Solution, clock: &Deadline) -> Vec<Cut> {
        let share_by = |node, level| program.share_by(solution, node, level);
        let is_split = |node| program.undecided(node).any(|level| (0.01..0.99).contains(&share_by(node, level)));
        let split: PerNode<bool> = self.dag.nodes().map(is_split).collect();
        let mut found = Vec::new();
        for upper in self.dag.nodes().take_while(|_| !clock.is_up()) {
            let window = program.windows.first[upper]..=program.windows.last[upper];
            let held: Vec<i64> =
                window.filter(|&level| share_by(upper, level) > share_by(upper, level - 1) + 0.01).collect();
            for lower in self.dag.nodes().filter(|&lower| lower != upper && (split[upper] || split[lower])) {
                let cuts = held.iter().flat_map(|&level| self.cuts_at(upper, lower, level, &share_by)).flatten();
                found.extend(cuts.max_by(|a, b| a.0.total_cmp(&b.0)));
            }
        }
        found.order_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().map(|(_, cut)| cut).collect()
    }

    /// The cut of each family for two nodes and a level, with its violation, if the shares violate it.
    pub fn cuts_at(
        &mut self,
        upper: DagNode,
        lower: DagNode,
        level: i64,
        share_by: &impl Fn(DagNode, i64) -> f64,
    ) -> [Option<(f64, Cut)>; 2] {
        let cut = |family| Cut { upper, lower, level, family };
        let share_on = |node, level| share_by(node, level) - share_by(node, level - 1);

        let disorder = |gap: i64| share_by(upper, level) - share_by(lower, level + gap - 1);
        let mut relative_order = None;
        if disorder(0) > LEAST_VIOLATION {
            let least_gap = (0..=WIDE_GAP).rev().take_while(|&gap| self.is_too_wide(upper, lower, gap)).last();
            relative_order = least_gap.map(|gap| (disorder(gap), cut(Family::RelativeOrder(gap))));
        }

        let overlap =
            |gaps| share_on(upper, level) + forbidden(gaps).map(|gap| share_on(lower, level + gap)).sum::<f64>() - 1.0;
        let fixed_gap = (overlap([true; 3]) > LEAST_VIOLATION).then(|| {
            let gaps = [0, 1, 2].map(|gap| self.is_too_wide(upper, lower, gap));
            (overlap(gaps), cut(Family::FixedGap(gaps)))
        });
        [relative_order, fixed_gap].map(|cut| cut.filter(|cut| cut.0 > LEAST_VIOLATION))
    }

    /// The paper's `IsInfeasible`: looks at the levels of both nodes, and at those next to them.
    fn is_too_wide(&mut self, upper: DagNode, lower: DagNode, gap: i64) -> bool {
        *self.verdicts.entry((upper, lower, gap)).or_insert_with(|| {
            let mut crowds = |ranges: [(DagNode, RangeInclusive<i64>); 2], mut levels: RangeInclusive<i64>| {
                let windows = self.open.confined(self.dag, &ranges);
                windows.is_none_or(|windows| levels.any(|level| self.bound.exceeds(&windows, level, self.max_width)))
            };
            if gap < WIDE_GAP {
                crowds([(upper, 0..=0), (lower, gap..=gap)], -1..=gap + 1)
            } else {
                crowds([(upper, 0..=0), (lower, gap..=FAR)], -1..=1)
                    || crowds([(upper, -FAR..=-gap), (lower, 0..=0)], -1..=1)
            }
        })
    }
}
