//! Makes a wide drawing narrower: leaves go to several levels, and lone nodes form invisible chains.

use crate::graph::{Attributes, Edge, Graph, ROOT};
use crate::ids::NodeId;

#[derive(Clone, Copy, Debug, Default)]
pub struct Unflatten {
    /// The edges of a node's leaves get a `minlen` from 1 to this, in turn; 0 leaves them alone.
    pub stagger: usize,
    /// So do its edges to nodes with one edge in and one out.
    pub fans: bool,
    /// The most edges in a chain of lone nodes.
    pub chain: usize,
}

impl Unflatten {
    pub fn apply(self, graph: &mut Graph) {
        // Into each node, and out of it.
        let mut degrees = vec![[0_usize; 2]; graph.nodes.len()];
        for edge in &graph.edges {
            degrees[edge.head.index()][0] += usize::from(edge.head != edge.tail);
            degrees[edge.tail.index()][1] += 1;
        }
        if self.stagger > 0 {
            self.stagger_leaves(graph, &degrees);
        }
        let lone: Vec<NodeId> = (0..degrees.len()).filter(|&node| degrees[node] == [0, 0]).map(NodeId::new).collect();
        let mut attributes = Attributes { inherited: graph.root().edge_defaults.clone(), ..Attributes::default() };
        attributes.own.set("style".into(), "invis".into());
        for pair in lone.chunks(self.chain.saturating_add(1)).flat_map(|chain| chain.windows(2)) {
            graph.edges.push(Edge {
                tail: pair[0],
                head: pair[1],
                attributes: attributes.clone(),
                written_in: ROOT,
                line: 0,
            });
        }
    }

    fn stagger_leaves(self, graph: &mut Graph, degrees: &[[usize; 2]]) {
        let is_leaf = |node: usize| degrees[node][0] + degrees[node][1] == 1;
        // The leaves met so far before each node, and after it.
        let mut counts = vec![[0; 2]; degrees.len()];
        for edge in &mut graph.edges {
            let (tail, head) = (edge.tail.index(), edge.head.index());
            let count = match (is_leaf(tail), is_leaf(head) || self.fans && degrees[head] == [1, 1]) {
                (true, _) if !is_leaf(head) => &mut counts[head][0],
                (false, true) if tail != head => &mut counts[tail][1],
                _ => continue,
            };
            if edge.attributes.text("minlen").is_none() {
                edge.attributes.own.set("minlen".into(), (*count % self.stagger + 1).to_string().as_str().into());
            }
            *count += 1;
        }
    }
}
