//! Points that slide along x, each within its range and in order with its neighbours, and that can be joined at one x.
//!
//! Joined pins form a block, which moves as one and pushes what is in its way. What a move would push is found by
//! Dijkstra's search over the slack of the links, under a budget. The blocks are those of Dwyer, Marriott and Stuckey,
//! "Fast node overlap removal" (2005); here they are joined on request, and never split.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::layout::lengths::SAME;
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side};
use crate::support::index::{IndexVec, define_id};
use crate::support::lists::Lists;

/// The most pins that one move may push. More straightens wider bundles of long edges, and takes longer.
const MOST_PUSHED: usize = 1024;
/// The share of a gap that a tight fit may take. More removes more jogs, and sets lines closer.
const SQUEEZE: f64 = 0.3;

define_id!(
    /// An x that one or more edges have in one row.
    Pin
);

/// How much a pin wants to stay where it is. Of two that are joined, the one that holds less makes the way.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Hold {
    Corner,
    Dummy,
    Detour,
    /// An end among others, and one in the middle of its side. A narrow node holds more, since a shift shows on it.
    Fanned(Reverse<f64>),
    Centred(Reverse<f64>),
}

/// A tight fit is only worth it to be rid of a flaw.
#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    Roomy,
    Tight,
}

/// The least and greatest x for each fit.
#[derive(Clone, Copy)]
pub struct Range {
    pub roomy: PerSide<f64>,
    pub tight: PerSide<f64>,
}

impl Range {
    pub fn exactly(bounds: PerSide<f64>) -> Self {
        Self { roomy: bounds, tight: bounds }
    }

    fn of(self, fit: Fit) -> PerSide<f64> {
        if fit == Fit::Roomy { self.roomy } else { self.tight }
    }

    fn including(self, x: f64) -> Self {
        let [roomy, tight] = [self.roomy, self.tight].map(|[least, most]| [least.min(x), most.max(x)]);
        Self { roomy, tight }
    }
}

pub fn intersection(a: PerSide<f64>, b: PerSide<f64>) -> PerSide<f64> {
    [a[LEFT].max(b[LEFT]), a[RIGHT].min(b[RIGHT])]
}

/// Keeps the right pin `gap` from the left one. If they are closer, they come no closer still.
#[derive(Clone, Copy)]
pub struct Link {
    pub pins: PerSide<Pin>,
    pub gap: f64,
}

#[derive(Clone, Copy)]
struct Block {
    x: f64,
    range: Range,
    hold: Hold,
    size: usize,
}

/// What moving one block would do.
struct Push {
    /// How far it can go.
    most: f64,
    /// The leader of each block in its way, and how far it goes before that starts to move.
    slacks: FxHashMap<Pin, f64>,
}

impl Push {
    fn alone(leader: Pin) -> Self {
        Self { most: 0.0, slacks: FxHashMap::from_iter([(leader, 0.0)]) }
    }
}

#[derive(Default)]
pub struct Pins {
    /// Those of the leaders are valid.
    blocks: IndexVec<Pin, Block>,
    leaders: IndexVec<Pin, Pin>,
    /// The pins of a block form a ring.
    next: IndexVec<Pin, Pin>,
    links: PerSide<Lists<Link, Pin>>,
}

impl Pins {
    pub fn add(&mut self, x: f64, range: Range, hold: Hold) -> Pin {
        let pin = self.blocks.push(Block { x, range: range.including(x), hold, size: 1 });
        self.leaders.push(pin);
        self.next.push(pin);
        pin
    }

    /// Call it once all pins are added.
    pub fn link(&mut self, links: &[Link]) {
        let from = |side: Side| links.iter().map(move |&link| (link.pins[side.opposite()], link));
        self.links = BOTH.map(|side| Lists::new(self.blocks.len(), from(side)));
    }

    fn block(&self, pin: Pin) -> &Block {
        &self.blocks[self.leaders[pin]]
    }

    pub fn x(&self, pin: Pin) -> f64 {
        self.block(pin).x
    }

    pub fn is_dummy(&self, pin: Pin) -> bool {
        self.block(pin).hold == Hold::Dummy
    }

    pub fn is_joined(&self, pin: Pin) -> bool {
        self.block(pin).size > 1
    }

    /// Puts a pin that is not joined at `x`, whatever its links say.
    pub fn put(&mut self, pin: Pin, x: f64, hold: Hold) {
        let block = &mut self.blocks[pin];
        *block = Block { x, hold, range: block.range.including(x), ..*block };
    }

