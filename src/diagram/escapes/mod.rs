//! Backslash escapes and character entities.

mod entities;

use std::borrow::Cow;

use super::reader::{Reader, Resource};
use super::tags::{Element, Token, Tokens};
use crate::graph::{Graph, Object};
use crate::layout::problem::Align;
use crate::limits::{self, Allowance};
use crate::support::names::define_names;

define_names!(ENTITIES: char = entities::ENTITIES);

/// Fills in `\G`, `\N`, `\E`, `\T`, `\H` and `\L`. Every other escape is kept for `lines`.
pub fn substitute<'t>(text: &'t str, reader: &mut Reader<'_, '_>) -> Cow<'t, str> {
    fill(text, true, reader)
}

/// An object's main label cannot refer to itself by `\L`, and so is filled in without `with_label`.
pub fn fill<'t>(text: &'t str, with_label: bool, reader: &mut Reader<'_, '_>) -> Cow<'t, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut filled, graph, object) = (String::new(), reader.context.graph, reader.object);
    push_filled(&mut filled, text, graph, object, with_label, &mut |length| reader.spend(Resource::TextBytes, length));
    // Past the limit, nothing more is spent on this text.
    if reader.spend(Resource::TextBytes, 0) { filled.into() } else { "".into() }
}

/// Appends the `label` of an object, with names filled in.
pub fn push_named_label(out: &mut String, graph: &Graph, object: Object) {
    let mut allowance = Allowance::new(limits::TEXT_BYTES);
    push_filled(out, r"\L", graph, object, true, &mut |length| allowance.spend(length).is_ok());
}

/// Stops once `may_add` refuses the length of a name.
fn push_filled(
    out: &mut String,
    text: &str,
    graph: &Graph,
    object: Object,
    with_label: bool,
    may_add: &mut dyn FnMut(usize) -> bool,
) {
    let mut rest = text;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        out.push_str(plain);
        let (before, mut characters) = (out.len(), escaped.chars());
        match (characters.next(), object) {
            (Some('G'), Object::Subgraph(id)) => out.push_str(graph.subgraphs[id].name()),
            (Some('G'), _) => out.push_str(graph.root().name()),
            (Some('N'), Object::Node(_)) | (Some('E'), Object::Edge(_)) => push_title(out, graph, object),
            (Some('T'), Object::Edge(id)) => out.push_str(&graph.node(graph.edge(id).tail).name.text),
            (Some('H'), Object::Edge(id)) => out.push_str(&graph.node(graph.edge(id).head).name.text),
            (Some('E'), _) => {}
            (Some('L'), _) if with_label => {
                if let Some(label) = graph.attributes(object).get("label").filter(|label| may_add(label.text.len())) {
                    let text: Cow<'_, str> =
                        if label.is_html { words(&label.text).into() } else { (*label.text).into() };
                    push_filled(out, &text, graph, object, false, may_add);
                }
            }
            (other, _) => out.extend(std::iter::once('\\').chain(other)),
        }
        if !may_add(out.len() - before) {
            return;
        }
        rest = characters.as_str();
    }
    out.push_str(rest);
}

/// The text of an HTML-like label, with a space for each break between lines or cells.
fn words(markup: &str) -> String {
    let pieces = Tokens::new(markup).map(|token| match token {
        Token::Text(text) | Token::Literal(text) => text,
        Token::Open(Element::Break | Element::Cell, _) => " ",
        _ => "",
    });
    pieces.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Appends the name of an object; that of an edge is its ends, with their ports.
pub fn push_title(out: &mut String, graph: &Graph, object: Object) {
    match object {
        Object::Subgraph(id) => out.push_str(graph.subgraphs[id].name()),
        Object::Node(id) => out.push_str(&graph.node(id).name.text),
        Object::Edge(id) => {
            let edge = graph.edge(id);
            for (node, port, joint) in [(edge.tail, "tailport", graph.edge_operator()), (edge.head, "headport", "")] {
                out.push_str(&graph.node(node).name.text);
                edge.attributes.text(port).into_iter().for_each(|port| out.extend([":", port]));
                out.push_str(joint);
            }
        }
    }
}

/// Splits at `\n`, `\l`, `\r` and line ends, and resolves the remaining escapes and the entities.
pub fn lines(text: &str) -> impl Iterator<Item = (String, Align)> {
    let mut characters = text.chars();
    std::iter::from_fn(move || {
        let mut line = String::new();
        let align = loop {
            match characters.next() {
                None if line.is_empty() => return None,
                None | Some('\n') => break Align::Centre,
                Some('\\') => match characters.next() {
                    Some('n') => break Align::Centre,
                    Some('l') => break Align::Start,
                    Some('r') => break Align::End,
                    escaped => line.extend(escaped),
                },
                Some(character) => line.push(character),
            }
        };
        Some((if line.contains('&') { decode_entities(&line).into_owned() } else { line }, align))
    })
}

/// How many line ends `lines` would find.
pub fn count_line_ends(text: &str) -> usize {
    let mut is_escaped = false;
    let ends_line = |&byte: &u8| {
        let ends = if is_escaped { matches!(byte, b'n' | b'l' | b'r') } else { byte == b'\n' };
        is_escaped = !is_escaped && byte == b'\\';
        ends
    };
    text.bytes().filter(ends_line).count()
}

/// No entity is longer, with its `&` and `;`.
const LONGEST_ENTITY: usize = 12;

/// An `&` that starts no known entity stands for itself.
pub fn decode_entities(text: &str) -> Cow<'_, str> {
    let Some((plain, rest)) = text.split_once('&') else { return text.into() };
    let mut decoded = String::from(plain);
    for piece in rest.split('&') {
        let end = piece.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';');
        match end.and_then(|end| Some((entity(&piece[..end])?, &piece[end + 1..]))) {
            Some((character, plain)) => {
                decoded.push(character);
                decoded.push_str(plain);
            }
            None => decoded.extend(["&", piece]),
        }
    }
    decoded.into()
}

fn entity(name: &str) -> Option<char> {
    let Some(number) = name.strip_prefix('#') else {
        return ENTITIES.get(name);
    };
    let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}
