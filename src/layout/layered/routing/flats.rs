//! The course of an edge within a level, and of a loop.

use super::Router;
use super::leads::Lead;
use crate::geometry::Point;
use crate::layout::edges::loops::Loop;
use crate::layout::edges::ports::Anchor;
use crate::layout::edges::sketch::{Corner, Path};
use crate::layout::labels::LABEL_GAP;
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::{Course, Flat};
use crate::layout::problem::{EdgeStyle, Port};

impl Router<'_> {
    pub(super) fn route_loop(&self, ring: &Loop) -> Path {
        let node = self.placed.part.local(self.job.edge(ring.edge).tail.node);
        let centre = self.centre(self.placed.grid.node_vertices[node] as usize);
        Path::of_loop(ring, centre)
    }

    pub(super) fn route_flat(&self, flat: &Flat) -> Path {
        let (corners, crest, outwards) = match flat.course {
            Course::Direct(depth) => self.across(flat, depth),
            Course::Arch(crown, inside) => self.arch(flat, crown, inside),
        };
        let label = self.job.half_label(flat.edge).map(|half| crest + Point::new(0.0, outwards * (half.y + LABEL_GAP)));
        Path::new(flat.edge, corners, !flat.rightwards, label)
    }

    /// The corners, the point that the label stands on, and the side of it.
    fn across(&self, flat: &Flat, depth: f64) -> (Vec<Corner>, Point, f64) {
        let (ends, centres) = (flat.ends(self.job), flat.vertices.map(|vertex| self.centre(vertex)));
        let mut sides = [Vec::new(), Vec::new()];
        let mut faces = [0.0; 2];
        for (end, sign) in [(0, 1.0), (1, -1.0)] {
            let half = self.job.half_size(ends[end].node);
            let fits = ends[end].port == Port::default() && depth.abs() <= 0.7 * half.y;
            let anchor = Anchor::new(self.job.problem, ends[end], Point::new(sign, 0.0), -1.0).point;
            let room = self.placed.grid.vertices[flat.vertices[end]].room;
            faces[end] = centres[end].x + [room.max.x, room.min.x][end];
            sides[end].push(Corner::sharp(centres[end] + anchor + Point::new(0.0, if fits { depth } else { 0.0 })));
            if depth != 0.0 && !fits {
                sides[end].push(Corner { at: centres[end] + Point::new(sign * (half.x + 7.0), depth), slack: 4.0 });
            }
        }
        let [mut corners, right] = sides;
        let (from, to) = (corners[corners.len() - 1].at, right[right.len() - 1].at);
        let middle = (faces[0] + faces[1]) / 2.0;
        if self.job.style() == EdgeStyle::Orthogonal && from.y != to.y {
            corners.extend([from.y, to.y].map(|y| Corner::sharp(Point::new(middle, y))));
        }
        corners.extend(right.into_iter().rev());
        (corners, Point::new(middle, from.y.min(to.y)), -1.0)
    }

    fn arch(&self, flat: &Flat, crown: f64, inside: u32) -> (Vec<Corner>, Point, f64) {
        let (job, ends) = (self.job, flat.ends(self.job));
        let side = if crown < 0.0 { UP } else { DOWN };
        let [(left, start), (right, end)] = [(0, 1.0), (1, -1.0)].map(|(end, lean)| {
            let centre = self.centre(flat.vertices[end]);
            let lead = Lead::new(job, &self.placed.grid, (flat.edge, (end == 1) == flat.rightwards), side, lean);
            // Inner arches start further in, so that they stay apart from those over them.
            let inset = lean * job.half_size(ends[end].node).x * 0.7 / f64::from(1 + inside);
            let free = ends[end].port == Port::default();
            let lead =
                if free && job.style() == EdgeStyle::Orthogonal { Lead::at(Point::new(inset, 0.0)) } else { lead };
            let shoulder = Point::new(if free { inset } else { lead.last().x }, crown);
            (lead.shifted(centre), centre + shoulder)
        });
        let shoulders = [start, end].map(|at| Corner { at, slack: 8.0 });
        (left.corners().chain(shoulders).chain(right.corners().rev()).collect(), start.lerp(end, 0.5), crown.signum())
    }
}
