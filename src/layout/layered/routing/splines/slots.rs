//! Shares out a row between two levels among the short edges and their labels.
//!
//! Where the labels do not fit between straight lines, the edge that is routed first would stay straight and leave all
//! the bending to the others. So each gets a slot, where it would be if all gave way alike.

use crate::geometry::Point;
use crate::layout::edges::corridor::Post;
use crate::layout::layered::dummies::{ChainId, Grid, Role, VertexId};
use crate::layout::layered::routing::site::Site;
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::{Id, IdRange};
use crate::support::isotonic::Isotonic;
use crate::support::lists::Lists;

/// How unwilling each is to give way, against a short edge that slants. The inner one of parallel edges has its label
/// between them, and the outer one is to go round that.
const LONG_WEIGHT: f64 = 0.02;
const INNER_WEIGHT: f64 = 4.0;
const UPRIGHT_WEIGHT: f64 = 30.0;
const BORDER_WEIGHT: f64 = 1000.0;
/// An edge that would give way by less stays straight.
const SLACK: f64 = 5.0;
/// The share of the usual gap between edges that is kept, except between parallel ones.
const KEPT_GAP: f64 = 0.7;
const SLOT_FIRMNESS: f64 = 20.0;
/// An edge that gives way by more than this bends anyway.
const BENT: f64 = 12.0;
/// How much of the way from its straight line to its far end an edge that turns early has made beside its label.
const TURN_SHARE: f64 = 0.85;
/// An edge that turns early may make the next one bend.
const MOST_ROUNDS: usize = 6;

/// The chain of a dummy between two levels, if it gets a slot: in a small component, only if it has no other dummy.
pub fn slot_chain(site: &Site, vertex: VertexId) -> Option<ChainId> {
    let (grid, chain) = (site.grid, site.grid.stubs[UP][vertex].first()?.chain);
    let is_between = grid.line_of(vertex) % 2 == 1 && grid.vertices[vertex].role != Role::Trunk;
    (is_between && (grid.stops[chain].len() == 3 || site.is_large())).then_some(chain)
}

/// Where the chain of a dummy comes from, or goes to.
fn onward(site: &Site, chain: ChainId, vertex: VertexId, side: Side) -> Point {
    let next = site.grid.stubs[side][vertex][0].next;
    if site.grid.vertices[next].is_node() { site.departure(chain, side) } else { site.centre(next) }
}

struct Slot {
    /// How far up and down the labels beside it reach.
    depth: f64,
    /// The least and the greatest x of the straight line within that depth.
    straight: PerSide<f64>,
    /// From the slot before.
    gap: f64,
}

/// For each chain.
pub fn posts(site: &Site) -> Lists<Post, ChainId> {
    let (grid, mut line, mut posts) = (site.grid, Isotonic::default(), Vec::new());
    for (_, &row) in grid.rows.entries().filter(|&(row, _)| grid.lines[row] % 2 == 1) {
        let slots = slots(site, row);
        let places = share_out(site, row, &slots, &mut line);
        for (index, (vertex, slot)) in row.ids().zip(&slots).enumerate() {
            let Some(chain) = slot_chain(site, vertex) else { continue };
            let (own, y) = ([places[2 * index], places[2 * index + 1]], site.y(vertex));
            let mut post = |x: f64, y: f64, side: Side| {
                posts.push((chain, Post::firm(Point::new(x, y), side, SLACK).yielding(0.0, SLOT_FIRMNESS)));
            };
            let pushed = own[LEFT].midpoint(own[RIGHT]) - slot.straight[LEFT].midpoint(slot.straight[RIGHT]);
            for side in BOTH {
                let has_slot = |&other: &VertexId| slot_chain(site, other).is_some();
                if grid.neighbour(vertex, side).filter(has_slot).is_some() && parting_depth(grid, vertex, side) > 0.0 {
                    let next = index + usize::from(side == RIGHT);
                    let spare = places[2 * next] - places[2 * next - 1] - slots[next].gap;
                    BOTH.iter()
                        .for_each(|rim| post(own[side] + side.sign() * spare / 2.0, y + rim.sign() * slot.depth, side));
                } else if pushed * side.sign() < -SLACK && !has_ports(site, chain) {
                    post(own[LEFT].midpoint(own[RIGHT]), y, side);
                }
            }
        }
    }
    Lists::new(grid.chains.len(), posts.iter().copied())
}

