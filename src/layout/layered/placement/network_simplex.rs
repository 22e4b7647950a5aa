//! The exact minimum of a weighted sum of distances on a line, under separation constraints.
//!
//! This is the coordinate problem of Gansner, Koutsofios, North and Vo (1993), without their auxiliary node for each
//! edge: it is solved as its dual, a circulation of least cost, by network simplex with block pricing and a strongly
//! feasible tree (Ahuja, Magnanti and Orlin, "Network Flows", chapter 11). The potentials are the positions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::support::disjoint::DisjointSets;
use crate::support::index::{Id, IndexVec, define_id};
use crate::support::lists::Lists;

define_id!(
    /// A position to be found.
    Variable
);

const NONE: Variable = Variable(u32::MAX);
const UNBOUNDED: i64 = i64::MAX / 4;

/// Its strain is `x[to] - x[from] - rest`. At a minimum it is 0 or less while the flow can gain, and 0 or more while it
/// can lose.
#[derive(Clone, Copy)]
struct Arc {
    from: Variable,
    to: Variable,
    rest: i64,
    /// What the flow may still gain, and lose.
    room: [i64; 2],
}

#[derive(Clone, Copy)]
struct TreeNode {
    parent: Variable,
    arc: u32,
    size: u32,
    first_child: Variable,
    next: Variable,
    previous: Variable,
}

pub struct System {
    arcs: Vec<Arc>,
    tree: IndexVec<Variable, TreeNode>,
    /// The last variable is a wall left of all others, and the root of the tree.
    x: IndexVec<Variable, i64>,
    next_priced: usize,
}

impl System {
    pub fn new(variables: usize) -> Self {
        Self { arcs: Vec::new(), tree: IndexVec::default(), x: IndexVec::filled(0, variables + 1), next_priced: 0 }
    }

    /// `x[to] - x[from]` is at least `length`. These constraints must not form a cycle.
    pub fn separate(&mut self, from: Variable, to: Variable, length: i64) {
        self.arcs.push(Arc { from, to, rest: length, room: [0, UNBOUNDED] });
    }

    /// Each unit by which `x[to] - x[from]` differs from `rest` costs `weight`, which is positive.
    pub fn align(&mut self, from: Variable, to: Variable, rest: i64, weight: i64) {
        self.arcs.push(Arc { from, to, rest, room: [weight; 2] });
    }

    /// Each unit by which `x[to] - x[from]` exceeds `length` costs `weight`.
    pub fn limit(&mut self, from: Variable, to: Variable, length: i64, weight: i64) {
        self.arcs.push(Arc { from, to, rest: length, room: [weight, 0] });
    }

    /// Finds a minimum; `None` if `budget` steps did not suffice. Arcs may be added between two calls.
    pub fn solve(&mut self, budget: usize) -> Option<()> {
        if self.tree.is_empty() {
            self.plant();
        }
        let mut steps = 0;
        while let Some((arc, gains)) = self.price(&mut steps) {
            steps += self.pivot(arc, gains);
            if steps > budget {
                return None;
            }
        }
        Some(())
    }

    /// Of all minima in which the `anchors` stay, the one halfway between the leftmost and the rightmost. It treats
    /// mirror images alike. The flow tells which arcs may not grow or shrink, so each extreme is a shortest path search.
    pub fn central_solution(&self, anchors: &[Variable]) -> IndexVec<Variable, f64> {
        let (root, mut bounds) = (self.root(), Vec::with_capacity(2 * self.arcs.len()));
        for arc in self.arcs.iter().filter(|arc| arc.from != root) {
            let strain = self.x[arc.to] - self.x[arc.from] - arc.rest;
            bounds.extend((arc.room[0] > 0).then_some((arc.from, arc.to, -strain)));
            bounds.extend((arc.room[1] > 0).then_some((arc.to, arc.from, strain)));
        }
        let [right, left] = [false, true].map(|reversed| {
            let pairs = bounds.iter().map(|&(a, b, play)| if reversed { (b, (a, play)) } else { (a, (b, play)) });
            distances(&Lists::new(self.x.len(), pairs), anchors)
        });
        let shift = |variable| {
            if right[variable].max(left[variable]) < UNBOUNDED { right[variable] - left[variable] } else { 0 }
        };
        self.x.entries().map(|(variable, &x)| x as f64 + shift(variable) as f64 / 2.0).collect()
    }

    fn root(&self) -> Variable {
        Variable::new(self.x.len() - 1)
    }

