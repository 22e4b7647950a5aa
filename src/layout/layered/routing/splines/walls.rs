//! The posts that keep an edge clear of the nodes and foreign frames in each row that it passes.
//!
//! An obstacle counts as wider by the edges and labels that stand between it and the edge, so edges that go round the
//! same thing are nested without knowing of each other. No post stands beyond the edge's own dummy, for which placement
//! has made room, so there always is a way between them.

use super::nests::Nests;
use super::obstacles::{Obstacles, Shape};
use crate::geometry::Point;
use crate::layout::caps::{MOST_ROUNDS, MOST_SEEN};
use crate::layout::edges::corridor::{Post, Posts};
use crate::layout::layered::dummies::{ChainId, Role, VertexId};
use crate::layout::layered::routing::site::{BAND_MARGIN, Site};
use crate::layout::lengths::{CLEARANCE, LINE_GAP, POST_SPACING};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::support::index::{Id, IndexVec};

/// The share of the gap that placement left beside an obstacle which a bend keeps, and the share of that which an edge
/// gives up to be straight. Less makes straighter, closer edges.
const BERTH_SHARE: f64 = 0.57;
/// The share of a strip's spare height that nested edges take. More parts them further, and makes them shallower.
const NEST_SHARE: f64 = 0.7;
/// An edge may cross the borders of its own clusters near its ends, or if it slants by more than this. Less lets it run
/// along them.
const CROSSING_SLOPE: f64 = 0.2;

/// An edge at one of its vertices.
struct Visit {
    chain: ChainId,
    vertex: VertexId,
    /// The vertices above and below, if it goes on.
    onward: PerSide<Option<VertexId>>,
    /// Where it can surely pass: at its dummy, or where it starts.
    x: f64,
    /// The clusters of its ends.
    homes: PerSide<Scope>,
    /// Whether it may cross the borders of those clusters here.
    crosses_homes: bool,
}

impl Visit {
    fn is_end(&self) -> bool {
        self.onward.contains(&None)
    }
}

/// What lies between an edge and an obstacle, in points.
#[derive(Clone, Copy, Default)]
struct Padding {
    labels: f64,
    edges: f64,
}

pub struct Walls<'a> {
    site: &'a Site<'a>,
    obstacles: Obstacles<'a>,
    /// For each vertex, the width of all labels before it. Empty if there are none.
    labels_before: IndexVec<VertexId, f64>,
    nests: Nests<'a>,
}

impl<'a> Walls<'a> {
    pub fn new(site: &'a Site<'a>) -> Self {
        let grid = site.grid;
        let has_labels = grid.vertices.iter().any(|vertex| vertex.role == Role::Label);
        let widths =
            grid.vertices.iter().map(|vertex| if vertex.role == Role::Label { vertex.room.size().width } else { 0.0 });
        let labels_before =
            widths.take_while(|_| has_labels).scan(0.0, |sum, width| Some(std::mem::replace(sum, *sum + width)));
        Self { site, obstacles: Obstacles::new(site), labels_before: labels_before.collect(), nests: Nests::new(site) }
    }

    /// `terminals` are the points between which the chain is to be routed.
    pub fn add_posts(&self, chain: ChainId, terminals: PerSide<Point>, posts: &mut Posts) {
        for stop in 0..self.site.grid.stops[chain].len() {
            let visit = self.visit(chain, stop, terminals);
            for look in BOTH {
                let solid = self.solid_from(&visit, self.obstacles.next(visit.vertex, look), look);
                for side in BOTH.into_iter().filter(|&side| visit.onward[side].is_some()) {
                    match solid {
                        Some(solid) => self.add_skyline(&visit, solid, look, side, posts),
                        None => self.add_limit(&visit, look, side, posts),
                    }
                }
            }
        }
    }

    /// The least and the greatest x at which a chain may pass one of its dummies.
    pub fn room(&self, chain: ChainId, stop: usize) -> PerSide<f64> {
        let site = self.site;
        let visit = self.visit(chain, stop, site.grid.ends(chain).map(|end| site.centre(end)));
        BOTH.map(|look| {
            let wall = match self.solid_from(&visit, self.obstacles.next(visit.vertex, look), look) {
                Some(solid) => Some((
                    site.face(solid, look.opposite()) - look.sign() * self.berth(),
                    self.padding(&visit, solid, look),
                )),
                None => self.limit(&visit, look),
            };
            wall.map_or(look.sign() * f64::INFINITY, |(x, padding)| {
                no_nearer(x - look.sign() * (padding.labels + padding.edges), visit.x, look)
            })
        })
    }

