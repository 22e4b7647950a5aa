//! Measures, cuts and shifts chains of cubic Béziers.

use std::f64::consts::FRAC_PI_2;

use super::{Point, Rect};

/// The straight pieces that stand in for one Bézier.
const STEPS: usize = 16;

fn segment(curve: &[Point], index: usize) -> [Point; 4] {
    std::array::from_fn(|point| curve[3 * index + point])
}

/// The polar form of a Bézier: with three equal parameters, its point there.
fn blossom([a, b, c, d]: [Point; 4], [first, second, third]: [f64; 3]) -> Point {
    let (ab, bc, cd) = (a.lerp(b, first), b.lerp(c, first), c.lerp(d, first));
    ab.lerp(bc, second).lerp(bc.lerp(cd, second), third)
}

/// Points along a curve, each with the distance travelled to it.
pub fn samples(curve: &[Point]) -> Vec<(Point, f64)> {
    let mut samples = Vec::from_iter(curve.first().map(|&start| (start, 0.0)));
    for index in 0..curve.len() / 3 {
        for step in 1..=STEPS {
            let point = blossom(segment(curve, index), [step as f64 / STEPS as f64; 3]);
            let (last, travelled) = samples[samples.len() - 1];
            samples.push((point, travelled + last.distance(point)));
        }
    }
    samples
}

/// The stretch of a curve between two shares of its length. `samples` must be the curve's.
pub fn stretch(curve: &[Point], samples: &[(Point, f64)], shares: [f64; 2]) -> Vec<Point> {
    let [from, to] = shares.map(|share| {
        let distance = share * samples[samples.len() - 1].1;
        let after = samples.partition_point(|sample| sample.1 < distance).clamp(1, samples.len() - 1);
        let (near, far) = (samples[after - 1].1, samples[after].1);
        let within = if far > near { ((distance - near) / (far - near)).min(1.0) } else { 0.0 };
        ((after - 1) as f64 + within) / STEPS as f64
    });
    let mut part = Vec::new();
    for index in from as usize..(to.ceil() as usize).min(curve.len() / 3) {
        let (start, end) = ((from - index as f64).max(0.0), (to - index as f64).min(1.0));
        let controls = [[start; 3], [start, start, end], [start, end, end], [end; 3]];
        let shared = usize::from(!part.is_empty());
        part.extend(controls[shared..].iter().map(|&parameters| blossom(segment(curve, index), parameters)));
    }
    part
}

/// The direction across a line of points at one of them.
pub fn normal(points: &[Point], index: usize) -> Point {
    let here = points[index];
    // Control points may coincide, but never more than three in a row that matter.
    let apart = |point: &&Point| point.distance(here) > 1e-6;
    let before =
        points[..index].iter().rev().take(3).find(apart).map_or(Point::default(), |&point| (here - point).unit());
    let after = points[index + 1..].iter().take(3).find(apart).map_or(Point::default(), |&point| (point - here).unit());
    (before + after).unit().perpendicular()
}

/// A curve that runs beside this one.
pub fn beside(curve: &[Point], distance: f64) -> Vec<Point> {
    (0..curve.len()).map(|index| curve[index] + normal(curve, index) * distance).collect()
}

/// An arc of the ellipse in `bounds`. Angles are in radians, counter-clockwise from the right.
pub fn arc(bounds: Rect, start: f64, sweep: f64) -> Vec<Point> {
    let (centre, radii) = (bounds.centre(), bounds.max - bounds.centre());
    let count = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
    let step = sweep / count;
    let handle = 4.0 / 3.0 * (step / 4.0).tan();
    let along_tangent = |angle: f64, distance: f64| {
        let (sin, cos) = angle.sin_cos();
        centre + Point::new(radii.x * (cos - distance * sin), -radii.y * (sin + distance * cos))
    };
    let mut curve = vec![along_tangent(start, 0.0)];
    for index in 0..count as u32 {
        let from = start + step * f64::from(index);
        curve.extend([
            along_tangent(from, handle),
            along_tangent(from + step, -handle),
            along_tangent(from + step, 0.0),
        ]);
    }
    curve
}

