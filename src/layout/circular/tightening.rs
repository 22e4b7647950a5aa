//! Draws the branches of each body in towards it, as far as their boxes allow.
//!
//! Blocks are first set out with a disc round each box and a wedge for each branch, which leaves much room unused in a
//! tree of wide nodes. Trying a fan takes its bodies times all bodies, so in a large network only some are drawn in.

use std::f64::consts::TAU;

use super::blocks::Block;
use crate::geometry::crossings::cross;
use crate::geometry::{Point, Rect};
use crate::layout::options::Effort;
use crate::layout::unlayered::network::{BodyId, Link, Network, PerBody, Places};
use crate::support::lists::Lists;

/// Tests of one box or link against another at normal effort.
const BUDGET: usize = 30_000_000;
/// Of the range in which the shortest length of a fan lies.
const HALVINGS: usize = 5;
/// In a fan whose bridges stay this many times as long as they need be, each that carries a branch is then drawn in
/// on its own, by at most this share. That gives a smaller drawing, and a less regular one.
const CROWDED: f64 = 2.5;
const MOST_STAGGER: f64 = 0.4;
/// How often the angles of a crowded fan are fitted to its boxes, whose extents change as they move round.
const RESPREADS: usize = 3;

/// `gap` is added to what a link needs, and `clearance` is kept between boxes.
pub fn tighten(network: &Network, blocks: &[Block], places: &mut Places, [gap, clearance]: [f64; 2], effort: Effort) {
    let hanging = &blocks[..blocks.len() - 1];
    let hung_from = Lists::new(places.len(), hanging.iter().map(|block| (block.members[0], block)));
    let mut budget = effort.scale(BUDGET);
    let outside_in = blocks.iter().enumerate().flat_map(|(index, block)| block.own(index == hanging.len()));
    for &body in outside_in {
        let bridges = hung_from[body].iter().filter(|block| block.members.len() == 2);
        let tips: Vec<(BodyId, f64)> = bridges.map(|block| (block.members[1], block.room)).collect();
        let share_needed = |places: &Places| {
            let share = |&(tip, room): &(BodyId, f64)| {
                let apart = places[tip] - places[body];
                let reaches: f64 = [body, tip].iter().map(|&end| network.bodies[end].reach(apart.unit())).sum();
                (reaches + room + gap) / apart.length()
            };
            tips.iter().map(share).reduce(f64::max).unwrap_or(1.0)
        };
        let mut shorten = |places: &mut Places, tips: Vec<BodyId>, least: f64, respreads: bool| {
            if least < 1.0 && budget > 0 {
                let fan = Fan::new(network, body, tips, &hung_from, clearance);
                budget =
                    budget.saturating_sub((HALVINGS + 2) * fan.moving.len() * (places.len() + network.links.len()));
                if budget > 0 {
                    *places = fan.shortest(places, least, respreads);
                }
            }
        };
        let least = share_needed(places);
        shorten(places, tips.iter().map(|tip| tip.0).collect(), least, false);
        if CROWDED * share_needed(places) < 1.0 {
            // Only a root with nothing but bridges has the whole circle to share out.
            if blocks[hanging.len()].members == [body] && tips.len() == hung_from[body].len() {
                let least = share_needed(places);
                shorten(places, tips.iter().map(|tip| tip.0).collect(), least, true);
            }
            let laden = tips.iter().filter(|tip| !hung_from[tip.0].is_empty());
            laden.for_each(|tip| shorten(places, vec![tip.0], 1.0 - MOST_STAGGER, false));
        }
    }
}

/// The bridges at one body, with all that hangs from them. They keep equal lengths.
struct Fan<'a> {
    network: &'a Network,
    hub: BodyId,
    /// The far end of the bridge that each body hangs from, and `None` for one that stays.
    tips: PerBody<Option<BodyId>>,
    moving: Vec<BodyId>,
    clearance: f64,
}

impl<'a> Fan<'a> {
    fn new(
        network: &'a Network,
        hub: BodyId,
        mut moving: Vec<BodyId>,
        hung_from: &Lists<&Block, BodyId>,
        clearance: f64,
    ) -> Self {
        let mut tips = network.per_body(None);
        moving.iter().for_each(|&tip| tips[tip] = Some(tip));
        let mut next = 0;
        while let Some(&body) = moving.get(next) {
            next += 1;
            for &member in hung_from[body].iter().flat_map(|block| block.own(false)) {
                tips[member] = tips[body];
                moving.push(member);
            }
        }
        Self { network, hub, tips, moving, clearance }
    }

