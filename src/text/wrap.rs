//! Breaks a line of text into lines of even length, where Unicode allows it (UAX #14).
//!
//! Filling lines greedily gives their least number. A bisection then finds the least width that needs no more.

use std::ops::Range;

use unicode_linebreak::linebreaks;

/// In points.
const PRECISION: f64 = 0.05;

/// The text from one opportunity to break to the next.
struct Word {
    /// Without the blanks after it.
    range: Range<usize>,
    width: f64,
    /// With those blanks.
    advance: f64,
}

/// A bound on the number of `lines`, which costs no memory.
pub fn most_lines(text: &str) -> usize {
    linebreaks(text).count() + identifier_breaks(text).count()
}

/// The lines, none wider than `most` unless it is one word. `width` measures a stretch of `text`.
pub fn lines(text: &str, most: f64, width: impl Fn(Range<usize>) -> f64) -> Vec<Range<usize>> {
    let words = words(text, most, width);
    let count = |limit| fill(&words, limit).count();
    let fewest = count(most);
    let (mut too_narrow, mut enough) = (0.0, most);
    while enough - too_narrow > PRECISION {
        let middle = f64::midpoint(too_narrow, enough);
        if count(middle) > fewest { too_narrow = middle } else { enough = middle }
    }
    fill(&words, enough).collect()
}

fn words(text: &str, most: f64, width: impl Fn(Range<usize>) -> f64) -> Vec<Word> {
    let word = |whole: Range<usize>| {
        let range = whole.start..whole.start + text[whole.clone()].trim_end_matches([' ', '\t']).len();
        let own = width(range.clone());
        Word { advance: own + width(range.end..whole.end), width: own, range }
    };
    let (mut words, mut start) = (Vec::new(), 0);
    // Indentation stays with the first word.
    let indentation = text.len() - text.trim_start_matches([' ', '\t']).len();
    for (end, _) in linebreaks(text).filter(|&(end, _)| end > indentation) {
        let whole = word(start..end);
        if whole.width > most {
            for cut in identifier_breaks(&text[whole.range.clone()]).map(|cut| whole.range.start + cut) {
                words.push(word(start..cut));
                start = cut;
            }
            words.push(word(start..end));
        } else {
            words.push(whole);
        }
        start = end;
    }
    words
}

/// After `::`, `/`, `.` and `_`, but not inside a run of them, at the start, or in a number.
fn identifier_breaks(word: &str) -> impl Iterator<Item = usize> {
    let bytes = word.as_bytes();
    let is_joint = |byte: u8| matches!(byte, b':' | b'/' | b'.' | b'_');
    let first_letter = bytes.iter().position(|&byte| !is_joint(byte)).unwrap_or(bytes.len());
    (first_letter + 2..bytes.len()).filter(move |&at| match bytes[at - 2..=at] {
        [.., next] if is_joint(next) || next == b' ' => false,
        [b'0'..=b'9', b'.', b'0'..=b'9'] => false,
        [b':', b':', _] | [_, b'/' | b'.' | b'_', _] => true,
        _ => false,
    })
}

/// Puts as many words on each line as `limit` allows.
fn fill(mut words: &[Word], limit: f64) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let (first, later) = words.split_first()?;
        let mut pen = first.advance;
        let fits = |word: &&Word| {
            let end = pen + word.width;
            pen += word.advance;
            end <= limit
        };
        let line;
        (line, words) = words.split_at(1 + later.iter().take_while(fits).count());
        Some(first.range.start..line[line.len() - 1].range.end)
    })
}

#[cfg(test)]
mod tests {
    fn wrapped(text: &str, columns: u8) -> Vec<&str> {
        let lines = super::lines(text, columns.into(), |range| text[range].chars().count() as f64);
        assert!(lines.len() <= super::most_lines(text));
        lines.into_iter().map(|range| &text[range]).collect()
    }

    #[test]
    fn lines_are_few_and_even() {
        assert_eq!(wrapped("one two three four five six", 24), ["one two three", "four five six"]);
        assert_eq!(wrapped("  a well-known no\u{a0}break", 9), ["  a well-", "known", "no\u{a0}break"]);
        assert_eq!(wrapped("日本語の文です。", 7), ["日本語の", "文です。"]);
    }

    #[test]
    fn only_long_identifiers_are_broken() {
        assert_eq!(wrapped("std::fs::read_to_string", 9), ["std::fs::", "read_to_", "string"]);
        assert_eq!(wrapped("a read_all", 9), ["a", "read_all"]);
        assert_eq!(wrapped("__init__.py 3.14159", 3), ["__init__.", "py", "3.14159"]);
    }
}
