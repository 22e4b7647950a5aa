//! The least width that one level can have, given what is known about where the nodes lie.
//!
//! Each node is above the level, on it or below it, and pays its width if on it; an edge pays if its ends are on
//! opposite sides. The cheapest choice that respects the arcs is a minimum cut, in a network with two vertices for
//! each node: "lies above" and "lies above or on". This is the exact form of the case analysis in Example 1 of Healy
//! and Nikolov (2002). A query costs the arcs times the augmenting paths, about one for each object on the level.

use super::windows::Windows;
use crate::layout::layered::layering::dag::{DagNode, Indexed};
use crate::layout::layered::layering::measure::TOLERANCE;
use crate::support::index::Id;

const UNSEEN: usize = usize::MAX;
const SOURCE: usize = usize::MAX - 1;

pub struct LevelBound {
    /// The residual arcs that leave each vertex. Arc `a ^ 1` is the reverse of arc `a`.
    leaving: Vec<Vec<usize>>,
    targets: Vec<usize>,
    capacities: Vec<f64>,
    residues: Vec<f64>,
    reached_by: Vec<usize>,
    queue: Vec<usize>,
}

impl LevelBound {
    pub fn new(dag: &Indexed) -> Self {
        let (above, above_or_on) = (|node: DagNode| 2 * node.index(), |node: DagNode| 2 * node.index() + 1);
        let mut leaving = vec![Vec::new(); 2 * dag.len()];
        let (mut targets, mut capacities) = (Vec::new(), Vec::new());
        // `price` is due when `first` holds and `second` does not; `converse` in the opposite case.
        let mut join = |first: usize, second: usize, price: f64, converse: f64| {
            leaving[first].push(targets.len());
            leaving[second].push(targets.len() + 1);
            targets.extend([second, first]);
            capacities.extend([price, converse]);
        };
        for node in dag.nodes() {
            join(above_or_on(node), above(node), dag.widths[node], f64::INFINITY);
        }
        for arc in dag.arcs {
            let converse = if arc.min_length > 0 { f64::INFINITY } else { 0.0 };
            join(above(arc.tail), above_or_on(arc.head), arc.passing_width(), converse);
            if arc.min_length == 0 {
                join(above(arc.head), above(arc.tail), f64::INFINITY, 0.0);
                join(above_or_on(arc.head), above_or_on(arc.tail), f64::INFINITY, 0.0);
            }
        }
        Self { leaving, targets, capacities, residues: Vec::new(), reached_by: Vec::new(), queue: Vec::new() }
    }

    pub fn exceeds(&mut self, windows: &Windows, level: i64, limit: f64) -> bool {
        self.least_width(windows, level, limit) > limit + TOLERANCE
    }

    /// Stops counting once past `limit`.
    pub fn least_width(&mut self, windows: &Windows, level: i64, limit: f64) -> f64 {
        self.residues.clone_from(&self.capacities);
        let mut width = 0.0;
        while width <= limit + TOLERANCE
            && width.is_finite()
            && let Some(sink) = self.find_path(windows, level)
        {
            let last = Some(self.reached_by[sink]);
            let before = |arc: &usize| Some(self.reached_by[self.targets[arc ^ 1]]).filter(|&arc| arc != SOURCE);
            let path = std::iter::successors(last, before);
            let flow = path.clone().map(|arc| self.residues[arc]).fold(f64::INFINITY, f64::min);
            for arc in path {
                self.residues[arc] -= flow;
                self.residues[arc ^ 1] += flow;
            }
            width += flow;
        }
        width
    }

    /// From a vertex known to hold to one known not to, which is returned.
    fn find_path(&mut self, windows: &Windows, level: i64) -> Option<usize> {
        let threshold = |vertex: usize| level + (vertex % 2) as i64;
        self.reached_by.clear();
        self.reached_by.resize(self.leaving.len(), UNSEEN);
        self.queue.clear();
        self.queue.extend(
            (0..self.leaving.len()).filter(|&vertex| windows.last[DagNode::new(vertex / 2)] < threshold(vertex)),
        );
        self.queue.iter().for_each(|&vertex| self.reached_by[vertex] = SOURCE);
        let mut next = 0;
        while let Some(&vertex) = self.queue.get(next) {
            next += 1;
            for &arc in &self.leaving[vertex] {
                let target = self.targets[arc];
                if self.reached_by[target] == UNSEEN && self.residues[arc] > TOLERANCE {
                    self.reached_by[target] = arc;
                    if windows.first[DagNode::new(target / 2)] >= threshold(target) {
                        return Some(target);
                    }
                    self.queue.push(target);
                }
            }
        }
        None
    }
}
