//! Tokens to graphs. Open subgraphs are kept on a stack of our own, so nesting cannot overflow the thread's.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::lexer::{Keyword, Kind, Lexer, Token};
use super::near_miss;
use crate::diagnostics::{Error, Quoted, Warnings};
use crate::graph::{
    Attribute, AttributeList, Builder, Defaults, Endpoint, Graph, Quota, ROOT, SubgraphId, Target, Value,
};
use crate::limits;
use crate::support::sorting::Sorting;

/// What has been read of an input before `source`.
#[derive(Clone, Default)]
pub struct Progress {
    /// Line ends.
    pub lines: u32,
    graphs: usize,
    quota: Quota,
}

pub fn parse(
    source: &str,
    defaults: &Defaults,
    progress: &mut Progress,
    graphs: &mut Vec<Graph>,
    warnings: &mut Warnings,
) -> Result<(), Error> {
    let start = Token { kind: Kind::End, text: "".into(), start: 0, end: 0, line: 1 };
    let mut parser = Parser {
        source,
        lexer: Lexer::new(source).after_lines(progress.lines),
        token: start,
        warnings,
        last_values: FxHashMap::default(),
        assignments: Vec::new(),
    };
    parser.graphs(defaults, progress, graphs).map_err(|error| {
        let error = error.at(source, parser.token.start);
        near_miss::binary_data(source, &error, progress.lines)
            .unwrap_or_else(|| near_miss::root_cause(source, error).after_lines(progress.lines))
    })?;
    progress.lines = parser.token.line - 1;
    Ok(())
}

struct Parser<'a> {
    source: &'a str,
    lexer: Lexer<'a>,
    /// The next token to be used.
    token: Token<'a>,
    warnings: &'a mut Warnings,
    /// The value that each attribute was last given. Names, and values that repeat, are stored once.
    last_values: FxHashMap<Arc<str>, Attribute>,
    /// Those of the list being read.
    assignments: Vec<Attribute>,
}

/// The node or edge statement being read: what stands between its edge operators.
#[derive(Default)]
struct Chain {
    links: Vec<Link>,
    endpoints: Vec<Endpoint>,
    line: u32,
}

enum Link {
    /// A stretch of `Chain::endpoints`.
    Nodes(std::ops::Range<usize>),
    Subgraph(SubgraphId),
}

impl<'a> Parser<'a> {
    fn graphs(&mut self, defaults: &Defaults, progress: &mut Progress, graphs: &mut Vec<Graph>) -> Result<(), Error> {
        self.advance()?;
        if progress.graphs > 0 {
            self.accept(Kind::Semicolon)?;
        }
        while self.token.kind != Kind::End {
            progress.graphs += 1;
            limits::GRAPHS.check(progress.graphs)?;
            let line = self.token.line;
            let strict = self.accept(Kind::Keyword(Keyword::Strict))?;
            let directed = self.accept(Kind::Keyword(Keyword::Digraph))?;
            if !directed {
                self.expect(Kind::Keyword(Keyword::Graph), "`digraph` or `graph`")?;
            }
            let name = self.optional_name()?;
            let mut builder = Builder::new(name, directed, strict, defaults, &mut progress.quota);
            self.body(&mut builder)?;
            let mut graph = builder.finish();
            graph.subgraphs[ROOT].line = line;
            progress.quota.spend_expanded(&graph)?;
            graphs.push(graph);
            self.advance()?;
            self.accept(Kind::Semicolon)?;
        }
        Ok(())
    }

