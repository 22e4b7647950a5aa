//! Takes an edge off its dummies where the free room saves it bends.
//!
//! A shortcut leaves out one step of a staircase, or joins a side of a node to a later line of the way. It is taken if it
//! keeps its distance from everything, and crosses no more edges and frames.

use super::tips::{self};
use super::{Course, Site};
use crate::geometry::box_index::{BandedIndex, BoxIndex};
use crate::geometry::{Point, Rect, bezier};
use crate::layout::caps::{MOST_ROUNDS, MOST_SEEN};
use crate::layout::edges::sketch::Path;
use crate::layout::layered::dummies::{ChainId, VertexId};
use crate::layout::lengths::{END_GAP, LEAST_STEP, LINE_GAP, SAME};
use crate::layout::model::side::{BOTH, DOWN, LEFT, RIGHT, Side, UP};
use crate::layout::problem::Port;
use crate::support::index::IndexVec;
use crate::support::sorting::Sorting;
use crate::support::threads::map_all;

#[derive(Clone, Copy)]
enum Thing {
    Node(VertexId),
    /// The room of another component, or a label that stays.
    Solid,
    /// A side of a frame with the margins inside and outside it, and whether it is upright.
    Border(bool),
    /// A piece of an edge within a level.
    Flat,
    /// A piece or the label of a chain, and how many shortcuts the chain had taken by then.
    Piece(ChainId, u8),
    Label(ChainId, u8),
}

/// With edges, and with borders.
type Crossings = [usize; 2];

/// Where an edge leaves a node, and in which direction.
#[derive(Clone, Copy)]
struct Exit {
    from: Point,
    way: Point,
}

struct Room<'a> {
    site: &'a Site<'a>,
    things: BandedIndex<Thing>,
    versions: IndexVec<ChainId, u8>,
}

/// `flats` are the edges within the levels.
pub fn take(site: &Site, courses: &mut IndexVec<ChainId, Course>, flats: &[Path]) {
    let winding: Vec<ChainId> = courses.ids().filter(|&chain| is_winding(site, chain, &courses[chain])).collect();
    if winding.is_empty() || site.job.problem.settings.concentrate {
        return;
    }
    let mut room = Room::new(site, courses, flats);
    let has_shortcut = |&chain: &ChainId| room.best_shortcut(chain, &courses[chain].corners).is_some();
    let mut are_due = map_all(winding.iter().collect(), site.is_worth_threads(), has_shortcut);
    // Of edges that lie inside each other, the outer ones have room only once the inner ones have moved. So an edge is
    // tried again when something near it has left.
    let mut vacated = BoxIndex::new(std::iter::empty());
    for round in 0..MOST_ROUNDS {
        for (&chain, is_due) in winding.iter().zip(&mut are_due) {
            let is_recent = |(_, left_in): (Rect, usize)| left_in + 1 >= round;
            if !std::mem::take(is_due) && !vacated.overlapping(reach(site, chain, &courses[chain])).any(is_recent) {
                continue;
            }
            if let Some(course) = room.shortcut(chain, &courses[chain].corners) {
                things_of(site, chain, &courses[chain], 0).for_each(|(rect, _)| vacated.insert(rect, round));
                room.versions[chain] += 1;
                let things = things_of(site, chain, &course, room.versions[chain]);
                things.for_each(|(rect, thing)| room.things.insert(rect, thing));
                courses[chain] = course;
            }
        }
    }
}

/// Around all that a shortcut of the course, or its label, could come close to.
fn reach(site: &Site, chain: ChainId, course: &Course) -> Rect {
    let ways = BOTH
        .map(|end| body(site, chain, end))
        .into_iter()
        .fold(Rect::bounding(course.corners.iter().copied()), Rect::union);
    let label = site.job.half_label(site.grid.chains[chain].edge).map_or(0.0, |half| 2.0 * half.x.max(half.y));
    ways.grown(LINE_GAP + label)
}

fn is_winding(site: &Site, id: ChainId, course: &Course) -> bool {
    let chain = &site.grid.chains[id];
    let is_alone = chain.ends(site.job).iter().all(|end| end.shared.is_none() && end.cluster.is_none());
    (5..=MOST_SEEN).contains(&course.corners.len()) && is_alone && !chain.bypass && !site.job.edge(chain.edge).invisible
}

