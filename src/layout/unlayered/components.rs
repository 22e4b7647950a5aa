//! Places any network with an engine that knows only connected ones.

use super::boxes::Boxes;
use super::hierarchy::Hierarchy;
use super::network::{Body, BodyId, Network, Places};
use super::{LANDSCAPE, Placer, overlap};
use crate::geometry::{Point, Rect, Size};
use crate::layout::compose::packing;
use crate::layout::options::Options;
use crate::layout::problem::Spacing;
use crate::support::threads::map_all;

/// Between components.
const COMPONENT_GAP: f64 = 24.0;

/// Components with a pinned body stay where they are, and the others are packed beside them.
pub fn place(placer: &impl Placer, network: &Network, spacing: &Spacing, options: &Options) -> Places {
    let place = |network: &Network| place_connected(placer, network, spacing, options);
    let Some(components) = network.components() else { return place(network) };
    let placed = map_all(components.iter().collect(), network.bodies.len() > 500, |one| place(&one.network));
    let room = |network: &Network, places: &Places| {
        let boxes = Boxes::new(&network.bodies, spacing);
        let with_margins = places.entries().map(|(body, &at)| boxes.rect(body, at));
        with_margins.fold(network.bounds(places).grown(COMPONENT_GAP / 2.0), Rect::union)
    };
    let bounds: Vec<Rect> = components.iter().zip(&placed).map(|(one, places)| room(&one.network, places)).collect();
    let (pinned, free): (Vec<usize>, Vec<usize>) =
        (0..components.len()).partition(|&one| components[one].network.has_pins());
    let taken = pinned.iter().map(|&one| bounds[one]).reduce(Rect::union).unwrap_or_default();
    let sizes: Vec<Size> = free.iter().map(|&one| bounds[one].size()).collect();
    let mut shifts = vec![Point::default(); components.len()];
    for (&one, corner) in free.iter().zip(packing::tightly(&sizes, LANDSCAPE)) {
        shifts[one] = Point::new(taken.max.x, taken.min.y) + corner - bounds[one].min;
    }
    let mut places = network.per_body(Point::default());
    for ((component, own), shift) in components.iter().zip(&placed).zip(shifts) {
        component.members.iter().zip(own).for_each(|(&body, &at)| places[body] = at + shift);
    }
    if pinned.len() > 1 {
        overlap::remove(&network.bodies, &mut places, spacing, &options.progress);
    }
    places
}

fn place_connected(placer: &impl Placer, network: &Network, spacing: &Spacing, options: &Options) -> Places {
    if network.bodies.len() == 1 || options.progress.is_cancelled() {
        return network.bodies.iter().map(|body| body.start.unwrap_or_default()).collect();
    }
    let mut places = match stand_in(network) {
        None => placer.place(network, spacing, options),
        Some((frame, small)) => {
            let mut bodies = network.bodies.clone();
            bodies[frame] = small;
            let mut places = placer.place(&network.with_bodies(bodies), spacing, options);
            inflate(&mut places, frame, &small, &network.bodies[frame]);
            places
        }
    };
    overlap::remove(&network.bodies, &mut places, spacing, &options.progress);
    if let Some(hierarchy) = Hierarchy::new(network, spacing) {
        hierarchy.enforce(network, &mut places, spacing);
    }
    places
}

/// The largest body if that is a frame, cut down to the size of the others. An engine would size its rings or links by
/// the frame, and so multiply the size of the drawing at each level of nesting.
fn stand_in(network: &Network) -> Option<(BodyId, Body)> {
    let bodies = &network.bodies;
    let largest = bodies.ids().max_by(|&a, &b| bodies[a].radius().total_cmp(&bodies[b].radius()))?;
    if !bodies[largest].is_frame || network.has_pins() {
        return None;
    }
    let others = bodies.entries().filter(|&(id, _)| id != largest);
    let most = others.map(|(_, body)| body.half.x.max(body.half.y)).fold(0.0, f64::max);
    let half = bodies[largest].half;
    Some((largest, Body { half: Point::new(half.x.min(most), half.y.min(most)), ..bodies[largest] }))
}

/// Every other body moves away from the frame by as much as that has grown towards it.
fn inflate(places: &mut Places, frame: BodyId, small: &Body, whole: &Body) {
    let centre = places[frame];
    for at in places.iter_mut().filter(|at| **at != centre) {
        let way = (*at - centre).unit();
        *at = *at + way * (whole.reach(way) - small.reach(way));
    }
}
