//! Bytes to text. A byte-order mark decides first, then `charset`, then what the bytes look like.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::lexer::{Kind, Lexer};
use crate::diagnostics::{Quoted, Warnings};

pub fn decode<'a>(bytes: &'a [u8], charset: Option<&str>, warnings: &mut Warnings) -> Cow<'a, str> {
    let (bytes, marked) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (&bytes[length..], Some(encoding)),
        None => (bytes, unmarked_utf16(bytes, warnings)),
    };
    if let Some(encoding) = marked.filter(|&encoding| encoding != UTF_8) {
        return encoding.decode_without_bom_handling(bytes).0;
    }
    let (text, first_stray_byte) = lenient_utf8(bytes);
    if marked.is_none()
        && !bytes.is_ascii()
        && let Some(name) = charset.map(str::to_owned).or_else(|| declared_charset(&text))
    {
        match encoding_named(&name) {
            Some(encoding) if encoding != UTF_8 => {
                if first_stray_byte.is_none() {
                    let doubt = format!("the input is read as charset {}, although it looks like UTF-8", Quoted(&name));
                    warnings.add("", 0, doubt);
                }
                return encoding.decode_without_bom_handling(bytes).0;
            }
            Some(_) => {}
            None => warnings.add("", 0, format!("charset {} is not known, and is ignored", Quoted(&name))),
        }
    }
    if let Some(offset) = first_stray_byte {
        let line = bytes[..offset].iter().filter(|&&byte| byte == b'\n').count() as u32 + 1;
        let guess = "the input is not UTF-8, and is read as Windows-1252 (Latin-1); save it as UTF-8, or set charset";
        warnings.add("", line, guess.to_owned());
    }
    text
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
