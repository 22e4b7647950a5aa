//! What the slots of a row cost besides the segments that are crossed on the way there.

use std::ops::Range;

use super::board::Board;
use super::passage::accumulate;
use super::piece::Piece;
use crate::layout::layered::graph::levels::{Constraint, EDGE_WEIGHT, Item, LinkId, Member, NO_NODE};
use crate::layout::layered::ordering::cost::BLEMISH;
use crate::layout::layered::ordering::crossings::{DISORDER, obstacle, passing_price};
use crate::layout::layered::ordering::geometry::{parts, shared_end};
use crate::layout::model::side::{LEFT, RIGHT};

/// The cost of a slot that may not be taken, in the weight crossed.
pub const BARRED: i32 = 1 << 24;
/// In crossings: what a link that moves alone must gain to leave its way. The estimate of the geometry is too rough to
/// undo `dot`'s choice for less, and like edges would go different ways.
pub const INERTIA: f32 = 0.2;

/// A window of one row. Its slots count from the window's start.
#[derive(Default)]
pub struct Penalties {
    level: usize,
    window: Range<usize>,
    /// The weight of the edges within the row that run past each slot; empty without constraints.
    spanning: Vec<i32>,
    /// The constraints between a lifted item and another, each with the first slot right of that other.
    own_constraints: Vec<(Constraint, usize)>,
    /// For each slot, the end that the links on either side of it share.
    bundles: Vec<Member>,
    /// Where the link stands, if it moves alone.
    own_position: Option<usize>,
}

impl Penalties {
    /// Turns to a row.
    #[inline]
    pub fn survey(&mut self, board: &Board, level: usize, window: Range<usize>) {
        (self.level, self.window) = (level, window);
        self.spanning.clear();
        self.own_constraints.clear();
        let constraints = board.constraints_on(level);
        if constraints.is_empty() {
            return;
        }
        let slot_after = |item: Item| {
            let position = match board.graph.node_of(item) {
                Some(_) => board.positions[item] as usize,
                None => board.order.rows[level].iter().position(|&other| other == item).unwrap_or(0),
            };
            (position + 1).saturating_sub(self.window.start).min(self.window.len() + 1)
        };
        self.spanning.resize(self.window.len() + 2, 0);
        for &constraint in constraints {
            match [constraint.left, constraint.right].map(|item| board.is_lifted[item]) {
                [true, true] => {}
                [true, false] => self.own_constraints.push((constraint, slot_after(constraint.right))),
                [false, true] => self.own_constraints.push((constraint, slot_after(constraint.left))),
                [false, false] if constraint.weight == 0 => {}
                [false, false] => {
                    let [one, other] = [constraint.left, constraint.right].map(slot_after);
                    self.spanning[one.min(other)] += constraint.weight;
                    self.spanning[one.max(other)] -= constraint.weight;
                }
            }
        }
        accumulate(&mut self.spanning);
    }

    /// To be called before links are charged.
    #[inline]
    pub fn find_bundles(&mut self, board: &Board, piece: &Piece) {
        let row = &board.order.rows[self.level][self.window.clone()];
        self.own_position = piece.is_link.then(|| row.iter().position(|&item| item == piece.items[0])).flatten();
        self.bundles.resize(self.bundles.len().max(row.len() + 1), NO_NODE);
        let bundles = &mut self.bundles[..=row.len()];
        let (mut before, mut first) = ([NO_NODE; 2], 0);
        for (position, &item) in row.iter().enumerate().filter(|&(_, &item)| !board.is_lifted[item]) {
            let ends = board.graph.ends(item);
            bundles[position] = shared_end(before, ends);
            if first < position {
                let shared = bundles[position];
                bundles[first..position].fill(shared);
            }
            (before, first) = (ends, position + 1);
        }
        bundles[first..].fill(NO_NODE);
    }

