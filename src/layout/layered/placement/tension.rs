//! The exact minimum of a system of springs and struts on a line.
//!
//! This is the coordinate problem of Gansner, Koutsofios, North and Vo (1993), without their auxiliary node for each
//! edge: it is solved as its dual, a circulation of least cost, by network simplex with block pricing and a strongly
//! feasible tree (Ahuja, Magnanti and Orlin, "Network Flows", chapter 11). The potentials are the positions.

const NONE: u32 = u32::MAX;
const UNBOUNDED: i64 = i64::MAX / 4;

/// Costs `least` for each unit by which `x[to] - x[from]` exceeds `rest` while that is negative, and `most` otherwise.
#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
    rest: i64,
    /// What the flow may still gain, and lose.
    room: [i64; 2],
}

#[derive(Clone, Copy)]
struct TreeNode {
    parent: u32,
    arc: u32,
    size: u32,
    first_child: u32,
    next: u32,
    previous: u32,
}

pub struct System {
    arcs: Vec<Arc>,
    tree: Vec<TreeNode>,
    /// The last variable is a wall left of all others, and the root of the tree.
    x: Vec<i64>,
    next_priced: usize,
}

impl System {
    pub fn new(variables: usize) -> Self {
        Self { arcs: Vec::new(), tree: Vec::new(), x: vec![0; variables + 1], next_priced: 0 }
    }

    /// `x[to] - x[from]` is at least `length`. Struts must not form a cycle.
    pub fn strut(&mut self, from: u32, to: u32, length: i64) {
        self.arcs.push(Arc { from, to, rest: length, room: [0, UNBOUNDED] });
    }

    /// Each unit by which `x[to] - x[from]` differs from `rest` costs `weight`, which is positive.
    pub fn spring(&mut self, from: u32, to: u32, rest: i64, weight: i64) {
        self.arcs.push(Arc { from, to, rest, room: [weight; 2] });
    }

    /// Each unit by which `x[to] - x[from]` exceeds `length` costs `weight`.
    pub fn cord(&mut self, from: u32, to: u32, length: i64, weight: i64) {
        self.arcs.push(Arc { from, to, rest: length, room: [weight, 0] });
    }

    /// The positions, or `None` if `budget` steps did not suffice. Arcs may be added between two calls.
    pub fn solve(&mut self, budget: usize) -> Option<&[i64]> {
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
        Some(&self.x[..self.x.len() - 1])
    }

