//! Fits one chain: fills a corridor with its posts, and joins its ends through it.
//!
//! A curve here runs from the end of the upper stub to that of the lower one, and only descends.

use rustc_hash::FxHashMap;

use super::channels::Channels;
use super::walls::Walls;
use crate::geometry::{Point, bezier};
use crate::layout::edges::corridor::{Corridor, SIDEWAYS_REACH, Terminal};
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::Path;
use crate::layout::layered::dummies::{ChainId, Role, Stub, VertexId};
use crate::layout::layered::routing::ends::Ends;
use crate::layout::layered::routing::site::Site;
use crate::layout::lengths::END_GAP;
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::layout::problem::EdgeStyle;

/// In radians, times the root of the rows passed: a curve that would wave this much more to keep to its channel stays
/// as it was.
const MOST_ADDED_TURN: f64 = 0.75;

pub struct Fitter<'a> {
    site: &'a Site<'a>,
    walls: &'a Walls<'a>,
    corridor: Corridor,
    /// The points that the chain at hand must pass, its ends included.
    terminals: Vec<Terminal>,
    /// Its corners or its curve, while they grow.
    points: Vec<Point>,
    /// Under `concentrate`, the pieces drawn so far, by their ends and their look, for edges that share them.
    merged: FxHashMap<([u64; 4], u32), Vec<Point>>,
}

impl<'a> Fitter<'a> {
    pub fn new(site: &'a Site<'a>, walls: &'a Walls<'a>) -> Self {
        let (corridor, terminals, points, merged) = Default::default();
        Self { site, walls, corridor, terminals, points, merged }
    }

    /// Finds the posts and the terminals, for a way that may `swing` out so far beyond its corners.
    fn prepare(&mut self, chain: ChainId, ends: &Ends, channels: &[&Channels], swing: f64) {
        let (own, posts) = (&self.site.grid.chains[chain], &mut self.corridor.posts);
        posts.clear();
        let terminals = [ends.terminal(chain, UP, posts), ends.terminal(chain, DOWN, posts)];
        let points = [terminals[UP].at, terminals[DOWN].at];
        let mut channels = channels.iter().filter(|channels| channels.bounds(chain)).peekable();
        let is_plain = !own.has_parallels && !own.bypass && !self.site.job.edge(own.edge).has_ports();
        if !is_plain || channels.peek().is_some() {
            self.walls.add_posts(chain, points, f64::INFINITY, posts);
        } else if !self.walls.is_well_clear(chain, points) {
            self.walls.add_posts(chain, points, swing, posts);
        }
        for channels in channels {
            // Each kind of channel gives way to the walls, and to the kinds before it.
            posts.sort();
            channels.add_posts(chain, posts);
        }
        self.terminals.clear();
        self.terminals.push(terminals[UP]);
        add_junctions(self.site, chain, &mut self.terminals);
        self.terminals.push(terminals[DOWN]);
        self.points.clear();
        self.points.push(self.terminals[0].at);
    }

    /// The corners of the shortest way.
    pub fn shortest(&mut self, chain: ChainId, ends: &Ends, channels: &[&Channels]) -> Vec<Point> {
        self.prepare(chain, ends, channels, 0.0);
        self.terminals.windows(2).for_each(|pair| self.corridor.shortest(pair[0].at, pair[1].at, &mut self.points));
        self.points.clone()
    }

    fn calmest(&mut self, chain: ChainId, ends: &Ends, channels: &[&Channels]) -> Vec<Point> {
        self.prepare(chain, ends, channels, SIDEWAYS_REACH);
        (1..self.terminals.len()).for_each(|next| self.join(chain, [self.terminals[next - 1], self.terminals[next]]));
        self.points.clone()
    }

    /// The calmest curve within the channels, or between the walls alone if the two conflict.
    pub fn fit(&mut self, chain: ChainId, ends: &Ends, channels: &[&Channels]) -> Vec<Point> {
        let curve = self.calmest(chain, ends, channels);
        if !channels.iter().any(|channels| channels.bounds(chain)) || self.is_calm(chain, &curve, &[]) {
            return curve;
        }
        let plain = self.calmest(chain, ends, &[]);
        if self.is_calm(chain, &curve, &plain) { curve } else { plain }
    }

    /// `None` if the channels conflict with the walls, so that the curve would zigzag.
    pub fn refit(
        &mut self,
        chain: ChainId,
        ends: &Ends,
        channels: &[&Channels],
        before: &[Point],
    ) -> Option<Vec<Point>> {
        Some(self.calmest(chain, ends, channels)).filter(|curve| self.is_calm(chain, curve, before))
    }

    fn is_calm(&self, chain: ChainId, curve: &[Point], before: &[Point]) -> bool {
        let segments = self.site.grid.stops[chain].len() - 1;
        let excess = turning(curve) - MOST_ADDED_TURN * (segments as f64).sqrt();
        excess < 0.0 || excess < turning(before)
    }

