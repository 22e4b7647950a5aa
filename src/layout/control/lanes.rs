//! Makes swimlanes of the outermost clusters. The layered engine gives them all its levels, and keeps their order.

use super::splice;
use crate::geometry::Rect;
use crate::ids::ClusterId;
use crate::layout::compose::Engine;
use crate::layout::compose::fitting::Best;
use crate::layout::{Error, Layout, Options, Problem};
use crate::support::index::Id;

pub fn prepare(problem: &mut Problem) {
    (problem.settings.lanes, problem.settings.ranks_globally, problem.settings.packing) = (true, true, None);
    // A lane has all levels, so it cannot come first or last.
    problem.rank_sets.retain(|set| !set.is_cluster);
    problem.clusters.iter_mut().filter(|cluster| cluster.parent.is_none()).for_each(|lane| lane.direction = None);
}

/// Has all lanes of an engine's drawing start and end on the same lines.
pub struct EqualLengths<'a>(pub &'a dyn Engine);

impl Engine for EqualLengths<'_> {
    fn lay_out(&self, problem: &Problem, options: &Options) -> Result<Layout, Error> {
        let mut layout = self.0.lay_out(problem, options)?;
        lengthen(problem, &mut layout);
        Ok(layout)
    }

    fn reshape(&self, problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error> {
        self.0.reshape(problem, options, best)?;
        lengthen(problem, &mut best.layout);
        Ok(())
    }
}

fn lengthen(problem: &Problem, layout: &mut Layout) {
    let direction = problem.direction();
    let is_lane = |lane: &ClusterId| problem.settings.lanes && problem.clusters[lane.index()].parent.is_none();
    let lanes: Vec<ClusterId> = ClusterId::all(problem.clusters.len()).filter(is_lane).collect();
    let frames = lanes.iter().filter_map(|lane| layout.clusters[lane.index()]);
    let all = frames.map(|frame| direction.inward_rect(frame.rect)).fold(Rect::EMPTY, Rect::union);
    for lane in &lanes {
        let Some(frame) = &mut layout.clusters[lane.index()] else { continue };
        let mut rect = direction.inward_rect(frame.rect);
        (rect.min.y, rect.max.y) = (all.min.y, all.max.y);
        frame.rect = direction.outward_rect(rect);
    }
    splice::place_titles(problem, layout, lanes);
}