/// The least and the greatest x of each slot. Among tall labels, an edge that has to bend anyway turns early, and then
/// runs nearly upright to its far end, which takes one bend where the middle of the row would take two.
fn share_out(site: &Site, row: IdRange<VertexId>, slots: &[Slot], line: &mut Isotonic) -> Vec<f64> {
    let mut wishes: Vec<PerSide<f64>> = slots.iter().map(|slot| slot.straight).collect();
    let mut places = Vec::new();
    let Some(ends) = row.ends() else { return places };
    let limits = site.limits(row.start);
    // The row may spread as far as the next component.
    let envelope = BOTH.map(|side| {
        let room = limits.map_or(f64::MAX, |limits| (limits[side] - site.face(ends[side], side)) * side.sign());
        site.placed.x[ends[side]] + side.sign() * room.clamp(0.0, f64::MAX / 4.0)
    });
    for _ in 0..MOST_ROUNDS {
        line.clear();
        for ((vertex, slot), wish) in row.ids().zip(slots).zip(&wishes) {
            line.push(slot.gap, wish[LEFT], weight(site, vertex));
            line.push(0.0, wish[RIGHT], weight(site, vertex));
        }
        places = line.places(envelope).collect();
        let mut changed = false;
        for ((vertex, slot), (wish, place)) in row.ids().zip(slots).zip(wishes.iter_mut().zip(places.chunks(2))) {
            let Some(far) = far_end(site, vertex).filter(|_| *wish == slot.straight) else { continue };
            let outer = Side::of(far - slot.straight[LEFT].midpoint(slot.straight[RIGHT]));
            let straight = slot.straight[outer];
            if place.iter().zip(slot.straight).any(|(own, straight)| (own - straight).abs() > BENT) {
                (*wish, changed) = ([straight + TURN_SHARE * (far - straight); 2], true);
            }
        }
        if !changed {
            break;
        }
    }
    places
}

/// The x of that end of a short edge whose order its row has, if it has that of one level.
fn far_end(site: &Site, vertex: VertexId) -> Option<f64> {
    let chain = slot_chain(site, vertex).filter(|&chain| !site.grid.chains[chain].has_parallels)?;
    site.grid.follows.get(&site.grid.vertices[vertex].row).map(|&side| onward(site, chain, vertex, side).x)
}

fn has_ports(site: &Site, chain: ChainId) -> bool {
    site.job.edge(site.grid.chains[chain].edge).has_ports()
}

/// How far up and down a vertex and its neighbour on one side keep to their slots: as far as the labels between them
/// reach, or where no edges are to cross among the labels, as far as their own do.
pub fn parting_depth(grid: &Grid, vertex: VertexId, side: Side) -> f64 {
    let facing = grid.neighbour(vertex, side).map(|other| (other, side.opposite())).into_iter().chain([(vertex, side)]);
    let is_strict = grid.follows.contains_key(&grid.vertices[vertex].row);
    let labels =
        facing.map(|(id, side)| (&grid.vertices[id], side)).filter(|(own, side)| own.span(*side) > 0.0 || is_strict);
    labels.map(|(own, _)| own.reach(UP)).fold(0.0, f64::max)
}

fn slots(site: &Site, row: IdRange<VertexId>) -> Vec<Slot> {
    let (grid, usual) = (site.grid, site.job.gaps.edge);
    let mut slots: Vec<Slot> = Vec::with_capacity(row.len());
    for vertex in row.ids() {
        let depth = parting_depth(grid, vertex, LEFT).max(parting_depth(grid, vertex, RIGHT));
        let straight = slot_chain(site, vertex).map_or([site.placed.x[vertex]; 2], |chain| {
            let [upper, lower] = BOTH.map(|side| onward(site, chain, vertex, side));
            let at =
                |rim: Side| upper.lerp(lower, (site.y(vertex) + rim.sign() * depth - upper.y) / (lower.y - upper.y)).x;
            let is_long = grid.stops[chain].len() > 3;
            let aside =
                if is_long || has_ports(site, chain) { 0.0 } else { f64::from(grid.chains[chain].aside) * usual };
            let [top, bottom] = BOTH.map(|rim| at(rim) + aside);
            [top.min(bottom), top.max(bottom)]
        });
        let gap = slots.last().map_or(0.0, |before| {
            let ends = [vertex.previous(), vertex].map(|id| slot_chain(site, id).map(|chain| grid.ends(chain)));
            let kept = if ends[0].is_some() && ends[0] == ends[1] { usual } else { KEPT_GAP * usual };
            let labels = grid.vertices[vertex.previous()].span(RIGHT) + grid.vertices[vertex].span(LEFT);
            // Without a label between them, slanting edges may lie over each other.
            let overlap = [before.straight, straight].map(|[least, most]| most - least);
            kept + if parting_depth(grid, vertex, LEFT) > 0.0 { labels } else { -overlap[0].midpoint(overlap[1]) }
        });
        slots.push(Slot { depth, straight, gap });
    }
    slots
}

fn weight(site: &Site, vertex: VertexId) -> f64 {
    let (grid, own) = (site.grid, &site.grid.vertices[vertex]);
    let Some(id) = slot_chain(site, vertex) else { return if own.is_border() { BORDER_WEIGHT } else { LONG_WEIGHT } };
    let (chain, [upper, lower]) = (&grid.chains[id], BOTH.map(|side| onward(site, id, vertex, side).x));
    match () {
        () if (upper - lower).abs() < 1.0 && !chain.has_parallels => UPRIGHT_WEIGHT,
        () if own.role == Role::Label && f64::from(chain.aside) * site.label_side(vertex).sign() < 0.0 => INNER_WEIGHT,
        () => 1.0,
    }
}
