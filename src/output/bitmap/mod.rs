//! PNG, JPEG and GIF. The scene is recorded once, and then painted in bands of rows, so that memory follows the
//! drawing rather than the pixels. Bands depend on the picture's size alone, never on the number of threads.

mod coverage;
mod gif;
mod jpeg;
mod png;
mod recording;
mod stencil;

use std::io::{self, Write};

use resvg::tiny_skia::Pixmap;

use self::recording::Recording;
use super::Format;
use super::ink::Inker;
use super::pixels::Screen;
use crate::diagnostics::{Error, Warning};
use crate::limits::{self, Limit};
use crate::scene::Scene;
use crate::support::threads::map_all;

/// A band of this many pixels stays in the cache while it is painted and compressed.
const BAND_PIXELS: u32 = 1 << 17;
/// Thinner bands would clip each path too often.
const FEWEST_BAND_ROWS: u32 = 16;
/// The bands that are worked on at a time.
const BANDS_IN_BATCH: u32 = 16;
/// Up to here, starting threads costs more than it saves.
const MOST_BANDS_ALONE: u32 = 2;

pub fn write(scene: Scene<'_>, format: Format, out: &mut dyn Write, warnings: &mut Vec<Warning>) -> io::Result<()> {
    let screen = Screen::of(scene).map_err(io::Error::other)?;
    let side_limit = if format == Format::Png { limits::PNG_SIDE } else { limits::JPEG_OR_GIF_SIDE };
    let pixel_limit = if scene.drawing.untrusted { limits::UNTRUSTED_BITMAP_PIXELS } else { limits::BITMAP_PIXELS };
    check_size(&screen, side_limit, pixel_limit).map_err(io::Error::other)?;

    let mut recording = Recording::new(&screen);
    let mut inker = Inker::new(scene);
    let page = screen.page;
    let margin = (page.offset.x.max(page.offset.y) + 1.0) / page.scale;
    inker.paint(screen.parts, page.window.grown(margin), &mut recording);
    inker.finish(warnings);
    let bands = Bands { rows: (BAND_PIXELS / recording.width).max(FEWEST_BAND_ROWS), recording };
    match format {
        Format::Jpeg => jpeg::write(&bands, out),
        Format::Gif => gif::write(&bands, out),
        _ => png::write(&bands, out),
    }
}

fn check_size(screen: &Screen, side_limit: Limit, pixel_limit: Limit) -> Result<(), Error> {
    let (width, height) = (screen.width as usize, screen.height as usize);
    let checked = side_limit.check(width.max(height)).and_then(|()| pixel_limit.check(width.saturating_mul(height)));
    let help = || format!("the picture would be {width} by {height} pixels: lower dpi, set size, or write SVG or PDF");
    checked.map_err(|error| error.with_help(help()))
}

struct Bands {
    recording: Recording,
    /// Of each band but the last.
    rows: u32,
}

impl Bands {
    fn count(&self) -> u32 {
        self.recording.height.div_ceil(self.rows)
    }

    fn paint(&self, number: u32) -> io::Result<Pixmap> {
        let top = number * self.rows;
        self.recording.paint(top, self.rows.min(self.recording.height - top)).ok_or(io::ErrorKind::OutOfMemory.into())
    }

    /// Paints and `digest`s the bands in parallel, and hands the results to `take` from the top down.
    fn each<T: Send>(
        &self,
        digest: impl Fn(&Pixmap) -> io::Result<T> + Sync,
        mut take: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let work = |number| digest(&self.paint(number)?);
        if self.count() <= MOST_BANDS_ALONE {
            return (0..self.count()).try_for_each(|number| take(work(number)?));
        }
        for first in (0..self.count()).step_by(BANDS_IN_BATCH as usize) {
            let batch: Vec<_> = map_all((first..self.count().min(first + BANDS_IN_BATCH)).collect(), true, work);
            batch.into_iter().try_for_each(|digested| take(digested?))?;
        }
        Ok(())
    }
}
