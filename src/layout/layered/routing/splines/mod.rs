//! Splines and polylines. Edges are routed one by one, the short and straight ones first, each by the calmest way that
//! the nodes and the edges before it leave, and that leaves room for the edges still to come.
//!
//! In a large component that takes too long, and little room is left to choose from. There each edge keeps near its
//! dummies instead, whatever the others do.

mod bounds;
mod goals;
mod neighbours;
mod obstacles;
mod routed_dummies;
mod router;
mod slots;

use std::cmp::Reverse;

use self::bounds::Bounds;
use self::router::{Routed, Router};
use super::ends::Ends;
use super::site::Site;
use crate::layout::edges::sketch::Path;
use crate::layout::layered::dummies::ChainId;
use crate::support::index::IndexVec;
use crate::support::threads::map_all;

/// The chains that a thread takes at a time.
const BATCH: usize = 128;

pub fn route(site: &Site) -> Vec<Path> {
    let bounds = Bounds::new(site);
    let ends = Ends::new(site, |chain, end| goals::first(site, &bounds, chain, end));
    if site.is_large() { route_apart(site, &bounds, ends) } else { route_in_turn(site, &bounds, ends) }
}

fn route_apart<'a>(site: &'a Site<'a>, bounds: &Bounds, mut ends: Ends<'a>) -> Vec<Path> {
    ends.fan_all();
    let chains: Vec<ChainId> = site.grid.chains.ids().collect();
    // Merged edges share their pieces through one router.
    let batch = if site.job.problem.settings.concentrate { chains.len() } else { BATCH };
    let batches = map_all(chains.chunks(batch).collect(), site.job.is_worth_threads(), |batch| {
        let mut router = Router::new(site, bounds);
        batch.iter().map(|&chain| router.route(chain, &ends, None)).collect::<Vec<_>>()
    });
    batches.into_iter().flatten().collect()
}

/// Each chain is first routed on its own, to learn where its ends head.
fn route_in_turn<'a>(site: &'a Site<'a>, bounds: &Bounds, mut ends: Ends<'a>) -> Vec<Path> {
    let (grid, mut router) = (site.grid, Router::new(site, bounds));
    let detours: IndexVec<ChainId, f64> = grid.chains.ids().map(|id| router.rehearse(id, &mut ends)).collect();
    ends.fan_all();
    let mut order: Vec<ChainId> = grid.chains.ids().collect();
    order.sort_by_cached_key(|&id| {
        let ([upper, lower], chain) = (grid.ends(id).map(|end| site.placed.x[end]), &grid.chains[id]);
        // Of two edges that go round the same thing, the inner one has the greater detour.
        let detour = Some(Reverse(detours[id] as u32)).filter(|detour| detour.0 > 0 && grid.span(id) > 1);
        let (run, aside) = ((upper - lower).abs() as u32, chain.aside.abs() as u32);
        (site.job.edge(chain.edge).invisible, grid.span(id), detour, run, aside)
    });
    let mut routed = Routed::new(site);
    order.into_iter().map(|chain| router.route(chain, &ends, Some(&mut routed))).collect()
}