    /// Reads from the graph's `{` up to its `}`.
    fn body(&mut self, builder: &mut Builder<'_>) -> Result<(), Error> {
        let mut open_brace = self.expect(Kind::OpenBrace, "`{`")?.start;
        let mut chain = Chain::default();
        let mut suspended: Vec<(Chain, usize)> = Vec::new();
        loop {
            let starts_statement = chain.links.is_empty();
            if starts_statement {
                chain.line = self.token.line;
            }
            match self.token.kind {
                Kind::OpenBrace | Kind::Keyword(Keyword::Subgraph) => {
                    let name =
                        if self.accept(Kind::Keyword(Keyword::Subgraph))? { self.optional_name()? } else { None };
                    builder.open_subgraph(name, self.token.line)?;
                    suspended.push((std::mem::take(&mut chain), open_brace));
                    open_brace = self.expect(Kind::OpenBrace, "`{`")?.start;
                    continue;
                }
                kind if kind.is_id() => {
                    let id = self.id("a name")?;
                    if starts_statement && self.token.kind == Kind::Equals {
                        self.assignment(&id)?;
                        builder.set_defaults(Target::Graph, &AttributeList::take_from(&mut self.assignments))?;
                        continue;
                    }
                    self.node_list(id, builder, &mut chain)?;
                }
                _ if !starts_statement => return Err(self.unexpected("a node or a subgraph")),
                Kind::CloseBrace => {
                    let (Some(subgraph), Some(outer)) = (builder.close_subgraph(), suspended.pop()) else {
                        return Ok(());
                    };
                    (chain, open_brace) = outer;
                    chain.links.push(Link::Subgraph(subgraph));
                    self.advance()?;
                }
                Kind::End => return Err(near_miss::unclosed_brace(self.source, open_brace)),
                _ => {
                    self.other_statement(builder)?;
                    continue;
                }
            }
            if !self.edge_operator(builder.graph().directed)? {
                let list = self.attribute_lists()?;
                chain.finish(builder, &list)?;
            }
        }
    }

    fn other_statement(&mut self, builder: &mut Builder<'_>) -> Result<(), Error> {
        let target = match self.token.kind {
            Kind::Semicolon => return self.advance().map(drop),
            Kind::Keyword(Keyword::Graph) => Target::Graph,
            Kind::Keyword(Keyword::Node) => Target::Node,
            Kind::Keyword(Keyword::Edge) => Target::Edge,
            _ => return Err(self.unexpected("a statement or `}`")),
        };
        let keyword = self.advance()?;
        if self.token.kind != Kind::OpenBracket {
            return Err(near_miss::keyword_as_name(self.source, &keyword));
        }
        builder.set_defaults(target, &self.attribute_lists()?)
    }

    fn edge_operator(&mut self, directed: bool) -> Result<bool, Error> {
        match (self.token.kind, directed) {
            (Kind::Arrow, true) | (Kind::Dashes, false) => self.advance().map(|_| true),
            (Kind::Arrow | Kind::Dashes, _) => Err(near_miss::wrong_edge_operator(self.source, &self.token)),
            _ => Ok(false),
        }
    }

    fn node_list(&mut self, first: Token<'a>, builder: &mut Builder<'_>, chain: &mut Chain) -> Result<(), Error> {
        let (start, mut name) = (chain.endpoints.len(), first);
        loop {
            self.warn_if_split(&name);
            let node = builder.node(&name.text, name.kind == Kind::Html, name.line)?;
            chain.endpoints.push(Endpoint { node, port: self.port()? });
            if !self.accept(Kind::Comma)? {
                chain.links.push(Link::Nodes(start..chain.endpoints.len()));
                return Ok(());
            }
            name = self.id("a node")?;
        }
    }

    /// `2nd` and `rev-1` are two names each, in Graphviz as here, and seldom meant so.
    fn warn_if_split(&mut self, name: &Token<'_>) {
        let is_bare = |kind| matches!(kind, Kind::Word | Kind::Number);
        if self.token.start == name.end && is_bare(name.kind) && is_bare(self.token.kind) {
            let (first, second, whole) = (&name.text, &self.token.text, &self.source[name.start..self.token.end]);
            let (first, second, whole) = (Quoted(first), Quoted(second), Quoted(whole));
            self.warnings.add(
                "",
                name.line,
                format!("{first} and {second} are read as two names; as one, it needs quotes: {whole}"),
            );
        }
    }

    fn port(&mut self) -> Result<Option<Value>, Error> {
        if !self.accept(Kind::Colon)? {
            return Ok(None);
        }
        let mut port = self.id("a port")?.text;
        if self.accept(Kind::Colon)? {
            port = format!("{port}:{}", self.id("a compass point")?.text).into();
        }
        Ok(Some(Value::from(&*port)))
    }

    fn attribute_lists(&mut self) -> Result<AttributeList, Error> {
        while self.accept(Kind::OpenBracket)? {
            while !self.accept(Kind::CloseBracket)? {
                let name = self.id("an attribute or `]`")?;
                self.assignment(&name)?;
                if matches!(self.token.kind, Kind::Comma | Kind::Semicolon) {
                    self.advance()?;
                }
            }
        }
        Ok(AttributeList::take_from(&mut self.assignments))
    }

