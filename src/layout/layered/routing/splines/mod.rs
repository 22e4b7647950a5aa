//! Splines and polylines. Edges are routed one by one, the short and straight ones first, each by the calmest way that
//! the nodes and the edges before it leave, and that leaves room for the edges still to come.

mod bounds;
mod neighbours;
mod obstacles;
mod passes;
mod slots;

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use self::bounds::Bounds;
use self::neighbours::Neighbours;
use super::ends::Ends;
use super::leads::Lead;
use super::site::Site;
use crate::geometry::{Point, bezier};
use crate::layout::edges::corridor::{Corridor, Post, Terminal};
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::Path;
use crate::layout::layered::dummies::{ChainId, Role, VertexId};
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::layout::problem::EdgeStyle;
use crate::support::index::IndexVec;
use crate::support::lists::Lists;

/// Between the middles of parallel edges, as a share of their length, and at the least and the most.
const PARALLEL_SHARE: f64 = 0.22;
const PARALLEL_GAP: [f64; 2] = [14.0, 22.0];
/// The stops of all chains up to which each is first routed on its own, to learn where its ends head.
const MOST_REHEARSED: usize = 1200;

pub fn route(site: &Site) -> Vec<Path> {
    let (grid, bounds) = (site.grid, Bounds::new(site));
    let ends = Ends::new(site, |chain, end| bounds.first_goal(chain, end));
    let mut router = Router {
        site,
        ends,
        bounds,
        neighbours: Neighbours::new(site),
        slots: slots::posts(site),
        corridor: Corridor::default(),
        posts: Vec::new(),
        line: Vec::new(),
        merged: FxHashMap::default(),
    };
    let is_small = grid.stops.entries().len() <= MOST_REHEARSED;
    let detours: IndexVec<ChainId, f64> =
        grid.chains.ids().map(|id| if is_small { router.rehearse(id) } else { 0.0 }).collect();
    router.ends.fan_all();
    // Of two edges that go round the same thing, the inner one has the greater detour.
    let mut order: Vec<ChainId> = grid.chains.ids().collect();
    order.sort_by_cached_key(|&id| {
        let ([upper, lower], chain) = (grid.ends(id).map(|end| site.placed.x[end]), &grid.chains[id]);
        let detour = Some(Reverse(detours[id] as u32)).filter(|detour| detour.0 > 0 && grid.span(id) > 1);
        let (run, aside) = ((upper - lower).abs() as u32, chain.aside.abs() as u32);
        (site.job.edge(chain.edge).invisible, grid.span(id), detour, run, aside)
    });
    order.into_iter().map(|chain| router.route(chain)).collect()
}

struct Router<'a> {
    site: &'a Site<'a>,
    ends: Ends<'a>,
    bounds: Bounds<'a>,
    neighbours: Neighbours<'a>,
    slots: Lists<Post, ChainId>,
    corridor: Corridor,
    posts: Vec<(Post, Point)>,
    line: Vec<Point>,
    /// Under `concentrate`, the pieces drawn so far, by their ends and their look, for edges that share them.
    merged: FxHashMap<([u64; 4], u32), Vec<Point>>,
}

