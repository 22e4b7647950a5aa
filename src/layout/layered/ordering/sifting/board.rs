//! An order that keeps the segments of its strips up to date while things move in it.

use std::ops::{Range, RangeInclusive};

use super::piece::Piece;
use crate::layout::edges::ports::{CENTRE_PORT, PORT_RANGE};
use crate::layout::layered::graph::levels::{Item, LevelGraph, LinkId, Order};
use crate::layout::layered::ordering::cost::{Score, Scorer};
use crate::layout::layered::ordering::crossings::slot_clusters;
use crate::layout::layered::ordering::strip::{self, Key, Segment};
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::IndexVec;

/// The items of a row that a move looks at on either side of all that it concerns. More finds longer jumps, and is slower.
const MARGIN: usize = 12;

/// Where an item goes: before the item that is now at `slot`.
#[derive(Clone, Copy)]
pub struct Stop {
    pub level: usize,
    pub slot: usize,
    pub item: Item,
    pub x: f32,
}

pub struct Board<'a> {
    pub graph: &'a LevelGraph,
    pub order: Order,
    /// Holds the strips, and the x of each item.
    pub scorer: Scorer<'a>,
    /// Of each node in its row. Those of other items are of no lasting use.
    pub positions: IndexVec<Item, u32>,
    /// The cluster around each slot of each row. Empty without clusters.
    pub scopes: Vec<Vec<Scope>>,
    /// The width of each row, and the nodes in it.
    pub widths: Vec<f32>,
    pub residents: Vec<u32>,
    /// The items of the piece that is moving. They stay in their rows until it has a new place, but count for nothing.
    pub is_lifted: IndexVec<Item, bool>,
    /// The new position of each item of the last two rows that were rebuilt.
    renumbered: PerSide<Vec<u32>>,
    /// Where each lifted link left the last such row.
    leaves: IndexVec<LinkId, Key>,
    spare_row: (Vec<Item>, Vec<f32>),
}

impl<'a> Board<'a> {
    pub fn new(mut scorer: Scorer<'a>, order: Order) -> (Self, Score) {
        let (graph, score, height) = (scorer.graph, scorer.score(&order), order.rows.len());
        let mut board = Self {
            graph,
            order,
            scorer,
            positions: IndexVec::filled(0, graph.items()),
            scopes: vec![Vec::new(); if graph.nesting.is_flat() { 0 } else { height }],
            widths: vec![0.0; height],
            residents: vec![0; height],
            is_lifted: IndexVec::filled(false, graph.items()),
            renumbered: Default::default(),
            leaves: IndexVec::filled(0, graph.links.len()),
            spare_row: Default::default(),
        };
        (0..height).for_each(|level| board.take_stock(level));
        (board, score)
    }

    fn take_stock(&mut self, level: usize) {
        let (graph, row) = (self.graph, &self.order.rows[level]);
        let (mut width, mut residents) = (0.0, 0);
        for (&item, position) in row.iter().zip(0..) {
            self.positions[item] = position;
            width += graph.width(item);
            residents += u32::from(graph.node_of(item).is_some());
        }
        (self.widths[level], self.residents[level]) = (width, residents);
        if let Some(scopes) = self.scopes.get_mut(level) {
            scopes.clear();
            scopes.extend(slot_clusters(graph, row));
        }
    }

    /// Where a link meets its node.
    #[inline]
    pub fn end_key(&self, link: LinkId, end: Side) -> Key {
        let node = self.graph.links[link].ends[end];
        strip::key(self.positions[node.into()] as usize, self.order.ports[link][end])
    }

    #[inline]
    pub fn end_level(&self, link: LinkId, end: Side) -> usize {
        self.order.levels[self.graph.links[link].ends[end]]
    }

    #[inline]
    pub fn end_x(&self, link: LinkId, end: Side) -> f32 {
        self.scorer.geometry.x_at(self.graph, &self.order, self.end_level(link, end), self.end_key(link, end))
    }

    pub fn x(&self, level: usize) -> &[f32] {
        &self.scorer.geometry.x[level]
    }

    /// The positions of a row from somewhat left of an extent to somewhat right of it.
    #[inline]
    pub fn window(&self, level: usize, extent: PerSide<f32>) -> Range<usize> {
        let x = self.x(level);
        if x.len() <= 2 * MARGIN {
            return 0..x.len();
        }
        let [first, last] = [x.partition_point(|&x| x < extent[LEFT]), x.partition_point(|&x| x <= extent[RIGHT])];
        first.saturating_sub(MARGIN)..x.len().min(last + MARGIN)
    }

