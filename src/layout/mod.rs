//! Boxes and links in, coordinates and curves out.

mod caps;
mod circular;
mod compose;
mod control;
mod edges;
mod labels;
mod layered;
mod lengths;
mod model;
mod packed;
mod radial;
mod stress;
#[cfg(test)]
pub mod tests;
mod treemap;
mod unlayered;

pub use edges::fixed::{route_fixed, try_route_fixed};
pub use model::{options, problem, solution};
pub use options::Options;
pub use problem::Problem;
pub use solution::{Error, Layout};
pub use unlayered::{adjust, central_node};

use self::options::EngineKind;
use self::unlayered::Unlayered;

pub fn lay_out(problem: &Problem, options: &Options) -> Result<Layout, Error> {
    let engine: &dyn compose::Engine = match options.engine {
        EngineKind::Layered => return control::lay_out(&layered::Sugiyama::new(options), problem, options),
        EngineKind::Stress | EngineKind::ClusteredStress => &Unlayered(stress::Stress),
        EngineKind::Radial => &Unlayered(radial::Radial),
        EngineKind::Circular => &Unlayered(circular::Circular),
        EngineKind::Packed => return packed::lay_out(problem, options),
        EngineKind::Treemap => return treemap::lay_out(problem, options),
    };
    compose::lay_out(engine, problem, options)
}
