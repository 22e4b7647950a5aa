//! Stays close to an earlier drawing, whose boxes are in `Node::earlier`.

use super::slots;
use crate::geometry::Rect;
use crate::layout::compose::Engine;
use crate::layout::compose::fitting::Best;
use crate::layout::problem::Slot;
use crate::layout::{Error, Layout, Options, Problem};
use crate::support::sorting::Sorting;

/// The second round nearly always confirms the first.
const MOST_ROUNDS: usize = 5;

/// Has an engine keep the rows and the order of the earlier drawing.
pub struct Following<'a>(pub &'a dyn Engine);

impl Engine for Following<'_> {
    /// Follows its own result until that no longer changes, so that the next run on the same graph ends where this did.
    fn lay_out(&self, problem: &Problem, options: &Options) -> Result<Layout, Error> {
        let (mut wished, mut rounds) = (earlier_slots(problem), 1);
        loop {
            let layout = self.0.lay_out(&with_slots(problem, &wished), options)?;
            let found = slots::of(problem, boxes(problem, &layout).map(Some));
            if found == wished || rounds == MOST_ROUNDS {
                return Ok(layout);
            }
            (wished, rounds) = (found, rounds + 1);
        }
    }

    fn reshape(&self, problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error> {
        self.0.reshape(&with_slots(problem, &earlier_slots(problem)), options, best)
    }
}

fn earlier_slots(problem: &Problem) -> Vec<Option<Slot>> {
    slots::of(problem, problem.nodes.iter().map(|node| node.earlier))
}

fn with_slots(problem: &Problem, slots: &[Option<Slot>]) -> Problem {
    let mut problem = problem.clone();
    problem.nodes.iter_mut().zip(slots).for_each(|(node, &slot)| node.slot = slot);
    problem
}

pub fn boxes(problem: &Problem, layout: &Layout) -> impl Iterator<Item = Rect> {
    problem.nodes.iter().zip(&layout.nodes).map(|(node, place)| Rect::around(place.centre, node.size))
}

/// Whether the layout has the nodes of `model` where that has them. If all of it `is_in_rows`, the same rows and order
/// are enough.
pub fn agrees(problem: &Problem, layout: &Layout, model: &[Option<Rect>], is_in_rows: bool) -> bool {
    let own = || boxes(problem, layout).zip(model);
    if is_in_rows {
        return slots::of(problem, own().map(|(rect, old)| old.and(Some(rect))))
            == slots::of(problem, model.iter().copied());
    }
    let pairs = || own().filter_map(|(rect, &old)| Some((rect, old?)));
    // Some shapes are not painted in the middle of their box, so the typical shift is taken.
    let mut shifts: Vec<_> = pairs().map(|(rect, old)| rect.centre() - old.centre()).collect();
    shifts.order_by(|a, b| (a.x + a.y).total_cmp(&(b.x + b.y)));
    let shift = shifts.get(shifts.len() / 2).copied().unwrap_or_default();
    pairs().all(|(rect, old)| Rect::around(rect.centre(), rect.size().scaled(0.5)).contains(old.centre() + shift))
}
