//! Builds text quickly: numbers without `format!`, and long lists in parallel.

use std::io::{self, Write};

use crate::diagram::colour::Colour;
use crate::geometry::Point;
use crate::support::digits::{Digits, push_digits};
use crate::support::threads::map_all;

pub trait Buffer {
    /// With at most `decimals` digits after the point, of which none is a trailing zero.
    fn push_decimal(&mut self, value: f64, decimals: u32);
    /// With exactly `decimals` digits after the point.
    fn push_fixed(&mut self, value: f64, decimals: u32);
    /// A length in points, to a hundredth.
    fn push_length(&mut self, value: f64);
    fn push_point(&mut self, point: Point, separator: char);
    /// `#rrggbb`, with the opacity after it if asked for and not full.
    fn push_hex(&mut self, colour: Colour, with_opacity: bool);
}

impl Buffer for String {
    #[inline]
    fn push_decimal(&mut self, value: f64, decimals: u32) {
        push_number(self, value, decimals, true);
    }

    fn push_fixed(&mut self, value: f64, decimals: u32) {
        push_number(self, value, decimals, false);
    }

    fn push_length(&mut self, value: f64) {
        let hundredths = (value.abs() * 100.0 + 0.5) as i64 as usize;
        if value < 0.0 && hundredths > 0 {
            self.push('-');
        }
        self.push_integer(hundredths / 100);
        let fraction = hundredths % 100;
        self.push('.');
        push_digits::<2>(self, fraction);
        self.truncate(self.len() - usize::from(fraction.is_multiple_of(10)) - 2 * usize::from(fraction == 0));
    }

    fn push_point(&mut self, point: Point, separator: char) {
        self.push_length(point.x);
        self.push(separator);
        self.push_length(point.y);
    }

    fn push_hex(&mut self, colour: Colour, with_opacity: bool) {
        let channels = if with_opacity && colour.rgba[3] < 255 { 4 } else { 3 };
        let nibbles = colour.rgba[..channels].iter().flat_map(|channel| [channel >> 4, channel & 15]);
        self.push('#');
        self.extend(nibbles.map(|nibble| char::from(b"0123456789abcdef"[usize::from(nibble)])));
    }
}

#[inline]
fn push_number(out: &mut String, value: f64, decimals: u32, trim: bool) {
    let one = 10_u64.pow(decimals);
    let scaled = (value.abs() * one as f64 + 0.5) as u64;
    if value < 0.0 && scaled > 0 {
        out.push('-');
    }
    out.push_integer((scaled / one) as usize);
    let (mut fraction, mut place) = (scaled % one, one);
    while place > 1 && (fraction > 0 || !trim) {
        if place == one {
            out.push('.');
        }
        place /= 10;
        out.push(char::from(b'0' + (fraction / place) as u8));
        fraction %= place;
    }
}

/// The items that one thread writes at a time.
const CHUNK: usize = 128;
/// The chunks that are held in memory at a time.
const CHUNKS_IN_BATCH: usize = 64;

/// Appends the text of `count` items to `text`, in order. A long list goes out in batches, and `text` before it.
pub fn write_each(
    out: &mut dyn Write,
    text: &mut String,
    count: usize,
    write_range: impl Fn(std::ops::Range<usize>, &mut String) + Sync,
) -> io::Result<()> {
    if count <= 4 * CHUNK {
        write_range(0..count, text);
        return Ok(());
    }
    out.write_all(std::mem::take(text).as_bytes())?;
    let mut chunks = vec![String::new(); CHUNKS_IN_BATCH];
    for batch in (0..count).step_by(CHUNK * CHUNKS_IN_BATCH) {
        map_all(chunks.iter_mut().enumerate().collect(), true, |(index, chunk)| {
            let start = count.min(batch + index * CHUNK);
            chunk.clear();
            write_range(start..count.min(start + CHUNK), chunk);
        });
        chunks.iter().try_for_each(|chunk| out.write_all(chunk.as_bytes()))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_and_trimmed() {
        let mut text = String::new();
        for value in [0.0, -0.001, 27.0, -1.5, 3.046, 9.999, 1_002_030.1] {
            text.push_length(value);
            text.push(' ');
        }
        text.push_fixed(14.0, 2);
        assert_eq!(text, "0 0 27 -1.5 3.05 10 1002030.1 14.00");
    }

    #[test]
    fn lengths_are_spelt_as_the_standard_library_spells_them() {
        for hundredths in (-1100..110_000).chain([99_999_999, 100_000_000]) {
            let (mut text, length) = (String::new(), f64::from(hundredths) / 100.0);
            text.push_length(length);
            assert_eq!(text, length.to_string());
        }
    }

    #[test]
    fn a_long_list_keeps_its_order() {
        let (mut out, mut text) = (Vec::new(), String::from("start "));
        write_each(&mut out, &mut text, 20_000, |range, text| text.extend(range.map(|index| format!("{index} "))))
            .unwrap();
        let expected: String = (0..20_000).map(|index| format!("{index} ")).collect();
        assert_eq!(String::from_utf8(out).unwrap() + &text, format!("start {expected}"));
    }
}
