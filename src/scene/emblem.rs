//! Paints the shapes that are a box with ornaments, and the symbols of synthetic biology.

use std::f64::consts::PI;

use super::painter::Painter;
use crate::diagram::contour::{Contour, push_line};
use crate::diagram::paint::{Fill, Pen};
use crate::diagram::shape::{CYLINDER_LID, Emblem};
use crate::geometry::bezier;
use crate::geometry::polygon::{corner_reach, corners};
use crate::geometry::{Point, Rect, Size};

/// Ornaments are measured in units of which this many make the reach of a corner: a point each, in all but tiny nodes.
const UNITS_IN_REACH: f64 = 12.0;

type Path = Vec<(f64, f64)>;

/// A cylinder stays upright, and an underline below.
pub fn paint(
    emblem: Emblem,
    quarter_turns: u8,
    rect: Rect,
    pen: Option<Pen>,
    fill: Option<&Fill>,
    painter: &mut Painter<'_>,
) {
    match emblem {
        Emblem::Cylinder => return paint_cylinder(rect, pen, fill, painter),
        Emblem::Underline => painter.shape(Contour::rectangle(rect, false), None, fill),
        _ => {}
    }
    let unit = corner_reach(&corners(rect)).max(1e-3) / UNITS_IN_REACH;
    let turns = if emblem == Emblem::Underline { 0 } else { quarter_turns };
    let half = rect.size().scaled(0.5 / unit);
    let half = if turns % 2 == 1 { Size::new(half.height, half.width) } else { half };
    let turned = |offset: Point| (0..turns).fold(offset, |offset, _| -offset.perpendicular());
    let mirror = if matches!(emblem, Emblem::LeftArrow | Emblem::LeftPromoter) { -unit } else { unit };
    let place =
        |path: Path| path.into_iter().map(|(x, y)| rect.centre() + turned(Point::new(x * mirror, y * unit))).collect();
    let (polygons, lines) = paths(emblem, half.width, half.height);
    polygons.into_iter().for_each(|polygon| painter.shape(Contour::Polygon(place(polygon)), pen, fill));
    lines.into_iter().for_each(|line| painter.shape(Contour::Polyline(place(line)), pen, None));
}

fn paint_cylinder(rect: Rect, pen: Option<Pen>, fill: Option<&Fill>, painter: &mut Painter<'_>) {
    let lid = Rect::at(rect.min, Size::new(rect.size().width, 2.0 * CYLINDER_LID * rect.size().height));
    let bottom = bezier::arc(lid.shifted(rect.max - lid.max), PI, PI);
    let mut outline = bezier::arc(lid, 0.0, PI);
    let start = outline[0];
    push_line(&mut outline, bottom[0]);
    outline.extend(&bottom[1..]);
    push_line(&mut outline, start);
    painter.shape(Contour::Curve(outline.into()), pen, fill);
    painter.shape(Contour::Curve(bezier::arc(lid, PI, PI).into()), pen, None);
}