    /// A first tree of the heaviest springs, which are the likeliest to be at rest in the end.
    fn plant(&mut self) {
        let root = self.x.len() as u32 - 1;
        let leaf = TreeNode { parent: NONE, arc: NONE, size: 1, first_child: NONE, next: NONE, previous: NONE };
        self.tree = vec![leaf; self.x.len()];
        let mut springs: Vec<u32> = (0..self.arcs.len() as u32)
            .filter(|&arc| self.arcs[arc as usize].room.iter().all(|&room| room > 0))
            .collect();
        springs.sort_by_key(|&arc| -self.arcs[arc as usize].room[0]);
        let mut sets = crate::support::disjoint::DisjointSets::new(self.x.len());
        springs.retain(|&arc| {
            let [from, to] =
                [self.arcs[arc as usize].from, self.arcs[arc as usize].to].map(|end| sets.find(end as usize));
            sets.join(from, to);
            from != to
        });
        for variable in (0..root).filter(|&variable| sets.find(variable as usize) == variable as usize) {
            springs.push(self.arcs.len() as u32);
            self.strut(root, variable, 0);
        }
        let ends = springs
            .iter()
            .flat_map(|&arc| [self.arcs[arc as usize].from, self.arcs[arc as usize].to].map(|end| (end as usize, arc)));
        let incident = crate::support::lists::Lists::new(self.x.len(), ends);
        let mut reached = vec![root];
        for next in 0..self.x.len() {
            let node = reached[next];
            for &index in &incident[node as usize] {
                let arc = self.arcs[index as usize];
                if index != self.tree[node as usize].arc {
                    let child = arc.from ^ arc.to ^ node;
                    self.x[child as usize] = self.x[node as usize] + if arc.to == child { arc.rest } else { -arc.rest };
                    self.attach(child, node, index);
                    reached.push(child);
                }
            }
        }
        for &node in reached[1..].iter().rev() {
            let TreeNode { parent, size, .. } = self.tree[node as usize];
            self.tree[parent as usize].size += size;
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
                let strain = self.x[arc.to as usize] - self.x[arc.from as usize] - arc.rest;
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
    fn way(&self, node: u32, upwards: bool) -> (usize, usize) {
        let arc = self.tree[node as usize].arc as usize;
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
            let side = usize::from(self.tree[climbers[0] as usize].size > self.tree[climbers[1] as usize].size);
            let (index, way) = self.way(climbers[side], side == 1);
            // Of several full arcs the last on the way round leaves, which keeps the tree strongly feasible.
            let room = self.arcs[index].room[way];
            if room < tightest[side].0 + side as i64 {
                tightest[side] = (room, climbers[side]);
            }
            climbers[side] = self.tree[climbers[side] as usize].parent;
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
                    node = self.tree[node as usize].parent;
                }
            }
        }
        let side = match () {
            () if tightest[1].0 == amount => 1,
            () if arc.room[own_way] == amount => return work,
            () => 0,
        };
        let strain = self.x[arc.to as usize] - self.x[arc.from as usize] - arc.rest;
        let shift = if ends[side] == arc.to { -strain } else { strain };
        work + self.regraft(tightest[side].1, [ends[side], ends[1 - side]], entering as u32, apex, shift)
    }

    /// Cuts the subtree of `cut` off, moves it by `shift`, and hangs it by its node `inner` from `outer`.
    fn regraft(&mut self, cut: u32, [inner, outer]: [u32; 2], arc: u32, apex: u32, shift: i64) -> usize {
        let TreeNode { parent, size, .. } = self.tree[cut as usize];
        self.detach(cut);
        let all = self.x.len() as u32;
        if 2 * size <= all {
            self.shift(cut, shift)
        } else {
            self.shift(all - 1, -shift)
        }
        for (mut node, change) in [(parent, size.wrapping_neg()), (outer, size)] {
            while node != apex {
                self.tree[node as usize].size = self.tree[node as usize].size.wrapping_add(change);
                node = self.tree[node as usize].parent;
            }
        }
        let (mut node, mut parent, mut arc, mut below) = (inner, outer, arc, 0);
        loop {
            let old = self.tree[node as usize];
            if node != cut {
                self.detach(node);
            }
            self.attach(node, parent, arc);
            self.tree[node as usize].size = size - below;
            if node == cut {
                return size.min(all - size) as usize;
            }
            (node, parent, arc, below) = (old.parent, node, old.arc, old.size);
        }
    }

    fn shift(&mut self, top: u32, by: i64) {
        let mut node = top;
        loop {
            self.x[node as usize] += by;
            if self.tree[node as usize].first_child != NONE {
                node = self.tree[node as usize].first_child;
                continue;
            }
            while node != top && self.tree[node as usize].next == NONE {
                node = self.tree[node as usize].parent;
            }
            if node == top {
                return;
            }
            node = self.tree[node as usize].next;
        }
    }

    fn attach(&mut self, node: u32, parent: u32, arc: u32) {
        let next = std::mem::replace(&mut self.tree[parent as usize].first_child, node);
        if next != NONE {
            self.tree[next as usize].previous = node;
        }
        let own = &mut self.tree[node as usize];
        (own.parent, own.arc, own.next, own.previous) = (parent, arc, next, NONE);
    }

    fn detach(&mut self, node: u32) {
        let TreeNode { parent, next, previous, .. } = self.tree[node as usize];
        if next != NONE {
            self.tree[next as usize].previous = previous;
        }
        match previous {
            NONE => self.tree[parent as usize].first_child = next,
            _ => self.tree[previous as usize].next = next,
        }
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
            let struts: Vec<_> = (0..2).map(|_| draw(3)).map(|from| (from as usize, 3, 2)).chain([(0, 1, 1)]).collect();
            let springs: Vec<_> =
                (0..5).map(|_| (draw(2) as usize, 2 + draw(2) as usize, draw(3) - 1, 1 + draw(4))).collect();
            let holds = |x: &[i64]| struts.iter().all(|&(from, to, length)| x[to] - x[from] >= length);
            let cost = |x: &[i64]| {
                springs.iter().map(|&(from, to, rest, weight)| weight * (x[to] - x[from] - rest).abs()).sum::<i64>()
            };
            let mut system = System::new(4);
            struts.iter().for_each(|&(from, to, length)| system.strut(from as u32, to as u32, length));
            springs.iter().for_each(|&(from, to, rest, weight)| system.spring(from as u32, to as u32, rest, weight));
            let found = system.solve(10_000).unwrap();
            let all = (0..8i64.pow(4)).map(|code| [0, 3, 6, 9].map(|bits| code >> bits & 7));
            assert!(holds(found));
            assert_eq!(Some(cost(found)), all.filter(|x| holds(x)).map(|x| cost(&x)).min());
        }
    }
}