    fn assignment(&mut self, name: &Token<'_>) -> Result<(), Error> {
        if !self.accept(Kind::Equals)? {
            let error = self.unexpected(&format!("`=` after the attribute {}", Quoted(&name.text)));
            return Err(error.with_help("attributes read [name=value]; a value with spaces or commas needs quotes"));
        }
        let mut value = self.id("a value")?;
        let has_unit = value.kind == Kind::Number && self.token.kind == Kind::Word && self.token.start == value.end;
        if has_unit && !self.source[self.token.end..].trim_start().starts_with('=') {
            value.text = Cow::Borrowed(&self.source[value.start..self.advance()?.end]);
        }
        let assignment = match self.last_values.get_mut(&*name.text) {
            Some(last) => {
                if *last.1.text != *value.text || last.1.is_html != (value.kind == Kind::Html) {
                    last.1 = value_of(&value);
                }
                last.clone()
            }
            None => {
                let first = (Arc::<str>::from(&*name.text), value_of(&value));
                self.last_values.insert(first.0.clone(), first.clone());
                first
            }
        };
        self.assignments.push(assignment);
        limits::ATTRIBUTES_OF_OBJECT.check(self.assignments.len())
    }

    fn optional_name(&mut self) -> Result<Option<Value>, Error> {
        if self.token.kind.is_id() { Ok(Some(value_of(&self.id("a name")?))) } else { Ok(None) }
    }

    /// A name or a value, with any strings that `+` joins to it.
    fn id(&mut self, expected: &str) -> Result<Token<'a>, Error> {
        if !self.token.kind.is_id() {
            return Err(self.unexpected(expected));
        }
        let mut id = self.advance()?;
        if id.kind == Kind::Word && id.text.starts_with(near_miss::TYPOGRAPHIC_QUOTES) {
            let cause = format!("typographic quotes are read as part of the text; {}", near_miss::USE_STRAIGHT_QUOTES);
            self.warnings.add("", id.line, cause);
        }
        let is_string = |kind| matches!(kind, Kind::Quoted | Kind::Html);
        while is_string(id.kind) && self.accept(Kind::Plus)? {
            if !is_string(self.token.kind) {
                return Err(self.unexpected("a quoted string after `+`"));
            }
            id.kind = Kind::Quoted;
            id.text.to_mut().push_str(&self.advance()?.text);
        }
        Ok(id)
    }

    fn advance(&mut self) -> Result<Token<'a>, Error> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn accept(&mut self, kind: Kind) -> Result<bool, Error> {
        if self.token.kind == kind { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, kind: Kind, expected: &str) -> Result<Token<'a>, Error> {
        if self.token.kind == kind { self.advance() } else { Err(self.unexpected(expected)) }
    }

    fn unexpected(&self, expected: &str) -> Error {
        near_miss::unexpected(self.source, &self.token, expected)
    }
}

fn value_of(token: &Token<'_>) -> Value {
    Value { text: Arc::from(&*token.text), is_html: token.kind == Kind::Html }
}

impl Chain {
    /// Carries the statement out, and leaves the chain empty for the next.
    fn finish(&mut self, builder: &mut Builder<'_>, list: &AttributeList) -> Result<(), Error> {
        if self.links.len() == 1 {
            self.endpoints.iter().try_for_each(|end| builder.set_node_attributes(end.node, list, self.line))?;
        }
        for pair in self.links.windows(2) {
            let count = pair[0].len(builder.graph()).saturating_mul(pair[1].len(builder.graph()));
            builder.reserve_edges(count).map_err(|error| error.about("this statement", self.line))?;
            if count > 0 {
                let (tails, heads) = (self.members(&pair[0], builder.graph()), self.members(&pair[1], builder.graph()));
                for tail in tails.iter() {
                    heads.iter().try_for_each(|head| builder.edge(tail, head, list, self.line))?;
                }
            }
        }
        self.links.clear();
        self.endpoints.clear();
        Ok(())
    }

    fn members(&self, link: &Link, graph: &Graph) -> Cow<'_, [Endpoint]> {
        match link {
            Link::Nodes(range) => self.endpoints[range.clone()].into(),
            Link::Subgraph(subgraph) => {
                let nodes = &graph.subgraphs[*subgraph].nodes;
                let mut members: Vec<_> = nodes.iter().map(|&node| Endpoint { node, port: None }).collect();
                members.order_by_key(|member| member.node);
                members.into()
            }
        }
    }
}

impl Link {
    fn len(&self, graph: &Graph) -> usize {
        match self {
            Self::Nodes(range) => range.len(),
            Self::Subgraph(subgraph) => graph.subgraphs[*subgraph].nodes.len(),
        }
    }
}
