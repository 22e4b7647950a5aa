//! Fits one chain: fills a corridor with its posts, and joins its ends through it.
//!
//! A curve here runs from the end of the upper stub to that of the lower one, and only descends.

use rustc_hash::FxHashMap;

use super::channels::Channels;
use super::walls::Walls;
use crate::geometry::{Point, bezier};
use crate::layout::edges::corridor::{Corridor, Terminal};
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::Path;
use crate::layout::layered::dummies::{ChainId, Role, Stub, VertexId};
use crate::layout::layered::routing::ends::Ends;
use crate::layout::layered::routing::port_stubs::PortStub;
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
    /// Under `concentrate`, the pieces drawn so far, by their ends and their look, for edges that share them.
    merged: FxHashMap<([u64; 4], u32), Vec<Point>>,
}

impl<'a> Fitter<'a> {
    pub fn new(site: &'a Site<'a>, walls: &'a Walls<'a>) -> Self {
        Self { site, walls, corridor: Corridor::default(), merged: FxHashMap::default() }
    }

    /// Gives the points that the chain must pass, its ends included.
    fn prepare(&mut self, chain: ChainId, ends: &Ends, channels: &[&Channels]) -> Vec<Terminal> {
        let stubs = BOTH.map(|end| ends.port_stub(chain, end));
        let posts = &mut self.corridor.posts;
        posts.clear();
        let points = stubs.each_ref().map(PortStub::last);
        if channels.iter().any(|channels| channels.bounds(chain)) || !self.walls.is_well_clear(chain, points) {
            self.walls.add_posts(chain, points, posts);
        }
        stubs.iter().filter_map(|stub| stub.posts).flatten().for_each(|post| posts.add(post));
        for channels in channels.iter().filter(|channels| channels.bounds(chain)) {
            // Each kind of channel gives way to the walls, and to the kinds before it.
            posts.close_walls();
            channels.add_posts(chain, posts);
        }
        let terminal = |end: Side| Terminal { normal: ends.normal(chain, end), ..stubs[end].terminal(end.opposite()) };
        let mut terminals = Vec::with_capacity(2);
        terminals.push(terminal(UP));
        terminals.extend(junctions(self.site, chain));
        terminals.push(terminal(DOWN));
        terminals
    }

    /// The shortest way, as a curve with one Bézier from each corner to the next.
    pub fn shortest(&mut self, chain: ChainId, ends: &Ends, channels: &[&Channels]) -> Vec<Point> {
        let terminals = self.prepare(chain, ends, channels);
        let mut corners = vec![terminals[0].at];
        terminals.windows(2).for_each(|pair| self.corridor.shortest(pair[0].at, pair[1].at, &mut corners));
        let mut way = vec![corners[0]];
        corners[1..].iter().for_each(|&corner| way.extend([way[way.len() - 1], corner, corner]));
        way
    }

    fn calmest(&mut self, chain: ChainId, ends: &Ends, channels: &[&Channels]) -> Vec<Point> {
        let terminals = self.prepare(chain, ends, channels);
        let mut curve = Vec::with_capacity(4);
        curve.push(terminals[0].at);
        terminals.windows(2).for_each(|pair| self.join(chain, [pair[0], pair[1]], &mut curve));
        curve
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
        turning(curve) < turning(before) + MOST_ADDED_TURN * (segments as f64).sqrt()
    }

    /// Appends the piece between two terminals.
    fn join(&mut self, id: ChainId, [from, to]: PerSide<Terminal>, curve: &mut Vec<Point>) {
        let (job, chain, start) = (self.site.job, &self.site.grid.chains[id], curve.len());
        let may_merge = job.problem.settings.concentrate && job.half_label(chain.edge).is_none();
        let key = ([from.at.x, from.at.y, to.at.x, to.at.y].map(f64::to_bits), job.edge(chain.edge).look);
        if let Some(piece) = self.merged.get(&key).filter(|_| may_merge) {
            return curve.extend(piece);
        }
        if job.style() == EdgeStyle::Polyline {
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
fn junctions(site: &Site, chain: ChainId) -> Vec<Terminal> {
    let grid = site.grid;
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
        Terminal { at, heading: Some((way(DOWN) - way(UP)).unit()), normal: None }
    };
    grid.stops[chain].iter().filter(is_junction).map(terminal).collect()
}

/// About the angle by which a curve turns one way and then back again: that of its control polygon. An arc has none.
fn turning(curve: &[Point]) -> f64 {
    let legs = curve.windows(2).map(|pair| pair[1] - pair[0]).filter(|leg| leg.dot(*leg) > 1e-6);
    let turns = legs.clone().zip(legs.skip(1)).map(|(one, next)| libm::atan2(one.cross(next), one.dot(next)));
    let [left, right] = turns.fold([0.0f64; 2], |[left, right], turn| [left + turn.max(0.0), right - turn.min(0.0)]);
    2.0 * left.min(right)
}

/// Adds the stubs at both ends, and puts the label beside the curve.
pub fn finish(site: &Site, ends: &Ends, id: ChainId, mut curve: Vec<Point>) -> Path {
    let (edge, stubs) = (site.grid.chains[id].edge, BOTH.map(|end| ends.port_stub(id, end)));
    let label =
        site.job.half_label(edge).and_then(|_| site.label_beside(id, &bezier::flatten(&curve).collect::<Vec<_>>()));
    let rounding = if site.job.style() == EdgeStyle::Polyline { Rounding::Radius(0.0) } else { Rounding::Smooth };
    for stub in stubs.iter().rev() {
        if stub.corners()[0] != stub.last() {
            curve.extend(rounding::through(stub.corners(), rounding).iter().rev().skip(1));
        }
        curve.reverse();
    }
    Path::new(edge, curve, site.is_reversed(id), label)
}