    /// In the weight crossed, like the costs of a passage.
    #[inline]
    pub fn charge_link(&self, board: &Board, link: LinkId, costs: &mut [i32]) {
        let graph = board.graph;
        if let Some(scopes) = board.scopes.get(self.level) {
            let ends_within = graph.ends_within(link);
            for (cost, &scope) in costs.iter_mut().zip(&scopes[self.window.start..]) {
                *cost += passing_price(ends_within(scope));
            }
        }
        let ends = graph.links[link].ends;
        for (cost, &shared) in costs.iter_mut().zip(&self.bundles) {
            *cost += i32::from(parts(ends, shared)) * (BLEMISH * EDGE_WEIGHT as f32) as i32;
        }
        if let Some(position) = self.own_position {
            let bonus = INERTIA * EDGE_WEIGHT as f32 / graph.passed(link, &board.order.levels).len() as f32;
            costs[position..=position + 1].iter_mut().for_each(|cost| *cost -= bonus as i32);
        }
        if !self.spanning.is_empty() {
            costs.iter_mut().zip(&self.spanning).for_each(|(cost, spanning)| *cost += spanning);
            self.charge_order(graph.link_item(link), costs);
        }
        self.bar_rims(board, costs);
    }

    /// For an edge of plain weight, like that of a link.
    pub fn charge_node(&self, board: &Board, node: Member, costs: &mut [i32]) {
        let (graph, item) = (board.graph, Item::from(node));
        if let Some(scopes) = board.scopes.get(self.level) {
            let slots = costs.iter_mut().zip(&scopes[self.window.start..]);
            slots.filter(|&(_, &scope)| scope != graph.nodes[node].cluster).for_each(|(cost, _)| *cost = BARRED);
        }
        self.bar_rims(board, costs);
        if self.spanning.is_empty() {
            return;
        }
        let crossed =
            |edges: i32, weight: i64| (i64::from(edges) * weight / i64::from(EDGE_WEIGHT)).min(BARRED.into()) as i32;
        let own = i64::from(obstacle(graph, item));
        costs
            .iter_mut()
            .zip(&self.spanning)
            .for_each(|(cost, &spanning)| *cost = cost.saturating_add(crossed(spanning, own)));
        self.charge_order(item, costs);
        let row = &board.order.rows[self.level][self.window.clone()];
        let weight = |position: usize| {
            if board.is_lifted[row[position]] { 0 } else { i64::from(obstacle(graph, row[position])) }
        };
        for &(constraint, after) in
            self.own_constraints.iter().filter(|(one, _)| one.weight > 0 && (one.left == item || one.right == item))
        {
            // What lies between the slot and the other end grows with each step away from that.
            let mut between = [0; 2];
            for slot in (0..after.saturating_sub(1).min(row.len())).rev() {
                between[LEFT] += weight(slot);
                costs[slot] = costs[slot].saturating_add(crossed(constraint.weight, between[LEFT]));
            }
            for (slot, cost) in costs[..=row.len()].iter_mut().enumerate().skip(after + 1) {
                between[RIGHT] += weight(slot - 1);
                *cost = cost.saturating_add(crossed(constraint.weight, between[RIGHT]));
            }
        }
    }

    #[inline]
    fn charge_order(&self, item: Item, costs: &mut [i32]) {
        for &(constraint, after) in self.own_constraints.iter().filter(|(constraint, _)| constraint.ordered) {
            let (on_the_left, on_the_right) = costs.split_at_mut(after);
            let broken = match item {
                _ if item == constraint.left => on_the_right,
                _ if item == constraint.right => on_the_left,
                _ => continue,
            };
            broken.iter_mut().for_each(|cost| *cost = cost.saturating_add(DISORDER));
        }
    }

    /// The outermost slots of a window stand for all beyond, whose costs are not known.
    #[inline]
    fn bar_rims(&self, board: &Board, costs: &mut [i32]) {
        if self.window.start > 0 {
            costs[0] = costs[0].saturating_add(BARRED);
        }
        if self.window.end < board.order.rows[self.level].len() {
            costs[self.window.len()] = costs[self.window.len()].saturating_add(BARRED);
        }
    }
}
