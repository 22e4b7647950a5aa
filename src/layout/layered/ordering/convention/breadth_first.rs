//! The first order of one cluster, or of what lies outside all of them.
//!
//! A breadth-first search starts from each source in turn, and vertices join their rows as it meets them. A column
//! joins all its rows at once. Inside a cluster the sources take turns as written, its own clusters first. Outside they
//! take turns as a depth-first search from the first node meets them: downwards first, then upwards, then sideways.

use std::collections::VecDeque;
use std::mem::replace;

use super::Rows;
use super::flats::Flats;
use super::proper::{ProperGraph, Vertex};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{DOWN, LEFT, RIGHT, Side, UP};
use crate::support::index::{Id, IdRange, IndexVec};
use crate::support::sorting::Sorting;

/// The rows of the scope, from its first on, as searches towards `side` fill them.
pub fn deal(
    proper: &ProperGraph,
    scope: Scope,
    roots: &[Vertex],
    side: Side,
    is_dealt: &mut IndexVec<Vertex, bool>,
) -> Rows {
    let top = proper.first_row(scope);
    let mut rows = vec![Vec::new(); if scope == ROOT { proper.height } else { proper.columns[scope].len() }];
    let sources = roots.iter().filter(|&&root| proper.neighbours[side.opposite()][root].is_empty());
    let mut queue = VecDeque::new();
    for &root in sources.chain(roots) {
        queue.push_back(root);
        while let Some(vertex) = queue.pop_front() {
            let together = proper.cluster(vertex).map_or(IdRange::only(vertex), |cluster| proper.columns[cluster]);
            if is_dealt[vertex] {
                continue;
            }
            for vertex in together.ids() {
                is_dealt[vertex] = true;
                rows[proper.vertices[vertex].row as usize - top].push(vertex);
                queue.extend(&proper.neighbours[side][vertex]);
            }
        }
    }
    if proper.is_flipped(scope) {
        rows.iter_mut().for_each(|row| row.reverse());
    }
    rows
}

pub fn cluster_roots(proper: &ProperGraph, cluster: Scope) -> Vec<Vertex> {
    let mut own = proper.members[cluster].to_vec();
    own.order_by_key(|&vertex| proper.cluster(vertex).is_none());
    // Versions of `dot` differ here. This follows the one that reads as written, from the top down.
    if proper.is_flipped(ROOT) {
        own.reverse();
    }
    own
}

/// The outermost vertices of each connected part.
pub fn parts(proper: &ProperGraph, flats: &Flats) -> Vec<Vec<Vertex>> {
    let mut seen = IndexVec::filled(false, proper.vertices.len());
    let (mut parts, mut pending) = (Vec::new(), Vec::new());
    for node in Vertex::all(proper.component.nodes.len()) {
        let mut part = Vec::new();
        pending.extend((!seen[node]).then(|| proper.lifted(node, |_| true)));
        while let Some(vertex) = pending.pop() {
            if !replace(&mut seen[vertex], true) {
                part.push(vertex);
                pending.extend([LEFT, RIGHT].into_iter().flat_map(|end| flats.joined(vertex, end).rev()));
                pending.extend([UP, DOWN].into_iter().flat_map(|side| proper.neighbours[side][vertex].iter().rev()));
            }
        }
        parts.extend((!part.is_empty()).then_some(part));
    }
    parts
}
