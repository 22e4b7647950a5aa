//! Makes a directed graph acyclic, by reversing the back edges of a depth-first search. Loops stay.

use rustc_hash::FxHashSet;

use super::search::{depth_first, successors};
use crate::graph::{Edge, Graph};

/// The attributes that name a place at one end, and so must stay with their node.
const ENDS: [[&str; 2]; 2] = [["tailport", "headport"], ["ltail", "lhead"]];

/// Returns how many edges were reversed. In a strict graph, one that then has a twin is dropped.
pub fn reverse_back_edges(graph: &mut Graph) -> usize {
    let arc = |edge: &Edge| [edge.tail.index(), edge.head.index()];
    let (count, mut clock) = (graph.nodes.len(), 0);
    let mut finish_times = vec![0; count];
    depth_first(&successors(count, graph.edges.iter().map(arc)), 0..count, |node, _| {
        clock += 1;
        finish_times[node] = clock;
    });
    let taken: FxHashSet<_> = graph.edges.iter().filter(|_| graph.strict).map(arc).collect();
    let mut reversed = 0;
    graph.edges.retain_mut(|edge| {
        if finish_times[edge.tail.index()] >= finish_times[edge.head.index()] {
            return true;
        }
        reversed += 1;
        reverse(edge);
        !taken.contains(&arc(edge))
    });
    reversed
}

fn reverse(edge: &mut Edge) {
    std::mem::swap(&mut edge.tail, &mut edge.head);
    for names in ENDS {
        let [at_tail, at_head] = names.map(|name| edge.attributes.get(name).cloned());
        if at_tail != at_head {
            edge.attributes.own.set(names[0].into(), at_head.unwrap_or_default());
            edge.attributes.own.set(names[1].into(), at_tail.unwrap_or_default());
        }
    }
}
