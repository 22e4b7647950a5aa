//! The plain weighted DAG that every layering method is given.

/// Rank sets are already merged and cycles reversed. It may be empty or unconnected, and have parallel arcs.
#[derive(Clone, Debug, Default)]
pub struct Dag {
    /// Of each node, in the unit of `Options::max_width`.
    pub widths: Vec<f64>,
    pub arcs: Vec<Arc>,
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub tail: u32,
    pub head: u32,
    /// The head lies at least this many levels below the tail; may be 0.
    pub min_length: u32,
    /// The cost of each level spanned; may be 0 or fractional.
    pub weight: f64,
    /// The room taken on each level passed.
    pub width: f64,
    /// False for an arc that only states a constraint: it makes no dummies and is never reversed.
    pub is_edge: bool,
}

impl Dag {
    /// A copy in which no arc points up.
    pub(super) fn oriented(dag: &Indexed, levels: &[u32]) -> Self {
        let level = |node: u32| levels[node as usize];
        let turn = |&arc: &Arc| match level(arc.tail) > level(arc.head) {
            true => Arc { tail: arc.head, head: arc.tail, ..arc },
            false => arc,
        };
        Self { widths: dag.widths.to_vec(), arcs: dag.arcs.iter().map(turn).collect() }
    }
}

impl Arc {
    /// The end that is not `node`.
    pub(super) fn other(&self, node: u32) -> u32 {
        self.tail ^ self.head ^ node
    }

    /// By how much the arc is longer than it must be.
    pub(super) fn slack(&self, levels: &[i64]) -> i64 {
        levels[self.head as usize] - levels[self.tail as usize] - i64::from(self.min_length)
    }

    /// The room taken on each level passed, which is none for a constraint.
    pub(super) fn passing_width(&self) -> f64 {
        if self.is_edge { self.width } else { 0.0 }
    }
}

/// A `Dag` with the arcs of each node at hand.
pub struct Indexed<'a> {
    pub widths: &'a [f64],
    pub arcs: &'a [Arc],
    /// Every node, tails before heads.
    pub order: Vec<u32>,
    /// Node `v` has its incoming arcs from `starts[2 * v]` on, and its outgoing ones from `starts[2 * v + 1]` on.
    starts: Vec<u32>,
    incident: Vec<u32>,
}

impl<'a> Indexed<'a> {
    pub fn new(dag: &'a Dag) -> Self {
        let slots = |arc: &Arc| [2 * arc.head as usize, 2 * arc.tail as usize + 1];
        let mut starts = vec![0; 2 * dag.widths.len() + 1];
        for slot in dag.arcs.iter().flat_map(slots) {
            starts[slot] += 1;
        }
        for slot in 1..starts.len() {
            starts[slot] += starts[slot - 1];
        }
        let mut incident = vec![0; 2 * dag.arcs.len()];
        for (index, arc) in dag.arcs.iter().enumerate().rev() {
            for slot in slots(arc) {
                starts[slot] -= 1;
                incident[starts[slot] as usize] = index as u32;
            }
        }
        let mut indexed = Self { widths: &dag.widths, arcs: &dag.arcs, order: Vec::new(), starts, incident };
        indexed.order = indexed.topological_order();
        indexed
    }

    fn topological_order(&self) -> Vec<u32> {
        let mut waiting: Vec<usize> = self.nodes().map(|node| self.incoming(node).len()).collect();
        let mut order: Vec<u32> = self.nodes().filter(|&node| waiting[node as usize] == 0).collect();
        let mut next = 0;
        while let Some(&node) = order.get(next) {
            next += 1;
            for arc in self.outgoing(node) {
                waiting[arc.head as usize] -= 1;
                if waiting[arc.head as usize] == 0 {
                    order.push(arc.head);
                }
            }
        }
        debug_assert_eq!(order.len(), self.len(), "the arcs form a cycle");
        order
    }

    pub fn len(&self) -> usize {
        self.widths.len()
    }

    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// The mean width of the nodes that have any.
    pub fn mean_width(&self) -> f64 {
        let count = self.widths.iter().filter(|&&width| width > 0.0).count();
        if count == 0 { 1.0 } else { self.widths.iter().sum::<f64>() / count as f64 }
    }

    /// The width of the narrowest node that has any.
    pub fn narrowest_node(&self) -> f64 {
        self.widths.iter().copied().filter(|&width| width > 0.0).reduce(f64::min).unwrap_or(1.0)
    }

    /// The least room that a passing edge takes, if any takes room.
    pub fn narrowest_dummy(&self) -> Option<f64> {
        self.arcs.iter().map(Arc::passing_width).filter(|&width| width > 0.0).reduce(f64::min)
    }

    /// The room that the node's incoming edges take on a level that they all pass.
    pub fn width_in(&self, node: u32) -> f64 {
        self.incoming(node).map(Arc::passing_width).sum()
    }

    pub fn width_out(&self, node: u32) -> f64 {
        self.outgoing(node).map(Arc::passing_width).sum()
    }

    pub fn out_degree(&self, node: u32) -> u32 {
        self.outgoing(node).filter(|arc| arc.is_edge).count() as u32
    }

    /// Nodes and arcs together, which budgets follow.
    pub fn size(&self) -> u64 {
        (self.len() + self.arcs.len()) as u64
    }

    fn slots(&self, first: usize, count: usize) -> &[u32] {
        &self.incident[self.starts[first] as usize..self.starts[first + count] as usize]
    }

    /// The numbers of the node's arcs, the incoming ones first.
    pub fn incident(&self, node: u32) -> &[u32] {
        self.slots(2 * node as usize, 2)
    }

    pub fn incoming(&self, node: u32) -> impl ExactSizeIterator<Item = &'a Arc> + Clone {
        self.slots(2 * node as usize, 1).iter().map(|&arc| &self.arcs[arc as usize])
    }

    pub fn outgoing(&self, node: u32) -> impl ExactSizeIterator<Item = &'a Arc> + Clone {
        self.slots(2 * node as usize + 1, 1).iter().map(|&arc| &self.arcs[arc as usize])
    }
}