impl Router<'_> {
    /// Routes a chain as if it were the first, and has its ends head that way. Returns how far it leaves its chord.
    fn rehearse(&mut self, id: ChainId) -> f64 {
        let leads = self.set_up(id);
        let (from, to) = (leads[UP].terminal(DOWN), leads[DOWN].terminal(UP));
        if !self.fixed_points(id).is_empty() {
            return 0.0;
        }
        let mut curve = vec![from.at];
        self.corridor.calmest(from, to, &mut curve);
        self.line.clear();
        self.line.extend(bezier::flatten(&curve));
        let way = (to.at - from.at).unit();
        let detour = self.line.iter().map(|&point| way.cross(point - from.at).abs()).fold(0.0, f64::max);
        self.ends.head_along(id, UP, detour, self.line.iter().copied());
        self.ends.head_along(id, DOWN, detour, self.line.iter().rev().copied());
        detour
    }

    /// Fills the corridor for a chain, and returns its leads.
    fn set_up(&mut self, id: ChainId) -> PerSide<Lead> {
        let leads = BOTH.map(|end| self.ends.lead(id, end));
        self.corridor.clear();
        self.bounds.add_posts(id, leads.each_ref().map(Lead::last), &mut self.corridor);
        leads
            .iter()
            .filter_map(|lead| lead.posts)
            .flatten()
            .chain(self.slots[id].iter().copied())
            .for_each(|post| self.corridor.add(post));
        leads
    }

    fn route(&mut self, id: ChainId) -> Path {
        let (site, chain, leads) = (self.site, &self.site.grid.chains[id], self.set_up(id));
        let rounding = if self.is_smooth() { Rounding::Smooth } else { Rounding::Radius(0.0) };
        let mut curve = Vec::with_capacity(4);
        curve.push(leads[UP].corners()[0]);
        rounding::extend(&mut curve, leads[UP].corners(), rounding);
        let (start, terminals) = (curve.len() - 1, [leads[UP].terminal(DOWN), leads[DOWN].terminal(UP)]);
        self.keep_off_neighbours(id, terminals);
        let mut from = terminals[UP];
        for to in self.fixed_points(id).into_iter().chain([terminals[DOWN]]) {
            self.join(id, [from, to], &mut curve);
            from = to;
        }
        self.line.clear();
        self.line.extend(bezier::flatten(&curve[start..]));
        self.line.resize(self.line.len().max(2), from.at);
        if !site.job.edge(chain.edge).invisible {
            self.neighbours.record(id, &self.line);
        }
        if leads[DOWN].corners().len() > 1 {
            curve.extend(rounding::through(leads[DOWN].corners(), rounding).iter().rev().skip(1));
            curve.truncate(curve.len() - if leads[DOWN].corners()[0] == from.at { 3 } else { 0 });
        }
        let mut label = None;
        if site.grid.stops[id].len() > 2 {
            label = site.label_beside(id, &self.line);
            self.bounds.passes.record(id, &self.line, label);
        }
        Path::new(chain.edge, curve, site.is_reversed(id), label)
    }

    /// Straight edges part soon enough by themselves, and merged ones are not to.
    fn keep_off_neighbours(&mut self, chain: ChainId, [from, to]: PerSide<Terminal>) {
        let job = self.site.job;
        if job.problem.settings.concentrate || job.edge(self.site.grid.chains[chain].edge).invisible {
            return;
        }
        let is_straight = from.heading.or(to.heading).is_none()
            && !self.site.grid.chains[chain].has_parallels
            && self.corridor.admits_line(from.at, to.at);
        self.neighbours.posts(chain, [from.at, to.at], !is_straight, &mut self.posts);
        self.corridor.add_if_free(&mut self.posts);
    }

    fn is_smooth(&self) -> bool {
        self.site.job.style() != EdgeStyle::Polyline
    }

    /// The trunks that a chain shares with others, or the ends of its lane.
    fn fixed_points(&self, chain: ChainId) -> Vec<Terminal> {
        let (site, grid) = (self.site, self.site.grid);
        if grid.chains[chain].bypass {
            let y = |end: Side| {
                let row = grid.vertices[grid.ends(chain)[end]].row;
                site.strip(row, end.opposite()).map_or(0.0, |strip| strip[end.opposite()])
            };
            return BOTH.map(|end| Terminal::upright(Point::new(site.placed.lanes[&chain], y(end)))).into();
        }
        let trunks = grid.stops[chain].iter().filter(|&&stop| grid.vertices[stop].role == Role::Trunk);
        let terminal = |&stop: &VertexId| {
            let at = site.centre(stop);
            let way = |side: Side| {
                let ways = grid.stubs[side][stop].iter().map(|stub| (site.centre(stub.next) - at).unit());
                ways.fold(Point::default(), |sum, way| sum + way).unit()
            };
            Terminal { at, heading: Some((way(DOWN) - way(UP)).unit()) }
        };
        trunks.map(terminal).collect()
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
        let has_ports = chain.ends(site.job).iter().any(|end| end.port != Default::default());
        let wanted = f64::from(chain.aside) * gap;
        let offset =
            if has_ports { wanted } else { (wanted - apart).clamp(wanted.min(0.6 * wanted), wanted.max(0.6 * wanted)) };
        Some(bezier::bow(from.at, to.at, right * offset)).filter(|bow| bow[0].y < bow[1].y && bow[2].y < bow[3].y)
    }
}