impl<'a> Room<'a> {
    fn new(site: &'a Site<'a>, courses: &IndexVec<ChainId, Course>, flats: &[Path]) -> Self {
        let (job, grid) = (site.job, site.grid);
        let mut things = Vec::new();
        let room = |vertex: VertexId| grid.vertices[vertex].room().shifted(site.centre(vertex));
        things.extend(grid.node_vertices.iter().map(|&vertex| (room(vertex), Thing::Node(vertex))));
        for (chain, course) in courses.entries().filter(|(chain, _)| !job.edge(grid.chains[*chain].edge).invisible) {
            things.extend(things_of(site, chain, course, 0));
        }
        for flat in flats.iter().filter(|flat| !job.edge(flat.edge).invisible) {
            things
                .extend(bezier::beziers(&flat.curve).map(|piece| (Rect::bounding([piece[0], piece[3]]), Thing::Flat)));
            let label = flat.label.zip(job.half_label(flat.edge));
            things.extend(label.map(|(centre, half)| (Rect::centred(half).shifted(centre), Thing::Solid)));
        }
        things.extend(borders(site).chain(other_components(site).map(|rect| (rect, Thing::Solid))));
        Self {
            site,
            things: BandedIndex::new(things, site.is_worth_threads()),
            versions: IndexVec::filled(0, courses.len()),
        }
    }

    /// Takes shortcuts for as long as there are any.
    fn shortcut(&self, chain: ChainId, corners: &[Point]) -> Option<Course> {
        let first = self.best_shortcut(chain, corners)?;
        std::iter::successors(Some(first), |course| self.best_shortcut(chain, &course.corners)).last()
    }

    fn best_shortcut(&self, chain: ChainId, corners: &[Point]) -> Option<Course> {
        if corners.len() <= 4 {
            return None;
        }
        let counted = |piece: Rect| Some((piece, self.crossings_of(chain, piece, |_| true)?));
        let old: Vec<(Rect, Crossings)> = pieces(self.site, chain, corners).map(counted).collect::<Option<_>>()?;
        let most = self.crossings(chain, corners, &old)?;
        let mut ways: Vec<Vec<Point>> = without_a_step(corners).collect();
        for end in BOTH {
            let turned = |mut way: Vec<Point>| {
                if end == DOWN {
                    way.reverse();
                }
                way
            };
            let outwards = turned(corners.to_vec());
            ways.extend(self.exits(chain, end, corners).flat_map(|exit| from_exit(exit, &outwards)).map(turned));
        }
        ways.retain(|way| is_orderly(way, corners) && self.has_room_for_arrows(chain, way));
        ways.order_by_key(Vec::len);
        let is_no_worse = |way: &Vec<Point>| {
            self.crossings(chain, way, &old).is_some_and(|count| count[0] <= most[0] && count[1] <= most[1])
        };
        let free = ways.into_iter().filter(is_no_worse);
        let mut courses = free.map(|corners| Course { label: self.site.label_beside(chain, &corners), corners });
        courses.find(|course| label_of(self.site, chain, course).is_none_or(|label| self.is_free(chain, label)))
    }

    /// For an end without a port: on the side that faces the other end, in its middle or in line with a corner, and on
    /// the flanks that no loop takes.
    fn exits(&self, chain: ChainId, end: Side, corners: &[Point]) -> impl Iterator<Item = Exit> {
        let site = self.site;
        let (own, vertex) = (site.grid.chains[chain].ends(site.job)[end], site.grid.ends(chain)[end]);
        let (centre, reach) = (site.centre(vertex), tips::reach(site.job, own.node, 2));
        let columns = corners.iter().step_by(2).map(move |corner| corner.x - centre.x);
        let ahead = [0.0].into_iter().chain(columns).filter(move |aside| aside.abs() <= reach.x);
        let ahead =
            ahead.map(move |aside| Exit { from: centre + Point::new(aside, 0.0), way: end.opposite().vertical() });
        let is_bare =
            move |side: &Side| !site.grid.vertices[vertex].spans_beyond(*side, site.job.half_size(own.node).x);
        let depths = [0.0, -1.0, 1.0, -2.0, 2.0]
            .map(|steps| steps * END_GAP)
            .into_iter()
            .filter(move |depth| depth.abs() <= reach.y);
        let aside = depths.flat_map(move |depth| {
            let exit = move |side: Side| Exit { from: centre + Point::new(0.0, depth), way: side.horizontal() };
            BOTH.into_iter().filter(is_bare).map(exit)
        });
        ahead.chain(aside).filter(|_| own.port == Port::default())
    }