    /// Gives a pin that is not joined another range, and joins it to `other` there. Without `other` it goes to the
    /// nearest end of that range. Changes nothing and returns false if there is no room.
    pub fn transfer(&mut self, pin: Pin, bounds: PerSide<f64>, other: Option<Pin>) -> bool {
        let before = self.blocks[pin];
        self.blocks[pin] = Block { range: Range::exactly(bounds), hold: Hold::Corner, ..before };
        let nearest = before.x.max(bounds[LEFT]).min(bounds[RIGHT]);
        let is_done = bounds[LEFT] <= bounds[RIGHT]
            && match other {
                Some(other) => self.bring_within([pin, other], bounds) && self.join([pin, other], Fit::Roomy),
                None => self.shift(pin, nearest, Fit::Roomy),
            };
        if !is_done {
            self.blocks[pin] = before;
        }
        is_done
    }

    /// Two pins can only meet between their places. If both lie on one side of the `bounds`, this moves the second in.
    fn bring_within(&mut self, [first, second]: PerSide<Pin>, bounds: PerSide<f64>) -> bool {
        let nearest = self.x(second).clamp(bounds[LEFT], bounds[RIGHT]);
        let ways = [first, second].map(|pin| nearest - self.x(pin));
        if ways[0] * ways[1] <= 0.0 {
            return true;
        }
        // An end on the top or bottom of a node keeps its place, which shows more than the bend.
        self.block(second).hold <= Hold::Dummy
            && self.full_push(first, ways[0], Fit::Roomy).is_some()
            && self.shift(second, nearest, Fit::Roomy)
    }

    /// Moves a pin's block to `x`. Changes nothing and returns false if there is no room.
    pub fn shift(&mut self, pin: Pin, x: f64, fit: Fit) -> bool {
        let way = x - self.x(pin);
        self.full_push(pin, way, fit).map(|push| self.apply(&push, way)).is_some()
    }

    /// Moves a left and a right pin apart to `gap`, by halves if both can. Changes nothing if there is no room.
    pub fn widen(&mut self, pins: PerSide<Pin>, gap: f64) {
        let lack = gap - (self.x(pins[RIGHT]) - self.x(pins[LEFT]));
        if lack < SAME {
            return;
        }
        let [Some(left), Some(right)] = BOTH.map(|side| self.push(pins[side], side, 0.0..lack, Fit::Roomy)) else {
            return;
        };
        if left.most + right.most >= lack {
            let rightwards = (lack / 2.0).max(lack - left.most).min(right.most);
            self.apply(&left, rightwards - lack);
            self.apply(&right, rightwards);
        }
    }

    /// What a move by `way` would push, if it can go that far.
    fn full_push(&self, pin: Pin, way: f64, fit: Fit) -> Option<Push> {
        self.push(pin, Side::of(way), way.abs()..way.abs(), fit)
    }

    /// Brings two pins to one x for good. Changes nothing and returns false if there is no room.
    pub fn join(&mut self, pins: PerSide<Pin>, fit: Fit) -> bool {
        let [first, second] = pins.map(|pin| self.leaders[pin]);
        if first == second {
            return true;
        }
        let (a, b) = (self.blocks[first], self.blocks[second]);
        let pair = if (a.hold, a.size) > (b.hold, b.size) { [second, first] } else { [first, second] };
        let Some(x) = self.meet(pair, fit) else { return false };
        let range = Range {
            roomy: intersection(a.range.roomy, b.range.roomy),
            tight: intersection(a.range.tight, b.range.tight),
        };
        let hold = if a.hold > b.hold { a.hold } else { b.hold };
        let [small, large] = if a.size < b.size { [first, second] } else { [second, first] };
        for member in self.members(small).collect::<Vec<_>>() {
            self.leaders[member] = large;
        }
        (self.next[small], self.next[large]) = (self.next[large], self.next[small]);
        self.blocks[large] = Block { x, range: range.including(x), hold, size: a.size + b.size };
        true
    }

    /// Moves two leaders to one x between them. The second makes as little of the way as it can.
    fn meet(&mut self, [first, second]: [Pin; 2], fit: Fit) -> Option<f64> {
        let [from, to] = [first, second].map(|pin| self.blocks[pin].x);
        let common = intersection(self.blocks[first].range.of(fit), self.blocks[second].range.of(fit));
        let (side, distance) = (Side::of(to - from), (to - from).abs());
        let [least, most] = [side.opposite(), side].map(|end| (common[end] - from) * side.sign());
        if least.max(0.0) > most.min(distance) + SAME {
            return None;
        }
        if distance < SAME {
            return Some(to);
        }
        let forth = self.push(first, side, least..most.clamp(0.0, distance), fit)?;
        let lack = distance - forth.most;
        let back = if lack < SAME { Push::alone(second) } else { self.push(second, side.opposite(), lack..lack, fit)? };
        // If a link joins what the two push, something stands between them.
        let joins = |link: Link| back.slacks.contains_key(&self.leaders[link.pins[side]]);
        if forth.slacks.keys().any(|&leader| self.links_of(leader, side).any(joins)) {
            return None;
        }
        self.apply(&forth, side.sign() * forth.most);
        self.apply(&back, -side.sign() * lack);
        Some(from + side.sign() * forth.most)
    }

