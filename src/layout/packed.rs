//! The engine behind `osage`: what each cluster holds is packed, from the innermost outwards. Edges have no say.

use super::compose::{self, packing};
use super::model::report::Report;
use super::options::Options;
use super::problem::{Packing, PackingArray, Problem};
use super::solution::{Error, Layout};
use super::unlayered::network::{Body, BodyId, Network, Places};
use super::unlayered::{self, LANDSCAPE, clusters};
use crate::geometry::{Point, Rect, Size};

/// In points between boxes, unless `pack` is given: without edges, and with edges that must show between them.
const GAP: f64 = 8.0;
const GAP_FOR_EDGES: f64 = 30.0;

pub fn lay_out(problem: &Problem, options: &Options) -> Result<Layout, Error> {
    let frame = compose::frame(problem, options);
    let usual = Packing { margin: if problem.edges.is_empty() { GAP } else { GAP_FOR_EDGES }, array: None };
    let mut report = Report::new(options);
    let placed = report.step("placement", |_| {
        clusters::nest(problem, clusters::Pins::Absolute, false, |cluster, network| {
            let asked = cluster.map_or(problem.settings.packing, |cluster| problem.clusters[cluster.index()].packing);
            pack(network, asked.unwrap_or(usual), frame.unwrap_or(LANDSCAPE))
        })
    });
    Ok(Layout { fitted_to: frame, ..unlayered::finish(problem, options, &placed, report)? })
}

/// Unless an array is asked for, the nodes form one in the order written, and go on shelves with the clusters.
fn pack(network: &Network, packing: Packing, shape: Size) -> Places {
    let mut places = network.per_body(Point::default());
    let room = |body: &Body| Rect::centred(body.half).grown(packing.margin / 2.0);
    let (in_array, on_shelves): (Vec<BodyId>, Vec<BodyId>) =
        network.bodies.ids().partition(|&body| packing.array.is_some() || !network.bodies[body].is_frame);
    let size_of = |&body: &BodyId| room(&network.bodies[body]).size();
    let mut sizes: Vec<Size> = on_shelves.iter().map(size_of).collect();
    if !in_array.is_empty() {
        let cells: Vec<Size> = in_array.iter().map(size_of).collect();
        let as_written = PackingArray { as_written: true, count: Some(columns(&cells, shape)), ..Default::default() };
        let sort_value = |cell: usize| network.bodies[in_array[cell]].sort_value;
        let corners = packing::as_array(&cells, sort_value, packing.array.unwrap_or(as_written));
        for (&body, corner) in in_array.iter().zip(corners) {
            places[body] = corner + room(&network.bodies[body]).max;
        }
        let taken = in_array.iter().map(|&body| room(&network.bodies[body]).shifted(places[body]));
        let far_corner = taken.fold(Rect::EMPTY, Rect::union).max;
        sizes.push(Size::new(far_corner.x, far_corner.y));
    }
    let corners = packing::tightly(&sizes, shape);
    for (&body, &corner) in on_shelves.iter().zip(&corners) {
        places[body] = corner + room(&network.bodies[body]).max;
    }
    in_array.iter().for_each(|&body| places[body] = places[body] + corners[on_shelves.len()]);
    places
}

/// The number that gives an array about this shape, with rows that are as full as they can be.
fn columns(cells: &[Size], shape: Size) -> usize {
    let all = cells.iter().fold(Size::default(), |sum, &cell| sum.plus(cell));
    let rows = (cells.len() as f64 * (all.width / all.height) * (shape.height / shape.width)).sqrt();
    cells.len().div_ceil((rows.round() as usize).clamp(1, cells.len()))
}
