//! The tree of clusters. Its root stands for the whole graph.

use super::problem::Problem;
use crate::ids::ClusterId;

pub const ROOT: u32 = 0;

#[derive(Clone, Debug)]
pub struct Nesting {
    parent: Vec<u32>,
    /// Where each cluster's subtree starts and ends in preorder.
    subtree: Vec<(u32, u32)>,
}

impl Nesting {
    /// The root is its own parent; every other cluster comes after its parent.
    pub fn new(parent: Vec<u32>) -> Self {
        let mut size = vec![1; parent.len()];
        for cluster in (1..parent.len()).rev() {
            size[parent[cluster] as usize] += size[cluster];
        }
        let mut subtree = vec![(0, 1); parent.len()];
        for cluster in 1..parent.len() {
            let start = subtree[parent[cluster] as usize].1;
            subtree[parent[cluster] as usize].1 += size[cluster];
            subtree[cluster] = (start, start + 1);
        }
        Self { parent, subtree }
    }

    /// The problem's clusters, under the numbers that `number` gives them.
    pub fn of(problem: &Problem) -> Self {
        Self::new([ROOT].into_iter().chain(problem.clusters.iter().map(|cluster| number(cluster.parent))).collect())
    }

    /// The root included.
    pub fn len(&self) -> usize {
        self.parent.len()
    }

    pub fn is_flat(&self) -> bool {
        self.parent.len() == 1
    }

    pub fn parent(&self, cluster: u32) -> u32 {
        self.parent[cluster as usize]
    }

    /// A cluster contains itself.
    pub fn contains(&self, outer: u32, inner: u32) -> bool {
        let (start, end) = self.subtree[outer as usize];
        (start..end).contains(&self.subtree[inner as usize].0)
    }

    /// The innermost cluster that contains both.
    pub fn common(&self, mut a: u32, b: u32) -> u32 {
        while !self.contains(a, b) {
            a = self.parent(a);
        }
        a
    }

    /// The cluster and those around it, from the inside out, without the root.
    pub fn outwards(&self, cluster: u32) -> impl Iterator<Item = u32> + Clone {
        std::iter::successors(Some(cluster), |&inner| Some(self.parent(inner))).take_while(|&outer| outer != ROOT)
    }
}

pub fn number(cluster: Option<ClusterId>) -> u32 {
    cluster.map_or(ROOT, |cluster| cluster.index() as u32 + 1)
}
