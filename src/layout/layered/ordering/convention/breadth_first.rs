//! The first order of one cluster, or of what lies outside all of them.

use std::collections::VecDeque;
use std::mem::replace;

use super::proper::{ProperGraph, Vertex};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, Side};
use crate::support::index::{IdRange, IndexVec};
use crate::support::lists::Lists;

/// Puts the vertices of a scope into the rows as a search towards `side` meets them.
pub fn deal(proper: &mut ProperGraph, scope: Scope, side: Side) {
    let mut rows = std::mem::take(&mut proper.rows);
    let neighbours = |vertex: Vertex, side: Side| {
        let others = proper.around[side][vertex].iter().map(move |segment| segment.ends[side]);
        others.filter(|&other| proper.vertices[other].scope == scope)
    };
    let (mut seen, mut dealt) = (IndexVec::filled(false, proper.vertices.len()), vec![Vec::new(); rows.len()]);
    let (roots, mut queue) = (roots(proper, scope), VecDeque::new());
    for &root in roots.iter().filter(|&&vertex| neighbours(vertex, side.opposite()).next().is_none()).chain(&roots) {
        queue.push_back(root);
        while let Some(vertex) = queue.pop_front() {
            let together = proper.cluster(vertex).map_or(IdRange::only(vertex), |cluster| proper.columns[cluster]);
            for vertex in together.ids().filter(|&vertex| !replace(&mut seen[vertex], true)) {
                dealt[proper.vertices[vertex].level].push(vertex);
                queue.extend(neighbours(vertex, side));
            }
        }
    }
    if proper.sideways {
        dealt.iter_mut().for_each(|row| row.reverse());
    }
    if scope == ROOT {
        return proper.set_rows(dealt);
    }
    for marker in proper.columns[scope].ids() {
        let (level, after) = (proper.vertices[marker].level, proper.positions[marker] + 1);
        rows[level].splice(after..after, std::mem::take(&mut dealt[level]));
    }
    proper.set_rows(rows);
}

/// The vertices of a scope in the order in which searches start from them: in a cluster as written, with its own
/// clusters first, and otherwise as a depth-first search from the first node meets them.
fn roots(proper: &ProperGraph, scope: Scope) -> Vec<Vertex> {
    let own = proper.vertices.ids().filter(|&vertex| proper.vertices[vertex].scope == scope);
    if scope != ROOT {
        let mut own: Vec<Vertex> = own.collect();
        own.sort_by_key(|&vertex| proper.cluster(vertex).is_none());
        return own;
    }
    let pairs = proper.flats.iter().map(|flat| flat.ends);
    let both_ways = pairs.clone().map(|[left, right]| (left, right)).chain(pairs.map(|[left, right]| (right, left)));
    let beside = Lists::new(proper.vertices.len(), both_ways);
    let (mut seen, mut met) = (IndexVec::filled(false, proper.vertices.len()), Vec::new());
    let mut pending: Vec<Vertex> = own.rev().chain([proper.shown(Vertex::default())]).collect();
    while let Some(vertex) = pending.pop() {
        if !replace(&mut seen[vertex], true) {
            met.push(vertex);
            pending.extend(beside[vertex].iter().rev());
            for side in BOTH {
                pending.extend(proper.around[side][vertex].iter().rev().map(|segment| segment.ends[side]));
            }
        }
    }
    met
}

/// Sorts each row topologically by its flat edges, and otherwise leaves it as it is.
pub fn follow_flats(proper: &mut ProperGraph, scope: Scope) {
    let is_own = |vertex: &Vertex| proper.vertices[*vertex].scope == scope;
    let own = proper.flats.iter().filter(|flat| flat.ordered && flat.ends.iter().all(is_own));
    if own.clone().next().is_none() {
        return;
    }
    let [before, after] = BOTH.map(|side| {
        Lists::new(proper.vertices.len(), own.clone().map(|flat| (flat.ends[side.opposite()], flat.ends[side])))
    });
    let (mut seen, mut rows) = (IndexVec::filled(false, proper.vertices.len()), proper.rows.clone());
    for row in &mut rows {
        let mut places: Vec<&mut Vertex> = row.iter_mut().filter(|vertex| is_own(vertex)).collect();
        if !proper.sideways {
            places.reverse();
        }
        let (from_the_right, mut finished) = (places.iter().map(|vertex| **vertex), Vec::new());
        for root in from_the_right.clone().filter(|&vertex| before[vertex].is_empty()).chain(from_the_right) {
            let mut path = Vec::from_iter((!replace(&mut seen[root], true)).then_some(root));
            while let Some(&vertex) = path.last() {
                match after[vertex].iter().find(|&&next| !replace(&mut seen[next], true)) {
                    Some(&next) => path.push(next),
                    None => finished.extend(path.pop()),
                }
            }
        }
        places.into_iter().zip(finished).for_each(|(place, vertex)| *place = vertex);
    }
    proper.set_rows(rows);
}