/// The polygons and the lines of an emblem, from its centre, in a box that reaches to `right` and `bottom`.
#[rustfmt::skip]
fn paths(emblem: Emblem, right: f64, bottom: f64) -> (Vec<Path>, Vec<Path>) {
    let (left, top) = (-right, -bottom);
    let block = |x0, y0, x1, y1| vec![(x0, y0), (x1, y0), (x1, y1), (x0, y1)];
    let strand = |from, to| vec![(from, 0.0), (to, 0.0)];
    let stem = |from, to| vec![(0.0, from), (0.0, to)];
    let cross = || vec![
        (3.0, -6.0), (3.0, -7.5), (1.5, -9.0), (3.0, -10.5), (3.0, -12.0), (1.5, -12.0), (0.0, -10.5), (-1.5, -12.0),
        (-3.0, -12.0), (-3.0, -10.5), (-1.5, -9.0), (-3.0, -7.5), (-3.0, -6.0), (-1.5, -6.0), (0.0, -7.5), (1.5, -6.0),
    ];
    let bead = || vec![(1.5, -6.0), (3.0, -7.5), (3.0, -10.5), (1.5, -12.0), (-1.5, -12.0), (-3.0, -10.5), (-3.0, -7.5), (-1.5, -6.0)];
    let dashed_stem = || vec![stem(0.0, -1.5), stem(-3.0, -4.5), strand(left, right)];
    let arrowhead = [(right - 18.0, bottom - 6.0), (right - 18.0, bottom), (right, 0.0), (right - 18.0, top), (right - 18.0, top + 6.0)];
    match emblem {
        Emblem::Cylinder => (vec![], vec![]),
        Emblem::Underline => (vec![], vec![vec![(left, bottom), (right, bottom)]]),
        Emblem::Note => (
            vec![vec![(right - 6.0, top), (left, top), (left, bottom), (right, bottom), (right, top + 6.0)]],
            vec![vec![(right - 6.0, top), (right - 6.0, top + 6.0), (right, top + 6.0)]],
        ),
        Emblem::Tab => (
            vec![vec![(right, top), (left + 12.0, top), (left + 12.0, top - 4.0), (left, top - 4.0), (left, bottom), (right, bottom)]],
            vec![vec![(left, top), (left + 12.0, top)]],
        ),
        Emblem::Folder => (
            vec![vec![
                (right, top), (right - 3.0, top - 4.0), (right - 24.0, top - 4.0), (right - 27.0, top),
                (left, top), (left, bottom), (right, bottom),
            ]],
            vec![],
        ),
        Emblem::Box3d => (
            vec![vec![(right, top), (left + 4.0, top), (left, top + 4.0), (left, bottom), (right - 4.0, bottom), (right, bottom - 4.0)]],
            vec![vec![(left, top + 4.0), (right - 4.0, top + 4.0), (right - 4.0, bottom)], vec![(right - 4.0, top + 4.0), (right, top)]],
        ),
        Emblem::Component => {
            let lug = |y: f64, out: f64| vec![(left, y), (left + out, y), (left + out, y + 4.0), (left, y + 4.0)];
            let outline = [vec![(right, top), (left, top)], lug(top + 4.0, -4.0), lug(bottom - 8.0, -4.0), vec![(left, bottom), (right, bottom)]];
            (vec![outline.concat()], vec![lug(top + 4.0, 4.0), lug(bottom - 8.0, 4.0)])
        }
        Emblem::Promoter => {
            let (foot, neck) = (left / 2.0, right / 4.0);
            let bend = vec![
                (neck, -18.0), (foot, -18.0), (foot, 0.0), (foot + 6.0, 0.0), (foot + 6.0, -12.0),
                (neck, -12.0), (neck, -9.0), (neck + 12.0, -15.0), (neck, -21.0),
            ];
            (vec![bend], vec![strand(left, right)])
        }
        Emblem::CodingSequence => (
            vec![vec![(right - 12.0, top + 6.0), (left, top + 6.0), (left, bottom - 6.0), (right - 12.0, bottom - 6.0), (right, 0.0)]],
            vec![],
        ),
        Emblem::Terminator => (
            vec![vec![(3.0, 0.0), (3.0, -6.0), (9.0, -6.0), (9.0, -12.0), (-9.0, -12.0), (-9.0, -6.0), (-3.0, -6.0), (-3.0, 0.0)]],
            vec![strand(left, right)],
        ),
        Emblem::UntranslatedRegion => (
            vec![vec![(9.0, 0.0), (9.0, -3.0), (3.0, -9.0), (-3.0, -9.0), (-9.0, -3.0), (-9.0, 0.0)]],
            vec![strand(left, right)],
        ),
        Emblem::PrimerSite => (
            vec![vec![(12.0, -3.0), (0.0, -15.0), (0.0, -9.0), (left / 2.0, -9.0), (left / 2.0, -3.0)]],
            vec![strand(left, right)],
        ),
        Emblem::RestrictionSite => {
            let (inner, outer) = (right / 4.0, right / 4.0 + 6.0);
            let step = vec![
                (outer, -3.0), (-inner, -3.0), (-inner, -9.0), (-outer, -9.0), (-outer, 3.0), (inner, 3.0), (inner, 9.0), (outer, 9.0),
            ];
            (vec![step], vec![strand(left, -outer), strand(outer, right)])
        }
        Emblem::FivePrimeOverhang => (
            vec![block(left, -7.5, left + 24.0, -1.5), block(left + 12.0, 1.5, left + 24.0, 7.5)],
            vec![strand(left + 24.0, right)],
        ),
        Emblem::ThreePrimeOverhang => (
            vec![block(right - 24.0, -7.5, right, -1.5), block(right - 24.0, 1.5, right - 12.0, 7.5)],
            vec![strand(left, right - 24.0)],
        ),
        Emblem::NoOverhang => (
            [(-13.5, -7.5), (-13.5, 1.5), (1.5, 1.5), (1.5, -7.5)].map(|(x, y)| block(x, y, x + 12.0, y + 6.0)).to_vec(),
            vec![strand(left, -13.5), strand(13.5, right)],
        ),
        Emblem::Assembly => (
            vec![block(-12.0, -7.5, 12.0, -1.5), block(-12.0, 1.5, 12.0, 7.5)],
            vec![strand(left, -12.0), strand(12.0, right)],
        ),
        Emblem::Signature => (
            vec![block(left, top + 6.0, right, bottom - 6.0)],
            vec![
                vec![(left + 3.0, -1.5), (left + 6.0, 1.5)],
                vec![(left + 3.0, 1.5), (left + 6.0, -1.5)],
                vec![(left + 3.0, bottom - 9.0), (right - 3.0, bottom - 9.0)],
            ],
        ),
        Emblem::Insulator => (
            vec![block(-6.0, -6.0, 6.0, 6.0)],
            vec![[block(-9.0, -9.0, 9.0, 9.0), vec![(-9.0, -9.0)]].concat(), strand(left, -9.0), strand(9.0, right)],
        ),
        Emblem::RibonucleaseSite => (vec![cross()], dashed_stem()),
        Emblem::RnaStability => (vec![bead()], dashed_stem()),
        Emblem::ProteaseSite => (vec![cross()], vec![stem(0.0, -7.5), strand(left, right)]),
        Emblem::ProteinStability => (vec![bead()], vec![stem(0.0, -6.0), strand(left, right)]),
        Emblem::RightPromoter | Emblem::LeftPromoter => {
            let foot = [(left, top + 6.0), (left, bottom), (left + 18.0, bottom), (left + 18.0, bottom - 6.0)];
            (vec![[&foot[..], &arrowhead].concat()], vec![])
        }
        Emblem::RightArrow | Emblem::LeftArrow => (vec![[&[(left, top + 6.0), (left, bottom - 6.0)][..], &arrowhead].concat()], vec![]),
    }
}
