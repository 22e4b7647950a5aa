//! Splines and polylines. Every step works on each edge alone, or on each row alone, so size makes no difference.
//!
//! 1. The shortest way of each edge between its walls shows where labels are crowded, and they share their row.
//! 2. The shortest way past those too shows where each end heads, and the ends fan out along their nodes.
//! 3. Each edge takes the calmest curve between its walls.
//! 4. Edges that come too close share the room between them. Those that are outside their share take a new curve.

mod channels;
mod fitter;
mod nests;
mod obstacles;
mod walls;

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use self::channels::{Channels, Segments, Ways};
use self::fitter::Fitter;
use self::walls::Walls;
use super::ends::Ends;
use super::site::Site;
use crate::geometry::Point;
use crate::layout::caps::MOST_SEEN;
use crate::layout::edges::sketch::Path;
use crate::layout::layered::dummies::ChainId;
use crate::support::index::{Id, IdRange, IndexVec};
use crate::support::threads::{join, map_all};

/// For each chain, the corners of its way or the control points of its curve.
type Points = IndexVec<ChainId, Vec<Point>>;

pub fn route(site: &Site) -> Vec<Path> {
    let (walls, (mut ends, segments)) = join(
        site.is_worth_threads(),
        || Walls::new(site),
        || (Ends::new(site, |chain, end| site.departure(chain, end.opposite())), Segments::new(site.grid)),
    );
    let (walls, mut labels) = (&walls, Channels::for_labels(site, &segments));
    let mut ways = Points::filled(Vec::new(), site.grid.chains.len());
    renew(site, walls, &mut ways, &|fitter, chain, _| Some(fitter.shortest(chain, &ends, &[])));
    labels.share(walls, Ways::Corners(&ways), true);
    let detour = |fitter: &mut Fitter, chain, _: &[Point]| {
        (!labels.holds(chain)).then(|| fitter.shortest(chain, &ends, &[&labels]))
    };
    if !labels.are_open() && renew(site, walls, &mut ways, &detour) {
        labels.share(walls, Ways::Corners(&ways), true);
    }
    ways.entries().for_each(|(chain, corners)| ends.head_along(chain, corners));
    ends.fan_all();
    let mut curves = ways;
    renew(site, walls, &mut curves, &|fitter, chain, _| Some(fitter.fit(chain, &ends, &[&labels])));
    // Merged edges are meant to run together.
    if !site.job.problem.settings.concentrate {
        let is_hopeless = site.grid.chains.ids().map(|_| AtomicBool::new(false)).collect();
        labels.share(walls, Ways::Curves(&curves), false);
        keep_to(&[&labels], site, walls, &ends, &is_hopeless, &mut curves);
        let gaps = Channels::for_gaps(walls, Ways::Curves(&curves), &labels);
        keep_to(&[&labels, &gaps], site, walls, &ends, &is_hopeless, &mut curves);
    }
    let paths = site.grid.chains.ids().zip(Vec::from(curves));
    paths.map(|(chain, curve)| fitter::finish(site, &ends, chain, curve)).collect()
}

/// Gives a new curve to each edge that is outside the last of the channels. A long edge that would zigzag `is_hopeless`:
/// with more channels, it would do so somewhere again.
fn keep_to(
    channels: &[&Channels],
    site: &Site,
    walls: &Walls,
    ends: &Ends,
    is_hopeless: &IndexVec<ChainId, AtomicBool>,
    curves: &mut Points,
) {
    let last = channels[channels.len() - 1];
    if !last.are_open() {
        renew(site, walls, curves, &|fitter, chain, curve| {
            if is_hopeless[chain].load(Relaxed) || last.holds(chain) {
                return None;
            }
            let new = fitter.refit(chain, ends, channels, curve);
            is_hopeless[chain].store(new.is_none() && site.grid.stops[chain].len() > MOST_SEEN, Relaxed);
            new
        });
    }
}

/// Tells new points for a chain, given those that it has.
type Renewal<'a> = &'a (dyn Fn(&mut Fitter, ChainId, &[Point]) -> Option<Vec<Point>> + Sync);

/// Says whether any chain got new points.
fn renew(site: &Site, walls: &Walls, all: &mut Points, renewal: Renewal) -> bool {
    let mut rest: &mut [Vec<Point>] = all;
    let batches = batches(site).map(|chains| (chains, rest.split_off_mut(..chains.len()).unwrap_or_default()));
    let renewed = map_all(batches.collect(), site.is_worth_threads(), |(chains, all)| {
        let (mut fitter, mut any) = (Fitter::new(site, walls), false);
        for (chain, points) in chains.ids().zip(all) {
            if let Some(new) = renewal(&mut fitter, chain, points) {
                (*points, any) = (new, true);
            }
        }
        any
    });
    renewed.contains(&true)
}

fn batches(site: &Site) -> impl Iterator<Item = IdRange<ChainId>> {
    let count = site.grid.chains.len();
    // Merged edges share their pieces through one fitter.
    let size = if site.job.problem.settings.concentrate { count.max(1) } else { site.batch(count) };
    let batch = move |start: usize| IdRange { start: ChainId::new(start), end: ChainId::new(count.min(start + size)) };
    (0..count).step_by(size).map(batch)
}
