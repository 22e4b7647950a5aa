//! Keeps links pointing down, for `mode=hier`. Those that close a cycle are left free.

use super::boxes::Boxes;
use super::network::{BodyId, Link, Network, PerBody, Places};
use crate::geometry::Point;
use crate::geometry::box_index::BoxIndex;
use crate::layout::problem::{Overlap, Spacing};
use crate::support::sorting::Sorting;

pub struct Hierarchy {
    /// Each body comes before those that are to lie below it.
    order: Vec<BodyId>,
    ranks: PerBody<usize>,
    /// Between the boxes at the ends of a link.
    gap: f64,
}

impl Hierarchy {
    /// `None` unless the graph asks for one. The order is the reverse of that in which a depth-first search finishes.
    pub fn new(network: &Network, spacing: &Spacing) -> Option<Self> {
        let gap = spacing.descent?;
        let mut is_seen = network.per_body(false);
        let mut order = Vec::with_capacity(network.bodies.len());
        for root in network.bodies.ids() {
            let mut path = Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some((root, 0)));
            while let Some((body, next)) = path.pop() {
                let Some(&(other, link)) = network.neighbours[body].get(next) else {
                    order.push(body);
                    continue;
                };
                path.push((body, next + 1));
                if network.links[link].ends[0] == body && !std::mem::replace(&mut is_seen[other], true) {
                    path.push((other, 0));
                }
            }
        }
        order.reverse();
        let mut ranks = network.per_body(0);
        order.iter().enumerate().for_each(|(rank, &body)| ranks[body] = rank);
        Some(Self { order, ranks, gap })
    }

    /// How far the centre of a link's head must lie below that of its tail. `None` if the link is free.
    pub fn drop_of(&self, network: &Network, link: &Link) -> Option<f64> {
        let [tail, head] = link.ends;
        (self.ranks[tail] < self.ranks[head])
            .then(|| network.bodies[tail].half.y + network.bodies[head].half.y + self.gap)
    }

    /// From the top, lowers each body until its links point down and it overlaps none before it.
    pub fn enforce(&self, network: &Network, places: &mut Places, spacing: &Spacing) {
        let mut order: Vec<BodyId> =
            self.order.iter().copied().filter(|&body| !network.bodies[body].is_pinned).collect();
        order.iter().for_each(|&body| self.lower(network, places, body));
        if spacing.overlap == Overlap::Keep {
            return;
        }
        order.order_by(|&a, &b| places[a].y.total_cmp(&places[b].y));
        let boxes = Boxes::new(&network.bodies, spacing);
        let pinned = places.entries().filter(|&(body, _)| network.bodies[body].is_pinned);
        let mut taken = BoxIndex::new(pinned.map(|(body, &at)| (boxes.rect(body, at), body)));
        for body in order {
            self.lower(network, places, body);
            places[body] = boxes.slide(&taken, body, places[body], Point::new(0.0, 1.0));
            taken.insert(boxes.rect(body, places[body]), body);
        }
    }

    fn lower(&self, network: &Network, places: &mut Places, body: BodyId) {
        for link in network.neighbours[body].iter().map(|end| &network.links[end.1]).filter(|link| link.ends[1] == body)
        {
            if let Some(drop) = self.drop_of(network, link) {
                places[body].y = places[body].y.max(places[link.ends[0]].y + drop);
            }
        }
    }
}
