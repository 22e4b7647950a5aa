//! The order that users of `dot` are used to, which is the one to keep when no crossing is to be gained.
//!
//! Gansner, Koutsofios, North and Vo, "A technique for drawing directed graphs" (1993), section 3: a breadth-first
//! order from the sources, and another from the sinks, each improved by weighted medians and transposition. Each cluster
//! first counts as one column, and is then ordered inside. The search gives up early on a graph with many crossings,
//! since another order will then be better anyway.

mod breadth_first;
mod medians;
mod proper;

use self::medians::Rounds;
pub use self::proper::Habits;
use self::proper::ProperGraph;
use super::start;
use crate::layout::layered::graph::levels::{LevelGraph, MemberLevels, Order};
use crate::layout::model::nesting::ROOT;
use crate::layout::model::side::{DOWN, UP};

/// The vertices of a graph, and those times its clusters, beyond which nobody has tuned it by eye.
const MOST_VERTICES: usize = 1000;
const MOST_WORK: usize = 20_000;
/// For each first order, for the better of them, and for the inside of clusters.
const FIRST: Rounds = Rounds { count: 4, hopeless: 40 };
const LAST: Rounds = Rounds { count: 24, hopeless: 3 };
const INSIDE: Rounds = Rounds { count: 24, hopeless: 16 };

/// `None` for a large graph.
pub fn order(graph: &LevelGraph, levels: &MemberLevels, habits: Habits) -> Option<Order> {
    let spans = graph.cluster_spans(levels);
    let rows = |link| habits.rows_per_level * (graph.passed(link, levels).len() + 1) - 1;
    let dummies: usize = graph.links.entries().map(|(id, link)| rows(id) * proper::chains(link) as usize).sum();
    let size = graph.nodes.len() + dummies + spans.iter().skip(1).map(|[first, last]| last + 1 - first).sum::<usize>();
    if size > MOST_VERTICES || (size + graph.links.len()) * graph.nesting.len() > MOST_WORK {
        return None;
    }
    let mut proper = ProperGraph::new(graph, levels, habits);
    order_outermost(&mut proper);
    for cluster in graph.nesting.clusters() {
        proper.open(cluster);
        breadth_first::deal(&mut proper, cluster, DOWN);
        breadth_first::follow_flats(&mut proper, cluster);
        medians::improve(&mut proper, Some(cluster), INSIDE);
    }
    if !graph.nesting.is_flat() {
        medians::improve(&mut proper, None, INSIDE);
    }
    let mut order = Order {
        levels: levels.clone(),
        rows: proper.rows.iter().step_by(habits.rows_per_level).map(|row| proper.unfold(row)).collect(),
    };
    start::mend_constraints(graph, &mut order);
    Some(order)
}

fn order_outermost(proper: &mut ProperGraph) {
    proper.open(ROOT);
    let mut best = (u64::MAX, Vec::new());
    for side in [DOWN, UP] {
        breadth_first::deal(proper, ROOT, side);
        if (1..=FIRST.hopeless).contains(&proper.crossings()) {
            medians::transpose(proper, Some(ROOT), false);
        }
        breadth_first::follow_flats(proper, ROOT);
        let crossings = medians::improve(proper, Some(ROOT), FIRST);
        if crossings <= best.0 {
            best = (crossings, proper.rows.clone());
        }
        if crossings == 0 || crossings > 3 * LAST.hopeless {
            break;
        }
    }
    proper.set_rows(best.1);
    if (1..=LAST.hopeless).contains(&best.0) {
        medians::improve(proper, Some(ROOT), LAST);
    }
}
