//! The posts that keep an edge clear of the nodes and foreign frames in each row that it passes.
//!
//! An obstacle counts as wider by the edges and labels that stand between it and the edge, so edges that go round the
//! same thing are nested without knowing of each other. No post stands beyond the edge's own dummy, for which placement
//! has made room, so there always is a way between them.

use super::nests::{Nest, Nests};
use super::obstacles::{Obstacles, Shape};
use crate::geometry::{Point, greater};
use crate::layout::caps::MOST_SEEN;
use crate::layout::edges::corridor::{Post, Posts};
use crate::layout::layered::dummies::{ChainId, Role, VertexId};
use crate::layout::layered::routing::site::{BAND_MARGIN, Site};
use crate::layout::lengths::{CLEARANCE, LEAST_STEP, LINE_GAP, POST_SPACING};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::{Id, IndexVec};

/// The share of the gap that placement left beside an obstacle which a bend keeps, and the share of that which an edge
/// gives up to be straight. Less makes straighter, closer edges.
const BERTH_SHARE: f64 = 0.57;
/// The share of a strip's spare height that nested edges take. More parts them further, and makes them shallower.
const NEST_SHARE: f64 = 0.7;
/// An edge may cross the borders of its own clusters in so many rows at each end, or if it slants by more than this.
/// Less slant lets it run along them.
const CROSSING_ROWS: usize = 4;
const CROSSING_SLOPE: f64 = 0.2;

/// A chain between its terminals.
struct Run<'a> {
    stops: &'a [VertexId],
    terminals: PerSide<Point>,
    /// The clusters of its ends.
    homes: PerSide<Scope>,
}

/// An edge at one of its vertices.
struct Visit<'a> {
    run: &'a Run<'a>,
    stop: usize,
    vertex: VertexId,
    /// Where it can surely pass: at its dummy, or where it starts.
    x: f64,
    is_end: bool,
}

impl<'a> Visit<'a> {
    #[inline]
    fn new(site: &Site, run: &'a Run<'a>, stop: usize) -> Self {
        let (vertex, is_end) = (run.stops[stop], stop == 0 || stop + 1 == run.stops.len());
        let x = if is_end { run.terminals[usize::from(stop > 0)].x } else { site.placed.x[vertex] };
        Self { run, stop, vertex, x, is_end }
    }

    /// The vertex above or below, if the edge goes on.
    #[inline]
    fn onward(&self, side: Side) -> Option<VertexId> {
        self.run.stops.get([self.stop.wrapping_sub(1), self.stop + 1][side]).copied()
    }
}

/// The upper or lower half of a row, as an edge that goes on to that side meets it.
struct Half {
    side: Side,
    /// Of the row's centre line.
    y: f64,
    /// How far from that the row's share of the strip ends, and what the rest of the strip can spare.
    depth: f64,
    spare: f64,
    /// How far right of here the edge's next vertex is.
    shift: f64,
    nest: Nest,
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
    nests: Nests,
}

impl<'a> Walls<'a> {
    pub fn new(site: &'a Site<'a>) -> Self {
        let grid = site.grid;
        let has_labels = grid.vertices.iter().any(|vertex| vertex.role == Role::Label);
        let widths = grid
            .vertices
            .iter()
            .map(|vertex| if vertex.role == Role::Label { vertex.room().size().width } else { 0.0 });
        let labels_before =
            widths.take_while(|_| has_labels).scan(0.0, |sum, width| Some(std::mem::replace(sum, *sum + width)));
        Self { site, obstacles: Obstacles::new(site), labels_before: labels_before.collect(), nests: Nests::new(site) }
    }

