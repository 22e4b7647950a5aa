//! GIF. The bands are painted twice: once to choose a palette, and once to compress.

use std::io::{self, Write};

use gif::{Encoder, EncodingError, Frame};
use resvg::tiny_skia::Pixmap;
use rustc_hash::FxHashMap;
use weezl::BitOrder;

use super::{Bands, Run};
use crate::output::ink::on_white;
use crate::support::sorting::Sorting;

/// The last entry of the palette is kept for transparency.
const COLOURS: usize = 255;
const TRANSPARENT: u8 = 255;
const CODE_BITS: u8 = 8;
/// A pixel that is less opaque than this is left out.
const LEAST_OPACITY: u8 = 64;
/// The palette is chosen among this many of the commonest colours.
const CANDIDATES: usize = 1 << 15;

type Rgb = [u8; 3];

pub fn write(bands: &Bands, out: &mut dyn Write) -> io::Result<()> {
    let mut counts: FxHashMap<Rgb, u64> = FxHashMap::default();
    bands.each(count_colours, |found| {
        found.into_iter().for_each(|(colour, count)| *counts.entry(colour).or_default() += count);
        Ok(())
    })?;
    let palette = choose_palette(counts);

    let mut compressed = vec![CODE_BITS];
    let mut compressor = weezl::encode::Encoder::new(BitOrder::Lsb, CODE_BITS);
    let compress = |indices: Vec<u8>| compressor.into_stream(&mut compressed).encode(&indices[..]).status;
    bands.each(|run| indices(run, &palette), compress)?;
    compressor.into_stream(&mut compressed).encode_all(io::empty()).status?;

    let (width, height) = (bands.recording.width as u16, bands.recording.height as u16);
    let transparent = (!bands.recording.is_opaque()).then_some(TRANSPARENT);
    let frame = Frame { width, height, transparent, buffer: compressed.into(), ..Frame::default() };
    let mut table = palette.concat();
    table.resize(3 * (COLOURS + 1), 255);
    let written = Encoder::new(out, width, height, &table).and_then(|mut encoder| {
        encoder.write_lzw_pre_encoded_frame(&frame)?;
        encoder.into_inner()
    });
    written.map(drop).map_err(|error| match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    })
}

/// Stretches of equal pixels, each as its colour, if it shows, and its length.
fn stretches(band: &Pixmap) -> impl Iterator<Item = (Option<Rgb>, usize)> {
    let pixels = band.data().as_chunks::<4>().0;
    pixels.chunk_by(|a, b| a == b).map(|own| ((own[0][3] >= LEAST_OPACITY).then(|| on_white(own[0])), own.len()))
}

fn count_colours(run: Run) -> io::Result<FxHashMap<Rgb, u64>> {
    let mut counts = FxHashMap::default();
    for band in run {
        for (colour, length) in stretches(&band?).filter_map(|(colour, length)| Some((colour?, length))) {
            *counts.entry(colour).or_default() += length as u64;
        }
    }
    Ok(counts)
}

/// Adds, again and again, the colour that the palette so far serves worst. Flat fills thus keep their exact colours.
fn choose_palette(counts: FxHashMap<Rgb, u64>) -> Vec<Rgb> {
    let mut candidates: Vec<(u64, Rgb, u32)> =
        counts.into_iter().map(|(colour, count)| (count, colour, u32::MAX)).collect();
    candidates.order_by(|a, b| b.cmp(a));
    candidates.truncate(CANDIDATES);
    let mut palette = Vec::new();
    while palette.len() < COLOURS
        && let Some(&(_, chosen, 1..)) = candidates.iter().max_by_key(|&&(count, _, error)| count * u64::from(error))
    {
        palette.push(chosen);
        candidates.iter_mut().for_each(|(_, colour, error)| *error = distance(*colour, chosen).min(*error));
    }
    palette
}

fn indices(run: Run, palette: &[Rgb]) -> io::Result<Vec<u8>> {
    let mut known = FxHashMap::default();
    let nearest =
        |colour: Rgb| (0..palette.len()).min_by_key(|&index| distance(palette[index], colour)).unwrap_or(0) as u8;
    let mut indices = Vec::new();
    for band in run {
        for (colour, length) in stretches(&band?) {
            let index = colour.map_or(TRANSPARENT, |colour| *known.entry(colour).or_insert_with(|| nearest(colour)));
            indices.resize(indices.len() + length, index);
        }
    }
    Ok(indices)
}

fn distance(a: Rgb, b: Rgb) -> u32 {
    a.iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}
