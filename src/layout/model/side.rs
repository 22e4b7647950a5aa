//! The two sides of something, along either axis.

use std::ops::{Index, IndexMut};

use crate::geometry::Point;

/// Towards smaller coordinates, or greater ones. The constants below name them for each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Less,
    More,
}

pub const UP: Side = Side::Less;
pub const DOWN: Side = Side::More;
pub const LEFT: Side = Side::Less;
pub const RIGHT: Side = Side::More;
pub const BOTH: PerSide<Side> = [Side::Less, Side::More];

pub type PerSide<T> = [T; 2];

impl Side {
    /// The side that an offset points to; `More` for none.
    pub fn of(offset: f64) -> Self {
        if offset < 0.0 { Self::Less } else { Self::More }
    }

    #[inline]
    pub fn opposite(self) -> Self {
        [Self::More, Self::Less][self]
    }

    #[inline]
    pub fn sign(self) -> f64 {
        [-1.0, 1.0][self]
    }

    /// The unit vector up or down.
    pub fn vertical(self) -> Point {
        Point::new(0.0, self.sign())
    }

    /// The unit vector to the left or right.
    pub fn horizontal(self) -> Point {
        Point::new(self.sign(), 0.0)
    }
}

impl<T> Index<Side> for PerSide<T> {
    type Output = T;

    #[inline]
    fn index(&self, side: Side) -> &T {
        &self[usize::from(side == Side::More)]
    }
}

impl<T> IndexMut<Side> for PerSide<T> {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[usize::from(side == Side::More)]
    }
}