    fn members(&self, leader: Pin) -> impl Iterator<Item = Pin> {
        std::iter::successors(Some(leader), move |&pin| Some(self.next[pin]).filter(|&next| next != leader))
    }

    fn links_of(&self, leader: Pin, side: Side) -> impl Iterator<Item = Link> {
        self.members(leader).flat_map(move |member| &self.links[side][member]).copied()
    }

    fn slack(&self, link: Link, fit: Fit) -> f64 {
        let distance = self.x(link.pins[RIGHT]) - self.x(link.pins[LEFT]);
        let gap = if fit == Fit::Roomy { link.gap } else { (1.0 - SQUEEZE) * link.gap.min(distance) };
        (distance - gap).max(0.0)
    }

    /// Finds what a move would push that goes as far as it can within a range of `distances`. `None` if it falls short
    /// of those, or if there is too much to look at.
    fn push(&self, pin: Pin, side: Side, distances: std::ops::Range<f64>, fit: Fit) -> Option<Push> {
        let mut push = Push { most: distances.end, ..Push::alone(self.leaders[pin]) };
        let mut budget = MOST_PUSHED;
        // The bits of numbers that are not negative sort as the numbers do.
        let mut open = BinaryHeap::from([Reverse((0, self.leaders[pin]))]);
        while let Some(Reverse((bits, leader))) = open.pop() {
            let (slack, block) = (f64::from_bits(bits), &self.blocks[leader]);
            if slack > push.most + SAME {
                break;
            }
            if slack > push.slacks[&leader] {
                continue;
            }
            budget = budget.checked_sub(block.size)?;
            push.most = push.most.min(slack + ((block.range.of(fit)[side] - block.x) * side.sign()).max(0.0));
            if push.most < distances.start - SAME {
                return None;
            }
            self.links_of(leader, side).for_each(|link| {
                let (further, next) = (slack + self.slack(link, fit), self.leaders[link.pins[side]]);
                if further <= push.most + SAME && push.slacks.get(&next).is_none_or(|&known| further < known) {
                    push.slacks.insert(next, further);
                    open.push(Reverse((further.to_bits(), next)));
                }
            });
        }
        Some(push)
    }

    fn apply(&mut self, push: &Push, way: f64) {
        for (&leader, slack) in &push.slacks {
            self.blocks[leader].x += (way.abs() - slack).max(0.0).copysign(way);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GAP: f64 = 8.0;

    /// Each is an x and how far it may go to either side. `links` are pairs of their numbers, from left to right.
    fn pins(places: &[(f64, f64)], links: &[[u32; 2]]) -> Pins {
        let mut pins = Pins::default();
        for &(x, play) in places {
            pins.add(x, Range::exactly([x - play, x + play]), Hold::Dummy);
        }
        pins.link(&links.iter().map(|link| Link { pins: link.map(Pin), gap: GAP }).collect::<Vec<_>>());
        pins
    }

    #[test]
    fn a_pin_that_is_stopped_is_met_on_its_way() {
        let mut pins = pins(&[(40.0, 99.0), (0.0, 99.0), (20.0, 5.0)], &[[1, 2]]);
        assert!(pins.join([Pin(1), Pin(0)], Fit::Roomy));
        assert_eq!([0, 1, 2].map(|pin| pins.x(Pin(pin))), [17.0, 17.0, 25.0]);
    }

    #[test]
    fn pins_are_not_joined_through_one_between_them() {
        for play in [0.0, 5.0, 99.0] {
            let mut pins = pins(&[(0.0, 99.0), (20.0, play), (30.0, 99.0), (60.0, 99.0)], &[[0, 1], [1, 2], [2, 3]]);
            assert!(!pins.join([Pin(0), Pin(3)], Fit::Roomy) && !pins.join([Pin(3), Pin(0)], Fit::Roomy), "{play}");
            assert_eq!([0, 3].map(|pin| pins.x(Pin(pin))), [0.0, 60.0]);
        }
    }

    #[test]
    fn a_block_that_is_too_long_to_push_still_grows() {
        let count = MOST_PUSHED as u32 + 2;
        let places: Vec<_> = (0..count).map(|pin| (f64::from(pin % 2), 9.0)).collect();
        let mut pins = pins(&places, &[]);
        assert!((1..count).all(|pin| pins.join([Pin(pin), Pin(0)], Fit::Roomy)));
        assert_eq!(pins.x(Pin(count - 1)), 0.0);
    }
}
