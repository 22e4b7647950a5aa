//! Boxes and links in, coordinates and curves out.

mod compose;
mod edges;
mod labels;
mod layered;
mod model;
#[cfg(test)]
mod tests;

pub use edges::fixed::route_fixed;
pub use model::{options, problem, solution};
pub use options::Options;
pub use problem::Problem;
pub use solution::{Error, Layout};

pub fn lay_out(problem: &Problem, options: &Options) -> Result<Layout, Error> {
    compose::lay_out(&layered::Sugiyama::new(options), problem, options)
}
