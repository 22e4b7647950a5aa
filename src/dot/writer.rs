//! Graphs to DOT, laid out on the page as Graphviz does it, since programs search that text.

use std::io::{self, Write};
use std::ops::Range;

use super::lexer::{Keyword, number_length, word_length};
use crate::graph::{AttributeList, Attributes, Graph, Object, ROOT, Subgraph, SubgraphId, Value, merge};
use crate::ids::{EdgeId, NodeId};
use crate::support::sorting::Sorting;

/// Computed attributes of one object, which take the place of any written under the same names.
#[derive(Debug, Default)]
pub struct Additions {
    text: String,
    entries: Vec<(&'static str, Range<usize>)>,
}

impl Additions {
    /// An empty value unsets the attribute.
    pub fn add(&mut self, name: &'static str, write_value: impl FnOnce(&mut String)) {
        let start = self.text.len();
        write_value(&mut self.text);
        match self.entries.binary_search_by_key(&name, |entry| entry.0) {
            Ok(index) => self.entries[index].1 = start..self.text.len(),
            Err(index) => self.entries.insert(index, (name, start..self.text.len())),
        }
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.entries.clear();
    }

    /// The written and the computed attributes together, by name.
    pub fn over<'a>(&'a self, written: &'a Attributes) -> impl Iterator<Item = (&'a str, Id<'a>)> {
        let computed = self.entries.iter().map(|(name, range)| (*name, Id::plain(&self.text[range.clone()])));
        merge(written.iter().map(|(name, value)| (name, value.into())), computed)
    }
}

/// A name or a value, ready to be written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Id<'a> {
    pub text: &'a str,
    pub is_html: bool,
}

impl<'a> From<&'a Value> for Id<'a> {
    fn from(value: &'a Value) -> Self {
        Self { text: &value.text, is_html: value.is_html }
    }
}

impl<'a> Id<'a> {
    pub fn plain(text: &'a str) -> Self {
        Self { text, is_html: false }
    }

    /// Appends the text, in quotes unless it is a bare word or a numeral.
    pub fn push_to(self, out: &mut String) {
        let text = self.text;
        let is_word = word_length(text) == text.len() && text.starts_with(|c: char| c.is_alphabetic() || c == '_');
        if self.is_html {
            out.extend(["<", text, ">"]);
        } else if is_word && Keyword::from_word(text).is_none() || !text.is_empty() && number_length(text) == text.len()
        {
            out.push_str(text);
        } else {
            push_quoted(out, text);
        }
    }
}

/// Graphviz 2 cannot read more than 16 KiB of a string without a break, so longer ones go on on the next line.
const LONGEST_LINE: usize = 8000;

fn push_quoted(out: &mut String, text: &str) {
    out.push('"');
    if text.len() > LONGEST_LINE || text.bytes().any(|byte| byte == b'"' || byte == b'\\') {
        // DOT cannot spell a lone backslash before a quote or a line end. Doubled, it is drawn the same.
        let (mut lone_backslash, mut line_start) = (false, out.len());
        for character in text.chars() {
            if out.len() - line_start > LONGEST_LINE && !lone_backslash {
                out.push_str("\\\n");
                line_start = out.len();
            }
            if lone_backslash && matches!(character, '"' | '\n') {
                out.push('\\');
            }
            if character == '"' {
                out.push('\\');
            }
            out.push(character);
            lone_backslash = character == '\\' && !lone_backslash;
        }
        out.extend(lone_backslash.then_some('\\'));
    } else {
        out.push_str(text);
    }
    out.push('"');
}

/// Writes `graph`, with whatever `annotate` adds to each of its objects.
pub fn write(graph: &Graph, annotate: &dyn Fn(Object, &mut Additions), out: &mut dyn Write) -> io::Result<()> {
    write_as(Manner::Full, graph, annotate, out)
}

/// Writes `graph` as the filters do: without the default label, and without nodes that the edges name in order anyway.
pub fn write_terse(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    write_as(Manner::Terse, graph, &|_, _| {}, out)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Full,
    Terse,
}

fn write_as(
    manner: Manner,
    graph: &Graph,
    annotate: &dyn Fn(Object, &mut Additions),
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut edges = vec![Vec::new(); graph.subgraphs.len()];
    let is_needed: Vec<bool> = graph.subgraphs.iter().map(|subgraph| !only_groups_edge_ends(subgraph)).collect();
    for (index, edge) in graph.edges.iter().enumerate() {
        let home = graph.lineage(edge.written_in).find(|&id| is_needed[id]).unwrap_or(ROOT);
        edges[home].push(EdgeId::new(index));
    }
    let last_mention = vec![0; graph.nodes.len()];
    let (text, additions) = (String::new(), Additions::default());
    let mut writer = Writer { manner, graph, annotate, out, text, additions, last_mention, opened: 0 };
    let mut open = vec![writer.open(ROOT, &Scope::default(), 0)];
    while let Some(scope) = open.last_mut() {
        if let Some(&child) = graph.subgraphs[scope.subgraph].children.get(scope.children_written) {
            scope.children_written += 1;
            let inner = is_needed[child].then(|| writer.open(child, scope, scope.depth + 1));
            open.extend(inner);
        } else {
            writer.close(scope, &edges[scope.subgraph])?;
            open.pop();
        }
    }
    writer.out.write_all(writer.text.as_bytes())
}

