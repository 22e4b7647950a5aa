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
pub fn push_escaped(out: &mut String, text: &str, context: Context) {
    if text.bytes().all(|byte| matches!(byte, b' ' | b'('..=b',' | b'.'..=b';' | b'?'..=b'~')) {
        return out.push_str(text);
    }
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            '-' if context == Context::Content => out.push_str("&#45;"),
            '\n' => out.push_str("&#10;"),
            '\t' => out.push_str("&#9;"),
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => {}
            _ => out.push(character),
        }
    }
}

/// Appends ` name="value"`.
pub fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value, Context::Attribute);
    out.push('"');
}