    fn visit(&self, chain: ChainId, stop: usize, terminals: PerSide<Point>) -> Visit {
        let (site, stops) = (self.site, &self.site.grid.stops[chain]);
        let home = |end: VertexId| match site.grid.vertices[end].role {
            Role::Node(node) => site.placed.component.graph.nodes[node].cluster,
            _ => ROOT,
        };
        let onward = [stop.checked_sub(1).map(|above| stops[above]), stops.get(stop + 1).copied()];
        let x = BOTH
            .into_iter()
            .find(|&end| onward[end].is_none())
            .map_or(site.placed.x[stops[stop]], |end| terminals[end].x);
        let chord = terminals[DOWN] - terminals[UP];
        let crosses_homes = stop.min(stops.len() - 1 - stop) < MOST_ROUNDS || chord.x.abs() > CROSSING_SLOPE * chord.y;
        Visit { chain, vertex: stops[stop], onward, x, homes: site.grid.ends(chain).map(home), crosses_homes }
    }

    fn berth(&self) -> f64 {
        BERTH_SHARE * self.site.job.gaps.node_to_edge
    }

    /// Most edges join adjacent levels, and leave both rows far from anything in them. They need no posts while
    /// nothing else bends them.
    pub fn is_well_clear(&self, chain: ChainId, terminals: PerSide<Point>) -> bool {
        let (site, chord) = (self.site, terminals[DOWN] - terminals[UP]);
        let is_clear = |end: Side| {
            let (vertex, side, look) = (site.grid.ends(chain)[end], end.opposite(), Side::of(-end.sign() * chord.x));
            let Some(other) = self.obstacles.next(vertex, look) else { return site.placed.limits.is_empty() };
            let depth = site.band(vertex, side) + CLEARANCE - (terminals[end].y - site.y(vertex)) * side.sign();
            let room =
                (site.face(other, look.opposite()) - terminals[end].x) * look.sign() - site.job.gaps.node_to_edge;
            depth * chord.x.abs() < room * chord.y
        };
        let own = &site.grid.chains[chain];
        let is_plain = !own.has_parallels && !own.bypass && !site.job.edge(own.edge).has_ports();
        let has_frames = !site.placed.component.graph.nesting.is_flat();
        is_plain && !has_frames && site.grid.stops[chain].len() == 2 && chord.y > 0.0 && BOTH.into_iter().all(is_clear)
    }

    /// The first obstacle from `first` on that is not a border which the edge may cross, or is about to.
    fn solid_from(&self, visit: &Visit, first: Option<VertexId>, look: Side) -> Option<VertexId> {
        let (site, nesting) = (self.site, &self.site.placed.component.graph.nesting);
        let may_cross = |&other: &VertexId| {
            let Role::Border(cluster, side) = site.grid.vertices[other].role else { return false };
            let (holds, frame) = (visit.homes.map(|home| nesting.contains(cluster, home)), site.frames[cluster]);
            let is_inside_foreign = holds == [false; 2] && side == look;
            let is_beyond = |next: Point| {
                (next.x - site.placed.x[other]) * look.sign() > 0.0 && (frame.min.y..frame.max.y).contains(&next.y)
            };
            is_inside_foreign
                || visit.onward.into_iter().flatten().any(|next| is_beyond(site.centre(next)))
                || (holds[UP] != holds[DOWN] && visit.crosses_homes)
                || (visit.is_end() && holds != [false; 2])
        };
        std::iter::successors(first, |&other| self.obstacles.next(other, look)).find(|other| !may_cross(other))
    }

    /// The labels, its own included, and the edges between the visit and another vertex.
    fn padding(&self, visit: &Visit, other: VertexId, look: Side) -> Padding {
        if visit.is_end() || other == visit.vertex {
            return Padding::default();
        }
        let (left, right) = (visit.vertex.min(other), visit.vertex.max(other));
        let between = if self.labels_before.is_empty() {
            0.0
        } else {
            self.labels_before[right] - self.labels_before[left.next()]
        };
        Padding {
            labels: between + self.site.grid.vertices[visit.vertex].span(look),
            edges: (right.index() - left.index() - 1) as f64 * self.site.job.gaps.edge,
        }
    }

    /// Where the next component begins.
    fn limit(&self, visit: &Visit, look: Side) -> Option<(f64, Padding)> {
        let limit = Some(self.site.limits(visit.vertex)?[look]).filter(|limit| limit.is_finite())?;
        let last = self.site.grid.row_of(visit.vertex).ends()?[look];
        let mut padding = self.padding(visit, last, look);
        padding.labels += if visit.is_end() { 0.0 } else { self.site.grid.vertices[last].span(look) };
        Some((limit, padding))
    }

    fn add_limit(&self, visit: &Visit, look: Side, side: Side, posts: &mut Posts) {
        let Some((limit, padding)) = self.limit(visit, look) else { return };
        let x = no_nearer(limit - look.sign() * (padding.labels + padding.edges), visit.x, look);
        // A frame of the other component may reach as far as the strip.
        let (y, strip) = (self.site.y(visit.vertex), self.site.strip(self.site.grid.vertices[visit.vertex].row, side));
        let rim = strip.map_or(y, |strip| strip[side.opposite()] + side.sign() * BAND_MARGIN);
        [y, rim].into_iter().for_each(|y| posts.add(Post::new(Point::new(x, y), look, 0.0)));
    }

