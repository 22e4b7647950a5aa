//! Stress knows only distances. This turns links as well: out of their ports, and downwards in a hierarchy.
//!
//! Each link is projected on to its wish between the epochs of the descent, as constraints are in Dwyer, "Scalable,
//! versatile and simple constrained graph layout" (2009).

use crate::geometry::Point;
use crate::layout::problem::Spacing;
use crate::layout::unlayered::docks::Docks;
use crate::layout::unlayered::hierarchy::Hierarchy;
use crate::layout::unlayered::network::{Link, Network, Places};

/// The share of the way to its ports' heading that a link turns in one pass. More lets ports win over distances.
const TURN_SHARE: f64 = 0.5;
/// The slope at which a link leaves a port at the very end of a side. It fans links out in the order of their ports.
const FAN_SLOPE: f64 = 1.5;
/// Passes over a hierarchy at a time. More carries a drop further along a chain.
const PASSES: usize = 4;

pub struct Steering<'a> {
    network: &'a Network,
    hierarchy: Option<Hierarchy>,
    minds_ports: bool,
}

impl<'a> Steering<'a> {
    pub fn new(network: &'a Network, spacing: &Spacing) -> Self {
        Self { network, hierarchy: Hierarchy::new(network, spacing), minds_ports: network.has_ports() }
    }

    pub fn none(network: &'a Network) -> Self {
        Self { network, hierarchy: None, minds_ports: false }
    }

    pub fn is_active(&self) -> bool {
        self.hierarchy.is_some() || self.minds_ports
    }

    pub fn steer(&self, places: &mut Places) {
        for link in self.network.links.iter().filter(|_| self.minds_ports) {
            if let Some(docks) = &link.docks {
                self.shift(places, link, self.turn(places, link, docks) * TURN_SHARE);
            }
        }
        for _ in (0..PASSES).filter(|_| self.hierarchy.is_some()) {
            for link in &self.network.links {
                self.shift(places, link, Point::new(0.0, self.lacking_drop(places, link)));
            }
        }
    }

    /// In crossings: what it costs that a link hooks round a port, or does not point down.
    #[inline]
    pub fn cost(&self, places: &Places, link: &Link) -> f64 {
        let hooks = link.docks.as_ref().map_or(0.0, |docks| docks.hooks(link.ends.map(|end| places[end])));
        hooks + self.lacking_drop(places, link) / link.room.max(1.0)
    }

    fn lacking_drop(&self, places: &Places, link: &Link) -> f64 {
        let drop = self.hierarchy.as_ref().and_then(|hierarchy| hierarchy.drop_of(self.network, link));
        drop.map_or(0.0, |drop| (drop - (places[link.ends[1]].y - places[link.ends[0]].y)).max(0.0))
    }

    /// What must be added to the offset from tail to head. The end with more links has more of a say.
    fn turn(&self, places: &Places, link: &Link, docks: &Docks) -> Point {
        let centres = link.ends.map(|end| places[end]);
        let exits = docks.exits(centres);
        let [out, back] = [0, 1].map(|end| {
            let (exit, body) = (exits[end], link.ends[end]);
            let across = exit.way.perpendicular();
            let offset = exit.at.dot(across) / self.network.bodies[body].reach(across);
            let others = self.network.neighbours[body].len() - 1;
            let tilt = if others > 0 && offset.is_finite() { FAN_SLOPE * offset } else { 0.0 };
            (exit.way + across * tilt).unit() * (others + 1) as f64
        });
        let [from, to] = docks.line(centres);
        let way = (out - back).unit();
        if way == Point::default() { way } else { way * from.distance(to).max(link.room) - (to - from) }
    }

    fn shift(&self, places: &mut Places, link: &Link, by: Point) {
        let [tail, head] = link.ends;
        let [of_tail, of_head] = link
            .ends
            .map(|end| f64::from(!self.network.bodies[end].is_pinned) / self.network.neighbours[end].len() as f64);
        if of_tail + of_head > 0.0 {
            places[tail] = places[tail] - by * (of_tail / (of_tail + of_head));
            places[head] = places[head] + by * (of_head / (of_tail + of_head));
        }
    }
}
