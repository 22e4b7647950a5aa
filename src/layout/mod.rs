//! Boxes and links in, coordinates and curves out.

mod disjoint;
mod finish;
mod fit;
mod fixed;
mod grid;
mod isotonic;
mod job;
mod layering;
mod lists;
mod nesting;
pub mod options;
mod ordering;
mod orientation;
mod outline;
mod packing;
mod parts;
mod phases;
mod placement;
mod ports;
pub mod problem;
mod random;
mod ranking;
mod routing;
pub mod solution;
mod stretch;
#[cfg(test)]
mod tests;

pub use fixed::route_fixed;
pub use options::Options;
pub use problem::Problem;
pub use solution::{Error, Layout};

use self::job::Job;
use self::nesting::Nesting;
use self::phases::Levels;

pub fn lay_out(problem: &Problem, options: &Options) -> Result<Layout, Error> {
    match (fit::frame(problem, options), problem.settings.packing) {
        (Some(frame), _) => fit::lay_out(problem, options, frame),
        (None, Some(packing)) => packing::lay_out(problem, options, packing),
        (None, None) => lay_out_whole(problem, options),
    }
}

/// With all parts side by side, on shared levels.
fn lay_out_whole(problem: &Problem, options: &Options) -> Result<Layout, Error> {
    let nesting = Nesting::of(problem);
    let job = Job { max_width: stretch::compressed_width(problem), ..Job::new(problem, options, &nesting) };
    let levels = Levels::assign(&job)?;
    let mut drawing = phases::draw(&job, &levels)?;
    Ok(stretch::to_ratio(&job, &mut drawing))
}
