//! Widths from built-in tables, so that measuring the standard fonts never touches the disk.
//!
//! A generic name, or a family that is neither standard nor installed, is given the widths of DejaVu: few text faces
//! are broader, and it is what viewers on Linux pick for those names and for a missing font.

use unicode_width::UnicodeWidthChar;

use super::{Face, Generic, widths};

// In thousandths of an em, as the tables are.
const EM: u16 = 1000;
const MONOSPACE: u16 = 600;
const BROAD_MONOSPACE: u16 = 603;
/// A letter of a script that the tables lack: above the mean of Arabic, Hebrew, Thai and the Indic scripts.
const OTHER_LETTER: u16 = 720;
const EMOJI: u16 = 1250;

pub fn width_in_ems(text: &str, face: &Face, bold: bool, italic: bool) -> f64 {
    let table = match (face.generic, face.is_standard, bold, italic) {
        (Generic::Monospace, ..) => {
            let cell = if face.is_standard { MONOSPACE } else { BROAD_MONOSPACE };
            return total(text, |c| if table_index(c).is_some() { cell } else { estimate(c, cell) });
        }
        (Generic::Serif, false, false, _) => widths::BROAD_SERIF,
        (Generic::Serif, false, true, _) => widths::BROAD_SERIF_BOLD,
        (_, false, false, _) => widths::BROAD,
        (_, false, true, _) => widths::BROAD_BOLD,
        (Generic::SansSerif, _, false, _) => widths::SANS,
        (Generic::SansSerif, _, true, _) => widths::SANS_BOLD,
        (Generic::Serif, _, false, false) => widths::SERIF,
        (Generic::Serif, _, true, false) => widths::SERIF_BOLD,
        (Generic::Serif, _, false, true) => widths::SERIF_ITALIC,
        (Generic::Serif, _, true, true) => widths::SERIF_BOLD_ITALIC,
    };
    let listed = |character| table_index(character).map(|index| table[index]).filter(|&width| width > 0);
    total(text, |character| listed(character).unwrap_or_else(|| estimate(character, EM)))
}

fn total(text: &str, width: impl Fn(char) -> u16) -> f64 {
    text.chars().map(|character| u64::from(width(character))).sum::<u64>() as f64 / f64::from(EM)
}

fn table_index(character: char) -> Option<usize> {
    let (code, mut skipped) = (u32::from(character), 0);
    for &(first, last) in widths::BLOCKS {
        if code <= last {
            return code.checked_sub(first).map(|offset| (skipped + offset) as usize);
        }
        skipped += last - first + 1;
    }
    None
}

fn estimate(character: char, symbol: u16) -> u16 {
    match character.width() {
        None | Some(0) => 0,
        Some(1) if character.is_alphanumeric() => OTHER_LETTER,
        Some(1) => symbol,
        Some(_) if matches!(character, '\u{2300}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}') => EMOJI,
        Some(_) => EM,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn width(text: &str, name: &str) -> f64 {
        width_in_ems(text, &Face::named(name), false, false)
    }

    #[test]
    fn the_standard_families_have_their_published_widths() {
        assert_eq!(width("Wi", "Times-Roman"), 1.222);
        assert_eq!(width("Wi", "arial"), 1.166);
        assert_eq!(width("Wi", "Courier New"), 1.2);
        assert_eq!(width("é€", "Helvetica"), 1.112);
    }

    #[test]
    fn generic_names_have_the_widths_of_dejavu() {
        for (name, expected) in [("Sans", 1.267), ("sans-serif", 1.267), ("serif", 1.348), ("monospace", 1.206)] {
            assert_eq!(width("Wi", name), expected, "{name}");
        }
    }

    #[test]
    fn other_families_and_scripts_are_measured_generously() {
        assert!(width("generous", "Unheard Of") > width("generous", "Helvetica"));
        assert_eq!(width("日本", "Times"), 2.0);
        assert_eq!(width("e\u{301}", "Times"), width("e", "Times"));
    }
}