    /// In one half of the row: the nearest obstacle, and those beyond it that reach further into the strip.
    fn add_skyline(&self, visit: &Visit, nearest: VertexId, look: Side, side: Side, posts: &mut Posts) {
        let mut reached =
            self.add_outline(visit, nearest, [look, side], 0.0, self.padding(visit, nearest, look), posts);
        let mut next = self.obstacles.next_taller(nearest, look, side);
        while let Some(other) = self.solid_from(visit, next, look) {
            if self.obstacles.reach(other, side) > reached {
                reached = self.add_outline(visit, other, [look, side], reached, Padding::default(), posts);
            }
            next = self.obstacles.next_taller(other, look, side);
        }
    }

    /// The posts round one quarter of an obstacle, from the depth `from` on. Gives how far the obstacle reaches.
    fn add_outline(
        &self,
        visit: &Visit,
        other: VertexId,
        [look, side]: [Side; 2],
        from: f64,
        padding: Padding,
        posts: &mut Posts,
    ) -> f64 {
        let (site, reach) = (self.site, self.obstacles.reach(other, side));
        let (width, clearance) =
            (site.grid.vertices[other].span(look.opposite()), self.clearance(visit, other, [look, side]));
        let (berth, height) = (self.berth() + padding.edges, reach + clearance);
        // Each is a distance from the obstacle's middle towards the edge, and one from the row's.
        let outline: &[Point] = match self.obstacles.shape(other) {
            Shape::Box => &[
                Point::new(width + berth, 0.0),
                Point::new(width + berth, reach),
                Point::new(width + berth / 3.0, height),
            ],
            Shape::Diamond => &[
                Point::new(width + berth, 0.0),
                Point::new(width + berth * 2.0 / 3.0, clearance / 2.0),
                Point::new(berth / 3.0, height),
            ],
            Shape::Ellipse => &[[1.0, 0.0], [0.87, 0.5], [0.5, 0.87], [0.0, 1.0]]
                .map(|[x, y]| Point::new(x * (width + berth), y * height)),
        };
        // A frame goes on beyond the row, but the labels beside it do not.
        let labels_end = if site.grid.vertices[other].is_border() { site.band(other, side) } else { f64::INFINITY };
        let mut post = |at: Point| {
            let x = site.placed.x[other] - look.sign() * (at.x + if at.y > labels_end { 0.0 } else { padding.labels });
            let (kept, gap) = (
                no_nearer(x, visit.x, look),
                if at.y > outline[1].y { self.berth().min(clearance) } else { self.berth() },
            );
            let slack = (BERTH_SHARE * gap - (kept - x).abs()).max(1.0);
            posts.add(Post::new(Point::new(kept, site.y(other) + side.sign() * at.y), look, slack));
        };
        for pair in outline.windows(2) {
            let parts = ((pair[1].y - pair[0].y) / POST_SPACING).ceil().clamp(1.0, MOST_SEEN as f64) as u32;
            let points = (1..=parts).map(|part| pair[0].lerp(pair[1], f64::from(part) / f64::from(parts)));
            points.filter(|at| at.y > from).for_each(&mut post);
        }
        if padding.labels > 0.0 && labels_end < reach {
            post(Point::new(outline[0].x, labels_end));
        }
        if side == DOWN && from == 0.0 {
            post(outline[0]);
        }
        reach
    }

    /// Above or below an obstacle. The more edges turn round it inside this one, the wider the berth.
    fn clearance(&self, visit: &Visit, other: VertexId, [look, side]: [Side; 2]) -> f64 {
        let site = self.site;
        let (Some(strip), Some(next)) = (site.strip(site.grid.vertices[other].row, side), visit.onward[side]) else {
            return 0.0;
        };
        // Without frames a row of labels has no obstacles, so the half of the strip on its side is free too.
        let is_free = site.grid.line_of(next) % 2 == 1 && site.placed.component.graph.nesting.is_flat();
        let far_half = if is_free { 0.0 } else { (strip[DOWN] - strip[UP]) / 2.0 };
        let room =
            ((strip[side] - site.y(other)) * side.sign() - far_half - self.obstacles.reach(other, side) - 1.0).max(0.0);
        if (site.placed.x[next] - visit.x) * look.sign() <= 0.0 {
            return room.min(CLEARANCE);
        }
        let (nest, spare) = (
            self.nests.at(visit.chain, visit.vertex, side),
            (room - CLEARANCE).max(0.0) + (far_half - CLEARANCE).max(0.0),
        );
        room.min(CLEARANCE) + (LINE_GAP * f64::from(nest.rank)).min(NEST_SHARE * spare * f64::from(nest.share))
    }
}

/// The x of a post on the side `look` of an edge that must be able to pass at `free`.
fn no_nearer(x: f64, free: f64, look: Side) -> f64 {
    if (x - free) * look.sign() > 0.0 { x } else { free }
}