/// The point at `share` of the way along one Bézier.
#[inline]
pub fn point_at(bezier: &[Point], share: f64) -> Point {
    let rest = 1.0 - share;
    let (start, end) = (bezier[0] * rest + bezier[1] * (3.0 * share), bezier[2] * (3.0 * rest) + bezier[3] * share);
    start * (rest * rest) + end * (share * share)
}

#[inline]
pub fn beziers(curve: &[Point]) -> impl Iterator<Item = &[Point]> {
    (0..curve.len().saturating_sub(1) / 3).map(|index| &curve[3 * index..][..4])
}

/// The straight pieces that can stand in for one Bézier.
#[inline]
pub fn steps(bezier: &[Point]) -> usize {
    let chord = bezier[3] - bezier[0];
    let bulge = chord.cross(bezier[1] - bezier[0]).abs().max(chord.cross(bezier[2] - bezier[0]).abs())
        / (chord.length() + 1e-9);
    ((2.5 * bulge.sqrt()) as u8).min(7) as usize + 1
}

/// Points along the curve, close enough for straight pieces between them to stand in for it.
pub fn flatten(curve: &[Point]) -> impl Iterator<Item = Point> {
    let pieces = beziers(curve).flat_map(|bezier| {
        let steps = steps(bezier);
        (1..=steps).map(move |step| point_at(bezier, step as f64 / steps as f64))
    });
    curve.first().copied().into_iter().chain(pieces)
}

/// The same Bézier as two, by de Casteljau's rule: the five points that take the place of its two controls.
pub fn split(bezier: &[Point], share: f64) -> [Point; 5] {
    let [a, b, c] = [0, 1, 2].map(|index| bezier[index].lerp(bezier[index + 1], share));
    let (d, e) = (a.lerp(b, share), b.lerp(c, share));
    [a, d, d.lerp(e, share), e, c]
}

/// Appends a straight piece, unless the curve is there already.
#[inline]
pub fn line_to(curve: &mut Vec<Point>, to: Point) {
    let from = curve[curve.len() - 1];
    if from.distance(to) > 0.01 {
        curve.extend([from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0), to]);
    }
}

/// Appends a rounded turn, whose tangents meet in `corner`.
pub fn turn_to(curve: &mut Vec<Point>, corner: Point, to: Point) {
    /// From the corner towards the controls, as a share of the legs. A parabola has a third; a circle a little more.
    const CONTROL: f64 = 0.4;
    curve.extend([corner.lerp(curve[curve.len() - 1], CONTROL), corner.lerp(to, CONTROL), to]);
}

/// One even arc that passes `offset` from the middle of its chord.
pub fn bow(from: Point, to: Point, offset: Point) -> [Point; 4] {
    [from, from.lerp(to, 1.0 / 3.0) + offset * (4.0 / 3.0), from.lerp(to, 2.0 / 3.0) + offset * (4.0 / 3.0), to]
}

/// About the length of a curve: between that of its chords and that of its control polygon.
pub fn length(curve: &[Point]) -> f64 {
    let polygon: f64 = curve.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    polygon.midpoint(beziers(curve).map(|bezier| bezier[0].distance(bezier[3])).sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stretch_is_cut_by_length_and_not_by_parameter() {
        let curve = [0.0, 0.0, 10.0, 10.0, 10.0, 100.0, 100.0].map(|x| Point::new(x, 0.0));
        let part = stretch(&curve, &samples(&curve), [0.05, 0.5]);
        assert_eq!(part.len(), 7);
        assert!((part[0].x - 5.0).abs() < 0.1 && (part[6].x - 50.0).abs() < 0.1, "{part:?}");
    }

    #[test]
    fn an_arc_stays_on_its_circle() {
        let bounds = Rect { min: Point::new(-10.0, -10.0), max: Point::new(10.0, 10.0) };
        assert!(samples(&arc(bounds, 0.3, 5.0)).iter().all(|(point, _)| (point.length() - 10.0).abs() < 0.01));
    }
}
