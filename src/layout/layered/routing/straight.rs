//! `splines=line` and `curved`: a straight line or one bow, whatever lies between.

use super::ends::Ends;
use super::site::Site;
use crate::geometry::{Point, bezier};
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::Path;
use crate::layout::layered::dummies::ChainId;
use crate::layout::lengths::BOW;
use crate::layout::model::side::{BOTH, Side};
use crate::layout::problem::EdgeStyle;

pub fn route(site: &Site) -> Vec<Path> {
    let mut ends = Ends::new(site, |chain, end: Side| site.centre(site.grid.ends(chain)[end.opposite()]));
    ends.fan_all();
    let [left, right] = site.placed.extent();
    site.grid.chains.ids().map(|chain| route_chain(site, &ends, chain, left.midpoint(right))).collect()
}

/// `middle` is the x of the middle of the component, which curved edges bow away from.
fn route_chain(site: &Site, ends: &Ends, id: ChainId, middle: f64) -> Path {
    let (chain, stops) = (&site.grid.chains[id], &site.grid.stops[id]);
    let [from, to] = BOTH.map(|end| ends.port_stub(id, end).corners()[0]);
    // Labelled parallels part where room was kept for them, and so do long bows.
    let is_curved = site.job.style() == EdgeStyle::Curved;
    let via = match site.label_vertex(id) {
        Some(label) if chain.has_parallels => Some(site.centre(label)),
        _ if is_curved && site.grid.span(id) > 1 && !chain.bypass => Some(site.centre(stops[stops.len() / 2])),
        _ => None,
    };
    let curve = match via {
        Some(via) if is_curved => bezier::bow(from, to, Point::new(via.x - from.x.midpoint(to.x), 0.0)).to_vec(),
        Some(via) => rounding::through(&[from, via, to], Rounding::Radius(0.0)),
        None if is_curved => {
            let outwards = if chain.has_parallels {
                2.0 * f64::from(chain.aside)
            } else {
                (from.x.midpoint(to.x) - middle).signum()
            };
            bezier::bow(from, to, (from - to).perpendicular() * (BOW * outwards)).to_vec()
        }
        None => rounding::through(&[from, to], Rounding::Radius(0.0)),
    };
    let label = site.label_vertex(id).and_then(|_| site.label_beside(id, &bezier::flatten(&curve).collect::<Vec<_>>()));
    Path::new(chain.edge, curve, site.is_reversed(id), label)
}
