//! Disjoint sets, numbered in the order of their first members.

pub struct DisjointSets {
    parent: Vec<u32>,
}

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self { parent: (0..count as u32).collect() }
    }

    /// The first member of the set.
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.parent[member] as usize != member {
            self.parent[member] = self.parent[self.parent[member] as usize];
            member = self.parent[member] as usize;
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.parent[a.max(b)] = a.min(b) as u32;
    }

    /// The set of each of the first `members`, and the number of such sets.
    pub fn number(mut self, members: usize) -> (Vec<u32>, usize) {
        let mut numbers = Vec::with_capacity(members);
        let mut count = 0;
        for member in 0..members {
            let first = self.find(member);
            numbers.push(if first == member { count } else { numbers[first] });
            count += u32::from(first == member);
        }
        (numbers, count as usize)
    }
}
