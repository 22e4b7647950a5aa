//! Keeps text from being taken for markup.

/// Where the text goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    /// The value of an attribute, between double quotes.
    Attribute,
    /// The content of an element or a comment. Hyphens are escaped, since a comment may not hold two in a row.
    Content,
}

/// Characters that XML has no way to hold are left out.
pub fn push_escaped(out: &mut String, mut text: &str, context: Context) {
    while let Some(at) = text.bytes().position(|byte| MAY_NEED_ESCAPE[usize::from(byte)]) {
        let (plain, rest) = text.split_at(at);
        out.push_str(plain);
        let mut characters = rest.chars();
        match characters.next() {
            Some('&') => out.push_str("&amp;"),
            Some('<') => out.push_str("&lt;"),
            Some('>') => out.push_str("&gt;"),
            Some('"') => out.push_str("&quot;"),
            Some('\'') => out.push_str("&#39;"),
            Some('-') if context == Context::Content => out.push_str("&#45;"),
            Some('\n') => out.push_str("&#10;"),
            Some('\t') => out.push_str("&#9;"),
            Some('\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}') | None => {}
            Some(other) => out.push(other),
        }
        text = characters.as_str();
    }
    out.push_str(text);
}

/// By the first byte of a character. U+FFFE and U+FFFF start with 0xef.
static MAY_NEED_ESCAPE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = matches!(byte as u8, ..b' ' | b'&' | b'<' | b'>' | b'"' | b'\'' | b'-' | 0xef);
        byte += 1;
    }
    table
};

/// Appends ` name="value"`.
pub fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value, Context::Attribute);
    out.push('"');
}
