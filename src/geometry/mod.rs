//! Points, sizes and rectangles. The unit is the point (1/72 inch), and y grows downwards.

pub(crate) mod bezier;
pub(crate) mod box_index;
pub(crate) mod crossings;
pub(crate) mod polygon;

use std::ops::{Add, Mul, Neg, Sub};

pub(crate) const POINTS_PER_INCH: f64 = 72.0;

/// For inner loops: unlike `f64::max` it is one instruction. Gives `other` if either is no number.
#[inline]
pub(crate) fn greater(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

/// A position or an offset, in points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Grows to the right.
    pub x: f64,
    /// Grows downwards.
    pub y: f64,
}

impl Point {
    /// The point at `x` and `y`.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    #[inline]
    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    #[inline]
    pub(crate) fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    #[inline]
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    #[inline]
    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// The same direction at length 1; zero stays zero.
    #[inline]
    pub(crate) fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { self * (1.0 / length) } else { self }
    }

    /// Turned by a right angle, clockwise on the screen.
    #[inline]
    pub(crate) fn perpendicular(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// Mirrored in the diagonal, which swaps the axes.
    pub(crate) fn transposed(self) -> Self {
        Self::new(self.y, self.x)
    }

    #[inline]
    pub(crate) fn lerp(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// The unit vector at so many radians from the right, clockwise on the screen.
    pub(crate) fn at_angle(angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self::new(cos, sin)
    }

    pub(crate) fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    /// Turned about the origin by the angle of the unit vector `by`.
    pub(crate) fn turned(self, by: Self) -> Self {
        by * self.x + by.perpendicular() * self.y
    }

    pub(crate) fn stretched(self, factors: Size) -> Self {
        Self::new(self.x * factors.width, self.y * factors.height)
    }
}

impl Add for Point {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Neg for Point {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

/// A width and a height, in points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    /// The horizontal extent.
    pub width: f64,
    /// The vertical extent.
    pub height: f64,
}

impl Size {
    /// The size of `width` by `height`.
    pub const fn new(width: f64, height: f64) -> Self {
        Self { width, height }
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self::new(self.width * factor, self.height * factor)
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self::new(self.width + other.width, self.height + other.height)
    }

    pub(crate) fn at_least(self, least: Self) -> Self {
        Self::new(self.width.max(least.width), self.height.max(least.height))
    }
}

/// An upright rectangle, in points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The top left corner.
    pub min: Point,
    /// The bottom right corner.
    pub max: Point,
}

impl Rect {
    /// Holds nothing, and leaves any rectangle unchanged in a union.
    pub(crate) const EMPTY: Self =
        Self { min: Point::new(f64::INFINITY, f64::INFINITY), max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    pub(crate) fn at(min: Point, size: Size) -> Self {
        Self { min, max: min + Point::new(size.width, size.height) }
    }

    pub(crate) fn around(centre: Point, size: Size) -> Self {
        let half = Point::new(size.width / 2.0, size.height / 2.0);
        Self { min: centre - half, max: centre + half }
    }

    pub(crate) fn bounding(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    /// The middle of the rectangle.
    pub fn centre(self) -> Point {
        self.min.lerp(self.max, 0.5)
    }

    /// The width and the height.
    pub fn size(self) -> Size {
        Size::new(self.max.x - self.min.x, self.max.y - self.min.y)
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            min: Point::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Point::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    #[inline]
    pub(crate) fn grown(self, by: f64) -> Self {
        Self { min: self.min - Point::new(by, by), max: self.max + Point::new(by, by) }
    }

    #[inline]
    pub(crate) fn shifted(self, by: Point) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    pub(crate) fn contains(self, point: Point) -> bool {
        self.min.x <= point.x && point.x <= self.max.x && self.min.y <= point.y && point.y <= self.max.y
    }

    #[inline]
    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x && other.min.x < self.max.x && self.min.y < other.max.y && other.min.y < self.max.y
    }

    /// The part of a straight piece that lies in the rectangle.
    pub(crate) fn clip(self, from: Point, to: Point) -> Option<[Point; 2]> {
        let (mut enters, mut leaves) = (0.0f64, 1.0f64);
        for (start, end, min, max) in [(from.x, to.x, self.min.x, self.max.x), (from.y, to.y, self.min.y, self.max.y)] {
            if start.max(end) < min || start.min(end) > max {
                return None;
            }
            if start != end {
                let [first, last] = [start, end].map(|value| (value.clamp(min, max) - start) / (end - start));
                (enters, leaves) = (enters.max(first), leaves.min(last));
            }
        }
        (enters <= leaves).then(|| [enters, leaves].map(|share| from.lerp(to, share)))
    }

    /// Its point that is nearest to another.
    pub(crate) fn nearest(self, point: Point) -> Point {
        Point::new(point.x.max(self.min.x).min(self.max.x), point.y.max(self.min.y).min(self.max.y))
    }

    /// From the rectangle to a straight piece.
    pub(crate) fn distance_to(self, from: Point, to: Point) -> f64 {
        if self.clip(from, to).is_some() {
            return 0.0;
        }
        let (Self { min, max }, along) = (self, to - from);
        let from_end = |end: Point| end - self.nearest(end);
        let from_corner = |corner: Point| {
            corner - from.lerp(to, ((corner - from).dot(along) / along.dot(along).max(1e-12)).clamp(0.0, 1.0))
        };
        let corners = [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)].map(from_corner);
        let gaps = corners.into_iter().chain([from, to].map(from_end));
        gaps.map(|gap| gap.dot(gap)).fold(f64::INFINITY, f64::min).sqrt()
    }

    /// From `-half` to `half`.
    #[inline]
    pub(crate) fn centred(half: Point) -> Self {
        Self { min: -half, max: half }
    }
}