    /// It is at least the share `least` of its present length. If it `respreads`, its angles change too.
    fn shortest(&self, places: &Places, least: f64, respreads: bool) -> Places {
        let before = self.faults(places);
        let attempt = |share: f64| {
            let mut moved = self.moved(places, |tip| places[self.hub].lerp(places[tip], share));
            for _ in (0..RESPREADS).filter(|_| respreads) {
                moved = self.respread(&moved);
            }
            (self.faults(&moved) <= before).then_some(moved)
        };
        attempt(least).unwrap_or_else(|| {
            let (mut short, mut long, mut best) = (least, 1.0, places.clone());
            for _ in 0..HALVINGS {
                let middle = short.midpoint(long);
                match attempt(middle) {
                    Some(moved) => (long, best) = (middle, moved),
                    None => short = middle,
                }
            }
            best
        })
    }

    /// Each tip goes to its `goal`, and takes its branch along.
    fn moved(&self, places: &Places, goal: impl Fn(BodyId) -> Point) -> Places {
        let shift = |tip: BodyId| goal(tip) - places[tip];
        places.iter().zip(&self.tips).map(|(&at, tip)| at + tip.map_or(Point::default(), shift)).collect()
    }

    /// Leaves equal angles between the branches, all round the hub. The first stays where it is.
    fn respread(&self, places: &Places) -> Places {
        let hub = places[self.hub];
        // The least and the greatest bearing of each branch's boxes, from that of its tip.
        let mut extents = self.network.per_body((0.0f64, 0.0f64));
        for (&body, tip) in self.moving.iter().filter_map(|body| Some((body, self.tips[*body]?))) {
            let Rect { min, max } = self.network.bodies[body].rect(places[body] - hub).grown(self.clearance / 2.0);
            let ahead = places[tip] - hub;
            for corner in [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)] {
                let bearing = ahead.cross(corner).atan2(ahead.dot(corner));
                extents[tip] = (extents[tip].0.min(bearing), extents[tip].1.max(bearing));
            }
        }
        // The tips come first among the bodies that move, in their order round the hub.
        let tips = || self.moving.iter().copied().take_while(|&body| self.tips[body] == Some(body));
        let spare = (TAU - tips().map(|tip| extents[tip].1 - extents[tip].0).sum::<f64>()) / tips().count() as f64;
        let mut goals = places.clone();
        let mut from = (places[self.moving[0]] - hub).angle() + extents[self.moving[0]].0;
        for tip in tips() {
            goals[tip] = hub + Point::at_angle(from - extents[tip].0) * places[tip].distance(hub);
            from += extents[tip].1 - extents[tip].0 + spare;
        }
        self.moved(places, |tip| goals[tip])
    }

    /// Boxes that are too close, links through boxes, and crossings, between things that do not move as one.
    fn faults(&self, places: &Places) -> usize {
        let Network { bodies, links, neighbours } = self.network;
        let room = |body: BodyId| bodies[body].rect(places[body]).grown(self.clearance / 2.0);
        let line = |link: &Link| link.ends.map(|end| places[end]);
        let is_hit = |body: BodyId, link: &Link| {
            !link.ends.contains(&body) && room(body).clip(places[link.ends[0]], places[link.ends[1]]).is_some()
        };
        let mut faults = 0;
        for &body in &self.moving {
            let is_foreign = |other: &BodyId| self.tips[*other] != self.tips[body];
            let foreign_links = || links.iter().filter(|link| link.ends.iter().any(is_foreign));
            faults += bodies.ids().filter(is_foreign).filter(|&other| room(body).overlaps(room(other))).count();
            faults += foreign_links().filter(|link| is_hit(body, link)).count();
            for own in neighbours[body].iter().filter(|end| end.0 < body || end.0 == self.hub).map(|end| &links[end.1])
            {
                faults += bodies.ids().filter(|&other| self.tips[other].is_none() && is_hit(other, own)).count();
                faults += foreign_links().filter(|link| cross(line(own), line(link))).count();
            }
        }
        faults
    }
}
