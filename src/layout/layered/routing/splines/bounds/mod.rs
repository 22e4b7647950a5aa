//! The posts that keep an edge clear of the nodes, labels, foreign clusters and other edges in each row that it passes.
//!
//! What bounds an edge on one side is partly rigid, as nodes and labels are, and partly elastic: the gaps that it and the
//! edges between would like to keep. Where a row is too tight for all the gaps, those on both sides shrink alike.

mod following;
mod outlines;
mod profile;

use self::profile::{Profile, Station};
use super::obstacles::Obstacles;
use super::routed_dummies::RoutedDummies;
use super::slots::{self, slot_chain};
use crate::geometry::Point;
use crate::layout::edges::corridor::{Corridor, Post};
use crate::layout::layered::dummies::{ChainId, Role, VertexId};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, Side, UP};
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;

/// The share of its own gap, and of the gaps that it leaves for others, that an edge may give up to be straight.
const OWN_SLACK: f64 = 0.55;
const EDGE_SLACK: f64 = 0.25;
const OTHERS_SLACK: f64 = 0.25;
/// Above and below a node: the gap as a share of that between levels, its most, and what each edge inside adds.
const CLEARANCE_SHARE: f64 = 0.3;
const MOST_CLEARANCE: f64 = 15.0;
const NESTING_STEP: f64 = 7.0;
/// The share of the gap that placement left beside a node or frame that an edge keeps in a bend.
const BERTH_SHARE: f64 = 0.62;
/// An edge that slants more than this may cross the borders of its own clusters anywhere, since it does not run along them.
const CROSSES_FREELY: f64 = 0.2;
/// Any edge may within this many rows of its ends.
const CROSSING_ROWS: usize = 3;
/// The share of the gap beside an obstacle that is never given up.
const KEPT_SHARE: f64 = 0.45;
/// The share of the gap beside another edge that is given up first.
const GIVE_SHARE: f64 = 0.65;
/// The share of the usual slack for edges that do not mind each other. With more, those side by side would take
/// different shapes and cross.
const APART_SLACK: f64 = 0.15;
/// The longest stretch beside an obstacle that has no post, unless that would take more than so many.
const POST_SPACING: f64 = 30.0;
const MOST_POSTS: f64 = 8.0;

/// An edge at one of its vertices.
struct Visit {
    chain: ChainId,
    vertex: VertexId,
    /// The vertices above and below, if it goes on.
    onward: PerSide<Option<VertexId>>,
    /// Where it starts, if this is one of its ends.
    terminal: Option<Point>,
    /// The clusters of its ends.
    homes: PerSide<Scope>,
    /// Whether it may cross the borders of those clusters here.
    crosses_homes: bool,
}

pub struct Bounds<'a> {
    site: &'a Site<'a>,
    pub obstacles: Obstacles<'a>,
    slots: Lists<Post, ChainId>,
    /// For each vertex, the width of all labels before it. Empty if there are none.
    labels_before: IndexVec<VertexId, f64>,
    /// For each chain, the place of its stub among those of its upper and its lower node.
    places: IndexVec<ChainId, PerSide<usize>>,
}

impl<'a> Bounds<'a> {
    pub fn new(site: &'a Site<'a>) -> Self {
        let grid = site.grid;
        let has_labels = grid.vertices.iter().any(|vertex| vertex.role == Role::Label);
        let widths =
            grid.vertices.iter().map(|vertex| if vertex.role == Role::Label { vertex.room.size().width } else { 0.0 });
        let labels_before = widths
            .take_while(|_| has_labels)
            .scan(0.0, |sum, width| Some(std::mem::replace(sum, *sum + width)))
            .collect();
        let mut places = IndexVec::filled([0; 2], grid.chains.len());
        for (&vertex, end) in grid.node_vertices.iter().flat_map(|vertex| BOTH.map(|end| (vertex, end))) {
            grid.stubs[end.opposite()][vertex]
                .iter()
                .enumerate()
                .for_each(|(place, stub)| places[stub.chain][end] = place);
        }
        Self { site, obstacles: Obstacles::new(site), slots: slots::posts(site), labels_before, places }
    }

