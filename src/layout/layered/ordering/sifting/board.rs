//! An order that keeps the segments of its strips up to date while things move in it.

use std::ops::{Range, RangeInclusive};

use super::piece::Piece;
use crate::layout::edges::ports::{CENTRE_PORT, PORT_RANGE};
use crate::layout::layered::graph::levels::{Constraint, Item, Kind, LevelGraph, LinkId, Order};
use crate::layout::layered::ordering::cost::{Score, Scorer};
use crate::layout::layered::ordering::crossings::slot_clusters;
use crate::layout::layered::ordering::strip::{self, Key, Segment};
use crate::layout::model::nesting::Scope;
use crate::layout::model::side::{DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;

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
    /// As it was before the last moves, if there `has_moved` anything since.
    score: Score,
    has_moved: bool,
    /// Of each node in its row. Those of other items are of no lasting use.
    pub positions: IndexVec<Item, u32>,
    /// The cluster around each slot of each row. Empty without clusters.
    pub scopes: Vec<Vec<Scope>>,
    /// By level, without those between two borders, which no move concerns. Lanes have many.
    constraints: Lists<Constraint>,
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
    pub fn new(graph: &'a LevelGraph) -> Self {
        let is_border = |item: Item| matches!(graph.kind(item), Kind::Border(..));
        let all = graph.constraints.iter().zip(0..).flat_map(|(own, level)| own.iter().map(move |&one| (level, one)));
        let binding: Vec<_> = all.filter(|(_, one)| !(is_border(one.left) && is_border(one.right))).collect();
        Self {
            graph,
            constraints: Lists::new(graph.constraints.len(), binding.iter().copied()),
            order: Order::default(),
            scorer: Scorer::new(graph),
            score: Score::default(),
            positions: IndexVec::filled(0, graph.items()),
            scopes: Vec::new(),
            widths: Vec::new(),
            residents: Vec::new(),
            is_lifted: IndexVec::filled(false, graph.items()),
            has_moved: false,
            renumbered: Default::default(),
            leaves: IndexVec::filled(0, graph.links.len()),
            spare_row: Default::default(),
        }
    }

    /// Turns to an order, and scores it.
    pub fn start(&mut self, order: Order) -> Score {
        let height = order.rows.len();
        (self.score, self.order, self.has_moved) = (self.scorer.score(&order), order, false);
        self.scopes.resize(if self.graph.nesting.is_flat() { 0 } else { height }, Vec::new());
        self.widths.resize(height, 0.0);
        self.residents.resize(height, 0);
        for level in 0..height {
            self.order.rows[level].iter().zip(0..).for_each(|(&item, position)| self.positions[item] = position);
            self.take_stock(level);
            self.note_scopes(level);
        }
        self.score
    }

    /// Of the order as it stands now.
    pub fn score(&mut self) -> Score {
        if std::mem::take(&mut self.has_moved) {
            self.score = self.scorer.rescore(&self.order);
        }
        self.score
    }

    fn take_stock(&mut self, level: usize) {
        let (graph, row) = (self.graph, &self.order.rows[level]);
        self.widths[level] = row.iter().map(|&item| graph.width(item)).sum();
        self.residents[level] = row.iter().map(|&item| u32::from(graph.node_of(item).is_some())).sum();
    }

    fn note_scopes(&mut self, level: usize) {
        if let Some(scopes) = self.scopes.get_mut(level) {
            scopes.clear();
            scopes.extend(slot_clusters(self.graph, &self.order.rows[level]));
        }
    }

    #[inline]
    pub fn constraints_on(&self, level: usize) -> &[Constraint] {
        if level < self.constraints.len() { &self.constraints[level] } else { &[] }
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

    /// Appends the segments of a strip, as they run towards `side` from one window to the next. The first and last item
    /// of a window stand for all that lie beyond, and what is lifted weighs nothing. Only towards `DOWN` are they in order.
    #[inline(always)]
    pub fn cut_out(&self, strip: usize, side: Side, windows: PerSide<&Range<usize>>, segments: &mut Vec<Segment>) {
        let (all, is_lifted) = (&self.scorer.counter.strips[strip][..], &*self.is_lifted);
        let turned = |segment: &Segment, ends: PerSide<Key>| {
            let weight = if is_lifted[segment.item.index()] { 0 } else { segment.weight };
            Segment { near: ends[side.opposite()], far: ends[side], item: segment.item, weight }
        };
        let start = segments.len();
        if windows.iter().zip(&self.order.rows[strip..]).all(|(window, row)| window.len() == row.len()) {
            segments.extend_from_slice(all);
            return segments[start..].iter_mut().for_each(|one| *one = turned(one, [one.near, one.far]));
        }
        let [upper, lower] = windows.map(|window| [strip::key(window.start, 0), strip::key(window.end, 0)]);
        let [first, last] = lower.map(|bound| all.partition_point(|segment| segment.far < bound));
        all[..first].iter().filter(|segment| segment.near >= upper[LEFT]).for_each(|one| segments.push(*one));
        segments.extend_from_slice(&all[first..last]);
        all[last..].iter().filter(|segment| segment.near < upper[RIGHT]).for_each(|one| segments.push(*one));
        let within = |key: Key, [start, end]: PerSide<Key>| key.min(end.wrapping_sub(1)).saturating_sub(start);
        for segment in &mut segments[start..] {
            *segment = turned(segment, [within(segment.near, upper), within(segment.far, lower)]);
        }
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
        self.has_moved = true;
        let has_new_level = piece.node(self).is_some_and(|node| self.order.levels[node] != piece.level);
        for level in rows.start().saturating_sub(1)..self.order.rows.len().min(rows.end() + 2) {
            let own = stops.split_off(..stops.partition_point(|stop| stop.level == level)).unwrap_or_default();
            self.renumbered.swap(0, 1);
            if rows.contains(&level) {
                self.rebuild_row(level, own);
                self.note_scopes(level);
                if has_new_level {
                    self.take_stock(level);
                }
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
        let room = row.len() + stops.len();
        new_row.resize(room, Item::default());
        new_x.resize(room, 0.0);
        renumbered.resize(row.len(), 0);
        let (items, places, is_lifted) = (&mut new_row[..room], &mut new_x[..room], &*self.is_lifted);
        let (mut start, mut length) = (0, 0);
        for stop in stops.iter().map(Some).chain([None]) {
            let stretch = start..stop.map_or(row.len(), |stop| stop.slot);
            start = stretch.end;
            // A lifted item is copied too, and then overwritten, which spares a branch.
            for ((&item, &x), number) in
                row[stretch.clone()].iter().zip(&x[stretch.clone()]).zip(&mut renumbered[stretch])
            {
                (items[length], places[length], *number) = (item, x, length as u32);
                length += usize::from(!is_lifted[item.index()]);
            }
            if let Some(stop) = stop {
                let least = places.get(length.wrapping_sub(1)).copied().unwrap_or(f32::MIN);
                (items[length], places[length]) =
                    (stop.item, stop.x.min(x.get(start).copied().unwrap_or(f32::MAX)).max(least));
                length += 1;
            }
        }
        new_row.truncate(length);
        new_x.truncate(length);
        std::mem::swap(row, new_row);
        std::mem::swap(x, new_x);
        let positions = &mut *self.positions;
        row.iter().zip(0..).for_each(|(&item, position)| positions[item.index()] = position);
    }

    fn renumber_strip(&mut self, strip: usize) {
        let ([upper, lower], is_lifted) = (self.renumbered.each_ref().map(Vec::as_slice), &*self.is_lifted);
        let renumber = |key: Key, positions: &[u32]| positions[strip::position(key)] * PORT_RANGE + strip::port(key);
        let (strip, mut length) = (&mut self.scorer.counter.strips[strip], 0);
        let segments = &mut strip[..];
        for next in 0..segments.len() {
            let segment = segments[next];
            segments[length] =
                Segment { near: renumber(segment.near, upper), far: renumber(segment.far, lower), ..segment };
            length += usize::from(!is_lifted[segment.item.index()]);
        }
        strip.truncate(length);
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
