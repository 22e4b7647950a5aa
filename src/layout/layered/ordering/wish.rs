//! The order that the author expects: the one that `dot` would draw, the one written, or that of an earlier drawing.

use std::collections::VecDeque;

use super::sorter::Sorter;
use crate::layout::caps::MOST_SEEN;

use super::{convention, start};
use crate::ids::EdgeId;
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::{
    EDGE_WEIGHT, Item, Kind, LevelGraph, Member, MemberLevels, Order, Place, Wish,
};
use crate::layout::layered::job::Job;
use crate::layout::model::nesting::ROOT;
use crate::layout::model::side::{DOWN, UP};
use crate::support::disjoint::DisjointSets;
use crate::support::index::{Id, IndexVec};

/// What two siblings cost that are not as written: a little more than two crossings.
const WRITTEN_PENALTY: f32 = 2.5;

/// What two nodes cost that stood the other way round in the earlier drawing: more than moving one ever saves.
const SLOT_PENALTY: f32 = 400.0;

/// In crossings, for the mirror image of `dot`'s order: in a file that does not steer, and in one that steers all its
/// edges. Such an author has worked for the picture, so a change must buy more.
const HOLD: [f32; 2] = [0.5, 8.0];

/// Gives the component's graph its wish, and returns an order that follows it.
pub fn make(job: &Job, component: &mut Component) -> Order {
    let (graph, levels) = (&component.graph, &component.order.levels);
    let (order, wish) = if component.mean_slot(job).is_some() {
        earlier(job, component)
    } else if job.options.written_order {
        written(graph, levels)
    } else if graph.has_lanes {
        (start::depth_first(graph, levels, None), Wish::default())
    } else {
        let order = convention::order(job, component);
        let is_sound = follow_constraints(&mut component.graph, &order);
        // An author whose steering `dot` did not follow has not got the picture that it was for.
        let wish = published(job, &component.graph, &order, if is_sound { steering(job, component) } else { 0.0 });
        (order, wish)
    };
    component.graph.wish = wish;
    order
}

/// Releases the constraints that the order breaks, since the author has seen that: `dot` does not heed them between
/// clusters, and turns other edges of a cycle round. A visible edge that it turns for no such reason, and leads
/// round other nodes, stays a fault. Says whether there is none.
fn follow_constraints(graph: &mut LevelGraph, order: &Order) -> bool {
    let mut is_sound = true;
    let mut positions = IndexVec::filled(0, if graph.has_constraints() { graph.items() } else { 0 });
    for (level, row) in order.rows.iter().enumerate().take(graph.constraints.len()) {
        row.iter().zip(0..).for_each(|(&item, position)| positions[item] = position);
        let constraints = graph.constraints.list_mut(level);
        let may_have_cycle = constraints.iter().any(|constraint| !constraint.ordered);
        let is_outermost = |item: Item| graph.nodes.get(item.index()).is_some_and(|node| node.cluster == ROOT);
        for constraint in constraints.iter_mut().filter(|one| positions[one.left] > positions[one.right]) {
            let is_plain =
                constraint.weight == EDGE_WEIGHT && (is_outermost(constraint.left) || is_outermost(constraint.right));
            constraint.ordered &=
                is_plain && !may_have_cycle && positions[constraint.left] > positions[constraint.right] + 1;
            is_sound &= !constraint.ordered;
        }
    }
    is_sound
}

/// The wish for the order that the author saw.
fn published(job: &Job, graph: &LevelGraph, order: &Order, steering: f32) -> Wish {
    let mut places = IndexVec::filled(Place { key: 0.0, family: 0 }, graph.nodes.len());
    let mut pairs = 1;
    for row in &order.rows {
        let nodes = row.iter().enumerate().filter_map(|(position, &item)| Some((position, graph.node_of(item)?)));
        for (before, (position, node)) in nodes.enumerate() {
            places[node].key = (position as f32 + 0.5) / row.len() as f32;
            pairs += before.min(MOST_SEEN);
        }
    }
    let hold = HOLD[0] + (HOLD[1] - HOLD[0]) * steering;
    // Nobody has seen the levels that fitting a frame makes.
    Wish { places, penalty: hold / pairs as f32, is_published: !job.goal.is_narrow() }
}