    /// `terminals` are the points between which the chain is to be routed. Its curve will not swing out further than
    /// `swing` beyond those and its dummies, so it needs no walls there.
    pub fn add_posts(&self, chain: ChainId, terminals: PerSide<Point>, swing: f64, posts: &mut Posts) {
        let (run, first) = (self.run(chain, terminals), self.site.grid.stops.start(chain));
        let xs = (0..run.stops.len()).map(|stop| Visit::new(self.site, &run, stop).x);
        let outs = xs.fold([f64::MIN; 2], |[left, right], x| [greater(swing - x, left), greater(swing + x, right)]);
        for stop in 0..run.stops.len() {
            let visit = Visit::new(self.site, &run, stop);
            let halves = [self.half(&visit, first + stop, UP), self.half(&visit, first + stop, DOWN)];
            self.add_wall(&visit, &halves, LEFT, outs[LEFT], posts);
            self.add_wall(&visit, &halves, RIGHT, outs[RIGHT], posts);
        }
    }

    /// On one side in one row, unless it is further `out` to that side. Each side and half gets its own code, in which
    /// the signs are known.
    #[inline(always)]
    fn add_wall(&self, visit: &Visit, [upper, lower]: &PerSide<Option<Half>>, look: Side, out: f64, posts: &mut Posts) {
        let Some(solid) = self.solid_from(visit, self.obstacles.next(visit.vertex, look), look) else {
            return self.add_limit(visit, look, posts);
        };
        let (padding, face) = (self.padding(visit, solid, look), self.site.face(solid, look.opposite()));
        if face * look.sign() - self.berth() - padding.labels - padding.edges > out {
            return;
        }
        if let Some(half) = upper {
            let start = posts.count(look);
            self.add_skyline(visit, half, (solid, padding), look, posts);
            posts.reverse_from(look, start);
        }
        if let Some(half) = lower {
            self.add_skyline(visit, half, (solid, padding), look, posts);
        }
    }

    /// The least and the greatest x at which a chain may pass one of its dummies.
    pub fn room(&self, chain: ChainId, stop: usize) -> PerSide<f64> {
        let site = self.site;
        let run = self.run(chain, site.grid.ends(chain).map(|end| site.centre(end)));
        let visit = Visit::new(site, &run, stop);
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

    #[inline]
    fn run(&self, chain: ChainId, terminals: PerSide<Point>) -> Run<'a> {
        let (grid, graph) = (self.site.grid, &self.site.placed.component.graph);
        let home = |end: VertexId| match grid.vertices[end].role {
            Role::Node(node) => graph.nodes[node].cluster,
            _ => ROOT,
        };
        let homes = if graph.nesting.is_flat() { [ROOT; 2] } else { grid.ends(chain).map(home) };
        Run { stops: &grid.stops[chain], terminals, homes }
    }

    /// `place` is that of the visit among all stops. `None` if the edge does not go on to that side.
    #[inline(always)]
    fn half(&self, visit: &Visit, place: usize, side: Side) -> Option<Half> {
        let (site, next) = (self.site, visit.onward(side)?);
        let (row, y) = (site.grid.vertices[visit.vertex].row, site.y(visit.vertex));
        let (far, middle) = (site.strip(row, side)?[side], site.middle_of_strip(row, side)?);
        // Without frames a row of labels has no obstacles, so the half of the strip on its side is free too.
        let is_free = site.grid.line_of(next) % 2 == 1 && site.placed.component.graph.nesting.is_flat();
        let border = if is_free { far } else { middle };
        let (depth, spare) = ((border - y) * side.sign(), greater((far - border) * side.sign() - CLEARANCE, 0.0));
        Some(Half { side, y, depth, spare, shift: site.placed.x[next] - visit.x, nest: self.nests.at(place, side) })
    }

    fn berth(&self) -> f64 {
        BERTH_SHARE * self.site.job.gaps.node_to_edge
    }

