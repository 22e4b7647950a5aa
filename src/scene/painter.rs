//! Collects the items of one group.

use std::f64::consts::TAU;

use super::{Anchor, AnchorName, Item, Mark, Paint, Role, Stop};
use crate::diagram::colour::list::ColourList;
use crate::diagram::contour::{Contour, push_line};
use crate::diagram::label::Piece;
use crate::diagram::link::{Identity, Link};
use crate::diagram::paint::{Fill, Gradient, Pen};
use crate::geometry::bezier;
use crate::geometry::{Point, Rect};

pub struct Painter<'a> {
    /// Of the items to come.
    pub role: Role,
    items: Vec<Item<'a>>,
    numbered_links: usize,
}

/// The lines between stripes and between wedges.
const SEAM_WIDTH: f64 = 0.5;

impl Default for Painter<'_> {
    fn default() -> Self {
        Self { role: Role::Body, items: Vec::new(), numbered_links: 0 }
    }
}

impl<'a> Painter<'a> {
    pub fn finish(self) -> Vec<Item<'a>> {
        self.items
    }

    pub fn count(&self) -> usize {
        self.items.len()
    }

    fn push(&mut self, mark: Mark<'a>) {
        self.items.push(Item::new(self.role, mark));
    }

    pub fn line(&mut self, points: Vec<Point>, pen: Pen) {
        self.shape(Contour::Polyline(points), Some(pen), None);
    }

    pub fn shape(&mut self, contour: Contour<'a>, pen: Option<Pen>, fill: Option<&Fill>) {
        let paint = match fill {
            None => None,
            Some(Fill::Solid(colour)) => Some(Paint::Solid(*colour)),
            Some(Fill::Gradient(gradient)) => Some(gradient_over(contour.bounds(), gradient)),
            Some(Fill::Bands(colours)) => {
                self.bands(&contour, colours, pen.map(|pen| Pen { width: SEAM_WIDTH.min(pen.width), ..pen }));
                None
            }
        };
        if pen.is_some() || paint.is_some() {
            self.push(Mark::Shape { contour, pen, paint });
        }
    }

    fn bands(&mut self, contour: &Contour<'_>, colours: &ColourList, seam: Option<Pen>) {
        let (bounds, mut start) = (contour.bounds(), 0.0);
        for &(colour, share) in colours.bands.iter().filter(|band| band.1 > 0.0) {
            let band = if let Contour::Ellipse(_) = contour {
                let arc = bezier::arc(bounds, start * TAU, share * TAU);
                let mut wedge = vec![bounds.centre()];
                push_line(&mut wedge, arc[0]);
                wedge.extend(&arc[1..]);
                push_line(&mut wedge, bounds.centre());
                Contour::Curve(wedge.into())
            } else {
                let x = |share: f64| bounds.min.lerp(bounds.max, share).x;
                let (min, max) = (Point::new(x(start), bounds.min.y), Point::new(x(start + share), bounds.max.y));
                Contour::rectangle(Rect { min, max }, false)
            };
            self.push(Mark::Shape { contour: band, pen: seam, paint: Some(Paint::Solid(colour)) });
            start += share;
        }
    }

    pub fn label(&mut self, role: Role, pieces: &'a [Piece], centre: Point) {
        self.role = role;
        self.pieces(pieces, centre);
    }

    pub fn pieces(&mut self, pieces: &'a [Piece], origin: Point) {
        for piece in pieces {
            match piece {
                Piece::Text(run) => self.push(Mark::Text { run, at: run.anchor + origin, colour: run.ink.colour }),
                Piece::Shape(shape) => self.shape(shape.0.shifted(origin), shape.1, shape.2.as_ref()),
                Piece::Image(image, rect) => self.push(Mark::Image { image, rect: rect.shifted(origin) }),
                Piece::Link(region) => {
                    let name =
                        region.id.as_deref().map_or(AnchorName::Numbered(self.numbered_links), AnchorName::Given);
                    self.numbered_links += 1;
                    let first = self.count();
                    self.pieces(&region.pieces, origin);
                    self.link_from(first, &region.link, name, Contour::rectangle(region.rect.shifted(origin), false));
                }
            }
        }
    }

    /// Puts the items from index `first` on under a link.
    pub fn link_from(&mut self, first: usize, link: &'a Link, name: AnchorName<'a>, area: Contour<'a>) {
        let items = self.items.split_off(first);
        self.push(Mark::Link(Box::new(Anchor { link, name, area, items })));
    }

    /// Puts all items so far under the object's link, if it has one.
    pub fn link_all(&mut self, identity: Option<&'a Identity>, area: impl FnOnce() -> Contour<'a>) {
        if let Some(link) = identity.and_then(|identity| identity.link.as_ref()) {
            self.link_from(0, link, AnchorName::Suffix(""), area());
        }
    }
}

fn gradient_over(bounds: Rect, gradient: &Gradient) -> Paint {
    let offsets = gradient.step.map_or([0.0, 1.0], |step| [step; 2]);
    let stops = [0, 1].map(|index| Stop { offset: offsets[index], colour: gradient.colours[index] });
    let (centre, half) = (bounds.centre(), bounds.max - bounds.centre());
    let (sin, cos) = gradient.angle.to_radians().sin_cos();
    let reach = Point::new(half.x * cos, -half.y * sin);
    if gradient.radial {
        let focus = if gradient.angle == 0.0 { centre } else { centre + reach };
        Paint::Radial { focus, centre, radius: half.length(), stops }
    } else {
        Paint::Linear { from: centre - reach, to: centre + reach, stops }
    }
}
