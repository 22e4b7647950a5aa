//! What edges within a row ask of `dot`'s order.
//!
//! - A search along them, from each vertex of the first order in turn, turns round those that close a cycle.
//! - The row is then laid anew from the end where heads belong. A vertex without such edges keeps its turn. Where a chain
//!   begins, all that it leads to is laid first.
//! - From then on the ends of an edge with weight do not trade places.

use std::mem::replace;

use super::Rows;
use super::proper::{Flat, ProperGraph, Vertex};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{LEFT, RIGHT, Side};
use crate::support::index::IndexVec;
use crate::support::lists::Lists;

pub struct Flats<'a> {
    proper: &'a ProperGraph<'a>,
    all: Vec<Flat>,
    /// The numbers of those at each vertex.
    incident: Lists<usize, Vertex>,
    /// Whether each keeps its ends in order.
    binds: Vec<bool>,
    visits: IndexVec<Vertex, Visit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Unseen,
    Open,
    Closed,
}

impl<'a> Flats<'a> {
    pub fn new(proper: &'a ProperGraph) -> Self {
        let all = proper.flats.clone();
        let count = if all.is_empty() { 0 } else { proper.vertices.len() };
        let ends = all.iter().enumerate().flat_map(|(number, flat)| flat.ends.map(|end| (end, number)));
        let (incident, binds) = (Lists::new(count, ends), vec![false; all.len()]);
        Self { proper, all, incident, binds, visits: IndexVec::filled(Visit::Unseen, count) }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The numbers of those that have their other end, the tail on the `LEFT` or the head on the `RIGHT`, at `end`.
    fn towards(&self, vertex: Vertex, end: Side) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let own = if self.is_empty() { &[] } else { &self.incident[vertex] };
        own.iter().copied().filter(move |&number| self.all[number].ends[end.opposite()] == vertex)
    }

    /// The other ends of the edges at the vertex.
    pub fn joined(&self, vertex: Vertex, end: Side) -> impl DoubleEndedIterator<Item = Vertex> {
        self.towards(vertex, end)
            .filter(|&number| self.all[number].is_edge)
            .map(move |number| self.all[number].ends[end])
    }

    /// Whether `left` must stay left of `right`.
    #[inline]
    pub fn forbid_exchange(&self, left: Vertex, right: Vertex) -> bool {
        if self.is_empty() {
            return false;
        }
        let [tail, head] =
            if self.proper.is_flipped(self.proper.vertices[left].scope) { [right, left] } else { [left, right] };
        self.towards(tail, RIGHT).any(|number| self.binds[number] && self.all[number].ends[RIGHT] == head)
    }

    /// In its last stage `dot` no longer minds those inside clusters.
    pub fn free_clusters(&mut self) {
        for (binds, flat) in self.binds.iter_mut().zip(&self.all) {
            *binds &= self.proper.vertices[flat.ends[LEFT]].scope == ROOT;
        }
    }

    pub fn break_cycles(&mut self, rows: &Rows) {
        for row in rows.iter().filter(|_| !self.proper.flats.is_empty()) {
            let mut closing = Vec::new();
            row.iter().for_each(|&root| self.search(root, &mut Vec::new(), &mut closing));
            row.iter().for_each(|&vertex| self.visits[vertex] = Visit::Unseen);
            for number in closing {
                self.all[number].ends.reverse();
            }
            for &number in row.iter().flat_map(|&vertex| &self.incident[vertex]) {
                self.binds[number] = self.all[number].has_weight;
            }
        }
    }

    pub fn follow(&mut self, scope: Scope, rows: &mut Rows) {
        let is_flipped = self.proper.is_flipped(scope);
        for row in rows.iter_mut().filter(|_| !self.proper.flats.is_empty()) {
            if !is_flipped {
                row.reverse();
            }
            let mut laid = Vec::with_capacity(row.len());
            for &vertex in row.iter() {
                if !self.towards(vertex, LEFT).any(|number| self.all[number].has_weight) {
                    self.search(vertex, &mut laid, &mut Vec::new());
                }
            }
            row.iter().for_each(|&vertex| self.visits[vertex] = Visit::Unseen);
            self.point_along(&laid);
            if !is_flipped {
                laid.reverse();
            }
            *row = laid;
        }
    }

    /// Turns the edges without weight the way of the others. `laid` has heads before tails.
    fn point_along(&mut self, laid: &[Vertex]) {
        for &vertex in laid {
            self.visits[vertex] = Visit::Closed;
            for &number in &self.incident[vertex] {
                if self.visits[self.all[number].ends[RIGHT]] == Visit::Unseen {
                    self.all[number].ends.reverse();
                }
            }
        }
        laid.iter().for_each(|&vertex| self.visits[vertex] = Visit::Unseen);
    }

    /// Depth first along the edges with weight. Lists the vertices as it finishes them, and the edges that close a cycle.
    fn search(&mut self, root: Vertex, finished: &mut Vec<Vertex>, closing: &mut Vec<usize>) {
        if self.visits[root] != Visit::Unseen {
            return;
        }
        self.visits[root] = Visit::Open;
        let mut path = vec![(root, 0)];
        while let Some((vertex, next)) = path.last_mut() {
            let Some(&number) = self.incident[*vertex].get(replace(next, *next + 1)) else {
                self.visits[*vertex] = Visit::Closed;
                finished.push(*vertex);
                path.pop();
                continue;
            };
            let Flat { ends: [tail, head], has_weight, .. } = self.all[number];
            match self.visits[head] {
                _ if tail != *vertex || !has_weight => {}
                Visit::Open => closing.push(number),
                Visit::Closed => {}
                Visit::Unseen => {
                    self.visits[head] = Visit::Open;
                    path.push((head, 0));
                }
            }
        }
    }
}
