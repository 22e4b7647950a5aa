//! PNG, JPEG and GIF. The scene is recorded once, and then painted in bands of rows, so that memory follows the
//! drawing rather than the pixels. Bands and their runs depend on the picture's size alone, never on the number of threads.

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
const BAND_PIXELS: u32 = 1 << 15;
/// Thinner bands would clip each path too often.
const FEWEST_BAND_ROWS: u32 = 16;
/// The most pixels in a run of bands. Each run starts a compressor, whose memory costs as much as several bands do.
const RUN_PIXELS: u64 = 1 << 19;
/// The runs that are worked on at a time.
const RUNS_IN_BATCH: usize = 16;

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

/// Bands that follow each other, painted as they are asked for.
type Run<'a> = &'a mut dyn Iterator<Item = io::Result<Pixmap>>;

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

    /// Paints and `digest`s runs of bands in parallel, and hands the results to `take` from the top down.
    fn each<T: Send>(
        &self,
        digest: impl Fn(Run) -> io::Result<T> + Sync,
        mut take: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let (count, pixels) = (self.count(), u64::from(self.recording.width) * u64::from(self.recording.height));
        // An even number leaves no core idle at the end.
        let runs = if pixels <= RUN_PIXELS { 1 } else { pixels.div_ceil(RUN_PIXELS).next_multiple_of(2) };
        let length = u64::from(count).div_ceil(runs) as u32;
        let work = |first: u32| digest(&mut (first..count.min(first + length)).map(|number| self.paint(number)));
        let firsts: Vec<u32> = (0..count).step_by(length as usize).collect();
        for batch in firsts.chunks(RUNS_IN_BATCH) {
            map_all(batch.to_vec(), true, work).into_iter().try_for_each(|digested| take(digested?))?;
        }
        Ok(())
    }
}
