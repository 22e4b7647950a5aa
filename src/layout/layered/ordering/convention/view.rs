//! The rows of the proper graph while some of its clusters are closed, and the part of them that may move.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Rows;
use super::proper::{MOST_WEIGHT, Port, ProperGraph, RIGID_WEIGHT, Segment, Vertex};
use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::layered::ordering::strip::{self, Key};
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, PerSide, UP};
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// A segment, seen from one of its ends.
#[derive(Clone, Copy)]
pub struct Stub {
    pub other: Vertex,
    pub weight: u32,
    /// At the other end.
    pub port: Port,
    pub own_offset: i8,
}

pub struct View<'a> {
    pub proper: &'a ProperGraph<'a>,
    is_open: IndexVec<Scope, bool>,
    /// Above and below each vertex that is shown. Segments without weight are left out.
    pub stubs: PerSide<Lists<Stub, Vertex>>,
    pub has_ports: bool,
    pub rows: Rows,
    pub positions: IndexVec<Vertex, u32>,
    /// The stretch of each row that may move.
    pub stretches: Vec<Range<usize>>,
    /// All clusters are open, and each vertex may move within its own.
    pub is_last_stage: bool,
}

impl<'a> View<'a> {
    pub fn new(proper: &'a ProperGraph) -> Self {
        Self {
            proper,
            is_open: IndexVec::filled(false, proper.columns.len()),
            stubs: Default::default(),
            has_ports: proper.segments.iter().flat_map(|segment| segment.ports).any(|port| port.offset != 0),
            rows: Vec::new(),
            positions: IndexVec::filled(0, proper.vertices.len()),
            stretches: Vec::new(),
            is_last_stage: false,
        }
    }

    pub fn open(&mut self, scope: Scope) {
        self.is_open[scope] = true;
    }

    /// Lists the segments between the vertices that are shown. Those between the same two columns become one.
    pub fn connect(&mut self) {
        let (proper, nesting) = (self.proper, &self.proper.component.graph.nesting);
        let shown =
            nesting.clusters().filter(|&cluster| !self.is_open[cluster] && self.is_open[nesting.parent(cluster)]);
        let column = |lower: Vertex| Segment {
            ends: [lower.previous(), lower],
            ports: Default::default(),
            weight: RIGID_WEIGHT,
        };
        let mut segments: Vec<Segment> =
            shown.flat_map(|cluster| proper.columns[cluster].ids().skip(1)).map(column).collect();
        let mut merged = FxHashMap::default();
        for segment in proper.segments.iter().filter(|segment| segment.weight > 0) {
            let ends = segment.ends.map(|end| proper.lifted(end, |cluster| !self.is_open[cluster]));
            if ends == segment.ends {
                segments.push(*segment);
            } else if proper.cluster(ends[UP]) != proper.cluster(ends[DOWN]) {
                let ports =
                    BOTH.map(|end| if ends[end] == segment.ends[end] { segment.ports[end] } else { Port::default() });
                let number = *merged.entry(ends).or_insert(segments.len());
                match segments.get_mut(number) {
                    Some(first) => first.weight = MOST_WEIGHT.min(first.weight + segment.weight),
                    None => segments.push(Segment { ends, ports, ..*segment }),
                }
            }
        }
        self.stubs = BOTH.map(|side| {
            let stub = |&Segment { ends, ports, weight }: &Segment| {
                let own_offset = ports[side.opposite()].offset;
                (ends[side.opposite()], Stub { other: ends[side], weight, port: ports[side], own_offset })
            };
            Lists::new(proper.vertices.len(), segments.iter().map(stub))
        });
    }

    /// Shows outermost vertices only, all of which may move.
    pub fn show_part(&mut self, rows: Rows) {
        self.stretches = rows.iter().map(|row| 0..row.len()).collect();
        self.rows = rows;
        self.renumber();
    }

    /// Shows what the open clusters hold. Only that of the `movable` one may move, or with none, everything.
    pub fn show(&mut self, contents: &IndexVec<Scope, Rows>, movable: Option<Scope>) {
        let proper = self.proper;
        let mut open = Vec::new();
        for (number, (row, stretch)) in self.rows.iter_mut().zip(&mut self.stretches).enumerate() {
            row.clear();
            *stretch = 0..0;
            open.push(contents[ROOT][number].iter());
            while let Some(rest) = open.last_mut() {
                match rest.next().map(|&vertex| (vertex, proper.cluster(vertex))) {
                    Some((_, Some(cluster))) if self.is_open[cluster] => {
                        let own = &contents[cluster][number - proper.first_row(cluster)];
                        if movable == Some(cluster) {
                            *stretch = row.len()..row.len() + own.len();
                        }
                        open.push(own.iter());
                    }
                    Some((vertex, _)) => row.push(vertex),
                    None => _ = open.pop(),
                }
            }
            if movable.is_none() {
                *stretch = 0..row.len();
            }
        }
        self.is_last_stage = movable.is_none();
        self.renumber();
    }

    pub fn renumber(&mut self) {
        for (&vertex, position) in self.rows.iter().flat_map(|row| row.iter().zip(0..)) {
            self.positions[vertex] = position;
        }
    }

    pub fn movable(&self, row: usize) -> &[Vertex] {
        &self.rows[row][self.stretches[row].clone()]
    }

    /// Gives the nodes and dummies of each cluster their present order. Its clusters keep their places.
    pub fn copy_into(&self, contents: &mut IndexVec<Scope, Rows>) {
        let is_shown = |vertex: &Vertex| self.proper.cluster(*vertex).is_none();
        for row in contents.iter_mut().flatten() {
            let mut shown: Vec<Vertex> = row.iter().copied().filter(is_shown).collect();
            shown.order_by_key(|&vertex| self.positions[vertex]);
            row.iter_mut().filter(|vertex| is_shown(vertex)).zip(shown).for_each(|(place, vertex)| *place = vertex);
        }
    }

    /// Where the stub ends, in one number that sorts along the row.
    #[inline]
    pub fn key(&self, stub: &Stub) -> Key {
        key(self.positions[stub.other], stub.port.offset)
    }

    pub fn exchange(&mut self, row: usize, left: usize, right: usize) {
        self.rows[row].swap(left, right);
        for position in [left, right] {
            self.positions[self.rows[row][position]] = position as u32;
        }
    }
}

#[inline]
pub fn key(position: u32, offset: i8) -> Key {
    strip::key(position as usize, CENTRE_PORT.wrapping_add_signed(offset.into()))
}
