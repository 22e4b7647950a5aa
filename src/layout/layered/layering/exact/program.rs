//! The linear relaxation of WHS-Layering, the integer program of Healy and Nikolov (2002), section 3.1.
//!
//! Departure: a variable says "this node lies on this level or higher", where the paper's says "on this level". The
//! one is a running sum of the other, so the polytope is the same, but a direction constraint has two terms, and
//! branching on a variable halves a window.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

use super::windows::Windows;
use crate::layout::layered::layering::dag::{DagNode, Indexed, PerNode};
use crate::layout::layered::layering::longest_path::least_height;
use crate::support::sorting::Sorting;

/// A linear expression that is to be at most 0.
#[derive(Clone, Default)]
pub struct Row {
    terms: Vec<(Variable, f64)>,
    constant: f64,
}

impl Row {
    pub fn constant(constant: f64) -> Self {
        Self { terms: Vec::new(), constant }
    }

    /// Each variable once, and the right-hand side.
    pub fn into_parts(mut self) -> (Vec<(Variable, f64)>, f64) {
        self.terms.order_by_key(|term| term.0.idx());
        let same_variable = self.terms.chunk_by(|a, b| a.0 == b.0);
        let sums = same_variable.map(|terms| (terms[0].0, terms.iter().map(|term| term.1).sum::<f64>()));
        (sums.filter(|term| term.1.abs() > 1e-9).collect(), -self.constant)
    }
}

pub struct Program {
    pub windows: Windows,
    /// For each node, a variable for each level of its window but the last.
    variables: PerNode<Vec<Variable>>,
    /// The span is the objective plus this.
    pub offset: f64,
}

impl Program {
    pub fn new(dag: &Indexed, windows: Windows, max_width: f64) -> (Self, Problem) {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut program = Self { windows, variables: PerNode::default(), offset: 0.0 };
        for node in dag.nodes() {
            let pull = dag.outgoing(node).map(|arc| arc.weight).sum::<f64>()
                - dag.incoming(node).map(|arc| arc.weight).sum::<f64>();
            program.offset -= pull * program.windows.last[node] as f64;
            program.variables.push(program.undecided(node).map(|_| problem.add_var(pull, (0.0, 1.0))).collect());
        }
        let mut rows = program.direction_rows(dag);
        let height = program.windows.last.iter().max().map_or(0, |last| last + 1);
        for level in (0..height).filter(|_| max_width.is_finite()) {
            let capacity = program.capacity_row(dag, level, max_width, &mut problem, &mut rows);
            rows.push(capacity);
        }
        // The fixing constraints rule out copies of a layering that are shifted, or split by an empty level.
        let has_long_arcs = dag.arcs.iter().any(|arc| arc.min_length > 1);
        let filled = if has_long_arcs { 1 } else { least_height(dag) as i64 };
        for level in 0..filled {
            let mut row = Row::constant(1.0);
            dag.nodes().for_each(|node| program.add_on(&mut row, node, level, -1.0));
            rows.push(row);
        }
        for (terms, most) in rows.into_iter().map(Row::into_parts) {
            problem.add_constraint(terms, ComparisonOp::Le, most);
        }
        (program, problem)
    }

    fn direction_rows(&self, dag: &Indexed) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut implies = |(node, level), (other, other_level): (DagNode, i64)| {
            if other_level < self.windows.last[other] {
                let mut row = Row::default();
                self.add_by(&mut row, node, level, 1.0);
                self.add_by(&mut row, other, other_level, -1.0);
                rows.push(row);
            }
        };
        for node in dag.nodes() {
            for level in self.undecided(node) {
                implies((node, level), (node, level + 1));
                dag.incoming(node).for_each(|arc| implies((node, level), (arc.tail, level - arc.min_length as i64)));
            }
        }
        rows
    }

    fn capacity_row(
        &self,
        dag: &Indexed,
        level: i64,
        max_width: f64,
        problem: &mut Problem,
        rows: &mut Vec<Row>,
    ) -> Row {
        let mut capacity = Row::constant(-max_width);
        dag.nodes().for_each(|node| self.add_on(&mut capacity, node, level, dag.widths[node]));
        for arc in dag.arcs.iter().filter(|arc| arc.passing_width() > 0.0) {
            let add_passing = |row: &mut Row, factor: f64| {
                self.add_by(row, arc.tail, level - 1, factor);
                self.add_by(row, arc.head, level, -factor);
            };
            if arc.min_length > 0 {
                add_passing(&mut capacity, arc.width);
            } else {
                // That difference is -1 where the edge lies flat, so a variable stands for its positive part.
                let passes = problem.add_var(0.0, (0.0, 1.0));
                let mut row = Row { terms: vec![(passes, -1.0)], constant: 0.0 };
                add_passing(&mut row, 1.0);
                rows.push(row);
                capacity.terms.push((passes, arc.width));
            }
        }
        capacity
    }

    /// The levels for which the node has a variable.
    pub fn undecided(&self, node: DagNode) -> std::ops::Range<i64> {
        self.windows.first[node]..self.windows.last[node]
    }

    pub fn variable(&self, node: DagNode, level: i64) -> Option<Variable> {
        let index = usize::try_from(level - self.windows.first[node]).ok()?;
        self.variables[node].get(index).copied()
    }

    /// Adds `factor` if the node is placed by `level`: on it or higher.
    pub fn add_by(&self, row: &mut Row, node: DagNode, level: i64, factor: f64) {
        match self.variable(node, level) {
            Some(variable) => row.terms.push((variable, factor)),
            None if level >= self.windows.last[node] => row.constant += factor,
            None => {}
        }
    }

    /// Adds `factor` if the node lies on `level`.
    pub fn add_on(&self, row: &mut Row, node: DagNode, level: i64, factor: f64) {
        self.add_by(row, node, level, factor);
        self.add_by(row, node, level - 1, -factor);
    }

    /// The share of the node that a solution puts on `level` or higher.
    pub fn share_by(&self, solution: &Solution, node: DagNode, level: i64) -> f64 {
        let settled = f64::from(level >= self.windows.last[node]);
        self.variable(node, level).map_or(settled, |variable| solution.var_value(variable))
    }
}
