//! The posts that keep an edge off the edges beside it between two rows, which the order says it does not cross.

use std::ops::Range;

use crate::geometry::Point;
use crate::layout::edges::corridor::Post;
use crate::layout::layered::dummies::{ChainId, Stub, VertexId};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, Side, UP};
use crate::support::index::IndexVec;

/// The segments on each side among which a routed one is looked for.
const LOOKED_AT: usize = 4;
/// The gap to a neighbour, as a share of that in a row. Towards the ends it narrows like a wedge of this slope.
const GAP_SHARE: f64 = 0.9;
const WEDGE: f64 = 0.3;
/// In radians, what the wedges of all the edges on one side of a node may add up to.
const FAN_ANGLE: f64 = 3.0;
/// Between two short edges of a fan, the wedge is at most this many times the angle between their chords.
const CHORD_ANGLES: f64 = 1.5;
/// Parallel edges keep this many times the gap, and more strictly.
const PARALLEL_WIDENING: f64 = 1.25;
const SLACK_SHARE: f64 = 0.35;
/// How firm a post is, and the share of the gap that it gives up first. Along x that grows until the sine of the
/// neighbour's slope is as low as this.
const FIRMNESS: f64 = 1.0;
const GIVE_SHARE: f64 = 0.65;
const FLATTEST: f64 = 0.1;
/// Between two posts along a neighbour.
const POST_SPACING: f64 = 24.0;
const MOST_POSTS: f64 = 5.0;

/// How far an edge keeps from a neighbour.
struct Spacing {
    gap: f64,
    /// The slope at which that narrows towards each end.
    wedges: PerSide<f64>,
    slack_share: f64,
}

/// The lines of the chains that are routed already.
pub struct Neighbours<'a> {
    site: &'a Site<'a>,
    points: Vec<Point>,
    lines: IndexVec<ChainId, Range<usize>>,
}

impl<'a> Neighbours<'a> {
    pub fn new(site: &'a Site<'a>) -> Self {
        Self { site, points: Vec::new(), lines: IndexVec::filled(0..0, site.grid.chains.len()) }
    }

    /// `line` descends.
    pub fn record(&mut self, chain: ChainId, line: &[Point]) {
        self.lines[chain] = self.points.len()..self.points.len() + line.len();
        self.points.extend(line);
    }

    /// Each with the direction of the neighbour there. `terminals` are the points between which the chain is routed.
    pub fn posts(
        &self,
        chain: ChainId,
        terminals: PerSide<Point>,
        with_straight: bool,
        posts: &mut Vec<(Post, Point)>,
    ) {
        let stops = &self.site.grid.stops[chain];
        for (pair, look) in stops.windows(2).flat_map(|pair| BOTH.map(|look| ([pair[0], pair[1]], look))) {
            let [above, below] = BOTH.map(|end| self.find(chain, pair, end, look));
            for other in above.into_iter().chain(below.filter(|_| above != below)) {
                if with_straight || self.lines[other].len() > 2 {
                    self.along(other, pair, look, terminals, self.spacing(chain, other), posts);
                }
            }
        }
    }

    /// In a wide fan the edges have little room each, and one that took more would push all the outer ones flat.
    fn spacing(&self, chain: ChainId, other: ChainId) -> Spacing {
        let (site, grid) = (self.site, self.site.grid);
        let [own, others] = [chain, other].map(|chain| grid.ends(chain));
        let widening = if own == others { PARALLEL_WIDENING } else { 1.0 };
        let chord = |ends: PerSide<VertexId>| (site.centre(ends[DOWN]) - site.centre(ends[UP])).unit();
        let are_short = own != others && grid.span(chain) == 1 && grid.span(other) == 1;
        let wedges = BOTH.map(|end| {
            let wedge = (widening * WEDGE).min(FAN_ANGLE / grid.stubs[end.opposite()][own[end]].len() as f64);
            if are_short && own[end] == others[end] {
                wedge.min(CHORD_ANGLES * chord(own).cross(chord(others)).abs())
            } else {
                wedge
            }
        });
        Spacing {
            gap: widening * GAP_SHARE * site.job.gaps.edge,
            wedges,
            slack_share: SLACK_SHARE / (widening * widening),
        }
    }

    /// The nearest routed chain on one side of a segment, going by its `end`, that does not cross it.
    fn find(&self, chain: ChainId, pair: PerSide<VertexId>, end: Side, look: Side) -> Option<ChainId> {
        let (grid, facing) = (self.site.grid, end.opposite());
        let (stubs, row) = (&grid.stubs[facing], grid.row_of(pair[end]));
        let own = stubs.start(pair[end]) + stubs[pair[end]].iter().take(64).position(|stub| stub.chain == chain)?;
        let is_beside = |stub: &&Stub| {
            let is_crossed = stub.next != pair[facing] && (stub.next < pair[facing]) != (look == LEFT);
            !is_crossed && !self.lines[stub.chain].is_empty() && !grid.chains[stub.chain].bypass
        };
        let found = match look {
            LEFT => stubs.entries()[stubs.start(row.start)..own].iter().rev().take(LOOKED_AT).find(is_beside),
            _ => stubs.entries()[own + 1..stubs.start(row.end)].iter().take(LOOKED_AT).find(is_beside),
        };
        found.map(|stub| stub.chain)
    }

    fn along(
        &self,
        other: ChainId,
        pair: PerSide<VertexId>,
        look: Side,
        terminals: PerSide<Point>,
        spacing: Spacing,
        posts: &mut Vec<(Post, Point)>,
    ) {
        let (site, line) = (self.site, &self.points[self.lines[other].clone()]);
        let [top, bottom] = [site.y(pair[UP]).max(terminals[UP].y), site.y(pair[DOWN]).min(terminals[DOWN].y)];
        let first = line.partition_point(|point| point.y < top).saturating_sub(1);
        let mut due = POST_SPACING / 2.0;
        for piece in line[first..].windows(2).take_while(|piece| piece[0].y < bottom) {
            let (length, way) = (piece[0].distance(piece[1]), (piece[1] - piece[0]).unit());
            let interval = POST_SPACING.max(length / MOST_POSTS);
            while due < length {
                let on_line = piece[0] + way * due;
                due += interval;
                let wedge = |end: Side| spacing.wedges[end] * (on_line.distance(terminals[end]) - POST_SPACING / 2.0);
                let gap = spacing.gap.min(wedge(UP)).min(wedge(DOWN));
                let at = on_line + way.perpendicular() * (gap * look.sign());
                if gap > 0.0 && top < at.y && at.y < bottom && way.y > 0.0 {
                    let give = GIVE_SHARE * gap / way.y.max(FLATTEST);
                    posts.push((Post::firm(at, look, spacing.slack_share * gap).yielding(give, FIRMNESS), way));
                }
            }
            due -= length;
        }
    }
}
