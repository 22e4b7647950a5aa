//! Runs any engine on a whole graph, on each of its components, or several times to fit a frame.

pub mod components;
pub mod fitting;
pub mod packing;
pub mod ratio;

use self::components::Subproblem;
use self::fitting::Best;
use super::options::{Fit, Options};
use super::problem::{Packing, Problem};
use super::solution::{Error, Layout};
use crate::geometry::Size;
use crate::support::threads::map_all;

/// The least room between components that are packed to fit a frame.
const LEAST_MARGIN: f64 = 10.0;
/// The share of their plain area that components take once each is fitted.
const FITTED_AREA: f64 = 0.7;

pub trait Engine: Sync {
    /// One drawing of all that it is given, stretched to its `ratio`.
    fn lay_out(&self, problem: &Problem, options: &Options) -> Result<Layout, Error>;

    /// Offers further drawings, which may show larger in a frame.
    fn reshape(&self, problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error>;
}

/// What the drawing is to be fitted to.
pub fn frame(problem: &Problem, options: &Options) -> Option<Size> {
    match options.fit? {
        Fit::Frame(frame) => Some(frame),
        Fit::GraphSize => problem.settings.frame,
    }
}

pub fn lay_out(engine: &dyn Engine, problem: &Problem, options: &Options) -> Result<Layout, Error> {
    match frame(problem, options) {
        Some(frame) => fit(engine, problem, options, frame),
        None => pack(engine, problem, options),
    }
}

fn pack(engine: &dyn Engine, problem: &Problem, options: &Options) -> Result<Layout, Error> {
    let Some(packing) = problem.settings.packing else { return engine.lay_out(problem, options) };
    let components = components::cut(problem);
    if components.len() < 2 {
        return engine.lay_out(problem, options);
    }
    let layouts = each(&components, |component| engine.lay_out(component, options))?;
    let corners = packing::corners(&components, &layouts, packing, Size::new(1.0, 1.0));
    Ok(components::join(problem, &components, layouts, &corners))
}

fn fit(engine: &dyn Engine, problem: &Problem, options: &Options, frame: Size) -> Result<Layout, Error> {
    let room = Size::new(frame.width, (frame.height - problem.settings.caption.height).max(frame.height / 2.0));
    let mut best = Best { room, layout: pack(engine, problem, options)? };
    if best.scale() < 1.0 && problem.settings.packing.is_none_or(|packing| packing.array.is_none()) {
        engine.reshape(problem, options, &mut best)?;
    }
    if best.scale() < 1.0 {
        match repack(engine, problem, options, &mut best) {
            // The whole graph has a drawing, which may have used up the time limit.
            Ok(()) | Err(Error::Undecided(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(Layout { fitted_to: Some(frame), ..best.layout })
}

/// Packs the components to the shape of the frame, each fitted to what all of them will need.
fn repack(engine: &dyn Engine, problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error> {
    let components = components::cut(problem);
    if components.len() < 2 {
        return Ok(());
    }
    let tight = Packing { margin: LEAST_MARGIN.max(problem.settings.node_gap), array: None };
    let packing = problem.settings.packing.unwrap_or(tight);
    let plain = each(&components, |component| engine.lay_out(component, options))?;
    let area: f64 =
        plain.iter().map(|layout| (layout.size.width + packing.margin) * (layout.size.height + packing.margin)).sum();
    let growth = (FITTED_AREA * area / (best.room.width * best.room.height)).sqrt().max(1.0);
    let share = best.room.scaled(growth);
    let fitted = each(&components, |component| fit(engine, component, options, share))?;
    for layouts in [plain, fitted] {
        let corners = packing::corners(&components, &layouts, packing, best.room);
        best.offer(components::join(problem, &components, layouts, &corners));
    }
    Ok(())
}

fn each(
    components: &[Subproblem],
    lay_out: impl Fn(&Problem) -> Result<Layout, Error> + Sync + Send,
) -> Result<Vec<Layout>, Error> {
    map_all(components.iter().collect(), components.len() > 100, |one| lay_out(&one.problem)).into_iter().collect()
}
