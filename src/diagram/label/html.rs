//! Reads HTML-like labels.

use super::panel::Panel;
use super::paragraph::Paragraph;
use super::piece::{FONT_SIZES, Ink, TextOptions};
use super::table::{Cell, Draft, Table};
use crate::diagnostics::Quoted;
use crate::diagram::colour::Colour;
use crate::diagram::escapes;
use crate::diagram::image::{SCALINGS, Scaling};
use crate::diagram::link::{Link, literal_text};
use crate::diagram::paint::{Fill, Style};
use crate::diagram::reader::{Reader, Resource};
use crate::diagram::tags::{self, Element, Token, Tokens};
use crate::diagram::values::parse_flag;
use crate::layout::problem::Align;
use crate::limits;
use crate::text::Script;

/// A label that is not well formed keeps its words, with a warning.
pub fn read(label: &str, TextOptions { ink, wrap, is_main }: TextOptions<'_>, reader: &mut Reader<'_, '_>) -> Draft {
    // Counted beforehand, since a cell takes far more memory than its tag.
    if label.len() > limits::LABEL_ELEMENTS.most {
        let elements = Tokens::new(label).filter(|token| matches!(token, Token::Open(..))).count();
        if !reader.check(limits::LABEL_ELEMENTS, elements) {
            return Draft::Text(Paragraph::html());
        }
    }
    let border_colour = reader.colour("pencolor").or_else(|| reader.colour("color")).unwrap_or(Colour::BLACK);
    let mut parser = Parser { tokens: Tokens::new(label), reader, depth: 0, wrap, is_main, left_out: Vec::new() };
    match parser.content(ink, border_colour, None) {
        Ok(draft) => {
            parser.left_out.into_iter().for_each(|why| parser.reader.warn(format!("{why}, and is left out")));
            draft
        }
        Err(why) => {
            parser.reader.warn(format!("the HTML label is shown as plain text: {why}"));
            parser.words_only(label, ink)
        }
    }
}

struct Parser<'t, 'r, 'g, 'c> {
    tokens: Tokens<'t>,
    reader: &'r mut Reader<'g, 'c>,
    depth: usize,
    /// In the cell being read.
    wrap: Option<f64>,
    is_main: bool,
    /// What has no place in or beside a table. It is told at the end, since a label that fails keeps all its words.
    left_out: Vec<String>,
}

/// What a table hands down to its cells.
struct CellDefaults {
    border: f64,
    padding: f64,
    border_colour: Colour,
}

const HORIZONTAL: [(&str, Align); 3] = [("left", Align::Start), ("center", Align::Centre), ("right", Align::End)];
const VERTICAL: [(&str, Align); 3] = [("top", Align::Start), ("middle", Align::Centre), ("bottom", Align::End)];
const WIDEST_GAP: f64 = 255.0;
const LARGEST_PANEL: f64 = 65_535.0;