    fn has_room_for_arrows(&self, chain: ChainId, way: &[Point]) -> bool {
        let ends = self.site.grid.chains[chain].ends(self.site.job);
        BOTH.into_iter().all(|end| {
            let corner = [way[1], way[way.len() - 2]][end];
            !body(self.site, chain, end).grown(ends[end].arrow_length + LINE_GAP / 2.0).contains(corner)
        })
    }

    /// `None` if a way meets too much, or comes too close to something with a piece that is not part of the `old` ones.
    fn crossings(&self, chain: ChainId, corners: &[Point], old: &[(Rect, Crossings)]) -> Option<Crossings> {
        let (ends, last) = (self.site.grid.ends(chain), corners.len() - 2);
        pieces(self.site, chain, corners).enumerate().try_fold([0; 2], |sum, (number, piece)| {
            let count = old.iter().find(|(old, _)| *old == piece).map(|&(_, count)| count).or_else(|| {
                let holds = |old: Rect| [piece.min, piece.max].iter().all(|&end| old.grown(SAME).contains(end));
                let is_old = old.iter().any(|&(old, _)| holds(old));
                let starts_at = |node| (number, node) == (0, ends[UP]) || (number, node) == (last, ends[DOWN]);
                self.crossings_of(chain, piece, |thing| is_old || matches!(thing, Thing::Node(node) if starts_at(node)))
            })?;
            Some([sum[0] + count[0], sum[1] + count[1]])
        })
    }

    /// `None` if a piece meets too much, or comes close to something for which `may_near` does not hold.
    fn crossings_of(&self, chain: ChainId, piece: Rect, may_near: impl Fn(Thing) -> bool) -> Option<Crossings> {
        let (mut count, mut met, is_upright) = ([0; 2], 0, piece.size().width < SAME);
        let is_clear = self.things.all_overlapping(piece.grown(LINE_GAP - 1.0), |rect, thing| {
            let is_across = |is_other_upright: bool| is_other_upright != is_upright && cross(piece, rect, is_upright);
            match thing {
                _ if !self.is_in_way(chain, thing) => {}
                Thing::Piece(..) | Thing::Flat if is_across(rect.size().width < SAME) => count[0] += 1,
                Thing::Border(is_border_upright) if is_border_upright != is_upright => {
                    count[1] += usize::from(rect.overlaps(piece.grown(SAME)));
                }
                Thing::Border(_) if !rect.grown(-1.0).overlaps(piece.grown(SAME)) => {}
                _ if may_near(thing) => {}
                _ => return false,
            }
            met += 1;
            met <= MOST_SEEN
        });
        is_clear.then_some(count)
    }

    fn is_free(&self, chain: ChainId, label: Rect) -> bool {
        self.things.all_overlapping(label.grown(LEAST_STEP), |_, thing| !self.is_in_way(chain, thing))
    }

    /// Not if it is the chain's own, or of a way that was given up.
    fn is_in_way(&self, chain: ChainId, thing: Thing) -> bool {
        match thing {
            Thing::Piece(other, version) | Thing::Label(other, version) => {
                other != chain && version == self.versions[other]
            }
            _ => true,
        }
    }
}

/// Where the line from `from` along the axis `way` meets the line square to it through `other`.
fn meeting(from: Point, way: Point, other: Point) -> Point {
    if way.x.abs() > way.y.abs() { Point::new(other.x, from.y) } else { Point::new(from.x, other.y) }
}

/// Each way in which one piece runs on to the third after it.
fn without_a_step(corners: &[Point]) -> impl Iterator<Item = Vec<Point>> {
    corners.windows(5).enumerate().map(|(first, five)| {
        let corner = meeting(five[0], five[1] - five[0], five[4]);
        [&corners[..=first], &[corner], &corners[first + 4..]].concat()
    })
}

/// Each way from an exit straight on to a later piece, or along it.
fn from_exit(exit: Exit, corners: &[Point]) -> impl Iterator<Item = Vec<Point>> {
    corners.windows(2).enumerate().skip(1).filter_map(move |(piece, ends)| {
        let corner = meeting(exit.from, exit.way, ends[1]);
        let is_along = (ends[1] - ends[0]).cross(exit.way).abs() < SAME;
        let start: &[Point] = if is_along { &[exit.from] } else { &[exit.from, corner] };
        let is_met = (corner - exit.from).dot(exit.way) > 0.0 && (!is_along || corner.distance(ends[1]) < SAME);
        is_met.then(|| [start, &corners[piece + 1..]].concat())
    })
}

