//! Finds the likely cause of a syntax error. All of this runs only once parsing has failed.

use super::lexer::{Kind, Lexer, Token, word_length};
use crate::diagnostics::{Error, ErrorKind, Quoted, nearest};

pub const TYPOGRAPHIC_QUOTES: [char; 6] = ['“', '”', '„', '‘', '’', '«'];
pub const USE_STRAIGHT_QUOTES: &str = "DOT needs straight quotes: \"like this\"";

fn syntax(source: &str, offset: usize, message: impl Into<String>, help: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message).with_help(help).at(source, offset)
}

/// A character that starts no token.
#[cold]
pub fn stray_character(source: &str, offset: usize) -> Error {
    let (before, after) = source.split_at(offset);
    let character = after.chars().next().unwrap_or_default();
    let word_start = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
    let word_end = after.find(|c: char| c.is_whitespace() || ";,[]{}=".contains(c)).unwrap_or(after.len());
    let word = source[word_start..offset + word_end].split("->").next().unwrap_or_default();
    let put_in_quotes = format!("put it in quotes: {}", Quoted(word));
    match character {
        '`' | '~' if after.starts_with("```") || after.starts_with("~~~") => {
            syntax(source, offset, "this is a Markdown code fence", "keep only the lines between the fences")
        }
        '-' if word_start < offset && word_length(&after[1..]) > 0 => {
            syntax(source, offset, "a name with a hyphen needs quotes", put_in_quotes)
        }
        '-' | '>' => {
            syntax(source, offset, format!("unexpected `{character}`"), "an edge is `->` in a digraph, `--` in a graph")
        }
        '\'' => syntax(source, offset, "single quotes do not make a string", "use double quotes: \"like this\""),
        '\u{1b}' => {
            syntax(source, offset, "this is a terminal's colour code", "run the program that wrote it without colours")
        }
        _ if character.is_control() => {
            let message = format!("unexpected control character U+{:04X}", u32::from(character));
            syntax(source, offset, message, "the input must be DOT text, not a binary or compressed file")
        }
        _ => syntax(source, offset, format!("`{character}` cannot be part of a bare name or value"), put_in_quotes),
    }
}

/// A token that the grammar does not allow where it stands.
#[cold]
pub fn unexpected(source: &str, token: &Token<'_>, expected: &str) -> Error {
    let found = match token.kind {
        Kind::End => "the end of the input".to_owned(),
        Kind::Quoted | Kind::Word | Kind::Number => Quoted(&token.text).to_string(),
        Kind::Html => "an HTML label".to_owned(),
        _ => format!("`{}`", token.text),
    };
    let error = Error::new(ErrorKind::Syntax, format!("expected {expected}, found {found}")).at(source, token.start);
    match token.kind {
        Kind::Keyword(_) => keyword_as_name(source, token),
        Kind::Word if let Some(keyword) = nearest(&token.text, ["digraph", "graph", "subgraph", "strict"]) => {
            error.with_help(format!("did you mean `{keyword}`?"))
        }
        _ => error,
    }
}

#[cold]
pub fn keyword_as_name(source: &str, keyword: &Token<'_>) -> Error {
    let help = format!("as a name or a value it needs quotes: \"{}\"", keyword.text);
    syntax(source, keyword.start, format!("`{}` is a keyword, and cannot stand here", keyword.text), help)
}

#[cold]
pub fn wrong_edge_operator(source: &str, operator: &Token<'_>) -> Error {
    if operator.kind == Kind::Arrow {
        syntax(source, operator.start, "`->` in an undirected graph", "write `--`, or begin the graph with `digraph`")
    } else {
        syntax(source, operator.start, "`--` in a directed graph", "write `->`, or begin the graph with `graph`")
    }
}

#[cold]
pub fn unclosed_brace(source: &str, offset: usize) -> Error {
    syntax(source, offset, "this `{` is never closed", "add the missing `}`; the input may have been cut short")
}

/// Swaps a syntax error for an earlier slip that explains it, if there is one.
#[cold]
pub fn root_cause(source: &str, error: Error) -> Error {
    let (ErrorKind::Syntax, Some(line)) = (error.kind(), error.line()) else { return error };
    other_language(source).or_else(|| earlier_slip(source, line)).unwrap_or(error)
}

/// The bytes around the place of an error are looked at this far, in characters before and after it.
const BINARY_REACH: [usize; 2] = [64, 256];
/// Text has a stray control character at most, where one byte in nine of packed data is one.
const BINARY_CONTROLS: usize = 4;

