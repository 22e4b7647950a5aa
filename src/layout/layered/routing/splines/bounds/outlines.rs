//! The profiles of what may bound an edge in a row: an obstacle, the next component, a crowd of edges or a routed one.

use super::profile::{Profile, Station};
use super::{
    BERTH_SHARE, Bounds, CLEARANCE_SHARE, EDGE_SLACK, MOST_CLEARANCE, NESTING_STEP, OTHERS_SLACK, OWN_SLACK, Visit,
};
use crate::geometry::Point;
use crate::layout::layered::dummies::VertexId;
use crate::layout::layered::routing::site::BAND_MARGIN;
use crate::layout::layered::routing::splines::obstacles::Shape;
use crate::layout::layered::routing::splines::routed_dummies::RoutedDummies;
use crate::layout::layered::routing::splines::slots::slot_chain;
use crate::layout::model::side::{BOTH, DOWN, LEFT, Side, UP};
use crate::support::index::Id;

/// An edge does not push the third of the edges beside it that are still to come further than this from its dummy.
const MOST_PUSHED: f64 = 60.0;
const PUSHED_EDGES: usize = 3;
/// In a large component, where wider steps would use up the strip and make the outer edges cross.
const CLOSE_NESTING_STEP: f64 = 1.2;
/// Edges that meet in the next row may come this much closer on the way.
const CONVERGING_SHARE: f64 = 0.6;
/// A slanting edge needs a wider gap along the row, up to this many times.
const MOST_WIDENING: f64 = 2.0;
/// How firm the posts beside an edge and beside a label are.
const EDGE_FIRMNESS: f64 = 1.5;
const LABEL_FIRMNESS: f64 = 10.0;