    /// `terminals` are the points between which the chain is to be routed.
    pub fn add_posts(
        &self,
        chain: ChainId,
        terminals: PerSide<Point>,
        dummies: Option<&RoutedDummies>,
        corridor: &mut Corridor,
    ) {
        let (grid, graph, stops) = (self.site.grid, &self.site.placed.component.graph, &self.site.grid.stops[chain]);
        let homes = grid
            .ends(chain)
            .map(|end| if let Role::Node(node) = grid.vertices[end].role { graph.nodes[node].cluster } else { ROOT });
        let chord = terminals[DOWN] - terminals[UP];
        self.slots[chain].iter().for_each(|&post| corridor.add(post));
        for (stop, &vertex) in stops.iter().enumerate() {
            let onward = [stop.checked_sub(1).map(|above| stops[above]), stops.get(stop + 1).copied()];
            let terminal = BOTH.into_iter().find(|&end| onward[end].is_none()).map(|end| terminals[end]);
            let is_near_end = stop.min(stops.len() - 1 - stop) <= CROSSING_ROWS;
            let crosses_homes = is_near_end || chord.x.abs() > CROSSES_FREELY * chord.y;
            let visit = Visit { chain, vertex, onward, terminal, homes, crosses_homes };
            let solids = BOTH.map(|look| self.solid_from(&visit, self.obstacles.next(vertex, look), look));
            if self.site.is_large() && terminal.is_none() && slot_chain(self.site, vertex).is_none() {
                self.follow_dummy(&visit, solids, corridor);
                continue;
            }
            let edges = BOTH.map(|look| self.routed_neighbour(&visit, dummies?, look, solids[look]));
            for side in BOTH.into_iter().filter(|&side| onward[side].is_some()) {
                let profiles = BOTH.map(|look| {
                    let solid = solids[look].map(|solid| self.solid_profile(&visit, solid, look, side));
                    [
                        solid.or_else(|| self.limit_profile(&visit, look, side)),
                        edges[look]
                            .zip(dummies)
                            .map(|(edge, dummies)| self.edge_profile(&visit, dummies, edge, look, side)),
                        self.crowd_profile(&visit, edges[look].or(solids[look]), look, side),
                    ]
                });
                for look in BOTH {
                    self.emit(&visit, &profiles, solids[look.opposite()], look, side, corridor);
                    solids[look].into_iter().for_each(|solid| self.add_taller(&visit, solid, look, side, corridor));
                }
            }
        }
    }

    /// Whether the line between the ends of a chain without dummies leaves both their rows far from anything in them.
    pub fn is_well_clear(&self, chain: ChainId, terminals: PerSide<Point>) -> bool {
        let (site, chord) = (self.site, terminals[DOWN] - terminals[UP]);
        let is_clear = |end: Side| {
            let (vertex, side, look) = (site.grid.ends(chain)[end], end.opposite(), Side::of(-end.sign() * chord.x));
            let Some(other) = self.obstacles.next(vertex, look) else { return site.placed.limits.is_empty() };
            let depth = site.band(vertex, side) + MOST_CLEARANCE - (terminals[end].y - site.y(vertex)) * side.sign();
            let room =
                (site.face(other, look.opposite()) - terminals[end].x) * look.sign() - site.job.gaps.node_to_edge;
            site.placed.component.graph.nesting.is_flat() && depth * chord.x.abs() < room * chord.y
        };
        site.grid.stops[chain].len() == 2 && chord.y > 0.0 && BOTH.into_iter().all(is_clear)
    }