    /// A first tree of the heaviest alignments, which are the likeliest to hold in the end.
    fn plant(&mut self) {
        let root = self.root();
        let leaf = TreeNode { parent: NONE, arc: u32::MAX, size: 1, first_child: NONE, next: NONE, previous: NONE };
        self.tree = IndexVec::filled(leaf, self.x.len());
        let mut chosen: Vec<usize> =
            (0..self.arcs.len()).filter(|&arc| self.arcs[arc].room.iter().all(|&room| room > 0)).collect();
        chosen.sort_by_key(|&arc| -self.arcs[arc].room[0]);
        let mut sets = DisjointSets::new(self.x.len());
        chosen.retain(|&arc| {
            let [from, to] = [self.arcs[arc].from, self.arcs[arc].to].map(|end| sets.find(end.index()));
            sets.join(from, to);
            from != to
        });
        for variable in (0..root.index()).filter(|&variable| sets.find(variable) == variable) {
            chosen.push(self.arcs.len());
            self.separate(root, Variable::new(variable), 0);
        }
        let ends = chosen.iter().flat_map(|&arc| [self.arcs[arc].from, self.arcs[arc].to].map(|end| (end, arc)));
        let incident = Lists::new(self.x.len(), ends);
        let mut reached = vec![root];
        for next in 0..self.x.len() {
            let node = reached[next];
            for &index in &incident[node] {
                let arc = self.arcs[index];
                if index as u32 != self.tree[node].arc {
                    let child = if arc.from == node { arc.to } else { arc.from };
                    self.x[child] = self.x[node] + if arc.to == child { arc.rest } else { -arc.rest };
                    self.attach(child, node, index as u32);
                    reached.push(child);
                }
            }
        }
        for &node in reached[1..].iter().rev() {
            let TreeNode { parent, size, .. } = self.tree[node];
            self.tree[parent].size += size;
        }
    }

    /// The most strained arc of the next block that has one, and whether its flow should gain.
    fn price(&mut self, steps: &mut usize) -> Option<(usize, bool)> {
        let block = (self.arcs.len().isqrt() / 2).max(12);
        let mut unseen = self.arcs.len();
        while unseen > 0 {
            let start = self.next_priced;
            let end = self.arcs.len().min(start + block);
            let mut best = (0, 0, 0);
            for (index, arc) in self.arcs[start..end].iter().enumerate() {
                let strain = self.x[arc.to] - self.x[arc.from] - arc.rest;
                let gain = if arc.room[usize::from(strain < 0)] > 0 { strain.abs() } else { 0 };
                if gain > best.0 {
                    best = (gain, start + index, strain);
                }
            }
            self.next_priced = end % self.arcs.len();
            unseen = unseen.saturating_sub(end - start);
            *steps += end - start;
            if best.0 > 0 {
                return Some((best.1, best.2 > 0));
            }
        }
        None
    }

    /// Which room of the arc above `node` a flow uses up that runs towards the root, or away from it.
    fn way(&self, node: Variable, upwards: bool) -> (usize, usize) {
        let arc = self.tree[node].arc as usize;
        (arc, usize::from((self.arcs[arc].from == node) != upwards))
    }

    fn push(&mut self, (arc, way): (usize, usize), amount: i64) {
        self.arcs[arc].room[way] -= amount;
        self.arcs[arc].room[1 - way] += amount;
    }

    /// Sends flow round the cycle that `entering` closes, and swaps it for the arc that fills up. Gives the work done.
    fn pivot(&mut self, entering: usize, gains: bool) -> usize {
        let arc = self.arcs[entering];
        // The flow runs down the tree to `ends[0]`, along the arc, and up from `ends[1]`.
        let ends = if gains { [arc.from, arc.to] } else { [arc.to, arc.from] };
        let mut tightest = [(UNBOUNDED * 2, NONE); 2];
        let mut climbers = ends;
        let mut work = 0;
        while climbers[0] != climbers[1] {
            let side = usize::from(self.tree[climbers[0]].size > self.tree[climbers[1]].size);
            let (index, way) = self.way(climbers[side], side == 1);
            // Of several full arcs the last on the way round leaves, which keeps the tree strongly feasible.
            let room = self.arcs[index].room[way];
            if room < tightest[side].0 + side as i64 {
                tightest[side] = (room, climbers[side]);
            }
            climbers[side] = self.tree[climbers[side]].parent;
            work += 1;
        }
        let apex = climbers[0];
        let own_way = usize::from(!gains);
        let amount = arc.room[own_way].min(tightest[0].0).min(tightest[1].0);
        if amount > 0 {
            self.push((entering, own_way), amount);
            for (side, mut node) in ends.into_iter().enumerate() {
                while node != apex {
                    self.push(self.way(node, side == 1), amount);
                    node = self.tree[node].parent;
                }
            }
        }
        let side = match () {
            () if tightest[1].0 == amount => 1,
            () if arc.room[own_way] == amount => return work,
            () => 0,
        };
        let strain = self.x[arc.to] - self.x[arc.from] - arc.rest;
        let shift = if ends[side] == arc.to { -strain } else { strain };
        work + self.regraft(tightest[side].1, [ends[side], ends[1 - side]], entering as u32, apex, shift)
    }

