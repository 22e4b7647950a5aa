//! Graphs from the `graphviz-rust` crate. Its tree keeps names as they are written, quotes and all, so it is put back
//! into text and read as any other DOT.

use dot_structures::{Attribute, EdgeTy, GraphAttributes, Id, NodeId, Port, Stmt, Subgraph, Vertex};

use super::Graph;
use crate::diagnostics::Error;

/// Needs the `graphviz-rust` feature.
///
/// ```
/// let tree = graphviz_rust::parse(r#"digraph { a -> "b c" [color=red] }"#).unwrap();
/// let graph = ulayout::Graph::try_from(&tree)?;
/// assert!(graph.node_named("b c").is_some());
/// # Ok::<(), ulayout::Error>(())
/// ```
impl TryFrom<&dot_structures::Graph> for Graph {
    type Error = Error;

    fn try_from(tree: &dot_structures::Graph) -> Result<Self, Error> {
        let (keyword, edge_operator, id, strict, statements) = match tree {
            dot_structures::Graph::Graph { id, strict, stmts } => ("graph", "--", id, strict, stmts),
            dot_structures::Graph::DiGraph { id, strict, stmts } => ("digraph", "->", id, strict, stmts),
        };
        let mut printer = Printer { text: if *strict { "strict ".into() } else { String::new() }, edge_operator };
        printer.block(keyword, id, statements);
        printer.text.parse()
    }
}

struct Printer {
    text: String,
    edge_operator: &'static str,
}

impl Printer {
    fn word(&mut self, word: &str) {
        self.text.extend([word, " "]);
    }

    fn id(&mut self, id: &Id) {
        match id {
            Id::Html(text) | Id::Escaped(text) | Id::Plain(text) => self.word(text),
            Id::Anonymous(_) => {}
        }
    }

    fn block(&mut self, keyword: &str, id: &Id, statements: &[Stmt]) {
        self.word(keyword);
        self.id(id);
        self.word("{");
        for statement in statements {
            self.statement(statement);
            self.text.push_str(";\n");
        }
        self.word("}");
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Node(node) => {
                self.node(&node.id);
                self.attributes("", &node.attributes);
            }
            Stmt::Edge(edge) => {
                let ends: Vec<&Vertex> = match &edge.ty {
                    EdgeTy::Pair(tail, head) => vec![tail, head],
                    EdgeTy::Chain(ends) => ends.iter().collect(),
                };
                for (index, end) in ends.into_iter().enumerate() {
                    self.word(if index > 0 { self.edge_operator } else { "" });
                    match end {
                        Vertex::N(node) => self.node(node),
                        Vertex::S(Subgraph { id, stmts }) => self.block("subgraph", id, stmts),
                    }
                }
                self.attributes("", &edge.attributes);
            }
            Stmt::Subgraph(Subgraph { id, stmts }) => self.block("subgraph", id, stmts),
            Stmt::Attribute(attribute) => self.attributes("graph", std::slice::from_ref(attribute)),
            Stmt::GAttribute(GraphAttributes::Graph(attributes)) => self.attributes("graph", attributes),
            Stmt::GAttribute(GraphAttributes::Node(attributes)) => self.attributes("node", attributes),
            Stmt::GAttribute(GraphAttributes::Edge(attributes)) => self.attributes("edge", attributes),
        }
    }

    fn node(&mut self, NodeId(id, port): &NodeId) {
        self.id(id);
        if let Some(Port(name, compass)) = port {
            for name in name.iter() {
                self.word(":");
                self.id(name);
            }
            compass.iter().for_each(|compass| self.text.extend([":", compass, " "]));
        }
    }

    fn attributes(&mut self, keyword: &str, attributes: &[Attribute]) {
        self.text.extend([keyword, "["]);
        for Attribute(name, value) in attributes {
            self.id(name);
            self.word("=");
            self.id(value);
        }
        self.word("]");
    }
}
