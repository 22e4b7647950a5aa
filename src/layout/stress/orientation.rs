//! Stress leaves a drawing free to turn. This chooses how it lies on the page.

use crate::geometry::{Point, Rect};
use crate::layout::unlayered::network::{self, Network, Places};

/// How nearly the links must lie at right angles to each other, from 0 to 1, to be set along the axes.
const GRID_LIKE: f64 = 0.55;
/// How much longer than wide a drawing must be, from 0 to 1, to have a long axis.
const OBLONG: f64 = 0.02;

/// A grid is set square, anything else along its long axis, and the first body comes to the top left.
pub fn turn_upright(network: &Network, places: &mut Places) {
    let middle = network::middle(places);
    places.iter_mut().for_each(|at| *at = *at - middle);
    // Doubling an angle makes opposite directions agree, and doubling it again perpendicular ones.
    let doubled = |way: Point| way.turned(way);
    let ways = || {
        network
            .links
            .iter()
            .filter(|link| link.room > 0.0)
            .map(|link| (places[link.ends[1]] - places[link.ends[0]]).unit())
    };
    let grid = ways().fold(Point::default(), |sum, way| sum + doubled(doubled(way)));
    let axis = places.iter().fold(Point::default(), |sum, &at| sum + doubled(at));
    let angle = if grid.length() > GRID_LIKE * ways().count() as f64 {
        grid.angle() / 4.0
    } else if axis.length() > OBLONG * places.iter().map(|at| at.dot(*at)).sum::<f64>() {
        axis.angle() / 2.0
    } else {
        places.iter().find(|at| at.length() > 1.0).map_or(0.0, |first| first.perpendicular().angle())
    };
    let turn = Point::at_angle(-angle);
    places.iter_mut().for_each(|at| *at = at.turned(turn));
    let size = Rect::bounding(places.iter().copied()).size();
    if size.height > 1.2 * size.width {
        places.iter_mut().for_each(|at| *at = Point::new(at.y, at.x));
    }
    let flip = |along: fn(&Point) -> f64| {
        places.iter().map(along).find(|offset| offset.abs() > 1.0).map_or(1.0, |first| -first.signum())
    };
    let (across, down) = (flip(|at| at.x), flip(|at| at.y));
    places.iter_mut().for_each(|at| *at = Point::new(at.x * across, at.y * down));
}