    /// Cuts the subtree of `cut` off, moves it by `shift`, and hangs it by its node `inner` from `outer`.
    fn regraft(&mut self, cut: Variable, [inner, outer]: [Variable; 2], arc: u32, apex: Variable, shift: i64) -> usize {
        let TreeNode { parent, size, .. } = self.tree[cut];
        self.detach(cut);
        let all = self.x.len() as u32;
        if 2 * size <= all {
            self.shift(cut, shift)
        } else {
            self.shift(self.root(), -shift)
        }
        for (mut node, change) in [(parent, size.wrapping_neg()), (outer, size)] {
            while node != apex {
                self.tree[node].size = self.tree[node].size.wrapping_add(change);
                node = self.tree[node].parent;
            }
        }
        let (mut node, mut parent, mut arc, mut below) = (inner, outer, arc, 0);
        loop {
            let old = self.tree[node];
            if node != cut {
                self.detach(node);
            }
            self.attach(node, parent, arc);
            self.tree[node].size = size - below;
            if node == cut {
                return size.min(all - size) as usize;
            }
            (node, parent, arc, below) = (old.parent, node, old.arc, old.size);
        }
    }

    fn shift(&mut self, top: Variable, by: i64) {
        let mut node = top;
        loop {
            self.x[node] += by;
            if self.tree[node].first_child != NONE {
                node = self.tree[node].first_child;
                continue;
            }
            while node != top && self.tree[node].next == NONE {
                node = self.tree[node].parent;
            }
            if node == top {
                return;
            }
            node = self.tree[node].next;
        }
    }

    fn attach(&mut self, node: Variable, parent: Variable, arc: u32) {
        let next = std::mem::replace(&mut self.tree[parent].first_child, node);
        if next != NONE {
            self.tree[next].previous = node;
        }
        let own = &mut self.tree[node];
        (own.parent, own.arc, own.next, own.previous) = (parent, arc, next, NONE);
    }

    fn detach(&mut self, node: Variable) {
        let TreeNode { parent, next, previous, .. } = self.tree[node];
        if next != NONE {
            self.tree[next].previous = previous;
        }
        match previous {
            NONE => self.tree[parent].first_child = next,
            _ => self.tree[previous].next = next,
        }
    }
}

/// Dijkstra's algorithm. Most lengths are 0, and those go past the heap.
fn distances(arcs: &Lists<(Variable, i64), Variable>, sources: &[Variable]) -> IndexVec<Variable, i64> {
    let mut distances = IndexVec::filled(UNBOUNDED, arcs.len());
    sources.iter().for_each(|&source| distances[source] = 0);
    let (mut nearest, mut heap) = (sources.to_vec(), BinaryHeap::new());
    loop {
        while let Some(node) = nearest.pop() {
            for &(other, length) in &arcs[node] {
                if distances[node] + length < distances[other] {
                    distances[other] = distances[node] + length;
                    if length == 0 { nearest.push(other) } else { heap.push(Reverse((distances[other], other))) }
                }
            }
        }
        let Some(Reverse((distance, node))) = heap.pop() else { return distances };
        nearest.extend((distance == distances[node]).then_some(node));
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn agrees_with_trying_every_placement() {
        let mut random = crate::support::random::stream(1, 0);
        for _ in 0..200 {
            let mut draw = |most: i64| random.random_range(0..most);
            let separations: Vec<_> =
                (0..2).map(|_| draw(3)).map(|from| (from as usize, 3, 2)).chain([(0, 1, 1)]).collect();
            let edges: Vec<_> =
                (0..5).map(|_| (draw(2) as usize, 2 + draw(2) as usize, draw(3) - 1, 1 + draw(4))).collect();
            let holds = |x: &[i64]| separations.iter().all(|&(from, to, length)| x[to] - x[from] >= length);
            let cost = |x: &[i64]| {
                edges.iter().map(|&(from, to, rest, weight)| weight * (x[to] - x[from] - rest).abs()).sum::<i64>()
            };
            let mut system = System::new(4);
            separations
                .iter()
                .for_each(|&(from, to, length)| system.separate(Variable::new(from), Variable::new(to), length));
            edges.iter().for_each(|&(from, to, rest, weight)| {
                system.align(Variable::new(from), Variable::new(to), rest, weight)
            });
            system.solve(10_000).unwrap();
            let found = &system.x.to_vec();
            let all = (0..8i64.pow(4)).map(|code| [0, 3, 6, 9].map(|bits| code >> bits & 7));
            assert!(holds(found));
            assert_eq!(Some(cost(found)), all.filter(|x| holds(x)).map(|x| cost(&x)).min());
        }
    }

    #[test]
    fn the_central_solution_puts_a_free_variable_halfway() {
        let [left, right, free] = [0, 1, 2].map(Variable::new);
        let mut system = System::new(3);
        system.separate(left, right, 10);
        [left, right].into_iter().for_each(|end| system.align(free, end, 0, 1));
        system.solve(100).unwrap();
        let x = system.central_solution(&[left, right]);
        assert_eq!((x[free] - x[left], x[right] - x[free]), (5.0, 5.0));
    }
}
