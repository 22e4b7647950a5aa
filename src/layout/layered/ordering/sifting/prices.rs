//! What sifting pays for the levels that it gives the nodes, in the unit of a score.

use crate::layout::layered::graph::levels::Member;
use crate::layout::layered::ordering::cost::SCALE;
use crate::support::index::IndexVec;

/// For each level between a node and its natural one, so that it returns when nothing keeps it away.
const DISTANCE: i64 = SCALE / 32;

#[derive(Clone, Copy, Debug)]
pub struct Prices<'a> {
    /// For each level that an edge spans.
    pub span: i64,
    /// For each node, if it is not on its natural level. `None` if levels mean nothing.
    pub leaving: Option<&'a IndexVec<Member, i64>>,
    /// For each level that holds a node.
    pub level: i64,
    /// For each 64 points by which a row is wider than `roomy`.
    pub width: i64,
    pub roomy: i32,
    /// The levels that a node may move at once.
    pub reach: usize,
}

impl Prices<'_> {
    #[inline]
    pub fn overwidth(&self, load: i32) -> i64 {
        i64::from((load - self.roomy).max(0)) * self.width / 64
    }

    #[inline]
    pub fn leaving(&self, node: Member, levels: usize) -> i64 {
        self.leaving.filter(|_| levels > 0).map_or(0, |prices| prices[node] + levels as i64 * DISTANCE)
    }
}