    /// Most edges join adjacent levels, and leave both rows far from anything in them. They need no posts while
    /// no port, parallel or channel bends them.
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
        let has_frames = !site.placed.component.graph.nesting.is_flat();
        !has_frames && site.grid.stops[chain].len() == 2 && chord.y > 0.0 && BOTH.into_iter().all(is_clear)
    }

    /// The first obstacle from `first` on that is not a border which the edge may cross, or is about to.
    #[inline(always)]
    fn solid_from(&self, visit: &Visit, first: Option<VertexId>, look: Side) -> Option<VertexId> {
        let mut other = first?;
        while let Role::Border(cluster, side) = self.site.grid.vertices[other].role
            && self.may_cross(visit, cluster, side == look, self.site.placed.x[other], look)
        {
            other = self.obstacles.next(other, look)?;
        }
        Some(other)
    }

    /// For the border of a cluster at `x`, which the edge sees `from_inside` or not.
    fn may_cross(&self, visit: &Visit, cluster: Scope, from_inside: bool, x: f64, look: Side) -> bool {
        let (site, nesting, run) = (self.site, &self.site.placed.component.graph.nesting, visit.run);
        let (holds, frame) = (run.homes.map(|home| nesting.contains(cluster, home)), &site.frames[cluster]);
        let is_beyond = |next: VertexId| {
            (site.placed.x[next] - x) * look.sign() > 0.0 && (frame.min.y..frame.max.y).contains(&site.y(next))
        };
        let chord = run.terminals[DOWN] - run.terminals[UP];
        let crosses_homes = visit.stop.min(run.stops.len() - 1 - visit.stop) < CROSSING_ROWS
            || chord.x.abs() > CROSSING_SLOPE * chord.y;
        (if holds == [false; 2] { from_inside } else { visit.is_end || (holds[UP] != holds[DOWN] && crosses_homes) })
            || BOTH.into_iter().filter_map(|side| visit.onward(side)).any(is_beyond)
    }

    /// The labels, its own included, and the edges between the visit and another vertex.
    #[inline(always)]
    fn padding(&self, visit: &Visit, other: VertexId, look: Side) -> Padding {
        if visit.is_end || other == visit.vertex {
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
        padding.labels += if visit.is_end { 0.0 } else { self.site.grid.vertices[last].span(look) };
        Some((limit, padding))
    }

    fn add_limit(&self, visit: &Visit, look: Side, posts: &mut Posts) {
        let Some((limit, padding)) = self.limit(visit, look) else { return };
        let x = no_nearer(limit - look.sign() * (padding.labels + padding.edges), visit.x, look);
        // A frame of the other component may reach as far as the strip.
        let rim = |side: Side| {
            let strip = visit.onward(side).and(self.site.strip(self.site.grid.vertices[visit.vertex].row, side))?;
            Some(strip[side.opposite()] + side.sign() * BAND_MARGIN)
        };
        for y in [rim(UP), Some(self.site.y(visit.vertex)), rim(DOWN)].into_iter().flatten() {
            posts.add(Post::new(Point::new(x, y), look, 0.0));
        }
    }

    /// In one half of the row, from its centre line outwards: the nearest obstacle, and those beyond it that reach
    /// further into the strip.
    #[inline(always)]
    fn add_skyline(&self, visit: &Visit, half: &Half, nearest: (VertexId, Padding), look: Side, posts: &mut Posts) {
        let ((mut other, mut padding), mut reached) = (nearest, 0.0);
        loop {
            let reach = self.obstacles.reach(other, half.side);
            if reach > reached || other == nearest.0 {
                self.add_outline(visit, half, (other, padding), look, [reached, reach], posts);
                (reached, padding) = (reach, Padding::default());
            }
            match self.solid_from(visit, self.obstacles.next_taller(other, look, half.side), look) {
                Some(next) => other = next,
                None => return,
            }
        }
    }

    /// The posts round one quarter of an obstacle that has this `reach`, from the depth `from` on.
    #[inline(always)]
    fn add_outline(
        &self,
        visit: &Visit,
        half: &Half,
        (other, padding): (VertexId, Padding),
        look: Side,
        [from, reach]: [f64; 2],
        posts: &mut Posts,
    ) {
        let (site, own, middle) = (self.site, &self.site.grid.vertices[other], self.site.placed.x[other]);
        let (width, clearance) = (own.span(look.opposite()), half.clearance(reach, look));
        let (berth, height) = (self.berth() + padding.edges, reach + clearance);
        // Each is a distance from the obstacle's middle towards the edge, and one from the row's.
        let start = Point::new(width + berth, 0.0);
        let shape = self.obstacles.shape(other);
        let corners: &[Point] = match shape {
            Shape::Box => &[Point::new(start.x, reach), Point::new(width + berth / 3.0, height)],
            Shape::Diamond => {
                &[Point::new(width + berth * 2.0 / 3.0, clearance / 2.0), Point::new(berth / 3.0, height)]
            }
            Shape::Ellipse => &[
                Point::new(0.87 * start.x, 0.5 * height),
                Point::new(0.5 * start.x, 0.87 * height),
                Point::new(0.0, height),
            ],
        };
        // A frame goes on beyond the row, but the labels beside it do not.
        let labels_end = if own.is_border() { site.band(other, half.side) } else { f64::INFINITY };
        let mut post = |at: Point, gap: f64| {
            let out = middle * look.sign() - (at.x + if at.y > labels_end { 0.0 } else { padding.labels });
            let kept = greater(out, visit.x * look.sign());
            let at = Point::new(kept * look.sign(), half.y + half.side.sign() * at.y);
            posts.add(Post::new(at, look, greater(BERTH_SHARE * gap - (kept - out), 1.0)));
        };
        if half.side == DOWN && from == 0.0 {
            post(start, self.berth());
        }
        if padding.labels > 0.0 && labels_end < reach {
            post(Point::new(start.x, labels_end), self.berth());
        }
        // On a wide shape the first corner stands above the outline rather than beside it, and so nearer.
        let within = |touch: Point, normal: Point| (corners[0] - touch).dot(normal.unit()) - LEAST_STEP / 2.0;
        let room = match shape {
            Shape::Box => f64::INFINITY,
            Shape::Diamond => within(Point::new(width, 0.0), Point::new(reach, width)),
            Shape::Ellipse => within(Point::new(0.87 * width, 0.5 * reach), Point::new(0.87 * reach, 0.5 * width)),
        };
        let (mut last, mut gap) = (start, self.berth().min(room / BERTH_SHARE));
        // A shallow edge could also cut the tip of a wide ellipse between two posts.
        if shape == Shape::Ellipse && gap < self.berth() && 0.26 * height > from {
            post(Point::new(0.97 * start.x, 0.26 * height), gap);
        }
        for &corner in corners {
            if corner.y - last.y > POST_SPACING {
                let parts = ((corner.y - last.y) / POST_SPACING).ceil().min(MOST_SEEN as f64) as u32;
                let points = (1..parts).map(|part| last.lerp(corner, f64::from(part) / f64::from(parts)));
                for at in points.filter(|at| at.y > from) {
                    post(at, gap);
                }
            }
            if corner.y > from {
                post(corner, gap);
            }
            (last, gap) = (corner, self.berth().min(clearance));
        }
    }
}

impl Half {
    /// Beyond an obstacle with this `reach` on the side `look`. The more edges turn round it inside this one, the wider
    /// the berth.
    #[inline]
    fn clearance(&self, reach: f64, look: Side) -> f64 {
        let room = greater(self.depth - reach - 1.0, 0.0);
        let spare = greater(room - CLEARANCE, 0.0) + self.spare;
        let nested = (LINE_GAP * f64::from(self.nest.rank)).min(NEST_SHARE * spare * f64::from(self.nest.share));
        room.min(CLEARANCE) + if self.shift * look.sign() > 0.0 { nested } else { 0.0 }
    }
}

/// The x of a post on the side `look` of an edge that must be able to pass at `free`.
fn no_nearer(x: f64, free: f64, look: Side) -> f64 {
    if (x - free) * look.sign() > 0.0 { x } else { free }
}
