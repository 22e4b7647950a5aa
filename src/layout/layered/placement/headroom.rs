//! The height that the edges between two lines need, beyond the usual gap between levels.

use super::model::port_offset;
use super::placed::Placed;
use crate::layout::layered::dummies::{ChainId, Role, RowId, VertexId};
use crate::layout::layered::job::Job;
use crate::layout::lengths::{CLEARANCE, END_GAP, LEAST_STEP, LINE_GAP};
use crate::layout::model::side::{BOTH, DOWN, UP};
use crate::layout::problem::{EdgeStyle, Port};
use crate::support::index::IndexVec;

/// The height that a shallow edge asks for, for each point that it runs sideways.
const LEAST_SLOPE: f64 = 0.18;
/// The most that the edges of a strip get together. One alone gets half.
const TALLEST: f64 = 140.0;
/// A drawing of more edges is shown small, so they get less in proportion, down to half.
const MANY_EDGES: f64 = 250.0;
/// They get more while the drawing stays this many times as wide as high, since it is shown no smaller for that.
const FLAT_DRAWING: f64 = 16.0;
/// An edge that is square to its ports gets this much height for each point that it runs sideways.
const SQUARE_SLOPE: f64 = 0.45;

/// The room below a line.
#[derive(Clone, Copy, Default)]
pub struct Headroom {
    /// What must be there.
    pub needed: f64,
    /// What would let its shallow edges be told apart.
    pub wanted: f64,
}

/// Raises the `headroom` of the lines of one component. `tracks` has its orthogonal tracks below each row.
pub fn measure(job: &Job, placed: &Placed, tracks: &IndexVec<RowId, u32>, headroom: &mut [Headroom]) {
    let grid = &placed.grid;
    let mut need = |line: usize, room: f64| headroom[line].needed = headroom[line].needed.max(room);
    for (&line, &tracks) in grid.lines.iter().zip(tracks).filter(|(_, tracks)| **tracks > 0) {
        let gaps = f64::from(tracks - 1);
        need(line, 2.0 * END_GAP + (gaps * LINE_GAP).min(TALLEST).max(gaps * LEAST_STEP));
    }
    let visible = grid.threaded().filter(|(_, chain)| !job.edge(chain.edge).invisible).map(|(chain, _)| chain);
    for chain in visible.clone() {
        let (stops, at_ends) = (&grid.stops[chain], at_ends(job, placed, chain));
        need(
            grid.line_of(stops[0]),
            if stops.len() == 2 { at_ends[UP] + at_ends[DOWN] + CLEARANCE } else { at_ends[UP] },
        );
        need(grid.line_of(stops[stops.len() - 2]), at_ends[DOWN]);
    }
    if job.style() == EdgeStyle::Orthogonal {
        return;
    }
    for_crossing_labels(placed, headroom, job.gaps.level);
    let [left, right] = placed.extent();
    let most = TALLEST * (MANY_EDGES / grid.chains.len() as f64).clamp(0.5, 1.0);
    let most = most.max((right - left) / FLAT_DRAWING / grid.rows.len() as f64);
    let mut runs = Vec::new();
    for pair in visible.flat_map(|chain| grid.stops[chain].windows(2)) {
        let ([from, to], line) = ([placed.x[pair[0]], placed.x[pair[1]]], grid.line_of(pair[0]));
        let usual = job.gaps.level.max(END_GAP) * (grid.line_of(pair[1]) - line) as f64 / 2.0;
        if LEAST_SLOPE * (from - to).abs() > usual / 2.0 {
            headroom[line].wanted = headroom[line].wanted.max((LEAST_SLOPE * (from - to).abs()).min(most / 2.0));
            runs.extend([(line, from.min(to) as i64, 1), (line, from.max(to) as i64, -1)]);
        }
    }
    runs.sort_unstable();
    let mut abreast = 0;
    for (line, _, change) in runs {
        abreast += change;
        headroom[line].wanted = headroom[line].wanted.max((f64::from(abreast) * LINE_GAP + END_GAP).min(most));
    }
}

/// The labels of edges that cross find no room side by side, and have to stand over each other.
fn for_crossing_labels(placed: &Placed, headroom: &mut [Headroom], usual: f64) {
    let grid = &placed.grid;
    for (row, &line) in grid.rows.iter().zip(&grid.lines).filter(|(_, line)| *line % 2 == 1) {
        let labels = row.ids().filter(|&vertex| grid.vertices[vertex].role == Role::Label);
        let crosses = |&(one, other): &(VertexId, VertexId)| {
            let [above, below] = BOTH.map(|side| grid.stubs[side][one][0].next.cmp(&grid.stubs[side][other][0].next));
            above.is_ne() && above == below.reverse()
        };
        let crossing = labels.clone().zip(labels.skip(1)).filter(crosses);
        let height: f64 = crossing.map(|(_, label)| grid.vertices[label].room().size().height).sum();
        for own in &mut headroom[line - 1..=line] {
            own.wanted = own.wanted.max(usual + height.min(TALLEST / 2.0));
        }
    }
}

/// The room that each end of a chain takes for its arrowhead, its label and its turn into a port.
fn at_ends(job: &Job, placed: &Placed, chain: ChainId) -> [f64; 2] {
    let (ends, stops) = (placed.grid.chains[chain].ends(job), &placed.grid.stops[chain]);
    let run = |[upper, lower]: [usize; 2]| {
        let from = placed.x[stops[upper]] + if upper == 0 { port_offset(job, ends[UP], DOWN) } else { 0.0 };
        (placed.x[stops[lower]] + if lower + 1 == stops.len() { port_offset(job, ends[DOWN], UP) } else { 0.0 } - from)
            .abs()
    };
    BOTH.map(|side| {
        let end = ends[side];
        let label = end.label.map_or(0.0, |size| job.direction().size(size).height + END_GAP / 2.0);
        let is_square = (end.port != Port::default() || end.shared.is_some())
            && job.style() == EdgeStyle::Spline
            && end.arrow_length > 0.0;
        let run = if is_square { run([[0, 1], [stops.len() - 2, stops.len() - 1]][side]) } else { 0.0 };
        label.max(end.arrow_length + (SQUARE_SLOPE * run).min(TALLEST / 2.0))
    })
}
