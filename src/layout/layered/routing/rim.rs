//! The half of a node's outline on which the edges to one neighbouring level end, as one line.
//!
//! A place on that line is a distance along the node's box: 0 in the middle of the side that faces the level, and on
//! round the corners up its flanks.

use super::site::Site;
use crate::geometry::{Point, Rect};
use crate::layout::caps::MOST_SEEN;
use crate::layout::layered::dummies::VertexId;
use crate::layout::lengths::{END_GAP, GRAZING, SAME, SIDE_SHARE};
use crate::layout::model::outline::rect_exit;
use crate::layout::model::side::{LEFT, PerSide, RIGHT, Side};
use crate::layout::problem::{Direction, End, Node, Outline};

/// In points: an end keeps this far from the corner of a box, which may be drawn rounded.
const CORNER: f64 = 6.0;
/// The slope at which an edge may dive from the flank of its node to pass under a neighbour. More makes it hook.
const DIVE: f64 = 0.15;
/// The share of the way to the hub at which an end is aimed, in a box and in other shapes. More moves it off its place.
const AIM_DEPTHS: [f64; 2] = [0.02, 0.12];

/// Points are from the node's centre.
pub struct Rim<'a> {
    node: &'a Node,
    direction: Direction,
    facing: Side,
    pub half: Point,
    /// The point that edges aim at. In a node that is long along the flow it lies near the facing side, so that they end
    /// there and not on its flanks.
    pub hub: Point,
    corner: f64,
}

impl<'a> Rim<'a> {
    pub fn new(site: &Site<'a>, end: &End, facing: Side) -> Self {
        let node = &site.job.problem.nodes[end.node.index()];
        let half = site.job.half_size(end.node);
        let is_box = matches!(node.outline, Outline::Box);
        let excess = if end.clip { (half.y - half.x).max(0.0) } else { 0.0 };
        // A round end is pointed, so its edges aim further in.
        let hub = facing.vertical() * (excess * if is_box { 1.0 } else { SIDE_SHARE });
        let corner = if is_box { CORNER.min(half.x.min(half.y) / 3.0) } else { 0.0 };
        Self { node, direction: site.job.direction(), facing, half, hub, corner }
    }

    /// The place at which a line leaves the box, if it starts `shift` beside the hub.
    pub fn place(&self, way: Point, shift: f64) -> f64 {
        let point = self.on_box(self.hub + Point::new(shift, 0.0), way);
        point.x + (self.half.y - point.y * self.facing.sign()).copysign(point.x)
    }

    /// The point of the outline for a place.
    pub fn point(&self, place: f64) -> Point {
        let beyond = place.abs() - self.half.x;
        let beyond = beyond + (self.corner - beyond.abs() / 2.0).max(0.0).copysign(beyond);
        let x = (self.half.x + beyond.min(0.0)) * place.signum();
        let y = self.facing.sign() * (self.half.y - beyond.max(0.0));
        self.on_outline((Point::new(x, y) - self.hub).unit())
    }

    /// A point just inside that one, from which the curve is cut at the outline. In a box it is nearer, or a steep edge
    /// would come out at the corner after all.
    pub fn aim(&self, place: f64) -> Point {
        self.point(place).lerp(self.hub, AIM_DEPTHS[usize::from(self.corner == 0.0)])
    }

    /// The direction out of the outline at a place.
    pub fn normal(&self, place: f64) -> Point {
        let across = (self.point(place + 1.0) - self.point(place - 1.0)).unit().perpendicular();
        across * self.facing.sign()
    }

    pub fn is_on_flank(&self, place: f64) -> bool {
        place.abs() >= self.half.x
    }

    /// How far apart the places of two edges along `way` are, for each point between the edges themselves.
    pub fn stretch(&self, way: Point) -> f64 {
        let incidence = if self.is_on_flank(self.place(way, 0.0)) { way.x.abs() } else { way.y.abs() };
        let [to_box, to_outline] = [self.on_box(self.hub, way), self.on_outline(way)].map(|end| end.distance(self.hub));
        (to_box / to_outline.max(SAME)).min(2.0) / incidence.max(GRAZING)
    }

    /// Narrows the `bounds` of an edge to `goal`, so that if it would graze one side of a box it keeps to the other.
    pub fn keep_from_grazing(&self, bounds: &mut PerSide<f64>, side: Side, goal: Point) {
        if matches!(self.node.outline, Outline::Ellipse(_)) || self.node.is_diamond() {
            return;
        }
        let way = (goal - Point::new(side.sign() * self.half.x, self.facing.sign() * self.half.y)).unit();
        if way.x * side.sign() < GRAZING {
            *bounds = [bounds[LEFT].max(1.0 - self.half.x), bounds[RIGHT].min(self.half.x - 1.0)];
        } else if way.y * self.facing.sign() < GRAZING {
            let inner = &mut bounds[side.opposite()];
            *inner = side.sign() * (self.half.x - self.corner).max(*inner * side.sign());
        }
    }

    /// The last place on one side. `goal` is the x that the outermost edge heads for, and `taken` the length of the flank
    /// that a loop or an edge within the level needs.
    pub fn wall(&self, site: &Site, vertex: VertexId, side: Side, goal: f64, taken: f64) -> f64 {
        let beside = |&vertex: &VertexId| site.grid.neighbour(vertex, side);
        let mut neighbours = std::iter::successors(beside(&vertex), beside).take(MOST_SEEN);
        let next = neighbours.find(|&other| site.grid.vertices[other].is_node());
        let beyond = |x: f64| (x - site.placed.x[vertex]) * side.sign() - self.half.x;
        let gap = next.map(|other| beyond(site.face(other, side.opposite())));
        let dive = gap.map_or(f64::INFINITY, |gap| {
            (DIVE * gap).max(if gap < beyond(goal) { 0.0 } else { gap - END_GAP }) - self.corner / 2.0
        });
        let flank = (self.half.y - self.hub.y.abs().max(taken)).max(0.0).min(dive);
        side.sign() * (self.half.x + flank).max(0.0)
    }

    fn far(&self, from: Point, way: Point) -> Point {
        from + way * (2.0 * (self.half.x + self.half.y))
    }

    fn on_box(&self, from: Point, way: Point) -> Point {
        let far = self.far(from, way);
        from.lerp(far, rect_exit(Rect::centred(self.half), from, far))
    }

    fn on_outline(&self, way: Point) -> Point {
        let [from, to] = [self.hub, self.far(self.hub, way)].map(|point| self.direction.outward(point));
        self.direction.inward(self.node.exit(from, to))
    }
}
