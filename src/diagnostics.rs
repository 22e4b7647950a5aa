//! Errors and warnings: the place, the cause, and the way out.

use std::fmt;

use rustc_hash::FxHashSet;

/// Why a graph could not be read or drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    file: Option<String>,
    line: Option<u32>,
    excerpt: Option<Excerpt>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not DOT.
    Syntax,
    /// The input asks for more than a documented limit allows.
    Limit,
    /// An option, or an attribute that the drawing cannot do without, has no usable value.
    Setting,
    /// No layout meets the options.
    Layout,
    /// The flag of [`Engine::cancel_on`](crate::Engine::cancel_on) was set.
    Cancelled,
}

/// The stretch of a line around a column.
#[derive(Clone, Debug, PartialEq)]
struct Excerpt {
    column: usize,
    before: String,
    after: String,
}

/// Characters shown on each side of the place of an error.
const EXCERPT_REACH: usize = 60;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), help: None, file: None, line: None, excerpt: None }))
    }

    pub(crate) fn limit(message: String) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Points at a byte of `source`, unless the error has a place already.
    pub(crate) fn at(mut self, source: &str, offset: usize) -> Self {
        if self.0.line.is_some() {
            return self;
        }
        let (before, after) = source.split_at(offset);
        let line_start = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
        let column = line_start.chars().count();
        self.0.line = Some(before.bytes().filter(|&byte| byte == b'\n').count() as u32 + 1);
        self.0.excerpt = Some(Excerpt {
            column: column + 1,
            before: line_start.chars().skip(column.saturating_sub(EXCERPT_REACH)).map(printable).collect(),
            after: after.chars().take_while(|&c| c != '\n').take(EXCERPT_REACH).map(printable).collect(),
        });
        self
    }

    /// For an error that points into a source which continues an input.
    pub(crate) fn after_lines(mut self, lines: u32) -> Self {
        if self.0.excerpt.is_some() {
            self.0.line = self.0.line.map(|line| line + lines);
        }
        self
    }

    /// Names the line without showing it.
    pub(crate) fn on_line(mut self, line: u32) -> Self {
        self.0.line = Some(line);
        self
    }

    /// With a syntax error in the words that programs look for in the messages of Graphviz.
    pub(crate) fn as_graphviz(&self) -> impl fmt::Display {
        fmt::from_fn(move |out| match self.0.line.filter(|_| self.0.kind == ErrorKind::Syntax) {
            Some(line) => {
                write_place(out, self.0.file.as_deref(), None, None)?;
                write!(out, "syntax error in line {line}: ")?;
                self.write_cause(out)
            }
            None => write!(out, "{self}"),
        })
    }

    fn write_cause(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, help, line, excerpt, .. } = &*self.0;
        out.write_str(message)?;
        if let (Some(line), Some(Excerpt { before, after, .. })) = (line, excerpt) {
            let indent = unicode_width::UnicodeWidthStr::width(before.as_str());
            write!(out, "\n{line:>5} | {before}{after}\n{:>5} | {:indent$}^", "", "")?;
        }
        help.iter().try_for_each(|help| write!(out, "\n help: {help}"))
    }

    /// Names the object at fault, and its line if that is not 0.
    pub(crate) fn about(mut self, subject: impl fmt::Display, line: u32) -> Self {
        self.0.message = format!("{subject}: {}", self.0.message);
        self.0.line = (line > 0).then_some(line);
        self
    }

    /// Names the file that the input came from, for the message.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.0.file = Some(file.into());
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the input that is at fault, from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.line
    }

    /// The character of that line that is at fault, from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_place(formatter, self.0.file.as_deref(), self.0.line, self.column())?;
        self.write_cause(formatter)
    }
}

impl std::error::Error for Error {}

/// Something that was not understood or could not be honoured; the drawing went on without it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    message: String,
    file: Option<String>,
    line: Option<u32>,
}

impl Warning {
    /// A `line` of 0 stands for none.
    pub(crate) fn new(message: impl Into<String>, line: u32) -> Self {
        Self { message: message.into(), file: None, line: (line > 0).then_some(line) }
    }

    /// Names the file that the input came from, for the message.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.file = Some(file.into());
        self
    }

    /// The line of the input that is meant, from 1.
    pub fn line(&self) -> Option<u32> {
        self.line
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_place(formatter, self.file.as_deref(), self.line, None)?;
        formatter.write_str(&self.message)
    }
}

fn write_place(
    out: &mut fmt::Formatter<'_>,
    file: Option<&str>,
    line: Option<u32>,
    column: Option<usize>,
) -> fmt::Result {
    match (file, line, column) {
        (Some(file), Some(line), Some(column)) => write!(out, "{file}:{line}:{column}: "),
        (Some(file), Some(line), None) => write!(out, "{file}:{line}: "),
        (Some(file), None, _) => write!(out, "{file}: "),
        (None, Some(line), Some(column)) => write!(out, "line {line}, column {column}: "),
        (None, Some(line), None) => write!(out, "line {line}: "),
        (None, None, _) => Ok(()),
    }
}

/// Collects warnings, one for each cause.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings {
    causes: FxHashSet<String>,
    list: Vec<Warning>,
}

/// More warnings than this bury the first ones.
const MOST_WARNINGS: usize = 100;

impl Warnings {
    pub fn add(&mut self, subject: impl fmt::Display, line: u32, cause: String) {
        if self.is_full() || self.causes.contains(&cause) {
            return;
        }
        let subject = subject.to_string();
        self.list
            .push(Warning::new(if subject.is_empty() { cause.clone() } else { format!("{subject}: {cause}") }, line));
        self.causes.insert(cause);
        if self.list.len() == MOST_WARNINGS {
            self.list.push(Warning::new("further warnings are left out", 0));
        }
    }

    pub fn is_full(&self) -> bool {
        self.list.len() > MOST_WARNINGS
    }

    pub fn as_slice(&self) -> &[Warning] {
        &self.list
    }

    pub fn into_vec(self) -> Vec<Warning> {
        self.list
    }
}

/// Shows text from the input in a message: in quotes, short, and harmless to a terminal.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut characters = self.0.chars();
        let shown: String = characters.by_ref().take(EXCERPT_REACH).map(printable).collect();
        write!(formatter, "\"{shown}{}\"", if characters.next().is_some() { "..." } else { "" })
    }
}

fn printable(character: char) -> char {
    if character.is_control() { ' ' } else { character }
}

/// The name that `misspelt` most likely stands for, if any is close.
pub(crate) fn nearest<'a>(misspelt: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if misspelt.len() > EXCERPT_REACH {
        return None;
    }
    let misspelt = misspelt.to_ascii_lowercase();
    let distances = names.into_iter().map(|name| (strsim::osa_distance(&misspelt, &name.to_ascii_lowercase()), name));
    let (distance, name) = distances.min_by_key(|&(distance, name)| (distance, name.len().abs_diff(misspelt.len())))?;
    (distance <= misspelt.len().div_ceil(3) && distance < misspelt.len()).then_some(name)
}

/// The end of a message about an unknown name: a question if a known one is close, or else nothing.
pub(crate) fn suggestion<'a>(misspelt: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    nearest(misspelt, names).map_or_else(String::new, |name| format!("; did you mean \"{name}\"?"))
}