/// An error that quotes nothing, if `error` lies in binary data. `source` follows `earlier_lines` of the input.
pub fn binary_data(source: &str, error: &Error, earlier_lines: u32) -> Option<Error> {
    let (line, column) = (error.line()?, error.column()?);
    let [before, after] = BINARY_REACH;
    let from_line = source.split_inclusive('\n').skip(line as usize - 1).flat_map(str::chars);
    let around = from_line.take(column + after).skip(column.saturating_sub(before));
    let controls = around.filter(|&c| c.is_control() && !c.is_whitespace() && c != '\u{1b}').count();
    (controls >= BINARY_CONTROLS).then(|| {
        Error::new(ErrorKind::Syntax, "this is binary data, not DOT")
            .with_help("the input must be DOT text, not a binary or compressed file")
            .on_line(earlier_lines + line)
    })
}

fn other_language(source: &str) -> Option<Error> {
    let content = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with("%%");
    let first_line = source.lines().find(content)?;
    let offset = source.find(first_line)?;
    let words: Vec<_> = first_line.split([' ', '\t', ';']).filter(|word| !word.is_empty()).take(2).collect();
    let opens_body = source[offset..].split_whitespace().take(3).any(|word| word.contains('{'));
    let language = match words[..] {
        ["graph", "TD" | "TB" | "BT" | "LR" | "RL"] if !opens_body => "Mermaid",
        ["flowchart" | "sequenceDiagram" | "classDiagram" | "erDiagram" | "stateDiagram" | "stateDiagram-v2", ..] => {
            "Mermaid"
        }
        ["```mermaid", ..] => "Mermaid",
        ["@startuml", ..] => "PlantUML",
        ["<?xml" | "<svg" | "<!DOCTYPE", ..] => "XML",
        _ if !opens_body && let Some(fence) = source.find("\n```") => return Some(stray_character(source, fence + 1)),
        _ => return None,
    };
    Some(syntax(source, offset, format!("this looks like {language}, not DOT"), "DOT reads: digraph { a -> b }"))
}

/// Slips that still make tokens, so that the parser stumbles only further on.
fn earlier_slip(source: &str, error_line: u32) -> Option<Error> {
    let mut lexer = Lexer::new(source);
    let mut previous = Kind::End;
    while let Some(token) = lexer.next().ok().filter(|token| token.kind != Kind::End && token.line <= error_line) {
        let (rest, on_error_line) = (&source[token.end..], token.line == error_line);
        let is_value = previous == Kind::Equals;
        match token.kind {
            Kind::Quoted if runs_on(&token, rest, error_line) => {
                let help = "end it with \"; as it is, it runs on to the next quote, on a later line";
                return Some(syntax(source, token.start, "this quoted string is not closed on its line", help));
            }
            Kind::Html if token.text.ends_with('-') => {
                let help = "every < needs its >; as it is, the label runs on to the next `->`";
                return Some(syntax(source, token.start, "this HTML label is never closed", help));
            }
            Kind::Word if on_error_line && token.text.starts_with(TYPOGRAPHIC_QUOTES) => {
                return Some(syntax(source, token.start, "these are typographic quotes", USE_STRAIGHT_QUOTES));
            }
            Kind::Number
                if on_error_line
                    && is_value
                    && let Some(fraction) = digits_after_comma(rest) =>
            {
                let whole = &token.text;
                let help = format!("write {whole}.{fraction}; a pair of numbers needs quotes: \"{whole},{fraction}\"");
                return Some(syntax(source, token.end, "a number takes a decimal point, not a decimal comma", help));
            }
            Kind::Equals if token.line + 1 >= error_line && rest.trim_start_matches(' ').starts_with('#') => {
                return Some(syntax(
                    source,
                    token.end,
                    "`#` starts a comment",
                    "put the colour in quotes: \"#rrggbb\"",
                ));
            }
            _ => {}
        }
        previous = token.kind;
    }
    None
}

/// Whether a string of several lines seems to have taken the opening quote of the next string for its end.
fn runs_on(string: &Token<'_>, rest: &str, error_line: u32) -> bool {
    let line_ends = string.text.matches('\n').count() as u32;
    let reaches_error = string.line + line_ends >= error_line;
    let ends_like_dot = |endings: &[&str]| endings.iter().any(|ending| string.text.trim_end().ends_with(ending));
    line_ends > 0
        && (word_length(rest) > 0 || ends_like_dot(&["=", "->"]) || reaches_error && ends_like_dot(&[";", "]"]))
}

fn digits_after_comma(text: &str) -> Option<&str> {
    let text = text.strip_prefix(',')?;
    Some(&text[..text.bytes().take_while(u8::is_ascii_digit).count()]).filter(|digits| !digits.is_empty())
}
