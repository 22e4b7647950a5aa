//! The engine behind `circo`: a circle for each block, with the blocks that hang from it around it.
//!
//! After Six and Tollis, "A framework for circular drawings of networks" (1999). From the outermost blocks inwards,
//! each is moved away from its parent until its convex hull fits a wedge of its own, so that blocks cannot meet.

mod blocks;
mod hull;
mod sifting;
mod tightening;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use self::blocks::Block;
use super::options::Options;
use super::problem::{Overlap, Spacing};
use super::radial::Radial;
use super::unlayered::Placer;
use super::unlayered::network::{BodyId, Network, PerBody, Places};
use crate::geometry::Point;

/// Between bodies, unless `mindist` is given.
const USUAL_GAP: f64 = 30.0;
/// Half the wedge for the children of a body on a circle, at most, and of a body on its own.
const WEDGE_ON_CIRCLE: f64 = 0.35 * PI;
const WEDGE_ALONE: f64 = 0.6 * PI;
/// Half the angle between siblings, where there is room for it.
const EASY_SPREAD: f64 = PI / 6.0;
/// Children move out by this factor until they fit.
const GROWTH: f64 = 1.05;
/// Enough to grow from one point to beyond all coordinates.
const MOST_GROWTHS: usize = 500;
/// What hangs from a block turns it only from this far away, in sizes of the block.
const FAR_IN_BLOCKS: f64 = 4.0;
/// A tree is drawn in rings if they take less than this share of the area.
const WORTH_RINGS: f64 = 0.65;

pub struct Circular;

impl Placer for Circular {
    const MINGLES_CLUSTERS: bool = false;

    fn place(&self, network: &Network, spacing: &Spacing, options: &Options) -> Places {
        let mut blocks = if spacing.one_circle { blocks::one(network) } else { blocks::of(network) };
        for block in blocks.iter_mut().filter(|block| block.members.len() > 3 && !options.progress.is_cancelled()) {
            sifting::order(block, options.seed, options.effort);
        }
        let gap = spacing.least_distance.unwrap_or(USUAL_GAP);
        let mut builder = Builder {
            network,
            gap,
            children: network.per_body(Vec::new()),
            circles: Vec::new(),
            places: network.per_body(Point::default()),
        };
        blocks.iter().enumerate().for_each(|(index, block)| builder.add(block, index + 1 == blocks.len()));
        let mut places = builder.finish(&blocks);
        // Without `mindist`, nodes of different branches may come closer than those of one circle.
        let clearance = spacing.least_distance.unwrap_or(USUAL_GAP / 2.0);
        tightening::tighten(network, &blocks, &mut places, [gap, clearance], options.effort);
        let is_tree = network.links.len() < network.bodies.len();
        if !is_tree || spacing.one_circle || spacing.overlap == Overlap::Keep {
            return places;
        }
        // A tree has no circles to show, and rings share out the room round a crowded root better.
        let node_margin = Point::new(clearance, clearance) * 0.5;
        let rings = Radial.place(network, &Spacing { node_margin, ring_gaps: Vec::new(), ..spacing.clone() }, options);
        let area = |places: &Places| network.bounds(places).size().width * network.bounds(places).size().height;
        if area(&rings) < WORTH_RINGS * area(&places) && network.crossings(&rings) == 0.0 { rings } else { places }
    }
}

/// A block with all that hangs from it, in a frame whose x axis points away from its parent.
struct Circle {
    /// From the origin, where the body that it hangs from would lie, to its centre.
    radius: f64,
    hull: Vec<Point>,
    /// It is turned about the origin so that its far end lies straight ahead, or a chain of blocks would curl up.
    turn: Point,
    /// Of all its bodies, side by side.
    width: f64,
    /// The least distance between its outline and that body's.
    room: f64,
    /// The block that it hangs from, and its frame within that one's.
    parent: usize,
    heading: Point,
    distance: f64,
}

struct Builder<'a> {
    network: &'a Network,
    gap: f64,
    /// The circles that hang from each body.
    children: PerBody<Vec<usize>>,
    circles: Vec<Circle>,
    /// Each in the frame of its block.
    places: Places,
}

