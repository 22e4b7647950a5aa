//! Counts the labels of a graph before any is measured, so that too many are refused at little cost.
//!
//! The counts are lower bounds. What escapes and spans add to them is counted while the labels are measured.

use crate::diagnostics::Error;
use crate::diagram::escapes::count_line_ends;
use crate::diagram::tags::{Token, Tokens};
use crate::graph::{Graph, Object, Value};
use crate::ids::{EdgeId, NodeId};
use crate::limits::{self, Allowance};

pub fn check(graph: &Graph) -> Result<(), Error> {
    let blame = |object| move |error: Error| error.about(graph.describe(object), graph.line(object));
    let (mut bytes, mut total) = (Allowance::new(limits::TEXT_BYTES), 0);
    for (object, _, label) in labels(graph) {
        bytes.spend(label.text.len()).map_err(blame(object))?;
        total += label.text.len();
    }
    // A piece takes at least a byte.
    if total <= limits::LABEL_PIECES.most {
        return Ok(());
    }
    let mut pieces = Allowance::new(limits::LABEL_PIECES);
    labels(graph)
        .try_for_each(|(object, is_record, label)| pieces.spend(count(label, is_record)).map_err(blame(object)))
}

/// Each label that is drawn on a node or an edge, and whether it is a record.
fn labels(graph: &Graph) -> impl Iterator<Item = (Object, bool, &Value)> {
    let of_nodes = graph.nodes.iter().enumerate().flat_map(|(index, node)| {
        let shape = node.attributes.text("shape").unwrap_or_default().trim();
        let is = |name: &str| shape.eq_ignore_ascii_case(name);
        let main =
            node.attributes.get("label").filter(|_| !is("point")).map(|label| (is("record") || is("Mrecord"), label));
        let labels = main.into_iter().chain(node.attributes.get("xlabel").map(|label| (false, label)));
        labels.map(move |(is_record, label)| (Object::Node(NodeId::new(index)), is_record, label))
    });
    let of_edges = graph.edges.iter().enumerate().flat_map(|(index, edge)| {
        let labels =
            ["label", "xlabel", "headlabel", "taillabel"].into_iter().filter_map(|name| edge.attributes.get(name));
        labels.map(move |label| (Object::Edge(EdgeId::new(index)), false, label))
    });
    of_nodes.chain(of_edges)
}

fn count(label: &Value, is_record: bool) -> usize {
    let text = &*label.text;
    if label.is_html {
        Tokens::new(text).filter(|token| matches!(token, Token::Open(..))).count()
    } else if is_record {
        // A field counts, and so does its line.
        2 * (text.matches('|').count() - text.matches("\\|").count())
    } else {
        count_line_ends(text) + text.matches('\t').count()
    }
}

#[cfg(test)]
mod tests {
    use super::check;
    use crate::testing::graph;

    #[test]
    fn too_many_pieces_are_refused_before_any_is_measured() {
        for (shape, label) in [
            ("box", format!("\"{}\"", r"a\n".repeat(2100))),
            ("record", format!("\"{}\"", "a|".repeat(1100))),
            ("box", format!("<{}>", "<br/>".repeat(2100))),
        ] {
            let nodes = |count: u32| (0..count).map(|node| format!("{node};")).collect::<String>();
            let checked =
                |count| check(&graph(&format!("graph {{ node [shape={shape}, label={label}] {} }}", nodes(count))));
            assert!(checked(1000).unwrap_err().to_string().contains("lines, fields and cells"), "{shape}");
            assert_eq!(checked(10), Ok(()));
        }
    }
}
