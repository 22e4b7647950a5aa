//! JPEG, on white. The encoder asks for rows from the top down, and bands are painted as it reaches them.

use std::cell::RefCell;
use std::io::{self, Write};

use jpeg_encoder::{Encoder, EncodingError, ImageBuffer, JpegColorType, SamplingFactor, rgb_to_ycbcr};
use resvg::tiny_skia::Pixmap;

use super::Bands;
use crate::output::ink::on_white;

/// Below this, ringing shows around letters.
const QUALITY: u8 = 90;

pub fn write(bands: &Bands, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = Encoder::new(out, QUALITY);
    // Thin coloured lines need colour at full resolution.
    encoder.set_sampling_factor(SamplingFactor::F_1_1);
    encoder.encode_image(Rows { bands, current: RefCell::new((0, bands.paint(0)?)) }).map_err(|error| match error {
        EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    })
}

struct Rows<'a> {
    bands: &'a Bands,
    current: RefCell<(u32, Pixmap)>,
}

impl ImageBuffer for Rows<'_> {
    fn get_jpeg_color_type(&self) -> JpegColorType {
        JpegColorType::Ycbcr
    }

    fn width(&self) -> u16 {
        self.bands.recording.width as u16
    }

    fn height(&self) -> u16 {
        self.bands.recording.height as u16
    }

    fn fill_buffers(&self, y: u16, buffers: &mut [Vec<u8>; 4]) {
        let (number, row) = (u32::from(y) / self.bands.rows, u32::from(y) % self.bands.rows);
        let mut current = self.current.borrow_mut();
        if current.0 != number
            && let Ok(band) = self.bands.paint(number)
        {
            *current = (number, band);
        }
        let width = usize::from(self.width());
        for &pixel in &current.1.data().as_chunks().0[row as usize * width..][..width] {
            let [red, green, blue] = on_white(pixel);
            buffers
                .iter_mut()
                .zip(<[u8; 3]>::from(rgb_to_ycbcr(red, green, blue)))
                .for_each(|(buffer, value)| buffer.push(value));
        }
    }
}
