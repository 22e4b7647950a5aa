//! Boxes and links in, coordinates and curves out.

mod circular;
mod compose;
mod control;
mod edges;
mod labels;
mod layered;
mod model;
mod radial;
mod stress;
#[cfg(test)]
pub mod tests;
mod unlayered;

pub use edges::fixed::route_fixed;
pub use model::{options, problem, solution};
pub use options::Options;
pub use problem::Problem;
pub use solution::{Error, Layout};
pub use unlayered::adjust;

use self::options::EngineKind;
use self::unlayered::Unlayered;

pub fn lay_out(problem: &Problem, options: &Options) -> Result<Layout, Error> {
    let engine: &dyn compose::Engine = match options.engine {
        EngineKind::Layered => return control::lay_out(&layered::Sugiyama::new(options), problem, options),
        EngineKind::Stress => &Unlayered(stress::Stress),
        EngineKind::Radial => &Unlayered(radial::Radial),
        EngineKind::Circular => &Unlayered(circular::Circular),
    };
    compose::lay_out(engine, problem, options)
}
