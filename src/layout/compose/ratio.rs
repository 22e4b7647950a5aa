//! The `ratio` attribute: positions are stretched to a shape, while nodes keep their sizes.

use crate::geometry::{Point, Size};
use crate::layout::problem::{Problem, Ratio};
use crate::layout::solution::Layout;

/// A ratio that asks for more than this many times the room is met only so far.
const MOST_STRETCH: f64 = 1000.0;

/// `redraw` draws again with all positions multiplied by the factors that it is given.
pub fn stretch(problem: &Problem, plain: Layout, redraw: impl FnOnce(Size) -> Layout) -> Layout {
    let Some(factors) = factors(problem, plain.size) else { return plain };
    let wanted = Size::new(plain.size.width * factors.width, plain.size.height * factors.height);
    let mut layout = redraw(factors);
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
