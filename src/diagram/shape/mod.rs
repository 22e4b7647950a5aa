//! Node shapes, and how large each must be to hold a label.

mod catalogue;

use std::f64::consts::{PI, SQRT_2, TAU};
use std::sync::Arc;

use super::reader::Reader;
use crate::diagnostics::{Quoted, suggestion};
use crate::geometry::polygon::with_neighbours;
use crate::geometry::{Point, Rect, Size};
use crate::limits;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub form: Form,
    pub peripheries: usize,
    pub regular: bool,
    pub diagonals: bool,
    pub rounded: bool,
    /// How often an emblem is turned within its box, counter-clockwise.
    pub quarter_turns: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Polygon(Polygon),
    Star,
    /// A box with ornaments, or a symbol drawn inside an unseen box.
    Emblem(Emblem),
    /// A box just as large as its label.
    Plain,
    Point,
    Record,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polygon {
    /// Fewer than three make an ellipse.
    sides: usize,
    /// Degrees, counter-clockwise.
    orientation: f64,
    distortion: f64,
    skew: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emblem {
    Underline,
    Cylinder,
    Note,
    Tab,
    Folder,
    Box3d,
    Component,
    Promoter,
    CodingSequence,
    Terminator,
    UntranslatedRegion,
    PrimerSite,
    RestrictionSite,
    FivePrimeOverhang,
    ThreePrimeOverhang,
    NoOverhang,
    Assembly,
    Signature,
    Insulator,
    RibonucleaseSite,
    RnaStability,
    ProteaseSite,
    ProteinStability,
    RightPromoter,
    LeftPromoter,
    RightArrow,
    LeftArrow,
}

/// One periphery of a node, around the origin.
#[derive(Clone, Debug)]
pub enum Body {
    Box(Size),
    Ellipse(Size),
    /// Counter-clockwise on the screen.
    Polygon(Arc<[Point]>),
}

/// From one periphery to the next.
pub const PERIPHERY_GAP: f64 = 4.0;

/// The height of the arc of a cylinder's lid, as a share of the cylinder's.
pub const CYLINDER_LID: f64 = 1.0 / 11.0;

/// A distorted ellipse is drawn as a polygon of this many sides.
const SIDES_OF_AN_EGG: usize = 120;

/// The radius of the inner corners of a five-pointed star, as a share of that of its tips.
const STAR_WAIST: f64 = 0.381_966;

/// How far a sharp corner may move, in multiples of the distance that its sides move.
const MITRE_LIMIT: f64 = 10.0;

impl Shape {
    pub fn read(reader: &mut Reader<'_, '_>) -> Self {
        let name = reader.text("shape").map(str::trim);
        let mut shape = match name {
            _ if reader.text("shapefile").is_some() => catalogue::BOX,
            Some(name) => Self::named(name, reader),
            None => catalogue::ELLIPSE,
        };
        shape.peripheries = reader.count("peripheries", limits::PERIPHERIES).unwrap_or(shape.peripheries);
        shape.regular |= reader.is_set("regular");
        if let Form::Emblem(_) = shape.form {
            shape.quarter_turns = (reader.angle("orientation").unwrap_or(0.0) / 90.0).round().rem_euclid(4.0) as u8;
        }
        if let Form::Polygon(polygon) = &mut shape.form {
            polygon.orientation += reader.angle("orientation").unwrap_or(0.0);
            if name.is_some_and(|name| name.eq_ignore_ascii_case("polygon")) {
                polygon.sides = reader.count("sides", limits::POLYGON_SIDES).unwrap_or(polygon.sides);
                polygon.distortion = reader.number("distortion", -100.0..=100.0).unwrap_or(0.0);
                polygon.skew = reader.number("skew", -100.0..=100.0).unwrap_or(0.0);
            }
            if polygon.sides < 3 && polygon.is_deformed() {
                polygon.sides = SIDES_OF_AN_EGG;
            }
        }
        shape
    }

    fn named(name: &str, reader: &mut Reader<'_, '_>) -> Self {
        let known = catalogue::SHAPES.iter().find(|entry| entry.0.eq_ignore_ascii_case(name));
        known.map(|entry| entry.1).unwrap_or_else(|| {
            let names = catalogue::SHAPES.iter().map(|entry| entry.0);
            reader.warn_once(name, || {
                format!("unknown shape {} is drawn as a box{}", Quoted(name), suggestion(name, names))
            });
            catalogue::BOX
        })
    }

    pub fn is_box(&self) -> bool {
        match self.form {
            Form::Polygon(polygon) => polygon.sides == 4 && polygon.orientation % 90.0 == 0.0 && !polygon.is_deformed(),
            Form::Star | Form::Point => false,
            Form::Emblem(_) | Form::Plain | Form::Record => true,
        }
    }

    /// Whether the corners of its peripheries are drawn rounded.
    pub fn is_rounded(&self) -> bool {
        self.rounded && !self.diagonals && !matches!(self.form, Form::Emblem(_))
    }

    pub fn is_ellipse(&self) -> bool {
        matches!(self.form, Form::Point | Form::Polygon(Polygon { sides: ..3, .. }))
    }

    /// The least size of the shape around `content`. Height to spare, up to `height`, saves a round shape some width.
    pub fn size_around(&self, content: Size, height: f64) -> Size {
        match self.form {
            Form::Emblem(Emblem::Cylinder) => Size::new(content.width, content.height / (1.0 - 3.0 * CYLINDER_LID)),
            Form::Star => {
                // The label lies between the two lower inner corners, under the top of the arms.
                let (angle, waist) = (TAU / 20.0, STAR_WAIST);
                let across = content.width / (2.0 * waist * angle.cos());
                star_size(across.max(content.height / (waist * (angle.sin() + (3.0 * angle).sin()))))
            }
            Form::Polygon(Polygon { sides, .. }) if !self.is_box() => {
                let ellipse = if height > content.height * SQRT_2 {
                    Size::new(content.width / (1.0 - (content.height / height).powi(2)).sqrt(), content.height)
                } else {
                    content.scaled(SQRT_2)
                };
                if sides < 3 { ellipse } else { ellipse.scaled(1.0 / (PI / sides as f64).cos()) }
            }
            _ => content,
        }
    }

    /// The innermost periphery at `size`. A polygon that is turned or deformed may come out larger.
    pub fn body(&self, size: Size) -> Body {
        match self.form {
            _ if self.is_box() => Body::Box(size),
            Form::Polygon(polygon) if !self.is_ellipse() => Body::Polygon(polygon.corners(size)),
            Form::Star => Body::Polygon(star_corners(size)),
            _ => Body::Ellipse(size),
        }
    }
}

impl Polygon {
    fn is_deformed(&self) -> bool {
        self.distortion != 0.0 || self.skew != 0.0
    }

    fn corners(&self, size: Size) -> Arc<[Point]> {
        let sector = TAU / self.sides as f64;
        let stretch = (self.distortion.abs() + self.skew.abs()).hypot(1.0);
        let taper = self.distortion * SQRT_2 / (sector / 2.0).cos();
        let (turn_sin, turn_cos) = self.orientation.to_radians().sin_cos();
        let corner = |index: usize| {
            // On a circle of diameter 1 with y upwards, the lowest side being level.
            let (sin, cos) = (sector * (index as f64 + 1.5) - PI / 2.0).sin_cos();
            let y = sin / 2.0;
            let x = cos / 2.0 * (stretch + y * taper) + y * self.skew / 2.0;
            Point::new((x * turn_cos - y * turn_sin) * size.width, -(x * turn_sin + y * turn_cos) * size.height)
        };
        let corners: Vec<Point> = (0..self.sides).map(corner).collect();
        let reach = extent(&corners);
        let (across, down) = ((size.width / reach.width).max(1.0), (size.height / reach.height).max(1.0));
        corners.iter().map(|corner| Point::new(corner.x * across, corner.y * down)).collect()
    }
}

fn star_size(radius: f64) -> Size {
    Size::new(2.0 * radius * (TAU / 20.0).cos(), radius * (1.0 + (TAU / 10.0).cos()))
}

fn star_corners(size: Size) -> Arc<[Point]> {
    let unit = star_size(1.0);
    let radius = (size.width / unit.width).max(size.height / unit.height);
    let centre = Point::new(0.0, radius - star_size(radius).height / 2.0);
    let corner = |index: u8| {
        let (sin, cos) = (TAU / 20.0 + f64::from(index) * TAU / 10.0).sin_cos();
        centre + Point::new(cos, -sin) * if index.is_multiple_of(2) { radius } else { radius * STAR_WAIST }
    };
    (0..10).map(corner).collect()
}

/// The size of the least box around the origin that holds the points.
fn extent(points: &[Point]) -> Size {
    let Rect { min, max } = Rect::bounding(points.iter().copied());
    Size::new(max.x.max(-min.x), max.y.max(-min.y)).scaled(2.0)
}

impl Body {
    pub fn size(&self) -> Size {
        match self {
            Self::Box(size) | Self::Ellipse(size) => *size,
            Self::Polygon(corners) => extent(corners),
        }
    }

    pub fn corner_count(&self) -> usize {
        if let Self::Polygon(corners) = self { corners.len() } else { 4 }
    }

    /// The periphery that lies this many steps further out.
    pub fn periphery(&self, steps: usize) -> Self {
        let gap = steps as f64 * PERIPHERY_GAP;
        match self {
            _ if steps == 0 => self.clone(),
            Self::Box(size) => Self::Box(size.plus(Size::new(2.0 * gap, 2.0 * gap))),
            Self::Ellipse(size) => Self::Ellipse(size.plus(Size::new(2.0 * gap, 2.0 * gap))),
            Self::Polygon(corners) => {
                let moved = |[previous, corner, next]: [Point; 3]| {
                    let [before, after] = [corner - previous, next - corner].map(|side| side.unit().perpendicular());
                    let bisector = (before + after).unit();
                    corner + bisector * (gap / bisector.dot(after).max(1.0 / MITRE_LIMIT))
                };
                Self::Polygon(with_neighbours(corners).map(moved).collect())
            }
        }
    }
}
