//! The order that `dot` draws, which is the one to keep when no crossing is to be gained.
//!
//! The outline is from Gansner, Koutsofios, North and Vo, "A technique for drawing directed graphs" (1993), section 3:
//! a breadth-first order from the sources, and another from the sinks, each improved by weighted medians and
//! transposition. The paper has no clusters, ports or flat cycles, and does not give the patience, the weights or the
//! treatment of ties. Those are facts about Graphviz's implementation, from prior knowledge of it and checked against
//! its drawings. Each file states the behaviour that it reproduces; the data structures and the code are our own.
//!
//! The first orders take linear time. Improving them has a budget, so a large or tangled graph gets fewer rounds.

mod breadth_first;
mod flats;
mod medians;
mod proper;
mod rounds;
mod view;

use self::flats::Flats;
use self::proper::{ProperGraph, Vertex};
use self::rounds::{Budget, Rounds};
use self::view::View;
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::Order;
use crate::layout::layered::job::Job;
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{DOWN, UP};
use crate::support::index::IndexVec;

/// The rounds for each of the two first orders, and for any later stage.
const FIRST_ROUNDS: usize = 4;
const LATER_ROUNDS: usize = 24;

/// The vertices of each row from left to right.
type Rows = Vec<Vec<Vertex>>;

/// Each cluster first counts as one column. It is then opened and ordered inside, from the outside in. At last all
/// vertices may move once more, each among its neighbours of the same cluster.
pub fn order(job: &Job, component: &Component) -> Order {
    let (proper, nesting) = (&ProperGraph::new(job, component), &component.graph.nesting);
    let (mut flats, budget) = (Flats::new(proper), &mut Budget::new(proper));
    let mut view = View::new(proper);
    let mut contents: IndexVec<Scope, Rows> = IndexVec::filled(Vec::new(), nesting.len());
    view.open(ROOT);
    view.connect();
    contents[ROOT] = outermost(&mut view, &mut flats, budget);
    let mut is_dealt = IndexVec::filled(false, proper.vertices.len());
    for cluster in nesting.clusters() {
        let roots = breadth_first::cluster_roots(proper, cluster);
        let top = proper.first_row(cluster);
        contents[cluster] = breadth_first::deal(proper, cluster, &roots, DOWN, &mut is_dealt);
        flats.break_cycles(&contents[cluster]);
        flats.follow(cluster, &mut contents[cluster]);
        view.open(cluster);
        if budget.spend(proper.size(), 0) {
            view.connect();
            view.show(&contents, Some(cluster));
            Rounds::new(&mut view, &flats, budget).finish(LATER_ROUNDS);
            for (row, contents) in contents[cluster].iter_mut().enumerate() {
                contents.copy_from_slice(view.movable(top + row));
            }
        }
    }
    if !nesting.is_flat() && budget.spend(proper.size(), 0) {
        view.show(&contents, None);
        flats.free_clusters();
        Rounds::new(&mut view, &flats, budget).finish(LATER_ROUNDS);
        view.copy_into(&mut contents);
    }
    proper.unfold(contents)
}

/// Parts that only flat edges at clusters join are ordered one after the other.
fn outermost<'a>(view: &mut View<'a>, flats: &mut Flats<'a>, budget: &mut Budget) -> Rows {
    let proper = view.proper;
    let mut all = vec![Vec::new(); proper.height];
    let mut is_dealt = [DOWN, UP].map(|_| IndexVec::filled(false, proper.vertices.len()));
    for roots in breadth_first::parts(proper, flats) {
        let mut best = (u64::MAX, Vec::new());
        for side in [DOWN, UP] {
            view.show_part(breadth_first::deal(proper, ROOT, &roots, side, &mut is_dealt[side]));
            Rounds::new(view, flats, budget).transpose_if_crossed();
            let mut rows = std::mem::take(&mut view.rows);
            if side == DOWN {
                flats.break_cycles(&rows);
            }
            flats.follow(ROOT, &mut rows);
            view.show_part(rows);
            let crossings = Rounds::new(view, flats, budget).improve(FIRST_ROUNDS);
            if crossings <= best.0 {
                best = (crossings, std::mem::take(&mut view.rows));
            }
            if crossings == 0 || budget.is_spent() {
                break;
            }
        }
        view.show_part(best.1);
        if best.0 > 0 {
            Rounds::new(view, flats, budget).finish(LATER_ROUNDS);
        }
        all.iter_mut().zip(&view.rows).for_each(|(all, own)| all.extend(own));
    }
    all
}
