//! The tree of clusters. Its root stands for the whole graph.

use super::problem::Problem;
use crate::ids::ClusterId;
use crate::support::index::{Id, IndexVec, define_id};

define_id!(
    /// The whole graph, or one of its clusters.
    Scope
);

pub const ROOT: Scope = Scope(0);

#[derive(Clone, Debug)]
pub struct Nesting {
    parent: IndexVec<Scope, Scope>,
    /// Where each cluster's subtree starts and ends in preorder.
    subtree: IndexVec<Scope, (u32, u32)>,
}

impl Nesting {
    /// The root is its own parent; every other cluster comes after its parent.
    pub fn new(parent: IndexVec<Scope, Scope>) -> Self {
        let mut size = IndexVec::filled(1, parent.len());
        for cluster in parent.ids().skip(1).rev() {
            size[parent[cluster]] += size[cluster];
        }
        let mut subtree = IndexVec::filled((0, 1), parent.len());
        for cluster in parent.ids().skip(1) {
            let start = subtree[parent[cluster]].1;
            subtree[parent[cluster]].1 += size[cluster];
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

    /// Outer ones before inner ones.
    pub fn clusters(&self) -> impl DoubleEndedIterator<Item = Scope> + Clone + use<> {
        self.parent.ids().skip(1)
    }

    pub fn is_flat(&self) -> bool {
        self.parent.len() == 1
    }

    pub fn parent(&self, cluster: Scope) -> Scope {
        self.parent[cluster]
    }

    /// A cluster contains itself.
    pub fn contains(&self, outer: Scope, inner: Scope) -> bool {
        let (start, end) = self.subtree[outer];
        (start..end).contains(&self.subtree[inner].0)
    }

    /// Tells how many of the two a cluster contains.
    #[inline]
    pub fn count_within(&self, inner: [Scope; 2]) -> impl Fn(Scope) -> usize {
        let starts = [self.subtree[inner[0]].0, self.subtree[inner[1]].0];
        move |outer| {
            let (start, end) = self.subtree[outer];
            starts.iter().map(|own| usize::from(own.wrapping_sub(start) < end - start)).sum()
        }
    }

    /// The innermost cluster that contains both.
    pub fn common(&self, mut a: Scope, b: Scope) -> Scope {
        while !self.contains(a, b) {
            a = self.parent(a);
        }
        a
    }

    /// The cluster and those around it, from the inside out, without the root.
    pub fn outwards(&self, cluster: Scope) -> impl Iterator<Item = Scope> + Clone {
        std::iter::successors(Some(cluster), |&inner| Some(self.parent(inner))).take_while(|&outer| outer != ROOT)
    }
}

pub fn number(cluster: Option<ClusterId>) -> Scope {
    cluster.map_or(ROOT, |cluster| Scope::new(cluster.index() + 1))
}

/// The reverse of `number`.
pub fn cluster(scope: Scope) -> Option<ClusterId> {
    scope.index().checked_sub(1).map(ClusterId::new)
}
