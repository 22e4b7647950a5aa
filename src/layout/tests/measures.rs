//! What a reader sees of a drawing: rows and columns, and how its edges bend.

use super::{Drawn, on_border};
use crate::geometry::{Point, Rect, bezier};
use crate::ids::EdgeId;
use crate::layout::model::nesting::{self, Nesting, Scope};
use crate::support::index::Id;
use crate::testing;

/// In points: less is not seen.
const UNSEEN: f64 = 1.0;
/// A curve's direction is taken over steps of this length, so that a tiny jog does not count as two corners.
const STEP: f64 = 4.0;

/// In degrees.
#[derive(Debug)]
pub struct Turns {
    /// What goes against the main sense: 0 for an arc, half of all turning for an even S.
    pub against: f64,
    /// Within one step.
    pub sharpest: f64,
}

impl Drawn {
    /// The first edge of that name, such as `a b` for `a -> b`.
    pub(super) fn edge(&self, name: &str) -> usize {
        let (tail, head) = name.split_once(' ').unwrap();
        let ends = [self.number(tail), self.number(head)];
        self.problem.edges.iter().position(|edge| [edge.tail.node.index(), edge.head.node.index()] == ends).unwrap()
    }

    pub(super) fn edges(&self) -> std::ops::Range<usize> {
        0..self.problem.edges.len()
    }

    pub(super) fn describe(&self, index: usize) -> String {
        let edge = &self.problem.edges[index];
        format!("edge {index}, {} -> {},", self.names[edge.tail.node.index()], self.names[edge.head.node.index()])
    }

    /// Whether the nodes, whose names are parted by spaces, lie on one horizontal line.
    pub(super) fn are_level(&self, names: &str) -> bool {
        spread(names.split(' ').map(|name| self.y(name))) < UNSEEN
    }

    pub(super) fn are_upright(&self, names: &str) -> bool {
        spread(names.split(' ').map(|name| self.x(name))) < UNSEEN
    }

    pub(super) fn length(&self, edge: usize) -> f64 {
        self.line(edge).windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }

    /// How far the edge strays from the straight line between its ends.
    pub(super) fn bow(&self, edge: usize) -> f64 {
        let ends = self.ends(edge);
        self.line(edge).into_iter().map(|point| distance_to_line(point, &ends)).fold(0.0, f64::max)
    }

    pub(super) fn is_straight(&self, edge: usize) -> bool {
        self.bow(edge) < UNSEEN
    }

    pub(super) fn distance_to_edge(&self, point: Point, edge: usize) -> f64 {
        distance_to_line(point, &self.line(edge))
    }

    pub(super) fn turns(&self, edge: usize) -> Turns {
        let mut points = self.line(edge);
        points.dedup_by(|next, last| next.distance(*last) < STEP);
        let angle = |turn: &[Point]| {
            let (before, after) = (turn[1] - turn[0], turn[2] - turn[1]);
            before.cross(after).atan2(before.dot(after)).to_degrees()
        };
        let angles: Vec<f64> = points.windows(3).map(angle).collect();
        let total: f64 = angles.iter().map(|angle| angle.abs()).sum();
        let against = (total - angles.iter().sum::<f64>().abs()) / 2.0;
        Turns { against, sharpest: angles.iter().map(|angle| angle.abs()).fold(0.0, f64::max) }
    }

    /// The ends and bends of an edge. Fails unless each of its pieces is level or upright.
    pub(super) fn corners(&self, edge: usize) -> Vec<Point> {
        let mut line = self.line(edge);
        line.dedup_by(|next, last| next.distance(*last) < 0.01);
        let is_square = |pair: &[Point]| (pair[0].x - pair[1].x).abs().min((pair[0].y - pair[1].y).abs()) < 0.3;
        assert!(line.windows(2).all(is_square), "{} slants", self.describe(edge));
        let bends = line.windows(3).filter(|turn| (turn[1] - turn[0]).unit().dot((turn[2] - turn[1]).unit()) < 0.5);
        [line[0]].into_iter().chain(bends.map(|turn| turn[1])).chain(line.last().copied()).collect()
    }

    pub(super) fn bends(&self, edge: usize) -> usize {
        self.corners(edge).len() - 2
    }

    /// Each visible edge that runs through a cluster that holds neither of its ends, with that cluster.
    pub(super) fn trespasses(&self) -> Vec<(usize, usize)> {
        let (nesting, mut found) = (Nesting::of(&self.problem), Vec::new());
        for (index, edge) in self.problem.edges.iter().enumerate().filter(|(_, edge)| !edge.invisible) {
            let homes =
                [&edge.tail, &edge.head].map(|end| nesting::number(self.problem.nodes[end.node.index()].cluster));
            let line = self.line(index);
            for (cluster, frame) in self.layout.clusters.iter().enumerate() {
                let is_foreign = !homes.iter().any(|&home| nesting.contains(Scope::new(cluster + 1), home));
                let enters = |rect: Rect| line.windows(2).any(|pair| rect.clip(pair[0], pair[1]).is_some());
                if is_foreign && frame.is_some_and(|frame| enters(frame.rect.grown(-UNSEEN))) {
                    found.push((index, cluster));
                }
            }
        }
        found
    }

    pub(super) fn assert_edges_end_at_their_ports(&self) {
        for (index, edge) in self.problem.edges.iter().enumerate() {
            for (end, tip) in [&edge.tail, &edge.head].into_iter().zip(self.ends(index)) {
                let centre = self.layout.nodes[end.node.index()].centre;
                assert!(end.port.area.is_none_or(|area| on_border(area.shifted(centre), tip)), "edge {index}");
            }
        }
    }

    pub(super) fn assert_no_edge_covers_a_label(&self) {
        for (index, label) in self.labels().into_iter().enumerate() {
            assert!(!self.any_edge_through(label.grown(-1.5)), "label {index}");
        }
    }
}

/// Whether a painted stretch of any edge touches the text of the cluster's title.
pub fn is_painted_over(text: &str, cluster: usize) -> bool {
    let drawing = testing::draw(text);
    let size = drawing.diagram.clusters[cluster].caption.as_ref().unwrap().label.size;
    let title = Rect::around(drawing.layout.clusters[cluster].unwrap().title.unwrap(), size).grown(-UNSEEN);
    let routes = (0..drawing.layout.edges.len()).flat_map(|edge| drawing.splines(EdgeId::new(edge)));
    let mut stretches =
        routes.flat_map(|route| drawing.titles.visible_stretches(&route.curve).unwrap_or(vec![route.curve.clone()]));
    stretches.any(|stretch| {
        let line: Vec<Point> = bezier::flatten(&stretch).collect();
        line.windows(2).any(|pair| title.clip(pair[0], pair[1]).is_some())
    })
}

pub fn spread(values: impl Iterator<Item = f64>) -> f64 {
    let (least, most) = values.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)));
    most - least
}

fn distance_to_line(point: Point, line: &[Point]) -> f64 {
    let to_piece = |pair: &[Point]| {
        let along = pair[1] - pair[0];
        let share = (point - pair[0]).dot(along) / along.dot(along).max(f64::MIN_POSITIVE);
        point.distance(pair[0].lerp(pair[1], share.clamp(0.0, 1.0)))
    };
    line.windows(2).map(to_piece).fold(f64::MAX, f64::min)
}