impl Builder<'_> {
    /// Of the disc around a body's box.
    fn reach(&self, body: BodyId) -> f64 {
        self.network.bodies[body].half.length()
    }

    fn add(&mut self, block: &Block, is_root: bool) {
        let (count, own) = (block.members.len(), block.own(is_root));
        let slot = TAU / count as f64;
        let radius = if own.len() == 1 {
            0.0
        } else {
            let neighbours = block.members.iter().zip(block.members.iter().cycle().skip(1));
            let widest = neighbours.map(|(&a, &b)| self.reach(a) + self.reach(b)).fold(0.0, f64::max);
            (widest + self.gap.max(block.room)) / (2.0 * (slot / 2.0).sin())
        };
        let centre = Point::new(radius, 0.0);
        let is_taken = |place: usize| (place == 0 && !is_root) || !self.children[block.members[place]].is_empty();
        let taken: Vec<usize> = (0..count).filter(|&place| is_taken(place)).collect();
        let mut points = Vec::new();
        for (place, &body) in block.members.iter().enumerate().skip(count - own.len()) {
            let angle = PI + slot * place as f64;
            self.places[body] = centre + Point::at_angle(angle) * radius;
            points.extend(hull::around(self.places[body], self.reach(body)));
            let Ok(index) = taken.binary_search(&place) else { continue };
            let slots_to = |other: usize| (place + count - taken[other % taken.len()] - 1) % count + 1;
            let nearest = slots_to(index + taken.len() - 1).min(count - slots_to(index + 1) % count);
            let wedge = match (own.len(), is_root) {
                (1, true) => PI,
                (1, false) => WEDGE_ALONE,
                _ => (slot * nearest as f64 / 2.0).min(WEDGE_ON_CIRCLE),
            };
            self.fan_out(body, radius, angle, wedge);
            for &child in &self.children[body] {
                let Circle { hull, heading, distance, .. } = &mut self.circles[child];
                points
                    .extend(hull.drain(..).map(|point| centre + (point + Point::new(*distance, 0.0)).turned(*heading)));
            }
        }
        self.children[block.members[0]].extend((!is_root).then_some(self.circles.len()));
        let (mut hull, room) = (hull::convex(points), self.gap.max(block.room));
        let turn = hull::straightening(&hull, FAR_IN_BLOCKS * (2.0 * radius + self.reach(own[0]) + room));
        hull.iter_mut().for_each(|point| *point = point.turned(turn));
        let hanging = own.iter().flat_map(|&body| &self.children[body]).map(|&child| self.circles[child].width);
        let width = own.iter().map(|&body| 2.0 * self.reach(body) + room).chain(hanging).sum();
        self.circles.push(Circle {
            radius,
            hull,
            turn,
            width,
            room,
            parent: 0,
            heading: Point::new(1.0, 0.0),
            distance: 0.0,
        });
    }

    /// Sets the children of a body at `angle` on a circle of `radius`, within `wedge` to either side.
    fn fan_out(&mut self, body: BodyId, radius: f64, angle: f64, wedge: f64) {
        let children = &self.children[body];
        let clear_of_body = |&child: &usize| {
            let circle = &self.circles[child];
            let behind = circle.hull.iter().map(|point| point.x).fold(f64::INFINITY, f64::min);
            radius + (self.reach(body) + if circle.radius > 0.0 { 0.0 } else { circle.room } - behind).max(0.0)
        };
        let mut distance = children.iter().map(clear_of_body).fold(1.0, f64::max);
        // Beyond this, deep trees would grow exponentially. What then overlaps is moved apart later.
        let farthest = distance + children.iter().map(|&child| self.circles[child].width).sum::<f64>() / wedge.min(1.0);
        let mut growths = 0..MOST_GROWTHS;
        let needs = loop {
            let bearing = |point: &Point| (point.y.abs() + self.gap / 4.0).atan2(point.x + distance);
            let needs: Vec<f64> = children
                .iter()
                .map(|&child| self.circles[child].hull.iter().map(bearing).fold(0.0, f64::max))
                .collect();
            let widest_turn = needs.iter().sum::<f64>() - needs[0].min(needs[needs.len() - 1]);
            // A child beyond the tangent at the body would be reached across the circle.
            let is_seen = radius == 0.0 || widest_turn <= (radius / distance).min(1.0).acos();
            if (needs.iter().sum::<f64>() <= wedge && is_seen) || distance >= farthest || growths.next().is_none() {
                break needs;
            }
            distance = radius + (distance - radius).max(1.0) * GROWTH;
        };
        let (needed, count) = (needs.iter().sum::<f64>(), needs.len() as f64);
        let easy = if radius > 0.0 {
            needed
        } else if wedge == PI {
            PI
        } else {
            (EASY_SPREAD * count).clamp(needed, wedge.max(needed))
        };
        let mut from = angle - easy;
        for (&child, need) in children.iter().zip(needs) {
            let half = need + (easy - needed) / count;
            let circle = &mut self.circles[child];
            (circle.heading, circle.distance) = (Point::at_angle(from + half), distance);
            from += 2.0 * half;
        }
        let parent = self.circles.len();
        children.iter().for_each(|&child| self.circles[child].parent = parent);
    }

    /// Carries each block's places into the frame of the root, which is the last.
    fn finish(mut self, blocks: &[Block]) -> Places {
        let mut frames = vec![(Point::default(), Point::default()); blocks.len()];
        for (index, block) in blocks.iter().enumerate().rev() {
            let (circle, is_root) = (&self.circles[index], index + 1 == blocks.len());
            let (origin, heading) = if is_root {
                (Point::default(), self.root_heading(block))
            } else {
                let (origin, heading) = frames[circle.parent];
                let offset = Point::new(self.circles[circle.parent].radius, 0.0) + circle.heading * circle.distance;
                (origin + offset.turned(heading), circle.turn.turned(circle.heading).turned(heading))
            };
            frames[index] = (origin, heading);
            block.own(is_root).iter().for_each(|&body| self.places[body] = origin + self.places[body].turned(heading));
        }
        self.places
    }

    /// A circle has its first body on top, and so has a star; a path lies level.
    fn root_heading(&self, block: &Block) -> Point {
        let children = &self.children[block.members[0]];
        match children.first().filter(|_| block.members.len() == 1) {
            Some(&first) => {
                let wanted = if children.len() > 2 { -FRAC_PI_2 } else { PI };
                Point::at_angle(wanted - self.circles[first].heading.angle())
            }
            None => Point::at_angle(FRAC_PI_2),
        }
    }
}
