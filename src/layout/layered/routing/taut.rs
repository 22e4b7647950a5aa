//! The shortest way down through a series of gates: a string pulled taut, by the funnel algorithm.
//!
//! Shortest ways round the same obstacles cross at most once, so routing adds no crossings to those of the order.

use crate::geometry::Point;
use crate::layout::edges::sketch::Corner;

/// At `y`, the way keeps between `left` and `right`.
#[derive(Clone, Copy, Debug)]
pub struct Gate {
    pub y: f64,
    pub left: f64,
    pub right: f64,
    pub slack: f64,
}

impl Gate {
    /// Keeps the way off one `side`, -1 or 1, of a point.
    pub fn beside(point: Point, side: f64, slack: f64) -> Self {
        let (left, right) = if side < 0.0 { (point.x, f64::INFINITY) } else { (f64::NEG_INFINITY, point.x) };
        Self { y: point.y, left, right, slack }
    }

    pub fn around(point: Point, leeway: f64, slack: f64) -> Self {
        Self { y: point.y, left: point.x - leeway, right: point.x + leeway, slack }
    }
}

/// Appends the corners between `from` and `to`.
pub fn pull(from: Point, to: Point, gates: &mut Vec<Gate>, corners: &mut Vec<Corner>) {
    /// Misses by less than this make no corner.
    const TOLERANCE: f64 = 0.3;
    gates.retain(|gate| from.y < gate.y && gate.y < to.y);
    gates.sort_by(|a, b| a.y.total_cmp(&b.y));
    gates.push(Gate::around(to, 0.0, 0.0));
    let (mut apex, mut next) = (from, 0);
    // The steepest bounds on dx/dy so far, and the gates that set them.
    let open = [(f64::NEG_INFINITY, 0), (f64::INFINITY, 0)];
    let [mut least, mut most] = open;
    while let Some(gate) = gates.get(next) {
        let drop = gate.y - apex.y;
        if drop > 1e-6 {
            let [left, right] = [gate.left - TOLERANCE, gate.right + TOLERANCE].map(|x| (x - apex.x) / drop);
            if right < least.0 || left > most.0 {
                let (index, x) =
                    if right < least.0 { (least.1, gates[least.1].left) } else { (most.1, gates[most.1].right) };
                apex = Point::new(x, gates[index].y);
                corners.push(Corner { at: apex, slack: gates[index].slack });
                ([least, most], next) = (open, index + 1);
                continue;
            }
            least = if left >= least.0 { (left, next) } else { least };
            most = if right <= most.0 { (right, next) } else { most };
        }
        next += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bends_only_at_the_gates_in_its_way() {
        let gate = |x, y, side| Gate::beside(Point::new(x, y), side, 0.0);
        let mut gates =
            vec![gate(-20.0, 70.0, 1.0), gate(10.0, 30.0, -1.0), gate(1.0, 10.0, -1.0), gate(50.0, 50.0, 1.0)];
        let mut corners = Vec::new();
        pull(Point::default(), Point::new(0.0, 100.0), &mut gates, &mut corners);
        let points: Vec<Point> = corners.iter().map(|corner| corner.at).collect();
        assert_eq!(points, [Point::new(10.0, 30.0), Point::new(-20.0, 70.0)]);
    }
}
