//! A page of paper, with its origin at the bottom left.

use std::io;

use resvg::tiny_skia::Transform;

use super::operators::{push_numbers, push_transform, rgb};
use crate::diagram::contour::Contour;
use crate::geometry::{POINTS_PER_INCH, Point, Rect};
use crate::output::ink::page_transform;
use crate::output::regions::{self, Region};
use crate::scene::{Item, Mark, Medium, Page, Part, Scene};

/// Half an inch, as `dot` leaves.
const MARGIN: f64 = 36.0;
/// Images are kept at no more than about twice this, and SVG images are painted at it.
const IMAGE_DPI: f64 = 300.0;

pub struct Sheet {
    pub page: Page,
    /// In whole points, which is all that Doxygen reads.
    pub size: [f64; 2],
}

impl Sheet {
    pub fn all_of(scene: Scene<'_>, paged: bool) -> io::Result<Vec<Self>> {
        let pages = scene.pages(Medium { dpi: None, margin: MARGIN, paged }).map_err(io::Error::other)?;
        let sheet =
            |page: Page| Self { page, size: [page.size.width, page.size.height].map(|side| side.round().max(1.0)) };
        Ok(pages.into_iter().map(sheet).collect())
    }

    pub fn pixels_per_point(&self) -> f64 {
        self.page.scale * IMAGE_DPI / POINTS_PER_INCH
    }

    /// Left, bottom, right and top on the paper.
    pub fn place(&self, rect: Rect) -> [f64; 4] {
        let on_paper = |point| Point::new(self.page.to_device(point).x, self.size[1] - self.page.to_device(point).y);
        let Rect { min, max } = Rect::bounding([rect.min, rect.max].map(on_paper));
        [min.x, min.y, max.x, max.y]
    }

    /// Paints the margins of a dark picture, which would otherwise stand in a white frame.
    pub fn push_margins(&self, scene: Scene<'_>, out: &mut String) {
        if let Some(colour) = scene.margin_colour() {
            out.push_str("q\n");
            push_numbers(out, &rgb(colour), "rg");
            push_numbers(out, &[0.0, 0.0, self.size[0], self.size[1]], "re f Q");
        }
    }

    /// Clips to the window, and makes the scene's coordinates current.
    pub fn push_setup(&self, out: &mut String) {
        let [left, bottom, right, top] = self.place(self.page.window);
        push_numbers(out, &[left, bottom, right - left, top - bottom], "re W n 4 M");
        push_transform(
            out,
            page_transform(&self.page).post_concat(Transform::from_row(1.0, 0.0, 0.0, -1.0, 0.0, self.size[1] as f32)),
        );
    }

    /// The parts that may show on this sheet. Without that choice, a graph on many sheets would be written many times.
    pub fn parts(&self, scene: Scene<'_>) -> Vec<Part> {
        let mut parts = scene.parts(&self.page);
        if scene.drawing.diagram.canvas.page.is_some() {
            parts.retain(|&part| extent(&scene.group(part, self.page.window).items).overlaps(self.page.window));
        }
        parts
    }

    /// The boxes that lead to a URI, from the back to the front: viewers take the last one under a click.
    pub fn links(&self, scene: Scene<'_>, parts: &[Part], with_background: bool) -> Vec<([f64; 4], String)> {
        let regions = parts.iter().flat_map(|&part| regions::of_part(scene, part, self.page.window).into_iter().rev());
        let mut links = Vec::new();
        for Region { link, area, is_line, .. } in regions.filter(|region| with_background || !region.is_background) {
            let Some(uri) = link.url.as_deref().map(regions::as_uri) else { continue };
            let boxes = match &area {
                Contour::Polygon(corners) if is_line => {
                    let last = corners.len() - 1;
                    let piece = |index: usize| {
                        Rect::bounding([index, index + 1, last - index - 1, last - index].map(|at| corners[at]))
                    };
                    (0..last / 2).map(piece).collect()
                }
                _ => vec![area.bounds()],
            };
            links.extend(
                boxes
                    .into_iter()
                    .filter(|rect| rect.overlaps(self.page.window))
                    .map(|rect| (self.place(rect), uri.clone())),
            );
        }
        links
    }
}

/// A rectangle that holds all the ink of some items.
fn extent(items: &[Item<'_>]) -> Rect {
    let of_item = |item: &Item<'_>| match &item.mark {
        Mark::Shape { contour, pen, .. } => contour.bounds().grown(pen.map_or(0.0, |pen| 2.0 * pen.width)),
        Mark::Text { run, at, .. } => Rect { min: *at, max: *at }.grown(run.width + 2.0 * run.ink.font.size),
        Mark::Image { rect, .. } => *rect,
        Mark::Link(anchor) => extent(&anchor.items),
    };
    items.iter().map(of_item).fold(Rect::EMPTY, Rect::union)
}
