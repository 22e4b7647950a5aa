//! Where the edges pass the lines, as they run before the room is shared.

use super::Depths;
use crate::geometry::{Point, bezier};
use crate::layout::layered::dummies::{ChainId, RowId};
use crate::layout::layered::routing::site::Site;
use crate::layout::layered::routing::splines::batches;
use crate::layout::model::side::Side;
use crate::support::index::{Id, IndexVec};
use crate::support::threads::map_all;

/// How each chain runs.
#[derive(Clone, Copy)]
pub enum Ways<'a> {
    Corners(&'a IndexVec<ChainId, Vec<Point>>),
    Curves(&'a IndexVec<ChainId, Vec<Point>>),
}

impl<'a> Ways<'a> {
    pub fn points(self) -> &'a IndexVec<ChainId, Vec<Point>> {
        let (Self::Corners(points) | Self::Curves(points)) = self;
        points
    }
}

/// Packed, since there are three for each row that each edge passes.
#[derive(Clone, Copy, Default)]
#[repr(C, packed)]
pub struct Passage {
    pub x: f32,
    /// How far the edge runs sideways there for each point down.
    pub slope: f32,
    /// The side of its chord to which it swings out there.
    pub bulge: Option<Side>,
}

impl Passage {
    pub fn slope_with(&self, depths: Depths) -> f32 {
        if depths == [0.0; 2] { self.slope } else { 0.0 }
    }
}

/// Gives each stop of each chain a passage for each of the first so many `lines` of the `heights` below its row.
pub fn sample(site: &Site, ways: Ways, heights: &[[f64; 3]], lines: usize, passages: &mut Vec<Passage>) {
    let stops = &site.grid.stops;
    passages.resize(stops.entries().len() * lines, Passage::default());
    let mut rest = &mut passages[..];
    let batches = batches(site).map(|chains| {
        let count = stops.start(chains.end) - stops.start(chains.start);
        (chains, rest.split_off_mut(..count * lines).unwrap_or_default())
    });
    map_all(batches.collect(), site.is_worth_threads(), |(chains, mut passages)| {
        let mut line = Vec::new();
        for chain in chains.ids() {
            let own = passages.split_off_mut(..stops[chain].len() * lines).unwrap_or_default();
            line.clear();
            match ways {
                Ways::Corners(corners) => line.extend_from_slice(&corners[chain]),
                Ways::Curves(curves) => bezier::flatten(&curves[chain]).for_each(|point| line.push(point)),
            }
            line.resize(line.len().max(2), line[0]);
            if !site.grid.chains[chain].bypass {
                let first: RowId = site.grid.vertices[stops[chain][0]].row;
                let heights = &heights[first.index()..][..stops[chain].len() - 1];
                follow(&line, heights, site.job.gaps.edge / 2.0, own.chunks_exact_mut(lines));
            }
        }
    });
}

/// A line bulges where it is further than `leeway` from its chord.
fn follow<'a>(line: &[Point], heights: &[[f64; 3]], leeway: f64, strips: impl Iterator<Item = &'a mut [Passage]>) {
    let (chord, mut step) = ((line[line.len() - 1] - line[0]).unit(), 1);
    for (passages, heights) in strips.zip(heights) {
        for (passage, &y) in passages.iter_mut().zip(heights) {
            step += line[step..line.len() - 1].iter().take_while(|point| point.y < y).count();
            let (from, to) = (line[step - 1], line[step]);
            let slope = (to.x - from.x) / (to.y - from.y).max(1e-3);
            let x = from.x + slope * (y.min(to.y) - from.y).max(0.0);
            let aside = (Point::new(x, y) - line[0]).cross(chord);
            let bulge = (aside.abs() > leeway).then_some(Side::of(aside));
            *passage = Passage { x: x as f32, slope: slope as f32, bulge };
        }
    }
}
