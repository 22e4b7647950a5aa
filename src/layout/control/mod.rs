//! What an author may ask of a layered drawing beyond `dot`. Each is a change to the problem before the engine runs,
//! and to the layout after it.

mod borders;
mod directions;
mod earlier;
mod lanes;
mod loops;
mod slots;
mod splice;

use self::directions::OwnDirections;
use self::earlier::Following;
use self::lanes::EqualLengths;
use super::compose::{self, Engine};
use super::model::nesting::Nesting;
use super::problem::EdgeStyle;
use super::{Error, Layout, Options, Problem};
use crate::geometry::Rect;

pub fn lay_out(engine: &dyn Engine, problem: &Problem, options: &Options) -> Result<Layout, Error> {
    let plain = with_clusters(engine, problem, options)?;
    if problem.nodes.iter().all(|node| node.earlier.is_none()) {
        return Ok(plain);
    }
    let is_in_rows = problem.settings.packing.is_none() && options.fit.is_none() && !has_directions(problem, options);
    let agrees_with = |model: Vec<Option<Rect>>| earlier::agrees(problem, &plain, &model, is_in_rows);
    if agrees_with(problem.nodes.iter().map(|node| node.earlier).collect()) {
        return Ok(plain);
    }
    let close = with_clusters(&Following(engine), problem, options)?;
    // The next run would choose the plain layout, so this one does.
    let is_plain = agrees_with(earlier::boxes(problem, &close).map(Some).collect());
    Ok(if is_plain { plain } else { close })
}

fn has_directions(problem: &Problem, options: &Options) -> bool {
    options.cluster_rankdir && problem.clusters.iter().any(|cluster| cluster.direction.is_some())
}

fn has_edges_at_own_frames(problem: &Problem) -> bool {
    let nesting = Nesting::of(problem);
    problem.edges.iter().any(|edge| splice::enclosing_end(problem, &nesting, edge).is_some())
}

fn with_clusters(engine: &dyn Engine, problem: &Problem, options: &Options) -> Result<Layout, Error> {
    if problem.clusters.is_empty()
        || !(options.lanes || has_directions(problem, options) || has_edges_at_own_frames(problem))
    {
        return compose::lay_out(engine, problem, options);
    }
    let mut changed = problem.clone();
    if !options.cluster_rankdir {
        changed.clusters.iter_mut().for_each(|cluster| cluster.direction = None);
    }
    if options.lanes {
        lanes::prepare(&mut changed);
    }
    // Labels are placed along the curves, so these are dropped only at the end.
    if problem.style() == EdgeStyle::None {
        changed.settings.edge_style = EdgeStyle::Spline;
    }
    let engine = OwnDirections(&EqualLengths(engine));
    let mut layout = loops::around(&changed, |changed| {
        borders::around(changed, |changed| compose::lay_out(&engine, changed, options))
    })?;
    for route in layout.edges.iter_mut().filter(|_| problem.style() == EdgeStyle::None) {
        (route.curve, route.tail_tip, route.head_tip) = (Vec::new(), None, None);
    }
    Ok(layout)
}