/// Whether a way has fewer corners than the `old` one, never rises, has no jog, and leaves an end that it keeps in the same
/// direction.
fn is_orderly(way: &[Point], old: &[Point]) -> bool {
    let ends = |way: &[Point]| [[way[0], way[1]], [way[way.len() - 1], way[way.len() - 2]]];
    let turns_round = |([tip, next], [old_tip, old_next]): ([Point; 2], [Point; 2])| {
        tip == old_tip && (next - tip).dot(old_next - old_tip) < 0.0
    };
    way.len() < old.len()
        && way.windows(2).all(|pair| pair[0].y < pair[1].y + SAME && pair[0].distance(pair[1]) >= LEAST_STEP)
        && !ends(way).into_iter().zip(ends(old)).any(turns_round)
}

/// Whether a piece and another that is square to it each reach well beyond the other.
fn cross(piece: Rect, other: Rect, is_upright: bool) -> bool {
    let [upright, level] = if is_upright { [piece, other] } else { [other, piece] };
    let is_within = |least: f64, at: f64, most: f64| least + LEAST_STEP < at && at < most - LEAST_STEP;
    is_within(level.min.x, upright.min.x, level.max.x) && is_within(upright.min.y, level.min.y, upright.max.y)
}

fn body(site: &Site, chain: ChainId, end: Side) -> Rect {
    let half = site.job.half_size(site.grid.chains[chain].ends(site.job)[end].node);
    Rect::centred(half).shifted(site.centre(site.grid.ends(chain)[end]))
}

/// The straight pieces of a way, without what lies inside its nodes.
fn pieces(site: &Site, chain: ChainId, corners: &[Point]) -> impl Iterator<Item = Rect> {
    let mut corners = corners.to_vec();
    let last = corners.len() - 1;
    for (end, [tip, next]) in BOTH.into_iter().zip([[0, 1], [last, last.saturating_sub(1)]]).filter(|_| last > 0) {
        corners[tip] =
            body(site, chain, end).clip(corners[tip], corners[next]).map_or(corners[tip], |inside| inside[1]);
    }
    (0..last).map(move |piece| Rect::bounding([corners[piece], corners[piece + 1]]))
}

fn label_of(site: &Site, chain: ChainId, course: &Course) -> Option<Rect> {
    Some(Rect::centred(site.job.half_label(site.grid.chains[chain].edge)?).shifted(course.label?))
}

fn things_of(site: &Site, chain: ChainId, course: &Course, version: u8) -> impl Iterator<Item = (Rect, Thing)> {
    let pieces = pieces(site, chain, &course.corners).map(move |piece| (piece, Thing::Piece(chain, version)));
    pieces.chain(label_of(site, chain, course).map(|label| (label, Thing::Label(chain, version))))
}

fn borders(site: &Site) -> impl Iterator<Item = (Rect, Thing)> {
    let component = &site.placed.component;
    let ways = [LEFT.horizontal(), RIGHT.horizontal(), UP.vertical(), DOWN.vertical()];
    component.graph.nesting.clusters().flat_map(move |cluster| {
        ways.map(|way| {
            let (frame, inset) = (site.frames[cluster], site.job.inset(&component.cluster(site.job, cluster), way));
            let half = frame.max - frame.centre();
            let middle = frame.centre() + way * half.dot(way).abs();
            let along = way.perpendicular() * half.cross(way).abs();
            (
                Rect::bounding([middle - along + way * (LINE_GAP - 1.0), middle + along - way * inset]),
                Thing::Border(way.y == 0.0),
            )
        })
    })
}

/// Beside each row, from the row above to the one below.
fn other_components(site: &Site) -> impl Iterator<Item = Rect> {
    let [left, right] = site.placed.extent();
    site.grid.rows.entries().filter_map(|(row, vertices)| Some((row, vertices.ends()?[LEFT]))).flat_map(
        move |(row, vertex)| {
            let [top, bottom] = BOTH.map(|side| site.strip(row, side).map_or(site.y(vertex), |strip| strip[side]));
            let limits = site
                .limits(vertex)
                .into_iter()
                .flat_map(move |[least, most]| [[least, least - (right - left)], [most, most + (right - left)]]);
            let finite = limits.filter(|[limit, _]| limit.is_finite());
            finite.map(move |[limit, far]| Rect::bounding([Point::new(limit, top), Point::new(far, bottom)]))
        },
    )
}