impl Bounds<'_> {
    /// The labels, its own included, and the gaps of the edges between the visit and another vertex.
    fn between(&self, visit: &Visit, other: VertexId, look: Side) -> (f64, f64) {
        if visit.terminal.is_some() {
            return (0.0, 0.0);
        }
        let edges = visit.vertex.index().abs_diff(other.index()) - 1;
        let own_label = self.site.grid.vertices[visit.vertex].span(look);
        (own_label + self.labels_between(visit.vertex, other), edges as f64 * self.site.job.gaps.edge)
    }

    /// Above or below an obstacle. The more edges go round it inside this one, the wider the berth.
    pub(super) fn clearance(&self, visit: &Visit, other: VertexId, side: Side) -> (f64, f64) {
        let (site, stubs) = (self.site, &self.site.grid.stubs[side]);
        let Some(strip) = site.strip(site.grid.vertices[other].row, side) else { return (0.0, 0.0) };
        let is_halved = visit.onward[side].is_some_and(|next| site.grid.line_of(next) % 2 == 1);
        let limit = if is_halved { strip[side] - side.sign() } else { strip[UP].midpoint(strip[DOWN]) };
        let room = ((limit - site.y(other)) * side.sign() - self.obstacles.reach(other, side) - 0.5).max(0.0);
        let clearance = (CLEARANCE_SHARE * site.job.gaps.level).clamp(6.0, MOST_CLEARANCE).min(0.8 * room);
        let own = stubs.start(visit.vertex)
            + if visit.terminal.is_some() { self.places[visit.chain][side.opposite()] } else { 0 };
        let inside = if other > visit.vertex {
            stubs.start(other).saturating_sub(own + 1)
        } else {
            own - stubs.start(other.next())
        };
        let (nested, spare) =
            (inside as f64 * if site.is_large() { CLOSE_NESTING_STEP } else { NESTING_STEP }, room - clearance);
        (clearance, spare * nested / (nested + spare).max(1e-9))
    }

    pub(super) fn solid_profile(&self, visit: &Visit, other: VertexId, look: Side, side: Side) -> Profile {
        let (site, own) = (self.site, &self.site.grid.vertices[other]);
        let (labels, others) = self.between(visit, other, look);
        let gap = site.job.gaps.node_to_edge * BERTH_SHARE;
        let (centre, width, reach) = (
            -look.sign() * site.placed.x[other] + labels,
            own.span(look.opposite()),
            self.obstacles.reach(other, side),
        );
        let (clearance, nested) = self.clearance(visit, other, side);
        let height = reach + clearance + nested;
        let at = |depth: f64, share: f64, berth: f64| Station {
            depth,
            rigid: centre + share * width,
            elastic: berth * (gap + others),
        };
        let (slack, most_slack) = (OWN_SLACK * gap + OTHERS_SLACK * others, OWN_SLACK * (clearance + nested));
        let new = |stations: &[Station]| Profile::new(stations, slack, most_slack, Some(labels));
        match self.obstacles.shape(other) {
            Shape::Box => new(&[at(0.0, 1.0, 1.0), at(reach, 1.0, 1.0), at(height, 1.0, 0.3)]),
            Shape::Ellipse => new(&[
                at(0.0, 1.0, 1.0),
                at(0.5 * height, 0.87, 0.95),
                at(0.87 * height, 0.5, 0.5f64.max(reach / (reach + width))),
                at(height, 0.0, 0.0),
            ]),
            Shape::Diamond => new(&[at(0.0, 1.0, 1.0), at(0.4 * clearance, 1.0, 0.7), at(height, 0.0, 0.3)]),
        }
    }

    /// Where the next component begins.
    pub(super) fn limit_profile(&self, visit: &Visit, look: Side, side: Side) -> Option<Profile> {
        let (site, row) = (self.site, self.site.grid.row_of(visit.vertex));
        let limit = Some(site.limits(visit.vertex)?[look]).filter(|limit| limit.is_finite())?;
        let last = row.ends()?[look];
        let (labels, others) = if last == visit.vertex { (0.0, 0.0) } else { self.between(visit, last, look) };
        let labels = labels
            + if visit.terminal.is_some() {
                0.0
            } else {
                site.grid.vertices[last].room.size().width.min(site.grid.vertices[last].span(look))
            };
        let at = |depth: f64| Station { depth, rigid: -look.sign() * limit + labels, elastic: others };
        Some(Profile::new(
            &[at(0.0), at(self.site.band(visit.vertex, side))],
            OTHERS_SLACK * others,
            f64::INFINITY,
            Some(labels),
        ))
    }

    /// Placement knew where a crowd of edges has room, so the first of them may not push the others far from there.
    pub(super) fn crowd_profile(
        &self,
        visit: &Visit,
        fixed: Option<VertexId>,
        look: Side,
        side: Side,
    ) -> Option<Profile> {
        let grid = self.site.grid;
        let other = (0..PUSHED_EDGES).try_fold(visit.vertex, |vertex, _| grid.neighbour(vertex, look))?;
        let is_before_fixed = fixed.is_none_or(|fixed| fixed != other && (fixed < other) == (look == LEFT));
        let has_slot = slot_chain(self.site, visit.vertex).is_some();
        if visit.terminal.is_some() || has_slot || !is_before_fixed || grid.vertices[other].is_border() {
            return None;
        }
        let (labels, others) = self.between(visit, other, look);
        let rigid = -look.sign() * self.site.placed.x[other] + labels - 2.0 * MOST_PUSHED;
        let at = |depth: f64| Station { depth, rigid, elastic: others + MOST_PUSHED };
        let stations = [at(0.0), at(self.site.band(other, side).min(1.0))];
        Some(Profile { firmness: EDGE_FIRMNESS, ..Profile::new(&stations, MOST_PUSHED / 2.0, f64::INFINITY, None) })
    }

    pub(super) fn edge_profile(
        &self,
        visit: &Visit,
        dummies: &RoutedDummies,
        other: VertexId,
        look: Side,
        side: Side,
    ) -> Profile {
        let (site, band) = (self.site, self.site.band(other, side));
        let ((labels, others), gap) = (self.between(visit, other, look), site.job.gaps.edge);
        let (centre, rims) = dummies.faces(other, look.opposite());
        let (centre, rims) = (-look.sign() * centre, rims.map(|rim| -look.sign() * rim));
        // A label between needs its whole box.
        let [centre, rim] = if labels > 0.0 { [centre.max(rims[UP]).max(rims[DOWN]); 2] } else { [centre, rims[side]] };
        let widening = Point::new(rim - centre, band).length() / band;
        let meets = |side: Side| visit.onward[side] == Some(site.grid.stubs[side][other][0].next);
        let [near, far] =
            [BOTH.into_iter().any(meets), meets(side)].map(|meets| if meets { CONVERGING_SHARE } else { 1.0 });
        let elastic = |share: f64| share * gap * widening.min(MOST_WIDENING) + others;
        let (own, faces_label) =
            (&site.grid.vertices[visit.vertex], site.grid.vertices[other].span(look.opposite()) > 0.0);
        let label_depth = site.grid.vertices[other].reach(side).max(own.reach(side)) + BAND_MARGIN;
        let depth = if faces_label && labels <= own.span(look) { label_depth } else { band };
        let stations = [
            Station { depth: 0.0, rigid: centre + labels, elastic: elastic(near.midpoint(1.0)) },
            Station { depth, rigid: rim + labels, elastic: elastic(far) },
        ];
        let has_label = labels > 0.0 || faces_label;
        let slack = EDGE_SLACK * far * gap + OTHERS_SLACK * others;
        let firmness = if has_label { LABEL_FIRMNESS } else { EDGE_FIRMNESS };
        Profile { firmness, ..Profile::new(&stations, slack, f64::INFINITY, None) }
    }
}
