//! The `ratio` attribute: positions are stretched to a shape, while nodes keep their sizes.

use super::job::Job;
use super::phases::Drawing;
use super::problem::{Problem, Ratio};
use super::routing::Tracks;
use super::solution::Layout;
use crate::geometry::{Point, Size};

/// A ratio that asks for more than this many times the room is met only so far.
const MOST_STRETCH: f64 = 1000.0;

pub fn compressed_width(problem: &Problem) -> Option<f64> {
    let settings = &problem.settings;
    settings.frame.filter(|_| settings.ratio == Some(Ratio::Compress)).map(|frame| settings.direction.size(frame).width)
}

pub fn to_ratio(job: &Job, drawing: &mut Drawing) -> Layout {
    let plain = drawing.complete(job, |_| ());
    let Some(factors) = factors(job.problem, plain.size) else { return plain };
    let wanted = Size::new(plain.size.width * factors.width, plain.size.height * factors.height);
    let factors = job.direction().size(factors);
    for placed in &mut drawing.parts {
        placed.x.iter_mut().chain(&mut placed.lanes).for_each(|x| *x *= factors.width);
    }
    drawing.lines.lines.iter_mut().for_each(|line| line.y *= factors.height);
    drawing.tracks = drawing.parts.iter().map(|placed| Tracks::new(job, placed)).collect();
    let mut layout = drawing.complete(job, |_| ());
    let spare = Point::new((wanted.width - layout.size.width).max(0.0), (wanted.height - layout.size.height).max(0.0));
    layout.shift(spare * 0.5);
    layout.size = Size::new(layout.size.width + spare.x, layout.size.height + spare.y);
    layout
}

/// By how much each side grows; `None` if neither does.
fn factors(problem: &Problem, size: Size) -> Option<Size> {
    let to_frame = problem.settings.frame.map(|frame| (frame.width / size.width, frame.height / size.height));
    let (across, down) = match problem.settings.ratio? {
        Ratio::Fixed(ratio) => {
            let down = ratio * size.width / size.height;
            (1.0 / down.min(1.0), down.max(1.0))
        }
        Ratio::Fill => {
            to_frame.map(|(across, down)| (across.max(1.0).max(across / down), down.max(1.0).max(down / across)))?
        }
        Ratio::Expand => to_frame.map(|(across, down)| (across.min(down), across.min(down)))?,
        Ratio::Compress => return None,
    };
    let grows = across.is_finite() && down.is_finite() && across.max(down) > 1.0;
    grows.then(|| Size::new(across.min(MOST_STRETCH), down.min(MOST_STRETCH)))
}