/// From 0 to 1: the share of the edges that are there to steer the layout, or have been told how to.
fn steering(job: &Job, component: &Component) -> f32 {
    let steers = |&&edge: &&EdgeId| {
        let edge = job.edge(edge);
        edge.invisible || !edge.constraint || edge.weight != 1.0
    };
    let spanning = component.bundles.entries();
    let steered = spanning.iter().filter(steers).count() + component.flats.len();
    steered as f32 / (spanning.len() + component.flats.len()).max(1) as f32
}

/// The children of one node are a family, and so are all nodes without a parent.
fn written(graph: &LevelGraph, levels: &MemberLevels) -> (Order, Wish) {
    let mut families = DisjointSets::new(graph.nodes.len());
    let mut unite = |nodes: &mut dyn Iterator<Item = Member>| {
        if let Some(first) = nodes.next() {
            nodes.for_each(|node| families.join(first.index(), node.index()));
        }
    };
    unite(&mut graph.nodes.ids().filter(|&node| graph.around[UP][node].is_empty()));
    for links in graph.around[DOWN].iter() {
        unite(&mut links.iter().map(|&link| graph.links[link].ends[DOWN]));
    }
    let families = families.number(graph.nodes.len()).0.into_iter();
    let places = families.zip(0..).map(|(family, key)| Place { key: key as f32, family }).collect();
    (as_written(graph, levels), Wish { places, penalty: WRITTEN_PENALTY, is_published: false })
}

/// The nodes in the order of the file.
pub fn as_written(graph: &LevelGraph, levels: &MemberLevels) -> Order {
    start::by_keys(graph, levels, |item, _| match graph.kind(item) {
        Kind::Link(link) => graph.links[link].ends[DOWN].index() as f64,
        _ => item.index() as f64,
    })
}

/// The nodes of each earlier row are a family, and new nodes may go anywhere.
fn earlier(job: &Job, component: &Component) -> (Order, Wish) {
    let (graph, levels) = (&component.graph, &component.order.levels);
    let slots = component.nodes.iter().map(|node| job.problem.nodes[node.index()].slot);
    let free = Place { key: f32::NAN, family: 0 };
    let places: IndexVec<Member, Place> =
        slots.map(|slot| slot.map_or(free, |slot| Place { key: slot.across, family: slot.row })).collect();
    let x = with_new_nodes(graph, places.iter().map(|place| place.key).collect());
    let mut sorter = Sorter::new(graph);
    let mut tallies = IndexVec::filled((0.0, 0.0), graph.nesting.len());
    for (node, place) in graph.nodes.iter().zip(&places).filter(|(_, place)| !place.key.is_nan()) {
        for cluster in graph.nesting.outwards(node.cluster) {
            tallies[cluster] = (tallies[cluster].0 + place.key, tallies[cluster].1 + 1.0);
        }
    }
    // A cluster has its place even in a row in which it has no node.
    sorter.cluster_keys = tallies.iter().map(|(sum, count)| sum / count).collect();
    let key = |item: Item, level: usize| match graph.kind(item) {
        Kind::Node(node) => x[node],
        Kind::Link(link) => {
            let [upper, lower] = graph.links[link].ends;
            x[upper] + (x[lower] - x[upper]) * (level - levels[upper]) as f32 / (levels[lower] - levels[upper]) as f32
        }
        Kind::Border(..) => f32::NAN,
    };
    let mut order = start::by_keys(graph, levels, |item, level| key(item, level).into());
    sorter.sort_all(graph, &mut order, |level, _, item| key(item, level));
    (order, Wish { places, penalty: SLOT_PENALTY, is_published: false })
}

/// Gives each node without an x that of the nearest node with one, or else the last place.
fn with_new_nodes(graph: &LevelGraph, mut x: IndexVec<Member, f32>) -> IndexVec<Member, f32> {
    let mut pending: VecDeque<Member> = x.ids().filter(|&node| !x[node].is_nan()).collect();
    while let Some(node) = pending.pop_front() {
        for other in graph.links_of(node).flat_map(|link| graph.links[link].ends) {
            if x[other].is_nan() {
                x[other] = x[node];
                pending.push_back(other);
            }
        }
    }
    x.iter().map(|&x| if x.is_nan() { 1.0 } else { x }).collect()
}
