//! Orthogonal edges: upright through the levels, and sideways on tracks between them or out of the side of a node.

mod columns;
mod flanks;
mod pins;
mod plan;
mod shortcuts;
mod tips;
mod tracks;

use self::columns::Columns;
use self::tracks::Run;
use super::port_stubs::{PortStub, Stop};
use super::site::Site;
use crate::geometry::Point;
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::Path;
use crate::layout::labels::LABEL_GAP;
use crate::layout::layered::dummies::{ChainId, RowId};
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::Placed;
use crate::layout::lengths::{END_GAP, LEAST_STEP, SAME};
use crate::layout::model::side::{BOTH, DOWN, Side, UP};
use crate::layout::problem::{EdgeStyle, Port};
use crate::support::index::{Id, IndexVec};
use crate::support::threads::map_all;

/// Empty unless edges are orthogonal.
#[derive(Default)]
pub struct Tracks {
    columns: Columns,
    /// For each stop of each chain: the track to its next level, and among how many.
    taken: Vec<(u32, u32)>,
    /// Below each row.
    pub counts: IndexVec<RowId, u32>,
}

impl Tracks {
    pub fn of_all(job: &Job, all: &[Placed]) -> Vec<Self> {
        let is_needed = |placed: &Placed| job.style() == EdgeStyle::Orthogonal && !placed.grid.chains.is_empty();
        all.iter().map(|placed| if is_needed(placed) { Self::new(job, placed) } else { Self::default() }).collect()
    }

    fn new(job: &Job, placed: &Placed) -> Self {
        let (grid, columns) = (&placed.grid, Columns::new(job, placed));
        let mut runs = IndexVec::<RowId, Vec<Run>>::filled(Vec::new(), grid.rows.len());
        for (chain, _) in grid.threaded().filter(|(_, chain)| !job.edge(chain.edge).invisible) {
            for [upper, lower] in plan::steps(grid, chain) {
                let [stop, next] = [upper, lower].map(|step| grid.stops.start(chain) + step);
                let (ends, vertices) =
                    ([columns.x[stop], columns.x[next]], [upper, lower].map(|step| grid.stops[chain][step]));
                if (ends[UP] - ends[DOWN]).abs() > SAME {
                    runs[row_above_tracks(placed, chain, upper)].push(Run { stop, ends, vertices });
                }
            }
        }
        let strips = map_all(Vec::from(runs), job.is_worth_threads(), |runs| tracks::assign(&runs));
        let counts = strips.iter().map(|strip| strip.iter().map(|&(_, (_, count))| count).max().unwrap_or(0)).collect();
        let mut taken = vec![(0, 1); columns.x.len()];
        strips.into_iter().flatten().for_each(|(stop, track)| taken[stop] = track);
        Self { columns, taken, counts }
    }
}

/// The row below which a chain turns on its way down from a stop: above or below the labels, if there are any.
fn row_above_tracks(placed: &Placed, chain: ChainId, stop: usize) -> RowId {
    let row = placed.grid.vertices[placed.grid.stops[chain][stop]].row;
    if placed.grid.follows.get(&row.next()) == Some(&UP) { row.next() } else { row }
}

/// An edge from its upper end to its lower one.
struct Course {
    corners: Vec<Point>,
    label: Option<Point>,
}

/// `flats` are the edges within the levels.
pub fn route(site: &Site, tracks: &Tracks, flats: &[Path]) -> Vec<Path> {
    let mut courses = site.grid.chains.ids().map(|chain| through_rows(site, tracks, chain)).collect();
    shortcuts::take(site, &mut courses, flats);
    let path = |(chain, course): (ChainId, &Course)| {
        let edge = site.grid.chains[chain].edge;
        let curve = rounding::through(&course.corners, Rounding::Radius(site.job.edge(edge).corner_radius));
        Path::new(edge, curve, site.is_reversed(chain), course.label)
    };
    courses.entries().map(path).collect()
}