    /// Appends the segments of a strip that are not lifted, as they run towards `side` from one window to the next. The
    /// first and last item of a window stand for all that lie beyond. Only towards `DOWN` are they in order.
    #[inline]
    pub fn cut_out(&self, strip: usize, side: Side, windows: PerSide<&Range<usize>>, segments: &mut Vec<Segment>) {
        let bounds = windows.map(|window| [window.start, window.end].map(|position| strip::key(position, 0)));
        let within =
            |key: Key, end: Side| key.min(bounds[end][RIGHT].wrapping_sub(1)).saturating_sub(bounds[end][LEFT]);
        let is_beyond = |segment: &Segment| {
            let is_left = segment.near < bounds[UP][LEFT] && segment.far < bounds[DOWN][LEFT];
            is_left | (segment.near >= bounds[UP][RIGHT] && segment.far >= bounds[DOWN][RIGHT])
        };
        let all = self.scorer.counter.strips[strip].iter();
        segments.extend(all.filter(|segment| !is_beyond(segment) && !self.is_lifted[segment.item]).map(|segment| {
            let ends = [within(segment.near, UP), within(segment.far, DOWN)];
            Segment { near: ends[side.opposite()], far: ends[side], ..*segment }
        }));
    }

    pub fn lift(&mut self, piece: &Piece, is_lifted: bool) {
        let links = piece.links.iter().flatten().map(|&link| self.graph.link_item(link));
        links.chain(piece.items.iter().copied()).for_each(|item| self.is_lifted[item] = is_lifted);
    }

    /// Whether the stops, which go row by row from left to right, leave every item where it is.
    pub fn is_at(&self, stops: &[Stop]) -> bool {
        let mut last = None;
        stops.iter().all(|&Stop { level, slot, item, .. }| {
            let row = &self.order.rows[level];
            let position = [slot.wrapping_sub(1), slot].into_iter().find(|&position| row.get(position) == Some(&item));
            position.is_some() && last.replace((level, position)) < Some((level, position))
        })
    }

    /// Takes the lifted items out of the given rows, and puts them at the stops. The levels must be the new ones.
    pub fn put(&mut self, piece: &Piece, rows: RangeInclusive<usize>, mut stops: &[Stop]) {
        for level in rows.start().saturating_sub(1)..self.order.rows.len().min(rows.end() + 2) {
            let own = stops.split_off(..stops.partition_point(|stop| stop.level == level)).unwrap_or_default();
            self.renumbered.swap(0, 1);
            if rows.contains(&level) {
                self.rebuild_row(level, own);
            } else {
                self.renumbered[DOWN].clear();
                self.renumbered[DOWN].extend(0..self.order.rows[level].len() as u32);
            }
            if level >= *rows.start() && level > 0 {
                self.renumber_strip(level - 1);
            }
            // A link that moves alone is on both sides of its piece.
            for &link in piece.links.iter().take(if piece.is_link { 1 } else { 2 }).flatten() {
                self.thread(link, level);
            }
        }
    }

    fn rebuild_row(&mut self, level: usize, stops: &[Stop]) {
        let (row, x) = (&mut self.order.rows[level], &mut self.scorer.geometry.x[level]);
        let ((new_row, new_x), renumbered) = (&mut self.spare_row, &mut self.renumbered[DOWN]);
        new_row.clear();
        new_x.clear();
        renumbered.clear();
        let mut stops = stops.iter().peekable();
        for position in 0..=row.len() {
            while let Some(stop) = stops.next_if(|stop| stop.slot == position) {
                let at_most = stop.x.min(x.get(position).copied().unwrap_or(f32::MAX));
                new_x.push(at_most.max(new_x.last().copied().unwrap_or(f32::MIN)));
                new_row.push(stop.item);
            }
            renumbered.push(new_row.len() as u32);
            if let Some(&item) = row.get(position).filter(|&&item| !self.is_lifted[item]) {
                new_row.push(item);
                new_x.push(x[position]);
            }
        }
        std::mem::swap(row, new_row);
        std::mem::swap(x, new_x);
        self.take_stock(level);
    }

    fn renumber_strip(&mut self, strip: usize) {
        let renumber = |key: Key, end: Side| self.renumbered[end][strip::position(key)] * PORT_RANGE + strip::port(key);
        self.scorer.counter.strips[strip].retain_mut(|segment| {
            (segment.near, segment.far) = (renumber(segment.near, UP), renumber(segment.far, DOWN));
            !self.is_lifted[segment.item]
        });
    }

    /// Leads a lifted link on to a row that has just been rebuilt.
    fn thread(&mut self, link: LinkId, level: usize) {
        let (item, [top, bottom]) = (self.graph.link_item(link), [UP, DOWN].map(|end| self.end_level(link, end)));
        let far = match level {
            _ if level < top || level > bottom => return,
            _ if level == top => self.end_key(link, UP),
            _ if level == bottom => self.end_key(link, DOWN),
            _ => strip::key(self.positions[item] as usize, CENTRE_PORT),
        };
        let (near, x) = (std::mem::replace(&mut self.leaves[link], far), self.x(level)[strip::position(far)]);
        let extent = &mut self.scorer.geometry.courses[link].extent;
        *extent = if level == top { [x; 2] } else { [extent[LEFT].min(x), extent[RIGHT].max(x)] };
        if level > top {
            let strip = &mut self.scorer.counter.strips[level - 1];
            let segment = Segment { near, far, item, weight: self.graph.links[link].weight() };
            strip.insert(strip.partition_point(|other| other.far <= far), segment);
        }
    }
}
