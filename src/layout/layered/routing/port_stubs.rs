//! The stub of an edge at a port: from there to a point from which it can head up or down.

use super::site::Site;
use crate::geometry::Point;
use crate::ids::EdgeId;
use crate::layout::edges::corridor::{Post, Terminal};
use crate::layout::edges::ports::Anchor;
use crate::layout::layered::dummies::VertexId;
use crate::layout::lengths::{BEND, LEAST_STEP, LINE_GAP, SAME};
use crate::layout::model::side::Side;
use crate::layout::problem::{EdgeStyle, End};

/// As tangents of the angle to the outward normal: how far an edge may slant at a field or cell, and at a compass point.
/// Less shows more plainly where it leaves, and makes it hook.
const MOST_SLANT: [f64; 2] = [1.0, 0.6];

/// One end of an edge.
#[derive(Clone, Copy)]
pub struct Stop<'a> {
    pub vertex: VertexId,
    pub end: &'a End,
    pub edge: EdgeId,
    pub is_head: bool,
    /// Whether the edge heads up or down from here.
    pub facing: Side,
    /// The side by which it goes round the node, if it has the choice.
    pub lean: Side,
}

pub struct PortStub {
    /// The port first.
    corners: [Point; 5],
    count: usize,
    /// The direction in which the edge must go on, away from the node.
    heading: Option<Point>,
    /// Keep the edge clear of its own node.
    pub posts: Option<[Post; 3]>,
}

impl PortStub {
    pub fn at(point: Point) -> Self {
        Self::through(&[point], None)
    }

    pub fn through(points: &[Point], heading: Option<Point>) -> Self {
        let mut corners = [points[0]; 5];
        corners[..points.len()].copy_from_slice(points);
        Self { corners, count: points.len(), heading, posts: None }
    }

    /// `goal` is the next point that the edge heads for.
    pub fn new(site: &Site, stop: Stop, goal: Point) -> Self {
        let (job, facing, centre) = (site.job, stop.facing.vertical(), site.centre(stop.vertex));
        let (anchor, half) =
            (Anchor::new(job.problem, stop.end, facing, stop.lean.sign()), job.half_size(stop.end.node));
        let (port, arrow, is_square) =
            (centre + anchor.point, stop.end.arrow_length, job.style() == EdgeStyle::Orthogonal);
        if anchor.way_out == Point::default() || (is_square && !anchor.turns(facing)) {
            return Self::at(port);
        }
        let stub = centre + anchor.stub_end(half, arrow);
        if !anchor.turns(facing) {
            return Self::ahead(anchor, port, stub, goal, arrow);
        }
        let distance = site.grid.detours.get(&(stop.edge, stop.is_head)).copied().unwrap_or(BEND);
        let side = Side::of(anchor.side(stop.lean.sign()));
        let (lane, far) = (centre.x + side.sign() * (half.x + distance), centre.y + facing.y * half.y);
        let sweeps = (goal.x - lane) * side.sign() > LEAST_STEP && !is_square;
        let mut port_stub = if anchor.way_out.x == 0.0 || (anchor.way_out.y != 0.0 && !is_square) {
            let (back, stub) =
                (centre.y - facing.y * (half.y + distance), centre + anchor.stub_end(half, arrow.min(distance / 2.0)));
            let top = if anchor.way_out.x == 0.0 {
                Point::new(port.x, back)
            } else {
                stub + anchor.way_out * (distance / 4.0)
            };
            let corner = Point::new(lane - side.sign() * distance, top.y);
            if sweeps && (corner.x - top.x) * side.sign() > distance {
                Self::through(&[port, stub, top, corner], Some(side.horizontal()))
            } else {
                let turned = Point::new(lane, top.y + facing.y * distance);
                Self::through(&[port, stub, top, Point::new(lane, top.y), turned], Some(facing))
            }
        } else if sweeps {
            Self::through(&[port, stub], Some(anchor.way_out))
        } else {
            let stub = Point::new(
                port.x + side.sign() * ((stub.x - port.x).abs()).min((lane - port.x).abs() - LEAST_STEP),
                port.y,
            );
            let turned = port.y + facing.y * (2.0 * (lane - stub.x).abs()).min((far - port.y).abs() + LEAST_STEP);
            Self::through(&[port, stub, Point::new(lane, port.y), Point::new(lane, turned)], Some(facing))
        };
        let post = |out: f64, beyond: f64| {
            let at = Point::new(centre.x + side.sign() * (half.x + out), far + facing.y * beyond);
            Post::new(at, side.opposite(), LEAST_STEP)
        };
        // The far half of the strip belongs to what lies beyond it.
        let middle = site.middle_of_strip(site.grid.vertices[stop.vertex].row, stop.facing);
        let room = middle.map_or(distance, |middle| (middle - far) * facing.y - 1.0);
        port_stub.posts = Some([
            post(distance - LINE_GAP, -2.0 * half.y),
            post(distance - LINE_GAP, 0.0),
            post(0.0, (distance / 2.0).min(job.gaps.level / 3.0).min(room)),
        ]);
        port_stub
    }

    /// From a port that faces the way that the edge goes.
    fn ahead(anchor: Anchor, port: Point, stub: Point, goal: Point, arrow: f64) -> Self {
        let (way, across) = (anchor.way_out.unit(), anchor.way_out.unit().perpendicular());
        let slope = (goal - port).dot(across) / (goal - port).dot(way).max(1.0);
        let is_inside = port.distance(stub) > arrow + SAME;
        let most = MOST_SLANT[usize::from(anchor.strict)];
        let slant = match (anchor.strict, is_inside) {
            (true, _) if is_inside || way.x != 0.0 => 0.0,
            (true, _) => (slope / 4.0).clamp(-most, most),
            (false, false) if slope.abs() <= most => return Self::at(port),
            (false, true) if slope.abs() <= most && arrow == 0.0 => return Self::through(&[port, stub], None),
            (false, true) => 0.0,
            (false, false) => most.copysign(slope),
        };
        let heading = (way + across * slant).unit();
        Self::through(&[port, port + heading * port.distance(stub).max(LEAST_STEP)], Some(heading))
    }

    pub fn corners(&self) -> &[Point] {
        &self.corners[..self.count]
    }

    pub fn last(&self) -> Point {
        self.corners[self.count - 1]
    }

    /// For a curve that runs down from the port stub or down into it, as its edge is `facing`.
    pub fn terminal(&self, facing: Side) -> Terminal {
        Terminal { at: self.last(), heading: self.heading.map(|heading| heading * facing.sign()), normal: None }
    }
}