fn through_rows(site: &Site, tracks: &Tracks, id: ChainId) -> Course {
    let (grid, first) = (site.grid, site.grid.stops.start(id));
    let x = &tracks.columns.x[first..][..grid.stops[id].len()];
    let [mut corners, last] = BOTH.map(|end| stub(site, tracks, id, end, [x[0], x[x.len() - 1]][end]));
    let mut turn = |row: RowId, side: Side, (track, count): (u32, u32), [from, to]: [f64; 2]| {
        let Some([top, bottom]) = site.strip(row, side).filter(|_| (from - to).abs() > SAME) else { return };
        let step = ((bottom - top - 2.0 * END_GAP) / f64::from(count.max(2) - 1)).clamp(0.0, END_GAP);
        let y = top.midpoint(bottom) + (f64::from(track) - f64::from(count - 1) / 2.0) * step;
        corners.extend([from, to].map(|x| Point::new(x, y)));
    };
    if let Some(&lane) = site.placed.lanes.get(&id) {
        let rows = grid.ends(id).map(|end| grid.vertices[end].row);
        turn(rows[UP], DOWN, (0, 1), [x[0], lane]);
        turn(rows[DOWN], UP, (0, 1), [lane, x[1]]);
    } else {
        for [upper, lower] in plan::steps(grid, id) {
            turn(row_above_tracks(site.placed, id, upper), DOWN, tracks.taken[first + upper], [x[upper], x[lower]]);
        }
    }
    corners.extend(last.into_iter().rev());
    let label = label_at_corner(site, tracks, id, &corners).or_else(|| site.label_beside(id, &corners));
    corners.dedup_by(|a, b| a.distance(*b) < SAME);
    Course { corners, label }
}

/// The corners from one end of a chain to where it runs up or down at `x`.
fn stub(site: &Site, tracks: &Tracks, id: ChainId, end: Side, x: f64) -> Vec<Point> {
    let (chain, vertex) = (&site.grid.chains[id], site.grid.ends(id)[end]);
    let (own, centre) = (chain.ends(site.job)[end], site.centre(vertex));
    let mut corners = if own.port == Port::default() {
        vec![tracks.columns.flanks[id][end].map_or(Point::new(x, centre.y), |depth| centre + Point::new(0.0, depth))]
    } else {
        let stop = Stop {
            vertex,
            end: own,
            edge: chain.edge,
            is_head: chain.tail != end,
            facing: end.opposite(),
            lean: site.grid.chains[id].leans[end],
        };
        let port_stub = PortStub::new(site, stop, centre);
        match *port_stub.corners() {
            [port, _, top, _, _] => vec![port, top],
            // A port that the edge leaves straight on slides a little, if that saves a jog.
            [port] if (port.x - x).abs() < LEAST_STEP => vec![Point::new(x, port.y)],
            _ => vec![port_stub.corners()[0]],
        }
    };
    corners.push(Point::new(x, corners[corners.len() - 1].y));
    corners.dedup();
    corners
}

/// Above the first piece of an edge whose tail leaves sideways, if it is long enough.
fn label_at_corner(site: &Site, tracks: &Tracks, id: ChainId, corners: &[Point]) -> Option<Point> {
    let chain = &site.grid.chains[id];
    let half = site.job.half_label(chain.edge).filter(|_| tracks.columns.flanks[id][chain.tail].is_some())?;
    let [start, corner] =
        if chain.tail == UP { [corners[0], corners[1]] } else { [1, 2].map(|back| corners[corners.len() - back]) };
    let side = Side::of(corner.x - start.x);
    let face = site.face(site.grid.ends(id)[chain.tail], side);
    let centre = Point::new(
        face + side.sign() * (half.x + 2.0 * LABEL_GAP),
        start.y + chain.tail.sign() * (half.y + LABEL_GAP / 2.0),
    );
    ((corner.x - face).abs() > 2.0 * half.x).then_some(centre)
}
