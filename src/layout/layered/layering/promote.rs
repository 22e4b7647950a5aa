//! Node promotion: lifts a node one level, with every predecessor that it runs into, and keeps the move if it shortens
//! the edges and widens nothing.
//!
//! Nikolov and Tarassov, "Graph layering by promotion of nodes" (2006), made size-aware as in Rüegg et al.,
//! "Minimum-width graph layering revisited" (2017), section 3.4.3. A round costs up to nodes times arcs.
//!
//! Departures: edges count by their weight, and rounds end at a budget rather than at half the number of nodes.

use super::board::{Board, EmptyLevels, Way, close_gaps};
use super::dag::{Indexed, Levels};
use super::measure::{TOLERANCE, height, width};

/// Arcs looked at. Graphs of a thousand nodes finish within it.
const BUDGET: u64 = 50_000_000;
/// The most nodes lifted at once: larger groups cost much and seldom pay.
const LARGEST_GROUP: usize = 500;

pub(super) fn promote(dag: &Indexed, levels: &Levels, max_height: Option<usize>) -> Levels {
    let headroom = max_height.map_or(usize::MAX, |most| most.saturating_sub(height(levels))).min(dag.len());
    let mut board = Board::new(dag, levels.iter().map(|level| level + headroom).collect(), 0, EmptyLevels::Count);
    board.set_limit(width(dag, levels));
    let mut promoted = true;
    while std::mem::take(&mut promoted) {
        for node in dag.nodes().filter(|&node| dag.incoming(node).len() > 0) {
            let span = board.totals.span;
            if board.work < BUDGET && board.push(node, Way::Up, LARGEST_GROUP, || false) {
                if board.totals.span < span - TOLERANCE && board.totals.overfull == 0 {
                    board.keep();
                    promoted = true;
                }
                board.undo();
            }
        }
    }
    close_gaps(dag, &board.levels)
}