/// Such as the braces in `a -> { b c }`, which are left out.
fn only_groups_edge_ends(subgraph: &Subgraph) -> bool {
    let Subgraph { name, children, attributes, node_defaults, edge_defaults, .. } = subgraph;
    name.is_none()
        && children.is_empty()
        && [&attributes.own, node_defaults, edge_defaults].iter().all(|list| list.is_empty())
        && ["rank", "cluster", "ordering"].iter().all(|inherited| attributes.text(inherited).is_none())
}

/// A subgraph being written, and the defaults that a reader will have in force in it.
#[derive(Default)]
struct Scope {
    subgraph: SubgraphId,
    depth: usize,
    /// Counts the subgraphs opened so far, this one included.
    serial: usize,
    children_written: usize,
    graph_defaults: AttributeList,
    node_defaults: AttributeList,
    edge_defaults: AttributeList,
}

struct Writer<'a> {
    manner: Manner,
    graph: &'a Graph,
    annotate: &'a dyn Fn(Object, &mut Additions),
    out: &'a mut dyn Write,
    text: String,
    additions: Additions,
    /// For each node, the `Scope::serial` of the last subgraph that named it; 0 before the first.
    last_mention: Vec<usize>,
    opened: usize,
}

const FLUSH_AT: usize = 1 << 16;

impl Writer<'_> {
    fn open(&mut self, id: SubgraphId, outer: &Scope, depth: usize) -> Scope {
        let subgraph = &self.graph.subgraphs[id];
        indent(&mut self.text, depth);
        if id == ROOT {
            self.text.push_str(if self.graph.strict { "strict " } else { "" });
            self.text.push_str(if self.graph.directed { "digraph " } else { "graph " });
        } else {
            // The keyword is optional without a name, but some parsers need it.
            self.text.push_str("subgraph ");
        }
        if let Some(name) = &subgraph.name {
            Id::from(name).push_to(&mut self.text);
            self.text.push(' ');
        }
        self.text.push_str("{\n");
        self.opened += 1;
        let mut scope = Scope { subgraph: id, depth, serial: self.opened, ..Scope::default() };

        self.annotate(Object::Subgraph(id));
        let attributes = changes(&outer.graph_defaults, self.additions.over(&subgraph.attributes));
        push_defaults(&mut self.text, "graph", attributes, depth + 1);
        scope.graph_defaults = subgraph.attributes.flattened();
        for (keyword, own, outer, inner) in [
            ("node", &subgraph.node_defaults, &outer.node_defaults, &mut scope.node_defaults),
            ("edge", &subgraph.edge_defaults, &outer.edge_defaults, &mut scope.edge_defaults),
        ] {
            let is_terse = self.manner == Manner::Terse && id == ROOT && keyword == "node";
            let stated = own.iter().map(|(name, value)| (name, value.into()));
            let stated = stated.filter(|&entry| !is_terse || entry != ("label", Id::plain(r"\N")));
            push_defaults(&mut self.text, keyword, stated, depth + 1);
            inner.clone_from(outer);
            inner.update(own);
        }
        scope
    }

    fn close(&mut self, scope: &Scope, edges: &[EdgeId]) -> io::Result<()> {
        let mut nodes = self.graph.subgraphs[scope.subgraph].nodes.clone();
        nodes.order();
        if scope.subgraph == ROOT {
            nodes.extend((0..self.graph.nodes.len()).map(NodeId::new));
        }
        if self.manner == Manner::Terse && scope.subgraph == ROOT {
            self.drop_implied(&mut nodes, scope, edges);
        }
        for node in nodes {
            if self.last_mention[node.index()] < scope.serial {
                self.node(node, scope)?;
            }
        }
        edges.iter().try_for_each(|&edge| self.edge(edge, scope))?;
        indent(&mut self.text, scope.depth);
        self.text.push_str("}\n");
        Ok(())
    }

    /// Drops the last of `nodes`, as far as they have no attributes and `edges` bring them up in the same order.
    fn drop_implied(&self, nodes: &mut Vec<NodeId>, scope: &Scope, edges: &[EdgeId]) {
        nodes.retain(|node| self.last_mention[node.index()] < scope.serial);
        let mut first_mention = vec![usize::MAX; self.graph.nodes.len()];
        let ends = edges.iter().map(|&edge| self.graph.edge(edge)).flat_map(|edge| [edge.tail, edge.head]);
        for (place, end) in ends.enumerate() {
            first_mention[end.index()] = first_mention[end.index()].min(place);
        }
        let is_plain = |node: NodeId| {
            let attributes = self.graph.node(node).attributes.iter().map(|(name, value)| (name, value.into()));
            changes(&scope.node_defaults, attributes).next().is_none()
        };
        let mut next = usize::MAX;
        while let Some(node) = nodes.pop_if(|node| first_mention[node.index()] < next && is_plain(*node)) {
            next = first_mention[node.index()];
        }
    }

    fn node(&mut self, id: NodeId, scope: &Scope) -> io::Result<()> {
        let node = self.graph.node(id);
        indent(&mut self.text, scope.depth + 1);
        Id::from(&node.name).push_to(&mut self.text);
        if std::mem::replace(&mut self.last_mention[id.index()], scope.serial) == 0 {
            self.annotate(Object::Node(id));
            let attributes = changes(&scope.node_defaults, self.additions.over(&node.attributes));
            push_list(&mut self.text, "\t[", attributes, scope.depth + 2);
        }
        self.end_statement()
    }

    fn edge(&mut self, id: EdgeId, scope: &Scope) -> io::Result<()> {
        let edge = self.graph.edge(id);
        let port = |name| edge.attributes.text(name).filter(|_| matches!(name, "tailport" | "headport"));
        indent(&mut self.text, scope.depth + 1);
        push_endpoint(&mut self.text, &self.graph.node(edge.tail).name, port("tailport"));
        self.text.extend([" ", self.graph.edge_operator(), " "]);
        push_endpoint(&mut self.text, &self.graph.node(edge.head).name, port("headport"));
        self.annotate(Object::Edge(id));
        let attributes = changes(&scope.edge_defaults, self.additions.over(&edge.attributes));
        push_list(&mut self.text, "\t[", attributes.filter(|&(name, _)| port(name).is_none()), scope.depth + 2);
        self.end_statement()
    }

    fn annotate(&mut self, owner: Object) {
        self.additions.clear();
        (self.annotate)(owner, &mut self.additions);
    }

    fn end_statement(&mut self) -> io::Result<()> {
        self.text.push_str(";\n");
        if self.text.len() > FLUSH_AT {
            self.out.write_all(self.text.as_bytes())?;
            self.text.clear();
        }
        Ok(())
    }
}

