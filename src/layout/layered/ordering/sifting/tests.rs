//! The sifter against trying every place, with ports and long links.

use super::board::Board;
use super::penalties::INERTIA;
use super::sifter::{Move, Sifter};
use crate::layout::layered::graph::levels::{Item, LevelGraph, LinkId, Member, Order};
use crate::layout::layered::ordering::cost::BLEMISH;
use crate::layout::layered::ordering::crossings::Counter;
use crate::layout::layered::ordering::level_prices::LevelPrices;
use crate::layout::layered::ordering::testing::{brute_force_crossing_cost, random_order, random_order_of};
use crate::layout::model::side::{BOTH, UP};
use crate::support::index::IndexVec;
use crate::support::random;

fn sifted(graph: &LevelGraph, order: &Order, step: Move) -> Order {
    let mut sifter = Sifter::new(graph);
    sifter.start(order.clone());
    sifter.sift(step, 0.0, &mut random::stream(0, 0));
    sifter.board.order
}

/// The least `cost` of all orders that differ only in the slots of the given items on the given levels.
fn least(order: &mut Order, free: &[(Item, usize)], cost: &impl Fn(&Order) -> f64) -> f64 {
    let Some((&(item, level), rest)) = free.split_first() else { return cost(order) };
    let slots = 0..order.rows[level].len();
    let with = |slot| {
        order.rows[level].retain(|&other| other != item);
        order.rows[level].insert(slot, item);
        least(order, rest, cost)
    };
    slots.map(with).fold(f64::INFINITY, f64::min)
}

fn passes(graph: &LevelGraph, order: &Order, link: LinkId) -> Vec<(Item, usize)> {
    graph.passed(link, &order.levels).map(|level| (graph.link_item(link), level)).collect()
}

/// What a move may give up so as not to part other edges, or to stay. A bundle weighs two edges at most.
fn allowance(passes: usize) -> f64 {
    2.0 * f64::from(BLEMISH * passes as f32 + INERTIA)
}

#[test]
fn a_link_takes_the_way_with_the_fewest_crossings() {
    let mut gained = 0.0;
    for (graph, order) in (0..40).map(random_order) {
        let cost = |order: &Order| brute_force_crossing_cost(&graph, order);
        for link in graph.links.ids().filter(|&link| !graph.passed(link, &order.levels).is_empty()) {
            let (free, found) = (passes(&graph, &order, link), cost(&sifted(&graph, &order, Move::Link(link))));
            assert!(found <= least(&mut order.clone(), &free, &cost) + allowance(free.len()));
            gained += cost(&order) - found;
        }
    }
    assert!(gained > 100.0);
}

/// Crossings at the ports of its own links are left to their moves, so on each side these share a port and go apart.
fn has_plain_fans(graph: &LevelGraph, node: Member) -> bool {
    BOTH.into_iter().all(|side| {
        let links: Vec<_> = graph.around[side][node].iter().map(|&link| graph.links[link]).collect();
        let agree = |a: usize, b: usize| {
            links[a].ports[side.opposite()] == links[b].ports[side.opposite()] && links[a].ends != links[b].ends
        };
        (0..links.len()).all(|a| (0..a).all(|b| agree(a, b)))
    })
}

#[test]
fn a_node_and_its_long_links_take_the_places_with_the_fewest_crossings() {
    let (mut with_ports, mut with_long_links) = (0, 0);
    for (graph, order) in (0..40).map(random_order) {
        let cost = |order: &Order| brute_force_crossing_cost(&graph, order);
        for node in graph.nodes.ids().filter(|&node| has_plain_fans(&graph, node)) {
            let mut free: Vec<_> = graph.links_of(node).flat_map(|link| passes(&graph, &order, link)).collect();
            let mut rows: Vec<usize> = free.iter().map(|&(_, level)| level).collect();
            rows.sort_unstable();
            // Two free items in one row would need every order of the two as well.
            if free.len() > 2 || rows.windows(2).any(|pair| pair[0] == pair[1]) {
                continue;
            }
            with_long_links += usize::from(!free.is_empty());
            with_ports += usize::from(graph.links_of(node).any(|link| graph.links[link].ports[UP] % 2 == 1));
            free.push((node.into(), order.levels[node]));
            let found = cost(&sifted(&graph, &order, Move::Node(node)));
            assert!(found <= least(&mut order.clone(), &free, &cost) + allowance(free.len() - 1));
        }
    }
    assert!(with_ports > 20 && with_long_links > 20, "{with_ports} {with_long_links}");
}

/// The wider graphs have rows that are longer than a window.
#[test]
fn moves_across_levels_keep_the_strips_true_and_remove_most_crossings() {
    let (mut before, mut after) = (0.0, 0.0);
    for seed in 0..40 {
        let (graph, order) = if seed % 10 == 0 { random_order_of(seed, 40, 150) } else { random_order(seed) };
        let leaving = IndexVec::filled(0.0, graph.nodes.len());
        let prices = LevelPrices { natural: order.levels.clone(), leaving, ..LevelPrices::default() };
        let mut sifter = Sifter::new(&graph);
        sifter.board.scorer.prices = prices;
        sifter.start(order.clone());
        sifter.reach = 2;
        for node in graph.nodes.ids() {
            sifter.sift(Move::Node(node), 0.0, &mut random::stream(seed, 1));
            let Board { order, scorer, .. } = &mut sifter.board;
            assert!(order.is_whole(&graph), "seed {seed}");
            assert_eq!(
                scorer.counter.cost(&graph, order),
                Counter::new(&graph).read(&graph, order).cost(&graph, order)
            );
        }
        before += brute_force_crossing_cost(&graph, &order);
        after += brute_force_crossing_cost(&graph, &sifter.board.order);
    }
    assert!(2.0 * after < before, "{after} of {before}");
}

#[test]
fn moves_across_levels_keep_the_count_of_nodes_in_each_row_true() {
    let (graph, order) = random_order_of(1, 8, 40);
    let leaving = IndexVec::filled(0.0, graph.nodes.len());
    let mut sifter = Sifter::new(&graph);
    sifter.board.scorer.prices = LevelPrices { natural: order.levels.clone(), leaving, ..LevelPrices::default() };
    sifter.start(order.clone());
    sifter.reach = 2;
    graph.nodes.ids().for_each(|node| sifter.sift(Move::Node(node), 0.0, &mut random::stream(0, 1)));
    let mut fresh = Sifter::new(&graph);
    fresh.start(sifter.board.order.clone());
    assert_ne!(sifter.board.order.levels, order.levels);
    assert_eq!(sifter.board.residents, fresh.board.residents);
}