    /// The first obstacle from `first` on that is not a border which the edge may cross, or is about to.
    fn solid_from(&self, visit: &Visit, first: Option<VertexId>, look: Side) -> Option<VertexId> {
        let nesting = &self.site.placed.component.graph.nesting;
        let may_cross = |&other: &VertexId| {
            let Role::Border(cluster, side) = self.site.grid.vertices[other].role else { return false };
            let holds = visit.homes.map(|home| nesting.contains(cluster, home));
            let is_inside_foreign = holds == [false; 2] && side == look;
            let (site, frame) = (self.site, self.site.frames[cluster]);
            let is_beyond = |next: Point| {
                (next.x - site.placed.x[other]) * look.sign() > 0.0 && (frame.min.y..frame.max.y).contains(&next.y)
            };
            is_inside_foreign
                || visit.onward.into_iter().flatten().any(|next| is_beyond(site.centre(next)))
                || (holds[UP] != holds[DOWN] && visit.crosses_homes)
                || (visit.terminal.is_some() && holds != [false; 2])
        };
        std::iter::successors(first, |&other| self.obstacles.next(other, look)).find(|other| !may_cross(other))
    }

    /// The nearest routed edge before `solid`, unless this edge is about to cross it or has just done so.
    fn routed_neighbour(
        &self,
        visit: &Visit,
        dummies: &RoutedDummies,
        look: Side,
        solid: Option<VertexId>,
    ) -> Option<VertexId> {
        let (grid, row) = (self.site.grid, self.site.grid.row_of(visit.vertex));
        let limit = solid.unwrap_or([row.start, row.end][look]);
        let is_crossed = |&other: &VertexId| {
            let swaps = |side: Side| {
                let (own, others) = (visit.onward[side], grid.stubs[side][other][0].next);
                own.is_some_and(|own| own != others && (others < own) != (look == LEFT))
            };
            grid.vertices[other].role == Role::Dummy
                && grid.vertices[visit.vertex].role == Role::Dummy
                && BOTH.into_iter().any(swaps)
        };
        let first = dummies.nearest(visit.vertex, look, limit).filter(|_| visit.terminal.is_none());
        // Short edges have their slots.
        std::iter::successors(first, |&other| dummies.nearest(other, look, limit))
            .take(4)
            .find(|other| !is_crossed(other))
            .filter(|&other| slot_chain(self.site, other).and(slot_chain(self.site, visit.vertex)).is_none())
    }

    pub fn labels_between(&self, a: VertexId, b: VertexId) -> f64 {
        if self.labels_before.is_empty() {
            0.0
        } else {
            self.labels_before[a.max(b)] - self.labels_before[a.min(b).next()]
        }
    }

