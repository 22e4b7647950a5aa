//! The course of an edge between two levels.

use super::Router;
use super::leads::{self, Lead};
use super::obstacles::Visit;
use super::taut::{self, Gate};
use crate::geometry::{Point, Rect};
use crate::layout::edges::sketch::{Corner, Path};
use crate::layout::labels::LABEL_GAP;
use crate::layout::layered::graph::levels::{DOWN, UP};
use crate::layout::layered::grid::{Chain, Role};
use crate::layout::problem::EdgeStyle;

/// How far a curved edge bows, as a share of its length.
const BOW: f64 = 0.12;

impl Router<'_> {
    /// `gates` holds any that the caller adds.
    pub(super) fn route_chain(&self, number: usize, gates: &mut Vec<Gate>) -> Path {
        let chain = &self.placed.grid.chains[number];
        let leads = self.leads(number);
        let mut corners = Vec::with_capacity(4);
        match self.job.style() {
            EdgeStyle::Line => return self.direct(chain, &leads),
            EdgeStyle::Curved if !self.is_long(chain) => return self.direct(chain, &leads),
            EdgeStyle::Orthogonal => {
                corners.extend(leads[UP].corners());
                self.square(number, &leads, &mut corners);
            }
            _ => {
                corners.extend(leads[UP].corners());
                self.gather_gates(number, &leads, gates);
                taut::pull(leads[UP].last(), leads[DOWN].last(), gates, &mut corners);
                gates.clear();
            }
        }
        corners.extend(leads[DOWN].corners().rev());
        let label = self.waist(chain).and_then(|vertex| self.label_beside(chain, vertex, &corners));
        Path::new(chain.edge, corners, !chain.downwards, label)
    }

    pub(super) fn lane(&self, number: usize) -> Option<f64> {
        let first = self.placed.grid.chains.len() - self.placed.lanes.len();
        number.checked_sub(first).map(|bypass| self.placed.lanes[bypass])
    }

    fn leads(&self, number: usize) -> [Lead; 2] {
        let (job, grid) = (self.job, &self.placed.grid);
        let chain = &grid.chains[number];
        let (pairs, ends) = (grid.end_pairs(chain), chain.ends(job));
        [UP, DOWN].map(|end| {
            let own = self.centre(pairs[end][0]);
            let lean = self.stubs.lean(job, self.placed, number, end, self.lane(number));
            let shared = leads::share_key(ends[end], chain.is_head(end)).and_then(|key| self.shared.get(&key));
            let lead = match (shared, self.tracks.end_offset(number, end)) {
                (_, Some(offset)) => Lead::at(Point::new(offset, 0.0)),
                (Some(&point), _) => Lead::at(point),
                _ => Lead::new(job, grid, (chain.edge, chain.is_head(end)), 1 - end, lean),
            };
            if chain.shift == 0.0 || shared.is_some() {
                return lead.shifted(own);
            }
            // Parallels go by the straight line between their nodes, which is the same for all of them.
            let along = self.centre(pairs[DOWN][0]) - self.centre(pairs[UP][0]);
            lead.shifted(own - along.unit().perpendicular() * chain.shift)
        })
    }

    fn gather_gates(&self, number: usize, leads: &[Lead; 2], gates: &mut Vec<Gate>) {
        let (placed, grid) = (self.placed, &self.placed.grid);
        let (chain, lane) = (&grid.chains[number], self.lane(number));
        let stops = grid.stops(chain);
        let last = stops.len() - 1;
        let x_at = |stop: usize| match stop {
            0 => leads[UP].last().x,
            _ if stop == last => leads[DOWN].last().x,
            _ => placed.x[stops[stop] as usize],
        };
        // Parallel edges between the same ports have to part at once.
        let bows = chain.has_parallels && stops.len() == 3 && grid.vertices[stops[1] as usize].role == Role::Pin;
        gates.extend(leads.iter().filter(|lead| !bows || lead.turns()).filter_map(|lead| lead.gate));
        let bounds = gates.iter().flat_map(|gate| [gate.left, gate.right]).filter(|x| x.is_finite());
        let hull = (0..=last)
            .map(x_at)
            .chain(lane)
            .chain(bounds)
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[left, right], x| [left.min(x), right.max(x)]);
        let homes = match placed.part.graph.nesting.is_flat() {
            true => [0; 2],
            false => chain.ends(self.job).map(|end| placed.part.graph.nodes[placed.part.local(end.node)].cluster),
        };
        for (stop, &vertex) in stops.iter().enumerate() {
            let onward = [stop.checked_sub(1), (stop < last).then_some(stop + 1)]
                .map(|next| next.map(|next| lane.unwrap_or(x_at(next))));
            let place =
                if stop == 0 || stop == last { self.stubs.places[number][usize::from(stop == last)] } else { 0 };
            let vertex = vertex as usize;
            self.keep_clear(&Visit { vertex, x: x_at(stop), onward, place: place as usize, hull, homes }, gates);
            self.hold(vertex, onward[DOWN].unwrap_or(0.0) - onward[UP].unwrap_or(0.0), gates);
        }
        if let Some(x) = lane {
            let [first, last] = [stops[0], stops[1]].map(|end| grid.vertices[end as usize].row as usize);
            gates.extend(
                [self.zones[first + 1][DOWN], self.zones[last][UP]].map(|y| Gate::around(Point::new(x, y), 0.0, 6.0)),
            );
        }
    }

    /// Ties an edge to a vertex that it may not stray from. `slant` is how far it moves to the right about there.
    fn hold(&self, vertex: usize, slant: f64, gates: &mut Vec<Gate>) {
        let (centre, own) = (self.centre(vertex), self.placed.grid.vertices[vertex]);
        match own.role {
            Role::Pin => gates.push(Gate::around(centre, 0.0, 4.0)),
            Role::Label => {
                let side = own.room.centre().x.signum();
                let corner = |y: f64| Gate::beside(centre + Point::new(0.0, y), side, LABEL_GAP + 1.0);
                let leeway = 0.6 * self.job.gaps.node_to_edge;
                let nearest = (slant * side / 100.0).clamp(-0.9, 0.9) * own.room.max.y;
                let tether = Gate::beside(centre + Point::new(-side * leeway, nearest), -side, LABEL_GAP);
                gates.extend([corner(own.room.min.y), tether, corner(own.room.max.y)]);
            }
            _ => {}
        }
    }

    fn is_long(&self, chain: &Chain) -> bool {
        let (grid, stops) = (&self.placed.grid, self.placed.grid.stops(chain));
        grid.line_of(stops[stops.len() - 1] as usize) > grid.line_of(stops[0] as usize) + 2
    }

    fn waist(&self, chain: &Chain) -> Option<usize> {
        let grid = &self.placed.grid;
        let stops = grid.stops(chain).iter().map(|&vertex| vertex as usize);
        let with_role = |role: Role| stops.clone().find(|&vertex| grid.vertices[vertex].role == role);
        with_role(Role::Label).or_else(|| with_role(Role::Pin))
    }

    /// The label's place, drawn up to the edge as it came to lie.
    fn label_beside(&self, chain: &Chain, vertex: usize, corners: &[Corner]) -> Option<Point> {
        let half = self.job.half_label(chain.edge)?;
        let (centre, room) = (self.centre(vertex), self.placed.grid.vertices[vertex].room);
        let side = room.centre().x.signum();
        let band = Rect { min: Point::new(f64::MIN, centre.y - half.y), max: Point::new(f64::MAX, centre.y + half.y) };
        let pieces = corners.windows(2).filter_map(|pair| band.clip(pair[0].at, pair[1].at));
        let nearest =
            pieces.flatten().map(|point| (point.x - centre.x) * side).fold(-0.6 * self.job.gaps.node_to_edge, f64::max);
        Some(centre + Point::new(side * (nearest.min(0.0) + LABEL_GAP + half.x), 0.0))
    }

    /// A straight line or one bow, whatever lies between. Parallel and long edges go by their waists, where room was kept.
    fn direct(&self, chain: &Chain, leads: &[Lead; 2]) -> Path {
        let (from, to) = (leads[UP].port(), leads[DOWN].port());
        let waist = self.waist(chain).filter(|_| chain.has_parallels || self.is_long(chain));
        let bend = match waist {
            Some(vertex) => Some(Corner { at: self.centre(vertex), slack: 4.0 }),
            None if self.job.style() == EdgeStyle::Line => None,
            None => {
                let outwards = if chain.shift == 0.0 { from.lerp(to, 0.5).x - self.middle } else { chain.shift };
                let bow = (from - to).perpendicular() * BOW.copysign(outwards);
                Some(Corner { at: from.lerp(to, 0.5) + bow, slack: f64::INFINITY })
            }
        };
        let corners: Vec<Corner> = [Corner::sharp(from)].into_iter().chain(bend).chain([Corner::sharp(to)]).collect();
        let label = waist.and_then(|vertex| self.label_beside(chain, vertex, &corners));
        Path::new(chain.edge, corners, !chain.downwards, label)
    }
}
