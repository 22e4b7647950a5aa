//! List scheduling from the bottom up, which Coffman-Graham, MinWidth and StretchWidth share. Each brings its own
//! priorities, and decides when a level is full.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::dag::{DagNode, Indexed, Levels, PerNode};
use super::longest_path::upside_down;

pub(super) struct Schedule<'a> {
    dag: &'a Indexed<'a>,
    priorities: &'a PerNode<usize>,
    /// From the bottom. Until a node is placed, the lowest level that its placed successors allow.
    levels: Levels,
    unplaced_successors: PerNode<usize>,
    /// Nodes that may go on the current level.
    ready: BinaryHeap<(usize, Reverse<DagNode>)>,
    /// Nodes that only wait for a higher level.
    waiting: BinaryHeap<Reverse<(usize, DagNode)>>,
    level: usize,
}

impl<'a> Schedule<'a> {
    /// The highest priority goes first, and among equals the node written first.
    pub fn new(dag: &'a Indexed<'a>, priorities: &'a PerNode<usize>) -> Self {
        let unplaced_successors: PerNode<usize> = dag.nodes().map(|node| dag.outgoing(node).len()).collect();
        let sinks = dag.nodes().filter(|&node| unplaced_successors[node] == 0);
        let ready = sinks.map(|node| (priorities[node], Reverse(node))).collect();
        let (levels, waiting) = (dag.per_node(0), BinaryHeap::new());
        Self { dag, priorities, levels, unplaced_successors, ready, waiting, level: 0 }
    }

    /// The next node for the current level.
    pub fn candidate(&self) -> Option<DagNode> {
        self.ready.peek().map(|&(_, Reverse(node))| node)
    }

    pub fn place_candidate(&mut self) {
        let Some((_, Reverse(node))) = self.ready.pop() else { return };
        self.levels[node] = self.level;
        for arc in self.dag.incoming(node) {
            let tail = arc.tail;
            self.levels[tail] = self.levels[tail].max(self.level.saturating_add(arc.min_length));
            self.unplaced_successors[tail] -= 1;
            if self.unplaced_successors[tail] == 0 {
                self.waiting.push(Reverse((self.levels[tail], arc.tail)));
            }
        }
        self.admit();
    }

    /// Starts the next level that any node can go on.
    pub fn go_up(&mut self) {
        self.level = match self.waiting.peek() {
            Some(&Reverse((level, _))) if self.ready.is_empty() => level,
            _ => self.level.saturating_add(1),
        };
        self.admit();
    }

    fn admit(&mut self) {
        while let Some(&Reverse((level, node))) = self.waiting.peek()
            && level <= self.level
        {
            self.waiting.pop();
            self.ready.push((self.priorities[node], Reverse(node)));
        }
    }

    pub fn is_done(&self) -> bool {
        self.ready.is_empty() && self.waiting.is_empty()
    }

    pub fn into_levels(self) -> Levels {
        upside_down(self.levels)
    }
}