    /// Adds the posts of what bounds the edge as it looks one way, in one half of the row. `facing` is the nearest
    /// obstacle on the other side.
    fn emit(
        &self,
        visit: &Visit,
        profiles: &PerSide<[Option<Profile>; 3]>,
        facing: Option<VertexId>,
        look: Side,
        side: Side,
        corridor: &mut Corridor,
    ) {
        let y = self.site.y(visit.vertex);
        let dummy = -look.sign() * self.site.placed.x[visit.vertex];
        let start = visit.terminal.map_or(f64::INFINITY, |terminal| -look.sign() * terminal.x);
        for profile in profiles[look].iter().flatten() {
            let mut post = |own: Station| {
                let opposite = profiles[look.opposite()].iter().flatten().filter_map(|other| other.at(own.depth));
                let taller = facing
                    .filter(|_| profile.labels.is_none())
                    .and_then(|nearest| self.taller_at(visit, nearest, look.opposite(), side, own.depth));
                let opposite = opposite.chain(taller);
                let mut scale = 1.0f64;
                let mut lack = 0.0f64;
                for other in opposite.filter(|_| visit.terminal.is_none()) {
                    let room = -(own.rigid + other.rigid);
                    (scale, lack) = (scale.min(room / (own.elastic + other.elastic).max(1e-9)), lack.max(-room));
                }
                let x = match profile.labels {
                    _ if scale > 0.0 => own.rigid + scale * own.elastic,
                    Some(labels) => {
                        own.rigid - (lack / 2.0).min(labels) + 0.25 * own.elastic.min(self.site.job.gaps.node_to_edge)
                    }
                    None => return,
                };
                // Placement put the dummy clear of all obstacles, so posts on either side of it cannot conflict.
                let x = if profile.labels.is_some() && visit.terminal.is_none() { x.min(dummy) } else { x };
                let is_beyond = own.depth > profile.stations[1].depth;
                let slack =
                    (scale.max(0.0) * profile.slack).min(if is_beyond { profile.most_slack } else { f64::INFINITY });
                let slack = slack * if self.site.is_large() { APART_SLACK } else { 1.0 };
                let (x, slack) = if x > start { (start, (slack - (x - start)).max(1.0)) } else { (x, slack) };
                let post = Post::firm(Point::new(-look.sign() * x, y + side.sign() * own.depth), look, slack);
                corridor.add(match profile.labels {
                    None => post.yielding((GIVE_SHARE * (x - own.rigid)).max(0.0), profile.firmness),
                    Some(_) if self.site.is_large() => post,
                    Some(labels) => {
                        let kept = own.elastic.min(KEPT_SHARE * self.site.job.gaps.node_to_edge);
                        post.yielding((x - (own.rigid - labels) - kept).max(0.0), profile.firmness).backed()
                    }
                });
            };
            let stations = &profile.stations[..profile.count];
            stations[usize::from(side == UP)..].iter().for_each(|&station| post(station));
            // With little slack and no edge beside it to mind, a curve would dip into the long slope of a diamond.
            let is_long_slope = self.site.is_large() && profile.count == 3 && stations[2].rigid < stations[1].rigid;
            let last = stations[1 + usize::from(is_long_slope)].depth;
            let further = (last / POST_SPACING).min(MOST_POSTS) as u32;
            let depth = |step: u32| last * f64::from(step) / f64::from(further + 1);
            (1..=further).filter_map(|step| profile.at(depth(step))).for_each(post);
        }
    }

    /// The bound that the first obstacle beyond `nearest` sets that reaches to `depth`, if that one does not.
    fn taller_at(&self, visit: &Visit, nearest: VertexId, look: Side, side: Side, depth: f64) -> Option<Station> {
        let taller = |&other: &VertexId| self.solid_from(visit, self.obstacles.next_taller(other, look, side), look);
        let other = std::iter::successors(Some(nearest), taller)
            .find(|&other| self.obstacles.reach(other, side) + MOST_CLEARANCE > depth)?;
        (other != nearest).then(|| self.solid_profile(visit, other, look, side).at(depth))?
    }

    /// Keeps an edge that runs along the strip clear of the obstacles beyond `nearest` that reach further into it.
    fn add_taller(&self, visit: &Visit, nearest: VertexId, look: Side, side: Side, corridor: &mut Corridor) {
        let (site, y) = (self.site, self.site.y(visit.vertex));
        let (mut reach, mut next) =
            (self.obstacles.reach(nearest, side), self.obstacles.next_taller(nearest, look, side));
        while let Some(other) = self.solid_from(visit, next, look) {
            let own = self.obstacles.reach(other, side);
            if own > reach {
                let (clearance, nested) = self.clearance(visit, other, side);
                let (face, gap) = (site.face(other, look.opposite()), BERTH_SHARE * site.job.gaps.node_to_edge);
                for (berth, depth) in [(gap, reach.midpoint(own)), (gap, own), (0.0, own + clearance + nested)] {
                    let at = Point::new(face - look.sign() * berth, y + side.sign() * depth);
                    corridor.add(Post::firm(at, look, OWN_SLACK * gap.min(clearance + nested)));
                }
            }
            (reach, next) = (reach.max(own), self.obstacles.next_taller(other, look, side));
        }
    }
}
