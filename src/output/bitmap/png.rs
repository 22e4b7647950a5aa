//! PNG. Each band is compressed on its own and ends on a byte, so that the pieces join into one zlib stream.

use std::io::{self, Write};

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};
use resvg::tiny_skia::{Pixmap, PremultipliedColorU8};
use zlib_rs::adler32::{adler32, adler32_combine};

use super::Bands;

/// On line art, higher levels take twice the time to save a tenth.
const COMPRESSION: u32 = 2;
const ZLIB_HEADER: [u8; 2] = [0x78, 0x5e];
/// An empty block that is marked as the last.
const DEFLATE_END: [u8; 2] = [0x03, 0x00];
const NO_FILTER: u8 = 0;

/// By their numbers in PNG.
#[derive(Clone, Copy)]
enum Channels {
    Grey = 0,
    Colour = 2,
    ColourAndOpacity = 6,
}

pub fn write(bands: &Bands, out: &mut dyn Write) -> io::Result<()> {
    let recording = &bands.recording;
    let channels = match (recording.is_opaque(), recording.is_grey) {
        (true, true) => Channels::Grey,
        (true, false) => Channels::Colour,
        (false, _) => Channels::ColourAndOpacity,
    };
    out.write_all(b"\x89PNG\r\n\x1a\n")?;
    write_chunk(
        out,
        b"IHDR",
        &[&recording.width.to_be_bytes(), &recording.height.to_be_bytes(), &[8, channels as u8, 0, 0, 0]],
    )?;
    let (mut checksum, mut header) = (1, &ZLIB_HEADER[..]);
    let compress = |band: &Pixmap| {
        let rows = scanlines(band, channels);
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(COMPRESSION));
        encoder.write_all(&rows)?;
        Ok((encoder.flush_finish()?, adler32(1, &rows), rows.len() as u64))
    };
    bands.each(compress, |(compressed, band_checksum, length)| {
        checksum = adler32_combine(checksum, band_checksum, length);
        write_chunk(out, b"IDAT", &[std::mem::take(&mut header), &compressed])
    })?;
    write_chunk(out, b"IDAT", &[&DEFLATE_END, &checksum.to_be_bytes()])?;
    write_chunk(out, b"IEND", &[])
}

fn scanlines(band: &Pixmap, channels: Channels) -> Vec<u8> {
    fn convert<const N: usize>(band: &Pixmap, bytes: impl Fn(PremultipliedColorU8) -> [u8; N]) -> Vec<u8> {
        let width = band.width() as usize;
        let mut rows = vec![NO_FILTER; (1 + N * width) * band.height() as usize];
        for (row, pixels) in rows.chunks_exact_mut(1 + N * width).zip(band.pixels().chunks_exact(width)) {
            row[1..].as_chunks_mut().0.iter_mut().zip(pixels).for_each(|(target, &pixel)| *target = bytes(pixel));
        }
        rows
    }
    match channels {
        Channels::Grey => convert(band, |pixel| [pixel.red()]),
        Channels::Colour => convert(band, |pixel| [pixel.red(), pixel.green(), pixel.blue()]),
        Channels::ColourAndOpacity => convert(band, |pixel| match pixel.alpha() {
            0 => [0; 4],
            opacity => {
                let plain = pixel.demultiply();
                [plain.red(), plain.green(), plain.blue(), opacity]
            }
        }),
    }
}

fn write_chunk(out: &mut dyn Write, kind: &[u8; 4], pieces: &[&[u8]]) -> io::Result<()> {
    out.write_all(&(pieces.iter().map(|piece| piece.len()).sum::<usize>() as u32).to_be_bytes())?;
    let mut crc = Crc::new();
    for piece in [&kind[..]].iter().chain(pieces) {
        crc.update(piece);
        out.write_all(piece)?;
    }
    out.write_all(&crc.sum().to_be_bytes())
}
