//! Routes one chain: fills a corridor with its posts, and joins its ends through it.

use rustc_hash::FxHashMap;

use super::bounds::Bounds;
use super::neighbours::Neighbours;
use super::routed_dummies::RoutedDummies;
use crate::geometry::{Point, bezier};
use crate::layout::edges::corridor::{Corridor, Post, Terminal};
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::Path;
use crate::layout::layered::dummies::{ChainId, Role, Stub, VertexId};
use crate::layout::layered::routing::ends::Ends;
use crate::layout::layered::routing::port_stubs::PortStub;
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::layout::problem::EdgeStyle;

/// Between the middles of parallel edges, as a share of their length, and at the least and the most.
const PARALLEL_SHARE: f64 = 0.2;
const PARALLEL_GAP: [f64; 2] = [14.0, 22.0];

/// What is known of the edges that are routed already.
pub struct Routed<'a> {
    dummies: RoutedDummies<'a>,
    neighbours: Neighbours<'a>,
}

impl<'a> Routed<'a> {
    pub fn new(site: &'a Site<'a>) -> Self {
        Self { dummies: RoutedDummies::new(site), neighbours: Neighbours::new(site) }
    }
}

pub struct Router<'a> {
    site: &'a Site<'a>,
    bounds: &'a Bounds<'a>,
    corridor: Corridor,
    posts: Vec<(Post, Point)>,
    line: Vec<Point>,
    /// Under `concentrate`, the pieces drawn so far, by their ends and their look, for edges that share them.
    merged: FxHashMap<([u64; 4], u32), Vec<Point>>,
}

impl<'a> Router<'a> {
    pub fn new(site: &'a Site<'a>, bounds: &'a Bounds<'a>) -> Self {
        let (corridor, posts, line, merged) = Default::default();
        let mut router = Self { site, bounds, corridor, posts, line, merged };
        router.corridor.is_taut = site.is_large();
        router
    }

    /// Routes a chain as if it were the first, and has its ends head that way. Returns how far it leaves its chord.
    pub fn rehearse(&mut self, id: ChainId, ends: &mut Ends) -> f64 {
        let port_stubs = BOTH.map(|end| ends.port_stub(id, end));
        let (from, to) = (port_stubs[UP].terminal(DOWN), port_stubs[DOWN].terminal(UP));
        if self.is_plainly_straight(id, [from, to]) || !self.fixed_points(id).is_empty() {
            return 0.0;
        }
        self.fill_corridor(id, &port_stubs, None);
        let mut curve = vec![from.at];
        self.corridor.calmest(from, to, &mut curve);
        self.line.clear();
        self.line.extend(bezier::flatten(&curve));
        let way = (to.at - from.at).unit();
        let detour = self.line.iter().map(|&point| way.cross(point - from.at).abs()).fold(0.0, f64::max);
        ends.head_along(id, UP, detour, self.line.iter().copied());
        ends.head_along(id, DOWN, detour, self.line.iter().rev().copied());
        detour
    }

    pub fn route(&mut self, id: ChainId, ends: &Ends, routed: Option<&mut Routed>) -> Path {
        let (site, chain, port_stubs) =
            (self.site, &self.site.grid.chains[id], BOTH.map(|end| ends.port_stub(id, end)));
        let rounding = if self.is_smooth() { Rounding::Smooth } else { Rounding::Radius(0.0) };
        let mut curve = Vec::with_capacity(4);
        curve.push(port_stubs[UP].corners()[0]);
        rounding::extend(&mut curve, port_stubs[UP].corners(), rounding);
        let (start, terminals) = (curve.len() - 1, [port_stubs[UP].terminal(DOWN), port_stubs[DOWN].terminal(UP)]);
        self.prepare(id, &port_stubs, terminals, routed.as_deref());
        let mut from = terminals[UP];
        for to in self.fixed_points(id).into_iter().chain([terminals[DOWN]]) {
            self.join(id, [from, to], &mut curve);
            from = to;
        }
        let mut label = None;
        if routed.is_some() || site.job.half_label(chain.edge).is_some() {
            self.line.clear();
            self.line.extend(bezier::flatten(&curve[start..]));
            self.line.resize(self.line.len().max(2), from.at);
            label = site.label_beside(id, &self.line);
        }
        if let Some(routed) = routed.filter(|_| !site.job.edge(chain.edge).invisible) {
            routed.neighbours.record(id, &self.line);
            routed.dummies.record(id, &self.line, label);
        }
        if port_stubs[DOWN].corners().len() > 1 {
            curve.extend(rounding::through(port_stubs[DOWN].corners(), rounding).iter().rev().skip(1));
            curve.truncate(curve.len() - if port_stubs[DOWN].corners()[0] == from.at { 3 } else { 0 });
        }
        Path::new(chain.edge, curve, site.is_reversed(id), label)
    }

    /// Most edges join adjacent levels well clear of all nodes, and need no posts to show that.
    fn is_plainly_straight(&self, id: ChainId, [from, to]: PerSide<Terminal>) -> bool {
        let chain = &self.site.grid.chains[id];
        from.heading.or(to.heading).is_none()
            && !(chain.has_parallels || chain.bypass)
            && self.bounds.is_well_clear(id, [from.at, to.at])
    }

