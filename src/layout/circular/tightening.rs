//! Draws the branches of each body in towards it, as far as their boxes allow.
//!
//! Blocks are first set out with a disc round each box and a wedge for each branch, which leaves much room unused in a
//! tree of wide nodes. Trying a fan takes its bodies times all bodies, so in a large network only some are drawn in.

use super::blocks::Block;
use crate::geometry::Point;
use crate::geometry::crossings::cross;
use crate::layout::options::Effort;
use crate::layout::unlayered::network::{BodyId, Link, Network, PerBody, Places};
use crate::support::lists::Lists;

/// Tests of one box or link against another at normal effort.
const BUDGET: usize = 30_000_000;
/// Of the range in which the shortest length of a fan lies.
const HALVINGS: usize = 5;

/// `gap` is added to what a link needs, and `clearance` is kept between boxes.
pub fn tighten(network: &Network, blocks: &[Block], places: &mut Places, [gap, clearance]: [f64; 2], effort: Effort) {
    let hanging = &blocks[..blocks.len() - 1];
    let hung_from = Lists::new(places.len(), hanging.iter().map(|block| (block.members[0], block)));
    let mut budget = effort.scale(BUDGET);
    let outside_in = blocks.iter().enumerate().flat_map(|(index, block)| block.own(index == hanging.len()));
    for &body in outside_in {
        let bridges = hung_from[body].iter().filter(|block| block.members.len() == 2);
        let tips: Vec<(BodyId, f64)> = bridges.map(|block| (block.members[1], block.room)).collect();
        let share_needed = |&(tip, room): &(BodyId, f64)| {
            let apart = places[tip] - places[body];
            let reaches: f64 = [body, tip].iter().map(|&end| network.bodies[end].reach(apart.unit())).sum();
            (reaches + room + gap) / apart.length()
        };
        let Some(least) = tips.iter().map(share_needed).reduce(f64::max).filter(|&share| share < 1.0) else { continue };
        let fan = Fan::new(network, body, tips.iter().map(|tip| tip.0).collect(), &hung_from, clearance);
        let work = (HALVINGS + 2) * fan.moving.len() * (places.len() + network.links.len());
        let Some(left) = budget.checked_sub(work) else { return };
        budget = left;
        *places = fan.shortest(places, least);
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

    /// It keeps at least the share `least` of its length.
    fn shortest(&self, places: &Places, least: f64) -> Places {
        let before = self.faults(places);
        let fits = |share: f64| self.faults(&self.shortened(places, share)) <= before;
        if fits(least) {
            return self.shortened(places, least);
        }
        let (mut short, mut long) = (least, 1.0);
        for _ in 0..HALVINGS {
            let middle = short.midpoint(long);
            *if fits(middle) { &mut long } else { &mut short } = middle;
        }
        self.shortened(places, long)
    }

    fn shortened(&self, places: &Places, share: f64) -> Places {
        let shift = |tip: BodyId| (places[self.hub] - places[tip]) * (1.0 - share);
        places.iter().zip(&self.tips).map(|(&at, tip)| at + tip.map_or(Point::default(), shift)).collect()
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