    /// Appends the piece between two terminals.
    fn join(&mut self, id: ChainId, [from, to]: PerSide<Terminal>) {
        let (job, chain, start) = (self.site.job, &self.site.grid.chains[id], self.points.len());
        let may_merge = job.problem.settings.concentrate && job.half_label(chain.edge).is_none();
        let key = ([from.at.x, from.at.y, to.at.x, to.at.y].map(f64::to_bits), job.edge(chain.edge).look);
        if may_merge && let Some(piece) = self.merged.get(&key) {
            return self.points.extend(piece);
        }
        if job.style() == EdgeStyle::Polyline {
            let mut corners = vec![from.at];
            self.corridor.shortest(from.at, to.at, &mut corners);
            rounding::extend(&mut self.points, &corners, Rounding::Radius(0.0));
        } else if let Some(bow) = self.bow(id, [from, to]).filter(|bow| !may_merge && self.corridor.admits(bow)) {
            self.points.extend(&bow[1..]);
        } else {
            self.corridor.calmest(from, to, &mut self.points);
        }
        if may_merge {
            self.merged.insert(key, self.points[start..].to_vec());
        }
    }

    /// Parallel edges bow away from each other alike.
    fn bow(&self, id: ChainId, [from, to]: PerSide<Terminal>) -> Option<[Point; 4]> {
        let (site, chain) = (self.site, &self.site.grid.chains[id]);
        if chain.aside == 0.0 || from.heading.or(to.heading).is_some() {
            return None;
        }
        let ([upper, lower], chord) = (site.grid.ends(id).map(|end| site.centre(end)), to.at - from.at);
        let right = -chord.unit().perpendicular();
        let wanted = f64::from(chain.aside) * END_GAP;
        // Ends that have fanned out do part of the job, but a pair that does not bow looks like one edge drawn twice.
        let apart = (from.at.lerp(to.at, 0.5) - upper.lerp(lower, 0.5)).dot(right);
        let done = if site.job.edge(chain.edge).has_ports() { 0.0 } else { (apart / wanted).clamp(0.0, 0.4) };
        Some(bezier::bow(from.at, to.at, right * (wanted * (1.0 - done))))
            .filter(|bow| bow[0].y < bow[1].y && bow[2].y < bow[3].y)
    }
}

/// The points where a chain joins or leaves a trunk, or the ends of its lane.
fn add_junctions(site: &Site, chain: ChainId, terminals: &mut Vec<Terminal>) {
    let grid = site.grid;
    if grid.chains[chain].bypass {
        let y = |end: Side| {
            let row = grid.vertices[grid.ends(chain)[end]].row;
            site.strip(row, end.opposite()).map_or(0.0, |strip| strip[end.opposite()])
        };
        return terminals.extend(BOTH.map(|end| Terminal::upright(Point::new(site.placed.lanes[&chain], y(end)))));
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
        Terminal { at, heading: Some((way(DOWN) - way(UP)).unit()), normal: None }
    };
    terminals.extend(grid.stops[chain].iter().filter(is_junction).map(terminal));
}

/// About the angle by which a curve turns one way and then back again: that of its control polygon. An arc has none.
fn turning(curve: &[Point]) -> f64 {
    let mut legs = curve.windows(2).map(|pair| pair[1] - pair[0]).filter(|leg| leg.dot(*leg) > 1e-6);
    let (mut last, mut left, mut right) = (legs.next().unwrap_or_default(), 0.0f64, 0.0);
    for leg in legs {
        // Most legs go on from the last, through a knot or along a straight piece.
        if last.cross(leg).abs() > 1e-6 * last.dot(leg) {
            let turn = libm::atan2(last.cross(leg), last.dot(leg));
            (left, right) = (left + turn.max(0.0), right - turn.min(0.0));
        }
        last = leg;
    }
    2.0 * left.min(right)
}

/// Adds the stubs at both ends, and puts the label beside the curve.
pub fn finish(site: &Site, ends: &Ends, id: ChainId, mut curve: Vec<Point>) -> Path {
    let edge = site.grid.chains[id].edge;
    let label =
        site.job.half_label(edge).and_then(|_| site.label_beside(id, &bezier::flatten(&curve).collect::<Vec<_>>()));
    let rounding = if site.job.style() == EdgeStyle::Polyline { Rounding::Radius(0.0) } else { Rounding::Smooth };
    for end in [DOWN, UP].into_iter().filter(|_| ends.has_stub(id, UP) || ends.has_stub(id, DOWN)) {
        let stub = ends.port_stub(id, end);
        if stub.corners()[0] != stub.last() {
            curve.extend(rounding::through(stub.corners(), rounding).iter().rev().skip(1));
        }
        curve.reverse();
    }
    Path::new(edge, curve, site.is_reversed(id), label)
}
