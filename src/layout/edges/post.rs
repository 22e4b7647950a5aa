//! A point that a curve must pass on one side.

use crate::geometry::Point;
use crate::layout::model::side::Side;

/// The force, in radians per square point, under which a post gives way; and the factor once it has stepped back.
const STRENGTH: f64 = 0.00025;
const HARDENING: f64 = 2.0;
const LEAST_SLACK: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub struct Post {
    pub at: Point,
    /// The side of the curve on which the post stands.
    pub side: Side,
    /// How far beyond the post a straight line may pass.
    pub slack: f64,
    /// The force that it stands, and how far along x it steps back under more.
    pub(super) strength: f64,
    give: f64,
    /// Whether it stands any force once it has stepped back. If not, it is taken away when it is pressed again.
    pub(super) is_backed: bool,
    /// Whether it is left out if the curve weaves for it.
    pub(super) is_optional: bool,
}

impl Post {
    pub fn firm(at: Point, side: Side, slack: f64) -> Self {
        Self { at, side, slack, strength: f64::INFINITY, give: 0.0, is_backed: true, is_optional: false }
    }

    /// How far the line through `point` along the unit vector `way` passes on its wrong side.
    pub fn intrusion(&self, point: Point, way: Point) -> f64 {
        way.cross(self.at - point) * self.side.sign()
    }

    pub(super) fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    /// `firmness` is 1 for a post beside another edge.
    pub fn yielding(self, give: f64, firmness: f64) -> Self {
        Self { strength: STRENGTH * firmness, give, is_backed: false, ..self }
    }

    /// With an obstacle behind it.
    pub fn backed(self) -> Self {
        Self { is_backed: true, strength: if self.give > 0.0 { self.strength } else { f64::INFINITY }, ..self }
    }

    pub(super) fn give_way(&mut self) {
        if self.give > 0.0 {
            self.at.x += self.side.sign() * self.give;
            self.strength *= if self.is_backed { f64::INFINITY } else { HARDENING };
            (self.slack, self.give) = (self.slack.min(LEAST_SLACK), 0.0);
        } else {
            self.slack = f64::INFINITY;
        }
    }
}
