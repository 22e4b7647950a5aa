//! Record labels: fields between `|`, with `{}` turning a row into a column and back.

use super::{Draft, Sheet, TextOptions, measure};
use crate::diagram::reader::{Reader, Resource};
use crate::diagram::tags::{Element, Token, Tokens};
use crate::geometry::{Point, Rect, Size};
use crate::graph::Value;
use crate::layout::problem::Align;
use crate::limits;

pub struct Field {
    pub size: Size,
    port: Option<String>,
    content: Content,
}

enum Content {
    Label(Draft),
    Fields { fields: Vec<Field>, in_row: bool },
}

/// The parts of a record that belong to its shape rather than to its label.
#[derive(Clone, Debug, Default)]
pub struct Partition {
    pub fields: Vec<Rect>,
    pub dividers: Vec<[Point; 2]>,
}

/// How the fields of one record are set.
#[derive(Clone, Copy)]
pub struct Format<'a> {
    pub text: TextOptions<'a>,
    /// Both margins together, across and down.
    pub padding: Size,
    pub justify: bool,
}

impl Field {
    /// A label that is not a well-formed record becomes a single field, with a warning.
    pub fn read(label: &Value, in_row: bool, format: Format<'_>, reader: &mut Reader<'_, '_>) -> Self {
        let mut parser = Parser { rest: &label.text, is_html: label.is_html, format, reader };
        parser.fields(in_row, 0).unwrap_or_else(|why| {
            parser.reader.warn(format!("the record label is shown as plain text: {why}"));
            parser.leaf(&label.text, None)
        })
    }

    /// Room to spare is shared equally among the fields of a row or column.
    pub fn arrange(self, rect: Rect, format: Format<'_>, partition: &mut Partition, sheet: &mut Sheet) {
        if let Some(port) = self.port {
            sheet.ports.add_field(port, rect);
        }
        match self.content {
            Content::Label(draft) => {
                let width = if format.justify { rect.size().width - format.padding.width } else { 0.0 };
                partition.fields.push(rect);
                draft.arrange(Rect::around(rect.centre(), Size::new(width, 0.0)), Align::Centre, sheet);
            }
            Content::Fields { fields, in_row } => {
                let extent = |size: Size| if in_row { size.width } else { size.height };
                let needed: f64 = fields.iter().map(|field| extent(field.size)).sum();
                let spare = extent(rect.size()) - needed;
                let (extra, shrink) =
                    if spare < 0.0 { (0.0, 1.0 + spare / needed) } else { (spare / fields.len() as f64, 1.0) };
                let mut corner = rect.min;
                for (index, field) in fields.into_iter().enumerate() {
                    let length = extent(field.size) * shrink + extra;
                    let (along, across) = match in_row {
                        true => (Point::new(length, 0.0), Point::new(0.0, rect.size().height)),
                        false => (Point::new(0.0, length), Point::new(rect.size().width, 0.0)),
                    };
                    partition.dividers.extend((index > 0).then_some([corner, corner + across]));
                    field.arrange(Rect { min: corner, max: corner + along + across }, format, partition, sheet);
                    corner = corner + along;
                }
            }
        }
    }
}

struct Parser<'t, 'r, 'g, 'c> {
    rest: &'t str,
    is_html: bool,
    format: Format<'t>,
    reader: &'r mut Reader<'g, 'c>,
}

type Malformed = &'static str;