    fn fill_corridor(&mut self, id: ChainId, port_stubs: &PerSide<PortStub>, dummies: Option<&RoutedDummies>) {
        self.corridor.clear();
        self.bounds.add_posts(id, port_stubs.each_ref().map(PortStub::last), dummies, &mut self.corridor);
        port_stubs.iter().filter_map(|port_stub| port_stub.posts).flatten().for_each(|post| self.corridor.add(post));
    }

    /// Sets up all the posts. Straight edges part soon enough by themselves, and merged ones are not to.
    fn prepare(
        &mut self,
        id: ChainId,
        port_stubs: &PerSide<PortStub>,
        terminals: PerSide<Terminal>,
        routed: Option<&Routed>,
    ) {
        let (job, chain, [from, to]) = (self.site.job, &self.site.grid.chains[id], terminals);
        let keeps_off = !job.problem.settings.concentrate && !job.edge(chain.edge).invisible;
        let (dummies, neighbours) = routed.map(|routed| (&routed.dummies, &routed.neighbours)).unzip();
        let is_plain = self.is_plainly_straight(id, terminals);
        if is_plain {
            self.corridor.clear();
        } else {
            self.fill_corridor(id, port_stubs, dummies);
        }
        let Some(neighbours) = neighbours.filter(|_| keeps_off) else { return };
        let is_straight =
            from.heading.or(to.heading).is_none() && !chain.has_parallels && self.corridor.admits_line(from.at, to.at);
        neighbours.posts(id, [from.at, to.at], !is_straight, &mut self.posts);
        if is_plain && !self.posts.is_empty() {
            self.fill_corridor(id, port_stubs, dummies);
        }
        self.corridor.add_if_free(&mut self.posts);
    }

    fn is_smooth(&self) -> bool {
        self.site.job.style() != EdgeStyle::Polyline
    }

    /// The points where a chain joins or leaves a trunk, or the ends of its lane.
    fn fixed_points(&self, chain: ChainId) -> Vec<Terminal> {
        let (site, grid) = (self.site, self.site.grid);
        if grid.chains[chain].bypass {
            let y = |end: Side| {
                let row = grid.vertices[grid.ends(chain)[end]].row;
                site.strip(row, end.opposite()).map_or(0.0, |strip| strip[end.opposite()])
            };
            return BOTH.map(|end| Terminal::upright(Point::new(site.placed.lanes[&chain], y(end)))).into();
        }
        let forks = |stubs: &[Stub]| stubs.iter().any(|stub| stub.next != stubs[0].next);
        let is_junction = |&&stop: &&VertexId| {
            grid.vertices[stop].role == Role::Trunk && grid.stubs.iter().any(|stubs| forks(&stubs[stop]))
        };
        let terminal = |&stop: &VertexId| {
            let at = site.centre(stop);
            let way = |side: Side| {
                let ways = grid.stubs[side][stop].iter().map(|stub| (site.centre(stub.next) - at).unit());
                ways.fold(Point::default(), |sum, way| sum + way).unit()
            };
            Terminal { at, heading: Some((way(DOWN) - way(UP)).unit()) }
        };
        grid.stops[chain].iter().filter(is_junction).map(terminal).collect()
    }

    /// Appends the piece between two terminals.
    fn join(&mut self, id: ChainId, [from, to]: PerSide<Terminal>, curve: &mut Vec<Point>) {
        let (job, chain, start) = (self.site.job, &self.site.grid.chains[id], curve.len());
        let may_merge = job.problem.settings.concentrate && job.half_label(chain.edge).is_none();
        let key = ([from.at.x, from.at.y, to.at.x, to.at.y].map(f64::to_bits), job.edge(chain.edge).look);
        if let Some(piece) = self.merged.get(&key).filter(|_| may_merge) {
            return curve.extend(piece);
        }
        if !self.is_smooth() {
            let mut corners = vec![from.at];
            self.corridor.shortest(from.at, to.at, &mut corners);
            rounding::extend(curve, &corners, Rounding::Radius(0.0));
        } else if let Some(bow) = self.bow(id, [from, to]).filter(|bow| !may_merge && self.corridor.admits(bow)) {
            curve.extend(&bow[1..]);
        } else {
            self.corridor.calmest(from, to, curve);
        }
        if may_merge {
            self.merged.insert(key, curve[start..].to_vec());
        }
    }

    /// Parallel edges bow away from each other alike.
    fn bow(&self, id: ChainId, [from, to]: PerSide<Terminal>) -> Option<[Point; 4]> {
        let (site, chain) = (self.site, &self.site.grid.chains[id]);
        if chain.aside == 0.0 || from.heading.or(to.heading).is_some() {
            return None;
        }
        let ([upper, lower], chord) = (site.grid.ends(id).map(|end| site.centre(end)), to.at - from.at);
        let (right, gap) =
            (-chord.unit().perpendicular(), (PARALLEL_SHARE * chord.length()).clamp(PARALLEL_GAP[0], PARALLEL_GAP[1]));
        let apart = (from.at.lerp(to.at, 0.5) - upper.lerp(lower, 0.5)).dot(right);
        let has_ports = site.job.edge(chain.edge).has_ports();
        let wanted = f64::from(chain.aside) * gap;
        let offset =
            if has_ports { wanted } else { (wanted - apart).clamp(wanted.min(0.6 * wanted), wanted.max(0.6 * wanted)) };
        Some(bezier::bow(from.at, to.at, right * offset)).filter(|bow| bow[0].y < bow[1].y && bow[2].y < bow[3].y)
    }
}
