//! PNG. Each run of bands is compressed on its own and ends on a byte, so that the pieces join into one zlib stream.

use std::io::{self, Write};

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};
use resvg::tiny_skia::PremultipliedColorU8;
use zlib_rs::adler32::{adler32, adler32_combine};

use super::{Bands, Run};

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
    let compress = |run: Run| {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(COMPRESSION));
        let (mut line, mut checksum, mut length) = (Vec::new(), 1, 0);
        for band in run {
            for pixels in band?.data().as_chunks().0.chunks_exact(recording.width as usize) {
                scanline(pixels, channels, &mut line);
                (checksum, length) = (adler32(checksum, &line), length + line.len() as u64);
                encoder.write_all(&line)?;
            }
        }
        Ok((encoder.flush_finish()?, checksum, length))
    };
    bands.each(compress, |(compressed, own_checksum, length)| {
        checksum = adler32_combine(checksum, own_checksum, length);
        write_chunk(out, b"IDAT", &[std::mem::take(&mut header), &compressed])
    })?;
    write_chunk(out, b"IDAT", &[&DEFLATE_END, &checksum.to_be_bytes()])?;
    write_chunk(out, b"IEND", &[])
}

fn scanline(pixels: &[[u8; 4]], channels: Channels, line: &mut Vec<u8>) {
    match channels {
        Channels::Grey => {
            line.resize(1 + pixels.len(), NO_FILTER);
            line[1..].iter_mut().zip(pixels).for_each(|(target, &pixel)| *target = u32::from_le_bytes(pixel) as u8);
        }
        Channels::Colour => without_opacity(pixels, line),
        Channels::ColourAndOpacity => with_opacity(pixels, line),
    }
}

/// Only pixels that are partly opaque differ from their premultiplied form. They are rare, so many are tested at once.
fn with_opacity(pixels: &[[u8; 4]], line: &mut Vec<u8>) {
    const AT_ONCE: usize = 16;
    let is_partial = |pixel: &[u8; 4]| (1..255).contains(&(u32::from_le_bytes(*pixel) >> 24));
    let demultiply = |pixel: &mut [u8; 4]| {
        let [red, green, blue, opacity] = *pixel;
        if let Some(plain) = PremultipliedColorU8::from_rgba(red, green, blue, opacity).map(|own| own.demultiply()) {
            *pixel = [plain.red(), plain.green(), plain.blue(), opacity];
        }
    };
    line.resize(1, NO_FILTER);
    line.extend_from_slice(pixels.as_flattened());
    let (groups, rest) = line[1..].as_chunks_mut().0.as_chunks_mut::<AT_ONCE>();
    let mixed = groups.iter_mut().filter(|group| group.iter().fold(false, |any, pixel| any | is_partial(pixel)));
    mixed.flatten().chain(rest).filter(|pixel| is_partial(pixel)).for_each(demultiply);
}

/// Four pixels at a time, in whole words: moving single bytes would take as long as compressing them.
fn without_opacity(pixels: &[[u8; 4]], line: &mut Vec<u8>) {
    line.resize(1 + 3 * pixels.len(), NO_FILTER);
    let ((fours, rest), (targets, last)) = (pixels.as_chunks::<4>(), line[1..].as_chunks_mut::<12>());
    for (target, four) in targets.iter_mut().zip(fours) {
        let [a, b, c, d] = four.map(|pixel| u64::from(u32::from_le_bytes(pixel) & 0xff_ffff));
        target[..8].copy_from_slice(&(a | b << 24 | c << 48).to_le_bytes());
        target[8..].copy_from_slice(&((c >> 16 | d << 8) as u32).to_le_bytes());
    }
    last.as_chunks_mut().0.iter_mut().zip(rest).for_each(|(target, &[rgb @ .., _])| *target = rgb);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_partly_opaque_pixel_gets_its_plain_colour_wherever_it_lies() {
        let mut line = Vec::new();
        for place in 0..37 {
            let mut pixels: Vec<[u8; 4]> = [[0; 4], [10, 20, 30, 255]].into_iter().cycle().take(37).collect();
            pixels[place] = [51, 0, 17, 51];
            scanline(&pixels, Channels::ColourAndOpacity, &mut line);
            pixels[place] = [255, 0, 85, 51];
            assert_eq!(line, [&[NO_FILTER], pixels.as_flattened()].concat());
        }
    }
}
