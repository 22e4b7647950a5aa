//! Bytes to text. A byte-order mark decides first, then `charset`, then what the bytes look like.

mod detect;
mod spelling;

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use self::detect::{Guess, detect};
use super::lexer::{Kind, Lexer};
use crate::diagnostics::{Quoted, Warnings};

/// The encoding that the earlier parts of an input have settled.
#[derive(Clone, Default)]
pub struct Decoder {
    /// From `-Gcharset`, or from the first `charset` attribute.
    declared: Option<String>,
    /// By a byte-order mark, or by detection.
    settled: Option<&'static Encoding>,
}

impl Decoder {
    pub fn new(charset: Option<&str>) -> Self {
        Self { declared: charset.map(str::to_owned), settled: None }
    }

    /// `bytes` start on `first_line` of the input.
    pub fn decode<'a>(&mut self, mut bytes: &'a [u8], first_line: u32, warnings: &mut Warnings) -> Cow<'a, str> {
        if let Some((encoding, length)) = Encoding::for_bom(bytes) {
            (bytes, self.settled) = (&bytes[length..], Some(encoding));
        }
        self.settled = self.settled.or_else(|| unmarked_utf16(bytes, warnings));
        if let Some(encoding) = self.settled.filter(|&encoding| encoding != UTF_8) {
            return encoding.decode_without_bom_handling(bytes).0;
        }
        let (text, first_stray_byte) = lenient_utf8(bytes);
        if self.settled.is_none() {
            self.declared = self.declared.take().or_else(|| declared_charset(&text));
            if let Some(encoding) = self.declared_encoding(bytes, first_stray_byte.is_none(), warnings) {
                return encoding.decode_without_bom_handling(bytes).0;
            }
        }
        let Some(offset) = first_stray_byte else { return text };
        let Guess { encoding, rival } = if self.settled.is_none() { detect(bytes, offset) } else { Guess::WESTERN };
        let detected = Some(encoding).filter(|&encoding| encoding != WINDOWS_1252);
        self.settled = self.settled.or(detected);
        let line = first_line + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count() as u32;
        let name = detected.map_or("Windows-1252 (Latin-1)", Encoding::name);
        let advice = match rival.map(Encoding::name) {
            Some(rival) => format!(", but may be {rival}; save it as UTF-8, or set charset=\"{rival}\" if it is"),
            None => "; save it as UTF-8, or set charset".to_owned(),
        };
        warnings.add("", line, format!("the input is not UTF-8, and is read as {name}{advice}"));
        detected.map_or(text, |encoding| encoding.decode_without_bom_handling(bytes).0)
    }

    /// `None` if it is UTF-8, or makes no difference.
    fn declared_encoding(&self, bytes: &[u8], is_utf8: bool, warnings: &mut Warnings) -> Option<&'static Encoding> {
        let name = self.declared.as_deref().filter(|_| !bytes.is_ascii())?;
        let Some(encoding) = encoding_named(name) else {
            warnings.add("", 0, format!("charset {} is not known, and is ignored", Quoted(name)));
            return None;
        };
        if is_utf8 && encoding != UTF_8 {
            warnings.add("", 0, format!("the input is read as charset {}, although it looks like UTF-8", Quoted(name)));
        }
        Some(encoding).filter(|&encoding| encoding != UTF_8)
    }
}

/// DOT starts with an ASCII character, so UTF-16 shows itself by a zero in every other byte.
fn unmarked_utf16(bytes: &[u8], warnings: &mut Warnings) -> Option<&'static Encoding> {
    let encoding = match bytes {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => return None,
    };
    warnings.add("", 0, format!("the input has no byte-order mark, and is read as {}", encoding.name()));
    Some(encoding)
}

/// Reads UTF-8, and Windows-1252 where that fails: generated files often mix the two.
fn lenient_utf8(bytes: &[u8]) -> (Cow<'_, str>, Option<usize>) {
    match std::str::from_utf8(bytes) {
        Ok(text) => (text.into(), None),
        Err(error) => {
            let mut text = String::with_capacity(bytes.len());
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
            }
            (text.into(), Some(error.valid_up_to()))
        }
    }
}

/// The first `charset` attribute. The lexer tells it from the same word in a label or a comment.
fn declared_charset(text: &str) -> Option<String> {
    if !text.contains("charset") {
        return None;
    }
    let mut lexer = Lexer::new(text);
    let mut tokens = std::iter::from_fn(|| lexer.next().ok().filter(|token| token.kind != Kind::End));
    loop {
        tokens.find(|token| token.text == "charset")?;
        if tokens.next()?.kind == Kind::Equals {
            return Some(tokens.next()?.text.into_owned()).filter(|name| !name.is_empty());
        }
    }
}

fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let bare: String = name.chars().filter(|c| !matches!(c, '-' | '_')).collect();
    let encoding = Encoding::for_label(name.as_bytes()).or_else(|| Encoding::for_label(bare.as_bytes()))?;
    // The declaration was legible as ASCII, so an encoding that is not based on ASCII cannot be the true one.
    Some(if encoding.is_ascii_compatible() { encoding } else { UTF_8 })
}

/// Turns CRLF and CR into LF, and drops the end-of-file marks of DOS and of padded files.
pub fn with_plain_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    let content = text.trim_end_matches(['\u{1a}', '\0', '\r', '\n']);
    if content.contains('\r') {
        return content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    let length = content.len();
    match text {
        Cow::Borrowed(text) => text[..length].into(),
        Cow::Owned(mut text) => {
            text.truncate(length);
            text.into()
        }
    }
}
