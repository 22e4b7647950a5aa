//! Text to tokens.

use std::borrow::Cow;

use super::near_miss;
use crate::diagnostics::{Error, ErrorKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Quoted,
    Html,
    Keyword(Keyword),
    /// `->`
    Arrow,
    /// `--`
    Dashes,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Equals,
    Semicolon,
    Comma,
    Colon,
    Plus,
    End,
}

impl Kind {
    pub fn is_id(self) -> bool {
        matches!(self, Self::Word | Self::Number | Self::Quoted | Self::Html)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
}

impl Keyword {
    pub fn from_word(word: &str) -> Option<Self> {
        let spelt = |name: &str, keyword| word.eq_ignore_ascii_case(name).then_some(keyword);
        match word.len() {
            4 => spelt("node", Self::Node).or(spelt("edge", Self::Edge)),
            5 => spelt("graph", Self::Graph),
            6 => spelt("strict", Self::Strict),
            7 => spelt("digraph", Self::Digraph),
            8 => spelt("subgraph", Self::Subgraph),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// Of a string, without its delimiters.
    pub text: Cow<'a, str>,
    pub start: usize,
    pub end: usize,
    pub line: u32,
}

pub struct Lexer<'a> {
    source: &'a str,
    offset: usize,
    line: u32,
}

/// Blanks that word processors and web pages leave in place of a space.
pub fn is_wide_blank(character: char) -> bool {
    !character.is_ascii() && (character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}'))
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, offset: 0, line: 1 }
    }

    /// For a source that continues an input.
    pub fn after_lines(self, lines: u32) -> Self {
        Self { line: self.line + lines, ..self }
    }

    pub fn next(&mut self) -> Result<Token<'a>, Error> {
        self.skip_blanks()?;
        let (start, line) = (self.offset, self.line);
        let (kind, length) = match self.source.as_bytes()[start..] {
            [] => (Kind::End, 0),
            [b'"', ..] => return self.quoted(),
            [b'<', ..] => return self.html(),
            [b'{', ..] => (Kind::OpenBrace, 1),
            [b'}', ..] => (Kind::CloseBrace, 1),
            [b'[', ..] => (Kind::OpenBracket, 1),
            [b']', ..] => (Kind::CloseBracket, 1),
            [b'=', ..] => (Kind::Equals, 1),
            [b';', ..] => (Kind::Semicolon, 1),
            [b',', ..] => (Kind::Comma, 1),
            [b':', ..] => (Kind::Colon, 1),
            [b'+', ..] => (Kind::Plus, 1),
            [b'-', b'>', ..] => (Kind::Arrow, 2),
            [b'-', b'-', ..] => (Kind::Dashes, 2),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | 128.., ..] => {
                let length = word_length(&self.source[start..]);
                (Keyword::from_word(&self.source[start..start + length]).map_or(Kind::Word, Kind::Keyword), length)
            }
            _ => match number_length(&self.source[start..]) {
                0 => return Err(near_miss::stray_character(self.source, start)),
                length => (Kind::Number, length),
            },
        };
        self.offset += length;
        Ok(Token { kind, text: self.source[start..self.offset].into(), start, end: self.offset, line })
    }

    fn skip_blanks(&mut self) -> Result<(), Error> {
        loop {
            match self.source.as_bytes()[self.offset..] {
                [b'\n', ..] => (self.offset, self.line) = (self.offset + 1, self.line + 1),
                [b' ' | b'\t' | b'\r' | 0x0b | 0x0c | 0x1a, ..] => self.offset += 1,
                [b'/', b'/', ..] | [b'#', ..] => {
                    self.offset =
                        self.source[self.offset..].find('\n').map_or(self.source.len(), |at| self.offset + at);
                }
                [b'/', b'*', ..] => {
                    let length = self.source[self.offset + 2..].find("*/");
                    let length = length.ok_or_else(|| self.unclosed("comment", "end it with */"))?;
                    self.advance_to(self.offset + length + 4);
                }
                [128..=255, ..] => match self.source[self.offset..].chars().next().filter(|&c| is_wide_blank(c)) {
                    Some(blank) => self.offset += blank.len_utf8(),
                    None => return Ok(()),
                },
                _ => return Ok(()),
            }
        }
    }

    fn advance_to(&mut self, end: usize) {
        self.line += self.source.as_bytes()[self.offset..end].iter().map(|&byte| u32::from(byte == b'\n')).sum::<u32>();
        self.offset = end;
    }

    /// Only `\"` and a backslash before a line end are resolved here; the other escapes belong to labels.
    fn quoted(&mut self) -> Result<Token<'a>, Error> {
        let bytes = self.source.as_bytes();
        let mut unescaped = String::new();
        let (mut piece_start, mut at) = (self.offset + 1, self.offset + 1);
        loop {
            let special = bytes[at..].iter().position(|byte| matches!(byte, b'"' | b'\\'));
            at += special.ok_or_else(|| self.unclosed("quoted string", "end it with \"; a quote inside it is \\\""))?;
            match bytes[at..] {
                [b'"', ..] => break,
                [_, escaped @ (b'"' | b'\n'), ..] => {
                    unescaped.push_str(&self.source[piece_start..at]);
                    piece_start = if escaped == b'"' { at + 1 } else { at + 2 };
                    at += 2;
                }
                [_, b'\\', ..] => at += 2,
                _ => at += 1,
            }
        }
        let last_piece = &self.source[piece_start..at];
        let text = if unescaped.is_empty() { last_piece.into() } else { (unescaped + last_piece).into() };
        Ok(self.string(Kind::Quoted, text, at + 1))
    }

    fn html(&mut self) -> Result<Token<'a>, Error> {
        let (bytes, mut depth) = (&self.source.as_bytes()[self.offset..], 0_usize);
        let length = bytes.iter().position(|&byte| {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            depth == 0
        });
        let help = "every < needs its >; in text, write &lt; and &gt;";
        let close = self.offset + length.ok_or_else(|| self.unclosed("HTML label", help))?;
        Ok(self.string(Kind::Html, self.source[self.offset + 1..close].into(), close + 1))
    }

    fn string(&mut self, kind: Kind, text: Cow<'a, str>, end: usize) -> Token<'a> {
        let token = Token { kind, text, start: self.offset, end, line: self.line };
        self.advance_to(end);
        token
    }

    #[cold]
    fn unclosed(&self, what: &str, help: &str) -> Error {
        Error::new(ErrorKind::Syntax, format!("this {what} is never closed"))
            .with_help(help)
            .at(self.source, self.offset)
    }
}

/// The bytes at the start of `text` that may be part of a bare name.
pub fn word_length(text: &str) -> usize {
    let ascii = text.bytes().position(|byte| !byte.is_ascii_alphanumeric() && byte != b'_').unwrap_or(text.len());
    let ends_word = |c: char| if c.is_ascii() { !c.is_ascii_alphanumeric() && c != '_' } else { is_wide_blank(c) };
    text[ascii..].find(ends_word).map_or(text.len(), |length| ascii + length)
}

/// The bytes at the start of `text` that form a numeral; 0 if none do.
pub fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits_from = |start: usize| bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let whole = digits_from(sign);
    let point = usize::from(bytes.get(sign + whole) == Some(&b'.'));
    let fraction = digits_from(sign + whole + point);
    if whole + fraction == 0 { 0 } else { sign + whole + point + fraction }
}
