//! Splits an HTML-like label into tags and text.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Table,
    Row,
    Cell,
    HorizontalRule,
    VerticalRule,
    Image,
    Break,
    Font,
    Bold,
    Italic,
    Underline,
    Overline,
    Strike,
    Subscript,
    Superscript,
    /// `<HTML>` around the whole label, which means nothing.
    Html,
}

const ELEMENTS: [(&str, Element); 17] = [
    ("TD", Element::Cell),
    ("TR", Element::Row),
    ("TH", Element::Row),
    ("TABLE", Element::Table),
    ("HR", Element::HorizontalRule),
    ("VR", Element::VerticalRule),
    ("IMG", Element::Image),
    ("BR", Element::Break),
    ("FONT", Element::Font),
    ("B", Element::Bold),
    ("I", Element::Italic),
    ("U", Element::Underline),
    ("O", Element::Overline),
    ("S", Element::Strike),
    ("SUB", Element::Subscript),
    ("SUP", Element::Superscript),
    ("HTML", Element::Html),
];

impl Element {
    pub fn name(self) -> &'static str {
        ELEMENTS.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }

    /// Whether it styles text or breaks its line.
    pub fn is_inline(self) -> bool {
        use Element::*;
        matches!(self, Break | Font | Bold | Italic | Underline | Overline | Strike | Subscript | Superscript)
    }

    fn is_void(self) -> bool {
        matches!(self, Self::HorizontalRule | Self::VerticalRule | Self::Image | Self::Break)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// With the text of its attributes. Unless the element is one that has no content, a `Close` follows.
    Open(Element, &'a str),
    Close(Element),
    /// A tag of an unknown name.
    Unknown(&'a str),
    Text(&'a str),
    /// The content of a CDATA section, in which entities are not decoded.
    Literal(&'a str),
}

pub struct Tokens<'a> {
    rest: &'a str,
    /// An element that was written as `<X/>`.
    to_close: Option<Element>,
}

impl<'a> Tokens<'a> {
    pub fn new(label: &'a str) -> Self {
        Self { rest: label, to_close: None }
    }

    /// What is not read yet.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    fn take_through(&mut self, end: Option<usize>, delimiter_length: usize) -> &'a str {
        let (taken, rest) =
            end.map_or((self.rest, ""), |end| (&self.rest[..end], &self.rest[end + delimiter_length..]));
        self.rest = rest;
        taken
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        if let Some(element) = self.to_close.take() {
            return Some(Token::Close(element));
        }
        while !self.rest.is_empty() {
            if !self.rest.starts_with('<') {
                return Some(Token::Text(self.take_through(self.rest.find('<'), 0)));
            }
            if self.rest.starts_with("<!--") {
                self.take_through(self.rest.find("-->"), "-->".len());
                continue;
            }
            if let Some(section) = self.rest.strip_prefix("<![CDATA[") {
                self.rest = section;
                return Some(Token::Literal(self.take_through(section.find("]]>"), "]]>".len())));
            }
            if self.rest.starts_with("<?") {
                self.take_through(self.rest.find("?>"), "?>".len());
                continue;
            }
            let tag = self.take_through(tag_end(self.rest), 1)[1..].trim();
            let (closes, inner) = tag.strip_prefix('/').map_or((false, tag), |inner| (true, inner));
            let (name, attributes) =
                inner.split_at(inner.find(|c: char| c.is_whitespace() || c == '/').unwrap_or(inner.len()));
            let Some(&(_, element)) = ELEMENTS.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)) else {
                return Some(Token::Unknown(name));
            };
            if !closes {
                self.to_close = (attributes.ends_with('/') && !element.is_void()).then_some(element);
                return Some(Token::Open(element, attributes.trim_end_matches('/')));
            } else if !element.is_void() {
                return Some(Token::Close(element));
            }
        }
        None
    }
}

/// The names and values in `name="value" ...`. Quotes may be single, or missing.
pub fn attributes(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let (name, rest) = text.split_once('=')?;
        let rest = rest.trim_start();
        let value;
        (value, text) = match rest.chars().next()? {
            quote @ ('"' | '\'') => rest[1..].split_once(quote)?,
            _ => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        Some((name.split_whitespace().next_back().unwrap_or_default(), value))
    })
}

/// Where the tag at the start ends: at the first `>` outside quotes.
pub fn tag_end(text: &str) -> Option<usize> {
    let mut quote = None;
    text.bytes().position(|byte| {
        match quote {
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    })
}
