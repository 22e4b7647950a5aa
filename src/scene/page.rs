//! Puts the drawing on pages: scale, rotation, margins, viewport, tiling and layers.

use super::Scene;
use crate::diagnostics::Error;
use crate::diagram::canvas::{Canvas, Focus};
use crate::geometry::{POINTS_PER_INCH, Point, Rect, Size};
use crate::limits;

/// What a format does where the graph says nothing.
#[derive(Clone, Copy, Debug)]
pub struct Medium {
    /// Device units to the inch, unless the graph has a `dpi`. `None` for a device that always counts in points.
    pub dpi: Option<f64>,
    /// In points, unless the graph has a `margin`.
    pub margin: f64,
    /// Whether a graph larger than its `page` is tiled over several.
    pub paged: bool,
}

/// One picture. Device units are pixels or points, from the top left corner.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    /// In device units, with the margins, and not rounded.
    pub size: Size,
    /// The part of the scene that is shown. Nothing outside it should be.
    pub window: Rect,
    /// Where the top left corner of the window's picture lies on the device.
    pub offset: Point,
    /// Device units for each point of the scene.
    pub scale: f64,
    /// Turned a quarter counter-clockwise.
    pub landscape: bool,
    /// An index into `Layers::names`.
    pub layer: Option<usize>,
}

/// `ratio=auto` does not shrink a drawing further than this, but takes more pages.
const LEAST_AUTOMATIC_ZOOM: f64 = 0.5;

impl Page {
    pub fn to_device(self, point: Point) -> Point {
        let Rect { min, max } = self.window;
        self.offset
            + if self.landscape { Point::new(point.y - min.y, max.x - point.x) } else { point - min } * self.scale
    }
}

impl Scene<'_> {
    /// At least one: every tile of the first layer, then of the next.
    pub fn pages(&self, medium: Medium) -> Result<Vec<Page>, Error> {
        let canvas = &self.drawing.diagram.canvas;
        let margins = canvas.margin.unwrap_or(Size::new(medium.margin, medium.margin)).scaled(2.0);
        let (window, zoom) = self.view(margins);
        let per_point = medium.dpi.map_or(1.0, |dpi| canvas.dpi.unwrap_or(dpi) / POINTS_PER_INCH);
        let paper = canvas.page.filter(|_| medium.paged);
        let tiles = match paper {
            Some(paper) => tiles(window, printable(paper, margins, canvas).scaled(1.0 / zoom), canvas)?,
            None => vec![window],
        };
        let layers =
            canvas.layers.as_ref().map_or(vec![None], |layers| layers.selected.iter().copied().map(Some).collect());
        limits::PAGES.check(tiles.len() * layers.len())?;
        let page = |layer, window: Rect| {
            let picture = turned(window.size(), canvas).scaled(zoom);
            let size = paper.unwrap_or(picture.plus(margins));
            let spare = if canvas.centred && tiles.len() == 1 { size.plus(picture.scaled(-1.0)) } else { margins };
            let offset = Point::new(spare.width, spare.height) * (per_point / 2.0);
            Page {
                size: size.scaled(per_point),
                window,
                offset,
                scale: zoom * per_point,
                landscape: canvas.landscape,
                layer,
            }
        };
        Ok(layers.into_iter().flat_map(|layer| tiles.iter().map(move |&tile| page(layer, tile))).collect())
    }

    /// The factor that `size`, fitting and `viewport` scale the drawing by.
    pub fn zoom(&self) -> f64 {
        self.view(Size::default()).1
    }

    fn view(&self, margins: Size) -> (Rect, f64) {
        let drawing = self.drawing;
        let canvas = &drawing.diagram.canvas;
        if let Some(viewport) = canvas.viewport {
            let centre = match viewport.focus {
                Some(Focus::Point(point)) => drawing.origin + Point::new(point.x, -point.y),
                Some(Focus::Node(node)) => drawing.layout.nodes[node.index()].centre,
                None => drawing.bounds.centre(),
            };
            return (Rect::around(centre, viewport.size.scaled(1.0 / viewport.zoom)), viewport.zoom);
        }
        let size = drawing.bounds.size().plus(canvas.pad.scaled(2.0)).at_least(Size::new(1.0, 1.0));
        let to_fit = |frame: Size| (frame.width / size.width).min(frame.height / size.height);
        let mut zoom = match (canvas.size, canvas.page) {
            (Some(frame), _) if canvas.fills_size => to_fit(frame),
            (Some(frame), _) => to_fit(frame).min(1.0),
            (None, Some(paper)) if canvas.fits_pages => {
                let sheet = printable(paper, margins, canvas);
                let least = size.scaled(to_fit(sheet).max(LEAST_AUTOMATIC_ZOOM));
                let [across, down] = tile_counts(least, sheet);
                to_fit(Size::new(sheet.width * across, sheet.height * down)).min(1.0)
            }
            (None, _) => 1.0,
        };
        if let Some(frame) = drawing.layout.fitted_to {
            zoom = zoom.min(to_fit(frame));
        }
        (Rect::around(drawing.bounds.centre(), size), zoom.max(1e-9))
    }
}

fn turned(size: Size, canvas: &Canvas) -> Size {
    if canvas.landscape { Size::new(size.height, size.width) } else { size }
}

/// The room inside the margins, as the drawing sees it.
fn printable(paper: Size, margins: Size, canvas: &Canvas) -> Size {
    turned(paper.plus(margins.scaled(-1.0)).at_least(Size::new(1.0, 1.0)), canvas)
}

fn tile_counts(whole: Size, tile: Size) -> [f64; 2] {
    [whole.width / tile.width, whole.height / tile.height].map(|count| (count - 1e-6).ceil().max(1.0))
}

fn tiles(window: Rect, tile: Size, canvas: &Canvas) -> Result<Vec<Rect>, Error> {
    let [columns, rows] = tile_counts(window.size(), tile).map(|count| count as usize);
    limits::PAGES.check(columns.saturating_mul(rows))?;
    let order = canvas.page_order;
    let place = |index: usize| {
        let (column, row) =
            if order.by_columns { (index / rows, index % rows) } else { (index % columns, index / columns) };
        let column = if order.from_right { columns - 1 - column } else { column };
        let row = if order.from_top { row } else { rows - 1 - row };
        let Rect { min, max } =
            Rect::at(window.min + Point::new(tile.width * column as f64, tile.height * row as f64), tile);
        Rect { min, max: Point::new(max.x.min(window.max.x), max.y.min(window.max.y)) }
    };
    Ok((0..columns * rows).map(place).collect())
}
