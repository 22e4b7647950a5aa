//! Turns a port into a point of its node and a direction to leave by.

use crate::geometry::{Point, Rect};
use crate::layout::model::side::Side;
use crate::layout::problem::Problem;
use crate::layout::problem::{Compass, End, Port};

/// A port is a number below this, growing from the left of its node to the right.
pub const PORT_RANGE: u32 = 256;
pub const CENTRE_PORT: u32 = PORT_RANGE / 2;

/// A field this close to a side of its node lies on that side; a margin is narrower, another field wider.
const EXPOSED: f64 = 10.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Anchor {
    /// From the node's centre.
    pub point: Point,
    /// Its parts are -1, 0 or 1. Zero if the edge may leave any way.
    pub way_out: Point,
    /// The author named the direction.
    pub strict: bool,
}

impl Anchor {
    /// For an edge that heads towards `facing`, an axis. `lean`, -1 or 1 along the other axis, picks between two
    /// sides that serve equally.
    pub fn new(problem: &Problem, end: &End, facing: Point, lean: f64) -> Self {
        let direction = problem.direction();
        match end.port {
            Port { area: None, compass: None } => Self::default(),
            Port { area, compass: Some(compass) } => {
                let node = &problem.nodes[end.node.index()];
                let way_out = compass.direction();
                let reach = |size: crate::geometry::Size| Point::new(way_out.x * size.width, way_out.y * size.height);
                let point = match area {
                    Some(area) => area.centre() + reach(area.size()) * 0.5,
                    None => node.exit(Point::default(), reach(node.size)),
                };
                Self { point: direction.inward(point), way_out: direction.inward(way_out), strict: true }
            }
            Port { area: Some(area), compass: None } => {
                let area = direction.inward_rect(area);
                let node = &problem.nodes[end.node.index()];
                let table = direction.size(node.table.unwrap_or(node.size));
                let anchor = Self::nearest_side(area, Point::new(table.width, table.height) * 0.5, facing, lean);
                // A pointer starts in the middle of its cell, and goes straight on if nothing is in its way.
                let way_out = if end.clip || anchor.turns(facing) { anchor.way_out } else { Point::default() };
                Self { point: if end.clip { anchor.point } else { area.centre() }, way_out, ..anchor }
            }
        }
    }

    fn nearest_side(area: Rect, half: Point, facing: Point, lean: f64) -> Self {
        let size = area.size();
        let middle = |way: Point| area.centre() + Point::new(way.x * size.width, way.y * size.height) * 0.5;
        let depth = |way: Point| (half.x * way.x + half.y * way.y).abs() - middle(way).dot(way);
        let sideways = Point::new(facing.y.abs(), facing.x.abs()) * lean;
        let mut way_out = facing;
        for way in [sideways, -sideways] {
            if depth(way_out) > EXPOSED && depth(way) + EXPOSED / 2.0 < depth(way_out) {
                way_out = way;
            }
        }
        if depth(way_out) > EXPOSED && depth(-facing) <= EXPOSED {
            way_out = -facing;
        }
        Self { point: middle(way_out), way_out, strict: false }
    }

    /// Where the edge, going straight, has left the box of its node and is `length` beyond its port.
    pub fn stub_end(&self, half: Point, length: f64) -> Point {
        let way = self.way_out.unit();
        let depth = (half.dot(way).abs() - self.point.dot(way)).max(0.0);
        let is_diagonal = way.x != 0.0 && way.y != 0.0;
        self.point + way * if is_diagonal { length } else { length.max(depth) }
    }

    /// Whether the edge has to go round its node to head towards `facing`.
    pub fn turns(&self, facing: Point) -> bool {
        self.way_out != Point::default() && self.way_out.dot(facing) <= 0.0
    }

    /// The side, -1 or 1, on which it goes round on its way up or down.
    pub fn side(&self, lean: f64) -> f64 {
        if self.way_out.x == 0.0 { lean } else { self.way_out.x }
    }
}

/// The side on which an edge goes round its node: -1, 1, or 0 if it depends on the other end. `None` if it need not.
pub fn detour_side(problem: &Problem, end: &End, facing: Side) -> Option<f64> {
    if end.port == Port::default() {
        return None;
    }
    let facing = facing.vertical();
    let [left, right] = [-1.0, 1.0].map(|lean| (Anchor::new(problem, end, facing, lean), lean));
    left.0.turns(facing).then(|| (left.0.side(left.1) + right.0.side(right.1)) / 2.0)
}

/// Where an edge that heads up or down stands among the edges of its node, from left to right.
/// An edge that may go round either side of its node takes the side `lean`, -1 or 1; at 0 it counts as in the middle.
pub fn rank(problem: &Problem, end: &End, facing: Side, lean: f64) -> u32 {
    if end.port == Port::default() {
        return CENTRE_PORT;
    }
    let (anchor, half) = (Anchor::new(problem, end, facing.vertical(), 1.0), problem.half_size(end.node));
    let share = |offset: f64, half: f64| (offset / half.max(1.0)).clamp(-1.0, 1.0);
    let offset = match detour_side(problem, end, facing) {
        // The further back an edge starts, the further out it passes.
        Some(side) => {
            (if side == 0.0 { lean } else { side }) * (96.0 - 30.0 * share(anchor.point.y * facing.sign(), half.y))
        }
        None => 64.0 * share(anchor.point.x, half.x),
    };
    (f64::from(CENTRE_PORT) + offset).round() as u32
}

impl Compass {
    fn direction(self) -> Point {
        let (x, y) = match self {
            Self::North => (0.0, -1.0),
            Self::NorthEast => (1.0, -1.0),
            Self::East => (1.0, 0.0),
            Self::SouthEast => (1.0, 1.0),
            Self::South => (0.0, 1.0),
            Self::SouthWest => (-1.0, 1.0),
            Self::West => (-1.0, 0.0),
            Self::NorthWest => (-1.0, -1.0),
        };
        Point::new(x, y)
    }
}
