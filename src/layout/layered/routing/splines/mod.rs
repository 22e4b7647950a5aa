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

use self::channels::{Channels, Ways};
use self::fitter::Fitter;
use self::walls::Walls;
use super::ends::Ends;
use super::site::Site;
use crate::geometry::Point;
use crate::layout::edges::sketch::Path;
use crate::layout::layered::dummies::ChainId;
use crate::support::index::IndexVec;
use crate::support::threads::map_all;

/// The chains that a thread takes at a time.
const BATCH: usize = 32;

pub fn route(site: &Site) -> Vec<Path> {
    let walls = &Walls::new(site);
    let mut ends = Ends::new(site, |chain, end| site.departure(chain, end.opposite()));
    let mut ways = for_each_chain(site, walls, |fitter, chain| fitter.shortest(chain, &ends, &[]));
    let mut labels = Channels::for_labels(site, walls, &ways, None, true);
    let detour = |fitter: &mut Fitter, chain| (!labels.holds(chain)).then(|| fitter.shortest(chain, &ends, &[&labels]));
    if replace(&mut ways, for_each_chain(site, walls, detour)) {
        labels = Channels::for_labels(site, walls, &ways, Some(labels), true);
    }
    ways.entries().for_each(|(chain, way)| ends.head_along(chain, &way.iter().copied().step_by(3).collect::<Vec<_>>()));
    ends.fan_all();
    drop(ways);
    let mut curves = for_each_chain(site, walls, |fitter, chain| fitter.fit(chain, &ends, &[&labels]));
    // Merged edges are meant to run together.
    if !site.job.problem.settings.concentrate {
        labels = Channels::for_labels(site, walls, &curves, Some(labels), false);
        keep_to(&[&labels], site, walls, &ends, &mut curves);
        let gaps = Channels::for_gaps(walls, &curves, &labels);
        keep_to(&[&labels, &gaps], site, walls, &ends, &mut curves);
    }
    let paths = site.grid.chains.ids().zip(Vec::from(curves));
    paths.map(|(chain, curve)| fitter::finish(site, &ends, chain, curve)).collect()
}

/// Gives a new curve to each edge that is outside the last of the channels.
fn keep_to(channels: &[&Channels], site: &Site, walls: &Walls, ends: &Ends, curves: &mut Ways) {
    let refit = |fitter: &mut Fitter, chain| {
        let is_outside = !channels[channels.len() - 1].holds(chain);
        is_outside.then(|| fitter.refit(chain, ends, channels, &curves[chain])).flatten()
    };
    let refitted = for_each_chain(site, walls, refit);
    replace(curves, refitted);
}

/// Says whether there was any better one.
fn replace(ways: &mut [Vec<Point>], better: IndexVec<ChainId, Option<Vec<Point>>>) -> bool {
    let pairs = ways.iter_mut().zip(Vec::from(better)).filter_map(|(way, better)| Some((way, better?)));
    pairs.map(|(way, better)| *way = better).count() > 0
}

fn for_each_chain<'a, T: Send>(
    site: &'a Site<'a>,
    walls: &'a Walls<'a>,
    work: impl Fn(&mut Fitter<'a>, ChainId) -> T + Sync + Send,
) -> IndexVec<ChainId, T> {
    let chains: Vec<ChainId> = site.grid.chains.ids().collect();
    // Merged edges share their pieces through one fitter.
    let batch = if site.job.problem.settings.concentrate { chains.len().max(1) } else { BATCH };
    let batches = map_all(chains.chunks(batch).collect(), site.job.is_worth_threads(), |batch| {
        let mut fitter = Fitter::new(site, walls);
        batch.iter().map(|&chain| work(&mut fitter, chain)).collect::<Vec<_>>()
    });
    batches.into_iter().flatten().collect()
}
