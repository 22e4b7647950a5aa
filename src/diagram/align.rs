//! Placing something at the start, in the middle or at the end of the room for it.

use crate::geometry::{Point, Rect, Size};
use crate::layout::problem::Align;

/// A rectangle of `size` in `room`, aligned across and down.
pub fn aligned(room: Rect, size: Size, [horizontal, vertical]: [Align; 2]) -> Rect {
    let spare = Point::new(room.size().width - size.width, room.size().height - size.height);
    Rect::at(room.min + Point::new(spare.x * share(horizontal), spare.y * share(vertical)), size)
}

/// The part of the spare room that comes before something so aligned.
pub fn share(align: Align) -> f64 {
    match align {
        Align::Start => 0.0,
        Align::Centre => 0.5,
        Align::End => 1.0,
    }
}

/// From the first letter of `left` or `right`.
pub fn horizontal(initial: Option<char>) -> Align {
    match initial {
        Some('l') => Align::Start,
        Some('r') => Align::End,
        _ => Align::Centre,
    }
}

/// From the first letter of `top` or `bottom`.
pub fn vertical(initial: Option<char>) -> Align {
    match initial {
        Some('t') => Align::Start,
        Some('b') => Align::End,
        _ => Align::Centre,
    }
}