/// What must be written to get from `defaults` to `wanted`.
fn changes<'a>(
    defaults: &'a AttributeList,
    wanted: impl Iterator<Item = (&'a str, Id<'a>)>,
) -> impl Iterator<Item = (&'a str, Id<'a>)> {
    let unset = defaults.iter().map(|(name, _)| (name, Id::default()));
    merge(unset, wanted).filter(|&(name, value)| defaults.get(name).map(Id::from).unwrap_or_default() != value)
}

pub fn push_endpoint(out: &mut String, node: &Value, port: Option<&str>) {
    Id::from(node).push_to(out);
    for part in port.into_iter().flat_map(|port| port.splitn(2, ':')) {
        out.push(':');
        Id::plain(part).push_to(out);
    }
}

fn push_defaults<'a>(out: &mut String, keyword: &str, list: impl Iterator<Item = (&'a str, Id<'a>)>, depth: usize) {
    let attributes: Vec<_> = list.collect();
    if attributes.is_empty() {
        return;
    }
    indent(out, depth);
    out.push_str(keyword);
    push_list(out, " [", attributes.iter().copied(), depth + 1);
    if attributes.len() > 1 {
        out.pop();
        out.push('\n');
        indent(out, depth);
        out.push(']');
    }
    out.push_str(";\n");
}

fn push_list<'a>(out: &mut String, opening: &str, list: impl Iterator<Item = (&'a str, Id<'a>)>, depth: usize) {
    let mut is_open = false;
    for (name, value) in list {
        if std::mem::replace(&mut is_open, true) {
            out.push_str(",\n");
            indent(out, depth);
        } else {
            out.push_str(opening);
        }
        Id::plain(name).push_to(out);
        out.push('=');
        // Whatever the input was, the output is UTF-8.
        if name == "charset" && !value.text.is_empty() { Id::plain("UTF-8") } else { value }.push_to(out);
    }
    out.extend(is_open.then_some(']'));
}

fn indent(out: &mut String, depth: usize) {
    out.extend(std::iter::repeat_n('\t', depth));
}