impl<'t> Parser<'t, '_, '_, '_> {
    fn next(&mut self) -> Result<Option<Token<'t>>, String> {
        let token = self.tokens.next();
        let counts = usize::from(matches!(token, Some(Token::Open(..))));
        let fits =
            self.reader.check(limits::LABEL_DEPTH, self.depth) && self.reader.spend(Resource::LabelPieces, counts);
        if fits { Ok(token) } else { Err("it is too large".to_owned()) }
    }

    /// Text, or one table or image, up to the end of `parent` or of the label.
    fn content(&mut self, ink: &Ink, border_colour: Colour, parent: Option<Element>) -> Result<Draft, String> {
        let (mut ink, mut outer_inks) = (ink.clone(), Vec::new());
        let (mut paragraph, mut block) = (Paragraph::html(), None);
        loop {
            let innermost = outer_inks.last().map(|&(element, _)| element).or(parent);
            match self.next()? {
                Some(Token::Text(text)) => paragraph.push(self.text(text).into(), &ink),
                Some(Token::Literal(text)) => paragraph.push(self.literal(text).into(), &ink),
                Some(Token::Open(Element::Break, attributes)) => {
                    let align =
                        attribute(attributes, "align").and_then(|text| self.keyword("ALIGN", text, &HORIZONTAL));
                    paragraph.end_line(align, &ink);
                }
                Some(Token::Open(Element::Table, attributes)) if block.is_none() => {
                    block = Some(Draft::Table(Box::new(self.table(attributes, &ink, border_colour)?)));
                }
                Some(Token::Open(Element::Image, attributes)) if block.is_none() => block = self.image(attributes),
                Some(Token::Open(element, attributes)) if let Some(inner) = self.styled(&ink, element, attributes) => {
                    outer_inks.push((element, std::mem::replace(&mut ink, inner)));
                    self.depth += 1;
                }
                Some(Token::Close(element)) if Some(element) == innermost => {
                    let Some((_, outer)) = outer_inks.pop() else { break };
                    ink = outer;
                    self.depth -= 1;
                }
                None if innermost.is_none() => break,
                other => return Err(misplaced(other, innermost)),
            }
        }
        paragraph.finish(&ink);
        match block {
            Some(table @ Draft::Table(_)) if !paragraph.is_blank() => {
                self.left_out.push(format!("the text {} cannot stand beside <TABLE>", Quoted(&paragraph.words())));
                Ok(table)
            }
            Some(_) if !paragraph.is_blank() => Err("text cannot stand beside an image".to_owned()),
            Some(block) => Ok(block),
            None => Ok(Draft::Text(paragraph.wrapped(self.wrap, self.reader))),
        }
    }

    fn text(&mut self, text: &str) -> String {
        let text = text.replace(|c: char| c.is_ascii_control(), "");
        let text = escapes::decode_entities(&escapes::fill(&text, !self.is_main, self.reader)).replace("\\\\", "\\");
        if self.reader.spend(Resource::LabelPieces, text.matches('\t').count()) { text } else { String::new() }
    }

    fn literal(&mut self, text: &str) -> String {
        self.text(&text.replace('&', "&amp;"))
    }

    /// The ink inside an element that changes it; `None` for any other.
    fn styled(&mut self, outer: &Ink, element: Element, attributes: &str) -> Option<Ink> {
        let mut ink = outer.clone();
        match element {
            Element::Bold => ink.change_font().markup.bold = true,
            Element::Italic => ink.change_font().markup.italic = true,
            Element::Underline => ink.change_font().markup.underline = true,
            Element::Overline => ink.change_font().markup.overline = true,
            Element::Strike => ink.change_font().markup.strike = true,
            Element::Subscript => ink.change_font().markup.script = Some(Script::Sub),
            Element::Superscript => ink.change_font().markup.script = Some(Script::Super),
            Element::Html => {}
            Element::Font => {
                if let Some(colour) = attribute(attributes, "color") {
                    ink.colour = self.reader.parse_colour(colour);
                }
                if let Some(name) = attribute(attributes, "face") {
                    ink.change_font().face = self.reader.face(name);
                }
                let size = attribute(attributes, "point-size");
                if let Some(size) = size.and_then(|size| self.reader.parse_number("POINT-SIZE", size, FONT_SIZES)) {
                    ink.change_font().size = size;
                }
            }
            _ => return None,
        }
        Some(ink)
    }

    fn image(&mut self, attributes: &str) -> Option<Draft> {
        let image = self.reader.image(&escapes::decode_entities(attribute(attributes, "src")?))?;
        let scaling = match attribute(attributes, "scale") {
            Some(text) => self.keyword("SCALE", text, &SCALINGS),
            None => self.reader.keyword("imagescale", &SCALINGS),
        };
        Some(Draft::Image(image, scaling.unwrap_or(Scaling::None)))
    }

    fn table(&mut self, attributes: &str, ink: &Ink, border_colour: Colour) -> Result<Table, String> {
        self.depth += 1;
        let panel = self.panel(attributes, 1.0, border_colour);
        let defaults = CellDefaults {
            border: self.gap(attributes, "CELLBORDER").unwrap_or(panel.pen.width),
            padding: self.gap(attributes, "CELLPADDING").unwrap_or(2.0),
            border_colour: panel.pen.colour,
        };
        let [rule_rows, rule_columns] = ["rows", "columns"].map(|name| attribute(attributes, name) == Some("*"));
        let mut rows: Vec<Vec<Cell>> = Vec::new();
        let mut innermost = Element::Table;
        let earlier_strays = self.left_out.len();
        loop {
            match (self.next()?, innermost, rows.last_mut()) {
                (Some(Token::Text(text) | Token::Literal(text)), ..) if text.trim().is_empty() => {}
                (stray @ Some(Token::Text(_) | Token::Literal(_)), ..) => self.leave_out(stray, innermost),
                (stray @ Some(Token::Open(element, _)), ..) if element.is_inline() => self.leave_out(stray, innermost),
                (Some(Token::Close(element)), ..) if element.is_inline() => {}
                (Some(Token::Open(Element::Row, _)), Element::Table, _) => {
                    rows.push(Vec::new());
                    innermost = Element::Row;
                }
                (Some(Token::Open(Element::Cell, attributes)), Element::Row, Some(row)) => {
                    row.push(Cell {
                        rule_below: rule_rows,
                        rule_after: rule_columns,
                        ..self.cell(attributes, ink, &defaults)?
                    });
                }
                (Some(Token::Open(Element::VerticalRule, _)), Element::Row, Some(row)) => {
                    row.last_mut().into_iter().for_each(|cell| cell.rule_after = true);
                }
                (Some(Token::Open(Element::HorizontalRule, _)), Element::Table, row) => {
                    row.into_iter().flatten().for_each(|cell| cell.rule_below = true);
                }
                (Some(Token::Close(Element::Row)), Element::Row, _) => innermost = Element::Table,
                (Some(Token::Close(Element::Table)), Element::Table, _) => break,
                (other, ..) => return Err(misplaced(other, Some(innermost))),
            }
        }
        // Without a cell, the stray words are all that there is to show.
        if let Some(why) = self.left_out.get(earlier_strays).filter(|_| rows.iter().all(Vec::is_empty)) {
            return Err(why.clone());
        }
        self.depth -= 1;
        let table = Table::new(panel, self.gap(attributes, "CELLSPACING").unwrap_or(2.0), rows);
        if table.overflows() {
            self.reader.warn("a table of FIXEDSIZE is too small for its cells".to_owned());
        }
        Ok(table)
    }

    fn leave_out(&mut self, stray: Option<Token<'_>>, innermost: Element) {
        if self.reader.spend(Resource::LabelPieces, 1) {
            self.left_out.push(misplaced(stray, Some(innermost)));
        }
    }

    fn cell(&mut self, attributes: &str, ink: &Ink, defaults: &CellDefaults) -> Result<Cell, String> {
        let panel = self.panel(attributes, defaults.border, defaults.border_colour);
        let spans = ["COLSPAN", "ROWSPAN"].map(|name| {
            let span =
                attribute(attributes, name).and_then(|text| self.reader.parse_number(name, text, 1.0..=f64::MAX));
            span.map(|span| span as usize).filter(|&span| self.reader.check(limits::TABLE_SPAN, span)).unwrap_or(1)
        });
        self.reader.spend(Resource::LabelPieces, spans[0] * spans[1] - 1);
        let padding = self.gap(attributes, "CELLPADDING").unwrap_or(defaults.padding);
        let outer_wrap = self.wrap;
        if panel.is_fixed() {
            self.wrap = outer_wrap.map(|_| panel.least.width - 2.0 * (padding + panel.pen.width));
        }
        let content = self.content(ink, panel.pen.colour, Some(Element::Cell));
        self.wrap = outer_wrap;
        let cell = Cell {
            padding,
            line_align: attribute(attributes, "balign").and_then(|text| self.keyword("BALIGN", text, &HORIZONTAL)),
            justify: attribute(attributes, "align").is_some_and(|text| text.eq_ignore_ascii_case("text")),
            content: content?,
            panel,
            spans,
            rule_after: false,
            rule_below: false,
        };
        if cell.overflows() {
            self.reader.warn("a cell of FIXEDSIZE is too small for its content".to_owned());
        }
        Ok(cell)
    }

    /// The attributes that tables and cells have in common.
    fn panel(&mut self, attributes: &str, border: f64, border_colour: Colour) -> Panel {
        let mut panel = Panel::new(border, border_colour);
        let (mut url, mut tooltip, mut target, mut background, mut angle) = (None, None, None, None, None);
        for (name, value) in tags::attributes(attributes).filter(|(_, value)| !value.is_empty()) {
            let mut whole = |most: f64| self.reader.parse_number(name, value, 0.0..=most).map(f64::floor);
            match name.to_ascii_lowercase().as_str() {
                "border" => panel.pen.width = whole(WIDEST_GAP).unwrap_or(border),
                "width" => panel.least.width = whole(LARGEST_PANEL).unwrap_or_default(),
                "height" => panel.least.height = whole(LARGEST_PANEL).unwrap_or_default(),
                "gradientangle" => angle = whole(360.0),
                "fixedsize" => panel.fixed = parse_flag(value).unwrap_or_default(),
                "color" => panel.pen.colour = self.reader.parse_colour(value),
                "bgcolor" => background = Some(self.reader.parse_colours("bgcolor", value)),
                "style" => panel.style = Style::parse(value, self.reader),
                "sides" => panel.sides = ['t', 'l', 'b', 'r'].map(|side| value.to_ascii_lowercase().contains(side)),
                "align" if value.eq_ignore_ascii_case("text") => {}
                "align" => panel.align[0] = self.keyword("ALIGN", value, &HORIZONTAL).unwrap_or_default(),
                "valign" => panel.align[1] = self.keyword("VALIGN", value, &VERTICAL).unwrap_or_default(),
                "port" => panel.port = Some(escapes::decode_entities(value).into_owned()),
                "id" => panel.id = Some(literal_text(value, self.reader)),
                "href" => url = Some(value),
                "title" | "tooltip" => tooltip = Some(value),
                "target" => target = Some(value),
                _ => {}
            }
        }
        panel.pen.dash = panel.style.dash;
        panel.fill = background.map(|colours| Fill::of(&colours, angle.unwrap_or(0.0), panel.style.radial));
        panel.link = url.or(tooltip).or(target).map(|_| Box::new(Link::new(url, tooltip, target, self.reader)));
        panel
    }

    fn gap(&mut self, attributes: &str, name: &str) -> Option<f64> {
        self.reader.parse_number(name, attribute(attributes, name)?, 0.0..=WIDEST_GAP).map(f64::floor)
    }

    fn keyword<T: Copy>(&mut self, name: &str, text: &str, choices: &[(&str, T)]) -> Option<T> {
        self.reader.parse_keyword(name, text, choices)
    }

    fn words_only(&mut self, label: &str, ink: &Ink) -> Draft {
        let mut paragraph = Paragraph::html();
        for token in Tokens::new(label) {
            match token {
                _ if !self.reader.spend(Resource::LabelPieces, 1) => break,
                Token::Text(text) if !text.trim().is_empty() => paragraph.push(self.text(text).into(), ink),
                Token::Literal(text) => paragraph.push(self.literal(text).into(), ink),
                Token::Close(Element::Cell) => paragraph.push(" ".into(), ink),
                Token::Open(Element::Break, _) | Token::Close(Element::Row) => paragraph.end_line(None, ink),
                _ => {}
            }
        }
        paragraph.finish(ink);
        Draft::Text(paragraph.wrapped(self.wrap, self.reader))
    }
}

fn attribute<'t>(attributes: &'t str, wanted: &str) -> Option<&'t str> {
    let found = tags::attributes(attributes).find(|(name, _)| name.eq_ignore_ascii_case(wanted));
    found.map(|(_, value)| value).filter(|value| !value.is_empty())
}

fn misplaced(token: Option<Token<'_>>, innermost: Option<Element>) -> String {
    let place = innermost.map_or_else(|| "here".to_owned(), |element| format!("in <{}>", element.name()));
    match token {
        None => format!("<{}> is never closed", innermost.map_or("", Element::name)),
        Some(Token::Unknown(name)) => format!("there is no element {}", Quoted(name)),
        Some(Token::Open(element, _)) => format!("<{}> cannot stand {place}", element.name()),
        Some(Token::Close(element)) => format!("</{}> cannot stand {place}", element.name()),
        Some(Token::Text(text) | Token::Literal(text)) => {
            format!("the text {} cannot stand {place}", Quoted(text.trim()))
        }
    }
}