impl<'t> Parser<'t, '_, '_, '_> {
    fn next(&mut self) -> Option<char> {
        self.next_if(|_| true)
    }

    fn next_if(&mut self, is_wanted: impl Fn(char) -> bool) -> Option<char> {
        let next = self.rest.chars().next().filter(|&next| is_wanted(next))?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    /// Reads up to and including the `}` that ends this row or column, or to the end at depth 0.
    fn fields(&mut self, in_row: bool, depth: usize) -> Result<Field, Malformed> {
        let mut fields = Vec::new();
        loop {
            if !self.reader.check(limits::LABEL_DEPTH, depth) || !self.reader.spend(Resource::LabelPieces, 1) {
                return Err("it is too large");
            }
            fields.push(self.field(in_row, depth)?);
            match (self.next(), depth) {
                (Some('|'), _) => {}
                (None, 0) | (Some('}'), 1..) => break,
                // Graphviz stops reading at a spare closing brace, and generated files rely on that.
                (Some('}'), 0) if self.rest.chars().all(|rest| rest == '}' || rest.is_whitespace()) => break,
                (None, _) => return Err("a { is never closed"),
                _ => return Err("a brace is out of place; as text, write \\{ and \\}"),
            }
        }
        let size = fields.iter().fold(Size::default(), |total, Field { size, .. }| match in_row {
            true => Size::new(total.width + size.width, total.height.max(size.height)),
            false => Size::new(total.width.max(size.width), total.height + size.height),
        });
        Ok(Field { size, port: None, content: Content::Fields { fields, in_row } })
    }

    fn field(&mut self, in_row: bool, depth: usize) -> Result<Field, Malformed> {
        let (mut text, mut port) = (String::new(), None);
        self.words(&mut text);
        if self.next_if(|next| next == '<').is_some() {
            let mut name = String::new();
            self.words(&mut name);
            self.next_if(|next| next == '>').ok_or("a < is never closed; as text, write \\<")?;
            port = Some(name.trim_end().replace("\\ ", " "));
            self.words(&mut text);
        }
        match self.rest.chars().next() {
            Some('<' | '>') => Err("an angle bracket is out of place; as text, write \\< and \\>"),
            Some('{') if text.is_empty() => {
                self.next();
                let inner = self.fields(!in_row, depth + 1)?;
                self.rest = self.rest.trim_start();
                Ok(Field { port, ..inner })
            }
            _ => {
                let trimmed = text.strip_suffix(' ').filter(|rest| !rest.ends_with('\\')).unwrap_or(&text);
                Ok(self.leaf(if trimmed.is_empty() { " " } else { trimmed }, port))
            }
        }
    }

    /// Reads up to the next delimiter. Spaces are squeezed unless escaped, and control characters are dropped.
    fn words(&mut self, text: &mut String) {
        let delimiters = if self.is_html { "{|}" } else { "{|}<>" };
        loop {
            if self.is_html && self.rest.starts_with('<') {
                text.push_str(self.markup());
                continue;
            }
            let Some(character) = self.next_if(|next| !delimiters.contains(next)) else { break };
            match character {
                '\\' => match self.next() {
                    Some(delimiter) if delimiters.contains(delimiter) => text.push(delimiter),
                    escaped => text.extend(std::iter::once('\\').chain(escaped)),
                },
                ' ' if !self.is_html && (text.is_empty() || text.ends_with(' ')) => {}
                ' ' if text.is_empty() => {}
                _ if character.is_ascii_control() => {}
                _ => text.push(character),
            }
        }
    }

    /// Reads a tag, or a whole table. Delimiters in either are text.
    fn markup(&mut self) -> &'t str {
        let (mut tokens, mut depth) = (Tokens::new(self.rest), 0_usize);
        let mut rest = "";
        while let Some(token) = tokens.next() {
            match token {
                Token::Open(Element::Table, _) => depth += 1,
                Token::Close(Element::Table) => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 {
                // Comments are skipped on the way to a token, and text after them belongs to the record again.
                let text = if let Token::Text(text) = token { text.len() } else { 0 };
                rest = &self.rest[self.rest.len() - tokens.rest().len() - text..];
                break;
            }
        }
        let markup;
        (markup, self.rest) = self.rest.split_at(self.rest.len() - rest.len());
        markup
    }

    fn leaf(&mut self, text: &str, port: Option<String>) -> Field {
        let draft = measure(&Value { text: text.into(), is_html: self.is_html }, self.format.text, self.reader);
        Field { size: draft.size().plus(self.format.padding), port, content: Content::Label(draft) }
    }
}
