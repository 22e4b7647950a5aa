//! Guesses the encoding of text that is not UTF-8 and declares none.
//!
//! `chardetng` is made for whole pages, and errs too often on a few labels. So it only proposes a reading. That and
//! the readings in the Latin code pages each get a cost in bits, and the cheapest wins.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};
use unicode_width::UnicodeWidthChar;

use super::lenient_utf8;
use super::spelling::{Bits, CODE_PAGES, Language, WESTERN, Word};
use crate::support::sorting::Sorting;

/// Detection is slow, and this much text is enough for it.
const SAMPLE_BYTES: usize = 1 << 16;
const SAMPLE_WORDS: usize = 100;
const WORD_BYTES: usize = 40;

/// For a Western word or name in a text of another language. Less keeps more lists of mixed names Western.
const LOAN_WORD: Bits = 4;
/// For each Latin reading that `chardetng` does not propose. It knows pairs of letters, which we do not.
const NOT_PROPOSED: Bits = 2;
/// For each reading whose text is not the Western one. More keeps short Western labels Western, and misses others.
const NOT_WESTERN: Bits = 4;
/// For a byte of another script. More asks for more evidence against a Latin reading.
const OTHER_SCRIPT_BYTE: Bits = 6;
/// What each count of `odd_punctuation` speaks for another script.
const ODD_PUNCTUATION: Bits = 12;
const ASCII_LETTER: Bits = 4;
/// A reading that costs at most this much more than the best is named in the warning.
const DOUBT: Bits = 8;

pub struct Guess {
    /// Windows-1252 stands for UTF-8 where that is valid, and Windows-1252 elsewhere.
    pub encoding: &'static Encoding,
    /// One that gives another text, and is nearly as likely.
    pub rival: Option<&'static Encoding>,
}

impl Guess {
    pub const WESTERN: Self = Self { encoding: WINDOWS_1252, rival: None };
}

pub fn detect(bytes: &[u8], first_stray_byte: usize) -> Guess {
    let start = bytes[..first_stray_byte].iter().rposition(|&byte| byte < b'0').unwrap_or(0);
    let end = bytes.len().min(start + SAMPLE_BYTES);
    if is_mostly_utf8(&bytes[..end]) {
        return Guess::WESTERN;
    }
    let sample = &bytes[start..end];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, end == bytes.len());
    let proposed = detector.guess(None, Utf8Detection::Deny);

    let words = telling_words(&bytes[..end]);
    let [proposed_text, western_text] = [proposed, WINDOWS_1252].map(|encoding| decoded(encoding, sample));
    let mut readings = Vec::new();
    for (encoding, languages) in CODE_PAGES {
        let text = decoded(encoding, sample);
        let objections = [(&proposed_text, NOT_PROPOSED), (&western_text, NOT_WESTERN)];
        let surcharge: Bits = objections.into_iter().filter(|&(other, _)| text != *other).map(|(_, bits)| bits).sum();
        readings.push((surcharge + latin_cost(&words, encoding, languages), encoding));
    }
    if is_other_script(&proposed_text) {
        let cost = (NOT_WESTERN + other_script_cost(&words)).saturating_sub(ODD_PUNCTUATION * odd_punctuation(sample));
        readings.push((cost, proposed));
    }
    readings.order_by_key(|&(cost, _)| cost);
    let Some(&(least, encoding)) = readings.first() else { return Guess::WESTERN };
    let mut close = readings.iter().take_while(|&&(cost, _)| cost <= least + DOUBT).map(|&(_, rival)| rival);
    Guess {
        encoding,
        rival: close.find(|&rival| words.iter().any(|word| decoded(rival, word) != decoded(encoding, word))),
    }
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut in_utf8, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        in_utf8 += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    in_utf8 > 2 * stray
}

fn decoded(encoding: &'static Encoding, bytes: &[u8]) -> String {
    if encoding == WINDOWS_1252 { lenient_utf8(bytes).0 } else { encoding.decode_without_bom_handling(bytes).0 }.into()
}

/// The words that are not all ASCII. Each counts once, since a node's name comes again with each of its edges.
fn telling_words(bytes: &[u8]) -> Vec<&[u8]> {
    let mut words = Vec::new();
    for (index, stretch) in bytes.split(|&byte| byte == b'\\').enumerate() {
        // The letter that ends a line, as in `\n`, is no part of the next word.
        let stretch = if index > 0
            && let [b'n' | b'l' | b'r', rest @ ..] = stretch
        {
            rest
        } else {
            stretch
        };
        for word in stretch.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()) {
            let word = &word[..word.len().min(WORD_BYTES)];
            if words.len() < SAMPLE_WORDS && !word.is_ascii() && !words.contains(&word) {
                words.push(word);
            }
        }
    }
    words
}

/// The cost of the words in the language that suits them best.
fn latin_cost(words: &[&[u8]], encoding: &'static Encoding, languages: &[Language]) -> Bits {
    let words: Vec<Word> = words.iter().map(|word| Word::new(&decoded(encoding, word))).collect();
    let as_loan =
        |word| LOAN_WORD + WESTERN.iter().map(|language| language.rarity + language.cost(word)).min().unwrap_or(0);
    let loans: Vec<Bits> = words.iter().map(as_loan).collect();
    let cost = |language: &Language| {
        language.rarity + words.iter().zip(&loans).map(|(word, &loan)| language.cost(word).min(loan)).sum::<Bits>()
    };
    languages.iter().map(cost).min().unwrap_or(0)
}

fn other_script_cost(words: &[&[u8]]) -> Bits {
    words.iter().copied().flatten().map(|byte| if byte.is_ascii() { ASCII_LETTER } else { OTHER_SCRIPT_BYTE }).sum()
}

/// Counts the likes of `§@`. In Big5, GBK and Shift-JIS, such punctuation is the second half of a character.
fn odd_punctuation(bytes: &[u8]) -> Bits {
    let is_odd = |window: &&[u8; 4]| match **window {
        // A unit in brackets, a field of a record, or the end of a line.
        [b'[', _, b']', _] | [b'{' | b'|', _, b'|' | b'}', _] | [_, _, b'\\', b'n' | b'l' | b'r'] => false,
        [_, first, second, _] => !first.is_ascii() && second >= b'@' && second.is_ascii_punctuation(),
    };
    bytes.array_windows().filter(is_odd).count() as Bits
}

/// Latin text that is misread has its strange letters one by one and among ASCII letters, where another script forms
/// words of its own.
fn is_other_script(text: &str) -> bool {
    let is_other = |character: char| character >= '\u{370}' && character.is_alphabetic();
    let characters: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let (mut in_own_words, mut elsewhere) = (0, 0);
    for window in characters.windows(3).filter(|window| !window[1].is_ascii() && window[1].is_alphabetic()) {
        let neighbours = [window[0], window[2]];
        let is_word_itself = window[1].width() == Some(2) && !neighbours.iter().any(char::is_ascii_alphabetic);
        match is_other(window[1]) && (is_word_itself || neighbours.into_iter().any(is_other)) {
            true => in_own_words += 1,
            false => elsewhere += 1,
        }
    }
    in_own_words > elsewhere
}
